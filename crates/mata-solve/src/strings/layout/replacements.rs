//! Replacements in a layout. Their rows are free at first, and are compared with what they should be once
//! all cells have characters.
//!
//! One that is wrong is *unfolded*. Either its subject has no match and is the result, or the first match
//! is at some `k`, and the result is what comes before `k`, the replacement, and the result for the rest.

use mata_parse::regex::terms::{Counts, TermId, UNBOUNDED};

use super::state::Layout;
use crate::evaluate::functions::replaced;
use crate::expr::stop::Stop;
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::{Kind, Var};
use crate::strings::atoms::Atoms;
use crate::strings::lengths::offered_length;
use crate::strings::texts::{Text, TextId};

/// The parts of a [`Text::Replace`], whose pattern has only the words that count as matches.
struct Replacement {
    result: TextId,
    subject: TextId,
    pattern: TermId,
    replacement: Vec<u32>,
    is_all: bool,
}

impl Layout<'_, '_> {
    /// Says whether every replacement is right under these `letters`, and adds lemmas if not.
    pub(super) fn check_replacements(&mut self, letters: &[u32]) -> Result<bool, Stop> {
        let mut are_right = true;
        for row in 0..self.cells.rows.len() {
            let Some(own) = Replacement::of(self.cells.rows[row].text, self.atoms) else {
                continue;
            };
            let (word, budget) = (
                self.spelled(self.cells.row(own.subject), letters),
                self.atoms.formulas.budget(),
            );
            let spans =
                self.atoms
                    .regexes
                    .replaced_spans(own.pattern, &word, own.is_all, budget)?;
            let right = replaced(&word, spans.iter().copied(), &own.replacement)?;
            if right.characters() == Some(&self.spelled(row, letters)) {
                continue;
            }
            are_right = false;
            let conclusion = match (self.memo.unfolded.get(&own.result), spans.first()) {
                (None, _) => {
                    let first = self.atoms.formulas.fresh(Kind::Integer);
                    self.memo.unfolded.insert(own.result, first);
                    own.unfolded(first, self.atoms)?
                }
                (Some(&first), Some(&(start, _)))
                    if start < offered_length(&first.into(), self.values) =>
                {
                    own.no_match_before(first, start, self.atoms)?
                }
                _ => continue,
            };
            self.learn_about(&[row], conclusion);
        }
        Ok(are_right)
    }
}

impl Replacement {
    fn of(result: TextId, atoms: &mut Atoms<'_>) -> Option<Self> {
        let &Text::Replace {
            subject,
            mut pattern,
            ref replacement,
            is_all,
        } = atoms.texts.get(result)
        else {
            return None;
        };
        if is_all && atoms.regexes.terms.facts(pattern).has_empty {
            let not_empty = atoms.regexes.not(TermId::EMPTY);
            pattern = atoms.regexes.terms.and([pattern, not_empty]);
        }
        Some(Self {
            result,
            subject,
            pattern,
            replacement: replacement.clone(),
            is_all,
        })
    }

    /// The formula of the result, where the `first` match starts at that variable.
    fn unfolded(&self, first: Var, atoms: &mut Atoms<'_>) -> Result<Formula, Stop> {
        let (start, size, terms) = (
            Sum::from(first),
            atoms.size(self.subject)?,
            &mut atoms.regexes.terms,
        );
        let only_length = terms.facts(self.pattern).lengths.only();
        let (length, shortest) = match only_length {
            Some(length) => (Sum::number(length), self.pattern),
            None => {
                let more = terms.repeat(TermId::ANY_CHAR, Counts::new(1, UNBOUNDED));
                let longer = terms.then(self.pattern, more);
                let not_longer = terms.not(longer);
                (
                    atoms.formulas.fresh(Kind::Integer).into(),
                    terms.and([self.pattern, not_longer]),
                )
            }
        };
        let (end, somewhere) = (
            start.clone() + length.clone(),
            atoms.regexes.anywhere(self.pattern),
        );
        let mut found = Vec::from_iter(
            [start.clone(), length.clone(), size.clone() - end.clone()]
                .map(|it| atoms.formulas.at_least(it, 0)),
        );
        let matched = atoms.slice(self.subject, start.clone(), length, false)?;
        found.push(atoms.member(matched, shortest)?);
        // No earlier match ends before this one does. Where lengths vary, that is known only up to its start.
        let clear = match only_length {
            Some(1..) => end.clone() - Sum::number(1),
            _ => start.clone(),
        };
        let clear = atoms.slice(self.subject, Sum::default(), clear, false)?;
        let is_first = [
            !atoms.formulas.at_least(start.clone(), 1),
            !atoms.member(clear, somewhere)?,
        ];
        found.push(atoms.formulas.or(is_first));
        let mut rest = atoms.slice(self.subject, end.clone(), size - end, false)?;
        if self.is_all && atoms.texts.length(rest).is_none() {
            let (pattern, replacement) = (self.pattern, self.replacement.clone());
            rest = atoms.texts.add(Text::Replace {
                subject: rest,
                pattern,
                replacement,
                is_all: true,
            })?;
            let length = atoms.size(rest)?;
            found.extend(
                length
                    .terms()
                    .iter()
                    .filter_map(|it| atoms.roles.definitions.get(&it.0)),
            );
        }
        let before = atoms.slice(self.subject, Sum::default(), start.clone(), false)?;
        let replacement = atoms.texts.add(Text::Word(self.replacement.clone()))?;
        let result = atoms.texts.concat(vec![before, replacement, rest])?;
        found.push(atoms.equal(self.result, result)?);
        let missing = [
            !atoms.formulas.at_least(start, 0),
            !atoms.member(self.subject, somewhere)?,
            atoms.equal(self.result, self.subject)?,
        ];
        let cases = [atoms.formulas.and(missing), atoms.formulas.and(found)];
        Ok(atoms.formulas.or(cases))
    }

    /// That no match starts at `position`, if the `first` one starts later.
    fn no_match_before(
        &self,
        first: Var,
        position: usize,
        atoms: &mut Atoms<'_>,
    ) -> Result<Formula, Stop> {
        let length = atoms.size(self.subject)? - Sum::number(position);
        let rest = atoms.slice(self.subject, Sum::number(position), length, false)?;
        let starts_with = atoms.regexes.terms.then(self.pattern, TermId::EVERYTHING);
        let cases = [
            !atoms.formulas.at_least(first.into(), position + 1),
            !atoms.member(rest, starts_with)?,
        ];
        Ok(atoms.formulas.or(cases))
    }
}
