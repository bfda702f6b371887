//! Rewriting with contexts is held to a direct search for the matches.

use mata_algos::{accepts, all_words, concat_with_epsilon, empty_word, single_word, union};
use mata_core::{Alphabet, Budget, Limit, Nfa, Symbol, Word};
use mata_strings::*;

use crate::sizes::paths;
use crate::{FREE, all_short_words, for_seeds, random_nfa, word};

/// `text` with its matches replaced. `is_match` gets where one starts and ends.
fn rewritten(
    text: &[Symbol],
    is_match: impl Fn(usize, usize) -> bool,
    by: &[Symbol],
    (is_shortest, is_first_only): (bool, bool),
) -> Word {
    let (mut result, mut start) = (Word::new(), 0);
    while start <= text.len() {
        let mut ends = (start..=text.len()).filter(|&end| is_match(start, end));
        let end = if is_shortest {
            ends.next()
        } else {
            ends.next_back()
        };
        if let Some(end) = end {
            result.extend(by);
            if is_first_only {
                return [&result, &text[end..]].concat();
            }
        }
        if end.is_none_or(|end| end == start) {
            result.extend(text.get(start));
        }
        start = end.unwrap_or(0).max(start + 1);
    }
    result
}

type Adder = fn(RewriteOptions, &Nfa) -> RewriteOptions;

#[test]
fn each_input_has_one_path_to_the_right_output() {
    let (alphabet, texts) = (Alphabet::integers(3), all_short_words(3, 6));
    let adders: [Adder; 4] = [
        RewriteOptions::preceded_by,
        RewriteOptions::not_preceded_by,
        RewriteOptions::followed_by,
        RewriteOptions::not_followed_by,
    ];
    for_seeds(1500, |rng| {
        let pattern = match rng.u8(..4) {
            0 => single_word(&Word::from_iter(
                (0..rng.usize(..4)).map(|_| rng.u32(..2).into()),
            )),
            _ => random_nfa(rng, 4),
        };
        let by = vec![Symbol::new(7); rng.usize(..4)];
        let mode = (rng.u8(..3) == 0, rng.u8(..4) == 0);
        let mut options = RewriteOptions::new()
            .with_shortest_match(mode.0)
            .with_first_only(mode.1);
        let contexts =
            Vec::from_iter((0..rng.usize(..3)).map(|_| (rng.usize(..4), random_nfa(rng, 3))));
        for (kind, context) in &contexts {
            options = adders[*kind](options, context);
        }
        let rule = rewrite(&pattern, &by, &alphabet, &options, FREE).unwrap();
        for text in rng.choose_multiple(&texts, 12) {
            let is_match = |start: usize, end: usize| {
                let holds = |(kind, context): &(usize, Nfa)| {
                    let is_there = match kind / 2 {
                        0 => (0..=start).any(|from| accepts(context, &text[from..start])),
                        _ => (end..=text.len()).any(|to| accepts(context, &text[end..to])),
                    };
                    is_there == (kind % 2 == 0)
                };
                accepts(&pattern, &text[start..end]) && contexts.iter().all(holds)
            };
            let expected = rewritten(text, is_match, &by, mode);
            let found = paths(&rule.restrict(0, &single_word(text), FREE).unwrap());
            assert_eq!(found, [(vec![text.clone(), expected.clone()], 1)].into());
            assert_eq!(rule.apply(text, FREE), Ok(Some(expected)));
        }
    });
}

#[test]
fn a_marked_pattern_brings_its_own_contexts() {
    let ascii = Alphabet::integers(128);
    let (any, dash, nothing) = (all_words(&ascii), single_word(&word("-")), empty_word());
    let mark = |left: &Nfa, right: &Nfa| concat_with_epsilon(left, right, Symbol::EPSILON);
    let at_an_end = union(
        &mark(&mark(&nothing, &dash), &any),
        &mark(&mark(&any, &dash), &nothing),
    );
    let options = RewriteOptions::new().with_marked_pattern(true);
    let strip = rewrite(&at_an_end, &[], &ascii, &options, FREE).unwrap();
    assert_eq!(strip.apply(&word("-a-b-"), FREE), Ok(Some(word("a-b"))));
    for unmarked in [mark(&any, &dash), union(&at_an_end, &dash)] {
        let error = rewrite(&unmarked, &[], &ascii, &options, FREE).unwrap_err();
        assert!(error.to_string().contains("exactly two epsilons"));
    }
}

#[test]
fn applying_needs_two_tapes_and_stops_at_a_limit() {
    let double = replace_all(&word("a"), &word("aa"), &Alphabet::integers(128), FREE).unwrap();
    assert!(
        double
            .project(&[0], FREE)
            .unwrap()
            .apply(&[], FREE)
            .is_err()
    );
    for reserved in [Transducer::ANY, Symbol::EPSILON] {
        assert_eq!(double.apply(&[reserved], FREE), Ok(None));
    }
    let (long, small) = (
        word(&"a".repeat(100_000)),
        Budget::new().with_max_memory(1 << 16),
    );
    assert_eq!(double.apply(&long, FREE).unwrap().unwrap().len(), 200_000);
    let error = double.apply(&long, &small).unwrap_err();
    assert_eq!(error.limit_error().unwrap().limit(), Limit::Memory(1 << 16));
}
