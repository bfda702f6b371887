//! The automata of a query, as all of its searches share them.

use std::borrow::Cow;

use mata_core::{Alphabet, Budget, Nfa};

use super::goal::{Goal, Leaf};
use super::operand::{Operand, ReducedBy};
use super::{Node, Query};
use crate::decide::membership::accepts;

pub(super) struct Context<'a> {
    /// By node of the query.
    operands: Vec<Option<Operand<'a>>>,
    pub(super) letters: &'a Alphabet,
    pub(super) wants_shortest: bool,
    pub(super) budget: &'a Budget,
}

impl<'a> Context<'a> {
    pub(super) fn new(
        query: &Query<'a>,
        letters: &'a Alphabet,
        wants_shortest: bool,
        budget: &'a Budget,
    ) -> Self {
        let operand = |node: &Node<'a>| match *node {
            Node::Automaton(nfa) => Some(Operand::new(Cow::Borrowed(nfa))),
            Node::And(_) => None,
        };
        Self {
            operands: query.nodes.iter().map(operand).collect(),
            letters,
            wants_shortest,
            budget,
        }
    }

    pub(super) fn operand(&self, node: usize, reduction: ReducedBy) -> &Operand<'a> {
        self.operands[node]
            .as_ref()
            .expect("a leaf is an automaton")
            .reduced_by(reduction)
    }

    /// The automaton that a search follows for `leaf`. If the search runs `in_product`, that is the
    /// product for every leaf that is a factor.
    pub(super) fn followed(
        &'a self,
        goal: &'a Goal,
        leaf: &Leaf,
        reduction: ReducedBy,
        in_product: bool,
    ) -> &'a Operand<'a> {
        match goal.product(reduction).get() {
            Some(product) if in_product && leaf.is_factor() => product,
            _ => self.operand(leaf.node, reduction),
        }
    }

    /// The sum of `measure` over the automata of `goal`.
    pub(super) fn total(
        &self,
        goal: &Goal,
        reduction: ReducedBy,
        measure: impl Fn(&Nfa) -> usize,
    ) -> usize {
        goal.leaves
            .iter()
            .map(|leaf| measure(self.operand(leaf.node, reduction).original()))
            .sum()
    }

    pub(super) fn has_empty_word(&self, goal: &Goal) -> bool {
        goal.holds(|leaf| {
            let nfa = self.operand(leaf.node, ReducedBy::Nothing).original();
            if nfa.has_epsilon() {
                accepts(nfa, &[])
            } else {
                nfa.initial().iter().any(|state| nfa.is_final(state))
            }
        })
    }

    pub(super) fn memory_usage(&self) -> usize {
        self.operands
            .iter()
            .flatten()
            .map(Operand::memory_usage)
            .sum()
    }
}
