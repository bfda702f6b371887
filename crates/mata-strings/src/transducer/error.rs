//! Why an operation on transducers failed.

use std::fmt;

use mata_core::{LimitError, State};

use super::Transducer;

/// An operation on transducers was given an invalid argument, or stopped at a limit.
///
/// ```
/// use mata_strings::TransducerBuilder;
///
/// let error = TransducerBuilder::new(40).unwrap_err();
/// assert_eq!(error.to_string(), "a transducer has 1 to 31 tapes, not 40");
/// assert_eq!(error.limit_error(), None);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TransducerError(Cause);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    Limit(LimitError),
    TapeCount(usize),
    NoSuchTape {
        tape: usize,
        tapes: usize,
    },
    Mismatch {
        what: &'static str,
        found: usize,
        expected: usize,
    },
    ReservedSymbol,
    NotMarked,
    /// It accepts a tuple with words of these lengths.
    NotLengthPreserving {
        which: &'static str,
        lengths: Vec<usize>,
    },
    LevelTooHigh {
        state: State,
        level: u32,
        tapes: usize,
    },
    EndsInside {
        state: State,
        level: u32,
    },
    GoesBack {
        state: State,
        target: State,
        levels: [u32; 2],
    },
    WideJump {
        state: State,
    },
}

impl TransducerError {
    /// The limit that was reached, if that is the cause.
    pub fn limit_error(&self) -> Option<&LimitError> {
        match &self.0 {
            Cause::Limit(error) => Some(error),
            _ => None,
        }
    }

    /// The state at fault, in an error of [`Transducer::from_levels`].
    pub fn state(&self) -> Option<State> {
        match self.0 {
            Cause::LevelTooHigh { state, .. }
            | Cause::EndsInside { state, .. }
            | Cause::GoesBack { state, .. }
            | Cause::WideJump { state } => Some(state),
            _ => None,
        }
    }
}

impl From<Cause> for TransducerError {
    fn from(cause: Cause) -> Self {
        Self(cause)
    }
}

impl From<LimitError> for TransducerError {
    fn from(error: LimitError) -> Self {
        Self(Cause::Limit(error))
    }
}

impl fmt::Display for TransducerError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Cause::Limit(error) => error.fmt(f),
            Cause::TapeCount(tapes) => {
                let most = Transducer::MAX_TAPES;
                write!(f, "a transducer has 1 to {most} tapes, not {tapes}")
            }
            Cause::NoSuchTape { tape, tapes } => {
                write!(f, "there is no tape {tape}: the last is {}", tapes - 1)
            }
            Cause::Mismatch {
                what,
                found,
                expected,
            } => {
                write!(f, "the number of {what} is {found}, and must be {expected}")
            }
            Cause::ReservedSymbol => {
                let any = Transducer::ANY;
                write!(
                    f,
                    "symbol {any} is the any-symbol label: letters on tapes are below it"
                )
            }
            Cause::NotMarked => write!(
                f,
                "a marked pattern must have exactly two epsilons on each accepting path, and no \
                 epsilon but the highest symbol"
            ),
            Cause::NotLengthPreserving { which, lengths } => write!(
                f,
                "{which} is not length-preserving: it accepts words of the lengths {lengths:?}, \
                 and this operation is only for words of one length on all tapes"
            ),
            Cause::LevelTooHigh {
                state,
                level,
                tapes,
            } => {
                write!(
                    f,
                    "state {state} has level {level}, but the last tape is {}",
                    tapes - 1
                )
            }
            Cause::EndsInside { state, level } => {
                write!(
                    f,
                    "state {state} is initial or final, so its level must be 0, not {level}"
                )
            }
            Cause::GoesBack {
                state,
                target,
                levels: [from, to],
            } => write!(
                f,
                "a transition leads from state {state} at level {from} to state {target} at level \
                 {to}, and must lead to a higher level or to level 0"
            ),
            Cause::WideJump { state } => write!(
                f,
                "a transition from state {state} does not lead to the next level, as all must in a \
                 transducer of more than {} tapes",
                Transducer::MAX_TAPES
            ),
        }
    }
}

impl std::error::Error for TransducerError {}
