//! What the readers of all formats share.
//!
//! A *section* is one automaton of a file. Its symbols cannot be numbered until all files are read,
//! since they share one alphabet. So reading has three steps:
//!
//! - The reader of a format gets the file as an [`Intake`], and fills one `open::Section` for each
//!   automaton, directly or through a `builder::Builder`. A transition there has a *label*: the
//!   number of its symbol's name, or of its guard's text, in the tables of [`Labels`].
//! - `close` checks a section against its keys and numbers its states. The result is a [`Draft`].
//! - `assemble` finds the symbols of each label, for all drafts together, and builds the automata.

mod assemble;
pub(super) mod builder;
pub(super) mod close;
pub(super) mod declarations;
pub(super) mod guarded;
pub(super) mod intake;
pub(super) mod kind;
pub(super) mod labels;
pub(super) mod open;
pub(super) mod source;

use mata_core::Budget;

use self::close::Draft;
use self::guarded::Guarded;
use self::intake::Intake;
use self::labels::Labels;
use self::source::Source;
use crate::model::automaton::Automaton;
use crate::model::options::ReadOptions;
use crate::text::decode::Text;
use crate::text::error::{ParseError, Warning};
use crate::text::limits::ReadLimits;

/// The sections of the files that are read together.
#[derive(Debug, Default)]
pub(super) struct Sections {
    labels: Labels,
    drafts: Vec<Draft>,
    /// How many sections were begun, counting those of files that were refused.
    sections_begun: usize,
    /// The bytes of memory that the drafts take.
    held: usize,
    /// The error for a caller who wants only one section, once a file has had a second.
    pub(super) second_section: Option<ParseError>,
}

impl Sections {
    /// Lets `read` take in one file, and returns the number of its sections and its warnings.
    pub(super) fn add(
        &mut self,
        file: Option<&str>,
        decoded: &Text<'_>,
        options: &ReadOptions,
        budget: &Budget,
        read: impl FnOnce(&mut Intake<'_, '_>) -> Result<(), ParseError>,
    ) -> Result<(usize, Vec<Warning>), ParseError> {
        let (text, limits) = (decoded.as_str(), &options.limits);
        let source = Source {
            text,
            decoded,
            limits,
        };
        let mut intake = Intake {
            source,
            labels: &mut self.labels,
            meter: budget.meter("reading"),
            held: self.held + text.len(),
            remarks: Vec::new(),
            numbering: options.numbering,
            sections_begun: &mut self.sections_begun,
            drafts: Vec::new(),
        };
        read(&mut intake)?;
        if let (Some((title, _)), None) = (intake.drafts.get(1), &self.second_section) {
            let error = source.error(title, "expected one automaton, but a second starts here");
            self.second_section = Some(file.into_iter().fold(error, ParseError::with_file));
        }
        let (added, warnings) = (intake.drafts.len(), intake.warnings(file));
        self.held = intake.held - text.len();
        self.drafts.extend(intake.drafts.into_iter().map(|it| it.1));
        Ok((added, warnings))
    }

    pub(super) fn finish(
        self,
        limits: &ReadLimits,
        budget: &Budget,
    ) -> Result<Vec<Automaton>, ParseError> {
        assemble::assemble(self.drafts, self.labels, limits, budget)
    }

    pub(super) fn finish_guarded(
        self,
        number: &mut dyn FnMut(&str) -> u32,
        limits: &ReadLimits,
        budget: &Budget,
    ) -> Result<Vec<Guarded>, ParseError> {
        let each = |draft| guarded::guarded(draft, &self.labels, number, limits, budget);
        self.drafts.into_iter().map(each).collect()
    }
}
