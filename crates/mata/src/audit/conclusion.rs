//! From what was found about each rule to the findings about the list.
//!
//! Rules can be examined apart, even on several machines. But only all of them together show which
//! catch-alls cover enough to be one finding, and which findings a baseline has.

use std::collections::BTreeMap;

use super::Audit;
use super::cover::{Covers, Examined};
use super::finding::{Finding, Verdict};
use super::lexer::Winner;

/// From so many rules on, those that a catch-all covers are one finding.
const MANY_CAUGHT: usize = 3;
const GUESSED: &str =
    "it is redundant as it was read, but that is a guess; see the warning about it";

impl Audit {
    /// What is wrong with the rules, in the order of their lines. A rule can have several findings,
    /// and then one that says it is undecided comes last.
    pub fn findings(&self) -> Vec<Finding> {
        self.conclude(self.examine(&self.wanted))
    }

    /// Shared with mata-py, and not a part of the API. The places in the list of the rules to report
    /// on, ascending.
    #[doc(hidden)]
    pub fn wanted(&self) -> &[usize] {
        &self.wanted
    }

    /// Shared with mata-py, and not a part of the API. Compares the rules at these `places` with all.
    #[doc(hidden)]
    pub fn examine(&self, places: &[usize]) -> BTreeMap<usize, Examined> {
        let rules = Vec::from_iter(self.compiled.iter().map(|&place| &self.rules[place]));
        let covers = Covers::new(&self.set, &rules, self.options.is_first_match());
        let positions = self.positions(places);
        let results = (self.pool).decide("auditing", &positions, |&at, found, budget| {
            covers.examine(at, found, budget)
        });
        let not_compiled = places.iter().filter_map(|place| {
            let limit = self.faults.get(place)?.reason().map(String::from);
            Some((
                *place,
                Examined {
                    limit,
                    ..Examined::default()
                },
            ))
        });
        let compiled = positions
            .iter()
            .zip(results)
            .map(|(&at, (mut found, limit))| {
                found.limit = limit.map(|it| it.to_string());
                (
                    self.compiled[at],
                    found.renumbered(|other| self.compiled[covers.owner(other)]),
                )
            });
        not_compiled.chain(compiled).collect()
    }

    /// Shared with mata-py, and not a part of the API.
    #[doc(hidden)]
    pub fn conclude(&self, examined: BTreeMap<usize, Examined>) -> Vec<Finding> {
        let mut caught = BTreeMap::<usize, Vec<usize>>::new();
        for (&place, found) in &examined {
            if let Some(catch_all) = found.caught_by.filter(|_| !self.rules[place].is_guessed()) {
                caught.entry(catch_all).or_default().push(place);
            }
        }
        caught.retain(|place, others| others.len() >= MANY_CAUGHT && examined.contains_key(place));
        let mut findings = Vec::new();
        for (place, found) in examined {
            let alone = |verdict| Finding::new(&self.rules[place], verdict, []);
            let redundancies = self.redundancies(place, &found);
            if let Some(unreadable @ Verdict::Unreadable(_)) = self.faults.get(&place) {
                findings.push(alone(unreadable.clone()));
            } else if self.rules[place].is_guessed() && !redundancies.is_empty() {
                findings.push(alone(Verdict::Undecided(GUESSED.into())));
            } else if found.caught_by.is_none_or(|it| !caught.contains_key(&it)) {
                findings.extend(redundancies);
                findings.extend(
                    (caught.get(&place)).map(|it| self.finding(place, it, Verdict::CatchAll)),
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

    fn redundancies(&self, place: usize, found: &Examined) -> Vec<Finding> {
        let by_one = |other, verdict: fn(usize) -> Verdict| {
            self.finding(place, &[other], |lines| verdict(lines[0]))
        };
        // `\w` and `\w+` match at the same positions, and still are not the same rule.
        let is_alike = |other: usize| {
            self.options.winner() != Some(Winner::First)
                || self.rules[other].text() == self.rules[place].text()
        };
        let together = Some(&found.covered_together).filter(|it| !it.is_empty());
        let all = [
            (found.is_empty).then(|| self.finding(place, &[], |_| Verdict::Empty)),
            (found.duplicates).map(|other| match is_alike(other) {
                true => by_one(other, Verdict::Duplicate),
                false => by_one(other, Verdict::Covered),
            }),
            (found.covered_by).map(|other| by_one(other, Verdict::Covered)),
            together.map(|others| self.finding(place, others, Verdict::CoveredTogether)),
        ];
        all.into_iter().flatten().collect()
    }

    /// A finding about the rule at `place`. `verdict` gets the lines of the `others`.
    fn finding(
        &self,
        place: usize,
        others: &[usize],
        verdict: impl FnOnce(Vec<usize>) -> Verdict,
    ) -> Finding {
        let others = others.iter().map(|&other| &self.rules[other]);
        let lines = others.clone().map(|rule| rule.line()).collect();
        Finding::new(&self.rules[place], verdict(lines), others)
    }
}
