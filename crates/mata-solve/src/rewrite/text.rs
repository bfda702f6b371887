//! The functions of strings. A comparison with a constant is a membership.

use std::collections::VecDeque;

use mata_parse::regex::terms::TermId;

use super::translator::{Meaning, Mode, Translator};
use crate::evaluate::functions;
use crate::expr::Expr;
use crate::expr::no_answer::NoAnswer;
use crate::expr::op::Op;
use crate::integers::linear::Test;
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::strings::shapes::{End, quotient};
use crate::strings::texts::{Replace, Sought, Text, TextId};
use crate::strings::tuning::{LONG_WORD, MANY_WORDS};
use crate::support::recursion::deeper;

/// How many levels of a nested concatenation are searched for a constant at its end.
const DEEPEST_END: usize = 64;
/// A longer constant stays, since a few nested `let`s can make one of any length.
const LONGEST_END: u64 = 1 << 20;

impl Translator<'_> {
    /// Returns `None` if `op` is supported only on constants.
    pub(super) fn of_texts(
        &mut self,
        op: Op,
        arguments: &[Meaning],
        expr: Expr,
    ) -> Result<Option<Meaning>, NoAnswer> {
        use Meaning::{Regex, Text as Of};
        let is_comparison = matches!(
            op,
            Op::Equal | Op::PrefixOf | Op::SuffixOf | Op::Contains | Op::TextLess | Op::TextAtMost
        );
        let is_constant = |it: &Meaning| match *it {
            Of(text) => self.texts.length(text).is_some(),
            _ => self.number(*it).is_some(),
        };
        if !matches!(op, Op::Concat | Op::Length) && arguments.iter().all(is_constant) {
            return Ok(None);
        }
        let has_positions = self.memory.mode == Mode::Positions;
        let sum = |at: usize| self.as_sum(*arguments.get(at)?).cloned();
        let formula = match (op, arguments) {
            (Op::InRe, &[Of(text), Regex(regex)]) => self.member(text, regex)?,
            (Op::IsDigit, &[Of(text)]) => {
                let digit = self.regexes.range('0'.into(), '9'.into());
                self.member(text, digit)?
            }
            (_, &[Of(left), Of(right)]) if is_comparison => {
                match (self.texts.length(left), self.texts.length(right)) {
                    _ if left == right => Formula::constant(op != Op::TextLess),
                    _ if self.suits_layout(op, left, right) => {
                        self.relate(op, left, right, expr)?
                    }
                    (None, Some(_))
                        if !has_positions || !matches!(op, Op::PrefixOf | Op::SuffixOf) =>
                    {
                        self.compare(op, left, right, true)?
                    }
                    (Some(_), None) if !has_positions || op != Op::Contains => {
                        self.compare(op, right, left, false)?
                    }
                    _ => self.relate(op, left, right, expr)?,
                }
            }
            (Op::Length, &[Of(text)]) => {
                let sum = self.length(text)?;
                return self.sum(sum).map(Some);
            }
            (Op::At | Op::Substring, &[Of(text), ..]) => {
                let (start, count) = (sum(1).unwrap_or_default(), sum(2).unwrap_or(Sum::number(1)));
                return Ok(Some(Of(self.substring(text, start, count, expr)?)));
            }
            (Op::IndexOf, &[Of(text), Of(part), ..]) => {
                let start = sum(2).unwrap_or_default();
                let index = self.index_of(text, part, start, expr)?;
                return self.sum(index).map(Some);
            }
            (Op::ToCode, &[Of(text)]) => {
                let code = self.code(text, expr)?;
                return self.sum(code).map(Some);
            }
            (Op::ToInt, &[Of(text)]) => {
                let number = self.number_of(text, expr)?;
                return self.sum(number).map(Some);
            }
            (Op::Concat, _) => return Ok(self.concat(arguments, expr)?.map(Of)),
            (Op::Replace, &[Of(subject), Of(pattern), Of(replacement)])
                if has_positions || !arguments[1..].iter().all(is_constant) =>
            {
                return Ok(Some(Of(self.replace_first(
                    subject,
                    pattern,
                    replacement,
                    expr,
                )?)));
            }
            (Op::Replace | Op::ReplaceAll, &[Of(subject), Of(pattern), Of(replacement)]) => {
                let pattern = self
                    .word_regex(pattern)?
                    .map_or(Sought::Text(pattern), Sought::Regex);
                return self.replace(subject, pattern, replacement, op == Op::ReplaceAll, expr);
            }
            (Op::ReplaceRe | Op::ReplaceReAll, &[Of(subject), Regex(pattern), Of(replacement)]) => {
                return self.replace(
                    subject,
                    Sought::Regex(pattern),
                    replacement,
                    op == Op::ReplaceReAll,
                    expr,
                );
            }
            _ => return Ok(None),
        };
        Ok(Some(Meaning::Formula(formula)))
    }

    pub(super) fn member(&mut self, text: TextId, regex: TermId) -> Result<Formula, NoAnswer> {
        if let Some(word) = self.texts.word(text)? {
            self.step(word.len())?;
            return Ok(Formula::constant(self.regexes.matches(
                regex,
                &word,
                self.budget,
            )?));
        }
        let (text, regex) = self.without_end(text, regex, End::Front, DEEPEST_END)?;
        let (text, regex) = self.without_end(text, regex, End::Back, DEEPEST_END)?;
        match self.texts.get(text) {
            _ if self.memory.mode == Mode::Positions => self.atoms().member(text, regex),
            Text::Slice {
                whole,
                start,
                length,
            } => {
                let [start, count] =
                    [start, length].map(|it| it.constant.as_ubig().cloned().unwrap_or_default());
                let whole = *whole;
                deeper(|| self.window_matches(whole, &start, &count, regex))
            }
            _ => Ok(self.circuit.member(text, regex, self.regexes)),
        }
    }

    /// The same membership without the constants at one `end` of `text`: `"q"·x ∈ qR` is `x ∈ R`.
    fn without_end(
        &mut self,
        text: TextId,
        mut regex: TermId,
        end: End,
        depth: usize,
    ) -> Result<(TextId, TermId), NoAnswer> {
        let (Text::Concat(parts), 1..) = (self.texts.get(text), depth) else {
            return Ok((text, regex));
        };
        let mut parts = VecDeque::from(parts.clone());
        let pop = if end == End::Front {
            VecDeque::pop_front
        } else {
            VecDeque::pop_back
        };
        let push = if end == End::Front {
            VecDeque::push_front
        } else {
            VecDeque::push_back
        };
        while let Some(mut part) = pop(&mut parts) {
            match self.texts.length(part) {
                Some(..LONGEST_END) => {
                    let word = self.texts.word(part)?.unwrap_or_default();
                    self.regexes.make_room(word.len())?;
                    if let Some(rest) = quotient(self.regexes, regex, &word, end) {
                        regex = rest;
                        continue;
                    }
                }
                Some(_) => {}
                None => (part, regex) = self.without_end(part, regex, end, depth - 1)?,
            }
            push(&mut parts, part);
            break;
        }
        Ok((self.texts.concat(parts.into())?, regex))
    }

    /// Whether this comparison with a constant would make large automata, and is better left to a layout.
    fn suits_layout(&mut self, op: Op, left: TextId, right: TextId) -> bool {
        let is_long = |it| self.texts.length(it) >= Some(LONG_WORD);
        let is_concat =
            |it| matches!(self.texts.get(it), Text::Concat(_)) && self.texts.length(it).is_none();
        match op {
            Op::Equal => is_long(left) && is_concat(right) || is_long(right) && is_concat(left),
            Op::PrefixOf | Op::SuffixOf => is_long(right),
            Op::Contains => {
                // On one variable mata-regex builds no product, unless the length is in arithmetic.
                let is_built = is_concat(left) || self.memory.mode == Mode::Lengths;
                self.memory.searched_words += usize::from(is_built);
                is_long(left) || self.memory.searched_words >= MANY_WORDS
            }
            _ => false,
        }
    }

    /// The relation `op` between two texts, neither of which is taken as a regex.
    fn relate(
        &mut self,
        op: Op,
        left: TextId,
        right: TextId,
        expr: Expr,
    ) -> Result<Formula, NoAnswer> {
        self.need_positions(expr)?;
        match op {
            Op::Equal => self.atoms().equal(left, right),
            Op::Contains => self.atoms().contains(left, right),
            Op::PrefixOf => self.stands_at(left, right, Sum::default()),
            Op::SuffixOf => {
                let offset = self.length(right)? - self.length(left)?;
                self.stands_at(left, right, offset)
            }
            _ => {
                let excess =
                    self.order(right, left, expr)? - Sum::number(u8::from(op == Op::TextLess));
                self.test(excess, Test::NonNegative)
            }
        }
    }

    /// The regex of just this text, if it is constant.
    pub(super) fn word_regex(&mut self, text: TextId) -> Result<Option<TermId>, NoAnswer> {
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
    ) -> Result<Formula, NoAnswer> {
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

    fn concat(&mut self, arguments: &[Meaning], expr: Expr) -> Result<Option<TextId>, NoAnswer> {
        let text = |argument: &Meaning| match *argument {
            Meaning::Text(text) => Some(text),
            _ => None,
        };
        let Some(parts) = arguments.iter().map(text).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        parts
            .iter()
            .try_for_each(|&it| self.use_as_part(it, expr))?;
        self.texts.concat(parts).map(Some)
    }

    /// A [window](super::windows) cannot be a part of another text.
    fn use_as_part(&mut self, text: TextId, expr: Expr) -> Result<(), NoAnswer> {
        match self.texts.get(text) {
            Text::Slice { .. } => self.need_positions(expr),
            _ => Ok(()),
        }
    }

    fn replace(
        &mut self,
        subject: TextId,
        pattern: Sought,
        replacement: TextId,
        is_all: bool,
        expr: Expr,
    ) -> Result<Option<Meaning>, NoAnswer> {
        if let (Sought::Regex(pattern), Some(word)) = (pattern, self.texts.word(subject)?) {
            // The matches are known, and the result is what lies between them and the replacements.
            let (mut parts, mut end) = (Vec::new(), 0);
            let spans = (self.regexes).replaced_spans(pattern, &word, is_all, self.budget)?;
            if let Some(replacement) = self.texts.word(replacement)? {
                let value = functions::replaced(&word, spans.into_iter(), &replacement)?;
                return self.constant(value).map(Some);
            }
            for span in spans {
                parts.extend([
                    self.texts.add(Text::Word(word[end..span.0].into()))?,
                    replacement,
                ]);
                end = span.1;
            }
            parts.push(self.texts.add(Text::Word(word[end..].into()))?);
            self.use_as_part(replacement, expr)?;
            return Ok(Some(Meaning::Text(self.texts.concat(parts)?)));
        }
        let replace = Replace::new(subject, pattern, replacement, is_all);
        match replace.rational(self.texts) {
            Some(_) => self.use_as_part(subject, expr)?,
            None => self.need_variable(expr)?,
        }
        Ok(Some(Meaning::Text(self.texts.add(Text::Replace(replace))?)))
    }
}
