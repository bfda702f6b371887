//! The operators that make regexes, and the equality of two.

use mata_core::LimitError;
use mata_parse::regex::terms::{Counts, TermId, UNBOUNDED};
use mata_regex::on_terms;

use super::translator::{Meaning, Translator};
use crate::expr::Expr;
use crate::expr::no_answer::NoAnswer;
use crate::expr::op::Op;
use crate::logic::formulas::Formula;
use crate::strings::regexes::from_char;

impl Translator<'_> {
    /// The regex of a word or a range as it is mostly written, which needs no texts.
    #[inline]
    pub(super) fn literal_regex(&mut self, expr: Expr) -> Option<Result<TermId, LimitError>> {
        let exprs = self.exprs;
        let literal = |&expr: &Expr| (exprs.op(expr) == Op::Text).then(|| exprs.characters(expr));
        match (exprs.op(expr), exprs.arguments(expr)) {
            (Op::ToRe, [word]) => Some(self.regexes.word(literal(word)?)),
            (Op::Range, [low, high]) => Some(Ok(self.range(literal(low)?, literal(high)?))),
            _ => None,
        }
    }

    fn range(&mut self, low: &[u32], high: &[u32]) -> TermId {
        match (low, high) {
            (&[low], &[high]) => self.regexes.range(low, high),
            _ => TermId::NOTHING,
        }
    }

    pub(super) fn regex(
        &mut self,
        op: Op,
        arguments: &[Meaning],
        expr: Expr,
    ) -> Result<Option<TermId>, NoAnswer> {
        let not_constant = || NoAnswer::Outside(expr, "a regex that is not constant");
        match (op, arguments) {
            (Op::ToRe, &[Meaning::Text(text)]) => {
                self.word_regex(text)?.map(Some).ok_or_else(not_constant)
            }
            (Op::Range, &[Meaning::Text(low), Meaning::Text(high)]) => {
                let (low, high) = self
                    .texts
                    .word(low)?
                    .zip(self.texts.word(high)?)
                    .ok_or_else(not_constant)?;
                Ok(Some(self.range(&low, &high)))
            }
            (Op::Loop, [Meaning::Regex(item), counts @ ..]) => {
                let counts = counts.iter().map(|&it| {
                    self.number(it)
                        .ok_or_else(not_constant)
                        .map(|it| it.as_ubig().cloned())
                });
                let counts = counts
                    .collect::<Result<Option<Vec<_>>, _>>()?
                    .ok_or(NoAnswer::Outside(expr, "a negative count"))?;
                let item = self.regexes.plainer(*item);
                Ok(Some(self.regexes.repeat(item, &counts[0], counts.get(1))))
            }
            _ => Ok(self.of_regexes(op, arguments)),
        }
    }

    fn of_regexes(&mut self, op: Op, arguments: &[Meaning]) -> Option<TermId> {
        let parts = &mut self.parts;
        parts.clear();
        let is_boolean = matches!(op, Op::Inter | Op::Diff | Op::Comp);
        for argument in arguments {
            let Meaning::Regex(part) = argument else {
                return None;
            };
            parts.push(if is_boolean {
                *part
            } else {
                self.regexes.plainer(*part)
            });
        }
        let regexes = &mut self.regexes;
        Some(match op {
            Op::Nothing => TermId::NOTHING,
            Op::All => TermId::EVERYTHING,
            Op::AllChar => TermId::ANY_CHAR,
            Op::Then => regexes.sequence(parts),
            Op::Union => regexes.terms.union_as_written(parts.drain(..)),
            Op::Inter => regexes.terms.intersection_as_written(parts.drain(..)),
            Op::Diff => {
                parts[1..].iter_mut().for_each(|it| *it = regexes.not(*it));
                regexes.terms.intersection_as_written(parts.drain(..))
            }
            Op::Comp => regexes.not(parts[0]),
            Op::Star => regexes.terms.repeat(parts[0], Counts::STAR),
            Op::Plus => regexes.terms.repeat(parts[0], Counts::new(1, UNBOUNDED)),
            Op::Optional => regexes.terms.repeat(parts[0], Counts::OPTIONAL),
            _ => return None,
        })
    }

    /// Whether two regexes are equal. A word that tells them apart is kept for the evaluator.
    pub(super) fn same_language(
        &mut self,
        arguments: &[Meaning],
    ) -> Result<Option<Formula>, NoAnswer> {
        let &[Meaning::Regex(left), Meaning::Regex(right)] = arguments else {
            return Ok(None);
        };
        for (inside, outside) in [(left, right), (right, left)] {
            let outside = self.regexes.not(outside);
            let difference = self.regexes.terms.and([inside, outside]);
            if let Some(word) =
                on_terms::find_word(&mut self.regexes.terms, difference, self.budget)?
            {
                self.distinguishing_words
                    .push(word.chars().map(from_char).collect());
                return Ok(Some(Formula::FALSE));
            }
        }
        Ok(Some(Formula::TRUE))
    }
}
