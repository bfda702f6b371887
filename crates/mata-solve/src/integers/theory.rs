//! The integers as a [`Theory`]: which method gets a case, and for how long.

use std::mem;

use hashbrown::HashMap;
use mata_core::LimitError;

use super::branching::branch::{Order, branch_and_bound};
use super::branching::in_better_variables;
use super::branching::system::Solved;
use super::columns::Columns;
use super::disequations::Disequations;
use super::elimination::conjunction::{self, Decided};
use super::linear::{Arithmetic, Linear};
use super::quantifiers::instances::instance;
use super::quantifiers::opening::{Opening, is_propositional};
use super::simplex::bounds::Conflict;
use super::simplex::fuel::{self, Fuel, Halt};
use super::sum::Sum;
use super::tuning;
use crate::engine::search::{Engine, Found};
use crate::engine::statistics::{Event, Phase};
use crate::engine::theory::{Case, Context, Outcome, Theory};
use crate::expr::no_answer::NoAnswer;
use crate::integers::linear::Test;
use crate::logic::formulas::{Formula, Gate};
use crate::logic::variables::Kind;
use crate::support::gauge::Gauge;
use crate::support::recursion::deeper;

#[derive(Default)]
pub(crate) struct Integers {
    columns: Columns,
    disequations: Disequations,
    /// A conflict that an asserted literal caused. The next propagation reports it.
    conflict: Option<Conflict>,
    opening: Opening,
    refuters: HashMap<Formula, Refuter>,
    turns: Turns,
    gauge: Option<Gauge>,
}

/// The search for counterexamples to one universal quantifier.
struct Refuter {
    /// What they satisfy, with new variables for those of the quantifier.
    body: Formula,
    engine: Engine,
    integers: Integers,
}

/// What has been tried in vain since the last search began.
#[derive(Default)]
struct Turns {
    /// For a case, the first effort that it has not had.
    next: HashMap<Vec<Formula>, u32>,
    instances: usize,
    /// The user's limit on size that automata reached, and at which effort.
    too_large: Option<(LimitError, u32)>,
}

impl Integers {
    /// A formula that has a model exactly when this one does, and only universal quantifiers outermost.
    pub(crate) fn open(
        &mut self,
        formulas: &mut Arithmetic,
        formula: Formula,
    ) -> Result<Formula, LimitError> {
        self.opening.open(formulas, formula)
    }

    /// Call this before each search. The budget may have changed, so every method is tried again.
    pub(crate) fn begin(&mut self) {
        (self.turns, self.gauge) = Default::default();
    }

    /// Tries the methods of branching. They satisfy every asserted bound, and ignore disequations and
    /// quantifiers.
    fn by_branching(
        &mut self,
        context: &mut Context<'_, Linear>,
        effort: u32,
    ) -> Result<Option<Decided>, LimitError> {
        if self.columns.is_relaxed {
            return Ok(None);
        }
        let system = &mut self.columns.system;
        let mut solved = Err(Halt::OutOfFuel);
        if system.is_checked() && system.fractional().next().is_none() {
            solved = Ok(Solved::Values(system.rounded()));
        }
        let gauge = self
            .gauge
            .get_or_insert_with(|| fuel::gauge(context.formulas.budget()));
        for is_in_place in [true, false] {
            if let Err(Halt::OutOfFuel) = solved {
                context.statistics.enter(Phase::Branching);
                let fuel = &mut Fuel::new(
                    tuning::fuel(
                        system.simplex.len() + system.simplex.tableau().size(),
                        effort,
                    ),
                    gauge,
                    context.statistics,
                );
                solved = match is_in_place {
                    true => branch_and_bound(system, Order::Narrowest, fuel),
                    false => in_better_variables(system, fuel),
                };
            }
        }
        match solved {
            Ok(Solved::Values(values)) => {
                Ok(Some(Decided::Values(self.columns.assignment(values))))
            }
            Ok(Solved::Conflict(conflict)) => {
                Ok(Some(Decided::Conflict(system.literals(&conflict))))
            }
            Err(Halt::OutOfFuel) => Ok(None),
            Err(Halt::Limit(error)) => Err(error),
        }
    }

