//! From a plain term to an automaton.

mod assertions;
mod closure;
mod graph;

use mata_core::{Budget, Nfa};

use self::graph::Graph;
use super::error::{OPERATION, RegexError, past_size};
use super::terms::{TermId, Terms};
use crate::model::chars::CharClasses;

impl Terms {
    /// Refuses a `term` that is larger than `max_size`, with its repetitions written out.
    pub fn check_size(&self, term: TermId, max_size: usize) -> Result<(), RegexError> {
        /// What a search adds to a pattern, which does not count.
        const SURROUNDINGS: u64 = 4;
        match self.facts(term).size <= max_size as u64 + SURROUNDINGS {
            true => Ok(()),
            false => Err(RegexError::too_large(past_size(max_size))),
        }
    }

    /// The trimmed automaton of the texts that `term` matches as a whole, over `classes`, which
    /// tell its sets apart. There is none if it is not plain, or its assertions ask about many sets.
    pub fn to_nfa(
        &self,
        term: TermId,
        classes: &CharClasses,
        max_size: usize,
        budget: &Budget,
    ) -> Result<Option<Nfa>, RegexError> {
        if !self.facts(term).is_plain {
            return Ok(None);
        }
        self.check_size(term, max_size)?;
        let mut meter = budget.meter(OPERATION);
        let graph = Graph::new(self, term, &mut meter)?;
        (graph.map(|graph| closure::automaton(self, &graph, classes, max_size, budget, &mut meter)))
            .transpose()
    }
}
