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

const ABOUT: &str = "\
Ask questions about finite automata and regexes, and build new automata

Most commands work on operands. An operand is a file, - for standard input, or a regex given
as -e PATTERN. It stands for the set of words that it accepts.";

const OVERVIEW: &str = "\
Examples:
  mata subset -e '[a-z]+[0-9]' -e '\\w+'     Does the second match all that the first does?
  mata overlap -e 'a.*' -e '.*z'            Find a word that both match
  mata minimize big.mata | mata info -      Pipe an automaton into the next command
  mata audit --search rules.txt             Find the redundant rules of a filter
  mata solve problem.smt2                   Solve string constraints in SMT-LIB

Patterns have the syntax of RE2. --dialect chooses PCRE, Python, JavaScript or globs.
Files can be .mata, BA, Timbuk, AT&T text, foma, HFST, JFLAP, DOT, Walnut or VTF.
Exit status: 0 yes or done, 1 no, 2 error, 3 a limit was reached.";

const ABOUT_TRANSDUCERS: &str = "\
Apply, compose and compare transducers

A transducer accepts tuples of words, usually pairs of an input and an output. It is
length-preserving if all words of each tuple are equally long.";

#[derive(Debug, Parser)]
#[command(name = "mata", bin_name = "mata", version, about = ABOUT, after_help = OVERVIEW)]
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
    /// Does the operand accept no word at all?
    #[command(
        after_help = "After false, a word that the operand accepts is printed as the witness.\n\n\
            Example:\n  mata empty -e 'a\\bb'"
    )]
    Empty(Question),
    /// Does the operand accept every word over its alphabet?
    #[command(
        after_help = "After false, a word that the operand rejects is printed as the witness.\n\
            The alphabet of a pattern is all of Unicode, unless --alphabet or --bytes changes it.\n\n\
            Examples:\n  mata universal -e '.*'\n  mata universal --alphabet ab -e '(a|b)*'"
    )]
    Universal(Question),
    /// Is every word of the first operand also a word of the second?
    #[command(
        after_help = "After false, a word that only the first accepts is printed as the witness.\n\n\
            Example:\n  mata subset -e '[a-z]+[0-9]' -e '\\w+'"
    )]
    Subset(Question),
    /// Do two operands accept the same words?
    #[command(
        after_help = "After false, a word that only one of them accepts is printed as the witness.\n\n\
            Example:\n  mata equiv -e '(ab)*a' -e 'a(ba)*'"
    )]
    Equiv(Question),
    /// Compare many operands with the first, and show the words that each gets wrong
    #[command(
        override_usage = "mata compare [OPTIONS] <REFERENCE> <CANDIDATE>...",
        after_help = "The reference and each candidate are a file or -e PATTERN.\n\
            The exit status is 2 if a candidate has an error, otherwise 1 if one differs.\n\n\
            Example:\n  mata compare --alphabet ab -e '(a|b)*abb' answers/*.jff"
    )]
    Compare(Question),
    /// Do two or more operands have a word in common?
    #[command(
        after_help = "After true, a word that all accept is printed as the witness.\n\n\
            Example:\n  mata overlap -e 'a.*' -e '.*z' -e '.{3}'"
    )]
    Overlap(Question),
    /// Does the operand accept a given word?
    #[command(
        override_usage = "mata accepts [OPTIONS] <FILE|-e PATTERN> <WORD>",
        after_help = "WORD is text. For an automaton over names or bit vectors, separate those by spaces.\n\
            Put -- before a word that starts with a hyphen.\n\n\
            Examples:\n  mata accepts -e '\\d+' 2024\n  mata accepts --escapes -e '\\s' '\\n'"
    )]
    Accepts(Accepts),
    /// Run a .emp program, which asks emptiness and inclusion queries about automata
    #[command(after_help = "Example:\n  mata run program.emp a.mata b.mata")]
    Run(Run),
    /// Solve constraints on strings and integers (SMT-LIB), or WS1S formulas (MONA)
    #[command(
        after_help = "The exit status is 2 after an error, otherwise 3 after a limit, otherwise 0, even for unsat.\n\
            Here --timeout applies to each command of a script separately.\n\n\
            Examples:\n  mata solve problem.smt2\n  mata solve formula.mona\n  mata solve --count problem.smt2"
    )]
    Solve(Solve),
    /// Find rules of a filter or lexer that never match, or that other rules already cover
    #[command(
        after_help = "A rule is a regex in a list. Other rules cover it if they match every text that it matches.\n\
            The exit status is 1 if a rule is redundant or unreadable, otherwise 3 if anything is undecided.\n\n\
            Examples:\n  mata audit --search --bytes --overlaps rules.pcre\n  mata audit --lexer --dialect python tokens.json\n  \
            mata audit --json rules.txt > known.json; mata audit --baseline known.json rules.txt"
    )]
    Audit(Audit),
    /// Write an automaton in another format, or as a regex
    #[command(
        after_help = "Examples:\n  mata convert -e 'a+b' --to dot | dot -Tsvg > a.svg\n  mata convert a.jff --to regex\n  mata convert a.ba --to timbuk -o a.timbuk"
    )]
    Convert(Construction),
    /// Build the minimal automaton of a list of words
    #[command(after_help = "Example:\n  mata from-words /usr/share/dict/words -o words.mata")]
    FromWords(FromWords),
    /// Build a deterministic automaton by the subset construction
    #[command(after_help = "Example:\n  mata determinize -e '[xy]*x[xy]{8}' -o dfa.mata")]
    Determinize(Determinize),
    /// Build the minimal deterministic automaton, without a sink state
    #[command(
        after_help = "Examples:\n  mata minimize a.mata -o a.mata\n  mata minimize --method backward a.ba"
    )]
    Minimize(Minimize),
    /// Shrink an automaton without making it deterministic
    #[command(after_help = "Example:\n  mata reduce --method bisimulation --backward a.mata")]
    Reduce(Reduce),
    /// Remove the states that are on no path from an initial to a final state
    #[command(after_help = "Example:\n  mata trim a.mata")]
    Trim(Construction),
    /// Build an automaton for the words of the operand, read backward
    #[command(after_help = "Example:\n  mata reverse -e 'ab+' --to regex")]
    Reverse(Construction),
    /// Build an automaton for the words that the operand rejects
    #[command(
        after_help = "The words are over the alphabet of the operand. That of a pattern is all of Unicode,\n\
            unless --alphabet or --bytes changes it.\n\n\
            Examples:\n  mata complement --search -e 'ab'\n  mata complement --small -e '[ab]*a[ab]{40}'"
    )]
    Complement(Complement),
    /// Build an automaton for the words that all operands accept
    #[command(after_help = "Example:\n  mata intersect -e '\\w{8}' -e '.*\\d.*' | mata count -")]
    Intersect(Construction),
    /// Build an automaton for the words that any operand accepts
    #[command(after_help = "Example:\n  mata union a.mata b.mata -e 'x+'")]
    Union(Construction),
    /// Build an automaton for a word of each operand, one after another
    #[command(after_help = "Example:\n  mata concat -e '<' a.mata -e '>'")]
    Concat(Construction),
    /// Build an automaton for the words of the first operand that the second rejects
    #[command(after_help = "Example:\n  mata difference -e '\\w+' -e '\\d.*' --to regex")]
    Difference(Construction),
    /// Apply, compose and compare transducers
    #[command(
        long_about = ABOUT_TRANSDUCERS,
        after_help = "Examples:\n  mata transducer compose a.att b.att | mata transducer apply - word\n  mata transducer image a.att -e 'x+' --to regex"
    )]
    Transducer(Transducing),
    /// Print the size and the properties of an automaton
    #[command(after_help = "Example:\n  mata info --json a.mata")]
    Info(Report),
    /// List the words of the operand, shortest first
    #[command(after_help = "Example:\n  mata words -e '(a|bc)*' -n 10")]
    Words(Words),
    /// Count the words of the operand exactly
    #[command(
        after_help = "Examples:\n  mata count -e '[a-z]{0,8}'\n  mata count -e '[01]*' --length 64"
    )]
    Count(Count),
    /// Draw random words of the operand, each equally likely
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
    /// Print the result as JSON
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
    /// Read escapes such as \n, \x00, \u{e9} and \\ in WORD, as mata prints them
    #[arg(long)]
    pub(crate) escapes: bool,
    #[command(flatten)]
    pub(crate) report: Report,
}

