//! The rules of a filter list that add nothing to it, and the pairs of rules that overlap.
//!
//! ```
//! use mata::Budget;
//! use mata::audit::{Audit, AuditOptions, RuleList, Verdict};
//!
//! let (options, budget) = (AuditOptions::new(), Budget::new());
//! let list = RuleList::read("[a-z]+\n[0-9]+\nadmin", &options, &budget)?;
//! let findings = Audit::new(list.rules(), &options, &budget)?.findings();
//! assert_eq!(findings[0].rule().text(), "admin");
//! assert_eq!(findings[0].verdict(), &Verdict::Covered(1));
//! assert_eq!(findings[0].to_string(), "is covered by line 1");
//! # Ok::<(), mata::Error>(())
//! ```

mod common;
mod cover;
mod finding;
mod list;
mod options;
mod overlaps;
mod pool;
mod set;
mod warning;

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use mata_core::{Budget, Limit, LimitError};
use mata_parse::chars::CharNfa;
use mata_parse::regex::{RegexError, RegexErrorKind, RegexOptions, RegexWarning, Rule};

use self::cover::{Covers, Redundancy};
pub use self::finding::{Finding, Verdict};
pub use self::list::RuleList;
pub use self::options::AuditOptions;
pub use self::overlaps::{MissingOverlaps, Overlap};
use self::pool::Pool;
use self::set::RuleSet;
pub use self::warning::RuleWarning;
use crate::language::rule_automaton;

/// From so many rules on, those that a catch-all covers are one finding.
const MANY_CAUGHT: usize = 3;
const GUESSED: &str =
    "it is redundant as it was read, but that is a guess; see the warning about it";
const DOUBTFUL_PATTERN: &str = "another engine reads a part of this pattern otherwise";

/// The compiled rules of a list, ready for questions.
///
/// The budget's limit on states holds for each search, and its memory and deadline for the whole
/// audit. A rule or a pair that reaches a limit is reported as undecided, and spoils no other. Easy
/// ones are decided first.
#[derive(Debug)]
pub struct Audit {
    /// Those that compiled, in the order of `set`.
    rules: Vec<Rule>,
    /// The positions of those to report on, ascending.
    wanted: Vec<usize>,
    set: RuleSet,
    not_compiled: Vec<Finding>,
    warnings: Vec<RuleWarning>,
    is_first_match: bool,
    pool: Pool,
}

impl Audit {
    /// Compiles `rules`, which are those of one list, in its order.
    ///
    /// # Errors
    /// If their automata do not fit in the budget's memory together.
    pub fn new(
        rules: &[Rule],
        options: &AuditOptions,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let pool = Pool::new(options, budget);
        let results = compile(rules, &options.regex, &pool, budget.max_memory());
        let (mut compiled, mut automata, mut not_compiled) = (Vec::new(), Vec::new(), Vec::new());
        let mut warnings = Vec::new();
        for (rule, result) in rules.iter().zip(results) {
            match result {
                Ok((automaton, doubts)) => {
                    for doubt in &doubts {
                        RuleWarning::add(&mut warnings, rule.line(), doubt.message());
                    }
                    compiled.push(match doubts.iter().any(RegexWarning::is_guess) {
                        true => rule.clone().guessed(DOUBTFUL_PATTERN),
                        false => rule.clone(),
                    });
                    automata.push(automaton);
                }
                Err(verdict) if options.is_wanted(rule.line()) => {
                    not_compiled.push(Finding::new(rule, verdict))
                }
                Err(_) => {}
            }
        }
        let is_wanted = |&at: &usize| options.is_wanted(compiled[at].line());
        Ok(Self {
            wanted: (0..compiled.len()).filter(is_wanted).collect(),
            set: RuleSet::new(automata, &memory_only(budget))?,
            rules: compiled,
            not_compiled,
            warnings,
            is_first_match: options.is_first_match,
            pool,
        })
    }

    /// What other engines read otherwise in the patterns of the rules.
    /// [`RuleList::warnings`] has the same about their lines.
    ///
    /// ```
    /// use mata::Budget;
    /// use mata::audit::{Audit, AuditOptions, RuleList};
    ///
    /// let (options, budget) = (AuditOptions::new(), Budget::new());
    /// let list = RuleList::read("/a{,3}/\n/b+/\n/c{1, 2}/", &options, &budget)?;
    /// let audit = Audit::new(list.rules(), &options, &budget)?;
    /// assert_eq!(audit.warnings()[0].lines(), [1, 3]);
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn warnings(&self) -> &[RuleWarning] {
        &self.warnings
    }

