//! VTF, the VATA format, which is only read. Its tokens are those of .mata, which descends from it.
//!
//! ```text
//! @NFA
//! %States p q
//! %Initial p
//! %Final q
//! p a q
//! q () p    an epsilon transition
//! ```

use super::format::Format;
use super::mata::{near_miss, plain_transition};
use super::section::builder::Builder;
use super::section::intake::Intake;
use super::section::kind::Kind;
use crate::text::error::{ParseError, abridged};
use crate::text::quoting::unquoted;

const KEYS: [&str; 6] = [
    "%Alphabet",
    "%Symbol-Vars",
    "%States",
    "%Initial",
    "%Final",
    "%Transitions",
];

/// Whether a `text` that opens with the section line `title` is VTF rather than .mata.
pub(super) fn is_likely(title: &str, text: &str, named: Option<Format>) -> bool {
    let has_own_key = || {
        let keys =
            Vec::from_iter(key_lines(text).filter_map(|line| line.split_whitespace().next()));
        keys.iter()
            .any(|&key| key == "%States" || key == "%Transitions")
            && !keys.iter().any(|key| key.eq_ignore_ascii_case("%Epsilon"))
    };
    match title {
        "@NFA-BDD" | "@NFA-BDD-FULL" => true,
        "@NFA" | "@NFT" => {
            named == Some(Format::Vtf) || named != Some(Format::Mata) && has_own_key()
        }
        _ => false,
    }
}

/// The lines that start with `%`.
fn key_lines(text: &str) -> impl Iterator<Item = &str> {
    let starts = memchr::memchr_iter(b'%', text.as_bytes());
    let is_first = move |&at: &usize| {
        let before = text[..at].trim_end_matches([' ', '\t']);
        before.is_empty() || before.ends_with('\n')
    };
    starts
        .filter(is_first)
        .filter_map(|at| text[at..].lines().next())
}

pub(super) fn read(intake: &mut Intake<'_, '_>) -> Result<(), ParseError> {
    let (source, mut rest) = (intake.source, intake.source.text);
    // In the first form of the format, a key's values run on up to the next key.
    let keys_run_on = key_lines(rest).any(|line| line.starts_with("%Transitions"));
    while !rest.is_empty() {
        let (tokens, length) = source.tokens(rest, &mut intake.meter)?;
        rest = &rest[length..];
        let what = match tokens[..] {
            [] => continue,
            [title @ ("@NFA" | "@NFA-BDD")] => {
                let mut section = Section {
                    builder: Builder::new(intake, Kind::Explicit, title),
                    width: None,
                };
                rest = section.read(rest, keys_run_on)?;
                section.builder.finish()?;
                continue;
            }
            ["@NTA", ..] => "a tree automaton",
            ["@NFT" | "@SFT", ..] => "a transducer",
            ["@SFA", ..] => "a symbolic automaton",
            ["@NFA-BDD-FULL", ..] => "an automaton with symbolic states",
            _ => "something else",
        };
        let message =
            format!("of VTF, only @NFA and @NFA-BDD sections are read, and this is {what}");
        return Err(source.error(tokens[0], message));
    }
    if intake.is_empty() {
        return Err(source.error(
            source.text,
            "there is no automaton here: VTF starts with `@NFA`",
        ));
    }
    Ok(())
}

struct Section<'b, 'a, 't> {
    builder: Builder<'b, 'a, 't>,
    /// If the symbols are bit vectors, their length.
    width: Option<usize>,
}

