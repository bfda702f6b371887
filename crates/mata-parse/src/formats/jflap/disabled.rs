//! The errors that take the place of the reader and the writer without the feature `jflap`.

use crate::formats::output::{Output, WriteError};
use crate::formats::section::intake::Intake;
use crate::model::automaton::Automaton;
use crate::text::error::ParseError;

const MESSAGE: &str = "JFLAP files need the Cargo feature `jflap`, which this build lacks";

pub(crate) fn read(intake: &mut Intake<'_, '_>) -> Result<(), ParseError> {
    Err(ParseError::syntax(intake.source.text, 0, MESSAGE))
}

pub(crate) fn write(_: &Automaton, _: &mut Output<'_>) -> Result<(), WriteError> {
    Err(WriteError::unfit(MESSAGE))
}
