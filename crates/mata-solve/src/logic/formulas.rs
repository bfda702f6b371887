//! Formulas of conjunctions, negations and existential quantifiers. Each node of a formula is a
//! *gate*, as in a circuit, and equal gates are stored once.

use std::hash::Hash;
use std::ops::Not;
use std::sync::Arc;

use dashu_int::IBig;
use hashbrown::{DefaultHashBuilder, HashSet};
use indexmap::IndexSet;
use mata_core::{Budget, Limit, LimitError};
use mata_tracks::TrackDfa;

use super::variables::{Direction, Kind, Var};
use crate::support::gauge::{Allowance, Gauge};

const OPERATION: &str = "rewriting the formula";

/// A gate or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Formula(u32);

impl Formula {
    pub(crate) const TRUE: Self = Self(0);
    pub(crate) const FALSE: Self = Self(1);

    pub(crate) fn constant(holds: bool) -> Self {
        Self::TRUE.negated_if(!holds)
    }

    pub(crate) fn negated_if(self, condition: bool) -> Self {
        Self(self.0 ^ u32::from(condition))
    }

    pub(crate) fn is_negated(self) -> bool {
        self.0 % 2 == 1
    }

    /// Its gate, not negated.
    pub(crate) fn plain(self) -> Self {
        Self(self.0 & !1)
    }

    /// The index of its gate, which is higher than those of its inputs.
    pub(crate) fn index(self) -> usize {
        self.0 as usize / 2
    }
}

impl Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// A formula, and the places of the conjuncts that it follows from.
pub(crate) type Consequence = (Formula, Vec<usize>);

/// Whether an elimination may leave more conjuncts than it takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    Shrinking,
    Growing,
}

/// What a logic has to supply.
pub(crate) trait Atom: Clone + Eq + Hash {
    /// The most literals that are copied into each case of a disjunction, to move a quantifier past
    /// it. That pays only where algebra then removes the quantifier.
    const MOST_GUARDS: usize = 0;

    fn variables(&self) -> impl Iterator<Item = Var>;

    fn renamed(&self, renaming: impl Fn(Var) -> Var) -> Self;

    /// Its formula, in a normal form.
    fn add_to(self, formulas: &mut Formulas<Self>) -> Formula;

    /// It accepts a word if and only if it accepts that word padded.
    fn automaton(&self, direction: Direction, budget: &Budget) -> Result<TrackDfa, LimitError>;

    /// The bytes that it points to.
    fn memory_usage(&self) -> usize {
        0
    }

    /// Simpler conjuncts for which some value of `variable` exists exactly when one does for these,
    /// all of which mention it. They may mention it too.
    fn eliminate(
        _formulas: &mut Formulas<Self>,
        _variable: Var,
        _conjuncts: &[Formula],
        _effort: Effort,
    ) -> Result<Option<Vec<Consequence>>, LimitError> {
        Ok(None)
    }

