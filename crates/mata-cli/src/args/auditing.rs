//! The flags of `mata audit`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use mata::regex::RuleFormat;

use super::reading::{self, RegexArgs};
use super::{formats, limits};

#[derive(Debug, Args)]
pub(crate) struct Audit {
    /// One rule a line, plain or /pattern/flags, or JSON; or - for standard input
    pub(crate) rules: PathBuf,
    /// How the rules are written [default: as the whole list shows]
    #[arg(long, value_name = "FORMAT", value_parser = formats::by_name(RuleFormat::ALL, RuleFormat::name))]
    pub(crate) rule_format: Option<RuleFormat>,
    /// Report only the rules that can never be the first to match
    #[arg(long)]
    pub(crate) first_match: bool,
    /// The rules are a lexer's: each is tried at a position, and the first that matches wins
    #[arg(long, conflicts_with = "search")]
    pub(crate) lexer: bool,
    /// The rules are a lexer's, and the longest match wins, as in flex
    #[arg(long, conflicts_with_all = ["search", "first_match"])]
    pub(crate) longest_match: bool,
    /// Fail only on findings that this earlier JSON report does not have
    #[arg(long, value_name = "FILE")]
    pub(crate) baseline: Option<PathBuf>,
    /// Also list the pairs of rules that match a common text, with an example
    #[arg(long)]
    pub(crate) overlaps: bool,
    /// Print JSON
    #[arg(long)]
    pub(crate) json: bool,
    /// Give up on one rule, or one pair, after so long
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = limits::seconds)]
    pub(crate) rule_timeout: Duration,
    /// How to read a file that has no byte-order mark [default: UTF-8; with --bytes, Latin-1 if it is not UTF-8]
    #[arg(long)]
    pub(crate) encoding: Option<reading::EncodingArg>,
    #[command(flatten)]
    pub(crate) regex: RegexArgs,
}
