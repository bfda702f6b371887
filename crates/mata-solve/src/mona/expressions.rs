//! Formulas and terms, by precedence climbing.

use crate::support::recursion::deeper;

use super::meaning::{Position, Set, Truth};
use super::names::{Entry, Reader, Value, Variable, kind_of};
use super::tokens::{Class, Token};
use crate::expr::error::Fault;
use crate::logic::formulas::Formula;
use crate::logic::variables::{Kind, Var};

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Power {
    Any,
    Iff,
    Implies,
    Or,
    And,
    Not,
    Membership,
    Comparison,
    Extreme,
    Union,
    Inter,
    Difference,
    Sum,
    Product,
}

fn power_of(operator: &str) -> Power {
    match operator {
        "<=>" => Power::Iff,
        "=>" => Power::Implies,
        "|" => Power::Or,
        "&" => Power::And,
        "in" | "notin" | "sub" => Power::Membership,
        "=" | "~=" | "<" | ">" | "<=" | ">=" => Power::Comparison,
        "union" => Power::Union,
        "inter" => Power::Inter,
        "\\" => Power::Difference,
        "+" | "-" => Power::Sum,
        "*" | "/" => Power::Product,
        _ => Power::Any,
    }
}

/// A value, and the token where it starts.
pub(super) type Operand<'t> = (Value, Token<'t>);

