//! An automaton in parts, and the cuts that lead from one part to the next.

use mata_algos::trim_with_renaming;
use mata_core::{Budget, DeltaBuilder, LimitError, Nfa, State};

use crate::lists::Lists;

/// The variable on either side of the equation that a state lies within.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Part {
    pub(super) left: u32,
    pub(super) right: u32,
}

/// A trimmed automaton, and the part of each state. No path comes back to a part that it left, and
/// the initial states share one.
#[derive(Clone, Debug)]
pub(super) struct Parted {
    pub(super) nfa: Nfa,
    pub(super) parts: Vec<Part>,
}

impl Parted {
    pub(super) fn trimmed(mut nfa: Nfa, parts: Vec<Part>) -> Self {
        let renaming = trim_with_renaming(&mut nfa);
        Self::renamed(nfa, &parts, &renaming)
    }

    /// `nfa` was made by this `renaming` from an automaton with `old_parts`.
    pub(super) fn renamed(nfa: Nfa, old_parts: &[Part], renaming: &[Option<State>]) -> Self {
        let mut parts = vec![Part::default(); nfa.num_states()];
        for (name, &part) in renaming.iter().zip(old_parts) {
            if let Some(name) = name {
                parts[name.index()] = part;
            }
        }
        Self { nfa, parts }
    }

    /// Whether a word and its boundaries have at most one path.
    pub(super) fn is_deterministic(&self) -> bool {
        let mut runs = self
            .nfa
            .states()
            .flat_map(|state| self.nfa.post(state).runs());
        self.nfa.initial().len() <= 1 && runs.all(|run| run.targets.len() == 1)
    }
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

#[derive(Clone, Debug)]
pub(super) struct Cuts {
    pub(super) nfa: Nfa,
    pub(super) parts: Vec<Part>,
    pub(super) cuts: Vec<Cut>,
    pub(super) cuts_from: Lists<CutId>,
    /// Those within the same part.
    pub(super) predecessors: Lists<State>,
}

impl Cuts {
    /// Transitions from one part into the same state are one cut if `are_joined`, and else each is
    /// its own.
    pub(super) fn new(
        parted: Parted,
        are_joined: bool,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let Parted { nfa, parts } = parted;
        let mut meter = budget.meter("noodlification");
        let held = nfa.memory_usage() + nfa.num_states() * BYTES_PER_STATE;
        let mut edges = Vec::with_capacity(nfa.delta().num_runs());
        // A crossing is a part, where it leads from there, and its source. The end leads nowhere.
        let ends = nfa.finals().iter();
        let mut crossings = Vec::from_iter(ends.map(|state| (parts[state.index()], None, state)));
        let mut last_source = vec![None; nfa.num_states()];
        for source in nfa.states() {
            let mut work = 1;
            for run in nfa.post(source).runs() {
                work += run.targets.len();
                for &target in run.targets {
                    if last_source[target.index()].replace(source) == Some(source) {
                        continue;
                    }
                    let part = parts[source.index()];
                    if parts[target.index()] == part {
                        edges.push((target, source));
                    } else {
                        let apart = (!are_joined).then_some(source);
                        let way = (parts[target.index()], apart, target);
                        crossings.push((part, Some(way), source));
                    }
                }
            }
            meter.step(work, 0, || {
                held + 3 * size_of_val(&*edges) / 2 + size_of_val(&*crossings)
            })?;
        }
        let predecessors = Lists::new(nfa.num_states(), &edges);
        drop(edges);

        crossings.sort_unstable();
        let mut cuts = vec![Cut {
            sources: Vec::new(),
            targets: nfa.initial().iter().collect(),
        }];
        let mut cuts_from = Vec::new();
        for group in crossings.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let sources = Vec::from_iter(group.iter().map(|crossing| crossing.2));
            let targets = Vec::from_iter(group[0].1.map(|(.., target)| target));
            cuts_from.extend(sources.iter().map(|&source| (source, cuts.len() as CutId)));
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
