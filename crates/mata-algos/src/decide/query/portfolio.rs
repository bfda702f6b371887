//! Several searches take turns on each goal, with growing credit, until one settles it.
//!
//! In each round the search with the least work ahead of it leads, and the others together get
//! a third of its credit. So the total is about 4/3 of the leader's work, and if the best of k
//! searches never leads, about 4k times that one's.
//!
//! When a race drags on, its automata are reduced, and it starts over if that shrinks them enough.

use std::cell::OnceCell;

use mata_core::{Alphabet, Budget, LimitError, Meter, Nfa, Symbol, Word};

use super::context::Context;
use super::goal::{Goal, Leaf, Splitter};
use super::operand::Form;
use super::racer::{MAX_SIMULATED_STATES, Racer, STRATEGIES, is_too_large, simulation_price};
use super::search::{Outcome, Usage};
use super::{Expr, Node, Query};
use crate::decide::emptiness::find_word;

/// The leader's credit in the first round, on top of the size of the automata.
const FIRST_CREDIT: usize = 1 << 11;

pub(super) fn solve(
    query: &Query<'_>,
    expr: Expr,
    wants_shortest: bool,
    budget: &Budget,
) -> Result<Option<Word>, LimitError> {
    let without_epsilons = without_epsilons(query);
    let letters = without_epsilons.as_ref().unwrap_or(query.alphabet);
    let context = Context::new(query, letters, wants_shortest, budget);
    let mut splitter = Splitter::new(query);
    let parts = splitter.disjuncts(expr);
    let goals: Vec<_> = parts.iter().map(|_| OnceCell::new()).collect();
    let mut fresh = goals
        .iter()
        .zip(parts)
        .map(|(cell, part)| cell.get_or_init(|| splitter.goal(part)));

    let mut meter = budget.meter("search");
    let (mut best, mut unsettled) = (None::<Word>, Vec::<Race<'_>>::new());
    let mut all_races = Usage::default();
    loop {
        let mut races = std::mem::take(&mut unsettled).into_iter();
        let shared = if races.len() == 0 {
            0
        } else {
            context.memory_usage()
        };
        while let Some(mut race) = races
            .next()
            .or_else(|| fresh.next().map(|goal| Race::new(&context, goal)))
        {
            let bound = best.as_ref().map_or(usize::MAX, Vec::len);
            all_races -= race.usage();
            let others = Usage {
                bytes: all_races.bytes + shared,
                ..all_races
            };
            meter.step(race.size, others.nodes, || others.bytes)?;
            match race.round(&context, bound, others, &mut meter)? {
                Outcome::OutOfCredit => {
                    all_races += race.usage();
                    unsettled.push(race);
                }
                Outcome::Found(word) if !wants_shortest || word.is_empty() => {
                    return Ok(Some(word));
                }
                Outcome::Found(word) if word.len() < bound => best = Some(word),
                _ => {}
            }
        }
        if unsettled.is_empty() {
            return Ok(best);
        }
    }
}

/// The query's alphabet without the epsilons of its automata, if it has any.
fn without_epsilons(query: &Query<'_>) -> Option<Alphabet> {
    let first_epsilons = query.nodes.iter().filter_map(|node| match node {
        Node::Automaton(nfa) => Some(nfa.first_epsilon()),
        Node::And(_) => None,
    });
    let first = first_epsilons.min().unwrap_or(Symbol::EPSILON);
    query.alphabet.ranges_in(first..=Symbol::EPSILON).next()?;
    let last = first.previous().into_iter();
    Some(Alphabet::from_ranges(last.flat_map(|last| {
        query.alphabet.ranges_in(Symbol::MIN..=last)
    })))
}

fn size_of_pass(nfa: &Nfa) -> usize {
    nfa.num_states() + nfa.delta().num_runs()
}

/// A goal that is not settled yet.
struct Race<'a> {
    goal: &'a Goal,
    /// The form in which its automata are searched, and the last one that was tried.
    form: Form,
    tried: Form,
    /// The states and runs of its automata: the work of one pass over them.
    size: usize,
    racers: Vec<Racer<'a>>,
    /// What the leader gets in the next round.
    credit: usize,
}

impl<'a> Race<'a> {
    fn new(context: &Context<'_>, goal: &'a Goal) -> Self {
        let size = context.total(goal, Form::Given, size_of_pass);
        Self {
            goal,
            form: Form::Given,
            tried: Form::Given,
            size,
            racers: Vec::new(),
            credit: FIRST_CREDIT + size,
        }
    }

    fn round(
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
                    .filter_map(|it| Racer::new(context, self.goal, self.form, it, self.size)),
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
                self.credit / (3 * under_way.max(2))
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
        self.credit = self.credit.saturating_add(self.credit / 4);
        Ok(Outcome::OutOfCredit)
    }

    /// Tries the next form once the work so far outweighs what that costs. The searches start over
    /// if it leaves at most half as many tuples of states, or if a product waits for it.
    fn reduce(&mut self, context: &Context<'_>) -> Result<(), LimitError> {
        let states = context.total(self.goal, self.tried, Nfa::num_states);
        let has_product = self.goal.count(Leaf::is_factor) > 1;
        let one_pass = self.size + FIRST_CREDIT / 2 * self.goal.leaves.len();
        let (form, price) = match self.tried {
            // In a product the gains multiply, so it is worth trying much sooner.
            Form::Given if has_product => (Form::ByBisimulation, one_pass + 2 * self.size),
            Form::Given => (Form::ByBisimulation, 10 * one_pass + 20 * self.size),
            Form::ByBisimulation if states <= MAX_SIMULATED_STATES => {
                (Form::BySimulation, 4 * simulation_price(self.size, states))
            }
            _ => return Ok(()),
        };
        if self.credit < price {
            return Ok(());
        }
        self.tried = form;
        let mut kept = 1.0;
        for leaf in &self.goal.leaves {
            match context
                .operand(leaf.node, Form::Given)
                .reduce_to(form, context.budget)
            {
                Err(error) if is_too_large(&error) => {
                    self.tried = Form::BySimulation;
                    return Ok(());
                }
                outcome => outcome?,
            }
            let states = |form| context.operand(leaf.node, form).original().num_states() as f64;
            kept *= states(form) / states(self.form).max(1.0);
        }
        if kept <= 0.5 || has_product && self.form == Form::Given {
            self.racers.clear();
            (self.form, self.size) = (form, context.total(self.goal, form, size_of_pass));
            self.credit = FIRST_CREDIT + self.size;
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
                .operand(self.goal.leaves[0].node, self.form)
                .original(),
        ) {
            Some(word) => word
                .iter()
                .all(|&it| context.letters.contains(it))
                .then_some(Outcome::Found(word)),
            None => Some(Outcome::Empty),
        }
    }

    fn usage(&self) -> Usage {
        let mut total = Usage::default();
        self.racers.iter().for_each(|racer| total += racer.usage());
        total
    }
}
