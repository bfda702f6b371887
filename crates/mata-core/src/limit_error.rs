//! The error of an operation that ran out of its budget.

use std::fmt;
use std::time::Duration;

/// The limit that stopped an operation.
///
/// ```
/// use mata_core::{Budget, Limit};
///
/// let error = Budget::new().with_max_states(10).meter("search").check(11, 0).unwrap_err();
/// assert_eq!(error.limit(), Limit::States(10));
/// assert!(error.limit().is_on_size() && !Limit::Cancelled.is_on_size());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// It needed more than this many states.
    States(usize),
    /// It needed more than this many bytes.
    Memory(usize),
    /// It needed more than this much time.
    Time(Duration),
    /// A [`CancelToken`](crate::CancelToken) or the progress callback stopped it.
    Cancelled,
    /// The result has more states or transitions than 32-bit ids can address.
    Ids,
}

impl Limit {
    /// Whether it is a limit on size, so that another way to the same result might stay within it.
    pub const fn is_on_size(self) -> bool {
        matches!(self, Self::States(_) | Self::Memory(_) | Self::Ids)
    }
}

/// An operation stopped at a limit. Its inputs are as they were.
///
/// ```
/// use mata_core::{Limit, LimitError};
///
/// let error = LimitError::new("determinization", Limit::States(1000));
/// assert_eq!(error.to_string(), "determinization reached the limit of 1000 states");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LimitError {
    operation: &'static str,
    limit: Limit,
}

impl LimitError {
    /// The error of `operation`, a noun such as "determinization", hitting `limit`.
    pub const fn new(operation: &'static str, limit: Limit) -> Self {
        Self { operation, limit }
    }

    /// The error of an automaton that outgrew its ids.
    pub(crate) const IDS: Self = Self::new("construction", Limit::Ids);

    /// What was running, for messages. The wording may change.
    pub fn operation(&self) -> &'static str {
        self.operation
    }

    /// The limit that it hit.
    pub fn limit(&self) -> Limit {
        self.limit
    }
}

impl fmt::Display for LimitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MIB: usize = 1 << 20;
        write!(f, "{} ", self.operation)?;
        match self.limit {
            Limit::States(states) => write!(f, "reached the limit of {states} states"),
            Limit::Memory(bytes) if bytes >= 10 * MIB || bytes % MIB == 0 => {
                write!(f, "reached the memory limit of {} MiB", bytes / MIB)
            }
            Limit::Memory(bytes) => write!(f, "reached the memory limit of {bytes} bytes"),
            Limit::Time(time) => write!(f, "reached the time limit of {time:?}"),
            Limit::Cancelled => write!(f, "was cancelled"),
            Limit::Ids => write!(
                f,
                "needs more states or transitions than 32-bit ids address"
            ),
        }
    }
}

impl std::error::Error for LimitError {}
