//! Giving each quantifier the least scope. An automaton can be exponential in the variables that
//! are free at once, so this often decides whether there is an answer at all.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::HashMap;
use mata_core::LimitError;

use super::buckets::Buckets;
use super::formulas::{Atom, Formula, Formulas, Gate};
use super::variables::Var;
use crate::support::recursion::deeper;

/// The most copies for each gate that is read, since copying can double a formula at each level.
const COPIES_PER_GATE: usize = 8;

#[derive(Default)]
pub(crate) struct Scoping {
    narrowed: HashMap<Formula, Formula>,
    pushed: HashMap<(Vec<Var>, Formula), Formula>,
    copies_left: usize,
}

impl Scoping {
    /// An equivalent formula whose quantifiers are as far inside as they go.
    pub(crate) fn narrow<A: Atom>(
        &mut self,
        formulas: &mut Formulas<A>,
        formula: Formula,
    ) -> Result<Formula, LimitError> {
        self.copies_left = COPIES_PER_GATE * formulas.len().min(formula.index() + 1);
        self.visit(formulas, formula)
    }

    fn visit<A: Atom>(
        &mut self,
        formulas: &mut Formulas<A>,
        formula: Formula,
    ) -> Result<Formula, LimitError> {
        if let Some(known) = self.narrowed.get(&formula.plain()) {
            return Ok(known.negated_if(formula.is_negated()));
        }
        formulas.step(0)?;
        let new = match formulas.gate(formula) {
            Gate::And(inputs) => {
                let mut inputs = inputs.clone();
                for input in &mut inputs {
                    *input = deeper(|| self.visit(formulas, *input))?;
                }
                formulas.and(inputs)
            }
            Gate::Exists(..) => {
                let (mut variables, mut body) = (Vec::new(), formula.plain());
                while let (Gate::Exists(more, inner), false) =
                    (formulas.gate(body), body.is_negated())
                {
                    variables.extend(more);
                    body = *inner;
                }
                let body = deeper(|| self.visit(formulas, body))?;
                self.push(formulas, &variables, body)?
            }
            _ => return Ok(formula),
        };
        self.narrowed
            .extend([(formula.plain(), new), (new.plain(), new.plain())]);
        Ok(new.negated_if(formula.is_negated()))
    }

    /// That some `variables` satisfy `body`, whose own quantifiers are narrow.
    fn push<A: Atom>(
        &mut self,
        formulas: &mut Formulas<A>,
        variables: &[Var],
        body: Formula,
    ) -> Result<Formula, LimitError> {
        let key = (formulas.free_among(body, variables)?, body);
        if key.0.is_empty() {
            return Ok(body);
        } else if let Some(&known) = self.pushed.get(&key) {
            return Ok(known);
        }
        let new = deeper(|| match (formulas.gate(body), body.is_negated()) {
            (Gate::And(_), true) => self.by_cases(formulas, &key.0, &[], body),
            (Gate::Exists(more, inner), false) => {
                let (all, inner) = ([&*key.0, more].concat(), *inner);
                self.push(formulas, &all, inner)
            }
            _ => self.eliminate(formulas, &key.0, body),
        })?;
        self.pushed.insert(key, new);
        self.narrowed.insert(new.plain(), new.plain());
        Ok(new)
    }

    fn by_cases<A: Atom>(
        &mut self,
        formulas: &mut Formulas<A>,
        variables: &[Var],
        guards: &[Formula],
        disjunction: Formula,
    ) -> Result<Formula, LimitError> {
        let (mut cases, mut others) = (Vec::new(), Vec::new());
        for opposite in formulas.conjuncts(!disjunction)? {
            match formulas.free_among(opposite, variables)?.is_empty() {
                true => others.push(!opposite),
                false => cases.push(!opposite),
            }
        }
        cases.push(formulas.or(others));
        self.copies_left = self.copies_left.saturating_sub(guards.len() * cases.len());
        for case in &mut cases {
            let guarded = formulas.and([guards, &[*case]].concat());
            *case = self.push(formulas, variables, guarded)?;
        }
        Ok(formulas.or(cases))
    }

    /// Takes first the variable whose bucket has the fewest others.
    fn eliminate<A: Atom>(
        &mut self,
        formulas: &mut Formulas<A>,
        variables: &[Var],
        conjunction: Formula,
    ) -> Result<Formula, LimitError> {
        let mut buckets = Buckets::new(variables);
        buckets.add(formulas, conjunction)?;
        let mut queue =
            BinaryHeap::from_iter(variables.iter().map(|&it| (Reverse((false, 0)), it)));
        loop {
            while let Some(step) = buckets.algebra(formulas)? {
                for (consequence, _) in step.consequences {
                    let narrow = self.visit(formulas, consequence)?;
                    buckets.add(formulas, narrow)?;
                }
            }
            let Some((Reverse(guess), variable)) =
                queue.pop().filter(|_| buckets.contradiction.is_none())
            else {
                return Ok(formulas.and(Vec::from_iter(
                    buckets.left().into_iter().map(|it| buckets.get(it)),
                )));
            };
            let places = buckets.bucket(variable).to_vec();
            let conjuncts = Vec::from_iter(places.iter().map(|&it| buckets.get(it)));
            let mut met = formulas.free_in_any(&conjuncts)?;
            let cost = (places.len() > 1, met.len());
            if cost > guess {
                queue.push((Reverse(cost), variable));
            } else if !places.is_empty() {
                met.retain(|&other| {
                    let own = buckets.bucket(other);
                    !own.is_empty() && own.iter().all(|it| places.binary_search(it).is_ok())
                });
                buckets.remove(formulas, &places)?;
                let bound = self.bind(formulas, met, conjuncts)?;
                buckets.add(formulas, bound)?;
            }
        }
    }

    /// Quantifies `conjuncts`, one of whose `variables` is in all of them.
    fn bind<A: Atom>(
        &mut self,
        formulas: &mut Formulas<A>,
        mut variables: Vec<Var>,
        conjuncts: Vec<Formula>,
    ) -> Result<Formula, LimitError> {
        let (guards, others): (Vec<Formula>, Vec<Formula>) =
            conjuncts.iter().partition(|&&it| formulas.is_literal(it));
        if let [only] = others[..] {
            let may_copy = guards.len() <= A::MOST_GUARDS && self.copies_left > 0;
            match formulas.gate(only) {
                Gate::And(_) if guards.is_empty() || may_copy => {
                    return self.by_cases(formulas, &variables, &guards, only);
                }
                Gate::Exists(..) if guards.is_empty() && !only.is_negated() => {
                    return self.push(formulas, &variables, only);
                }
                _ => {}
            }
        }
        let mut body = formulas.and(&*conjuncts);
        for variable in &mut variables {
            if let Some(kind) = A::narrower_kind(formulas, *variable, &conjuncts) {
                let wider = std::mem::replace(variable, formulas.fresh(kind));
                body = formulas.rename(body, &[wider], &[*variable])?;
            }
        }
        let bound = formulas.exists(&variables, body)?;
        self.narrowed.insert(bound.plain(), bound.plain());
        Ok(bound)
    }
}
