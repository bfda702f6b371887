//! The useful states of an automaton so small that a set of its states is a machine word or two.
//!
//! One pass gives each state the set of its successors. The searches then read no transition, and
//! allocate nothing.
//!
//! With up to n sweeps over n states, it takes O(m + n²) operations on words.

use mata_core::Nfa;

use crate::support::rows;

pub(crate) const TINY_STATES: usize = 128;

/// The useful states as a bit set, if there are at most [`TINY_STATES`].
#[inline]
pub(crate) fn useful_if_tiny(nfa: &Nfa) -> Option<[u64; 2]> {
    match nfa.num_states() {
        ..=16 => Some([useful::<1, 16>(nfa)[0], 0]),
        17..=64 => Some([useful::<1, 64>(nfa)[0], 0]),
        65..=TINY_STATES => Some(useful::<2, TINY_STATES>(nfa)),
        _ => None,
    }
}

fn useful<const WORDS: usize, const STATES: usize>(nfa: &Nfa) -> [u64; WORDS] {
    let (mut reached, mut live) = (
        rows::fixed::<WORDS>(nfa.initial().as_slice()),
        rows::fixed::<WORDS>(nfa.finals().as_slice()),
    );
    let (mut successors, mut visited) = ([[0; WORDS]; STATES], [0; WORDS]);
    // The reachable states that are not final, in the order of their visits.
    let (mut order, mut count) = ([0_u8; STATES], 0);
    while reached != visited {
        for index in 0..WORDS {
            let pending = reached[index] & !std::mem::replace(&mut visited[index], reached[index]);
            for state in rows::members_of_word(index, pending) {
                let mut own = [0; WORDS];
                for run in nfa.post(state).runs() {
                    match *run.targets {
                        [only] => rows::insert_fixed(&mut own, only),
                        _ => run
                            .targets
                            .iter()
                            .for_each(|&it| rows::insert_fixed(&mut own, it)),
                    }
                }
                rows::unite(&mut reached, &own);
                (successors[state.index() % STATES], order[count % STATES]) =
                    (own, state.get() as u8);
                count += usize::from(live[index] >> (state.index() % 64) & 1 == 0);
            }
        }
    }
    // Most paths lead away from the initial states, so sweeps towards those settle them soon.
    loop {
        let before = live;
        for state in order[..count].iter().rev().map(|&state| usize::from(state)) {
            let own = successors[state % STATES];
            let leads_on = (0..WORDS).fold(0, |any, at| any | own[at] & live[at]) != 0;
            live[state / 64 % WORDS] |= u64::from(leads_on) << (state % 64);
        }
        let useful = std::array::from_fn(|at| reached[at] & live[at]);
        if live == before || useful == reached {
            return useful;
        }
    }
}
