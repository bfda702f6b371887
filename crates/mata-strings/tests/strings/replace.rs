use mata_algos::{accepts, single_word, words};
use mata_core::{Alphabet, Budget, Nfa, Symbol, Word};
use mata_strings::*;

use crate::{FREE, all_short_words, for_seeds, random_nfa, word};

/// The definitions of SMT-LIB, directly: the leftmost match and there the shortest, which for
/// `all` is not empty.
fn replaced(
    text: &[Symbol],
    matches: &dyn Fn(&[Symbol]) -> bool,
    by: &[Symbol],
    all: bool,
) -> Word {
    for start in 0..=text.len() {
        for end in start + usize::from(all)..=text.len() {
            if matches(&text[start..end]) {
                let rest = &text[end..];
                let rest = if all {
                    replaced(rest, matches, by, all)
                } else {
                    rest.to_vec()
                };
                return [&text[..start], by, &rest].concat();
            }
        }
    }
    text.to_vec()
}

#[track_caller]
fn assert_function(transducer: &Transducer, texts: &[Word], expected: impl Fn(&Word) -> Word) {
    for text in texts {
        let image = transducer.image(&single_word(text), FREE).unwrap();
        assert_eq!(
            Vec::from_iter(words(&image).take(2)),
            [expected(text)],
            "{text:?}"
        );
    }
}

#[test]
fn words_are_replaced_as_defined() {
    let (alphabet, texts) = (Alphabet::integers(2), Vec::from_iter(all_short_words(2, 6)));
    for pattern in all_short_words(2, 4) {
        for by in [vec![], vec![Symbol::new(1), Symbol::new(7)]] {
            let matches = |text: &[Symbol]| text == pattern;
            let first = replace(&pattern, &by, &alphabet, FREE).unwrap();
            assert_function(&first, &texts, |text| replaced(text, &matches, &by, false));
            let all = replace_all(&pattern, &by, &alphabet, FREE).unwrap();
            assert_function(&all, &texts, |text| replaced(text, &matches, &by, true));
        }
    }
}

#[test]
fn languages_are_replaced_as_defined() {
    let (alphabet, texts) = (Alphabet::integers(3), Vec::from_iter(all_short_words(3, 6)));
    for_seeds(600, |rng| {
        let (pattern, by) = (random_nfa(rng, 6), vec![Symbol::new(7); rng.usize(..3)]);
        let texts = rng.choose_multiple(texts.iter().cloned(), 20);
        let matches = |text: &[Symbol]| accepts(&pattern, text);
        let first = replace_re(&pattern, &by, &alphabet, FREE).unwrap();
        assert_function(&first, &texts, |text| replaced(text, &matches, &by, false));
        let all = replace_re_all(&pattern, &by, &alphabet, FREE).unwrap();
        assert_function(&all, &texts, |text| replaced(text, &matches, &by, true));
    });
}

#[test]
fn the_size_does_not_depend_on_the_alphabet() {
    let sizes = [256, u32::MAX - 1].map(|letters| {
        let alphabet = Alphabet::integers(letters);
        let step = |from, to| replace_all(&word(from), &word(to), &alphabet, FREE).unwrap();
        let both = step("&", "&amp;")
            .compose(&step("<", "&lt;"), FREE)
            .unwrap();
        assert!(
            both.accepts(&[word("a<&"), word("a&lt;&amp;")], FREE)
                .unwrap()
        );
        both.num_states()
    });
    assert_eq!(sizes[0], sizes[1]);
}

#[test]
fn inputs_stay_in_the_alphabet_and_the_budget() {
    let alphabet = Alphabet::from_iter(['a', 'c']);
    let transducer = replace_all(&word("b"), &word("a"), &alphabet, FREE).unwrap();
    assert!(!transducer.accepts(&[word("b"), word("a")], FREE).unwrap());
    let error = replace(&[], &[Transducer::ANY], &alphabet, FREE).unwrap_err();
    assert!(error.to_string().contains("any-symbol"));

    let mut far = Nfa::new();
    far.add_initial(0);
    far.add_final(60);
    far.add_transition(0, 'a', 1);
    for state in 1..60 {
        far.add_transition(state, 'a', state + 1);
        far.add_transition(state, 'c', state + 1);
    }
    let small = Budget::new().with_max_memory(1 << 20);
    assert!(
        replace_re_all(&far, &[], &alphabet, &small)
            .unwrap_err()
            .limit_error()
            .is_some()
    );
}
