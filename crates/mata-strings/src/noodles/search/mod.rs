//! The noodles are the paths through the graph of cuts, found depth first.
//!
//! Only cuts on the way to a final state are kept, so the search meets no dead end. The piece
//! between two cuts is built when the search first passes there, and shared from then on.

mod twins;

use std::iter::FusedIterator;

use hashbrown::HashMap;
use mata_algos::Reduction;
use mata_core::{Budget, LimitError, Meter, Nfa, State, Symbol};

use super::cuts::{CutId, Cuts, Parted, START, restricted};
use super::{Noodle, Piece};

const UNSET: u32 = u32::MAX;

/// The lazy iterator of [`noodlify`](crate::noodlify),
/// [`Transducer::noodlify`](crate::Transducer::noodlify) and
/// [`Segmentation::noodles`](crate::Segmentation::noodles). It ends after an error.
///
/// It keeps each piece it has built, and those count against the budget together.
///
/// ```
/// use mata_algos::{all_words, single_word};
/// use mata_core::{Alphabet, Budget, Symbol};
/// use mata_strings::noodlify;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// // x y z = "abcd": two boundaries can fall in 15 ways.
/// let (any, abcd) = (all_words(&Alphabet::integers(128)), single_word(&word("abcd")));
/// let noodles = noodlify(&[&any, &any, &any], &[&abcd], &Budget::new())?;
/// assert_eq!(noodles.collect::<Result<Vec<_>, _>>()?.len(), 15);
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Noodles {
    graph: Cuts,
    /// Whether the automaton of `graph` is how a transducer is stored.
    is_transducer: bool,
    /// Whether there can be twins, and they are to be joined.
    joins_twins: bool,
    /// Whether the cuts that can follow one come by their distance from it, and not by their numbers.
    pub(super) is_nearest_first: bool,
    /// The cuts that were made of twins, by their targets.
    joined: HashMap<Vec<State>, CutId>,
    budget: Budget,
    reduction: Option<Reduction>,
    /// For each cut that the search has come to, the cuts that can follow it.
    onward: Vec<Vec<Link>>,
    /// The cuts of the current path, each with the position of the next link to try.
    path: Vec<(CutId, usize)>,
    /// The last cut from which each state was reached. A path passes a part only once, and has
    /// built all pieces from a cut when it leaves it, so no mark is overwritten too early.
    reached_from: Vec<CutId>,
    /// Each state's number in the piece that is being built.
    names: Vec<u32>,
    states: Vec<State>,
    built_states: usize,
    built_bytes: usize,
}

#[derive(Clone, Debug)]
struct Link {
    to: CutId,
    piece: Option<Piece>,
    /// Whether it has taken in its twins.
    is_settled: bool,
}

impl Noodles {
    /// The noodles of a product of two sides, which may be how a transducer is stored.
    pub(super) fn of_equation(
        mut parted: Parted,
        is_transducer: bool,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        // The pieces have no boundaries, and are ordinary automata.
        parted.nfa.set_first_epsilon(Symbol::EPSILON);
        Ok(Self {
            is_transducer,
            // In a deterministic product, a word leads to one cut of a kind at most.
            joins_twins: !parted.is_deterministic(),
            ..Self::new(Cuts::new(parted, true, budget)?, budget)
        })
    }

    /// One noodle for each choice of transitions between the parts.
    pub(super) fn of_segments(parted: Parted, budget: &Budget) -> Result<Self, LimitError> {
        Ok(Self::new(Cuts::new(parted, false, budget)?, budget))
    }

    fn new(graph: Cuts, budget: &Budget) -> Self {
        let has_any = !graph.cuts[START as usize].targets.is_empty();
        Self {
            is_transducer: false,
            joins_twins: false,
            is_nearest_first: false,
            joined: HashMap::new(),
            budget: budget.clone(),
            reduction: None,
            onward: vec![Vec::new(); graph.cuts.len()],
            path: Vec::from_iter(has_any.then_some((START, 0))),
            reached_from: vec![UNSET; graph.nfa.num_states()],
            names: vec![UNSET; graph.nfa.num_states()],
            states: Vec::new(),
            built_states: 0,
            built_bytes: graph.memory_usage(),
            graph,
        }
    }

    /// Reduces each piece that is built from now on. That is done once, however many noodles share
    /// the piece.
    ///
    /// In a large piece of a transducer, only the automata of its inputs and outputs are reduced,
    /// or minimized where that is cheap.
    #[must_use]
    pub fn with_reduction(mut self, reduction: Reduction) -> Self {
        self.reduction = Some(reduction);
        self
    }

