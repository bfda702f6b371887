//! The simulation of an automaton whose sets of states fit in a few machine words, as a greatest
//! fixed point (Henzinger, Henzinger and Kopke, "Computing Simulations on Finite and Infinite
//! Graphs", 1995).
//!
//! Each state has a set `above` of the states that may still simulate it. If p has a move to q,
//! whatever simulates p must enter `above(q)` under the same symbol. So `above(p)` is intersected
//! with one bit set for each move of p, until nothing changes.
//!
//! A set can shrink n times, and each time up to n rows of a table are united, so it takes
//! O(n³ + n² · m) operations on rows at worst. Mostly a set shrinks once or twice, since targets
//! are taken before their sources.

use std::array::from_fn;

use mata_core::{LimitError, Meter, Nfa, State};

use super::relation::Simulation;
use crate::support::rows::{self, Rows};
use crate::support::simd::vectorized;
use crate::support::subsets::Segments;
use crate::support::subsets::table::{self, SetTable, are_equal};

/// The greatest simulation, unless the automaton is too large for this method.
pub(super) fn greatest_simulation(
    nfa: &Nfa,
    meter: &mut Meter<'_>,
) -> Result<Option<Simulation>, LimitError> {
    if nfa.num_states() > table::MAX_STATES {
        return Ok(None);
    }
    let Some(segments) = Segments::new(nfa) else {
        return Ok(None);
    };
    match table::words_per_set(nfa, segments.len()) {
        Some(1) => Fixpoint::<1>::new(nfa, &segments).solve(nfa, meter),
        Some(2) => Fixpoint::<2>::new(nfa, &segments).solve(nfa, meter),
        Some(4) => Fixpoint::<4>::new(nfa, &segments).solve(nfa, meter),
        Some(_) => Fixpoint::<8>::new(nfa, &segments).solve(nfa, meter),
        None => return Ok(None),
    }
    .map(Some)
}

struct Fixpoint<const WORDS: usize> {
    /// The states that enter each state under each segment.
    sources: SetTable<WORDS>,
    /// The states that enter its set `above`.
    allowed: SetTable<WORDS>,
    /// Each move as the place of its target and segment in those tables, by source.
    moves: Vec<u32>,
    starts: Vec<usize>,
}

impl<const WORDS: usize> Fixpoint<WORDS> {
    fn new(nfa: &Nfa, segments: &Segments) -> Self {
        let mut sources = SetTable::new(nfa, segments.len());
        let mut moves = Vec::with_capacity(4 * nfa.delta().num_runs());
        let mut starts = Vec::with_capacity(nfa.num_states() + 1);
        starts.push(0);
        for state in nfa.states() {
            for run in nfa.post(state).runs() {
                for segment in segments.of(&run) {
                    for target in run.targets {
                        let place = target.index() * sources.width + segment;
                        rows::insert_fixed(&mut sources.sets[place], state);
                        moves.push(place as u32);
                    }
                }
            }
            starts.push(moves.len());
        }
        let allowed = SetTable::new(nfa, segments.len());
        Self {
            sources,
            allowed,
            moves,
            starts,
        }
    }

