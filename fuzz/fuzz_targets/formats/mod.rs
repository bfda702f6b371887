//! What the targets of the other tools' formats check: any bytes are refused with a place, or read
//! the same in another encoding, and again after they are written in each format.

use mata::{
    Automaton, Budget, DotLabels, Encoding, Format, Language, LegendKind, ParseError,
    ParseErrorKind, ReadLimits, ReadOptions, Reader, decode,
};

fn budget() -> Budget {
    Budget::new().with_max_memory(1 << 20)
}

fn read(
    bytes: &[u8],
    format: Option<Format>,
    labels: DotLabels,
) -> Result<Vec<Automaton>, ParseError> {
    let limits = ReadLimits::new()
        .with_max_minterms(256)
        .with_max_symbols(500);
    let options = ReadOptions::new()
        .with_limits(limits)
        .with_dot_labels(labels);
    let mut reader = Reader::new(&options, &budget()).with_format(format);
    reader.add_bytes("input", bytes)?;
    reader.finish()
}

/// The .mata form of a file, or the line of its error. Nothing at a limit.
fn outcome(bytes: &[u8], format: Format, labels: DotLabels) -> Option<Result<String, usize>> {
    match read(bytes, Some(format), labels) {
        Ok(automata) => {
            let texts = automata.iter().map(|it| it.try_to_mata(&budget()).ok());
            texts.collect::<Option<_>>().map(Ok)
        }
        Err(error) if error.kind() == ParseErrorKind::Limit => None,
        Err(error) => Some(Err(error.line().expect("a fault has a place"))),
    }
}

/// What is written is recognised by its content, and has the same language.
fn round_trip(automaton: &Automaton, format: Format) -> Option<()> {
    let language = Language::try_from(automaton.clone()).ok();
    let text = match &language {
        Some(language) => language.to_text(format, &budget()).ok()?.into_text(),
        None if format == Format::Dot => return None,
        None => automaton.to_text(format, &budget()).ok()?.into_text(),
    };
    let again = match read(text.as_bytes(), None, DotLabels::Detect) {
        Err(error) if error.kind() == ParseErrorKind::Limit => return None,
        again => again.expect(&text).remove(0),
    };
    if automaton.legend().kind() != LegendKind::BitVectors || again.legend().variables().is_some() {
        let again = Language::try_from(again).ok()?;
        assert!(
            language?
                .try_equivalence_counterexample(&again, &budget())
                .ok()?
                .is_none(),
            "{text}"
        );
    }
    Some(())
}

pub fn check(bytes: &[u8], format: Format) {
    // The length of the input chooses how the labels of DOT read.
    let labels = DotLabels::ALL[bytes.len() % DotLabels::ALL.len()];
    _ = read(bytes, None, labels);
    for automaton in read(bytes, Some(format), labels).unwrap_or_default() {
        for &format in Format::ALL.iter().filter(|it| it.read_as().is_some()) {
            round_trip(&automaton, format);
        }
    }
    let plain = outcome(bytes, format, labels);
    let Ok(decoded) = decode(bytes, Encoding::Detect) else {
        return;
    };
    let text = decoded.as_str();
    // An XML declaration may name another encoding.
    if decoded.check(0..text.len()).is_err()
        || text.contains(['\u{feff}', '\u{1a}'])
        || ["8859", "latin", "1252"]
            .iter()
            .any(|it| text.to_lowercase().contains(it))
    {
        return;
    }
    let other = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let other: Vec<_> = other.encode_utf16().flat_map(u16::to_be_bytes).collect();
    if let (Some(plain), Some(other)) = (plain, outcome(&other, format, labels)) {
        assert_eq!(plain, other);
    }
}
