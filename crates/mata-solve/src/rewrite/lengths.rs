//! The lengths of strings. A comparison of one with a constant is a membership.

use dashu_int::{IBig, UBig};
use mata_parse::regex::terms::TermId;
use num_traits::{Euclid, Signed};

use super::translator::{Lengths, Translator};
use crate::expr::Expr;
use crate::expr::stop::Stop;
use crate::integers::linear::Test;
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::Var;
use crate::strings::circuit::Role;
use crate::strings::texts::{Text, TextId};
use crate::support::recursion::deeper;

impl Translator<'_> {
    pub(super) fn length(&mut self, text: TextId) -> Result<Sum, Stop> {
        if let Some(length) = self.texts.length(text) {
            return Ok(Sum::number(length));
        } else if let Some(known) = self.memory.known_lengths.get(&text) {
            return Ok(known.clone());
        }
        let mut sum = None;
        if let (Text::Concat(parts), Lengths::AsNumbers) =
            (self.texts.get(text), self.memory.lengths)
        {
            let parts = parts
                .clone()
                .into_iter()
                .map(|it| deeper(|| self.length(it)));
            sum = Some(parts.sum::<Result<Sum, _>>()?)
                .filter(|sum| !sum.terms().iter().any(|it| self.is_opaque(it.0)));
        }
        let sum = sum.unwrap_or_else(|| self.length_variable(text).into());
        self.hold(&sum)?;
        Ok(self.memory.known_lengths.entry(text).or_insert(sum).clone())
    }

    fn length_variable(&mut self, text: TextId) -> Var {
        let length = self.circuit.variable(Role::Length(text));
        if self.memory.lengths == Lengths::AsNumbers && !self.is_opaque(length) {
            let is_natural = self.circuit.formulas.test(length.into(), Test::NonNegative);
            self.memory.definitions.insert(length, is_natural);
        }
        length
    }

    /// Whether this is a length that is no sum of the lengths of variables.
    fn is_opaque(&self, variable: Var) -> bool {
        (self.circuit.roles.measured(variable))
            .is_some_and(|it| !matches!(self.texts.get(it), Text::Variable(_)))
    }

    /// The formula of a `test` that mentions a length, unless that is left to arithmetic.
    pub(super) fn of_lengths(
        &mut self,
        sum: &Sum,
        test: &Test,
        expr: Expr,
    ) -> Result<Option<Formula>, Stop> {
        if let [(variable, factor)] = sum.terms()
            && let Some(text) = self.circuit.roles.measured(*variable)
            && (self.memory.lengths == Lengths::AsRegexes || self.is_opaque(*variable))
        {
            match test {
                Test::Zero => return self.is_zero(text, factor, &sum.constant).map(Some),
                Test::NonNegative => return self.is_natural(text, factor, &sum.constant).map(Some),
                Test::Multiple(_) => {}
            }
        }
        if self.memory.lengths == Lengths::AsNumbers
            && sum.terms().iter().any(|it| self.is_opaque(it.0))
        {
            return Err(Stop::Outside(
                expr,
                "arithmetic on the length of a replacement",
            ));
        }
        self.memory.computes_with_lengths |= sum
            .terms()
            .iter()
            .any(|it| self.circuit.roles.measured(it.0).is_some());
        Ok(None)
    }

    fn is_zero(&mut self, text: TextId, factor: &IBig, constant: &IBig) -> Result<Formula, Stop> {
        match (-constant / factor)
            .as_ubig()
            .cloned()
            .filter(|_| (constant % factor).is_zero())
        {
            Some(length) => self.has_length(text, &length, &length),
            None => Ok(Formula::FALSE),
        }
    }

    fn is_natural(
        &mut self,
        text: TextId,
        factor: &IBig,
        constant: &IBig,
    ) -> Result<Formula, Stop> {
        // A positive factor gives a lower bound, which is the negation of an upper one.
        let room: IBig = if factor.is_positive() {
            -constant - 1
        } else {
            constant.clone()
        };
        let is_short = match room.div_euclid(&factor.abs()).as_ubig().cloned() {
            Some(most) => self.has_length(text, &UBig::ZERO, &most)?,
            None => Formula::FALSE,
        };
        Ok(is_short.negated_if(factor.is_positive()))
    }

    fn has_length(&mut self, text: TextId, least: &UBig, most: &UBig) -> Result<Formula, Stop> {
        let regex = self.regexes.repeat(TermId::ANY_CHAR, least, Some(most));
        self.member(text, regex)
    }
}
