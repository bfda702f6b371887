//! What the writers of all formats share.

mod error;
pub(super) mod explicit;
pub(super) mod listing;
pub(super) mod other_letters;

use mata_core::{Budget, Limit, LimitError, Meter, Nfa, State, StateSet};

pub use self::error::WriteError;

const OPERATION: &str = "writing";
/// No format has a shorter transition than `0 1 2` and its line ending.
const SHORTEST_LINE: u64 = 6;

/// The text of an automaton in some format, with warnings about it.
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::{Automaton, Format};
///
/// let automaton: Automaton = "@NFA\n%Epsilon e\np e q".parse()?;
/// let written = automaton.to_text(Format::Mata, &Budget::new())?;
/// assert!(written.text().ends_with("p e q\n"));
/// assert!(written.warnings()[0].starts_with("libmata takes the epsilon transitions"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Written {
    text: String,
    warnings: Vec<String>,
}

impl Written {
    /// The contents of the file.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The contents of the file, without the warnings.
    pub fn into_text(self) -> String {
        self.text
    }

    /// What the format's own tools would misread. The wording may change.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// A text while it is written.
pub(crate) struct Output<'a> {
    pub(crate) text: String,
    pub(crate) budget: &'a Budget,
    pub(crate) meter: Meter<'a>,
    warnings: Vec<String>,
}

impl<'a> Output<'a> {
    pub(crate) fn new(budget: &'a Budget) -> Self {
        Self {
            text: String::new(),
            budget,
            meter: budget.meter(OPERATION),
            warnings: Vec::new(),
        }
    }

    /// Appends a line or a token, in parts.
    pub(crate) fn push<const N: usize>(&mut self, parts: [&str; N]) -> Result<(), LimitError> {
        let length = parts.iter().map(|part| part.len()).sum();
        self.reserve(length)?;
        self.text.extend(parts);
        self.meter.step(4 + length / 4, 0, || self.text.len())
    }

    /// Fails at once if the memory cannot hold even the shortest line for each symbol of each run.
    pub(crate) fn expect_each_symbol(&mut self, nfa: &Nfa) -> Result<(), LimitError> {
        let bytes = nfa.delta().num_transitions().saturating_mul(SHORTEST_LINE);
        let bytes = usize::try_from(bytes).unwrap_or(usize::MAX);
        self.meter.check(0, bytes)?;
        self.reserve(bytes)
    }

    fn reserve(&mut self, bytes: usize) -> Result<(), LimitError> {
        let wanted = self.text.len().saturating_add(bytes);
        (self.text.try_reserve(bytes))
            .map_err(|_| LimitError::new(OPERATION, Limit::Memory(wanted)))
    }

    pub(crate) fn warn(&mut self, message: impl Into<String>) {
        self.warnings.push(message.into());
    }

    pub(crate) fn finish(self) -> Written {
        let Self { text, warnings, .. } = self;
        Written { text, warnings }
    }
}

pub(crate) fn sorted(states: &StateSet) -> Vec<State> {
    let mut states = states.as_slice().to_vec();
    states.sort_unstable();
    states
}
