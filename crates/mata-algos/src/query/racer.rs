//! The kinds of search, and what each costs to prepare.
//!
//! A search waits until its credit covers its preparation, so an easy query is over before anything
//! is reversed, measured or simulated.

use std::rc::Rc;

use mata_core::{Alphabet, Budget, Limit, LimitError, Meter, Nfa, Symbol};

use super::frontier::Order;
use super::goal::Goal;
use super::lane::{Lane, SetLane, SharedSimulation};
use super::operand::{Lengths, Operand};
use super::search::{Outcome, Search, Usage};
use super::{Node, Query};
use crate::Direction::{self, Backward, Forward};
use crate::{accepts, simulation, try_union_in_place};

/// How the automata that must accept are followed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// State by state, with all other automata ignored. It proves emptiness cheaply, and is given
    /// up if the word it finds is not one of the goal.
    Relaxed,
    /// State by state: polynomial for a few automata, exponential in their number.
    States,
    /// As sets: one node for each word, however many automata there are.
    Sets,
    /// State by state, with the other automata's sets pruned by simulation.
    Simulated,
}

pub(super) const STRATEGIES: [(Direction, Style); 8] = [
    (Forward, Style::Relaxed),
    (Forward, Style::States),
    (Backward, Style::Relaxed),
    (Backward, Style::States),
    (Backward, Style::Sets),
    (Forward, Style::Sets),
    (Forward, Style::Simulated),
    (Backward, Style::Simulated),
];

/// The relation takes quadratic memory.
const MAX_SIMULATED_STATES: usize = 1 << 14;

