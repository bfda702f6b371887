//! The functions of strings. A comparison with a constant is a membership.

use mata_parse::regex::terms::TermId;
use mata_regex::bare;

use super::{Meaning, Translator};
use crate::expr::Expr;
use crate::expr::op::Op;
use crate::expr::stop::Stop;
use crate::logic::formulas::Formula;
use crate::strings::regexes::to_char;
use crate::strings::texts::{Text, TextId};

impl Translator<'_> {
    /// There is none for what only constants have a meaning under.
    pub(super) fn of_texts(
        &mut self,
        op: Op,
        arguments: &[Meaning],
        expr: Expr,
    ) -> Result<Option<Meaning>, Stop> {
        use Meaning::{Regex, Text as Of};
        let is_comparison = matches!(
            op,
            Op::Equal | Op::PrefixOf | Op::SuffixOf | Op::Contains | Op::TextLess | Op::TextAtMost
        );
        let formula = match (op, arguments) {
            (Op::InRe, &[Of(text), Regex(regex)]) => self.member(text, regex)?,
            (Op::IsDigit, &[Of(text)]) => {
                let digit = self.regexes.range('0'.into(), '9'.into());
                self.member(text, digit)?
            }
            (_, &[Of(left), Of(right)]) if is_comparison => {
                match (self.texts.length(left), self.texts.length(right)) {
                    _ if left == right => Formula::constant(op != Op::TextLess),
                    (Some(_), Some(_)) => return Ok(None),
                    (None, Some(_)) => self.compare(op, left, right, true)?,
                    (Some(_), None) => self.compare(op, right, left, false)?,
                    (None, None) => {
                        return Err(Stop::Outside(
                            expr,
                            "a comparison of two strings, neither of them constant",
                        ));
                    }
                }
            }
            (Op::Length, &[Of(text)]) => {
                let sum = self.length(text)?;
                return self.sum(sum).map(Some);
            }
            (Op::Concat, _) => return Ok(self.concat(arguments)?.map(Of)),
            (Op::Replace | Op::ReplaceAll, &[Of(subject), Of(pattern), Of(replacement)])
                if self.texts.length(subject).is_none() =>
            {
                let pattern = self
                    .word_regex(pattern)
                    .ok_or(Stop::Outside(expr, "a pattern that is not constant"))?;
                return self.replace(subject, pattern, replacement, op == Op::ReplaceAll, expr);
            }
            (Op::ReplaceRe | Op::ReplaceReAll, &[Of(subject), Regex(pattern), Of(replacement)]) => {
                return self.replace(subject, pattern, replacement, op == Op::ReplaceReAll, expr);
            }
            _ => return Ok(None),
        };
        Ok(Some(Meaning::Formula(formula)))
    }

    pub(super) fn member(&mut self, text: TextId, regex: TermId) -> Result<Formula, Stop> {
        let Some(word) = self.texts.word(text)? else {
            return Ok(self.circuit.member(text, regex, &self.regexes));
        };
        self.matches(&word, regex).map(Formula::constant)
    }

    fn matches(&mut self, word: &[u32], regex: TermId) -> Result<bool, Stop> {
        self.step(word.len())?;
        let word = String::from_iter(word.iter().copied().map(to_char));
        Ok(bare::matches(
            &self.regexes.terms,
            regex,
            &word,
            self.budget,
        )?)
    }

    /// The regex of just this text, if it is constant.
    pub(super) fn word_regex(&mut self, text: TextId) -> Option<TermId> {
        self.texts
            .length(text)
            .map(|_| self.texts.regex(text, &mut self.regexes, &mut self.words))
    }

    /// The relation `op` between `text`, which may be its first argument, and a `constant`.
    fn compare(
        &mut self,
        op: Op,
        text: TextId,
        constant: TextId,
        is_first: bool,
    ) -> Result<Formula, Stop> {
        const ANY: TermId = TermId::EVERYTHING;
        let around = match (op, is_first) {
            (Op::Equal, _) => Some((TermId::EMPTY, TermId::EMPTY)),
            (Op::PrefixOf, false) => Some((TermId::EMPTY, ANY)),
            (Op::SuffixOf, false) => Some((ANY, TermId::EMPTY)),
            (Op::Contains, true) => Some((ANY, ANY)),
            _ => None,
        };
        if let Some((before, after)) = around {
            let word = self
                .texts
                .regex(constant, &mut self.regexes, &mut self.words);
            let regex = self
                .regexes
                .terms
                .sequence([before, word, after].into_iter());
            return self.member(text, regex);
        }
        let word = self.texts.word(constant)?.unwrap_or_default();
        // These regexes have a few terms for each character, and cannot be stopped half-way.
        self.meter
            .check(0, 400 * word.len() * if op == Op::Contains { 8 } else { 1 })?;
        let (regex, is_negated) = match op {
            Op::PrefixOf => (self.regexes.prefixes(&word), false),
            Op::SuffixOf => (self.regexes.suffixes(&word), false),
            Op::Contains => (self.regexes.factors(&word), false),
            _ => (
                self.regexes
                    .before(&word, (op == Op::TextAtMost) == is_first),
                !is_first,
            ),
        };
        Ok(self.member(text, regex)?.negated_if(is_negated))
    }

    fn concat(&mut self, arguments: &[Meaning]) -> Result<Option<TextId>, Stop> {
        let text = |argument: &Meaning| match *argument {
            Meaning::Text(text) => Some(text),
            _ => None,
        };
        let Some(mut parts) = arguments.iter().map(text).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        parts.retain(|&it| self.texts.length(it) != Some(0));
        match parts[..] {
            [] => self.texts.add(Text::Word(Vec::new())).map(Some),
            [only] => Ok(Some(only)),
            _ => self.texts.add(Text::Concat(parts)).map(Some),
        }
    }

    fn replace(
        &mut self,
        subject: TextId,
        pattern: TermId,
        replacement: TextId,
        is_all: bool,
        expr: Expr,
    ) -> Result<Option<Meaning>, Stop> {
        let replacement = self
            .texts
            .word(replacement)?
            .ok_or(Stop::Outside(expr, "a replacement that is not constant"))?;
        let text = match self.texts.word(subject)? {
            Some(word) => Text::Word(self.replaced(&word, pattern, &replacement, is_all)?),
            None => Text::Replace {
                subject,
                pattern,
                replacement,
                is_all,
            },
        };
        Ok(Some(Meaning::Text(self.texts.add(text)?)))
    }

    /// `word` with its leftmost and shortest match replaced, or each such that is not empty.
    fn replaced(
        &mut self,
        mut word: &[u32],
        pattern: TermId,
        replacement: &[u32],
        is_all: bool,
    ) -> Result<Vec<u32>, Stop> {
        let (mut result, least) = (Vec::new(), usize::from(is_all));
        let filled = self.regexes.not(TermId::EMPTY);
        let pattern = self
            .regexes
            .terms
            .and([pattern].into_iter().chain(is_all.then_some(filled)));
        let at_start = self.regexes.terms.then(pattern, TermId::EVERYTHING);
        loop {
            if self.matches(word, at_start)? {
                let mut end = least;
                while !self.matches(&word[..end], pattern)? {
                    end += 1;
                }
                result.extend(replacement);
                Stop::check_length(result.len())?;
                word = &word[end..];
                if is_all {
                    continue;
                }
            } else if let [first, rest @ ..] = word {
                result.push(*first);
                word = rest;
                continue;
            }
            return Ok([&result, word].concat());
        }
    }
}
