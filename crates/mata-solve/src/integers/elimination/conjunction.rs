//! Values for some literals, or those among them that cannot hold together.

use hashbrown::HashSet;
use mata_core::LimitError;

use super::bucket::Bucket;
use super::digits;
use crate::integers::linear::{Arithmetic, Linear, Test};
use crate::integers::sum::{Assignment, Sum};
use crate::logic::automata::Automata;
use crate::logic::buckets::Buckets;
use crate::logic::cases::{Checked, Lemma};
use crate::logic::formulas::Formula;
use crate::logic::variables::{Direction, Kind, Var};

/// The `literals` have no Boolean variable whose value is not among them.
pub(crate) fn check(
    formulas: &mut Arithmetic,
    automata: &mut Automata<Linear>,
    literals: &[Formula],
) -> Result<Checked<Assignment>, LimitError> {
    let variables = formulas.free_in_any(literals)?;
    let mut problem = Problem {
        buckets: Buckets::new(&variables),
        parents: Vec::new(),
        trail: Vec::new(),
    };
    for &literal in literals {
        problem.add(formulas, literal, Vec::new())?;
    }
    let mut has_guessed = false;
    loop {
        while let Some(step) = problem.buckets.algebra(formulas)? {
            for (consequence, parents) in step.consequences {
                problem.add(formulas, consequence, parents)?;
            }
            problem.trail.push((step.variable, step.conjuncts));
        }
        let left = problem.buckets.left();
        if let Some(places) = problem.buckets.contradiction {
            return Ok(Checked::conflict(problem.origins(&places)));
        } else if left.is_empty() {
            return problem.values(formulas).map(Checked::Solved);
        } else if !std::mem::replace(&mut has_guessed, true) {
            let splits = problem.splits(formulas, left.clone());
            if !splits.is_empty() {
                return Ok(Checked::Refuted(splits));
            }
        }
        for places in problem.buckets.components(formulas)? {
            if !problem.fix_a_variable(formulas, automata, &places)? {
                return Ok(Checked::conflict(problem.origins(&places)));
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

    /// Algebra is stuck at a disequation until the search has said which side is larger.
    fn splits(&self, formulas: &mut Arithmetic, mut places: Vec<usize>) -> Vec<Lemma> {
        let unequal = |formulas: &Arithmetic, literal: Formula| {
            let atom = formulas
                .atom(literal)
                .filter(|it| it.test == Test::Zero && literal.is_negated());
            atom.map(|it| it.sum.clone())
        };
        places.retain(|&it| unequal(formulas, self.buckets.get(it)).is_some());
        let split = |literal| {
            let sum = unequal(formulas, literal)?;
            let sides = [sum.clone(), -sum].map(|it| !formulas.test(it, Test::NonNegative));
            Some(Lemma::Split(literal, formulas.or(sides)))
        };
        self.origins(&places)
            .into_iter()
            .filter_map(split)
            .collect()
    }

    /// Equates a variable of the conjuncts at `places` with a value that they allow, if they allow any.
    fn fix_a_variable(
        &mut self,
        formulas: &mut Arithmetic,
        automata: &mut Automata<Linear>,
        places: &[usize],
    ) -> Result<bool, LimitError> {
        let conjuncts = Vec::from_iter(places.iter().map(|&it| self.buckets.get(it)));
        let mut others = formulas.free_in_any(&conjuncts)?;
        // This one would be projected last anyway.
        let busiest = (0..others.len()).max_by_key(|&at| self.buckets.bucket(others[at]).len());
        let (chosen, all) = (busiest.map(|at| others.remove(at)), formulas.and(conjuncts));
        let projected = formulas.exists(&others, all)?;
        let (automaton, _) = automata.build(formulas, projected, &[Direction::Forward])?;
        match (automaton.shortest_word(), chosen) {
            (None, _) => return Ok(false),
            (Some(_), None) => self.buckets.remove(formulas, places)?,
            (Some(word), Some(variable)) => {
                let equation = formulas.test(
                    Sum::from(variable) - Sum::number(digits::number(variable, &word)),
                    Test::Zero,
                );
                self.add(formulas, equation, Vec::new())?;
            }
        }
        Ok(true)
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
