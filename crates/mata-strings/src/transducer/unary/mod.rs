//! Transducers with only one letter, which string solvers make to reason about lengths.
//!
//! Such a transducer is a set of vectors, with one length for each tape, and the order of its steps
//! does not matter. By Parikh's theorem ("On Context-Free Languages", 1966) that set is a union of
//! *linear sets*: a base vector, plus any number of each of some *periods*. A transducer with a path
//! for each base and a loop for each period is often far smaller than any that simulation finds.
//!
//! For example, take a transducer that doubles some letters and copies the others. Its lengths have the
//! base (0, 0) and the periods (1, 1) and (1, 2), however many states it needs to choose the letters.

mod periods;
mod search;

use mata_algos::{Direction, Reduction, reduce_with, try_reduce};
use mata_core::{Budget, LimitError, Symbol};

use self::periods::MOST_TAPES;
use self::search::linear_sets;
use super::Transducer;
use super::explore::explore;

impl Transducer {
    /// The same tuples as linear sets, if there is only one letter and those are found with little
    /// work. The transducer is trimmed, and has no silent step.
    pub(super) fn as_linear_sets(&self, budget: &Budget) -> Result<Option<Self>, LimitError> {
        let Some(letter) = self.only_letter().filter(|_| self.num_tapes <= MOST_TAPES) else {
            return Ok(None);
        };
        let Some(groups) = linear_sets(self, budget)? else {
            return Ok(None);
        };
        // A node is what is left to read on the way to the loops of a group.
        let starts = (groups.iter().enumerate())
            .flat_map(|(group, it)| it.bases.iter().map(move |&base| (base, group)));
        let draft = explore(starts, budget, |(left, group), out| {
            let is_end = left.is_zero();
            let ways = if is_end {
                &groups[group].periods[..]
            } else {
                &[left]
            };
            for way in ways {
                let tapes = way.tapes();
                out.step(tapes, letter..=letter, (way.shortened(tapes), group))?;
            }
            Ok(is_end)
        })?;
        let nfa = draft.finish(self.num_tapes, budget)?.nfa;
        let backward = Reduction::Simulation(Direction::Backward);
        let shared = reduce_with(&nfa, backward, budget)?.nfa;
        Ok(Some(self.with_nfa(try_reduce(&shared, budget)?)))
    }

    fn only_letter(&self) -> Option<Symbol> {
        let mut letters = self.transitions().map(|it| it.letters());
        let first = letters.next().filter(|it| it.start() == it.end())?;
        letters.all(|it| it == first).then_some(*first.start())
    }
}
