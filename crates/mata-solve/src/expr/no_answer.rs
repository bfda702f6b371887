//! Why there is no answer, and the sizes past which there is none whatever the budget.

use mata_core::LimitError;
use mata_parse::regex::RegexError;
use mata_strings::TransducerError;

use super::op::Op;
use super::{Expr, Exprs};

/// The most characters that a string may have. Such a string takes 256 MiB.
pub(crate) const LONGEST_STRING: usize = 1 << 26;
/// The most bits that a number may have. Dividing and printing take time quadratic in them.
pub(crate) const MOST_BITS: u64 = 1 << 20;

/// Why a step of the solver ended without a result. Users see it as a `Reason`.
#[derive(Clone, Debug)]
pub(crate) enum NoAnswer {
    /// A term that is outside the fragment, and what it is.
    Outside(Expr, &'static str),
    Limit(Box<LimitError>),
    TooLarge(Box<str>),
    /// The procedures came to no answer, for this reason.
    Undecided(&'static str),
}

impl NoAnswer {
    /// Whether the time is up or the work was cancelled. For any other cause, the search can still
    /// try another case.
    pub(crate) fn ends_search(&self) -> bool {
        matches!(self, Self::Limit(error) if !error.limit().is_on_size())
    }

    pub(crate) fn check_length(length: usize) -> Result<(), Self> {
        match length <= LONGEST_STRING {
            true => Ok(()),
            false => Err(Self::TooLarge(
                format!("a string has over {LONGEST_STRING} characters").into(),
            )),
        }
    }

    pub(crate) fn check_bits(bits: u64) -> Result<(), Self> {
        match bits <= MOST_BITS {
            true => Ok(()),
            false => Err(Self::TooLarge(
                format!("a number has over {MOST_BITS} bits").into(),
            )),
        }
    }

    pub(crate) fn unknown_operator(exprs: &Exprs, expr: Expr) -> Self {
        match exprs.op(expr) {
            Op::Forall | Op::Exists => Self::Outside(expr, "a quantifier"),
            _ => Self::Outside(
                expr,
                "a function that is uninterpreted, or of another theory",
            ),
        }
    }

    pub(crate) fn other_theory(expr: Expr) -> Self {
        Self::Outside(expr, "a term of another theory")
    }
}

impl From<LimitError> for NoAnswer {
    fn from(error: LimitError) -> Self {
        Self::Limit(Box::new(error))
    }
}

impl From<RegexError> for NoAnswer {
    fn from(error: RegexError) -> Self {
        match error.limit_error() {
            Some(limit) => limit.clone().into(),
            None => Self::TooLarge(error.to_string().into()),
        }
    }
}

impl From<TransducerError> for NoAnswer {
    fn from(error: TransducerError) -> Self {
        match error.limit_error() {
            Some(limit) => limit.clone().into(),
            None => Self::TooLarge(error.to_string().into()),
        }
    }
}
