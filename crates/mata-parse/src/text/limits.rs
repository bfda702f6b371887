//! Limits on what a file may ask for.

/// Limits on files and on alphabets, set well above real use. Past one, reading or aligning
/// stops at once with an error. A [`Budget`](mata_core::Budget) bounds time and memory as well.
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::{ParseErrorKind, ReadLimits, ReadOptions, Reader};
///
/// let options = ReadOptions::new().with_limits(ReadLimits::new().with_max_states(2));
/// let error = Reader::new(&options, &Budget::new()).add_text("@NFA\np a q\nq a r").unwrap_err();
/// assert_eq!(error.kind(), ParseErrorKind::Limit);
/// assert_eq!(error.message(), "more states than the limit of 2");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ReadLimits {
    pub(crate) nesting: usize,
    pub(crate) variables: usize,
    pub(crate) minterms: usize,
    pub(crate) bdd_nodes: usize,
    pub(crate) states: usize,
    pub(crate) symbols: usize,
    pub(crate) line_length: usize,
}

impl Default for ReadLimits {
    fn default() -> Self {
        Self {
            nesting: 10_000,
            variables: 4_000,
            minterms: 300_000,
            bdd_nodes: 250_000,
            states: 50_000_000,
            symbols: 5_000_000,
            line_length: 4_000_000,
        }
    }
}

impl ReadLimits {
    /// The default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// The most parentheses open at once in a formula, and likewise elements in XML and subgraphs
    /// in DOT. The default is 10,000.
    #[must_use]
    pub fn with_max_nesting(mut self, depth: usize) -> Self {
        self.nesting = depth;
        self
    }

    /// The most bit variables. The default is 4,000, and no more than 65,000 are possible.
    #[must_use]
    pub fn with_max_variables(mut self, variables: usize) -> Self {
        self.variables = variables.min(65_000);
        self
    }

    /// The most minterms that bit-vector guards may split into. The default is 300,000.
    #[must_use]
    pub fn with_max_minterms(mut self, minterms: usize) -> Self {
        self.minterms = minterms.min(1 << 30);
        self
    }

    /// The most nodes of one BDD; all together may have 64 times as many. The default is 250,000.
    #[must_use]
    pub fn with_max_bdd_nodes(mut self, nodes: usize) -> Self {
        self.bdd_nodes = nodes.min(1 << 30);
        self
    }

    /// The most states of one automaton in a file. The default is 50 million.
    #[must_use]
    pub fn with_max_states(mut self, states: usize) -> Self {
        self.states = states.min(mata_core::State::LIMIT - 1);
        self
    }

    /// The most distinct symbol names or guards. The default is 5 million.
    #[must_use]
    pub fn with_max_symbols(mut self, symbols: usize) -> Self {
        self.symbols = symbols.min(1 << 30);
        self
    }

    /// The most bytes in a line that is not plain: one with quotes, a continuation, a character
    /// outside ASCII or a fault. Plain lines may have any length. The default is 4 million.
    #[must_use]
    pub fn with_max_line_length(mut self, bytes: usize) -> Self {
        self.line_length = bytes;
        self
    }
}
