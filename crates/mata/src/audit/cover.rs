//! Which rules make a rule redundant.
//!
//! Comparing all pairs would take n² inclusion checks. Instead, a word of the rule is run through
//! all rules at once: only those that match it can cover the rule, and each failed check gives
//! another such word. The cover by several rules grows in the same way, one rule for each word
//! that is still left out, as in counterexample-guided refinement (Clarke et al., 2000).

use std::sync::OnceLock;

use mata_algos as algos;
use mata_core::{Budget, LimitError, Nfa, Symbol, Word};
use mata_parse::regex::Rule;

use super::set::RuleSet;

/// How many states the check of whether a rule is a catch-all may visit.
const CATCH_ALL_STATES: usize = 20_000;

/// What was found about one rule. `Covers` gives other rules by their ids, and the audit then
/// renumbers them to their indices in the list.
#[derive(Clone, Debug, Default)]
pub struct Examined {
    /// It has no word.
    pub is_empty: bool,
    /// It has the same words as this earlier rule.
    pub duplicates: Option<usize>,
    /// This rule has all its words, and more.
    pub covered_by: Option<usize>,
    /// These rules have all its words between them.
    pub covered_together: Vec<usize>,
    /// The first catch-all that covers it, unless it is one itself or a duplicate.
    pub caught_by: Option<usize>,
    /// Why there may be more to find.
    pub limit: Option<String>,
}

impl Examined {
    pub(super) fn renumbered(mut self, number: impl Fn(usize) -> usize) -> Self {
        let single = [
            &mut self.duplicates,
            &mut self.covered_by,
            &mut self.caught_by,
        ];
        let all = single
            .into_iter()
            .flatten()
            .chain(&mut self.covered_together);
        all.for_each(|it| *it = number(*it));
        self
    }

    fn is_covered_by_one(&self) -> bool {
        self.duplicates.or(self.covered_by).is_some()
    }
}

/// Finds the rules that cover a rule. A rule is given by its id in the [`RuleSet`].
pub(super) struct Covers<'a> {
    set: &'a RuleSet,
    rules: &'a [&'a Rule],
    /// Only earlier rules can make one redundant.
    is_first_match: bool,
    /// Every text of one line that is not empty. A *catch-all* matches all of them.
    lines: Nfa,
    is_catch_all: Vec<OnceLock<bool>>,
}

