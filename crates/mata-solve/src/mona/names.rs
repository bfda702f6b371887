//! The reader's state: what each name stands for where it is used.

use std::rc::Rc;

use hashbrown::HashMap;
use mata_core::LimitError;

use super::meaning::{Logic, Position, Set, Truth};
use super::tokens::{Token, Tokens};
use crate::expr::error::Fault;
use crate::logic::formulas::{Formula, Gate};
use crate::logic::variables::{Kind, Var};

/// What an expression has turned out to be.
#[derive(Clone)]
pub(super) enum Value {
    Truth(Truth),
    /// It may be negative, as long as it is not used as a position.
    Constant(i64),
    Position(Position),
    Set(Set),
    /// A variable by itself.
    Variable(Var),
}

#[derive(Clone)]
pub(super) enum Entry {
    Value(Value),
    Predicate(Rc<Predicate>),
}

pub(super) struct Predicate {
    pub(super) parameters: Vec<Parameter>,
    pub(super) body: Truth,
}

pub(super) struct Parameter {
    pub(super) variable: Var,
    pub(super) restriction: Restriction,
    /// A macro does not use it, so the restrictions in its argument do not count.
    pub(super) is_dropped: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Restriction {
    /// That of `defaultwhere`, if there is one.
    Default,
    Own(Formula),
}

/// For each of the two orders, a variable and the default restriction on it.
pub(super) type Defaults = [Option<(Var, Formula)>; 2];

pub(super) struct Reader<'t, 'f, 'a> {
    pub(super) tokens: Tokens<'t>,
    pub(super) logic: Logic<'f, 'a>,
    pub(super) defaults: Defaults,
    /// The variable declared at each offset. A second reading finds the same ones.
    pub(super) declared: HashMap<usize, Var>,
    pub(super) restrictions: HashMap<Var, Restriction>,
    /// Those that have been used, and with them what was restricted by default before there was one.
    pub(super) used: hashbrown::HashSet<Var>,
    /// For each name its meanings, with the depth of the scope of each.
    pub(super) names: HashMap<&'t str, Vec<(usize, Entry)>>,
    pub(super) scopes: Vec<Vec<&'t str>>,
}

impl<'t> Reader<'t, '_, '_> {
    /// Runs a step of the logic, whose limits are reported at the next token.
    pub(super) fn with<T>(
        &mut self,
        step: impl FnOnce(&mut Logic<'_, '_>) -> Result<T, LimitError>,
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

    pub(super) fn define(&mut self, name: Token<'t>, entry: Entry) -> Result<(), Fault> {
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

    pub(super) fn lookup(&self, name: Token<'_>) -> Result<Entry, Fault> {
        let meaning = self.names.get(name.text).and_then(|it| it.last());
        meaning
            .map(|it| it.1.clone())
            .ok_or_else(|| name.fault(format!("{} is not declared", name.shown())))
    }

    pub(super) fn declare(
        &mut self,
        name: Token<'t>,
        kind: Kind,
        restriction: Restriction,
    ) -> Result<Var, Fault> {
        let variable = *self
            .declared
            .entry(name.start)
            .or_insert_with(|| self.logic.formulas.fresh(kind));
        self.restrictions.insert(variable, restriction);
        self.define(name, Entry::Value(Value::Variable(variable)))
            .map(|()| variable)
    }

    /// What `restriction` asks of `variable`.
    pub(super) fn restricted(
        &mut self,
        variable: Var,
        restriction: Restriction,
    ) -> Result<Formula, Fault> {
        let default = match (restriction, variable.kind()) {
            (Restriction::Own(formula), _) => return Ok(formula),
            (_, Kind::Bool) => None,
            (_, kind) => self.defaults[usize::from(kind == Kind::Set)],
        };
        default.map_or(Ok(Formula::TRUE), |(own, formula)| {
            self.with(|it| it.formulas.rename(formula, &[own], &[variable]))
        })
    }

    /// Notes a use of `variable`, and returns where that is defined.
    pub(super) fn mention(&mut self, variable: Var) -> Result<Formula, Fault> {
        self.used.insert(variable);
        let restriction = self.restricted(variable, self.restrictions[&variable])?;
        self.restrictions
            .insert(variable, Restriction::Own(restriction));
        Ok(restriction)
    }

    pub(super) fn truth(&mut self, value: Value, start: Token<'_>) -> Result<Truth, Fault> {
        match value {
            Value::Truth(truth) => Ok(truth),
            Value::Variable(variable) if variable.kind() == Kind::Bool => Ok(Truth {
                defined: self.mention(variable)?,
                holds: self.logic.formulas.add(Gate::Bool(variable)),
            }),
            other => Err(other.mismatch("a formula", start)),
        }
    }

    pub(super) fn position(&mut self, value: Value, start: Token<'_>) -> Result<Position, Fault> {
        match value {
            Value::Position(term) => Ok(term),
            Value::Constant(number) => (number.try_into().map(Position::constant))
                .map_err(|_| start.fault(format!("a position cannot be {number}"))),
            Value::Variable(variable) if variable.kind() == Kind::Position => {
                Ok(Position::variable(variable, self.mention(variable)?))
            }
            other => Err(other.mismatch("a first-order term", start)),
        }
    }

    pub(super) fn set(&mut self, value: Value, start: Token<'_>) -> Result<Set, Fault> {
        match value {
            Value::Set(set) => Ok(set),
            Value::Variable(variable) if variable.kind() == Kind::Set => {
                let defined = self.mention(variable)?;
                Ok(self.logic.set_of(variable, defined))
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
            Self::Variable(variable) => variable.kind(),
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
