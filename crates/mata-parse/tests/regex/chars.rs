use std::collections::BTreeSet;

use fastrand::Rng;
use mata_core::{Budget, Symbol};
use mata_parse::chars::{CharClasses, CharNfa, CharSet, Universe};
use mata_parse::regex::RegexOptions;

use crate::oracle::{accepts, compiled, equivalent};

/// Ranges end at these, so each character behaves like one of them or like one of `BETWEEN`.
const ENDS: &str = "\0\n -0]^abc\u{fe}\u{ff}\u{100}\u{d7ff}\u{e000}\u{10ffff}";
const BETWEEN: &str = "\x01\x0b!.1_d\u{101}\u{e001}";

fn probes(universe: Universe) -> BTreeSet<char> {
    (ENDS.chars().chain(BETWEEN.chars()))
        .filter(|&it| it <= universe.last())
        .collect()
}

fn random_set(rng: &mut Rng) -> CharSet {
    let (count, ends) = (rng.usize(0..4), Vec::from_iter(ENDS.chars()));
    CharSet::from_ranges(
        (0..count).map(|_| ends[rng.usize(..ends.len())]..=ends[rng.usize(..ends.len())]),
    )
}

fn random_universe(rng: &mut Rng) -> Universe {
    if rng.bool() {
        Universe::Bytes
    } else {
        Universe::Unicode
    }
}

#[test]
fn set_operations_agree_with_membership() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..500 {
        let (a, b, universe) = (
            random_set(&mut rng),
            random_set(&mut rng),
            random_universe(&mut rng),
        );
        let written = compiled(
            &a.to_pattern(universe),
            &RegexOptions::new().with_universe(universe),
        );
        for c in probes(Universe::Unicode) {
            let exists = c <= universe.last();
            assert_eq!(a.union(&b).contains(c), a.contains(c) || b.contains(c));
            assert_eq!(
                a.intersection(&b).contains(c),
                a.contains(c) && b.contains(c)
            );
            assert_eq!(a.complement(universe).contains(c), exists && !a.contains(c));
            assert_eq!(accepts(&written, &c.to_string()), exists && a.contains(c));
        }
        assert_eq!(a.len() + a.complement(Universe::Unicode).len(), 1_112_064);
        assert_eq!(a.example().is_some_and(|it| a.contains(it)), !a.is_empty());
        assert_eq!(
            a.get(a.len().saturating_sub(1)),
            a.ranges().next_back().map(|it| *it.end())
        );
    }
}

#[test]
fn classes_are_the_coarsest_partition_numbered_by_least_member() {
    let mut rng = Rng::with_seed(2);
    for round in 0..200 {
        let universe = random_universe(&mut rng);
        let few = Vec::from_iter((0..round % 7).map(|_| random_set(&mut rng)));
        // Each set many times over, so that they do not fit one sweep.
        let sets = Vec::from_iter(
            few.iter()
                .flat_map(|set| std::iter::repeat_n(set, 1 + round % 50)),
        );
        let classes = CharClasses::new(universe, sets);
        let mut signatures = Vec::new();
        for c in probes(universe) {
            let signature = Vec::from_iter(few.iter().map(|set| set.contains(c)));
            if !signatures.contains(&signature) {
                signatures.push(signature.clone());
            }
            let symbol =
                Symbol::new(signatures.iter().position(|it| *it == signature).unwrap() as u32);
            assert_eq!(classes.symbol(c), Some(symbol));
            assert!(classes.class(symbol).contains(c));
        }
        assert_eq!(classes.num_classes(), signatures.len());
        for set in &few {
            assert_eq!(
                classes.chars(classes.symbols(set).ranges()),
                set.intersection(&universe.chars())
            );
        }
    }
}

#[test]
fn translation_to_a_refinement_keeps_the_language() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..200 {
        let universe = random_universe(&mut rng);
        let [a, b] = [(); 2].map(|()| random_set(&mut rng).to_pattern(universe));
        let coarse = compiled(
            &format!("{a}*{b}|{b}."),
            &RegexOptions::new().with_universe(universe),
        );
        let other = CharClasses::new(random_universe(&mut rng), [&random_set(&mut rng)]);
        let finer = CharClasses::refinement([coarse.classes(), &other]);
        let nfa = coarse
            .classes()
            .translate(coarse.nfa(), &finer, &Budget::new())
            .unwrap();
        assert!(equivalent(&coarse, &CharNfa::new(nfa, finer)));
    }
}
