//! Values for some literals, or those among them that cannot hold together.

use hashbrown::HashSet;
use mata_core::LimitError;

use super::bucket::Bucket;
use super::digits;
use crate::integers::linear::{Arithmetic, Linear, Test};
use crate::integers::sum::Sum;
use crate::logic::automata::Automata;
use crate::logic::buckets::Buckets;
use crate::logic::formulas::Formula;
use crate::logic::variables::{Assignment, Direction, Kind, Var};

pub(crate) enum Decided {
    Values(Assignment),
    /// Literals that cannot hold together.
    Conflict(Vec<Formula>),
    /// Algebra is stuck until it is known which side of these disequations holds.
    Undecided(Vec<Formula>),
}

/// Returns `None` if that takes an automaton that is too large for this `effort`.
///
/// The `literals` have no Boolean variable whose value is not among them. If a disequation is in the
/// way, it is replaced by the side of it that `holds`.
pub(crate) fn decide(
    formulas: &mut Arithmetic,
    automata: &mut Automata<Linear>,
    mut literals: Vec<Formula>,
    holds: impl Fn(Formula) -> bool,
    effort: u32,
) -> Result<Option<Decided>, LimitError> {
    let mut problem = Problem::new(formulas, &literals)?;
    let mut has_fixed = false;
    loop {
        while let Some(step) = problem.buckets.algebra(formulas)? {
            for (consequence, parents) in step.consequences {
                problem.add(formulas, consequence, parents)?;
            }
            problem.trail.push((step.variable, step.conjuncts));
        }
        let mut left = problem.buckets.left();
        if let Some(places) = problem.buckets.contradiction {
            return Ok(Some(Decided::Conflict(problem.origins(&places))));
        } else if left.is_empty() {
            return problem.values(formulas).map(|it| Some(Decided::Values(it)));
        }
        left.retain(|&it| !has_fixed && formulas.unequal(problem.buckets.get(it)).is_some());
        let mut stuck = HashSet::<Formula>::from_iter(problem.origins(&left));
        stuck.retain(|&it| formulas.unequal(it).is_some());
        if !stuck.is_empty() {
            let mut undecided = Vec::new();
            for literal in literals.iter_mut().filter(|it| stuck.contains(&**it)) {
                let sum = formulas.unequal(*literal).cloned().unwrap_or_default();
                match formulas.both_sides(sum).into_iter().find(|&it| holds(!it)) {
                    Some(other_side) => *literal = !other_side,
                    None => undecided.push(*literal),
                }
            }
            if !undecided.is_empty() {
                return Ok(Some(Decided::Undecided(undecided)));
            }
            problem = Problem::new(formulas, &literals)?;
            continue;
        }
        has_fixed = true;
        for places in problem.buckets.components(formulas)? {
            match problem.fix_a_variable(formulas, automata, &places, effort)? {
                Some(true) => {}
                Some(false) => return Ok(Some(Decided::Conflict(problem.origins(&places)))),
                None => return Ok(None),
            }
        }
    }
}

struct Problem {
    buckets: Buckets,
    /// For each place, those that its conjunct follows from.
    parents: Vec<Vec<usize>>,
    /// The variables that were eliminated, with their conjuncts.
    trail: Vec<(Var, Vec<Formula>)>,
}

impl Problem {
    fn new(formulas: &mut Arithmetic, literals: &[Formula]) -> Result<Self, LimitError> {
        let mut problem = Self {
            buckets: Buckets::new(&formulas.free_in_any(literals)?),
            parents: Vec::new(),
            trail: Vec::new(),
        };
        for &literal in literals {
            problem.add(formulas, literal, Vec::new())?;
        }
        Ok(problem)
    }

    fn add(
        &mut self,
        formulas: &mut Arithmetic,
        formula: Formula,
        parents: Vec<usize>,
    ) -> Result<(), LimitError> {
        self.buckets.add(formulas, formula)?;
        self.parents.resize(self.buckets.len(), parents);
        Ok(())
    }

    /// The literals that the conjuncts at `places` follow from.
    fn origins(&self, places: &[usize]) -> Vec<Formula> {
        let (mut found, mut pending, mut seen) = (Vec::new(), places.to_vec(), HashSet::new());
        while let Some(place) = pending.pop() {
            match &self.parents[place][..] {
                _ if !seen.insert(place) => {}
                [] => found.push(self.buckets.get(place)),
                parents => pending.extend(parents),
            }
        }
        found
    }

    /// Equates a variable of the conjuncts at `places` with a value that they allow, and says whether
    /// they allow any. Returns `None` if the `effort` is not enough.
    fn fix_a_variable(
        &mut self,
        formulas: &mut Arithmetic,
        automata: &mut Automata<Linear>,
        places: &[usize],
        effort: u32,
    ) -> Result<Option<bool>, LimitError> {
        let conjuncts = Vec::from_iter(places.iter().map(|&it| self.buckets.get(it)));
        let mut others = formulas.free_in_any(&conjuncts)?;
        // This one would be projected last anyway.
        let busiest = (0..others.len()).max_by_key(|&at| self.buckets.bucket(others[at]).len());
        let (chosen, all) = (busiest.map(|at| others.remove(at)), formulas.and(conjuncts));
        let projected = formulas.exists(&others, all)?;
        let Some(automaton) =
            automata.try_round(formulas, projected, Direction::Forward, effort)?
        else {
            return Ok(None);
        };
        match (automaton.shortest_word(), chosen) {
            (None, _) => return Ok(Some(false)),
            (Some(_), None) => self.buckets.remove(formulas, places)?,
            (Some(word), Some(variable)) => {
                let equation = formulas.test(
                    Sum::from(variable) - Sum::number(digits::number(variable, &word)),
                    Test::Zero,
                );
                self.add(formulas, equation, Vec::new())?;
            }
        }
        Ok(Some(true))
    }

    fn values(&self, formulas: &Arithmetic) -> Result<Assignment, LimitError> {
        let mut values = Assignment::new();
        for (variable, conjuncts) in self
            .trail
            .iter()
            .rev()
            .filter(|it| it.0.kind() != Kind::Bool)
        {
            let value =
                Bucket::new(formulas, *variable, conjuncts).value(&values, formulas.budget())?;
            values.insert(*variable, value.expect("each elimination is exact"));
        }
        Ok(values)
    }
}
