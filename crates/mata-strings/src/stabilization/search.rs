//! The cases, depth first. Each noodle is a choice that may be taken back.
//!
//! | the target of a step | what is done |
//! |---|---|
//! | has no measured variable | The source is narrowed to the target's words. |
//! | is one measured variable | The same, and that variable is replaced by the source. |
//! | has several, and some are measured | Both sides are split into the pieces of a noodle. |
//!
//! The equations of the cycle come last. Each side is narrowed to the words of the other, until none
//! changes. Both sides of each then have the same language, and the least words are a solution.

use std::iter::FusedIterator;
use std::sync::Arc;

use hashbrown::HashSet;
use mata_algos::{concat_all, try_subset_counterexample};
use mata_core::{Budget, LimitError, Nfa};

use super::case::StableCase;
use super::plan::{Plan, Relation, Step};
use super::variables::{Mark, OPERATION, Variables, WordVariable, small};
use crate::noodles::{Noodle, Noodles, noodlify};
use crate::short_words::is_only_empty_word;

const USUAL_REFINEMENTS: usize = 16;
/// Outside the cycle a test of inclusion only saves noodles, and is given up past this many states.
const LARGEST_SHORTCUT: usize = 500;

/// The cases of a system, from [`WordEquations::stabilize`](crate::WordEquations::stabilize). The
/// iterator is lazy, and ends after an error.
///
/// ```
/// use mata_algos::{single_word, star};
/// use mata_core::{Budget, Symbol};
/// use mata_strings::WordEquations;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// // x y = z, with x and y in (aa)*. Their lengths matter, so each way to split z is a case.
/// let count_cases = |text| {
///     let mut system = WordEquations::new();
///     let [x, y] = [(); 2].map(|()| system.variable(star(&single_word(&word("aa")))));
///     let z = system.variable(single_word(&word(text)));
///     system.equate(&[x, y], &[z]);
///     system.measure(x);
///     system.measure(y);
///     system.stabilize(&Budget::new()).map(Iterator::count)
/// };
/// assert_eq!(count_cases("aaaa")?, 3);
/// assert_eq!(count_cases("aaa")?, 0);
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Stabilization {
    /// There is none once the search has ended.
    plan: Option<Arc<Plan>>,
    variables: Variables,
    agenda: Agenda,
    /// The steps whose targets take their words from their sources.
    solved: Vec<Arc<Step>>,
    choices: Vec<Choice>,
    has_begun: bool,
    max_refinements: usize,
    budget: Budget,
}

/// What is left to do in the current case.
#[derive(Clone, Debug, Default)]
struct Agenda {
    /// Steps that a split has made. They come before those of the plan.
    extra: Vec<Step>,
    /// The number of steps of the plan that are done. Past their end, it goes round the cycle.
    next: usize,
    /// How many steps of the cycle in a row have changed nothing.
    stable: usize,
    refinements: usize,
}

/// A step with noodles left to try, and how things were before it.
#[derive(Clone, Debug)]
struct Choice {
    noodles: Noodles,
    source: Vec<WordVariable>,
    /// The target, if it is split too.
    split: Option<Vec<WordVariable>>,
    mark: Mark,
    agenda: Agenda,
    solved: usize,
}

impl Stabilization {
    pub(super) fn new(plan: Option<Plan>, variables: Variables, budget: &Budget) -> Self {
        Self {
            plan: plan.map(Arc::new),
            variables,
            agenda: Agenda::default(),
            solved: Vec::new(),
            choices: Vec::new(),
            has_begun: false,
            max_refinements: USUAL_REFINEMENTS,
            budget: budget.clone(),
        }
    }

    /// Limits how often equations may narrow each other in one case. The default is 16.
    ///
    /// Equations that are not [chain-free](StableCase::is_exact), such as `x·a = b·x`, may do that
    /// for ever. A case that ends at this limit is not exact.
    #[must_use]
    pub fn with_max_refinements(mut self, refinements: usize) -> Self {
        self.max_refinements = refinements;
        self
    }

