//! The strings as a [`Theory`]. It comes after the integers, whose values it takes as lengths.

use dashu_int::IBig;
use hashbrown::HashMap;
use mata_regex::bare;

use super::circuit::Roles;
use super::groups::{Group, groups};
use super::holdings::beside;
use super::lengths::{Lengths, offered_length};
use super::propagate::{self, Values};
use super::regexes::{Regexes, from_char};
use super::texts::{Text, TextId, Texts};
use crate::engine::statistics::Phase;
use crate::engine::theory::{Case, Context, Lemma, Outcome, Theory};
use crate::expr::stop::Stop;
use crate::expr::value::Value;
use crate::integers::linear::{Arithmetic, Linear};
use crate::logic::formulas::Formula;
use crate::logic::variables::Assignment;

/// Past so many bytes of values, the groups that were solved are forgotten.
const MOST_REMEMBERED: usize = 16 << 20;
/// So many solved forms are looked at with the least effort, and four times as many with each step.
const FIRST_FORMS: usize = 8;

/// What the theory keeps from one search to the next.
#[derive(Default)]
pub(crate) struct Words {
    /// Those of the last case that held.
    pub(crate) values: Values,
    /// Those of each group that was solved, by the lengths that it was offered.
    solved: HashMap<(Group, Vec<IBig>), Values>,
    remembered: usize,
}

pub(crate) struct Strings<'s> {
    pub(crate) roles: &'s Roles,
    pub(crate) texts: &'s Texts,
    pub(crate) regexes: &'s mut Regexes,
    pub(crate) words: &'s mut Words,
}

/// What a group of memberships allows.
enum Solved {
    Words(Values),
    /// It has words, but none of the offered lengths.
    Lengths(Lemma),
    Nothing,
}

impl Theory<Linear> for Strings<'_> {
    fn check(
        &mut self,
        context: &mut Context<'_, Linear>,
        case: &mut Case,
    ) -> Result<Outcome, Stop> {
        self.words.values.clear();
        if self.texts.is_empty() {
            return Ok(Outcome::Holds);
        }
        context.statistics.enter(Phase::Strings);
        let (formulas, mut lemmas, mut unknown) = (&mut *context.formulas, Vec::new(), None);
        for group in self.groups(formulas, &case.literals)? {
            let offered = group
                .measured
                .iter()
                .map(|it| case.values.get(&it.1).cloned().unwrap_or_default());
            let offered = Vec::from_iter(offered);
            let key = (group, offered);
            if let Some(known) = self.words.solved.get(&key) {
                self.words.values.extend_from_slice(known);
                continue;
            }
            match self.solve_group(formulas, &key.0, &case.values, case.effort) {
                Ok(Solved::Words(values)) => self.remember(key, values),
                Ok(Solved::Lengths(lemma)) => lemmas.push(lemma),
                Ok(Solved::Nothing) => lemmas.push(Lemma::Conflict(
                    self.least_conflict(formulas, key.0.memberships)?,
                )),
                Err(Stop::Limit(error)) if !error.limit().is_on_size() => {
                    return Err(Stop::Limit(error));
                }
                // Another group may still have no solution, and another case may be smaller.
                Err(stop) if key.0.measured.is_empty() => {
                    unknown = unknown.or(Some((key.0.memberships, stop)))
                }
                Err(stop) => unknown = unknown.or(Some((case.literals.clone(), stop))),
            }
        }
        Ok(match unknown {
            _ if !lemmas.is_empty() => Outcome::Lemmas(lemmas),
            Some((literals, stop)) => Outcome::Unknown(literals, stop),
            None => Outcome::Holds,
        })
    }
}

