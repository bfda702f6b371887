//! A pattern and its contexts as one *marked* automaton.
//!
//! It reads a whole text, with an epsilon at either end of one match. With `|` for that mark, the
//! pattern `a+` after a `b` is `.*b|a+|.*`.

use mata_algos::{
    ProductEpsilons, ProductOptions, all_words, concat_with_epsilon, find_word, is_acyclic,
    product, single_word, try_concat, try_difference, try_intersect_trimmed, try_minimize,
    try_subset_counterexample, try_trim,
};
use mata_core::{Alphabet, Budget, LimitError, Nfa, Symbol, Word};

use super::options::{Context, RewriteOptions};
use crate::transducer::{Cause, TransducerError, check_letters};
use crate::{Segmentation, epsilon_free};

pub(super) struct Marked {
    /// It is trimmed, and each of its paths has exactly two epsilons.
    pub(super) nfa: Nfa,
    /// Whether matches can be of any length.
    pub(super) has_loops: bool,
    /// The word that every match is, if there is one.
    pub(super) only_word: Option<Word>,
}

pub(super) fn matches(
    pattern: &Nfa,
    alphabet: &Alphabet,
    options: &RewriteOptions,
    budget: &Budget,
) -> Result<Marked, TransducerError> {
    let contexts = options.before.iter().chain(&options.after);
    (contexts.map(|it| &it.words).chain([pattern])).try_for_each(check_letters)?;
    let anything = all_words(alphabet);
    let in_contexts = |middle: &Nfa| {
        let ending_with = |words: &Nfa| try_concat(&anything, words, budget);
        let starting_with = |words: &Nfa| try_concat(words, &anything, budget);
        let before = allowed_texts(&anything, &options.before, ending_with, budget)?;
        let after = allowed_texts(&anything, &options.after, starting_with, budget)?;
        let to_end_of_match = concat_with_epsilon(&before, middle, Symbol::EPSILON);
        Ok::<_, LimitError>(concat_with_epsilon(
            &to_end_of_match,
            &after,
            Symbol::EPSILON,
        ))
    };

    let mut nfa = pattern.clone();
    try_trim(&mut nfa, budget)?;
    let inside;
    if options.is_marked {
        inside = middle_segment(&nfa)?;
        let together = ProductOptions::new().with_epsilons(ProductEpsilons::Synchronize);
        nfa = product(&nfa, &in_contexts(&anything)?, &together, budget)?.nfa;
    } else {
        inside = plain(&nfa, budget)?;
        nfa = in_contexts(&inside)?;
    }
    try_trim(&mut nfa, budget)?;
    let has_loops = !is_acyclic(&inside);
    let only_word = match has_loops {
        true => None,
        false => only_word(&inside, budget)?,
    };
    Ok(Marked {
        nfa,
        has_loops,
        only_word,
    })
}

/// The word of `nfa`, if it has exactly one.
fn only_word(nfa: &Nfa, budget: &Budget) -> Result<Option<Word>, LimitError> {
    let Some(word) = find_word(nfa) else {
        return Ok(None);
    };
    let another = try_subset_counterexample(nfa, &single_word(&word), budget)?;
    Ok(another.is_none().then_some(word))
}

/// The automaton without epsilons. Its high symbols count as letters again, since the automata that
/// it is combined with may read them.
fn plain(nfa: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    Ok(epsilon_free(nfa, budget)?
        .into_owned()
        .with_first_epsilon(Symbol::EPSILON))
}

/// The words of `anything` that all the `contexts` allow on one side of a match. `texts_with` gives
/// those that have a context next to the match.
fn allowed_texts(
    anything: &Nfa,
    contexts: &[Context],
    texts_with: impl Fn(&Nfa) -> Result<Nfa, LimitError>,
    budget: &Budget,
) -> Result<Nfa, LimitError> {
    let mut allowed = anything.clone();
    for context in contexts {
        let texts = texts_with(&plain(&context.words, budget)?)?;
        let narrowed = match context.is_negated {
            true => try_difference(&allowed, &texts, budget)?,
            false => try_intersect_trimmed(&allowed, &texts, budget)?,
        };
        // In a minimal automaton, one state stands for "the context holds, whatever follows".
        allowed = try_minimize(&narrowed, budget)?;
    }
    Ok(allowed)
}

/// The part of a trimmed automaton between its marks, if it is marked.
fn middle_segment(nfa: &Nfa) -> Result<Nfa, Cause> {
    let marks = Alphabet::from_iter([Symbol::EPSILON]);
    let segments = Segmentation::new(nfa, &marks).map_err(|_| Cause::NotMarked)?;
    let ends_after_two = |state| segments.depth_of(state) == Some(2);
    if nfa.first_epsilon() != Symbol::EPSILON || !nfa.finals().iter().all(ends_after_two) {
        return Err(Cause::NotMarked);
    }
    Ok(segments.segment(1).unwrap_or_default())
}
