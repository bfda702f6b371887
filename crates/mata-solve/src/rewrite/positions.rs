//! The functions of positions, as slices and integer variables with definitions (after Reynolds and
//! others, "Scaling Up DPLL(T) String Solvers Using Context-Dependent Simplification", CAV 2017).
//!
//! No new string variable is needed. `(str.substr x i n)` is the slice of `x` from `i` whose length is a
//! variable: the lesser of `n` and `|x| - i`, or 0 where `i` is out of range.

use num_traits::{Signed, ToPrimitive};

use super::translator::{Mode, Translator};
use crate::expr::Expr;
use crate::expr::no_answer::NoAnswer;
use crate::expr::op::Op;
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::strings::circuit::Role;
use crate::strings::texts::{Text, TextId};

impl Translator<'_> {
    /// That `part` stands in `whole` at `offset`.
    pub(super) fn stands_at(
        &mut self,
        part: TextId,
        whole: TextId,
        offset: Sum,
    ) -> Result<Formula, NoAnswer> {
        for sum in [self.length(part)?, self.length(whole)?, offset.clone()] {
            self.computes_with(&sum);
        }
        self.atoms().stands_at(part, whole, offset)
    }

    pub(super) fn substring(
        &mut self,
        whole: TextId,
        start: Sum,
        count: Sum,
        expr: Expr,
    ) -> Result<TextId, NoAnswer> {
        if start.as_number().is_some_and(Signed::is_negative)
            || count.as_number().is_some_and(|it| !it.is_positive())
        {
            return self.texts.concat(Vec::new());
        } else if self.memory.mode == Mode::Regexes
            && start.as_number().and(count.as_number()).is_some()
        {
            return self.texts.add(Text::Slice {
                whole,
                start,
                length: count,
            });
        }
        self.need_variable(expr)?;
        let size = self.length(whole)?;
        let room = size.clone() - start.clone();
        if start == Sum::default()
            && (count.clone() - size.clone())
                .as_number()
                .is_some_and(|it| !it.is_negative())
        {
            return Ok(whole);
        }
        let (variable, is_new) = self.variable_of(Op::Substring, &[whole], &[&start, &count])?;
        let length = Sum::from(variable);
        if is_new {
            let mut at_least = |sum: Sum, least: u8| {
                self.computes_with(&sum);
                self.circuit.formulas.at_least(sum, least)
            };
            let is_natural = at_least(length.clone(), 0);
            let has_letter = at_least(length.clone(), 1);
            let starts_in_range = at_least(start.clone(), 0);
            let has_room = at_least(room.clone(), 1);
            let wants_letter = at_least(count.clone(), 1);
            let fits_count = at_least(count.clone() - length.clone(), 0);
            let fits_room = at_least(room.clone() - length.clone(), 0);
            let fills_count = at_least(length.clone() - count, 0);
            let fills_room = at_least(length.clone() - room, 0);
            let clauses: [&[_]; 9] = [
                &[is_natural],
                &[at_least(size - length.clone(), 0)],
                // It has a letter exactly when the start is within the text and the count is positive.
                &[has_letter, !starts_in_range, !has_room, !wants_letter],
                &[!has_letter, starts_in_range],
                &[!has_letter, has_room],
                &[!has_letter, wants_letter],
                // Its length is then the lesser of the count and the room.
                &[!wants_letter, fits_count],
                &[!has_room, fits_room],
                &[!has_letter, fills_count, fills_room],
            ];
            self.define(variable, &clauses);
        }
        self.slice(whole, start, length, true)
    }

    pub(super) fn index_of(
        &mut self,
        whole: TextId,
        part: TextId,
        start: Sum,
        expr: Expr,
    ) -> Result<Sum, NoAnswer> {
        let first = start.as_number().and_then(ToPrimitive::to_u64);
        let own = first.map(|it| self.circuit.variable(Role::Index(whole, part, it)));
        if let Some(own) =
            own.filter(|_| self.memory.mode == Mode::Regexes && self.texts.length(part).is_some())
        {
            return Ok(own.into());
        }
        self.need_variable(expr)?;
        let variable = match own {
            Some(own) => own,
            None => self.variable_of(Op::IndexOf, &[whole, part], &[&start])?.0,
        };
        let index = Sum::from(variable);
        if self.circuit.roles.definitions.contains_key(&variable) {
            return Ok(index);
        }
        let (room, skipped) = (
            self.length(whole)? - start.clone(),
            index.clone() - start.clone(),
        );
        let starts = [
            self.at_least(start.clone(), 0)?,
            self.at_least(room.clone(), 0)?,
        ];
        let rest = self.slice(whole, start.clone(), room, false)?;
        let mut is_in_rest = vec![self.atoms().contains(rest, part)?];
        is_in_rest.extend(starts.into_iter().filter(|_| first != Some(0)));
        let is_in_rest = self.circuit.formulas.and(is_in_rest);
        // An earlier occurrence would end before the last character of this one.
        let length = skipped.clone() + self.length(part)? - Sum::number(1);
        let before = self.slice(whole, start, length, false)?;
        let is_earlier = self.atoms().contains(before, part)?;
        let (is_found, is_there) = (
            self.at_least(index.clone(), 0)?,
            self.stands_at(part, whole, index.clone())?,
        );
        let clauses: [&[_]; 6] = [
            &[self.at_least(index.clone(), -1)?],
            &[is_found, !is_in_rest],
            &[
                !is_found,
                if first == Some(0) {
                    is_in_rest
                } else {
                    starts[0]
                },
            ],
            &[!is_found, self.at_least(skipped.clone(), 0)?],
            &[!is_found, is_there],
            &[!is_found, !self.at_least(skipped, 1)?, !is_earlier],
        ];
        self.define(variable, &clauses);
        Ok(index)
    }

    /// `str.replace` is three slices: of what is before the match, of the replacement, and of what is after it.
    pub(super) fn replace_first(
        &mut self,
        whole: TextId,
        part: TextId,
        new: TextId,
        expr: Expr,
    ) -> Result<TextId, NoAnswer> {
        self.need_variable(expr)?;
        if part == new {
            return Ok(whole);
        }
        let (index, size) = (
            self.index_of(whole, part, Sum::default(), expr)?,
            self.length(whole)?,
        );
        let is_found = self.at_least(index.clone(), 0)?;
        let [old_size, new_size] = [self.length(part)?, self.length(new)?];
        let kept = self.either(is_found, index, size.clone(), expr)?;
        let dropped = self.either(is_found, old_size, Sum::default(), expr)?;
        let added = self.either(is_found, new_size, Sum::default(), expr)?;
        let resumed = kept.clone() + dropped;
        let parts = vec![
            self.slice(whole, Sum::default(), kept, true)?,
            self.slice(new, Sum::default(), added, true)?,
            self.slice(whole, resumed.clone(), size - resumed, true)?,
        ];
        self.texts.concat(parts)
    }
}
