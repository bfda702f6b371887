//! The loop between the SAT solver and the theories.
//!
//! Clauses are never taken back. One that holds only for a while has a *guard*: a new variable `g`,
//! with which it reads `¬g ∨ clause`. The SAT solver assumes `g` until the clause is to go, and is
//! then told `¬g`. So all that it has learned stays true. There are guards for three things:
//!
//! | guard of | lasts | if it is needed to refute the assertions |
//! |---|---|---|
//! | the assertions of a scope | until `pop` | there is no model |
//! | guesses, and cases that were postponed | one *round* | the next round has more effort |
//! | cases that a theory gave up on | one search | the answer is unknown |

use std::sync::Arc;

use batsat::{SolverInterface, SolverOpts, lbool};
use mata_core::LimitError;

use super::bridge::{Bridge, Signals, Trail, Watch};
use super::encoding::Encoding;
use super::relevance::Relevance;
use super::statistics::{Event, Phase};
use super::theory::{Case, Context, Lemma, Outcome, Theories};
use crate::expr::no_answer::NoAnswer;
use crate::logic::formulas::{Atom, Formula, Formulas, Gate};
use crate::logic::variables::{Assignment, Kind};
use crate::support::gauge::Gauge;

const OPERATION: &str = "the Boolean search";
/// A round ends after this many postponed cases, since there may be exponentially many.
const MOST_POSTPONED: usize = 3;
/// The search ends after this many cases that were too large, each of which may take long.
const MOST_TOO_LARGE: usize = 8;
/// batsat keeps few learned clauses where a problem has few of its own, as one of arithmetic does.
const LEARNED_CLAUSES: i32 = 2_000;
/// batsat lets the activity of variables decay only at conflicts of its own. Most are a theory's, so the
/// decay is steeper than usual, and restarts are further apart.
const ACTIVITY_DECAY: f64 = 0.75;
const FIRST_RESTART: i32 = 300;

pub(crate) enum Found {
    /// A case that every theory accepts.
    Model(Case),
    /// There is no model. These assumptions are enough for that.
    Core(Vec<Formula>),
    /// A theory gave up on a case, and no other has a model.
    Unknown(NoAnswer),
    /// The effort that was allowed is not enough.
    Postponed,
}

pub(crate) struct Engine {
    solver: batsat::Solver<Watch>,
    signals: Arc<Signals>,
    encoding: Encoding,
    trail: Trail,
    relevance: Relevance,
    /// All that is asserted. None is a conjunction.
    roots: Vec<Formula>,
    /// For each open scope, where its roots start, and its guard once it has any.
    scopes: Vec<(usize, Option<Formula>)>,
}

/// The guards that last no longer than one search. Each is made when it is first needed.
#[derive(Default)]
struct Guards {
    round: Option<Formula>,
    given_up: Option<Formula>,
}

impl Engine {
    pub(crate) fn new() -> Self {
        let options = SolverOpts {
            min_learnts_lim: LEARNED_CLAUSES,
            var_decay: ACTIVITY_DECAY,
            restart_first: FIRST_RESTART,
            ..SolverOpts::default()
        };
        let signals = Arc::<Signals>::default();
        let mut engine = Self {
            solver: batsat::Solver::new(options, Watch(signals.clone())),
            signals,
            encoding: Encoding::default(),
            trail: Trail::default(),
            relevance: Relevance::default(),
            roots: Vec::new(),
            scopes: Vec::new(),
        };
        (engine.encoding).add(Formula::TRUE, false, engine.solver.new_var_default());
        engine.add_clause([Formula::TRUE]);
        engine
    }

    /// The number of gates that it has met.
    pub(crate) fn size(&self) -> usize {
        self.encoding.len()
    }

    pub(crate) fn push(&mut self) {
        self.scopes.push((self.roots.len(), None));
    }

