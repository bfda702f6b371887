//! Scripts, command by command.
//!
//! Take `(assert a) (check-sat) (push) (assert b) (check-sat) (pop)`. An `assert` only stores its
//! term (`stack.rs`). The first check starts a *session* (`session.rs`), which rewrites `a` and
//! searches for a model. That model is checked by evaluating `a` (`answers.rs`). The second check
//! gives the same session only `b`, in a scope that `pop` closes again.

pub(crate) mod analysis;
mod answers;
mod commands;
mod cores;
mod datatypes;
mod declarations;
mod gaps;
mod options;
mod recursion;
pub(crate) mod response;
mod session;
pub(crate) mod solutions;
mod stack;
mod termination;

use std::fmt;
use std::io::BufRead;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use mata_core::Budget;

use self::gaps::Gap;
use self::options::Options;
use self::response::{Reason, Response, Verdict};
use self::session::Session;
use self::stack::{Mark, Stack};
use crate::engine::statistics::{Phase, Statistics};
use crate::evaluate::memo::Memo;
use crate::evaluate::model::Model;
use crate::expr::Expr;
use crate::expr::error::{Fault, ScriptError};
use crate::smtlib::input::Input;

/// Decides an SMT-LIB `script`. The verdict is that of its last `check-sat`, or on all of its
/// assertions if it has none.
///
/// ```
/// use mata_core::Budget;
/// use mata_solve::{Answer, solve};
///
/// let script = "(declare-const n Int) (assert (= (* 2 n) 7))";
/// assert_eq!(solve(script, &Budget::new())?.answer(), Answer::Unsat);
/// # Ok::<(), mata_solve::ScriptError>(())
/// ```
///
/// # Errors
/// Fails at the first wrong command. Asking for a model where there is none is not an error, since
/// most scripts ask whatever the answer. Nor is reaching a limit in `check-sat`, which gives
/// `unknown`.
pub fn solve(script: &str, budget: &Budget) -> Result<Verdict, ScriptError> {
    let mut solver = Solver {
        wanted: Wanted::Verdicts,
        statistics: Statistics::untimed(),
        ..Solver::new()
    };
    let last = solver.last_verdict(script, budget)?;
    Ok(last.unwrap_or_else(|| solver.check(Vec::new(), budget)))
}

/// What [`solve`] would decide, or why that is not known in full.
fn last_problem(script: &str, budget: &Budget) -> Result<Result<Stack, Reason>, ScriptError> {
    let mut solver = Solver {
        wanted: Wanted::Problem(None),
        ..Solver::new()
    };
    solver.last_verdict(script, budget)?;
    let stack = match solver.wanted {
        Wanted::Problem(Some(asked)) => *asked,
        _ => solver.stack,
    };
    let gap = stack.gaps.first().map(|it| it.reason.clone());
    Ok(solver
        .options
        .changed_meaning
        .or(gap)
        .map_or(Ok(stack), Err))
}

/// A solver that keeps its declarations, assertions and options from one script to the next.
///
/// ```
/// use mata_core::Budget;
/// use mata_solve::Solver;
///
/// let (mut solver, budget) = (Solver::new(), Budget::new());
/// let mut ask = |script: &str| Vec::from_iter(solver.run(script.as_bytes(), &budget).map(|it| it.to_string()));
/// ask(r#"(declare-const x String) (assert (str.prefixof "ab" x))"#);
/// assert_eq!(ask("(push) (assert (< (str.len x) 2)) (check-sat) (pop)"), ["unsat"]);
/// assert_eq!(ask("(check-sat) (get-value (x))"), ["sat", r#"((x "ab"))"#]);
/// ```
#[derive(Clone)]
pub struct Solver {
    stack: Stack,
    options: Options,
    last: Last,
    kept: Kept,
    statistics: Statistics,
    timeout: Option<Duration>,
    wanted: Wanted,
    has_exited: bool,
}

/// The work of earlier checks. A copy of a solver starts without it.
#[derive(Default)]
struct Kept {
    /// The lock is never taken: it only lets a solver be shared between threads.
    session: Mutex<Option<Box<Session>>>,
    memo: Memo,
}

