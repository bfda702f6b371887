//! The pairs of rules that match a common text.

use std::fmt;

use mata_core::LimitError;

use super::Audit;

/// There can be millions of pairs, so they are decided so many at a time.
const BATCH: usize = 1 << 14;

/// Two rules that match a common text, or for which a limit left that undecided.
///
/// ```
/// use mata::Budget;
/// use mata::audit::{Audit, AuditOptions, RuleList};
///
/// let (options, budget) = (AuditOptions::new(), Budget::new());
/// let list = RuleList::read("[a-z]+\nif|0", &options, &budget)?;
/// let audit = Audit::new(list.rules(), &options, &budget)?;
/// let overlap = audit.overlaps().next().unwrap().unwrap();
/// assert_eq!((overlap.lines(), overlap.example()), ([1, 2], Ok("if")));
/// # Ok::<(), mata::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Overlap {
    lines: [usize; 2],
    example: Result<String, LimitError>,
    position: usize,
}

impl Overlap {
    /// The lines of the two, the earlier first.
    pub fn lines(&self) -> [usize; 2] {
        self.lines
    }

    /// A text that both match, with bytes as Latin-1.
    ///
    /// # Errors
    /// The limit that left it undecided whether there is one.
    pub fn example(&self) -> Result<&str, &LimitError> {
        self.example.as_deref()
    }

    /// In a lexer, where in the example both rules match, counted in characters from its start.
    /// Otherwise 0.
    pub fn position(&self) -> usize {
        self.position
    }
}

/// The audit ran out of time, or was cancelled, before it had looked at every pair.
///
/// ```
/// use mata::audit::{Audit, AuditOptions, RuleList};
/// use mata::{Budget, CancelToken, Limit};
///
/// let (options, token) = (AuditOptions::new(), CancelToken::new());
/// let budget = Budget::new().with_cancel_token(token.clone());
/// let list = RuleList::read("a.\n.b", &options, &budget)?;
/// let audit = Audit::new(list.rules(), &options, &budget)?;
/// token.cancel();
/// let missing = audit.overlaps().next().unwrap().unwrap_err();
/// assert_eq!((missing.line(), missing.limit_error().limit()), (1, Limit::Cancelled));
/// # Ok::<(), mata::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MissingOverlaps {
    line: usize,
    limit: LimitError,
}

impl MissingOverlaps {
    /// Pairs whose earlier rule is at this line, or after it, may be missing.
    pub fn line(&self) -> usize {
        self.line
    }

    /// What stopped the audit.
    pub fn limit_error(&self) -> &LimitError {
        &self.limit
    }
}

impl fmt::Display for MissingOverlaps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}, so overlaps from line {} on are missing",
            self.limit, self.line
        )
    }
}

impl std::error::Error for MissingOverlaps {}

type Found = Result<Overlap, MissingOverlaps>;

impl Audit {
    /// The pairs of rules that match a common text, lazily and in the order of their lines. An
    /// error is the last item.
    ///
    /// Rules on different [buffers](mata_parse::regex::Rule::buffer) are not compared, and neither
    /// is a rule whose meaning had to be guessed.
    ///
    /// ```
    /// use mata::Budget;
    /// use mata::audit::{Audit, AuditOptions, RuleList};
    ///
    /// let (options, budget) = (AuditOptions::new(), Budget::new());
    /// let list = RuleList::read("a.\n.b\nc", &options, &budget)?;
    /// let audit = Audit::new(list.rules(), &options, &budget)?;
    /// let overlaps = audit.overlaps().collect::<Result<Vec<_>, _>>()?;
    /// assert_eq!((overlaps[0].lines(), overlaps[0].example()), ([1, 2], Ok("ab")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn overlaps(&self) -> impl Iterator<Item = Result<Overlap, MissingOverlaps>> {
        self.overlaps_with(&self.wanted)
    }

    /// The overlaps whose later rule has one of these ascending `indices`.
    // mata-py needs this to share an audit among machines.
    #[doc(hidden)]
    pub fn overlaps_with(&self, indices: &[usize]) -> impl Iterator<Item = Found> + use<'_> {
        let wanted = self.ids(indices);
        let mut pairs = (0..self.compiled.len()).flat_map(move |left| {
            let later = &wanted[wanted.partition_point(|&id| id <= left)..];
            let is_comparable = |&&right: &&usize| {
                let (left, right) = (self.rule_with_id(left), self.rule_with_id(right));
                left.buffer() == right.buffer() && !left.is_guessed() && !right.is_guessed()
            };
            Vec::from_iter(
                later
                    .iter()
                    .filter(is_comparable)
                    .map(|&right| [left, right]),
            )
        });
        let mut is_stopped = false;
        let batches = std::iter::from_fn(move || {
            let batch = Vec::from_iter(pairs.by_ref().take(BATCH));
            let line = self
                .rule_with_id(batch.first().filter(|_| !is_stopped)?[0])
                .line();
            if let Err(limit) = self.pool.check() {
                is_stopped = true;
                return Some(vec![Err(MissingOverlaps { line, limit })]);
            }
            Some(self.decide_pairs(line, &batch))
        });
        batches.flatten()
    }

    fn decide_pairs(&self, first_line: usize, pairs: &[[usize; 2]]) -> Vec<Found> {
        let activity = format!("pairs from line {first_line}");
        let results = self
            .pool
            .decide(&activity, pairs, |&pair, example, budget| {
                self.texts
                    .find(&self.set, pair, budget)
                    .map(|found| *example = found)
            });
        let found = pairs
            .iter()
            .zip(results)
            .filter_map(|(pair, (example, limit))| {
                let (example, position) = example.unzip();
                Some(Ok(Overlap {
                    position: position.unwrap_or(0),
                    example: example.map(Ok).or(limit.map(Err))?,
                    lines: pair.map(|id| self.rule_with_id(id).line()),
                }))
            });
        found.collect()
    }
}