impl<'t> Reader<'t, '_> {
    /// Reads an expression whose operators bind more tightly than `least`.
    pub(super) fn expression(&mut self, least: Power) -> Result<Operand<'t>, Fault> {
        deeper(|| {
            let start = self.tokens.next;
            let first = self.operand()?;
            self.continued((first, start), least)
        })
    }

    fn continued(
        &mut self,
        (mut left, start): Operand<'t>,
        least: Power,
    ) -> Result<Operand<'t>, Fault> {
        // After anything but a first-order term, an `in` is that of a `let`.
        while power_of(self.tokens.next.text) > least
            && (self.tokens.next.text != "in" || left.kind() == Kind::Position)
        {
            let operator = self.tokens.take()?;
            let right = self.expression(match power_of(operator.text) {
                Power::Implies => Power::Iff,
                power => power,
            })?;
            left = self.binary(operator, (left, start), right)?;
        }
        Ok((left, start))
    }

    pub(super) fn formula(&mut self, least: Power) -> Result<Truth, Fault> {
        let (value, start) = self.expression(least)?;
        self.truth(value, start)
    }

    fn first_order(&mut self, least: Power) -> Result<Position, Fault> {
        let (value, start) = self.expression(least)?;
        self.position(value, start)
    }

    fn enclosed(&mut self) -> Result<Operand<'t>, Fault> {
        self.tokens.expect("(")?;
        let operand = self.expression(Power::Any)?;
        self.tokens.expect(")").map(|()| operand)
    }

    fn operand(&mut self) -> Result<Value, Fault> {
        if self.tokens.next.text == "(" {
            return Ok(self.enclosed()?.0);
        }
        self.with(|it| it.formulas.step(32))?;
        let token = self.tokens.take()?;
        Ok(match token.text {
            _ if token.class == Class::Number => in_range(token.text.parse().ok(), token)?,
            _ if token.class == Class::Name => match self.lookup(token)? {
                Entry::Value(value) => value,
                Entry::Predicate(predicate) => Value::Truth(self.call(token, &predicate)?),
            },
            "true" | "false" => Value::Truth(Truth::of(Formula::constant(token.text == "true"))),
            "~" => Value::Truth(self.formula(Power::Not)?.negated_if(true)),
            "ex0" | "ex1" | "ex2" | "all0" | "all1" | "all2" => {
                Value::Truth(self.in_scope(|it| it.quantified(token))?)
            }
            "let0" | "let1" | "let2" => Value::Truth(self.in_scope(|it| it.abbreviated(token))?),
            "export" => Value::Truth(self.exported(token)?),
            "{" => Value::Set(self.elements()?),
            "empty" if self.tokens.next.text != "(" => Value::Set(Set(Truth::of(Formula::FALSE))),
            "empty" | "restrict" | "pconst" => {
                let argument = self.enclosed()?;
                self.function(token, argument)?
            }
            "min" | "max" | "-" => {
                // A sign binds as a difference does, so `12 / -2 * 3` is `12 / -(2 * 3)`.
                let argument = self.expression(if token.text == "-" {
                    Power::Sum
                } else {
                    Power::Extreme
                })?;
                self.function(token, argument)?
            }
            _ => return Err(token.unexpected("a formula or a term")),
        })
    }

    /// MONA writes the automaton of this formula to a file, and goes on with the formula.
    fn exported(&mut self, keyword: Token<'_>) -> Result<Truth, Fault> {
        self.exports.insert(keyword.start);
        self.tokens.expect("(")?;
        self.tokens.string()?;
        self.tokens.expect(",")?;
        let truth = self.formula(Power::Any)?;
        self.tokens.expect(")").map(|()| truth)
    }

    fn function(&mut self, name: Token<'_>, (value, start): Operand<'_>) -> Result<Value, Fault> {
        Ok(match name.text {
            "-" => Value::Constant(-value.constant(start)?),
            "restrict" => {
                let truth = self.truth(value, start)?;
                Value::Truth(Truth {
                    defined: self.logic.required(truth),
                    holds: Formula::TRUE,
                })
            }
            "pconst" => {
                let number = u64::try_from(value.constant(start)?)
                    .map_err(|_| start.fault("`pconst` takes no negative number"))?;
                let mut bits = (0..64)
                    .filter(|it| number >> it & 1 == 1)
                    .map(Position::constant);
                Value::Set(Set(self.with(|logic| {
                    bits.try_fold(Truth::of(Formula::FALSE), |all, bit| {
                        logic.singleton(&bit).map(|it| logic.or(all, it.0))
                    })
                })?))
            }
            text => {
                let set = self.set(value, start)?;
                match text {
                    "empty" => Value::Truth(self.with(|it| it.is_empty(set))?),
                    _ => Value::Position(self.with(|it| it.extreme(set, text == "min"))?),
                }
            }
        })
    }

    fn elements(&mut self) -> Result<Set, Fault> {
        let (mut all, mut last) = (Truth::of(Formula::FALSE), None);
        let mut goes_on = self.tokens.next.text != "}";
        while goes_on {
            let part = match last.take() {
                Some(first) if self.tokens.accept("...")? => {
                    self.tokens.expect(",")?;
                    let end = self.first_order(Power::Any)?;
                    self.with(|it| it.interval(first, end))?
                }
                earlier => {
                    last = Some(self.first_order(Power::Any)?);
                    self.singleton(earlier)?
                }
            };
            all = self.logic.or(all, part.0);
            goes_on = self.tokens.accept(",")?;
        }
        let part = self.singleton(last)?;
        self.tokens
            .expect("}")
            .map(|()| Set(self.logic.or(all, part.0)))
    }

    fn singleton(&mut self, element: Option<Position>) -> Result<Set, Fault> {
        element.map_or(Ok(Set(Truth::of(Formula::FALSE))), |element| {
            self.with(|it| it.singleton(&element))
        })
    }

    fn binary(
        &mut self,
        operator: Token<'_>,
        left: Operand<'_>,
        right: Operand<'_>,
    ) -> Result<Value, Fault> {
        let (sign, power) = (operator.text, power_of(operator.text));
        let truth = match (sign, left.0.kind()) {
            _ if power >= Power::Sum => {
                return self.arithmetic(operator, left, right.0.constant(right.1)?);
            }
            _ if power <= Power::And => {
                let (left, right) = (self.truth(left.0, left.1)?, self.truth(right.0, right.1)?);
                match power {
                    Power::Iff => self.logic.iff(left, right),
                    Power::And => self.logic.and(left, right),
                    _ => self
                        .logic
                        .or(left.negated_if(power == Power::Implies), right),
                }
            }
            ("in" | "notin", _) => {
                let (element, set) = (self.position(left.0, left.1)?, self.set(right.0, right.1)?);
                self.with(|it| it.contains(set, element))?
            }
            ("=" | "~=", Kind::Set) | ("sub" | "union" | "inter" | "\\", _) => {
                let (left, right) = (self.set(left.0, left.1)?, self.set(right.0, right.1)?);
                match sign {
                    "union" => return Ok(Value::Set(Set(self.logic.or(left.0, right.0)))),
                    "=" | "~=" => self.with(|it| it.same(left, right))?,
                    _ => {
                        let common =
                            Set(self.logic.and(left.0, right.0.negated_if(sign != "inter")));
                        match sign {
                            "sub" => self.with(|it| it.is_empty(common))?,
                            _ => return Ok(Value::Set(common)),
                        }
                    }
                }
            }
            _ => {
                let (left, right) = (
                    self.position(left.0, left.1)?,
                    self.position(right.0, right.1)?,
                );
                self.with(|it| match sign {
                    "<" | ">=" => it.less(left, right),
                    ">" | "<=" => it.less(right, left),
                    _ => it.equal(&left, &right),
                })?
            }
        };
        Ok(Value::Truth(
            truth.negated_if(matches!(sign, "notin" | "~=" | "<=" | ">=")),
        ))
    }

    fn arithmetic(
        &mut self,
        operator: Token<'_>,
        (left, start): Operand<'_>,
        right: i64,
    ) -> Result<Value, Fault> {
        let amount = if operator.text == "-" { -right } else { right };
        match (operator.text, left) {
            ("*", left) => in_range(left.constant(start)?.checked_mul(right), operator),
            ("/", _) if right == 0 => Err(operator.fault("this divides by zero")),
            ("/", left) => in_range(left.constant(start)?.checked_div(right), operator),
            (_, left) if self.tokens.accept("%")? => {
                let (term, modulus) = (
                    self.position(left, start)?,
                    self.first_order(Power::Product)?,
                );
                self.with(|it| it.moved_around(term, amount, modulus))
                    .map(Value::Position)
            }
            // It stays a variable, which matters to the `where` of a parameter.
            (_, same @ Value::Variable(_)) if amount == 0 && same.kind() != Kind::Bool => Ok(same),
            (_, Value::Constant(left)) => in_range(left.checked_add(amount), operator),
            (_, left) if left.kind() == Kind::Set => {
                let set = self.set(left, start)?;
                self.with(|it| it.moved_set(set, amount)).map(Value::Set)
            }
            (_, left) => {
                let term = self.position(left, start)?;
                self.with(|it| it.moved(term, amount)).map(Value::Position)
            }
        }
    }

    /// Declares a variable, and reads its `where` if it has one.
    pub(super) fn name_and_where(
        &mut self,
        kind: Kind,
    ) -> Result<(Token<'t>, Var, Option<Formula>), Fault> {
        let name = self.tokens.name()?;
        let var = self.declare(name, kind)?;
        if !self.tokens.accept("where")? {
            return Ok((name, var, None));
        }
        let condition = self.formula(Power::Any)?;
        Ok((name, var, Some(self.logic.required(condition))))
    }

    /// Declares a variable that is restricted by its `where`, or else by the default.
    pub(super) fn restricted_variable(&mut self, kind: Kind) -> Result<Variable, Fault> {
        let (name, var, own) = self.name_and_where(kind)?;
        let defined = own.map_or_else(|| self.default_for(var), Ok)?;
        let variable = Variable::restricted(var, defined);
        self.redefine(name, variable);
        Ok(variable)
    }

    /// Reads one or more items with commas between them.
    pub(super) fn list<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let mut items = vec![item(self)?];
        while self.tokens.accept(",")? {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn quantified(&mut self, keyword: Token<'_>) -> Result<Truth, Fault> {
        let variables = self.list(|it| Ok(it.restricted_variable(kind_of(keyword))?.var))?;
        self.tokens.expect(":")?;
        let is_universal = keyword.text.starts_with("all");
        let body = self.formula(Power::Any)?.negated_if(is_universal);
        Ok(self
            .with(|it| it.exists(&variables, body))?
            .negated_if(is_universal))
    }

    fn abbreviated(&mut self, keyword: Token<'_>) -> Result<Truth, Fault> {
        let kind = kind_of(keyword);
        let definitions = self.list(|reader| {
            let name = reader.tokens.name()?;
            reader.tokens.expect("=")?;
            Ok((
                name,
                reader.expression(if kind == Kind::Bool {
                    Power::Any
                } else {
                    Power::Membership
                })?,
            ))
        })?;
        self.tokens.expect("in")?;
        let (mut variables, mut equations) = (Vec::new(), Truth::of(Formula::TRUE));
        for (name, (value, start)) in definitions {
            let variable = self.declare(name, kind)?;
            let defined = self.default_for(variable)?;
            self.redefine(name, Variable::restricted(variable, defined));
            let equation = self.equation(variable, value, start)?;
            equations = self.logic.and(equations, equation);
            variables.push(variable);
        }
        let body = self.formula(Power::Any)?;
        let both = self.logic.and(equations, body);
        self.with(|it| it.exists(&variables, both))
    }
}

/// MONA's own numbers have 32 bits, and an automaton has a state for each unit.
fn in_range(number: Option<i64>, token: Token<'_>) -> Result<Value, Fault> {
    let number = number.filter(|it| it.unsigned_abs() <= i32::MAX as u64);
    number
        .map(Value::Constant)
        .ok_or_else(|| token.fault(format!("a number is over {}", i32::MAX)))
}
