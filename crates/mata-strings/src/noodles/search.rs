//! The noodles are the paths through the graph of cuts, found depth first.
//!
//! Only cuts on the way to a final state are kept, so the search meets no dead end. The piece
//! between two cuts is built when the search first passes there, and shared from then on.
//!
//! Two cuts that follow the same one may have pieces of the same language. Their noodles would then
//! start alike, and might be equal. So the search joins such *twins* into one cut, with the targets
//! of both. After that, any two noodles differ in the piece at which their paths part.

use std::iter::FusedIterator;

use hashbrown::HashMap;
use mata_algos::{Reduction, find_word, try_equivalence_counterexample, try_states_after};
use mata_core::{Budget, LimitError, Meter, Nfa, State, Symbol};

use super::cuts::{Cut, CutId, Cuts, Parted, START, restricted};
use super::{Noodle, Piece};

const UNSET: u32 = u32::MAX;

/// The lazy iterator of [`noodlify`](crate::noodlify),
/// [`Transducer::noodlify`](crate::Transducer::noodlify) and
/// [`Segmentation::noodles`](crate::Segmentation::noodles). It ends after an error.
///
/// It keeps each piece it has built, and those count against the budget together.
#[derive(Clone, Debug)]
pub struct Noodles {
    graph: Cuts,
    /// Whether the automaton of `graph` is how a transducer is stored.
    is_transducer: bool,
    /// Whether there can be twins, and they are to be joined.
    joins_twins: bool,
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

    /// Reduces each piece that is built from now on, once, before it is shared.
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

    /// Lets the link at `position` from `cut` stand for its twins too, and removes those.
    ///
    /// Comparing languages is costly, so words weed the candidates out first: a word of this piece,
    /// and then each word that told it from another.
    fn join_twins(
        &mut self,
        cut: CutId,
        position: usize,
        budget: &Budget,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let (links, graph) = (&self.onward[cut as usize], &self.graph);
        let next_part = |at: usize| {
            let target = graph.cuts[links[at].to as usize].targets.first();
            target.map(|state| graph.parts[state.index()])
        };
        let later = position + 1..links.len();
        let mut candidates =
            Vec::from_iter(later.filter(|&at| next_part(at) == next_part(position)));
        if candidates.is_empty() {
            return Ok(());
        }
        let own = self.piece(cut, position, budget, meter)?;
        let mut word = find_word(own.spelling());
        let mut twins = Vec::new();
        loop {
            if let Some(word) = word {
                self.keep_agreeing(cut, position, &word, &mut candidates, budget)?;
            }
            let Some(candidate) = candidates.pop() else {
                break;
            };
            let other = self.piece(cut, candidate, budget, meter)?;
            word = try_equivalence_counterexample(own.spelling(), other.spelling(), budget)?;
            twins.extend(word.is_none().then_some(candidate));
            meter.step(other.spelling().num_states(), self.built_states, || {
                self.built_bytes
            })?;
        }
        if twins.is_empty() {
            return Ok(());
        }

        // The positions of the twins descend, so removing one does not move the next.
        let (links, cuts) = (&mut self.onward[cut as usize], &mut self.graph.cuts);
        let mut targets = cuts[links[position].to as usize].targets.clone();
        for twin in twins {
            targets.extend(&cuts[links.remove(twin).to as usize].targets);
        }
        targets.sort_unstable();
        links[position].to = *self.joined.entry(targets).or_insert_with_key(|targets| {
            let (sources, targets) = (Vec::new(), targets.clone());
            self.built_bytes += 2 * (size_of::<Cut>() + size_of_val(&*targets));
            cuts.push(Cut { sources, targets });
            cuts.len() as CutId - 1
        });
        self.onward.resize(self.graph.cuts.len(), Vec::new());
        Ok(())
    }

    /// Keeps the links among `candidates` whose pieces agree on `word` with that at `position`.
    fn keep_agreeing(
        &self,
        cut: CutId,
        position: usize,
        word: &[Symbol],
        candidates: &mut Vec<usize>,
        budget: &Budget,
    ) -> Result<(), LimitError> {
        let starts = self.graph.cuts[cut as usize].targets.iter().copied();
        let reached = try_states_after(&self.graph.nfa, starts, word, budget)?;
        let has_word = |at: usize| {
            let end = &self.graph.cuts[self.onward[cut as usize][at].to as usize];
            end.sources.iter().any(|&state| reached.contains(state))
        };
        let expected = has_word(position);
        candidates.retain(|&at| has_word(at) == expected);
        Ok(())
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
        let mut found = Vec::new();
        while let Some(state) = self.states.pop() {
            found.extend_from_slice(graph.cuts_from.of(state));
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
        found.dedup();
        self.built_bytes += found.len() * size_of::<Link>();
        self.onward[cut as usize].extend(found.into_iter().map(|to| Link {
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
