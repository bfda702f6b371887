//! The rules of a lexer as languages, so that the audit of a filter can compare them.
//!
//! A lexer tries its rules at a position, and they see the text on both sides of it. So a word here
//! is a whole text with a *mark*, written `·`, at that position. The rule `=` has words such as `a·=b`
//! and `·==`, and every word of the rule `==` is among them. So where the first match wins, `==`
//! never wins if it comes after `=`.
//!
//! Where the longest match wins, a second mark stands where a token would end. A rule has the word
//! if its match reaches that mark. Then `==` has `·==·`, and `=` does not. A later rule takes a word
//! from an earlier one only if its match goes past the second mark.

use mata_algos as algos;
use mata_core::{Budget, EdgeList, LimitError, Nfa, State, Symbol};
use mata_parse::chars::CharNfa;
use mata_parse::regex::{RegexError, RegexOptions, Rule};
use mata_regex::Pattern;

/// Which rule a lexer takes, of those that match at a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Winner {
    First,
    /// The first of those with the longest match. An empty match never counts.
    Longest,
}

/// Which marked texts of a rule to build.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    /// One mark, where a match starts.
    Any,
    /// Two marks, with a match from the first at least to the second.
    AtLeast,
    /// The same, with a match that goes further.
    Beyond,
}

/// How far the reading of a marked text has come.
#[derive(Clone, Copy)]
enum Phase {
    Before,
    AtFirstMark,
    BetweenMarks,
    AtSecondMark,
    After,
}

const PHASES: [Phase; 5] = [
    Phase::Before,
    Phase::AtFirstMark,
    Phase::BetweenMarks,
    Phase::AtSecondMark,
    Phase::After,
];

/// The automaton of the texts that contain a match of `rule`. An accepting path takes one epsilon
/// where the match starts, and one where it ends.
pub(super) fn matches_in_texts(
    rule: &Rule,
    options: &RegexOptions,
    budget: &Budget,
) -> Result<CharNfa, RegexError> {
    let options = options.clone().at_position();
    let automaton = rule.compile_with(&options, |pattern, options| {
        Pattern::with_options(pattern, options, budget)?.to_marked_automaton(budget)
    })?;
    let (mut nfa, classes) = automaton.into_parts();
    if rule.automaton().is_some() {
        let (any, own) = (
            algos::all_words(&classes.alphabet()),
            algos::try_remove_epsilon(&nfa, budget)?,
        );
        nfa = algos::concat_with_epsilon(&any, &own, Symbol::EPSILON);
        nfa = algos::concat_with_epsilon(&nfa, &any, Symbol::EPSILON);
    }
    Ok(CharNfa::new(nfa, classes))
}

/// The marked texts of each rule, given its [`matches_in_texts`]. If the longest match wins, a second
/// automaton for each rule follows, with the texts in which its match goes past the second mark.
pub(super) fn marked_rules(
    rules: &[Nfa],
    winner: Winner,
    mark: Symbol,
    budget: &Budget,
) -> Result<Vec<Nfa>, LimitError> {
    let reaches: &[_] = match winner {
        Winner::First => &[Reach::Any],
        Winner::Longest => &[Reach::AtLeast, Reach::Beyond],
    };
    let each = |&reach| {
        rules
            .iter()
            .map(move |rule| marked_texts(rule, mark, reach, budget))
    };
    reaches.iter().flat_map(each).collect()
}

/// The marked texts of one rule. This is a product: a state is a state of `matches` with a [`Phase`].
fn marked_texts(
    matches: &Nfa,
    mark: Symbol,
    reach: Reach,
    budget: &Budget,
) -> Result<Nfa, LimitError> {
    let (mut edges, mut meter) = (EdgeList::new(), budget.meter("reading a lexer"));
    meter.check(PHASES.len() * matches.num_states(), 0)?;
    let state =
        |own: State, phase: Phase| State::from_index(PHASES.len() * own.index() + phase as usize);
    for (own, phase) in matches
        .states()
        .flat_map(|own| PHASES.map(|phase| (own, phase)))
    {
        let after_letter = match phase {
            Phase::Before => Phase::Before,
            Phase::AtFirstMark | Phase::BetweenMarks => Phase::BetweenMarks,
            Phase::AtSecondMark | Phase::After => Phase::After,
        };
        // The first epsilon starts the match, and the second ends it.
        let for_epsilon = match (phase, reach) {
            (Phase::Before, Reach::Any) => Some((mark, Phase::After)),
            (Phase::Before, _) => Some((mark, Phase::AtFirstMark)),
            (Phase::AtSecondMark, Reach::AtLeast) | (Phase::After, _) => {
                Some((Symbol::EPSILON, Phase::After))
            }
            _ => None,
        };
        let source = state(own, phase);
        for run in matches.letter_runs(own) {
            (run.targets.iter())
                .for_each(|&it| edges.push(source, run.range(), state(it, after_letter)));
            meter.step(run.targets.len(), 0, || edges.memory_usage())?;
        }
        if let Some((symbol, next)) = for_epsilon {
            let targets = matches.epsilon_runs(own).flat_map(|run| run.targets);
            targets.for_each(|&it| edges.push(source, symbol..=symbol, state(it, next)));
        }
        if let Phase::BetweenMarks = phase {
            edges.push(source, mark..=mark, state(own, Phase::AtSecondMark));
        }
    }
    let initial = matches.initial().iter().map(|it| state(it, Phase::Before));
    let finals = matches.finals().iter().map(|it| state(it, Phase::After));
    let mut marked = Nfa::from_parts(edges.finish(budget)?, initial.collect(), finals.collect());
    algos::try_trim(&mut marked, budget)?;
    marked = algos::try_remove_epsilon(&marked, budget)?;
    algos::try_trim(&mut marked, budget)?;
    Ok(marked)
}