impl Strings<'_> {
    /// The shortcut before the search: says whether `literals` without arithmetic can hold, and finds
    /// their words. Most problems are one variable in one regex, and need no SAT solver.
    pub(crate) fn solve_memberships(
        &mut self,
        formulas: &mut Arithmetic,
        literals: &[Formula],
    ) -> Result<bool, Stop> {
        debug_assert!(literals.is_sorted());
        if literals.windows(2).any(|it| it[0] == !it[1]) {
            return Ok(false);
        }
        let found = self.words_for(formulas, literals)?;
        Ok(found.map(|values| self.words.values = values).is_some())
    }

    fn words_for(
        &mut self,
        formulas: &mut Arithmetic,
        literals: &[Formula],
    ) -> Result<Option<Values>, Stop> {
        let (mut values, mut stop) = (Values::new(), None);
        for group in groups(&self.memberships(formulas, literals), &[], self.texts) {
            match self.solve_group(formulas, &group, &Assignment::new(), 0) {
                Ok(Solved::Words(own)) => values.extend(own),
                Ok(_) => return Ok(None),
                // A later group may still have no solution.
                Err(error) => stop = stop.or(Some(error)),
            }
        }
        stop.map_or(Ok(Some(values)), Err)
    }

    fn memberships(&self, formulas: &Arithmetic, literals: &[Formula]) -> Vec<(Formula, TextId)> {
        let with_text = |&it: &Formula| Some((it, self.roles.as_member(formulas, it)?.0));
        literals.iter().filter_map(with_text).collect()
    }

    fn groups(&self, formulas: &mut Arithmetic, literals: &[Formula]) -> Result<Vec<Group>, Stop> {
        let free = match self.roles.has_lengths() {
            true => formulas.free_in_any(literals)?,
            false => Vec::new(),
        };
        let measured = Vec::from_iter(
            free.into_iter()
                .filter_map(|it| Some((self.roles.measured(it)?, it))),
        );
        Ok(groups(
            &self.memberships(formulas, literals),
            &measured,
            self.texts,
        ))
    }

    fn remember(&mut self, key: (Group, Vec<IBig>), values: Values) {
        let words = &mut *self.words;
        words.values.extend_from_slice(&values);
        words.remembered += size_of_val(&*key.0.memberships);
        words.remembered += values
            .iter()
            .map(|it| 128 + it.1.memory_usage())
            .sum::<usize>();
        if words.remembered > MOST_REMEMBERED {
            (words.solved, words.remembered) = (HashMap::new(), 0);
        } else {
            words.solved.insert(key, values);
        }
    }

    /// Drops what a `conflict` does not need: halves at first, and single literals at last.
    fn least_conflict(
        &mut self,
        formulas: &mut Arithmetic,
        mut conflict: Vec<Formula>,
    ) -> Result<Vec<Formula>, Stop> {
        let mut stretch = conflict.len();
        while stretch > 1 {
            stretch = stretch.div_ceil(2);
            let mut at = 0;
            while at < conflict.len() {
                let rest = [
                    &conflict[..at],
                    conflict.get(at + stretch..).unwrap_or_default(),
                ]
                .concat();
                (formulas.budget().meter("the Boolean search"))
                    .check(0, self.regexes.terms.memory_usage())?;
                match self.words_for(formulas, &rest) {
                    Ok(None) => conflict = rest,
                    _ => at += stretch,
                }
            }
        }
        Ok(conflict)
    }

    fn solve_group(
        &mut self,
        formulas: &mut Arithmetic,
        group: &Group,
        offered: &Assignment,
        effort: u32,
    ) -> Result<Solved, Stop> {
        let memberships = group.memberships.iter();
        let mut memberships = Vec::from_iter(
            memberships.filter_map(|&it| self.roles.membership(formulas, it, self.regexes)),
        );
        memberships.sort_unstable();
        let by_text = memberships.chunk_by(|left, right| left.0 == right.0);
        let demands = Vec::from_iter(by_text.map(|same| {
            (
                same[0].0,
                self.regexes.terms.and(same.iter().map(|it| it.1)),
            )
        }));
        let (whole, held) = (
            formulas.budget().clone(),
            self.regexes.terms.memory_usage() + self.texts.memory_usage(),
        );
        let budget = &beside(&whole, held);
        let only = |variable, word| Solved::Words(vec![(variable, Value::String(word))]);
        if let (&[(text, regex)], []) = (&demands[..], &group.measured[..])
            && let Text::Variable(variable) = *self.texts.get(text)
        {
            let word = bare::find_word(&mut self.regexes.terms, regex, budget)?;
            return Ok(word.map_or(Solved::Nothing, |it| {
                only(variable, it.chars().map(from_char).collect())
            }));
        } else if let ([], &[(text, length)]) = (&demands[..], &group.measured[..])
            && let Text::Variable(variable) = *self.texts.get(text)
        {
            let length = offered_length(length, offered)?;
            budget
                .meter("making a word")
                .check(0, length * size_of::<u32>())?;
            return Ok(only(variable, vec!['a'.into(); length]));
        }
        // A regex that is empty by itself may be far too large to unroll.
        for &(_, regex) in &demands {
            if matches!(
                bare::find_word(&mut self.regexes.terms, regex, budget),
                Ok(None)
            ) {
                return Ok(Solved::Nothing);
            }
        }
        let mut lengths = Lengths {
            formulas,
            measured: &group.measured,
            offered,
            allowed: Vec::new(),
            most_forms: FIRST_FORMS.saturating_mul(4_usize.saturating_pow(effort)),
        };
        if let Some(words) =
            propagate::solve(&demands, &mut lengths, self.texts, self.regexes, &whole)?
        {
            return Ok(Solved::Words(words));
        } else if lengths.allowed.is_empty() {
            return Ok(Solved::Nothing);
        }
        let lemma = if lengths.has_enough() {
            Lemma::Guess
        } else {
            Lemma::Implication
        };
        let allowed = lengths.formulas.or(lengths.allowed);
        Ok(Solved::Lengths(lemma(group.memberships.clone(), allowed)))
    }
}
