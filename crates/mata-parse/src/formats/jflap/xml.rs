//! The XML of a JFLAP file, as the openings and closings of its elements.

use mata_core::Meter;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::formats::section::source::Source;
use crate::text::error::{ParseError, abridged};

/// A start tag.
pub(super) struct Tag<'e, 't> {
    /// The name, as a slice of the file, so that an error can point there.
    pub(super) name: &'t str,
    start: BytesStart<'e>,
    source: Source<'t>,
}

impl Tag<'_, '_> {
    pub(super) fn attribute(&self, key: &str) -> Result<Option<String>, ParseError> {
        let read = || -> Result<_, quick_xml::Error> {
            let found = self.start.try_get_attribute(key)?;
            let value = found.map(|it| it.normalized_value(XmlVersion::Implicit1_0));
            Ok(value.transpose()?.map(String::from))
        };
        read().map_err(|error| malformed(self.source, self.name, &error))
    }
}

/// An end tag.
pub(super) struct EndTag<'t> {
    /// The name, as a slice of the start tag, so that an error can point there.
    pub(super) name: &'t str,
    /// The text since the previous tag.
    pub(super) text: String,
}

/// Is called at the start and the end of each element. `around` has the names of the elements that
/// enclose it, outermost first.
pub(super) trait Visitor<'t> {
    fn open(&mut self, around: &[&'t str], tag: &Tag<'_, 't>) -> Result<(), ParseError>;
    fn close(&mut self, around: &[&'t str], end: EndTag<'t>) -> Result<(), ParseError>;
    fn memory_usage(&self) -> usize;
}

fn malformed(source: Source<'_>, place: &str, cause: &dyn std::fmt::Display) -> ParseError {
    let cause = cause.to_string().replace(char::is_control, " ");
    source.error(place, format!("this is not well-formed XML: {cause}"))
}

/// Shows the elements of `source` to `visitor`, in order. `held` is the memory in use outside the
/// `visitor`, which counts against the budget too.
pub(super) fn walk<'t>(
    source: Source<'t>,
    visitor: &mut impl Visitor<'t>,
    meter: &mut Meter<'_>,
    held: usize,
) -> Result<(), ParseError> {
    let (mut reader, mut open, mut text) =
        (Reader::from_str(source.text), Vec::new(), String::new());
    reader.config_mut().expand_empty_elements = true;
    let at = |position: u64| source.text.get(position as usize..).unwrap_or(source.text);
    loop {
        let place = at(reader.buffer_position());
        let event = reader.read_event();
        let event =
            event.map_err(|error| malformed(source, at(reader.error_position()), &error))?;
        let length = (place.len()).saturating_sub(at(reader.buffer_position()).len());
        let whole = &place[..length];
        if !matches!(event, Event::Comment(_)) {
            source.check_encoding(&[whole])?;
        }
        match event {
            Event::Start(start) => {
                let name = whole.get(1..=start.name().into_inner().len());
                let name = name.unwrap_or(whole);
                if open.len() >= source.limits.nesting {
                    return Err(source.too_many(name, "nested elements", source.limits.nesting));
                }
                visitor.open(
                    &open,
                    &Tag {
                        name,
                        start,
                        source,
                    },
                )?;
                open.push(name);
                text.clear();
            }
            Event::End(_) => {
                let name = open.pop().unwrap_or(source.text);
                let text = std::mem::take(&mut text);
                visitor.close(&open, EndTag { name, text })?;
            }
            Event::Text(part) => text.push_str(&part),
            Event::CData(part) => text.push_str(&part),
            Event::GeneralRef(entity) => match entity.resolve_char_ref() {
                Ok(Some(character)) => text.push(character),
                Ok(None) => {
                    let unknown = || malformed(source, place, &"an unknown entity");
                    text.push_str(resolve_xml_entity(&entity).ok_or_else(unknown)?);
                }
                Err(error) => return Err(malformed(source, place, &error)),
            },
            Event::Eof => break,
            _ => {}
        }
        meter.step(8 + whole.len() / 16, 0, || held + visitor.memory_usage())?;
    }
    open.last().map_or(Ok(()), |name| {
        Err(source.error(name, format!("`<{}>` is never closed", abridged(name))))
    })
}
