//! `check-sat`, and the commands that ask about its model.

use hashbrown::HashMap;
use mata_core::Budget;

use super::commands::list;
use super::response::{Answer, Reason, Verdict};
use super::{Last, Solver};
use crate::evaluate::Evaluator;
use crate::evaluate::model::Model;
use crate::expr::error::Fault;
use crate::expr::op::Sort;
use crate::expr::stop::Stop;
use crate::expr::value::Value;
use crate::expr::{Expr, Exprs};
use crate::smtlib::print;
use crate::smtlib::tokens::{Token, Tokens};
use crate::strings;

impl Solver {
    pub(super) fn check(&mut self, assumptions: &[Expr], budget: &Budget) -> Verdict {
        let mut values = Vec::new();
        let found = match self.changed_meaning() {
            Some(reason) => Err(reason.clone()),
            None => (self.checked_model(assumptions, &mut values, budget))
                .map_err(|it| Reason::of(it, &self.stack.exprs)),
        };
        let found = match (found, self.stack.gaps.first()) {
            (Ok(Some(_)), Some(gap)) => Err(gap.reason.clone()),
            (Err(own), Some(gap)) if !own.is_limit() => Err(gap.reason.clone()),
            (found, _) => found,
        };
        let verdict = |answer, model, reason| Verdict {
            answer,
            model,
            reason,
        };
        let verdict = match &found {
            Ok(Some(_)) => verdict(Answer::Sat, values, None),
            Ok(None) => verdict(Answer::Unsat, Vec::new(), None),
            Err(reason) => verdict(Answer::Unknown, Vec::new(), Some(reason.clone())),
        };
        self.last = found.map_or_else(Last::Unknown, |model| model.map_or(Last::Unsat, Last::Sat));
        verdict
    }

    /// A model in which every assertion without a quantifier evaluates to true, with the `values` of its constants.
    fn checked_model(
        &self,
        assumptions: &[Expr],
        values: &mut Vec<(String, Value)>,
        budget: &Budget,
    ) -> Result<Option<Model>, Stop> {
        let (exprs, formulas) = (
            &self.stack.exprs,
            [&self.stack.assertions, assumptions].concat(),
        );
        budget.meter("check-sat").check(0, exprs.memory_usage())?;
        let Some(model) = strings::find_model(exprs, &formulas, budget)? else {
            return Ok(None);
        };
        let mut evaluator = Evaluator::new(exprs, &model, budget);
        for formula in formulas.into_iter().filter(|&it| !exprs.has_quantifier(it)) {
            if !evaluator.holds(formula)? {
                return Err(Stop::Outside(
                    formula,
                    "a fault in mata, whose model fails this assertion",
                ));
            }
        }
        for constant in self
            .stack
            .named_constants()
            .filter(|&it| !matches!(exprs.sort(it), Sort::RegLan | Sort::Other))
        {
            values.push((
                exprs.name(constant).into(),
                Value::clone(&*evaluator.value(constant)?),
            ));
        }
        Ok(Some(model))
    }

    pub(super) fn model(&self, command: Token, budget: &Budget) -> Result<String, Fault> {
        let (exprs, mut text) = (&self.stack.exprs, String::from("(\n"));
        let mut evaluator = Evaluator::new(exprs, self.last.model(command)?, budget);
        for constant in self
            .stack
            .named_constants()
            .filter(|&it| exprs.sort(it) != Sort::Other)
        {
            let value = written(exprs, constant, &mut evaluator)
                .map_err(|it| fault(it, exprs, command.start))?;
            text += &format!(
                "  (define-fun {} () {:?} {value})\n",
                print::symbol(exprs.name(constant)),
                exprs.sort(constant)
            );
        }
        Ok(text + ")")
    }

    pub(super) fn values(
        &mut self,
        command: Token,
        tokens: &Tokens<'_>,
        budget: &Budget,
    ) -> Result<String, Fault> {
        let mark = self.stack.mark();
        let asked = self.read(tokens, budget, |reader| {
            list(reader, |reader| {
                let start = reader.tokens.clone();
                reader
                    .term(Sort::Other)
                    .map(|term| (term, reader.tokens.since(&start), start.peek().start))
            })
        })?;
        let (exprs, mut pairs) = (&self.stack.exprs, Vec::new());
        if let Last::Sat(model) = &mut self.last {
            let terms = Vec::from_iter(asked.iter().map(|it| it.0));
            strings::add_distinguishing_words(exprs, &terms, model, budget)
                .map_err(|it| fault(it, exprs, command.start))?;
        }
        let mut evaluator = Evaluator::new(exprs, self.last.model(command)?, budget);
        for (term, text, offset) in asked {
            let value =
                written(exprs, term, &mut evaluator).map_err(|it| fault(it, exprs, offset))?;
            pairs.push(format!("({text} {value})"));
        }
        self.stack.forget_since(mark);
        Ok(format!("({})", pairs.join(" ")))
    }
}

impl Last {
    fn model(&self, command: Token) -> Result<&Model, Fault> {
        let why = match self {
            Self::Sat(model) => return Ok(model),
            Self::Nothing => "no check-sat has followed the assertions",
            Self::Unsat => "the answer was unsat",
            Self::Unknown(reason) if reason.is_limit() => {
                let message = format!("there is no model: {reason}");
                return Err(Fault::too_large(
                    command.start,
                    message,
                    reason.limit_error().cloned(),
                ));
            }
            Self::Unknown(_) => "the answer was unknown",
        };
        Err(Fault::new(
            command.start,
            format!("there is no model: {why}"),
        ))
    }
}

/// The value of `term` in SMT-LIB's syntax.
fn written(exprs: &Exprs, term: Expr, evaluator: &mut Evaluator<'_>) -> Result<String, Stop> {
    if exprs.sort(term) != Sort::RegLan {
        return Ok(evaluator.value(term)?.to_string());
    }
    let mut copies = Exprs::default();
    let copy = evaluator.close(term, &mut copies, &mut HashMap::new())?;
    Ok(print::whole(&copies, copy))
}

fn fault(stop: Stop, exprs: &Exprs, offset: usize) -> Fault {
    match Reason::of(stop, exprs) {
        reason if reason.is_limit() => {
            Fault::too_large(offset, reason.to_string(), reason.limit_error().cloned())
        }
        reason => Fault::new(offset, format!("there is no value for {reason}")),
    }
}
