//! State elimination (Brzozowski and McCluskey, 1963).
//!
//! The edges of the automaton are labelled with regexes, and a new start and a new end are added.
//! Then each old state is removed in turn, and every path through it becomes one edge:
//!
//! ```text
//!           b
//!          ( )
//! p --a-->  q  --c--> r      becomes      p --ab*c--> r
//! ```
//!
//! What is left on the edge from the start to the end is the pattern. The order decides how long it
//! gets, so the next state is always the one whose removal adds the least text (Delgado and Morais,
//! 2004). It takes O(n³) steps, and the pattern can be exponentially long.

use std::collections::{BTreeMap, BTreeSet};

use mata_core::{LimitError, Meter, Nfa, State};

use super::sets::SetWriter;
use super::term::{EMPTY, TermId, Terms};
use crate::model::chars::{CharClasses, CharSet};

/// About what the tables below take for a state, and for a label on an edge.
const BYTES_PER_STATE: usize = 600;
const BYTES_PER_LABEL: usize = 100;
/// How deep common prefixes and suffixes are factored out of a choice. This is enough for a list of
/// words, and takes little stack.
const FACTORING_DEPTH: usize = 24;

/// What the pattern should be best at.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Aim {
    Short,
    /// With few nested groups. A chain is joined in halves, and nothing is factored out.
    Shallow,
}

/// A term for the words of `nfa`, with the store that holds it.
pub(super) fn term_of(
    nfa: &Nfa,
    classes: &CharClasses,
    sets: SetWriter,
    aim: Aim,
    meter: Meter<'_>,
) -> Result<(Terms, TermId), LimitError> {
    meter.check(0, BYTES_PER_STATE.saturating_mul(nfa.num_states()))?;
    let (start, end) = (nfa.num_states(), nfa.num_states() + 1);
    let factoring_depth = if aim == Aim::Short {
        FACTORING_DEPTH
    } else {
        0
    };
    let mut graph = Elimination {
        vertices: vec![Vertex::default(); end + 1],
        terms: Terms::new(sets, factoring_depth),
        aim,
        labels: 0,
        meter,
    };
    let useful = mata_core::graph::useful(nfa);
    for state in nfa.states().filter(|state| useful[state.index()]) {
        graph.add_row(nfa, state, classes, &useful)?;
        if nfa.initial().contains(state) {
            graph.connect(start, EMPTY, state.index())?;
        }
        if nfa.is_final(state) {
            graph.connect(state.index(), EMPTY, end)?;
        }
    }
    graph.eliminate_all((0..start).filter(|&state| useful[state]))?;
    let whole = match graph.disconnect(start, end) {
        Some(term) => term,
        None => graph.terms.set(CharSet::new()),
    };
    let whole = graph.terms.with_periods(whole, &mut graph.meter)?;
    Ok((graph.terms, whole))
}

/// All edges from one vertex to another. Their labels are joined into a choice only when the edge
/// is removed, so that the choice is simplified once.
#[derive(Clone, Default)]
struct Edge {
    labels: Vec<TermId>,
    length: u128,
}

#[derive(Clone, Default)]
struct Vertex {
    /// By target, the loop included.
    edges: BTreeMap<usize, Edge>,
    /// The other vertices with an edge to this one.
    sources: BTreeSet<usize>,
    /// The total length of the labels that come in, and of those that go out, without the loop.
    length_in: u128,
    length_out: u128,
}

struct Elimination<'a> {
    vertices: Vec<Vertex>,
    terms: Terms,
    aim: Aim,
    labels: usize,
    meter: Meter<'a>,
}

