//! From a plain term to a graph with epsilon moves, by Thompson's construction (CACM 1968).
//!
//! The graph is built from the end of the pattern to its start, so each node is made after the
//! nodes that it leads to, loops aside. A node thus stands for a *remainder*: all that is left to
//! match from there. Equal nodes are made once, so equal remainders are shared. In `ab|cb`, both
//! branches lead to the same node for `b`:
//!
//! ```text
//!        +--> read a --+
//! fork --+             +--> read b --> accept
//!        +--> read c --+
//! ```
//!
//! Repetitions are written out, and time is linear in that size. A stack of [`Step`]s takes the
//! place of recursion, so a deep pattern cannot overflow the call stack.

use hashbrown::HashMap;
use mata_core::{LimitError, Meter};

use super::assertions::{AssertionSets, MAX_SETS, Membership, Test};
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
    /// A fork in a bounded repetition: into one more `copy` of the item, which leads on to the
    /// `later` copies, or to the `exit`.
    ///
    /// If the item can be empty, an epsilon path leads through `copy` to `later`. That path is
    /// never followed: all that the later copies match, this node matches without skipping a copy.
    /// So `(x?y?){1000}` has a linear number of transitions, and not a quadratic one.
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
    /// For each node, the sets that an assertion may ask about the previous character before
    /// another is read. It may name more sets than needed.
    pub(super) needs_behind: Vec<Membership>,
    /// What the assertions can see of a character: the sets that they ask about.
    pub(super) assertions: AssertionSets,
    pub(super) start: NodeId,
}

/// Work that is left. Each step takes the node that comes after its part of the pattern, and gives
/// the node at which that part begins.
enum Step<'a> {
    /// Builds a term.
    Match(TermId),
    /// Joins the branch just built to the `others`, and goes on with the `rest`.
    Branch {
        rest: &'a [TermId],
        others: Option<NodeId>,
        exit: NodeId,
    },
    /// Builds `count` copies of `item` in a row.
    Required { item: TermId, count: u64 },
    /// Makes the copy just built optional, and goes on with `count` more.
    Optional {
        item: TermId,
        count: u64,
        later: NodeId,
        exit: NodeId,
    },
    /// Fills in the `fork` of a loop whose body was just built. `x*` may skip the body, and `x+`
    /// may not.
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
    /// The node that accepts any rest of the text, once there is one. A fork between it and another
    /// node is just this node.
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
        debug_assert!(terms.facts(term).is_plain);
        let (mut builder, mut node) = (Builder::new(terms, term), ACCEPT);
        while let Some(step) = builder.steps.pop() {
            node = builder.run_step(step, node);
            meter.step(8, 0, || {
                let tables = builder.node_ids.allocation_size() + size_of_val(&*builder.steps);
                builder.graph.memory_usage() + tables
            })?;
        }
        builder.graph.start = node;
        debug_assert!(builder.graph.is_complete());
        Ok((!builder.has_too_many_sets).then_some(builder.graph))
    }

    /// Whether each node has its entry in `needs_behind`, and each loop has been closed. An open
    /// loop has `Node::Accept` as its placeholder.
    fn is_complete(&self) -> bool {
        self.nodes.len() == self.needs_behind.len()
            && (self.start as usize) < self.nodes.len()
            && self.nodes.iter().rposition(|&it| it == Node::Accept) == Some(ACCEPT as usize)
    }

    pub(super) fn memory_usage(&self) -> usize {
        size_of_val(&*self.nodes) + self.needs_behind.len()
    }
}

