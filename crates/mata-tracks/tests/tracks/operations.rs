use mata_core::{Budget, Symbol};
use mata_tracks::{Padding, Track};

use crate::table::{LETTERS, Table, WIDTH, each_random, tracks_of};

#[test]
fn exploring_and_complementing() {
    each_random(300, |table, dfa, rng| {
        table.check(dfa, rng);
        let opposite = Table::of(
            0,
            |&it, letter| table.next[it][letter],
            |&it| !table.accepting[it],
        );
        opposite.check(&dfa.complement(), rng);
        assert_eq!(dfa.is_universal(), dfa.complement().is_empty());
    });
}

#[test]
fn a_product_under_each_operator() {
    each_random(640, |left, dfa, rng| {
        let (right, truths, budget) = (Table::random(rng), rng.u8(..16), Budget::new());
        let operator = |left, right| truths >> (2 * u8::from(left) + u8::from(right)) & 1 == 1;
        let step = |&(own, other): &(usize, usize), letter: usize| {
            (left.next[own][letter], right.next[other][letter])
        };
        let expected = Table::of((0, 0), step, |it| {
            operator(left.accepting[it.0], right.accepting[it.1])
        });
        let product = dfa.product(&right.to_dfa(), operator, &budget).unwrap();
        expected.check(&product.minimize(&budget).unwrap(), rng);
    });
}

#[test]
fn a_projection_with_each_padding() {
    each_random(400, |table, dfa, rng| {
        let hidden = rng.usize(..LETTERS) & rng.usize(..LETTERS);
        for padding in [Padding::None, Padding::Trailing, Padding::Leading] {
            let projection = dfa
                .project(&tracks_of(hidden), padding, &Budget::new())
                .unwrap();
            table.projected(hidden, padding).check(&projection, rng);
        }
    });
}

#[test]
fn a_renaming_may_swap_and_join_tracks() {
    each_random(400, |table, dfa, rng| {
        let targets = [(); WIDTH as usize].map(|()| rng.u32(..WIDTH));
        let old = |letter: usize| {
            (0..)
                .zip(targets)
                .map(|(own, target)| (letter >> target & 1) << own)
                .sum::<usize>()
        };
        let expected = Table::of(
            0,
            |&it, letter| table.next[it][old(letter)],
            |&it| table.accepting[it],
        );
        let renamed = dfa.rename(|it| Track::new(targets[it.get() as usize]), &Budget::new());
        expected.check(&renamed.unwrap(), rng);
    });
}

#[test]
fn an_nfa_reads_the_chosen_tracks_bit_by_bit() {
    each_random(200, |table, dfa, rng| {
        let kept = rng.usize(1..LETTERS);
        let (nfa, expected) = (
            dfa.to_nfa(&tracks_of(kept), &Budget::new()).unwrap(),
            table.projected(!kept, Padding::None),
        );
        for _ in 0..30 {
            let word = Vec::from_iter((0..rng.u8(..6)).map(|_| rng.usize(..LETTERS)));
            let bits = |&letter: &usize| {
                tracks_of(kept)
                    .into_iter()
                    .map(move |it| Symbol::new(letter as u32 >> it.get() & 1))
            };
            let end = word.iter().fold(0, |state, &it| expected.next[state][it]);
            assert_eq!(
                mata_algos::accepts(&nfa, &Vec::from_iter(word.iter().flat_map(bits))),
                expected.accepting[end]
            );
        }
    });
}
