//! The form with levels in which every transition reads exactly one tape.

use mata_algos::{try_remove_epsilon, try_trim};
use mata_core::{Budget, EdgeList, LimitError, Nfa, State};

use super::Transducer;

impl Transducer {
    /// Like [`to_levels`](Self::to_levels), but each transition leads to the next level, or from the
    /// last to level 0. That takes states for each letter that is copied.
    ///
    /// If the transducer is [length-preserving](Self::is_length_preserving), the automaton has no
    /// epsilons, and its words are the tuples with their letters interleaved. In any other, an
    /// epsilon stands for a tape that sits a round out.
    ///
    /// ```
    /// use mata_algos::{single_word, words};
    /// use mata_core::{Budget, Symbol};
    /// use mata_strings::Transducer;
    ///
    /// let ([a, b], budget) = (['a', 'b'].map(Symbol::from), Budget::new());
    /// let copy = Transducer::identity(&single_word(&[a, b]), 2, &budget)?;
    /// let (nfa, levels) = copy.to_levels_without_jumps(&budget)?;
    /// assert!(words(&nfa).eq([[a, a, b, b]]));
    /// assert_eq!(levels, [0, 1, 0, 1, 0]);
    /// # Ok::<(), mata_strings::TransducerError>(())
    /// ```
    #[doc(alias = "unwind_jumps")]
    pub fn to_levels_without_jumps(&self, budget: &Budget) -> Result<(Nfa, Vec<u32>), LimitError> {
        if let Some(interleaved) = self.interleaved(budget)? {
            return interleaved.to_levels(budget);
        }
        let mut reading = self.with_nfa(try_remove_epsilon(&self.nfa, budget)?);
        try_trim(&mut reading.nfa, budget)?;
        let (nfa, levels) = reading.to_levels(budget)?;
        unwound(nfa, levels, self.num_tapes as u32, budget)
    }
}

/// Replaces each jump by a path that reads its symbol on every level that it passes.
fn unwound(
    nfa: Nfa,
    mut levels: Vec<u32>,
    num_tapes: u32,
    budget: &Budget,
) -> Result<(Nfa, Vec<u32>), LimitError> {
    let (mut meter, mut edges) = (budget.meter("conversion to levels"), EdgeList::new());
    let next_level = |level: u32| (level + 1) % num_tapes;
    for source in nfa.states() {
        for run in nfa.post(source).runs() {
            for &target in run.targets {
                let (first_level, last_level) = (levels[source.index()], levels[target.index()]);
                if next_level(first_level) == last_level {
                    edges.push(source, run.range(), target);
                    continue;
                }
                let more = usize::try_from(run.num_symbols()).unwrap_or(usize::MAX);
                meter.step(0, levels.len().saturating_add(more), || 0)?;
                for symbol in run.symbols() {
                    let (mut state, mut level) = (source, next_level(first_level));
                    while level != last_level {
                        let inner = State::from_index(levels.len());
                        levels.push(level);
                        edges.push(state, symbol..=symbol, inner);
                        (state, level) = (inner, next_level(level));
                    }
                    edges.push(state, symbol..=symbol, target);
                    meter.step(1, levels.len(), || 3 * edges.memory_usage())?;
                }
            }
        }
    }
    let (_, initial, finals) = nfa.into_parts();
    let nfa = Nfa::from_parts(edges.finish(budget)?, initial, finals);
    Ok((nfa, levels))
}
