//! From the graph with silent moves to an automaton without them.
//!
//! A state is a node that a character leads to, as in the follow automaton (Ilie and Yu, 2003),
//! with what assertions will ask about that character. Its transitions are the characters that can
//! be read after silent moves, narrowed by the assertions on the way. Time is linear in the sizes
//! of these closures.

use std::ops::{Range, RangeInclusive};

use hashbrown::HashMap;
use mata_core::{Budget, EdgeList, LimitError, Meter, Nfa, State, Symbol};
use regex_syntax::hir::Look;

use super::graph::{Graph, Node, NodeId, SetId};
use super::look::{self, ANYTHING, Ahead, Behind, END, LINE_START, TEXT_START};
use super::{RegexError, RegexErrorKind, RegexOptions, reach};
use crate::model::chars::{CharClasses, CharNfa, CharSet};

pub(super) fn automaton(
    graph: &Graph,
    options: &RegexOptions,
    budget: &Budget,
    meter: &mut Meter<'_>,
) -> Result<CharNfa, RegexError> {
    let seen_by_looks: Vec<_> = look::sets_seen_by(graph.looks).collect();
    let classes = CharClasses::new(options.universe, graph.sets.iter().chain(&seen_by_looks));
    let mut search = Search::new(graph, &classes);
    let initial = search.state(graph.start, TEXT_START | LINE_START);
    let (mut expanded, mut total_work) = (0, 0_usize);
    while expanded < search.states.len() {
        let work = search.expand(State::from_index(expanded), options.max_parts(), meter)?;
        (expanded, total_work) = (expanded + 1, total_work + work);
        if total_work > options.max_parts() {
            let limit = options.max_size;
            let message =
                format!("the pattern needs too many transitions for the size limit of {limit}");
            return Err(RegexError::new(RegexErrorKind::TooLarge, None, message));
        }
    }
    let Search { edges, finals, .. } = search;
    let mut nfa = Nfa::from_parts(edges.finish(budget)?, vec![initial].into(), finals.into());
    // Nothing else can keep a state from reaching a final one.
    if !graph.looks.is_empty() || graph.sets.iter().any(CharSet::is_empty) {
        nfa = reach::trimmed(nfa)?;
    }
    Ok(CharNfa::new(nfa, classes))
}

/// Neighbouring symbols of one set that look the same to every assertion.
struct Stretch {
    symbols: RangeInclusive<Symbol>,
    ahead: Ahead,
    behind: Behind,
}

struct Search<'a> {
    graph: &'a Graph,
    classes: &'a CharClasses,
    /// How each class looks to assertions. It is empty if there are none.
    sides: Vec<(Ahead, Behind)>,
    stretches: Vec<Stretch>,
    /// For each set that was read so far, its part of `stretches`.
    stretches_of: Vec<Option<Range<usize>>>,
    states: Vec<(NodeId, Behind)>,
    /// The state of each node with no facts, which is the usual case, and then the others.
    plain_states: Vec<Option<State>>,
    other_states: HashMap<(NodeId, Behind), State>,
    /// For each node, the last state whose closure reached it, and with what ahead.
    visits: Vec<(State, Ahead)>,
    stack: Vec<(NodeId, Ahead)>,
    edges: EdgeList,
    finals: Vec<State>,
}

impl<'a> Search<'a> {
    fn new(graph: &'a Graph, classes: &'a CharClasses) -> Self {
        let mut sides = Vec::new();
        if !graph.looks.is_empty() {
            sides.extend(classes.least_members().map(look::sides_of));
        }
        Self {
            graph,
            classes,
            sides,
            stretches: Vec::with_capacity(2 * graph.sets.len()),
            stretches_of: vec![None; graph.sets.len()],
            states: Vec::with_capacity(graph.nodes.len()),
            plain_states: vec![None; graph.nodes.len()],
            other_states: HashMap::new(),
            visits: vec![(State::new(0), 0); graph.nodes.len()],
            stack: Vec::new(),
            edges: EdgeList::with_capacity(graph.nodes.len() + 32),
            finals: Vec::new(),
        }
    }

