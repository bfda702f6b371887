//! The commands and their flags. Doc comments here are the text of `--help`, and one on a struct
//! would replace that of its command.

mod auditing;
mod formats;
mod limits;
mod minimizing;
mod operands;
mod reading;
mod solving;
mod transducing;

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

pub(crate) use self::auditing::Audit;
pub(crate) use self::formats::Target;
pub(crate) use self::limits::LimitArgs;
pub(crate) use self::minimizing::MinimizeArgs;
pub(crate) use self::operands::{Operand, Operands};
pub(crate) use self::reading::{FileArgs, RegexArgs};
pub(crate) use self::solving::{InputLanguage, Solve};
pub(crate) use self::transducing::{
    Apply, TransducerCommand, TransducerConstruction, TransducerQuestion, Transducers, Transducing,
};

const OVERVIEW: &str = "\
Examples:
  mata subset -e '[a-z]+[0-9]' -e '\\w+'     Does the second pattern cover the first?
  mata overlap -e 'a.*' -e '.*z'            Find a word that both match
  mata minimize big.mata | mata info -      Constructions write .mata, so they pipe
  mata audit --search rules.txt             Find the redundant rules of a filter
  mata solve problem.smt2                   Decide the string constraints of SMT-LIB

An operand is a file, - for standard input, or -e PATTERN.
Patterns are RE2's, or with --dialect those of PCRE, Python or JavaScript, or globs.
Files are .mata, BA, Timbuk, AT&T text, JFLAP, DOT or VTF.
Exit status: 0 yes, 1 no, 2 error, 3 a limit was reached.";

/// Questions and constructions on finite automata and regexes
#[derive(Debug, Parser)]
#[command(name = "mata", bin_name = "mata", version, after_help = OVERVIEW)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) limits: LimitArgs,
}

