//! The search for values under which a formula holds.
//!
//! An existential quantifier that is not negated is just more variables. A negated one goes to the
//! automata, unless its free variables are all Boolean. Then a second search tries to refute it,
//! and what that finds is an instance to learn from (Ge and de Moura, "Complete Instantiation for
//! Quantified Formulas in Satisfiability Modulo Theories", CAV 2009).

use crate::support::recursion::deeper;
use dashu_int::IBig;
use hashbrown::HashMap;
use mata_core::LimitError;
use num_traits::One;

use super::elimination::conjunction;
use super::linear::{Arithmetic, Linear};
use super::sum::Assignment;
use crate::logic::automata::Automata;
use crate::logic::cases::{Cases, Checked, Lemma};
use crate::logic::formulas::{Formula, Gate};
use crate::logic::variables::{Kind, Var};

pub(crate) struct Search<'a> {
    automata: Automata<Linear>,
    opened: HashMap<Formula, Formula>,
    /// For a negated quantifier, its opened body and the search for values of that.
    refuters: HashMap<Formula, (Formula, Cases<'a>)>,
}

impl<'a> Search<'a> {
    pub(crate) fn new() -> Self {
        Self {
            automata: Automata::new(),
            opened: HashMap::new(),
            refuters: HashMap::new(),
        }
    }

    pub(crate) fn solve(
        &mut self,
        formulas: &mut Arithmetic,
        formula: Formula,
    ) -> Result<Option<Assignment>, LimitError> {
        let opened = self.open(formulas, formula)?;
        let mut cases = Cases::new(formulas, opened)?;
        self.run(formulas, &mut cases, &[])
    }

    /// A formula with only negated quantifiers outermost. It holds for some values of its new
    /// variables just when this one does.
    pub(crate) fn open(
        &mut self,
        formulas: &mut Arithmetic,
        formula: Formula,
    ) -> Result<Formula, LimitError> {
        if formulas.is_literal(formula) {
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

    fn run(
        &mut self,
        formulas: &mut Arithmetic,
        cases: &mut Cases<'a>,
        assumptions: &[Formula],
    ) -> Result<Option<Assignment>, LimitError> {
        while let Some(literals) = cases.next(formulas, assumptions)? {
            match self.check(formulas, &literals)? {
                Checked::Solved(values) => return Ok(Some(values)),
                Checked::Refuted(lemmas) => cases.learn(formulas, lemmas)?,
            }
        }
        Ok(None)
    }

    /// Decides the `literals` that [`Cases`] picked from an opened formula.
    pub(crate) fn check(
        &mut self,
        formulas: &mut Arithmetic,
        literals: &[Formula],
    ) -> Result<Checked<Assignment>, LimitError> {
        let (mut truths, mut refutable, mut others) = (HashMap::new(), Vec::new(), Vec::new());
        for &literal in literals {
            if let Gate::Bool(variable) = formulas.gate(literal) {
                truths.insert(*variable, literal);
            } else if is_propositional(formulas, literal)? {
                refutable.push(literal);
            } else {
                others.push(literal);
            }
        }
        let truths_of = |variables: &[Var]| {
            Vec::from_iter(variables.iter().filter_map(|it| truths.get(it).copied()))
        };
        others.extend(truths_of(&formulas.free_in_any(&others)?));
        let mut values = match conjunction::check(formulas, &mut self.automata, &others)? {
            Checked::Solved(values) => values,
            refuted => return Ok(refuted),
        };
        for literal in refutable {
            let assumptions = truths_of(&formulas.free(literal)?);
            if let Some(instance) = deeper(|| self.refute(formulas, literal, &assumptions))? {
                let conflict = Lemma::Conflict([&assumptions[..], &[literal]].concat());
                return Ok(Checked::Refuted(vec![
                    conflict,
                    Lemma::Conflict(vec![literal, instance]),
                ]));
            }
        }
        values.extend(
            truths
                .iter()
                .map(|(&variable, literal)| (variable, (!literal.is_negated()).into())),
        );
        Ok(Checked::Solved(values))
    }

    /// An instance of the body of a negated `quantifier` that holds under the `assumptions`.
    fn refute(
        &mut self,
        formulas: &mut Arithmetic,
        quantifier: Formula,
        assumptions: &[Formula],
    ) -> Result<Option<Formula>, LimitError> {
        let (body, mut cases) = match self.refuters.remove(&quantifier) {
            Some(known) => known,
            None => {
                let body = self.open(formulas, !quantifier)?;
                (body, Cases::new(formulas, body)?)
            }
        };
        let found = self.run(formulas, &mut cases, assumptions)?;
        self.refuters.insert(quantifier, (body, cases));
        let Some(values) = found else {
            return Ok(None);
        };
        let (outer, mut own) = (formulas.free(quantifier)?, formulas.free(body)?.to_vec());
        own.retain(|it| outer.binary_search(it).is_err());
        let instance = formulas.substitute(body, &own, &[], |formulas, leaf| match leaf {
            Gate::Bool(variable) => {
                Formula::constant(values.get(&variable).is_some_and(IBig::is_one))
            }
            Gate::Atom(atom) => formulas.test(
                atom.sum
                    .with_values(&values, |it| own.binary_search(&it).is_ok()),
                atom.test,
            ),
            other => formulas.add(other),
        });
        instance.map(Some)
    }
}

fn is_propositional(formulas: &mut Arithmetic, formula: Formula) -> Result<bool, LimitError> {
    Ok(formulas
        .free(formula)?
        .iter()
        .all(|it| it.kind() == Kind::Bool))
}
