//! `mata-bench run`: an .emp program with one query.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};
use mata::emp::{self, Answer, Inputs, Operation, Program, RunOptions};
use mata::{Budget, Limit, ReadOptions};

use crate::Result;
use crate::disguise::Disguise;
use crate::timing::{REPEAT_UNDER, best_of, milliseconds, timed};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Mode {
    /// Build and trim every intermediate automaton
    Eager,
    /// Like eager, and reduce the operands by simulation before each operation
    Reduce,
    /// Search for a witness, and build only what the search visits
    Lazy,
}

/// A program and the files of its automata.
#[derive(Debug, Args)]
pub(crate) struct Instance {
    /// The program, with one query
    program: PathBuf,
    /// Its automata, in the order in which it loads them
    #[arg(value_name = "FILE")]
    inputs: Vec<PathBuf>,
}

impl Instance {
    pub(crate) fn program(&self) -> Result<Program> {
        let program = Program::from_file(&self.program)?;
        if program.num_queries() != 1 {
            return Err("the program must have one query".into());
        }
        Ok(program)
    }

    /// Parses the automata and mintermizes them together.
    pub(crate) fn inputs(&self, budget: &Budget) -> Result<Inputs> {
        Ok(Inputs::from_files(
            &self.inputs,
            &ReadOptions::new(),
            budget,
        )?)
    }
}

#[derive(Debug, Args)]
pub(crate) struct Run {
    #[command(flatten)]
    instance: Instance,
    /// How the program is evaluated
    #[arg(long, value_enum, default_value_t = Mode::Eager)]
    mode: Mode,
    /// Also minimize the query's first operand, off the clock, unless that takes over N states
    #[arg(long, value_name = "N")]
    min_dfa: Option<usize>,
    #[command(flatten)]
    disguise: Disguise,
}

/// The time that each kind of operation took.
type Spent = BTreeMap<&'static str, Duration>;

impl Run {
    /// Prints a line after loading, one after the program, and one after the checks.
    pub(crate) fn measure(&self, budget: &Budget) -> Result<()> {
        let mut program = self.instance.program()?;
        let (load_time, inputs) = timed(|| self.instance.inputs(budget));
        let mut inputs = inputs?;
        let text = fs::read_to_string(&self.instance.program)?;
        self.disguise.apply(&text, &mut program, &mut inputs)?;
        println!("load_ms={}", milliseconds(load_time));

        let (time, spent, answer) = self.time(&program, &inputs, budget)?;
        for (operation, time) in spent {
            print!("{operation}_spent={} ", milliseconds(time));
        }
        if let Some(operand) = answer.operand() {
            print!("states={} ", operand.num_states());
        }
        println!("answer={} ops_ms={}", answer.holds(), milliseconds(time));

        self.check_witness(&program, &inputs, &answer)?;
        if let Some((operand, max_states)) = answer.operand().zip(self.min_dfa) {
            match mata::try_minimize(operand, &budget.capped(max_states)) {
                Ok(dfa) => print!("min_dfa={}", dfa.num_states()),
                Err(error) if matches!(error.limit(), Limit::States(_)) => {}
                Err(error) => return Err(error.into()),
            }
        }
        println!();
        Ok(())
    }

    fn time<'a>(
        &self,
        program: &Program,
        inputs: &'a Inputs,
        budget: &Budget,
    ) -> Result<(Duration, Spent, Answer<'a>)> {
        let spent = RefCell::new(Spent::new());
        let observer = |operation: Operation, time: Duration| {
            *spent.borrow_mut().entry(operation.name()).or_default() += time;
        };
        let options = || {
            RunOptions::new().with_mode(match self.mode {
                Mode::Eager => emp::Mode::Eager,
                Mode::Reduce => emp::Mode::EagerReduced,
                Mode::Lazy => emp::Mode::Lazy,
            })
        };
        let (plain, clocked) = (options(), options().with_observer(&observer));
        let run = |options| timed(|| program.run(inputs, options, budget));

        // Reading the clock between operations is nothing to a long run, and too much for a
        // short one. So a short one is timed again without that.
        let (mut time, answers) = run(&clocked);
        let mut answers = answers?;
        if time < REPEAT_UNDER {
            time = best_of(|| run(&plain))?.0;
            spent.take();
            run(&clocked).1?;
        }
        Ok((time, spent.take(), answers.remove(0)))
    }

    fn check_witness(&self, program: &Program, inputs: &Inputs, answer: &Answer<'_>) -> Result<()> {
        match answer.witness() {
            Some(word) if !program.check_witness(0, inputs, word)? => {
                Err(format!("the witness of {} symbols is wrong", word.len()).into())
            }
            None if !answer.holds() && self.mode == Mode::Lazy => Err("there is no witness".into()),
            _ => Ok(()),
        }
    }
}
