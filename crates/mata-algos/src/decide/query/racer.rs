//! The kinds of search, and what each costs to prepare.
//!
//! A search waits until its credit covers its preparation, so an easy query is over before anything
//! is reversed, measured or simulated.

use std::borrow::Cow;
use std::rc::Rc;

use mata_core::{Limit, LimitError, Meter, Nfa};

use super::context::Context;
use super::fold::{Fold, Progress};
use super::frontier::Order;
use super::goal::{Goal, Leaf};
use super::lane::{Lane, SetLane, SharedSimulation};
use super::operand::{Form, Lengths, Operand};
use super::search::{Outcome, Search, Usage};
use crate::construct::union::try_union_in_place;
use crate::shrink::simulation::Direction::{Backward, Forward};
use crate::shrink::simulation::{Direction, simulation};

/// How the automata that must accept are followed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// State by state in their product, which is built first.
    Folded,
    /// State by state: polynomial for a few automata, exponential in their number.
    States,
    /// As sets: one node for each word, however many automata there are.
    Sets,
    /// State by state, with the other automata's sets pruned by simulation.
    Simulated,
}

pub(super) const STRATEGIES: [(Direction, Style); 7] = [
    (Forward, Style::Folded),
    (Forward, Style::States),
    (Backward, Style::States),
    (Backward, Style::Sets),
    (Forward, Style::Sets),
    (Forward, Style::Simulated),
    (Backward, Style::Simulated),
];

/// The relation takes quadratic memory.
pub(super) const MAX_SIMULATED_STATES: usize = 1 << 14;

/// One strategy at work on one goal.
pub(super) struct Racer<'a> {
    goal: &'a Goal,
    form: Form,
    direction: Direction,
    style: Style,
    /// The work it may have done by now, that of preparing included.
    pub(super) credit: usize,
    price: usize,
    /// From this credit on it is guided by lengths.
    guide_at: Option<usize>,
    fold: Option<Fold<'a>>,
    search: Option<Box<Search<'a>>>,
}

impl<'a> Racer<'a> {
    /// The racer, unless another does the same for this goal. `size` is the work of one pass over
    /// the goal's automata.
    pub(super) fn new(
        context: &Context<'_>,
        goal: &'a Goal,
        form: Form,
        (direction, style): (Direction, Style),
        size: usize,
    ) -> Option<Self> {
        let required = goal.count(|leaf| leaf.is_required);
        let states = || context.total(goal, form, Nfa::num_states);
        let is_of_use = match style {
            Style::Folded => form != Form::Given && goal.count(Leaf::is_factor) > 1,
            Style::States => true,
            Style::Sets => goal.count(|leaf| leaf.is_positive) > required.min(1),
            Style::Simulated => {
                goal.count(|leaf| leaf.is_negative) > 0 && states() <= MAX_SIMULATED_STATES
            }
        };
        let price = match (direction, style) {
            (_, Style::Simulated) => simulation_price(size, states()),
            (Forward, Style::Folded | Style::States) => 0,
            _ => 2 * size,
        };
        let guide_at = Some(if price == 0 { (1 << 11) + 4 * size } else { 0 });
        is_of_use.then_some(Self {
            goal,
            form,
            direction,
            style,
            credit: 0,
            price,
            guide_at,
            fold: None,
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
        let goal = self.goal;
        let has_product = goal.product(self.form).get().is_some();
        if has_product && (self.direction, self.style) == (Forward, Style::States) {
            // The search in the product visits the same tuples, without their dead ends.
            return Ok(None);
        }
        if self.style == Style::Folded && !has_product {
            match self.multiply(context)? {
                Progress::Done(nfa) if nfa.num_states() == 0 => return Ok(Some(Outcome::Empty)),
                Progress::Done(nfa) => {
                    _ = goal
                        .product(self.form)
                        .set(Box::new(Operand::new(Cow::Owned(nfa))))
                }
                Progress::OutOfCredit => return Ok(Some(Outcome::OutOfCredit)),
                Progress::TooLarge => return Ok(None),
            }
        }
        let (form, style) = (self.form, self.style);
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
            let with_longest = style != Style::Folded && goal.count(|leaf| leaf.is_required) > 1;
            search.guide(|lane| {
                let with_longest = with_longest && lane.leaf.is_required;
                context
                    .lane_operand(goal, &lane.leaf, form, style == Style::Folded)
                    .lengths(self.direction, lane.nfa, with_longest)
            });
        }
        let mut outcome = search.resume(self.credit - self.price, bound, others, meter)?;
        if let (Outcome::Found(word), Backward) = (&mut outcome, self.direction) {
            word.reverse();
        }
        Ok(Some(outcome))
    }

    fn multiply(&mut self, context: &'a Context<'a>) -> Result<Progress, LimitError> {
        let fold = match &mut self.fold {
            Some(fold) => fold,
            None => {
                let leaves = self.goal.leaves.iter().filter(|leaf| leaf.is_factor());
                let facing = |leaf: &Leaf| {
                    context
                        .operand(leaf.node, self.form)
                        .facing(Forward, context.budget)
                };
                let factors = leaves.map(|leaf| facing(leaf).map(Cow::Borrowed));
                self.fold
                    .insert(Fold::new(factors.collect::<Result<_, _>>()?))
            }
        };
        fold.resume(self.credit, context.budget)
    }

    fn start(&self, context: &'a Context<'a>, goal: &'a Goal) -> Result<Search<'a>, LimitError> {
        let budget = context.budget;
        let mut lanes = Vec::with_capacity(goal.leaves.len());
        for (wire, &leaf) in goal.leaves.iter().enumerate() {
            let is_factor = |lane: &Lane<'_>| lane.leaf.is_factor();
            if self.style == Style::Folded && leaf.is_factor() && lanes.iter().any(is_factor) {
                continue;
            }
            let operand = context.lane_operand(goal, &leaf, self.form, self.style == Style::Folded);
            let nfa = operand.facing(self.direction, budget)?;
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
        let needs_sets = |lane: &mut Lane<'_>| self.style == Style::Sets || !lane.leaf.is_factor();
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
        self.search.is_some() || self.fold.is_some()
    }

    /// A guess at the work ahead of it, if it is under way.
    pub(super) fn backlog(&self) -> Option<usize> {
        match &self.search {
            Some(search) => search.backlog(),
            None if self.price == 0 => Some(self.fold.as_ref().map_or(0, |fold| fold.work / 8)),
            None => None,
        }
    }

    pub(super) fn usage(&self) -> Usage {
        let mut usage = self
            .search
            .as_ref()
            .map_or_else(Usage::default, |search| search.usage());
        if let Some(fold) = &self.fold {
            let product = self.goal.product(self.form).get();
            usage.bytes +=
                fold.memory_usage() + product.map_or(0, |it| it.original().memory_usage());
        }
        usage
    }
}

/// About the work of one simulation, where `size` is that of one pass.
pub(super) fn simulation_price(size: usize, states: usize) -> usize {
    size.saturating_mul(16 + states / 32)
        .saturating_add(1 << 14)
}

pub(super) fn is_too_large(error: &LimitError) -> bool {
    matches!(error.limit(), Limit::States(_) | Limit::Memory(_))
}

#[cfg(test)]
mod tests;
