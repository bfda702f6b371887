//! `mata-bench hard`: minimizing an automaton whose subset construction blows up.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use mata::{Budget, MinimizeMethod, MinimizeOptions};

use crate::Result;
use crate::timing::{best_of, milliseconds, timed};
use crate::unary::load_trimmed;

#[derive(Debug, Args)]
pub(crate) struct Hard {
    /// The automaton
    file: PathBuf,
    /// The method, by the names of `mata minimize --method`
    #[arg(long, default_value = "race", value_parser = method)]
    method: MinimizeMethod,
    /// The threads of a race
    #[arg(long, value_name = "N", default_value = "2")]
    threads: NonZeroUsize,
}

fn method(name: &str) -> Result<MinimizeMethod, &'static str> {
    let mut methods = MinimizeMethod::ALL.iter().copied();
    methods.find(|it| it.name() == name).ok_or("no such method")
}

impl Hard {
    /// Prints a line after loading, and one after minimizing.
    pub(crate) fn measure(&self, budget: &Budget) -> Result<()> {
        let nfa = load_trimmed(&self.file, budget)?;
        let options = MinimizeOptions::new()
            .with_method(self.method)
            .with_threads(self.threads);
        println!();
        let (time, minimal) = best_of(|| timed(|| mata::minimize_with(&nfa, &options, budget)))?;
        println!("ms={} states={}", milliseconds(time), minimal.num_states());
        Ok(())
    }
}
