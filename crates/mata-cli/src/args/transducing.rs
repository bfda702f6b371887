//! The commands for transducers.

use std::path::PathBuf;

use clap::{Args, Subcommand};

use super::reading::TransducerFileArgs;
use super::{Construction, Destination, formats};

#[derive(Debug, Args)]
pub(crate) struct Transducing {
    #[command(subcommand)]
    pub(crate) command: TransducerCommand,
}

#[derive(Debug, Subcommand)]
pub(crate) enum TransducerCommand {
    /// Print an output of a transducer for one input word
    #[command(after_help = "The exit status is 1 if the word has no output.\n\n\
            Example:\n  mata transducer apply rules.att 'cat +Pl'")]
    Apply(Apply),
    /// Build the automaton of a transducer's outputs for the words of a second operand
    #[command(after_help = "Example:\n  mata transducer image t.att -e 'a+b' --to regex")]
    Image(Construction),
    /// Build the automaton of the inputs that a transducer can turn into a word of a second operand
    #[command(after_help = "Example:\n  mata transducer preimage t.att bad.mata")]
    Preimage(Construction),
    /// Chain transducers, so that the output of each is the input of the next
    #[command(after_help = "Example:\n  mata transducer compose t.att u.att --to foma")]
    Compose(TransducerConstruction),
    /// Shrink a transducer without changing what it does
    #[command(after_help = "Example:\n  mata transducer reduce t.mata -o t.mata")]
    Reduce(TransducerConstruction),
    /// Keep the tuples that all transducers accept (length-preserving only)
    #[command(after_help = "Example:\n  mata transducer intersect t.att u.att")]
    Intersect(TransducerConstruction),
    /// Accept the tuples of equally long words that a transducer rejects (length-preserving only)
    #[command(
        after_help = "The words are over the letters that the transducer names.\n\n\
            Example:\n  mata transducer complement t.att"
    )]
    Complement(TransducerConstruction),
    /// Build the minimal deterministic form of a transducer (length-preserving only)
    #[command(after_help = "Example:\n  mata transducer minimize t.att --to att")]
    Minimize(TransducerConstruction),
    /// Is every tuple of the first transducer also a tuple of the second? (length-preserving only)
    #[command(after_help = "Example:\n  mata transducer subset t.att u.att")]
    Subset(TransducerQuestion),
    /// Do two transducers accept the same tuples? (length-preserving only)
    #[command(after_help = "Example:\n  mata transducer equiv --json t.att u.att")]
    Equiv(TransducerQuestion),
}

#[derive(Debug, Args)]
pub(crate) struct Apply {
    /// The file of the transducer, or - for standard input
    #[arg(value_name = "FILE")]
    pub(crate) path: PathBuf,
    /// Text if every letter of the transducer is a character, else names or numbers separated by spaces
    pub(crate) word: String,
    #[command(flatten)]
    pub(crate) files: TransducerFileArgs,
}

// The operands of a command that takes only transducers, and how to read them.
#[derive(Debug, Args)]
pub(crate) struct Transducers {
    /// A file of transducers, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    pub(crate) paths: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) files: TransducerFileArgs,
}

#[derive(Debug, Args)]
#[command(mut_arg("to", |to| to.value_parser(formats::transducer_target())))]
pub(crate) struct TransducerConstruction {
    #[command(flatten)]
    pub(crate) destination: Destination,
    #[command(flatten)]
    pub(crate) input: Transducers,
}

#[derive(Debug, Args)]
pub(crate) struct TransducerQuestion {
    /// Print the result as JSON
    #[arg(long)]
    pub(crate) json: bool,
    #[command(flatten)]
    pub(crate) input: Transducers,
}
