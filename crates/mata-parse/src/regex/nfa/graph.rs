//! From a plain term to a graph with silent moves.
//!
//! Thompson's construction (CACM 1968), built from the end of the pattern, so that a node is "what
//! is left to match" and equal remainders are one node. Linear in the expanded size.

use hashbrown::HashMap;
use mata_core::{LimitError, Meter};

use super::sight::{Kind, MOST_SETS, Sight, Test};
use crate::regex::terms::{Counts, Peek, SetId, Term, TermId, Terms, UNBOUNDED};

pub(super) type NodeId = u32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Accept,
    Read {
        set: SetId,
        next: NodeId,
    },
    Fork(NodeId, NodeId),
    /// A fork into a bounded repetition's `copy`, which leads on to the `later` copies, or out.
    /// Whatever those match this node matches without skipping to them, so they are not entered
    /// silently. That keeps `(x?y?){1000}` linear.
    Optional {
        copy: NodeId,
        later: NodeId,
        exit: NodeId,
    },
    Assert {
        test: Test,
        next: NodeId,
    },
}

const ACCEPT: NodeId = 0;

pub(super) struct Graph {
    pub(super) nodes: Vec<Node>,
    /// For each node, at least the sets that assertions can ask about before a character is read.
    pub(super) asks: Vec<Kind>,
    pub(super) sight: Sight,
    pub(super) start: NodeId,
}

/// Work that is left. Each step takes the node that comes after its part of the pattern, and gives
/// the node at which that part begins.
enum Step<'a> {
    Match(TermId),
    /// Joins the branch just built to the `others`, and goes on with the `rest`.
    Branch {
        rest: &'a [TermId],
        others: Option<NodeId>,
        exit: NodeId,
    },
    Times {
        item: TermId,
        count: u64,
    },
    /// Makes the copy just built optional, and goes on with `count` more.
    Optional {
        item: TermId,
        count: u64,
        later: NodeId,
        exit: NodeId,
    },
    CloseLoop {
        fork: NodeId,
        exit: NodeId,
        may_skip: bool,
    },
}

struct Builder<'a> {
    terms: &'a Terms,
    graph: Graph,
    steps: Vec<Step<'a>>,
    node_ids: HashMap<Node, NodeId>,
    /// The node that matches every word, if there is one. It absorbs its alternatives.
    everything: Option<NodeId>,
    has_too_many_sets: bool,
}

impl Graph {
    /// The graph of `term`, unless its assertions ask about too many sets.
    pub(super) fn new(
        terms: &Terms,
        term: TermId,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Self>, LimitError> {
        let (mut builder, mut node) = (Builder::new(terms, term), ACCEPT);
        while let Some(step) = builder.steps.pop() {
            node = builder.take(step, node);
            meter.step(8, 0, || {
                let tables = builder.node_ids.allocation_size() + size_of_val(&*builder.steps);
                builder.graph.memory_usage() + tables
            })?;
        }
        builder.graph.start = node;
        Ok((!builder.has_too_many_sets).then_some(builder.graph))
    }

    pub(super) fn memory_usage(&self) -> usize {
        size_of_val(&*self.nodes) + self.asks.len()
    }
}

impl<'a> Builder<'a> {
    fn new(terms: &'a Terms, term: TermId) -> Self {
        /// Room is made at once for the nodes of a pattern, up to so many.
        const MOST_EXPECTED: u64 = 1 << 10;
        let expected = terms.facts(term).size.min(MOST_EXPECTED) as usize + 4;
        let mut steps = Vec::with_capacity(expected.min(64));
        steps.push(Step::Match(term));
        let mut builder = Self {
            terms,
            graph: Graph {
                nodes: Vec::with_capacity(expected),
                asks: Vec::with_capacity(expected),
                sight: Sight::default(),
                start: ACCEPT,
            },
            steps,
            node_ids: HashMap::with_capacity(expected),
            everything: None,
            has_too_many_sets: false,
        };
        builder.node(Node::Accept, 0);
        builder
    }

    fn take(&mut self, step: Step<'a>, node: NodeId) -> NodeId {
        match step {
            Step::Match(term) => self.begin(term, node),
            Step::Times { count: 0, .. } => node,
            Step::Times { item, count } => {
                let count = count - 1;
                self.then(item, Step::Times { item, count }, node)
            }
            Step::Branch { rest, others, exit } => {
                let all = others.map_or(node, |others| self.fork(node, others));
                let [rest @ .., last] = rest else { return all };
                let others = Some(all);
                self.then(*last, Step::Branch { rest, others, exit }, exit)
            }
            Step::Optional {
                item,
                count,
                later,
                exit,
            } => {
                let (copy, asks) = (node, self.asks(node) | self.asks(exit));
                let later = match later == exit {
                    true => self.fork(copy, exit),
                    false => self.node(Node::Optional { copy, later, exit }, asks),
                };
                let Some(count) = count.checked_sub(1) else {
                    return later;
                };
                self.then(
                    item,
                    Step::Optional {
                        item,
                        count,
                        later,
                        exit,
                    },
                    later,
                )
            }
            Step::CloseLoop {
                fork,
                exit,
                may_skip,
            } => {
                self.graph.nodes[fork as usize] = Node::Fork(node, exit);
                if may_skip { fork } else { node }
            }
        }
    }

