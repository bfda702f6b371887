//! The strings as a [`Theory`]. It comes after the integers, whose values it takes as lengths and positions.

use super::atoms::{Atoms, Positions};
use super::by_automata::Solved;
use super::circuit::Roles;
use super::memory::Words;
use super::regexes::Regexes;
use super::texts::Texts;
use super::tuning;
use super::turns::{Check, UNFINISHED, Verdict};
use crate::engine::statistics::Phase;
use crate::engine::theory::{Case, Context, Outcome, Theory};
use crate::expr::no_answer::NoAnswer;
use crate::integers::linear::{Arithmetic, Linear};
use crate::logic::formulas::Formula;
use crate::logic::variables::Assignment;

pub(crate) struct Strings<'s> {
    pub(crate) roles: &'s mut Roles,
    pub(crate) texts: &'s mut Texts,
    pub(crate) regexes: &'s mut Regexes,
    pub(crate) positions: &'s mut Positions,
    /// Whether strings are compared, or positions matter.
    pub(crate) has_positions: bool,
    pub(crate) words: &'s mut Words,
}

impl Theory<Linear> for Strings<'_> {
    fn check(
        &mut self,
        context: &mut Context<'_, Linear>,
        case: &mut Case,
    ) -> Result<Outcome, NoAnswer> {
        self.words.begin_case();
        if self.texts.is_empty() {
            return Ok(Outcome::Holds);
        } else if self.words.layouts() > tuning::most_layouts(case.literals.len()) {
            let reason = "word equations for which neither a solution nor a refutation was found";
            return Ok(Outcome::Unknown(Vec::new(), NoAnswer::Undecided(reason)));
        }
        context.statistics.enter(Phase::Strings);
        let mut check = self.with(context.formulas);
        let (mut lemmas, mut objection) = (Vec::new(), None);
        for group in check.groups(case)? {
            match check.decide(&group, case, context.statistics) {
                Ok(Verdict::Words(words)) => check.words.values.extend(words),
                Ok(Verdict::Lemmas(own)) => lemmas.extend(own),
                Ok(Verdict::Postponed) => objection = Some(Outcome::Postponed),
                Err(cause) if cause.ends_search() => return Err(cause),
                // Another group may still have no solution, and another case may be smaller.
                Err(cause) => {
                    let is_alone = group.measured.is_empty() && !check.has_positions;
                    let literals = if is_alone {
                        group.literals
                    } else {
                        case.literals.clone()
                    };
                    objection = objection.or(Some(Outcome::Unknown(literals, cause)));
                }
            }
        }
        if lemmas.is_empty() {
            return Ok(objection.unwrap_or(Outcome::Holds));
        }
        lemmas.append(&mut self.positions.consequences);
        Ok(Outcome::Lemmas(lemmas))
    }
}

impl Strings<'_> {
    fn with<'c>(&'c mut self, formulas: &'c mut Arithmetic) -> Check<'c> {
        Check {
            atoms: Atoms {
                formulas,
                roles: self.roles,
                texts: self.texts,
                regexes: self.regexes,
                positions: self.positions,
                is_original: false,
            },
            words: self.words,
            has_positions: self.has_positions,
        }
    }

    /// The shortcut before the search: says whether memberships without arithmetic can hold, and finds
    /// their words. Most problems are one variable in one regex, and need no SAT solver.
    pub(crate) fn solve_memberships(
        &mut self,
        formulas: &mut Arithmetic,
        literals: &[Formula],
    ) -> Result<bool, NoAnswer> {
        debug_assert!(literals.is_sorted() && !self.has_positions);
        if literals.windows(2).any(|it| it[0] == !it[1]) {
            return Ok(false);
        }
        let (budget, mut cause) = (formulas.budget().clone(), None);
        let mut check = self.with(formulas);
        check.words.values.clear();
        for group in check.automata().unmeasured_groups(literals) {
            let reach = check.reach(0);
            match check
                .automata()
                .solve(&group, &Assignment::new(), reach, &budget)
            {
                Ok(Solved::Words(own)) => check.words.values.extend(own),
                Ok(Solved::Nothing) => return Ok(false),
                Ok(_) => cause = Some(UNFINISHED),
                // A later group may still have no solution.
                Err(error) => cause = cause.or(Some(error)),
            }
        }
        cause.map_or(Ok(true), Err)
    }
}
