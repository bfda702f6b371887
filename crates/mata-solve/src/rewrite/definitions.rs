//! The equations that give a variable its meaning.
//!
//! They stay among the assertions, where they hold trivially. So a definition can always be dropped.

use hashbrown::{HashMap, HashSet};

use crate::expr::op::{Op, Sort};
use crate::expr::{Expr, Exprs};

type Definitions = HashMap<Expr, Expr>;

/// For some variables, the term that an assertion equates them with. None leads back to itself.
/// Only a variable that `is_new` gets one.
pub(crate) fn find(
    exprs: &Exprs,
    assertions: impl DoubleEndedIterator<Item = Expr>,
    is_new: impl Fn(Expr) -> bool,
) -> Definitions {
    let is_variable = |expr| exprs.op(expr) == Op::Variable;
    let mut equations = equations(exprs, assertions, &is_new);
    // Other names come first and then constants, since any other term can be compared with those.
    equations.sort_by_key(|&(_, term)| (!is_variable(term), !exprs.is_ground(term)));
    let mut definitions = Definitions::new();
    for (variable, term) in equations {
        let variable = last_name(exprs, &mut definitions, variable);
        let term = last_name(exprs, &mut definitions, term);
        if variable != term && is_new(variable) {
            definitions.entry(variable).or_insert(term);
        }
    }
    if definitions.values().any(|&it| !exprs.is_ground(it)) {
        while drop_cycles(exprs, &mut definitions) {}
    }
    definitions
}

/// Whether one of the `definitions` may come from `assertion`.
pub(crate) fn may_define(exprs: &Exprs, assertion: Expr, definitions: &Definitions) -> bool {
    let equations = equations(exprs, [assertion].into_iter(), |_| true);
    equations.iter().any(|it| definitions.contains_key(&it.0))
}

/// The pairs of a variable that `is_new` and a term that are equal outside any disjunction.
fn equations(
    exprs: &Exprs,
    assertions: impl DoubleEndedIterator<Item = Expr>,
    is_new: impl Fn(Expr) -> bool,
) -> Vec<(Expr, Expr)> {
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    let mut pending = Vec::from_iter(assertions.rev().map(|it| (it, true)));
    while let Some((expr, holds)) = pending.pop() {
        let arguments = exprs.arguments(expr);
        match (exprs.op(expr), holds) {
            (op @ (Op::And | Op::Not), true) | (op @ (Op::Or | Op::Not), false)
                if seen.insert((expr, holds)) =>
            {
                pending.extend(
                    arguments
                        .iter()
                        .rev()
                        .map(|&it| (it, holds != (op == Op::Not))),
                );
            }
            (Op::Equal, true) if !matches!(exprs.sort(arguments[0]), Sort::Bool | Sort::Other) => {
                if let Some(&variable) = arguments
                    .iter()
                    .find(|&&it| exprs.op(it) == Op::Variable && is_new(it))
                {
                    let alike = arguments.iter().filter(|&&it| {
                        exprs.sort(it) == exprs.sort(variable) && !exprs.has_quantifier(it)
                    });
                    found.extend(alike.map(|&it| (variable, it)));
                }
            }
            _ => {}
        }
    }
    found
}

/// Follows the definitions of variables as other variables, and halves that path.
fn last_name(exprs: &Exprs, definitions: &mut Definitions, mut expr: Expr) -> Expr {
    let other_name = |definitions: &Definitions, expr| {
        definitions
            .get(&expr)
            .copied()
            .filter(|&it| exprs.op(it) == Op::Variable)
    };
    while let Some(next) = other_name(definitions, expr) {
        let further = other_name(definitions, next).unwrap_or(next);
        definitions.insert(expr, further);
        expr = further;
    }
    expr
}

/// Drops a definition from each cycle that one depth-first search meets, and says if there was one.
fn drop_cycles(exprs: &Exprs, definitions: &mut Definitions) -> bool {
    let (count, mut is_open) = (definitions.len(), HashMap::<Expr, bool>::new());
    let mut pending = Vec::from_iter(definitions.keys().map(|&it| (it, false)));
    pending.sort_unstable();
    // The open variables whose definitions are no mere names. Every cycle has one.
    let mut path = Vec::new();
    while let Some((expr, is_leaving)) = pending.pop() {
        match is_open.get(&expr) {
            _ if is_leaving => {
                is_open.insert(expr, false);
                path.pop_if(|last| *last == expr);
            }
            Some(true) => drop(path.last().and_then(|last| definitions.remove(last))),
            None if !exprs.is_ground(expr) => {
                let definition = definitions.get(&expr);
                is_open.insert(expr, true);
                path.extend(
                    definition
                        .filter(|&&it| exprs.op(it) != Op::Variable)
                        .map(|_| expr),
                );
                pending.push((expr, true));
                pending.extend(
                    exprs
                        .arguments(expr)
                        .iter()
                        .chain(definition)
                        .map(|&it| (it, false)),
                );
            }
            _ => {}
        }
    }
    definitions.len() < count
}
