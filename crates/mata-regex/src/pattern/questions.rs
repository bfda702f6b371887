//! Questions about patterns. Each joins its patterns into one term, and searches for a text of
//! that.

use mata_core::{Budget, LimitError};
use mata_parse::chars::PRINTABLE;
use mata_parse::regex::terms::{TermId, Terms};
use mata_parse::regex::{RegexError, RegexOptions, utf16};

use super::Pattern;
use super::operators::{Joined, all, complement, difference, exactly_one};
use crate::decide::Question;
use crate::matching;
use crate::unfold::limits::is_too_large;

type Join = fn(&mut Terms, &[TermId]) -> TermId;
type Found = Result<Option<String>, RegexError>;

/// A *witness* is a text that shows an answer, such as one that is in one pattern and not in the
/// other. It is a shortest one, unless finding that is much harder than finding any.
///
/// # Errors
/// A question fails when its budget runs out, when it needs an automaton past the [limit on
/// size](RegexOptions::with_max_size), and when its witness has over 32 times as many characters as
/// that limit.
impl Pattern {
    /// Whether `text` is one of its texts.
    ///
    /// ```
    /// let pairs = mata_regex::Pattern::new("(ab){2,1000000}")?;
    /// assert!(pairs.accepts("ababab") && !pairs.accepts("ab"));
    /// # Ok::<(), mata_parse::regex::RegexError>(())
    /// ```
    ///
    /// # Panics
    /// If `text` has 4 GiB or more. [`try_accepts`](Self::try_accepts) returns an error for that.
    pub fn accepts(&self, text: &str) -> bool {
        (self.try_accepts(text, &Budget::new())).unwrap_or_else(|error| panic!("{error}"))
    }

    /// [`accepts`](Self::accepts) within a budget.
    pub fn try_accepts(&self, text: &str, budget: &Budget) -> Result<bool, LimitError> {
        let units = self.terms.is_utf16().then(|| utf16::encode(text));
        matching::matches(
            &self.terms,
            self.root,
            units.as_deref().unwrap_or(text),
            budget,
        )
    }

    /// Whether it has no text.
    ///
    /// ```
    /// use mata_regex::Pattern;
    ///
    /// // There is no word boundary between two letters.
    /// assert!(Pattern::new(r"a\bb")?.is_empty()?);
    /// assert!(!Pattern::new(r"a\b-")?.is_empty()?);
    /// # Ok::<(), mata_parse::regex::RegexError>(())
    /// ```
    pub fn is_empty(&self) -> Result<bool, RegexError> {
        self.try_is_empty(&Budget::new())
    }

    /// [`is_empty`](Self::is_empty) within a budget. With the operators, this answers any yes-or-no
    /// question within a budget, and spends nothing on shortening a witness.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use mata_core::Budget;
    /// use mata_regex::Pattern;
    ///
    /// let budget = Budget::new().with_timeout(Duration::from_secs(60));
    /// let (digits, word) = (Pattern::new(r"\d{1,5000}")?, Pattern::new(r"\w+")?);
    /// let is_subset = (&digits - &word).try_is_empty(&budget)?;
    /// assert!(is_subset);
    /// # Ok::<(), mata_parse::regex::RegexError>(())
    /// ```
    pub fn try_is_empty(&self, budget: &Budget) -> Result<bool, RegexError> {
        has_no_text(&[self], all, budget)
    }

    /// One of its texts, or `None` if it is empty.
    ///
    /// ```
    /// let greeting = mata_regex::Pattern::new("(hello|hi) there!*")?;
    /// assert_eq!(greeting.find_word()?.as_deref(), Some("hi there"));
    /// # Ok::<(), mata_parse::regex::RegexError>(())
    /// ```
    pub fn find_word(&self) -> Found {
        self.try_find_word(&Budget::new())
    }

    /// [`find_word`](Self::find_word) within a budget.
    pub fn try_find_word(&self, budget: &Budget) -> Found {
        Self::try_common_word(&[self], budget)
    }

