//! Simulation by refining a partition-relation pair (Ranzato and Tapparo, "A New Efficient
//! Simulation Equivalence Algorithm", LICS 2007), without counters (Cécé, "Three Simulation
//! Algorithms for Labelled Transition Systems", 2013).
//!
//! Each block of the partition has a set `above` of the states that may still simulate it. If a
//! state enters block B under some symbol, then whatever simulates it must enter `above(B)` under
//! that symbol. Enforcing this shrinks sets and splits blocks, until no set changes.
//!
//! With P classes this takes O(P · n) bits. A state leaves each set once, and a pass looks at no
//! more states than have left, so it takes O(P · m · b) steps and bit-set operations, where b is
//! the most targets under one symbol.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use mata_core::{ExistentialSync, LimitError, Meter, Nfa, State, Symbol};

use super::relation::Simulation;
use crate::support::graph::{InEdge, Predecessors};
use crate::support::partition::Partition;
use crate::support::rows::{self, Rows};
use crate::support::simd::vectorized;
use crate::support::subsets::Segments;

/// With at most this many segments, a list of sources for each is faster than sorting for a sweep.
const FEW_SEGMENTS: usize = 8;
type BySegment = [Vec<State>; FEW_SEGMENTS];

/// The partition-relation pair, and what is left to enforce.
struct PartitionRelation {
    blocks: Partition,
    above: Rows,
    /// What `above` was when it was last enforced.
    enforced: Rows,
    pending: VecDeque<usize>,
    is_pending: Vec<bool>,
    /// The last constraint applied to each block.
    stamps: Vec<u64>,
    stamp: u64,
}

impl PartitionRelation {
    /// Records that only the `allowed` states can simulate the `sources`, and returns the work
    /// done. `named` lists either the allowed states or all the others.
    fn constrain(&mut self, sources: &[State], allowed: &[u64], named: &[State]) -> usize {
        let mut work = sources.len();
        self.stamp += 1;
        for &source in sources {
            let block = self.blocks.block_of(source);
            if std::mem::replace(&mut self.stamps[block], self.stamp) == self.stamp {
                continue;
            }
            work += allowed.len() / 8;
            let lost = self.above.get(block).iter().zip(allowed);
            if lost.fold(0, |lost, (above, allowed)| lost | above & !allowed) == 0 {
                continue;
            }
            // Members that are not allowed cannot stay with `source`, and keep their set.
            let size = self.blocks.members(block).len();
            work += size.min(named.len());
            let new = match size < named.len() {
                true => self
                    .blocks
                    .split(block, |state| rows::contains(allowed, state)),
                false => self.blocks.split_off(block, named),
            };
            if let Some(new) = new {
                self.above.push_copy(block);
                self.enforced.push_copy(block);
                self.stamps.push(self.stamp);
                self.is_pending.push(false);
                if self.is_pending[block] {
                    self.schedule(new);
                }
            }
            let block = self.blocks.block_of(source);
            for (above, allowed) in self.above.get_mut(block).iter_mut().zip(allowed) {
                *above &= allowed;
            }
            self.schedule(block);
        }
        work
    }

    fn schedule(&mut self, block: usize) {
        if !std::mem::replace(&mut self.is_pending[block], true) {
            self.pending.push_back(block);
        }
    }

    fn memory_usage(&self) -> usize {
        self.blocks.memory_usage() + 2 * self.above.memory_usage()
    }
}

struct Refinement<'a> {
    nfa: &'a Nfa,
    incoming: Predecessors<InEdge>,
    meter: Meter<'a>,
    pair: PartitionRelation,
    allowed: Vec<u64>,
}

