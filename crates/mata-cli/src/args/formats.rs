//! The values of `--from` and `--to`.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use mata::Format;

const REGEX: &str = "regex";

/// What a construction writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    File(Format),
    Regex,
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
    PossibleValuesParser::new(names(Format::can_be_written).chain([REGEX]))
        .map(|name| named(&name).map_or(Target::Regex, Target::File))
}
