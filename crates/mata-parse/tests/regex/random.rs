//! Random patterns, held to the `regex` crate.

use fastrand::Rng;
use mata_parse::regex::{Matching, RegexOptions};

use crate::oracle::{accepts, compiled, try_compile};

/// Each atom as we spell it, and as the `regex` crate does.
const ATOMS: [(&str, &str); 18] = [
    ("a", "a"),
    ("a", "a"),
    ("b", "b"),
    ("a?", "a?"),
    ("b?", "b?"),
    ("", ""),
    ("é", "é"),
    (".", "."),
    (r"\n", r"\n"),
    ("[^a]", "[^a]"),
    (r"\W", "[^0-9A-Z_a-z]"),
    (r"[^\s\S]", r"[^\s\S]"),
    ("^", "^"),
    ("$", "$"),
    (r"\A", r"\A"),
    (r"\z", r"\z"),
    (r"\b", r"(?-u:\b)"),
    (r"\B", r"(?-u:\B)"),
];

pub(crate) fn random_pattern(rng: &mut Rng, depth: usize) -> (String, String) {
    if depth == 0 || rng.u8(..8) == 0 {
        let (ours, theirs) = ATOMS[rng.usize(..ATOMS.len())];
        return (ours.into(), theirs.into());
    }
    let (a, b) = (
        random_pattern(rng, depth - 1),
        random_pattern(rng, depth - 1),
    );
    let suffixes = ["*", "+", "?", "*?", "{2}", "{0,3}", "{1,3}", "{2,}", "{0}"];
    let (suffix, flag) = (
        suffixes[rng.usize(..9)],
        ["i", "m", "s", "ms"][rng.usize(..4)],
    );
    let shape = rng.u8(..8);
    let join = |a: &str, b: &str| match shape {
        0..3 => format!("{a}{b}"),
        3..5 => format!("({a}|{b})"),
        5..7 => format!("({a}){suffix}"),
        _ => format!("(?{flag}:{a})"),
    };
    (join(&a.0, &b.0), join(&a.1, &b.1))
}

#[test]
fn random_patterns_agree_with_the_regex_crate() {
    let mut rng = Rng::with_seed(4);
    for round in 0..1500 {
        let (ours, theirs) = random_pattern(&mut rng, 2 + round % 4);
        let (matching, theirs) = match rng.bool() {
            true => (Matching::Whole, format!(r"\A(?:{theirs})\z")),
            // Without the prefix, the search would also start inside a character.
            false => (Matching::Search, format!(r"\A(?s:.)*(?:{theirs})")),
        };
        let automaton = compiled(&ours, &RegexOptions::new().with_matching(matching));
        let peer = regex::Regex::new(&theirs).unwrap();
        assert!(!automaton.nfa().has_epsilon());
        for _ in 0..40 {
            let word = String::from_iter(
                (0..rng.usize(..6))
                    .filter_map(|_| rng.choice(['a', 'a', 'a', 'b', 'b', 'A', '\n', ' ', 'É'])),
            );
            assert_eq!(
                accepts(&automaton, &word),
                peer.is_match(&word),
                "{matching:?} {ours} on {word:?}"
            );
        }
    }
}

#[test]
fn any_text_compiles_or_gets_an_error_inside_it() {
    let mut rng = Rng::with_seed(5);
    let pieces = Vec::from_iter(
        r"a é \ \\ ( (? ) [ ] [: :] ^ - { } , 1 0 * ? | x p Q E P< > i :".split(' '),
    );
    for _ in 0..20_000 {
        let pattern =
            String::from_iter((0..rng.usize(..9)).map(|_| pieces[rng.usize(..pieces.len())]));
        if let Err(error) = try_compile(&pattern, &RegexOptions::new()) {
            assert!(
                pattern
                    .get(error.span())
                    .is_some_and(|fault| !fault.is_empty()),
                "{pattern}"
            );
            assert!(error.to_string().starts_with(error.message()));
        }
    }
}
