use std::collections::BTreeMap;

use fastrand::Rng;
use mata::{Budget, ErrorKind, Language, Limit, NameMeaning, Nfa, ReadOptions};

use crate::{assert_same, file, regex};

fn random_pattern(rng: &mut Rng, depth: usize) -> String {
    let shape = if depth == 0 { 9 } else { rng.usize(..5) };
    let mut part = || random_pattern(rng, depth - 1);
    match shape {
        0 => format!("({}|{})", part(), part()),
        1 | 2 => part() + &part(),
        3 => format!("({})*", part()),
        _ => ["a", "b", "[ab]", "[^a]", "[b-d]", ""][rng.usize(..6)].into(),
    }
}

/// The words of up to three letters, with one letter for each class that the patterns tell apart.
fn short_words() -> Vec<String> {
    let mut words = vec![String::new()];
    for shorter in 0..21 {
        let longer = "abcé".chars().map(|it| format!("{}{it}", words[shorter]));
        words.extend(Vec::from_iter(longer));
    }
    words
}

#[test]
fn operators_and_questions_agree_with_membership() {
    let (mut rng, words) = (Rng::with_seed(1), short_words());
    for _ in 0..60 {
        let patterns = [(); 2].map(|()| random_pattern(&mut rng, 3));
        let [a, b] = patterns.each_ref().map(|it| regex(it));
        let peers = patterns
            .each_ref()
            .map(|it| regex::Regex::new(&format!("^{it}$")).unwrap());
        let [in_a, in_b] = [0, 1].map(|at| {
            let peer = &peers[at];
            move |word: &str| peer.is_match(word)
        });
        let built = [&a & &b, &a | &b, &a - &b, &a ^ &b, &a + &b].map(Result::unwrap);
        let (outside, reversed) = (!&a, a.reverse());
        for word in &words {
            let (x, y) = (in_a(word), in_b(word));
            let mut splits = (0..=word.len()).filter_map(|at| word.split_at_checked(at));
            let expected = [
                x && y,
                x || y,
                x && !y,
                x != y,
                splits.any(|it| in_a(it.0) && in_b(it.1)),
            ];
            assert_eq!(
                built.each_ref().map(|it| it.accepts(&**word)),
                expected,
                "{patterns:?} {word}"
            );
            assert_eq!(outside.accepts(&**word), !x);
            assert_eq!(reversed.accepts(&*String::from_iter(word.chars().rev())), x);
        }
        for (witness, language) in [
            (Language::common_word(&[&a, &b]).unwrap(), &built[0]),
            (a.subset_counterexample(&b).unwrap(), &built[2]),
            (a.equivalence_counterexample(&b).unwrap(), &built[3]),
            (a.universal_counterexample(), &outside),
        ] {
            assert_eq!(
                witness.as_ref().map(|it| it.len()),
                language.shortest_word().map(|it| it.len())
            );
            assert!(
                witness.is_none_or(|word| language.accepts(word)),
                "{patterns:?}"
            );
        }
        let same = [
            a.determinize(),
            a.minimize(),
            a.reduce(),
            a.trim(),
            a.remove_epsilon(),
        ];
        same.iter().for_each(|it| assert_same(it, &a));
        for (language, suffix) in [
            (a.star(), "*"),
            (a.plus(), "+"),
            (a.optional(), "?"),
            (a.repeat(2..=3), "{2,3}"),
        ] {
            assert_same(&language, &regex(&format!("({}){suffix}", patterns[0])));
        }
        assert_same(
            &regex(&built[3].to_regex().unwrap()),
            &file(&built[3].to_mata()),
        );
    }
}

#[test]
fn a_complement_is_over_the_language_s_own_alphabet() {
    let x = file("@NFA\n%Initial p\n%Final p\np x p");
    assert!(x.is_universal() && (!&x).is_empty());
    let declared = file("@NFA\n%Alphabet x y\n%Initial p\n%Final p\np x p");
    assert_same(&!declared, &regex("[xy]*y[xy]*"));
    let aligned = Language::align(&[&x, &regex("")], &Budget::new()).unwrap();
    assert!((!&aligned[0]).accepts("😀"));

    let ones = file("@NFA-bits\n%Initial p\n%Final p\np a & b p");
    assert_eq!(
        ones.universal_counterexample().unwrap().to_string(),
        "00 over a b"
    );
}

