//! Recursive functions. They are declared as uninterpreted, so an assertion that uses one is not
//! decided.
//!
//! One that no assertion uses is ignored, as z3 does. By the standard a definition is also an assertion,
//! so cvc5 finds `f(x) = f(x) + 1` unsatisfiable. No recursion that ends is like that.

use mata_core::Budget;

use super::Solver;
use super::commands::list;
use super::declarations::uninterpreted;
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
    pub(super) fn define_recursive(
        &mut self,
        command: Token,
        tokens: &Tokens<'_>,
        budget: &Budget,
    ) -> Result<(), Fault> {
        let is_list = tokens.text(command) == b"define-funs-rec";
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
        // The bodies are read only for their mistakes.
        let mark = self.stack.mark();
        let checked = self.read(&bodies, budget, |reader| {
            if !is_list {
                return body(reader, &functions[0]);
            }
            reader.tokens.open()?;
            functions.iter().try_for_each(|it| body(reader, it))?;
            reader.tokens.close()
        });
        self.stack.forget_since(mark);
        // One may have what is not read here, such as a `match`.
        checked.or_else(|it| if it.is_malformed() { Err(it) } else { Ok(()) })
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

fn body<'t>(reader: &mut Reader<'_, 't>, function: &Function<'t>) -> Result<(), Fault> {
    let (outer, rest) = (
        reader.symbols.terms.len(),
        std::mem::replace(&mut reader.tokens, function.signature.clone()),
    );
    reader.variables()?;
    let sort = reader.sort()?;
    reader.tokens = rest;
    reader.term(sort)?;
    reader.symbols.terms.truncate(outer);
    Ok(())
}
