//! The functions of positions as regexes, where their other arguments are constants.
//!
//! `(= (str.at x 2) "c")` is `x ∈ Σ²cΣ*`, and `(< (str.indexof x "ab" 0) 0)` is `x ∉ Σ*abΣ*`. While
//! [`Mode::Regexes`](super::translator::Mode) lasts, a slice is a *window*: its start and length are
//! numbers, and it may reach past the end. It is gone as soon as it meets a regex.

use dashu_int::{IBig, UBig};
use mata_parse::regex::terms::{Term, TermId};
use num_traits::ToPrimitive;

use super::translator::Translator;
use crate::expr::no_answer::NoAnswer;
use crate::expr::value::LAST_CHARACTER;
use crate::logic::formulas::Formula;
use crate::strings::circuit::Role;
use crate::strings::texts::TextId;

impl Translator<'_> {
    fn any(&mut self, least: &UBig, most: &UBig) -> TermId {
        self.regexes.repeat(TermId::ANY_CHAR, least, Some(most))
    }

    /// That `(str.substr whole start count)` matches `regex`, where `count` is not zero. The window is full, cut
    /// short by the end of `whole`, or empty.
    pub(super) fn window_matches(
        &mut self,
        whole: TextId,
        start: &UBig,
        count: &UBig,
        regex: TermId,
    ) -> Result<Formula, NoAnswer> {
        // The complement of a whole membership costs less than one inside its regex.
        if matches!(self.regexes.terms.get(regex), Term::Not(_)) {
            let other = self.regexes.terms.not(regex);
            return self
                .window_matches(whole, start, count, other)
                .map(|it| !it);
        }
        let full = self.of_length(regex, count, count);
        let cut_short = self.of_length(regex, &UBig::ONE, &(count - UBig::ONE));
        let (skipped, too_short) = (self.any(start, start), self.any(&UBig::ZERO, start));
        let terms = &mut self.regexes.terms;
        let cases = [
            terms.sequence([skipped, full, TermId::EVERYTHING].into_iter()),
            terms.then(skipped, cut_short),
            if terms.facts(regex).has_empty {
                too_short
            } else {
                TermId::NOTHING
            },
        ];
        let regex = terms.union_as_written(cases);
        self.member(whole, regex)
    }

    /// The words of `regex` with between `least` and `most` characters.
    fn of_length(&mut self, regex: TermId, least: &UBig, most: &UBig) -> TermId {
        let own = self.regexes.terms.facts(regex).lengths;
        if *least <= own.min.into()
            && most
                .to_u64()
                .is_some_and(|it| own.max <= it && it < u64::MAX)
        {
            return regex;
        }
        let fitting = self.any(least, most);
        self.regexes.terms.and([regex, fitting])
    }

    /// That a length, a position, a code or a number is at most `most`.
    pub(super) fn is_at_most(&mut self, number: Role, most: &IBig) -> Result<Formula, NoAnswer> {
        match (number, most.as_ubig()) {
            (Role::Length(text), Some(most)) => {
                let short = self.any(&UBig::ZERO, most);
                self.member(text, short)
            }
            (Role::Code(text), _) if *most >= IBig::NEG_ONE => {
                let least = (most + IBig::ONE).to_u32().unwrap_or(u32::MAX);
                let higher = self.regexes.range(least, LAST_CHARACTER);
                self.member(text, higher).map(|it| !it)
            }
            (Role::Number(text), bound) if *most >= IBig::NEG_ONE => {
                let greater = self.numbers_above(bound)?;
                self.member(text, greater).map(|it| !it)
            }
            (Role::Index(text, part, start), _) if *most >= IBig::NEG_ONE => {
                let missing = !self.occurs_between(text, part, start, None)?;
                let early = self.occurs_between(text, part, start, Some(most))?;
                Ok(self.circuit.or(vec![missing, early], self.regexes))
            }
            _ => Ok(Formula::FALSE),
        }
    }

    /// That a length, a position, a code or a number is `value`.
    pub(super) fn is_exactly(&mut self, number: Role, value: &IBig) -> Result<Formula, NoAnswer> {
        match (number, value.as_ubig()) {
            (_, None) if *value == IBig::NEG_ONE => self.is_at_most(number, value),
            (Role::Length(text), Some(length)) => {
                let fitting = self.any(length, length);
                self.member(text, fitting)
            }
            (Role::Code(text), Some(code)) if *code <= LAST_CHARACTER.into() => {
                let code = code.to_u32().unwrap_or_default();
                let only = self.regexes.range(code, code);
                self.member(text, only)
            }
            (Role::Number(text), Some(value)) => {
                let spellings = self.numbers_at(value)?;
                self.member(text, spellings)
            }
            (Role::Index(text, part, start), Some(_)) => {
                let by_then = self.occurs_between(text, part, start, Some(value))?;
                let earlier = self.occurs_between(text, part, start, Some(&(value - IBig::ONE)))?;
                Ok(self.circuit.and(vec![by_then, !earlier], self.regexes))
            }
            _ => Ok(Formula::FALSE),
        }
    }

    /// That the constant `part` stands in `text` at some position from `first` to `last`.
    fn occurs_between(
        &mut self,
        text: TextId,
        part: TextId,
        first: u64,
        last: Option<&IBig>,
    ) -> Result<Formula, NoAnswer> {
        let skipped = match last.map(IBig::as_ubig) {
            Some(None) => TermId::NOTHING,
            last => self
                .regexes
                .repeat(TermId::ANY_CHAR, &first.into(), last.flatten()),
        };
        let word = self
            .texts
            .regex(part, self.regexes, &mut self.memory.words)?;
        let regex = self
            .regexes
            .terms
            .sequence([skipped, word, TermId::EVERYTHING].into_iter());
        self.member(text, regex)
    }
}
