//! One file while it is read: its text, its finished sections and its warnings.

use mata_core::Meter;

use super::close::Draft;
use super::kind::Kind;
use super::labels::Labels;
use super::open::Section;
use super::source::Source;
use crate::model::options::Numbering;
use crate::text::error::{ParseError, Warning};

/// What the reader of a format is given.
pub(crate) struct Intake<'a, 't> {
    pub(crate) source: Source<'t>,
    pub(crate) labels: &'a mut Labels,
    pub(crate) meter: Meter<'a>,
    /// The memory of the text and of the earlier sections.
    pub(crate) held: usize,
    /// Warnings, each with its place.
    pub(crate) remarks: Vec<(&'t str, String)>,
    pub(super) numbering: Numbering,
    /// How many sections were begun in all files, counting those that were refused.
    pub(super) sections_begun: &'a mut usize,
    /// The finished sections, each with the slice of the text where it starts.
    pub(super) drafts: Vec<(&'t str, Draft)>,
}

impl<'t> Intake<'_, 't> {
    pub(crate) fn begin(&mut self, kind: Kind, title: &'t str) -> Section<'t> {
        *self.sections_begun += 1;
        Section::new(self.source, kind, title, *self.sections_begun)
    }

    pub(crate) fn end(&mut self, section: Section<'t>) -> Result<(), ParseError> {
        self.held += 512 + section.edge_bytes();
        let title = section.title;
        let draft = section.close(self.labels, self.numbering, &mut self.meter)?;
        self.drafts.push((title, draft));
        Ok(())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.drafts.is_empty()
    }

    pub(crate) fn warn(&mut self, place: &'t str, message: impl Into<String>) {
        self.remarks.push((place, message.into()));
    }

    /// The remarks as warnings, in the order of the text. One pass finds the lines and columns of
    /// all.
    pub(super) fn warnings(&mut self, file: Option<&str>) -> Vec<Warning> {
        let source = self.source;
        self.remarks.sort_by_key(|remark| source.offset(remark.0));
        let (mut line, mut column, mut counted) = (1, 1, 0);
        let warnings = self.remarks.drain(..).map(|(place, message)| {
            let before = &source.text[counted..source.offset(place)];
            counted += before.len();
            for character in before.chars() {
                (line, column) = match character {
                    '\n' => (line + 1, 1),
                    _ => (line, column + 1),
                };
            }
            let file = file.map(String::from);
            Warning {
                file,
                line,
                column,
                message,
            }
        });
        warnings.collect()
    }
}
