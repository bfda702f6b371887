//! The minimal automaton of a formula (Büchi, 1960; Klarlund, Møller and Schwartzbach, "MONA
//! Implementation Secrets", 2002).
//!
//! It is built in rounds, each with a larger *cap* on the size of an automaton. A conjunction goes on
//! without the parts that pass the cap, since the others may already contradict each other. The two
//! directions take turns, and each keeps what it has built. The second is a round behind, since
//! people write what is small from position 0 on.

use hashbrown::HashMap;
use mata_core::{Budget, Limit, LimitError};
use mata_tracks::{Padding, Track, TrackDfa};

use super::formulas::{Atom, Formula, Formulas, Gate};
use super::scoping::Scoping;
use super::shapes::{Shape, Shapes};
use super::variables::{Direction, Kind, Var, has_one, is_true};
use crate::support::recursion::deeper;

/// The cap of the first round, in states and nodes. Nearly all small formulas fit, so they take one
/// round.
const FIRST_CAP: usize = 1 << 11;
const GROWTH: usize = 4;
/// The most failures that a round goes on after, since each costs as much as the cap.
const FAILURES_PASSED: usize = 3;
/// With the cap on states goes one on bytes, since a subset takes time for each of its members.
const BYTES_PER_STATE: usize = 256;
/// How many of the smallest factors are compared to pick the next one of a product.
const CANDIDATES: usize = 32;
/// Past this many bytes, or a quarter of the budget, the larger automata are forgotten.
const MOST_KEPT: usize = 512 << 20;

pub(crate) struct Automata<A> {
    pub(crate) scoping: Scoping,
    shapes: Shapes<A>,
    /// For each direction. A track is the rank of a free variable.
    kept: [HashMap<Shape, TrackDfa>; 2],
    held: usize,
}

impl<A: Atom> Default for Automata<A> {
    fn default() -> Self {
        Self {
            scoping: Scoping::default(),
            shapes: Shapes::new(),
            kept: Default::default(),
            held: 0,
        }
    }
}

impl<A: Atom> Automata<A> {
    /// The automaton in the first of the `directions` to get there. Where a free position has no 1,
    /// it says anything.
    pub(crate) fn build(
        &mut self,
        formulas: &mut Formulas<A>,
        formula: Formula,
        directions: &[Direction],
    ) -> Result<(TrackDfa, Direction), LimitError> {
        let (mut directions, mut round) = (directions.to_vec(), 1);
        loop {
            for (direction, behind) in directions.clone().into_iter().zip(0..) {
                match self.within(formulas, formula, direction, cap(round - behind)) {
                    Ok(Some(automaton)) => return Ok((automaton, direction)),
                    Ok(None) => {}
                    Err(error) if error.limit().is_on_size() && directions.len() > 1 => {
                        directions.retain(|it| *it != direction)
                    }
                    Err(error) => return Err(error),
                }
            }
            round += 1;
        }
    }

    /// One round of [`build`](Self::build), from 0 on. Returns `None` if its cap is not enough.
    pub(crate) fn try_round(
        &mut self,
        formulas: &mut Formulas<A>,
        formula: Formula,
        direction: Direction,
        round: u32,
    ) -> Result<Option<TrackDfa>, LimitError> {
        self.within(formulas, formula, direction, cap(round + 1))
    }

    /// Passing the `cap` gives `None`, and passing a limit of the budget an error.
    fn within(
        &mut self,
        formulas: &mut Formulas<A>,
        formula: Formula,
        direction: Direction,
        cap: usize,
    ) -> Result<Option<TrackDfa>, LimitError> {
        let formula = self.scoping.narrow(formulas, formula)?;
        let (budget, bytes) = (
            formulas.budget().clone(),
            cap.saturating_mul(BYTES_PER_STATE),
        );
        let capped = (budget.capped(cap))
            .with_max_memory(budget.max_memory().map_or(bytes, |it| it.min(bytes)));
        let mut round = Round {
            automata: self,
            formulas,
            direction,
            capped: &capped,
            failed: HashMap::new(),
            failures: 0,
        };
        match round.automaton(formula) {
            Err(error) if error.limit().is_on_size() && !is_set_by(&budget, &error) => Ok(None),
            built => built.map(Some),
        }
    }

    fn keep(&mut self, direction: Direction, shape: Shape, automaton: TrackDfa, budget: &Budget) {
        let room = budget
            .max_memory()
            .map_or(MOST_KEPT, |it| MOST_KEPT.min(it / 4));
        let mut largest = room;
        while self.held > room {
            largest /= 16;
            self.kept
                .iter_mut()
                .for_each(|kept| kept.retain(|_, it| it.memory_usage() < largest));
            self.held = self
                .kept
                .iter()
                .flat_map(HashMap::values)
                .map(TrackDfa::memory_usage)
                .sum();
        }
        self.held += automaton.memory_usage();
        self.kept[direction as usize].insert(shape, automaton);
    }
}

fn cap(round: u32) -> usize {
    (FIRST_CAP / GROWTH).saturating_mul(GROWTH.saturating_pow(round))
}

/// Whether a larger cap would not help.
fn is_set_by(budget: &Budget, error: &LimitError) -> bool {
    match error.limit() {
        Limit::States(most) => budget.max_states() == Some(most),
        Limit::Memory(most) => budget.max_memory() == Some(most),
        _ => true,
    }
}

