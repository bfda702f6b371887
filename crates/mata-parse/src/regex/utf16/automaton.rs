//! From an automaton that reads code units to one that reads characters.
//!
//! The states stay. A transition keeps those of its units that are whole characters. Each path of a
//! high surrogate and then a low one becomes one transition: `p -D83D-> q -DE00-> r` gives
//! `p -😀-> r`.

use hashbrown::HashMap;
use mata_core::{Budget, EdgeList, LimitError, Nfa};

use super::{HIGH, SINGLE, paired};
use crate::model::chars::{CharClasses, CharNfa, Universe};
use crate::regex::error::OPERATION;

/// The trimmed automaton of the texts whose units `automaton` accepts. Its epsilons are kept, but
/// for those between the two units of a character.
pub(in crate::regex) fn over_characters(
    automaton: &CharNfa,
    budget: &Budget,
) -> Result<CharNfa, LimitError> {
    let (nfa, units) = (automaton.nfa(), automaton.classes());
    let mut meter = budget.meter(OPERATION);
    let surrogates = units.ranges().filter(|it| it.0.end() >= HIGH.start());
    let surrogates = Vec::from_iter(surrogates.map(|(_, symbol)| symbol));
    // A label is the symbols of one step, or of two. Each has its characters in `sets`.
    let (mut labels, mut sets, mut ranges) = (HashMap::new(), Vec::new(), 0);
    let mut steps = Vec::new();
    for source in nfa.states() {
        for run in nfa.letter_runs(source) {
            let may_be_high = surrogates.iter().any(|it| run.range().contains(it));
            let middles = run.targets.iter().filter(|_| may_be_high);
            let pairs = middles.flat_map(|&middle| nfa.letter_runs(middle));
            let pairs = pairs.map(|next| (Some(next.range()), next.targets));
            for (second, targets) in pairs.chain([(None, run.targets)]) {
                let label = *(labels.entry((run.range(), second))).or_insert_with_key(|key| {
                    let first = units.chars([key.0.clone()]);
                    sets.push(match key.1.clone() {
                        Some(second) => paired(&first, &units.chars([second])),
                        None => first.intersection(&SINGLE.into()),
                    });
                    ranges += sets[sets.len() - 1].ranges().len();
                    sets.len() - 1
                });
                steps.extend((!sets[label].is_empty()).then_some((source, label, targets)));
                meter.step(8, 0, || size_of_val(&*steps) + 64 * sets.len() + 8 * ranges)?;
            }
        }
    }
    let classes = CharClasses::new(Universe::Unicode, &sets);
    let symbols = Vec::from_iter(sets.iter().map(|set| classes.symbols(set)));
    let mut edges = EdgeList::new();
    for (source, label, targets) in steps {
        for range in symbols[label].ranges() {
            (targets.iter()).for_each(|&target| edges.push(source, range.clone(), target));
            meter.step(targets.len(), 0, || edges.memory_usage())?;
        }
    }
    for source in nfa.states() {
        for run in nfa.epsilon_runs(source) {
            (run.targets.iter()).for_each(|&target| edges.push(source, run.range(), target));
        }
    }
    let (initial, finals) = (nfa.initial().clone(), nfa.finals().clone());
    let mut nfa = Nfa::from_parts(edges.finish(budget)?, initial, finals);
    nfa.retain_states(&mata_core::graph::useful(&nfa));
    Ok(CharNfa::new(nfa, classes))
}