impl Elimination<'_> {
    fn add_row(
        &mut self,
        nfa: &Nfa,
        source: State,
        classes: &CharClasses,
        useful: &[bool],
    ) -> Result<(), LimitError> {
        let mut symbols_to: BTreeMap<State, Vec<_>> = BTreeMap::new();
        for run in nfa.letter_runs(source) {
            for &target in run.targets.iter().filter(|target| useful[target.index()]) {
                symbols_to.entry(target).or_default().push(run.range());
            }
        }
        for (target, symbols) in symbols_to {
            let set = classes.chars(symbols);
            if !set.is_empty() {
                let label = self.terms.set(set);
                self.connect(source.index(), label, target.index())?;
            }
        }
        let silent = nfa.epsilon_runs(source).flat_map(|run| run.targets);
        (silent.filter(|target| useful[target.index()]))
            .try_for_each(|target| self.connect(source.index(), EMPTY, target.index()))
    }

    fn connect(&mut self, source: usize, label: TermId, target: usize) -> Result<(), LimitError> {
        let length = self.terms.length(label);
        let edge = self.vertices[source].edges.entry(target).or_default();
        edge.labels.push(label);
        edge.length += length as u128;
        if source != target {
            self.vertices[source].length_out += length as u128;
            self.vertices[target].length_in += length as u128;
            self.vertices[target].sources.insert(source);
        }
        self.labels += 1;
        let tables = BYTES_PER_STATE * self.vertices.len() + BYTES_PER_LABEL * self.labels;
        // The label is going to be a part of the pattern, so a hopeless case ends early.
        let memory = (tables + self.terms.memory_usage()).saturating_add(length);
        self.meter.step(32 + self.terms.take_work(), 0, || memory)
    }

    /// Removes an edge, and returns the union of its labels.
    fn disconnect(&mut self, source: usize, target: usize) -> Option<TermId> {
        let edge = self.vertices[source].edges.remove(&target)?;
        if source != target {
            self.vertices[source].length_out -= edge.length;
            self.vertices[target].length_in -= edge.length;
            self.vertices[target].sources.remove(&source);
        }
        self.labels -= edge.labels.len();
        Some(self.terms.choice(edge.labels))
    }

    /// The cost of eliminating `state`, of which the lowest goes first. With i edges in and o edges
    /// out, each incoming label is copied o times, each outgoing one i times, and the loop i·o
    /// times. The cost is the text that those copies add. Among equals short labels go first, so
    /// that a chain is joined in halves and not one link at a time.
    fn cost(&self, state: usize) -> (u128, u128) {
        let vertex = &self.vertices[state];
        let own_loop = vertex.edges.get(&state);
        let ins = vertex.sources.len() as u128;
        let outs = (vertex.edges.len() - usize::from(own_loop.is_some())) as u128;
        let copies = [
            (vertex.length_in, outs),
            (vertex.length_out, ins),
            (own_loop.map_or(0, |edge| edge.length), ins * outs),
        ];
        let added = copies.map(|(length, count)| length.saturating_mul(count.saturating_sub(1)));
        let added = added.into_iter().fold(0, u128::saturating_add);
        let length = vertex.length_in + vertex.length_out;
        match self.aim {
            Aim::Short => (added, length),
            Aim::Shallow => (added.saturating_add(length), added),
        }
    }

    fn eliminate_all(&mut self, states: impl Iterator<Item = usize>) -> Result<(), LimitError> {
        let mut costs = vec![None; self.vertices.len()];
        let mut queue = BTreeSet::new();
        for state in states {
            queue.insert((*costs[state].insert(self.cost(state)), state));
            self.meter.step(8, 0, || 0)?;
        }
        while let Some((_, state)) = queue.pop_first() {
            costs[state] = None;
            for neighbour in self.eliminate(state)? {
                if let Some(cost) = &mut costs[neighbour] {
                    queue.remove(&(*cost, neighbour));
                    *cost = self.cost(neighbour);
                    queue.insert((*cost, neighbour));
                }
            }
        }
        Ok(())
    }

    /// Replaces the paths through `state` by edges, and returns its neighbours.
    fn eliminate(&mut self, state: usize) -> Result<Vec<usize>, LimitError> {
        let own_loop = self.disconnect(state, state);
        let stay = own_loop.map_or(EMPTY, |body| self.terms.star(body));
        let sources = Vec::from_iter(self.vertices[state].sources.iter().copied());
        let targets = Vec::from_iter(self.vertices[state].edges.keys().copied());
        let exits: Vec<_> = (targets.iter())
            .filter_map(|&target| Some((self.disconnect(state, target)?, target)))
            .collect();
        for &source in &sources {
            let Some(entry) = self.disconnect(source, state) else {
                continue;
            };
            for &(exit, target) in &exits {
                let label = self.terms.sequence(&[entry, stay, exit]);
                self.connect(source, label, target)?;
            }
        }
        let Vertex {
            length_in,
            length_out,
            ..
        } = std::mem::take(&mut self.vertices[state]);
        debug_assert_eq!((length_in, length_out), (0, 0), "all of its edges are gone");
        Ok([sources, targets].concat())
    }
}
