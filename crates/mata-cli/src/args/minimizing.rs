//! The flags of the commands that minimize.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use mata::{MinimizeMethod, MinimizeOptions};

#[derive(Debug, Args)]
pub(crate) struct MinimizeArgs {
    /// The method of minimization, which affects only time and memory [default: race]
    ///
    /// race        lets several methods take turns, until one finishes
    /// subsets     determinizes, and then merges equivalent states
    /// simulation  does the same, but drops from each set the states that others simulate
    /// on-the-fly  minimizes while it determinizes, so that it explores fewer sets
    /// backward    minimizes the reversed automaton first, as in Brzozowski's method
    /// The other values combine these.
    #[arg(long, value_parser = method(), verbatim_doc_comment)]
    method: Option<MinimizeMethod>,
}

impl MinimizeArgs {
    pub(crate) fn options(&self) -> MinimizeOptions {
        MinimizeOptions::new().with_method(self.method.unwrap_or_default())
    }
}

fn method() -> impl TypedValueParser<Value = MinimizeMethod> {
    let methods = || MinimizeMethod::ALL.iter().copied();
    PossibleValuesParser::new(methods().map(MinimizeMethod::name))
        .map(move |name| methods().find(|it| it.name() == name).unwrap_or_default())
}
