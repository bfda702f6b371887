//! One method on its way to the minimal automaton, a turn at a time.
//!
//! It determinizes, by subsets or on the fly, and minimizes the result. A backward method does that
//! to the reversed automaton, and then determinizes the reversal of its result, which is minimal
//! (Brzozowski, 1962). Each determinization is exponential at worst.

use std::sync::OnceLock;

use mata_core::{Budget, LimitError, Nfa};

use super::dfa::minimize_dfa;
use super::on_the_fly::OnTheFly;
use super::options::MinimizeMethod;
use super::tuning::{self, Tuning};
use super::view::View;
use crate::construct::determinize::SubsetConstruction;
use crate::construct::reverse::try_reverse;
use crate::construct::trim::trim;
use crate::support::work::work_of_pass;

/// Which minimal automaton will do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// That of the words. That of the reversed words also ends the race if it is no larger than the
    /// input, since then no method can be faster than determinizing its reversal.
    Forward,
    /// That of the words or that of the reversed words, whichever is found first.
    EitherDirection,
}

/// A minimal automaton.
pub(crate) struct Minimal {
    pub(crate) dfa: Nfa,
    /// Whether it is that of the reversed words.
    pub(crate) is_reversed: bool,
}

/// The automaton to minimize, with the views of it that the racers share.
pub(super) struct RaceInput {
    pub(super) goal: Goal,
    pub(super) tuning: Tuning,
    pub(super) given: View,
    /// Made by the first racer that needs it, forward and backward.
    simulated: [OnceLock<View>; 2],
    reversed: OnceLock<View>,
}

impl RaceInput {
    /// `nfa` must be trimmed, accept some word, and have no epsilon.
    pub(super) fn new(nfa: Nfa, goal: Goal, tuning: Tuning) -> Self {
        Self {
            goal,
            tuning,
            given: View::plain(nfa),
            simulated: Default::default(),
            reversed: OnceLock::new(),
        }
    }

    /// The view of a method, if it has been made.
    pub(super) fn made_view(&self, method: MinimizeMethod) -> Option<&View> {
        match (method.uses_simulation(), method.is_backward()) {
            (false, false) => Some(&self.given),
            (false, true) => self.reversed.get(),
            (true, is_backward) => self.simulated[usize::from(is_backward)].get(),
        }
    }

    fn view(&self, method: MinimizeMethod, budget: &Budget) -> Result<&View, LimitError> {
        if let Some(view) = self.made_view(method) {
            return Ok(view);
        }
        Ok(if method.uses_simulation() {
            let plain = self.view(method.without_simulation(), budget)?;
            let view = plain.simulated(&self.tuning, budget)?;
            self.simulated[usize::from(method.is_backward())].get_or_init(|| view)
        } else {
            let view = View::plain(try_reverse(&self.given.nfa, budget)?);
            self.reversed.get_or_init(|| view)
        })
    }
}

enum Stage {
    Starting,
    Subsets(View, SubsetConstruction),
    OnTheFly(Box<OnTheFly>),
    /// Determinizing the reversal of the minimal automaton of the reversed words.
    Reversing(Box<Nfa>, SubsetConstruction),
}

pub(super) struct Racer {
    method: MinimizeMethod,
    stage: Stage,
}

/// What came of a turn.
pub(super) enum Turn {
    Paused { racer: Racer, work: usize },
    Finished(Minimal),
}

impl Racer {
    pub(super) fn new(method: MinimizeMethod) -> Self {
        let stage = Stage::Starting;
        Self { method, stage }
    }

    /// The racer that goes on with a plain subset construction of the given automaton.
    pub(super) fn resuming(input: &RaceInput, construction: SubsetConstruction) -> Self {
        Self {
            method: MinimizeMethod::Subsets,
            stage: Stage::Subsets(input.given.clone(), construction),
        }
    }

    /// Runs it to its end.
    pub(super) fn run(mut self, input: &RaceInput, budget: &Budget) -> Result<Minimal, LimitError> {
        loop {
            match self.take_turn(input, usize::MAX, budget)? {
                Turn::Paused { racer, .. } => self = racer,
                Turn::Finished(minimal) => return Ok(minimal),
            }
        }
    }

