//! The flags of `mata audit`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use mata::regex::RuleFormat;

use super::reading::{self, RegexArgs};
use super::{formats, limits};

#[derive(Debug, Args)]
pub(crate) struct Audit {
    /// The file of rules, or - for standard input: a pattern or /pattern/flags on each line, or JSON
    pub(crate) rules: PathBuf,
    /// How the rules are written [default: detected from the list]
    ///
    /// plain    each line is a pattern
    /// slashes  /pattern/flags, as in PHP and Perl
    /// snort    /pattern/flags, with the flags of Snort and Suricata
    /// js       /pattern/flags, as in JavaScript
    /// json     strings, or objects with a name and a pattern
    #[arg(long, value_name = "FORMAT", value_parser = formats::by_name(RuleFormat::ALL, RuleFormat::name), verbatim_doc_comment)]
    pub(crate) rule_format: Option<RuleFormat>,
    /// The first rule that matches wins, so report only the rules that can never be first
    #[arg(long)]
    pub(crate) first_match: bool,
    /// Audit a lexer that tries its rules in order at a position, and takes the first match
    #[arg(long, conflicts_with = "search")]
    pub(crate) lexer: bool,
    /// Audit a lexer that takes the longest match, as flex does
    #[arg(long, conflicts_with_all = ["search", "first_match"])]
    pub(crate) longest_match: bool,
    /// Fail only on new findings: those that are not in FILE, the --json output of an earlier audit
    #[arg(long, value_name = "FILE")]
    pub(crate) baseline: Option<PathBuf>,
    /// Also list the pairs of rules that match a common text, with an example
    #[arg(long)]
    pub(crate) overlaps: bool,
    /// Print the report as JSON
    #[arg(long)]
    pub(crate) json: bool,
    /// Report a rule, or a pair of rules, as undecided after this many seconds
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = limits::seconds)]
    pub(crate) rule_timeout: Duration,
    /// The encoding of a file that has no byte-order mark [default: utf8; with --bytes, latin1 if it is not valid UTF-8]
    #[arg(long)]
    pub(crate) encoding: Option<reading::EncodingArg>,
    #[command(flatten)]
    pub(crate) regex: RegexArgs,
}
