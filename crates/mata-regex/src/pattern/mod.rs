//! The public face of a term.

mod concat;
pub mod on_terms;
mod operators;
mod questions;

use std::fmt;
use std::sync::Arc;

use mata_core::Budget;
use mata_parse::chars::{CharNfa, CharSet, Universe};
use mata_parse::regex::terms::{Repetitions, TermId, Terms};
use mata_parse::regex::{RegexError, RegexOptions};

use crate::unfold;

/// The texts that a regex stands for, kept as the regex. Clones share it.
///
/// `x{n,m}` stays a count, so the limit on size holds only where an automaton has to be built after
/// all. `&a & &b`, `&a | &b`, `&a - &b`, `&a ^ &b` and `!&a` are patterns too, and cost a copy of
/// their operands. `&a + &b` [can cost more](Self::try_concat), and gives a `Result`.
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::regex::{Dialect, RegexOptions};
/// use mata_regex::Pattern;
///
/// let python = RegexOptions::new().with_dialect(Dialect::Python);
/// let password = Pattern::with_options(r"(?=.*\d)(?!.* ).{8,}", &python, &Budget::new())?;
/// assert!(password.accepts("hunter22") && !password.accepts("hunter 22"));
/// assert!((&password & &Pattern::new("[a-z]*")?).is_empty()?);
/// # Ok::<(), mata_parse::regex::RegexError>(())
/// ```
#[derive(Clone)]
pub struct Pattern {
    terms: Arc<Terms>,
    root: TermId,
    max_size: usize,
    alphabet: Option<CharSet>,
    prefers_printable: bool,
}

impl Pattern {
    /// The texts that match all of `pattern`, which has RE2's syntax.
    pub fn new(pattern: &str) -> Result<Self, RegexError> {
        Self::with_options(pattern, &RegexOptions::new(), &Budget::new())
    }

    /// [`new`](Self::new) with options, such as a dialect or searching, and a budget.
    /// [`warnings`](mata_parse::regex::warnings) says what other engines read otherwise.
    pub fn with_options(
        pattern: &str,
        options: &RegexOptions,
        budget: &Budget,
    ) -> Result<Self, RegexError> {
        let mut terms = Terms::new(options.universe());
        let root = terms.parse(pattern, options, Repetitions::Counted, budget)?;
        Ok(Self {
            terms: Arc::new(terms),
            root,
            max_size: options.max_size(),
            alphabet: options.alphabet().cloned(),
            prefers_printable: false,
        })
    }

    /// Sets whether its witnesses, and those of the patterns made from it, keep to the printable
    /// characters of ASCII whenever some witness does.
    ///
    /// ```
    /// let pattern = mata_regex::Pattern::new(r"\t|tab")?.with_printable(true);
    /// assert_eq!(pattern.find_word()?.as_deref(), Some("tab"));
    /// # Ok::<(), mata_parse::regex::RegexError>(())
    /// ```
    #[must_use]
    pub fn with_printable(mut self, prefers_printable: bool) -> Self {
        self.prefers_printable = prefers_printable;
        self
    }

    /// The [characters](RegexOptions::with_alphabet) that its texts and those of its complement keep
    /// to. A pattern made of others has those of them all.
    ///
    /// ```
    /// use mata_parse::regex::RegexOptions;
    ///
    /// let options = RegexOptions::new().with_alphabet("ab".chars());
    /// let pattern = mata_regex::Pattern::with_options("(a|b)*", &options, &Default::default())?;
    /// assert!(pattern.is_universal()? && pattern.alphabet() == options.alphabet());
    /// # Ok::<(), mata_parse::regex::RegexError>(())
    /// ```
    pub fn alphabet(&self) -> Option<&CharSet> {
        self.alphabet.as_ref()
    }

    /// The bytes that it holds.
    ///
    /// ```
    /// assert!(mata_regex::Pattern::new("x{1000000}")?.memory_usage() < 10_000);
    /// # Ok::<(), mata_parse::regex::RegexError>(())
    /// ```
    pub fn memory_usage(&self) -> usize {
        self.terms.memory_usage()
    }

    /// What its texts are made of, and what its complement is relative to.
    pub fn universe(&self) -> Universe {
        self.terms.universe()
    }

    /// Its whole automaton, trimmed and without epsilons.
    pub fn to_automaton(&self, budget: &Budget) -> Result<CharNfa, RegexError> {
        unfold::automaton(
            &mut Terms::clone(&self.terms),
            self.root,
            self.max_size,
            budget,
        )
    }

    /// The automaton of the texts that have a match somewhere, with an epsilon where the match starts
    /// and another where it ends.
    ///
    /// Anchors and look-around see the text around the match, which
    /// [`to_automaton`](Self::to_automaton) has none of. Rewriting is built on this.
    ///
    /// ```
    /// use mata_core::Budget;
    /// use mata_regex::Pattern;
    ///
    /// let marked = Pattern::new(r"\bcat\b")?.to_marked_automaton(&Budget::new())?;
    /// let has_match = |text: &str| {
    ///     let word = text.chars().filter_map(|it| marked.classes().symbol(it));
    ///     mata_algos::accepts(marked.nfa(), &Vec::from_iter(word))
    /// };
    /// assert!(has_match("a cat!") && !has_match("concatenate"));
    /// # Ok::<(), mata_parse::regex::RegexError>(())
    /// ```
    pub fn to_marked_automaton(&self, budget: &Budget) -> Result<CharNfa, RegexError> {
        let mut terms = Terms::clone(&self.terms);
        unfold::marked::marked_automaton(&mut terms, self.root, self.max_size, budget)
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Pattern");
        fields
            .field("universe", &self.universe())
            .finish_non_exhaustive()
    }
}

/// The automaton of `pattern`: trimmed, without epsilons, and over the classes of characters that
/// the pattern tells apart.
///
/// It is [`mata_parse::regex::compile`], for all look-around and for `&` and `~` too. With those,
/// the automaton can be exponentially larger than the pattern.
pub fn compile(
    pattern: &str,
    options: &RegexOptions,
    budget: &Budget,
) -> Result<CharNfa, RegexError> {
    let mut terms = Terms::new(options.universe());
    let root = terms.parse(pattern, options, Repetitions::Unrolled, budget)?;
    unfold::automaton(&mut terms, root, options.max_size(), budget)
        .map_err(|error| error.in_pattern(pattern))
}
