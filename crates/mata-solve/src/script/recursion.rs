//! Recursive functions. They are declared as uninterpreted, so an assertion that uses one is not
//! decided.
//!
//! A definition is also an assertion, and `f(x) = f(x) + 1` has no model even if nothing uses `f`.
//! One whose recursion ends always has a model, so it can be ignored. Any other leaves a gap.

use mata_core::Budget;

use super::Solver;
use super::commands::list;
use super::declarations::uninterpreted;
use super::gaps::Gap;
use super::response::Reason;
use super::termination::{Definition, Recursion};
use crate::expr::Expr;
use crate::expr::error::Fault;
use crate::smtlib::reader::Reader;
use crate::smtlib::tokens::{Token, Tokens};

struct Function<'t> {
    name: Token,
    /// The tokens from its list of parameters on.
    signature: Tokens<'t>,
    term: Expr,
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
