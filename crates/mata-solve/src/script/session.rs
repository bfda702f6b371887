//! The work that is kept from one `check-sat` to the next.
//!
//! A check rewrites only the assertions that are new, scope by scope, and gives them to the same search.
//! What that has learned holds whatever is asserted, so it also outlives `pop`. The session is started
//! again from all assertions in four cases:
//!
//! - A limit stopped it half-way.
//! - Closed scopes have left many atoms behind, each of which the SAT solver still has to assign.
//! - A new term needs a later [`Mode`] of rewriting.
//! - The answer is unknown. An equation cannot define a variable that earlier formulas already have, so
//!   it may help to rewrite all assertions together.

use std::sync::Arc;

use mata_core::Budget;

use super::stack::Stack;
use crate::engine::search::{Engine, Found};
use crate::engine::statistics::{Event, Phase, Statistics};
use crate::engine::theory::{Context, Theories};
use crate::evaluate::model::Model;
use crate::expr::no_answer::NoAnswer;
use crate::expr::value::Value;
use crate::expr::{Expr, Exprs};
use crate::integers::linear::{Arithmetic, Linear};
use crate::integers::theory::Integers;
use crate::logic::formulas::{Formula, Gate};
use crate::logic::variables::{Assignment, Kind};
use crate::rewrite::definitions;
use crate::rewrite::rewriter::{Mode, Rewriter};
use crate::strings::circuit::Role;
use crate::strings::memory::Words;

/// Closed scopes may leave this many gates behind, and one more for every four that are in use.
const SPARE_GATES: usize = 100;

/// What a `check-sat` asks.
pub(super) struct Question<'q> {
    pub(super) stack: &'q Stack,
    pub(super) assumptions: &'q [Expr],
    /// Whether a core has to say which named assertions it needs.
    pub(super) tracks_names: bool,
}

pub(super) enum Decision {
    /// The evaluator has yet to check it.
    Model(Arc<Model>),
    /// The tracked assertions and the assumptions that are enough for there to be no model, by their
    /// places among the assertions and then the assumptions.
    Core(Vec<usize>),
}

pub(super) struct Session {
    rewriter: Rewriter,
    integers: Integers,
    words: Words,
    /// It is made when it is first needed. Until then formulas wait.
    engine: Option<Engine>,
    waiting: Vec<Formula>,
    /// It has the definitions in use, and the last values that were found.
    model: Arc<Model>,
    /// Its defined variables, oldest first.
    defined: Vec<Expr>,
    /// The number of assertions that have been rewritten.
    rewritten: usize,
    /// What is assumed rather than asserted, so that it can show up in a core.
    tracked: Vec<Tracked>,
    tracks_names: bool,
    /// The number of the script's scopes that were rewritten together with what is outside them.
    /// They cannot be closed.
    merged: usize,
    /// The scopes after those.
    scopes: Vec<Scope>,
    /// Some assertions were rewritten after others, or were tracked. Their equations may then have defined
    /// fewer variables than if all had been rewritten together.
    is_piecemeal: bool,
    /// The gates of closed scopes that the search still has.
    left_behind: usize,
}

struct Tracked {
    place: usize,
    formula: Formula,
    /// It gave a definition, on which any other formula may rest. So it is in every core.
    defines: bool,
}

/// How much there was of everything when a scope was opened.
struct Scope {
    rewritten: usize,
    meanings: usize,
    defined: usize,
    tracked: usize,
    gates_in_use: usize,
}

impl Session {
    /// Answers `question` with the session that is `kept`, or a new one, and keeps that if it can go on.
    pub(super) fn decide(
        kept: &mut Option<Box<Self>>,
        question: &Question<'_>,
        statistics: &mut Statistics,
        budget: &Budget,
    ) -> Result<Decision, NoAnswer> {
        let budget = &Arc::new(budget.clone());
        let (mut mode, mut merges, mut is_first) = (Mode::Regexes, false, kept.is_none());
        loop {
            statistics.enter(Phase::Rewriting);
            let mut session = match kept.take().filter(|it| it.can_answer(question)) {
                Some(session) => session,
                None => {
                    statistics.count(Event::Rebuild, u64::from(!is_first));
                    Box::new(Self::new(mode, question.tracks_names, budget))
                }
            };
            is_first = false;
            session.rewriter.set_budget(budget);
            session.catch_up(question, merges, budget)?;
            if let Some(needed) = session.rewriter.needed_mode() {
                mode = needed;
                continue;
            }
            let decision = session.solve(question.stack, statistics)?;
            if matches!(
                decision,
                Err(NoAnswer::Outside(..) | NoAnswer::Undecided(_))
            ) && session.is_piecemeal
            {
                (mode, merges) = (Mode::Regexes, true);
                continue;
            }
            // The assumptions are in a scope of their own.
            *kept = session.keeping(question.stack.scope_starts().len());
            return decision;
        }
    }

