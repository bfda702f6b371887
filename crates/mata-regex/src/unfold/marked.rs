//! The automaton of all matches of a term within texts, by derivatives.
//!
//! It reads a whole text in three stretches, with an epsilon between them. Before the match it only
//! keeps track of the past. Within it, it derives the term. After it, it derives what the term's
//! look-aheads still ask of the rest.

use mata_core::{Budget, LimitError, Symbol};
use mata_parse::chars::CharNfa;
use mata_parse::regex::RegexError;
use mata_parse::regex::terms::{TermId, Terms};

use super::derivatives::{DerivativeState, Derivatives};
use super::explore::explore;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    Before,
    Within,
    After,
}

pub(crate) fn automaton(
    terms: &mut Terms,
    root: TermId,
    max_size: usize,
    budget: &Budget,
) -> Result<CharNfa, RegexError> {
    terms.check_size(root, max_size)?;
    let classes = terms.classes(&[root]);
    let mut derivatives = Derivatives::new(terms, &[root], &classes, budget);
    let start = (Phase::Before, derivatives.start(TermId::EVERYTHING));
    let expand = |derivatives: &mut Derivatives<'_>,
                  (phase, state): (_, DerivativeState),
                  moves: &mut Vec<_>| {
        for symbol in classes.alphabet().iter() {
            for next in derivatives.successors(state, symbol)? {
                // Before the match, the past is kept for the term that is still to start.
                let next = match phase {
                    Phase::Before => next,
                    _ => derivatives.without_unused_past(next),
                };
                moves.push((symbol, (phase, next)));
            }
        }
        let (next_phase, next) = match phase {
            Phase::Before => (Phase::Within, state.with_term(root)),
            Phase::Within => (Phase::After, derivatives.after_span(state)),
            Phase::After => return Ok::<_, LimitError>(derivatives.is_final(state)),
        };
        moves.push((
            Symbol::EPSILON,
            (next_phase, derivatives.without_unused_past(next)),
        ));
        Ok(false)
    };
    let nfa = explore(&mut derivatives, start, budget, expand)?;
    Ok(terms.over_characters(CharNfa::new(nfa, classes), budget)?)
}
