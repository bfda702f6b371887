//! [`Pattern`]: a term, with the options that its questions need.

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

/// A set of texts, kept as a regex and not as an automaton. Clones share the regex.
///
/// `x{n,m}` stays a count, so the limit on size applies only where an automaton has to be built
/// after all.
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
///
/// # Operators
///
/// `&`, `|`, `-`, `^` and `!` are intersection, union, difference, symmetric difference and
/// complement. They take references, and cost a copy of their operands. `+` is concatenation, which
/// [can cost more](Self::try_concat) and gives a `Result`.
///
/// ```
/// use mata_regex::Pattern;
///
/// let (word, number) = (Pattern::new(r"\w+")?, Pattern::new(r"\d+")?);
/// let name = &word - &number;
/// assert!(name.accepts("x1") && !name.accepts("11"));
/// assert!((&name | &number).is_equivalent(&word)?);
/// assert!((&word ^ &number).is_equivalent(&name)?);
/// assert!((!&word).accepts("x 1"));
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
    /// The texts that `pattern` matches from their start to their end. It has RE2's syntax.
    ///
    /// ```
    /// let date = mata_regex::Pattern::new(r"\d{4}-\d\d-\d\d")?;
    /// assert!(date.accepts("2024-05-17") && !date.accepts("on 2024-05-17"));
    /// # Ok::<(), mata_parse::regex::RegexError>(())
    /// ```
    pub fn new(pattern: &str) -> Result<Self, RegexError> {
        Self::with_options(pattern, &RegexOptions::new(), &Budget::new())
    }

    /// [`new`](Self::new) with options, such as a dialect or searching, and a budget.
    /// [`warnings`](mata_parse::regex::warnings) lists what other engines would read differently.
    ///
    /// ```
    /// use mata_core::Budget;
    /// use mata_parse::regex::{Flag, Matching, RegexOptions};
    /// use mata_regex::Pattern;
    ///
    /// let search = RegexOptions::new().with_matching(Matching::Search).with_flag(Flag::IgnoreCase);
    /// let cat = Pattern::with_options(r"\bcat\b", &search, &Budget::new())?;
    /// assert!(cat.accepts("The Cat sat.") && !cat.accepts("concatenate"));
    /// # Ok::<(), mata_parse::regex::RegexError>(())
    /// ```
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

    /// Sets whether a witness has only printable ASCII characters whenever such a witness exists.
    /// Patterns made from this one inherit the preference.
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

    /// The [alphabet](RegexOptions::with_alphabet) that its texts and those of its complement are
    /// limited to. A pattern made of others has the union of theirs, or none if one has none.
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

    /// The bytes of memory that it holds.
    ///
    /// ```
    /// assert!(mata_regex::Pattern::new("x{1000000}")?.memory_usage() < 10_000);
    /// # Ok::<(), mata_parse::regex::RegexError>(())
    /// ```
    pub fn memory_usage(&self) -> usize {
        self.terms.memory_usage()
    }

    /// Whether its texts are made of Unicode characters or of bytes. Its complement is relative to
    /// that.
    ///
    /// ```
    /// use mata_parse::chars::Universe;
    ///
    /// assert_eq!(mata_regex::Pattern::new(".")?.universe(), Universe::Unicode);
    /// # Ok::<(), mata_parse::regex::RegexError>(())
    /// ```
    pub fn universe(&self) -> Universe {
        self.terms.universe()
    }

    /// Its whole automaton, trimmed and without epsilons. Counts are written out, so this fails if
    /// the pattern is then past the [limit on size](RegexOptions::with_max_size).
    ///
    /// ```
    /// use mata_core::Budget;
    /// use mata_parse::regex::to_pattern;
    /// use mata_regex::Pattern;
    ///
    /// let budget = Budget::new();
    /// let both = (&Pattern::new("[a-m]{4}")? & &Pattern::new("[k-z]+")?).to_automaton(&budget)?;
    /// assert_eq!(to_pattern(both.nfa(), both.classes(), &budget)?, "[k-m]{4}");
    /// # Ok::<(), mata_parse::regex::RegexError>(())
    /// ```
    pub fn to_automaton(&self, budget: &Budget) -> Result<CharNfa, RegexError> {
        unfold::automaton(
            &mut Terms::clone(&self.terms),
            self.root,
            self.max_size,
            budget,
        )
    }

    /// Shared with mata, for rewriting and for audits of lexers, and not a part of the API.
    ///
    /// The automaton of the texts that have a match somewhere, with an epsilon where the match starts
    /// and another where it ends.
    ///
    /// Anchors and look-around see the text around the match, which
    /// [`to_automaton`](Self::to_automaton) has none of.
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
    #[doc(hidden)]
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
/// Unlike [`mata_parse::regex::compile`], it handles all look-around, and `&` and `~`. With those,
/// the automaton can be exponentially larger than the pattern.
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::regex::{Dialect, RegexOptions, to_pattern};
///
/// let (js, budget) = (RegexOptions::new().with_dialect(Dialect::Js), Budget::new());
/// let code = mata_regex::compile(r"(?!0)\d{3}", &js, &budget)?;
/// assert_eq!(to_pattern(code.nfa(), code.classes(), &budget)?, r"[1-9]\d{2}");
/// # Ok::<(), mata_parse::regex::RegexError>(())
/// ```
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
