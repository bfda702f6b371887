//! Exit statuses, and the errors that lead to them.

use mata::{ErrorKind, Limit};

use crate::messages::tell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Yes = 0,
    No = 1,
    Error = 2,
    Limit = 3,
}

impl Status {
    /// One status for a command with several results. A no outranks a limit, since it is certain
    /// whatever the undecided results would be.
    pub(crate) fn worst(all: &[Self]) -> Self {
        let mut worst_first = [Self::Error, Self::No, Self::Limit].into_iter();
        worst_first.find(|it| all.contains(it)).unwrap_or(Self::Yes)
    }
}

impl From<bool> for Status {
    fn from(answer: bool) -> Self {
        if answer { Self::Yes } else { Self::No }
    }
}

/// Why a command has no result.
#[derive(Debug)]
pub(crate) struct Failure {
    status: Status,
    limit: Option<Limit>,
    message: String,
    hint: Option<&'static str>,
}

impl Failure {
    pub(crate) fn error(message: impl Into<String>) -> Self {
        Self {
            status: Status::Error,
            limit: None,
            message: message.into(),
            hint: None,
        }
    }

    pub(crate) fn status(&self) -> Status {
        self.status
    }

    /// The limit of the budget that was reached, if that is the cause.
    pub(crate) fn limit(&self) -> Option<Limit> {
        self.limit
    }

    pub(crate) fn message(&self) -> &str {
        &self.message
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<Option<&'static str>>) -> Self {
        self.hint = hint.into().or(self.hint);
        self
    }

    /// Says in what the fault is, ahead of the message.
    pub(crate) fn within(mut self, place: &str) -> Self {
        self.message = format!("{place}: {}", self.message);
        self
    }

    /// Tells the user, and returns the status to exit with.
    pub(crate) fn report(self) -> Status {
        tell("error", self.message);
        if let Some(hint) = self.hint {
            tell("hint", hint);
        }
        self.status
    }
}

impl<E: Into<mata::Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        let error: mata::Error = error.into();
        let failure = Self::error(error.to_string());
        if error.kind() != ErrorKind::Limit {
            return failure;
        }
        let limit = error.limit_error().map(mata::LimitError::limit);
        let hint = match limit {
            Some(Limit::Memory(_)) => Some("--max-memory sets this limit"),
            Some(_) => None,
            None => Some("--help lists the flags that set such limits"),
        };
        let status = Status::Limit;
        Self {
            status,
            limit,
            hint,
            ..failure
        }
    }
}