struct Round<'r, A> {
    automata: &'r mut Automata<A>,
    formulas: &'r mut Formulas<A>,
    direction: Direction,
    capped: &'r Budget,
    failed: HashMap<Shape, LimitError>,
    failures: usize,
}

impl<A: Atom> Round<'_, A> {
    fn automaton(&mut self, formula: Formula) -> Result<TrackDfa, LimitError> {
        let (shape, free) = (
            self.automata.shapes.of(self.formulas, formula)?,
            self.formulas.free(formula)?,
        );
        let automaton = if let Some(kept) = self.automata.kept[self.direction as usize].get(&shape)
        {
            kept.rename(|rank| free[rank.get() as usize].track(), self.capped)?
        } else if let Some(error) = self.failed.get(&shape) {
            return Err(error.clone());
        } else {
            let built = deeper(|| self.of_gate(formula.plain()))
                .inspect_err(|error| self.failed.extend([(shape, error.clone())]))?;
            let ranked = built.rename(
                |track| Track::new(free.partition_point(|it| it.track() < track) as u32),
                self.capped,
            )?;
            self.automata
                .keep(self.direction, shape, ranked, self.capped);
            built
        };
        // Small operations end before their own meters look at the clock.
        self.formulas.step(64 + automaton.num_nodes())?;
        Ok(if formula.is_negated() {
            automaton.complement()
        } else {
            automaton
        })
    }

    fn of_gate(&mut self, gate: Formula) -> Result<TrackDfa, LimitError> {
        match self.formulas.gate(gate) {
            Gate::And(_) => self.conjunction(gate),
            Gate::Exists(bound, body) => self.projection(&bound.clone(), *body),
            Gate::Bool(variable) => is_true(*variable, self.direction, self.capped),
            Gate::Atom(atom) => atom.automaton(self.direction, self.capped),
        }
    }

    fn projection(&mut self, bound: &[Var], body: Formula) -> Result<TrackDfa, LimitError> {
        let mut automaton = self.automaton(body)?;
        let mut hidden = automaton.tracks().to_vec();
        hidden.retain(|&it| bound.binary_search(&Var::of(it)).is_ok());
        if hidden.is_empty() {
            return Ok(automaton);
        }
        for &track in hidden
            .iter()
            .filter(|&&it| Var::of(it).kind() == Kind::Position)
        {
            automaton = self.both(&automaton, &has_one(&[track], self.capped)?)?;
        }
        let padding = match self.direction {
            _ if hidden.len() == automaton.tracks().len() && hidden == automaton.tracks() => {
                return Ok(TrackDfa::constant(!automaton.is_empty()));
            }
            Direction::Forward => Padding::Trailing,
            Direction::Backward => Padding::Leading,
        };
        automaton.project(&hidden, padding, self.capped)
    }

    fn both(&mut self, left: &TrackDfa, right: &TrackDfa) -> Result<TrackDfa, LimitError> {
        let product = left.product(right, |left, right| left && right, self.capped)?;
        self.formulas.step(64 + product.num_nodes())?;
        product.minimize(self.formulas.budget())
    }

    fn conjunction(&mut self, gate: Formula) -> Result<TrackDfa, LimitError> {
        let mut conjuncts = Vec::new();
        for conjunct in self.formulas.conjuncts(gate)? {
            let shape = self.automata.shapes.of(self.formulas, conjunct)?;
            conjuncts.push((self.automata.shapes.size(shape), conjunct));
        }
        conjuncts.sort_unstable();
        let (mut factors, mut failure) = (Vec::new(), None);
        for (_, conjunct) in conjuncts {
            match self.automaton(conjunct) {
                Ok(factor) if factor.is_empty() => return Ok(factor),
                Ok(factor) => factors.extend((!factor.is_universal()).then_some(factor)),
                Err(error) if !self.goes_on_after(&error, &mut failure)? => break,
                Err(_) => {}
            }
        }
        factors.sort_by_key(|it| std::cmp::Reverse(it.num_nodes()));
        let mut product = factors.pop().unwrap_or_else(|| TrackDfa::constant(true));
        while let Some(next) = closest(&product, &factors) {
            match self.both(&product, &factors.remove(next)) {
                Ok(empty) if empty.is_empty() => return Ok(empty),
                Ok(both) => product = both,
                Err(error) if !self.goes_on_after(&error, &mut failure)? => break,
                Err(_) => {}
            }
        }
        failure.map_or(Ok(product), Err)
    }

    /// Notes that a part of a conjunction failed, and says whether the next is still worth trying.
    fn goes_on_after(
        &mut self,
        error: &LimitError,
        failure: &mut Option<LimitError>,
    ) -> Result<bool, LimitError> {
        if !error.limit().is_on_size() {
            return Err(error.clone());
        }
        (*failure, self.failures) = (Some(error.clone()), self.failures + 1);
        Ok(self.failures <= FAILURES_PASSED)
    }
}

/// The index of the factor that brings the fewest new tracks. The smallest are last, and win ties.
fn closest(product: &TrackDfa, factors: &[TrackDfa]) -> Option<usize> {
    let new_tracks = |&at: &usize| {
        factors[at]
            .tracks()
            .iter()
            .filter(|it| product.tracks().binary_search(it).is_err())
            .count()
    };
    (0..factors.len())
        .rev()
        .take(CANDIDATES)
        .min_by_key(new_tracks)
}