// Building the flags of every command would be a quarter of the start-up.
#[derive(Debug, Subcommand)]
#[command(defer = true)]
pub(crate) enum Command {
    /// Does A accept no word?
    #[command(after_help = "Example:\n  mata empty -e 'a\\bb'")]
    Empty(Question),
    /// Does A accept every word over its alphabet?
    #[command(
        after_help = "Examples:\n  mata universal -e '.*'\n  mata universal --alphabet ab -e '(a|b)*'"
    )]
    Universal(Question),
    /// Is every word of A a word of B?
    #[command(after_help = "Example:\n  mata subset -e '[a-z]+[0-9]' -e '\\w+'")]
    Subset(Question),
    /// Do A and B accept the same words?
    #[command(after_help = "Example:\n  mata equiv -e '(ab)*a' -e 'a(ba)*'")]
    Equiv(Question),
    /// Compare candidates with one reference, and give counterexamples for each
    #[command(
        override_usage = "mata compare [OPTIONS] <REFERENCE> <CANDIDATE>...",
        after_help = "The exit status is 2 if a candidate has an error, and else 1 if one differs.\n\n\
            Example:\n  mata compare --alphabet ab -e '(a|b)*abb' answers/*.jff"
    )]
    Compare(Question),
    /// Do two or more operands have a word in common?
    #[command(after_help = "Example:\n  mata overlap -e 'a.*' -e '.*z' -e '.{3}'")]
    Overlap(Question),
    /// Does A accept WORD, the last argument?
    #[command(
        override_usage = "mata accepts [OPTIONS] <FILE|-e PATTERN> <WORD>",
        after_help = "A word is text, or symbol names or bit vectors with spaces between them.\n\
            Put -- before one that starts with a hyphen.\n\n\
            Examples:\n  mata accepts -e '\\d+' 2024\n  mata accepts --escapes -e '\\s' '\\n'"
    )]
    Accepts(Accepts),
    /// Run a .emp program, and print true or false for each of its queries
    #[command(after_help = "Example:\n  mata run program.emp a.mata b.mata")]
    Run(Run),
    /// Decide SMT-LIB scripts, on regexes or integers, and MONA programs
    #[command(
        after_help = "The exit status is 0 whatever the answers, 2 after an error, and else 3 after a limit.\n\
            Each command of a script has the whole --timeout.\n\n\
            Examples:\n  mata solve problem.smt2\n  mata solve formula.mona\n  mata solve --count problem.smt2"
    )]
    Solve(Solve),
    /// Find the rules of a filter or a lexer that never match, or that other rules already cover
    #[command(
        after_help = "The exit status is 1 if a rule is redundant or unreadable, else 3 if something is undecided.\n\n\
            Examples:\n  mata audit --search --bytes --overlaps rules.pcre\n  mata audit --lexer --dialect python tokens.json\n  \
            mata audit --json rules.txt > known.json; mata audit --baseline known.json rules.txt"
    )]
    Audit(Audit),
    /// Write an automaton in another format, or as a regex
    #[command(
        after_help = "Examples:\n  mata convert -e 'a+b' --to dot | dot -Tsvg > a.svg\n  mata convert a.jff --to regex\n  mata convert a.ba --to timbuk -o a.timbuk"
    )]
    Convert(Construction),
    /// Make the minimal automaton of a list of words
    #[command(after_help = "Example:\n  mata from-words /usr/share/dict/words -o words.mata")]
    FromWords(FromWords),
    /// Make a deterministic automaton by the subset construction
    #[command(after_help = "Example:\n  mata determinize -e '[xy]*x[xy]{8}' -o dfa.mata")]
    Determinize(Determinize),
    /// Make the minimal deterministic automaton, without a sink state
    #[command(
        after_help = "Examples:\n  mata minimize a.mata -o a.mata\n  mata minimize --method backward a.ba"
    )]
    Minimize(Minimize),
    /// Shrink an automaton without making it deterministic
    #[command(after_help = "Example:\n  mata reduce --method bisimulation --backward a.mata")]
    Reduce(Reduce),
    /// Drop the states that are on no accepting path
    #[command(after_help = "Example:\n  mata trim a.mata")]
    Trim(Construction),
    /// Accept the words of A, read backward
    #[command(after_help = "Example:\n  mata reverse -e 'ab+' --to regex")]
    Reverse(Construction),
    /// Accept the words over A's alphabet that A does not
    #[command(
        after_help = "Examples:\n  mata complement --search -e 'ab'\n  mata complement --small -e '[ab]*a[ab]{40}'"
    )]
    Complement(Complement),
    /// Accept the words of every operand
    #[command(after_help = "Example:\n  mata intersect -e '\\w{8}' -e '.*\\d.*' | mata count -")]
    Intersect(Construction),
    /// Accept the words of any operand
    #[command(after_help = "Example:\n  mata union a.mata b.mata -e 'x+'")]
    Union(Construction),
    /// Accept a word of each operand, one after another
    #[command(after_help = "Example:\n  mata concat -e '<' a.mata -e '>'")]
    Concat(Construction),
    /// Accept the words of A that B does not
    #[command(after_help = "Example:\n  mata difference -e '\\w+' -e '\\d.*' --to regex")]
    Difference(Construction),
    /// Apply, compose and compare transducers
    #[command(
        after_help = "Examples:\n  mata transducer compose a.att b.att | mata transducer apply - word\n  mata transducer image a.att -e 'x+' --to regex"
    )]
    Transducer(Transducing),
    /// Print the size and the properties of an automaton
    #[command(after_help = "Example:\n  mata info --json a.mata")]
    Info(Report),
    /// List the words, shortest first, one a line
    #[command(after_help = "Example:\n  mata words -e '(a|bc)*' -n 10")]
    Words(Words),
    /// Count the words exactly
    #[command(
        after_help = "Examples:\n  mata count -e '[a-z]{0,8}'\n  mata count -e '[01]*' --length 64"
    )]
    Count(Count),
    /// Draw words uniformly at random
    #[command(after_help = "Example:\n  mata sample -e '[A-Z][a-z]+' --length 6 -n 5 --seed 1")]
    Sample(Sample),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  mata completions bash > ~/.local/share/bash-completion/completions/mata"
    )]
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
}

// The operands, and how to read them.
#[derive(Clone, Debug, Args)]
pub(crate) struct Input {
    #[command(flatten)]
    pub(crate) operands: Operands,
    #[command(flatten)]
    pub(crate) regex: RegexArgs,
    #[command(flatten)]
    pub(crate) files: FileArgs,
}

#[derive(Debug, Args)]
pub(crate) struct Report {
    /// Print JSON
    #[arg(long)]
    pub(crate) json: bool,
    #[command(flatten)]
    pub(crate) input: Input,
}

#[derive(Debug, Args)]
pub(crate) struct Printable {
    /// Prefer words of printable ASCII characters, if there are any
    #[arg(long = "printable")]
    pub(crate) is_preferred: bool,
}

#[derive(Debug, Args)]
pub(crate) struct Question {
    #[command(flatten)]
    pub(crate) printable: Printable,
    #[command(flatten)]
    pub(crate) report: Report,
}

#[derive(Debug, Args)]
pub(crate) struct Accepts {
    /// Read \n, \x00, \u{e9} and \\ in WORD as witnesses are printed
    #[arg(long)]
    pub(crate) escapes: bool,
    #[command(flatten)]
    pub(crate) report: Report,
}