    /// One of its shortest texts, however hard that is to find, or `None` if it is empty.
    ///
    /// ```
    /// let pattern = mata_regex::Pattern::new("(abc){2000,}|(de){2999}")?;
    /// assert_eq!(pattern.shortest_word()?.map(|text| text.len()), Some(5998));
    /// # Ok::<(), mata_parse::regex::RegexError>(())
    /// ```
    pub fn shortest_word(&self) -> Found {
        self.try_shortest_word(&Budget::new())
    }

    /// [`shortest_word`](Self::shortest_word) within a budget.
    pub fn try_shortest_word(&self, budget: &Budget) -> Found {
        let Some(mut best) = self.try_find_word(budget)? else {
            return Ok(None);
        };
        let options = RegexOptions::new().with_universe(self.universe());
        let character = match self.prefers_printable && is_printable(&best) {
            true => "[ -~]",
            false => "(?s).",
        };
        // A binary search on the length: no text is shorter than `least`, and `best` has `length`
        // characters. `best` is usually a shortest text already, so the first try is one character
        // less.
        let (mut least, mut length) = (0, best.chars().count());
        let mut bound = length.saturating_sub(1);
        while least < length {
            let short = Self::with_options(&format!("{character}{{0,{bound}}}"), &options, budget)?;
            match Self::try_common_word(&[self, &short], budget)? {
                Some(text) => (length, best) = (text.chars().count(), text),
                None => least = bound + 1,
            }
            bound = (least + length) / 2;
        }
        Ok(Some(best))
    }

    /// Whether it has every text.
    ///
    /// ```
    /// use mata_regex::Pattern;
    ///
    /// // Without the flag s, a dot matches no newline.
    /// assert!(Pattern::new("(?s).*")?.is_universal()?);
    /// assert!(!Pattern::new(".*")?.is_universal()?);
    /// # Ok::<(), mata_parse::regex::RegexError>(())
    /// ```
    pub fn is_universal(&self) -> Result<bool, RegexError> {
        has_no_text(&[self], complement, &Budget::new())
    }

    /// A text that it does not have, if there is one.
    ///
    /// ```
    /// let line = mata_regex::Pattern::new(".*")?;
    /// assert_eq!(line.universal_counterexample()?.as_deref(), Some("\n"));
    /// # Ok::<(), mata_parse::regex::RegexError>(())
    /// ```
    pub fn universal_counterexample(&self) -> Found {
        self.try_universal_counterexample(&Budget::new())
    }

    /// [`universal_counterexample`](Self::universal_counterexample) within a budget.
    pub fn try_universal_counterexample(&self, budget: &Budget) -> Found {
        find_witness(&[self], complement, budget)
    }

    /// Whether each of its texts is a text of `other`.
    ///
    /// ```
    /// use mata_regex::Pattern;
    ///
    /// let (digits, word) = (Pattern::new(r"\d{1,3000000}")?, Pattern::new(r"\w+")?);
    /// assert!(digits.is_subset(&word)? && !word.is_subset(&digits)?);
    /// # Ok::<(), mata_parse::regex::RegexError>(())
    /// ```
    pub fn is_subset(&self, other: &Self) -> Result<bool, RegexError> {
        has_no_text(&[self, other], difference, &Budget::new())
    }

    /// A text of `self` that `other` does not have, if there is one.
    ///
    /// ```
    /// use mata_regex::Pattern;
    ///
    /// let (any, even) = (Pattern::new("a*")?, Pattern::new("(aa)*")?);
    /// assert_eq!(any.subset_counterexample(&even)?.as_deref(), Some("a"));
    /// assert_eq!(even.subset_counterexample(&any)?, None);
    /// # Ok::<(), mata_parse::regex::RegexError>(())
    /// ```
    pub fn subset_counterexample(&self, other: &Self) -> Found {
        self.try_subset_counterexample(other, &Budget::new())
    }

    /// [`subset_counterexample`](Self::subset_counterexample) within a budget.
    pub fn try_subset_counterexample(&self, other: &Self, budget: &Budget) -> Found {
        find_witness(&[self, other], difference, budget)
    }

    /// Whether the two have the same texts.
    ///
    /// ```
    /// use mata_regex::Pattern;
    ///
    /// assert!(Pattern::new("a(ba)*")?.is_equivalent(&Pattern::new("(ab)*a")?)?);
    /// # Ok::<(), mata_parse::regex::RegexError>(())
    /// ```
    pub fn is_equivalent(&self, other: &Self) -> Result<bool, RegexError> {
        has_no_text(&[self, other], exactly_one, &Budget::new())
    }

