use std::collections::BTreeMap;

use fastrand::Rng;
use mata_core::Budget;
use mata_parse::{Automaton, Letter, ReadOptions, align};

use crate::{read, targets};

const VARIABLES: usize = 4;

/// A formula with its truth table, in which `v0` is the most significant bit of a row's number.
fn random_formula(rng: &mut Rng, depth: usize) -> (String, u16) {
    const TABLES: [u16; VARIABLES] = [0xff00, 0xf0f0, 0xcccc, 0xaaaa];
    let mut part = || random_formula(rng, depth.saturating_sub(1));
    if depth > 0 {
        let ((a, x), (b, y), (c, z)) = (part(), part(), part());
        match rng.usize(..5) {
            0 => return (format!("({a}|{b} & !{c})"), x | y & !z),
            1 => return (format!("!({a}&{b} | {c})"), !(x & y | z)),
            2 => return (format!("({a} & {b}&{c})"), x & y & z),
            3 => return (format!("!({a} | {b})"), !(x | y)),
            _ => {}
        }
    }
    match rng.usize(..=3 * VARIABLES) {
        0 => (r"\true".into(), !0),
        some => (format!("v{}", some % VARIABLES), TABLES[some % VARIABLES]),
    }
}

/// The lines `p guard tN`, for `N` from `first` on.
fn section(guards: &[(String, u16)], first: usize) -> String {
    let lines = guards
        .iter()
        .zip(first..)
        .map(|(it, n)| format!("p {} t{n}\n", it.0));
    format!("@NFA-bits\n%Initial p\n{}", String::from_iter(lines))
}

fn expected_targets(guards: &[(String, u16)], first: usize, row: usize) -> Vec<String> {
    let holding = guards
        .iter()
        .zip(first..)
        .filter(|(it, _)| it.1 >> row & 1 == 1);
    holding.map(|(_, n)| format!("t{n}")).collect()
}

#[test]
fn minterms_are_the_classes_of_the_truth_table() {
    let mut rng = Rng::with_seed(4);
    for round in 0..200 {
        // Unused variables take the problem from cubes to BDDs.
        let spare = [0, 70][round % 2];
        let guards: Vec<_> = (0..rng.usize(..6))
            .map(|_| random_formula(&mut rng, round % 4))
            .collect();
        let variables: String = (0..VARIABLES + spare).map(|n| format!(" v{n}")).collect();
        let text = section(&guards, 0).replacen('\n', &format!("\n%Alphabet{variables}\n"), 1);
        let (automaton, bits) = (read(&text), |row| format!("{row:04b}{}", "0".repeat(spare)));
        let again = read(&automaton.to_mata());

        let mut classes: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for row in 0..1 << VARIABLES {
            let expected = expected_targets(&guards, 0, row);
            assert_eq!(targets(&automaton, &bits(row)), expected, "{text}");
            assert_eq!(targets(&again, &bits(row)), expected, "{text}");
            classes.entry(expected).or_default().push(row);
        }
        let mut classes: Vec<_> = classes.into_values().collect();
        classes.sort();
        let legend = automaton.legend();
        assert_eq!(legend.alphabet().len(), classes.len() as u64);
        for (symbol, rows) in legend.alphabet().iter().zip(classes) {
            let letters = legend.letters(symbol).unwrap();
            assert_eq!(letters.example().to_string(), bits(rows[0]));
            let size = ((rows.len() as u128) << spare).to_le_bytes();
            assert_eq!(
                letters.len_le_bytes(),
                size[..=size.iter().rposition(|&it| it > 0).unwrap()]
            );
            let drawn = letters.sample(|| rng.u32(..));
            assert_eq!(
                legend.symbols(&[drawn].into_iter().collect()),
                Some(vec![symbol])
            );
            if spare == 0 {
                let all = (0..).map_while(|index| letters.get(index));
                let all: Vec<_> = all.map(|it: Letter| it.to_string()).collect();
                assert_eq!(all, Vec::from_iter(rows.into_iter().map(bits)));
            }
        }
    }
}

#[test]
fn automata_read_apart_align_whatever_their_variables() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..100 {
        let guards: Vec<_> = (0..6).map(|_| random_formula(&mut rng, 1)).collect();
        let parts: Vec<_> = guards.chunks(2).collect();
        let automata: Vec<Automaton> = parts.iter().map(|it| read(&section(it, 0))).collect();
        let automata = Vec::from_iter(&automata);
        let aligned = align(&automata, &ReadOptions::new(), &Budget::new()).unwrap();
        for (automaton, guards) in aligned.iter().zip(parts) {
            assert_eq!(automaton.legend(), aligned[0].legend());
            for row in 0..1 << VARIABLES {
                let found = targets(automaton, &format!("{row:04b} over v0 v1 v2 v3"));
                assert_eq!(found, expected_targets(guards, 0, row));
            }
        }
    }
}

#[test]
fn the_variable_written_first_counts_most() {
    let lines = (0..8).map(|n| {
        let literals =
            [2, 1, 0].map(|bit| format!("{}a{bit}", if n >> bit & 1 == 1 { "" } else { "!" }));
        format!("p {} q{}\np {0} r{n}\n", literals.join(" & "), n / 4)
    });
    let automaton = read(&format!("@NFA-bits\n{}", String::from_iter(lines.rev())));
    let symbols: Vec<_> = automaton.legend().alphabet().iter().collect();
    let spelt = automaton.legend().spell(&symbols).to_string();
    assert_eq!(spelt, "000 001 010 011 100 101 110 111 over a2 a1 a0");
}

#[test]
fn a_guard_whose_expansion_is_exponential_is_written_short() {
    let clauses: Vec<_> = (0..30).map(|n| format!("(a{n} | b{n})")).collect();
    let guard = clauses.join(" & ");
    let written = read(&format!(
        "@NFA-bits\np {guard} q\np a0 & b29 q\np {guard} r"
    ))
    .to_mata();
    assert!(written.len() < 5000 && written.contains(&format!("p {guard} r")));
    let again = read(&written);
    assert_eq!(targets(&again, &"10".repeat(30)), ["q", "r"]);
    assert_eq!(targets(&again, &format!("1{}1", "0".repeat(58))), ["q"]);
    assert!(targets(&again, &"0".repeat(60)).is_empty());
}
