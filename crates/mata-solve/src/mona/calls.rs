//! Predicates and macros: their definitions, and calls of them.
//!
//! A predicate is read once, and a call renames its parameters. A macro is read again at each call,
//! with its arguments for its parameters.
//!
//! What restricts a parameter depends on the argument. In M2L-Str, `f(x)` is held to the positions
//! of the string, and `f(x + 1)` is not. If `g(y)` only calls `f(y)`, that is not known until `g`
//! is called. So each parameter comes with two Boolean variables, which switch its restrictions
//! on, and a call gives them their values.

use std::rc::Rc;

use super::expressions::{Operand, Power};
use super::meaning::Truth;
use super::names::{Body, Entry, Parameter, Predicate, Reader, Value, Variable, kind_of};
use super::tokens::Token;
use crate::expr::error::Fault;
use crate::logic::formulas::{Formula, Gate};
use crate::logic::variables::Kind;

/// About what a remembered call of a macro takes, with its arguments.
const BYTES_PER_EXPANSION: usize = 256;

impl<'t> Reader<'t, '_> {
    /// Reads what follows `pred` or `macro`.
    pub(super) fn definition(&mut self, keyword: Token<'t>) -> Result<(), Fault> {
        let name = self.tokens.name()?;
        let predicate = self.in_scope(|reader| {
            let mut kind = None;
            let parameters = reader.in_parentheses(|it| it.parameter(&mut kind))?;
            reader.tokens.expect("=")?;
            let (start, truth) = (reader.tokens.next, reader.formula(Power::Any)?);
            let body = match keyword.text {
                "macro" => Body::Text(start),
                _ => Body::Formula(truth),
            };
            Ok(Predicate { parameters, body })
        })?;
        self.define(name, Entry::Predicate(Rc::new(predicate)))
    }

    /// Declares a parameter. Without a keyword, it has the `kind` of the one before.
    fn parameter(&mut self, kind: &mut Option<Kind>) -> Result<Parameter<'t>, Fault> {
        if matches!(self.tokens.next.text, "var0" | "var1" | "var2") {
            *kind = Some(kind_of(self.tokens.take()?));
        }
        let kind = kind.ok_or_else(|| self.tokens.next.unexpected("`var0`, `var1` or `var2`"))?;
        let (name, var, own) = self.name_and_where(kind)?;
        let switches = [(); 2].map(|()| self.logic.formulas.fresh(Kind::Bool));
        let [takes_where, takes_default] =
            switches.map(|it| self.logic.formulas.add(Gate::Bool(it)));
        let cases = match own {
            Some(own) => [!takes_where, own],
            None => [!takes_default, self.default_for(var)?],
        };
        let variable = Variable {
            var,
            defined: self.logic.formulas.or(cases),
            takes_where,
            takes_default,
        };
        self.redefine(name, variable);
        Ok(Parameter {
            name,
            var,
            switches,
        })
    }

    /// Reads a list in parentheses. An empty one may be left out.
    fn in_parentheses<T>(
        &mut self,
        item: impl FnMut(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        if !self.tokens.accept("(")? || self.tokens.accept(")")? {
            return Ok(Vec::new());
        }
        let items = self.list(item)?;
        self.tokens.expect(")").map(|()| items)
    }

    /// Reads the arguments that follow the `name` of a predicate or a macro.
    pub(super) fn call(&mut self, name: Token<'_>, called: &Predicate<'t>) -> Result<Truth, Fault> {
        let arguments = self.in_parentheses(|it| it.expression(Power::Any))?;
        if arguments.len() != called.parameters.len() {
            return Err(name.fault(format!(
                "{} takes {} arguments, but has {}",
                name.shown(),
                called.parameters.len(),
                arguments.len()
            )));
        }
        match called.body {
            Body::Formula(body) => self.instantiate(&called.parameters, body, arguments),
            Body::Text(start) => self.expand(&called.parameters, start, arguments),
        }
    }

    fn instantiate(
        &mut self,
        parameters: &[Parameter<'t>],
        body: Truth,
        arguments: Vec<Operand<'_>>,
    ) -> Result<Truth, Fault> {
        let (mut names, mut truths, mut helpers) = (Vec::new(), Vec::new(), Vec::new());
        let (mut equations, mut defined) = (Truth::of(Formula::TRUE), Vec::new());
        for (parameter, (value, start)) in parameters.iter().zip(arguments) {
            let kind = parameter.var.kind();
            let actual = match value {
                _ if kind == Kind::Bool => {
                    let truth = self.truth(value, start)?;
                    truths.push((parameter.var, truth.holds));
                    defined.push(truth.defined);
                    truths.extend(parameter.switches.map(|it| (it, Formula::TRUE)));
                    continue;
                }
                Value::Variable(actual) if actual.var.kind() == kind => actual,
                // A term gets a variable of its own, which no default restricts.
                term => {
                    let helper = self.logic.formulas.fresh(kind);
                    let equation = self.equation(helper, term, start)?;
                    equations = self.logic.and(equations, equation);
                    helpers.push(helper);
                    Variable {
                        takes_where: Formula::TRUE,
                        ..Variable::unrestricted(helper)
                    }
                }
            };
            names.push((parameter.var, actual.var));
            defined.push(actual.defined);
            let [takes_where, takes_default] = parameter.switches;
            truths.push((takes_where, actual.takes_where));
            truths.push((takes_default, actual.takes_default));
        }
        self.with(|logic| {
            defined.push(logic.formulas.replace(body.defined, &names, &truths)?);
            let body = Truth {
                defined: logic.formulas.and(defined),
                holds: logic.formulas.replace(body.holds, &names, &truths)?,
            };
            let both = logic.and(equations, body);
            logic.exists(&helpers, both)
        })
    }

    /// Reads the macro whose body begins at `start`, unless it has been read for these arguments.
    fn expand(
        &mut self,
        parameters: &[Parameter<'t>],
        start: Token<'t>,
        arguments: Vec<Operand<'_>>,
    ) -> Result<Truth, Fault> {
        let mut values = Vec::new();
        for (parameter, (value, start)) in parameters.iter().zip(arguments) {
            values.push(match (parameter.var.kind(), value) {
                (kind, Value::Variable(actual)) if actual.var.kind() == kind => {
                    Value::Variable(actual)
                }
                (Kind::Bool, value) => Value::Truth(self.truth(value, start)?),
                (Kind::Position, value) => Value::Position(self.position(value, start)?),
                (_, value) => Value::Set(self.set(value, start)?),
            });
        }
        let call = (start.start, values);
        if let Some(&known) = self.expansions.get(&call) {
            return Ok(known);
        }
        let after = std::mem::replace(&mut self.tokens.next, start);
        let hidden = std::mem::replace(&mut self.hidden_scopes, self.scopes.len());
        let truth = self.in_scope(|reader| {
            for (parameter, value) in parameters.iter().zip(&call.1) {
                reader.define(parameter.name, Entry::Value(value.clone()))?;
            }
            reader.formula(Power::Any)
        })?;
        (self.tokens.next, self.hidden_scopes) = (after, hidden);
        self.expansions.insert(call, truth);
        let bytes = self.expansions.len() * BYTES_PER_EXPANSION;
        self.with(|it| {
            it.formulas
                .budget()
                .meter("expanding macros")
                .check(0, bytes)
        })?;
        Ok(truth)
    }
}
