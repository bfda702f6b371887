//! `mata-bench run`: the programs of a suite.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};
use mata::emp::{self, Answer, Inputs, Operation, Program, RunOptions};
use mata::{Limit, Nfa};

use crate::Result;
use crate::disguise::Disguise;
use crate::suite::{self, Selection};
use crate::table::{Row, in_file};
use crate::task::{Limits, Progress, Task, UNTIMED, expect_at_most, expect_exactly};
use crate::timing::{REPEAT_UNDER, best_of, milliseconds, timed};

/// Marks the cells that hold the time of one kind of operation.
const SPENT: &str = "spent:";
/// Where the suite lists no minimal DFA it is often huge, so `--min-dfa` gives up early.
const UNLISTED_DFA_STATES: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Mode {
    /// Build and trim every intermediate automaton
    Eager,
    /// Like eager, and reduce the operands by simulation before each operation
    Reduce,
    /// Search for a witness, and build only what the search visits
    Lazy,
}

#[derive(Debug, Args)]
pub(crate) struct Run {
    /// The table of instances
    #[arg(value_name = "SUITE.tsv")]
    suite: PathBuf,
    /// The folder where the table's paths start
    #[arg(long, value_name = "DIR")]
    root: PathBuf,
    /// How the programs are evaluated
    #[arg(long, value_enum, default_value_t = Mode::Eager)]
    mode: Mode,
    /// Also minimize the query's first operand, off the clock (not in lazy mode)
    #[arg(long)]
    min_dfa: bool,
    /// Write the time of each kind of operation in each instance to this file
    #[arg(long, value_name = "FILE")]
    operations: Option<PathBuf>,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    disguise: Disguise,
    #[command(flatten)]
    limits: Limits,
}

impl Task for Run {
    const COLUMNS: &[&str] = &[
        "family", "id", "answer", "load_ms", "ops_ms", "states", "min_dfa",
    ];
    const KEY: &[&str] = &["family", "id"];
    const STATUS: &str = "answer";

    fn limits(&self) -> &Limits {
        &self.limits
    }

    fn jobs(&self) -> Result<Vec<Row>> {
        let jobs = self.selection.apply(suite::read(&self.suite)?)?;
        fs::metadata(&self.root).map_err(in_file(&self.root))?;
        if let Some(path) = &self.operations {
            fs::write(path, "family\tid\toperation\tms\n").map_err(in_file(path))?;
        }
        Ok(jobs)
    }

    fn measure(&self, instance: &Row, progress: Progress<'_>) -> Result<()> {
        let mut program = suite::program(instance, &self.root)?;
        if program.num_queries() != 1 {
            return Err("the program has more than one query".into());
        }
        let budget = self.limits.untimed_budget();
        let (load_time, inputs) = timed(|| suite::inputs(instance, &self.root, &budget));
        let mut inputs = inputs?;
        let text = suite::program_text(instance, &self.root);
        self.disguise.apply(&text, &mut program, &mut inputs)?;
        let loaded = Row::default().with("load_ms", milliseconds(load_time));
        progress(loaded, self.limits.timeout);

        let (mut cells, answer) = self.time(&program, &inputs)?;
        if let Some(operand) = answer.operand() {
            cells = cells.with("states", operand.num_states());
        }
        progress(cells.with("answer", answer.holds()), UNTIMED);

        self.check_answer(instance, &program, &inputs, &answer)?;
        match answer.operand() {
            Some(operand) => self.check_sizes(instance, operand, progress),
            None => Ok(()),
        }
    }

    fn record(&self, row: &Row) -> Result<()> {
        let Some(path) = &self.operations else {
            return Ok(());
        };
        let spent = row.cells().filter_map(|(name, ms)| {
            let operation = name.strip_prefix(SPENT)?;
            Some(format!("{}\t{operation}\t{ms}\n", row.line(Self::KEY)))
        });
        let file = File::options().append(true).open(path);
        file.and_then(|mut file| file.write_all(spent.collect::<String>().as_bytes()))
            .map_err(in_file(path))
    }
}

impl Run {
    /// The cells with times, and the answer to the program's query.
    fn time<'a>(&self, program: &Program, inputs: &'a Inputs) -> Result<(Row, Answer<'a>)> {
        let spent = RefCell::new(BTreeMap::<&str, Duration>::new());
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
        let run = |options| {
            let budget = self.limits.budget();
            timed(|| program.run(inputs, options, &budget))
        };

        // Reading the clock between operations is nothing to a long run, and too much for a
        // short one.
        let (mut time, answers) = run(&clocked);
        let mut answers = answers?;
        if time < REPEAT_UNDER {
            time = best_of(|| run(&plain))?.0;
            if self.operations.is_some() {
                spent.take();
                run(&clocked).1?;
            }
        }
        self.limits.check_time(time)?;
        let mut cells = Row::default().with("ops_ms", milliseconds(time));
        for (operation, time) in spent.take() {
            cells = cells.with(&format!("{SPENT}{operation}"), milliseconds(time));
        }
        Ok((cells, answers.remove(0)))
    }

    fn check_answer(
        &self,
        instance: &Row,
        program: &Program,
        inputs: &Inputs,
        answer: &Answer<'_>,
    ) -> Result<()> {
        let holds = answer.holds();
        if instance.get("expected").parse() == Ok(!holds) {
            return Err(format!("the answer is {holds}, not {}", !holds).into());
        }
        match answer.witness() {
            Some(word) if !program.check_witness(0, inputs, word)? => {
                Err(format!("the witness of {} symbols is wrong", word.len()).into())
            }
            None if !holds && self.mode == Mode::Lazy => Err("there is no witness".into()),
            _ => Ok(()),
        }
    }

    fn check_sizes(&self, instance: &Row, operand: &Nfa, progress: Progress<'_>) -> Result<()> {
        // The listed sizes are those of the plain eager run.
        let unlisted = Row::default();
        let listed = if self.disguise.reverse {
            &unlisted
        } else {
            instance
        };
        if self.min_dfa {
            let is_listed = listed.has("min_dfa");
            let mut budget = self.limits.untimed_budget();
            if !is_listed {
                budget = budget.with_max_states(UNLISTED_DFA_STATES);
            }
            match mata::try_minimize(operand, &budget) {
                Ok(dfa) => {
                    progress(Row::default().with("min_dfa", dfa.num_states()), UNTIMED);
                    expect_exactly(listed, "min_dfa", dfa.num_states())?;
                }
                Err(error) if matches!(error.limit(), Limit::States(_)) && !is_listed => {}
                Err(error) => return Err(error.into()),
            }
        }
        if self.mode == Mode::Eager {
            expect_at_most(listed, "states", operand.num_states())?;
        }
        Ok(())
    }
}
