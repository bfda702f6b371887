//! The reader's state: what each name stands for where it is used.

use std::collections::BTreeSet;
use std::rc::Rc;

use hashbrown::HashMap;
use mata_core::LimitError;

use super::meaning::{Logic, Position, Set, Truth};
use super::tokens::{Token, Tokens};
use crate::expr::error::Fault;
use crate::logic::formulas::{Formula, Gate};
use crate::logic::variables::{Kind, Var};

/// What an expression has turned out to be.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Truth(Truth),
    /// It may be negative, as long as it is not used as a position.
    Constant(i64),
    Position(Position),
    Set(Set),
    /// A variable by itself.
    Variable(Variable),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Variable {
    pub(super) var: Var,
    /// Where it meets its restriction. Elsewhere a formula that uses it has no truth value.
    pub(super) defined: Formula,
    /// Whether, as an argument, it has to meet the `where` of the parameter too.
    pub(super) takes_where: Formula,
    /// Whether it has to meet the default, where the parameter has no `where`.
    pub(super) takes_default: Formula,
}

impl Variable {
    /// A variable without a restriction, which is how its own `where` clause sees it.
    pub(super) fn unrestricted(var: Var) -> Self {
        Self {
            var,
            defined: Formula::TRUE,
            takes_where: Formula::FALSE,
            takes_default: Formula::FALSE,
        }
    }

    pub(super) fn restricted(var: Var, defined: Formula) -> Self {
        Self {
            var,
            defined,
            takes_where: Formula::TRUE,
            takes_default: Formula::TRUE,
        }
    }
}

#[derive(Clone)]
pub(super) enum Entry<'t> {
    Value(Value),
    Predicate(Rc<Predicate<'t>>),
}

pub(super) struct Predicate<'t> {
    pub(super) parameters: Vec<Parameter<'t>>,
    pub(super) body: Body<'t>,
}

pub(super) enum Body<'t> {
    Formula(Truth),
    /// The first token of a macro's body, which is read again at each call.
    Text(Token<'t>),
}

pub(super) struct Parameter<'t> {
    pub(super) name: Token<'t>,
    pub(super) var: Var,
    /// In the body they stand for `takes_where` and `takes_default` of the argument.
    pub(super) switches: [Var; 2],
}

/// For each of the two orders, a variable and the default restriction on it.
pub(super) type Defaults = [Option<(Var, Formula)>; 2];

pub(super) struct Reader<'t, 'f> {
    pub(super) tokens: Tokens<'t>,
    pub(super) logic: Logic<'f>,
    pub(super) defaults: Defaults,
    /// The variable declared at each offset. A second reading finds the same ones.
    pub(super) declared: HashMap<usize, Var>,
    /// For each name its meanings, with the depth of the scope of each.
    pub(super) names: HashMap<&'t str, Vec<(usize, Entry<'t>)>>,
    pub(super) scopes: Vec<Vec<&'t str>>,
    /// The scopes around the call of the macro that is being read, whose names it cannot see.
    pub(super) hidden_scopes: usize,
    /// What the macro whose body is at an offset means, for these arguments.
    pub(super) expansions: HashMap<(usize, Vec<Value>), Truth>,
    /// The offset of each `export`.
    pub(super) exports: BTreeSet<usize>,
}

