//! Questions about languages. They search for a witness, and build no product or complement.

use std::collections::HashSet;

use mata_algos::{self as algos, Expr, Path, Query};
use mata_core::{Budget, LimitError, Nfa, Symbol, SymbolNames, Word};
use mata_parse::{Letters, NameMeaning};

use super::witness::{align_and_search, run_query, search};
use super::{Language, unlimited};
use crate::Error;

/// A witness is a shortest one, unless finding that is much harder than finding any.
impl Language {
    /// Whether `word` is in the language. A string is a word of characters, and
    /// [`Legend::parse_letters`](mata_parse::Legend::parse_letters) reads other words.
    ///
    /// ```
    /// let text = mata::Language::from_regex("ab*")?;
    /// assert!(text.accepts("abb") && !text.accepts("ba"));
    ///
    /// let door = mata::Language::from_mata("@NFA-explicit\n%Initial p\n%Final p\np open q\nq close p")?;
    /// assert!(door.accepts(door.legend().parse_letters("open close")?));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn accepts(&self, word: impl Into<Letters>) -> bool {
        unlimited(|budget| self.try_accepts(word, budget))
    }

    /// [`accepts`](Self::accepts) within a budget.
    pub fn try_accepts(
        &self,
        word: impl Into<Letters>,
        budget: &Budget,
    ) -> Result<bool, LimitError> {
        let run = self.with_symbols_of(&word.into(), |nfa, word| {
            algos::try_accepts(nfa, word, budget)
        });
        run.unwrap_or(Ok(false))
    }

    /// A path of [`nfa`](Self::nfa) that accepts `word`, if that is in the language.
    ///
    /// ```
    /// let language = mata::Language::from_mata("@NFA-explicit\n%Initial p\n%Final q\np a p\np b q")?;
    /// let run = language.accepting_run("ab").unwrap();
    /// let names = run.states().iter().map(|&state| language.automaton().state_name(state));
    /// assert!(names.eq(["p", "p", "q"]));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn accepting_run(&self, word: impl Into<Letters>) -> Option<Path> {
        unlimited(|budget| self.try_accepting_run(word, budget))
    }

    /// [`accepting_run`](Self::accepting_run) within a budget.
    ///
    /// If `word` is a text and two names of the automaton mean one character, as `97` and `097` do,
    /// the symbols of the path are code points.
    pub fn try_accepting_run(
        &self,
        word: impl Into<Letters>,
        budget: &Budget,
    ) -> Result<Option<Path>, LimitError> {
        let find = |nfa: &Nfa, word: &[Symbol]| algos::try_accepting_run(nfa, word, budget);
        self.with_symbols_of(&word.into(), find).unwrap_or(Ok(None))
    }

    /// Calls `read` with the automaton and the symbols of `word`. Returns `None` if a letter of `word`
    /// has no symbol.
    fn with_symbols_of<T>(
        &self,
        word: &Letters,
        read: impl FnOnce(&Nfa, &[Symbol]) -> T,
    ) -> Option<T> {
        let (legend, options) = (self.legend(), self.options());
        let names = legend.names().filter(|_| legend.universe().is_none());
        let needs_alignment = names.is_some_and(|names| {
            word.to_text().is_some()
                && (options.name_meaning() != NameMeaning::Detect || has_aliases(names))
        });
        let characters =
            needs_alignment.then(|| self.automaton.to_code_points(&options, &Budget::new()));
        let characters = characters.and_then(Result::ok);
        let automaton = characters.as_ref().unwrap_or(&self.automaton);
        Some(read(automaton.nfa(), &automaton.legend().symbols(word)?))
    }

    /// Whether its automaton has at most one initial state, no epsilon, and no choice of targets.
    ///
    /// ```
    /// let language = mata::Language::from_regex("[ab]*a")?;
    /// assert!(!language.is_deterministic() && language.minimize().is_deterministic());
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn is_deterministic(&self) -> bool {
        algos::is_deterministic(self.nfa())
    }

    /// Whether it has no word.
    ///
    /// ```
    /// use mata::Language;
    ///
    /// let (digits, letters) = (Language::from_regex("[0-9]+")?, Language::from_regex("[a-z]+")?);
    /// assert!(!digits.is_empty() && (&digits & &letters)?.is_empty());
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn is_empty(&self) -> bool {
        algos::is_empty(self.nfa())
    }

    /// Whether it has finitely many words.
    ///
    /// ```
    /// use mata::Language;
    ///
    /// assert!(Language::from_regex("a{1,9}")?.is_finite());
    /// assert!(!Language::from_regex("a+")?.is_finite());
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn is_finite(&self) -> bool {
        algos::is_finite(self.nfa())
    }

    /// A shortest word, or `None` if the language is empty.
    ///
    /// ```
    /// let language = mata::Language::from_regex("three|(ab)+|four")?;
    /// assert_eq!(language.shortest_word(), Some("ab".into()));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn shortest_word(&self) -> Option<Letters> {
        self.own_word(algos::shortest_word)
    }

    /// Any one of its words, or `None` if the language is empty.
    ///
    /// ```
    /// let language = mata::Language::from_regex("[0-9]+px")?;
    /// assert!(language.accepts(language.find_word().unwrap()));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn find_word(&self) -> Option<Letters> {
        self.own_word(algos::find_word)
    }

    fn own_word(&self, find: fn(&Nfa) -> Option<Word>) -> Option<Letters> {
        let printable = (self.printable_symbols())
            .and_then(|symbols| find(&algos::intersect(self.nfa(), &algos::all_words(&symbols))));
        Some(
            self.legend()
                .spell(&printable.or_else(|| find(self.nfa()))?),
        )
    }

    /// Whether it has every word over its alphabet. The alphabet of a regex is all of Unicode,
    /// unless [`with_alphabet`](Self::with_alphabet) chooses another.
    ///
    /// ```
    /// use mata::Language;
    ///
    /// assert!(Language::from_regex("(?s).*")?.is_universal());
    /// assert!(!Language::from_regex("[ab]*")?.is_universal());
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn is_universal(&self) -> bool {
        self.universal_counterexample().is_none()
    }

    /// A word over its alphabet that it does not have, if there is one.
    ///
    /// ```
    /// // A dot does not match a newline.
    /// let language = mata::Language::from_regex(".*")?;
    /// assert_eq!(language.universal_counterexample(), Some("\n".into()));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn universal_counterexample(&self) -> Option<Letters> {
        unlimited(|budget| self.try_universal_counterexample(budget))
    }

    /// [`universal_counterexample`](Self::universal_counterexample) within a budget.
    pub fn try_universal_counterexample(
        &self,
        budget: &Budget,
    ) -> Result<Option<Letters>, LimitError> {
        search(std::slice::from_ref(self), budget, |_, only| !only[0])
    }

    /// Whether each of its words is a word of `other`.
    ///
    /// ```
    /// use mata::Language;
    ///
    /// let (digits, word) = (Language::from_regex(r"\d+")?, Language::from_regex(r"\w+")?);
    /// assert!(digits.is_subset(&word)? && !word.is_subset(&digits)?);
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn is_subset(&self, other: &Self) -> Result<bool, Error> {
        Ok(self.subset_counterexample(other)?.is_none())
    }

    /// A word of `self` that is not a word of `other`, if there is one.
    ///
    /// ```
    /// use mata::Language;
    ///
    /// let (any, even) = (Language::from_regex("a*")?, Language::from_regex("(aa)*")?);
    /// assert_eq!(any.subset_counterexample(&even)?, Some("a".into()));
    /// assert_eq!(even.subset_counterexample(&any)?, None);
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn subset_counterexample(&self, other: &Self) -> Result<Option<Letters>, Error> {
        self.try_subset_counterexample(other, &Budget::new())
    }

    /// [`subset_counterexample`](Self::subset_counterexample) within a budget.
    pub fn try_subset_counterexample(
        &self,
        other: &Self,
        budget: &Budget,
    ) -> Result<Option<Letters>, Error> {
        align_and_search(&[self, other], budget, |query, both| {
            query.and([both[0], !both[1]])
        })
    }

    /// Whether the two have the same words.
    ///
    /// ```
    /// use mata::Language;
    ///
    /// assert!(Language::from_regex("(ab)*a")?.is_equivalent(&Language::from_regex("a(ba)*")?)?);
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn is_equivalent(&self, other: &Self) -> Result<bool, Error> {
        Ok(self.equivalence_counterexample(other)?.is_none())
    }

    /// A word of exactly one of the two, if there is one.
    ///
    /// ```
    /// use mata::Language;
    ///
    /// let (old, new) = (Language::from_regex("colou?r")?, Language::from_regex("colou*r")?);
    /// assert_eq!(old.equivalence_counterexample(&new)?, Some("colouur".into()));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn equivalence_counterexample(&self, other: &Self) -> Result<Option<Letters>, Error> {
        self.try_equivalence_counterexample(other, &Budget::new())
    }

    /// [`equivalence_counterexample`](Self::equivalence_counterexample) within a budget.
    pub fn try_equivalence_counterexample(
        &self,
        other: &Self,
        budget: &Budget,
    ) -> Result<Option<Letters>, Error> {
        align_and_search(&[self, other], budget, |query, both| {
            query.xor(both[0], both[1])
        })
    }

    /// A word that all of `languages` have, if they overlap.
    ///
    /// ```
    /// use mata::Language;
    ///
    /// let (first, last) = (Language::from_regex("ab.*")?, Language::from_regex(".*bc")?);
    /// assert_eq!(Language::common_word(&[&first, &last])?, Some("abc".into()));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn common_word(languages: &[&Self]) -> Result<Option<Letters>, Error> {
        Self::try_common_word(languages, &Budget::new())
    }

    /// [`common_word`](Self::common_word) within a budget.
    pub fn try_common_word(languages: &[&Self], budget: &Budget) -> Result<Option<Letters>, Error> {
        align_and_search(languages, budget, |query, all| {
            query.and(all.iter().copied())
        })
    }

    /// Searches any Boolean combination of `languages`, and gives the word that was found in their
    /// letters.
    ///
    /// `ask` gets a [`Query`] over their common alphabet, and an expression for each language in
    /// order. It combines those and runs the search.
    ///
    /// ```
    /// use mata::{Budget, Language};
    ///
    /// let [word, hex, keyword] = ["[a-z]{3}", "[0-9a-f]+", "a.*"].map(Language::from_regex);
    /// let budget = Budget::new();
    /// let found = Language::query(&[&word?, &hex?, &keyword?], &budget, |query, all| {
    ///     let wanted = query.and([all[0], all[1], !all[2]]);
    ///     query.shortest_word(wanted, &budget)
    /// })?;
    /// assert_eq!(found, Some("baa".into()));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn query(
        languages: &[&Self],
        budget: &Budget,
        ask: impl FnOnce(&mut Query<'_>, &[Expr]) -> Result<Option<Word>, LimitError>,
    ) -> Result<Option<Letters>, Error> {
        Ok(run_query(&Self::align(languages, budget)?, ask)?)
    }
}

/// Whether two names are one code point, as `97`, `097` and `a97` are.
fn has_aliases(names: &SymbolNames) -> bool {
    fn digits(name: &str) -> &str {
        let has_marker = name.len() > 1 && name.starts_with('a');
        name[usize::from(has_marker)..].trim_start_matches('0')
    }
    let mut seen = HashSet::with_capacity(names.len());
    !(names.iter()).all(|(_, name)| seen.insert(digits(name)))
}
