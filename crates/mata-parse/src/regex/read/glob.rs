//! Globs: the wildcards of shells, access policies and routes.
//!
//! In the dialect `glob` a slash is a character like any other, as in Python's `fnmatch`. In
//! `path-glob` only a written slash and `**` match one.

use mata_core::Meter;

use super::anchors;
use super::cursor::Cursor;
use crate::model::chars::CharSet;
use crate::regex::error::{RegexError, RegexErrorKind};
use crate::regex::options::{Dialect, RegexOptions, max_parts};
use crate::regex::terms::{Counts, TermId, Terms};
use crate::regex::warning::{Cause, RegexWarning};

/// A `{` that is still open.
struct Brace {
    start: usize,
    /// The items before the `{`.
    before: Vec<TermId>,
    /// Those that a comma has ended so far.
    alternatives: Vec<TermId>,
    is_at_component_start: bool,
    /// The offset of a `**` that ends one of its alternatives.
    final_stars: Option<usize>,
}

pub(super) struct GlobParser<'a, 'budget> {
    cursor: Cursor<'a, 'budget>,
    terms: &'a mut Terms,
    options: &'a RegexOptions,
    is_path: bool,
    /// The items of the innermost alternative, or of the whole glob.
    items: Vec<TermId>,
    braces: Vec<Brace>,
    /// A *component* is what stands between two slashes.
    is_at_component_start: bool,
    /// Whether a `]` may be ahead. Without this, each `[` would search to the end.
    may_have_class: bool,
}

impl<'a, 'budget> GlobParser<'a, 'budget> {
    pub(super) fn new(
        terms: &'a mut Terms,
        pattern: &'a str,
        options: &'a RegexOptions,
        meter: &'a mut Meter<'budget>,
    ) -> Self {
        Self {
            cursor: Cursor::new(pattern, options, meter),
            terms,
            options,
            is_path: options.dialect() == Dialect::PathGlob,
            items: Vec::new(),
            braces: Vec::new(),
            is_at_component_start: true,
            may_have_class: true,
        }
    }

    pub(super) fn run(mut self) -> Result<(TermId, Vec<RegexWarning>), RegexError> {
        if self.options.is_boolean {
            let message = "a glob has no Boolean operators";
            return Err(RegexError::new(RegexErrorKind::Unsupported, None, message));
        }
        let max_ranges = max_parts(self.options.max_size).saturating_add(self.terms.num_ranges());
        while let (start, Some(next)) = (self.cursor.at, self.cursor.next()) {
            self.token(start, next)?;
            if self.terms.num_ranges() > max_ranges {
                let message = "the classes have too many ranges for the size limit";
                return Err(self.cursor.error(RegexErrorKind::TooLarge, start, message));
            }
            let memory = || self.terms.memory_usage() + 16 * start;
            self.cursor.meter.step(8, 0, memory)?;
        }
        if let Some(Brace { start, .. }) = self.braces.pop() {
            let (span, message) = (start..start + 1, "this brace is never closed");
            return Err(RegexError::new(RegexErrorKind::Syntax, span, message));
        }
        let whole = anchors::whole_text(self.terms, self.items.into_iter(), self.options);
        Ok((whole, self.cursor.warnings))
    }

    fn token(&mut self, start: usize, next: char) -> Result<(), RegexError> {
        let starts_component = std::mem::take(&mut self.is_at_component_start);
        let item = match (next, self.is_path) {
            ('*', false) => TermId::EVERYTHING,
            ('*', true) => self.stars(start, starts_component),
            ('?', _) => self.wildcard(CharSet::new(), true),
            ('[', _) => match self.class(start)? {
                Some(class) => class,
                None => self.literal(start, next)?,
            },
            ('\\', true) => match self.cursor.next() {
                Some(escaped) => self.literal(start, escaped)?,
                None => return Err(self.cursor.syntax(start, "this backslash escapes nothing")),
            },
            ('{', true) => return self.open(start, starts_component),
            (',', true) if !self.braces.is_empty() => {
                self.end_alternative();
                return Ok(());
            }
            ('}', true) => self.close(start)?,
            ('{', false) => {
                self.check_brace(start, ",", Cause::GlobBraces);
                self.literal(start, next)?
            }
            _ => self.literal(start, next)?,
        };
        // Stars in a row are one.
        if item != TermId::EVERYTHING || self.items.last() != Some(&item) {
            self.items.push(item);
        }
        Ok(())
    }

    fn literal(&mut self, start: usize, character: char) -> Result<TermId, RegexError> {
        self.cursor.in_universe(start, character.into())?;
        self.is_at_component_start = character == '/';
        let cases = self.cursor.folded(character.into())?;
        if let Some(alphabet) = &self.options.alphabet {
            self.cursor.check_alphabet(start, &cases, alphabet);
        }
        Ok(self.terms.set(cases))
    }

    /// One character among the `members`, or outside them if negated. In a path it is never a slash.
    fn wildcard(&mut self, members: CharSet, is_negated: bool) -> TermId {
        let (mode, slash) = (self.cursor.mode, self.is_path.then_some('/'));
        let allowed = mode.negated_if(slash.into_iter().collect(), true);
        (self.terms).set(mode.negated_if(members, is_negated).intersection(&allowed))
    }

