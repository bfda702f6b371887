//! The flags of the commands that minimize.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use mata::{MinimizeMethod, MinimizeOptions};

#[derive(Debug, Args)]
pub(crate) struct MinimizeArgs {
    /// How to minimize, which changes only the time and the memory [default: race]
    #[arg(long, value_parser = method())]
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
