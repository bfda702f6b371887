//! The strategies, and one of them at work on one goal.
//!
//! A racer waits until its credit covers its setup, so an easy query is over before anything
//! is reversed, measured or simulated.
//!
//! After its setup, a racer costs what its search does, and it stops when its credit is spent.

use std::borrow::Cow;
use std::rc::Rc;

use mata_core::{LimitError, Meter, Nfa};

use super::column::{Column, SetColumn, SharedSimulation};
use super::context::Context;
use super::frontier::Order;
use super::goal::{Goal, Leaf};
use super::multiplication::{Multiplication, Progress};
use super::operand::{Lengths, Operand, ReducedBy};
use super::search::{Outcome, Search, Usage};
use super::tuning;
use crate::construct::union::try_union_in_place;
use crate::shrink::simulation::Direction::{Backward, Forward};
use crate::shrink::simulation::{Direction, simulation};
use crate::support::work::simulation_work;

/// How the automata that must accept are followed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// State by state in their product, which is built first.
    Product,
    /// State by state: polynomial for a few automata, exponential in their number.
    States,
    /// As sets: one node for each word, however many automata there are.
    Sets,
    /// State by state, with the other automata's sets pruned by simulation.
    Simulated,
}

pub(super) const STRATEGIES: [(Direction, Style); 7] = [
    (Forward, Style::Product),
    (Forward, Style::States),
    (Backward, Style::States),
    (Backward, Style::Sets),
    (Forward, Style::Sets),
    (Forward, Style::Simulated),
    (Backward, Style::Simulated),
];

/// One strategy at work on one goal.
pub(super) struct Racer<'a> {
    goal: &'a Goal,
    reduction: ReducedBy,
    direction: Direction,
    style: Style,
    /// The work it may have done by now, its setup included.
    pub(super) credit: usize,
    /// A guess at the work before the search can start.
    setup_work: usize,
    /// From this credit on it is guided by lengths.
    guide_at: Option<usize>,
    multiplication: Option<Multiplication<'a>>,
    search: Option<Box<Search<'a>>>,
}