    /// The stars of a path. Two that are a whole component stand for any number of components.
    fn stars(&mut self, start: usize, starts_component: bool) -> TermId {
        while self.cursor.eat("*") {}
        let count = self.cursor.at - start;
        if count == 2 && starts_component {
            if self.cursor.eat("/") {
                self.is_at_component_start = true;
                let slash = self.terms.char('/');
                let folders = self.terms.then(TermId::EVERYTHING, slash);
                return self.terms.repeat(folders, Counts::OPTIONAL);
            }
            match (self.cursor.peek(), self.braces.last_mut()) {
                (None, _) => return TermId::EVERYTHING,
                (Some(',' | '}'), Some(brace)) => {
                    brace.final_stars = Some(start);
                    return TermId::EVERYTHING;
                }
                _ => {}
            }
        }
        if count > 1 {
            self.cursor.warn(Cause::GlobStars, start..self.cursor.at);
        }
        let one = self.wildcard(CharSet::new(), true);
        self.terms.repeat(one, Counts::STAR)
    }

    /// The class that opens at `start`. In `glob`, a `[` that is never closed opens none.
    fn class(&mut self, start: usize) -> Result<Option<TermId>, RegexError> {
        let mut is_negated = self.cursor.eat("!") || self.is_path && self.cursor.eat("^");
        // The first member may be a `]`.
        let rest = self.cursor.rest();
        let first = rest.chars().next().map_or(0, char::len_utf8);
        let length = self.may_have_class.then(|| rest[first..].find(']'));
        let Some(inside) = length.flatten().map(|length| &rest[..first + length]) else {
            (self.cursor.at, self.may_have_class) = (start + 1, false);
            return match self.is_path {
                true => Err(self.cursor.syntax(start, "this class is never closed")),
                false => Ok(None),
            };
        };
        self.cursor.at += inside.len() + 1;
        if inside.contains("[:") && inside.ends_with(':') {
            self.cursor.warn(Cause::GlobPosix, start..self.cursor.at);
        } else if inside.starts_with('^') && !is_negated {
            self.cursor.warn(Cause::GlobCaret, start + 1..start + 2);
        }
        let (characters, mut ranges) = (Vec::from_iter(inside.chars()), Vec::new());
        let mut members = &characters[..];
        while let Some(&low) = members.first() {
            let (high, length) = match members {
                [_, '-', high, ..] => (*high, 3),
                _ => (low, 1),
            };
            self.cursor.in_universe(start, low.max(high).into())?;
            if low > high && self.is_path {
                return Err(self
                    .cursor
                    .syntax(start, "a range in this class is backward"));
            } else if low == '!' && ranges.is_empty() && !is_negated && low <= high {
                // Python drops backward ranges before it looks for the `!`, so `[z-a!x]` is `[!x]`.
                is_negated = true;
                ranges.extend(members[1..length].iter().map(|&it| it..=it));
            } else if low <= high {
                ranges.push(low..=high);
            }
            members = &members[length..];
        }
        let members = self.cursor.folded(CharSet::from_ranges(ranges))?;
        Ok(Some(self.wildcard(members, is_negated)))
    }

    /// Warns if the `{` at `start` opens a pair of braces with `mark` inside, and no other brace.
    fn check_brace(&mut self, start: usize, mark: &str, cause: Cause) {
        let rest = self.cursor.rest();
        let (inside, after) = rest.split_at(rest.find(['{', '}']).unwrap_or(0));
        if inside.contains(mark) && after.starts_with('}') {
            self.cursor.warn(cause, start..start + inside.len() + 2);
        }
    }

    fn open(&mut self, start: usize, is_at_component_start: bool) -> Result<(), RegexError> {
        let limit = self.options.max_nesting;
        if self.braces.len() == limit {
            let message = format!("braces are nested deeper than the limit of {limit}");
            return Err(self.cursor.error(RegexErrorKind::TooLarge, start, message));
        }
        if self.cursor.peek().is_some_and(char::is_alphanumeric) {
            self.check_brace(start, "..", Cause::GlobSequence);
        }
        self.is_at_component_start = is_at_component_start;
        self.braces.push(Brace {
            start,
            before: std::mem::take(&mut self.items),
            alternatives: Vec::new(),
            is_at_component_start,
            final_stars: None,
        });
        Ok(())
    }

    fn end_alternative(&mut self) {
        if let Some(brace) = self.braces.last_mut() {
            (brace.alternatives).push(self.terms.sequence(self.items.drain(..)));
            self.is_at_component_start = brace.is_at_component_start;
        }
    }

    fn close(&mut self, at: usize) -> Result<TermId, RegexError> {
        self.end_alternative();
        let Some(brace) = self.braces.pop() else {
            return Err(self.cursor.syntax(at, "this brace closes nothing"));
        };
        (self.items, self.is_at_component_start) = (brace.before, false);
        match (
            brace.final_stars,
            self.cursor.peek(),
            self.braces.last_mut(),
        ) {
            (None, ..) | (_, None, _) => {}
            (stars, Some(',' | '}'), Some(outer)) => outer.final_stars = stars,
            (Some(stars), ..) => {
                let message = "matchers differ on a ** that ends an alternative but not the glob; \
                    move what follows into the braces";
                let span = stars..stars + 2;
                return Err(RegexError::new(RegexErrorKind::Unsupported, span, message));
            }
        }
        Ok(self.terms.union_as_written(brace.alternatives))
    }
}
