//! Transducers with any number of tapes, for clients that give each variable a tape.
//!
//! Up to [`Transducer::MAX_TAPES`] they are a [`Transducer`]. A wider one stays an automaton with
//! levels. To compose it, it is read as a transducer of two tapes. One is the shared tape. The other
//! holds *tags*, each of which stands for some letters on one of the remaining tapes.

use std::borrow::Cow;

use hashbrown::HashMap;
use mata_algos::{Reduction, reduce_with, trim_with_renaming};
use mata_core::{Budget, LimitError, Nfa, State, Symbol};

use super::explore::explore;
use super::levels::check_levels;
use super::rounds::Reading;
use super::steps::{INPUT, LETTERS, Letters, OUTPUT, Step, Tapes, members};
use super::{Cause, Transducer, TransducerError, all_tapes};

/// Shared with mata-c, and not a part of the API.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct WideTransducer(Form);

#[derive(Clone, Debug)]
enum Form {
    Steps(Transducer),
    /// A trimmed automaton without jumps, its levels, and the number of tapes.
    Levels((Nfa, Vec<u32>), usize),
}

impl From<Transducer> for WideTransducer {
    fn from(transducer: Transducer) -> Self {
        Self(Form::Steps(transducer))
    }
}

impl WideTransducer {
    /// Like [`Transducer::from_levels`]. With more tapes than that takes, there may be no jump.
    pub fn from_levels(
        nfa: &Nfa,
        levels: &[u32],
        num_tapes: usize,
        budget: &Budget,
    ) -> Result<Self, TransducerError> {
        if num_tapes <= Transducer::MAX_TAPES || u32::try_from(num_tapes).is_err() {
            return Ok(Transducer::from_levels(nfa, levels, num_tapes, budget)?.into());
        }
        check_levels(nfa, levels, num_tapes)?;
        for (state, level) in nfa.states().zip(levels) {
            let is_next = |it: State| levels[it.index()] == (level + 1) % num_tapes as u32;
            if !nfa.post(state).successors().all(is_next) {
                return Err(Cause::WideJump { state }.into());
            }
        }
        let mut nfa = nfa.clone();
        let renaming = trim_with_renaming(&mut nfa);
        Ok(Self::renamed(nfa, levels, &renaming, num_tapes))
    }

    fn renamed(nfa: Nfa, old: &[u32], renaming: &[Option<State>], num_tapes: usize) -> Self {
        let mut levels = vec![0; nfa.num_states()];
        for (name, &level) in renaming.iter().zip(old) {
            name.inspect(|name| levels[name.index()] = level);
        }
        Self(Form::Levels((nfa, levels), num_tapes))
    }

    /// The number of tapes.
    pub fn num_tapes(&self) -> usize {
        match &self.0 {
            Form::Steps(transducer) => transducer.num_tapes,
            Form::Levels(_, num_tapes) => *num_tapes,
        }
    }

    /// The transducer, unless it has too many tapes for one.
    pub fn narrow(&self) -> Result<&Transducer, TransducerError> {
        match &self.0 {
            Form::Steps(transducer) => Ok(transducer),
            Form::Levels(_, num_tapes) => Err(Cause::TapeCount(*num_tapes).into()),
        }
    }

