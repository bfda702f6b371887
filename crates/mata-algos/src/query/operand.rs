//! What the searches need to know about one automaton, computed on first use and shared.

use std::cell::OnceCell;

use mata_core::{Budget, LimitError, Nfa};

use crate::graph::{distances_to_final, longest_to_final};
use crate::{Direction, try_remove_epsilon, try_reverse};

/// Bounds on the lengths of the words of each state.
pub(super) struct Lengths {
    pub(super) shortest: Vec<u32>,
    pub(super) longest: Vec<u32>,
}

#[derive(Default)]
struct View {
    /// Unset if the automaton can be used as it is.
    nfa: OnceCell<Box<Nfa>>,
    lengths: OnceCell<Box<Lengths>>,
}

pub(super) struct Operand<'a> {
    original: &'a Nfa,
    views: [View; 2],
}

impl<'a> Operand<'a> {
    pub(super) fn new(original: &'a Nfa) -> Self {
        Self {
            original,
            views: Default::default(),
        }
    }

    pub(super) fn original(&self) -> &'a Nfa {
        self.original
    }

    /// The automaton, turned to `direction` and free of epsilons.
    pub(super) fn facing(&self, direction: Direction, budget: &Budget) -> Result<&Nfa, LimitError> {
        let cell = &self.views[direction as usize].nfa;
        if let Some(nfa) = cell.get() {
            return Ok(nfa);
        }
        let nfa = match direction {
            Direction::Forward if !self.original.has_epsilon() => return Ok(self.original),
            Direction::Forward => try_remove_epsilon(self.original, budget)?,
            Direction::Backward => try_reverse(self.facing(Direction::Forward, budget)?, budget)?,
        };
        Ok(cell.get_or_init(|| Box::new(nfa)))
    }

    /// The lengths in `nfa`, which is what [`Self::facing`] gave for `direction`.
    pub(super) fn lengths(&self, direction: Direction, nfa: &Nfa) -> &Lengths {
        self.views[direction as usize].lengths.get_or_init(|| {
            Box::new(Lengths {
                shortest: distances_to_final(nfa),
                longest: longest_to_final(nfa),
            })
        })
    }

    pub(super) fn memory_usage(&self) -> usize {
        let bytes = |view: &View| {
            view.nfa.get().map_or(0, |nfa| nfa.memory_usage())
                + view
                    .lengths
                    .get()
                    .map_or(0, |lengths| 2 * size_of_val(&*lengths.shortest))
        };
        self.views.iter().map(bytes).sum()
    }
}
