//! Formulas as clauses (Tseitin, 1968). Each gate gets a variable of the SAT solver, and the gate
//! `g = a ∧ b` gets the clauses `¬g ∨ a`, `¬g ∨ b` and `g ∨ ¬a ∨ ¬b`.

use batsat::{Lit, Var};
use hashbrown::HashMap;

use crate::logic::formulas::Formula;

/// The variable of each gate, and the other way round.
#[derive(Default)]
pub(super) struct Encoding {
    variables: HashMap<Formula, Var>,
    /// The gate of each variable, and whether it is an atom. Only atoms go to the theories.
    gates: Vec<(Formula, bool)>,
}

impl Encoding {
    pub(super) fn len(&self) -> usize {
        self.gates.len()
    }

    pub(super) fn has(&self, formula: Formula) -> bool {
        self.variables.contains_key(&formula.plain())
    }

    pub(super) fn add(&mut self, gate: Formula, is_atom: bool, variable: Var) {
        debug_assert_eq!(variable.idx() as usize, self.len());
        debug_assert!(!gate.is_negated() && !self.has(gate));
        self.variables.insert(gate, variable);
        self.gates.push((gate, is_atom));
    }

    #[inline]
    pub(super) fn literal(&self, formula: Formula) -> Lit {
        Lit::new(self.variables[&formula.plain()], !formula.is_negated())
    }

    #[inline]
    pub(super) fn formula(&self, literal: Lit) -> Formula {
        let (gate, _) = self.gates[literal.var().idx() as usize];
        gate.negated_if(!literal.sign())
    }

    #[inline]
    pub(super) fn is_atom(&self, literal: Lit) -> bool {
        self.gates[literal.var().idx() as usize].1
    }

    /// Its bytes, including what the SAT solver keeps for each variable.
    pub(super) fn memory_usage(&self) -> usize {
        128 * self.len()
    }
}