    /// What is wrong with the rules, in the order of their lines. A rule can have several findings,
    /// and then one that says it is undecided comes last.
    pub fn findings(&self) -> Vec<Finding> {
        let covers = Covers::new(&self.set, &self.rules, self.is_first_match);
        let results = (self.pool).decide("auditing", &self.wanted, |&at, found, budget| {
            covers.examine(at, found, budget)
        });
        let mut caught = BTreeMap::<usize, Vec<usize>>::new();
        for (&at, (examined, _)) in self.wanted.iter().zip(&results) {
            if let Some(catch_all) = examined.caught_by.filter(|_| !self.rules[at].is_guessed()) {
                caught
                    .entry(catch_all)
                    .or_default()
                    .push(self.rules[at].line());
            }
        }
        caught.retain(|at, lines| {
            lines.len() >= MANY_CAUGHT && self.wanted.binary_search(at).is_ok()
        });
        let mut findings = self.not_compiled.clone();
        for (&at, (examined, limit)) in self.wanted.iter().zip(results) {
            let rule = &self.rules[at];
            let mut verdicts =
                Vec::from_iter(examined.redundancies.into_iter().map(|it| self.verdict(it)));
            if rule.is_guessed() && !verdicts.is_empty() {
                verdicts = vec![Verdict::Undecided(GUESSED.into())];
            } else if examined
                .caught_by
                .is_some_and(|it| caught.contains_key(&it))
            {
                continue;
            } else {
                verdicts.extend(caught.get(&at).cloned().map(Verdict::CatchAll));
                verdicts.extend(limit.map(|limit| Verdict::Undecided(limit.to_string())));
            }
            findings.extend(
                verdicts
                    .into_iter()
                    .map(|verdict| Finding::new(rule, verdict)),
            );
        }
        findings.sort_by_key(|finding| finding.rule().line());
        findings
    }

    fn verdict(&self, redundancy: Redundancy) -> Verdict {
        let line = |at: usize| self.rules[at].line();
        match redundancy {
            Redundancy::Empty => Verdict::Empty,
            Redundancy::Duplicate(other) => Verdict::Duplicate(line(other)),
            Redundancy::Covered(other) => Verdict::Covered(line(other)),
            Redundancy::CoveredTogether(others) => {
                Verdict::CoveredTogether(others.into_iter().map(line).collect())
            }
        }
    }
}

/// For reading and merging the rules, which is linear. The other limits are for one rule at a time.
fn memory_only(budget: &Budget) -> Budget {
    (budget.max_memory().into_iter()).fold(Budget::new(), Budget::with_max_memory)
}

/// The automaton of each rule with the warnings about its pattern, or why it has none.
fn compile(
    rules: &[Rule],
    options: &RegexOptions,
    pool: &Pool,
    max_memory: Option<usize>,
) -> Vec<Result<(CharNfa, Vec<RegexWarning>), Verdict>> {
    /// Each automaton is held three times: as compiled, over the common classes, and in the union.
    const COPIES: usize = 3;
    let (max_memory, held) = (max_memory.unwrap_or(usize::MAX), AtomicUsize::new(0));
    let results = pool.map("compiling", rules, |rule, budget| {
        let compiled = rule_automaton(rule, options, budget)
            .and_then(|automaton| Ok((automaton, rule.pattern_warnings(options, budget)?)));
        let (automaton, warnings) = compiled.inspect_err(|error| {
            error.limit_error().inspect(|limit| pool.notice(limit));
        })?;
        let size = COPIES * automaton.nfa().memory_usage();
        let add = |held: usize| Some(held + size).filter(|&sum| sum <= max_memory);
        match held.fetch_update(Ordering::Relaxed, Ordering::Relaxed, add) {
            Ok(_) => Ok((automaton, warnings)),
            Err(_) => Err(LimitError::new("the rule list", Limit::Memory(max_memory)).into()),
        }
    });
    let verdict = |error: RegexError| match error.kind() {
        RegexErrorKind::Budget | RegexErrorKind::TooLarge => {
            Verdict::Undecided(error.message().into())
        }
        _ => Verdict::Unreadable(error),
    };
    let flat = results
        .into_iter()
        .map(|it| it.unwrap_or_else(|limit| Err(limit.into())));
    flat.map(|result| result.map_err(verdict)).collect()
}
