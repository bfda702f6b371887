//! Reading the lines of one section.

use mata_core::Meter;

use super::grammar::Line;
use super::keys::{KeyLine, Keys};
use super::kind::Kind;
use super::labels::Labels;
use super::plain;
use super::source::Source;
use crate::model::state_names::StateNames;
use crate::text::error::ParseError;
use crate::text::quoting::unquoted;

/// Source, label and target.
pub(super) type Edge = [u32; 3];

/// A section while it is read. Its states are ids, since the keys may come last.
pub(super) struct Section<'t> {
    pub(super) source: Source<'t>,
    pub(super) kind: Kind,
    /// Its first line's `@NFA`.
    pub(super) title: &'t str,
    /// Counts from 1, over all files.
    pub(super) number: usize,
    pub(super) edges: Vec<Edge>,
    /// Its distinct labels, each with its first use.
    pub(super) used: Vec<(u32, &'t str)>,
    pub(super) states: StateNames,
    pub(super) keys: Keys<'t>,
}

impl<'t> Section<'t> {
    /// Reads the lines of `rest` up to the next section, and returns the text from there on.
    /// `held` is the memory of the earlier sections.
    pub(super) fn read(
        &mut self,
        mut rest: &'t str,
        labels: &mut Labels,
        meter: &mut Meter<'_>,
        held: usize,
    ) -> Result<&'t str, ParseError> {
        while !rest.is_empty() {
            let length = match self.plain_transition(rest, labels) {
                Some(([source, guard, target], label, length)) => {
                    self.add_transition([source, guard, target], label, labels)?;
                    length
                }
                None => match self.any_line(rest, labels, meter)? {
                    Some(length) => length,
                    None => break,
                },
            };
            rest = &rest[length..];
            let others = self.states.num_others();
            let memory = || held + size_of_val(&*self.edges) + 64 * others + labels.memory_usage();
            meter.step(1 + length / 16, others, memory)?;
        }
        Ok(rest)
    }

    #[inline(always)]
    fn plain_transition(
        &self,
        rest: &'t str,
        labels: &mut Labels,
    ) -> Option<([&'t str; 3], u32, usize)> {
        if self.kind.is_explicit() {
            let (parts, length) = plain::explicit(rest)?;
            return Some((parts, labels.explicit.intern_plain(parts[1]), length));
        }
        let (parts, length) = plain::guarded(rest)?;
        let label = labels.plain_guard(parts[1], self.kind, self.source.limits.nesting)?;
        Some((parts, label, length))
    }

    /// Reads a line and returns its length, unless it opens a section.
    #[inline(never)]
    fn any_line(
        &mut self,
        rest: &'t str,
        labels: &mut Labels,
        meter: &mut Meter<'_>,
    ) -> Result<Option<usize>, ParseError> {
        let (line, length) = self.source.line(rest, self.kind, meter)?;
        match line {
            Line::Blank => {}
            Line::Section(_) => return Ok(None),
            Line::Key(name, values) => {
                let mut key_line = KeyLine {
                    source: self.source,
                    kind: self.kind,
                    states: &mut self.states,
                    keys: &mut self.keys,
                };
                key_line.add(name, &values, labels)?;
                self.check_counts(name, labels)?;
            }
            Line::Transition {
                source,
                guard,
                shape,
                target,
            } => {
                let label = labels.guard(self.source, guard, &shape, self.kind)?;
                self.add_transition([&unquoted(source), guard, &unquoted(target)], label, labels)?;
            }
        }
        Ok(Some(length))
    }

    #[inline(always)]
    fn add_transition(
        &mut self,
        [source, guard, target]: [&str; 3],
        label: u32,
        labels: &mut Labels,
    ) -> Result<(), ParseError> {
        let edge = [self.states.id(source), label, self.states.id(target)];
        self.edges.push(edge);
        if labels.table(self.kind).mark_used(label, self.number) {
            self.used.push((label, self.source.span(guard, guard)));
            self.check_counts(guard, labels)?;
        }
        Ok(())
    }

    fn check_counts(&self, place: &str, labels: &mut Labels) -> Result<(), ParseError> {
        let (source, limits) = (self.source, self.source.limits);
        if labels.table(self.kind).len() > limits.symbols {
            return Err(source.too_many(place, "symbols or guards", limits.symbols));
        }
        if labels.variables.len() > limits.variables {
            return Err(source.too_many(place, "bit variables", limits.variables));
        }
        Ok(())
    }

    /// Where a state is first mentioned. Only errors ask, so the lines are read again.
    pub(super) fn find_state(&self, name: &str, meter: &mut Meter<'_>) -> &'t str {
        let mut rest = &self.source.text[self.source.offset(self.title)..];
        while !rest.is_empty() {
            let (tokens, length) = match plain::explicit(rest) {
                Some(([source, _, target], length)) => (vec![source, target], length),
                None => match self.source.line(rest, self.kind, meter) {
                    Ok((Line::Transition { source, target, .. }, n)) => (vec![source, target], n),
                    Ok((Line::Key(key, values), n)) if !is_about_symbols(key) => (values, n),
                    Ok((_, length)) => (Vec::new(), length),
                    Err(_) => break,
                },
            };
            if let Some(token) = tokens.into_iter().find(|token| unquoted(token) == name) {
                return token;
            }
            rest = &rest[length..];
        }
        self.title
    }
}

fn is_about_symbols(key: &str) -> bool {
    let key = key.to_ascii_lowercase();
    key.starts_with("%alphabet") || key == "%epsilon"
}