#[test]
fn an_option_says_what_names_mean() {
    let nine = file("@NFA\n%Initial p\n%Final q\np 9 q");
    assert_same(&nine, &regex("9"));
    let tab = nine.with_options(&ReadOptions::new().with_name_meaning(NameMeaning::CodePoints));
    assert_same(&regex(r"\t+"), &tab.plus());
    assert!(tab.accepts("\t") && !tab.accepts("9"));
    assert_eq!(tab.to_regex().unwrap(), r"\t");

    let aliases = file("@NFA\n%Initial p\n%Final r\np 97 q\nq a97 r");
    assert!(aliases.accepts("aa"));
    assert_same(&aliases, &regex("aa"));

    let mut nfa = Nfa::new();
    nfa.add_initial(0);
    nfa.add_final(1);
    nfa.add_transition(0, 9, 1);
    assert_same(&nfa.into(), &tab);
}

#[test]
fn errors_have_kinds() {
    let bits = file("@NFA-bits\np a q");
    let budget = Budget::new().with_max_states(100);
    let hard = regex("[xy]*x[xy]{60}");
    assert_eq!(
        hard.try_determinize(&budget).unwrap_err().limit(),
        Limit::States(100)
    );
    for (error, kind) in [
        ((&bits & &hard).unwrap_err(), ErrorKind::Alphabet),
        (bits.to_regex().unwrap_err(), ErrorKind::Alphabet),
        (Language::from_regex("(").unwrap_err(), ErrorKind::Syntax),
        (
            Language::from_regex("((x{1000}){1000}){1000}").unwrap_err(),
            ErrorKind::Limit,
        ),
        (Language::from_mata("").unwrap_err(), ErrorKind::Syntax),
        (
            Language::from_file("no-such.mata").unwrap_err(),
            ErrorKind::Io,
        ),
        (bits.save("no-such/a.mata").unwrap_err(), ErrorKind::Io),
        (
            regex(".*").try_difference(&hard, &budget).unwrap_err(),
            ErrorKind::Limit,
        ),
    ] {
        assert_eq!(error.kind(), kind, "{error}");
    }
}

#[test]
fn words_are_listed_and_counted_by_the_letter() {
    let listed = |language: &Language| Vec::from_iter(language.words().map(|it| it.to_string()));
    assert_eq!(
        listed(&regex("[a-c]x|[ab]y|z")),
        ["z", "ax", "ay", "bx", "by", "cx"]
    );
    assert_eq!(
        listed(&regex(r"[\x{d7ff}-\x{e000}]")),
        ["\u{d7ff}", "\u{e000}"]
    );
    assert_eq!(
        listed(&file("@NFA\n%Initial p\n%Final p r\np go q\nq \"a b\" r")),
        ["", "go \"a b\""]
    );
    let long = regex("[ab]*").words().with_lengths(3..).nth(1);
    assert_eq!(long, Some("aab".into()));

    let bits = file("@NFA-bits\n%Initial p\n%Final q r\np a q\nq a | b r\np a & b r");
    let mut words = listed(&bits);
    words.sort();
    let expected = [
        "10 01", "10 10", "10 11", "10", "11 01", "11 10", "11 11", "11",
    ];
    assert_eq!(words, expected.map(|it| format!("{it} over a b")));

    let count = |language: &Language| language.count_words().map(|it| it.to_string());
    assert_eq!(count(&bits).unwrap(), "8");
    assert_eq!(count(&regex("(?s).")).unwrap(), "1112064");
    assert_eq!(count(&regex("a*")), None);
    let variables: String = (0..100).map(|n| format!(" v{n}")).collect();
    let wide = file(&format!(
        "@NFA-bits\n%Alphabet{variables}\n%Initial p\n%Final q\np v7 q"
    ));
    assert_eq!(count(&wide).unwrap(), (1_u128 << 99).to_string());
    let by_length = bits.count_words_by_length(5, &Budget::new()).unwrap();
    assert_eq!(
        Vec::from_iter(by_length.iter().map(|it| it.to_u64().unwrap())),
        [0, 2, 6]
    );
}

#[test]
fn samples_are_uniform_over_letters() {
    let bits = file("@NFA-bits\n%Initial p\n%Final q\np a | b | c q\np !a & !b & !c q");
    for language in [regex("[a-g]|xy"), bits] {
        let samples = |seed| language.sample_words(0..=2, seed, &Budget::new()).unwrap();
        let mut counts = BTreeMap::new();
        samples(1)
            .take(1600)
            .for_each(|word| *counts.entry(word).or_insert(0) += 1);
        assert_eq!(counts.len(), 8);
        assert!(
            counts.values().all(|count| (140..260).contains(count)),
            "{counts:?}"
        );
        assert!(samples(2).take(9).eq(samples(2).take(9)));
    }
}
