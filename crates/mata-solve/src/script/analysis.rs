//! The answer to a MONA program.

use std::fmt;
use std::path::Path;

use mata_core::Budget;

use super::response::{Answer, Reason};
use crate::expr::error::ScriptError;
use crate::logic::formulas::Formulas;
use crate::mona::atoms::Relation;
use crate::mona::declarations::{self, Program};
use crate::mona::examples::{self, Example};
use crate::mona::source::Source;

/// Decides a formula of WS1S or M2L-Str, in MONA's language.
///
/// Its variables are truth values (`var0`), positions (`var1`) and finite sets of positions
/// (`var2`). In WS1S the positions are the natural numbers, and in M2L-Str those of one finite
/// string.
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
    MonaProgram::new(program).solve(budget)
}

/// A program in MONA's language. Unlike [`solve_mona`], it can be told which file it is from, and
/// can then `include` others.
///
/// ```
/// use mata_core::Budget;
/// use mata_solve::{Answer, MonaProgram};
///
/// let folder = tempfile::tempdir()?;
/// std::fs::write(folder.path().join("order.mona"), "pred below(var1 p, q) = p < q;")?;
/// let text = r#"include "order.mona"; all1 p: ex1 q: below(p, q);"#;
///
/// let path = folder.path().join("main.mona");
/// let analysis = MonaProgram::new(text).with_path(&path).solve(&Budget::new())?;
/// assert_eq!(analysis.answer(), Answer::Valid);
/// assert!(MonaProgram::new(text).solve(&Budget::new()).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct MonaProgram<'a> {
    text: &'a str,
    path: Option<&'a Path>,
}

impl<'a> MonaProgram<'a> {
    /// The program with this text. It opens no file.
    pub fn new(text: &'a str) -> Self {
        Self { text, path: None }
    }

    /// Says which file the text is from. The names of included files are relative to that file's
    /// folder.
    #[must_use]
    pub fn with_path(mut self, path: &'a Path) -> Self {
        self.path = Some(path);
        self
    }

    /// Decides it, as [`solve_mona`] does.
    pub fn solve(&self, budget: &Budget) -> Result<Analysis, ScriptError> {
        let mut formulas = Formulas::new(&budget.clone().into());
        let read = self.read(&mut formulas)?;
        let ([example, counterexample], reason) = match examples::find(&read, &mut formulas) {
            Ok(found) => (found, None),
            Err(error) => ([None, None], Some(error.into())),
        };
        Ok(Analysis {
            example,
            counterexample,
            reason,
            notes: read.notes,
        })
    }

    pub(super) fn read(&self, formulas: &mut Formulas<Relation>) -> Result<Program, ScriptError> {
        let source = Source::new(self.text, self.path, formulas.budget())?;
        declarations::read(&source, formulas)
    }
}

/// The answer to a MONA program, with an example and a counterexample where they exist. It is
/// displayed as `mata solve` prints it, without the last line break.
///
/// ```
/// use mata_core::Budget;
/// use mata_solve::{Answer, Value, solve_mona};
///
/// let analysis = solve_mona("var1 x; x > 2;", &Budget::new())?;
/// assert_eq!(analysis.answer(), Answer::Sat);
/// assert_eq!(analysis.example().unwrap().value("x"), Some(&Value::Int(3.into())));
/// assert_eq!(analysis.counterexample().unwrap().value("x"), Some(&Value::Int(0.into())));
/// # Ok::<(), mata_solve::ScriptError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Analysis {
    example: Option<Example>,
    counterexample: Option<Example>,
    reason: Option<Reason>,
    notes: Vec<String>,
}

impl Analysis {
    /// `valid` if there is only an example, `sat` if there is also a counterexample, `unsat` if
    /// there is no example, and `unknown` after a limit.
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

    /// Messages about what the program asks for but was not done, such as writing the file of an
    /// `export`. They do not affect the answer.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.notes.iter().map(String::as_str)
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
