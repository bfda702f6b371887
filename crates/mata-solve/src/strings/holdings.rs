//! One limit on memory for a whole `check-sat`.
//!
//! Each operation on automata keeps to the limit by itself. But the solver holds the regexes and
//! the automata that earlier operations made, and those have to count too.

use std::borrow::Cow;

use mata_core::Budget;

/// Fewer bytes than this are not taken off the budget, which saves copying it.
const NEGLIGIBLE: usize = 1 << 20;

/// `budget` for operations that run while their caller holds this many `bytes`.
pub(super) fn beside(budget: &Budget, bytes: usize) -> Cow<'_, Budget> {
    if bytes < NEGLIGIBLE || budget.max_memory().is_none() {
        return Cow::Borrowed(budget);
    }
    let whole = budget.clone();
    Cow::Owned(budget.clone().with_supervisor(move |own| {
        let meter = whole.meter(own.operation);
        let checked = meter.check(own.states, own.memory.saturating_add(bytes));
        checked.err().map(|it| it.limit())
    }))
}
