//! Any bytes are refused with a place, or read the same by the fast path and the grammar, in any
//! encoding, and again after they are written.

#![no_main]

use libfuzzer_sys::fuzz_target;
use mata::{
    Automaton, Budget, Encoding, Format, Numbering, ParseError, ParseErrorKind, ReadLimits,
    ReadOptions, Reader, align, decode,
};

fn budget() -> Budget {
    Budget::new().with_max_memory(1 << 20)
}

fn read(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Automaton>, ParseError> {
    let mut reader = Reader::new(options, &budget()).with_format(Format::Mata);
    reader.add_bytes("input", bytes)?;
    reader.finish()
}

/// The written form of a file, or the line of its error. Nothing at a limit.
fn outcome(bytes: &[u8], options: &ReadOptions) -> Option<Result<String, usize>> {
    match read(bytes, options) {
        Ok(automata) => {
            let texts = automata.iter().map(|it| it.try_to_mata(&budget()).ok());
            texts.collect::<Option<_>>().map(Ok)
        }
        Err(error) if error.kind() == ParseErrorKind::Limit => None,
        Err(error) => Some(Err(error.line().expect("a fault has a place"))),
    }
}

fn named_transitions(automaton: &Automaton) -> Vec<(String, Option<String>, String)> {
    let (nfa, name) = (automaton.nfa(), |state| automaton.state_name(state));
    let transitions = nfa.delta().transitions().map(|it| {
        let own = automaton
            .legend()
            .names()
            .and_then(|names| names.name(it.symbol));
        let letter = own.map_or_else(|| it.symbol.to_string(), String::from);
        let letter = (it.symbol < nfa.first_epsilon()).then_some(letter);
        (name(it.source), letter, name(it.target))
    });
    let initial = nfa
        .initial()
        .iter()
        .map(|it| (name(it), None, "\0initial".into()));
    let finals = nfa
        .finals()
        .iter()
        .map(|it| (name(it), None, "\0final".into()));
    let mut all: Vec<_> = transitions.chain(initial).chain(finals).collect();
    all.sort();
    all
}

fn round_trip(automaton: &Automaton, options: &ReadOptions) -> Option<()> {
    automaton.try_to_dot(&budget()).ok()?;
    let text = automaton.try_to_mata(&budget()).ok()?;
    let again = match read(text.as_bytes(), options) {
        Err(error) if error.kind() == ParseErrorKind::Limit => return None,
        again => again.expect(&text).remove(0),
    };
    assert_eq!(
        automaton.nfa().num_states(),
        again.nfa().num_states(),
        "{text}"
    );
    assert!(automaton.keys().eq(again.keys()), "{text}");
    let [first, second] = match automaton.tapes() {
        Some(_) => [automaton, &again].map(named_transitions),
        None => {
            let aligned = align(&[automaton, &again], options, &budget()).ok()?;
            [&*aligned[0], &*aligned[1]].map(named_transitions)
        }
    };
    assert_eq!(first, second, "{text}");
    Some(())
}

fuzz_target!(|bytes: &[u8]| {
    let limits = ReadLimits::new()
        .with_max_minterms(256)
        .with_max_states(500);
    let numbering = [Numbering::ByName, Numbering::ByName, Numbering::Kept][bytes.len() % 3];
    let options = ReadOptions::new()
        .with_limits(limits)
        .with_numbering(numbering);
    match read(bytes, &options) {
        Ok(automata) => automata.iter().for_each(|it| _ = round_trip(it, &options)),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
    let Ok(decoded) = decode(bytes, Encoding::Detect) else {
        return;
    };
    if decoded.check(0..decoded.as_str().len()).is_err() {
        return;
    }
    // A no-break space before each line keeps it off the fast path.
    let other = format!(
        "\u{feff}\u{a0}{}",
        decoded.as_str().replace('\n', "\r\n\u{a0}")
    );
    let other: Vec<_> = other.encode_utf16().flat_map(u16::to_be_bytes).collect();
    if let (Some(plain), Some(other)) = (outcome(bytes, &options), outcome(&other, &options)) {
        assert_eq!(plain, other.map(|text| text.replace("\n\u{a0}", "\n")));
    }
});
