//! The flags that say how patterns and files are read.

use std::convert::Infallible;

use clap::{Args, ValueEnum};
use mata::chars::Universe;
use mata::regex::{Dialect, Flag, Matching, RegexOptions};
use mata::{Budget, DotLabels, Encoding, Format, NameMeaning, ReadLimits, ReadOptions, Reader};

use super::formats::{self, by_name};
use crate::messages::tell;

#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Patterns")]
pub(crate) struct RegexArgs {
    /// Read patterns as this regex engine does [default: re2; for /pattern/ rules in an audit, pcre]
    ///
    /// js is JavaScript with the flag u, and js-legacy is JavaScript without it.
    /// In a glob, * matches any characters. In a path-glob, it does not match a slash.
    #[arg(long, value_parser = by_name(Dialect::ALL, Dialect::name), verbatim_doc_comment)]
    dialect: Option<Dialect>,
    /// Allow Boolean operators: x&y matches what both match, and ~x what x does not
    #[arg(long)]
    boolean: bool,
    /// Let a pattern match anywhere in a word, as grep does, instead of the whole word
    #[arg(long)]
    pub(crate) search: bool,
    /// Read words as bytes (Latin-1), not as Unicode characters
    #[arg(long)]
    pub(crate) bytes: bool,
    /// Consider only words made of these characters, such as 01 or abc; this also applies to files
    #[arg(long, value_name = "CHARACTERS", allow_hyphen_values = true, value_parser = alphabet)]
    alphabet: Option<String>,
    /// Ignore case, as if each pattern started with (?i)
    #[arg(short, long)]
    ignore_case: bool,
    /// Refuse a pattern whose groups nest more than N deep
    #[arg(long, value_name = "N", hide_short_help = true, default_value_t = RegexOptions::new().max_nesting())]
    max_regex_nesting: usize,
    /// Refuse a pattern with more than N characters and operators, once repetitions are written out
    #[arg(long, value_name = "N", hide_short_help = true, default_value_t = RegexOptions::new().max_size())]
    max_regex_size: usize,
}

/// Warns of an alphabet that looks like a range or a list.
fn alphabet(text: &str) -> Result<String, Infallible> {
    let characters = Vec::from_iter(text.chars());
    let is_joined = |it: &[char]| {
        "-, ".contains(it[1])
            && it[0].is_alphanumeric()
            && (it[2].is_alphanumeric() || it[2] == ' ')
    };
    if characters.windows(3).any(is_joined)
        || matches!(characters[..], ['[', _, .., ']'] | ['{', _, .., '}'])
    {
        tell(
            "warning",
            "each character of --alphabet is a letter, and it has no ranges or separators",
        );
    }
    Ok(text.into())
}

impl RegexArgs {
    /// Whether patterns are to be refused for their size, even where it would do no harm.
    pub(crate) fn has_lowered_size(&self) -> bool {
        self.max_regex_size < RegexOptions::new().max_size()
    }

    pub(crate) fn options(&self) -> RegexOptions {
        let options = RegexOptions::new()
            .with_matching(if self.search {
                Matching::Search
            } else {
                Matching::Whole
            })
            .with_universe(if self.bytes {
                Universe::Bytes
            } else {
                Universe::Unicode
            })
            .with_boolean(self.boolean)
            .with_max_nesting(self.max_regex_nesting)
            .with_max_size(self.max_regex_size);
        let options = self
            .dialect
            .into_iter()
            .fold(options, RegexOptions::with_dialect);
        let options =
            (self.alphabet.iter()).fold(options, |options, it| options.with_alphabet(it.chars()));
        let flags = self.ignore_case.then_some(Flag::IgnoreCase);
        flags.into_iter().fold(options, RegexOptions::with_flag)
    }
}

#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Files")]
pub(crate) struct FileArgs {
    /// Read every file in this format, whatever its content and name suggest
    #[arg(long, value_name = "FORMAT", value_parser = formats::source())]
    pub(crate) from: Option<Format>,
    /// How to read the edge labels of a DOT file from another tool
    ///
    /// detect   as its writer means them, if that is a known tool, and otherwise as letters
    /// letters  each label is one letter
    /// lists    letters separated by commas: a, b
    /// ranges   characters and ranges of them: a-z
    /// guards   Boolean formulas over the bits of a letter: a & ~b
    #[arg(long, value_name = "KIND", default_value = "detect", value_parser = by_name(DotLabels::ALL, DotLabels::name), verbatim_doc_comment)]
    dot_labels: DotLabels,
    /// How to read the symbols of a file as characters, as when it is compared with a pattern
    ///
    /// detect       characters if each symbol is one character, otherwise code points
    /// characters   the symbol 7 is the digit 7
    /// code-points  the symbol 97 is the letter a
    #[arg(
        long,
        value_name = "MEANING",
        default_value = "detect",
        verbatim_doc_comment
    )]
    symbols: MeaningArg,
    /// The encoding of a file that has no byte-order mark
    #[arg(long, default_value = "utf8")]
    encoding: EncodingArg,
    /// Refuse a file whose parentheses, XML elements or DOT subgraphs nest more than N deep
    #[arg(long, value_name = "N", hide_short_help = true)]
    max_formula_nesting: Option<usize>,
    /// Refuse files whose guards, the Boolean formulas on transitions, have more than N variables
    #[arg(long, value_name = "N", hide_short_help = true)]
    max_variables: Option<usize>,
    /// Refuse files whose guards split the letters into more than N classes (minterms)
    #[arg(long, value_name = "N", hide_short_help = true)]
    max_minterms: Option<usize>,
    /// Refuse a guard whose binary decision diagram has more than N nodes
    #[arg(long, value_name = "N", hide_short_help = true)]
    max_bdd_nodes: Option<usize>,
    #[command(flatten)]
    sizes: SizeArgs,
}

