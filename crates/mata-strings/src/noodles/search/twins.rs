//! Why no noodle comes twice.
//!
//! Two cuts that follow the same one may have pieces of the same language. Their noodles would then
//! start alike, and might be equal. So the search joins such *twins* into one cut, with the targets
//! of both. After that, any two noodles differ in the piece at which their paths part.

use mata_algos::{find_word, try_equivalence_counterexample, try_states_after};
use mata_core::{Budget, LimitError, Meter, Symbol};

use super::Noodles;
use crate::noodles::cuts::{Cut, CutId};

impl Noodles {
    /// Lets the link at `position` from `cut` stand for its twins too, and removes those.
    ///
    /// Comparing languages is costly, so words weed the candidates out first: a word of this piece,
    /// and then each word that told it from another.
    pub(super) fn join_twins(
        &mut self,
        cut: CutId,
        position: usize,
        budget: &Budget,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let (links, graph) = (&self.onward[cut as usize], &self.graph);
        let next_part = |at: usize| {
            let target = graph.cuts[links[at].to as usize].targets.first();
            target.map(|state| graph.parts[state.index()])
        };
        let later = position + 1..links.len();
        let mut candidates =
            Vec::from_iter(later.filter(|&at| next_part(at) == next_part(position)));
        if candidates.is_empty() {
            return Ok(());
        }
        let own = self.piece(cut, position, budget, meter)?;
        let mut word = find_word(own.spelling());
        let mut twins = Vec::new();
        loop {
            if let Some(word) = word {
                self.keep_agreeing(cut, position, &word, &mut candidates, budget)?;
            }
            let Some(candidate) = candidates.pop() else {
                break;
            };
            let other = self.piece(cut, candidate, budget, meter)?;
            word = try_equivalence_counterexample(own.spelling(), other.spelling(), budget)?;
            twins.extend(word.is_none().then_some(candidate));
            meter.step(other.spelling().num_states(), self.built_states, || {
                self.built_bytes
            })?;
        }
        if twins.is_empty() {
            return Ok(());
        }

        // The positions of the twins descend, so removing one does not move the next.
        let (links, cuts) = (&mut self.onward[cut as usize], &mut self.graph.cuts);
        let mut targets = cuts[links[position].to as usize].targets.clone();
        for twin in twins {
            targets.extend(&cuts[links.remove(twin).to as usize].targets);
        }
        targets.sort_unstable();
        links[position].to = *self.joined.entry(targets).or_insert_with_key(|targets| {
            let (sources, targets) = (Vec::new(), targets.clone());
            self.built_bytes += 2 * (size_of::<Cut>() + size_of_val(&*targets));
            cuts.push(Cut { sources, targets });
            cuts.len() as CutId - 1
        });
        self.onward.resize(self.graph.cuts.len(), Vec::new());
        Ok(())
    }

    /// Keeps the links among `candidates` whose pieces agree on `word` with that at `position`.
    fn keep_agreeing(
        &self,
        cut: CutId,
        position: usize,
        word: &[Symbol],
        candidates: &mut Vec<usize>,
        budget: &Budget,
    ) -> Result<(), LimitError> {
        let starts = self.graph.cuts[cut as usize].targets.iter().copied();
        let reached = try_states_after(&self.graph.nfa, starts, word, budget)?;
        let has_word = |at: usize| {
            let end = &self.graph.cuts[self.onward[cut as usize][at].to as usize];
            end.sources.iter().any(|&state| reached.contains(state))
        };
        let expected = has_word(position);
        candidates.retain(|&at| has_word(at) == expected);
        Ok(())
    }
}
