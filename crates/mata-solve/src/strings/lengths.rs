//! The lengths that the languages of variables allow.
//!
//! Memberships may have many *solved forms*, each of which gives every variable a language. If one has
//! words of the lengths that arithmetic offers, those words are a model. Otherwise the lengths of all
//! of them, joined by "or", are a lemma for arithmetic.

use dashu_int::IBig;
use hashbrown::HashMap;
use mata_core::{Nfa, Word};
use mata_strings::{Progression, try_lengths, try_word_of_length};
use num_traits::ToPrimitive;

use super::texts::TextId;
use crate::expr::stop::Stop;
use crate::integers::linear::{Arithmetic, Test};
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::{Assignment, Var};

pub(super) struct Lengths<'l> {
    pub(super) formulas: &'l mut Arithmetic,
    /// The variables whose lengths matter.
    pub(super) measured: &'l [(TextId, Var)],
    pub(super) offered: &'l Assignment,
    /// For each solved form that did not fit, the lengths that it allows.
    pub(super) allowed: Vec<Formula>,
    /// There can be exponentially many solved forms, so only so many are looked at.
    pub(super) most_forms: usize,
}

impl Lengths<'_> {
    /// Whether the `languages` of a solved form have words of the offered lengths.
    pub(super) fn fit(&mut self, languages: &HashMap<TextId, Nfa>) -> Result<bool, Stop> {
        let mut all = Vec::new();
        for &(text, length) in self.measured {
            all.push((
                length,
                try_lengths(&languages[&text], self.formulas.budget())?,
            ));
        }
        let is_in = |length, it| is_in(&Sum::from(length).value(self.offered), it);
        if all
            .iter()
            .all(|(length, own)| own.progressions().iter().any(|it| is_in(*length, it)))
        {
            return Ok(true);
        }
        let each = Vec::from_iter(all.iter().map(|(length, own)| {
            let cases = Vec::from_iter(
                own.progressions()
                    .iter()
                    .map(|it| self.formula(*length, it)),
            );
            self.formulas.or(cases)
        }));
        self.allowed.push(self.formulas.and(each));
        self.formulas.step(all.len())?;
        Ok(false)
    }

    /// Whether no more solved forms are to be looked at.
    pub(super) fn has_enough(&self) -> bool {
        self.allowed.len() >= self.most_forms
    }

    fn formula(&mut self, length: Var, progression: &Progression) -> Formula {
        let excess = Sum::from(length) - Sum::number(progression.first());
        let is_within = match progression.last() {
            Some(last) if last == progression.first() => {
                return self.formulas.test(excess, Test::Zero);
            }
            Some(last) => self
                .formulas
                .is_within(excess.clone(), (last - progression.first()).into()),
            None => self.formulas.test(excess.clone(), Test::NonNegative),
        };
        let is_on_a_step = self
            .formulas
            .test(excess, Test::Multiple(progression.step().into()));
        self.formulas.and([is_within, is_on_a_step])
    }

    /// A word of the `language` of `text`, with the offered length if that matters.
    pub(super) fn word(&self, text: TextId, language: &Nfa) -> Result<Word, Stop> {
        let Some(&(_, length)) = self.measured.iter().find(|it| it.0 == text) else {
            return Ok(mata_algos::shortest_word(language).unwrap_or_default());
        };
        let length = offered_length(length, self.offered)?;
        Ok(try_word_of_length(language, length, self.formulas.budget())?.unwrap_or_default())
    }
}

/// The value of `length`, unless no string may be so long.
pub(super) fn offered_length(length: Var, offered: &Assignment) -> Result<usize, Stop> {
    let length = offered
        .get(&length)
        .map_or(0, |it| it.to_usize().unwrap_or(usize::MAX));
    Stop::check_length(length).map(|()| length)
}

fn is_in(length: &IBig, progression: &Progression) -> bool {
    let excess = length - IBig::from(progression.first());
    let is_on_a_step = || excess.is_multiple_of(&progression.step().into());
    progression.last().is_none_or(|last| *length <= last.into())
        && (excess.is_zero() || excess > IBig::ZERO && is_on_a_step())
}
