//! Whether a recursion is sure to end. `f(n) = if n > 0 then f(n - 1) else 0` is: each call has a
//! smaller `n`, under a condition that bounds `n` from below.

use hashbrown::HashSet;

use crate::expr::op::{Op, Sort};
use crate::expr::{Expr, Exprs};
use crate::smtlib::sugar::small_constant;

pub(super) struct Definition {
    pub(super) parameters: Vec<Expr>,
    pub(super) body: Expr,
}

/// The functions of one command, which may call each other.
pub(super) struct Recursion<'a> {
    pub(super) exprs: &'a Exprs,
    /// The indices of the terms that declare them. The terms of their bodies come next.
    pub(super) declared: std::ops::Range<usize>,
}

impl Recursion<'_> {
    /// Whether the argument at some place gets smaller in every call, and cannot do so forever.
    pub(super) fn ends(&self, definitions: &[Definition]) -> bool {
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