// The limits that hold for the files of both automata and transducers.
#[derive(Clone, Copy, Debug, Args)]
struct SizeArgs {
    /// Refuse a file that has an automaton with more than N states
    #[arg(long, value_name = "N", hide_short_help = true)]
    max_file_states: Option<usize>,
    /// Refuse files with more than N different symbol names or guards
    #[arg(long, value_name = "N", hide_short_help = true)]
    max_symbols: Option<usize>,
    /// Refuse a line of more than N bytes, unless it is plain ASCII without quotes
    #[arg(long, value_name = "N", hide_short_help = true)]
    max_line_length: Option<usize>,
}

// The flags of `FileArgs` that have an effect on the file of a transducer.
#[derive(Debug, Args)]
#[command(next_help_heading = "Files")]
pub(crate) struct TransducerFileArgs {
    /// Read every file in this format, whatever its content and name suggest
    #[arg(long, value_name = "FORMAT", value_parser = formats::transducer_source())]
    from: Option<Format>,
    /// The encoding of a file that has no byte-order mark
    #[arg(long, default_value = "utf8")]
    encoding: EncodingArg,
    /// Refuse a file whose parentheses nest more than N deep
    #[arg(long, value_name = "N", hide_short_help = true)]
    max_formula_nesting: Option<usize>,
    #[command(flatten)]
    sizes: SizeArgs,
}

impl From<&TransducerFileArgs> for FileArgs {
    fn from(args: &TransducerFileArgs) -> Self {
        Self {
            from: args.from,
            dot_labels: DotLabels::Detect,
            symbols: MeaningArg::Detect,
            encoding: args.encoding,
            max_formula_nesting: args.max_formula_nesting,
            max_variables: None,
            max_minterms: None,
            max_bdd_nodes: None,
            sizes: args.sizes,
        }
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum MeaningArg {
    Detect,
    Characters,
    CodePoints,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum EncodingArg {
    #[value(alias = "utf-8")]
    Utf8,
    #[value(alias = "latin-1")]
    Latin1,
}

impl From<EncodingArg> for Encoding {
    fn from(encoding: EncodingArg) -> Self {
        match encoding {
            EncodingArg::Utf8 => Self::Detect,
            EncodingArg::Latin1 => Self::Latin1,
        }
    }
}

impl FileArgs {
    pub(crate) fn reader(&self, budget: &Budget) -> Reader {
        Reader::new(&self.options(), budget).with_format(self.from)
    }

    fn name_meaning(&self) -> NameMeaning {
        match self.symbols {
            MeaningArg::Detect => NameMeaning::Detect,
            MeaningArg::Characters => NameMeaning::Characters,
            MeaningArg::CodePoints => NameMeaning::CodePoints,
        }
    }

    fn limits(&self) -> ReadLimits {
        type Setter = fn(ReadLimits, usize) -> ReadLimits;
        let settings: [(Option<usize>, Setter); 7] = [
            (self.max_formula_nesting, ReadLimits::with_max_nesting),
            (self.max_variables, ReadLimits::with_max_variables),
            (self.max_minterms, ReadLimits::with_max_minterms),
            (self.max_bdd_nodes, ReadLimits::with_max_bdd_nodes),
            (self.sizes.max_file_states, ReadLimits::with_max_states),
            (self.sizes.max_symbols, ReadLimits::with_max_symbols),
            (self.sizes.max_line_length, ReadLimits::with_max_line_length),
        ];
        (settings.into_iter()).fold(ReadLimits::new(), |limits, (value, set)| {
            value.into_iter().fold(limits, set)
        })
    }

    pub(crate) fn options(&self) -> ReadOptions {
        ReadOptions::new()
            .with_limits(self.limits())
            .with_encoding(self.encoding.into())
            .with_dot_labels(self.dot_labels)
            .with_name_meaning(self.name_meaning())
    }
}