pub(super) fn greatest_simulation<'a>(
    nfa: &'a Nfa,
    meter: Meter<'a>,
) -> Result<Simulation, LimitError> {
    let width = nfa.num_states().div_ceil(64);
    let everything = rows::of(nfa.states(), nfa.num_states());
    let mut pair = PartitionRelation {
        blocks: Partition::whole(nfa.num_states()),
        above: Rows::new(width),
        enforced: Rows::new(width),
        pending: VecDeque::new(),
        is_pending: vec![false],
        stamps: vec![0],
        stamp: 0,
    };
    pair.above.push(&everything);
    pair.enforced.push(&everything);
    let incoming = Predecessors::new(nfa, nfa.states(), InEdge::new);
    let mut refinement = Refinement {
        nfa,
        incoming,
        meter,
        pair,
        allowed: vec![0; width],
    };
    refinement.start()?;
    refinement.run()?;
    let PartitionRelation { blocks, above, .. } = refinement.pair;
    let class_of = nfa.states().map(|state| blocks.block_of(state) as u32);
    Ok(Simulation::new(class_of.collect(), blocks.len(), above))
}

impl Refinement<'_> {
    /// What simulates a state is final if it is, and reads every symbol that it reads.
    fn start(&mut self) -> Result<(), LimitError> {
        let finals = self.nfa.finals().as_slice();
        self.allow_only(finals, finals)?;
        let mut readers = ExistentialSync::new();
        for state in self.nfa.states() {
            self.nfa
                .post(state)
                .runs()
                .for_each(|run| readers.push(run.range(), state));
        }
        while let Some((_, states)) = readers.next_unsorted() {
            self.allow_only(states, states)?;
        }
        Ok(())
    }

    fn run(&mut self) -> Result<(), LimitError> {
        let (mut into_block, mut into_others) = (ExistentialSync::new(), ExistentialSync::new());
        let (mut others, mut sources, mut windows) = (Vec::new(), Vec::new(), Vec::new());
        let mut above = vec![0; self.allowed.len()];
        let few_segments = Segments::new(self.nfa).filter(|it| it.len() <= FEW_SEGMENTS);
        let [mut block_by_segment, mut others_by_segment] = <[BySegment; 2]>::default();
        while let Some(block) = self.pair.pending.pop_front() {
            self.pair.is_pending[block] = false;
            above.copy_from_slice(self.pair.above.get(block));
            // Look at the states that stay or at those that left, whichever are fewer.
            let left = self.pair.enforced.get_mut(block);
            let others_stay = vectorized(
                #[inline(always)]
                || {
                    (left.iter_mut().zip(&above)).for_each(|(left, above)| *left &= !above);
                    rows::size(&above) <= 2 * rows::size(left)
                },
            );
            others.clear();
            rows::members(if others_stay { &above } else { left }).for_each(|q| others.push(q));
            left.copy_from_slice(&above);
            let enforce =
                |this: &mut Self, sources: &[State], states: &[State], symbols| match others_stay {
                    true => this.allow_only(states, sources),
                    false => this.forbid_stranded(sources, states, symbols, &above),
                };

            if let Some(segments) = &few_segments {
                let work = self.sources_by_segment(
                    self.pair.blocks.members(block),
                    segments,
                    &mut block_by_segment,
                ) + self.sources_by_segment(&others, segments, &mut others_by_segment);
                self.charge(work + above.len())?;
                for at in 0..segments.len() {
                    let (first, last) = segments.symbols(at..at + 1);
                    if !block_by_segment[at].is_empty() {
                        enforce(
                            self,
                            &block_by_segment[at],
                            &others_by_segment[at],
                            first..=last,
                        )?;
                    }
                }
                continue;
            }
            into_block.clear();
            for edge in self
                .pair
                .blocks
                .members(block)
                .iter()
                .flat_map(|&q| self.incoming.of(q))
            {
                into_block.push(edge.first..=edge.last, edge.source);
            }
            windows.clear();
            sources.clear();
            while let Some((symbols, states)) = into_block.next_unsorted() {
                windows.push((symbols, sources.len()..sources.len() + states.len()));
                sources.extend_from_slice(states);
            }
            let Some((low, high)) = windows.first().zip(windows.last()) else {
                continue;
            };
            let (low, high) = (*low.0.start(), *high.0.end());
            into_others.clear();
            let mut work = 1 + above.len() + sources.len();
            for &other in &others {
                work += 1 + self.incoming.of(other).len();
                for edge in self.incoming.of(other) {
                    into_others.push(edge.first.max(low)..=edge.last.min(high), edge.source);
                }
            }
            self.charge(work)?;
            let mut rest = &windows[..];
            while let Some((symbols, states)) = into_others.next_unsorted() {
                rest = &rest[rest.partition_point(|(window, _)| window.end() < symbols.start())..];
                for (window, range) in rest.iter().take_while(|(w, _)| w.start() <= symbols.end()) {
                    let first = *window.start().max(symbols.start());
                    let last = *window.end().min(symbols.end());
                    enforce(self, &sources[range.clone()], states, first..=last)?;
                }
            }
        }
        Ok(())
    }

    /// Lists the states that enter the `targets` under each segment, and returns the work done.
    #[inline(never)]
    fn sources_by_segment(
        &self,
        targets: &[State],
        segments: &Segments,
        lists: &mut BySegment,
    ) -> usize {
        lists.iter_mut().for_each(Vec::clear);
        for &target in targets {
            for edge in self.incoming.of(target) {
                match &mut lists[segments.between(edge.first, edge.last)] {
                    [only] => only.push(edge.source),
                    several => several.iter_mut().for_each(|it| it.push(edge.source)),
                }
            }
        }
        1 + targets.len() + lists.iter().map(Vec::len).sum::<usize>()
    }

    /// Those of the `suspects` that no longer enter `above` under one of the `symbols` cannot
    /// simulate the `sources`, which enter it under all of them.
    fn forbid_stranded(
        &mut self,
        sources: &[State],
        suspects: &[State],
        symbols: RangeInclusive<Symbol>,
        above: &[u64],
    ) -> Result<(), LimitError> {
        let (mut uncovered, mut stranded) = (Some(*symbols.start()), Vec::new());
        // One stretch at a time: a mix of two could part states that simulate each other.
        while let Some(first) = uncovered.filter(|first| first <= symbols.end()) {
            let mut last = *symbols.end();
            stranded.clear();
            for &suspect in suspects {
                let run = self.nfa.post(suspect).runs_in(first..=last).next();
                let run = run.expect("a suspect reads all of the symbols");
                last = run.last;
                if !run
                    .targets
                    .iter()
                    .any(|&target| rows::contains(above, target))
                {
                    stranded.push(suspect);
                }
            }
            self.charge(4 * suspects.len())?;
            if !stranded.is_empty() {
                self.allowed.fill(u64::MAX);
                for &state in &stranded {
                    rows::remove(&mut self.allowed, state);
                }
                self.constrain(sources, &stranded)?;
            }
            uncovered = last.next();
        }
        Ok(())
    }

    /// Only the `states` can simulate the `sources`.
    fn allow_only(&mut self, states: &[State], sources: &[State]) -> Result<(), LimitError> {
        self.allowed.fill(0);
        states
            .iter()
            .for_each(|&state| rows::insert(&mut self.allowed, state));
        self.constrain(sources, states)
    }

    fn constrain(&mut self, sources: &[State], named: &[State]) -> Result<(), LimitError> {
        // In batches, since each source can split a block and add two rows.
        for batch in sources.chunks(1 + (1 << 16) / (1 + self.allowed.len())) {
            let work = self.pair.constrain(batch, &self.allowed, named);
            self.charge(work + self.allowed.len())?;
        }
        Ok(())
    }

    fn charge(&mut self, work: usize) -> Result<(), LimitError> {
        let memory = || self.pair.memory_usage() + self.incoming.memory_usage();
        self.meter.step(work, self.pair.blocks.len(), memory)
    }
}
