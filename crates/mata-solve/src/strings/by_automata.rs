//! A group of literals, decided by automata: by one question about a regex, or by stabilization.

use dashu_int::IBig;
use hashbrown::HashMap;
use mata_core::Budget;
use mata_parse::regex::terms::TermId;
use mata_regex::on_terms;

use super::atoms::{Atoms, candidate_length};
use super::groups::{Group, Values, groups};
use super::holdings::beside;
use super::lengths::MeasuredCase;
use super::regexes::from_char;
use super::system::{Demands, System};
use super::texts::{Text, TextId};
use crate::engine::theory::Lemma;
use crate::expr::no_answer::NoAnswer;
use crate::expr::value::Value;
use crate::logic::formulas::Formula;
use crate::logic::variables::Assignment;

/// Past this many bytes, what was found about groups is forgotten.
const MOST_REMEMBERED: usize = 16 << 20;

/// What a group allows.
pub(super) enum Solved {
    Words(Values),
    /// It may have words, but none of the candidate lengths.
    Lengths(Lemma),
    Nothing,
    /// The cases that allow the candidate lengths are not exact, or there are too many others.
    Open,
}

/// How far stabilization goes.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub(super) cases: usize,
    pub(super) refinements: usize,
    /// Whether it works out the lengths of replacements.
    pub(super) counts_replacements: bool,
}

/// The cases of a group that are in a lemma.
struct KnownCases {
    system: System,
    all: Vec<MeasuredCase>,
    /// The words that were last found, and the lengths that they have.
    last: Option<(Vec<IBig>, Values)>,
}

/// What has been found about groups.
#[derive(Default)]
pub(super) struct Findings {
    cases: HashMap<Group, KnownCases>,
    /// The words of the groups in which no length matters.
    words: HashMap<Group, Values>,
    /// Whether each regex that was asked about has a word.
    has_word: HashMap<TermId, bool>,
    held: usize,
}

impl Findings {
    fn make_room(&mut self, group: &Group, bytes: usize) {
        if self.held > MOST_REMEMBERED {
            *self = Self::default();
        }
        self.held += 256 + size_of_val(&*group.literals) + bytes;
    }
}

pub(super) struct Automata<'s, 'a> {
    pub(super) atoms: &'s mut Atoms<'a>,
    pub(super) findings: &'s mut Findings,
}

impl Automata<'_, '_> {
    /// The words of `group` under the `candidate` lengths, if earlier work has them.
    pub(super) fn known_words(
        &mut self,
        group: &Group,
        candidate: &Assignment,
    ) -> Result<Option<Values>, NoAnswer> {
        let Some(KnownCases { system, all, last }) = self
            .findings
            .cases
            .get_mut(group)
            .filter(|it| it.system.has_all_literals)
        else {
            return Ok(self.findings.words.get(group).cloned());
        };
        let lengths = Vec::from_iter(system.measures.iter().map(|it| it.length.value(candidate)));
        if let Some((_, words)) = last.as_ref().filter(|it| it.0 == lengths) {
            return Ok(Some(words.clone()));
        }
        let formulas = &*self.atoms.formulas;
        for case in all
            .iter()
            .filter(|it| formulas.holds(it.allowed, candidate))
        {
            if let Some(words) = case.words(system, candidate, formulas.budget())? {
                *last = Some((lengths, words.clone()));
                return Ok(Some(words));
            }
        }
        Ok(None)
    }

    /// Whether the regex of some text has no word. That can be seen without its automaton, which may be huge.
    pub(super) fn has_empty_regex(&mut self, demands: &Demands, budget: &Budget) -> bool {
        demands.regexes.iter().any(|&(_, regex)| {
            let has_word = || {
                !matches!(
                    on_terms::find_word(&mut self.atoms.regexes.terms, regex, budget),
                    Ok(None)
                )
            };
            !*self.findings.has_word.entry(regex).or_insert_with(has_word)
        })
    }

    /// Decides `group`, and keeps what it finds.
    pub(super) fn solve(
        &mut self,
        group: &Group,
        candidate: &Assignment,
        reach: Reach,
        whole: &Budget,
    ) -> Result<Solved, NoAnswer> {
        let demands = Demands::new(&group.literals, self.atoms);
        let held = self.atoms.regexes.terms.memory_usage() + self.atoms.texts.memory_usage();
        let budget = &beside(whole, held);
        if let Some(solved) = self.of_one_variable(&demands, group, candidate, budget)? {
            return Ok(solved);
        } else if self.has_empty_regex(&demands, budget) {
            return Ok(Solved::Nothing);
        }
        let mut system = System::new(&demands, &group.measured, self.atoms, whole)?;
        let budget = &beside(whole, system.held);
        // Lengths make many more cases, and a conflict mostly shows without them.
        if !system.measures.is_empty()
            && !demands.comparisons.is_empty()
            && !system.has_case(reach.refinements, whole)?
        {
            return Ok(Solved::Nothing);
        }
        system
            .measures
            .iter()
            .for_each(|it| system.equations.measure(it.variable));
        if reach.counts_replacements && !system.measures.is_empty() {
            system.count_replacements(whole)?;
        }
        let (formulas, mut all, mut words) = (&mut *self.atoms.formulas, Vec::new(), None);
        let mut is_allowed = false;
        for case in system.cases(reach.refinements, whole)?.take(reach.cases) {
            let case = MeasuredCase::new(case?, &system, formulas)?;
            if formulas.holds(case.allowed, candidate) {
                is_allowed = true;
                words = system
                    .has_all_literals
                    .then(|| case.words(&system, candidate, budget))
                    .transpose()?
                    .flatten();
            }
            all.push(case);
            if words.is_some() || is_allowed && !system.has_all_literals {
                break;
            }
        }
        let is_complete = all.len() < reach.cases;
        let solved = match &words {
            Some(words) => Solved::Words(words.clone()),
            None if all.is_empty() => return Ok(Solved::Nothing),
            // Only some cases are worth a guess, since others may have no words at all.
            None if is_allowed || !is_complete && !all.iter().any(MeasuredCase::is_promising) => {
                return Ok(Solved::Open);
            }
            None => {
                let lemma = if is_complete {
                    Lemma::Implication
                } else {
                    Lemma::Guess
                };
                let allowed = formulas.or(Vec::from_iter(all.iter().map(|it| it.allowed)));
                let allowed = self
                    .atoms
                    .guarded(&Vec::from_iter(demands.texts()), allowed);
                Solved::Lengths(lemma(group.literals.clone(), allowed))
            }
        };
        self.findings
            .make_room(group, all.iter().map(MeasuredCase::memory_usage).sum());
        let lengths = system
            .measures
            .iter()
            .map(|it| it.length.value(candidate))
            .collect();
        let last = words.map(|it| (lengths, it));
        self.findings
            .cases
            .insert(group.clone(), KnownCases { system, all, last });
        Ok(solved)
    }

