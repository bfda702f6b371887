//! Reading .mata files.
//!
//! A line is cut into parts by `plain` or else by `grammar`, and collected by its `section`. At its
//! end that becomes a `draft`, and `assemble` gives symbols to all the drafts together.

mod assemble;
mod draft;
mod grammar;
mod keys;
mod kind;
mod labels;
mod plain;
mod section;
mod source;
#[cfg(test)]
mod tests;
mod words;

use mata_core::Budget;

use self::draft::Draft;
use self::grammar::Line;
use self::kind::Kind;
use self::labels::Labels;
use self::section::Section;
use self::source::Source;
use crate::model::automaton::Automaton;
use crate::model::options::ReadOptions;
use crate::model::state_names::StateNames;
use crate::text::decode::Text;
use crate::text::error::{ParseError, ParseErrorKind, Warning, abridged};
use crate::text::limits::ReadLimits;

const NO_SECTION: &str = "a .mata file starts with a section line, such as `@NFA-explicit`";

/// The sections of the files that are read together.
#[derive(Debug, Default)]
pub(crate) struct Sections {
    labels: Labels,
    drafts: Vec<Draft>,
    /// Those of refused files included.
    sections_begun: usize,
    /// The bytes of the drafts.
    held: usize,
    /// The error of a caller who wants only one section.
    pub(crate) second_section: Option<ParseError>,
}

impl Sections {
    /// Reads one file, and returns the number of its sections and its warnings.
    pub(crate) fn add(
        &mut self,
        file: Option<&str>,
        decoded: &Text<'_>,
        file_size: usize,
        options: &ReadOptions,
        budget: &Budget,
    ) -> Result<(usize, Vec<Warning>), ParseError> {
        let source = Source {
            text: decoded.as_str(),
            decoded,
            limits: &options.limits,
        };
        let mut meter = budget.meter("reading");
        let (mut drafts, mut unknown_keys, mut second) = (Vec::new(), Vec::new(), None);
        let (mut rest, mut held) = (source.text, self.held);
        while !rest.is_empty() {
            let read = source.line(rest, Kind::Explicit, &mut meter);
            let (title, length) = match read {
                Ok((Line::Blank, length)) => (None, length),
                Ok((Line::Section(title), length)) => (Some(title), length),
                Err(error) if error.kind() != ParseErrorKind::Syntax => return Err(error),
                Err(error) if rest.trim_start().starts_with('@') => return Err(error),
                _ => return Err(source.error(rest.trim_start(), NO_SECTION)),
            };
            rest = &rest[length..];
            let Some(title) = title else { continue };
            second = second.or(Some(title).filter(|_| !drafts.is_empty()));
            self.sections_begun += 1;
            let mut section = Section {
                source,
                kind: keys::section_kind(source, title)?,
                title,
                number: self.sections_begun,
                edges: Vec::with_capacity((rest.len() / 8).min(64)),
                used: Vec::new(),
                states: StateNames::default(),
                keys: keys::Keys::default(),
            };
            rest = section.read(rest, &mut self.labels, &mut meter, held + file_size)?;
            held += 512 + size_of_val(&*section.edges);
            unknown_keys.extend(section.keys.unknown.iter().map(|it| it.0));
            drafts.push(section.close(&self.labels, options.numbering, &mut meter)?);
        }
        if drafts.is_empty() {
            let message = format!("there is no automaton here: {NO_SECTION}");
            return Err(source.error(source.text, message));
        }
        if let (Some(title), None) = (second, &self.second_section) {
            let error = source.error(title, "expected one automaton, but a second starts here");
            self.second_section = Some(file.into_iter().fold(error, ParseError::with_file));
        }
        let added = drafts.len();
        self.drafts.append(&mut drafts);
        self.held = held;
        Ok((added, warnings(file, source, &unknown_keys)))
    }

    pub(crate) fn finish(
        self,
        limits: &ReadLimits,
        budget: &Budget,
    ) -> Result<Vec<Automaton>, ParseError> {
        assemble::assemble(self.drafts, self.labels, limits, budget)
    }
}

fn warnings(file: Option<&str>, source: Source<'_>, unknown_keys: &[&str]) -> Vec<Warning> {
    let mut warnings = Vec::new();
    let (mut line, mut counted) = (1, 0);
    for key in unknown_keys {
        let before = &source.text[counted..source.offset(key)];
        line += before.matches('\n').count();
        counted += before.len();
        warnings.push(Warning {
            file: file.map(String::from),
            line,
            column: 1 + before.chars().rev().take_while(|&it| it != '\n').count(),
            message: format!("unknown key `{}` is kept, and has no effect", abridged(key)),
        });
    }
    warnings
}