    /// Plans to build `term` in front of `next`, and then to take `step`.
    #[inline]
    fn then(&mut self, term: TermId, step: Step<'a>, next: NodeId) -> NodeId {
        self.steps.push(step);
        match self.terms.get(term) {
            Term::Set(set) => return self.node(Node::Read { set, next }, 0),
            _ => self.steps.push(Step::Match(term)),
        }
        next
    }

    fn begin(&mut self, mut term: TermId, next: NodeId) -> NodeId {
        while let Term::Then(first, second) = self.terms.get(term) {
            self.steps.push(Step::Match(first));
            term = second;
        }
        match self.terms.get(term) {
            Term::Set(set) => self.node(Node::Read { set, next }, 0),
            Term::Repeat(..) if term == TermId::EVERYTHING && next == ACCEPT => self.everything(),
            Term::Repeat(item, counts) => self.begin_repetition(item, counts, next),
            Term::Or(list) => match self.terms.list(list) {
                [rest @ .., last] => self.then(
                    *last,
                    Step::Branch {
                        rest,
                        others: None,
                        exit: next,
                    },
                    next,
                ),
                [] => next,
            },
            other => (self.terms.peek(other)).map_or(next, |peek| self.assertion(peek, next)),
        }
    }

    fn begin_repetition(
        &mut self,
        item: TermId,
        Counts { min, max }: Counts,
        exit: NodeId,
    ) -> NodeId {
        let max = if self.is_everything(exit) { min } else { max };
        // The last required copy of an unbounded repetition is the body of its loop.
        let count = min.saturating_sub((max == UNBOUNDED).into());
        self.steps.push(Step::Times { item, count });
        if max == UNBOUNDED {
            let looks_behind = self.terms.facts(item).looks_behind;
            let fork = self.open_loop(if looks_behind {
                Kind::MAX
            } else {
                self.asks(exit)
            });
            self.then(
                item,
                Step::CloseLoop {
                    fork,
                    exit,
                    may_skip: min == 0,
                },
                fork,
            )
        } else if max > min {
            let (count, later) = (max - min - 1, exit);
            self.then(
                item,
                Step::Optional {
                    item,
                    count,
                    later,
                    exit,
                },
                exit,
            )
        } else {
            exit
        }
    }

    fn everything(&mut self) -> NodeId {
        if let (None, Term::Set(set)) = (self.everything, self.terms.get(TermId::ANY_CHAR)) {
            let next = self.open_loop(0);
            let any = self.node(Node::Read { set, next }, 0);
            self.graph.nodes[next as usize] = Node::Fork(any, ACCEPT);
            self.everything = Some(next);
        }
        self.everything.unwrap_or(ACCEPT)
    }

    /// A node that is filled in once the body of its loop is built.
    fn open_loop(&mut self, asks: Kind) -> NodeId {
        self.graph.nodes.push(Node::Accept);
        self.graph.asks.push(asks);
        self.graph.nodes.len() as NodeId - 1
    }

    fn assertion(&mut self, peek: Peek, next: NodeId) -> NodeId {
        let (Peek::Next(set, _) | Peek::Previous(set, _) | Peek::EndOrLast(set)) = peek;
        let sight = &mut self.graph.sight;
        let at = sight
            .sets
            .iter()
            .position(|&it| it == set)
            .unwrap_or(sight.sets.len());
        if at == MOST_SETS {
            self.has_too_many_sets = true;
            return next;
        } else if at == sight.sets.len() {
            sight.sets.push(set);
            sight.newline |= Kind::from(self.terms.chars(set).contains('\n')) << at;
        }
        let (test, asks) = match (peek, at as u8) {
            (Peek::Next(_, wanted), set) => (Test::Next { set, wanted }, 0),
            (Peek::Previous(_, wanted), set) => (Test::Previous { set, wanted }, 1 << set),
            (Peek::EndOrLast(_), _) => (Test::EndOrLastNewline, 0),
        };
        sight.asked_behind |= asks;
        self.node(Node::Assert { test, next }, self.asks(next) | asks)
    }

    fn fork(&mut self, left: NodeId, right: NodeId) -> NodeId {
        if left == right || self.is_everything(left) {
            left
        } else if self.is_everything(right) {
            right
        } else {
            self.node(Node::Fork(left, right), self.asks(left) | self.asks(right))
        }
    }

    fn node(&mut self, node: Node, asks: Kind) -> NodeId {
        *self.node_ids.entry(node).or_insert_with(|| {
            self.graph.nodes.push(node);
            self.graph.asks.push(asks);
            self.graph.nodes.len() as NodeId - 1
        })
    }

    fn asks(&self, node: NodeId) -> Kind {
        self.graph.asks[node as usize]
    }

    fn is_everything(&self, node: NodeId) -> bool {
        self.everything == Some(node)
    }
}
