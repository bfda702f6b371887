//! One file's text, cut into lines, with the reason why a line is malformed.

use mata_core::Meter;

use super::grammar::{self, Line, is_name, is_operator};
use super::plain;
use crate::formats::section::kind::Kind;
use crate::formats::section::source::Source;
use crate::model::bits::formula::{Fault, Formula, FormulaBuilder, Op};
use crate::text::error::{ParseError, abridged};

/// The grammar is this many times slower than the fast path.
const GRAMMAR_COST: usize = 16;
/// About what its tokens take for each byte of a formula.
const GRAMMAR_BYTES: usize = 64;

impl<'t> Source<'t> {
    /// The line that `rest` starts with, and its length.
    pub(super) fn line(
        self,
        rest: &'t str,
        kind: Kind,
        meter: &mut Meter<'_>,
    ) -> Result<(Line<'t>, usize), ParseError> {
        if let Some(line) = plain::other(rest) {
            return Ok(line);
        }
        let (window, first_line) = self.window(rest, meter)?;
        let is_cut = window.len() < rest.len();
        let Some((line, length)) = grammar::line(window, kind)? else {
            let found = grammar::tokens(window, kind)?;
            if is_cut && !found.rest.contains('\n') {
                return Err(self.too_long(rest));
            }
            self.check_encoding(&found.tokens)?;
            return Err(self.explain(&found, kind));
        };
        if is_cut && length == window.len() {
            return Err(self.too_long(rest));
        }
        match &line {
            Line::Blank => {}
            Line::Section(name) => self.check_encoding(&[name])?,
            Line::Key(name, values) => self.check_encoding(&[&[*name], &values[..]].concat())?,
            Line::Transition {
                source,
                guard,
                shape,
                target,
            } => {
                self.check_encoding(&[source, target])?;
                match shape {
                    // A formula can have comments in it, where it is continued.
                    grammar::Shape::Formula(tokens) => self.check_encoding(tokens)?,
                    _ => self.check_encoding(&[guard])?,
                }
            }
        }
        meter.step(GRAMMAR_COST * length.saturating_sub(first_line), 0, || 0)?;
        Ok((line, length))
    }

    /// The tokens of the line that `rest` starts with, in whatever order, and its length.
    pub(crate) fn tokens(
        self,
        rest: &'t str,
        meter: &mut Meter<'_>,
    ) -> Result<(Vec<&'t str>, usize), ParseError> {
        if let Some(found) = plain::tokens(rest) {
            return Ok(found);
        }
        let (window, _) = self.window(rest, meter)?;
        let found = grammar::tokens(window, Kind::Explicit)?;
        if window.len() < rest.len() && found.rest.is_empty() {
            return Err(self.too_long(rest));
        }
        self.check_encoding(&found.tokens)?;
        if !found.is_whole_line {
            return Err(self.explain_token(found.rest, Kind::Explicit));
        }
        Ok((found.tokens, window.len() - found.rest.len()))
    }

    /// The start of `rest` that pest is given, and the length of the first line. pest keeps all the
    /// tokens of its input in memory, so that input is cut at the limit on the length of a line.
    fn window(self, rest: &'t str, meter: &mut Meter<'_>) -> Result<(&'t str, usize), ParseError> {
        let most = self.limits.line_length.min(rest.len());
        let room = (0..=most).rfind(|&at| rest.is_char_boundary(at));
        let window = &rest[..room.unwrap_or(0)];
        let first_line = memchr::memchr(b'\n', window.as_bytes());
        if window.len() < rest.len() && first_line.is_none() {
            return Err(self.too_long(rest));
        }
        let first_line = first_line.unwrap_or(window.len());
        meter.step(GRAMMAR_COST * first_line, 0, || GRAMMAR_BYTES * first_line)?;
        Ok((window, first_line))
    }

