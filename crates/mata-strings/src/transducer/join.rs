//! Two transducers side by side, in O(m₁ · m₂) steps. Composition, restriction and images are this.
//!
//! The two take together the steps that read the tape they share. Their other steps are their *own*.
//! Between two shared steps, the own steps of the two could come in any order, and each order would
//! be a path of the result. So there is a filter (Allauzen, Riley and Schalkwyk, "Filters for
//! Efficient Composition of Weighted Finite-State Transducers", 2010): at each pair of states one
//! side *leads*. The other may move first only if the leader then waits for the next shared step.
//!
//! Any choice of leaders gives each pair of paths one order. A good choice also keeps the tapes in
//! step. In `a→b` and then `b→c`, the right side has to write its `c` before the left one reads the
//! next `a`. Otherwise the output falls behind with each composition, and the states that remember
//! it multiply. So the leader is the side that is in the middle of something.

use mata_algos::PairTable;
use mata_core::{Budget, Limit, LimitError, Meter, State};

use super::draft::{Draft, OPERATION};
use super::operand::{Operand, Row};
use super::steps::{Letters, Step, Tapes};

const LEFT: usize = 0;
const RIGHT: usize = 1;

/// A state of the result.
#[derive(Clone, Copy)]
struct Node {
    states: [State; 2],
    /// The side that takes no own step before the next shared one.
    waiting: Option<usize>,
}

impl Node {
    fn new(left: State, right: State) -> Self {
        Self {
            states: [left, right],
            waiting: None,
        }
    }
}

