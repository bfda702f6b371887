//! The automaton of all matches of a term within texts, by derivatives.
//!
//! It reads a whole text in three stretches, with an epsilon between them. Before the match it only
//! keeps track of the past. Within it, it derives the term. After it, it derives what the term's
//! look-aheads still ask of the rest.

use mata_core::{Budget, LimitError, Symbol};
use mata_parse::chars::CharNfa;
use mata_parse::regex::RegexError;
use mata_parse::regex::terms::{TermId, Terms};

use super::derivatives::{Derivatives, Place};
use super::explore::explore;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stretch {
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
    let start = (Stretch::Before, derivatives.start(TermId::EVERYTHING));
    let expand =
        |derivatives: &mut Derivatives<'_>, (stretch, place): (_, Place), moves: &mut Vec<_>| {
            for symbol in classes.alphabet().iter() {
                for next in derivatives.successors(place, symbol)? {
                    // Before the match, the past is kept for the term that is still to start.
                    let next = match stretch {
                        Stretch::Before => next,
                        _ => derivatives.without_unused_past(next),
                    };
                    moves.push((symbol, (stretch, next)));
                }
            }
            let (next_stretch, next) = match stretch {
                Stretch::Before => (Stretch::Within, place.with_term(root)),
                Stretch::Within => (Stretch::After, derivatives.after_span(place)),
                Stretch::After => return Ok::<_, LimitError>(derivatives.is_final(place)),
            };
            moves.push((
                Symbol::EPSILON,
                (next_stretch, derivatives.without_unused_past(next)),
            ));
            Ok(false)
        };
    let nfa = explore(&mut derivatives, start, budget, expand)?;
    Ok(terms.over_characters(CharNfa::new(nfa, classes), budget)?)
}