impl<'t> Reader<'t, '_> {
    /// Runs a step of the logic, whose limits are reported at the next token.
    pub(super) fn with<T>(
        &mut self,
        step: impl FnOnce(&mut Logic<'_>) -> Result<T, LimitError>,
    ) -> Result<T, Fault> {
        step(&mut self.logic).map_err(|error| Fault::limit(self.tokens.next.start, error))
    }

    pub(super) fn in_scope<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        self.scopes.push(Vec::new());
        let value = read(self)?;
        for name in self.scopes.pop().unwrap_or_default() {
            self.names.get_mut(name).and_then(Vec::pop);
        }
        Ok(value)
    }

    pub(super) fn define(&mut self, name: Token<'t>, entry: Entry<'t>) -> Result<(), Fault> {
        let (meanings, depth) = (self.names.entry(name.text).or_default(), self.scopes.len());
        if meanings.last().is_some_and(|it| it.0 == depth) {
            return Err(name.fault(format!("{} is already declared", name.shown())));
        }
        meanings.push((depth, entry));
        self.scopes
            .last_mut()
            .into_iter()
            .for_each(|it| it.push(name.text));
        Ok(())
    }

    /// Gives the latest declaration of `name` its restriction.
    pub(super) fn redefine(&mut self, name: Token<'t>, variable: Variable) {
        let latest = self.names.get_mut(name.text).and_then(|it| it.last_mut());
        debug_assert!(latest.is_some(), "the name has been declared");
        if let Some((_, entry)) = latest {
            *entry = Entry::Value(Value::Variable(variable));
        }
    }

    pub(super) fn lookup(&self, name: Token<'_>) -> Result<Entry<'t>, Fault> {
        let meanings = self.names.get(name.text).map_or(&[][..], Vec::as_slice);
        let local = meanings.last().filter(|it| it.0 > self.hidden_scopes);
        (local.or(meanings.first()))
            .map(|it| it.1.clone())
            .ok_or_else(|| name.fault(format!("{} is not declared", name.shown())))
    }

    /// Declares a variable, as yet without a restriction.
    pub(super) fn declare(&mut self, name: Token<'t>, kind: Kind) -> Result<Var, Fault> {
        let var = *self
            .declared
            .entry(name.start)
            .or_insert_with(|| self.logic.formulas.fresh(kind));
        let variable = Value::Variable(Variable::unrestricted(var));
        self.define(name, Entry::Value(variable)).map(|()| var)
    }

    /// What `defaultwhere` asks of `var`.
    pub(super) fn default_for(&mut self, var: Var) -> Result<Formula, Fault> {
        let default = match var.kind() {
            Kind::Bool => None,
            kind => self.defaults[usize::from(kind == Kind::Set)],
        };
        default.map_or(Ok(Formula::TRUE), |(own, formula)| {
            self.with(|it| it.formulas.rename(formula, &[own], &[var]))
        })
    }

    pub(super) fn truth(&mut self, value: Value, start: Token<'_>) -> Result<Truth, Fault> {
        match value {
            Value::Truth(truth) => Ok(truth),
            Value::Variable(variable) if variable.var.kind() == Kind::Bool => Ok(Truth {
                defined: variable.defined,
                holds: self.logic.formulas.add(Gate::Bool(variable.var)),
            }),
            other => Err(other.mismatch("a formula", start)),
        }
    }

    pub(super) fn position(&mut self, value: Value, start: Token<'_>) -> Result<Position, Fault> {
        match value {
            Value::Position(term) => Ok(term),
            Value::Constant(number) => (number.try_into().map(Position::constant))
                .map_err(|_| start.fault(format!("a position cannot be {number}"))),
            Value::Variable(variable) if variable.var.kind() == Kind::Position => {
                Ok(Position::variable(variable.var, variable.defined))
            }
            other => Err(other.mismatch("a first-order term", start)),
        }
    }

    pub(super) fn set(&mut self, value: Value, start: Token<'_>) -> Result<Set, Fault> {
        match value {
            Value::Set(set) => Ok(set),
            Value::Variable(variable) if variable.var.kind() == Kind::Set => {
                Ok(self.logic.set_of(variable.var, variable.defined))
            }
            other => Err(other.mismatch("a second-order term", start)),
        }
    }

    /// That `variable` has this `value`. It does not count as a use of the variable.
    pub(super) fn equation(
        &mut self,
        variable: Var,
        value: Value,
        start: Token<'_>,
    ) -> Result<Truth, Fault> {
        match variable.kind() {
            Kind::Bool => {
                let (own, truth) = (
                    self.logic.formulas.add(Gate::Bool(variable)),
                    self.truth(value, start)?,
                );
                Ok(self.logic.iff(Truth::of(own), truth))
            }
            Kind::Position => {
                let term = self.position(value, start)?;
                self.with(|it| it.equal(&Position::variable(variable, Formula::TRUE), &term))
            }
            _ => {
                let (own, set) = (
                    self.logic.set_of(variable, Formula::TRUE),
                    self.set(value, start)?,
                );
                self.with(|it| it.same(own, set))
            }
        }
    }
}

impl Value {
    pub(super) fn kind(&self) -> Kind {
        match self {
            Self::Truth(_) => Kind::Bool,
            Self::Constant(_) | Self::Position(_) => Kind::Position,
            Self::Set(_) => Kind::Set,
            Self::Variable(variable) => variable.var.kind(),
        }
    }

    pub(super) fn constant(&self, start: Token<'_>) -> Result<i64, Fault> {
        match self {
            Self::Constant(number) => Ok(*number),
            other => Err(other.mismatch("a constant", start)),
        }
    }

    fn mismatch(&self, wanted: &str, start: Token<'_>) -> Fault {
        let found = match self.kind() {
            Kind::Bool => "a formula",
            Kind::Position => "a first-order term",
            _ => "a second-order term",
        };
        start.fault(format!("expected {wanted}, but this is {found}"))
    }
}

/// The kind of variable that a keyword such as `ex1` or `var2` is about.
pub(super) fn kind_of(keyword: Token<'_>) -> Kind {
    match keyword.text.as_bytes().last() {
        Some(b'0') => Kind::Bool,
        Some(b'1') => Kind::Position,
        _ => Kind::Set,
    }
}
