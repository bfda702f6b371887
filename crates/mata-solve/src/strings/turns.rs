//! Which procedure gets a group of literals, and for how long.

use hashbrown::HashSet;
use mata_core::Budget;

use super::agreement::compare;
use super::atoms::{Atoms, candidate_length};
use super::by_automata::{Automata, Reach, Solved};
use super::circuit::Role;
use super::equations::lemmas::{Transformed, transform};
use super::groups::{Group, Values, groups};
use super::layout::check::{Laid, lay_out};
use super::memory::{Turns, Words};
use super::system::Demands;
use super::texts::{Text, TextId};
use super::tuning;
use crate::engine::statistics::{Event, Statistics};
use crate::engine::theory::{Case, Lemma};
use crate::expr::no_answer::{LONGEST_STRING, NoAnswer};
use crate::logic::formulas::Formula;
use crate::logic::variables::Var;
use crate::support::gauge::Allowance;

/// What is found for one group.
pub(super) enum Verdict {
    Words(Values),
    Lemmas(Vec<Lemma>),
    Postponed,
}

/// The check of one case.
pub(super) struct Check<'c> {
    pub(super) atoms: Atoms<'c>,
    pub(super) words: &'c mut Words,
    pub(super) has_positions: bool,
}

pub(super) const UNFINISHED: NoAnswer =
    NoAnswer::Undecided("a fault in mata, which found no words for some memberships");

impl<'c> Check<'c> {
    pub(super) fn automata(&mut self) -> Automata<'_, 'c> {
        Automata {
            atoms: &mut self.atoms,
            findings: &mut self.words.findings,
        }
    }

    pub(super) fn reach(&self, effort: u32) -> Reach {
        Reach {
            cases: tuning::most_cases(effort),
            refinements: tuning::refinements(self.words.turns.layouts),
            counts_replacements: false,
        }
    }

    pub(super) fn groups(&mut self, case: &Case) -> Result<Vec<Group>, NoAnswer> {
        let Atoms {
            formulas,
            roles,
            positions,
            ..
        } = &mut self.atoms;
        let free = match roles.has_numbers_of_texts() {
            true => formulas.free_in_any(&case.literals)?,
            false => Vec::new(),
        };
        let has_meaning = |text: TextId| formulas.holds(positions.guard(text), &case.values);
        let free = free
            .into_iter()
            .filter(|it| !self.has_positions || positions.measured.contains(it));
        let measured = Vec::from_iter(free.filter_map(|it| Some((roles.measured(it)?, it))));
        let literals = case
            .literals
            .iter()
            .filter_map(|&it| Some((it, roles.texts_of(formulas, it)?)));
        let literals = Vec::from_iter(literals.filter(|it| it.1.into_iter().all(has_meaning)));
        Ok(groups(&literals, &measured, self.atoms.texts))
    }

    pub(super) fn decide(
        &mut self,
        group: &Group,
        case: &Case,
        statistics: &mut Statistics,
    ) -> Result<Verdict, NoAnswer> {
        let (mut original, budget) = (group.clone(), self.atoms.formulas.budget().clone());
        original.literals.retain(|it| {
            !self.has_positions || self.atoms.positions.original.contains(&it.plain())
        });
        if let Some(words) = self.automata().known_words(&original, &case.values)? {
            return Ok(Verdict::Words(words));
        }
        let texts = if self.has_positions {
            self.texts_of(group)
        } else {
            Vec::new()
        };
        if self.needs_layout(group, &texts) {
            return self.in_turns(group, &original, &texts, case, statistics);
        }
        let reach = self.reach(case.effort);
        let solved = self
            .automata()
            .solve(&original, &case.values, reach, &budget)?;
        if let Solved::Words(words) = &solved {
            self.automata().remember(&original, words);
        }
        self.verdict(solved, &original.literals, case, &budget)
            .ok_or(UNFINISHED)
    }

    /// What follows from how some `literals` were `solved`. Making a conflict smaller takes the `budget`.
    fn verdict(
        &mut self,
        solved: Solved,
        literals: &[Formula],
        case: &Case,
        budget: &Budget,
    ) -> Option<Verdict> {
        let lemma = match solved {
            Solved::Words(words) => return Some(Verdict::Words(words)),
            Solved::Lengths(lemma) => lemma,
            Solved::Nothing => {
                let reach = self.reach(case.effort);
                self.automata()
                    .least_conflict(literals, &case.settled, reach, budget)
            }
            Solved::Open => return None,
        };
        Some(Verdict::Lemmas(vec![lemma]))
    }

    /// Whether `group` has more than memberships, or words that suit a layout better than automata.
    fn needs_layout(&self, group: &Group, texts: &[TextId]) -> bool {
        let Atoms {
            formulas,
            roles,
            positions,
            texts: all,
            ..
        } = &self.atoms;
        let is_unsuited = |&it: &TextId| match all.get(it) {
            Text::Slice { .. } | Text::Letter(_) | Text::Numeral(_) => true,
            Text::Replace(own) if own.rational(all).is_none() => true,
            Text::Replace(_) => group.measured.iter().any(|own| own.0 == it),
            _ => all.length(it) >= Some(tuning::LONG_WORD),
        };
        let words = group
            .literals
            .iter()
            .filter(|&&it| positions.occurrence(it).is_some());
        texts.iter().any(is_unsuited)
            || words.count() >= tuning::MANY_WORDS
            || group
                .literals
                .iter()
                .any(|&it| roles.as_member(formulas, it).is_none())
    }

