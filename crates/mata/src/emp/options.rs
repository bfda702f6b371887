//! How a program is run.

use std::fmt;
use std::time::{Duration, Instant};

/// Which automata a run builds. The answers are the same in every mode.
///
/// ```
/// use mata::emp::{Inputs, Mode, Program, RunOptions};
/// use mata::{Budget, ReadOptions};
///
/// let automata = vec!["@NFA-explicit\n%Initial p\n%Final q\np a q".parse()?];
/// let inputs = Inputs::from_automata(automata, &ReadOptions::new(), &Budget::new())?;
/// let program: Program = "load_automaton A\nB = (concat A A)\nis_empty B".parse()?;
/// let eager = RunOptions::new().with_mode(Mode::Eager);
/// let answers = program.run(&inputs, &eager, &Budget::new())?;
/// assert_eq!(answers[0].operand().unwrap().num_states(), 3);
/// # Ok::<(), mata::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Only concatenations and their operands. Each query is a search, by
    /// [`Query`](mata_algos::Query).
    #[default]
    Lazy,
    /// The result of every operation, which is then trimmed. One with many operands takes them in
    /// pairs, from left to right, with a trim after each.
    Eager,
    /// As `Eager`, but the operands are first reduced by simulation.
    EagerReduced,
}

/// A kind of work in a run, as it is reported to an [observer](RunOptions::with_observer).
///
/// ```
/// assert_eq!(mata::emp::Operation::Emptiness.name(), "emptiness");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Operation {
    /// The product of two automata, which comes out trimmed.
    Intersection,
    /// The union of two automata.
    Union,
    /// The concatenation of two automata.
    Concatenation,
    /// The complement of an automaton.
    Complement,
    /// Trimming a result, which after an intersection has nothing left to do.
    Trim,
    /// Reducing an operand.
    Reduction,
    /// An `is_empty` query.
    Emptiness,
    /// An `incl` query.
    Inclusion,
}

impl Operation {
    /// One lower-case word, for tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::Intersection => "intersection",
            Self::Union => "union",
            Self::Concatenation => "concatenation",
            Self::Complement => "complement",
            Self::Trim => "trim",
            Self::Reduction => "reduction",
            Self::Emptiness => "emptiness",
            Self::Inclusion => "inclusion",
        }
    }
}

/// Options for [`Program::run`](super::Program::run).
///
/// ```
/// use std::cell::RefCell;
///
/// use mata::emp::{Inputs, Mode, Operation, Program, RunOptions};
/// use mata::{Budget, ReadOptions};
///
/// let automata = vec!["@NFA-explicit\n%Initial p\n%Final q\np a q".parse()?];
/// let inputs = Inputs::from_automata(automata, &ReadOptions::new(), &Budget::new())?;
/// let program: Program = "load_automaton A\nB = (compl A)\nis_empty B".parse()?;
/// let log = RefCell::new(Vec::new());
/// let observer = |operation, _time| log.borrow_mut().push(operation);
/// let options = RunOptions::new().with_mode(Mode::Eager).with_observer(&observer);
/// program.run(&inputs, &options, &Budget::new())?;
/// assert_eq!(log.take(), [Operation::Complement, Operation::Trim, Operation::Emptiness]);
/// # Ok::<(), mata::Error>(())
/// ```
#[derive(Clone, Copy, Default)]
pub struct RunOptions<'a> {
    pub(super) mode: Mode,
    observer: Option<&'a dyn Fn(Operation, Duration)>,
}

impl<'a> RunOptions<'a> {
    /// The lazy mode, with no observer.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets what is built.
    #[must_use]
    pub fn with_mode(mut self, mode: Mode) -> Self {
        self.mode = mode;
        self
    }

    /// Calls `observer` after each operation, with the time that it took.
    #[must_use]
    pub fn with_observer(mut self, observer: &'a dyn Fn(Operation, Duration)) -> Self {
        self.observer = Some(observer);
        self
    }

    #[inline]
    pub(super) fn observe<T>(&self, operation: Operation, work: impl FnOnce() -> T) -> T {
        let timing = self.observer.map(|observer| (observer, Instant::now()));
        let result = work();
        if let Some((observer, start)) = timing {
            observer(operation, start.elapsed());
        }
        result
    }
}

impl fmt::Debug for RunOptions<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("RunOptions");
        fields.field("mode", &self.mode).finish_non_exhaustive()
    }
}
