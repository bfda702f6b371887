//! Attempts that may be given up for their size.

use mata_core::{Budget, Limit};
use mata_parse::regex::{RegexError, RegexErrorKind};

/// `budget`, with no more than so many states.
pub(crate) fn within(budget: &Budget, states: usize) -> Budget {
    budget
        .clone()
        .with_max_states(budget.max_states().map_or(states, |max| max.min(states)))
}

/// Whether another way might still succeed.
pub(crate) fn is_of_size(error: &RegexError) -> bool {
    let limit = error.limit_error().map(|it| it.limit());
    error.kind() == RegexErrorKind::TooLarge
        || matches!(limit, Some(Limit::States(_) | Limit::Memory(_)))
}
