//! Files and patterns, in the order they were given.

use std::path::PathBuf;

use clap::builder::{OsStringValueParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, ValueHint};

const FILES: &str = "files";
const PATTERNS: &str = "patterns";

#[derive(Clone, Debug)]
pub(crate) enum Operand {
    /// `-` is standard input.
    File(PathBuf),
    Pattern(String),
}

/// clap collects each kind of argument by itself, so their order is put together here.
#[derive(Clone, Debug)]
pub(crate) struct Operands(pub(crate) Vec<Operand>);

impl Args for Operands {
    fn augment_args(command: Command) -> Command {
        let files = Arg::new(FILES)
            .value_name("FILE")
            .help("An operand: a file of automata, or - for standard input")
            // Unlike the parser of paths, it lets the empty word of `accepts` through.
            .value_parser(OsStringValueParser::new().map(|path| Operand::File(path.into())))
            .value_hint(ValueHint::FilePath)
            .action(ArgAction::Append);
        let patterns = Arg::new(PATTERNS)
            .short('e')
            .long("regex")
            .value_name("PATTERN")
            .help("An operand that is a regex; files and patterns count in the order given")
            .value_parser(clap::builder::StringValueParser::new().map(Operand::Pattern))
            .allow_hyphen_values(true)
            .action(ArgAction::Append);
        command.arg(files).arg(patterns)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Operands {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut placed = Vec::new();
        for id in [FILES, PATTERNS] {
            let values = matches
                .get_many::<Operand>(id)
                .into_iter()
                .flatten()
                .cloned();
            placed.extend(matches.indices_of(id).into_iter().flatten().zip(values));
        }
        placed.sort_by_key(|&(index, _)| index);
        Ok(Self(
            placed.into_iter().map(|(_, operand)| operand).collect(),
        ))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