#[derive(Debug, Args)]
pub(crate) struct Run {
    /// The .emp program, or - for standard input
    pub(crate) program: PathBuf,
    /// The files of its automata, in the order in which it loads them
    #[arg(value_name = "FILE")]
    pub(crate) inputs: Vec<PathBuf>,
    /// Build the automaton of every operation, instead of searching only what a query needs
    #[arg(long)]
    pub(crate) eager: bool,
    /// Print a line of JSON for each query, with a counterexample if it is false
    #[arg(long)]
    pub(crate) json: bool,
    #[command(flatten)]
    pub(crate) files: FileArgs,
}

#[derive(Debug, Args)]
pub(crate) struct Destination {
    /// Write to FILE, which may be one of the inputs; a failure leaves it as it was
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// The format to write: dot is a picture for Graphviz, and explicit is .mata for libmata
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
    /// Files with one word on each line, or - for standard input
    #[arg(value_name = "FILE", default_value = "-")]
    pub(crate) lists: Vec<PathBuf>,
    /// Read words as bytes, not as Unicode characters
    #[arg(long, conflicts_with = "encoding")]
    pub(crate) bytes: bool,
    /// The encoding of a file that has no byte-order mark
    #[arg(long, default_value = "utf8")]
    pub(crate) encoding: reading::EncodingArg,
    #[command(flatten)]
    pub(crate) destination: Destination,
}

#[derive(Debug, Args)]
pub(crate) struct Determinize {
    /// Name each state by its set, such as {q0,q1}, and keep the states that accept nothing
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
    /// Aim for a small result, which need not be deterministic
    #[arg(long)]
    pub(crate) small: bool,
    #[command(flatten)]
    pub(crate) minimizing: MinimizeArgs,
    #[command(flatten)]
    pub(crate) construction: Construction,
}

#[derive(Debug, Args)]
pub(crate) struct Reduce {
    /// How to shrink the automaton
    ///
    /// simulation    merges states that simulate each other, and drops redundant transitions
    /// bisimulation  merges fewer states, and needs less memory
    /// residual      is never larger than the minimal deterministic automaton, but can be slow
    #[arg(long, default_value = "simulation", verbatim_doc_comment)]
    pub(crate) method: Method,
    /// Compare states by the words that lead to them, instead of the words that they accept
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
    /// Stop after N words [default: 100 on a terminal, otherwise no limit]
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
    /// Seed the random choice, so that each run draws the same words
    #[arg(long, value_name = "N")]
    pub(crate) seed: Option<u64>,
    #[command(flatten)]
    pub(crate) printable: Printable,
    #[command(flatten)]
    pub(crate) lengths: Lengths,
    #[command(flatten)]
    pub(crate) report: Report,
}