    /// Takes back the assertions since the last [`push`](Self::push).
    pub(crate) fn pop(&mut self) {
        if let Some((first, guard)) = self.scopes.pop() {
            self.roots.truncate(first);
            self.retire(guard);
        }
    }

    /// Asserts `formula`. Its outermost quantifiers have to be negated ones, which are universal.
    pub(crate) fn assert<A: Atom>(
        &mut self,
        formulas: &mut Formulas<A>,
        theories: Theories<'_, '_, A>,
        formula: Formula,
    ) -> Result<(), LimitError> {
        for root in formulas.conjuncts(formula)? {
            let mut conflict = denial(formulas, root);
            let scope = self.scopes.last_mut();
            conflict.extend(scope.map(|it| *it.1.get_or_insert_with(|| new_guard(formulas))));
            self.forbid(formulas, theories, conflict)?;
            self.roots.push(root);
        }
        Ok(())
    }

    /// Adds a fact of a theory before a search.
    pub(crate) fn learn<A: Atom>(
        &mut self,
        formulas: &mut Formulas<A>,
        theories: Theories<'_, '_, A>,
        lemma: Lemma,
    ) -> Result<(), LimitError> {
        debug_assert!(!matches!(lemma, Lemma::Guess(..)));
        let conflict = self.conflict_of(formulas, lemma, &mut Guards::default());
        self.forbid(formulas, theories, conflict)
    }

    /// Searches for a model of the assertions and `assumptions`. After an error it cannot be used again.
    pub(crate) fn solve<A: Atom>(
        &mut self,
        context: &mut Context<'_, A>,
        theories: Theories<'_, '_, A>,
        assumptions: &[Formula],
        most_effort: u32,
    ) -> Result<Found, NoAnswer> {
        context.statistics.enter(Phase::Search);
        let before = [self.solver.num_decisions(), self.solver.num_conflicts()];
        let mut guards = Guards::default();
        let found = self.in_rounds(context, theories, assumptions, most_effort, &mut guards);
        (context.statistics).count(Event::Decision, self.solver.num_decisions() - before[0]);
        (context.statistics).count(Event::Conflict, self.solver.num_conflicts() - before[1]);
        self.retire(guards.round);
        self.retire(guards.given_up);
        found
    }

    fn in_rounds<A: Atom>(
        &mut self,
        context: &mut Context<'_, A>,
        theories: Theories<'_, '_, A>,
        assumptions: &[Formula],
        most_effort: u32,
        guards: &mut Guards,
    ) -> Result<Found, NoAnswer> {
        self.encode(context.formulas, theories, assumptions.to_vec())?;
        let mut gauge = Gauge::new(context.formulas.budget(), OPERATION);
        let (mut effort, mut postponed) = (0, 0);
        let (mut why_unknown, mut too_large) = (None, 0);
        loop {
            let all = [
                assumptions,
                guards.given_up.as_slice(),
                guards.round.as_slice(),
            ]
            .concat();
            let Some((case, outcome)) =
                self.next_case(context, theories, &all, effort, &mut gauge)?
            else {
                let core = self.solver.unsat_core().iter();
                let mut core = Vec::from_iter(core.map(|&it| !self.encoding.formula(it)));
                let is_needed = |guard: Option<Formula>| guard.is_some_and(|it| core.contains(&it));
                if !is_needed(guards.round) {
                    if let Some(cause) = why_unknown.filter(|_| is_needed(guards.given_up)) {
                        return Ok(Found::Unknown(cause));
                    }
                    core.sort_unstable();
                    let is_in_core = |it: &Formula| core.binary_search(it).is_ok();
                    return Ok(Found::Core(
                        assumptions.iter().copied().filter(is_in_core).collect(),
                    ));
                } else if effort == most_effort {
                    return Ok(Found::Postponed);
                }
                self.retire(guards.round.take());
                (effort, postponed) = (effort + 1, 0);
                continue;
            };
            let formulas = &mut *context.formulas;
            let lemmas = match outcome {
                Outcome::Holds => return Ok(Found::Model(case)),
                Outcome::Lemmas(lemmas) => lemmas,
                Outcome::Postponed => {
                    postponed += 1;
                    // With no premises, this guess ends the round.
                    let premises = if postponed < MOST_POSTPONED {
                        case.literals
                    } else {
                        Vec::new()
                    };
                    vec![Lemma::Guess(premises, Formula::FALSE)]
                }
                Outcome::Unknown(mut literals, cause) => {
                    too_large += usize::from(!matches!(cause, NoAnswer::Outside(..)));
                    if too_large > MOST_TOO_LARGE {
                        return Ok(Found::Unknown(cause));
                    }
                    why_unknown.get_or_insert(cause);
                    literals.push(*guards.given_up.get_or_insert_with(|| new_guard(formulas)));
                    vec![Lemma::Conflict(literals)]
                }
            };
            debug_assert!(!lemmas.is_empty(), "the same case would come again");
            context.statistics.count(Event::Lemma, lemmas.len() as u64);
            for lemma in lemmas {
                let conflict = self.conflict_of(formulas, lemma, guards);
                self.forbid(formulas, theories, conflict)?;
            }
        }
    }

