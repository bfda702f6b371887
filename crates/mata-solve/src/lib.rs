//! A solver for SMT-LIB's strings and linear integer arithmetic, and for MONA's WS1S.
//!
//! SMT-LIB is the common language of SMT solvers. A *script* in it declares constants, asserts
//! formulas about them, and asks with `(check-sat)` whether some values make all assertions true.
//! Such values are a *model*. The formulas that this solver handles are its *fragment*; where the
//! answer depends on any other, it is `unknown`. WS1S is a logic of natural numbers and finite sets
//! of them, and a *program* is a formula of it in the language of the tool MONA.
//!
//! | to | use |
//! |---|---|
//! | decide one script | [`solve`] |
//! | answer command by command, as other tools expect of a solver | [`Solver`] |
//! | decide a MONA program | [`solve_mona`], or [`MonaProgram`] if it includes files |
//! | count or list all the solutions of a formula | [`Solutions`] |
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
