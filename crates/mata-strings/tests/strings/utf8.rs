//! The standard library's UTF-8 is the oracle.

use fastrand::Rng;
use mata_algos::{Weights, accepts, all_words, count_words_by_length};
use mata_core::{Alphabet, Budget, Nfa, Symbol, Word};
use mata_strings::{decode_utf8, encode_utf8};

use crate::{FREE, for_seeds};

const POINTS: [u32; 16] = [
    0, 0x41, 0x7f, 0x80, 0xe9, 0x7ff, 0x800, 0xfff, 0xd7ff, 0xd800, 0xe000, 0xffff, 0x1_0000,
    0x3_ffff, 0x10_ffff, 0x11_0000,
];
const BYTES: [u32; 17] = [
    0, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4,
    0x100,
];

fn near(rng: &mut Rng, marks: &[u32]) -> u32 {
    (marks[rng.usize(..marks.len())] + rng.u32(..3)).saturating_sub(1)
}

/// Its ranges end near the `marks`.
fn random(rng: &mut Rng, marks: &[u32]) -> Nfa {
    let mut nfa = Nfa::new();
    nfa.add_initial(0);
    nfa.add_final(rng.u32(..3));
    for _ in 0..8 {
        let [a, b] = [0, 1].map(|_| Symbol::new(near(rng, marks)));
        let (source, target) = (rng.u32(..3).into(), rng.u32(..3).into());
        nfa.delta_mut()
            .add_range(source, a.min(b)..=a.max(b), target);
    }
    nfa.add_transition(rng.u32(..3), Symbol::EPSILON, rng.u32(..3));
    nfa
}

/// A short text, as code points and as bytes.
fn text(rng: &mut Rng) -> (Word, Word) {
    let points = (0..rng.usize(..4)).map(|_| match rng.bool() {
        true => near(rng, &POINTS),
        false => rng.u32(..0x11_0000) >> rng.u32(..14),
    });
    let text = String::from_iter(points.filter_map(char::from_u32));
    let bytes = text.bytes().map(|byte| Symbol::new(byte.into()));
    (text.chars().map(Symbol::from).collect(), bytes.collect())
}

#[test]
fn encoding_accepts_exactly_the_encodings() {
    for_seeds(300, |rng| {
        let nfa = random(rng, &POINTS);
        let encoded = encode_utf8(&nfa, FREE).unwrap();
        for _ in 0..100 {
            let (points, bytes) = text(rng);
            assert_eq!(accepts(&encoded, &bytes), accepts(&nfa, &points));

            let bytes = Vec::from_iter((0..rng.usize(1..5)).map(|_| near(rng, &BYTES) as u8));
            let points =
                str::from_utf8(&bytes).map(|it| Word::from_iter(it.chars().map(Symbol::from)));
            let bytes = Word::from_iter(bytes.iter().map(|&byte| Symbol::new(byte.into())));
            assert_eq!(
                accepts(&encoded, &bytes),
                points.is_ok_and(|it| accepts(&nfa, &it))
            );
        }
    });
}

#[test]
fn decoding_accepts_the_texts_whose_encodings_are_accepted() {
    for_seeds(300, |rng| {
        let nfa = random(rng, &BYTES);
        let decoded = decode_utf8(&nfa, FREE).unwrap();
        for _ in 0..200 {
            let (points, bytes) = text(rng);
            assert_eq!(accepts(&decoded, &points), accepts(&nfa, &bytes));
        }
    });
}

#[test]
fn all_characters_take_a_few_ranges() {
    let decoded = decode_utf8(&all_words(&Alphabet::integers(256)), FREE).unwrap();
    let counts = count_words_by_length(&decoded, 1, &Weights::new(), FREE).unwrap();
    assert_eq!(
        counts[1].to_string(),
        ('\0'..=char::MAX).count().to_string()
    );
    assert_eq!(decoded.delta().num_runs(), 2);
    assert_eq!(encode_utf8(&decoded, FREE).unwrap().num_states(), 8);
    assert!(encode_utf8(&decoded, &Budget::new().with_max_states(5)).is_err());
}