    fn state(&mut self, node: NodeId, behind: Behind) -> State {
        let key = (node, behind & self.graph.asks[node as usize]);
        let add = || {
            self.states.push(key);
            State::from_index(self.states.len() - 1)
        };
        match key {
            (_, 0) => *self.plain_states[node as usize].get_or_insert_with(add),
            _ => *self.other_states.entry(key).or_insert_with(add),
        }
    }

    /// Adds the transitions of `source`, and returns the work done. It gives up past `max_work`.
    fn expand(
        &mut self,
        source: State,
        max_work: usize,
        meter: &mut Meter<'_>,
    ) -> Result<usize, LimitError> {
        let (start, behind) = self.states[source.index()];
        let mut total_work = 0;
        self.stack.push((start, ANYTHING));
        while let Some((node, ahead)) = self.stack.pop().filter(|_| total_work <= max_work) {
            let ahead = self.visit(source, node, ahead);
            let mut work = 1;
            match self.graph.nodes[node as usize] {
                _ if ahead == 0 => {}
                Node::Accept if ahead & END != 0 => self.finals.push(source),
                Node::Accept => {}
                Node::Read { set, next } => work = self.read(source, set, ahead, next),
                Node::Fork(left, right) => self.stack.extend([(right, ahead), (left, ahead)]),
                Node::Optional { copy, later, exit } => {
                    self.visit(source, later, ahead);
                    self.stack.extend([(exit, ahead), (copy, ahead)]);
                }
                Node::Assert { look, next } => {
                    let allowed =
                        Look::from_repr(look).map_or(0, |it| look::allowed_by(it, behind));
                    self.stack.push((next, ahead & allowed));
                }
            }
            total_work += work;
            meter.step(work, self.states.len(), || self.memory_usage())?;
        }
        Ok(total_work)
    }

    /// Marks `node` as reached from `source`, and returns the part of `ahead` that is new.
    fn visit(&mut self, source: State, node: NodeId, ahead: Ahead) -> Ahead {
        let visit = &mut self.visits[node as usize];
        let known = if visit.0 == source { visit.1 } else { 0 };
        *visit = (source, known | ahead);
        ahead & !known
    }

    /// Adds transitions under the members of `set` that may be `ahead`, and returns the work done.
    fn read(&mut self, source: State, set: SetId, ahead: Ahead, next: NodeId) -> usize {
        let stretches = self.stretches_of(set);
        for at in stretches.clone() {
            if self.stretches[at].ahead & ahead != 0 {
                let target = self.state(next, self.stretches[at].behind);
                self.edges
                    .push(source, self.stretches[at].symbols.clone(), target);
            }
        }
        stretches.len().max(1)
    }

    fn stretches_of(&mut self, set: SetId) -> Range<usize> {
        if let Some(known) = &self.stretches_of[set as usize] {
            return known.clone();
        }
        let start = self.stretches.len();
        let ranges = self.graph.sets[set as usize].ranges();
        for symbols in ranges.filter_map(|range| self.classes.starting_in(range)) {
            let (mut first, last) = (symbols.start().get(), symbols.end().index());
            let Some(sides) = self.sides.get(first as usize..=last) else {
                let (ahead, behind) = (ANYTHING, 0);
                self.stretches.push(Stretch {
                    symbols,
                    ahead,
                    behind,
                });
                continue;
            };
            for alike in sides.chunk_by(PartialEq::eq) {
                let ((ahead, behind), end) = (alike[0], first + alike.len() as u32);
                let symbols = Symbol::new(first)..=Symbol::new(end - 1);
                self.stretches.push(Stretch {
                    symbols,
                    ahead,
                    behind,
                });
                first = end;
            }
        }
        self.stretches_of[set as usize] = Some(start..self.stretches.len());
        start..self.stretches.len()
    }

    fn memory_usage(&self) -> usize {
        self.graph.memory_usage()
            + self.edges.memory_usage()
            + size_of_val(&*self.stretches)
            + size_of_val(&*self.states)
            + size_of_val(&*self.plain_states)
            + size_of_val(&*self.visits)
    }
}
