//! What the readers of all formats share.
//!
//! A reader is given an `intake`, and fills one `open` section for each automaton, directly or
//! through a `builder`. At its end a section is `close`d to a draft, and `assemble` gives symbols to
//! the drafts of all files together.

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
    /// Those of refused files included.
    sections_begun: usize,
    /// The bytes of the drafts.
    held: usize,
    /// The error of a caller who wants only one section.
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
