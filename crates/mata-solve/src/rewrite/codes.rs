//! The codes of characters, and the order of strings, which is that of their codes.

use super::translator::{Mode, Translator};
use crate::expr::Expr;
use crate::expr::no_answer::NoAnswer;
use crate::expr::op::Op;
use crate::expr::value::LAST_CHARACTER;
use crate::integers::sum::Sum;
use crate::strings::circuit::Role;
use crate::strings::texts::{Text, TextId};

impl Translator<'_> {
    /// `str.to_code`.
    pub(super) fn code(&mut self, text: TextId, expr: Expr) -> Result<Sum, NoAnswer> {
        let variable = self.circuit.variable(Role::Code(text));
        let code = Sum::from(variable);
        if self.memory.mode == Mode::Regexes
            || self.circuit.roles.definitions.contains_key(&variable)
        {
            return Ok(code);
        }
        self.need_positions(expr)?;
        let (letter, size) = (
            self.texts.add(Text::Letter(code.clone()))?,
            self.length(text)?,
        );
        let is_letter = self.at_least(code.clone(), 0)?;
        let clauses: [&[_]; 4] = [
            &[self.at_least(code.clone(), -1)?],
            &[self.at_least(-code.clone(), -i64::from(LAST_CHARACTER))?],
            &[!is_letter, self.atoms().equal(text, letter)?],
            &[
                is_letter,
                !self.at_least(size.clone(), 1)?,
                self.at_least(size, 2)?,
            ],
        ];
        self.define(variable, &clauses);
        Ok(code)
    }

    /// `str.from_code`.
    pub(super) fn letter(&mut self, code: Sum, expr: Expr) -> Result<TextId, NoAnswer> {
        self.need_variable(expr)?;
        let bounds = [
            self.at_least(code.clone(), 0)?,
            self.at_least(-code.clone(), -i64::from(LAST_CHARACTER))?,
        ];
        self.computes_with(&code);
        let (letter, is_code) = (
            self.texts.add(Text::Letter(code))?,
            self.circuit.formulas.and(bounds),
        );
        let length = self.either(is_code, Sum::number(1), Sum::default(), expr)?;
        self.slice(letter, Sum::default(), length, true)
    }

    /// A number whose sign is the order of two texts: the difference of their codes where they first differ.
    /// A text that has ended has the code -1 there.
    pub(super) fn order(
        &mut self,
        left: TextId,
        right: TextId,
        expr: Expr,
    ) -> Result<Sum, NoAnswer> {
        self.need_variable(expr)?;
        let (variable, is_new) =
            self.variable_of(Op::TextLess, &[left.min(right), left.max(right)], &[])?;
        let (common, mut codes, mut starts) = (Sum::from(variable), Vec::new(), Vec::new());
        let mut all = vec![self.at_least(common.clone(), 0)?];
        for text in [left, right] {
            let (next, size) = (
                self.substring(text, common.clone(), Sum::number(1), expr)?,
                self.length(text)?,
            );
            codes.push(self.code(next, expr)?);
            starts.push(self.slice(text, Sum::default(), common.clone(), false)?);
            all.push(self.at_least(size - common.clone(), 0)?);
        }
        let difference = codes[0].clone() - codes[1].clone();
        if is_new {
            all.push(self.atoms().equal(starts[0], starts[1])?);
            let is_last = [
                !self
                    .circuit
                    .formulas
                    .is_within(difference.clone(), 0.into()),
                !self.at_least(codes.remove(0), 0)?,
            ];
            let all = self.circuit.formulas.and(all);
            self.define(variable, &[&[all], &is_last]);
        }
        Ok(difference)
    }
}
