//! `str.to_int` and `str.from_int`.
//!
//! A comparison of `(str.to_int x)` with a constant is a membership: it is 42 exactly when `x ∈ 0*42`. In
//! arithmetic it is a variable `n`. Then `x` is some zeros and the *numeral* of `n`, or else `n` is -1.
//! What the digits of a numeral are is left to layouts, which need it for only a few.

use dashu_int::UBig;
use mata_parse::regex::terms::{Counts, TermId, UNBOUNDED};

use super::translator::{Mode, Translator};
use crate::expr::Expr;
use crate::expr::no_answer::NoAnswer;
use crate::integers::sum::Sum;
use crate::strings::circuit::Role;
use crate::strings::texts::{Text, TextId};

const ZERO: u32 = '0' as u32;
const NINE: u32 = '9' as u32;

impl Translator<'_> {
    /// `str.to_int`.
    pub(super) fn number_of(&mut self, text: TextId, expr: Expr) -> Result<Sum, NoAnswer> {
        if let Text::Numeral(number) = self.texts.get(text) {
            let number = number.clone();
            let is_natural = self.at_least(number.clone(), 0)?;
            return self.either(is_natural, number, Sum::number(-1), expr);
        }
        let variable = self.circuit.variable(Role::Number(text));
        let number = Sum::from(variable);
        if self.memory.mode != Mode::Positions
            || self.circuit.roles.definitions.contains_key(&variable)
        {
            return Ok(number);
        }
        let (numeral, padding) = (
            self.numeral(number.clone(), expr)?,
            self.texts.add(Text::Fresh(variable))?,
        );
        let (padded, zeros) = (self.texts.concat(vec![padding, numeral])?, self.zeros());
        let (is_natural, digits) = (self.at_least(number.clone(), 0)?, self.digits(1, UNBOUNDED));
        let clauses: [&[_]; 4] = [
            &[self.at_least(number.clone(), -1)?],
            &[is_natural, !self.member(text, digits)?],
            &[!is_natural, self.atoms().equal(text, padded)?],
            &[!is_natural, self.member(padding, zeros)?],
        ];
        self.define(variable, &clauses);
        Ok(number)
    }

    /// `str.from_int`.
    pub(super) fn numeral(&mut self, number: Sum, expr: Expr) -> Result<TextId, NoAnswer> {
        self.need_variable(expr)?;
        let text = self.texts.add(Text::Numeral(number.clone()))?;
        if self.circuit.roles.variable(Role::Length(text)).is_some() {
            return Ok(text);
        }
        let (size, positive) = (self.length(text)?, self.longer_numerals(0));
        let zero = self.regexes.range(ZERO, ZERO);
        let numerals = self.regexes.terms.or([TermId::EMPTY, zero, positive]);
        let mut all = vec![
            self.at_least(size.clone(), 0)?,
            self.member(text, numerals)?,
        ];
        for (digits, least) in [(1, 0), (2, 10)] {
            let (is_long, is_large) = (
                self.at_least(size.clone(), digits)?,
                self.at_least(number.clone(), least)?,
            );
            all.push(self.circuit.formulas.iff(is_long, is_large));
        }
        let all = self.circuit.formulas.and(all);
        self.define(size.terms()[0].0, &[&[all]]);
        Ok(text)
    }

    /// The words whose number is greater than `bound`. With no bound, those that have a number.
    pub(super) fn numbers_above(&mut self, bound: Option<&UBig>) -> Result<TermId, NoAnswer> {
        let Some(bound) = bound.map(digits_of) else {
            return Ok(self.digits(1, UNBOUNDED));
        };
        self.regexes.make_room(6 * bound.len())?;
        // Of two numerals of one length, the greater has the higher digit where they first differ.
        let mut as_long = TermId::NOTHING;
        for (later, &digit) in (0..).zip(bound.iter().rev()) {
            let (same, higher, rest) = (
                self.regexes.range(digit, digit),
                self.regexes.range(digit + 1, NINE),
                self.digits(later, later),
            );
            let terms = &mut self.regexes.terms;
            let cases = [terms.then(same, as_long), terms.then(higher, rest)];
            as_long = terms.union_as_written(cases);
        }
        let (zeros, longer) = (self.zeros(), self.longer_numerals(bound.len() as u64));
        let greater = self.regexes.terms.union_as_written([as_long, longer]);
        Ok(self.regexes.terms.then(zeros, greater))
    }

    /// The words whose number is `value`.
    pub(super) fn numbers_at(&mut self, value: &UBig) -> Result<TermId, NoAnswer> {
        let (zeros, numeral) = (self.zeros(), self.regexes.word(&digits_of(value))?);
        Ok(self.regexes.terms.then(zeros, numeral))
    }

    /// The numerals of positive numbers with more than `count` digits.
    fn longer_numerals(&mut self, count: u64) -> TermId {
        let (first, rest) = (
            self.regexes.range(ZERO + 1, NINE),
            self.digits(count, UNBOUNDED),
        );
        self.regexes.terms.then(first, rest)
    }

    fn digits(&mut self, least: u64, most: u64) -> TermId {
        let digit = self.regexes.range(ZERO, NINE);
        self.regexes.terms.repeat(digit, Counts::new(least, most))
    }

    fn zeros(&mut self) -> TermId {
        let zero = self.regexes.range(ZERO, ZERO);
        self.regexes.terms.repeat(zero, Counts::STAR)
    }
}

fn digits_of(number: &UBig) -> Vec<u32> {
    number.to_string().bytes().map(u32::from).collect()
}
