//! Reading the lines of one section.

use hashbrown::HashMap;
use mata_core::Meter;

use super::grammar::{Line, Shape, is_name};
use super::keys::KeyLine;
use super::plain;
use crate::formats::section::intake::Intake;
use crate::formats::section::kind::Kind;
use crate::formats::section::labels::Labels;
use crate::formats::section::open::Section;
use crate::model::bits::formula::Op;
use crate::text::error::{ParseError, abridged};
use crate::text::quoting::unquoted;

impl<'t> Section<'t> {
    /// Reads the lines of `rest` up to the next section, and returns the text from there on.
    pub(super) fn read(
        &mut self,
        mut rest: &'t str,
        intake: &mut Intake<'_, 't>,
    ) -> Result<&'t str, ParseError> {
        self.find_state = Self::first_mention;
        // The explicit symbols that stand in quotes. They count as used only at the end, which
        // shows those that also stand bare.
        let mut quoted = HashMap::new();
        while !rest.is_empty() {
            let length = match self.plain_transition(rest, intake.labels) {
                Some(([source, guard, target], label, length)) => {
                    self.add_edge(source, label, target);
                    self.use_label(label, guard, intake.labels)?;
                    length
                }
                None => match self.any_line(rest, intake, &mut quoted)? {
                    Some(length) => length,
                    None => break,
                },
            };
            rest = &rest[length..];
            self.step(length, intake.labels, intake.held, &mut intake.meter)?;
        }
        if !quoted.is_empty() {
            self.use_quoted(quoted, intake)?;
        }
        if !self.keys.punctuated.is_empty() {
            self.check_punctuation(intake)?;
        }
        self.warn_of_merged_states(intake);
        if self.kind == Kind::Bits {
            self.warn_of_variables_that_are_states(intake);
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
        intake: &mut Intake<'_, 't>,
        quoted: &mut HashMap<u32, &'t str>,
    ) -> Result<Option<usize>, ParseError> {
        let (line, length) = self.source.line(rest, self.kind, &mut intake.meter)?;
        let labels = &mut *intake.labels;
        match line {
            Line::Blank => {}
            Line::Section(_) => return Ok(None),
            Line::Key(name, values) => {
                let mut key_line = KeyLine {
                    source: self.source,
                    kind: self.kind,
                    states: &mut self.states,
                    keys: &mut self.keys,
                    remarks: &mut intake.remarks,
                };
                key_line.add(name, &values, labels)?;
                self.check_counts(name, labels)?;
            }
            Line::Transition {
                source,
                guard,
                shape,
                mut target,
            } => {
                let label = labels.guard(self.source, guard, &shape, self.kind)?;
                if let Shape::Formula(_) = shape {
                    target = self.bits_target([source, guard, target], label, labels)?;
                }
                self.add_edge(&unquoted(source), label, &unquoted(target));
                if self.kind.is_explicit() && guard.starts_with('"') {
                    quoted.entry(label).or_insert(guard);
                    self.check_counts(guard, labels)?;
                } else {
                    self.use_label(label, guard, labels)?;
                }
            }
        }
        Ok(Some(length))
    }

    #[inline(always)]
    fn add_edge(&mut self, source: &str, label: u32, target: &str) {
        let edge = [self.states.id(source), label, self.states.id(target)];
        self.edges.push(edge);
    }

    /// The state that a formula leads to, also where the line is written as in an alternating
    /// automaton: `p a1 & q`, or `p \false \true` for a state without transitions.
    fn bits_target(
        &self,
        [source, guard, target]: [&'t str; 3],
        label: u32,
        labels: &Labels,
    ) -> Result<&'t str, ParseError> {
        let shown = || abridged(target);
        if !is_name(target) {
            let is_constant = [r"\true", r"\false"].map(|it| it.eq_ignore_ascii_case(target));
            let is_false = *labels.formulae[label as usize] == [Op::Constant(false)];
            if is_false && is_constant.contains(&true) {
                return Ok(source);
            }
            let message = format!(
                r"expected a state, found `{}`, which only `\false` may lead to",
                shown()
            );
            return Err(self.source.error(target, message));
        }
        let between = self.source.span(&guard[guard.len()..], &target[..0]);
        let is_joined = between
            .lines()
            .any(|line| line.trim_start().starts_with('&'));
        let is_marked = || {
            let has_marker = |name: &str| name.starts_with('q');
            has_marker(source)
                && has_marker(target)
                && !labels.variables.iter().any(|it| has_marker(it.1))
        };
        // `p a & b` could also be a transition whose target was forgotten. So its last name is a
        // state only if both states start with `q`, and no variable does.
        if is_joined && !is_marked() {
            let message = format!(
                "the target is missing; if `{}` is a state, leave out the `&`",
                shown()
            );
            return Err(self.source.error(target, message));
        }
        Ok(target)
    }

    /// Where a state is first mentioned. Only messages ask, so the lines are read again.
    fn first_mention(&self, name: &str, meter: &mut Meter<'_>) -> &'t str {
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