    /// The formula of `tokens`, of which there is at least one. `variable` gives a name its number.
    pub(super) fn formula(
        self,
        tokens: &[&'t str],
        mut variable: impl FnMut(&'t str) -> Result<u32, ParseError>,
    ) -> Result<Formula, ParseError> {
        let mut builder = FormulaBuilder::default();
        builder.start(self.limits.nesting);
        for &token in tokens {
            let step = match token {
                _ if is_operator(token) => {
                    builder.operator(token.as_bytes()[0], self.offset(token))
                }
                _ if is_name(token) => builder.operand(Op::Literal(variable(token)?, true)),
                _ if token.eq_ignore_ascii_case(r"\true") => builder.operand(Op::Constant(true)),
                _ if token.eq_ignore_ascii_case(r"\false") => builder.operand(Op::Constant(false)),
                _ => {
                    let token_text = abridged(token);
                    let message = format!(r"`{token_text}` is neither `\true` nor `\false`");
                    return Err(self.error(token, message));
                }
            };
            step.map_err(|fault| self.formula_error(fault, token, "before"))?;
        }
        let last = tokens[tokens.len() - 1];
        (builder.finish()).map_err(|fault| self.formula_error(fault, last, "after"))
    }

    fn formula_error(self, fault: Fault, token: &str, side: &str) -> ParseError {
        let shown = abridged(token);
        let message = match fault {
            Fault::OperandMissing => format!("an operand is missing {side} `{shown}`"),
            Fault::OperatorMissing => format!("`&` or `|` is missing before `{shown}`"),
            Fault::Unopened => "this parenthesis was never opened".into(),
            Fault::Unclosed(at) => {
                return ParseError::syntax(self.text, at, "this parenthesis is never closed");
            }
            Fault::TooDeep => {
                return self.too_many(token, "nested parentheses", self.limits.nesting);
            }
        };
        self.error(token, message)
    }

    fn explain(self, found: &grammar::Tokens<'t>, kind: Kind) -> ParseError {
        const QUOTE_IT: &str = "put a name with special characters in double quotes";
        if !found.is_whole_line {
            return self.explain_token(found.rest, kind);
        }
        let tokens = &found.tokens[..];
        let (Some(&first), Some(&last)) = (tokens.first(), tokens.last()) else {
            return self.error(found.rest, "this line cannot be read");
        };
        let guard_name = if kind.is_explicit() {
            "symbol"
        } else {
            "guard"
        };
        let shape = format!("a transition is `source {guard_name} target`");
        if first.len() == 1 && first.starts_with(['@', '%']) {
            return self.error(first, format!("a name must follow `{first}` directly"));
        }
        if first.starts_with('@') {
            return self.error(last, "a section's name stands alone on its line");
        }
        if let Some(state) = [first, last].into_iter().find(|it| !is_name(it)) {
            let message = format!("expected a state, found `{}`; {shape}", abridged(state));
            return self.error(state, message);
        }
        let [_, guard @ .., _] = tokens else {
            return self.error(first, format!("{shape}, but this line has one part"));
        };
        if guard.is_empty() {
            return self.error(first, format!("{shape}, but this line has two parts"));
        }
        if kind == Kind::Bits
            && let Err(error) = self.formula(guard, |_| Ok(0))
        {
            return error;
        }
        if let Some(special) = guard.iter().find(|it| !is_name(it)) {
            let shown = abridged(special);
            let message = format!("`{shown}` belongs in the formulae of @NFA-bits; {QUOTE_IT}");
            return self.error(special, message);
        }
        let message = format!("{shape}, but this line has {} parts", tokens.len());
        self.error(tokens.get(3).unwrap_or(&last), message)
    }

    /// Why `rest` does not start with a token.
    fn explain_token(self, rest: &'t str, kind: Kind) -> ParseError {
        let line = rest.split('\n').next().unwrap_or_default();
        if let Some(at) = line.find(|it: char| it.is_control() && !it.is_whitespace()) {
            let (rest, code) = (&line[at..], line[at..].chars().next().map_or(0, u32::from));
            let message =
                format!(r"control character U+{code:04X}; in quotes, write `\u{{{code:x}}}`");
            let wrong_encoding = self.check_encoding(&[rest]).err();
            return wrong_encoding.unwrap_or_else(|| self.error(rest, message));
        }
        let message = match line.as_bytes() {
            [b'[', ..] if kind == Kind::Intervals => "this class is never closed",
            [b'\\', ..] => "a backslash that continues a line must come last on it",
            [b'"', inside @ ..] if !has_closing_quote(inside) => "this quote is never closed",
            _ => "quotes must enclose a whole name, with a space on each side",
        };
        self.error(rest, message)
    }
}

fn has_closing_quote(mut inside: &[u8]) -> bool {
    loop {
        inside = match inside {
            [] => return false,
            [b'"', ..] => return true,
            [b'\\', _, rest @ ..] | [_, rest @ ..] => rest,
        };
    }
}