    /// A text that exactly one of the two has, if there is one.
    ///
    /// ```
    /// use mata_regex::Pattern;
    ///
    /// let (old, new) = (Pattern::new("colou?r")?, Pattern::new("colou*r")?);
    /// assert_eq!(old.equivalence_counterexample(&new)?.as_deref(), Some("colouur"));
    /// # Ok::<(), mata_parse::regex::RegexError>(())
    /// ```
    pub fn equivalence_counterexample(&self, other: &Self) -> Found {
        self.try_equivalence_counterexample(other, &Budget::new())
    }

    /// [`equivalence_counterexample`](Self::equivalence_counterexample) within a budget.
    pub fn try_equivalence_counterexample(&self, other: &Self, budget: &Budget) -> Found {
        find_witness(&[self, other], exactly_one, budget)
    }

    /// A text that all of `patterns` have, if they overlap.
    ///
    /// ```
    /// use mata_regex::Pattern;
    ///
    /// let (twos, threes) = (Pattern::new("(aa)+")?, Pattern::new("(aaa)+")?);
    /// assert_eq!(Pattern::common_word(&[&twos, &threes])?.as_deref(), Some("aaaaaa"));
    /// # Ok::<(), mata_parse::regex::RegexError>(())
    /// ```
    pub fn common_word(patterns: &[&Self]) -> Found {
        Self::try_common_word(patterns, &Budget::new())
    }

    /// [`common_word`](Self::common_word) within a budget.
    pub fn try_common_word(patterns: &[&Self], budget: &Budget) -> Found {
        find_witness(patterns, all, budget)
    }
}

fn is_printable(text: &str) -> bool {
    text.chars().all(|it| PRINTABLE.contains(&it))
}

/// A text of the joined patterns. If printable ones are preferred and the first is not, a second
/// search keeps to printable characters.
fn find_witness(patterns: &[&Pattern], join: Join, budget: &Budget) -> Found {
    let mut joined = Joined::new(patterns, join);
    let found = find_text(&mut joined, budget)?;
    if !joined.prefers_printable || found.as_deref().is_none_or(is_printable) {
        return Ok(found);
    }
    joined.root = joined.terms.restricted_to(joined.root, &PRINTABLE.into());
    match find_text(&mut joined, budget) {
        Err(error) if is_too_large(&error) => Ok(found),
        printable => Ok(printable?.or(found)),
    }
}

/// A text of `joined`. Over UTF-16 code units, a witness may have a surrogate without its other
/// half, and then is no text. That is rare, and ruling it out makes counts harder to decide. So
/// only a second search rules it out.
fn find_text(joined: &mut Joined, budget: &Budget) -> Found {
    let (terms, root, max_size) = (&mut joined.terms, joined.root, joined.max_size);
    let found = Question::new(terms, max_size, budget).find_word(root)?;
    let Some(units) = found.as_ref().filter(|_| terms.is_utf16()) else {
        return Ok(found);
    };
    if let Some(text) = utf16::decode(units) {
        return Ok(Some(text));
    }
    let root = terms.well_formed(root);
    let found = Question::new(terms, max_size, budget).find_word(root)?;
    Ok(found.map(|units| utf16::decode(&units).expect("the units are well-formed")))
}

/// Whether the joined patterns match no text. Any witness will do to refute that, however long.
fn has_no_text(patterns: &[&Pattern], join: Join, budget: &Budget) -> Result<bool, RegexError> {
    let Joined {
        mut terms,
        mut root,
        max_size,
        ..
    } = Joined::new(patterns, join);
    if terms.is_utf16() {
        // The same two searches as for a witness.
        match Question::new(&mut terms, max_size, budget).find_any_word(root) {
            Ok(None) => return Ok(true),
            Ok(Some(units)) if utf16::decode(&units).is_some() => return Ok(false),
            Err(error) if error.limit_error().is_some() => return Err(error),
            _ => root = terms.well_formed(root),
        }
    }
    Question::new(&mut terms, max_size, budget).is_empty(root)
}
