//! Listing words by length, and those of one length in lexicographic order, after Ackerman and
//! Shallit ("Efficient Enumeration of Words in Regular Languages", 2009).
//!
//! A depth-first search over sets of states keeps only the states that can finish a word of the
//! current length, so it meets no dead end and each word once. A word takes at most its length
//! times the size of the automaton.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::RangeBounds;

use mata_core::{Budget, LimitError, Nfa, State, StateSet, Symbol, Word};

use super::layers::Layers;
use crate::support::bounds::inclusive;
use crate::support::unlimited::unlimited;

/// The accepted words, each once: shorter ones first, and those of one length in lexicographic
/// order. The iterator is lazy, builds no DFA, and ends if the language is finite.
///
/// ```
/// use mata_algos::{all_words, words};
/// use mata_core::{Alphabet, Symbol};
///
/// let (a, b) = (Symbol::from('a'), Symbol::from('b'));
/// let nfa = all_words(&Alphabet::from_iter([a, b]));
/// assert!(words(&nfa).take(4).eq([vec![], vec![a], vec![b], vec![a, a]]));
/// assert_eq!(words(&nfa).with_lengths(3..=3).count(), 8);
/// ```
pub fn words(nfa: &Nfa) -> Words {
    Words {
        nfa: nfa.clone(),
        layers: Layers::new(nfa),
        lengths: Some((0, usize::MAX)),
        length: 0,
        word: Word::new(),
        is_growing: false,
        sets: Vec::new(),
        set_starts: Vec::new(),
        next_set: StateSet::with_capacity(nfa.num_states()),
    }
}

/// All accepted words of the least length, in lexicographic order.
///
/// ```
/// use mata_algos::{shortest_words, word_set};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = word_set(["one", "three", "two"].map(word));
/// assert!(shortest_words(&nfa).eq(["one", "two"].map(word)));
/// ```
pub fn shortest_words(nfa: &Nfa) -> Words {
    let words = words(nfa);
    let least = words.layers.next_length().unwrap_or(0);
    words.with_lengths(..=least)
}

/// The first of the [`shortest_words`], or `None` if the language is empty.
/// [`find_word`](crate::find_word) is faster when any word will do.
///
/// ```
/// use mata_algos::{shortest_word, word_set};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = word_set(["three", "two", "one"].map(word));
/// assert_eq!(shortest_word(&nfa), Some(word("one")));
/// ```
pub fn shortest_word(nfa: &Nfa) -> Option<Word> {
    words(nfa).next()
}

/// The iterator of [`words`] and [`shortest_words`]. It has its own copy of the automaton.
///
/// ```
/// use mata_algos::{single_word, star, words};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = star(&single_word(&word("ab")));
/// let listed: Vec<_> = words(&nfa).with_lengths(3..7).collect();
/// assert_eq!(listed, ["abab", "ababab"].map(word));
/// ```
#[derive(Clone)]
pub struct Words {
    nfa: Nfa,
    layers: Layers,
    /// The least and greatest of the lengths that are not begun.
    lengths: Option<(usize, usize)>,
    /// The length that is being listed.
    length: usize,
    /// The last word handed out or, while `is_growing`, a prefix of the next one.
    word: Word,
    is_growing: bool,
    /// The states after each prefix of `word`, one set after another.
    sets: Vec<State>,
    set_starts: Vec<usize>,
    next_set: StateSet,
}

impl Words {
    /// Starts again, with the accepted words whose length is in `lengths`.
    #[must_use]
    pub fn with_lengths(mut self, lengths: impl RangeBounds<usize>) -> Self {
        self.lengths = inclusive(&lengths).map(|(min, max)| (min, max.unwrap_or(usize::MAX)));
        self.word.clear();
        self.is_growing = false;
        self
    }