    fn new(mode: Mode, tracks_names: bool, budget: &Arc<Budget>) -> Self {
        Self {
            rewriter: Rewriter::new(mode, budget),
            integers: Integers::default(),
            words: Words::default(),
            engine: None,
            waiting: Vec::new(),
            model: Arc::default(),
            defined: Vec::new(),
            rewritten: 0,
            tracked: Vec::new(),
            tracks_names,
            merged: 0,
            scopes: Vec::new(),
            is_piecemeal: false,
            left_behind: 0,
        }
    }

    fn can_answer(&self, question: &Question<'_>) -> bool {
        self.tracks_names == question.tracks_names
            && self.left_behind <= SPARE_GATES + self.gates_in_use() / 4
    }

    fn gates_in_use(&self) -> usize {
        self.engine.as_ref().map_or(0, Engine::size) - self.left_behind
    }

    /// Closes all but the first `scopes` scopes. Returns `None` if a merged one would have to
    /// close.
    pub(super) fn keeping(mut self: Box<Self>, scopes: usize) -> Option<Box<Self>> {
        let own = scopes.checked_sub(self.merged)?;
        while self.scopes.len() > own
            && let Some(scope) = self.scopes.pop()
        {
            self.engine.as_mut()?.pop();
            self.left_behind += self.gates_in_use() - scope.gates_in_use;
            self.rewriter.forget_since(scope.meanings);
            for variable in self.defined.drain(scope.defined..) {
                Arc::make_mut(&mut self.model).definitions.remove(&variable);
            }
            self.tracked.truncate(scope.tracked);
            self.rewritten = scope.rewritten;
        }
        Some(self)
    }

    /// Rewrites what is new in `question`: scope by scope, unless it `merges` them all.
    fn catch_up(
        &mut self,
        question: &Question<'_>,
        merges: bool,
        budget: &Budget,
    ) -> Result<(), NoAnswer> {
        let assumed = (!question.assumptions.is_empty()).then_some(question.stack.assertions.len());
        let starts = question.stack.scope_starts().chain(assumed);
        if merges {
            self.merged = starts.count();
        } else {
            for start in starts.skip(self.merged + self.scopes.len()) {
                self.rewrite_up_to(start, question, false, budget)?;
                self.open_scope()?;
            }
        }
        let end = question.stack.assertions.len() + question.assumptions.len();
        self.rewrite_up_to(end, question, merges, budget)
    }

    fn open_scope(&mut self) -> Result<(), NoAnswer> {
        self.with_engine(|engine, _, _| engine.push())?;
        self.scopes.push(Scope {
            rewritten: self.rewritten,
            meanings: self.rewriter.mark(),
            defined: self.defined.len(),
            tracked: self.tracked.len(),
            gates_in_use: self.gates_in_use(),
        });
        Ok(())
    }

    /// Rewrites the assertions and assumptions before the place `end`. Those that are tracked may give
    /// definitions only if this `merges` everything.
    fn rewrite_up_to(
        &mut self,
        end: usize,
        question: &Question<'_>,
        merges: bool,
        budget: &Budget,
    ) -> Result<(), NoAnswer> {
        let (stack, places) = (question.stack, self.rewritten..end);
        if places.is_empty() {
            return Ok(());
        }
        let term = |place: usize| match stack.assertions.get(place) {
            Some(&assertion) => assertion,
            None => question.assumptions[place - stack.assertions.len()],
        };
        let tracks_names = self.tracks_names;
        let is_tracked = |place| {
            place >= stack.assertions.len()
                || tracks_names && stack.names_of(place).next().is_some()
        };
        self.is_piecemeal |= self.rewritten > 0 || !merges && places.clone().any(is_tracked);
        let terms = Vec::from_iter(places.clone().map(term));
        let defining = places.clone().filter(|&it| merges || !is_tracked(it));
        let new = definitions::find(&stack.exprs, defining.map(term), |it| {
            self.rewriter.is_new(it)
        });
        let model = Arc::make_mut(&mut self.model);
        self.defined.extend(new.keys());
        model.definitions.extend(new);
        let formulas = self.rewriter.rewrite(&stack.exprs, &terms, model, budget)?;
        if self.rewriter.needed_mode().is_some() {
            return Ok(());
        }
        for (formula, place) in formulas.into_iter().zip(places.start..) {
            let formula = self
                .integers
                .open(&mut self.rewriter.circuit.formulas, formula)?;
            if place < end && is_tracked(place) {
                let defines = merges
                    && definitions::may_define(&stack.exprs, term(place), &model.definitions);
                self.tracked.push(Tracked {
                    place,
                    formula,
                    defines,
                });
            } else {
                self.waiting.push(formula);
            }
        }
        self.rewritten = end;
        Ok(())
    }

