//! The steps that build automata.
//!
//! Inputs are borrowed, a value is given up at its last use, and a union or concatenation grows
//! its left operand in place if nothing else needs that.

use std::borrow::Cow;

use mata_algos as algos;
use mata_core::{Budget, LimitError, Nfa};

use super::{Action, Fold, Inputs, Mode, Operation, Plan, RunOptions};

pub(super) struct Builder<'a, 'i> {
    pub(super) plan: &'a Plan,
    pub(super) inputs: &'i Inputs,
    pub(super) options: &'a RunOptions<'a>,
    pub(super) budget: &'a Budget,
    /// One for each step so far: none if it is not built, or no longer needed.
    pub(super) values: Vec<Option<Cow<'i, Nfa>>>,
}

const ALIVE: &str = "a value lives until its last use";

impl<'i> Builder<'_, 'i> {
    pub(super) fn value(&self, value: usize) -> &Nfa {
        self.values[value].as_deref().expect(ALIVE)
    }

    /// The first of `operands`, if the current step is the last to need it and does so once.
    pub(super) fn take_first(&mut self, operands: &[usize]) -> Option<Cow<'i, Nfa>> {
        let (&first, rest) = operands.split_first()?;
        let is_last = self.plan.last_use[first] == self.values.len() && !rest.contains(&first);
        self.values[first].take_if(|_| is_last)
    }

    /// Ends the current step, whose result is `value`.
    pub(super) fn end_step(&mut self, operands: &[usize], value: Option<Cow<'i, Nfa>>) {
        let at = self.values.len();
        self.values
            .push(value.filter(|_| self.plan.last_use[at] > at));
        for &operand in operands {
            if self.plan.last_use[operand] == at {
                self.values[operand] = None;
            }
        }
    }

    /// The result of a step, unless that is a query.
    pub(super) fn build(
        &mut self,
        action: Action,
        operands: &[usize],
    ) -> Result<Option<Cow<'i, Nfa>>, LimitError> {
        let nfas = self.inputs.nfas();
        let built = match action {
            Action::IsEmpty | Action::Inclusion => return Ok(None),
            Action::Input(input) => return Ok(Some(Cow::Borrowed(&nfas[input]))),
            Action::FoldAll(fold) => self.fold(fold, Cow::Borrowed(&nfas[0]), &nfas[1..])?,
            Action::Fold(fold) => {
                let first = self.take_first(operands);
                let first = first.unwrap_or_else(|| Cow::Borrowed(self.value(operands[0])));
                self.fold(fold, first, operands[1..].iter().map(|&it| self.value(it)))?
            }
            Action::Complement => {
                let operand = self.prepared(Cow::Borrowed(self.value(operands[0])))?;
                let work = || algos::try_complement(&operand, self.inputs.alphabet(), self.budget);
                self.trimmed(self.options.observe(Operation::Complement, work)?)?
            }
        };
        Ok(Some(Cow::Owned(built)))
    }

    fn fold<'n>(
        &self,
        fold: Fold,
        mut result: Cow<'n, Nfa>,
        rest: impl IntoIterator<Item = &'n Nfa, IntoIter: ExactSizeIterator>,
    ) -> Result<Nfa, LimitError> {
        let rest = rest.into_iter();
        if rest.len() == 0 {
            return self.trimmed(result.into_owned());
        }
        for right in rest {
            let (left, right) = (self.prepared(result)?, self.prepared(Cow::Borrowed(right))?);
            let operation = match fold {
                Fold::Intersection => Operation::Intersection,
                Fold::Union => Operation::Union,
                Fold::Concatenation => Operation::Concatenation,
            };
            let work = || combine(fold, left, &right, self.budget);
            let combined = self.options.observe(operation, work)?;
            result = Cow::Owned(match (self.options.mode, fold) {
                (Mode::Lazy, Fold::Union | Fold::Concatenation) => combined,
                (_, Fold::Intersection) => {
                    self.check_deadline()?;
                    // It is trimmed already, but observers count on a trim after each result.
                    self.options.observe(Operation::Trim, || ());
                    combined
                }
                _ => self.trimmed(combined)?,
            });
        }
        Ok(result.into_owned())
    }

    /// An operand as the mode wants it.
    #[inline]
    pub(super) fn prepared<'n>(&self, operand: Cow<'n, Nfa>) -> Result<Cow<'n, Nfa>, LimitError> {
        if self.options.mode != Mode::EagerReduced {
            return Ok(operand);
        }
        let work = || algos::try_reduce(&operand, self.budget);
        Ok(Cow::Owned(
            self.options.observe(Operation::Reduction, work)?,
        ))
    }

    /// Many small operations, none of which looks at the clock, must still meet a deadline.
    fn check_deadline(&self) -> Result<(), LimitError> {
        self.budget.meter("the program").check(0, 0)
    }

    fn trimmed(&self, mut nfa: Nfa) -> Result<Nfa, LimitError> {
        self.check_deadline()?;
        (self.options).observe(Operation::Trim, || algos::trim(&mut nfa));
        Ok(nfa)
    }
}

fn combine(
    fold: Fold,
    left: Cow<'_, Nfa>,
    right: &Nfa,
    budget: &Budget,
) -> Result<Nfa, LimitError> {
    match (fold, left) {
        (Fold::Intersection, left) => algos::try_intersect_trimmed(&left, right, budget),
        (Fold::Union, Cow::Borrowed(left)) => algos::try_union(left, right, budget),
        (Fold::Union, Cow::Owned(mut left)) => {
            algos::try_union_in_place(&mut left, right, budget).map(|()| left)
        }
        (Fold::Concatenation, Cow::Borrowed(left)) => algos::try_concat(left, right, budget),
        (Fold::Concatenation, Cow::Owned(mut left)) => {
            algos::try_concat_in_place(&mut left, right, budget).map(|()| left)
        }
    }
}
