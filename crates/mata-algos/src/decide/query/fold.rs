//! The trimmed product of the automata that a goal requires, built only as far as credit allows.
//!
//! A pair of a product costs a tenth of a node of a search, and each trim drops dead ends that a
//! search would have to walk into. So for a few small automata this beats searching.

use std::borrow::Cow;

use mata_core::{Budget, Limit, LimitError, Nfa};

use crate::construct::product::try_intersect;
use crate::construct::trim::trim;

/// The bytes of a product that one unit of work builds and trims.
const BYTES_PER_WORK: usize = 16;
const FIRST_BYTES: usize = 1 << 18;
/// A larger product is left to the searches, which need less memory for the same work.
const MAX_BYTES: usize = 1 << 26;

pub(super) enum Progress {
    Done(Nfa),
    OutOfCredit,
    TooLarge,
}

pub(super) struct Fold<'a> {
    /// The last two are multiplied next.
    factors: Vec<Cow<'a, Nfa>>,
    pub(super) work: usize,
    /// The size up to which the next product is tried.
    room: usize,
}

impl<'a> Fold<'a> {
    /// There is at least one factor.
    pub(super) fn new(mut factors: Vec<Cow<'a, Nfa>>) -> Self {
        factors.sort_by_key(|nfa| std::cmp::Reverse(nfa.num_states()));
        Self {
            factors,
            work: 0,
            room: FIRST_BYTES,
        }
    }

    /// Goes on while its work is below `credit`.
    pub(super) fn resume(
        &mut self,
        credit: usize,
        budget: &Budget,
    ) -> Result<Progress, LimitError> {
        while let [.., left, right] = &self.factors[..] {
            if self.work >= credit {
                return Ok(Progress::OutOfCredit);
            }
            if self.room
                > budget
                    .max_memory()
                    .map_or(MAX_BYTES, |max| MAX_BYTES.min(max / 4))
            {
                return Ok(Progress::TooLarge);
            }
            match try_intersect(left, right, &budget.clone().with_max_memory(self.room)) {
                Ok(mut product) => {
                    self.work += product.memory_usage() / BYTES_PER_WORK + left.num_states();
                    trim(&mut product);
                    if product.num_states() == 0 {
                        return Ok(Progress::Done(product));
                    }
                    self.factors.truncate(self.factors.len() - 2);
                    self.factors.push(Cow::Owned(product));
                }
                Err(error) if error.limit() == Limit::Memory(self.room) => {
                    self.work += self.room / BYTES_PER_WORK;
                    self.room *= 4;
                }
                Err(error) if matches!(error.limit(), Limit::States(_)) => {
                    return Ok(Progress::TooLarge);
                }
                Err(error) => return Err(error),
            }
        }
        Ok(self
            .factors
            .pop()
            .map_or(Progress::TooLarge, |last| Progress::Done(last.into_owned())))
    }

    pub(super) fn memory_usage(&self) -> usize {
        match self.factors.last() {
            Some(Cow::Owned(product)) => product.memory_usage(),
            _ => 0,
        }
    }
}
