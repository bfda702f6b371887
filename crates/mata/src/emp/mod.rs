//! `.emp` programs: Boolean combinations of automata, with emptiness and inclusion queries.
//!
//! ```
//! use mata::emp::{Inputs, Program, RunOptions};
//! use mata::{Budget, ReadOptions};
//!
//! let program: Program = "
//!     load_automaton small
//!     load_automaton large
//!     incl small large
//!     incl large small"
//!     .parse()?;
//! let automata = vec![
//!     "@NFA-bits\n%Initial p\n%Final q\np x & y q".parse()?,
//!     "@NFA-bits\n%Initial p\n%Final q\np x q".parse()?,
//! ];
//! let inputs = Inputs::from_automata(automata, &ReadOptions::new(), &Budget::new())?;
//!
//! let answers = program.run(&inputs, &RunOptions::new(), &Budget::new())?;
//! assert!(answers[0].holds());
//! let witness = answers[1].witness().unwrap();
//! assert_eq!(inputs.legend().spell(witness).to_string(), "10 over x y");
//! assert!(program.check_witness(1, &inputs, witness)?);
//! # Ok::<(), mata::Error>(())
//! ```

mod build;
mod check;
mod inputs;
mod options;
mod parse;
mod run;

use std::ops::Range;

pub use inputs::Inputs;
pub use options::{Mode, Operation, RunOptions};
pub use run::Answer;

use crate::Error;

/// A parsed `.emp` program. Its names are resolved, so running it costs only its operations.
///
/// | statement | meaning |
/// |---|---|
/// | `load_automaton A` | binds `A` to the next input |
/// | `load_automata` | loads all inputs, for `(interall)` and `(unionall)` |
/// | `A = (inter B C ...)` | likewise `union` and `concat`; `(compl B)`, `(interall)`, `(unionall)` |
/// | `is_empty A` | a query |
/// | `incl A B` | a query: is every word of `A` a word of `B`? |
///
/// ```
/// let program: mata::emp::Program = "
///     load_automaton A
///     load_automaton B
///     both = (inter A B)
///     is_empty both
///     incl A B"
///     .parse()?;
/// assert_eq!(program.num_queries(), 2);
/// # Ok::<(), mata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Program {
    /// The statements in order. The result of step `i` is called the *value* `i`.
    steps: Vec<Step>,
    operands: Vec<usize>,
    num_named_inputs: usize,
    loads_all: bool,
    eager: Plan,
    lazy: Plan,
}

#[derive(Clone, Debug)]
struct Step {
    action: Action,
    /// The range of `Program::operands` that lists its operands, which are all earlier steps.
    operands: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Action {
    Input(usize),
    Fold(Fold),
    /// Its operands are all the inputs.
    FoldAll(Fold),
    Complement,
    IsEmpty,
    Inclusion,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fold {
    Intersection,
    Union,
    Concatenation,
}

impl Action {
    fn is_query(self) -> bool {
        matches!(self, Self::IsEmpty | Self::Inclusion)
    }
}

/// Which steps work on built automata, and how long each value is needed.
#[derive(Clone, Debug)]
struct Plan {
    is_built: Vec<bool>,
    /// The last step that uses each value: itself if none, and `usize::MAX` if a search does.
    last_use: Vec<usize>,
}

impl Plan {
    fn new(steps: &[Step], operands: &[usize], mode: Mode) -> Self {
        let is_lazy = mode == Mode::Lazy;
        let mut is_built = vec![!is_lazy; steps.len()];
        let mut last_use: Vec<_> = (0..steps.len()).collect();
        for (at, step) in steps.iter().enumerate().rev() {
            if is_lazy && last_use[at] == at && !step.action.is_query() {
                continue;
            }
            is_built[at] |= matches!(
                step.action,
                Action::Input(_) | Action::Fold(Fold::Concatenation)
            );
            for &operand in &operands[step.operands.clone()] {
                is_built[operand] |= is_built[at];
                last_use[operand] =
                    last_use[operand].max(if is_built[at] { at } else { usize::MAX });
            }
        }
        Self { is_built, last_use }
    }
}

impl Program {
    /// The number of queries, which is at least one.
    pub fn num_queries(&self) -> usize {
        self.queries().count()
    }

    fn queries(&self) -> impl Iterator<Item = &Step> {
        self.steps.iter().filter(|step| step.action.is_query())
    }

    fn operands_of(&self, step: &Step) -> &[usize] {
        &self.operands[step.operands.clone()]
    }

    fn check_inputs(&self, inputs: &Inputs) -> Result<(), Error> {
        let (given, named) = (inputs.nfas().len(), self.num_named_inputs);
        if given == named && !self.loads_all || self.loads_all && given >= named.max(1) {
            return Ok(());
        }
        let at_least = if self.loads_all { "at least " } else { "" };
        let noun = if named > 1 { "automata" } else { "automaton" };
        Err(Error::usage(format!(
            "the program loads {at_least}{} {noun}, but was given {given}",
            named.max(1)
        )))
    }
}
