//! The lengths of strings. A comparison of one with a constant is a membership.

use dashu_int::IBig;
use mata_parse::regex::terms::{Counts, TermId};
use num_traits::{Euclid, Signed, ToPrimitive};

use super::translator::{Mode, Translator};
use crate::expr::no_answer::NoAnswer;
use crate::integers::linear::Test;
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::Var;
use crate::strings::circuit::Role;
use crate::strings::texts::{Text, TextId};
use crate::support::recursion::deeper;

/// A larger bound on the length of a replacement is left to arithmetic.
const LONG_RESULT: u16 = 1_000;
/// The same beside positions, where the paths of its transducer are counted anyway.
const SHORT_RESULT: u16 = 2;
/// The remainder of a length by a larger number does not become a regex.
const LONGEST_PERIOD: u64 = 100_000;

impl Translator<'_> {
    pub(super) fn length(&mut self, text: TextId) -> Result<Sum, NoAnswer> {
        if let Some(length) = self.texts.length(text) {
            return Ok(Sum::number(length));
        } else if self.memory.mode == Mode::Positions {
            return self.atoms().size(text);
        } else if let Some(known) = self.memory.known_lengths.get(&text) {
            return Ok(known.clone());
        }
        let mut sum = None;
        if let (Text::Concat(parts), Mode::Lengths) = (self.texts.get(text), self.memory.mode) {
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
        if self.memory.mode == Mode::Lengths && !self.is_opaque(length) {
            let is_natural = self.circuit.formulas.test(length.into(), Test::NonNegative);
            self.circuit.roles.definitions.insert(length, is_natural);
        }
        length
    }

    /// Whether this is a length that is no sum of the lengths of variables.
    fn is_opaque(&self, variable: Var) -> bool {
        (self.circuit.roles.measured(variable)).is_some_and(|it| {
            !matches!(
                self.texts.get(it),
                Text::Variable(_) | Text::Fresh(_) | Text::Numeral(_)
            )
        })
    }

    /// Whether the comparison of `variable`, which has this `role`, with a `constant` is to be a membership.
    fn suits_regex(&self, variable: Var, role: Role, constant: &IBig) -> bool {
        let is_replacement =
            matches!(role, Role::Length(text) if matches!(self.texts.get(text), Text::Replace(_)));
        let longest = if self.memory.mode == Mode::Positions {
            SHORT_RESULT
        } else {
            LONG_RESULT
        };
        match (self.memory.mode, role) {
            // The bound would multiply the states of the transducer.
            _ if is_replacement && !self.memory.is_last_mode && constant.abs() > longest.into() => {
                false
            }
            (Mode::Regexes, _) | (Mode::Lengths, Role::Number(_)) => true,
            _ => self.is_opaque(variable),
        }
    }

    /// The formula of a `test` that mentions a length, a position or a code, unless that is left to arithmetic.
    pub(super) fn of_lengths(
        &mut self,
        sum: &Sum,
        test: &Test,
    ) -> Result<Option<Formula>, NoAnswer> {
        if !self.circuit.roles.has_numbers_of_texts() {
            return Ok(None);
        } else if let [(variable, factor)] = sum.terms()
            && let Some(role) = self
                .circuit
                .roles
                .of(*variable)
                .filter(|it| it.is_number_of_text())
            && self.suits_regex(*variable, role, &sum.constant)
        {
            match test {
                Test::Zero if !(&sum.constant % factor).is_zero() => {
                    return Ok(Some(Formula::FALSE));
                }
                Test::Zero => return self.is_exactly(role, &(-&sum.constant / factor)).map(Some),
                Test::NonNegative => {
                    // A positive factor gives a lower bound, which is the negation of an upper one.
                    let room = if factor.is_positive() {
                        -&sum.constant - 1
                    } else {
                        sum.constant.clone()
                    };
                    let is_low = self.is_at_most(role, &room.div_euclid(&factor.abs()))?;
                    return Ok(Some(is_low.negated_if(factor.is_positive())));
                }
                Test::Multiple(modulus) => {
                    if let (Role::Length(text), true, Some(period @ ..=LONGEST_PERIOD)) =
                        (role, self.memory.is_last_mode, modulus.to_u64())
                    {
                        let fits =
                            |&length: &u64| ((factor * length + &sum.constant) % modulus).is_zero();
                        let terms = &mut self.regexes.terms;
                        let mut any =
                            |length| terms.repeat(TermId::ANY_CHAR, Counts::exactly(length));
                        let (firsts, round) = (
                            Vec::from_iter((0..period).filter(fits).map(&mut any)),
                            any(period),
                        );
                        let (first, rounds) = (terms.or(firsts), terms.repeat(round, Counts::STAR));
                        let regex = terms.then(first, rounds);
                        return self.member(text, regex).map(Some);
                    }
                }
            }
        }
        self.computes_with(sum);
        Ok(None)
    }

    /// Notes that the lengths and positions in `sum` are in arithmetic.
    pub(super) fn computes_with(&mut self, sum: &Sum) {
        for &(variable, _) in sum.terms() {
            let needed = match self.circuit.roles.of(variable) {
                Some(Role::Length(_)) if self.memory.mode == Mode::Positions => {
                    self.positions.measured.insert(variable);
                    Mode::Positions
                }
                Some(Role::Length(_))
                    if self.memory.mode == Mode::Regexes || !self.is_opaque(variable) =>
                {
                    Mode::Lengths
                }
                Some(role) if role.is_number_of_text() => Mode::Positions,
                _ => Mode::Regexes,
            };
            self.memory.needed = self.memory.needed.max(needed);
        }
    }
}
