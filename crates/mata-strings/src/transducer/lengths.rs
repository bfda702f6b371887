//! A tuple of given lengths: a depth-first search over states and the letters that are still due,
//! in O(m · the product of the lengths) time at worst.

use hashbrown::HashSet;
use mata_core::{Budget, Limit, LimitError, State, Symbol, Word};

use super::steps::{Tapes, members};
use super::{Transducer, TransducerError, check_count};

const OPERATION: &str = "the search for a tuple";

/// A step that waits to be taken.
struct Pending {
    /// The steps before it.
    depth: usize,
    read: (Tapes, Symbol),
    target: State,
    /// The letters that each tape lacks after it, as the digits of one number.
    due: u128,
}

impl Transducer {
    /// An accepted tuple whose words have these `lengths`, one for each tape, if there is one.
    ///
    /// ```
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::replace_all;
    ///
    /// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
    /// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
    /// let escape = replace_all(&word("<"), &word("&lt;"), &ascii, &budget)?;
    /// assert_eq!(escape.tuple_of_lengths(&[1, 4], &budget)?, Some(vec![word("<"), word("&lt;")]));
    /// assert_eq!(escape.tuple_of_lengths(&[1, 2], &budget)?, None);
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    #[doc(alias = "get_words_of_lengths")]
    pub fn tuple_of_lengths(
        &self,
        lengths: &[usize],
        budget: &Budget,
    ) -> Result<Option<Vec<Word>>, TransducerError> {
        check_count("lengths", lengths.len(), self.num_tapes)?;
        let mut places = vec![1_u128];
        for &length in lengths {
            let next = places[places.len() - 1].checked_mul(length as u128 + 1);
            places.push(next.ok_or(LimitError::new(OPERATION, Limit::Ids))?);
        }
        let after = |due: u128, tapes: Tapes| {
            members(tapes).try_fold(due, |due, tape| {
                (due % places[tape + 1] >= places[tape]).then(|| due - places[tape])
            })
        };
        let mut pending = Vec::from_iter(self.nfa.initial().iter().map(|target| Pending {
            depth: 0,
            read: (0, Symbol::MIN),
            target,
            due: places[self.num_tapes] - 1,
        }));
        let (mut seen, mut path, mut meter) = (HashSet::new(), Vec::new(), budget.meter(OPERATION));
        while let Some(here) = pending.pop() {
            if !seen.insert((here.target, here.due)) {
                continue;
            }
            path.truncate(here.depth);
            path.push(here.read);
            if here.due == 0 && self.nfa.is_final(here.target) {
                return Ok(Some(self.tuple_of_steps(path)));
            }
            for step in self.steps(here.target) {
                pending.extend(after(here.due, step.tapes).map(|due| Pending {
                    depth: path.len(),
                    read: (step.tapes, step.first),
                    target: step.target,
                    due,
                }));
                meter.step(4, seen.len(), || {
                    seen.allocation_size() + size_of_val(&*pending) + size_of_val(&*path)
                })?;
            }
        }
        Ok(None)
    }
}
