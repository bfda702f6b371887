//! The Boolean operators.

use super::translator::{Meaning, Translator};
use crate::expr::op::Op;
use crate::logic::formulas::Formula;

impl Translator<'_> {
    pub(super) fn logic(&mut self, op: Op, arguments: &[Meaning]) -> Option<Formula> {
        let (circuit, regexes) = (&mut *self.circuit, &mut *self.regexes);
        let formula = |argument: &Meaning| match *argument {
            Meaning::Formula(formula) => Some(formula),
            _ => None,
        };
        let mut inputs = arguments.iter().map(formula).collect::<Option<Vec<_>>>()?;
        Some(match (op, &mut inputs[..]) {
            (Op::True | Op::False, _) => Formula::constant(op == Op::True),
            (Op::Not, &mut [only]) => !only,
            (Op::And, _) => circuit.and(inputs, regexes),
            (Op::Or, _) => circuit.or(inputs, regexes),
            (Op::Implies, [premises @ .., _]) => {
                premises.iter_mut().for_each(|it| *it = !*it);
                circuit.or(inputs, regexes)
            }
            (Op::Xor, _) => inputs
                .into_iter()
                .reduce(|all, it| circuit.ite(it, !all, all, regexes))?,
            (Op::Equal, &mut [left, right]) => circuit.ite(left, right, !right, regexes),
            _ => return None,
        })
    }
}
