//! The steps that build automata.
//!
//! Inputs are borrowed, a value is given up at its last use, and a union or concatenation grows
//! its left operand in place if nothing else needs that.

use std::borrow::Cow;
use std::cell::RefCell;

use mata_algos as algos;
use mata_core::{Budget, LimitError, Meter, Nfa};

use super::{Action, Fold, Inputs, Mode, Operation, Plan, RunOptions};

pub(super) struct Builder<'a, 'i> {
    pub(super) plan: &'a Plan,
    pub(super) inputs: &'i Inputs,
    pub(super) options: &'a RunOptions<'a>,
    pub(super) budget: &'a Budget,
    pub(super) meter: RefCell<Meter<'a>>,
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

    /// Ends the current step, whose result has been pushed.
    pub(super) fn end_step(&mut self, operands: &[usize]) {
        let at = self.values.len() - 1;
        if self.plan.last_use[at] <= at {
            self.values[at] = None;
        }
        for &operand in operands {
            if self.plan.last_use[operand] == at {
                self.values[operand] = None;
            }
        }
    }

    /// Pushes the result of a step that is no query.
    pub(super) fn build(&mut self, action: Action, operands: &[usize]) -> Result<(), LimitError> {
        let nfas = self.inputs.nfas();
        let built = match action {
            Action::IsEmpty | Action::Inclusion => unreachable!("a query builds nothing"),
            Action::Input(input) => {
                self.values.push(Some(Cow::Borrowed(&nfas[input])));
                return Ok(());
            }
            Action::FoldAll(fold) => self.fold(fold, Cow::Borrowed(&nfas[0]), &nfas[1..])?,
            Action::Fold(fold) => {
                let first = self.take_first(operands);
                let first = first.unwrap_or_else(|| Cow::Borrowed(self.value(operands[0])));
                self.fold(fold, first, operands[1..].iter().map(|&it| self.value(it)))?
            }
            Action::Complement => {
                let given = self.value(operands[0]);
                let reduced = self.reduced(given)?;
                let operand = reduced.as_ref().unwrap_or(given);
                let work = || algos::try_complement(operand, self.inputs.alphabet(), self.budget);
                let mut complement = self.options.observe(Operation::Complement, work)?;
                self.trim(&mut complement)?;
                complement
            }
        };
        self.values.push(Some(Cow::Owned(built)));
        Ok(())
    }

    fn fold<'n>(
        &self,
        fold: Fold,
        mut result: Cow<'n, Nfa>,
        rest: impl IntoIterator<Item = &'n Nfa, IntoIter: ExactSizeIterator>,
    ) -> Result<Nfa, LimitError> {
        let rest = rest.into_iter();
        if rest.len() == 0 {
            self.trim(result.to_mut())?;
        }
        let operation = match fold {
            Fold::Intersection => Operation::Intersection,
            Fold::Union => Operation::Union,
            Fold::Concatenation => Operation::Concatenation,
        };
        for right in rest {
            if let Some(reduced) = self.reduced(&result)? {
                result = Cow::Owned(reduced);
            }
            let reduced = self.reduced(right)?;
            let work = || {
                combine(
                    fold,
                    &mut result,
                    reduced.as_ref().unwrap_or(right),
                    self.budget,
                )
            };
            self.options.observe(operation, work)?;
            match (self.options.mode, fold) {
                (Mode::Lazy, Fold::Union | Fold::Concatenation) => {}
                (_, Fold::Intersection) => {
                    self.count_work(&result)?;
                    // It is trimmed already, but observers count on a trim after each result.
                    self.options.observe(Operation::Trim, || ());
                }
                _ => self.trim(result.to_mut())?,
            }
        }
        Ok(result.into_owned())
    }

    /// An operand's reduction, if the mode wants that.
    #[inline(always)]
    pub(super) fn reduced(&self, operand: &Nfa) -> Result<Option<Nfa>, LimitError> {
        if self.options.mode != Mode::EagerReduced {
            return Ok(None);
        }
        let work = || algos::try_reduce(operand, self.budget);
        self.options.observe(Operation::Reduction, work).map(Some)
    }

    /// Many small operations, none of which looks at the clock, must still meet a deadline.
    fn count_work(&self, result: &Nfa) -> Result<(), LimitError> {
        const LEAST_WORK: usize = 256;
        self.meter
            .borrow_mut()
            .step(LEAST_WORK + result.memory_usage(), 0, || 0)
    }

    fn trim(&self, nfa: &mut Nfa) -> Result<(), LimitError> {
        self.count_work(nfa)?;
        (self.options).observe(Operation::Trim, || algos::trim(nfa));
        Ok(())
    }
}

fn combine(
    fold: Fold,
    left: &mut Cow<'_, Nfa>,
    right: &Nfa,
    budget: &Budget,
) -> Result<(), LimitError> {
    *left = Cow::Owned(match (fold, &mut *left) {
        (Fold::Intersection, left) => algos::try_intersect_trimmed(left, right, budget)?,
        (Fold::Union, Cow::Borrowed(left)) => algos::try_union(left, right, budget)?,
        (Fold::Union, Cow::Owned(left)) => return algos::try_union_in_place(left, right, budget),
        (Fold::Concatenation, Cow::Borrowed(left)) => algos::try_concat(left, right, budget)?,
        (Fold::Concatenation, Cow::Owned(left)) => {
            return algos::try_concat_in_place(left, right, budget);
        }
    });
    Ok(())
}
