//! The commands that give names.

use mata_core::Budget;

use super::Solver;
use super::commands::list;
use crate::expr::Expr;
use crate::expr::error::Fault;
use crate::expr::op::{Op, Sort};
use crate::smtlib::reader::Reader;
use crate::smtlib::tokens::{Token, Tokens};

impl Solver {
    pub(super) fn declare_term(
        &mut self,
        command: Token,
        tokens: &mut Tokens<'_>,
        budget: &Budget,
    ) -> Result<(), Fault> {
        let (command, name) = (tokens.text(command), tokens.symbol()?);
        let (has_parameters, is_defined) =
            (command.ends_with(b"fun"), command.starts_with(b"define"));
        let term = self.read(tokens, budget, |reader| match is_defined {
            true => definition(reader, has_parameters),
            false => declaration(reader, name, has_parameters),
        })?;
        self.bind(tokens, name, term)?;
        self.stack
            .constants
            .extend((!is_defined && self.stack.exprs.op(term) == Op::Variable).then_some(term));
        Ok(())
    }

    pub(super) fn declare_sort(
        &mut self,
        command: Token,
        tokens: &mut Tokens<'_>,
        budget: &Budget,
    ) -> Result<(), Fault> {
        let (is_defined, name) = (tokens.text(command) == b"define-sort", tokens.symbol()?);
        let sort = self.read(tokens, budget, |reader| {
            if is_defined && list(reader, |reader| reader.tokens.symbol())?.is_empty() {
                return reader.sort();
            }
            reader.tokens.skip_rest();
            Ok(Sort::Other)
        })?;
        self.stack.symbols.sorts.bind(tokens.text(name), sort);
        Ok(())
    }

    pub(super) fn bind(
        &mut self,
        tokens: &Tokens<'_>,
        name: Token,
        term: Expr,
    ) -> Result<(), Fault> {
        let (text, terms) = (tokens.text(name), &mut self.stack.symbols.terms);
        let trouble = match terms.get(text) {
            Some(earlier) if earlier.index() >= self.stack.outdated => "is already declared",
            // A constant can be told from a function of that name, but not from another constant.
            _ if Op::named(text).is_some_and(|it| {
                it.signature().least == 0 || self.stack.exprs.op(term) == Op::Macro
            }) =>
            {
                "is built in"
            }
            _ if str::from_utf8(text).is_err() => "is not UTF-8 text",
            _ => {
                terms.bind(text, term);
                return Ok(());
            }
        };
        Err(Fault::new(
            name.start,
            format!("{} {trouble}", tokens.shown(name)),
        ))
    }
}

fn definition(reader: &mut Reader<'_, '_>, has_parameters: bool) -> Result<Expr, Fault> {
    let outer = reader.symbols.terms.len();
    let mut parts = if has_parameters {
        reader.variables()?
    } else {
        Vec::new()
    };
    let sort = reader.sort()?;
    let body = reader.term(sort)?;
    reader.symbols.terms.truncate(outer);
    if parts.is_empty() {
        return Ok(body);
    }
    parts.push(body);
    Ok(reader.exprs.apply(Op::Macro, sort, &parts))
}

/// A constant, or else a macro that applies an uninterpreted function.
fn declaration(
    reader: &mut Reader<'_, '_>,
    name: Token,
    has_parameters: bool,
) -> Result<Expr, Fault> {
    let sorts = if has_parameters {
        list(reader, Reader::sort)?
    } else {
        Vec::new()
    };
    let sort = reader.sort()?;
    if sorts.is_empty() {
        return Ok(reader.variable(name, sort));
    }
    let mut parts = Vec::from_iter(
        [Sort::Other]
            .into_iter()
            .chain(sorts)
            .map(|it| reader.variable(name, it)),
    );
    let body = reader.exprs.apply(Op::Unknown, sort, &parts);
    parts.push(body);
    Ok(reader.exprs.apply(Op::Macro, sort, &parts[1..]))
}
