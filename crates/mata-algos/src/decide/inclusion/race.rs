//! Inclusion by the forward search and, if that drags on, by a [`Query`] beside it.
//!
//! The forward search needs no preparation, and mostly wins. A query also searches backward and with
//! a simulation, and so answers at once some questions on which the forward search blows up.
//!
//! Both are exponential at worst. The query gets a sixteenth of the work of the forward search at
//! first, and a quarter later.

use std::ops::ControlFlow;

use mata_core::{Alphabet, Budget, LimitError, Meter, Nfa};

use super::antichain_search::{Answer, AntichainSearch};
use super::tiny;
use crate::decide::query::{Query, Usage, solve};
use crate::support::work::work_of_pass;

/// The forward search runs alone for this much work plus this many passes over the automata, which
/// is some milliseconds.
const HEAD_START: (usize, usize) = if cfg!(test) { (8, 0) } else { (1 << 20, 64) };
/// After that, the forward search gets this many times the work of the query.
const EARLY_ADVANTAGE: usize = 16;
/// A question that takes more work than this is hard, and the ratio drops to `LATE_ADVANTAGE`.
const EASY_WORK: usize = 1 << 23;
const LATE_ADVANTAGE: usize = 4;

/// A word that is in the first automaton of one of the `pairs` and not in the second. None of them
/// has epsilons.
pub(super) fn counterexample<const PAIRS: usize>(
    pairs: [[&Nfa; 2]; PAIRS],
    budget: &Budget,
) -> Result<Answer, LimitError> {
    let mut meter = budget.meter("inclusion check");
    let (mut open, mut searches, mut failure) = (Vec::new(), Vec::new(), None);
    let head_start = HEAD_START.0 + HEAD_START.1 * pairs[0].map(work_of_pass).iter().sum::<usize>();
    for pair @ [smaller, larger] in pairs.into_iter().filter(|[it, _]| !it.finals().is_empty()) {
        match tiny::search(smaller, larger, budget.max_states().unwrap_or(usize::MAX)) {
            Some(None) => continue,
            Some(found) => return Ok(found),
            None => {}
        }
        let mut search = AntichainSearch::new(smaller, larger);
        match search.run_until(head_start, &mut meter) {
            Ok(Some(None)) => continue,
            Ok(Some(found)) => return Ok(found),
            Ok(None) => searches.push(search),
            Err(error) if error.limit().is_on_size() => failure = Some(error),
            Err(error) => return Err(error),
        }
        open.push(pair);
    }
    if open.is_empty() {
        return Ok(None);
    }

    let letters = open.iter().map(|[smaller, _]| smaller.used_symbols());
    let letters = letters.fold(Alphabet::new(), |all, it| all.union(&it));
    let mut query = Query::new(&letters);
    let differences = Vec::from_iter(open.iter().map(|pair| {
        let [smaller, larger] = pair.map(|nfa| query.automaton(nfa));
        query.and([smaller, !larger])
    }));
    let either = query.or(differences);
    let mut forward = Forward {
        searches,
        failure,
        meter,
    };
    let mut take_turn = |work: usize| {
        let late = EASY_WORK.saturating_add(work.saturating_mul(LATE_ADVANTAGE));
        forward.run_until(head_start.saturating_add(work.saturating_mul(EARLY_ADVANTAGE).min(late)))
    };
    // What is too large for the two together may fit for either alone.
    let is_too_large = |error: &LimitError| error.limit().is_on_size();
    match solve(&query, either, false, Some(&mut take_turn), budget) {
        Err(error) if is_too_large(&error) => {}
        outcome => return outcome,
    }
    match forward.run_until(usize::MAX) {
        Ok(ControlFlow::Break(answer)) => Ok(answer),
        Ok(ControlFlow::Continue(_)) => unreachable!("no search does so much work"),
        Err(error) if is_too_large(&error) => {
            drop(forward);
            query
                .find_word(either, budget)
                .map_err(|own| if is_too_large(&own) { error } else { own })
        }
        Err(error) => Err(error),
    }
}

/// The forward searches that have no answer yet.
struct Forward<'a> {
    searches: Vec<AntichainSearch<'a>>,
    /// What has stopped one of them.
    failure: Option<LimitError>,
    meter: Meter<'a>,
}

impl Forward<'_> {
    /// Lets each go on until it has done so much `work` in all.
    fn run_until(&mut self, work: usize) -> Result<ControlFlow<Answer, Usage>, LimitError> {
        let (mut at, mut usage) = (0, Usage::default());
        while let Some(search) = self.searches.get_mut(at).filter(|_| self.failure.is_none()) {
            match search.run_until(work, &mut self.meter) {
                Ok(None) => {
                    let (nodes, bytes) = (search.num_nodes(), search.memory_usage());
                    usage += Usage { nodes, bytes };
                    at += 1;
                }
                Ok(Some(None)) => drop(self.searches.remove(at)),
                Ok(Some(found)) => return Ok(ControlFlow::Break(found)),
                Err(error) => self.failure = Some(error),
            }
        }
        match self.failure.clone() {
            Some(error) => Err(error),
            None if self.searches.is_empty() => Ok(ControlFlow::Break(None)),
            None => Ok(ControlFlow::Continue(usage)),
        }
    }
}