    /// A trimmed automaton without jumps, and its levels.
    pub fn to_rounds(&self, budget: &Budget) -> Result<Cow<'_, (Nfa, Vec<u32>)>, LimitError> {
        match &self.0 {
            Form::Steps(transducer) => transducer.to_rounds(budget).map(Cow::Owned),
            Form::Levels(rounds, _) => Ok(Cow::Borrowed(rounds)),
        }
    }

    /// Like [`Transducer::reduce`].
    pub fn reduce(&self, budget: &Budget) -> Result<Self, TransducerError> {
        let Form::Levels((nfa, levels), num_tapes) = &self.0 else {
            return Ok(self.narrow()?.reduce(budget)?.into());
        };
        // Merged states have one level, since their paths to the end have the same lengths.
        let small = reduce_with(nfa, Reduction::default(), budget)?;
        Ok(Self::renamed(
            small.nfa,
            levels,
            &small.renaming,
            *num_tapes,
        ))
    }

    /// The tuples of both that agree on `tape` of this one and `other_tape` of `other`. The tapes
    /// before the shared one come first, then that one if it is kept, and then those after it. In
    /// both groups this transducer's tapes come before those of `other`.
    pub fn compose(
        &self,
        tape: usize,
        other: &Self,
        other_tape: usize,
        keeps_shared: bool,
        budget: &Budget,
    ) -> Result<Self, TransducerError> {
        let (mine, theirs, kept) = (
            self.num_tapes(),
            other.num_tapes(),
            usize::from(keeps_shared),
        );
        for (tape, tapes) in [(tape, mine), (other_tape, theirs)] {
            if tape >= tapes {
                return Err(Cause::NoSuchTape { tape, tapes }.into());
            }
        }
        let num_tapes = mine + theirs + kept - 2;
        let shared_place = keeps_shared.then_some(tape + other_tape);
        let my_place = |it: usize| match it.cmp(&tape) {
            std::cmp::Ordering::Less => Some(it),
            std::cmp::Ordering::Equal => shared_place,
            std::cmp::Ordering::Greater => Some(it + other_tape + kept - 1),
        };
        let their_place = |it: usize| match it.cmp(&other_tape) {
            std::cmp::Ordering::Less => Some(it + tape),
            std::cmp::Ordering::Equal => None,
            std::cmp::Ordering::Greater => Some(it + mine + kept - 2),
        };
        if let (Form::Steps(left), Form::Steps(right)) = (&self.0, &other.0)
            && num_tapes <= Transducer::MAX_TAPES
        {
            all_tapes(num_tapes)?;
            let sides: [(Tapes, &dyn Fn(Tapes) -> Tapes); 2] = [
                (1 << tape, &|set| placed(set, my_place)),
                (1 << other_tape, &|set| placed(set, their_place)),
            ];
            return Ok(left.joined(right, sides, num_tapes, budget)?.into());
        }

        let mut tags = Tags::default();
        let left = self.tagged(tape, my_place, &mut tags, budget)?;
        let right = other.tagged(other_tape, their_place, &mut tags, budget)?;
        let my_tapes = if keeps_shared { INPUT | OUTPUT } else { OUTPUT };
        let sides: [(Tapes, &dyn Fn(Tapes) -> Tapes); 2] =
            [(INPUT, &|set| set & my_tapes), (INPUT, &|set| set & OUTPUT)];
        let read = |step: Step, readings: &mut Vec<_>| match step.tapes {
            INPUT => readings.push(Reading::new((tape + other_tape) as u32, step)),
            _ => readings.extend(tags.meanings(step.letters()).map(|(place, letters)| {
                Reading::new(*place as u32, Step::new(1, letters.clone(), step.target))
            })),
        };
        let both = left.joined(&right, sides, 2, budget)?;
        let (nfa, levels) = both.to_rounds_by(num_tapes, read, budget)?;
        Self::from_levels(&nfa, &levels, num_tapes, budget)
    }

    /// The transducer whose input is `tape`, and whose output is the tags of all else that is read.
    fn tagged(
        &self,
        tape: usize,
        place_of: impl Fn(usize) -> Option<usize>,
        tags: &mut Tags,
        budget: &Budget,
    ) -> Result<Transducer, LimitError> {
        let (nfa, levels) = &*self.to_rounds(budget)?;
        let draft = explore(nfa.initial(), budget, |state, out| {
            let level = levels[state.index()] as usize;
            for run in nfa.letter_runs(state) {
                let letters = if run.last == Transducer::ANY {
                    LETTERS
                } else {
                    run.range()
                };
                let (tapes, letters) = match place_of(level).filter(|_| level != tape) {
                    Some(place) => (OUTPUT, tags.tag_of(place, letters)),
                    None => (INPUT, letters),
                };
                for &target in run.targets {
                    out.step(tapes, letters.clone(), target)?;
                }
            }
            for &target in nfa.epsilon_runs(state).flat_map(|run| run.targets) {
                out.step(0, LETTERS, target)?;
            }
            Ok(nfa.is_final(state))
        })?;
        draft.contracted(budget)?.finish(2, budget)
    }
}

/// The set of the places that the tapes of `set` get.
fn placed(set: Tapes, place_of: impl Fn(usize) -> Option<usize>) -> Tapes {
    members(set).filter_map(place_of).map(|it| 1 << it).sum()
}

/// Numbers the pairs of a tape and letters on it.
#[derive(Default)]
struct Tags {
    numbers: HashMap<(usize, Letters), Symbol>,
    meanings: Vec<(usize, Letters)>,
}

impl Tags {
    fn tag_of(&mut self, place: usize, letters: Letters) -> Letters {
        let tag = *(self.numbers.entry((place, letters.clone()))).or_insert_with(|| {
            self.meanings.push((place, letters));
            Symbol::new(self.meanings.len() as u32 - 1)
        });
        tag..=tag
    }

    fn meanings(&self, tags: Letters) -> impl Iterator<Item = &(usize, Letters)> {
        self.meanings[tags.start().index()..=tags.end().index()].iter()
    }
}