    /// Decides a group that is one variable with a regex, or with a length.
    fn of_one_variable(
        &mut self,
        demands: &Demands,
        group: &Group,
        candidate: &Assignment,
        budget: &Budget,
    ) -> Result<Option<Solved>, NoAnswer> {
        let name = |text: TextId| match self.atoms.texts.get(text) {
            Text::Variable(name) if demands.comparisons.is_empty() => Some(*name),
            _ => None,
        };
        if let (&[(text, regex)], []) = (&demands.regexes[..], &group.measured[..])
            && let Some(name) = name(text)
        {
            let Some(word) = on_terms::find_word(&mut self.atoms.regexes.terms, regex, budget)?
            else {
                return Ok(Some(Solved::Nothing));
            };
            let words = vec![(name, Value::String(word.chars().map(from_char).collect()))];
            return Ok(Some(Solved::Words(words)));
        } else if let ([], &[(text, length)]) = (&demands.regexes[..], &group.measured[..])
            && let Some(name) = name(text)
        {
            let length = candidate_length(&length.into(), candidate);
            NoAnswer::check_length(length)?;
            budget
                .meter("making a word")
                .check(0, length * size_of::<u32>())?;
            return Ok(Some(Solved::Words(vec![(
                name,
                Value::String(vec!['a'.into(); length]),
            )])));
        }
        Ok(None)
    }

    /// Keeps the `words` of a group in which no length matters.
    pub(super) fn remember(&mut self, group: &Group, words: &Values) {
        if group.measured.is_empty() && !self.findings.cases.contains_key(group) {
            self.findings.make_room(
                group,
                words.iter().map(|it| 128 + it.1.memory_usage()).sum(),
            );
            self.findings.words.insert(group.clone(), words.clone());
        }
    }

    /// The groups of `literals`, as if no length mattered.
    pub(super) fn unmeasured_groups(&self, literals: &[Formula]) -> Vec<Group> {
        let texts = |&it: &Formula| Some((it, self.atoms.roles.texts_of(self.atoms.formulas, it)?));
        groups(
            &Vec::from_iter(literals.iter().filter_map(texts)),
            &[],
            self.atoms.texts,
        )
    }

    /// Whether some `literals` have no solution, whatever the lengths.
    fn is_conflict(
        &mut self,
        literals: &[Formula],
        reach: Reach,
        budget: &Budget,
    ) -> Result<bool, NoAnswer> {
        for group in self.unmeasured_groups(literals) {
            let demands = Demands::new(&group.literals, self.atoms);
            if self.has_empty_regex(&demands, budget) {
                return Ok(true);
            } else if let ([(text, _)], []) = (&demands.regexes[..], &demands.comparisons[..])
                && self.atoms.texts.parts(*text).is_empty()
            {
                continue;
            }
            let system = System::new(&demands, &[], self.atoms, budget)?;
            if !system.has_case(reach.refinements, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Drops what a `conflict` does not need: halves at first, and single literals at last. The `settled`
    /// literals, which ascend, hold in every case. They cost nothing, and stay.
    pub(super) fn least_conflict(
        &mut self,
        conflict: &[Formula],
        settled: &[Formula],
        reach: Reach,
        budget: &Budget,
    ) -> Lemma {
        let (kept, mut open): (Vec<Formula>, Vec<Formula>) = conflict
            .iter()
            .partition(|it| settled.binary_search(it).is_ok());
        let mut stretch = open.len();
        'halving: while stretch > 1 {
            stretch = stretch.div_ceil(2);
            let mut at = 0;
            while at < open.len() {
                let rest = [&open[..at], open.get(at + stretch..).unwrap_or_default()].concat();
                // The search reports a limit at its next step.
                if budget.meter("the Boolean search").check(0, 0).is_err() {
                    break 'halving;
                }
                match self.is_conflict(&[&kept[..], &rest].concat(), reach, budget) {
                    Ok(true) => open = rest,
                    _ => at += stretch,
                }
            }
        }
        open.extend(kept);
        let atoms = &mut *self.atoms;
        let texts = open
            .iter()
            .filter_map(|&it| atoms.roles.texts_of(atoms.formulas, it));
        let texts = Vec::from_iter(texts.flatten());
        Lemma::Implication(open, atoms.guarded(&texts, Formula::FALSE))
    }
}