#[derive(Debug, Args)]
pub(crate) struct Run {
    /// The .emp program, or - for standard input
    pub(crate) program: PathBuf,
    /// Its automata, in the order it loads them
    #[arg(value_name = "FILE")]
    pub(crate) inputs: Vec<PathBuf>,
    /// Build every intermediate automaton, instead of searching for a witness
    #[arg(long)]
    pub(crate) eager: bool,
    /// Print JSON, with witnesses: one line for each query
    #[arg(long)]
    pub(crate) json: bool,
    #[command(flatten)]
    pub(crate) files: FileArgs,
}

#[derive(Debug, Args)]
pub(crate) struct Destination {
    /// Write to FILE, which is replaced in one step and may be an operand
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// The format to write
    #[arg(long, value_name = "FORMAT", default_value = "mata", value_parser = formats::target())]
    pub(crate) to: Target,
}

#[derive(Debug, Args)]
pub(crate) struct Construction {
    #[command(flatten)]
    pub(crate) destination: Destination,
    #[command(flatten)]
    pub(crate) input: Input,
}

#[derive(Debug, Args)]
pub(crate) struct FromWords {
    /// Files with one word a line; - is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    pub(crate) lists: Vec<PathBuf>,
    /// Read words as bytes, not as Unicode characters
    #[arg(long, conflicts_with = "encoding")]
    pub(crate) bytes: bool,
    /// How to read a file that has no byte-order mark
    #[arg(long, default_value = "utf8")]
    pub(crate) encoding: reading::EncodingArg,
    #[command(flatten)]
    pub(crate) destination: Destination,
}

#[derive(Debug, Args)]
pub(crate) struct Determinize {
    /// Name each state by its set of states, such as {q0,q1}, and trim nothing
    #[arg(long)]
    pub(crate) subset_names: bool,
    #[command(flatten)]
    pub(crate) construction: Construction,
}

#[derive(Debug, Args)]
pub(crate) struct Minimize {
    #[command(flatten)]
    pub(crate) minimizing: MinimizeArgs,
    #[command(flatten)]
    pub(crate) construction: Construction,
}

#[derive(Debug, Args)]
#[command(mut_group("MinimizeArgs", |flags| flags.requires("small")))]
pub(crate) struct Complement {
    /// Minimize, forward or backward, for a small result that need not be deterministic
    #[arg(long)]
    pub(crate) small: bool,
    #[command(flatten)]
    pub(crate) minimizing: MinimizeArgs,
    #[command(flatten)]
    pub(crate) construction: Construction,
}

#[derive(Debug, Args)]
pub(crate) struct Reduce {
    /// How to find the states that can go
    #[arg(long, default_value = "simulation")]
    pub(crate) method: Method,
    /// Compare states by the words that lead to them, not from them
    #[arg(long)]
    pub(crate) backward: bool,
    #[command(flatten)]
    pub(crate) construction: Construction,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum Method {
    Simulation,
    Bisimulation,
    Residual,
}

// Which lengths of words to look at.
#[derive(Debug, Args)]
pub(crate) struct Lengths {
    /// Only words of this length
    #[arg(long, value_name = "N", conflicts_with_all = ["min_length", "max_length"])]
    pub(crate) length: Option<usize>,
    /// Only words at least this long
    #[arg(long, value_name = "N")]
    pub(crate) min_length: Option<usize>,
    /// Only words at most this long
    #[arg(long, value_name = "N")]
    pub(crate) max_length: Option<usize>,
}

#[derive(Debug, Args)]
pub(crate) struct Words {
    /// Stop after N words [default: 100 on a terminal, else never]
    #[arg(short = 'n', long, value_name = "N")]
    pub(crate) limit: Option<usize>,
    #[command(flatten)]
    pub(crate) lengths: Lengths,
    #[command(flatten)]
    pub(crate) report: Report,
}

#[derive(Debug, Args)]
pub(crate) struct Count {
    #[command(flatten)]
    pub(crate) lengths: Lengths,
    #[command(flatten)]
    pub(crate) report: Report,
}

#[derive(Debug, Args)]
pub(crate) struct Sample {
    /// Draw N words
    #[arg(short = 'n', long, value_name = "N", default_value_t = 1)]
    pub(crate) limit: usize,
    /// Draw the same words every time [default: new ones]
    #[arg(long, value_name = "N")]
    pub(crate) seed: Option<u64>,
    #[command(flatten)]
    pub(crate) printable: Printable,
    #[command(flatten)]
    pub(crate) lengths: Lengths,
    #[command(flatten)]
    pub(crate) report: Report,
}