impl<'a> Covers<'a> {
    pub(super) fn new(set: &'a RuleSet, rules: &'a [&'a Rule], is_first_match: bool) -> Self {
        let (mut lines, newline) = (Nfa::new(), set.classes.symbol('\n'));
        lines.add_initial(0);
        lines.add_final(1);
        for symbol in set.alphabet.iter().filter(|&it| Some(it) != newline) {
            lines.add_transition(0, symbol, 1);
            lines.add_transition(1, symbol, 1);
        }
        let is_catch_all = set.rules.iter().map(|_| OnceLock::new()).collect();
        Self {
            set,
            rules,
            is_first_match,
            lines,
            is_catch_all,
        }
    }

    /// Notes why `rule` is redundant, if it is. On an error there may be more to find.
    pub(super) fn examine(
        &self,
        rule: usize,
        examined: &mut Examined,
        budget: &Budget,
    ) -> Result<(), LimitError> {
        let Some(example) = &self.set.examples[rule] else {
            examined.is_empty = true;
            return Ok(());
        };
        let others = self.candidates(rule, example, budget)?;
        let outcome = self.by_any(rule, &others, examined, budget);
        if examined.duplicates.is_none() {
            for catch_all in others
                .into_iter()
                .filter(|&it| self.is_catch_all(it, budget))
            {
                if !self.is_catch_all(rule, budget)
                    && self.word_outside(rule, &[catch_all], budget)?.is_none()
                {
                    examined.caught_by = Some(catch_all);
                    break;
                }
            }
        }
        outcome
    }

    /// Looks for one earlier rule that covers `rule`, then for one later rule, and then for several.
    fn by_any(
        &self,
        rule: usize,
        others: &[usize],
        found: &mut Examined,
        budget: &Budget,
    ) -> Result<(), LimitError> {
        let (earlier, later) = others.split_at(others.partition_point(|&other| other < rule));
        let by_earlier = self.by_one(rule, earlier, found, budget);
        if found.is_covered_by_one() {
            return by_earlier;
        }
        let by_later = self.by_one(rule, later, found, budget);
        // A later rule of a filter can cover this one, but cannot keep it from firing. So in that
        // case too, it is worth knowing whether the earlier rules cover it together.
        if found
            .covered_by
            .is_none_or(|other| !self.goes_before(other, rule))
        {
            let cover = self.by_several(rule, others.first().copied(), budget)?;
            found.covered_together = cover.filter(|it| it.len() > 1).unwrap_or_default();
        }
        by_earlier.and(by_later)
    }

    /// Looks for an earlier duplicate among `candidates`, and else for the first that is larger.
    fn by_one(
        &self,
        rule: usize,
        candidates: &[usize],
        found: &mut Examined,
        budget: &Budget,
    ) -> Result<(), LimitError> {
        // Each failed check leaves a word of `rule`. A candidate that lacks one needs no search.
        let (mut larger, mut outcome, mut words) = (None, Ok(()), Vec::<Word>::new());
        for &other in candidates {
            let may_be_equal = other < self.rules.len()
                && (self.set.examples[other].iter())
                    .all(|word| algos::accepts(&self.set.rules[rule], word));
            // Once a larger rule is known, only an earlier duplicate would change the verdict.
            let is_worth_checking = larger.is_none() || (may_be_equal && other < rule);
            if !is_worth_checking
                || !words
                    .iter()
                    .all(|word| algos::accepts(&self.set.rules[other], word))
            {
                continue;
            }
            let is_equal = self
                .word_outside(rule, &[other], budget)
                .and_then(|word| match word {
                    Some(word) => {
                        words.push(word);
                        Ok(None)
                    }
                    None => Ok(Some(
                        may_be_equal && self.word_outside(other, &[rule], budget)?.is_none(),
                    )),
                });
            match is_equal {
                Ok(Some(true)) if other < rule => {
                    found.duplicates = Some(other);
                    return Ok(());
                }
                Ok(Some(false)) => larger = larger.or(Some(other)),
                Ok(_) => {}
                Err(limit) => outcome = Err(limit),
            }
            budget.meter("the audit").check(0, 0)?;
        }
        found.covered_by = larger;
        if larger.is_some() { Ok(()) } else { outcome }
    }

    /// The rule that the automaton with this `id` belongs to. Where the longest match wins, each
    /// rule has two in the [`RuleSet`].
    pub(super) fn owner(&self, id: usize) -> usize {
        id % self.rules.len()
    }

    /// Whether `other` wins wherever both match: it is earlier, or a longer match of a later rule.
    fn goes_before(&self, other: usize, rule: usize) -> bool {
        other < rule || other > self.rules.len() + rule
    }

    /// Rules that go before `rule` and cover it together. The search starts from `first`, the first
    /// rule that matches its example.
    fn by_several(
        &self,
        rule: usize,
        first: Option<usize>,
        budget: &Budget,
    ) -> Result<Option<Vec<usize>>, LimitError> {
        let (mut cover, mut next) = (Vec::new(), first);
        loop {
            let Some(other) = next.filter(|&other| self.goes_before(other, rule)) else {
                return Ok(None);
            };
            cover.push(other);
            match self.word_outside(rule, &cover, budget)? {
                Some(word) => next = self.candidates(rule, &word, budget)?.first().copied(),
                None => break,
            }
        }
        // A rule that was added later may do the work of one before it.
        for at in (0..cover.len() - 1).rev() {
            let without = [&cover[..at], &cover[at + 1..]].concat();
            if self.word_outside(rule, &without, budget) == Ok(None) {
                cover = without;
            }
        }
        cover.sort_unstable();
        Ok(Some(cover))
    }

    /// The rules that match `word` and can make `rule` redundant, ascending.
    fn candidates(
        &self,
        rule: usize,
        word: &[Symbol],
        budget: &Budget,
    ) -> Result<Vec<usize>, LimitError> {
        let mut candidates = self.set.matching(word, budget)?;
        candidates.retain(|&other| {
            let may_cover = self.goes_before(other, rule) || other > rule && !self.is_first_match;
            let other = self.rules[self.owner(other)];
            may_cover && other.buffer() == self.rules[rule].buffer() && !other.is_guessed()
        });
        Ok(candidates)
    }

    fn is_catch_all(&self, rule: usize, budget: &Budget) -> bool {
        let has_all_lines = || {
            self.set
                .word_of(&[&self.lines], &[rule], &budget.capped(CATCH_ALL_STATES))
                == Ok(None)
        };
        *self.is_catch_all[rule].get_or_init(has_all_lines)
    }

    /// A word of `rule` that none of the `others` has. There is none if they cover it.
    fn word_outside(
        &self,
        rule: usize,
        others: &[usize],
        budget: &Budget,
    ) -> Result<Option<Word>, LimitError> {
        self.set.word_of(&[&self.set.rules[rule]], others, budget)
    }
}
