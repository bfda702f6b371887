//! Languages made from others. Every result is trimmed.

use std::ops::RangeBounds;

use mata_algos::{self as algos, MinimizeOptions};
use mata_core::{Budget, LimitError, Nfa};
use mata_parse::chars::Universe;

use super::{Language, unlimited};
use crate::Error;

type Binary = fn(&Nfa, &Nfa, &Budget) -> Result<Nfa, LimitError>;

impl Language {
    fn combine(&self, other: &Self, operation: Binary, budget: &Budget) -> Result<Self, Error> {
        let aligned = Self::align(&[self, other], budget)?;
        Ok(aligned[0].trimmed(
            operation(aligned[0].nfa(), aligned[1].nfa(), budget)?,
            budget,
        )?)
    }

    /// The words of both languages: `self & other` within a budget.
    ///
    /// ```
    /// use mata::{Budget, Language};
    ///
    /// let (left, right) = (Language::from_regex("a.*")?, Language::from_regex(".*z")?);
    /// let both = left.try_intersect(&right, &Budget::new())?;
    /// assert!(both.accepts("abz") && !both.accepts("ab"));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn try_intersect(&self, other: &Self, budget: &Budget) -> Result<Self, Error> {
        self.combine(other, algos::try_intersect_trimmed, budget)
    }

    /// The words of either language: `self | other` within a budget.
    ///
    /// ```
    /// use mata::{Budget, Language};
    ///
    /// let (left, right) = (Language::from_regex("cat")?, Language::from_regex("dog")?);
    /// let either = left.try_union(&right, &Budget::new())?;
    /// assert!(either.accepts("cat") && either.accepts("dog"));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn try_union(&self, other: &Self, budget: &Budget) -> Result<Self, Error> {
        self.combine(other, algos::try_union, budget)
    }

    /// The words of `self` that are not in `other`: `self - other` within a budget.
    ///
    /// ```
    /// use mata::{Budget, Language};
    ///
    /// let (words, keywords) = (Language::from_regex("[a-z]+")?, Language::from_regex("if|else")?);
    /// let names = words.try_difference(&keywords, &Budget::new())?;
    /// assert!(names.accepts("iffy") && !names.accepts("if"));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn try_difference(&self, other: &Self, budget: &Budget) -> Result<Self, Error> {
        self.combine(other, algos::try_difference, budget)
    }

    /// The words of exactly one of the two: `self ^ other` within a budget.
    ///
    /// ```
    /// use mata::{Budget, Language};
    ///
    /// let (left, right) = (Language::from_regex("[ab]")?, Language::from_regex("[bc]")?);
    /// let one = left.try_symmetric_difference(&right, &Budget::new())?;
    /// assert_eq!(one.to_regex()?, "[ac]");
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn try_symmetric_difference(&self, other: &Self, budget: &Budget) -> Result<Self, Error> {
        self.combine(other, algos::try_symmetric_difference, budget)
    }

    /// A word of `self` followed by a word of `other`: `self + other` within a budget.
    ///
    /// ```
    /// use mata::{Budget, Language};
    ///
    /// let (number, unit) = (Language::from_regex(r"\d+")?, Language::from_regex("px|em")?);
    /// let length = number.try_concat(&unit, &Budget::new())?;
    /// assert!(length.accepts("12px") && !length.accepts("12"));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn try_concat(&self, other: &Self, budget: &Budget) -> Result<Self, Error> {
        self.combine(other, algos::try_concat, budget)
    }

    /// What remains of its words when a word of `prefixes` is removed from their start.
    ///
    /// ```
    /// use mata::{Budget, Language};
    ///
    /// let (words, prefix) = (Language::from_regex("undo|redo|unit")?, Language::from_regex("un")?);
    /// let stems = words.left_quotient(&prefix, &Budget::new())?;
    /// assert!(stems.is_equivalent(&Language::from_regex("do|it")?)?);
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn left_quotient(&self, prefixes: &Self, budget: &Budget) -> Result<Self, Error> {
        self.combine(prefixes, algos::left_quotient, budget)
    }

    /// What remains of its words when a word of `suffixes` is removed from their end.
    ///
    /// ```
    /// use mata::{Budget, Language};
    ///
    /// let (words, suffix) = (Language::from_regex("undo|redo|unit")?, Language::from_regex("do")?);
    /// let starts = words.right_quotient(&suffix, &Budget::new())?;
    /// assert!(starts.is_equivalent(&Language::from_regex("un|re")?)?);
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn right_quotient(&self, suffixes: &Self, budget: &Budget) -> Result<Self, Error> {
        self.combine(suffixes, algos::right_quotient, budget)
    }

    /// The words that interleave one of its words with one of `other`.
    ///
    /// ```
    /// use mata::{Budget, Language};
    ///
    /// let (left, right) = (Language::from_regex("ab")?, Language::from_regex("x")?);
    /// let mixed = left.shuffle(&right, &Budget::new())?;
    /// assert!(mixed.words().map(|word| word.to_string()).eq(["abx", "axb", "xab"]));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn shuffle(&self, other: &Self, budget: &Budget) -> Result<Self, Error> {
        self.combine(other, algos::shuffle, budget)
    }

    /// The words over its alphabet that are at most `distance` edits away from one of its words. An
    /// edit inserts, deletes or replaces one letter.
    ///
    /// ```
    /// use mata::{Budget, Language};
    ///
    /// let typos = Language::from_regex("color")?.within_edit_distance(1, &Budget::new())?;
    /// assert!(typos.accepts("colour") && !typos.accepts("cooler"));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn within_edit_distance(
        &self,
        distance: usize,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let alphabet = self.legend().alphabet();
        self.trimmed(
            algos::within_edit_distance(self.nfa(), distance, &alphabet, budget)?,
            budget,
        )
    }

    /// The words of any of the `languages`. This aligns and copies each of them once, so it is
    /// faster than a chain of `|`.
    ///
    /// ```
    /// use mata::{Budget, Language};
    ///
    /// let [a, b, c] = ["a", "b", "c"].map(Language::from_regex);
    /// assert_eq!(Language::union_all(&[&a?, &b?, &c?], &Budget::new())?.to_regex()?, "[a-c]");
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn union_all(languages: &[&Self], budget: &Budget) -> Result<Self, Error> {
        Self::combine_all(languages, algos::union_all, Nfa::new(), budget)
    }

    /// A word of each of the `languages`, one after another. With no languages, that is the empty
    /// word.
    ///
    /// ```
    /// use mata::{Budget, Language};
    ///
    /// let (quote, text) = (Language::from_regex("'")?, Language::from_regex("[a-z]*")?);
    /// let quoted = Language::concat_all(&[&quote, &text, &quote], &Budget::new())?;
    /// assert!(quoted.accepts("'abc'") && !quoted.accepts("'abc"));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn concat_all(languages: &[&Self], budget: &Budget) -> Result<Self, Error> {
        Self::combine_all(languages, algos::concat_all, algos::empty_word(), budget)
    }

    /// The words that all the `languages` have. With no languages, that is every Unicode text.
    ///
    /// ```
    /// use mata::{Budget, Language};
    ///
    /// let [long, digit, capital] = [".{8,}", r".*\d.*", ".*[A-Z].*"].map(Language::from_regex);
    /// let password = Language::intersect_all(&[&long?, &digit?, &capital?], &Budget::new())?;
    /// assert!(password.accepts("Automata1") && !password.accepts("automata1"));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn intersect_all(languages: &[&Self], budget: &Budget) -> Result<Self, Error> {
        let every_text = algos::all_words(&Universe::Unicode.code_points());
        Self::combine_all(languages, algos::intersect_all, every_text, budget)
    }

    fn combine_all(
        languages: &[&Self],
        operation: fn(&[&Nfa], &Budget) -> Result<Nfa, LimitError>,
        of_none: Nfa,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let aligned = Self::align(languages, budget)?;
        let Some(first) = aligned.first() else {
            return Self::from_code_points(&of_none, Universe::Unicode, budget);
        };
        Ok(first.trimmed(
            operation(&Vec::from_iter(aligned.iter().map(Self::nfa)), budget)?,
            budget,
        )?)
    }

    /// The other words over its alphabet: `!self` within a budget.
    ///
    /// ```
    /// use mata::{Budget, Language};
    ///
    /// let others = Language::from_regex("a+")?.try_complement(&Budget::new())?;
    /// assert!(others.accepts("") && others.accepts("ab") && !others.accepts("aa"));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn try_complement(&self, budget: &Budget) -> Result<Self, LimitError> {
        let alphabet = self.legend().alphabet();
        self.trimmed(
            algos::try_complement(self.nfa(), &alphabet, budget)?,
            budget,
        )
    }

    /// The same language as `!self`, with a small automaton that need not be deterministic.
    /// [`small_complement`](crate::small_complement) has the method.
    ///
    /// ```
    /// use mata::{Budget, Language, MinimizeOptions};
    ///
    /// // A deterministic automaton for this complement has more than 2^20 states.
    /// let language = Language::from_regex("[ab]*a[ab]{20}")?;
    /// let others = language.small_complement(&MinimizeOptions::new(), &Budget::new())?;
    /// assert!(others.accepts("ab") && others.nfa().num_states() < 100);
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn small_complement(
        &self,
        options: &MinimizeOptions,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let alphabet = self.legend().alphabet();
        Ok(self.derived(algos::small_complement(
            self.nfa(),
            &alphabet,
            options,
            budget,
        )?))
    }

    /// Like [`minimize`](Self::minimize), by any method or on several threads.
    ///
    /// ```
    /// use mata::{Budget, Language, MinimizeMethod, MinimizeOptions};
    ///
    /// let options = MinimizeOptions::new().with_method(MinimizeMethod::OnTheFly);
    /// let minimal = Language::from_regex("[ab]*a[ab]{9}[ab]*")?.minimize_with(&options, &Budget::new())?;
    /// assert_eq!(minimal.nfa().num_states(), 11);
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn minimize_with(
        &self,
        options: &MinimizeOptions,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        Ok(self.derived(algos::minimize_with(self.nfa(), options, budget)?))
    }

    /// Any number of its words in a row.
    ///
    /// ```
    /// let language = mata::Language::from_regex("ab")?.star();
    /// assert!(language.accepts("") && language.accepts("abab"));
    /// # Ok::<(), mata::Error>(())
    /// ```
    #[must_use]
    pub fn star(&self) -> Self {
        unlimited(|budget| self.trimmed(algos::star(self.nfa()), budget))
    }

    /// One or more of its words in a row.
    ///
    /// ```
    /// let language = mata::Language::from_regex("ab")?.plus();
    /// assert!(!language.accepts("") && language.accepts("abab"));
    /// # Ok::<(), mata::Error>(())
    /// ```
    #[must_use]
    pub fn plus(&self) -> Self {
        unlimited(|budget| self.trimmed(algos::plus(self.nfa()), budget))
    }

    /// Its words, and the empty word.
    ///
    /// ```
    /// let language = mata::Language::from_regex("ab")?.optional();
    /// assert!(language.accepts("") && language.accepts("ab") && !language.accepts("abab"));
    /// # Ok::<(), mata::Error>(())
    /// ```
    #[must_use]
    pub fn optional(&self) -> Self {
        unlimited(|budget| self.trimmed(algos::optional(self.nfa()), budget))
    }

    /// Its words in a row, where the number of them is in the range `times`.
    ///
    /// ```
    /// let language = mata::Language::from_regex("ab")?.repeat(2..=3);
    /// assert!(language.words().map(|word| word.to_string()).eq(["abab", "ababab"]));
    /// # Ok::<(), mata::Error>(())
    /// ```
    #[must_use]
    pub fn repeat(&self, times: impl RangeBounds<usize>) -> Self {
        unlimited(|budget| self.try_repeat(times, budget))
    }

    /// [`repeat`](Self::repeat) within a budget.
    pub fn try_repeat(
        &self,
        times: impl RangeBounds<usize>,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        self.trimmed(algos::try_repeat(self.nfa(), times, budget)?, budget)
    }

    /// The same language, without the states that are on no accepting path.
    ///
    /// ```
    /// let language = mata::Language::from_mata("@NFA-explicit\n%Initial p\n%Final q\np a q\np b trap")?;
    /// assert_eq!((language.nfa().num_states(), language.trim().nfa().num_states()), (3, 2));
    /// # Ok::<(), mata::Error>(())
    /// ```
    #[must_use]
    pub fn trim(&self) -> Self {
        unlimited(|budget| self.trimmed(self.nfa().clone(), budget))
    }
}

