//! Length-preserving transducers: those whose tuples have words of one length.
//!
//! Write the words of a tuple below each other, and each position is a *column* of letters:
//! `(ab, xy)` is the column `(a, x)` and then `(b, y)`. So such a transducer is an ordinary
//! automaton over columns. `lags.rs` checks that a transducer is length-preserving, and
//! `columns.rs` spells it column by column. Each operation here is then that of mata-algos.

mod columns;
mod lags;

use mata_algos::{
    Expr, Query, all_words, try_difference, try_intersect_trimmed, try_minimize, try_trim,
};
use mata_core::{Alphabet, Budget, LimitError, Nfa, Symbol, Word};

use self::columns::Spelling;
use self::lags::Synchronous;
use super::explore::explore;
use super::steps::{LETTERS, Letters};
use super::{Cause, Transducer, TransducerError, check_count, check_letters};

/// Up to this many letters that a transducer treats alike are told apart in its minimal form, which
/// makes that form unique for small alphabets. It takes a state for each.
const FEW_LETTERS: u32 = 16;

impl Transducer {
    /// Whether all words of an accepted tuple have the same length. Only such transducers have an
    /// intersection, a complement, a minimal form and a decidable inclusion. It takes linear time.
    ///
    /// ```
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::replace_all;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
    /// assert!(replace_all(&word("ab"), &word("ba"), &ascii, &budget)?.is_length_preserving());
    /// assert!(!replace_all(&word("ab"), &word("b"), &ascii, &budget)?.is_length_preserving());
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    pub fn is_length_preserving(&self) -> bool {
        crate::unlimited(|budget| lags::check(self, budget)).is_ok()
    }

    /// The tuples of both transducers.
    ///
    /// ```
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::replace_all;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
    /// let a_to_o = replace_all(&word("a"), &word("o"), &ascii, &budget)?;
    /// let a_to_u = replace_all(&word("a"), &word("u"), &ascii, &budget)?;
    /// // They agree only on the words that have no "a".
    /// let both = a_to_o.intersect(&a_to_u, &budget)?;
    /// assert_eq!(both.apply(&word("dog"), &budget)?, Some(word("dog")));
    /// assert_eq!(both.apply(&word("cat"), &budget)?, None);
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    ///
    /// # Errors
    /// Unless both are [length-preserving](Self::is_length_preserving) and have the same number of
    /// tapes, and at a limit.
    pub fn intersect(&self, other: &Self, budget: &Budget) -> Result<Self, TransducerError> {
        let both = self.synchronous_with(other, budget)?;
        let exact = letters_of_small_classes(&both, 1);
        let [first, second] = spell_both(&both, &every_letter(), &exact, budget)?;
        Ok(self.with_nfa(try_intersect_trimmed(&first, &second, budget)?))
    }

    /// The tuples of equally long words over `alphabet` that this transducer does not accept.
    ///
    /// It takes states for each letter that is copied from one tape to another, since it has to say
    /// that two letters differ.
    ///
    /// ```
    /// use mata_algos::all_words;
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::Transducer;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (bits, budget) = (Alphabet::from_iter('0'..='1'), Budget::new());
    /// let differ = Transducer::identity(&all_words(&bits), 2, &budget)?.complement(&bits, &budget)?;
    /// assert!(differ.accepts(&[word("01"), word("00")], &budget)?);
    /// assert!(!differ.accepts(&[word("01"), word("01")], &budget)?);
    /// assert!(!differ.accepts(&[word("01"), word("0")], &budget)?);
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    ///
    /// # Errors
    /// Unless it is [length-preserving](Self::is_length_preserving), and at a limit.
    pub fn complement(
        &self,
        alphabet: &Alphabet,
        budget: &Budget,
    ) -> Result<Self, TransducerError> {
        check_letters(&all_words(alphabet))?;
        let both = [
            self.any_columns(budget)?,
            self.synchronous("the transducer", budget)?,
        ];
        let copies = self.transitions().filter(|it| it.tapes().count() > 1);
        let exact = Alphabet::from_ranges(copies.map(|it| it.letters()));
        let allowed = Alphabet::from_ranges(alphabet.ranges_in(LETTERS));
        let [all, accepted] = spell_both(&both, &allowed, &exact, budget)?;
        let mut rejected = try_difference(&all, &accepted, budget)?;
        try_trim(&mut rejected, budget)?;
        Ok(self.with_nfa(rejected))
    }