    fn solve(mut self, nfa: &Nfa, meter: &mut Meter<'_>) -> Result<Simulation, LimitError> {
        let memory = 2 * size_of_val(&*self.sources.sets) + size_of_val(&*self.moves);
        let [mut everything, mut finals] = [[0; WORDS]; 2];
        nfa.states()
            .for_each(|state| rows::insert_fixed(&mut everything, state));
        nfa.finals()
            .iter()
            .for_each(|state| rows::insert_fixed(&mut finals, state));
        let mut above = vec![[0; WORDS]; nfa.num_states()];
        let mut owners = vec![State::new(0); 4 * nfa.num_states().next_power_of_two()];
        vectorized(
            #[inline(always)]
            || {
                let predecessors = Vec::from_iter(nfa.states().map(|state| {
                    let sets = self.sources.row(state).iter();
                    sets.fold([0; WORDS], |all, set| from_fn(|at| all[at] | set[at]))
                }));
                for state in nfa.states() {
                    let set = if nfa.is_final(state) {
                        finals
                    } else {
                        everything
                    };
                    self.set_above(state, set, &mut above, &mut owners);
                }
                let order = backward_order(nfa, finals, &predecessors);
                let mut pending = everything;
                while !are_equal(&pending, &[0; WORDS]) {
                    let mut work = order.len();
                    for &state in &order {
                        if !rows::remove(&mut pending, state) {
                            continue;
                        }
                        let moves =
                            &self.moves[self.starts[state.index()]..self.starts[state.index() + 1]];
                        let mut set = above[state.index()];
                        for &place in moves {
                            let allowed = &self.allowed.sets[place as usize];
                            set = from_fn(|at| set[at] & allowed[at]);
                        }
                        work += moves.len() / 4;
                        if !are_equal(&set, &above[state.index()]) {
                            work += self.set_above(state, set, &mut above, &mut owners);
                            rows::unite(&mut pending, &predecessors[state.index()]);
                        }
                    }
                    meter.step(work, 0, || memory)?;
                }
                Ok(())
            },
        )?;
        let relation = classes(&above);
        meter.step(0, relation.num_classes(), || memory)?;
        Ok(relation)
    }

    /// Returns the work done. Many states pass through the same sets, so `owners` remembers, by hash,
    /// a state that may still have the set, and whose row can be copied.
    #[inline(always)]
    fn set_above(
        &mut self,
        state: State,
        set: [u64; WORDS],
        above: &mut [[u64; WORDS]],
        owners: &mut [State],
    ) -> usize {
        let slot = table::hash(&set) as usize & (owners.len() - 1);
        let (owner, width) = (
            std::mem::replace(&mut owners[slot], state),
            self.allowed.width,
        );
        let is_known = are_equal(&above[owner.index()], &set);
        above[state.index()] = set;
        if is_known {
            let row = owner.index() * width..(owner.index() + 1) * width;
            self.allowed.sets.copy_within(row, state.index() * width);
            return 1;
        }
        self.sources.unite(&set, self.allowed.row_mut(state));
        rows::size(&set)
    }
}

/// All states, those nearest to the `finals` first.
#[inline(always)]
fn backward_order<const WORDS: usize>(
    nfa: &Nfa,
    finals: [u64; WORDS],
    predecessors: &[[u64; WORDS]],
) -> Vec<State> {
    let (mut order, mut seen, mut next) = (Vec::with_capacity(nfa.num_states()), finals, 0);
    order.extend(nfa.finals());
    while let Some(state) = order.get(next) {
        let sources = predecessors[state.index()];
        if !are_equal(&from_fn(|at| sources[at] & !seen[at]), &[0; WORDS]) {
            for (index, seen) in seen.iter_mut().enumerate() {
                rows::members_of_word(index, sources[index] & !*seen).for_each(|it| order.push(it));
                *seen |= sources[index];
            }
        }
        next += 1;
    }
    if order.len() < nfa.num_states() {
        order.extend(nfa.states().filter(|&state| !rows::contains(&seen, state)));
    }
    order
}

/// States that simulate each other have one set, which has them both.
fn classes<const WORDS: usize>(above: &[[u64; WORDS]]) -> Simulation {
    const UNKNOWN: u32 = u32::MAX;
    let width = above.len().div_ceil(64);
    let (mut class_of, mut sets) = (
        vec![UNKNOWN; above.len()],
        Vec::with_capacity(above.len() * width),
    );
    let mut count = 0;
    for (state, set) in above.iter().enumerate() {
        if class_of[state] != UNKNOWN {
            continue;
        }
        for (index, &word) in set.iter().enumerate().skip(state / 64) {
            for other in rows::members_of_word(index, word) {
                if are_equal(&above[other.index()], set) {
                    class_of[other.index()] = count;
                }
            }
        }
        sets.extend_from_slice(&set[..width]);
        count += 1;
    }
    Simulation::new(class_of, count as usize, Rows::from_words(sets, width))
}
