//! The commands for transducers.

use clap::{Args, Subcommand};

use super::{Construction, Input, Report};

#[derive(Debug, Args)]
pub(crate) struct Transducing {
    #[command(subcommand)]
    pub(crate) command: TransducerCommand,
}

#[derive(Debug, Subcommand)]
pub(crate) enum TransducerCommand {
    /// Print an output of T for WORD, the last argument
    #[command(
        override_usage = "mata transducer apply [OPTIONS] <FILE> <WORD>",
        after_help = "A word is text if every letter of T is a character. Else it is names or numbers,\n\
            with spaces between them. The exit status is 1 if there is no output.\n\n\
            Example:\n  mata transducer apply rules.att 'cat +Pl'"
    )]
    Apply(Input),
    /// Accept the outputs of T for the words of A
    #[command(after_help = "Example:\n  mata transducer image t.att -e 'a+b' --to regex")]
    Image(Construction),
    /// Accept the inputs for which T has an output in A
    #[command(after_help = "Example:\n  mata transducer preimage t.att bad.mata")]
    Preimage(Construction),
    /// Run the operands one after another
    #[command(after_help = "Example:\n  mata transducer compose t.att u.att --to foma")]
    Compose(Construction),
    /// Shrink T
    #[command(after_help = "Example:\n  mata transducer reduce t.mata -o t.mata")]
    Reduce(Construction),
    /// Accept the tuples of every operand; they are length-preserving
    #[command(after_help = "Example:\n  mata transducer intersect t.att u.att")]
    Intersect(Construction),
    /// Accept the other tuples of words of one length over T's letters; T is length-preserving
    #[command(after_help = "Example:\n  mata transducer complement t.att")]
    Complement(Construction),
    /// Make the minimal deterministic form of a length-preserving T
    #[command(after_help = "Example:\n  mata transducer minimize t.att --to att")]
    Minimize(Construction),
    /// Is every tuple of T a tuple of U? Both are length-preserving
    #[command(after_help = "Example:\n  mata transducer subset t.att u.att")]
    Subset(Report),
    /// Do T and U accept the same tuples? Both are length-preserving
    #[command(after_help = "Example:\n  mata transducer equiv --json t.att u.att")]
    Equiv(Report),
}
