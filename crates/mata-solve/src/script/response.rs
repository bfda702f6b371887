//! What a solver says to a command.

use std::fmt;
use std::sync::Arc;

use mata_core::{Limit, LimitError};

use crate::evaluate::memo::Shared;
use crate::expr::Exprs;
use crate::expr::error::{Fault, ScriptError};
use crate::expr::no_answer::NoAnswer;
use crate::expr::value::Value;
use crate::smtlib::print;

/// The output of one command. It is displayed in SMT-LIB's syntax, without the last line break.
///
/// ```
/// use mata_core::Budget;
/// use mata_solve::{Answer, Response, Solver};
///
/// let script = "(declare-const n Int) (assert (< 4 n 6)) (check-sat) (get-value (n))";
/// let responses = Vec::from_iter(Solver::new().run(script.as_bytes(), &Budget::new()));
/// assert!(matches!(&responses[0], Response::Verdict(it) if it.answer() == Answer::Sat));
/// assert!(matches!(&responses[1], Response::Text(text) if text == "((n 5))"));
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Response {
    /// The answer to `check-sat`.
    Verdict(Verdict),
    /// The output of any other command, such as a model or `success`.
    Text(String),
    /// The command was not carried out.
    Error(ScriptError),
}

impl fmt::Display for Response {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Verdict(verdict) => verdict.answer.fmt(f),
            Self::Text(text) => f.write_str(text),
            Self::Error(error) => write!(f, "(error {})", print::quoted(&error.to_string())),
        }
    }
}

/// Whether the assertions can hold. It is displayed in lower case.
///
/// ```
/// use mata_core::Budget;
/// use mata_solve::{Answer, solve};
///
/// let answer = solve(r#"(assert (str.prefixof "b" "ab"))"#, &Budget::new())?.answer();
/// assert_eq!(answer, Answer::Unsat);
/// assert_eq!(answer.to_string(), "unsat");
/// # Ok::<(), mata_solve::ScriptError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Answer {
    /// The assertions hold in some model.
    Sat,
    /// The assertions have no model.
    Unsat,
    /// The solver could not tell. A [`Reason`] says why.
    Unknown,
    /// A MONA program holds under all values. SMT-LIB has no such answer.
    Valid,
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Sat => "sat",
            Self::Unsat => "unsat",
            Self::Unknown => "unknown",
            Self::Valid => "valid",
        })
    }
}

/// The result of a `check-sat`: its [`Answer`], with a model after `sat` and a reason after
/// `unknown`.
///
/// ```
/// use mata_core::Budget;
/// use mata_solve::{Answer, solve};
///
/// let script = "
///     (declare-const x Int) (declare-const y Int)
///     (assert (= (+ x y) 10)) (assert (= (- x y) 4))";
/// let verdict = solve(script, &Budget::new())?;
/// assert_eq!(verdict.answer(), Answer::Sat);
/// let model = verdict.model().map(|(name, value)| format!("{name} = {value}"));
/// assert!(model.eq(["x = 7", "y = 3"]));
/// # Ok::<(), mata_solve::ScriptError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Verdict {
    pub(super) answer: Answer,
    pub(super) model: Vec<(Arc<str>, Shared)>,
    pub(super) reason: Option<Reason>,
}

impl Verdict {
    /// `sat`, `unsat` or `unknown`.
    pub fn answer(&self) -> Answer {
        self.answer
    }

    /// After `sat`, the name and value of each constant of the sort `Bool`, `Int` or `String`, in
    /// the order of their declarations.
    pub fn model(&self) -> impl ExactSizeIterator<Item = (&str, &Value)> {
        self.model.iter().map(|(name, value)| (&**name, &**value))
    }

    /// The value of a constant in the model. For one that is written `|a b|`, the name is `a b`.
    pub fn value(&self, name: &str) -> Option<&Value> {
        self.model().find(|it| it.0 == name).map(|it| it.1)
    }

    /// Why the answer is `unknown`.
    pub fn reason(&self) -> Option<&Reason> {
        self.reason.as_ref()
    }
}

/// Why an answer is `unknown`: the problem is outside the solver's fragment, a limit was reached,
/// or the search gave up.
///
/// ```
/// use mata_core::Budget;
/// use mata_solve::solve;
///
/// let verdict = solve("(declare-const n Int) (assert (= (* n n) 7))", &Budget::new())?;
/// let reason = verdict.reason().expect("the arithmetic is not linear");
/// assert_eq!(reason.to_string(), "a product of two variables: (* n n)");
/// assert_eq!(reason.term(), Some("(* n n)"));
/// assert!(!reason.is_limit());
/// # Ok::<(), mata_solve::ScriptError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reason {
    message: String,
    term: Option<String>,
    is_limit: bool,
    limit_error: Option<LimitError>,
}

impl Reason {
    /// The term that is outside the fragment, or the first 200 characters of it.
    pub fn term(&self) -> Option<&str> {
        self.term.as_deref()
    }

    /// Whether the problem is in the fragment, but is too large or takes too long.
    pub fn is_limit(&self) -> bool {
        self.is_limit
    }

    /// The limit of the budget that was reached, if one was.
    pub fn limit_error(&self) -> Option<&LimitError> {
        self.limit_error.as_ref()
    }

    pub(super) fn outside(what: &str, term: String) -> Self {
        Self {
            message: format!("{what}: {term}"),
            term: Some(term),
            is_limit: false,
            limit_error: None,
        }
    }

    pub(super) fn limit(message: String, limit_error: Option<LimitError>) -> Self {
        Self {
            message,
            term: None,
            is_limit: true,
            limit_error,
        }
    }

    /// The reason for `unknown` after an earlier `command` was refused.
    pub(super) fn of_refused(command: String, fault: &Fault) -> Self {
        let what = if fault.is_limit() {
            "reached a limit"
        } else {
            "was left out"
        };
        Self {
            message: format!("an earlier {command} {what}: {}", fault.message()),
            term: None,
            is_limit: fault.is_limit(),
            limit_error: fault.limit_error().cloned(),
        }
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.limit_error()
            .is_some_and(|it| it.limit() == Limit::Cancelled)
    }

    pub(super) fn of(cause: NoAnswer, exprs: &Exprs) -> Self {
        match cause {
            NoAnswer::Outside(expr, what) => Self::outside(what, print::abridged(exprs, expr)),
            NoAnswer::Limit(error) => (*error).into(),
            NoAnswer::TooLarge(message) => Self::limit(message.into(), None),
            NoAnswer::Undecided(why) => Self {
                is_limit: false,
                ..Self::limit(why.into(), None)
            },
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Reason {}

impl From<LimitError> for Reason {
    fn from(error: LimitError) -> Self {
        Self::limit(error.to_string(), Some(error))
    }
}