macro_rules! unary {
    ($($(#[$doc:meta])* $name:ident, $budgeted:ident;)*) => {
        impl Language {$(
            $(#[$doc])*
            #[must_use]
            pub fn $name(&self) -> Self {
                unlimited(|budget| self.$budgeted(budget))
            }

            #[doc = concat!("[`", stringify!($name), "`](Self::", stringify!($name), ") within a budget.")]
            pub fn $budgeted(&self, budget: &Budget) -> Result<Self, LimitError> {
                self.trimmed(algos::$budgeted(self.nfa(), budget)?, budget)
            }
        )*}
    };
}

unary! {
    /// Its words, read backward.
    ///
    /// ```
    /// let language = mata::Language::from_regex("ab+")?;
    /// assert!(language.reverse().accepts("bba"));
    /// # Ok::<(), mata::Error>(())
    /// ```
    reverse, try_reverse;
    /// The same language, by an automaton without epsilon transitions.
    ///
    /// ```
    /// let language = mata::Language::from_mata("@NFA-explicit\n%Epsilon e\n%Initial p\n%Final r\np e q\nq a r")?;
    /// let without = language.remove_epsilon();
    /// assert!(language.nfa().has_epsilon() && !without.nfa().has_epsilon() && without.accepts("a"));
    /// # Ok::<(), mata::Error>(())
    /// ```
    remove_epsilon, try_remove_epsilon;
    /// The same language, by a deterministic automaton.
    ///
    /// ```
    /// // The automaton has to remember the last three letters.
    /// let language = mata::Language::from_regex("[ab]*a[ab]{2}")?.determinize();
    /// assert!(language.is_deterministic());
    /// assert_eq!(language.nfa().num_states(), 8);
    /// # Ok::<(), mata::Error>(())
    /// ```
    determinize, try_determinize;
    /// The same language, by its minimal deterministic automaton, which has no sink state.
    ///
    /// ```
    /// let language = mata::Language::from_regex("(a|b)*abb")?;
    /// assert_eq!(language.minimize().nfa().num_states(), 4);
    /// # Ok::<(), mata::Error>(())
    /// ```
    minimize, try_minimize;
    /// The same language, by an automaton in which states that simulate each other are merged.
    /// Unlike [`minimize`](Self::minimize), this never adds states.
    ///
    /// ```
    /// let language = mata::Language::from_mata("@NFA-explicit\n%Initial p\n%Final q r\np a q\np b r")?;
    /// assert_eq!(language.reduce().nfa().num_states(), 2);
    /// # Ok::<(), mata::Error>(())
    /// ```
    reduce, try_reduce;
}
