//! Finds the rules of a filter or a lexer that never match, or that other rules already cover.
//!
//! A rule is a regex in a list. Other rules *cover* it if they match every text that it matches.
//! Read the list with [`RuleList`], compile it into an [`Audit`], and ask that for its
//! [findings](Audit::findings) or for the pairs of rules that [overlap](Audit::overlaps).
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

mod baseline;
mod common;
mod conclusion;
mod cover;
mod finding;
mod lexer;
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
use mata_parse::regex::{RegexError, RegexErrorKind, RegexWarning, Rule};

pub use self::baseline::Baseline;
use self::common::CommonTexts;
// mata-py sends these between the machines that share an audit.
#[doc(hidden)]
pub use self::cover::Examined;
pub use self::finding::{Finding, Verdict};
pub use self::list::RuleList;
pub use self::options::AuditOptions;
pub use self::overlaps::{MissingOverlaps, Overlap};
use self::pool::Pool;
use self::set::RuleSet;
pub use self::warning::RuleWarning;
use crate::language::rule_automaton;

const DOUBTFUL_PATTERN: &str = "another engine reads a part of this pattern otherwise";

/// The compiled rules of a list, ready for questions.
///
/// The budget's limit on states holds for each search, and its memory and deadline for the whole
/// audit. A rule or a pair that reaches a limit is reported as undecided, and the audit goes on
/// with the others. Easy ones are decided first.
///
/// ```
/// use mata::Budget;
/// use mata::audit::{Audit, AuditOptions, RuleList};
///
/// let (options, budget) = (AuditOptions::new(), Budget::new());
/// let list = RuleList::read("GET\nPUT\nGET|PUT", &options, &budget)?;
/// let audit = Audit::new(list.rules(), &options, &budget)?;
/// assert_eq!(audit.findings()[0].to_string(), "is covered by the later line 3");
/// assert_eq!(audit.overlaps().count(), 2);
/// # Ok::<(), mata::Error>(())
/// ```
#[derive(Debug)]
pub struct Audit {
    /// All rules of the list. The *index* of a rule is its index here.
    rules: Vec<Rule>,
    /// The indices of the rules to report on, ascending.
    wanted: Vec<usize>,
    /// The indices of the rules that compiled, ascending. Only those are in `set`, which numbers
    /// them anew: the rule with the *id* `i` has the index `compiled[i]`.
    compiled: Vec<usize>,
    /// Why each of the other rules did not compile, by its index.
    faults: BTreeMap<usize, Verdict>,
    set: RuleSet,
    texts: CommonTexts,
    warnings: Vec<RuleWarning>,
    options: AuditOptions,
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
        let results = compile(rules, options, &pool, budget.max_memory());
        let (mut rules, mut compiled, mut automata) = (rules.to_vec(), Vec::new(), Vec::new());
        let (mut faults, mut warnings) = (BTreeMap::new(), Vec::new());
        for (index, result) in results.into_iter().enumerate() {
            let (automaton, doubts) = match result {
                Ok(both) => both,
                Err(verdict) => {
                    faults.insert(index, verdict);
                    continue;
                }
            };
            for doubt in &doubts {
                RuleWarning::add(&mut warnings, rules[index].line(), doubt.message());
            }
            if doubts.iter().any(RegexWarning::is_guess) {
                rules[index] = rules[index].clone().guessed(DOUBTFUL_PATTERN);
            }
            compiled.push(index);
            automata.push(automaton);
        }
        let set = RuleSet::new(automata, options, &memory_only(budget))?;
        let is_wanted = |&index: &usize| options.is_wanted(rules[index].line());
        Ok(Self {
            wanted: (0..rules.len()).filter(is_wanted).collect(),
            rules,
            compiled,
            faults,
            texts: CommonTexts::new(&set),
            set,
            warnings,
            options: options.clone(),
            pool,
        })
    }

    /// Warnings about patterns that other regex engines read differently. [`RuleList::warnings`]
    /// has the warnings about the lines of the list.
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

    fn rule_with_id(&self, id: usize) -> &Rule {
        &self.rules[self.compiled[id]]
    }

    /// The ids of the rules with these `indices`. A rule that did not compile is left out.
    fn ids(&self, indices: &[usize]) -> Vec<usize> {
        let id = |index| self.compiled.binary_search(index).ok();
        indices.iter().filter_map(id).collect()
    }
}

/// The budget for reading and merging the rules. That takes linear time, and the limits on states and
/// time are meant for the searches, so only the limit on memory is kept.
fn memory_only(budget: &Budget) -> Budget {
    (budget.max_memory().into_iter()).fold(Budget::new(), Budget::with_max_memory)
}

/// The automaton of each rule with the warnings about its pattern, or why it has none.
fn compile(
    rules: &[Rule],
    options: &AuditOptions,
    pool: &Pool,
    max_memory: Option<usize>,
) -> Vec<Result<(CharNfa, Vec<RegexWarning>), Verdict>> {
    /// Each automaton is held three times: as compiled, over the common classes, and in the union.
    const COPIES: usize = 3;
    let (max_memory, held) = (max_memory.unwrap_or(usize::MAX), AtomicUsize::new(0));
    let automaton_of = match options.winner() {
        Some(_) => lexer::matches_in_texts,
        None => rule_automaton,
    };
    let results = pool.map("compiling", rules, |rule, budget| {
        let compiled = automaton_of(rule, &options.regex, budget)
            .and_then(|automaton| Ok((automaton, rule.pattern_warnings(&options.regex, budget)?)));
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