    /// A tuple of this transducer that `other` lacks, if there is one.
    ///
    /// ```
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::replace_all;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (unicode, budget) = (Alphabet::integers(0x30000), Budget::new());
    /// let once = replace_all(&word("ab"), &word("ba"), &unicode, &budget)?;
    /// let twice = once.compose(&once, &budget)?;
    /// let pair = twice.subset_counterexample(&once, &budget)?.unwrap();
    /// assert_ne!(once.apply(&pair[0], &budget)?.as_ref(), Some(&pair[1]));
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    ///
    /// # Errors
    /// As for [`intersect`](Self::intersect).
    pub fn subset_counterexample(
        &self,
        other: &Self,
        budget: &Budget,
    ) -> Result<Option<Vec<Word>>, TransducerError> {
        self.counterexample(other, budget, |query, first, second| {
            query.subset_counterexample(first, second, budget)
        })
    }

    /// A tuple of exactly one of the two transducers, if there is one.
    ///
    /// ```
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::replace_all;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
    /// let a_to_o = replace_all(&word("a"), &word("o"), &ascii, &budget)?;
    /// let a_to_u = replace_all(&word("a"), &word("u"), &ascii, &budget)?;
    /// let pair = a_to_o.equivalence_counterexample(&a_to_u, &budget)?.unwrap();
    /// assert_ne!(a_to_o.accepts(&pair, &budget)?, a_to_u.accepts(&pair, &budget)?);
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    ///
    /// # Errors
    /// As for [`intersect`](Self::intersect).
    pub fn equivalence_counterexample(
        &self,
        other: &Self,
        budget: &Budget,
    ) -> Result<Option<Vec<Word>>, TransducerError> {
        self.counterexample(other, budget, |query, first, second| {
            query.equivalence_counterexample(first, second, budget)
        })
    }

    /// Whether `other` has every tuple of this transducer.
    ///
    /// ```
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::replace_all;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
    /// let a_to_o = replace_all(&word("a"), &word("o"), &ascii, &budget)?;
    /// let both_ways = a_to_o.union(&a_to_o.invert(&budget)?, &budget)?;
    /// assert!(a_to_o.is_subset(&both_ways, &budget)?);
    /// assert!(!both_ways.is_subset(&a_to_o, &budget)?);
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    ///
    /// # Errors
    /// As for [`intersect`](Self::intersect).
    pub fn is_subset(&self, other: &Self, budget: &Budget) -> Result<bool, TransducerError> {
        Ok(self.subset_counterexample(other, budget)?.is_none())
    }

    /// Whether the two transducers have the same tuples.
    ///
    /// ```
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::replace_all;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
    /// let once = replace_all(&word("a"), &word("o"), &ascii, &budget)?;
    /// // Replacing a second time changes nothing.
    /// assert!(once.compose(&once, &budget)?.is_equivalent(&once, &budget)?);
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    ///
    /// # Errors
    /// As for [`intersect`](Self::intersect).
    pub fn is_equivalent(&self, other: &Self, budget: &Budget) -> Result<bool, TransducerError> {
        Ok(self.equivalence_counterexample(other, budget)?.is_none())
    }

    /// The minimal deterministic transducer that reads these tuples in columns: first letter 0 of
    /// every tape, then letter 1, and so on.
    ///
    /// Equal relations give the same transducer, unless two tapes read unrelated letters out of one
    /// range of more than 16.
    ///
    /// ```
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::replace_all;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
    /// let once = replace_all(&word("a"), &word("o"), &ascii, &budget)?;
    /// let minimal = once.union(&once, &budget)?.minimize(&budget)?;
    /// assert!(minimal.transitions().eq(once.minimize(&budget)?.transitions()));
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    ///
    /// # Errors
    /// Unless it is [length-preserving](Self::is_length_preserving), and at a limit.
    pub fn minimize(&self, budget: &Budget) -> Result<Self, TransducerError> {
        Ok(self
            .synchronous("the transducer", budget)?
            .minimal(budget)?)
    }

    /// What [`minimize`](Self::minimize) gives, if it is length-preserving and no tape runs far ahead.
    /// Each state on the way holds the letters that a tape is ahead by.
    pub(super) fn minimal_form(&self, budget: &Budget) -> Result<Option<Self>, LimitError> {
        const SHORT_LAG: u32 = 16;
        let own = lags::check(self, budget)?
            .ok()
            .filter(|it| it.longest_lag <= SHORT_LAG);
        own.map(|it| it.minimal(budget)).transpose()
    }

