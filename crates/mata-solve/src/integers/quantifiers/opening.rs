//! Removing the existential quantifiers at the top of a formula (Skolemization). `∃y. x = 2y` has a
//! model exactly when `x = 2z` does, for a new variable `z`. Algebra is tried on each quantifier first.

use hashbrown::HashMap;
use mata_core::LimitError;

use crate::integers::linear::{Arithmetic, Linear};
use crate::logic::automata::Automata;
use crate::logic::formulas::{Formula, Gate};
use crate::logic::variables::Kind;
use crate::support::recursion::deeper;

#[derive(Default)]
pub(crate) struct Opening {
    /// They remember which quantifiers algebra has been tried on.
    pub(crate) automata: Automata<Linear>,
    opened: HashMap<Formula, Formula>,
}

impl Opening {
    /// A formula with only negated quantifiers outermost. It holds for some values of its new
    /// variables exactly when this one does.
    pub(crate) fn open(
        &mut self,
        formulas: &mut Arithmetic,
        formula: Formula,
    ) -> Result<Formula, LimitError> {
        if !formulas.has_quantifier(formula) {
            return Ok(formula);
        } else if let Some(&known) = self.opened.get(&formula) {
            return Ok(known);
        }
        formulas.step(0)?;
        let opened = deeper(|| match formulas.gate(formula).clone() {
            Gate::And(mut inputs) => {
                for input in &mut inputs {
                    *input = self.open(formulas, input.negated_if(formula.is_negated()))?;
                }
                Ok(if formula.is_negated() {
                    formulas.or(inputs)
                } else {
                    formulas.and(inputs)
                })
            }
            _ => self.open_quantifier(formulas, formula),
        })?;
        self.opened.insert(formula, opened);
        Ok(opened)
    }

    fn open_quantifier(
        &mut self,
        formulas: &mut Arithmetic,
        formula: Formula,
    ) -> Result<Formula, LimitError> {
        if !is_propositional(formulas, formula)? {
            let narrow = self.automata.scoping.narrow(formulas, formula)?;
            if narrow != formula {
                return self.open(formulas, narrow);
            }
        }
        match formulas.gate(formula).clone() {
            Gate::Exists(bound, body) if !formula.is_negated() => {
                let fresh = Vec::from_iter(
                    bound
                        .iter()
                        .map(|it| formulas.fresh(it.kind().min(Kind::Integer))),
                );
                let body = formulas.rename(body, &bound, &fresh)?;
                self.open(formulas, body)
            }
            _ => Ok(formula),
        }
    }
}

/// Whether all of its free variables are Boolean.
pub(crate) fn is_propositional(
    formulas: &mut Arithmetic,
    formula: Formula,
) -> Result<bool, LimitError> {
    Ok(formulas
        .free(formula)?
        .iter()
        .all(|it| it.kind() == Kind::Bool))
}
