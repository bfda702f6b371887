//! Quantifiers. Each also binds the defined variables that depend on its own.

use hashbrown::HashSet;

use super::translator::{Meaning, Translator};
use crate::expr::Expr;
use crate::expr::op::Op;
use crate::expr::stop::Stop;
use crate::logic::formulas::{Formula, Gate};
use crate::logic::variables::{Kind, Var};

impl Translator<'_> {
    pub(super) fn quantifier(&mut self, expr: Expr) -> Result<Formula, Stop> {
        let Some((&body, variables)) = self.exprs.arguments(expr).split_last() else {
            return Err(Stop::other_theory(expr));
        };
        let mut bound = HashSet::new();
        for &variable in variables {
            let kind = Kind::of(self.exprs.sort(variable)).ok_or(Stop::Outside(
                expr,
                "a quantifier over what is neither Int nor Bool",
            ))?;
            // Each use of a macro has the same variables, and shares the terms that are made of them.
            let own = *self
                .memory
                .bound
                .entry((variable, kind))
                .or_insert_with(|| self.circuit.formulas.fresh(kind));
            let meaning = match kind {
                Kind::Bool => Meaning::Formula(self.circuit.formulas.add(Gate::Bool(own))),
                _ => self.sum(own.into())?,
            };
            self.memory.remember(variable, meaning);
            bound.insert(own);
        }
        self.quantified.extend(variables);
        self.quantified.sort_unstable();
        let is_universal = self.exprs.op(expr) == Op::Forall;
        let mut conjuncts = vec![self.formula(body)?.negated_if(is_universal)];
        for (variable, definition) in self.definitions_for(&conjuncts)? {
            if self
                .circuit
                .formulas
                .free(definition)?
                .iter()
                .any(|it| bound.contains(it))
            {
                bound.insert(variable);
                conjuncts.push(definition);
            }
        }
        let formulas = &mut self.circuit.formulas;
        let body = formulas.and(conjuncts);
        Ok(formulas
            .exists(&Vec::from_iter(bound), body)?
            .negated_if(is_universal))
    }

    /// The defined variables that these formulas need, each after those that it needs.
    pub(super) fn definitions_for(
        &mut self,
        roots: &[Formula],
    ) -> Result<Vec<(Var, Formula)>, Stop> {
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        let mut pending = if self.circuit.roles.definitions.is_empty() {
            Vec::new()
        } else {
            roots.to_vec()
        };
        let mut seen_texts = HashSet::new();
        while let Some(formula) = pending.pop() {
            let mut free = self.circuit.formulas.free(formula)?.to_vec();
            while let Some(variable) = free.pop() {
                self.step(0)?;
                if !seen.insert(variable) {
                    continue;
                } else if let Some(&definition) = self.circuit.roles.definitions.get(&variable) {
                    found.push((variable, definition));
                    pending.push(definition);
                }
                free.extend(self.numbers_within(variable, &mut seen_texts));
            }
        }
        found.sort_unstable();
        Ok(found)
    }
}
