//! An expression as a union of goals, each a small circuit over the automata it mentions.
//!
//! `(a & !b) | c` has the goals `a & !b` and `c`. A goal is a circuit of AND gates whose inputs may
//! be negated. Making one takes a walk and a sort of its part of the expression, and evaluating it
//! takes linear time.

use std::cell::OnceCell;

use super::operand::{Operand, ReducedBy};
use super::simplify::Simplified;
use super::{Expr, Node, Query, tuning};

/// How far a part of the expression is from holding, and from failing: 0 if it does so now,
/// [`NEVER`] if no further word can make it, and otherwise a guess at the letters needed.
pub(super) type Costs = [u32; 2];
pub(super) const NEVER: u32 = u32::MAX;

/// An automaton of a goal, and how the goal depends on it.
#[derive(Clone, Copy)]
pub(super) struct Leaf {
    pub(super) node: usize,
    /// It occurs under an even number of negations.
    pub(super) is_positive: bool,
    /// It occurs under an odd number of negations.
    pub(super) is_negative: bool,
    /// It must accept the word.
    pub(super) is_required: bool,
    /// It must not accept the word.
    pub(super) is_excluded: bool,
}

impl Leaf {
    /// Whether it must accept, and the goal says nothing else about it.
    pub(super) fn is_factor(&self) -> bool {
        self.is_required && !self.is_negative
    }
}

/// A circuit over some automata. A *wire* is the output of a leaf or a gate, and the leaves are
/// numbered first. An input of a gate is an [`Expr`] whose node is the number of a wire.
pub(super) struct Goal {
    pub(super) leaves: Vec<Leaf>,
    /// The wires into each gate, ending where `gate_ends` says. The last gate is the goal.
    inputs: Vec<Expr>,
    gate_ends: Vec<usize>,
    /// The product of the leaves that are [`Leaf::is_factor`], for each reduction, once it is built.
    products: [OnceCell<Box<Operand<'static>>>; 3],
}

impl Goal {
    /// How far the goal is from holding, given the costs of the leaves, which the gates' costs are
    /// appended to.
    #[inline]
    pub(super) fn cost(&self, wires: &mut Vec<Costs>) -> u32 {
        wires.truncate(self.leaves.len());
        let mut start = 0;
        for &end in &self.gate_ends {
            let (mut sum, mut worst, mut to_fail) = (0_u32, 0, NEVER);
            for input in &self.inputs[start..end] {
                let (costs, side) = (wires[input.node()], usize::from(input.is_negated()));
                (sum, worst) = (sum.saturating_add(costs[side]), worst.max(costs[side]));
                to_fail = to_fail.min(costs[1 - side]);
            }
            wires.push([sum.min(NEVER - 1).max(worst), to_fail]);
            start = end;
        }
        wires[wires.len() - 1][0]
    }

    /// Whether the goal holds of a word, given which automata accept it.
    pub(super) fn holds(&self, accepts: impl FnMut(&Leaf) -> bool) -> bool {
        let mut wires = Vec::with_capacity(self.num_wires());
        wires.extend(
            self.leaves
                .iter()
                .map(accepts)
                .map(|yes| [u32::from(!yes), u32::from(yes)]),
        );
        self.cost(&mut wires) == 0
    }

    /// Whether it may hold of some word, as far as a small truth table tells.
    fn is_possible(&self) -> bool {
        let is_mixed = |leaf: &Leaf| leaf.is_positive && leaf.is_negative;
        let mixed = self.count(is_mixed);
        let rows = 1_usize << mixed.min(tuning::MAX_TRUTH_TABLE_WORK.ilog2() as usize);
        let is_plain = mixed == 0 && !self.leaves.is_empty();
        if is_plain || rows * (1 + self.inputs.len()) > tuning::MAX_TRUTH_TABLE_WORK {
            return true;
        }
        (0..rows).any(|mut row| {
            self.holds(|leaf| {
                let bit = row & 1 == 1;
                row >>= usize::from(is_mixed(leaf));
                if is_mixed(leaf) {
                    bit
                } else {
                    leaf.is_positive
                }
            })
        })
    }

    pub(super) fn product(&self, reduction: ReducedBy) -> &OnceCell<Box<Operand<'static>>> {
        &self.products[reduction as usize]
    }

    pub(super) fn count(&self, test: impl Fn(&Leaf) -> bool) -> usize {
        self.leaves.iter().filter(|leaf| test(leaf)).count()
    }

    pub(super) fn num_wires(&self) -> usize {
        self.leaves.len() + self.gate_ends.len()
    }

    /// Whether the goal is just the words of one automaton.
    pub(super) fn is_one_automaton(&self) -> bool {
        matches!(self.inputs[..], [only] if !only.is_negated()) && self.gate_ends.len() == 1
    }
}

