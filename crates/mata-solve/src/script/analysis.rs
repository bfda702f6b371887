//! The answer to a MONA program.

use std::fmt;

use mata_core::Budget;

use super::response::{Answer, Reason};
use crate::expr::error::ScriptError;
use crate::logic::formulas::Formulas;
use crate::mona::examples::Example;
use crate::mona::{declarations, examples};

/// Decides a formula of WS1S or M2L-Str, in MONA's language.
///
/// ```
/// use mata_core::Budget;
/// use mata_solve::{Answer, solve_mona};
///
/// let program = "var2 X; 1 in X & all1 p: p in X & p < 4 => p + 2 in X;";
/// let analysis = solve_mona(program, &Budget::new())?;
/// assert_eq!(analysis.answer(), Answer::Sat);
/// assert_eq!(analysis.example().and_then(|it| it.value("X")).unwrap().to_string(), "{1,3,5}");
/// # Ok::<(), mata_solve::ScriptError>(())
/// ```
///
/// # Errors
/// If the program cannot be read. A limit after that is no error, but `unknown`.
pub fn solve_mona(program: &str, budget: &Budget) -> Result<Analysis, ScriptError> {
    let mut formulas = Formulas::new(budget);
    let read = declarations::read(program, &mut formulas).map_err(|it| it.in_text(program))?;
    let ([example, counterexample], reason) = match examples::find(&read, &mut formulas) {
        Ok(found) => (found, None),
        Err(error) => ([None, None], Some(error.into())),
    };
    Ok(Analysis {
        example,
        counterexample,
        reason,
    })
}

/// What holds of a MONA program. It is displayed as `mata solve` prints it, without the last line break.
#[derive(Clone, Debug)]
pub struct Analysis {
    example: Option<Example>,
    counterexample: Option<Example>,
    reason: Option<Reason>,
}

impl Analysis {
    /// `valid` with only an example, `sat` with both, and `unsat` with no example.
    pub fn answer(&self) -> Answer {
        match (&self.example, &self.counterexample) {
            _ if self.reason.is_some() => Answer::Unknown,
            (None, _) => Answer::Unsat,
            (_, None) => Answer::Valid,
            _ => Answer::Sat,
        }
    }

    /// Values of the least length under which the formula is true.
    pub fn example(&self) -> Option<&Example> {
        self.example.as_ref()
    }

    /// Values of the least length under which it is false.
    pub fn counterexample(&self) -> Option<&Example> {
        self.counterexample.as_ref()
    }

    /// Why the answer is `unknown`.
    pub fn reason(&self) -> Option<&Reason> {
        self.reason.as_ref()
    }
}

impl fmt::Display for Analysis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.answer().fmt(f)?;
        for (title, found) in [
            ("example", &self.example),
            ("counterexample", &self.counterexample),
        ] {
            if let Some(found) = found {
                write!(f, "\n{title} of length {}", found.length())?;
                found
                    .values()
                    .try_for_each(|(name, value)| write!(f, "\n  {name} = {value}"))?;
            }
        }
        Ok(())
    }
}
