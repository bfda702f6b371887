//! Arithmetic on the lengths of variables whose languages are known.

use hashbrown::HashMap;
use mata_core::{Nfa, Word};
use mata_strings::{Progression, try_lengths, try_word_of_length};
use num_traits::ToPrimitive;

use super::texts::TextId;
use crate::expr::stop::Stop;
use crate::integers::linear::{Arithmetic, Test};
use crate::integers::search::Search;
use crate::integers::sum::{Assignment, Sum};
use crate::logic::formulas::Formula;
use crate::logic::variables::Var;

pub(super) struct Measures<'m, 'a> {
    pub(super) formulas: &'m mut Arithmetic,
    pub(super) search: &'m mut Search<'a>,
    pub(super) literals: &'m [Formula],
    /// The texts whose lengths the literals mention.
    pub(super) measured: &'m [(TextId, Var)],
    pub(super) numbers: Assignment,
}

impl Measures<'_, '_> {
    /// Whether the `languages` have words whose lengths satisfy the literals. If so, it keeps those.
    pub(super) fn can_hold(&mut self, languages: &HashMap<TextId, Nfa>) -> Result<bool, Stop> {
        if self.measured.is_empty() {
            return Ok(true);
        }
        let mut conjuncts = self.literals.to_vec();
        for &(text, length) in self.measured {
            let lengths = try_lengths(&languages[&text], self.formulas.budget())?;
            let cases = Vec::from_iter(
                lengths
                    .progressions()
                    .iter()
                    .map(|it| self.is_in(length, it)),
            );
            conjuncts.push(self.formulas.or(cases));
        }
        let all = self.formulas.and(conjuncts);
        let found = self.search.solve(self.formulas, all)?;
        Ok(found.map(|it| self.numbers = it).is_some())
    }

    fn is_in(&mut self, length: Var, progression: &Progression) -> Formula {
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

    /// A word of the `language` of `text`, with the length that was found for it if one was.
    pub(super) fn word(&self, text: TextId, language: &Nfa) -> Result<Word, Stop> {
        let Some((_, length)) = self.measured.iter().find(|it| it.0 == text) else {
            return Ok(mata_algos::shortest_word(language).unwrap_or_default());
        };
        let length = self
            .numbers
            .get(length)
            .map_or(0, |it| it.to_usize().unwrap_or(usize::MAX));
        Stop::check_length(length)?;
        Ok(try_word_of_length(language, length, self.formulas.budget())?.unwrap_or_default())
    }
}
