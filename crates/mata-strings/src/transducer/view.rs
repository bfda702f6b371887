//! The states and transitions of a transducer, to read.

use std::ops::RangeInclusive;

use mata_core::{State, StateSet, Symbol};

use super::Transducer;
use super::steps::{Step, members};

/// A transition of a [`Transducer`], from [`Transducer::transitions`]. It reads one letter of a
/// range, the same one on each of its tapes, like those that
/// [`add_copy`](crate::TransducerBuilder::add_copy) adds.
///
/// So turning `a` into `b` takes two transitions, one for each tape.
///
/// ```
/// use mata_algos::all_words;
/// use mata_core::{Alphabet, Budget};
/// use mata_strings::Transducer;
///
/// let lower = all_words(&Alphabet::from_iter('a'..='z'));
/// let copy = Transducer::identity(&lower, 2, &Budget::new())?;
/// let transition = copy.transitions().next().unwrap();
/// assert!(transition.tapes().eq([0, 1]));
/// assert_eq!(transition.letters(), 'a'.into()..='z'.into());
/// assert_eq!(transition.source(), transition.target());
/// # Ok::<(), mata_strings::TransducerError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TapeTransition {
    source: State,
    step: Step,
}

impl TapeTransition {
    /// The state that it leaves.
    pub fn source(&self) -> State {
        self.source
    }

    /// The tapes that it reads, ascending. There may be none.
    pub fn tapes(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        members(self.step.tapes)
    }

    /// The letters that it can read. On no tape, that is just [`Symbol::EPSILON`].
    pub fn letters(&self) -> RangeInclusive<Symbol> {
        self.step.letters()
    }

    /// The state that it enters.
    pub fn target(&self) -> State {
        self.step.target
    }
}

impl Transducer {
    /// The initial states.
    pub fn initial(&self) -> &StateSet {
        self.nfa.initial()
    }

    /// The final states.
    pub fn finals(&self) -> &StateSet {
        self.nfa.finals()
    }

    /// The transitions that can be reached, breadth first. Their states are some of the numbers
    /// below [`num_states`](Self::num_states).
    ///
    /// ```
    /// use mata_core::{Alphabet, Budget};
    ///
    /// let (a, b) = ('a'.into(), 'b'.into());
    /// let a_to_b = mata_strings::replace_all(&[a], &[b], &Alphabet::from_iter([a]), &Budget::new())?;
    /// let labels = a_to_b.transitions().map(|it| (Vec::from_iter(it.tapes()), it.letters()));
    /// assert!(labels.eq([(vec![0], a..=a), (vec![1], b..=b)]));
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    pub fn transitions(&self) -> impl Iterator<Item = TapeTransition> {
        let (mut seen, mut visited) = (self.nfa.initial().clone(), 0);
        let sources = std::iter::from_fn(move || {
            let source = *seen.as_slice().get(visited)?;
            visited += 1;
            seen.extend(self.steps(source).map(|step| step.target));
            Some(source)
        });
        sources.flat_map(|source| {
            self.steps(source)
                .map(move |step| TapeTransition { source, step })
        })
    }
}