    /// A case that the clauses allow, and what the theories say of it.
    fn next_case<A: Atom>(
        &mut self,
        context: &mut Context<'_, A>,
        theories: Theories<'_, '_, A>,
        assumptions: &[Formula],
        effort: u32,
        gauge: &mut Gauge,
    ) -> Result<Option<(Case, Outcome)>, NoAnswer> {
        let scopes = self.scopes.iter().filter_map(|it| it.1);
        let assumed = scopes.chain(assumptions.iter().copied());
        let assumed = Vec::from_iter(assumed.map(|it| self.encoding.literal(it)));
        let mut bridge = Bridge {
            context,
            theories,
            encoding: &self.encoding,
            trail: &mut self.trail,
            signals: &self.signals,
            gauge,
            error: None,
            clause: Vec::new(),
        };
        let answer = self
            .solver
            .solve_limited_preserving_trail_th(&mut bridge, &assumed);
        let checked = match bridge.error.take() {
            Some(error) => Err(error.into()),
            None if answer == lbool::TRUE => {
                let holds = |it| {
                    // A disjunction at the top has no variable.
                    !self.encoding.has(it)
                        || self.solver.value_lit(self.encoding.literal(it)) == lbool::TRUE
                };
                let roots = [&self.roots, assumptions].concat();
                let formulas = &*bridge.context.formulas;
                let literals = self.relevance.literals(formulas, roots, holds);
                let is_settled = |&it: &Formula| {
                    matches!(formulas.gate(it), Gate::Bool(_))
                        && self.solver.value_lvl_0(self.encoding.literal(it)) == lbool::TRUE
                };
                let mut case = Case {
                    settled: literals.iter().copied().filter(is_settled).collect(),
                    literals,
                    effort,
                    values: Assignment::new(),
                };
                check(bridge.context, bridge.theories, &mut case).map(|it| Some((case, it)))
            }
            None => Ok(None),
        };
        bridge.context.statistics.enter(Phase::Search);
        self.solver.pop_model(&mut bridge);
        checked
    }

    /// The formulas that `lemma` forbids to hold together.
    fn conflict_of<A: Atom>(
        &mut self,
        formulas: &mut Formulas<A>,
        lemma: Lemma,
        guards: &mut Guards,
    ) -> Vec<Formula> {
        let (premises, conclusion) = match lemma {
            Lemma::Conflict(conflict) => return conflict,
            Lemma::Implication(premises, conclusion) => (premises, conclusion),
            Lemma::Guess(mut premises, conclusion) => {
                premises.push(*guards.round.get_or_insert_with(|| new_guard(formulas)));
                (premises, conclusion)
            }
        };
        let conflict = [premises.clone(), denial(formulas, conclusion)].concat();
        if conclusion != Formula::FALSE {
            self.relevance.add_implication(premises, conclusion);
        }
        conflict
    }

