//! Partition refinement (Hopcroft, 1971), with the refinable partition of Valmari and Lehtinen
//! ("Efficient Minimization of DFAs with Partial Transition Functions", 2008).
//!
//! A *splitter* is a block of states. It splits every other block into the states that enter it
//! under some symbol and those that do not. Here a splitter is used for all symbols at once, with
//! one sweep over the runs that enter it. That takes O(m log n) time on a deterministic automaton,
//! and O(m · n) on any other.

use mata_core::{ExistentialSync, LimitError, Meter, Nfa, State};

use crate::support::graph::{InEdge, Predecessors};

/// The members of a block are `members[start..end]`, and those before `unmarked` are marked.
#[derive(Clone, Copy)]
struct Block {
    start: u32,
    unmarked: u32,
    end: u32,
}

/// The block of a state, and its index in `members`.
#[derive(Clone, Copy)]
struct Location {
    block: u32,
    position: u32,
}

/// A partition of the states, in which marked states can be split off in time linear in their
/// number.
///
/// Each state is in `members` once, at the position that its location gives. The blocks are
/// nonempty ranges of `members` that cover it without overlap. A block is in `touched` exactly if
/// it has a marked state.
pub(crate) struct Partition {
    members: Vec<State>,
    locations: Vec<Location>,
    blocks: Vec<Block>,
    touched: Vec<u32>,
}

impl Partition {
    /// All states in one block.
    pub(crate) fn whole(num_states: usize) -> Self {
        let end = num_states as u32;
        Self {
            members: (0..end).map(State::new).collect(),
            locations: (0..end)
                .map(|position| Location { block: 0, position })
                .collect(),
            blocks: Vec::from_iter((end > 0).then_some(Block {
                start: 0,
                unmarked: 0,
                end,
            })),
            touched: Vec::new(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.blocks.len()
    }

    #[inline]
    pub(crate) fn block_of(&self, state: State) -> usize {
        self.locations[state.index()].block as usize
    }

    #[inline]
    pub(crate) fn members(&self, block: usize) -> &[State] {
        &self.members[self.blocks[block].start as usize..self.blocks[block].end as usize]
    }

    #[inline]
    pub(crate) fn mark(&mut self, state: State) {
        let location = self.locations[state.index()];
        let block = &mut self.blocks[location.block as usize];
        debug_assert_eq!(self.members[location.position as usize], state);
        debug_assert!((block.start..block.end).contains(&location.position));
        if location.position < block.unmarked {
            return;
        }
        if block.unmarked == block.start {
            self.touched.push(location.block);
        }
        let displaced = std::mem::replace(&mut self.members[block.unmarked as usize], state);
        self.members[location.position as usize] = displaced;
        self.locations[displaced.index()].position = location.position;
        self.locations[state.index()].position = block.unmarked;
        block.unmarked += 1;
    }

    /// Splits each block that has both marked and unmarked states, and clears the marks. The
    /// smaller part becomes a new block, and `on_split` gets the old number and the new one.
    #[inline]
    pub(crate) fn split_marked(&mut self, mut on_split: impl FnMut(usize, usize)) {
        while let Some(old) = self.touched.pop() {
            let Block {
                start,
                unmarked,
                end,
            } = self.blocks[old as usize];
            debug_assert!(start < unmarked && unmarked <= end, "it has a marked state");
            let part = |start, end| Block {
                start,
                unmarked: start,
                end,
            };
            let (mut larger, mut smaller) = (part(start, unmarked), part(unmarked, end));
            if unmarked - start < end - unmarked {
                std::mem::swap(&mut larger, &mut smaller);
            }
            self.blocks[old as usize] = larger;
            if smaller.start < smaller.end {
                let new = self.blocks.len();
                self.blocks.push(smaller);
                for state in &self.members[smaller.start as usize..smaller.end as usize] {
                    self.locations[state.index()].block = new as u32;
                }
                on_split(old as usize, new);
            }
        }
    }

    /// Parts the members of `block` for which `test` holds from the others, and returns the new
    /// block if there are both.
    pub(crate) fn split(&mut self, block: usize, test: impl Fn(State) -> bool) -> Option<usize> {
        for position in self.blocks[block].start..self.blocks[block].end {
            let state = self.members[position as usize];
            if !test(state) {
                self.mark(state);
            }
        }
        self.split_one()
    }

    /// Like [`split`](Self::split), for the members that are among `states`, in time linear in those.
    pub(crate) fn split_off(&mut self, block: usize, states: &[State]) -> Option<usize> {
        for &state in states {
            if self.block_of(state) == block {
                self.mark(state);
            }
        }
        self.split_one()
    }

    fn split_one(&mut self) -> Option<usize> {
        let mut added = None;
        self.split_marked(|_, new| added = Some(new));
        added
    }

    /// Whether the invariants hold, and no state is marked. Takes linear time.
    fn is_well_formed(&self) -> bool {
        let has_its_members = |(block, number): (&Block, u32)| {
            (block.start..block.end).all(|position| {
                let location = self.locations[self.members[position as usize].index()];
                (location.block, location.position) == (number, position)
            })
        };
        let size: u32 = self.blocks.iter().map(|it| it.end - it.start).sum();
        size as usize == self.members.len()
            && self.touched.is_empty()
            && self
                .blocks
                .iter()
                .all(|it| it.start == it.unmarked && it.start < it.end)
            && self.blocks.iter().zip(0..).all(has_its_members)
    }

    pub(crate) fn memory_usage(&self) -> usize {
        size_of_val(&*self.members) + size_of_val(&*self.locations) + size_of_val(&*self.blocks)
    }
}

/// The classes of the coarsest bisimulation. On a trimmed deterministic automaton those are the
/// states with the same language.
pub(crate) fn bisimulation(
    nfa: &Nfa,
    is_deterministic: bool,
    meter: &mut Meter<'_>,
) -> Result<Partition, LimitError> {
    let incoming = Predecessors::new(nfa, nfa.states(), InEdge::new);
    let mut partition = Partition::whole(nfa.num_states());
    nfa.finals().iter().for_each(|state| partition.mark(state));
    partition.split_marked(|_, _| {});
    let mut pending: Vec<_> = (0..partition.len()).collect();
    let mut is_pending = vec![true; nfa.num_states()];
    let mut sync = ExistentialSync::new();
    while let Some(splitter) = pending.pop() {
        if partition.len() == nfa.num_states() {
            break;
        }
        is_pending[splitter] = false;
        sync.clear();
        let mut work = 1;
        for &state in partition.members(splitter) {
            work += incoming.of(state).len();
            for edge in incoming.of(state) {
                if partition.members(partition.block_of(edge.source)).len() > 1 {
                    sync.push(edge.first..=edge.last, edge.source);
                }
            }
        }
        let held = incoming.memory_usage() + partition.memory_usage() + sync.memory_usage();
        meter.step(work, partition.len(), || held)?;
        while let Some((_, sources)) = sync.next_unsorted() {
            sources.iter().for_each(|&source| partition.mark(source));
            partition.split_marked(|larger, smaller| {
                // In a deterministic automaton, a state enters the larger part exactly if it enters
                // the old block and not the smaller part. So the smaller part is the only new
                // splitter.
                if !is_deterministic && !std::mem::replace(&mut is_pending[larger], true) {
                    pending.push(larger);
                }
                pending.push(smaller);
            });
            meter.step(sources.len(), partition.len(), || held)?;
        }
    }
    debug_assert!(partition.is_well_formed());
    Ok(partition)
}
