//! A solver for SMT-LIB's strings and linear integer arithmetic, and for MONA's WS1S.
//!
//! [`solve`] gives the verdict on one script. A [`Solver`] answers command by command, as other
//! tools expect of one. [`solve_mona`] decides a MONA program, and [`Solutions`] counts and lists
//! what satisfies a formula.
//!
//! ```
//! use mata_core::Budget;
//! use mata_solve::{Answer, Value, solve};
//!
//! let script = r#"
//!     (declare-const x String)
//!     (assert (str.in_re (str.++ x "b") (re.+ (str.to_re "ab"))))
//!     (assert (= (str.len x) 3))
//!     (check-sat)"#;
//! let verdict = solve(script, &Budget::new())?;
//! assert_eq!(verdict.answer(), Answer::Sat);
//! assert_eq!(verdict.value("x").and_then(Value::to_text).as_deref(), Some("aba"));
//! # Ok::<(), mata_solve::ScriptError>(())
//! ```

#![forbid(unsafe_code)]

// Each folder uses only those after it: script, rewrite, strings, integers, engine, mona, logic, evaluate,
// smtlib, expr, support.
mod engine;
mod evaluate;
mod expr;
mod integers;
mod logic;
mod mona;
mod rewrite;
mod script;
mod smtlib;
mod strings;
mod support;

pub use engine::statistics::Statistics;
pub use expr::error::ScriptError;
pub use expr::value::{Integer, Value};
pub use mona::examples::Example;
pub use script::analysis::{Analysis, MonaProgram, solve_mona};
pub use script::response::{Answer, Reason, Response, Verdict};
pub use script::solutions::{Listing, Solutions, SolutionsError};
pub use script::{Responses, Solver, solve};
