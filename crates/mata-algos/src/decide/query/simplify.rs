//! Goals that name one automaton both plainly and negated.
//!
//! A search has to follow such an automaton by sets of states, even where the answer does not
//! depend on it at all. So what a goal asserts is first taken as known in the rest of it, which is
//! unit propagation: `a & (!a | b)` becomes `a & b`. One round takes O(e log e) time for an
//! expression of size e.

use super::{Expr, Node, Query};

/// The intersection of some conjuncts, in a query of its own.
pub(super) struct Simplified<'a> {
    pub(super) query: Query<'a>,
    pub(super) expr: Expr,
    /// For each automaton, its node in the new query and in the old one, ascending.
    origins: Vec<(usize, usize)>,
}

impl<'a> Simplified<'a> {
    /// `conjuncts` ascend. `parts` do too, and are all that they mention, once for each node.
    pub(super) fn new(old: &Query<'a>, conjuncts: &[Expr], parts: &[Expr]) -> Self {
        let (mut query, mut origins) = (Query::new(old.alphabet), Vec::new());
        let always = query.and([]);
        let place = |expr: Expr| parts.partition_point(|part| part.node() < expr.node());
        let mut rebuilt = Vec::<Expr>::with_capacity(parts.len());
        for part in parts {
            let known = |&operand: &Expr| {
                if conjuncts.binary_search(&operand).is_ok() {
                    always
                } else if conjuncts.binary_search(&!operand).is_ok() {
                    !always
                } else {
                    rebuilt[place(operand)].under(operand)
                }
            };
            let expr = match &old.nodes[part.node()] {
                Node::Automaton(nfa) => {
                    origins.push((query.nodes.len(), part.node()));
                    query.automaton(nfa)
                }
                Node::And(range) => {
                    let operands = old.operands[range.clone()].iter().map(known);
                    folded(&mut query, always, operands.collect())
                }
            };
            rebuilt.push(expr);
        }
        let conjuncts = conjuncts.iter().map(|&it| rebuilt[place(it)].under(it));
        let expr = folded(&mut query, always, conjuncts.collect());
        Self {
            query,
            expr,
            origins,
        }
    }

    /// The node in the old query of the automaton at `node`.
    pub(super) fn origin(&self, node: usize) -> usize {
        self.origins[self.origins.partition_point(|origin| origin.0 < node)].1
    }
}

/// The intersection of `operands`, with a new node only if two different ones matter.
fn folded(query: &mut Query<'_>, always: Expr, mut operands: Vec<Expr>) -> Expr {
    operands.retain(|&operand| operand != always);
    operands.sort_unstable();
    operands.dedup();
    let is_contradictory = operands.windows(2).any(|pair| pair[0] == !pair[1]);
    match operands[..] {
        [] => always,
        [first, ..] if first == !always || is_contradictory => !always,
        [only] => only,
        _ => query.and(operands),
    }
}