impl<'a> Builder<'a> {
    fn new(terms: &'a Terms, term: TermId) -> Self {
        /// Room is made at once for the nodes of a pattern, up to so many.
        const MAX_EXPECTED: u64 = 1 << 10;
        let expected = terms.facts(term).size.min(MAX_EXPECTED) as usize + 4;
        let mut steps = Vec::with_capacity(expected.min(64));
        steps.push(Step::Match(term));
        let mut builder = Self {
            terms,
            graph: Graph {
                nodes: Vec::with_capacity(expected),
                needs_behind: Vec::with_capacity(expected),
                assertions: AssertionSets::default(),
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

    fn run_step(&mut self, step: Step<'a>, node: NodeId) -> NodeId {
        match step {
            Step::Match(term) => self.begin(term, node),
            Step::Required { count: 0, .. } => node,
            Step::Required { item, count } => {
                let count = count - 1;
                self.build_then(item, Step::Required { item, count }, node)
            }
            Step::Branch { rest, others, exit } => {
                let all = others.map_or(node, |others| self.fork(node, others));
                let [rest @ .., last] = rest else { return all };
                let others = Some(all);
                self.build_then(*last, Step::Branch { rest, others, exit }, exit)
            }
            Step::Optional {
                item,
                count,
                later,
                exit,
            } => {
                let (copy, needs_behind) =
                    (node, self.needs_behind(node) | self.needs_behind(exit));
                let later = match later == exit {
                    true => self.fork(copy, exit),
                    false => self.node(Node::Optional { copy, later, exit }, needs_behind),
                };
                self.optional_copies(item, count, later, exit)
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
    fn build_then(&mut self, term: TermId, step: Step<'a>, next: NodeId) -> NodeId {
        self.steps.push(step);
        match self.terms.get(term) {
            Term::Set(set) => return self.node(Node::Read { set, next }, 0),
            _ => self.steps.push(Step::Match(term)),
        }
        next
    }

    /// Starts to build `term` in front of `next`. What cannot be built at once is planned as steps.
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
                [rest @ .., last] => self.build_then(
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
        // If any text may follow, the optional copies add nothing: `a{2,9}.*` is `a{2}.*`.
        let max = if self.is_everything(exit) { min } else { max };
        // The last required copy of an unbounded repetition is the body of its loop.
        let count = min.saturating_sub((max == UNBOUNDED).into());
        self.steps.push(Step::Required { item, count });
        if max == UNBOUNDED {
            let has_look_behind = self.terms.facts(item).has_look_behind;
            let fork = self.open_loop(if has_look_behind {
                Membership::MAX
            } else {
                self.needs_behind(exit)
            });
            self.build_then(
                item,
                Step::CloseLoop {
                    fork,
                    exit,
                    may_skip: min == 0,
                },
                fork,
            )
        } else {
            self.optional_copies(item, max - min, exit, exit)
        }
    }

    /// Plans `count` optional copies of `item` in front of `later`. Skipping one leads to `exit`.
    #[inline]
    fn optional_copies(&mut self, item: TermId, count: u64, later: NodeId, exit: NodeId) -> NodeId {
        let Some(count) = count.checked_sub(1) else {
            return later;
        };
        let step = Step::Optional {
            item,
            count,
            later,
            exit,
        };
        self.build_then(item, step, later)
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
    fn open_loop(&mut self, needs_behind: Membership) -> NodeId {
        self.graph.nodes.push(Node::Accept);
        self.graph.needs_behind.push(needs_behind);
        self.graph.nodes.len() as NodeId - 1
    }

    /// The node for an assertion in front of `next`. Its set gets a number, if it has none yet.
    fn assertion(&mut self, peek: Peek, next: NodeId) -> NodeId {
        let (Peek::Next(set, _) | Peek::Previous(set, _) | Peek::EndOrLast(set)) = peek;
        let assertions = &mut self.graph.assertions;
        let at = assertions
            .sets
            .iter()
            .position(|&it| it == set)
            .unwrap_or(assertions.sets.len());
        if at == MAX_SETS {
            self.has_too_many_sets = true;
            return next;
        } else if at == assertions.sets.len() {
            assertions.sets.push(set);
            assertions.newline |= Membership::from(self.terms.chars(set).contains('\n')) << at;
        }
        let (test, needs_behind) = match (peek, at as u8) {
            (Peek::Next(_, wanted), set) => (Test::Next { set, wanted }, 0),
            (Peek::Previous(_, wanted), set) => (Test::Previous { set, wanted }, 1 << set),
            (Peek::EndOrLast(_), _) => (Test::EndOrLastNewline, 0),
        };
        assertions.asked_behind |= needs_behind;
        self.node(
            Node::Assert { test, next },
            self.needs_behind(next) | needs_behind,
        )
    }

    fn fork(&mut self, left: NodeId, right: NodeId) -> NodeId {
        if left == right || self.is_everything(left) {
            left
        } else if self.is_everything(right) {
            right
        } else {
            self.node(
                Node::Fork(left, right),
                self.needs_behind(left) | self.needs_behind(right),
            )
        }
    }

    /// The id of `node`, which is added unless an equal one exists.
    fn node(&mut self, node: Node, needs_behind: Membership) -> NodeId {
        *self.node_ids.entry(node).or_insert_with(|| {
            self.graph.nodes.push(node);
            self.graph.needs_behind.push(needs_behind);
            self.graph.nodes.len() as NodeId - 1
        })
    }

    fn needs_behind(&self, node: NodeId) -> Membership {
        self.graph.needs_behind[node as usize]
    }

    fn is_everything(&self, node: NodeId) -> bool {
        self.everything == Some(node)
    }
}
