//! The trimmed product of the automata that a goal requires, built only as far as credit allows.
//!
//! A pair of a product costs a tenth of a node of a search, and each trim drops dead ends that a
//! search would have to walk into. So for a few small automata this beats searching.
//!
//! The product can be as large as the product of all the sizes, so this gives up at a limit on
//! memory.

use std::borrow::Cow;

use mata_core::{Budget, Limit, LimitError, Nfa};

use super::tuning;
use crate::construct::product::try_intersect;
use crate::construct::trim::trim;

pub(super) enum Progress {
    Done(Box<Nfa>),
    OutOfCredit,
    TooLarge,
}

pub(super) struct Multiplication<'a> {
    /// The last two are multiplied next.
    factors: Vec<Cow<'a, Nfa>>,
    pub(super) work: usize,
    /// The size up to which the next product is tried.
    room: usize,
}

impl<'a> Multiplication<'a> {
    /// There is at least one factor.
    pub(super) fn new(mut factors: Vec<Cow<'a, Nfa>>) -> Self {
        factors.sort_by_key(|nfa| std::cmp::Reverse(nfa.num_states()));
        Self {
            factors,
            work: 0,
            room: tuning::FIRST_PRODUCT_BYTES,
        }
    }

    /// Goes on while its work is below `credit`.
    pub(super) fn resume(
        &mut self,
        credit: usize,
        budget: &Budget,
    ) -> Result<Progress, LimitError> {
        let share = budget.max_memory().unwrap_or(usize::MAX) / tuning::PRODUCT_MEMORY_DIVISOR;
        while let [.., left, right] = &self.factors[..] {
            if self.work >= credit {
                return Ok(Progress::OutOfCredit);
            }
            if self.room > share.min(tuning::MAX_PRODUCT_BYTES) {
                return Ok(Progress::TooLarge);
            }
            match try_intersect(left, right, &budget.clone().with_max_memory(self.room)) {
                Ok(mut product) => {
                    self.work +=
                        product.memory_usage() / tuning::PRODUCT_BYTES_PER_WORK + left.num_states();
                    trim(&mut product);
                    if product.num_states() == 0 {
                        return Ok(Progress::Done(product.into()));
                    }
                    self.factors.truncate(self.factors.len() - 2);
                    self.factors.push(Cow::Owned(product));
                }
                Err(error) if error.limit() == Limit::Memory(self.room) => {
                    self.work += self.room / tuning::PRODUCT_BYTES_PER_WORK;
                    self.room *= tuning::PRODUCT_GROWTH;
                }
                Err(error) if error.limit().is_on_size() => {
                    return Ok(Progress::TooLarge);
                }
                Err(error) => return Err(error),
            }
        }
        Ok(self.factors.pop().map_or(Progress::TooLarge, |last| {
            Progress::Done(last.into_owned().into())
        }))
    }

    pub(super) fn memory_usage(&self) -> usize {
        match self.factors.last() {
            Some(Cow::Owned(product)) => product.memory_usage(),
            _ => 0,
        }
    }
}
