//! Accepted words, and their lengths.

use mata::{Budget, Words};

use crate::analysis::about;
use crate::boundary::arrays::{MataList, MataLists};
use crate::boundary::handles::{Lent, Out};
use crate::boundary::status::{MataStatus, Outcome};
use crate::budget::{MataBudget, limits};
use crate::nfa::{MATA_NONE, MataNfa};

fn listed(mut words: Words, budget: &Budget) -> Outcome<MataLists> {
    let (mut lists, mut bytes, mut meter) = (Vec::new(), 0, budget.meter("listing words"));
    while let Some(word) = words.try_next(budget)? {
        bytes += size_of_val(&*word) + 3 * size_of::<MataList>();
        meter.step(1 + word.len(), 0, || bytes)?;
        lists.push(MataList::from_iter(word));
    }
    Ok(lists.into_iter().collect())
}

/// The accepted words of up to `max_length` symbols, the shortest first.
#[unsafe(no_mangle)]
pub extern "C" fn mata_words(
    nfa: Lent<MataNfa>,
    max_length: usize,
    budget: Option<&MataBudget>,
    out: Out<MataLists>,
) -> MataStatus {
    about(nfa, out, |nfa| {
        listed(mata::words(nfa).with_lengths(..=max_length), limits(budget))
    })
}

/// All accepted words of the least length.
#[unsafe(no_mangle)]
pub extern "C" fn mata_shortest_words(
    nfa: Lent<MataNfa>,
    budget: Option<&MataBudget>,
    out: Out<MataLists>,
) -> MataStatus {
    about(nfa, out, |nfa| {
        listed(mata::shortest_words(nfa), limits(budget))
    })
}

/// The alphabet of the symbols that are accepted as words by themselves.
#[unsafe(no_mangle)]
pub extern "C" fn mata_one_symbol_words(nfa: Lent<MataNfa>, out: Out<MataList>) -> MataStatus {
    about(nfa, out, |nfa| {
        Ok((&mata::strings::one_symbol_words(nfa)).into())
    })
}

/// The lengths of the accepted words, as arithmetic progressions. Each is three numbers: its first
/// member, its step, and its last member or `MATA_NONE`.
#[unsafe(no_mangle)]
pub extern "C" fn mata_lengths(
    nfa: Lent<MataNfa>,
    budget: Option<&MataBudget>,
    out: Out<MataList>,
) -> MataStatus {
    about(nfa, out, |nfa| {
        let lengths = mata::strings::try_lengths(nfa, limits(budget))?;
        // Each number is at most the states of an automaton, so it has 32 bits.
        let numbers = lengths.progressions().iter().flat_map(|it| {
            let last = it.last().map_or(MATA_NONE, |last| last as u32);
            [it.first() as u32, it.step() as u32, last]
        });
        Ok(numbers.collect())
    })
}
