//! `mata audit`: the rules of a filter list that add nothing to it.

mod cover;
mod pool;
mod report;

use std::sync::atomic::{AtomicUsize, Ordering};

use mata::chars::CharNfa;
use mata::regex::{RegexError, RegexErrorKind, Rule, read_rules};
use mata::{Budget, Encoding, Limit, LimitError};

use self::cover::{Redundancy, RuleSet};
use self::pool::Pool;
use self::report::{Finding, Report};
use crate::args::{Audit, LimitArgs};
use crate::failure::{Failure, Status};
use crate::output::{Output, tell};
use crate::{input, watchdog};

pub(crate) fn run(
    args: &Audit,
    limits: &LimitArgs,
    output: &mut Output,
) -> Result<Status, Failure> {
    let (pool, memory) = (
        Pool::new(args.threads, limits, args.rule_timeout),
        limits.memory(),
    );
    // Reading and merging are linear. The other limits are for the rules, one at a time.
    let budget = Budget::new().with_max_memory(memory);
    let (name, rules) = read(args, &budget)?;
    // From here on, time that runs out leaves rules undecided and the report is still due.
    watchdog::disarm();
    let mut findings = Vec::new();
    let (compiled, automata) = compile(&rules, args, &pool, memory, &mut findings);
    let set = RuleSet::new(automata, &budget)?;

    let positions = Vec::from_iter(0..compiled.len());
    let verdicts = pool.decide("auditing", &positions, |&at, found, budget| {
        set.examine(at, found, budget)
    });
    for (rule, (found, limit)) in compiled.iter().zip(verdicts) {
        let line = |at: usize| compiled[at].line();
        let found = found.into_iter().map(|redundancy| match redundancy {
            Redundancy::Empty => Finding::Empty,
            Redundancy::Duplicate(other) => Finding::Duplicate(line(other)),
            Redundancy::Covered(other) => Finding::Covered(line(other)),
            Redundancy::CoveredTogether(others) => {
                Finding::CoveredTogether(others.into_iter().map(line).collect())
            }
        });
        let undecided = limit.map(|limit| Finding::Undecided(limit.to_string()));
        findings.extend(found.chain(undecided).map(|finding| (*rule, finding)));
    }
    findings.sort_by_key(|(rule, _)| rule.line());

    let mut report = Report::new(name, args, output);
    report.findings(rules.len(), &findings)?;
    if args.overlaps {
        overlaps(&set, &compiled, &pool, &mut report)?;
    }
    report.finish(rules.len(), &findings)
}

/// The name of the list, and its rules.
fn read(args: &Audit, budget: &Budget) -> Result<(String, Vec<Rule>), Failure> {
    let (name, bytes) = (
        input::name_of(&args.rules),
        input::read_bytes(&args.rules, budget)?,
    );
    let is_raw = args.regex.bytes && str::from_utf8(&bytes).is_err();
    let encoding = args.encoding.map_or(
        if is_raw {
            Encoding::Latin1
        } else {
            Encoding::Detect
        },
        Into::into,
    );
    let text = mata::decode(&bytes, encoding).map_err(|error| error.with_file(&name))?;
    // A rule takes far more memory than its line.
    let lines = text.as_str().lines().count();
    budget
        .meter("reading")
        .check(0, 3 * bytes.len() + 1000 * lines)?;
    let rules = read_rules(&text);
    for rule in &rules {
        let is_ambiguous =
            args.regex.bytes && !is_raw && args.encoding.is_none() && !rule.text().is_ascii();
        let doubt = "each character of this UTF-8 rule is read as one byte; --encoding latin1 takes the file's own bytes";
        for warning in rule
            .warning()
            .into_iter()
            .chain(is_ambiguous.then_some(doubt))
        {
            tell("warning", format_args!("{name}:{}: {warning}", rule.line()));
        }
    }
    if rules.is_empty() {
        tell("warning", format_args!("{name} has no rules"));
    }
    Ok((name, rules))
}

/// The rules that compile, and their automata. The others become findings.
fn compile<'a>(
    rules: &'a [Rule],
    args: &Audit,
    pool: &Pool,
    memory: usize,
    findings: &mut Vec<(&'a Rule, Finding)>,
) -> (Vec<&'a Rule>, Vec<CharNfa>) {
    /// Each automaton is held three times: as compiled, over the common classes, and in the union.
    const COPIES: usize = 3;
    let (options, held) = (args.regex.options(), AtomicUsize::new(0));
    let results = pool.map("compiling", rules, |rule, budget| {
        let automaton = rule.compile(&options, budget)?;
        let size = COPIES * automaton.nfa().memory_usage();
        let add = |held: usize| Some(held + size).filter(|&sum| sum <= memory);
        match held.fetch_update(Ordering::Relaxed, Ordering::Relaxed, add) {
            Ok(_) => Ok(automaton),
            Err(_) => Err(RegexError::from(LimitError::new(
                "the rule list",
                Limit::Memory(memory),
            ))),
        }
    });
    let (mut compiled, mut automata) = (Vec::new(), Vec::new());
    for (rule, result) in rules.iter().zip(results) {
        match result.unwrap_or_else(|limit| Err(limit.into())) {
            Ok(automaton) => {
                compiled.push(rule);
                automata.push(automaton);
            }
            Err(error)
                if matches!(
                    error.kind(),
                    RegexErrorKind::Budget | RegexErrorKind::TooLarge
                ) =>
            {
                findings.push((rule, Finding::Undecided(error.message().into())));
            }
            Err(error) => findings.push((rule, Finding::Unreadable(error))),
        }
    }
    (compiled, automata)
}

/// There can be millions of pairs, so they are decided and printed a batch at a time.
fn overlaps(
    set: &RuleSet,
    rules: &[&Rule],
    pool: &Pool,
    report: &mut Report<'_>,
) -> Result<(), Failure> {
    const BATCH: usize = 1 << 14;
    let count = rules.len();
    let mut pairs = (0..count).flat_map(|left| (left + 1..count).map(move |right| [left, right]));
    loop {
        let batch = Vec::from_iter(pairs.by_ref().take(BATCH));
        if batch.is_empty() || report.is_closed() {
            return Ok(());
        }
        if let Err(limit) = pool.check_time() {
            report.give_up(rules[batch[0][0]].line(), &limit);
            return Ok(());
        }
        let activity = format!("pairs from line {}", rules[batch[0][0]].line());
        let results = pool.decide(&activity, &batch, |&pair, example, budget| {
            set.overlap(pair, budget).map(|found| *example = found)
        });
        for (pair, (example, limit)) in batch.into_iter().zip(results) {
            if let Some(outcome) = example.map(Ok).or(limit.map(Err)) {
                report.pair(pair.map(|at| rules[at].line()), outcome)?;
            }
        }
    }
}
