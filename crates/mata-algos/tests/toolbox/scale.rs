//! Long chains pass through every linear operation on a small stack.

use mata_algos::*;
use mata_core::{Alphabet, Budget, State, Symbol};

#[test]
fn a_long_chain() {
    on_small_stack(200_000);
}

#[test]
#[ignore = "takes 2 GiB; run it with --release"]
fn a_chain_of_ten_million_states() {
    on_small_stack(10_000_000);
}

fn on_small_stack(length: usize) {
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    thread.spawn(move || chain(length)).unwrap().join().unwrap();
}

fn chain(length: usize) {
    let (a, b, budget) = (Symbol::new(u32::MAX - 1), Symbol::MIN, &Budget::new());
    let word = vec![a; length];
    let nfa = &single_word(&word);
    let last = State::from_index(length);
    assert_eq!(&word_set([&word]), nfa);

    for states in [reachable_states, terminating_states, useful_states] {
        assert_eq!(states(nfa).len(), length + 1);
    }
    assert_eq!(distances_from_initial(nfa)[length], Some(last.get()));
    assert_eq!(distances_to_final(nfa)[0], Some(last.get()));
    assert_eq!(strongly_connected_components(nfa).len(), length + 1);
    assert_eq!(strongly_connected_components(&star(nfa)).len(), 1);
    assert!(is_acyclic(nfa) && is_flat(nfa) && is_finite(nfa));
    assert!(!is_complete(nfa, &Alphabet::from_iter([a])));
    assert_eq!(transitions_to(nfa, last).count(), 1);
    assert_eq!(states_after(nfa, nfa.initial(), &word).as_slice(), [last]);
    assert!(accepts_prefix(nfa, &word));
    let run = accepting_run(nfa, &word).unwrap();
    assert!(word_of_path(nfa, run.states()).unwrap() == word);

    for operator in [plus, optional, prefix_closure] {
        assert!(accepts(&operator(nfa), &word));
    }
    assert_eq!(suffix_closure(nfa).initial().len(), length + 1);
    assert!(repeat(&single_word(&[a]), length..=length) == *nfa);
    let mut unified = nfa.clone();
    unify_initial(&mut unified);
    unify_finals(&mut unified);
    assert!(accepts(&unified, &word));
    drop(unified);
    assert!(rename_symbols(nfa, [(a, b)]) == one_letter_abstraction(nfa, b));
    let erased = project(nfa, &Alphabet::new());
    assert_eq!(epsilon_closure(&erased, erased.initial()).len(), length + 1);
    assert!(words(&erased).eq([vec![]]));
    drop(erased);

    assert!(words(nfa).eq([word.clone()]));
    // A loop at the end gives every state words of many lengths.
    let mut looping = nfa.clone();
    looping.add_transition(last, b, last);
    assert!(shortest_words(&looping).eq([word.clone()]));
    drop(looping);
    assert_eq!(count_words(nfa), Some(1_u32.into()));
    let counts = count_words_by_length(nfa, usize::MAX, &Weights::new(), budget);
    assert_eq!(counts.unwrap().len(), length + 1);
    let samples = sample_words(nfa, 0..=usize::MAX, &Weights::new(), 0, budget);
    assert!(samples.unwrap().next().unwrap() == word);
}
