//! Seeded patterns against the oracle, on every short text.

use fastrand::Rng;
use mata_core::Budget;
use mata_parse::regex::{Dialect, Matching};
use mata_regex::{Pattern, compile};

use crate::oracle::{Tree, texts};
use crate::{Wanted, options, read, runs};

fn rounds(usual: u64) -> u64 {
    std::env::var("MATA_ROUNDS").map_or(usual, |it| it.parse().unwrap())
}

#[test]
fn the_matcher_and_the_automaton_agree_with_backtracking() {
    let (texts, mut checked) = (texts(4), 0);
    for seed in 0..rounds(1500) {
        let (mut rng, is_pcre, is_search) = (Rng::with_seed(seed), seed % 2 == 0, seed % 3 == 0);
        let tree = Tree::random(&mut rng, 2 + seed as usize % 13, is_pcre);
        let matching = if is_search {
            Matching::Search
        } else {
            Matching::Whole
        };
        let options = options(if is_pcre { Dialect::Pcre } else { Dialect::Js })
            .with_matching(matching)
            .with_boolean(true);
        let text = tree.to_string();
        let automaton = match compile(&text, &options, &Budget::new().with_max_states(100_000)) {
            Ok(automaton) => automaton,
            Err(error) => {
                let is_expected = ["what can be empty", "bounded length"]
                    .iter()
                    .any(|it| error.message().contains(it));
                assert!(is_pcre && is_expected, "{text}: {error}");
                continue;
            }
        };
        let pattern = read(&text, &options);
        for word in &texts {
            let expected = match is_search {
                true => (0..=word.len()).any(|at| !tree.ends(word, at, is_pcre).is_empty()),
                false => tree.ends(word, 0, is_pcre).contains(&word.len()),
            };
            let word = String::from_iter(word);
            let answers = [pattern.accepts(&word), runs(&automaton, &word)];
            assert_eq!(answers, [expected; 2], "{text} on {word:?}, {matching:?}");
        }
        checked += 1;
    }
    assert!(checked > rounds(1500) * 3 / 4);
}

#[test]
fn witnesses_are_right_and_shortest() {
    let texts = Vec::from_iter(texts(4).iter().map(String::from_iter));
    for seed in 0..rounds(500) {
        let mut rng = Rng::with_seed(seed);
        let sources =
            [(); 2].map(|()| Tree::random(&mut rng, 2 + seed as usize % 9, false).to_string());
        let matching = [Matching::Search, Matching::Whole][seed as usize % 2];
        let options = options(Dialect::Js)
            .with_boolean(true)
            .with_matching(matching);
        let [left, right] = sources.each_ref().map(|it| read(it, &options));
        let questions: [(_, Wanted); 6] = [
            (left.find_word(), |left, _| left),
            (left.universal_counterexample(), |left, _| !left),
            (left.subset_counterexample(&right), |left, right| {
                left && !right
            }),
            (left.equivalence_counterexample(&right), |left, right| {
                left != right
            }),
            (Pattern::common_word(&[&left, &right]), |left, right| {
                left && right
            }),
            (
                (&(&left - &right) | &(&!&left & &right)).find_word(),
                |left, right| left != right,
            ),
        ];
        for (number, (found, is_wanted)) in questions.into_iter().enumerate() {
            let is_witness = |text: &&String| is_wanted(left.accepts(text), right.accepts(text));
            let (found, least) = (found.unwrap(), texts.iter().find(is_witness));
            assert!(
                found.iter().all(|it| is_witness(&it)),
                "{number}: {sources:?}"
            );
            let is_short = |least: &String| {
                found
                    .as_ref()
                    .is_some_and(|it| it.chars().count() <= least.len())
            };
            assert!(least.is_none_or(is_short), "{number}: {sources:?}");
        }
    }
}

#[test]
fn laps_are_counted_as_the_automaton_counts_them() {
    const ITEMS: [&str; 8] = [
        "ab",
        "a[ab]",
        "(a|bb)",
        "[ab]",
        "a(?=b).",
        "(?<!bb)[ab]",
        "a{1,3}b?",
        r"(\b|a)",
    ];
    let mut accepted = 0;
    for seed in 0..rounds(300) {
        let mut rng = Rng::with_seed(seed);
        let (item, min) = (ITEMS[rng.usize(..ITEMS.len())], rng.usize(..14));
        let repeated = format!("({item}){{{min},{}}}", min + rng.usize(..4));
        let text = [
            format!("b{repeated}a"),
            format!("(?<=b{repeated})a"),
            format!("b(?={repeated}$)"),
        ][rng.usize(..3)]
        .clone();
        let options = options(Dialect::Js).with_matching(Matching::Search);
        let (pattern, automaton) = (
            read(&text, &options),
            compile(&text, &options, &Budget::new()).unwrap(),
        );
        for _ in 0..20 {
            let word = String::from_iter((0..rng.usize(..40)).map(|_| {
                if rng.u8(..12) > 0 {
                    "ab"
                } else {
                    ["a", "b"][rng.usize(..2)]
                }
            }));
            assert_eq!(
                pattern.accepts(&word),
                runs(&automaton, &word),
                "{text} on {word}"
            );
            accepted += u64::from(pattern.accepts(&word));
        }
    }
    assert!(accepted > rounds(300));
}
