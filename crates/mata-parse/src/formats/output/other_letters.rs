//! An automaton over names, for the formats that have a symbol for any other letter.
//!
//! `[^a]` reads over a million characters, but treats all alike except one. So it needs only the
//! name `a`, and one transition for the other letters.

use std::borrow::Cow;

use mata_core::{Alphabet, EdgeList, LimitError, Nfa, Symbol, SymbolNames};

use super::{Output, WriteError};
use crate::model::automaton::{Automaton, Tapes};
use crate::model::chars::Universe;
use crate::model::edges::letters_by_target;
use crate::model::legend::names::OTHER_LETTERS;

/// The code point that represents "any other letter": a letter needs no name of its own if every
/// transition treats it like this one. Unicode will never assign it a character.
const TYPICAL: Symbol = Symbol::new(char::MAX as u32);

/// The same automaton with names for its characters, and for the numbers of a transducer. If it
/// has [`Tapes::ANY`], that stays, and is the same as all of the names together.
pub(crate) fn with_other_letters<'a>(
    automaton: &'a Automaton,
    out: &mut Output<'_>,
) -> Result<Cow<'a, Automaton>, WriteError> {
    let (legend, is_transducer) = (automaton.legend(), automaton.tapes().is_some());
    let any = Alphabet::from_iter(is_transducer.then_some(Tapes::ANY));
    let has_any = is_transducer && automaton.nfa().used_symbols().contains(Tapes::ANY);
    let points = match (legend.classes(), legend.names()) {
        (Some(classes), _) => Cow::Owned(automaton.with_classes_split(classes, out.budget)?),
        (_, Some(names)) if has_any => {
            let (mut names, mut automaton) = (names.clone(), automaton.clone());
            names.intern(OTHER_LETTERS);
            automaton.legend = names.into();
            return Ok(Cow::Owned(automaton));
        }
        (_, None) if is_transducer => Cow::Borrowed(automaton),
        _ => return Ok(Cow::Borrowed(automaton)),
    };
    let used = points.nfa().used_symbols().difference(&any);
    // In a transducer, small numbers alone are more likely to count things than to be characters.
    let is_text = !is_transducer
        || used
            .ranges_in(' '.into()..=Symbol::EPSILON)
            .next()
            .is_some();
    let exceptions = exceptions(points.nfa(), &used, out)?;
    let has_others = exceptions.is_some();
    let named = exceptions.unwrap_or(used);

    let (mut names, mut symbols) = (SymbolNames::new(), Vec::new());
    for symbol in named.iter() {
        match char::from_u32(symbol.get()) {
            _ if !is_text => names.intern(&symbol.to_string()),
            Some(character) => names.intern(character.encode_utf8(&mut [0; 4])),
            // A range of code points may well pass over the surrogates.
            None if symbol < TYPICAL => continue,
            None => {
                let message = format!("symbol {symbol} is not the code point of a character");
                return Err(WriteError::unfit(message));
            }
        };
        symbols.push(symbol);
        out.meter.step(16, 0, || 128 * symbols.len())?;
    }
    if has_others || has_any {
        names.intern(OTHER_LETTERS);
    }
    Ok(Cow::Owned(Automaton {
        nfa: by_rank(points.nfa(), &symbols, has_others, out)?,
        legend: names.into(),
        extras: automaton.extras.clone(),
    }))
}

/// The code points that some transition treats otherwise than [`TYPICAL`]. Returns `None` unless
/// they are fewer than the symbols that are `used`.
fn exceptions(
    nfa: &Nfa,
    used: &Alphabet,
    out: &mut Output<'_>,
) -> Result<Option<Alphabet>, LimitError> {
    if !used.contains(TYPICAL) {
        return Ok(None);
    }
    let (all, mut ranges) = (Universe::Unicode.code_points(), Vec::new());
    for (_, letters) in nfa.states().flat_map(|it| letters_by_target(nfa, it)) {
        match letters.contains(TYPICAL) {
            _ if letters.contains(Tapes::ANY) => {}
            true => ranges.extend(all.difference(&letters).ranges()),
            false => ranges.extend(letters.ranges()),
        }
        out.meter
            .step(letters.ranges().len(), 0, || size_of_val(&*ranges))?;
    }
    Ok(Some(Alphabet::from_ranges(ranges)).filter(|it| it.len() < used.len()))
}

/// `nfa` with each of the ascending `symbols` replaced by its position among them. If it
/// `has_others`, the next number stands for any other letter.
fn by_rank(
    nfa: &Nfa,
    symbols: &[Symbol],
    has_others: bool,
    out: &mut Output<'_>,
) -> Result<Nfa, LimitError> {
    debug_assert!(symbols.is_sorted());
    let symbol = |rank: usize| Symbol::new(rank as u32);
    let mut edges = EdgeList::new();
    for source in nfa.states() {
        for run in nfa.letter_runs(source) {
            let start = symbols.partition_point(|&it| it < run.first);
            let end = symbols.partition_point(|&it| it <= run.last);
            let other = symbol(symbols.len());
            let images = [
                (start < end).then(|| symbol(start)..=symbol(end - 1)),
                (has_others && run.range().contains(&TYPICAL)).then_some(other..=other),
                (run.last == Tapes::ANY).then_some(Tapes::ANY..=Tapes::ANY),
            ];
            for image in images.into_iter().flatten() {
                (run.targets.iter()).for_each(|&to| edges.push(source, image.clone(), to));
            }
            out.meter
                .step(run.targets.len(), 0, || edges.memory_usage())?;
        }
        for &target in nfa.epsilon_runs(source).flat_map(|run| run.targets) {
            edges.push(source, Symbol::EPSILON..=Symbol::EPSILON, target);
        }
    }
    let mut delta = edges.finish(out.budget)?;
    delta.try_grow(nfa.num_states())?;
    Ok(Nfa::from_parts(
        delta,
        nfa.initial().clone(),
        nfa.finals().clone(),
    ))
}
