//! The lines of a Walnut file that follow its alphabet.

use crate::formats::section::source::Source;
use crate::text::characters::is_digits;
use crate::text::error::ParseError;

pub(super) enum Line<'t> {
    /// A state, and whether it is final.
    State(&'t str, bool),
    /// The digits, each with its place, and the targets. `*` has no digit.
    Transition(Vec<(Option<i32>, &'t str)>, &'t str),
}

/// The lines that are neither blank nor comments.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.lines().map(str::trim);
    lines.filter(|line| !line.is_empty() && !line.starts_with('#'))
}

pub(crate) fn opens(text: &str) -> bool {
    let mut lines = lines(text);
    let is_state = |line: &str| line.split_whitespace().next().is_some_and(is_digits);
    match [lines.next(), lines.next(), lines.next()] {
        [Some("true" | "false"), None, _] => true,
        [Some(alphabet), Some(state), third] if is_state(state) => {
            // A number system may also go without its `msd_`. Then only an arrow tells.
            let is_arrow = |line: &str| {
                let digits = line.split_once("->").map(|it| it.0);
                digits.is_some_and(|it| it.chars().all(|it| "0123456789*+- ".contains(it)))
            };
            ["msd", "lsd", "{"]
                .iter()
                .any(|it| alphabet.starts_with(it))
                || third.is_some_and(is_arrow)
        }
        _ => false,
    }
}

/// The integer that `text` starts with, and the rest. Walnut allows blanks after a sign.
pub(super) fn integer<'t>(source: Source<'t>, text: &'t str) -> Result<(i32, &'t str), ParseError> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text).trim_start();
    let (digits, rest) = unsigned.split_at(unsigned.bytes().take_while(u8::is_ascii_digit).count());
    let sign = if text.starts_with('-') { -1 } else { 1 };
    match digits.parse::<i32>() {
        Ok(value) => Ok((sign * value, rest.trim_start())),
        Err(_) if digits.is_empty() => Err(source.error(text, "expected a number")),
        Err(_) => Err(source.error(text, "this number is too large")),
    }
}

impl<'t> Line<'t> {
    pub(super) fn parse(source: Source<'t>, line: &'t str) -> Result<Self, ParseError> {
        let Some((mut rest, targets)) = line.split_once("->") else {
            return Self::state(source, line);
        };
        if line.len() > source.limits.line_length {
            return Err(source.too_long(line));
        }
        let mut digits = Vec::new();
        while !rest.is_empty() {
            let (digit, after) = match rest.strip_prefix('*') {
                Some(after) => (None, after.trim_start()),
                None => integer(source, rest).map(|it| (Some(it.0), it.1))?,
            };
            digits.push((digit, rest));
            rest = after;
        }
        match targets.trim() {
            "" => Err(source.error(targets, "expected a state after the arrow")),
            targets => Ok(Self::Transition(digits, targets)),
        }
    }

    fn state(source: Source<'t>, line: &'t str) -> Result<Self, ParseError> {
        let Some((state, output)) = line.split_once(char::is_whitespace) else {
            let message = "a state needs its output, 0 or 1; without one this is a transducer of \
                           Walnut, a Mealy machine, not a finite automaton";
            return Err(match is_digits(line) {
                true => source.error(line, message),
                false => source.unexpected(line, "a state and its output, or a transition"),
            });
        };
        let output = output.trim_start();
        match integer(source, output)? {
            (value @ (0 | 1), "") => Ok(Self::State(state, value == 1)),
            (value, "") => {
                let message = format!(
                    "this is a Moore machine, not a finite automaton: a state has the output {value}"
                );
                Err(source.error(output, message))
            }
            (_, rest) => Err(source.unexpected(rest, "`->` or the end of the line")),
        }
    }
}