    /// The outer error leaves the session unusable. The inner one is a reason for `unknown` that does not.
    fn solve(
        &mut self,
        stack: &Stack,
        statistics: &mut Statistics,
    ) -> Result<Result<Decision, NoAnswer>, NoAnswer> {
        if let Some(literals) = self.only_memberships()? {
            statistics.enter(Phase::Strings);
            let (formulas, mut strings, _) = self.rewriter.theories(&mut self.words);
            if literals.contains(&Formula::FALSE)
                || !strings.solve_memberships(formulas, &literals)?
            {
                return Ok(Ok(Decision::Core(Vec::new())));
            }
            let values = formulas.truths(&literals).collect();
            return Ok(Ok(self.model_with(&values, &stack.exprs, &stack.constants)));
        }
        statistics.enter(Phase::Search);
        self.integers.begin();
        self.words.begin();
        let assumptions = Vec::from_iter(self.tracked.iter().map(|it| it.formula));
        let found = self.with_engine(|engine, formulas, theories| {
            engine.solve(
                &mut Context {
                    formulas,
                    statistics,
                },
                theories,
                &assumptions,
                u32::MAX,
            )
        })?;
        Ok(match found? {
            Found::Model(case) => Ok(self.model_with(&case.values, &stack.exprs, &stack.constants)),
            Found::Core(core) => {
                // Of several with one formula, the first is enough.
                let mut core = hashbrown::HashSet::<_>::from_iter(core);
                let needed = self
                    .tracked
                    .iter()
                    .filter(|it| core.remove(&it.formula) || it.defines);
                Ok(Decision::Core(needed.map(|it| it.place).collect()))
            }
            Found::Unknown(cause) => Err(cause),
            Found::Postponed => Err(NoAnswer::TooLarge(
                "the search took over 2^32 rounds".into(),
            )),
        })
    }

    /// The literals of a first problem that has no disjunction and no arithmetic, in order.
    fn only_memberships(&mut self) -> Result<Option<Vec<Formula>>, NoAnswer> {
        if self.engine.is_some()
            || self.is_piecemeal
            || self.rewriter.mode() == Mode::Positions
            || !self.tracked.is_empty()
            || !self.rewriter.unsupported.is_empty()
        {
            return Ok(None);
        }
        let formulas = &mut self.rewriter.circuit.formulas;
        let all = formulas.and(&*self.waiting);
        let mut literals = formulas.conjuncts(all)?;
        literals.sort_unstable();
        let is_simple =
            |&it: &Formula| it == Formula::FALSE || matches!(formulas.gate(it), Gate::Bool(_));
        Ok(literals.iter().all(is_simple).then_some(literals))
    }

    /// Gives the waiting formulas to the search, and runs `job` on it.
    fn with_engine<T>(
        &mut self,
        job: impl FnOnce(&mut Engine, &mut Arithmetic, Theories<'_, '_, Linear>) -> T,
    ) -> Result<T, NoAnswer> {
        let consequences = std::mem::take(&mut self.rewriter.positions.consequences);
        let (formulas, mut strings, unsupported) = self.rewriter.theories(&mut self.words);
        let theories: Theories<'_, '_, Linear> =
            &mut [&mut self.integers, &mut strings, unsupported];
        let engine = self.engine.get_or_insert_with(Engine::new);
        for formula in self.waiting.drain(..) {
            engine.assert(formulas, theories, formula)?;
        }
        for lemma in consequences {
            engine.learn(formulas, theories, lemma)?;
        }
        Ok(job(engine, formulas, theories))
    }

    /// The model with the last words that were found, and these `values` for the other `constants`.
    fn model_with(&mut self, values: &Assignment, exprs: &Exprs, constants: &[Expr]) -> Decision {
        let model = Arc::make_mut(&mut self.model);
        model.values.clear();
        model.values.extend(self.words.values.drain(..));
        let value = |&constant: &Expr| {
            let kind = Kind::of(exprs.sort(constant))?;
            let value = values.get(
                &self
                    .rewriter
                    .circuit
                    .roles
                    .variable(Role::Variable(constant, kind))?,
            )?;
            Some((
                constant,
                if kind == Kind::Bool {
                    Value::Bool(value.is_one())
                } else {
                    Value::int(value.clone())
                },
            ))
        };
        model.values.extend(constants.iter().filter_map(value));
        Decision::Model(self.model.clone())
    }
}
