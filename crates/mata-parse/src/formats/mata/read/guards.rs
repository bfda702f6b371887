//! From the text of a guard to its label.

use super::grammar::Shape;
use super::plain;
use crate::formats::section::kind::Kind;
use crate::formats::section::labels::{Interval, Labels};
use crate::formats::section::source::Source;
use crate::text::characters::code_point;
use crate::text::error::{ParseError, abridged};
use crate::text::quoting::{is_bare_variable, unquoted};

/// Negation, conjunction, disjunction and their kin in other notations.
const FOREIGN_OPERATORS: &str = "~^*+=<>,;/?¬∧∨⊕→↔⇒⇔";

impl Labels {
    /// The label of a guard that is known, or else is a plain formula.
    #[inline(always)]
    pub(super) fn plain_guard(&mut self, guard: &str, kind: Kind, nesting: usize) -> Option<u32> {
        let known = self.table(kind).find(guard);
        if known.is_some() || kind != Kind::Bits {
            return known;
        }
        self.builder.start(nesting);
        let formula = plain::formula(guard, &mut self.builder, &mut self.variables)?;
        self.formulae.push(formula);
        Some(self.bits.intern(guard))
    }

    /// The label of any guard.
    pub(super) fn guard<'t>(
        &mut self,
        source: Source<'t>,
        guard: &'t str,
        shape: &Shape<'t>,
        kind: Kind,
    ) -> Result<u32, ParseError> {
        if kind.is_explicit() {
            let name = unquoted(guard);
            self.symbol_spelling.record(&name, guard);
            return Ok(self.explicit.intern(&name));
        }
        if let Some(label) = self.table(kind).find(guard) {
            return Ok(label);
        }
        match shape {
            Shape::Formula(tokens) => {
                let formula = source.formula(tokens, |token| self.variable(source, token))?;
                self.formulae.push(formula);
            }
            Shape::Name => self.classes.push(Interval::Name(unquoted(guard).into())),
            Shape::Class { negated, ranges } => {
                let ranges = ranges.iter().map(|&(low, high)| range(source, low, high));
                let ranges = ranges.collect::<Result<_, _>>()?;
                self.classes.push(Interval::Class(*negated, ranges));
            }
        }
        Ok(self.table(kind).intern(guard))
    }

    /// Refuses the bare names that look like the constants and operators of other notations, unless
    /// they are declared.
    pub(super) fn variable(&mut self, source: Source<'_>, token: &str) -> Result<u32, ParseError> {
        let name = unquoted(token);
        let is_foreign = matches!(token, "true" | "false")
            || token.starts_with('-')
            || token.contains(|it| FOREIGN_OPERATORS.contains(it));
        let is_known = || self.variables.symbol(token).is_some();
        if token.starts_with('"') || !is_foreign || is_known() {
            if !is_bare_variable(token) {
                self.variable_spelling.record_first(&name, token);
            }
            return Ok(self.variables.intern(&name).get());
        }
        let message = match token {
            "true" | "false" => format!(r"write `\{token}` for the constant, or quote a variable"),
            _ => format!(
                "`{}` is not a variable: the operators are `!`, `&` and `|`, and a variable with \
                 such signs needs quotes",
                abridged(token)
            ),
        };
        Err(source.error(token, message))
    }
}

fn range(source: Source<'_>, low: &str, high: &str) -> Result<[Option<char>; 2], ParseError> {
    let bounds = [bound(source, low)?, bound(source, high)?];
    let [first, last] = bounds.map(|bound| bound.unwrap_or(char::MAX));
    if first > last {
        return Err(source.error(low, "this range ends before it starts"));
    }
    Ok(bounds)
}

fn bound(source: Source<'_>, text: &str) -> Result<Option<char>, ParseError> {
    let Some(escape) = text.strip_prefix('\\') else {
        return Ok(text.chars().next());
    };
    let found = match escape {
        "max" => return Ok(None),
        "min" => Some('\0'),
        "n" => Some('\n'),
        "r" => Some('\r'),
        "t" => Some('\t'),
        _ if escape.starts_with("u{") => code_point(escape).map(|it| it.0),
        _ => escape.chars().next().filter(|it| !it.is_alphanumeric()),
    };
    found.map(Some).ok_or_else(|| {
        let message = format!(
            r"`{}` is not a character; write one as `\u{{1f}}`",
            abridged(text)
        );
        source.error(text, message)
    })
}