    /// Switches off the clauses of a guard for good.
    fn retire(&mut self, guard: Option<Formula>) {
        if let Some(guard) = guard.filter(|&it| self.encoding.has(it)) {
            self.add_clause([!guard]);
        }
    }

    fn forbid<A: Atom>(
        &mut self,
        formulas: &mut Formulas<A>,
        theories: Theories<'_, '_, A>,
        conflict: Vec<Formula>,
    ) -> Result<(), LimitError> {
        self.encode(formulas, theories, conflict.clone())?;
        self.add_clause(conflict.into_iter().map(|it| !it));
        Ok(())
    }

    /// Gives a variable to each new gate below those that are `pending`, and adds its clauses.
    fn encode<A: Atom>(
        &mut self,
        formulas: &mut Formulas<A>,
        theories: Theories<'_, '_, A>,
        mut pending: Vec<Formula>,
    ) -> Result<(), LimitError> {
        let mut conflicts = Vec::new();
        while let Some(gate) = pending.pop().map(Formula::plain) {
            if self.encoding.has(gate) {
                continue;
            }
            let is_atom = matches!(formulas.gate(gate), Gate::Atom(_));
            (self.encoding).add(gate, is_atom, self.solver.new_var_default());
            match formulas.gate(gate) {
                Gate::And(inputs) => {
                    pending.extend(inputs);
                    conflicts.extend(inputs.iter().map(|&it| vec![gate, !it]));
                    conflicts.push([&inputs[..], &[!gate]].concat());
                }
                Gate::Exists(..) => {
                    let free = formulas.free(gate)?;
                    let truths = free.iter().filter(|it| it.kind() == Kind::Bool);
                    let parameters = Vec::from_iter(truths.map(|&it| formulas.add(Gate::Bool(it))));
                    pending.extend(&parameters);
                    self.relevance.parameters.insert(gate, parameters);
                }
                Gate::Atom(_) => {
                    for conflict in theories
                        .iter_mut()
                        .flat_map(|it| it.register(formulas, gate))
                    {
                        pending.extend(&conflict);
                        conflicts.push(conflict);
                    }
                }
                Gate::Bool(_) => {}
            }
            formulas.step(1)?;
        }
        for conflict in conflicts {
            self.add_clause(conflict.into_iter().map(|it| !it));
        }
        Ok(())
    }

    fn add_clause(&mut self, clause: impl IntoIterator<Item = Formula>) {
        let mut clause = Vec::from_iter(clause.into_iter().map(|it| self.encoding.literal(it)));
        self.signals.hold(&clause);
        self.solver.add_clause_reuse(&mut clause);
    }
}

/// Formulas that together say that `formula` is false. So a disjunction is a clause as it stands, and
/// needs no variable.
fn denial<A: Atom>(formulas: &Formulas<A>, formula: Formula) -> Vec<Formula> {
    match formulas.gate(formula) {
        Gate::And(inputs) if formula.is_negated() && !inputs.is_empty() => inputs.clone(),
        _ => vec![!formula],
    }
}

fn new_guard<A: Atom>(formulas: &mut Formulas<A>) -> Formula {
    let variable = formulas.fresh(Kind::Bool);
    formulas.add(Gate::Bool(variable))
}

/// The first objection of a theory to `case`, if there is one.
fn check<A: Atom>(
    context: &mut Context<'_, A>,
    theories: Theories<'_, '_, A>,
    case: &mut Case,
) -> Result<Outcome, NoAnswer> {
    context.statistics.count(Event::Case, 1);
    for theory in theories {
        match theory.check(context, case)? {
            Outcome::Holds => {}
            objection => return Ok(objection),
        }
    }
    Ok(Outcome::Holds)
}
