//! The segments of an automaton: the ranges of symbols that no run starts or ends inside.
//!
//! The runs `a..=m` and `k..=z` make the segments `a..=j`, `k..=m` and `n..=z`. One pass over the
//! runs marks their ends, in linear time.

use std::borrow::Cow;
use std::ops::Range;

use mata_core::{Nfa, Run, Symbol};

/// Only symbols below this may index a table.
const TABLE_SYMBOLS: usize = 1 << 12;
/// If there are higher symbols, such as epsilons or "any other character", the table has only this
/// many entries.
const BYTES: usize = 1 << 8;
/// The most cuts above the table. A binary search finds those.
const MOST_HIGH_CUTS: usize = 1 << 7;

/// If all symbols are below this, each is taken as a segment without a pass, provided that the
/// states are few or mostly have a run for each.
const FEW_SYMBOLS: usize = 8;
const FEW_STATES: usize = 512;
static EVERY_CUT: [u64; FEW_SYMBOLS + 1] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
static OWN_SEGMENT: [u16; FEW_SYMBOLS + 1] = [0, 1, 2, 3, 4, 5, 6, 7, 8];

pub(crate) struct Segments {
    /// Segment `i` is the symbols `cuts[i]..cuts[i + 1]`.
    cuts: Cow<'static, [u64]>,
    /// The segment that starts at each low cut.
    segment_at: Cow<'static, [u16]>,
}

impl Segments {
    /// The segments of `nfa`. Returns `None` if it has none, or too many among the high symbols.
    pub(crate) fn new(nfa: &Nfa) -> Option<Self> {
        let bound = nfa.delta().symbol_bound().index();
        let are_most_used = || 2 * nfa.delta().num_runs() > (bound + 1) * nfa.num_states();
        if bound < FEW_SYMBOLS && (nfa.num_states() <= FEW_STATES || are_most_used()) {
            return Some(Self {
                cuts: EVERY_CUT[..bound + 2].into(),
                segment_at: OWN_SEGMENT[..].into(),
            });
        }
        let mut segment_at = vec![
            0_u16;
            if bound < TABLE_SYMBOLS {
                bound + 2
            } else {
                BYTES + 1
            }
        ];
        let mut high_cuts = Vec::new();
        for state in nfa.states() {
            for run in nfa.post(state).runs() {
                for cut in [u64::from(run.first.get()), u64::from(run.last.get()) + 1] {
                    if cut < segment_at.len() as u64 {
                        segment_at[cut as usize] = 1;
                    } else if let Err(place) = high_cuts.binary_search(&cut) {
                        high_cuts.insert(place, cut);
                        if high_cuts.len() > MOST_HIGH_CUTS {
                            return None;
                        }
                    }
                }
            }
        }
        let mut cuts = Vec::with_capacity(segment_at.len().min(64) + high_cuts.len());
        // Most symbols start no segment, so eight are looked at together.
        for (part, base) in segment_at.chunks_mut(8).zip((0..).step_by(8)) {
            if <[u16; 8]>::try_from(&*part).is_ok_and(|marks| marks == [0; 8]) {
                continue;
            }
            for (segment, symbol) in part.iter_mut().zip(base..).filter(|(mark, _)| **mark == 1) {
                *segment = cuts.len() as u16;
                cuts.push(symbol);
            }
        }
        cuts.extend(high_cuts);
        (!cuts.is_empty()).then(|| Self {
            cuts: cuts.into(),
            segment_at: segment_at.into(),
        })
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.cuts.len() - 1
    }

    /// The segments that a run covers.
    #[inline(always)]
    pub(crate) fn of(&self, run: &Run<'_>) -> Range<usize> {
        self.between(run.first, run.last)
    }

    /// The segments from the `first` symbol of a run to the `last`.
    #[inline(always)]
    pub(crate) fn between(&self, first: Symbol, last: Symbol) -> Range<usize> {
        self.starting_at(first.get().into())..self.starting_at(u64::from(last.get()) + 1)
    }

    #[inline(always)]
    fn starting_at(&self, cut: u64) -> usize {
        match cut < self.segment_at.len() as u64 {
            true => self.segment_at[cut as usize].into(),
            false => self.search(cut),
        }
    }

    #[inline(never)]
    fn search(&self, cut: u64) -> usize {
        self.cuts.partition_point(|&other| other < cut)
    }

    /// The transitions of `nfa`, with each segment as one symbol.
    pub(super) fn num_transitions(&self, nfa: &Nfa) -> usize {
        let runs = nfa.states().flat_map(|state| nfa.post(state).runs());
        let counts = runs.map(|run| self.of(&run).len().saturating_mul(run.targets.len()));
        counts.fold(0, usize::saturating_add)
    }

    /// The first and last symbol of some segments.
    #[inline(always)]
    pub(crate) fn symbols(&self, segments: Range<usize>) -> (Symbol, Symbol) {
        (
            Symbol::new(self.cuts[segments.start] as u32),
            Symbol::new((self.cuts[segments.end] - 1) as u32),
        )
    }
}
