//! Multi-tape transducers (Elgot and Mezei, "On Relations Defined by Generalized Finite Automata",
//! 1965).
//!
//! A transducer reads several words, each on its own *tape*. It moves in *steps*, and a step reads
//! the same letter on some of the tapes. It is stored as an ordinary automaton that spells those
//! steps, as `steps.rs` describes. The operations in this file are those of that underlying
//! automaton.

mod apply;
mod builder;
mod compose;
mod draft;
mod error;
mod explore;
mod join;
mod lengths;
mod levels;
mod operand;
mod rounds;
mod steps;
mod synchronous;
mod tapes;
mod unary;
mod view;
mod wide;

pub use builder::TransducerBuilder;
pub use error::TransducerError;
pub use tapes::NewTape;
pub use view::TapeTransition;
#[doc(hidden)]
pub use wide::WideTransducer;

pub(crate) use error::Cause;
pub(crate) use explore::{Explorer, explore};
pub(crate) use steps::{INPUT, LETTERS, Letters, OUTPUT, Tapes};

use mata_algos::{is_empty, shortest_word, star, trim, try_concat, try_reduce, try_union};
use mata_core::{Budget, Nfa, Symbol, Word};

use steps::members;

use crate::epsilon_free;

/// A finite transducer: an automaton that reads several words, each on its own *tape*. So it
/// accepts tuples of words.
///
/// The tapes advance independently. With two of them, tape 0 is the input and tape 1 the output,
/// and the transducer turns one word into another. Make one with [`TransducerBuilder`],
/// [`identity`](Self::identity), [`rewrite`](crate::rewrite) or a function such as
/// [`replace_all`](crate::replace_all).
///
/// Inclusion and equivalence of transducers are undecidable, as is whether two of them share a
/// tuple. So those operations take only [length-preserving](Self::is_length_preserving)
/// transducers. To compare others, compare their [`image`](Self::image)s of a language.
///
/// ```
/// use mata_algos::{single_word, words};
/// use mata_core::{Budget, Symbol};
/// use mata_strings::TransducerBuilder;
///
/// // Copies digits, and deletes dashes.
/// let mut builder = TransducerBuilder::new(2)?;
/// builder.add_initial(0);
/// builder.add_final(0);
/// builder.add_copy(0, '0'.into()..='9'.into(), &[0, 1], 0)?;
/// builder.add_transition(0, &['-'.into(), Symbol::EPSILON], 0)?;
/// let digits = builder.finish(&Budget::new())?;
///
/// let input = single_word(&['4', '-', '2'].map(Symbol::from));
/// assert!(words(&digits.image(&input, &Budget::new())?).eq([['4', '2'].map(Symbol::from)]));
/// # Ok::<(), mata_strings::TransducerError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Transducer {
    /// The steps, as `steps.rs` describes them.
    nfa: Nfa,
    num_tapes: usize,
}

impl Transducer {
    /// The label that stands for any one letter. The letters are the symbols below it.
    pub const ANY: Symbol = Symbol::new(u32::MAX - 1);

    /// The most tapes that a transducer can have.
    pub const MAX_TAPES: usize = 31;

    /// The transducer that has the same word of `language` on each of `num_tapes` tapes.
    ///
    /// ```
    /// use mata_algos::{single_word, star};
    /// use mata_core::{Budget, Symbol};
    /// use mata_strings::Transducer;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let budget = Budget::new();
    /// let copy = Transducer::identity(&star(&single_word(&word("ab"))), 2, &budget)?;
    /// assert!(copy.accepts(&[word("abab"), word("abab")], &budget)?);
    /// assert!(!copy.accepts(&[word("abab"), word("ab")], &budget)?);
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    pub fn identity(
        language: &Nfa,
        num_tapes: usize,
        budget: &Budget,
    ) -> Result<Self, TransducerError> {
        let tapes = all_tapes(num_tapes)?;
        check_letters(language)?;
        let copy = explore(language.initial(), budget, |state, out| {
            let letters = language.letter_runs(state).map(|run| (tapes, run));
            for (tapes, run) in letters.chain(language.epsilon_runs(state).map(|run| (0, run))) {
                for &target in run.targets {
                    out.step(tapes, run.range(), target)?;
                }
            }
            Ok(language.is_final(state))
        })?;
        Ok(copy.finish(num_tapes, budget)?)
    }

    /// The number of tapes.
    pub fn num_tapes(&self) -> usize {
        self.num_tapes
    }

    /// The number of states of the underlying automaton, as a measure of size.
    pub fn num_states(&self) -> usize {
        self.nfa.num_states()
    }

    /// The bytes in use on the heap.
    pub fn memory_usage(&self) -> usize {
        self.nfa.memory_usage()
    }

    /// Whether no tuple is accepted.
    pub fn is_empty(&self) -> bool {
        is_empty(&self.nfa)
    }

    /// An accepted tuple with the fewest steps, if there is one.
    ///
    /// ```
    /// use mata_algos::single_word;
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::replace_all;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
    /// let a_to_o = replace_all(&word("a"), &word("o"), &ascii, &budget)?;
    /// let cat = a_to_o.restrict(0, &single_word(&word("cat")), &budget)?;
    /// assert_eq!(cat.find_tuple(), Some(vec![word("cat"), word("cot")]));
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    pub fn find_tuple(&self) -> Option<Vec<Word>> {
        let word = shortest_word(&self.nfa)?;
        Some(self.tuple_of_steps(Self::steps_of_word(&word)))
    }

    /// The tapes and the letter of each step that a word of the underlying automaton spells.
    fn steps_of_word(word: &[Symbol]) -> impl Iterator<Item = (Tapes, Symbol)> {
        word.chunks_exact(2).map(|step| (step[0].get(), step[1]))
    }

