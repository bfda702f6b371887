//! The functions of strings. A comparison with a constant is a membership.

use mata_parse::regex::terms::TermId;
use mata_regex::bare;

use super::translator::{Meaning, Translator};
use crate::evaluate::functions;
use crate::evaluate::spans::{Reading, leftmost_shortest};
use crate::expr::Expr;
use crate::expr::op::Op;
use crate::expr::stop::Stop;
use crate::logic::formulas::Formula;
use crate::strings::regexes::to_char;
use crate::strings::texts::{Text, TextId};

impl Translator<'_> {
    /// Returns `None` if `op` is supported only on constants.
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
                    .word_regex(pattern)?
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
            return Ok(self.circuit.member(text, regex, self.regexes));
        };
        self.step(word.len())?;
        let word = String::from_iter(word.iter().copied().map(to_char));
        let matches = bare::matches(&self.regexes.terms, regex, &word, self.budget)?;
        Ok(Formula::constant(matches))
    }

    /// The regex of just this text, if it is constant.
    pub(super) fn word_regex(&mut self, text: TextId) -> Result<Option<TermId>, Stop> {
        let regex = |_| self.texts.regex(text, self.regexes, &mut self.memory.words);
        Ok(self.texts.length(text).map(regex).transpose()?)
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
                .regex(constant, self.regexes, &mut self.memory.words)?;
            let regex = self
                .regexes
                .terms
                .sequence([before, word, after].into_iter());
            return self.member(text, regex);
        }
        let word = self.texts.word(constant)?.unwrap_or_default();
        // These regexes have a few terms for each character, and cannot be stopped half-way.
        self.regexes
            .make_room(word.len() * if op == Op::Contains { 32 } else { 4 })?;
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
        let Some(word) = self.texts.word(subject)? else {
            let text = Text::Replace {
                subject,
                pattern,
                replacement,
                is_all,
            };
            return Ok(Some(Meaning::Text(self.texts.add(text)?)));
        };
        let characters = Vec::from_iter(word.iter().copied().map(to_char));
        let spans = leftmost_shortest(word.len(), is_all, |window, starts, reading| {
            self.step(window.len())?;
            let (terms, text) = (&self.regexes.terms, &characters[window]);
            let is_backward = reading == Reading::Backward;
            Ok(bare::ends(
                terms,
                pattern,
                text,
                starts,
                is_backward,
                self.budget,
            )?)
        })?;
        let value = functions::replaced(&word, spans.into_iter(), &replacement)?;
        self.constant(value).map(Some)
    }
}