/// Walks the expressions of a query. Its marks are cleared after each walk.
pub(super) struct Splitter<'q, 'a> {
    query: &'q Query<'a>,
    is_seen: Vec<bool>,
    seen: Vec<Expr>,
    wire_of: Vec<usize>,
}

impl<'q, 'a> Splitter<'q, 'a> {
    pub(super) fn new(query: &'q Query<'a>) -> Self {
        let count = query.nodes.len();
        Self {
            query,
            is_seen: vec![false; 2 * count],
            seen: Vec::with_capacity(count),
            wire_of: vec![0; count],
        }
    }

    /// The parts that `expr` is the union of.
    pub(super) fn disjuncts(&mut self, expr: Expr) -> Vec<Expr> {
        let mut parts = self.conjuncts(!expr);
        parts.iter_mut().for_each(|part| *part = !*part);
        parts
    }

    /// The parts that `expr` is the intersection of.
    fn conjuncts(&mut self, expr: Expr) -> Vec<Expr> {
        self.walk(expr, |expr| !expr.is_negated());
        let is_part = |part: &Expr| part.is_negated() || self.operands(*part).is_none();
        self.seen.iter().copied().filter(is_part).collect()
    }

    /// The goal of `expr`, unless its form shows that it has no word.
    pub(super) fn goal(&mut self, expr: Expr) -> Option<Goal> {
        Some(self.goal_after(tuning::SIMPLIFICATION_ROUNDS, expr)).filter(Goal::is_possible)
    }

    fn goal_after(&mut self, rounds: usize, expr: Expr) -> Goal {
        let mut conjuncts = self.conjuncts(expr);
        conjuncts.sort_unstable();
        self.walk(expr, |_| true);
        let mut parts = std::mem::take(&mut self.seen);
        parts.sort_unstable();
        let mut leaves = Vec::new();
        for same in parts.chunk_by(|a, b| a.node() == b.node()) {
            if self.operands(same[0]).is_none() {
                let plain = Expr::of(same[0].node());
                self.wire_of[plain.node()] = leaves.len();
                leaves.push(Leaf {
                    node: plain.node(),
                    is_positive: same.contains(&plain),
                    is_negative: same.contains(&!plain),
                    is_required: conjuncts.binary_search(&plain).is_ok(),
                    is_excluded: conjuncts.binary_search(&!plain).is_ok(),
                });
            }
        }
        parts.dedup_by_key(|part| part.node());
        if rounds > 0 && leaves.iter().any(|it| it.is_positive && it.is_negative) {
            let simpler = Simplified::new(self.query, &conjuncts, &parts);
            let mut goal = Splitter::new(&simpler.query).goal_after(rounds - 1, simpler.expr);
            (goal.leaves.iter_mut()).for_each(|leaf| leaf.node = simpler.origin(leaf.node));
            return goal;
        }
        let mut goal = Goal {
            leaves,
            inputs: Vec::new(),
            gate_ends: Vec::new(),
            products: Default::default(),
        };
        let is_circuit = conjuncts.iter().any(|&part| self.operands(part).is_some());
        for &part in parts.iter().filter(|_| is_circuit) {
            if let Some(operands) = self.operands(part) {
                self.wire_of[part.node()] = goal.num_wires();
                self.add_gate(&mut goal, operands);
            }
        }
        self.add_gate(&mut goal, &conjuncts);
        self.seen = parts;
        goal
    }

    fn add_gate(&self, goal: &mut Goal, operands: &[Expr]) {
        let wire = |&operand: &Expr| Expr::of(self.wire_of[operand.node()]).under(operand);
        goal.inputs.extend(operands.iter().map(wire));
        goal.gate_ends.push(goal.inputs.len());
    }

    fn operands(&self, expr: Expr) -> Option<&'q [Expr]> {
        match &self.query.nodes[expr.node()] {
            Node::And(range) => Some(&self.query.operands[range.clone()]),
            Node::Automaton(_) => None,
        }
    }

    /// Lists in `seen`, once each, `root` and what is below the parts that `enter` accepts, with
    /// the negations pushed inward.
    fn walk(&mut self, root: Expr, enter: impl Fn(Expr) -> bool) {
        self.seen.clear();
        self.seen.push(root);
        let mut next = 0;
        while let Some(&expr) = self.seen.get(next) {
            next += 1;
            for operand in self.operands(expr).filter(|_| enter(expr)).unwrap_or(&[]) {
                let part = operand.under(expr);
                if !std::mem::replace(&mut self.is_seen[part.0], true) {
                    self.seen.push(part);
                }
            }
        }
        self.seen
            .iter()
            .for_each(|part| self.is_seen[part.0] = false);
    }
}