    fn next_case(&mut self, plan: &Plan) -> Result<Option<StableCase>, LimitError> {
        let mut goes_on = !std::mem::replace(&mut self.has_begun, true);
        loop {
            let bytes = self.variables.memory_usage() + 1024 * self.choices.len();
            self.budget.meter(OPERATION).check(0, bytes)?;
            let is_stable = self.agenda.stable == plan.cycle.len();
            goes_on = if !goes_on {
                let Some(choice) = self.choices.pop() else {
                    return Ok(None);
                };
                self.take_next(choice)?
            } else if let Some(step) = self.agenda.extra.pop() {
                self.solve(&step)?
            } else if let Some(step) = plan.steps.get(self.agenda.next) {
                self.agenda.next += 1;
                self.solve(step)?
            } else if is_stable || self.agenda.refinements >= self.max_refinements {
                let cycle = plan.cycle.iter().step_by(2);
                let cycle = cycle.map(|it| it.expanded(&self.variables, &self.budget));
                let (variables, solved) = (self.variables.all.clone(), self.solved.clone());
                let cycle = cycle.collect::<Result<_, _>>()?;
                return Ok(Some(StableCase::new(variables, solved, cycle, is_stable)));
            } else {
                self.agenda.next += 1;
                self.refine(&plan.cycle[self.agenda.next % plan.cycle.len()])?
            };
        }
    }

    /// Does one step of the plan. Like the methods below, it returns false if the current case has no solution.
    fn solve(&mut self, step: &Step) -> Result<bool, LimitError> {
        let step = step.expanded(&self.variables, &self.budget)?;
        let has_length = step.target.iter().any(|&it| self.variables.is_measured(it));
        let splits = has_length && step.relation.is_equal();
        if splits && step.target.len() > 1 && !step.source.is_empty() {
            return self.split(step);
        }
        let allowed = self.allowed(&step)?;
        if splits {
            // With several variables in the target the source is empty, and so is each of them.
            for &variable in &step.target {
                self.variables.substitute(variable, &step.source);
            }
        } else {
            self.solved.push(step.clone().into());
        }
        let is_within = |budget: &Budget| self.is_within(&step.source, &allowed, budget);
        if step.source.len() > 1
            && self.budget.try_within(LARGEST_SHORTCUT, is_within)? == Some(true)
        {
            return Ok(true);
        }
        self.narrow(step.source, &allowed)
    }

    fn refine(&mut self, step: &Step) -> Result<bool, LimitError> {
        let step = step.expanded(&self.variables, &self.budget)?;
        let allowed = self.allowed(&step)?;
        if self.is_within(&step.source, &allowed, &self.budget)? {
            self.agenda.stable += 1;
            return Ok(true);
        }
        self.agenda.stable = 0;
        self.agenda.refinements += 1;
        self.narrow(step.source, &allowed)
    }

    /// The words of the source that the target can follow.
    fn allowed(&self, step: &Step) -> Result<Arc<Nfa>, LimitError> {
        let target = self.variables.joined(&step.target, &self.budget)?;
        step.relation.turned().image(target, &self.budget)
    }

    fn is_within(
        &self,
        side: &[WordVariable],
        allowed: &Nfa,
        budget: &Budget,
    ) -> Result<bool, LimitError> {
        let spelled = concat_all(&self.variables.languages(side), budget)?;
        Ok(try_subset_counterexample(&spelled, allowed, budget)?.is_none())
    }

    fn narrow(&mut self, source: Vec<WordVariable>, allowed: &Nfa) -> Result<bool, LimitError> {
        if let [only] = source[..] {
            return self.variables.narrow(only, allowed, &self.budget);
        }
        let noodles = noodlify(&self.variables.languages(&source), &[allowed], &self.budget)?;
        self.choose(noodles, source, None)
    }

