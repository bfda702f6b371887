//! The racers of one goal take turns, with growing credit, until one settles it.
//!
//! In each round the racer with the least work ahead of it leads, and the others together get
//! a third of its credit. So the total is about 4/3 of the leader's work, and if the best of k
//! racers never leads, about 4k times that one's.
//!
//! When a race drags on, its automata are reduced, and it starts over if that shrinks them enough.

use mata_core::{LimitError, Meter, Nfa, Word};

use super::context::Context;
use super::goal::{Goal, Leaf};
use super::operand::ReducedBy;
use super::racer::{Racer, STRATEGIES};
use super::search::{Outcome, Usage};
use super::tuning;
use crate::decide::emptiness::find_word;
use crate::support::work::{simulation_work, work_of_pass};

/// A goal that is not settled yet.
pub(super) struct Race<'a> {
    goal: &'a Goal,
    /// How far the automata that it searches are reduced, and the last reduction that was tried.
    reduction: ReducedBy,
    tried: ReducedBy,
    /// The states and runs of its automata: the work of one pass over them.
    pub(super) pass: usize,
    racers: Vec<Racer<'a>>,
    /// What the leader gets in the next round.
    credit: usize,
}

impl<'a> Race<'a> {
    pub(super) fn new(context: &Context<'_>, goal: &'a Goal) -> Self {
        let pass = context.total(goal, ReducedBy::Nothing, work_of_pass);
        Self {
            goal,
            reduction: ReducedBy::Nothing,
            tried: ReducedBy::Nothing,
            pass,
            racers: Vec::new(),
            credit: tuning::FIRST_CREDIT + pass,
        }
    }

    /// Gives the leader, and after the first round every racer, more credit to spend on words
    /// shorter than `bound`. `others` is what the other races hold.
    pub(super) fn round(
        &mut self,
        context: &'a Context<'a>,
        bound: usize,
        others: Usage,
        meter: &mut Meter<'_>,
    ) -> Result<Outcome, LimitError> {
        if !self.racers.is_empty() {
            self.reduce(context)?;
        }
        let is_first = self.racers.is_empty();
        if is_first {
            if let Some(outcome) = self.shortcut(context) {
                return Ok(outcome);
            }
            self.racers.reserve_exact(STRATEGIES.len());
            self.racers.extend(
                STRATEGIES
                    .into_iter()
                    .filter_map(|it| Racer::new(context, self.goal, self.reduction, it, self.pass)),
            );
        }
        let backlogs = self
            .racers
            .iter()
            .enumerate()
            .filter_map(|(at, it)| Some((it.backlog()?, at)));
        let under_way = self
            .racers
            .iter()
            .filter(|racer| racer.is_under_way())
            .count();
        let leader = backlogs.min().map_or(0, |(_, at)| at);
        for at in std::iter::once(leader)
            .chain((0..self.racers.len()).filter(|&at| at != leader && !is_first))
        {
            let mut others = others;
            if !is_first {
                others += self.usage();
                others -= self.racers[at].usage();
            }
            let racer = &mut self.racers[at];
            let share = if at == leader {
                self.credit
            } else {
                tuning::follower_credit(self.credit, under_way)
            };
            racer.credit = racer.credit.saturating_add(share);
            match racer.run(context, bound, others, meter)? {
                Some(Outcome::OutOfCredit) => {}
                Some(outcome) => return Ok(outcome),
                None => {
                    self.racers.remove(at);
                    break;
                }
            }
        }
        self.credit = self
            .credit
            .saturating_add(self.credit / tuning::CREDIT_GROWTH_DIVISOR);
        Ok(Outcome::OutOfCredit)
    }

    /// Tries the next reduction once the work so far outweighs what that costs. The searches start
    /// over if it leaves far fewer tuples of states, or if a product waits for it.
    fn reduce(&mut self, context: &Context<'_>) -> Result<(), LimitError> {
        let states = context.total(self.goal, self.tried, Nfa::num_states);
        let has_product = self.goal.count(Leaf::is_factor) > 1;
        let (reduction, credit_needed) = match self.tried {
            ReducedBy::Nothing => (
                ReducedBy::Bisimulation,
                tuning::bisimulation_credit(self.pass, self.goal.leaves.len(), has_product),
            ),
            ReducedBy::Bisimulation if states <= tuning::MAX_SIMULATED_STATES => (
                ReducedBy::Simulation,
                tuning::SIMULATIONS_BEFORE_REDUCING * simulation_work(self.pass, states),
            ),
            _ => return Ok(()),
        };
        if self.credit < credit_needed {
            return Ok(());
        }
        self.tried = reduction;
        let mut share_left = 1.0;
        for leaf in &self.goal.leaves {
            match context
                .operand(leaf.node, ReducedBy::Nothing)
                .reduce_to(reduction, context.budget)
            {
                Err(error) if error.limit().is_on_size() => {
                    // Simulation is the last reduction, so marking it as tried ends all further
                    // attempts.
                    self.tried = ReducedBy::Simulation;
                    return Ok(());
                }
                outcome => outcome?,
            }
            let states = |reduction| {
                context
                    .operand(leaf.node, reduction)
                    .original()
                    .num_states() as f64
            };
            share_left *= states(reduction) / states(self.reduction).max(1.0);
        }
        if share_left <= tuning::MAX_SHARE_TO_RESTART
            || has_product && self.reduction == ReducedBy::Nothing
        {
            self.racers.clear();
            (self.reduction, self.pass) =
                (reduction, context.total(self.goal, reduction, work_of_pass));
            self.credit = tuning::FIRST_CREDIT + self.pass;
        }
        Ok(())
    }

    /// Settles what needs no search over tuples: the empty word, and one automaton alone.
    fn shortcut(&self, context: &Context<'_>) -> Option<Outcome> {
        if context.has_empty_word(self.goal) {
            return Some(Outcome::Found(Word::new()));
        }
        if !self.goal.is_one_automaton() || context.wants_shortest {
            return None;
        }
        match find_word(
            context
                .operand(self.goal.leaves[0].node, self.reduction)
                .original(),
        ) {
            Some(word) => word
                .iter()
                .all(|&it| context.letters.contains(it))
                .then_some(Outcome::Found(word)),
            None => Some(Outcome::Empty),
        }
    }

    /// About the work of its next round.
    pub(super) fn work_of_round(&self) -> usize {
        self.credit
            .saturating_add(self.credit / tuning::LEADER_ADVANTAGE)
    }

    pub(super) fn usage(&self) -> Usage {
        let mut total = Usage::default();
        self.racers.iter().for_each(|racer| total += racer.usage());
        total
    }
}
