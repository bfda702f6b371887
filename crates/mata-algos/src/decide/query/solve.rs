//! One question: a race for each of its goals, a round of each in turn.
//!
//! The work is the sum of that of the races. It ends at the first word, unless a shortest one is
//! wanted.

use std::cell::OnceCell;
use std::ops::ControlFlow;

use mata_core::{Alphabet, Budget, LimitError, Symbol, Word};

use super::context::Context;
use super::goal::Splitter;
use super::race::Race;
use super::search::{Outcome, Usage};
use super::{Expr, Node, Query};

/// A search of the caller that takes turns with the races. It is called with their work so far. It
/// breaks with the answer, or continues with the nodes and bytes that it holds.
pub(in crate::decide) type ExternalSearch<'a> =
    &'a mut dyn FnMut(usize) -> Result<ControlFlow<Option<Word>, Usage>, LimitError>;

pub(in crate::decide) fn solve(
    query: &Query<'_>,
    expr: Expr,
    wants_shortest: bool,
    mut external: Option<ExternalSearch<'_>>,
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
        .filter_map(|(cell, part)| cell.get_or_init(|| splitter.goal(part)).as_ref());

    let mut meter = budget.meter("search");
    let (mut best, mut unsettled) = (None::<Word>, Vec::<Race<'_>>::new());
    let (mut all_races, mut outside, mut work) = (Usage::default(), Usage::default(), 0_usize);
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
            work = work.saturating_add(race.work_of_round());
            match external
                .as_mut()
                .map(|external| external(work))
                .transpose()?
            {
                Some(ControlFlow::Break(answer)) => return Ok(answer),
                Some(ControlFlow::Continue(usage)) => outside = usage,
                None => {}
            }
            let others = Usage {
                nodes: all_races.nodes + outside.nodes,
                bytes: all_races.bytes + outside.bytes + shared,
            };
            meter.step(race.pass, others.nodes, || others.bytes)?;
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
