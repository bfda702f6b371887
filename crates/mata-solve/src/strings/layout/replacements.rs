//! Replacements in a layout. Their rows are free at first, and are compared with what they should be once
//! all cells have characters.
//!
//! One that is wrong is *unfolded*. Either its subject has no match and is the result, or the first match
//! is at some `k`, and the result is what comes before `k`, the replacement, and the result for the rest.

use mata_parse::regex::terms::{Counts, TermId, UNBOUNDED};

use super::state::Layout;
use crate::evaluate::functions::replaced;
use crate::expr::no_answer::NoAnswer;
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::{Kind, Var};
use crate::strings::atoms::{Atoms, candidate_length};
use crate::strings::texts::{Replace, Sought, Text, TextId};

/// A [`Text::Replace`], whose regex has only the words that count as matches.
struct Replacement {
    result: TextId,
    subject: TextId,
    pattern: Sought,
    replacement: TextId,
    is_all: bool,
}

impl Layout<'_, '_> {
    /// Says whether every replacement is right under these `letters`, and adds lemmas if not.
    pub(super) fn check_replacements(&mut self, letters: &[u32]) -> Result<bool, NoAnswer> {
        let mut are_right = true;
        for row in 0..self.cells.rows.len() {
            let Some(own) = Replacement::of(self.cells.rows[row].text, self.atoms) else {
                continue;
            };
            let word = self.word_of(own.subject, letters)?;
            let regex = match own.pattern {
                Sought::Regex(regex) => regex,
                Sought::Text(text) => self.atoms.regexes.word(&self.word_of(text, letters)?)?,
            };
            let budget = self.atoms.formulas.budget();
            let spans = self
                .atoms
                .regexes
                .replaced_spans(regex, &word, own.is_all, budget)?;
            let right = replaced(
                &word,
                spans.iter().copied(),
                &self.word_of(own.replacement, letters)?,
            )?;
            if right.characters() == Some(&self.spelled(row, letters)) {
                continue;
            }
            are_right = false;
            let conclusion = match (
                self.memo.unfolded.get(&own.result),
                spans.first(),
                own.pattern,
            ) {
                (None, ..) => {
                    let first = self.atoms.formulas.fresh(Kind::Integer);
                    self.memo.unfolded.insert(own.result, first);
                    own.unfolded(first, self.atoms)?
                }
                (Some(&first), Some(&(start, _)), Sought::Regex(_))
                    if start < candidate_length(&first.into(), self.values) =>
                {
                    own.no_match_before(regex, first, start, self.atoms)?
                }
                _ => continue,
            };
            self.learn_about(&[row], conclusion);
        }
        Ok(are_right)
    }

    fn word_of(&self, text: TextId, letters: &[u32]) -> Result<Vec<u32>, NoAnswer> {
        let constant = self.atoms.texts.word(text)?;
        Ok(constant.unwrap_or_else(|| self.spelled(self.cells.row(text), letters)))
    }
}

impl Replacement {
    fn of(result: TextId, atoms: &mut Atoms<'_>) -> Option<Self> {
        let Text::Replace(own) = atoms.texts.get(result) else {
            return None;
        };
        let pattern = match own.pattern() {
            Sought::Regex(regex) if own.is_all && atoms.regexes.terms.facts(regex).has_empty => {
                let not_empty = atoms.regexes.not(TermId::EMPTY);
                Sought::Regex(atoms.regexes.terms.and([regex, not_empty]))
            }
            other => other,
        };
        Some(Self {
            result,
            subject: own.subject(),
            pattern,
            replacement: own.replacement(),
            is_all: own.is_all,
        })
    }

    /// That there is a match in `text`. An empty word is none where all matches are replaced.
    fn is_in(&self, text: TextId, atoms: &mut Atoms<'_>) -> Result<Formula, NoAnswer> {
        match self.pattern {
            Sought::Regex(regex) => {
                let somewhere = atoms.regexes.anywhere(regex);
                atoms.member(text, somewhere)
            }
            Sought::Text(part) => {
                debug_assert!(self.is_all, "`str.replace` is made of slices");
                let size = atoms.size(part)?;
                let both = [
                    atoms.formulas.at_least(size, 1),
                    atoms.contains(text, part)?,
                ];
                Ok(atoms.formulas.and(both))
            }
        }
    }

