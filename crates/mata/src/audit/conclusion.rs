//! From what was found about each rule to the findings about the list.
//!
//! Each rule can be examined by itself, even on another machine. Two steps need the results of all
//! rules, so they come last. A *catch-all*, such as `.+`, would give every other rule a finding, and
//! those are merged into one. Then the findings are compared with the baseline.

use std::collections::BTreeMap;

use super::Audit;
use super::cover::{Covers, Examined};
use super::finding::{Finding, Verdict};
use super::lexer::Winner;

/// A catch-all that covers at least this many rules gets one finding in place of theirs.
const MANY_CAUGHT: usize = 3;
const GUESSED: &str =
    "it is redundant as it was read, but that is a guess; see the warning about it";

impl Audit {
    /// What is wrong with the rules, in the order of their lines. A rule can have several findings,
    /// and then one that says it is undecided comes last.
    ///
    /// ```
    /// use mata::Budget;
    /// use mata::audit::{Audit, AuditOptions, RuleList};
    ///
    /// let (options, budget) = (AuditOptions::new(), Budget::new());
    /// let list = RuleList::read("a+\naa*\nb^\n(", &options, &budget)?;
    /// let findings = Audit::new(list.rules(), &options, &budget)?.findings();
    /// let summary = findings.iter().map(|it| (it.rule().line(), it.verdict().name()));
    /// assert!(summary.eq([(2, "duplicate"), (3, "empty"), (4, "unreadable")]));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn findings(&self) -> Vec<Finding> {
        self.conclude(self.examine(&self.wanted))
    }

    /// The indices of the rules to report on, ascending.
    // mata-py needs this and the next two methods to share an audit among machines.
    #[doc(hidden)]
    pub fn wanted(&self) -> &[usize] {
        &self.wanted
    }

    /// Compares each of the rules with these `indices` with all other rules.
    #[doc(hidden)]
    pub fn examine(&self, indices: &[usize]) -> BTreeMap<usize, Examined> {
        let rules = Vec::from_iter(self.compiled.iter().map(|&index| &self.rules[index]));
        let covers = Covers::new(&self.set, &rules, self.options.is_first_match());
        let ids = self.ids(indices);
        let results = (self.pool).decide("auditing", &ids, |&id, found, budget| {
            covers.examine(id, found, budget)
        });
        let not_compiled = indices.iter().filter_map(|index| {
            let limit = self.faults.get(index)?.reason().map(String::from);
            Some((
                *index,
                Examined {
                    limit,
                    ..Examined::default()
                },
            ))
        });
        let compiled = ids.iter().zip(results).map(|(&id, (mut found, limit))| {
            found.limit = limit.map(|it| it.to_string());
            (
                self.compiled[id],
                found.renumbered(|other| self.compiled[covers.owner(other)]),
            )
        });
        not_compiled.chain(compiled).collect()
    }

    /// Turns what [`examine`](Self::examine) found about all rules into the findings.
    #[doc(hidden)]
    pub fn conclude(&self, examined: BTreeMap<usize, Examined>) -> Vec<Finding> {
        let mut caught = BTreeMap::<usize, Vec<usize>>::new();
        for (&index, found) in &examined {
            if let Some(catch_all) = found.caught_by.filter(|_| !self.rules[index].is_guessed()) {
                caught.entry(catch_all).or_default().push(index);
            }
        }
        caught.retain(|index, others| others.len() >= MANY_CAUGHT && examined.contains_key(index));
        let mut findings = Vec::new();
        for (index, found) in examined {
            let alone = |verdict| Finding::new(&self.rules[index], verdict, []);
            let redundancies = self.redundancies(index, &found);
            if let Some(unreadable @ Verdict::Unreadable(_)) = self.faults.get(&index) {
                findings.push(alone(unreadable.clone()));
            } else if self.rules[index].is_guessed() && !redundancies.is_empty() {
                findings.push(alone(Verdict::Undecided(GUESSED.into())));
            } else if found.caught_by.is_none_or(|it| !caught.contains_key(&it)) {
                findings.extend(redundancies);
                findings.extend(
                    (caught.get(&index)).map(|it| self.finding(index, it, Verdict::CatchAll)),
                );
                findings.extend(found.limit.map(Verdict::Undecided).map(alone));
            }
        }
        findings.sort_by_key(|finding| finding.rule().line());
        if let Some(baseline) = &self.options.baseline {
            baseline.compare(&mut findings);
        }
        findings
    }

    fn redundancies(&self, index: usize, found: &Examined) -> Vec<Finding> {
        let by_one = |other, verdict: fn(usize) -> Verdict| {
            self.finding(index, &[other], |lines| verdict(lines[0]))
        };
        // `\w` and `\w+` match at the same positions, and still are not the same rule.
        let is_alike = |other: usize| {
            self.options.winner() != Some(Winner::First)
                || self.rules[other].text() == self.rules[index].text()
        };
        let together = Some(&found.covered_together).filter(|it| !it.is_empty());
        let all = [
            (found.is_empty).then(|| self.finding(index, &[], |_| Verdict::Empty)),
            (found.duplicates).map(|other| match is_alike(other) {
                true => by_one(other, Verdict::Duplicate),
                false => by_one(other, Verdict::Covered),
            }),
            (found.covered_by).map(|other| by_one(other, Verdict::Covered)),
            together.map(|others| self.finding(index, others, Verdict::CoveredTogether)),
        ];
        all.into_iter().flatten().collect()
    }

    /// A finding about the rule at `index`. `verdict` gets the lines of the `others`.
    fn finding(
        &self,
        index: usize,
        others: &[usize],
        verdict: impl FnOnce(Vec<usize>) -> Verdict,
    ) -> Finding {
        let others = others.iter().map(|&other| &self.rules[other]);
        let lines = others.clone().map(|rule| rule.line()).collect();
        Finding::new(&self.rules[index], verdict(lines), others)
    }
}
