//! Quantifiers. Each also binds the defined variables that depend on its own.

use hashbrown::HashSet;

use super::translator::{Meaning, Translator};
use crate::expr::Expr;
use crate::expr::no_answer::NoAnswer;
use crate::expr::op::{Op, Sort};
use crate::logic::formulas::{Formula, Gate};
use crate::logic::variables::{Kind, Var};
use crate::strings::texts::Text;

impl Translator<'_> {
    pub(super) fn quantifier(&mut self, expr: Expr) -> Result<Formula, NoAnswer> {
        let Some((&body, variables)) = self.exprs.arguments(expr).split_last() else {
            return Err(NoAnswer::other_theory(expr));
        };
        let (mut bound, mut strings) = (HashSet::new(), Vec::new());
        for &variable in variables {
            if self.exprs.sort(variable) == Sort::String {
                strings.push(variable);
                continue;
            }
            let kind = Kind::of(self.exprs.sort(variable)).ok_or(NoAnswer::Outside(
                expr,
                "a quantifier over what is not Int, Bool or String",
            ))?;
            // Each use of a macro has the same variables, and shares the terms that are made of them.
            let own = *self
                .memory
                .bound
                .entry((variable, kind))
                .or_insert_with(|| self.circuit.formulas.fresh(kind));
            let meaning = self.stand_for(own)?;
            self.memory.remember(variable, meaning);
            bound.insert(own);
        }
        self.quantified.extend(variables);
        self.quantified.sort_unstable();
        let is_universal = self.exprs.op(expr) == Op::Forall;
        let mut conjuncts = vec![match strings.is_empty() {
            true => self.formula(body)?.negated_if(is_universal),
            false => self.some_strings(expr, &strings, body, !is_universal)?,
        }];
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

    fn stand_for(&mut self, variable: Var) -> Result<Meaning, NoAnswer> {
        match variable.kind() {
            Kind::Bool => Ok(Meaning::Formula(
                self.circuit.formulas.add(Gate::Bool(variable)),
            )),
            _ => self.sum(variable.into()),
        }
    }

    /// The formula of an `assertion`. Strings that it only says to exist become new variables, so they can
    /// be in any term.
    pub(super) fn asserted(&mut self, assertion: Expr) -> Result<Formula, NoAnswer> {
        let (exprs, mark) = (self.exprs, self.memory.translated.len());
        let (mut body, mut holds, mut opened) = (assertion, true, Vec::new());
        loop {
            let has_values = |&it: &Expr| !matches!(exprs.sort(it), Sort::RegLan | Sort::Other);
            match (exprs.op(body), holds, exprs.arguments(body)) {
                (Op::Not, _, &[inner]) => (body, holds) = (inner, !holds),
                (Op::Exists, true, [variables @ .., inner])
                | (Op::Forall, false, [variables @ .., inner])
                    if variables.iter().all(has_values) =>
                {
                    opened.extend(variables);
                    body = *inner;
                }
                _ => break,
            }
        }
        // A macro that is used again inside has the same variables, whose meanings must not change.
        let is_bound_again = || {
            exprs.below(&[body]).into_iter().any(|it| {
                matches!(exprs.op(it), Op::Forall | Op::Exists)
                    && opened.contains(&exprs.arguments(it)[0])
            })
        };
        if !opened.iter().any(|&it| exprs.sort(it) == Sort::String)
            || opened.iter().any(|&it| self.memory.meaning(it).is_some())
            || is_bound_again()
        {
            return self.formula(assertion);
        }
        for &variable in &opened {
            let kind = Kind::of(exprs.sort(variable));
            let own = self.circuit.formulas.fresh(kind.unwrap_or(Kind::Integer));
            let meaning = match kind {
                Some(_) => self.stand_for(own)?,
                None => Meaning::Text(self.texts.add(Text::Fresh(own))?),
            };
            self.memory.remember(variable, meaning);
        }
        let formula = self.formula(body)?.negated_if(!holds);
        // Terms with these variables mean something else in the next use of a macro. The constants keep
        // their meanings, which show that a formula depends on them.
        let is_constant = |it: &&Expr| exprs.op(**it) == Op::Variable && !opened.contains(it);
        let constants = self.memory.translated[mark..].iter().filter(is_constant);
        let constants =
            Vec::from_iter(constants.filter_map(|&it| Some((it, self.memory.meaning(it)?))));
        self.memory.forget_since(mark);
        for (constant, meaning) in constants {
            self.memory.remember(constant, meaning);
        }
        Ok(formula)
    }

    /// The defined variables that these formulas need, each after those that it needs.
    pub(super) fn definitions_for(
        &mut self,
        roots: &[Formula],
    ) -> Result<Vec<(Var, Formula)>, NoAnswer> {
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
