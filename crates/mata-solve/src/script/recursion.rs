//! Recursive functions. They are declared as uninterpreted, so an assertion that uses one is not
//! decided.
//!
//! A definition is also an assertion, and `f(x) = f(x) + 1` has no model even if nothing uses `f`.
//! One whose recursion ends always has a model, so it can be ignored. Any other leaves a gap.

use hashbrown::HashSet;
use mata_core::Budget;

use super::Solver;
use super::commands::list;
use super::declarations::uninterpreted;
use super::gaps::Gap;
use super::response::Reason;
use crate::expr::error::Fault;
use crate::expr::op::{Op, Sort};
use crate::expr::{Expr, Exprs};
use crate::smtlib::reader::Reader;
use crate::smtlib::sugar::small_constant;
use crate::smtlib::tokens::{Token, Tokens};

struct Function<'t> {
    name: Token,
    /// The tokens from its list of parameters on.
    signature: Tokens<'t>,
    term: Expr,
}

struct Definition {
    parameters: Vec<Expr>,
    body: Expr,
}

impl Solver {
    /// Declares the functions, and says whether their definitions are sure to have a model.
    pub(super) fn define_recursive(
        &mut self,
        command: Token,
        tokens: &Tokens<'_>,
        budget: &Budget,
    ) -> Result<bool, Fault> {
        let is_list = tokens.text(command) == b"define-funs-rec";
        let first = self.stack.exprs.len();
        let (functions, bodies) = self.read(tokens, budget, |reader| {
            let functions = match is_list {
                true => list(reader, |reader| {
                    reader.tokens.open()?;
                    let function = declaration(reader)?;
                    reader.tokens.close().map(|()| function)
                })?,
                false => vec![declaration(reader)?],
            };
            let bodies = reader.tokens.clone();
            reader.tokens.skip_rest();
            Ok((functions, bodies))
        })?;
        for function in &functions {
            self.bind(tokens, function.name, function.term)?;
        }

        let (declared, mark) = (first..self.stack.exprs.len(), self.stack.mark());
        let definitions = self.read(&bodies, budget, |reader| {
            if !is_list {
                return Ok(vec![definition(reader, &functions[0])?]);
            }
            reader.tokens.open()?;
            let all: Result<_, _> = functions.iter().map(|it| definition(reader, it)).collect();
            all.and_then(|all| reader.tokens.close().map(|()| all))
        });
        let ends = match definitions {
            Ok(all) => Recursion {
                exprs: &self.stack.exprs,
                declared,
            }
            .ends(&all),
            Err(fault) if fault.is_malformed() || fault.is_limit() => return Err(fault),
            // A body may have what is not read here, such as a `match`.
            Err(_) => {
                self.stack.forget_since(mark);
                false
            }
        };
        if !ends {
            let name = tokens.shown(functions[0].name);
            self.stack.gaps.push(Gap {
                reason: Reason::outside("a recursive definition that may have no model", name),
                is_declaration: true,
                changes_meaning: false,
            });
        }
        Ok(ends)
    }
}

/// Reads `f ((x Int)) Int`.
fn declaration<'t>(reader: &mut Reader<'_, 't>) -> Result<Function<'t>, Fault> {
    let (name, signature) = (reader.tokens.symbol()?, reader.tokens.clone());
    let sorts = list(reader, |reader| {
        reader.tokens.open()?;
        let (_, sort) = (reader.tokens.symbol()?, reader.sort()?);
        reader.tokens.close().map(|()| sort)
    })?;
    let sort = reader.sort()?;
    let term = uninterpreted(reader, name, &sorts, sort);
    Ok(Function {
        name,
        signature,
        term,
    })
}

/// Reads the body of `function`, after a step back to bind its parameters.
fn definition<'t>(
    reader: &mut Reader<'_, 't>,
    function: &Function<'t>,
) -> Result<Definition, Fault> {
    let outer = reader.symbols.terms.len();
    let at_body = std::mem::replace(&mut reader.tokens, function.signature.clone());
    let (parameters, sort) = (reader.variables()?, reader.sort()?);
    reader.tokens = at_body;
    let body = reader.term(sort)?;
    reader.symbols.terms.truncate(outer);
    Ok(Definition { parameters, body })
}

/// The functions of one command, which may call each other.
struct Recursion<'a> {
    exprs: &'a Exprs,
    /// The indices of the terms that declare them. The terms of their bodies come next.
    declared: std::ops::Range<usize>,
}