    /// That the shortest match at `start` has some length. Returns that formula, the length, and whether
    /// that is the same for all matches and not zero.
    fn match_at(
        &self,
        start: &Sum,
        atoms: &mut Atoms<'_>,
    ) -> Result<(Formula, Sum, bool), NoAnswer> {
        let regex = match self.pattern {
            Sought::Regex(regex) => regex,
            Sought::Text(part) => {
                let size = atoms.size(part)?;
                let both = [
                    atoms.formulas.at_least(size.clone(), 1),
                    atoms.stands_at(part, self.subject, start.clone())?,
                ];
                return Ok((atoms.formulas.and(both), size, true));
            }
        };
        let terms = &mut atoms.regexes.terms;
        let only_length = terms.facts(regex).lengths.only();
        let (length, shortest) = match only_length {
            Some(length) => (Sum::number(length), regex),
            None => {
                let more = terms.repeat(TermId::ANY_CHAR, Counts::new(1, UNBOUNDED));
                let longer = terms.then(regex, more);
                let not_longer = terms.not(longer);
                (
                    atoms.formulas.fresh(Kind::Integer).into(),
                    terms.and([regex, not_longer]),
                )
            }
        };
        let matched = atoms.slice(self.subject, start.clone(), length.clone(), false)?;
        Ok((
            atoms.member(matched, shortest)?,
            length,
            only_length > Some(0),
        ))
    }

    /// The formula of the result, where the `first` match starts at that variable.
    fn unfolded(&self, first: Var, atoms: &mut Atoms<'_>) -> Result<Formula, NoAnswer> {
        let (start, size) = (Sum::from(first), atoms.size(self.subject)?);
        let (is_match, length, is_uniform) = self.match_at(&start, atoms)?;
        let end = start.clone() + length.clone();
        let mut found = Vec::from_iter(
            [start.clone(), length, size.clone() - end.clone()]
                .map(|it| atoms.formulas.at_least(it, 0)),
        );
        found.push(is_match);
        // No earlier match ends before this one does. Where lengths vary, that is known only up to its start.
        let clear = if is_uniform {
            end.clone() - Sum::number(1)
        } else {
            start.clone()
        };
        let clear = atoms.slice(self.subject, Sum::default(), clear, false)?;
        let is_first = [
            !atoms.formulas.at_least(start.clone(), 1),
            !self.is_in(clear, atoms)?,
        ];
        found.push(atoms.formulas.or(is_first));
        let mut rest = atoms.slice(self.subject, end.clone(), size - end, false)?;
        if self.is_all && atoms.texts.length(rest).is_none() {
            rest = atoms.texts.add(Text::Replace(Replace::new(
                rest,
                self.pattern,
                self.replacement,
                true,
            )))?;
            let length = atoms.size(rest)?;
            found.extend(
                length
                    .terms()
                    .iter()
                    .filter_map(|it| atoms.roles.definitions.get(&it.0)),
            );
        }
        let before = atoms.slice(self.subject, Sum::default(), start.clone(), false)?;
        let result = atoms.texts.concat(vec![before, self.replacement, rest])?;
        found.push(atoms.equal(self.result, result)?);
        let missing = [
            !atoms.formulas.at_least(start, 0),
            !self.is_in(self.subject, atoms)?,
            atoms.equal(self.result, self.subject)?,
        ];
        let cases = [atoms.formulas.and(missing), atoms.formulas.and(found)];
        Ok(atoms.formulas.or(cases))
    }

    /// That no match of `regex` starts at `position`, if the `first` one starts later.
    fn no_match_before(
        &self,
        regex: TermId,
        first: Var,
        position: usize,
        atoms: &mut Atoms<'_>,
    ) -> Result<Formula, NoAnswer> {
        let length = atoms.size(self.subject)? - Sum::number(position);
        let rest = atoms.slice(self.subject, Sum::number(position), length, false)?;
        let starts_with = atoms.regexes.terms.then(regex, TermId::EVERYTHING);
        let cases = [
            !atoms.formulas.at_least(first.into(), position + 1),
            !atoms.member(rest, starts_with)?,
        ];
        Ok(atoms.formulas.or(cases))
    }
}
