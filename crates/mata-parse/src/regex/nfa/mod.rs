//! From a plain term to an automaton. A term is *plain* if it has no `&` or `~`, and its assertions
//! see one character.
//!
//! [`graph`] builds a graph with epsilon moves, and [`closure`] removes them. On the way it
//! evaluates the [`assertions`].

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
        /// The size of the `.*` that a search adds on both sides of a pattern, which does not
        /// count.
        const SURROUNDINGS: u64 = 4;
        match self.facts(term).size <= max_size as u64 + SURROUNDINGS {
            true => Ok(()),
            false => Err(RegexError::too_large(past_size(max_size))),
        }
    }

    /// The trimmed automaton of the texts that `term` matches as a whole. Each of its sets must be
    /// a union of `classes`. Returns `None` if it is not plain, or if its assertions ask about over
    /// five sets.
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
