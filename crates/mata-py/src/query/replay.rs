//! Recorded expressions, and how they become a question of crate `mata`.

use std::collections::HashMap;
use std::sync::Arc;

use mata::{Alphabet, Budget, Expr, Language, LimitError, Nfa, Query, Word, all_words};
use pyo3::prelude::*;

use crate::language::{Spelled, ask};
use crate::results::{Numbers, numbers};

#[derive(Clone)]
pub(super) enum Leaf {
    Automaton(Arc<Nfa>),
    Language(Language),
}

#[derive(Clone)]
pub(super) enum Node {
    Leaf(Leaf),
    Not([usize; 1]),
    And(Vec<usize>),
    Or(Vec<usize>),
    Xor([usize; 2]),
}

impl Node {
    pub(super) fn operands(&self) -> &[usize] {
        match self {
            Self::Leaf(_) => &[],
            Self::Not(operand) => operand,
            Self::And(operands) | Self::Or(operands) => operands,
            Self::Xor(operands) => operands,
        }
    }
}

#[derive(IntoPyObject)]
pub(super) enum Found {
    Symbols(Numbers),
    Letters(Spelled),
}

pub(super) type Question = fn(&mut Query, &[Expr], &Budget) -> Result<Option<Word>, LimitError>;

impl Leaf {
    pub(super) fn nfa(&self) -> &Nfa {
        match self {
            Self::Automaton(nfa) => nfa,
            Self::Language(language) => language.nfa(),
        }
    }

    fn language(&self) -> Option<&Language> {
        match self {
            Self::Automaton(_) => None,
            Self::Language(language) => Some(language),
        }
    }
}

/// One question, with all that it needs.
pub(super) struct Replay {
    /// Each with its number, operands first.
    pub(super) nodes: Vec<(usize, Node)>,
    pub(super) roots: Vec<usize>,
    pub(super) alphabet: Option<Arc<Alphabet>>,
    pub(super) question: Question,
}

impl Replay {
    pub(super) fn leaves(&self) -> impl Iterator<Item = &Leaf> {
        self.nodes.iter().filter_map(|(_, node)| match node {
            Node::Leaf(leaf) => Some(leaf),
            _ => None,
        })
    }

    pub(super) fn answer(&self, budget: &Budget) -> Result<Option<Found>, mata::Error> {
        let languages = || self.leaves().filter_map(Leaf::language);
        if let (Some(alphabet), None) = (&self.alphabet, languages().next()) {
            let mut query = Query::new(alphabet);
            let leaves = Vec::from_iter(self.leaves().map(|leaf| query.automaton(leaf.nfa())));
            let word = self.put(&mut query, &leaves, budget)?;
            return Ok(word.map(numbers).map(Found::Symbols));
        }
        // Beside characters, a bare symbol is a code point.
        let universe = languages().filter_map(|it| it.legend().universe()).max();
        let language_of = |nfa: &Nfa| match universe {
            Some(universe) => Language::from_code_points(nfa, universe, budget),
            None => Ok(nfa.clone().into()),
        };
        let own = |leaf: &Leaf| {
            leaf.language()
                .cloned()
                .map_or_else(|| language_of(leaf.nfa()), Ok)
        };
        let mut all = self.leaves().map(own).collect::<Result<Vec<_>, _>>()?;
        if let Some(alphabet) = &self.alphabet {
            let foreign = universe.map(|it| alphabet.difference(&it.code_points()));
            all.push(language_of(&all_words(
                &alphabet.difference(&foreign.unwrap_or_default()),
            ))?);
        }
        let word = ask(&Vec::from_iter(&all), budget, |aligned, budget| {
            Language::query(aligned, budget, |query, leaves| {
                self.put(query, leaves, budget)
            })
        });
        Ok(word?.map(Found::Letters))
    }

    /// Puts the question, given the expression of each leaf. Any further one has the words that count.
    fn put(
        &self,
        query: &mut Query,
        leaves: &[Expr],
        budget: &Budget,
    ) -> Result<Option<Word>, LimitError> {
        let (mut leaves, mut made) = (leaves.iter().copied(), HashMap::<_, Expr>::new());
        for (id, node) in &self.nodes {
            let expr = match node {
                Node::Leaf(_) => leaves.next().expect("each leaf has an expression"),
                Node::Not([operand]) => !made[operand],
                Node::And(operands) => query.and(operands.iter().map(|id| made[id])),
                Node::Or(operands) => query.or(operands.iter().map(|id| made[id])),
                Node::Xor([left, right]) => query.xor(made[left], made[right]),
            };
            made.insert(*id, expr);
        }
        let counted = leaves.next();
        let root = |id| counted.map_or(made[id], |counted| query.and([made[id], counted]));
        let roots = Vec::from_iter(self.roots.iter().map(root));
        (self.question)(query, &roots, budget)
    }
}