    /// Tries elimination and automata on the `literals` of a case, but for those in `skipped`.
    fn by_elimination(
        &mut self,
        context: &mut Context<'_, Linear>,
        case: &Case,
        skipped: &[Formula],
        effort: u32,
    ) -> Result<Option<Decided>, LimitError> {
        if self.turns.too_large.is_some() {
            return Ok(None);
        }
        context.statistics.enter(Phase::Elimination);
        let formulas = &mut *context.formulas;
        let (truths, mut literals): (Vec<Formula>, Vec<Formula>) = (case.literals.iter())
            .filter(|it| skipped.binary_search(it).is_err())
            .partition(|&&it| matches!(formulas.gate(it), Gate::Bool(_)));
        let has_quantifier = literals.iter().any(|&it| !formulas.is_literal(it));
        let free = formulas.free_in_any(&literals)?;
        let is_used = |it: &Formula| matches!(formulas.gate(*it), Gate::Bool(it) if free.binary_search(it).is_ok());
        literals.extend(truths.into_iter().filter(is_used));
        let work = tuning::elimination_work(literals.len(), has_quantifier, effort);
        let decided = formulas.try_with_work(work, |formulas| {
            let holds = |inequality| self.columns.holds(inequality);
            conjunction::decide(
                formulas,
                &mut self.opening.automata,
                literals,
                holds,
                effort,
            )
        });
        match decided {
            Err(error) if error.limit().is_on_size() => {
                self.turns.too_large = Some((error, effort));
                Ok(None)
            }
            decided => decided.map(Option::flatten),
        }
    }

    /// Looks for a counterexample to a universal `quantifier` under the values of `case`.
    fn refute(
        &mut self,
        context: &mut Context<'_, Linear>,
        quantifier: Formula,
        case: &Case,
    ) -> Result<Outcome, NoAnswer> {
        let formulas = &mut *context.formulas;
        let mut refuter = match self.refuters.remove(&quantifier) {
            Some(known) => known,
            None => {
                let body = self.open(formulas, !quantifier)?;
                let (mut engine, mut integers) = (Engine::new(), Self::default());
                engine.assert(formulas, &mut [&mut integers], body)?;
                Refuter {
                    body,
                    engine,
                    integers,
                }
            }
        };
        let outer = formulas.free(quantifier)?;
        let assumptions = Vec::from_iter(outer.iter().map(|&variable| {
            let value = case.values.get(&variable).cloned().unwrap_or_default();
            match variable.kind() {
                Kind::Bool => formulas
                    .add(Gate::Bool(variable))
                    .negated_if(value.is_zero()),
                _ => formulas.test(Sum::from(variable) - Sum::number(value), Test::Zero),
            }
        }));
        // The inner search borrows the automata that have been built so far.
        mem::swap(&mut self.opening, &mut refuter.integers.opening);
        refuter.integers.begin();
        let Refuter {
            body,
            engine,
            integers,
        } = &mut refuter;
        let (found, body) = (
            deeper(|| engine.solve(context, &mut [integers], &assumptions, case.effort)),
            *body,
        );
        mem::swap(&mut self.opening, &mut refuter.integers.opening);
        let found = found?;
        self.refuters.insert(quantifier, refuter);
        let counterexample = match found {
            Found::Model(counterexample) => counterexample,
            Found::Core(_) => return Ok(Outcome::Holds),
            Found::Postponed => return Ok(Outcome::Postponed),
            Found::Unknown(cause) => return Ok(Outcome::Unknown(case.literals.clone(), cause)),
        };
        context.statistics.count(Event::Instance, 1);
        let formulas = &mut *context.formulas;
        let mut own = formulas.free(body)?.to_vec();
        own.retain(|it| outer.binary_search(it).is_err());
        let has_integers = !is_propositional(formulas, quantifier)?;
        let instance = instance(formulas, body, &own, counterexample, has_integers)?;
        let mut conflicts = Vec::from_iter(instance.definitions.into_iter().map(|it| vec![!it]));
        conflicts.push(vec![quantifier, instance.body]);
        // Nothing checks the quantifiers inside an instance, so it may not rule these values out.
        conflicts.extend((!has_integers).then(|| [assumptions, vec![quantifier]].concat()));
        self.turns.instances += usize::from(has_integers);
        // No case has the literals of an instance, so its disequations would never be looked at.
        self.columns.ties_all |= has_integers;
        Ok(Outcome::conflicts(conflicts))
    }
}

