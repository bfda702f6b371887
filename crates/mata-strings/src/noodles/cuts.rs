//! An automaton in parts, and the cuts that lead from one part to the next.

use mata_core::{Budget, DeltaBuilder, LimitError, Nfa, State};

/// The variable on either side of the equation that a state lies within.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Part {
    pub(super) left: u32,
    pub(super) right: u32,
}

/// The number of a cut.
pub(super) type CutId = u32;

/// The cut before the initial states.
pub(super) const START: CutId = 0;

/// Every source of a cut has a transition to every target, so a noodle treats them as one.
#[derive(Clone, Debug, Default)]
pub(super) struct Cut {
    pub(super) sources: Vec<State>,
    /// None if this is the end, where the sources are the final states of a part.
    pub(super) targets: Vec<State>,
}

/// For each state, a list of numbers.
#[derive(Clone, Debug)]
pub(super) struct Lists<T> {
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    fn new(num_states: usize, entries: &[(State, T)]) -> Self {
        let mut starts = vec![0; num_states + 1];
        for (state, _) in entries {
            starts[state.index()] += 1;
        }
        for index in 1..=num_states {
            starts[index] += starts[index - 1];
        }
        let mut items = vec![T::default(); entries.len()];
        for &(state, item) in entries {
            starts[state.index()] -= 1;
            items[starts[state.index()]] = item;
        }
        Self { starts, items }
    }

    #[inline]
    pub(super) fn of(&self, state: State) -> &[T] {
        &self.items[self.starts[state.index()]..self.starts[state.index() + 1]]
    }

    fn memory_usage(&self) -> usize {
        size_of_val(&*self.starts) + size_of_val(&*self.items)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Cuts {
    pub(super) nfa: Nfa,
    pub(super) parts: Vec<Part>,
    /// Those on the way to a final state.
    pub(super) cuts: Vec<Cut>,
    pub(super) cuts_from: Lists<CutId>,
    /// Whether the state reaches a final one.
    pub(super) is_live: Vec<bool>,
    pub(super) predecessors: Lists<State>,
}

impl Cuts {
    /// No path of `nfa` may come back to a part it left, and its initial states share one.
    /// Transitions into the same part are one cut if `name_of_cut` gives them the same name.
    pub(super) fn new(
        nfa: Nfa,
        parts: Vec<Part>,
        name_of_cut: impl Fn(State, State) -> (u32, u32),
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let mut meter = budget.meter("noodlification");
        let held = nfa.memory_usage() + nfa.num_states() * BYTES_PER_STATE;
        let mut edges = Vec::with_capacity(nfa.delta().num_runs());
        let mut crossings = Vec::new();
        let mut last_source = vec![None; nfa.num_states()];
        for source in nfa.states() {
            let mut work = 1;
            for run in nfa.post(source).runs() {
                work += run.targets.len();
                for &target in run.targets {
                    if last_source[target.index()].replace(source) != Some(source) {
                        edges.push((target, source));
                    }
                }
            }
            meter.step(work, 0, || held + 3 * size_of_val(&*edges) / 2)?;
        }
        let predecessors = Lists::new(nfa.num_states(), &edges);
        drop(edges);

        let mut is_live = vec![false; nfa.num_states()];
        let mut pending = Vec::from_iter(nfa.finals());
        for &state in &pending {
            is_live[state.index()] = true;
            crossings.push((parts[state.index()], None, state, state));
        }
        while let Some(target) = pending.pop() {
            let part = parts[target.index()];
            for &source in predecessors.of(target) {
                if parts[source.index()] != part {
                    crossings.push((part, Some(name_of_cut(source, target)), source, target));
                }
                if !std::mem::replace(&mut is_live[source.index()], true) {
                    pending.push(source);
                }
            }
            meter.step(predecessors.of(target).len(), 0, || {
                held + predecessors.memory_usage() + size_of_val(&*crossings)
            })?;
        }

        crossings.sort_unstable();
        let live_initial = nfa.initial().iter().filter(|q| is_live[q.index()]);
        let mut cuts = vec![Cut {
            sources: Vec::new(),
            targets: live_initial.collect(),
        }];
        let mut cuts_from = Vec::new();
        for group in crossings.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (_, name, first_source, _) = group[0];
            let mut sources = Vec::from_iter(group.iter().map(|crossing| crossing.2));
            sources.dedup();
            let of_first = group
                .iter()
                .take_while(|crossing| crossing.2 == first_source);
            let targets = of_first.filter_map(|crossing| name.and(Some(crossing.3)));
            cuts_from.extend(sources.iter().map(|&source| (source, cuts.len() as CutId)));
            let targets = targets.collect();
            cuts.push(Cut { sources, targets });
            meter.step(group.len(), cuts.len(), || {
                held + cuts.len() * BYTES_PER_CUT
            })?;
        }
        Ok(Self {
            cuts_from: Lists::new(nfa.num_states(), &cuts_from),
            nfa,
            parts,
            cuts,
            is_live,
            predecessors,
        })
    }

    /// The bytes in use on the heap, with the tables that a search needs.
    pub(super) fn memory_usage(&self) -> usize {
        let tables = self.nfa.num_states() * BYTES_PER_STATE + self.cuts.len() * BYTES_PER_CUT;
        self.nfa.memory_usage() + self.predecessors.memory_usage() + tables
    }
}

const BYTES_PER_STATE: usize = 32;
const BYTES_PER_CUT: usize = 144;

/// The transitions among `states`, which ascend, as an automaton of its own. `name_of` gives each
/// its position in `states`, and nothing to any other state.
pub(super) fn restricted(
    nfa: &Nfa,
    states: &[State],
    name_of: impl Fn(State) -> Option<State>,
    initial: impl Iterator<Item = State>,
    finals: impl Iterator<Item = State>,
) -> Result<Nfa, LimitError> {
    let most_runs = states.iter().map(|&q| nfa.post(q).runs().len()).sum();
    let mut rows = DeltaBuilder::with_capacity(states.len(), most_runs);
    let mut targets = Vec::new();
    for &state in states {
        for run in nfa.post(state).runs() {
            if let &[only] = run.targets {
                rows.push(run.range(), name_of(only).as_slice());
            } else {
                targets.clear();
                targets.extend(run.targets.iter().filter_map(|&target| name_of(target)));
                rows.push(run.range(), &targets);
            }
        }
        rows.end_row();
    }
    let initial = initial.filter_map(&name_of).collect();
    let part = Nfa::from_parts(
        rows.finish()?,
        initial,
        finals.filter_map(&name_of).collect(),
    );
    Ok(part.with_first_epsilon(nfa.first_epsilon()))
}
