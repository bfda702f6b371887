//! The commands that give names.

use mata_core::Budget;

use super::Solver;
use super::commands::list;
use crate::expr::error::Fault;
use crate::expr::op::{OF_CORE, Op, Sort};
use crate::expr::{Expr, Exprs};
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
        let (text, exprs) = (tokens.text(name), &self.stack.exprs);
        let (trouble, is_sure) = match self.stack.symbols.terms.get(text) {
            // Other solvers let one name stand for terms of different sorts.
            Some(earlier) if earlier.index() >= self.stack.outdated => {
                if let Some(kept) = overloaded(exprs, earlier, term) {
                    self.stack.symbols.terms.bind(text, kept);
                    return Ok(());
                }
                let sorts = sorts_of(exprs, term);
                let is_same = sorts == sorts_of(exprs, earlier) && !sorts.contains(&Sort::Other);
                ("is already declared", is_same)
            }
            // A constant can be told from a function of that name, but not from another constant.
            _ if OF_CORE.split(' ').any(|it| it.as_bytes() == text)
                && (matches!(text, b"true" | b"false") || exprs.op(term) == Op::Macro) =>
            {
                ("is built in", exprs.op(term) != Op::Macro)
            }
            _ if str::from_utf8(text).is_err() => ("is not UTF-8 text", false),
            _ => {
                self.stack.symbols.terms.bind(text, term);
                return Ok(());
            }
        };
        let message = format!("{} {trouble}", tokens.shown(name));
        Err(Fault::new(name.start, message).malformed_if(is_sure))
    }
}

/// Which of two terms with one name can stand for both, so that a use of the other is refused or not
/// decided, and never misread. Two datatypes may share a selector, and a constant may have its name.
fn overloaded(exprs: &Exprs, earlier: Expr, later: Expr) -> Option<Expr> {
    let is_function = |term| exprs.op(term) == Op::Macro;
    let is_foreign = |term| {
        let body = exprs.arguments(term).last().filter(|_| is_function(term));
        matches!(exprs.op(*body.unwrap_or(&term)), Op::Variable | Op::Unknown)
            && sorts_of(exprs, term).iter().all(|&it| it == Sort::Other)
    };
    match (is_foreign(earlier), is_foreign(later)) {
        (true, true) => Some(later),
        (true, false) if is_function(earlier) && !is_function(later) => Some(later),
        (false, true) if is_function(later) && !is_function(earlier) => Some(earlier),
        _ => None,
    }
}

/// The sorts of the parameters of `term`, if it has any, and then its own.
fn sorts_of(exprs: &Exprs, term: Expr) -> Vec<Sort> {
    let parameters = match (exprs.op(term), exprs.arguments(term)) {
        (Op::Macro, [parameters @ .., _]) => parameters,
        _ => &[],
    };
    Vec::from_iter(parameters.iter().chain([&term]).map(|&it| exprs.sort(it)))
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
    Ok(reader.exprs().apply(Op::Macro, sort, &parts))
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
    Ok(match sorts.is_empty() {
        true => reader.variable(name, sort),
        false => uninterpreted(reader, name, &sorts, sort),
    })
}

/// A macro that applies a function with no meaning, or that application if it has no `parameters`.
pub(super) fn uninterpreted(
    reader: &mut Reader<'_, '_>,
    name: Token,
    parameters: &[Sort],
    sort: Sort,
) -> Expr {
    let sorts = [Sort::Other].iter().chain(parameters);
    let mut parts = Vec::from_iter(sorts.map(|&it| reader.variable(name, it)));
    let body = reader.exprs().apply(Op::Unknown, sort, &parts);
    if parameters.is_empty() {
        return body;
    }
    parts.push(body);
    reader.exprs().apply(Op::Macro, sort, &parts[1..])
}
