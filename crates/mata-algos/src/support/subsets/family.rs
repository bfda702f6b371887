//! What a subset construction needs of its sets, however they are stored.

use std::ops::{Range, RangeInclusive};

use mata_core::{LimitError, Meter, Nfa, Symbol};

use super::set_rows::SetRows;
use crate::support::explore::{Draft, Drafter, Numbering};

/// A way to store and to step the sets of one automaton without epsilons.
pub(crate) trait SetFamily: Send + Sync {
    type Sets: Numbering;
    /// What each thread needs to step sets.
    type Scratch: Default + Send;

    /// Drafts the moves of the `sources` at some places, and returns the work done.
    fn step(
        &self,
        nfa: &Nfa,
        sources: (&Sources<Self>, Range<usize>),
        scratch: &mut Self::Scratch,
        rows: SetRows<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<usize, LimitError>;

    /// As [`Drafter::draft_directly`].
    #[inline(always)]
    fn step_directly(
        &self,
        _sets: &mut Self::Sets,
        _first: usize,
        _is_complement: bool,
        _draft: &mut Draft,
    ) -> (usize, usize) {
        (0, 0)
    }

    /// The machine words that the sets take.
    fn num_words(sets: &Self::Sets) -> usize;

    /// The bytes that a thread uses to step sets.
    fn memory_usage(&self, scratch: &Self::Scratch) -> usize;
}

pub(super) type Sources<F> = <<F as SetFamily>::Sets as Numbering>::Sources;

/// The rows of the subset construction of `nfa` or, with `letters`, of its complement over those.
pub(crate) struct Stepping<'a, F> {
    pub(crate) family: &'a F,
    pub(crate) nfa: &'a Nfa,
    pub(crate) letters: Option<&'a [RangeInclusive<Symbol>]>,
}

impl<F: SetFamily> Drafter<F::Sets> for Stepping<'_, F> {
    type Scratch = F::Scratch;

    #[inline]
    fn draft(
        &self,
        sources: &Sources<F>,
        places: Range<usize>,
        scratch: &mut F::Scratch,
        draft: &mut Draft,
        meter: &mut Meter<'_>,
    ) -> Result<usize, LimitError> {
        let completion = places.len() * self.letters.map_or(0, <[_]>::len);
        let rows = SetRows::new(draft, self.letters);
        Ok(completion
            + self
                .family
                .step(self.nfa, (sources, places), scratch, rows, meter)?)
    }

    #[inline(always)]
    fn draft_directly(
        &self,
        sets: &mut F::Sets,
        first: usize,
        draft: &mut Draft,
    ) -> (usize, usize) {
        self.family
            .step_directly(sets, first, self.letters.is_some(), draft)
    }
}
