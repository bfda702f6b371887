//! The automaton of all matches of a term within texts, by derivatives.
//!
//! It reads a whole text, with an epsilon as a mark at each end of one match. For `\bcat\b` it
//! accepts `a εcatε!`, and no marking of `concatenate`. The marks separate three phases.

use mata_core::{Budget, Symbol};
use mata_parse::chars::CharNfa;
use mata_parse::regex::RegexError;
use mata_parse::regex::terms::{TermId, Terms};

use super::derivatives::Derivatives;
use super::explore::explore;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    /// Any text is read, and only the past is tracked, for the look-behinds.
    Before,
    /// The term is derived.
    Within,
    /// What the term's look-aheads still ask of the text is derived.
    After,
}

pub(crate) fn marked_automaton(
    terms: &mut Terms,
    root: TermId,
    max_size: usize,
    budget: &Budget,
) -> Result<CharNfa, RegexError> {
    terms.check_size(root, max_size)?;
    let classes = terms.classes(&[root]);
    let mut derivatives = Derivatives::new(terms, &[root], &classes, budget);
    let start = (Phase::Before, derivatives.start(TermId::EVERYTHING));
    let nfa = explore(
        &mut derivatives,
        start,
        budget,
        |derivatives, (phase, state), moves| {
            // Before the match, the past is kept for the term that is still to start.
            let keeps_past = phase == Phase::Before;
            derivatives.for_each_transition(state, keeps_past, |symbol, next| {
                moves.push((symbol, (phase, next)));
            })?;
            let (next_phase, next) = match phase {
                Phase::Before => (Phase::Within, state.with_term(root)),
                Phase::Within => (Phase::After, derivatives.after_span(state)),
                Phase::After => return Ok(derivatives.is_final(state)),
            };
            let next = derivatives.without_unused_past(next);
            moves.push((Symbol::EPSILON, (next_phase, next)));
            Ok(false)
        },
    )?;
    Ok(terms.over_characters(CharNfa::new(nfa, classes), budget)?)
}
