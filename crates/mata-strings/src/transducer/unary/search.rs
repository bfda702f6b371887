//! The linear sets of a transducer with one letter, by a search with acceleration (Karp and Miller,
//! "Parallel Program Schemata", 1969).
//!
//! A node is a state with a linear set, all of whose vectors lead there. A step adds to the base.
//! When a path comes back to a state, the loop that it has closed becomes a period of each state on
//! that loop, and the search goes on from the loop's start with that period. A node is dropped if
//! another one of its state has all of its vectors. The shortest bases go first.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use mata_core::{Budget, LimitError, State};

use super::periods::{PeriodSet, Periods, Vector};
use crate::transducer::Transducer;

/// The search can take exponential time, so it gets only this much work for each state.
const WORK_PER_STATE: usize = 1 << 10;

/// The linear sets that have the same periods.
pub(super) struct Group {
    pub(super) periods: Vec<Vector>,
    pub(super) bases: Vec<Vector>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Linear {
    base: Vector,
    periods: PeriodSet,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Node {
    state: State,
    set: Linear,
    parent: Option<usize>,
}

#[derive(Default)]
struct Search {
    periods: Periods,
    nodes: Vec<Node>,
    /// For each state, its linear sets that no other includes, and the loops that pass it.
    reached: Vec<Vec<Linear>>,
    loops: Vec<PeriodSet>,
    /// Among equally short bases, those with more periods go first.
    pending: BinaryHeap<(Reverse<u32>, u32, Node)>,
}

/// The accepted vectors, or `None` if that takes too long. The transducer has no silent step.
pub(super) fn linear_sets(
    transducer: &Transducer,
    budget: &Budget,
) -> Result<Option<Vec<Group>>, LimitError> {
    let (num_states, mut meter) = (transducer.num_states(), budget.meter("reduction"));
    let mut search = Search {
        reached: vec![Vec::new(); num_states],
        loops: vec![0; num_states],
        ..Search::default()
    };
    for state in transducer.initial() {
        let set = Linear {
            base: Vector::default(),
            periods: 0,
        };
        search.push(Node {
            state,
            set,
            parent: None,
        });
    }
    let mut charged = 0;
    while let Some((_, _, node)) = search.pending.pop() {
        if search.visit(node, transducer).is_none()
            || search.periods.work > WORK_PER_STATE * num_states
        {
            return Ok(None);
        }
        let work = search.periods.work - std::mem::replace(&mut charged, search.periods.work);
        meter.step(1 + work, 0, || {
            2 * size_of::<Node>() * (search.nodes.len() + search.pending.len())
        })?;
    }

    let mut accepted = Vec::new();
    for state in transducer.finals() {
        for set in std::mem::take(&mut search.reached[state.index()]) {
            if !is_covered(&mut search.periods, &accepted, set) {
                insert(&mut search.periods, &mut accepted, set);
            }
            meter.step(accepted.len(), 0, || 0)?;
        }
    }
    // Two linear sets can be the halves of a third: one without some period, and one after it.
    while let Some(whole) = widened(&mut search.periods, &accepted) {
        insert(&mut search.periods, &mut accepted, whole);
        meter.step(accepted.len(), 0, || 0)?;
        if search.periods.work > 2 * WORK_PER_STATE * num_states {
            break;
        }
    }
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for set in accepted {
        let periods = search.periods.generators(set.periods);
        groups.entry(periods).or_default().push(set.base);
    }
    let group = |(periods, bases)| Group {
        periods: search.periods.vectors(periods).collect(),
        bases,
    };
    Ok(Some(groups.into_iter().map(group).collect()))
}

impl Search {
    fn push(&mut self, node: Node) {
        let Linear { base, periods } = node.set;
        self.pending
            .push((Reverse(base.sum()), periods.count_ones(), node));
    }

    /// Gives `None` if there are too many periods, or a base is too long.
    fn visit(&mut self, mut node: Node, transducer: &Transducer) -> Option<()> {
        let here = node.state.index();
        node.set.periods |= self.loops[here];
        self.periods.work += 1 + self.reached[here].len();
        if is_covered(&mut self.periods, &self.reached[here], node.set) {
            return Some(());
        }
        if !self.reached[here].is_empty() && self.closes_new_loop(node)? {
            self.push(node);
            return Some(());
        }
        insert(&mut self.periods, &mut self.reached[here], node.set);
        let parent = Some(self.nodes.len());
        self.nodes.push(node);
        for step in transducer.steps(node.state) {
            let base = node.set.base.lengthened(step.tapes)?;
            let (state, set) = (step.target, Linear { base, ..node.set });
            self.push(Node { state, set, parent });
        }
        Some(())
    }

    /// Whether the path to `node` ends in a loop that is no sum of its state's periods. If so, the loop
    /// becomes a period of each state on it, and the node at its start is queued again.
    fn closes_new_loop(&mut self, node: Node) -> Option<bool> {
        let ancestors = || {
            std::iter::successors(node.parent, |&it| self.nodes[it].parent).map(|it| self.nodes[it])
        };
        let mut length = 0;
        let start = ancestors()
            .inspect(|_| length += 1)
            .find(|it| it.state == node.state);
        self.periods.work += length / 8;
        let Some(start) = start else {
            return Some(false);
        };
        let period = node.set.base.minus(&start.set.base)?;
        if self.periods.is_sum(self.loops[node.state.index()], period) {
            return Some(false);
        }
        let period = self.periods.set_of(period)?;
        let is_new = self.loops[node.state.index()] & period == 0;
        for passed in ancestors().take(length) {
            self.loops[passed.state.index()] |= period;
        }
        self.push(start);
        Some(is_new)
    }
}

/// One of `sets` with a period taken off its base, if `sets` have the vectors that this adds. For
/// example, with `{0}` among them, `2 + 2k` widens to `0 + 2k`.
fn widened(periods: &mut Periods, sets: &[Linear]) -> Option<Linear> {
    sets.iter().find_map(|set| {
        let generators = periods.generators(set.periods);
        periods
            .each_of(generators)
            .into_iter()
            .find_map(|(one, period)| {
                let base = set.base.minus(&period)?;
                let half = Linear {
                    base,
                    periods: generators & !one,
                };
                is_covered(periods, sets, half).then_some(Linear {
                    base,
                    periods: generators,
                })
            })
    })
}

fn includes(periods: &mut Periods, larger: Linear, smaller: Linear) -> bool {
    smaller.base.minus(&larger.base).is_some_and(|gap| {
        periods.covers(larger.periods, smaller.periods) && periods.is_sum(larger.periods, gap)
    })
}

fn is_covered(periods: &mut Periods, sets: &[Linear], set: Linear) -> bool {
    sets.iter().any(|&known| includes(periods, known, set))
}

fn insert(periods: &mut Periods, sets: &mut Vec<Linear>, set: Linear) {
    sets.retain(|&known| !includes(periods, set, known));
    sets.push(set);
}
