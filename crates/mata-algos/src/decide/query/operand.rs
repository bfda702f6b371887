//! What the searches need to know about one automaton, computed on first use and shared.

use std::borrow::Cow;
use std::cell::OnceCell;

use mata_core::{Budget, LimitError, Nfa};

use crate::construct::epsilon::try_remove_epsilon;
use crate::construct::reverse::try_reverse;
use crate::shrink::reduce::{Reduction, reduce_with};
use crate::shrink::simulation::Direction;
use crate::shrink::simulation::Direction::{Backward, Forward};
use crate::support::graph::{distances_to_final, longest_to_final};

/// How far an automaton is reduced. Each step is made from the one before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ReducedBy {
    Nothing,
    Bisimulation,
    Simulation,
}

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
    original: Cow<'a, Nfa>,
    views: [View; 2],
    /// The same, reduced one step further.
    reduced: OnceCell<Box<Operand<'static>>>,
}

impl<'a> Operand<'a> {
    pub(super) fn new(original: Cow<'a, Nfa>) -> Self {
        Self {
            original,
            views: Default::default(),
            reduced: OnceCell::new(),
        }
    }

    pub(super) fn original(&self) -> &Nfa {
        &self.original
    }

    /// The operand after this `reduction`, or after the last earlier one that has been computed.
    pub(super) fn reduced_by(&self, reduction: ReducedBy) -> &Self {
        (0..reduction as usize).fold(self, |operand, _| {
            operand.reduced.get().map_or(operand, |next| next)
        })
    }

    /// Computes this `reduction`. The one before it must have been computed.
    pub(super) fn reduce_to(
        &self,
        reduction: ReducedBy,
        budget: &Budget,
    ) -> Result<(), LimitError> {
        let (source, method): (_, fn(_) -> _) = match reduction {
            ReducedBy::Nothing => return Ok(()),
            ReducedBy::Bisimulation => (self, Reduction::Bisimulation),
            ReducedBy::Simulation => (
                self.reduced_by(ReducedBy::Bisimulation),
                Reduction::Simulation,
            ),
        };
        if source.reduced.get().is_none() {
            let half = reduce_with(source.facing(Forward, budget)?, method(Forward), budget)?;
            let nfa = reduce_with(&half.nfa, method(Backward), budget)?.nfa;
            source
                .reduced
                .get_or_init(|| Box::new(Operand::new(Cow::Owned(nfa))));
        }
        Ok(())
    }

    /// The automaton, turned to `direction` and free of epsilons.
    pub(super) fn facing(&self, direction: Direction, budget: &Budget) -> Result<&Nfa, LimitError> {
        let cell = &self.views[direction as usize].nfa;
        if let Some(nfa) = cell.get() {
            return Ok(nfa);
        }
        let nfa = match direction {
            Forward if !self.original.has_epsilon() => return Ok(&self.original),
            Forward => try_remove_epsilon(&self.original, budget)?,
            Backward => try_reverse(self.facing(Forward, budget)?, budget)?,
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
        let reduced = self
            .reduced
            .get()
            .map_or(0, |next| next.original.memory_usage() + next.memory_usage());
        self.views.iter().map(bytes).sum::<usize>() + reduced
    }
}
