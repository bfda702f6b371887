//! From the graph with epsilon moves to an automaton without them.
//!
//! The states are the start node and the nodes that a character leads to, as in the follow
//! automaton (Ilie and Yu, 2003). The *closure* of a state is the nodes that its epsilon moves
//! reach. Each node there that reads a set gives the state a transition. Time is linear in the
//! sizes of the closures.
//!
//! Assertions are evaluated on the way. A state remembers what they may ask about the character
//! that led to it, and each path through the closure carries a mask of what may come next. In
//! `.\b.`, the first dot leads to two states, one for `\w` and one for the other characters. From
//! the first, `\b` lets the second dot read only what is outside `\w`, and from the other only
//! `\w`.

use std::ops::{Range, RangeInclusive};

use hashbrown::HashMap;
use mata_core::{Budget, EdgeList, LimitError, Meter, Nfa, State, Symbol};

use super::assertions::{ANYTHING, AllowedNext, END, LAST_NEWLINE, MUST_END, Membership};
use super::graph::{Graph, Node, NodeId};
use crate::model::chars::CharClasses;
use crate::regex::error::RegexError;
use crate::regex::options::max_parts;
use crate::regex::terms::{SetId, Terms};

pub(super) fn automaton(
    terms: &Terms,
    graph: &Graph,
    classes: &CharClasses,
    max_size: usize,
    budget: &Budget,
    meter: &mut Meter<'_>,
) -> Result<Nfa, RegexError> {
    let mut search = Search::new(terms, graph, classes);
    let initial = search.state(graph.start, 0);
    let (mut expanded, mut total_work) = (0, 0_usize);
    while expanded < search.states.len() {
        let work = search.expand(State::from_index(expanded), max_parts(max_size), meter)?;
        (expanded, total_work) = (expanded + 1, total_work + work);
        if total_work > max_parts(max_size) {
            let message =
                format!("the pattern needs too many transitions for the size limit of {max_size}");
            return Err(RegexError::too_large(message));
        }
    }
    let Search { edges, finals, .. } = search;
    // Nothing else can keep a state from reaching a final one.
    let may_have_dead_ends = !graph.assertions.sets.is_empty() || finals.is_empty();
    let mut nfa = Nfa::from_parts(edges.finish(budget)?, vec![initial].into(), finals.into());
    if may_have_dead_ends {
        nfa.retain_states(&mata_core::graph::useful(&nfa));
    }
    Ok(nfa)
}

/// Neighbouring symbols of one set that have the same membership, and so share a transition.
struct SymbolRun {
    symbols: RangeInclusive<Symbol>,
    membership: Membership,
}

struct Search<'a> {
    terms: &'a Terms,
    graph: &'a Graph,
    classes: &'a CharClasses,
    /// The membership of each class of characters. It is empty if the pattern has no assertions.
    memberships: Vec<Membership>,
    runs: Vec<SymbolRun>,
    /// For each set that was read so far, its part of `runs`.
    runs_of: Vec<Option<Range<usize>>>,
    /// For each state, its node and what it remembers of the previous character.
    states: Vec<(NodeId, Membership)>,
    /// For each node, its state that remembers nothing, which is the usual case. The rest are in
    /// `other_states`.
    plain_states: Vec<Option<State>>,
    other_states: HashMap<(NodeId, Membership), State>,
    /// For each node, the last state whose closure reached it, and what was allowed next on those
    /// paths.
    visits: Vec<(State, AllowedNext)>,
    stack: Vec<(NodeId, AllowedNext)>,
    edges: EdgeList,
    finals: Vec<State>,
}