/// What all searches share.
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
            Node::Automaton(nfa) => Some(Operand::new(nfa)),
            Node::And(_) => None,
        };
        Self {
            operands: query.nodes.iter().map(operand).collect(),
            letters,
            wants_shortest,
            budget,
        }
    }

    pub(super) fn operand(&self, node: usize) -> &Operand<'a> {
        self.operands[node]
            .as_ref()
            .expect("a leaf is an automaton")
    }

    /// The sum of `measure` over the automata of `goal`.
    pub(super) fn total(&self, goal: &Goal, measure: impl Fn(&Nfa) -> usize) -> usize {
        goal.leaves
            .iter()
            .map(|leaf| measure(self.operand(leaf.node).original()))
            .sum()
    }

    pub(super) fn is_word_of(&self, goal: &Goal, word: &[Symbol]) -> bool {
        goal.holds(|leaf| {
            let nfa = self.operand(leaf.node).original();
            if word.is_empty() && !nfa.has_epsilon() {
                nfa.initial().iter().any(|state| nfa.is_final(state))
            } else {
                accepts(nfa, word)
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

/// One strategy at work on one goal.
pub(super) struct Racer<'a> {
    goal: &'a Goal,
    direction: Direction,
    style: Style,
    /// The work it may have done by now, that of preparing included.
    pub(super) credit: usize,
    price: usize,
    /// From this credit on it is guided by lengths.
    guide_at: Option<usize>,
    search: Option<Box<Search<'a>>>,
}

impl<'a> Racer<'a> {
    /// The racer, unless another does the same for this goal. `size` is the work of one pass over
    /// the goal's automata.
    pub(super) fn new(
        context: &Context<'_>,
        goal: &'a Goal,
        (direction, style): (Direction, Style),
        size: usize,
    ) -> Option<Self> {
        let required = goal.count(|leaf| leaf.is_required);
        let states = || context.total(goal, Nfa::num_states);
        let is_of_use = match style {
            Style::Relaxed => 1 < required && required < goal.leaves.len(),
            Style::States => true,
            Style::Sets => goal.count(|leaf| leaf.is_positive) > required.min(1),
            Style::Simulated => {
                goal.count(|leaf| leaf.is_negative) > 0 && states() <= MAX_SIMULATED_STATES
            }
        };
        let price = match (direction, style) {
            (_, Style::Simulated) => (1 << 14) + size.saturating_mul(16 + states() / 32),
            (Forward, Style::Relaxed | Style::States) => 0,
            _ => 2 * size,
        };
        let guide_at = Some(if price == 0 { (1 << 11) + 4 * size } else { 0 });
        is_of_use.then_some(Self {
            goal,
            direction,
            style,
            credit: 0,
            price,
            guide_at,
            search: None,
        })
    }

    /// Spends the credit, on words shorter than `bound`. `None` is for a racer that gives up.
    pub(super) fn run(
        &mut self,
        context: &'a Context<'a>,
        bound: usize,
        others: Usage,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Outcome>, LimitError> {
        let goal = if self.style == Style::Relaxed {
            self.goal.relaxed()
        } else {
            self.goal
        };
        let search = match &mut self.search {
            Some(search) => search,
            None if self.credit < self.price => return Ok(Some(Outcome::OutOfCredit)),
            None => match self.start(context, goal) {
                Ok(search) => self.search.insert(Box::new(search)),
                // The other racers may still do within the budget.
                Err(error) if self.price > 0 && is_too_large(&error) => return Ok(None),
                Err(error) => return Err(error),
            },
        };
        if self.guide_at.take_if(|&mut at| at <= self.credit).is_some() {
            let with_longest = goal.count(|leaf| leaf.is_required) > 1;
            search.guide(|lane| {
                let with_longest = with_longest && lane.leaf.is_required;
                context
                    .operand(lane.leaf.node)
                    .lengths(self.direction, lane.nfa, with_longest)
            });
        }
        let mut outcome = search.resume(self.credit - self.price, bound, others, meter)?;
        if let Outcome::Found(word) = &mut outcome {
            if self.direction == Backward {
                word.reverse();
            }
            if self.style == Style::Relaxed && !context.is_word_of(self.goal, word) {
                return Ok(None);
            }
        }
        Ok(Some(outcome))
    }

    fn start(&self, context: &'a Context<'a>, goal: &'a Goal) -> Result<Search<'a>, LimitError> {
        let budget = context.budget;
        let mut lanes = Vec::with_capacity(goal.leaves.len());
        for (wire, &leaf) in goal.leaves.iter().enumerate() {
            let nfa = context.operand(leaf.node).facing(self.direction, budget)?;
            lanes.push(Lane {
                leaf,
                wire,
                nfa,
                lengths: Lengths::default(),
                simulation: None,
            });
        }
        if self.style == Style::Simulated {
            let mut all = Nfa::new();
            lanes
                .iter()
                .try_for_each(|lane| try_union_in_place(&mut all, lane.nfa, budget))?;
            let (relation, mut offset) = (Rc::new(simulation(&all, Forward, budget)?), 0);
            for lane in &mut lanes {
                lane.simulation = Some(SharedSimulation {
                    relation: Rc::clone(&relation),
                    offset,
                });
                offset += lane.nfa.num_states();
            }
        }
        let needs_sets = |lane: &mut Lane<'_>| {
            self.style == Style::Sets || !lane.leaf.is_required || lane.leaf.is_negative
        };
        let sets = lanes.extract_if(.., needs_sets);
        let sets = sets
            .map(|lane| SetLane::new(lane, context.letters))
            .collect();
        let order = match self.style {
            _ if context.wants_shortest => Order::Breadth,
            Style::Sets => Order::Nearest,
            _ => Order::SmallSets,
        };
        Ok(Search::new(goal, order, context.letters, lanes, sets))
    }

    pub(super) fn is_under_way(&self) -> bool {
        self.search.is_some()
    }

    pub(super) fn is_relaxed(&self) -> bool {
        self.style == Style::Relaxed
    }

    /// A guess at the work ahead of it, if it is under way.
    pub(super) fn backlog(&self) -> Option<usize> {
        match &self.search {
            Some(search) => search.backlog(),
            None => (self.price == 0).then_some(0),
        }
    }

    pub(super) fn usage(&self) -> Usage {
        self.search
            .as_ref()
            .map_or_else(Usage::default, |search| search.usage())
    }
}

fn is_too_large(error: &LimitError) -> bool {
    matches!(error.limit(), Limit::States(_) | Limit::Memory(_))
}

#[cfg(test)]
mod tests;