/// The draft of the two sides together. It has every reachable pair, and is not contracted.
pub(super) fn join(sides: [Operand<'_>; 2], budget: &Budget) -> Result<Draft, LimitError> {
    let [left, right] = [sides[LEFT].nfa(), sides[RIGHT].nfa()];
    // A side only ever waits for the own steps of the other, and a language has none.
    let copies = if sides[RIGHT].is_language() { 1 } else { 3 };
    if right.num_states() > u32::MAX as usize / copies {
        return Err(LimitError::new(OPERATION, Limit::Ids));
    }
    let mut join = Join {
        sides,
        table: PairTable::new(left.num_states(), copies * right.num_states()),
        num_right: right.num_states() as u32,
        draft: Draft::with_capacity(left.num_states().max(right.num_states())),
        meter: budget.meter(OPERATION),
        charged: 0,
    };
    for p in left.initial() {
        for q in right.initial() {
            let state = join.state_of(Node::new(p, q));
            join.draft.initial.push(state);
        }
        join.charge(right.initial().len())?;
    }
    while let Some(node) = join.next_node() {
        let rows = join.rows(node);
        match node.waiting {
            Some(waiting) => join.add_own_steps(1 - waiting, node, &rows),
            None => join.add_own_steps_in_order(node, &rows),
        }
        join.add_shared_steps(&rows)?;
        (join.draft).end_row(rows[LEFT].is_final && rows[RIGHT].is_final);
        join.charge(1)?;
    }
    Ok(join.draft)
}

struct Join<'a, 'b> {
    sides: [Operand<'a>; 2],
    /// Numbers the nodes. Who waits is told by adding a multiple of `num_right` to the right state.
    table: PairTable,
    num_right: u32,
    draft: Draft,
    meter: Meter<'b>,
    /// The steps that the meter knows of.
    charged: usize,
}

impl Join<'_, '_> {
    #[inline(always)]
    fn state_of(&mut self, node: Node) -> State {
        let copy = node.waiting.map_or(0, |side| 1 + side as u32);
        let right = node.states[RIGHT].get() + copy * self.num_right;
        self.table.intern(node.states[LEFT], State::new(right))
    }

    /// The first node that has no row yet.
    #[inline]
    fn next_node(&self) -> Option<Node> {
        let &(left, right) = self.table.pairs().get(self.draft.num_rows())?;
        if right.get() < self.num_right {
            return Some(Node::new(left, right));
        }
        Some(Node {
            states: [left, State::new(right.get() % self.num_right)],
            waiting: Some((right.get() / self.num_right) as usize - 1),
        })
    }

    #[inline(always)]
    fn rows(&mut self, node: Node) -> [Row; 2] {
        let [left, right] = &mut self.sides;
        [left.row(node.states[LEFT]), right.row(node.states[RIGHT])]
    }

    /// Adds the own steps that the filter allows from a node in which neither side waits yet.
    #[inline(always)]
    fn add_own_steps_in_order(&mut self, node: Node, rows: &[Row; 2]) {
        let leader = match (rows[LEFT].own.is_empty(), rows[RIGHT].own.is_empty()) {
            (true, true) => return,
            (false, true) => return self.add_own_steps(LEFT, node, rows),
            (true, false) => return self.add_own_steps(RIGHT, node, rows),
            (false, false) => self.leader(node, rows),
        };
        self.add_own_steps(leader, node, rows);
        if rows[leader].can_wait() {
            let waiting = Some(leader);
            self.add_own_steps(1 - leader, Node { waiting, ..node }, rows);
        }
    }

    /// The side that cannot wait, or else the one whose own tapes are behind.
    #[inline]
    fn leader(&mut self, node: Node, rows: &[Row; 2]) -> usize {
        let mut is_behind = |side: usize| self.sides[side].is_behind(node.states[side]);
        match (rows[LEFT].can_wait(), rows[RIGHT].can_wait()) {
            (false, true) => LEFT,
            (true, false) => RIGHT,
            _ if is_behind(LEFT) && !is_behind(RIGHT) => LEFT,
            _ => RIGHT,
        }
    }

    #[inline]
    fn add_own_steps(&mut self, side: usize, mut node: Node, rows: &[Row; 2]) {
        for index in rows[side].own.clone() {
            let step = self.sides[side].own_step(index);
            node.states[side] = step.target;
            if let Some(target) = self.past_silent_step(side, node) {
                let target = self.state_of(target);
                self.draft.push(Step { target, ..step });
            }
        }
    }

    /// The node to store in place of `node`, to which `side` has just moved.
    ///
    /// If that side is in the middle of an `a→b`, this looks one step ahead. A dead end gives `None`.
    /// A node whose only step is silent gives the target of that step. Any other node stays.
    #[inline(always)]
    fn past_silent_step(&mut self, side: usize, node: Node) -> Option<Node> {
        if !self.sides[side].row(node.states[side]).is_halfway {
            return Some(node);
        }
        let [left, right] = self.rows(node);
        if !left.own.is_empty() || !right.own.is_empty() {
            return Some(node);
        }
        let mut only = None;
        for left in left.shared {
            let (left_tapes, left_post) = self.sides[LEFT].shared_bundle(left);
            for right in right.shared.clone() {
                let (right_tapes, right_post) = self.sides[RIGHT].shared_bundle(right);
                for run in left_post.common_runs(right_post) {
                    match (only, left_tapes | right_tapes, run.left, run.right) {
                        (None, 0, &[p], &[q]) => only = Some(Node::new(p, q)),
                        _ => return Some(node),
                    }
                }
            }
        }
        only
    }

    #[inline]
    fn add_shared_steps(&mut self, [left, right]: &[Row; 2]) -> Result<(), LimitError> {
        for left in left.shared.clone() {
            let (left_tapes, left_post) = self.sides[LEFT].shared_bundle(left);
            for right in right.shared.clone() {
                let (right_tapes, right_post) = self.sides[RIGHT].shared_bundle(right);
                for run in left_post.common_runs(right_post) {
                    for &p in run.left {
                        for &q in run.right {
                            self.add_shared(left_tapes | right_tapes, run.range(), Node::new(p, q));
                        }
                        if run.right.len() > 1 {
                            self.charge(0)?;
                        }
                    }
                }
                self.charge(left_post.runs().len() + right_post.runs().len())?;
            }
        }
        Ok(())
    }

    /// Adds a shared step, which reads `tapes` of the result.
    #[inline(always)]
    fn add_shared(&mut self, tapes: Tapes, letters: Letters, target: Node) {
        // The step is silent if its letter is on the dropped tape alone. Where only own steps can
        // follow, they are taken right away, so `a→b` and then `b→c` has no state for the `b`.
        if tapes == 0 {
            let rows = self.rows(target);
            if !(rows[LEFT].can_wait() && rows[RIGHT].can_wait()) {
                return self.add_own_steps_in_order(target, &rows);
            }
        }
        let target = self.state_of(target);
        self.draft.push(Step::new(tapes, letters, target));
    }

    /// Reports `work`, and the steps that were added since the last report.
    #[inline(always)]
    fn charge(&mut self, work: usize) -> Result<(), LimitError> {
        let new_steps = self.draft.num_steps() - self.charged;
        self.charged += new_steps;
        self.meter
            .step(work + new_steps, self.table.pairs().len(), || {
                let sides = self.sides[LEFT].memory_usage() + self.sides[RIGHT].memory_usage();
                sides + self.table.memory_usage() + self.draft.memory_usage()
            })
    }
}
