//! Reducing a transducer with one letter keeps its vectors of lengths.

use std::collections::BTreeSet;

use mata_core::{Alphabet, Symbol};
use mata_strings::*;

use crate::{FREE, for_seeds, word};

const X: Symbol = Symbol::new(7);

/// The accepted lengths, up to `most` on each tape.
fn short_vectors(transducer: &Transducer, most: usize) -> BTreeSet<Vec<usize>> {
    let transitions = Vec::from_iter(transducer.transitions());
    let start = |state| (state, vec![0; transducer.num_tapes()]);
    let (mut pending, mut seen) = (
        Vec::from_iter(transducer.initial().iter().map(start)),
        BTreeSet::new(),
    );
    while let Some((state, lengths)) = pending.pop() {
        if lengths.iter().all(|&it| it <= most) && seen.insert((state, lengths.clone())) {
            for step in transitions.iter().filter(|it| it.source() == state) {
                let mut longer = lengths.clone();
                step.tapes().for_each(|tape| longer[tape] += 1);
                pending.push((step.target(), longer));
            }
        }
    }
    let accepted = seen
        .into_iter()
        .filter(|it| transducer.finals().contains(it.0));
    accepted.map(|it| it.1).collect()
}

#[test]
fn the_lengths_stay_the_same() {
    for_seeds(1500, |rng| {
        let (tapes, states) = (rng.usize(1..=3), rng.u32(2..=12));
        let mut builder = TransducerBuilder::new(tapes).unwrap();
        builder.add_initial(0);
        builder.add_final(rng.u32(..states));
        builder.add_final(rng.u32(..states));
        for count in 0..rng.u32(states..=2 * states) {
            let on = Vec::from_iter((0..tapes).filter(|_| rng.bool()));
            let target = if count < states {
                (count + 1) % states
            } else {
                rng.u32(..states)
            };
            builder
                .add_copy(count % states, X..=X, &on, target)
                .unwrap();
        }
        let transducer = builder.finish(FREE).unwrap();
        let reduced = transducer.reduce(FREE).unwrap();
        let most = [30, 12, 7][tapes - 1];
        assert_eq!(
            short_vectors(&reduced, most),
            short_vectors(&transducer, most)
        );
    });
}

#[test]
fn a_chain_of_replacements_needs_only_a_loop_for_each_change_of_length() {
    let ascii = Alphabet::integers(128);
    let rules = [
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("<b>", "<i>"),
        ("script", "SCRIPT"),
    ];
    let rules = rules.map(|(old, new)| replace_all(&word(old), &word(new), &ascii, FREE).unwrap());
    let chain = rules
        .into_iter()
        .reduce(|all, next| all.compose(&next, FREE).unwrap())
        .unwrap();
    let mut builder = TransducerBuilder::new(2).unwrap();
    chain
        .initial()
        .iter()
        .for_each(|state| builder.add_initial(state));
    chain
        .finals()
        .iter()
        .for_each(|state| builder.add_final(state));
    for it in chain.transitions() {
        builder
            .add_copy(it.source(), X..=X, &Vec::from_iter(it.tapes()), it.target())
            .unwrap();
    }
    let lengths = builder.finish(FREE).unwrap();
    let reduced = lengths.reduce(FREE).unwrap();
    assert_eq!(short_vectors(&reduced, 12), short_vectors(&lengths, 12));
    // The periods are (1, 1) and (4, 1), and they share their first step.
    assert_eq!(reduced.transitions().count(), 5);
}