impl Theory<Linear> for Integers {
    fn check(
        &mut self,
        context: &mut Context<'_, Linear>,
        case: &mut Case,
    ) -> Result<Outcome, NoAnswer> {
        // A quantifier whose free variables are all Boolean has finitely many cases, so instances are
        // sure to settle it. Only the others need automata.
        let (mut by_instances, mut over_integers) = (Vec::new(), Vec::new());
        for &literal in case
            .literals
            .iter()
            .filter(|&&it| !context.formulas.is_literal(it))
            .collect::<Vec<_>>()
        {
            match is_propositional(context.formulas, literal)? {
                true => by_instances.push(literal),
                false => over_integers.push(literal),
            }
        }
        let first = self.turns.next.get(&case.literals).copied().unwrap_or(0);
        let mut decided = None;
        for effort in first..=case.effort {
            if over_integers.is_empty() {
                decided = self.by_branching(context, effort)?;
            }
            if decided.is_none() {
                decided = self.by_elimination(context, case, &by_instances, effort)?;
            }
            if decided.is_some() {
                break;
            }
            self.turns.next.insert(case.literals.clone(), effort + 1);
        }
        if decided.is_none()
            && !over_integers.is_empty()
            && self.turns.instances < tuning::instances(case.effort)
        {
            decided = self.by_branching(context, case.effort)?;
            by_instances.extend(over_integers);
        }
        case.values = match (decided, &self.turns.too_large) {
            (Some(Decided::Values(values)), _) => values,
            (Some(Decided::Undecided(literals)), _) => {
                let each = literals
                    .into_iter()
                    .map(|it| self.disequations.on_sides(context.formulas, it));
                return Ok(Outcome::conflicts(each.flatten().collect()));
            }
            (Some(Decided::Conflict(conflict)), _) => {
                return Ok(Outcome::conflicts(vec![conflict]));
            }
            (None, Some((error, effort))) if case.effort >= effort + tuning::TURNS_PAST_LIMIT => {
                return Ok(Outcome::Unknown(
                    case.literals.clone(),
                    error.clone().into(),
                ));
            }
            (None, _) => return Ok(Outcome::Postponed),
        };
        let lemmas = self.disequations.lemmas(
            context.formulas,
            &self.columns,
            &case.literals,
            &case.values,
        )?;
        if !lemmas.is_empty() {
            return Ok(Outcome::conflicts(lemmas));
        }
        case.values.extend(context.formulas.truths(&case.literals));
        for quantifier in by_instances {
            match self.refute(context, quantifier, case)? {
                Outcome::Holds => {}
                objection => return Ok(objection),
            }
        }
        Ok(Outcome::Holds)
    }

    fn register(&mut self, formulas: &mut Arithmetic, atom: Formula) -> Vec<Vec<Formula>> {
        self.columns.register(formulas, atom)
    }

    fn assert(&mut self, literal: Formula) {
        if self.conflict.is_none() {
            self.conflict = self.columns.assert(literal).err();
        }
    }

    fn propagate(
        &mut self,
        context: &mut Context<'_, Linear>,
        implied: &mut Vec<Formula>,
    ) -> Result<Option<Vec<Formula>>, LimitError> {
        let (system, mut conflict) = (&mut self.columns.system, self.conflict.take());
        if conflict.is_none() && !system.is_checked() {
            context.statistics.enter(Phase::Simplex);
            let gauge = self
                .gauge
                .get_or_insert_with(|| fuel::gauge(context.formulas.budget()));
            conflict = match system.check(&mut Fuel::new(usize::MAX, gauge, context.statistics)) {
                Err(Halt::Limit(error)) => return Err(error),
                checked => checked.unwrap_or_default(),
            };
        }
        if conflict.is_none() {
            self.columns.list_implied(implied);
        }
        Ok(conflict.map(|it| self.columns.system.literals(&it)))
    }

    fn explain(&mut self, literal: Formula) -> Vec<Formula> {
        self.columns.explain(literal)
    }

    fn push(&mut self) {
        self.columns.system.push();
    }

    fn pop(&mut self, levels: usize) {
        self.columns.pop(levels);
    }
}