    /// The same tuples with one step for each tape in turn, if it is length-preserving.
    pub(super) fn interleaved(&self, budget: &Budget) -> Result<Option<Self>, LimitError> {
        let own = lags::check(self, budget)?.ok();
        let spelled = own.map(|it| it.in_columns(&every_letter(), Spelling::TapeByTape, budget));
        spelled.transpose()
    }

    /// `which` is what an error calls it.
    fn synchronous(
        &self,
        which: &'static str,
        budget: &Budget,
    ) -> Result<Synchronous, TransducerError> {
        lags::check(self, budget)?.map_err(|tuple| {
            let lengths = tuple.iter().map(Vec::len).collect();
            Cause::NotLengthPreserving { which, lengths }.into()
        })
    }

    fn synchronous_with(
        &self,
        other: &Self,
        budget: &Budget,
    ) -> Result<[Synchronous; 2], TransducerError> {
        check_count("tapes", other.num_tapes, self.num_tapes)?;
        Ok([
            self.synchronous("the first transducer", budget)?,
            other.synchronous("the second transducer", budget)?,
        ])
    }

    /// Asks a `question` about the spelled tuples of both, over a few letters of each class.
    ///
    /// Within a class, a transducer only sees whether letters in nearby columns are equal. So any
    /// counterexample can be written with as many letters as those columns have places.
    fn counterexample(
        &self,
        other: &Self,
        budget: &Budget,
        question: impl FnOnce(&mut Query<'_>, Expr, Expr) -> Result<Option<Word>, LimitError>,
    ) -> Result<Option<Vec<Word>>, TransducerError> {
        let both = self.synchronous_with(other, budget)?;
        let columns = 1 + both[0].longest_copy.max(both[1].longest_copy);
        let count = u32::try_from(columns.saturating_mul(self.num_tapes)).unwrap_or(u32::MAX);
        let samples = Alphabet::from_ranges(classes(&both).map(|class| {
            let last = Symbol::new(class.start().get().saturating_add(count - 1));
            *class.start()..=last.min(*class.end())
        }));
        let [first, second] = spell_both(&both, &samples, &samples, budget)?;
        let symbols = every_letter();
        let mut query = Query::new(&symbols);
        let (first, second) = (query.automaton(&first), query.automaton(&second));
        let word = question(&mut query, first, second)?;
        Ok(word.map(|word| self.tuple_of_steps(Self::steps_of_word(&word))))
    }

    /// The transducer of all tuples whose words have one length.
    fn any_columns(&self, budget: &Budget) -> Result<Synchronous, TransducerError> {
        let draft = explore([0], budget, |tape, out| {
            out.step(1 << tape, LETTERS, (tape + 1) % self.num_tapes)?;
            Ok(tape == 0)
        })?;
        Ok(Synchronous {
            transducer: draft.finish(self.num_tapes, budget)?,
            longest_copy: 0,
            longest_lag: 1,
            class_starts: Vec::new(),
        })
    }
}

impl Synchronous {
    fn minimal(&self, budget: &Budget) -> Result<Transducer, LimitError> {
        let exact = &letters_of_small_classes(std::slice::from_ref(self), FEW_LETTERS);
        let spelling = Spelling::EqualLettersTogether { exact };
        let spelled = self.in_columns(&every_letter(), spelling, budget)?;
        Ok(spelled.with_nfa(try_minimize(&spelled.nfa, budget)?))
    }
}

fn every_letter() -> Alphabet {
    Alphabet::from_ranges([LETTERS])
}

fn spell_both(
    both: &[Synchronous; 2],
    allowed: &Alphabet,
    exact: &Alphabet,
    budget: &Budget,
) -> Result<[Nfa; 2], LimitError> {
    let spelling = Spelling::EqualLettersTogether { exact };
    let spelled = |it: &Synchronous| it.in_columns(allowed, spelling, budget);
    Ok([spelled(&both[0])?.nfa, spelled(&both[1])?.nfa])
}

/// The *classes* of letters: the longest ranges in which no step starts or ends.
fn classes(transducers: &[Synchronous]) -> impl Iterator<Item = Letters> + use<> {
    let mut starts = Vec::from_iter(transducers.iter().flat_map(|it| &it.class_starts).copied());
    starts.sort_unstable();
    starts.dedup();
    (1..starts.len()).map(move |next| Symbol::new(starts[next - 1])..=Symbol::new(starts[next] - 1))
}

/// The letters of the classes that have at most `most` letters.
fn letters_of_small_classes(transducers: &[Synchronous], most: u32) -> Alphabet {
    let is_small = |class: &Letters| class.end().get() - class.start().get() < most;
    Alphabet::from_ranges(classes(transducers).filter(is_small))
}
