//! The value of a term under a model, straight from the definitions of SMT-LIB's theories.
//!
//! It checks each model that the search finds, so it uses no automata and none of the search.
//! Take `(str.in_re x (re.* (str.to_re "ab")))` with `x = "abab"`. From position 0 the word `ab` leads to
//! 2, and from there to 4. So the star can end at 0, 2 and 4, and the last is the end of `x`.

pub(crate) mod functions;
mod matcher;
pub(crate) mod memo;
pub(crate) mod model;
pub(crate) mod spans;

use std::ops::Range;

use hashbrown::HashMap;
use mata_core::{Budget, Meter};

use self::matcher::Matcher;
use self::memo::{Input, Memo, Reach, Shared};
use self::model::Model;
use crate::expr::no_answer::NoAnswer;
use crate::expr::op::{Op, Sort};
use crate::expr::value::Value;
use crate::expr::{Expr, Exprs};
use crate::support::recursion::deeper;

pub(crate) struct Evaluator<'a> {
    exprs: &'a Exprs,
    model: &'a Model,
    memo: &'a mut Memo,
    /// The variables that have gone into the value that is being worked out.
    reach: Reach,
    /// The terms that have no value.
    failed: HashMap<Expr, NoAnswer>,
    /// Where each chain of definitions and `ite`s ends.
    resolved: HashMap<Expr, (Expr, Reach)>,
    meter: Meter<'a>,
    held: usize,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(
        exprs: &'a Exprs,
        model: &'a Model,
        memo: &'a mut Memo,
        budget: &'a Budget,
    ) -> Self {
        memo.update(model);
        let meter = budget.meter("evaluation");
        // To count what earlier checks have left takes a pass, which only a limit on memory needs.
        let held = budget.max_memory().map_or(0, |_| memo.large_bytes());
        Self {
            exprs,
            model,
            memo,
            reach: Reach::NONE,
            failed: HashMap::new(),
            resolved: HashMap::new(),
            meter,
            held,
        }
    }

    pub(crate) fn holds(&mut self, formula: Expr) -> Result<bool, NoAnswer> {
        match self.known_comparison(formula) {
            Some(holds) => Ok(holds),
            None => Ok(matches!(*self.value(formula)?, Value::Bool(true))),
        }
    }

    /// Compares two numbers that are known, perhaps under a `not`. That is quicker than to keep the
    /// result, and a session may have thousands of bounds on a variable that changes at every check.
    #[inline]
    fn known_comparison(&mut self, formula: Expr) -> Option<bool> {
        let exprs = self.exprs;
        let is_negated = exprs.op(formula) == Op::Not;
        let atom = if is_negated {
            exprs.arguments(formula)[0]
        } else {
            formula
        };
        let holds = functions::comparison(exprs.op(atom))?;
        let &[left, right] = exprs.arguments(atom) else {
            return None;
        };
        let (left, right) = (self.memo.get(left)?, self.memo.get(right)?);
        self.reach.extend(left.1);
        self.reach.extend(right.1);
        Some(holds(left.0.integer()?.cmp(right.0.integer()?)) != is_negated)
    }

    /// The value of a term that is no regex.
    #[inline]
    pub(crate) fn value(&mut self, expr: Expr) -> Result<Shared, NoAnswer> {
        let Some((known, reach)) = self.memo.get(expr) else {
            return self.new_value(expr);
        };
        self.reach.extend(*reach);
        Ok(known.clone())
    }

    fn new_value(&mut self, expr: Expr) -> Result<Shared, NoAnswer> {
        if let Some(cause) = self.failed.get(&expr) {
            return Err(cause.clone());
        }
        let (value, reach) = self.with_reach(|this| match this.resolve(expr)? {
            other if other != expr => this.value(other),
            _ => {
                let value = this.compute(expr)?;
                this.held += value.memory_usage();
                this.step(value.memory_usage() / 16).map(|()| value)
            }
        });
        let value = value.inspect_err(|it| drop(self.failed.insert(expr, it.clone())))?;
        self.memo.set(expr, &value, reach);
        Ok(value)
    }

    /// Runs `job`, and also says which variables it read.
    #[inline]
    fn with_reach<T>(&mut self, job: impl FnOnce(&mut Self) -> T) -> (T, Reach) {
        let outer = std::mem::replace(&mut self.reach, Reach::NONE);
        let (result, own) = (deeper(|| job(self)), self.reach);
        self.reach.extend(outer);
        (result, own)
    }

    fn read(&mut self, variable: Expr, input: Input) {
        self.reach.extend(Reach::of(variable));
        self.memo.inputs.insert(variable, input);
    }

    /// A copy of `regex` in `copies`, with values in place of all that is no regex.
    pub(crate) fn close(
        &mut self,
        regex: Expr,
        copies: &mut Exprs,
        known: &mut HashMap<Expr, Expr>,
    ) -> Result<Expr, NoAnswer> {
        let (exprs, regex) = (self.exprs, self.resolve(regex)?);
        if let Some(&copy) = known.get(&regex) {
            return Ok(copy);
        }
        let copy = match (exprs.sort(regex), exprs.op(regex)) {
            (Sort::RegLan, Op::Variable) => copies.apply(Op::Nothing, Sort::RegLan, &[]),
            (Sort::RegLan, op) if op != Op::Unknown => {
                let parts = exprs
                    .arguments(regex)
                    .iter()
                    .map(|&it| deeper(|| self.close(it, copies, known)));
                let parts = parts.collect::<Result<Vec<_>, _>>()?;
                copies.apply(op, Sort::RegLan, &parts)
            }
            _ => match &*self.value(regex)? {
                Value::String(characters) => copies.text(characters),
                other => copies.number(other.integer().cloned().unwrap_or_default()),
            },
        };
        known.insert(regex, copy);
        Ok(copy)
    }

    fn step(&mut self, work: usize) -> Result<(), NoAnswer> {
        let bytes = || self.held + self.memo.allocation_size();
        Ok(self.meter.step(1 + work, 0, bytes)?)
    }

    /// The term that `expr` stands for, which is no `ite` and no variable with a definition.
    #[inline]
    fn resolve(&mut self, expr: Expr) -> Result<Expr, NoAnswer> {
        match self.exprs.op(expr) {
            Op::Variable if self.model.definitions.contains_key(&expr) => self.follow(expr),
            Op::Ite => self.follow(expr),
            _ => Ok(expr),
        }
    }

    fn follow(&mut self, expr: Expr) -> Result<Expr, NoAnswer> {
        if let Some(&(end, reach)) = self.resolved.get(&expr) {
            self.reach.extend(reach);
            return Ok(end);
        }
        let (end, reach) = self.with_reach(|this| {
            let next = match *this.exprs.arguments(expr) {
                [condition, then, otherwise] => {
                    if this.holds(condition)? {
                        then
                    } else {
                        otherwise
                    }
                }
                _ => {
                    let definition = this.model.definitions[&expr];
                    this.read(expr, Input::Definition(definition));
                    definition
                }
            };
            this.resolve(next)
        });
        end.inspect(|&end| _ = self.resolved.insert(expr, (end, reach)))
    }

    fn compute(&mut self, expr: Expr) -> Result<Shared, NoAnswer> {
        if self.exprs.op(expr) != Op::Variable {
            return self.of_operator(expr).map(Shared::from);
        }
        let value = self.model.value(expr, self.exprs.sort(expr));
        let value = Shared::from(value.ok_or_else(|| NoAnswer::other_theory(expr))?);
        let given = self.model.values.contains_key(&expr).then(|| value.clone());
        self.read(expr, Input::Value(given));
        Ok(value)
    }

    fn of_operator(&mut self, expr: Expr) -> Result<Value, NoAnswer> {
        let exprs = self.exprs;
        match (exprs.op(expr), exprs.arguments(expr)) {
            (Op::Text, _) => Ok(Value::String(exprs.characters(expr).into())),
            (Op::Number, _) => Ok(Value::int(exprs.integer(expr).clone())),
            (Op::Unknown | Op::Forall | Op::Exists, _) => {
                Err(NoAnswer::unknown_operator(exprs, expr))
            }
            (op @ (Op::And | Op::Or | Op::Implies), parts) => {
                self.connective(op, parts).map(Value::Bool)
            }
            (Op::Concat, _) => {
                let mut text = Vec::new();
                self.append(expr, &mut text, &mut HashMap::new())?;
                Ok(Value::String(text))
            }
            (Op::Equal, [first, rest @ ..]) => {
                let compared = rest
                    .iter()
                    .try_fold(true, |all, &it| Ok(all && self.are_equal(*first, it)?));
                compared.map(Value::Bool)
            }
            (Op::Distinct, regexes) if exprs.sort(regexes[0]) == Sort::RegLan => {
                let mut pairs = (0..regexes.len())
                    .flat_map(|at| regexes[..at].iter().map(move |&it| (it, regexes[at])));
                pairs
                    .try_fold(true, |all, (left, right)| {
                        Ok(all && !self.are_equal(left, right)?)
                    })
                    .map(Value::Bool)
            }
            (Op::InRe, &[text, regex]) => {
                let text = self.value(text)?;
                Matcher::new(self, characters(&text, expr)?)
                    .matches(regex)
                    .map(Value::Bool)
            }
            (op @ (Op::ReplaceRe | Op::ReplaceReAll), &[text, regex, replacement]) => {
                let (text, replacement) = (self.value(text)?, self.value(replacement)?);
                let text = characters(&text, expr)?;
                let is_all = op == Op::ReplaceReAll;
                let spans = spans::leftmost_shortest(text.len(), is_all, |window, starts, way| {
                    Matcher::ends_in(self, &text[window], way, regex, starts)
                })?;
                functions::replaced(text, spans.into_iter(), characters(&replacement, expr)?)
            }
            // Most operators have two arguments, which need no list.
            (op, &[left, right]) => {
                let (left, right) = (self.value(left)?, self.value(right)?);
                self.step((left.memory_usage() + right.memory_usage()) / 16)?;
                functions::apply(op, &[&left, &right], expr)
            }
            (op, arguments) => {
                let values = arguments
                    .iter()
                    .map(|&it| self.value(it))
                    .collect::<Result<Vec<_>, _>>()?;
                self.step(values.iter().map(|it| it.memory_usage() / 16).sum())?;
                functions::apply(op, &Vec::from_iter(values.iter().map(|it| &**it)), expr)
            }
        }
    }

    /// Evaluates a connective. Once one part settles the result, the others need no value.
    fn connective(&mut self, op: Op, parts: &[Expr]) -> Result<bool, NoAnswer> {
        let mut unknown = None;
        for (at, &part) in parts.iter().enumerate() {
            let settling = op == Op::Or || op == Op::Implies && at + 1 == parts.len();
            match self.holds(part) {
                Ok(holds) if holds == settling => return Ok(op != Op::And),
                Ok(_) => {}
                Err(cause @ NoAnswer::Outside(..)) => unknown = unknown.or(Some(cause)),
                Err(cause) => return Err(cause),
            }
        }
        unknown.map_or(Ok(op == Op::And), Err)
    }

    fn are_equal(&mut self, left: Expr, right: Expr) -> Result<bool, NoAnswer> {
        self.step(0)?;
        if self.resolve(left)? == self.resolve(right)? {
            return Ok(true);
        } else if self.exprs.sort(left) != Sort::RegLan {
            return Ok(*self.value(left)? == *self.value(right)?);
        }
        for word in &self.model.distinguishing_words {
            let mut matcher = Matcher::new(self, word);
            if matcher.matches(left)? != matcher.matches(right)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Appends the value of `expr`. The values of its parts are only `spans` of the text, since a
    /// copy at each level would be quadratic.
    fn append(
        &mut self,
        expr: Expr,
        text: &mut Vec<u32>,
        spans: &mut HashMap<Expr, Range<usize>>,
    ) -> Result<(), NoAnswer> {
        let (exprs, expr, start) = (self.exprs, self.resolve(expr)?, text.len());
        if let Some(span) = spans.get(&expr) {
            self.make_room(start + span.len())?;
            text.extend_from_within(span.clone());
        } else if exprs.op(expr) == Op::Concat && self.memo.get(expr).is_none() {
            deeper(|| {
                exprs
                    .arguments(expr)
                    .iter()
                    .try_for_each(|&it| self.append(it, text, spans))
            })?;
            spans.insert(expr, start..text.len());
        } else {
            let value = self.value(expr)?;
            let part = characters(&value, expr)?;
            self.make_room(start + part.len())?;
            text.extend(part);
        }
        Ok(())
    }

    fn make_room(&mut self, length: usize) -> Result<(), NoAnswer> {
        NoAnswer::check_length(length)?;
        Ok(self.meter.step(1 + length / 1024, 0, || {
            self.held + size_of::<u32>() * length
        })?)
    }
}

fn characters(value: &Value, expr: Expr) -> Result<&[u32], NoAnswer> {
    value
        .characters()
        .ok_or_else(|| NoAnswer::other_theory(expr))
}