impl Kept {
    fn session(&mut self) -> &mut Option<Box<Session>> {
        self.session
            .get_mut()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

impl Clone for Kept {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// What the caller looks at, besides errors.
#[derive(Clone)]
enum Wanted {
    Responses,
    Verdicts,
    /// The assertions of the last `check-sat`, which are collected and not decided.
    Problem(Option<Box<Stack>>),
}

/// A term of `check-sat-assuming`, and its text.
type Assumption = (Expr, String);

/// What the last `check-sat` left, until the assertions change.
#[derive(Clone, Debug)]
enum Last {
    Nothing,
    Sat(Arc<Model>),
    /// The indices of an unsatisfiable core, and all the assumptions.
    Unsat(Vec<usize>, Vec<Assumption>),
    Unknown(Reason),
}

impl Solver {
    /// A solver with no declarations or assertions.
    pub fn new() -> Self {
        Self {
            stack: Stack::new(),
            options: Options::default(),
            last: Last::Nothing,
            kept: Kept::default(),
            statistics: Statistics::default(),
            timeout: None,
            wanted: Wanted::Responses,
            has_exited: false,
        }
    }

    /// Gives each command at most this time. The deadline of a [`Budget`], in contrast, is for all
    /// commands together.
    #[must_use]
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.timeout = Some(timeout);
        self
    }

    /// Returns the responses to `script`, up to its end or an `exit`. Each command is carried out
    /// only as the iterator reaches it, and no input past that command is waited for. So `script`
    /// may be a pipe.
    ///
    /// A wrong command gets an error, and the next one is read. If another solver might have
    /// accepted the command, `sat` becomes `unknown` until the scope of the command ends.
    ///
    /// ```
    /// use mata_core::Budget;
    /// use mata_solve::Solver;
    ///
    /// let script = "(declare-const n Int) (assert (= n (twice 2))) (check-sat)";
    /// let (mut solver, budget) = (Solver::new(), Budget::new());
    /// let lines = Vec::from_iter(solver.run(script.as_bytes(), &budget).map(|it| it.to_string()));
    /// assert!(lines[0].contains("unknown function twice"));
    /// assert_eq!(lines[1], "unknown");
    /// ```
    pub fn run<'a>(&'a mut self, script: impl BufRead + 'a, budget: &'a Budget) -> Responses<'a> {
        self.has_exited = false;
        Responses {
            solver: self,
            input: Input::new(script, budget),
            budget,
        }
    }

    /// Where its time has gone since it was made, and how many steps of each kind it has taken.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// Forgets the terms and names that are newer than `mark`, and their values.
    fn forget_since(&mut self, mark: Mark) {
        self.stack.forget_since(mark);
        self.kept.memo.truncate(self.stack.exprs.len());
    }

    fn last_verdict(
        &mut self,
        script: &str,
        budget: &Budget,
    ) -> Result<Option<Verdict>, ScriptError> {
        let mut last = None;
        for response in self.run(script.as_bytes(), budget) {
            match response {
                Response::Verdict(own) if own.reason().is_some_and(Reason::is_cancelled) => {
                    return Ok(Some(own));
                }
                Response::Verdict(own) => last = Some(own),
                Response::Error(error) => return Err(error),
                Response::Text(_) => {}
            }
        }
        Ok(last)
    }

    /// The time for one command, if that is less than `budget` has.
    fn time_within(&self, budget: &Budget) -> Option<Duration> {
        let own = self.timeout.into_iter().chain(self.options.timeout).min();
        own.filter(|&own| budget.time_left().is_none_or(|left| own < left))
    }
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver")
            .field("assertions", &self.stack.assertions.len())
            .finish_non_exhaustive()
    }
}

/// The responses to a script, from [`Solver::run`]. Most commands have none, unless
/// `:print-success` is set.
///
/// ```
/// use mata_core::Budget;
/// use mata_solve::Solver;
///
/// let script = "(declare-const p Bool) (assert p) (check-sat) (assert (not p)) (check-sat)";
/// let (mut solver, budget) = (Solver::new(), Budget::new());
/// let mut responses = solver.run(script.as_bytes(), &budget);
/// assert_eq!(responses.next().unwrap().to_string(), "sat");
/// assert_eq!(responses.next().unwrap().to_string(), "unsat");
/// assert!(responses.next().is_none());
/// ```
#[must_use = "the commands are carried out as this is iterated"]
pub struct Responses<'a> {
    solver: &'a mut Solver,
    input: Input<'a>,
    budget: &'a Budget,
}

impl Responses<'_> {
    fn failure(&mut self, fault: Fault) -> Response {
        Response::Error(self.input.locate(fault))
    }
}

impl Iterator for Responses<'_> {
    type Item = Response;

    fn next(&mut self) -> Option<Response> {
        while !self.solver.has_exited {
            let tokens = match self.input.command() {
                Ok(tokens) => tokens?,
                Err(fault) => {
                    // The rest of the input is lost, and that may have had assertions.
                    if !fault.is_malformed() {
                        self.solver.stack.gaps.push(Gap::of_input(&fault));
                    }
                    return Some(self.failure(fault));
                }
            };
            let hurried = self
                .solver
                .time_within(self.budget)
                .map(|it| self.budget.clone().with_timeout(it));
            self.solver.statistics.enter(Phase::Reading);
            let outcome = self
                .solver
                .execute(tokens, hurried.as_ref().unwrap_or(self.budget));
            self.solver.statistics.stop();
            match outcome {
                Ok(Some(response)) => return Some(response),
                Ok(None) if self.solver.options.prints_success => {
                    return Some(Response::Text("success".into()));
                }
                Ok(None) => {}
                Err(fault) => return Some(self.failure(fault)),
            }
        }
        None
    }
}

impl fmt::Debug for Responses<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Responses").finish_non_exhaustive()
    }
}
