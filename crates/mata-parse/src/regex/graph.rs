//! From the syntax tree to a graph with silent moves.
//!
//! Thompson's construction (CACM 1968), built from the end of the pattern, so that a node is "what
//! is left to match" and equal remainders are one node. Linear in the expanded size.

use hashbrown::HashMap;
use mata_core::{LimitError, Meter};
use regex_syntax::hir::{Class, Hir, HirKind, Look, LookSet, Repetition};

use super::look::{self, Behind};
use super::{Matching, RegexOptions};
use crate::model::chars::CharSet;
use crate::model::chars::named::to_set;

pub(super) type NodeId = u32;
pub(super) type SetId = u32;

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
    /// The assertion is kept as its number, which can be hashed.
    Assert {
        look: u32,
        next: NodeId,
    },
}

const ACCEPT: NodeId = 0;

pub(super) struct Graph {
    pub(super) nodes: Vec<Node>,
    /// For each node, at least the facts that assertions can ask for before a character is read.
    pub(super) asks: Vec<Behind>,
    pub(super) sets: Vec<CharSet>,
    pub(super) looks: LookSet,
    pub(super) start: NodeId,
}

/// Work that is left. Each step takes the node that comes after its part of the pattern, and gives
/// the node at which that part begins.
enum Step<'a> {
    Match(&'a Hir),
    /// The items of a sequence, from the last.
    Sequence(&'a [Hir]),
    /// Joins the branch just built to the `others`, and goes on with the `rest`.
    Branch {
        rest: &'a [Hir],
        others: Option<NodeId>,
        exit: NodeId,
    },
    Times {
        item: &'a Hir,
        count: u32,
    },
    /// Makes the copy just built optional, and goes on with `count` more.
    Optional {
        item: &'a Hir,
        count: u32,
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
    graph: Graph,
    steps: Vec<Step<'a>>,
    node_ids: HashMap<Node, NodeId>,
    char_ids: HashMap<char, SetId>,
    class_ids: HashMap<CharSet, SetId>,
    /// The copies of a repetition share their classes, which need not be hashed again.
    classes_by_address: HashMap<*const Class, SetId>,
    /// The node that matches every word, if there is one. It absorbs its alternatives.
    everything: Option<NodeId>,
}

impl Graph {
    pub(super) fn new(
        tree: &Hir,
        options: &RegexOptions,
        meter: &mut Meter<'_>,
    ) -> Result<Self, LimitError> {
        let mut builder = Builder::new(tree);
        let is_search = options.matching == Matching::Search;
        let mut node = ACCEPT;
        if is_search {
            node = builder.skip_to(ACCEPT, options);
            builder.everything = Some(node);
        }
        while let Some(step) = builder.steps.pop() {
            let before = builder.graph.nodes.len();
            node = builder.take(step, node);
            let work = 4 * (1 + builder.graph.nodes.len() - before);
            meter.step(work, 0, || builder.memory_usage())?;
        }
        if is_search && !builder.is_everything(node) {
            node = builder.skip_to(node, options);
        }
        builder.graph.start = node;
        Ok(builder.graph)
    }

    pub(super) fn memory_usage(&self) -> usize {
        size_of_val(&*self.nodes) + self.asks.len() + 64 * self.sets.len()
    }
}

impl<'a> Builder<'a> {
    fn new(tree: &'a Hir) -> Self {
        const USUAL_NODES: usize = 100;
        let mut builder = Self {
            graph: Graph {
                nodes: Vec::with_capacity(USUAL_NODES),
                asks: Vec::with_capacity(USUAL_NODES),
                sets: Vec::with_capacity(USUAL_NODES / 4),
                looks: tree.properties().look_set(),
                start: ACCEPT,
            },
            steps: vec![Step::Match(tree)],
            node_ids: HashMap::with_capacity(USUAL_NODES),
            char_ids: HashMap::with_capacity(USUAL_NODES / 4),
            class_ids: HashMap::new(),
            classes_by_address: HashMap::new(),
            everything: None,
        };
        builder.node(Node::Accept, 0);
        builder
    }

    fn take(&mut self, step: Step<'a>, node: NodeId) -> NodeId {
        match step {
            Step::Match(tree) => self.begin(tree, node),
            Step::Sequence([]) | Step::Times { count: 0, .. } => node,
            Step::Sequence([rest @ .., last]) => self.then(last, Step::Sequence(rest), node),
            Step::Times { item, count } => {
                let count = count - 1;
                self.then(item, Step::Times { item, count }, node)
            }
            Step::Branch { rest, others, exit } => {
                let all = others.map_or(node, |others| self.fork(node, others));
                let [rest @ .., last] = rest else { return all };
                let others = Some(all);
                self.then(last, Step::Branch { rest, others, exit }, exit)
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

    /// Plans to build `tree` in front of `next`, and then to take `step`.
    fn then(&mut self, tree: &'a Hir, step: Step<'a>, next: NodeId) -> NodeId {
        self.steps.extend([step, Step::Match(tree)]);
        next
    }

    fn begin(&mut self, tree: &'a Hir, next: NodeId) -> NodeId {
        match tree.kind() {
            HirKind::Empty => {}
            HirKind::Literal(text) => {
                let text = String::from_utf8_lossy(&text.0);
                return text.chars().rfold(next, |next, character| {
                    let set = self.char_id(character);
                    self.node(Node::Read { set, next }, 0)
                });
            }
            HirKind::Class(class) => {
                let set = self.class_id(class);
                return self.node(Node::Read { set, next }, 0);
            }
            HirKind::Look(look) => return self.assertion(*look, next),
            HirKind::Repetition(repetition) => return self.begin_repetition(repetition, next),
            HirKind::Capture(group) => self.steps.push(Step::Match(&group.sub)),
            HirKind::Concat(items) => self.steps.push(Step::Sequence(items)),
            HirKind::Alternation(branches) => {
                if let [rest @ .., last] = &branches[..] {
                    let (others, exit) = (None, next);
                    self.then(last, Step::Branch { rest, others, exit }, next);
                }
            }
        }
        next
    }

    fn begin_repetition(&mut self, repetition: &'a Repetition, exit: NodeId) -> NodeId {
        let (item, facts) = (&*repetition.sub, repetition.sub.properties());
        let can_be_empty = facts.minimum_len() == Some(0) && facts.look_set().is_empty();
        let min = if can_be_empty { 0 } else { repetition.min };
        let max = if self.is_everything(exit) {
            Some(min)
        } else {
            repetition.max
        };
        // The last required copy of an unbounded repetition is the body of its loop.
        let count = max.map_or(min.saturating_sub(1), |_| min);
        self.steps.push(Step::Times { item, count });
        match max {
            None => {
                let fork = self.open_loop(self.asks(exit) | look::asked_by(facts.look_set()));
                let may_skip = min == 0;
                self.then(
                    item,
                    Step::CloseLoop {
                        fork,
                        exit,
                        may_skip,
                    },
                    fork,
                )
            }
            Some(max) if max > min => {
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
            }
            Some(_) => exit,
        }
    }

    /// The node that reads any text and then goes on at `exit`.
    fn skip_to(&mut self, exit: NodeId, options: &RegexOptions) -> NodeId {
        let (set, next) = (
            self.set_id(options.universe.chars()),
            self.open_loop(self.asks(exit)),
        );
        let any = self.node(Node::Read { set, next }, 0);
        self.graph.nodes[next as usize] = Node::Fork(any, exit);
        next
    }

    /// A node that is filled in once the body of its loop is built.
    fn open_loop(&mut self, asks: Behind) -> NodeId {
        self.graph.nodes.push(Node::Accept);
        self.graph.asks.push(asks);
        self.graph.nodes.len() as NodeId - 1
    }

    fn assertion(&mut self, look: Look, next: NodeId) -> NodeId {
        let asks = self.asks(next) | look::asked_by(LookSet::singleton(look));
        let look = look.as_repr();
        self.node(Node::Assert { look, next }, asks)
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

    fn node(&mut self, node: Node, asks: Behind) -> NodeId {
        *self.node_ids.entry(node).or_insert_with(|| {
            self.graph.nodes.push(node);
            self.graph.asks.push(asks);
            self.graph.nodes.len() as NodeId - 1
        })
    }

    fn asks(&self, node: NodeId) -> Behind {
        self.graph.asks[node as usize]
    }

    fn is_everything(&self, node: NodeId) -> bool {
        self.everything == Some(node)
    }

    fn char_id(&mut self, character: char) -> SetId {
        *self.char_ids.entry(character).or_insert_with(|| {
            self.graph.sets.push(character.into());
            self.graph.sets.len() as SetId - 1
        })
    }

    fn class_id(&mut self, class: &'a Class) -> SetId {
        let address = std::ptr::from_ref(class);
        if let Some(&id) = self.classes_by_address.get(&address) {
            return id;
        }
        let id = self.set_id(to_set(class));
        self.classes_by_address.insert(address, id);
        id
    }

    fn set_id(&mut self, set: CharSet) -> SetId {
        *self.class_ids.entry(set).or_insert_with_key(|set| {
            self.graph.sets.push(set.clone());
            self.graph.sets.len() as SetId - 1
        })
    }

    fn memory_usage(&self) -> usize {
        self.graph.memory_usage() + self.node_ids.allocation_size()
    }
}