    fn search(&mut self, budget: &Budget) -> Result<Option<Noodle>, LimitError> {
        let meter = &mut budget.meter("noodlification");
        while let Some(&(cut, position)) = self.path.last() {
            if self.onward[cut as usize].is_empty() {
                self.find_links(cut, meter)?;
            }
            let Some(link) = self.onward[cut as usize].get(position) else {
                self.path.pop();
                continue;
            };
            if !link.is_settled {
                self.piece(cut, position, budget, meter)?;
                if self.joins_twins {
                    self.join_twins(cut, position, budget, meter)?;
                }
                self.onward[cut as usize][position].is_settled = true;
            }
            let to = self.onward[cut as usize][position].to;
            let depth = self.path.len() - 1;
            self.path[depth].1 += 1;
            if self.graph.cuts[to as usize].targets.is_empty() {
                meter.check(self.built_states, self.built_bytes)?;
                return Ok(Some(self.current_noodle()));
            }
            self.path.push((to, 0));
        }
        Ok(None)
    }

    /// The piece of the link at `position` from `cut`. It is built on the first call.
    fn piece(
        &mut self,
        cut: CutId,
        position: usize,
        budget: &Budget,
        meter: &mut Meter<'_>,
    ) -> Result<Piece, LimitError> {
        let link = &self.onward[cut as usize][position];
        if let Some(piece) = &link.piece {
            return Ok(piece.clone());
        }
        let nfa = self.between(cut, link.to, meter)?;
        let part = self.graph.parts[self.graph.cuts[cut as usize].targets[0].index()];
        let piece = Piece::new(nfa, part, self.is_transducer, self.reduction, budget)?;
        let (states, bytes) = piece.size();
        self.built_states += states;
        self.built_bytes += bytes;
        self.onward[cut as usize][position].piece = Some(piece.clone());
        Ok(piece)
    }

    fn current_noodle(&self) -> Noodle {
        let mut pieces = Vec::with_capacity(self.path.len());
        for &(cut, next) in &self.path {
            pieces.extend(self.onward[cut as usize][next - 1].piece.clone());
        }
        Noodle { pieces }
    }

    /// Marks the states that `cut` reaches within its part, and notes the cuts that leave them.
    fn find_links(&mut self, cut: CutId, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        let graph = &self.graph;
        self.states.clone_from(&graph.cuts[cut as usize].targets);
        for state in &self.states {
            self.reached_from[state.index()] = cut;
        }
        let (mut found, mut visited) = (Vec::new(), 0);
        while let Some(&state) = self.states.get(visited) {
            visited += 1;
            found.extend(graph.cuts_from.of(state).iter().map(|&to| (to, visited)));
            let (part, runs) = (graph.parts[state.index()], graph.nfa.post(state).runs());
            meter.step(runs.len(), self.built_states, || self.built_bytes)?;
            for run in runs {
                for &target in run.targets {
                    let at = target.index();
                    if self.reached_from[at] != cut && graph.parts[at] == part {
                        self.reached_from[at] = cut;
                        self.states.push(target);
                    }
                }
            }
        }
        found.sort_unstable();
        found.dedup_by_key(|it| it.0);
        if self.is_nearest_first {
            found.sort_by_key(|&(_, visited)| visited);
        }
        self.built_bytes += found.len() * size_of::<Link>();
        self.onward[cut as usize].extend(found.into_iter().map(|(to, _)| Link {
            to,
            piece: None,
            is_settled: false,
        }));
        Ok(())
    }

    /// The trimmed automaton between two cuts: what `from` has marked, searched backward from `to`.
    fn between(
        &mut self,
        from: CutId,
        to: CutId,
        meter: &mut Meter<'_>,
    ) -> Result<Nfa, LimitError> {
        let (graph, names, states) = (&self.graph, &mut self.names, &mut self.states);
        let (starts, ends) = (
            &graph.cuts[from as usize].targets,
            &graph.cuts[to as usize].sources,
        );
        states.clear();
        let (mut candidates, mut visited) = (&ends[..], 0);
        loop {
            for &state in candidates {
                if names[state.index()] == UNSET && self.reached_from[state.index()] == from {
                    names[state.index()] = 0;
                    states.push(state);
                }
            }
            let Some(&state) = states.get(visited) else {
                break;
            };
            (candidates, visited) = (graph.predecessors.of(state), visited + 1);
            meter.step(candidates.len(), self.built_states, || self.built_bytes)?;
        }
        states.sort_unstable();
        for (name, state) in (0..).zip(&*states) {
            names[state.index()] = name;
        }

        let name_of = |state: State| Some(names[state.index()]).filter(|&name| name != UNSET);
        let name_of = |state| name_of(state).map(State::new);
        let (initial, finals) = (starts.iter().copied(), ends.iter().copied());
        let nfa = restricted(&graph.nfa, states, name_of, initial, finals)?;
        for state in &*states {
            names[state.index()] = UNSET;
        }
        meter.step(nfa.delta().num_runs(), self.built_states, || {
            self.built_bytes
        })?;
        Ok(nfa)
    }
}

impl Iterator for Noodles {
    type Item = Result<Noodle, LimitError>;

    fn next(&mut self) -> Option<Self::Item> {
        let budget = std::mem::take(&mut self.budget);
        let found = self.search(&budget);
        self.budget = budget;
        if found.is_err() {
            self.path.clear();
        }
        found.transpose()
    }
}

impl FusedIterator for Noodles {}
