//! The solver for SMT-LIB.

use std::fmt::Write;

use mata::solve::{Answer, Response, Solver};

use crate::boundary::arrays::{MataBytes, MataText};
use crate::boundary::handles::{Out, given, offer, put};
use crate::boundary::status::{MataStatus, call};
use crate::budget::{MataBudget, limits};

/// A solver for SMT-LIB's strings and linear integer arithmetic. It keeps its assertions from one
/// call to the next.
pub struct MataSolver(Solver);

/// What `check-sat` says.
#[repr(C)]
pub enum MataAnswer {
    /// It gave up or reached a limit, or there was no `check-sat`.
    MataUnknown = 0,
    /// The assertions have a model.
    MataSat = 1,
    /// They have none.
    MataUnsat = 2,
}

/// Makes a solver with no assertions.
#[unsafe(no_mangle)]
pub extern "C" fn mata_solver_new(out: Out<Box<MataSolver>>) -> MataStatus {
    call(|| put(out, || Ok(Box::new(MataSolver(Solver::new())))))
}

/// Frees a solver. Null is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn mata_solver_free(solver: Option<Box<MataSolver>>) {
    drop(solver);
}

/// Runs the commands of `script`, and gives the answer to its last `check-sat`. The optional `output`
/// gets all responses, such as models. The first command that fails ends the call, and those before
/// it stay in effect.
#[unsafe(no_mangle)]
pub extern "C" fn mata_solver_run(
    solver: Option<&mut MataSolver>,
    script: MataBytes,
    budget: Option<&MataBudget>,
    out: Out<MataAnswer>,
    output: Out<MataText>,
) -> MataStatus {
    let run = || {
        let (mut answer, mut text) = (MataAnswer::MataUnknown, String::new());
        for response in given(solver, "solver")?
            .0
            .run(script.bytes("script")?, limits(budget))
        {
            // Writing to a string cannot fail.
            let _ = writeln!(text, "{response}");
            match response {
                Response::Error(error) => return Err(error.into()),
                Response::Verdict(verdict) => {
                    answer = match verdict.answer() {
                        Answer::Sat => MataAnswer::MataSat,
                        Answer::Unsat => MataAnswer::MataUnsat,
                        _ => MataAnswer::MataUnknown,
                    }
                }
                _ => {}
            }
        }
        offer(output, || text.into());
        Ok(answer)
    };
    call(|| put(out, run))
}
