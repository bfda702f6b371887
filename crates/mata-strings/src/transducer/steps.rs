//! How a transducer is stored in an [`Nfa`].
//!
//! A step reads one letter, the same one, on some of the tapes. It is stored as two transitions:
//! the first reads the set of tapes as a bit mask and leads to a *middle* state, and the second reads
//! the letters. A step on no tape is *silent*, and is one epsilon. So the automaton's words spell the
//! tuples, and whatever keeps its language keeps the relation.
//!
//! For example, `a` to `b` is two steps, which spell the word `01 a 10 b`. Copying `a` is one step,
//! `11 a`, and so is copying a range of letters, however wide it is.
//!
//! So a transition from `a` to a different `b` takes two steps with a state between them, where
//! pynini and foma have one arc. That is the price for letting one step copy a whole range of
//! letters.

use std::ops::RangeInclusive;

use mata_core::{Nfa, State, StatePost, Symbol};

use super::Transducer;

/// A set of tapes: bit `i` is tape `i`.
pub(crate) type Tapes = u32;

/// The first of two tapes.
pub(crate) const INPUT: Tapes = 0b01;
/// The second of two tapes.
pub(crate) const OUTPUT: Tapes = 0b10;

/// A range of letters.
pub(crate) type Letters = RangeInclusive<Symbol>;

/// Every letter that a tape can hold.
pub(crate) const LETTERS: Letters = Symbol::MIN..=Symbol::new(Transducer::ANY.get() - 1);

/// What a silent step reads.
pub(crate) const SILENCE: Letters = Symbol::EPSILON..=Symbol::EPSILON;

/// The numbers of the tapes in a set, ascending.
pub(crate) fn members(mut tapes: Tapes) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let lowest = (tapes != 0).then(|| tapes.trailing_zeros() as usize)?;
        tapes &= tapes - 1;
        Some(lowest)
    })
}

/// The set of the lowest of `tapes` alone.
pub(crate) fn lowest(tapes: Tapes) -> Tapes {
    tapes & tapes.wrapping_neg()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Step<Node = State> {
    pub(crate) tapes: Tapes,
    pub(crate) first: Symbol,
    pub(crate) last: Symbol,
    pub(crate) target: Node,
}

impl<Node> Step<Node> {
    /// On no tape the step is silent, whatever the `letters`.
    #[inline]
    pub(crate) fn new(tapes: Tapes, letters: Letters, target: Node) -> Self {
        let (first, last) = if tapes == 0 { SILENCE } else { letters }.into_inner();
        debug_assert!(tapes == 0 || first <= last && last <= *LETTERS.end());
        Self {
            tapes,
            first,
            last,
            target,
        }
    }

    #[inline]
    pub(crate) fn letters(&self) -> Letters {
        self.first..=self.last
    }
}

impl Transducer {
    /// The transducer that is stored as `nfa`.
    pub(crate) fn from_nfa(nfa: Nfa, num_tapes: usize) -> Self {
        Self { nfa, num_tapes }
    }

    pub(crate) fn nfa(&self) -> &Nfa {
        &self.nfa
    }

    pub(crate) fn into_nfa(self) -> Nfa {
        self.nfa
    }

    /// Visits the steps from `state` that are not silent, in *bundles*: a set of tapes, and the
    /// letters and targets that go with it. The state is no middle.
    #[inline(always)]
    pub(crate) fn for_each_bundle<'a>(
        &'a self,
        state: State,
        mut visit: impl FnMut(Tapes, StatePost<'a>),
    ) {
        for run in self.nfa.post(state).runs() {
            if run.last == Symbol::EPSILON {
                break;
            }
            for tapes in run.first.get()..run.last.get() + 1 {
                (run.targets.iter()).for_each(|&middle| visit(tapes, self.nfa.post(middle)));
            }
        }
    }

    /// Visits the steps from `state`, which is no middle.
    #[inline(always)]
    pub(crate) fn for_each_step(&self, state: State, mut visit: impl FnMut(Step)) {
        self.for_each_bundle(state, |tapes, post| {
            for run in post.runs() {
                (run.targets.iter())
                    .for_each(|&target| visit(Step::new(tapes, run.range(), target)));
            }
        });
        let silent = self.nfa.post(state).targets(Symbol::EPSILON);
        (silent.iter()).for_each(|&target| visit(Step::new(0, SILENCE, target)));
    }

    /// [`for_each_step`](Self::for_each_step), up to the first error.
    #[inline(always)]
    pub(crate) fn try_for_each_step<E>(
        &self,
        state: State,
        mut visit: impl FnMut(Step) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut outcome = Ok(());
        self.for_each_step(state, |step| {
            if outcome.is_ok() {
                outcome = visit(step);
            }
        });
        outcome
    }

    /// The steps from `state`, which is no middle, in a list of their own.
    pub(crate) fn steps(&self, state: State) -> std::vec::IntoIter<Step> {
        let mut steps = Vec::new();
        self.for_each_step(state, |step| steps.push(step));
        steps.into_iter()
    }
}
