//! `check-sat`, and the commands that ask about its model.

use std::sync::Arc;

use hashbrown::HashMap;
use mata_core::Budget;

use super::commands::list;
use super::response::{Answer, Reason, Verdict};
use super::session::{Decision, Question, Session};
use super::{Assumption, Last, Solver};
use crate::engine::statistics::{Event, Phase};
use crate::evaluate::Evaluator;
use crate::evaluate::memo::Shared;
use crate::evaluate::model::Model;
use crate::expr::error::Fault;
use crate::expr::no_answer::NoAnswer;
use crate::expr::op::Sort;
use crate::expr::{Expr, Exprs};
use crate::rewrite::rewriter::distinguishing_words;
use crate::smtlib::print;
use crate::smtlib::tokens::{Token, Tokens};

impl Solver {
    pub(super) fn check(&mut self, assumptions: Vec<Assumption>, budget: &Budget) -> Verdict {
        self.statistics.count(Event::Check, 1);
        // The session changes the last model in place, if nothing else has it.
        self.last = Last::Nothing;
        let (terms, mut values) = (
            Vec::from_iter(assumptions.iter().map(|it| it.0)),
            Vec::new(),
        );
        let decision = match self.changed_meaning() {
            Some(reason) => Err(reason.clone()),
            None => (self.checked_decision(&terms, &mut values, budget))
                .map_err(|it| Reason::of(it, &self.stack.exprs)),
        };
        self.last = match (decision, self.stack.gaps.first()) {
            (Ok(Decision::Core(places)), _) => Last::Unsat(places, assumptions),
            (Ok(Decision::Model(model)), None) => Last::Sat(model),
            (Err(own), None) => Last::Unknown(own),
            (Err(own), _) if own.is_limit() => Last::Unknown(own),
            (_, Some(gap)) => Last::Unknown(gap.reason.clone()),
        };
        let (answer, model, reason) = match &self.last {
            Last::Sat(_) => (Answer::Sat, values, None),
            Last::Unknown(reason) => (Answer::Unknown, Vec::new(), Some(reason.clone())),
            _ => (Answer::Unsat, Vec::new(), None),
        };
        Verdict {
            answer,
            model,
            reason,
        }
    }

    pub(super) fn decide(
        &mut self,
        assumptions: &[Expr],
        budget: &Budget,
    ) -> Result<Decision, NoAnswer> {
        budget
            .meter("check-sat")
            .check(0, self.stack.exprs.memory_usage())?;
        let question = Question {
            stack: &self.stack,
            assumptions,
            tracks_names: self.options.tracks_names,
        };
        Session::decide(self.kept.session(), &question, &mut self.statistics, budget)
    }

    /// In its model every assertion without a quantifier evaluates to true. Its constants get `values`.
    fn checked_decision(
        &mut self,
        assumptions: &[Expr],
        values: &mut Vec<(Arc<str>, Shared)>,
        budget: &Budget,
    ) -> Result<Decision, NoAnswer> {
        let decision = self.decide(assumptions, budget)?;
        let Decision::Model(model) = &decision else {
            return Ok(decision);
        };
        self.statistics.enter(Phase::Evaluation);
        let exprs = &self.stack.exprs;
        let mut evaluator = Evaluator::new(exprs, model, &mut self.kept.memo, budget);
        let formulas = self.stack.assertions.iter().chain(assumptions).copied();
        for formula in formulas.filter(|&it| !exprs.has_quantifier(it)) {
            if !evaluator.holds(formula)? {
                return Err(NoAnswer::Outside(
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
            values.push((exprs.name(constant).clone(), evaluator.value(constant)?));
        }
        Ok(decision)
    }

    pub(super) fn model(&mut self, command: Token, budget: &Budget) -> Result<String, Fault> {
        let (exprs, mut text) = (&self.stack.exprs, String::from("(\n"));
        let mut evaluator = Evaluator::new(
            exprs,
            self.last.model(command)?,
            &mut self.kept.memo,
            budget,
        );
        for constant in self
            .stack
            .named_constants()
            .filter(|&it| exprs.sort(it) != Sort::Other)
        {
            let value = printed_value(exprs, constant, &mut evaluator)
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
            let words = distinguishing_words(exprs, &terms, model, budget)
                .map_err(|it| fault(it, exprs, command.start))?;
            if !words.is_empty() {
                Arc::make_mut(model).add_distinguishing_words(words);
            }
        }
        let mut evaluator = Evaluator::new(
            exprs,
            self.last.model(command)?,
            &mut self.kept.memo,
            budget,
        );
        for (term, text, offset) in asked {
            let value = printed_value(exprs, term, &mut evaluator)
                .map_err(|it| fault(it, exprs, offset))?;
            pairs.push(format!("({text} {value})"));
        }
        self.forget_since(mark);
        Ok(format!("({})", pairs.join(" ")))
    }
}

impl Last {
    fn model(&self, command: Token) -> Result<&Model, Fault> {
        match self {
            Self::Sat(model) => Ok(model),
            _ => Err(self.lacks("model", command)),
        }
    }

    /// The error of a `command` that asks for `what` this answer does not have.
    pub(super) fn lacks(&self, what: &str, command: Token) -> Fault {
        let why = match self {
            Self::Sat(_) => "the answer was sat",
            Self::Nothing => "no check-sat has followed the assertions",
            Self::Unsat(..) => "the answer was unsat",
            Self::Unknown(reason) if reason.is_limit() => {
                let message = format!("there is no {what}: {reason}");
                return Fault::too_large(command.start, message, reason.limit_error().cloned());
            }
            Self::Unknown(_) => "the answer was unknown",
        };
        Fault::new(command.start, format!("there is no {what}: {why}"))
    }
}

/// The value of `term` in SMT-LIB's syntax.
fn printed_value(
    exprs: &Exprs,
    term: Expr,
    evaluator: &mut Evaluator<'_>,
) -> Result<String, NoAnswer> {
    if exprs.sort(term) != Sort::RegLan {
        return Ok(evaluator.value(term)?.to_string());
    }
    let mut copies = Exprs::default();
    let copy = evaluator.close(term, &mut copies, &mut HashMap::new())?;
    Ok(print::whole(&copies, copy))
}

pub(super) fn fault(cause: NoAnswer, exprs: &Exprs, offset: usize) -> Fault {
    match Reason::of(cause, exprs) {
        reason if reason.is_limit() => {
            Fault::too_large(offset, reason.to_string(), reason.limit_error().cloned())
        }
        reason => Fault::new(offset, format!("there is no value for {reason}")),
    }
}
