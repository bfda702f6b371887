//! The values of `--from` and `--to`.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use mata::Format;

const REGEX: &str = "regex";
const TABLE: &str = "table";

/// What a construction writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    File(Format),
    Regex,
    Table,
}

fn names(is_offered: fn(Format) -> bool) -> impl Iterator<Item = &'static str> {
    (Format::ALL
        .iter()
        .copied()
        .filter(move |&it| is_offered(it)))
    .map(Format::name)
}

fn named(name: &str) -> Option<Format> {
    Format::ALL.iter().copied().find(|it| it.name() == name)
}

pub(super) fn source() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(names(|format| format.read_as() == Some(format)))
        .map(|name| named(&name).unwrap_or_default())
}

pub(super) fn target() -> impl TypedValueParser<Value = Target> {
    PossibleValuesParser::new(names(Format::can_be_written).chain([REGEX, TABLE])).map(|name| {
        match &*name {
            REGEX => Target::Regex,
            TABLE => Target::Table,
            _ => Target::File(named(&name).unwrap_or_default()),
        }
    })
}