impl<'a> Racer<'a> {
    /// The racer, unless another does the same for this goal. `pass` is the work of one pass over
    /// the goal's automata.
    pub(super) fn new(
        context: &Context<'_>,
        goal: &'a Goal,
        reduction: ReducedBy,
        (direction, style): (Direction, Style),
        pass: usize,
    ) -> Option<Self> {
        let required = goal.count(|leaf| leaf.is_required);
        let states = || context.total(goal, reduction, Nfa::num_states);
        let is_of_use = match style {
            Style::Product => reduction != ReducedBy::Nothing && goal.count(Leaf::is_factor) > 1,
            Style::States => true,
            Style::Sets => goal.count(|leaf| leaf.is_positive) > required.min(1),
            Style::Simulated => {
                goal.count(|leaf| leaf.is_negative) > 0 && states() <= tuning::MAX_SIMULATED_STATES
            }
        };
        let setup_work = match (direction, style) {
            (_, Style::Simulated) => simulation_work(pass, states()),
            (Forward, Style::Product | Style::States) => 0,
            _ => tuning::SETUP_PASSES * pass,
        };
        let guide_at = Some(if setup_work == 0 {
            tuning::unguided_credit(pass)
        } else {
            0
        });
        is_of_use.then_some(Self {
            goal,
            reduction,
            direction,
            style,
            credit: 0,
            setup_work,
            guide_at,
            multiplication: None,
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
        let has_product = goal.product(self.reduction).get().is_some();
        if has_product && (self.direction, self.style) == (Forward, Style::States) {
            // The search in the product visits the same tuples, without their dead ends.
            return Ok(None);
        }
        if self.style == Style::Product && !has_product {
            match self.multiply(context)? {
                Progress::Done(nfa) if nfa.num_states() == 0 => return Ok(Some(Outcome::Empty)),
                Progress::Done(nfa) => {
                    _ = goal
                        .product(self.reduction)
                        .set(Box::new(Operand::new(Cow::Owned(*nfa))))
                }
                Progress::OutOfCredit => return Ok(Some(Outcome::OutOfCredit)),
                Progress::TooLarge => return Ok(None),
            }
        }
        let (reduction, style) = (self.reduction, self.style);
        let search = match &mut self.search {
            Some(search) => search,
            None if self.credit < self.setup_work => return Ok(Some(Outcome::OutOfCredit)),
            None => match self.start(context, goal) {
                Ok(search) => self.search.insert(Box::new(search)),
                // The other racers may still do within the budget.
                Err(error) if self.setup_work > 0 && error.limit().is_on_size() => return Ok(None),
                Err(error) => return Err(error),
            },
        };
        if self.guide_at.take_if(|&mut at| at <= self.credit).is_some() {
            let with_longest = style != Style::Product && goal.count(|leaf| leaf.is_required) > 1;
            search.guide(|column| {
                let with_longest = with_longest && column.leaf.is_required;
                context
                    .followed(goal, &column.leaf, reduction, style == Style::Product)
                    .lengths(self.direction, column.nfa, with_longest)
            });
        }
        let mut outcome = search.resume(self.credit - self.setup_work, bound, others, meter)?;
        if let (Outcome::Found(word), Backward) = (&mut outcome, self.direction) {
            word.reverse();
        }
        Ok(Some(outcome))
    }

    fn multiply(&mut self, context: &'a Context<'a>) -> Result<Progress, LimitError> {
        let multiplication = match &mut self.multiplication {
            Some(multiplication) => multiplication,
            None => {
                let leaves = self.goal.leaves.iter().filter(|leaf| leaf.is_factor());
                let facing = |leaf: &Leaf| {
                    context
                        .operand(leaf.node, self.reduction)
                        .facing(Forward, context.budget)
                };
                let factors = leaves.map(|leaf| facing(leaf).map(Cow::Borrowed));
                self.multiplication
                    .insert(Multiplication::new(factors.collect::<Result<_, _>>()?))
            }
        };
        multiplication.resume(self.credit, context.budget)
    }

    fn start(&self, context: &'a Context<'a>, goal: &'a Goal) -> Result<Search<'a>, LimitError> {
        let budget = context.budget;
        let mut columns = Vec::with_capacity(goal.leaves.len());
        for (wire, &leaf) in goal.leaves.iter().enumerate() {
            let is_factor = |column: &Column<'_>| column.leaf.is_factor();
            if self.style == Style::Product && leaf.is_factor() && columns.iter().any(is_factor) {
                continue;
            }
            let operand =
                context.followed(goal, &leaf, self.reduction, self.style == Style::Product);
            let nfa = operand.facing(self.direction, budget)?;
            columns.push(Column {
                leaf,
                wire,
                nfa,
                lengths: Lengths::default(),
                simulation: None,
            });
        }
        if self.style == Style::Simulated {
            let mut all = Nfa::new();
            columns
                .iter()
                .try_for_each(|column| try_union_in_place(&mut all, column.nfa, budget))?;
            let (relation, mut offset) = (Rc::new(simulation(&all, Forward, budget)?), 0);
            for column in &mut columns {
                column.simulation = Some(SharedSimulation {
                    relation: Rc::clone(&relation),
                    offset,
                });
                offset += column.nfa.num_states();
            }
        }
        let needs_sets =
            |column: &mut Column<'_>| self.style == Style::Sets || !column.leaf.is_factor();
        let sets = columns.extract_if(.., needs_sets);
        let sets = sets
            .map(|column| SetColumn::new(column, context.letters))
            .collect();
        let order = match self.style {
            _ if context.wants_shortest => Order::Breadth,
            Style::Sets => Order::Nearest,
            _ => Order::SmallSets,
        };
        Ok(Search::new(goal, order, context.letters, columns, sets))
    }

    pub(super) fn is_under_way(&self) -> bool {
        self.search.is_some() || self.multiplication.is_some()
    }

    /// A guess at the work ahead of it, if it is under way.
    pub(super) fn backlog(&self) -> Option<usize> {
        match &self.search {
            Some(search) => search.backlog(),
            None if self.setup_work == 0 => {
                let spent = self.multiplication.as_ref().map_or(0, |it| it.work);
                Some(spent / tuning::PRODUCT_BACKLOG_DIVISOR)
            }
            None => None,
        }
    }

    pub(super) fn usage(&self) -> Usage {
        let mut usage = self
            .search
            .as_ref()
            .map_or_else(Usage::default, |search| search.usage());
        if let Some(multiplication) = &self.multiplication {
            let product = self.goal.product(self.reduction).get();
            usage.bytes += multiplication.memory_usage()
                + product.map_or(0, |it| it.original().memory_usage());
        }
        usage
    }
}

#[cfg(test)]
mod tests;