    /// [`next`](Iterator::next) within a budget, which matters for very long words. After an error
    /// the same word is still to come.
    ///
    /// ```
    /// use mata_algos::{single_word, words};
    /// use mata_core::{Budget, Symbol};
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let mut listed = words(&single_word(&word("ab")));
    /// assert_eq!(listed.try_next(&Budget::new())?, Some(word("ab")));
    /// assert_eq!(listed.try_next(&Budget::new())?, None);
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    pub fn try_next(&mut self, budget: &Budget) -> Result<Option<Word>, LimitError> {
        let mut meter = budget.meter("enumeration");
        meter.check(self.layers.len(), self.memory_usage())?;
        while !self.is_growing && !self.raise_last_symbol() {
            let Some((min, max)) = self.lengths else {
                return Ok(None);
            };
            let finished = self.layers.finished_from(min);
            match finished.or(self.layers.next_length()) {
                Some(length) if length > max => self.lengths = None,
                Some(length) if finished.is_some() => {
                    self.lengths = Some((length + 1, max));
                    self.begin(length);
                }
                Some(_) => {
                    let work = self.layers.finish_next();
                    meter.step(work, self.layers.len(), || self.memory_usage())?;
                }
                None => self.lengths = None,
            }
        }
        while self.word.len() < self.length {
            self.push_least_symbol(Symbol::MIN);
            meter.step(self.next_set.len(), 0, || self.memory_usage())?;
        }
        self.is_growing = false;
        Ok(Some(self.word.clone()))
    }

    /// Starts on the words of `length` letters, from their empty prefix.
    fn begin(&mut self, length: usize) {
        (self.length, self.is_growing) = (length, true);
        self.sets.clear();
        self.set_starts.clear();
        self.next_set.clear();
        let initial = self.nfa.initial().iter();
        let viable = initial.filter(|&state| self.layers.can_finish(state, length));
        self.next_set.extend(viable);
        self.push_next_set();
    }

    /// Drops symbols from the end of the word until one can be replaced by a higher one.
    fn raise_last_symbol(&mut self) -> bool {
        while let Some(symbol) = self.word.pop() {
            self.sets.truncate(self.set_starts[self.word.len() + 1]);
            self.set_starts.pop();
            if symbol
                .next()
                .is_some_and(|from| self.push_least_symbol(from))
            {
                self.is_growing = true;
                return true;
            }
        }
        false
    }

    /// Appends the least letter, from `from` up, after which the word can be finished.
    fn push_least_symbol(&mut self, from: Symbol) -> bool {
        let set = &self.sets[self.set_starts[self.word.len()]..];
        let left = self.length - self.word.len() - 1;
        let is_viable = |state: &State| self.layers.can_finish(*state, left);
        let mut least = self.nfa.first_epsilon();
        for &state in set {
            let runs = self.nfa.post(state).runs_in(from..=least);
            let mut runs = runs.filter(|run| run.targets.iter().any(is_viable));
            least = runs.next().map_or(least, |run| run.first);
        }
        if least == self.nfa.first_epsilon() {
            return false;
        }
        let targets = set.iter().flat_map(|&q| self.nfa.post(q).targets(least));
        self.next_set.clear();
        self.next_set.extend(targets.copied().filter(is_viable));
        self.word.push(least);
        self.push_next_set();
        true
    }

    /// Stores `next_set`, with the states that epsilons lead to and that can finish the word.
    fn push_next_set(&mut self) {
        let left = self.length - self.word.len();
        let mut visited = 0;
        while let Some(&state) = self.next_set.as_slice().get(visited) {
            let targets = self.nfa.epsilon_runs(state).flat_map(|run| run.targets);
            let viable = targets.filter(|&&target| self.layers.can_finish(target, left));
            self.next_set.extend(viable.copied());
            visited += 1;
        }
        self.set_starts.push(self.sets.len());
        self.sets.extend(&self.next_set);
    }

    fn memory_usage(&self) -> usize {
        let search = size_of_val(&*self.sets) + size_of_val(&*self.set_starts);
        self.layers.memory_usage() + search + 2 * size_of_val(&*self.word)
    }
}

impl Iterator for Words {
    type Item = Word;

    fn next(&mut self) -> Option<Word> {
        unlimited(|budget| self.try_next(budget))
    }
}

impl FusedIterator for Words {}

impl fmt::Debug for Words {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut words = f.debug_struct("Words");
        words.field("word", &self.word).finish_non_exhaustive()
    }
}
