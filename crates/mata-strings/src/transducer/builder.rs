//! Writing a transducer down transition by transition.

use std::ops::RangeInclusive;

use hashbrown::{HashMap, HashSet};
use mata_core::{Alphabet, Budget, State, Symbol};

use super::explore::explore;
use super::steps::{LETTERS, Step};
use super::{Cause, Transducer, TransducerError, all_tapes, check_count, one_tape};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Node {
    Given(State),
    /// Between two tapes of one transition, or two letters of a word.
    Inner(usize),
}

/// Builds a [`Transducer`] from transitions in any order. The numbers of the states only name them
/// here, and may be sparse.
///
/// ```
/// use mata_core::{Alphabet, Budget, Symbol};
/// use mata_strings::TransducerBuilder;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// // Copies lower-case letters, turns a blank into "%20", and deletes dashes.
/// let mut builder = TransducerBuilder::new(2)?;
/// builder.add_initial(0);
/// builder.add_final(0);
/// builder.insert_identity(0, &Alphabet::from_iter('a'..='z'), 0)?;
/// builder.insert_words(0, &[word(" "), word("%20")], 0)?;
/// builder.add_transition(0, &['-'.into(), Symbol::EPSILON], 0)?;
///
/// let budget = Budget::new();
/// let encode = builder.finish(&budget)?;
/// assert_eq!(encode.apply(&word("my e-mail"), &budget)?, Some(word("my%20email")));
/// # Ok::<(), mata_strings::TransducerError>(())
/// ```
#[derive(Clone, Debug)]
pub struct TransducerBuilder {
    num_tapes: usize,
    initial: Vec<Node>,
    finals: HashSet<Node>,
    steps: HashMap<Node, Vec<Step<Node>>>,
    num_inner: usize,
}

impl TransducerBuilder {
    /// A builder with no states, for a transducer of 1 to [`Transducer::MAX_TAPES`] tapes.
    pub fn new(num_tapes: usize) -> Result<Self, TransducerError> {
        all_tapes(num_tapes)?;
        Ok(Self {
            num_tapes,
            initial: Vec::new(),
            finals: HashSet::new(),
            steps: HashMap::new(),
            num_inner: 0,
        })
    }

    /// Makes `state` initial.
    pub fn add_initial(&mut self, state: impl Into<State>) {
        self.initial.push(Node::Given(state.into()));
    }

    /// Makes `state` final.
    pub fn add_final(&mut self, state: impl Into<State>) {
        self.finals.insert(Node::Given(state.into()));
    }

    /// Adds a transition with one label for each tape: a letter, [`Symbol::EPSILON`] for none, or
    /// [`Transducer::ANY`]. Several any-symbol labels stand for unrelated letters.
    pub fn add_transition(
        &mut self,
        source: impl Into<State>,
        labels: &[Symbol],
        target: impl Into<State>,
    ) -> Result<(), TransducerError> {
        check_count("labels", labels.len(), self.num_tapes)?;
        self.add_labels(
            Node::Given(source.into()),
            labels,
            Node::Given(target.into()),
        );
        Ok(())
    }

    /// Adds a path that reads one of `words` on each tape, through new states. The words are made of
    /// labels, and may differ in length.
    #[doc(alias = "insert_word_by_levels")]
    pub fn insert_words(
        &mut self,
        source: impl Into<State>,
        words: &[impl AsRef<[Symbol]>],
        target: impl Into<State>,
    ) -> Result<(), TransducerError> {
        check_count("words", words.len(), self.num_tapes)?;
        let words = Vec::from_iter(words.iter().map(AsRef::as_ref));
        let length = words.iter().fold(1, |most, word| word.len().max(most));
        let (mut source, target) = (Node::Given(source.into()), Node::Given(target.into()));
        for at in 0..length {
            let label = |word: &&[Symbol]| word.get(at).copied().unwrap_or(Symbol::EPSILON);
            let next = if at + 1 < length {
                self.inner()
            } else {
                target
            };
            self.add_labels(source, &Vec::from_iter(words.iter().map(label)), next);
            source = next;
        }
        Ok(())
    }