impl Recursion<'_> {
    /// Whether the argument at some place gets smaller in every call, and cannot do so forever.
    fn ends(&self, definitions: &[Definition]) -> bool {
        // Only the first few places are tried, since each costs a walk over the bodies.
        const PLACES: usize = 16;
        (0..PLACES).any(|place| definitions.iter().all(|it| self.descends(it, place)))
    }

    /// Whether each call shrinks the parameter at `place`, under an `ite` that bounds it from below.
    fn descends(&self, definition: &Definition, place: usize) -> bool {
        let (exprs, parameter) = (self.exprs, definition.parameters.get(place).copied());
        let (mut pending, mut seen) = (vec![(definition.body, false)], HashSet::new());
        while let Some((expr, is_bounded)) = pending.pop() {
            if expr.index() < self.declared.start || !seen.insert((expr, is_bounded)) {
                continue;
            }
            let parts = match (exprs.op(expr), exprs.arguments(expr)) {
                (Op::Ite, &[condition, then, otherwise]) => {
                    let bounds =
                        |holds| parameter.is_some_and(|it| self.bounds(condition, holds, it));
                    pending.push((condition, is_bounded));
                    pending.push((then, is_bounded || bounds(true)));
                    pending.push((otherwise, is_bounded || bounds(false)));
                    continue;
                }
                (Op::Unknown, [name, arguments @ ..]) if self.declared.contains(&name.index()) => {
                    let step = arguments.get(place).copied().zip(parameter);
                    if !is_bounded || !step.is_some_and(|(new, old)| self.is_smaller(new, old)) {
                        return false;
                    }
                    arguments
                }
                // A term of another theory, such as `(_ as-array f)`, can hide a call.
                (Op::Variable, _) if exprs.sort(expr) == Sort::Other => {
                    if !definition.parameters.contains(&expr) {
                        return false;
                    }
                    continue;
                }
                (_, arguments) => arguments,
            };
            pending.extend(parts.iter().map(|&it| (it, is_bounded)));
        }
        true
    }

    /// Whether `new` is like `(- old 1)` or `(str.substr old 1 n)`.
    fn is_smaller(&self, new: Expr, old: Expr) -> bool {
        match (self.exprs.op(new), self.exprs.arguments(new)) {
            (Op::Subtract, &[whole, step]) | (Op::Substring, &[whole, step, _]) => {
                whole == old && small_constant(self.exprs, step).is_some_and(|it| it > 0)
            }
            _ => false,
        }
    }

    /// Whether `parameter` is a number above some constant, or a string that is not empty, wherever
    /// `condition` has the value `holds`.
    fn bounds(&self, condition: Expr, holds: bool, parameter: Expr) -> bool {
        let (mut pending, mut seen) = (vec![(condition, holds)], HashSet::new());
        while let Some((expr, holds)) = pending.pop() {
            match (self.exprs.op(expr), holds, self.exprs.arguments(expr)) {
                _ if !seen.insert((expr, holds)) => {}
                (Op::Not, _, &[inner]) => pending.push((inner, !holds)),
                (Op::And, true, parts) | (Op::Or, false, parts) => {
                    pending.extend(parts.iter().map(|&it| (it, holds)));
                }
                (op, _, &[left, right]) if self.compares(op, holds, [left, right], parameter) => {
                    return true;
                }
                _ => {}
            }
        }
        false
    }

    /// Like [`bounds`](Self::bounds), for one comparison of two sides.
    fn compares(&self, op: Op, holds: bool, [left, right]: [Expr; 2], parameter: Expr) -> bool {
        let exprs = self.exprs;
        let is_length = |it| exprs.op(it) == Op::Length && exprs.arguments(it) == [parameter];
        let is_empty = |it| exprs.op(it) == Op::Text && exprs.characters(it).is_empty();
        let (high, low, is_strict) = match (op, holds) {
            (Op::Greater, true) | (Op::AtMost, false) => (left, right, true),
            (Op::AtLeast, true) | (Op::Less, false) => (left, right, false),
            (Op::Less, true) | (Op::AtLeast, false) => (right, left, true),
            (Op::AtMost, true) | (Op::Greater, false) => (right, left, false),
            (Op::Equal, false) | (Op::Distinct, true) => {
                return [(left, right), (right, left)]
                    .into_iter()
                    .any(|(own, other)| {
                        own == parameter && is_empty(other)
                            || is_length(own) && small_constant(exprs, other) == Some(0)
                    });
            }
            _ => return false,
        };
        let Some(low) = small_constant(exprs, low) else {
            return false;
        };
        match exprs.sort(parameter) {
            Sort::Int => high == parameter,
            _ => is_length(high) && (low > 0 || low == 0 && is_strict),
        }
    }
}