    /// Does about `credit` work, or one of the steps that cannot pause.
    pub(super) fn take_turn(
        mut self,
        input: &RaceInput,
        credit: usize,
        budget: &Budget,
    ) -> Result<Turn, LimitError> {
        let mut meter = budget.meter(self.method.operation());
        let is_done = self.num_pending() == 0;
        let advantage = if self.takes_all_threads(input) {
            tuning::LATE_ADVANTAGE
        } else {
            1
        };
        let credit = credit.saturating_mul(advantage);
        let (stage, work) = match self.stage {
            Stage::Starting => {
                let view = input.view(self.method, budget)?;
                let stage = if self.method.is_on_the_fly() {
                    Stage::OnTheFly(Box::new(OnTheFly::new(view, input.tuning.leaf_size)))
                } else {
                    let construction = SubsetConstruction::new(&view.nfa, view.dominance.as_ref());
                    Stage::Subsets(view.clone(), construction)
                };
                (stage, work_of_pass(&view.nfa))
            }
            Stage::Subsets(view, construction) if is_done => {
                let dfa = construction.finish(&view.nfa)?;
                return Self::with_dfa(self.method, &dfa, input, budget);
            }
            Stage::OnTheFly(search) if search.is_done() => {
                let mut dfa = search.finish()?;
                drop(search);
                trim(&mut dfa);
                return Self::with_dfa(self.method, &dfa, input, budget);
            }
            Stage::Reversing(nfa, construction) if is_done => {
                let (dfa, is_reversed) = (construction.finish(&nfa)?, false);
                return Ok(Turn::Finished(Minimal { dfa, is_reversed }));
            }
            Stage::Subsets(view, mut construction) => {
                let work = construction.advance(&view.nfa, credit, &mut meter)?;
                (Stage::Subsets(view, construction), work.div_ceil(advantage))
            }
            Stage::OnTheFly(mut search) => {
                let work = search.advance(credit, &mut meter)?;
                (Stage::OnTheFly(search), work)
            }
            Stage::Reversing(nfa, mut construction) => {
                let work = construction.advance(&nfa, credit, &mut meter)?;
                (
                    Stage::Reversing(nfa, construction),
                    work.div_ceil(advantage),
                )
            }
        };
        self.stage = stage;
        Ok(Turn::Paused { racer: self, work })
    }

    /// Goes on from the trimmed deterministic automaton of the method's direction.
    fn with_dfa(
        method: MinimizeMethod,
        dfa: &Nfa,
        input: &RaceInput,
        budget: &Budget,
    ) -> Result<Turn, LimitError> {
        let (minimal, is_reversed) = (
            minimize_dfa(dfa, &input.tuning, budget)?,
            method.is_backward(),
        );
        let is_small = minimal.num_states() <= input.given.nfa.num_states();
        if !is_reversed || is_small || input.goal == Goal::EitherDirection {
            let dfa = minimal;
            return Ok(Turn::Finished(Minimal { dfa, is_reversed }));
        }
        let nfa = try_reverse(&minimal, budget)?;
        let construction = SubsetConstruction::new(&nfa, None);
        let stage = Stage::Reversing(Box::new(nfa), construction);
        Ok(Turn::Paused {
            racer: Self { method, stage },
            work: tuning::MINIMIZATION_PASSES.saturating_mul(work_of_pass(dfa)),
        })
    }

    /// Whether its next turn ends the race, unless it hits a limit.
    pub(super) fn is_finishing(&self, input: &RaceInput) -> bool {
        let is_last_stage = !self.method.is_backward() || input.goal == Goal::EitherDirection;
        match &self.stage {
            Stage::Starting => false,
            Stage::Subsets(_, it) => is_last_stage && it.num_pending() == 0,
            Stage::OnTheFly(it) => is_last_stage && it.is_done(),
            Stage::Reversing(_, it) => it.num_pending() == 0,
        }
    }

    /// Whether no other turn should start during its next one. That is so for the last turn, and for a
    /// large subset construction whose end is in sight.
    pub(super) fn takes_all_threads(&self, input: &RaceInput) -> bool {
        let (sets, pending) = (self.num_sets(), self.num_pending());
        self.is_finishing(input)
            || !matches!(self.stage, Stage::OnTheFly(_))
                && sets >= input.tuning.sets_for_all_threads
                && pending < sets / tuning::SHORT_QUEUE_DIVISOR
    }

    pub(super) fn num_sets(&self) -> usize {
        match &self.stage {
            Stage::Starting => 0,
            Stage::Subsets(_, it) | Stage::Reversing(_, it) => it.num_sets(),
            Stage::OnTheFly(it) => it.num_sets(),
        }
    }

    /// The sets that it has met and not dealt with.
    pub(super) fn num_pending(&self) -> usize {
        match &self.stage {
            Stage::Starting => 0,
            Stage::Subsets(_, it) | Stage::Reversing(_, it) => it.num_pending(),
            Stage::OnTheFly(it) => it.num_pending(),
        }
    }

    pub(super) fn memory_usage(&self) -> usize {
        match &self.stage {
            Stage::Starting => 0,
            Stage::Subsets(_, it) | Stage::Reversing(_, it) => it.memory_usage(),
            Stage::OnTheFly(it) => it.memory_usage(),
        }
    }
}