    /// The texts of `group`, with their parts and the words that its memberships are about.
    fn texts_of(&self, group: &Group) -> Vec<TextId> {
        let Atoms {
            formulas,
            roles,
            positions,
            texts,
            ..
        } = &self.atoms;
        let own = group
            .literals
            .iter()
            .filter_map(|&it| match positions.occurrence(it) {
                Some(occurrence) => Some([occurrence.part, occurrence.whole]),
                None => roles.texts_of(formulas, it),
            });
        texts.below(own.flatten().chain(group.measured.iter().map(|it| it.0)))
    }

    /// Lays `group` out, and gives its `original` literals to stabilization if it is their turn.
    fn in_turns(
        &mut self,
        group: &Group,
        original: &Group,
        texts: &[TextId],
        case: &Case,
        statistics: &mut Statistics,
    ) -> Result<Verdict, NoAnswer> {
        let all = &*self.atoms.texts;
        let is_rational = |it: &&TextId| matches!(all.get(**it), Text::Replace(own) if own.rational(all).is_some());
        let transducers = texts.iter().filter(is_rational).count();
        let has_transducer = transducers > 0;
        // Layouts unfold replacements one match at a time. Where that would take long, their paths come first.
        let counts_first = !original.measured.is_empty()
            && (transducers >= tuning::MANY_REPLACEMENTS
                || has_transducer
                    && self.longest_candidate(texts, case) > tuning::LONG_REPLACEMENT);
        let is_new = !self.words.turns.stabilization.last.contains_key(original);
        if let Some(verdict) = self.by_regexes(group, case) {
            return Ok(verdict);
        } else if has_transducer && let Some(lemma) = self.by_agreement(original)? {
            return Ok(Verdict::Lemmas(vec![lemma]));
        } else if has_transducer
            && is_new
            && let Some(verdict) =
                self.by_stabilization(original, has_transducer, case, statistics)?
        {
            return Ok(verdict);
        } else if counts_first
            && self.words.turns.counting.insert(original.clone())
            && let Some(verdict) = self.by_stabilization(original, false, case, statistics)?
        {
            return Ok(verdict);
        } else if let Some(lemmas) = self.by_transformation(original, texts, case, statistics)? {
            return Ok(Verdict::Lemmas(lemmas));
        } else if let Some(bound) = self.bound_on_lengths(texts, case) {
            return Ok(Verdict::Lemmas(vec![bound]));
        }
        statistics.count(Event::Layout, 1);
        let work = tuning::search_work(case.effort);
        let laid = lay_out(
            group,
            texts,
            &case.values,
            work,
            &mut self.atoms,
            &mut self.words.memo,
        );
        let turns = &mut self.words.turns;
        let (own, weight) = match laid {
            Ok(Laid::Words(words)) => return Ok(Verdict::Words(words)),
            Ok(Laid::Lemmas(lemmas, quality)) => {
                (Ok(Verdict::Lemmas(lemmas)), tuning::weight(quality))
            }
            Ok(Laid::Unfinished) => (Ok(Verdict::Postponed), tuning::WEAK_LAYOUT),
            Err(cause) if cause.ends_search() => return Err(cause),
            Err(cause) => (Err(cause), tuning::WEAK_LAYOUT),
        };
        turns.layouts += weight;
        if !turns
            .stabilization
            .is_due(original, turns.layouts, tuning::FIRST_TURN)
        {
            return own;
        }
        let Some(verdict) = self.by_stabilization(original, has_transducer, case, statistics)?
        else {
            self.words.turns.stabilization.coming = 2 * self.words.turns.layouts;
            return own;
        };
        if let Ok(Verdict::Lemmas(lemmas)) = own {
            self.atoms.positions.consequences.extend(lemmas);
        }
        Ok(verdict)
    }

    /// Looks for a text whose memberships leave no word, before a layout builds the automata of their regexes.
    fn by_regexes(&mut self, group: &Group, case: &Case) -> Option<Verdict> {
        let (atoms, budget) = (&self.atoms, self.atoms.formulas.budget().clone());
        let text = |&it: &Formula| Some(atoms.roles.as_member(atoms.formulas, it)?.0);
        let general = group
            .literals
            .iter()
            .filter(|&&it| atoms.positions.occurrence(it).is_none());
        let general = HashSet::<TextId>::from_iter(general.filter_map(text));
        let is_wanted = |it: &Formula| text(it).is_some_and(|it| general.contains(&it));
        let literals = Vec::from_iter(group.literals.iter().copied().filter(is_wanted));
        let demands = Demands::new(&literals, &mut self.atoms);
        match self.automata().has_empty_regex(&demands, &budget) {
            true => self.verdict(Solved::Nothing, &literals, case, &budget),
            false => None,
        }
    }

