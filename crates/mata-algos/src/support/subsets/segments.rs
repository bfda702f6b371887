//! The stretches of symbols that no run of an automaton starts or ends inside.

use std::ops::Range;

use mata_core::{Nfa, Run, Symbol};

/// Only symbols below this may index a table.
const MAX_SYMBOLS: usize = 1 << 12;

pub(crate) struct Segments {
    /// Segment `i` is the symbols `cuts[i]..cuts[i + 1]`.
    cuts: Vec<u32>,
    segment_at: Vec<u16>,
}

impl Segments {
    /// The segments of `nfa`, if its symbols are low and it has any.
    pub(crate) fn new(nfa: &Nfa) -> Option<Self> {
        let bound = nfa.delta().symbol_bound().index();
        if bound >= MAX_SYMBOLS {
            return None;
        }
        let mut segment_at = vec![0; bound + 2];
        for state in nfa.states() {
            for run in nfa.post(state).runs() {
                segment_at[run.first.index()] = 1;
                segment_at[run.last.index() + 1] = 1;
            }
        }
        let mut cuts = Vec::with_capacity(segment_at.len().min(64));
        for (symbol, segment) in (0..)
            .zip(&mut segment_at)
            .filter(|(_, is_cut)| **is_cut == 1)
        {
            *segment = cuts.len() as u16;
            cuts.push(symbol);
        }
        (!cuts.is_empty()).then_some(Self { cuts, segment_at })
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.cuts.len() - 1
    }

    /// The segments that a run covers.
    #[inline]
    pub(crate) fn of(&self, run: &Run<'_>) -> Range<usize> {
        self.between(run.first, run.last)
    }

    /// The segments from the `first` symbol of a run to the `last`.
    #[inline]
    pub(crate) fn between(&self, first: Symbol, last: Symbol) -> Range<usize> {
        self.segment_at[first.index()].into()..self.segment_at[last.index() + 1].into()
    }

    /// The transitions of `nfa`, with each segment as one symbol.
    pub(super) fn num_transitions(&self, nfa: &Nfa) -> usize {
        let runs = nfa.states().flat_map(|state| nfa.post(state).runs());
        let counts = runs.map(|run| self.of(&run).len().saturating_mul(run.targets.len()));
        counts.fold(0, usize::saturating_add)
    }

    /// The first and last symbol of each segment.
    #[inline(always)]
    pub(crate) fn each(&self) -> impl Iterator<Item = (Symbol, Symbol)> {
        let ends = self.cuts.iter().zip(&self.cuts[1..]);
        ends.map(|(&first, &end)| (Symbol::new(first), Symbol::new(end - 1)))
    }

    /// The first and last symbol of some segments.
    #[inline]
    pub(super) fn symbols(&self, segments: Range<usize>) -> (Symbol, Symbol) {
        (
            Symbol::new(self.cuts[segments.start]),
            Symbol::new(self.cuts[segments.end] - 1),
        )
    }
}
