//! `mata-bench memory`: the peak of the largest products and determinizations.

use std::path::PathBuf;

use clap::Args;
use mata::emp::{Mode, RunOptions};

use crate::resident::peak_kib;
use crate::table::Row;
use crate::task::{Limits, Progress, Task, UNTIMED};
use crate::{Result, suite, unary};

#[derive(Debug, Args)]
pub(crate) struct Memory {
    /// The table of instances, with `states` and `libmata_ms`
    #[arg(value_name = "SUITE.tsv")]
    suite: PathBuf,
    /// The table of automata, with `dfa_states`
    #[arg(value_name = "UNARY.tsv")]
    unary: PathBuf,
    /// The folder where the tables' paths start
    #[arg(long, value_name = "DIR")]
    root: PathBuf,
    /// How many of the largest cases to take
    #[arg(long, value_name = "N", default_value_t = 5)]
    count: usize,
    #[command(flatten)]
    limits: Limits,
}

impl Memory {
    fn largest(&self, mut rows: Vec<Row>, column: &str) -> Vec<Row> {
        let size = |row: &Row| row.number(column).unwrap_or(0.0_f64);
        rows.retain(|row| row.has(column));
        rows.sort_by(|a, b| size(b).total_cmp(&size(a)));
        rows.truncate(self.count);
        rows
    }

    /// Whether the program intersects, and asks for emptiness with no other operation.
    fn is_product(&self, instance: &Row) -> bool {
        let text = suite::program_text(instance, &self.root);
        let mut operations = text.split('(').skip(1);
        text.contains("is_empty")
            && text.contains("(inter")
            && operations.all(|operation| operation.starts_with("inter"))
    }
}

impl Task for Memory {
    const COLUMNS: &[&str] = &["operation", "family", "id", "status", "states", "peak_kib"];
    const KEY: &[&str] = &["operation", "family", "id"];

    fn limits(&self) -> &Limits {
        &self.limits
    }

    fn jobs(&self) -> Result<Vec<Row>> {
        let mut instances = suite::read(&self.suite)?;
        instances.retain(|row| row.has("libmata_ms") && self.is_product(row));
        // `states` counts what is left after trimming. The time stands in for what was built.
        let mut products = self.largest(instances.clone(), "states");
        products.truncate(1);
        instances.retain(|row| !products.contains(row));
        products.extend(self.largest(instances, "libmata_ms"));
        products.truncate(self.count);

        let products = (products.into_iter()).map(|row| row.with("operation", "product"));
        let automata = self.largest(unary::read(&self.unary)?, "dfa_states");
        let automata = automata.iter().map(|row| {
            let job = Row::default().with("operation", "determinize");
            job.with("id", row.get("file"))
        });
        Ok(products.chain(automata).collect())
    }

    fn measure(&self, job: &Row, progress: Progress<'_>) -> Result<()> {
        let loading = self.limits.untimed_budget();
        let (peak, states) = if job.get("operation") == "product" {
            let program = suite::program(job, &self.root)?;
            let inputs = suite::inputs(job, &self.root, &loading)?;
            let options = RunOptions::new().with_mode(Mode::Eager);
            let (peak, answers) =
                peak_kib(|| program.run(&inputs, &options, &self.limits.budget()));
            let answers = answers?;
            let operand = answers.first().and_then(|answer| answer.operand());
            (peak, operand.map_or(0, mata::Nfa::num_states))
        } else {
            let nfa = unary::load_trimmed(&self.root.join(job.get("id")), &loading)?;
            let (peak, dfa) = peak_kib(|| mata::try_determinize(&nfa, &self.limits.budget()));
            (peak, dfa?.num_states())
        };
        let peak = peak.ok_or("measuring memory needs the /proc of Linux")?;
        let cells = Row::default().with("states", states);
        progress(cells.with("peak_kib", peak), UNTIMED);
        Ok(())
    }
}