    /// Compares the sides of each disequation between replacements, once for a `group`.
    fn by_agreement(&mut self, group: &Group) -> Result<Option<Lemma>, NoAnswer> {
        if !self.words.turns.compared.insert(group.clone()) {
            return Ok(None);
        }
        let (work, mut guess) = (tuning::stabilization_work(0, true), None);
        let allowance = Allowance::new(self.atoms.formulas.budget(), work);
        for &literal in group.literals.iter().filter(|it| it.is_negated()) {
            match compare(literal, &group.literals, &mut self.atoms, &allowance.budget) {
                Ok(own @ (None | Some(Lemma::Guess(..)))) => guess = guess.or(own),
                Err(cause) if allowance.is_spent() || !cause.ends_search() => break,
                refuted => return refuted,
            }
        }
        Ok(guess)
    }

    /// One turn of stabilization. Returns `None` if it comes to no result within its share of work. A group
    /// with a transducer mostly `gets_more`.
    fn by_stabilization(
        &mut self,
        group: &Group,
        gets_more: bool,
        case: &Case,
        statistics: &mut Statistics,
    ) -> Result<Option<Verdict>, NoAnswer> {
        statistics.count(Event::Stabilization, 1);
        let (layouts, mut reach) = (self.words.turns.layouts, self.reach(case.effort));
        reach.counts_replacements =
            layouts >= tuning::ALL_LENGTHS || self.words.turns.counting.contains(group);
        self.words
            .turns
            .stabilization
            .last
            .insert(group.clone(), layouts);
        let (whole, work) = (
            self.atoms.formulas.budget().clone(),
            tuning::stabilization_work(layouts, gets_more),
        );
        let allowance = Allowance::new(&whole, work);
        match self
            .automata()
            .solve(group, &case.values, reach, &allowance.budget)
        {
            Ok(solved) => {
                let budget = Allowance::new(&whole, work).budget;
                Ok(self.verdict(solved, &group.literals, case, &budget))
            }
            Err(cause) if cause.ends_search() && !allowance.is_spent() => Err(cause),
            Err(_) => Ok(None),
        }
    }

    /// One turn for the equations of `group`, if it is due and gives any lemmas. A layout of long strings can
    /// take more than the whole transformation, so that comes first.
    fn by_transformation(
        &mut self,
        group: &Group,
        texts: &[TextId],
        case: &Case,
        statistics: &mut Statistics,
    ) -> Result<Option<Vec<Lemma>>, NoAnswer> {
        let is_long = self.longest_candidate(texts, case) > tuning::LONG_EQUATION;
        let (layouts, schedule) = (
            self.words.turns.layouts,
            &mut self.words.turns.transformation,
        );
        if !(schedule.is_due(group, layouts, tuning::FIRST_TURN)
            || is_long && !schedule.last.contains_key(group))
        {
            return Ok(None);
        }
        statistics.count(Event::Transformation, 1);
        let last = schedule.last.insert(group.clone(), layouts.max(1));
        let turn = tuning::transformation(last.unwrap_or(0), layouts);
        let lemmas = match transform(&group.literals, texts, &turn, &mut self.atoms)? {
            Transformed::Conflict(lemma) => return Ok(Some(vec![lemma])),
            Transformed::Lemmas(lemmas) => lemmas,
        };
        schedule.coming = 2 * layouts;
        if lemmas.iter().any(|it| matches!(it, Lemma::Guess(..))) {
            self.words.turns.guessed = Some((layouts, case.effort));
        }
        Ok(Some(lemmas).filter(|it| !it.is_empty()))
    }

    fn lengths_of(&self, texts: &[TextId]) -> impl Iterator<Item = Var> {
        texts
            .iter()
            .filter_map(|&it| self.atoms.roles.variable(Role::Length(it)))
    }

    fn longest_candidate(&self, texts: &[TextId], case: &Case) -> usize {
        let candidate = self
            .lengths_of(texts)
            .map(|it| candidate_length(&it.into(), &case.values));
        candidate.max().unwrap_or(0)
    }

    /// The guess that all variables among `texts` are short. It is made once many layouts have
    /// failed or a candidate length is huge, and only if the candidate breaks it. The lengths of a
    /// known solution get their layout first.
    fn bound_on_lengths(&mut self, texts: &[TextId], case: &Case) -> Option<Lemma> {
        let (longest, bound) = (
            self.longest_candidate(texts, case),
            tuning::longest(case.effort),
        );
        let Turns {
            layouts, guessed, ..
        } = self.words.turns;
        let is_due = (layouts > tuning::UNBOUNDED_LAYOUTS || longest > tuning::LONG_CANDIDATE)
            && guessed != Some((layouts, case.effort));
        (is_due && longest > bound && bound < LONGEST_STRING).then(|| {
            let (lengths, formulas) = (
                Vec::from_iter(self.lengths_of(texts)),
                &mut *self.atoms.formulas,
            );
            let short = Vec::from_iter(
                lengths
                    .into_iter()
                    .map(|it| !formulas.at_least(it.into(), bound + 1)),
            );
            Lemma::Guess(Vec::new(), formulas.and(short))
        })
    }
}
