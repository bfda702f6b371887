//! Minimization as a rival of a subset construction that some other operation needs.
//!
//! Subsets can be millions where the minimal automaton has ten states. So once a construction drags
//! on, a race for the minimal automaton gets a share of the work. If it ends first, the operation
//! starts again from its result.
//!
//! The share is an eighth of the work of the construction, or as much again if the reversed words
//! will do. That work is estimated from the size of the sets, not measured in time or steps. So the
//! winner, and with it the result, does not depend on the machine or on the threads.

use std::sync::Arc;

use mata_core::{Budget, Limit, LimitError, Meter, Nfa};

use super::options::MinimizeMethod;
use super::race::Race;
use super::racer::{Goal, Minimal, RaceInput, Racer};
use super::tuning::{self, Tuning};
use crate::analysis::shape::is_deterministic;
use crate::construct::determinize::SubsetConstruction;
use crate::construct::epsilon::epsilon_free;
use crate::construct::reverse::try_reverse;
use crate::construct::trim::trim;

/// Unit tests start the race at once, and in short turns.
const TUNING: Tuning = match cfg!(test) {
    true => Tuning {
        head_start: (0, 0),
        turn: 16,
        ..Tuning::DEFAULT
    },
    false => Tuning::DEFAULT,
};

enum Stage {
    Waiting,
    Racing(Arc<Race>),
    Won(Box<Minimal>),
    /// It gave its memory up to the construction, and may start again.
    Withdrawn,
    Out,
}

pub(crate) struct Rival<'a> {
    nfa: &'a Nfa,
    budget: &'a Budget,
    goal: Goal,
    stage: Stage,
}

/// How a construction with a rival has ended.
pub(crate) enum Winner<T> {
    Construction(T),
    Rival(Box<Minimal>),
}

/// The result of `build`, which determinizes the automaton that it gets and gives up if the rival has
/// won. It then gets an automaton of the same language, whose subset construction is minimal.
#[inline]
pub(crate) fn with_rival<T>(
    nfa: &Nfa,
    budget: &Budget,
    mut build: impl FnMut(&Nfa, &mut Rival<'_>) -> Result<Option<T>, LimitError>,
) -> Result<T, LimitError> {
    let mut rival = Rival::new(nfa, Goal::Forward, budget);
    let outcome = build(nfa, &mut rival);
    let better = match rival.settle(outcome)? {
        Winner::Construction(result) => return Ok(result),
        Winner::Rival(found) if found.is_reversed => try_reverse(&found.dfa, budget)?,
        Winner::Rival(found) => found.dfa,
    };
    Ok(build(&better, &mut rival)?.expect("the rival is out"))
}

impl<'a> Rival<'a> {
    #[inline]
    fn new(nfa: &'a Nfa, goal: Goal, budget: &'a Budget) -> Self {
        Self {
            nfa,
            budget,
            goal,
            stage: Stage::Waiting,
        }
    }

    /// A rival for an operation that can as well use the automaton of the reversed words.
    pub(crate) fn in_either_direction(nfa: &'a Nfa, budget: &'a Budget) -> Self {
        Self::new(nfa, Goal::EitherDirection, budget)
    }

    /// Finishes `construction`, unless this is done first.
    #[inline]
    pub(crate) fn against(
        &mut self,
        mut construction: SubsetConstruction,
        nfa: &Nfa,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Nfa>, LimitError> {
        while construction.num_pending() > 0 {
            construction.advance(nfa, TUNING.turn, meter)?;
            if self.has_won(construction.num_words(), || construction.memory_usage())? {
                return Ok(None);
            }
        }
        construction.finish(nfa).map(Some)
    }

    /// Runs the race until it has had its share, and says whether it has the result. The sets of
    /// the construction take `words` machine words so far, and `holds` gives all its bytes.
    #[inline]
    pub(crate) fn has_won(
        &mut self,
        words: usize,
        holds: impl FnOnce() -> usize,
    ) -> Result<bool, LimitError> {
        if words < tuning::WORDS_BEFORE_RIVAL {
            return Ok(false);
        }
        let runs_per_state = 1 + self.nfa.delta().num_runs() / self.nfa.num_states().max(1);
        let work = words.saturating_mul(runs_per_state * tuning::WORK_PER_WORD_AND_RUN);
        let credit = work.saturating_sub(TUNING.head_start(self.nfa));
        let divisor = if self.goal == Goal::Forward {
            tuning::RIVAL_DIVISOR
        } else {
            1
        };
        self.run_until(credit / divisor)?;
        if let (Stage::Racing(race), Some(max)) = (&self.stage, self.budget.max_memory())
            && race.memory_usage() + holds() > max
        {
            self.stage = Stage::Withdrawn;
        }
        Ok(matches!(self.stage, Stage::Won(_)))
    }

    /// Decides the winner from the `outcome` of the construction. If that hit a limit on size, the
    /// race first goes on alone.
    #[inline]
    pub(crate) fn settle<T>(
        &mut self,
        outcome: Result<Option<T>, LimitError>,
    ) -> Result<Winner<T>, LimitError> {
        let error = match outcome {
            Ok(Some(result)) => return Ok(Winner::Construction(result)),
            Ok(None) => None,
            Err(error) if error.limit().is_on_size() => {
                if matches!(self.stage, Stage::Withdrawn) {
                    self.stage = Stage::Waiting;
                }
                self.run_until(usize::MAX)?;
                Some(error)
            }
            Err(error) => return Err(error),
        };
        match std::mem::replace(&mut self.stage, Stage::Out) {
            Stage::Won(found) => Ok(Winner::Rival(found)),
            _ => Err(error.expect("a construction gives up only to a rival that has won")),
        }
    }

    #[inline(never)]
    fn run_until(&mut self, work: usize) -> Result<(), LimitError> {
        if work > 0 && matches!(self.stage, Stage::Waiting) {
            self.stage = match self.start() {
                Err(error) if error.limit().is_on_size() => Stage::Out,
                stage => stage?,
            };
        }
        if let Stage::Racing(race) = &self.stage {
            self.stage = match race.run_until(work) {
                None => return Ok(()),
                Some(Ok(found)) => Stage::Won(Box::new(found)),
                Some(Err(limit)) if limit.is_on_size() => Stage::Out,
                Some(Err(limit)) => return Err(LimitError::new("minimization", limit)),
            };
        }
        Ok(())
    }

    fn start(&self) -> Result<Stage, LimitError> {
        if is_deterministic(self.nfa) {
            return Ok(Stage::Out);
        }
        let mut nfa = epsilon_free(self.nfa, self.budget)?.into_owned();
        trim(&mut nfa);
        if nfa.num_states() == 0 {
            let (dfa, is_reversed) = (nfa, false);
            return Ok(Stage::Won(Box::new(Minimal { dfa, is_reversed })));
        }
        // Where the goal is forward, the operation is itself the plain subset construction.
        let subsets = match self.goal {
            Goal::Forward => Err(Limit::Ids),
            Goal::EitherDirection => Ok(Racer::new(MinimizeMethod::Subsets)),
        };
        let input = RaceInput::new(nfa, self.goal, TUNING);
        Ok(Stage::Racing(Race::new(input, subsets, self.budget)))
    }
}