    fn split(&mut self, step: Step) -> Result<bool, LimitError> {
        // Neighbours whose lengths do not matter are split as one.
        let (variables, mut target) = (&mut self.variables, Vec::new());
        let runs = step.target.chunk_by(|&left, &right| {
            !variables.is_measured(left) && !variables.is_measured(right)
        });
        for run in Vec::from_iter(runs) {
            if let [only] = run {
                target.push(*only);
                continue;
            }
            let whole = variables.add(variables.joined(run, &self.budget)?, false);
            self.solved.push(Arc::new(equation(whole, run.into())));
            target.push(whole);
        }
        let sides = [&step.source, &target].map(|it| variables.languages(it));
        let noodles = noodlify(&sides[0], &sides[1], &self.budget)?;
        self.choose(noodles, step.source, Some(target))
    }

    fn choose(
        &mut self,
        noodles: Noodles,
        source: Vec<WordVariable>,
        split: Option<Vec<WordVariable>>,
    ) -> Result<bool, LimitError> {
        self.take_next(Choice {
            noodles,
            source,
            split,
            mark: self.variables.mark(),
            agenda: self.agenda.clone(),
            solved: self.solved.len(),
        })
    }

    /// Goes back to `choice`, and takes its next noodle.
    fn take_next(&mut self, mut choice: Choice) -> Result<bool, LimitError> {
        let Some(noodle) = choice.noodles.next().transpose()? else {
            return Ok(false);
        };
        self.variables.go_back(choice.mark);
        self.solved.truncate(choice.solved);
        self.agenda.clone_from(&choice.agenda);
        let goes_on = match &choice.split {
            Some(target) => self
                .put_pieces(&noodle, &choice.source, target)
                .map(|()| true),
            None => self.narrow_to_pieces(&noodle, &choice.source),
        };
        self.choices.push(choice);
        goes_on
    }

    fn narrow_to_pieces(
        &mut self,
        noodle: &Noodle,
        source: &[WordVariable],
    ) -> Result<bool, LimitError> {
        let mut is_seen = HashSet::new();
        for (&variable, piece) in source.iter().zip(noodle.pieces()) {
            if is_seen.insert(variable) {
                // The piece lies within the language that the variable had.
                let piece = small(Nfa::clone(piece.nfa()), &self.budget)?;
                self.variables.set(variable, piece.into());
            } else if !self.variables.narrow(variable, piece.nfa(), &self.budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Gives each piece a variable, and puts those for the variables of both sides.
    fn put_pieces(
        &mut self,
        noodle: &Noodle,
        source: &[WordVariable],
        target: &[WordVariable],
    ) -> Result<(), LimitError> {
        let mut parts = vec![Vec::new(); source.len() + target.len()];
        for piece in noodle
            .pieces()
            .iter()
            .filter(|it| !is_only_empty_word(it.nfa()))
        {
            let language = small(Nfa::clone(piece.nfa()), &self.budget)?;
            let variable = self.variables.add(language.into(), false);
            parts[piece.left()].push(variable);
            parts[source.len() + piece.right()].push(variable);
        }
        for (&variable, own) in source.iter().chain(target).zip(parts) {
            match self.variables.is_substituted(variable) {
                // It occurs again, and the pieces of this occurrence follow those of the first.
                true => self.agenda.extra.push(equation(variable, own)),
                false => self.variables.substitute(variable, &own),
            }
        }
        Ok(())
    }
}

fn equation(source: WordVariable, target: Vec<WordVariable>) -> Step {
    Step {
        source: vec![source],
        target,
        relation: Relation::Equal,
    }
}

impl Iterator for Stabilization {
    type Item = Result<StableCase, LimitError>;

    fn next(&mut self) -> Option<Self::Item> {
        let plan = self.plan.take()?;
        let case = self.next_case(&plan).transpose()?;
        self.plan = case.is_ok().then_some(plan);
        Some(case)
    }
}

impl FusedIterator for Stabilization {}