    fn tuple_of_steps(&self, steps: impl IntoIterator<Item = (Tapes, Symbol)>) -> Vec<Word> {
        let mut tuple = vec![Word::new(); self.num_tapes];
        for (tapes, letter) in steps {
            members(tapes).for_each(|tape| tuple[tape].push(letter));
        }
        tuple
    }

    /// The tuples of either transducer. Both must have the same number of tapes.
    ///
    /// ```
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::replace_all;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
    /// let a_to_o = replace_all(&word("a"), &word("o"), &ascii, &budget)?;
    /// let a_to_u = replace_all(&word("a"), &word("u"), &ascii, &budget)?;
    /// let either = a_to_o.union(&a_to_u, &budget)?;
    /// assert!(either.accepts(&[word("cat"), word("cot")], &budget)?);
    /// assert!(either.accepts(&[word("cat"), word("cut")], &budget)?);
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    pub fn union(&self, other: &Self, budget: &Budget) -> Result<Self, TransducerError> {
        check_count("tapes", other.num_tapes, self.num_tapes)?;
        Ok(self.with_nfa(try_union(&self.nfa, &other.nfa, budget)?))
    }

    /// A tuple of this transducer followed, tape by tape, by one of `other`. Both must have the
    /// same number of tapes.
    ///
    /// ```
    /// use mata_algos::single_word;
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::{Transducer, replace_all};
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
    /// let a_to_o = replace_all(&word("a"), &word("o"), &ascii, &budget)?;
    /// let keeps_a = Transducer::identity(&single_word(&word("a")), 2, &budget)?;
    /// let all_but_first = keeps_a.concat(&a_to_o, &budget)?;
    /// assert_eq!(all_but_first.apply(&word("aaa"), &budget)?, Some(word("aoo")));
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    pub fn concat(&self, other: &Self, budget: &Budget) -> Result<Self, TransducerError> {
        check_count("tapes", other.num_tapes, self.num_tapes)?;
        Ok(self.with_nfa(try_concat(&self.nfa, &other.nfa, budget)?))
    }

    /// Any number of accepted tuples in a row.
    ///
    /// ```
    /// use mata_algos::single_word;
    /// use mata_core::{Budget, Symbol};
    /// use mata_strings::Transducer;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let budget = Budget::new();
    /// let once = Transducer::identity(&single_word(&word("ab")), 2, &budget)?;
    /// assert_eq!(once.apply(&word("abab"), &budget)?, None);
    /// assert_eq!(once.star().apply(&word("abab"), &budget)?, Some(word("abab")));
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    #[must_use]
    pub fn star(&self) -> Self {
        self.with_nfa(star(&self.nfa))
    }

    /// Removes the states that lie on no accepting run.
    pub fn trim(&mut self) {
        trim(&mut self.nfa);
    }

    /// A trimmed transducer of the same tuples, with no more states than this one.
    ///
    /// It is reduced by simulation, or is the [minimal](Self::minimize) transducer if that is cheap
    /// to find and smaller. One that has only one letter may also be rebuilt from the lengths of
    /// its words.
    ///
    /// ```
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::replace_all;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
    /// let escape = replace_all(&word("<"), &word("&lt;"), &ascii, &budget)?;
    /// let twice = escape.union(&escape, &budget)?;
    /// assert_eq!(twice.num_states(), 2 * escape.num_states());
    /// assert!(twice.reduce(&budget)?.num_states() <= escape.num_states());
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    pub fn reduce(&self, budget: &Budget) -> Result<Self, TransducerError> {
        // The way to the minimal transducer may take this many states for each of this one.
        const MOST_GROWTH: usize = 8;
        let cap = MOST_GROWTH * (self.num_states() + 1);
        let minimal = (budget.try_within(cap, |budget| self.minimal_form(budget))?).flatten();
        let minimal = match minimal {
            // A simulation takes far longer, and is unlikely to do better than that.
            Some(small) if 2 * small.num_states() <= self.num_states() => return Ok(small),
            other => other,
        };
        let reduced = self.with_nfa(try_reduce(&*epsilon_free(&self.nfa, budget)?, budget)?);
        let linear = reduced.as_linear_sets(budget)?;
        let others = [minimal, linear].into_iter().flatten();
        Ok(others.fold(reduced, |best, it| {
            std::cmp::min_by_key(best, it, Self::num_states)
        }))
    }

    fn with_nfa(&self, nfa: Nfa) -> Self {
        Self::from_nfa(nfa, self.num_tapes)
    }
}

/// The set of all tapes, if `num_tapes` is a valid number of them.
fn all_tapes(num_tapes: usize) -> Result<Tapes, Cause> {
    match num_tapes {
        1..=Transducer::MAX_TAPES => Ok((1 << num_tapes) - 1),
        _ => Err(Cause::TapeCount(num_tapes)),
    }
}

/// The set of `tape` alone, if it is less than the number of `tapes`.
fn one_tape(tape: usize, tapes: usize) -> Result<Tapes, Cause> {
    if tape >= tapes {
        return Err(Cause::NoSuchTape { tape, tapes });
    }
    Ok(1 << tape)
}

pub(crate) fn check_count(what: &'static str, found: usize, expected: usize) -> Result<(), Cause> {
    if found != expected {
        return Err(Cause::Mismatch {
            what,
            found,
            expected,
        });
    }
    Ok(())
}

/// Refuses a language that has the any-symbol label for a letter.
pub(crate) fn check_letters(language: &Nfa) -> Result<(), Cause> {
    let mut runs = language.states().flat_map(|q| language.letter_runs(q));
    if language.delta().symbol_bound() >= Transducer::ANY
        && runs.any(|run| run.last == Transducer::ANY)
    {
        return Err(Cause::ReservedSymbol);
    }
    Ok(())
}
