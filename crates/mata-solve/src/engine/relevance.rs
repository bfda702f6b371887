//! The literals that an assignment needs. The SAT solver gives a value to every atom, but one true
//! part is enough for a disjunction, and the theories need not satisfy the others.

use hashbrown::HashMap;

use crate::logic::formulas::{Atom, Formula, Formulas, Gate};

#[derive(Default)]
pub(super) struct Relevance {
    /// For each quantifier, the Boolean variables that are free in it. A case with the quantifier
    /// needs their values too.
    pub(super) parameters: HashMap<Formula, Vec<Formula>>,
    /// Premises, and the conclusion that a case with all of them needs.
    implications: Vec<(Vec<Formula>, Formula)>,
    /// For a literal, the implications whose newest premise it is. Those with none are under `true`.
    watchers: HashMap<Formula, Vec<usize>>,
    /// For each gate, the last walk that needed it.
    needed_in: Vec<u64>,
    walks: u64,
}

impl Relevance {
    /// Literals from which the `roots` follow, in ascending order. All roots hold.
    pub(super) fn literals<A: Atom>(
        &mut self,
        formulas: &Formulas<A>,
        roots: Vec<Formula>,
        holds: impl Fn(Formula) -> bool,
    ) -> Vec<Formula> {
        self.walks += 1;
        self.needed_in.resize(formulas.len(), 0);
        let mut literals = Vec::with_capacity(roots.len());
        self.walk(formulas, roots, &holds, &mut literals);
        // A conclusion may be what another implication waits for.
        let (mut waiting, mut seen) = (self.watchers_of(&[Formula::TRUE]), 0);
        while !self.watchers.is_empty() {
            waiting.extend(self.watchers_of(&literals[seen..]));
            seen = literals.len();
            let is_needed = |&it: &Formula| self.is_needed(it) && holds(it);
            let due = waiting.extract_if(.., |it| self.implications[*it].0.iter().all(is_needed));
            match Vec::from_iter(due.map(|it| self.implications[it].1)) {
                none if none.is_empty() => break,
                conclusions => self.walk(formulas, conclusions, &holds, &mut literals),
            }
        }
        literals.sort_unstable();
        literals
    }

    /// Each of the `premises` is a literal.
    pub(super) fn add_implication(&mut self, premises: Vec<Formula>, conclusion: Formula) {
        let newest = premises.iter().max().copied().unwrap_or(Formula::TRUE);
        self.watchers
            .entry(newest)
            .or_default()
            .push(self.implications.len());
        self.implications.push((premises, conclusion));
    }

    fn watchers_of(&self, literals: &[Formula]) -> Vec<usize> {
        literals
            .iter()
            .filter_map(|it| self.watchers.get(it))
            .flatten()
            .copied()
            .collect()
    }

    fn is_needed(&self, formula: Formula) -> bool {
        self.needed_in[formula.index()] == self.walks
    }

    fn walk<A: Atom>(
        &mut self,
        formulas: &Formulas<A>,
        mut pending: Vec<Formula>,
        holds: &impl Fn(Formula) -> bool,
        literals: &mut Vec<Formula>,
    ) {
        while let Some(formula) = pending.pop() {
            if std::mem::replace(&mut self.needed_in[formula.index()], self.walks) == self.walks {
                continue;
            }
            match formulas.gate(formula) {
                Gate::And(inputs) if formula.is_negated() => {
                    // What is needed anyway comes first, and then what arithmetic need not check.
                    let true_parts = inputs.iter().map(|&it| !it).filter(|&it| holds(it));
                    let best = true_parts.min_by_key(|&it| {
                        (
                            !self.is_needed(it),
                            !matches!(formulas.gate(it), Gate::Bool(_)),
                        )
                    });
                    debug_assert!(best.is_some(), "a true disjunction has a true part");
                    pending.extend(best);
                }
                Gate::And(inputs) => pending.extend(inputs),
                Gate::Exists(..) => {
                    let parameters = &self.parameters[&formula.plain()];
                    pending.extend(parameters.iter().map(|&it| it.negated_if(!holds(it))));
                    literals.push(formula);
                }
                Gate::Bool(_) | Gate::Atom(_) => literals.push(formula),
            }
        }
    }
}
