//! `mata audit`.

mod report;

use mata::Budget;
use mata::audit::{Audit, AuditOptions, RuleList};

use self::report::{Report, Warning};
use super::Outcome;
use crate::failure::Failure;
use crate::messages::tell;
use crate::output::Output;
use crate::{args, input, progress, watchdog};

const DOUBTFUL_ENCODING: &str = "each character of this UTF-8 rule is read as one byte; \
    --encoding latin1 takes the file's own bytes";

pub(super) fn run(args: &args::Audit, budget: &Budget, output: &mut Output) -> Outcome {
    let (name, options) = (input::name_of(&args.rules), options(args));
    let list = read(&name, args, &options, budget)?;
    let warnings = warnings(&list);
    for &(line, warning) in &warnings {
        match line {
            Some(line) => tell("warning", format_args!("{name}:{line}: {warning}")),
            None => tell("warning", format_args!("{name} {warning}")),
        }
    }
    // From here on, time that runs out leaves rules undecided and the report is still due.
    watchdog::disarm();
    let audit = Audit::new(list.rules(), &options, budget)?;
    let (count, findings) = (list.rules().len(), audit.findings());
    let mut report = Report::new(name, args, output);
    report.findings(count, &findings, &warnings)?;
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

fn options(args: &args::Audit) -> AuditOptions {
    let options = AuditOptions::new()
        .with_regex(&args.regex.options())
        .with_rule_timeout(args.rule_timeout)
        .with_threads(args::threads_or_cores(args.threads))
        .with_first_match(args.first_match)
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

fn warnings(list: &RuleList) -> Vec<Warning<'_>> {
    let mut warnings = Vec::from_iter(list.rules().is_empty().then_some((None, "has no rules")));
    for rule in list.rules() {
        let doubt = list
            .has_doubtful_encoding(rule)
            .then_some(DOUBTFUL_ENCODING);
        warnings.extend(
            rule.warning()
                .into_iter()
                .chain(doubt)
                .map(|it| (Some(rule.line()), it)),
        );
    }
    warnings
}