impl<'a> Search<'a> {
    fn new(terms: &'a Terms, graph: &'a Graph, classes: &'a CharClasses) -> Self {
        let (mut memberships, seen) = (Vec::new(), &graph.assertions.sets);
        if !seen.is_empty() {
            memberships.extend(classes.least_members().map(|member| {
                let has = |&set: &SetId| Membership::from(terms.chars(set).contains(member));
                seen.iter()
                    .rfold(0, |membership, set| membership << 1 | has(set))
            }));
        }
        Self {
            terms,
            graph,
            classes,
            memberships,
            runs: Vec::with_capacity(2 * terms.num_sets()),
            runs_of: vec![None; terms.num_sets()],
            states: Vec::with_capacity(graph.nodes.len()),
            plain_states: vec![None; graph.nodes.len()],
            other_states: HashMap::new(),
            visits: vec![(State::new(0), 0); graph.nodes.len()],
            stack: Vec::new(),
            edges: EdgeList::with_capacity(graph.nodes.len() + 32),
            finals: Vec::new(),
        }
    }

    /// The state for `node` after a character with the membership `behind`. It keeps only the bits
    /// that an assertion may ask about, so that a node is not split into more states than it needs.
    fn state(&mut self, node: NodeId, behind: Membership) -> State {
        let needed = self.graph.needs_behind[node as usize] & self.graph.assertions.asked_behind;
        let key = (node, behind & (needed | MUST_END));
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
        self.stack.push((
            start,
            if behind & MUST_END == 0 {
                ANYTHING
            } else {
                END
            },
        ));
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
                    // Marking the later copies as visited keeps the search from skipping to them.
                    self.visit(source, later, ahead);
                    self.stack.extend([(exit, ahead), (copy, ahead)]);
                }
                Node::Assert { test, next } => {
                    let allowed = self.graph.assertions.allowed_by(test, behind);
                    self.stack.push((next, ahead & allowed));
                }
            }
            total_work += work;
            meter.step(work, self.states.len(), || self.memory_usage())?;
        }
        Ok(total_work)
    }

    /// Marks `node` as reached from `source`, and returns the part of `ahead` that is new.
    fn visit(&mut self, source: State, node: NodeId, ahead: AllowedNext) -> AllowedNext {
        let visit = &mut self.visits[node as usize];
        let known = if visit.0 == source { visit.1 } else { 0 };
        *visit = (source, known | ahead);
        ahead & !known
    }

    /// Adds transitions under the members of `set` that may be `ahead`, and returns the work done.
    fn read(&mut self, source: State, set: SetId, ahead: AllowedNext, next: NodeId) -> usize {
        let runs = self.runs_of(set);
        for at in runs.clone() {
            let membership = self.runs[at].membership;
            let target = if ahead & 1 << membership != 0 {
                self.state(next, membership)
            } else if ahead & LAST_NEWLINE != 0 && membership == self.graph.assertions.newline {
                self.state(next, membership | MUST_END)
            } else {
                continue;
            };
            self.edges
                .push(source, self.runs[at].symbols.clone(), target);
        }
        runs.len().max(1)
    }

    fn runs_of(&mut self, set: SetId) -> Range<usize> {
        if let Some(known) = &self.runs_of[set.index()] {
            return known.clone();
        }
        let start = self.runs.len();
        let ranges = self.terms.chars(set).ranges();
        for symbols in ranges.filter_map(|range| self.classes.starting_in(range)) {
            let (mut first, last) = (symbols.start().get(), symbols.end().index());
            let Some(memberships) = self.memberships.get(first as usize..=last) else {
                self.runs.push(SymbolRun {
                    symbols,
                    membership: 0,
                });
                continue;
            };
            for alike in memberships.chunk_by(PartialEq::eq) {
                let (membership, end) = (alike[0], first + alike.len() as u32);
                let symbols = Symbol::new(first)..=Symbol::new(end - 1);
                self.runs.push(SymbolRun {
                    symbols,
                    membership,
                });
                first = end;
            }
        }
        self.runs_of[set.index()] = Some(start..self.runs.len());
        start..self.runs.len()
    }

    fn memory_usage(&self) -> usize {
        self.graph.memory_usage()
            + self.edges.memory_usage()
            + size_of_val(&*self.runs)
            + size_of_val(&*self.states)
            + size_of_val(&*self.plain_states)
            + size_of_val(&*self.visits)
    }
}
