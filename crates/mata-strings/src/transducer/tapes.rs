//! Dropping, reordering and inserting tapes, in linear time, and the language of one tape.

use mata_core::{Budget, LimitError, Nfa};

use super::draft::Draft;
use super::explore::explore;
use super::steps::{LETTERS, Tapes};
use super::{Transducer, TransducerError, all_tapes, one_tape};

/// What [`Transducer::insert_tape`] puts on the new tape.
///
/// ```
/// use mata_algos::single_word;
/// use mata_core::{Budget, Symbol};
/// use mata_strings::{NewTape, Transducer};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let budget = Budget::new();
/// let hello = Transducer::identity(&single_word(&word("hello")), 1, &budget)?;
/// let erases = hello.insert_tape(1, NewTape::Empty, &budget)?;
/// assert_eq!(erases.apply(&word("hello"), &budget)?, Some(word("")));
/// let invents = hello.insert_tape(1, NewTape::Any, &budget)?;
/// assert!(invents.accepts(&[word("hello"), word("world")], &budget)?);
/// # Ok::<(), mata_strings::TransducerError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NewTape {
    /// Any word, unrelated to the others.
    Any,
    /// The empty word.
    Empty,
}

impl Transducer {
    /// The transducer whose tape `i` is tape `tapes[i]` of this one. Tapes that are not listed are
    /// dropped, and one that is listed twice is duplicated.
    ///
    /// ```
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::replace_all;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
    /// let a_to_o = replace_all(&word("a"), &word("o"), &ascii, &budget)?;
    /// let three = a_to_o.project(&[1, 0, 0], &budget)?;
    /// assert!(three.accepts(&["cot", "cat", "cat"].map(word), &budget)?);
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    pub fn project(&self, tapes: &[usize], budget: &Budget) -> Result<Self, TransducerError> {
        all_tapes(tapes.len())?;
        let old = tapes.iter().map(|&tape| one_tape(tape, self.num_tapes));
        let old = old.collect::<Result<Vec<_>, _>>()?;
        let renamed = |set: Tapes| {
            let from_last = old.iter().rev();
            from_last.fold(0, |new, tape| new << 1 | Tapes::from(set & tape != 0))
        };
        Ok(self
            .with_tapes(renamed, 0, budget)?
            .finish(tapes.len(), budget)?)
    }

    /// The transducer with its tapes in reverse order: for two, the inverse relation.
    ///
    /// ```
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::replace_all;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
    /// let double = replace_all(&word("a"), &word("aa"), &ascii, &budget)?;
    /// let halve = double.invert(&budget)?;
    /// assert_eq!(halve.apply(&word("baaaa"), &budget)?, Some(word("baa")));
    /// assert_eq!(halve.apply(&word("baaa"), &budget)?, None);
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    pub fn invert(&self, budget: &Budget) -> Result<Self, TransducerError> {
        self.project(&Vec::from_iter((0..self.num_tapes).rev()), budget)
    }

    /// The transducer with a new tape at `position`. The tapes from there on move up by one.
    /// [`NewTape`] has an example.
    pub fn insert_tape(
        &self,
        position: usize,
        content: NewTape,
        budget: &Budget,
    ) -> Result<Self, TransducerError> {
        let num_tapes = self.num_tapes + 1;
        all_tapes(num_tapes)?;
        let new = one_tape(position, num_tapes)?;
        let renamed = |set: Tapes| set & (new - 1) | (set & !(new - 1)) << 1;
        let free = if content == NewTape::Any { new } else { 0 };
        Ok(self
            .with_tapes(renamed, free, budget)?
            .finish(num_tapes, budget)?)
    }

    /// The words that accepted tuples have on `tape`, as a trimmed automaton without epsilons.
    ///
    /// ```
    /// use mata_algos::accepts;
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::replace_all;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
    /// let escape = replace_all(&word("<"), &word("&lt;"), &ascii, &budget)?;
    /// let outputs = escape.language(1, &budget)?;
    /// assert!(accepts(&outputs, &word("&lt;b>")) && !accepts(&outputs, &word("<b>")));
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    pub fn language(&self, tape: usize, budget: &Budget) -> Result<Nfa, TransducerError> {
        Ok(self.words_on(one_tape(tape, self.num_tapes)?, budget)?)
    }

    /// [`language`](Self::language), for a set of one tape.
    pub(crate) fn words_on(&self, tape: Tapes, budget: &Budget) -> Result<Nfa, LimitError> {
        let kept = self.with_tapes(|set| set & tape, 0, budget)?;
        kept.into_language(budget)
    }

    /// Renames the tapes of each step, and lets final states read anything on the `free` tape.
    fn with_tapes(
        &self,
        renamed: impl Fn(Tapes) -> Tapes,
        free: Tapes,
        budget: &Budget,
    ) -> Result<Draft, LimitError> {
        explore(self.nfa.initial(), budget, |state, out| {
            self.try_for_each_step(state, |step| {
                out.step(renamed(step.tapes), step.letters(), step.target)
            })?;
            if free != 0 && self.nfa.is_final(state) {
                out.step(free, LETTERS, state)?;
            }
            Ok(self.nfa.is_final(state))
        })
    }
}