    /// A cheaper kind that has all the values which the `conjuncts` allow to `variable`.
    fn narrower_kind(
        _formulas: &Formulas<Self>,
        _variable: Var,
        _conjuncts: &[Formula],
    ) -> Option<Kind> {
        None
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Gate<A> {
    And(Vec<Formula>),
    /// The variables are ascending.
    Exists(Vec<Var>, Formula),
    Bool(Var),
    Atom(A),
}

pub(crate) struct Formulas<A> {
    gates: IndexSet<Gate<A>, DefaultHashBuilder>,
    /// The free variables of the first gates. They are found only once some are asked for.
    free: Vec<Arc<[Var]>>,
    /// For each gate, whether it or one below it is a quantifier.
    has_quantifier: Vec<bool>,
    num_variables: usize,
    held: usize,
    gauge: Gauge,
    /// A limit that was reached where no error could be returned. The next step returns it.
    pub(crate) stopped: Option<LimitError>,
}

impl<A: Atom> Formulas<A> {
    pub(crate) fn new(budget: &Arc<Budget>) -> Self {
        const USUAL_GATES: usize = 14;
        let mut gates =
            IndexSet::with_capacity_and_hasher(USUAL_GATES, DefaultHashBuilder::default());
        gates.insert(Gate::And(Vec::new()));
        Self {
            gates,
            free: Vec::new(),
            has_quantifier: vec![false],
            num_variables: 0,
            held: 0,
            gauge: Gauge::new(budget, OPERATION),
            stopped: None,
        }
    }

    pub(crate) fn budget(&self) -> &Arc<Budget> {
        &self.gauge.budget
    }

    pub(crate) fn set_budget(&mut self, budget: &Arc<Budget>) {
        self.gauge.budget = budget.clone();
    }

    pub(crate) fn len(&self) -> usize {
        self.gates.len()
    }

    pub(crate) fn gate(&self, formula: Formula) -> &Gate<A> {
        &self.gates[formula.index()]
    }

    pub(crate) fn is_literal(&self, formula: Formula) -> bool {
        matches!(self.gate(formula), Gate::Atom(_) | Gate::Bool(_))
    }

    /// The Boolean variables among `literals`, with 1 for those that they make true and 0 for the others.
    pub(crate) fn truths(&self, literals: &[Formula]) -> impl Iterator<Item = (Var, IBig)> {
        literals
            .iter()
            .filter_map(|&literal| match self.gate(literal) {
                Gate::Bool(variable) => Some((*variable, (!literal.is_negated()).into())),
                _ => None,
            })
    }

    pub(crate) fn has_quantifier(&self, formula: Formula) -> bool {
        self.has_quantifier[formula.index()]
    }

    /// Runs `attempt` for about this much `work`, and returns `None` if that is not enough.
    pub(crate) fn try_with_work<T>(
        &mut self,
        work: usize,
        attempt: impl FnOnce(&mut Self) -> Result<T, LimitError>,
    ) -> Result<Option<T>, LimitError> {
        let whole = self.budget().clone();
        let allowance = Allowance::new(&whole, work);
        self.set_budget(&allowance.budget);
        let outcome = attempt(self);
        self.set_budget(&whole);
        match outcome {
            Err(_) if allowance.is_spent() => Ok(None),
            outcome => outcome.map(Some),
        }
        .inspect(|_| self.stopped = None)
    }

    pub(crate) fn memory_usage(&self) -> usize {
        self.held + self.gates.capacity() * (32 + size_of::<Gate<A>>())
    }

    pub(crate) fn step(&mut self, work: usize) -> Result<(), LimitError> {
        if let Some(error) = self.stopped.take() {
            return Err(error);
        }
        // Far below where ids would wrap, since a few are made between two steps.
        if self.num_variables.max(self.len()) > Var::MOST / 2 {
            return Err(LimitError::new(OPERATION, Limit::Ids));
        }
        let bytes = self.memory_usage();
        self.gauge.step(4 + work, || bytes)
    }

    pub(crate) fn fresh(&mut self, kind: Kind) -> Var {
        self.num_variables += 1;
        Var::new(kind, self.num_variables - 1)
    }

    pub(crate) fn add(&mut self, gate: Gate<A>) -> Formula {
        let bytes = match &gate {
            Gate::And(inputs) => size_of_val(&**inputs),
            Gate::Exists(variables, _) => size_of_val(&**variables),
            Gate::Bool(_) => 0,
            Gate::Atom(atom) => atom.memory_usage(),
        };
        let has_quantifier = match &gate {
            Gate::And(inputs) => inputs.iter().any(|&it| self.has_quantifier(it)),
            other => matches!(other, Gate::Exists(..)),
        };
        let (index, is_new) = self.gates.insert_full(gate);
        if is_new {
            self.held += bytes;
            self.has_quantifier.push(has_quantifier);
        }
        Formula(2 * index as u32)
    }

    pub(crate) fn and(&mut self, inputs: impl Into<Vec<Formula>>) -> Formula {
        let mut inputs = inputs.into();
        inputs.retain(|&it| it != Formula::TRUE);
        inputs.sort_unstable();
        inputs.dedup();
        match inputs[..] {
            [only] | [only @ Formula::FALSE, ..] => only,
            _ if inputs.windows(2).any(|it| it[0] == !it[1]) => Formula::FALSE,
            _ => self.add(Gate::And(inputs)),
        }
    }

    pub(crate) fn or(&mut self, inputs: impl Into<Vec<Formula>>) -> Formula {
        let mut inputs = inputs.into();
        inputs.iter_mut().for_each(|it| *it = !*it);
        !self.and(inputs)
    }

    pub(crate) fn iff(&mut self, left: Formula, right: Formula) -> Formula {
        let both_ways = [self.or([!left, right]), self.or([left, !right])];
        self.and(both_ways)
    }

    pub(crate) fn exists(
        &mut self,
        variables: &[Var],
        body: Formula,
    ) -> Result<Formula, LimitError> {
        let variables = self.free_among(body, variables)?;
        Ok(match variables.is_empty() {
            true => body,
            false => self.add(Gate::Exists(variables, body)),
        })
    }

    /// The `variables` that are free in `formula`, ascending.
    pub(crate) fn free_among(
        &mut self,
        formula: Formula,
        variables: &[Var],
    ) -> Result<Vec<Var>, LimitError> {
        let free = self.free(formula)?;
        let mut found = Vec::from_iter(
            variables
                .iter()
                .copied()
                .filter(|it| free.binary_search(it).is_ok()),
        );
        found.sort_unstable();
        found.dedup();
        self.step(variables.len()).map(|()| found)
    }

    /// Those that are free in any of `all`, ascending.
    pub(crate) fn free_in_any(&mut self, all: &[Formula]) -> Result<Vec<Var>, LimitError> {
        let mut found = Vec::new();
        for &formula in all {
            found.extend_from_slice(&self.free(formula)?);
        }
        self.step(found.len())?;
        found.sort_unstable();
        found.dedup();
        Ok(found)
    }

    /// The free variables, ascending.
    pub(crate) fn free(&mut self, formula: Formula) -> Result<Arc<[Var]>, LimitError> {
        let mut all = Vec::new();
        while self.free.len() <= formula.index() {
            all.clear();
            let of = |input: &Formula| self.free[input.index()].iter().copied();
            match &self.gates[self.free.len()] {
                Gate::And(inputs) => all.extend(inputs.iter().flat_map(of)),
                Gate::Exists(bound, body) => {
                    all.extend(of(body).filter(|it| bound.binary_search(it).is_err()))
                }
                Gate::Bool(variable) => all.push(*variable),
                Gate::Atom(atom) => all.extend(atom.variables()),
            }
            self.step(all.len())?;
            all.sort();
            all.dedup();
            self.held += 32 + size_of_val(&*all);
            self.free.push(all.as_slice().into());
        }
        Ok(self.free[formula.index()].clone())
    }

    /// The conjuncts of `formula`, with nested conjunctions flattened.
    pub(crate) fn conjuncts(&mut self, formula: Formula) -> Result<Vec<Formula>, LimitError> {
        if formula.is_negated() || !matches!(self.gate(formula), Gate::And(_)) {
            return Ok(vec![formula]);
        }
        let (mut found, mut pending, mut seen) = (Vec::new(), vec![formula], HashSet::new());
        while let Some(formula) = pending.pop() {
            match self.gate(formula) {
                _ if !seen.insert(formula) => {}
                Gate::And(inputs) if !formula.is_negated() => pending.extend(inputs.iter().rev()),
                _ => found.push(formula),
            }
        }
        self.step(seen.len()).map(|()| found)
    }
}
