//! `mata audit`.

mod report;

use mata::Budget;
use mata::audit::{Audit, AuditOptions, Baseline, Finding, RuleList, RuleWarning, Verdict};

use self::report::{NO_RULES, Report};
use super::Outcome;
use crate::failure::Failure;
use crate::messages::tell;
use crate::output::Output;
use crate::{args, input, progress, watchdog};

pub(super) fn run(args: &args::Audit, budget: &Budget, output: &mut Output) -> Outcome {
    input::check_standard_input(args.baseline.iter().chain([&args.rules]).map(AsRef::as_ref))?;
    let (name, mut options) = (input::name_of(&args.rules), options(args, budget));
    if let Some(path) = &args.baseline {
        let baseline = Baseline::read(input::read_bytes(path, budget)?);
        options = options.with_baseline(baseline.map_err(|it| it.with_file(input::name_of(path)))?);
    }
    let list = read(&name, args, &options, budget)?;
    let warn = |warning: &RuleWarning| tell("warning", warning.in_list(&name));
    match list.comments() {
        0 => {}
        1 => tell(
            "note",
            format_args!("{name}: 1 line was skipped as a comment"),
        ),
        count => tell(
            "note",
            format_args!("{name}: {count} lines were skipped as comments"),
        ),
    }
    if list.rules().is_empty() {
        tell("warning", format_args!("{name} {NO_RULES}"));
    }
    list.warnings().iter().for_each(warn);
    // From here on, time that runs out leaves rules undecided and the report is still due.
    watchdog::disarm();
    let audit = Audit::new(list.rules(), &options, budget)?;
    audit.warnings().iter().for_each(warn);
    let (count, findings) = (list.rules().len(), audit.findings());
    if !(args.lexer || args.longest_match || args.regex.search) && findings.iter().any(sees_nothing)
    {
        tell(
            "note",
            "each rule has to match a whole text here, so look-around sees nothing beside it; --lexer and --search give it a context",
        );
    }
    let mut report = Report::new(name, args, output);
    report.findings(&list, &findings, audit.warnings())?;
    if args.overlaps {
        let mut overlaps = audit.overlaps();
        while !report.is_closed()
            && let Some(found) = overlaps.next()
        {
            match found {
                Ok(overlap) => report.overlap(&overlap)?,
                Err(missing) => report.give_up(&missing),
            }
        }
    }
    report.finish(count, &findings)
}

/// Whether a rule may match nothing only because its look-around has no text to see.
fn sees_nothing(finding: &Finding) -> bool {
    let has = |opening| finding.rule().pattern().contains(opening);
    finding.is_new() && finding.verdict() == &Verdict::Empty && (has("(?=") || has("(?<="))
}

fn options(args: &args::Audit, budget: &Budget) -> AuditOptions {
    let options = AuditOptions::new()
        .with_regex(&args.regex.options())
        .with_rule_timeout(args.rule_timeout)
        .with_threads(budget.threads())
        .with_first_match(args.first_match)
        .with_lexer(args.lexer)
        .with_longest_match(args.longest_match)
        .with_status(progress::show);
    let options = args
        .rule_format
        .into_iter()
        .fold(options, AuditOptions::with_format);
    let encoding = args.encoding.map(Into::into);
    encoding
        .into_iter()
        .fold(options, AuditOptions::with_encoding)
}

fn read(
    name: &str,
    args: &args::Audit,
    options: &AuditOptions,
    budget: &Budget,
) -> Result<RuleList, Failure> {
    let contents = input::read_bytes(&args.rules, budget)?;
    Ok(RuleList::read(contents, options, budget).map_err(|error| error.with_file(name))?)
}
