//! The sets of initial and final states, as lists and as formulae.

use hashbrown::HashSet;

use crate::formats::section::intake::Intake;
use crate::formats::section::open::Section;
use crate::model::bits::formula::{self, Op};
use crate::text::error::{ParseError, abridged};

impl<'t> Section<'t> {
    /// `%Final p, q` and `%Final p,q` would silently leave out `p`.
    pub(super) fn check_punctuation(&self, intake: &mut Intake<'_, 't>) -> Result<(), ParseError> {
        let ends = self.edges.iter().flat_map(|it| [it[0], it[2]]);
        let known: HashSet<_> = ends
            .chain(self.keys.states.iter().flatten().copied())
            .collect();
        let names: HashSet<_> = known.iter().map(|&id| self.states.name(id)).collect();
        for &(_, token) in self
            .keys
            .punctuated
            .iter()
            .filter(|it| !known.contains(&it.0))
        {
            let message = format!(
                "no transition has the state `{}`; separate states by spaces alone, or quote the name",
                abridged(token)
            );
            let mut parts = token.split([',', ';']);
            if parts.clone().any(str::is_empty) || parts.all(|part| names.contains(part)) {
                return Err(self.source.error(token, message));
            }
            intake.warn(token, message);
        }
        Ok(())
    }
}

/// The states that a formula names, and whether it means all the other states instead. Returns
/// `None` if it has no such reading.
///
/// `p | q` and `p & q` both mean `p` and `q`, and `!p & !q` means all but those. In `p & !q`, the
/// negation only says what is left out, so that means `p`.
pub(super) fn states_of(formula: &[Op]) -> Option<(Vec<u32>, bool)> {
    let is_conjunction = (formula.iter()).all(|op| matches!(op, Op::Literal(..) | Op::And));
    let with_sign = |sign| {
        formula.iter().filter_map(move |op| match *op {
            Op::Literal(state, value) if value == sign => Some(state),
            _ => None,
        })
    };
    if is_conjunction && with_sign(true).next().is_some() {
        let negated: HashSet<_> = with_sign(false).collect();
        let is_consistent = with_sign(true).all(|state| !negated.contains(&state));
        return is_consistent.then(|| (with_sign(true).collect(), false));
    }
    // For each operand: whether it is negated, and whether it has a conjunction of plain states.
    let mut operands: Vec<(bool, bool)> = Vec::new();
    for &op in formula {
        let top = match op {
            Op::Constant(value) => (value, false),
            Op::Literal(_, value) => (!value, false),
            Op::Not => operands.pop().filter(|it| !it.1).map(|it| (!it.0, false))?,
            Op::And | Op::Or => match (operands.pop()?, operands.pop()?) {
                ((true, _), (true, _)) if op == Op::And => (true, false),
                ((false, left), (false, right)) => (false, left || right || op == Op::And),
                _ => return None,
            },
        };
        operands.push(top);
    }
    let (is_negated, has_conjunction) = operands.pop()?;
    let has_constant = formula.iter().any(|op| matches!(op, Op::Constant(_)));
    let states = formula::variables(formula).collect();
    (!(has_conjunction && has_constant)).then_some((states, is_negated))
}
