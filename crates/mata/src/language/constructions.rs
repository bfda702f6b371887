//! Languages made from others. Every result is trimmed.

use std::ops::{Add, BitAnd, BitOr, BitXor, Not, RangeBounds, Sub};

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

    /// `self & other` within a budget.
    pub fn try_intersect(&self, other: &Self, budget: &Budget) -> Result<Self, Error> {
        self.combine(other, algos::try_intersect_trimmed, budget)
    }

    /// `self | other` within a budget.
    pub fn try_union(&self, other: &Self, budget: &Budget) -> Result<Self, Error> {
        self.combine(other, algos::try_union, budget)
    }

    /// `self - other` within a budget.
    pub fn try_difference(&self, other: &Self, budget: &Budget) -> Result<Self, Error> {
        self.combine(other, algos::try_difference, budget)
    }

    /// `self ^ other` within a budget.
    pub fn try_symmetric_difference(&self, other: &Self, budget: &Budget) -> Result<Self, Error> {
        self.combine(other, algos::try_symmetric_difference, budget)
    }

    /// `self + other` within a budget.
    pub fn try_concat(&self, other: &Self, budget: &Budget) -> Result<Self, Error> {
        self.combine(other, algos::try_concat, budget)
    }

    /// What is left of its words when a word of `prefixes` is taken from their start.
    pub fn left_quotient(&self, prefixes: &Self, budget: &Budget) -> Result<Self, Error> {
        self.combine(prefixes, algos::left_quotient, budget)
    }

    /// What is left of its words when a word of `suffixes` is taken from their end.
    pub fn right_quotient(&self, suffixes: &Self, budget: &Budget) -> Result<Self, Error> {
        self.combine(suffixes, algos::right_quotient, budget)
    }

    /// The words that interleave one of its words with one of `other`.
    pub fn shuffle(&self, other: &Self, budget: &Budget) -> Result<Self, Error> {
        self.combine(other, algos::shuffle, budget)
    }

    /// The words over its alphabet that at most `distance` insertions, deletions and replacements
    /// of a letter make of one of its words.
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

    /// The words of any of the `languages`. It aligns and copies each once, where folding `|` does so
    /// again for each later one.
    pub fn union_all(languages: &[&Self], budget: &Budget) -> Result<Self, Error> {
        Self::combine_all(languages, algos::union_all, Nfa::new(), budget)
    }

    /// A word of each of the `languages` in turn; of none, the empty text.
    pub fn concat_all(languages: &[&Self], budget: &Budget) -> Result<Self, Error> {
        Self::combine_all(languages, algos::concat_all, algos::empty_word(), budget)
    }

    /// The words of all the `languages`; of none, every Unicode text.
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

    /// `!self` within a budget.
    pub fn try_complement(&self, budget: &Budget) -> Result<Self, LimitError> {
        let alphabet = self.legend().alphabet();
        self.trimmed(
            algos::try_complement(self.nfa(), &alphabet, budget)?,
            budget,
        )
    }

    /// The same language as `!self`, by the automaton of [`small_complement`](crate::small_complement).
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
    pub fn minimize_with(
        &self,
        options: &MinimizeOptions,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        Ok(self.derived(algos::minimize_with(self.nfa(), options, budget)?))
    }

    /// Any number of its words in a row.
    #[must_use]
    pub fn star(&self) -> Self {
        unlimited(|budget| self.trimmed(algos::star(self.nfa()), budget))
    }

    /// One or more of its words in a row.
    #[must_use]
    pub fn plus(&self) -> Self {
        unlimited(|budget| self.trimmed(algos::plus(self.nfa()), budget))
    }

    /// Its words, and the empty word.
    #[must_use]
    pub fn optional(&self) -> Self {
        unlimited(|budget| self.trimmed(algos::optional(self.nfa()), budget))
    }

    /// So many of its words in a row.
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

    /// The same language, by an automaton without useless states.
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
    reverse, try_reverse;
    /// The same language, by an automaton without epsilons.
    remove_epsilon, try_remove_epsilon;
    /// The same language, by a deterministic automaton.
    determinize, try_determinize;
    /// The same language, by its minimal deterministic automaton, which has no sink.
    minimize, try_minimize;
    /// The same language, by an automaton that is reduced by simulation.
    reduce, try_reduce;
}

macro_rules! operators {
    ($($operator:ident, $method:ident, $budgeted:ident;)*) => {$(
        impl $operator<&Language> for &Language {
            type Output = Result<Language, Error>;

            fn $method(self, other: &Language) -> Self::Output {
                self.$budgeted(other, &Budget::new())
            }
        }

        impl $operator<&Language> for Language {
            type Output = Result<Language, Error>;

            fn $method(self, other: &Language) -> Self::Output {
                self.$budgeted(other, &Budget::new())
            }
        }

        impl $operator<Language> for &Language {
            type Output = Result<Language, Error>;

            fn $method(self, other: Language) -> Self::Output {
                self.$budgeted(&other, &Budget::new())
            }
        }

        impl $operator for Language {
            type Output = Result<Language, Error>;

            fn $method(self, other: Language) -> Self::Output {
                self.$budgeted(&other, &Budget::new())
            }
        }
    )*};
}

operators! {
    BitAnd, bitand, try_intersect;
    BitOr, bitor, try_union;
    Sub, sub, try_difference;
    BitXor, bitxor, try_symmetric_difference;
    Add, add, try_concat;
}

impl Not for &Language {
    type Output = Language;

    fn not(self) -> Language {
        unlimited(|budget| self.try_complement(budget))
    }
}

impl Not for Language {
    type Output = Language;

    fn not(self) -> Language {
        !&self
    }
}