impl<'t> Section<'_, '_, 't> {
    /// Reads the lines of `rest` up to the next section, and returns the text from there on.
    fn read(&mut self, mut rest: &'t str, keys_run_on: bool) -> Result<&'t str, ParseError> {
        let source = self.builder.section.source;
        let mut open_key = None;
        while !rest.is_empty() {
            if let (Some(([from, symbol, to], length)), None) = (plain_transition(rest), open_key) {
                self.transition(from, Some(symbol), to)?;
                rest = &rest[length..];
                continue;
            }
            let (tokens, length) = source.tokens(rest, &mut self.builder.intake.meter)?;
            match (&tokens[..], open_key) {
                ([], _) => {}
                ([title, ..], _) if title.starts_with('@') => break,
                (["%Transitions"], _) => open_key = None,
                (&[key, ref values @ ..], _) if key.starts_with('%') => {
                    self.key(key, values)?;
                    open_key = keys_run_on.then_some(key);
                }
                (values, Some(key)) => self.key(key, values)?,
                (&[from, "(", ")", to], None) => self.transition(from, None, to)?,
                (&[from, symbol, to], None) => self.transition(from, Some(symbol), to)?,
                ([first, ..], None) => {
                    return Err(source.error(first, "a transition is `source symbol target`"));
                }
            }
            rest = &rest[length..];
            self.builder.step()?;
        }
        Ok(rest)
    }

    fn key(&mut self, key: &'t str, values: &[&'t str]) -> Result<(), ParseError> {
        let source = self.builder.section.source;
        match key {
            "%States" | "%Initial" | "%Final" => {
                for token in values {
                    let state = self.state(token)?;
                    match key {
                        "%Initial" => self.builder.start_in(state),
                        "%Final" => self.builder.accept_in(state),
                        _ => self.builder.mention(state)?,
                    }
                }
            }
            "%Alphabet" => {
                // Files that were made from Timbuk keep its ranks, and its marker of initial states.
                let ranked = |token: &&'t str| {
                    Some(token.rsplit_once(':')?).filter(|it| matches!(it.1, "0" | "1"))
                };
                let is_ranked = values.iter().all(|token| ranked(token).is_some());
                for token in values {
                    match ranked(token).filter(|_| is_ranked) {
                        Some((_, "0")) => {}
                        Some((name, _)) => _ = self.builder.letter(name, token)?,
                        None => _ = self.builder.letter(&unquoted(token), token)?,
                    }
                }
            }
            "%Symbol-Vars" => {
                let width = values.first().and_then(|it| it.parse().ok());
                let is_first = self.builder.section.edges.is_empty();
                self.width = width.filter(|_| values.len() == 1 && is_first);
                if self.width.is_none() {
                    let message =
                        "`%Symbol-Vars` takes one number, and stands before the transitions";
                    return Err(source.error(key, message));
                }
            }
            "%Name" => {}
            _ => self.unknown_key(key)?,
        }
        Ok(())
    }

    /// Warns of an unknown key. A misspelling of a known one is an error, since ignoring it would
    /// change the language.
    fn unknown_key(&mut self, key: &'t str) -> Result<(), ParseError> {
        let (intake, shown) = (&mut *self.builder.intake, abridged(key));
        if let Some(meant) = near_miss(key, KEYS.into_iter()) {
            let message = format!("unknown key `{shown}`; did you mean `{meant}`?");
            return Err(intake.source.error(key, message));
        }
        if intake
            .remarks
            .last()
            .is_none_or(|last| !std::ptr::eq(last.0, key))
        {
            intake.warn(key, format!("unknown key `{shown}` has no effect"));
        }
        Ok(())
    }

    fn state(&mut self, token: &'t str) -> Result<u32, ParseError> {
        if let "!" | "&" | "|" | "(" | ")" = token {
            let message = format!("expected a state, found `{token}`; put such a name in quotes");
            return Err(self.builder.section.source.error(token, message));
        }
        Ok(self.builder.section.states.id(&unquoted(token)))
    }

    fn transition(
        &mut self,
        from: &'t str,
        symbol: Option<&'t str>,
        to: &'t str,
    ) -> Result<(), ParseError> {
        let (from, to) = (self.state(from)?, self.state(to)?);
        let Some(token) = symbol else {
            return self.builder.edge(from, None, to);
        };
        let (source, name) = (self.builder.section.source, unquoted(token));
        let is_bits = |width| name.len() == width && name.bytes().all(|it| b"01x*".contains(&it));
        // In a bit vector, `x` stands for both bits.
        let free = match self.width {
            Some(width) if is_bits(width) => {
                Vec::from_iter(name.match_indices(['x', '*']).map(|it| it.0))
            }
            Some(width) if self.builder.section.title == "@NFA-BDD" => {
                let message =
                    format!("expected {width} of `0`, `1` and `x`, as `%Symbol-Vars` says");
                return Err(source.error(token, message));
            }
            _ => Vec::new(),
        };
        let max = source.limits.symbols;
        let count = u32::try_from(free.len())
            .ok()
            .and_then(|it| 1_usize.checked_shl(it));
        let count = count
            .filter(|&it| it <= max)
            .ok_or_else(|| source.too_many(token, "symbols", max))?;
        let mut name = name;
        for choice in 0..count {
            for (bit, &at) in free.iter().enumerate() {
                name.to_mut()
                    .replace_range(at..=at, ["0", "1"][choice >> bit & 1]);
            }
            let label = self.builder.letter(&name, token)?;
            self.builder.edge(from, Some(label), to)?;
        }
        Ok(())
    }
}
