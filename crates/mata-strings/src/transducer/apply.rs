//! Running a transducer on one word, in O(length · m) time.
//!
//! All runs go through the word together. Of those that reach one state at one position, only the
//! first is kept. What a run has written is a path in a tree of letters, so runs share their pasts.

use mata_core::{Budget, State, StateSet, Symbol, Word};

use super::steps::{INPUT, OUTPUT};
use super::{Transducer, TransducerError, check_count};

/// A place in the tree of outputs: 0 for the empty word, else one more than the index of a letter.
type Written = usize;

/// The states that the runs are in at one position, and what each has written.
#[derive(Default)]
struct Runs {
    states: StateSet,
    written: Vec<Written>,
}

impl Runs {
    /// Adds a run for each of the `targets` that has none yet.
    #[inline]
    fn extend(&mut self, targets: &[State], mut written: impl FnMut() -> Written) {
        for &target in targets {
            if self.states.insert(target) {
                self.written.push(written());
            }
        }
    }
}

impl Transducer {
    /// An output of a two-tape transducer for `input`, or `None` if it has none. Where there are
    /// several, the [`image`](Self::image) of the word has them all.
    ///
    /// ```
    /// use mata_core::{Alphabet, Budget, Symbol};
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
    /// let escape = mata_strings::replace_all(&word("<"), &word("&lt;"), &ascii, &budget)?;
    /// assert_eq!(escape.apply(&word("a<b"), &budget)?, Some(word("a&lt;b")));
    /// assert_eq!(escape.apply(&word("é"), &budget)?, None);
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    pub fn apply(
        &self,
        input: &[Symbol],
        budget: &Budget,
    ) -> Result<Option<Word>, TransducerError> {
        check_count("tapes", self.num_tapes, 2)?;
        let mut meter = budget.meter("applying a transducer");
        // Each letter that a run wrote, with what it had written before.
        let mut tree = Vec::<(Symbol, Written)>::with_capacity(input.len());
        let (mut here, mut next) = (Runs::default(), Runs::default());
        here.extend(self.nfa.initial().as_slice(), || 0);
        for position in 0..=input.len() {
            let letter = input.get(position).copied();
            // Steps that read no input add runs at this position, and the loop comes to those too.
            let mut index = 0;
            while let Some(&state) = here.states.as_slice().get(index) {
                let before = here.written[index];
                index += 1;
                if letter.is_none() && self.nfa.is_final(state) {
                    return Ok(Some(spelled(&tree, before)));
                }
                let mut write = |letter| {
                    tree.push((letter, before));
                    tree.len()
                };
                self.for_each_bundle(state, |tapes, post| match (tapes, letter) {
                    (OUTPUT, _) => {
                        (post.runs()).for_each(|run| here.extend(run.targets, || write(run.first)));
                    }
                    (INPUT, Some(letter)) => next.extend(post.targets(letter), || before),
                    (_, Some(letter)) => next.extend(post.targets(letter), || write(letter)),
                    (_, None) => {}
                });
                here.extend(self.nfa.post(state).targets(Symbol::EPSILON), || before);
            }
            if next.states.is_empty() {
                break;
            }
            meter.step(4 * index, index, || size_of_val(&*tree))?;
            std::mem::swap(&mut here, &mut next);
            next.states.clear();
            next.written.clear();
        }
        Ok(None)
    }
}

/// The word from the root of the tree to `end`.
fn spelled(tree: &[(Symbol, Written)], mut end: Written) -> Word {
    let mut word = Word::new();
    while let Some(index) = end.checked_sub(1) {
        word.push(tree[index].0);
        end = tree[index].1;
    }
    word.reverse();
    word
}