    /// Adds transitions that read one letter of `alphabet`, the same one on every tape.
    pub fn insert_identity(
        &mut self,
        source: impl Into<State>,
        alphabet: &Alphabet,
        target: impl Into<State>,
    ) -> Result<(), TransducerError> {
        let (source, target) = (source.into(), target.into());
        let tapes = Vec::from_iter(0..self.num_tapes);
        // Only the last range can be refused, and then nothing may have been added.
        let mut ranges = Vec::from_iter(alphabet.ranges()).into_iter().rev();
        ranges.try_for_each(|letters| self.add_copy(source, letters, &tapes, target))
    }

    fn inner(&mut self) -> Node {
        self.num_inner += 1;
        Node::Inner(self.num_inner)
    }

    fn add_labels(&mut self, mut source: Node, labels: &[Symbol], target: Node) {
        let (mut tapes, mut letters) = (0, LETTERS);
        for (tape, &label) in labels.iter().enumerate() {
            if label == Symbol::EPSILON {
                continue;
            }
            if tapes != 0 && letters != (label..=label) {
                let inner = self.inner();
                self.add_step(source, tapes, letters, inner);
                (source, tapes) = (inner, 0);
            }
            tapes |= 1 << tape;
            letters = if label == Transducer::ANY {
                LETTERS
            } else {
                label..=label
            };
        }
        self.add_step(source, tapes, letters, target);
    }

    /// Adds a transition that reads one of `letters`, the same one on each of `tapes`, and nothing
    /// on the others. Its cost does not depend on the number of letters.
    ///
    /// ```
    /// use mata_core::{Budget, Symbol};
    /// use mata_strings::TransducerBuilder;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// // Of three tapes, the first and the last have the same digit.
    /// let mut builder = TransducerBuilder::new(3)?;
    /// builder.add_initial(0);
    /// builder.add_final(1);
    /// builder.add_copy(0, '0'.into()..='9'.into(), &[0, 2], 1)?;
    ///
    /// let budget = Budget::new();
    /// let digit = builder.finish(&budget)?;
    /// assert!(digit.accepts(&["7", "", "7"].map(word), &budget)?);
    /// assert!(!digit.accepts(&["7", "", "8"].map(word), &budget)?);
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    pub fn add_copy(
        &mut self,
        source: impl Into<State>,
        letters: RangeInclusive<Symbol>,
        tapes: &[usize],
        target: impl Into<State>,
    ) -> Result<(), TransducerError> {
        let mut set = 0;
        for &tape in tapes {
            set |= one_tape(tape, self.num_tapes)?;
        }
        if letters.is_empty() {
            return Ok(());
        }
        if letters.end() > LETTERS.end() {
            return Err(Cause::ReservedSymbol.into());
        }
        let (source, target) = (Node::Given(source.into()), Node::Given(target.into()));
        self.add_step(source, set, letters, target);
        Ok(())
    }

    /// The transducer, with the states that are reachable.
    pub fn finish(self, budget: &Budget) -> Result<Transducer, TransducerError> {
        let initial = self.initial.iter().copied();
        let built = explore(initial, budget, |node, out| {
            for step in self.steps.get(&node).into_iter().flatten() {
                out.step(step.tapes, step.letters(), step.target)?;
            }
            Ok(self.finals.contains(&node))
        })?;
        Ok(built.finish(self.num_tapes, budget)?)
    }

    fn add_step(
        &mut self,
        source: Node,
        tapes: u32,
        letters: RangeInclusive<Symbol>,
        target: Node,
    ) {
        let step = Step::new(tapes, letters, target);
        self.steps.entry(source).or_default().push(step);
    }
}
