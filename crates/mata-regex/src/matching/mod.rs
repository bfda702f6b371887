//! Whether a term matches a text.
//!
//! The [`matcher`] works on sets of positions, and needs no automaton. Its time is mostly the
//! length of the text times that of the pattern as it is written. Nested loops, and `&` or `~`
//! inside a pattern, can take a power of that. So there are up to three attempts:
//!
//! 1. The matcher runs with an allowance of work that is linear in the text.
//! 2. If that runs out, the automaton is built and run, provided that it stays small.
//! 3. Otherwise the matcher runs again without an allowance, and remembers its results.

mod matcher;
mod positions;

use mata_algos as algos;
use mata_core::{Budget, Limit, LimitError, Word};
use mata_parse::chars::CharNfa;
use mata_parse::regex::RegexOptions;
use mata_parse::regex::terms::{TermId, Terms};

use self::matcher::{Direction, Matcher};
use self::positions::Positions;
use crate::unfold;
use crate::unfold::limits::is_too_large;

const OPERATION: &str = "matching";
/// Positions have 32 bits, and one past the end of the text is computed.
const LONGEST_TEXT: usize = u32::MAX as usize - 1;
/// The allowance of the first attempt, for each pair of a character and a subterm.
const USUAL_WORK: usize = 16;
/// How many more states the automaton may have than the pattern has parts when written out.
const SPARE_STATES: usize = 10_000;

pub(crate) fn matches(
    terms: &Terms,
    term: TermId,
    text: &str,
    budget: &Budget,
) -> Result<bool, LimitError> {
    check_length(text.len())?;
    budget
        .meter(OPERATION)
        .check(0, size_of::<char>() * text.len())?;
    let mut characters = Vec::with_capacity(text.len());
    characters.extend(text.chars());
    if characters.iter().any(|&it| it > terms.universe().last()) {
        return Ok(false);
    }
    let by_positions =
        |max_work| Matcher::run(terms, term, &characters, budget.meter(OPERATION), max_work);
    let size = terms.facts(term).size.try_into().unwrap_or(usize::MAX);
    let max_size = RegexOptions::new().max_size();
    if size <= max_size {
        // The subterms of a term have lower ids, so its id bounds their number.
        let linear = (characters.len() + 1)
            .saturating_mul(term.index())
            .saturating_add(size);
        if let Some(answer) = by_positions(linear.saturating_mul(USUAL_WORK))? {
            return Ok(answer);
        }
        let small = budget.capped(size + SPARE_STATES);
        match unfold::automaton(&mut terms.clone(), term, max_size, &small) {
            Ok(automaton) => return run(&automaton, &characters, budget),
            Err(error) => (error
                .limit_error()
                .filter(|_| !is_too_large(&error))
                .cloned())
            .map_or(Ok(()), Err)?,
        }
    }
    Ok(by_positions(usize::MAX)? == Some(true))
}

/// The positions at which the matches of `term` end that begin at `starts`.
pub(crate) fn ends(
    terms: &Terms,
    term: TermId,
    text: &[char],
    starts: &[usize],
    is_backward: bool,
    budget: &Budget,
) -> Result<Vec<usize>, LimitError> {
    check_length(text.len())?;
    let mut from = Positions::default();
    (starts.iter()).for_each(|&at| from.push(at as u32, at as u32));
    let direction = if is_backward {
        Direction::Backward
    } else {
        Direction::Forward
    };
    let matcher = Matcher::new(terms, text, budget.meter(OPERATION), usize::MAX);
    let ends = matcher.finish(term, &from, direction)?.unwrap_or_default();
    Ok(ends.iter().map(|at| at as usize).collect())
}

fn check_length(length: usize) -> Result<(), LimitError> {
    if length > LONGEST_TEXT {
        return Err(LimitError::new(OPERATION, Limit::Memory(LONGEST_TEXT)));
    }
    Ok(())
}

/// Whether `automaton` accepts `text`. The budget is checked as the text is read.
fn run(automaton: &CharNfa, text: &[char], budget: &Budget) -> Result<bool, LimitError> {
    const CHARACTERS_PER_CHECK: usize = 256;
    let (nfa, meter) = (automaton.nfa(), budget.meter(OPERATION));
    let mut states = nfa.initial().clone();
    for part in text.chunks(CHARACTERS_PER_CHECK) {
        let word = Word::from_iter(part.iter().filter_map(|&it| automaton.classes().symbol(it)));
        states = algos::states_after(nfa, states.iter(), &word);
        meter.check(0, size_of_val(text) + nfa.memory_usage())?;
    }
    Ok(states.iter().any(|state| nfa.is_final(state)))
}

#[cfg(test)]
mod tests {
    use mata_parse::chars::Universe;
    use mata_parse::regex::terms::Repetitions;

    use super::*;

    #[test]
    fn nested_loops_are_left_to_the_automaton() {
        let (mut terms, budget) = (Terms::new(Universe::Unicode), Budget::new());
        let pattern = "(((b?(.?((b(..(b?.b?|a){2,}b|b)*b)*)*.)?a)*a|a)*|.){2,}";
        let term = terms
            .parse(pattern, &RegexOptions::new(), Repetitions::Counted, &budget)
            .unwrap();
        let mut rng = fastrand::Rng::with_seed(0);
        let text = Vec::from_iter((0..2000).map(|_| ['a', 'a', 'b'][rng.usize(..3)]));
        let linear = USUAL_WORK * text.len() * term.index();
        assert_eq!(
            Matcher::run(&terms, term, &text, budget.meter(OPERATION), 2 * linear),
            Ok(None)
        );
        let text = String::from_iter(text);
        assert_eq!(matches(&terms, term, &text, &budget), Ok(true));
        assert_eq!(matches(&terms, term, &(text + "\n"), &budget), Ok(false));
    }
}
