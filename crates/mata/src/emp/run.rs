//! Answering the queries of a program.

use std::borrow::Cow;

use mata_algos::{self as algos, Expr, Query};
use mata_core::{Budget, LimitError, Nfa, Symbol, Word};

use super::build::Builder;
use super::{Action, Fold, Inputs, Mode, Operation, Program, RunOptions};
use crate::Error;

/// The answer to one query.
///
/// ```
/// use mata::emp::{Inputs, Program, RunOptions};
/// use mata::{Budget, ReadOptions};
///
/// let automata = vec!["@NFA-explicit\n%Initial p\n%Final q\np a q".parse()?];
/// let inputs = Inputs::from_automata(automata, &ReadOptions::new(), &Budget::new())?;
/// let program: Program = "load_automaton A\nis_empty A".parse()?;
/// let answer = &program.run(&inputs, &RunOptions::new(), &Budget::new())?[0];
/// assert!(!answer.holds());
/// assert_eq!(inputs.legend().spell(answer.witness().unwrap()).to_string(), "a");
/// # Ok::<(), mata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Answer<'i> {
    witness: Option<Word>,
    operand: Option<Cow<'i, Nfa>>,
}

impl Answer<'_> {
    /// Whether the language is empty, or is included in the other.
    pub fn holds(&self) -> bool {
        self.witness.is_none()
    }

    /// If it does not hold, a word of the language that is not in the other.
    pub fn witness(&self) -> Option<&[Symbol]> {
        self.witness.as_deref()
    }

    /// The automaton of the query's first operand, unless the mode is lazy.
    pub fn operand(&self) -> Option<&Nfa> {
        self.operand.as_deref()
    }
}

impl Program {
    /// Answers each query, in order. Nothing is kept from one run to the next.
    ///
    /// ```
    /// use mata::emp::{Inputs, Program, RunOptions};
    /// use mata::{Budget, ReadOptions};
    ///
    /// let automata = vec!["@NFA-explicit\n%Initial p\n%Final q\np a q".parse()?];
    /// let inputs = Inputs::from_automata(automata, &ReadOptions::new(), &Budget::new())?;
    /// let program: Program = "load_automaton A\nB = (compl A)\nincl A A\nincl A B".parse()?;
    /// let answers = program.run(&inputs, &RunOptions::new(), &Budget::new())?;
    /// assert!(answers.iter().map(|answer| answer.holds()).eq([true, false]));
    /// # Ok::<(), mata::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the program loads more or fewer automata than `inputs` has, and at a limit.
    pub fn run<'i>(
        &self,
        inputs: &'i Inputs,
        options: &RunOptions<'_>,
        budget: &Budget,
    ) -> Result<Vec<Answer<'i>>, Error> {
        self.check_inputs(inputs)?;
        let is_lazy = options.mode == Mode::Lazy;
        let mut builder = Builder {
            plan: if is_lazy { &self.lazy } else { &self.eager },
            inputs,
            options,
            budget,
            meter: budget.meter("the program").into(),
            values: Vec::with_capacity(self.steps.len()),
        };
        let mut answers = Vec::with_capacity(1);
        for (step, &is_built) in self.steps.iter().zip(&builder.plan.is_built) {
            let operands = self.operands_of(step);
            if is_built && !step.action.is_query() {
                builder.build(step.action, operands)?;
            } else {
                if is_built {
                    answers.push(decide(&mut builder, operands)?);
                }
                builder.values.push(None);
            }
            builder.end_step(operands);
        }
        Ok(if is_lazy {
            self.search(&builder)?
        } else {
            answers
        })
    }

    /// Answers the queries by searches, in expressions over what `built` holds.
    fn search<'i>(&self, built: &Builder<'_, 'i>) -> Result<Vec<Answer<'i>>, LimitError> {
        let mut query = Query::new(built.inputs.alphabet());
        let mut exprs: Vec<Option<Expr>> = Vec::with_capacity(self.steps.len());
        let mut answers = Vec::new();
        for (step, value) in self.steps.iter().zip(&built.values) {
            let at = exprs.len();
            if built.plan.last_use[at] != usize::MAX && !step.action.is_query() {
                exprs.push(None);
                continue;
            }
            let expr_of = |&operand: &usize| exprs[operand].expect("a search needs its operands");
            let operands = self.operands_of(step);
            let expr = match (step.action, value) {
                (_, Some(nfa)) => query.automaton(nfa),
                (Action::Fold(fold), _) => join(&mut query, fold, operands.iter().map(expr_of)),
                (Action::FoldAll(fold), _) => {
                    let all = built.inputs.nfas().iter().map(|nfa| query.automaton(nfa));
                    let all: Vec<_> = all.collect();
                    join(&mut query, fold, all)
                }
                (Action::Complement, _) => !expr_of(&operands[0]),
                (Action::Inclusion, _) => {
                    query.and([expr_of(&operands[0]), !expr_of(&operands[1])])
                }
                (Action::IsEmpty | Action::Input(_), _) => expr_of(&operands[0]),
            };
            if step.action.is_query() {
                let work = || query.find_word(expr, built.budget);
                let witness = built.options.observe(operation(operands), work)?;
                let operand = None;
                answers.push(Answer { witness, operand });
            }
            exprs.push(Some(expr));
        }
        Ok(answers)
    }
}

/// Concatenations are always built, so any other fold is a union.
fn join(query: &mut Query<'_>, fold: Fold, operands: impl IntoIterator<Item = Expr>) -> Expr {
    match fold {
        Fold::Intersection => query.and(operands),
        _ => query.or(operands),
    }
}

fn operation(query_operands: &[usize]) -> Operation {
    match query_operands {
        [_] => Operation::Emptiness,
        _ => Operation::Inclusion,
    }
}

/// Answers a query about built automata.
fn decide<'i>(builder: &mut Builder<'_, 'i>, operands: &[usize]) -> Result<Answer<'i>, LimitError> {
    let (first, options) = (builder.value(operands[0]), builder.options);
    let witness = match operands.get(1) {
        None => options.observe(operation(operands), || algos::find_word(first)),
        Some(&second) => {
            let second = builder.value(second);
            let reduced = [builder.reduced(first)?, builder.reduced(second)?];
            let (smaller, larger) = (
                reduced[0].as_ref().unwrap_or(first),
                reduced[1].as_ref().unwrap_or(second),
            );
            let work = || algos::try_subset_counterexample(smaller, larger, builder.budget);
            options.observe(operation(operands), work)?
        }
    };
    let operand = builder.take_first(&operands[..1]);
    let operand = operand.or_else(|| builder.values[operands[0]].clone());
    Ok(Answer { witness, operand })
}
