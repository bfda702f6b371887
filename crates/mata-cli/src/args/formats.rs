//! The values of `--from` and `--to`, and of other flags that choose by name.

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

/// The formats that transducers are read from.
pub(super) fn transducer_source() -> impl TypedValueParser<Value = Format> {
    by_name(
        &[Format::Mata, Format::Att, Format::Foma, Format::Hfst],
        Format::name,
    )
}

/// The formats that transducers are written or drawn in.
pub(super) fn transducer_target() -> impl TypedValueParser<Value = Target> {
    use Format::{Att, AttSymbols, Dot, Explicit, Foma, Hfst, Mata};
    by_name(
        &[Mata, Explicit, Dot, Att, AttSymbols, Foma, Hfst],
        Format::name,
    )
    .map(Target::File)
}

/// Parses one of `all` by its `name`.
pub(super) fn by_name<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|&it| name(it))).try_map(move |given| {
        all.iter()
            .copied()
            .find(|&it| name(it) == given)
            .ok_or("unknown value")
    })
}
