//! What the searches need to know about one automaton, computed on first use and shared.

use std::cell::OnceCell;

use mata_core::{Budget, LimitError, Nfa};

use crate::graph::{distances_to_final, longest_to_final};
use crate::{Direction, try_remove_epsilon, try_reverse};

/// Bounds on the lengths of the words of each state. Either may be unknown.
#[derive(Clone, Copy, Default)]
pub(super) struct Lengths<'a> {
    pub(super) shortest: Option<&'a [u32]>,
    pub(super) longest: Option<&'a [u32]>,
}

#[derive(Default)]
struct View {
    /// Unset if the automaton can be used as it is.
    nfa: OnceCell<Box<Nfa>>,
    shortest: OnceCell<Box<[u32]>>,
    longest: OnceCell<Box<[u32]>>,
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
    pub(super) fn lengths(
        &self,
        direction: Direction,
        nfa: &Nfa,
        with_longest: bool,
    ) -> Lengths<'_> {
        let view = &self.views[direction as usize];
        Lengths {
            shortest: Some(view.shortest.get_or_init(|| distances_to_final(nfa).into())),
            longest: with_longest
                .then(|| &**view.longest.get_or_init(|| longest_to_final(nfa).into())),
        }
    }

    pub(super) fn memory_usage(&self) -> usize {
        let bytes = |view: &View| {
            let tables = [&view.shortest, &view.longest]
                .into_iter()
                .filter_map(OnceCell::get);
            view.nfa.get().map_or(0, |nfa| nfa.memory_usage())
                + tables.map(|table| size_of_val(&**table)).sum::<usize>()
        };
        self.views.iter().map(bytes).sum()
    }
}
