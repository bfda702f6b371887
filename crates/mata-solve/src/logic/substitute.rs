//! Substitution. It passes over the parts that have none of the variables.

use hashbrown::HashMap;
use mata_core::LimitError;

use super::formulas::{Atom, Formula, Formulas, Gate};
use super::variables::Var;
use crate::support::recursion::deeper;

struct Substitution<'s, F, A> {
    replaced: &'s [Var],
    incoming: &'s [Var],
    rewrite: &'s mut dyn FnMut(&mut F, Gate<A>) -> Formula,
    known: HashMap<Formula, Formula>,
}

impl<A: Atom> Formulas<A> {
    /// Applies `rewrite` to each leaf in which one of `replaced` is free. It may bring in the
    /// variables `incoming`, which no quantifier captures.
    pub(crate) fn substitute(
        &mut self,
        formula: Formula,
        replaced: &[Var],
        incoming: &[Var],
        mut rewrite: impl FnMut(&mut Self, Gate<A>) -> Formula,
    ) -> Result<Formula, LimitError> {
        self.rewritten(
            formula,
            &mut Substitution {
                replaced,
                incoming,
                rewrite: &mut rewrite,
                known: HashMap::new(),
            },
        )
    }

    /// Renames the variables `from` as those at the same places of `to`, all at once.
    pub(crate) fn rename(
        &mut self,
        formula: Formula,
        from: &[Var],
        to: &[Var],
    ) -> Result<Formula, LimitError> {
        self.replace(
            formula,
            &Vec::from_iter(from.iter().copied().zip(to.iter().copied())),
            &[],
        )
    }

    /// Renames variables, and puts formulas for Boolean ones, all at once.
    pub(crate) fn replace(
        &mut self,
        formula: Formula,
        names: &[(Var, Var)],
        truths: &[(Var, Formula)],
    ) -> Result<Formula, LimitError> {
        let (mut replaced, mut incoming): (Vec<_>, Vec<_>) = names.iter().copied().unzip();
        for &(variable, truth) in truths {
            replaced.push(variable);
            incoming.extend_from_slice(&self.free(truth)?);
        }
        let names = HashMap::<_, _>::from_iter(names.iter().copied());
        let truths = HashMap::<_, _>::from_iter(truths.iter().copied());
        let name = |variable| names.get(&variable).copied().unwrap_or(variable);
        self.substitute(formula, &replaced, &incoming, |formulas, leaf| match leaf {
            Gate::Bool(variable) => (truths.get(&variable).copied())
                .unwrap_or_else(|| formulas.add(Gate::Bool(name(variable)))),
            Gate::Atom(atom) => atom.renamed(name).add_to(formulas),
            other => formulas.add(other),
        })
    }

    /// The `body` with new variables for those that are `bound`, and these.
    pub(crate) fn refreshed(
        &mut self,
        bound: &[Var],
        body: Formula,
    ) -> Result<(Vec<Var>, Formula), LimitError> {
        let fresh = Vec::from_iter(bound.iter().map(|it| self.fresh(it.kind())));
        let body = self.rename(body, bound, &fresh)?;
        Ok((fresh, body))
    }

    fn rewritten(
        &mut self,
        formula: Formula,
        how: &mut Substitution<'_, Self, A>,
    ) -> Result<Formula, LimitError> {
        if let Some(known) = how.known.get(&formula.plain()) {
            return Ok(known.negated_if(formula.is_negated()));
        } else if self.free_among(formula, how.replaced)?.is_empty() {
            return Ok(formula);
        }
        let new = match self.gate(formula).clone() {
            Gate::And(mut inputs) => {
                for input in &mut inputs {
                    *input = deeper(|| self.rewritten(*input, how))?;
                }
                self.and(inputs)
            }
            Gate::Exists(mut bound, mut body) => {
                if (how.incoming.iter().chain(how.replaced))
                    .any(|it| bound.binary_search(it).is_ok())
                {
                    (bound, body) = deeper(|| self.refreshed(&bound, body))?;
                }
                let body = deeper(|| self.rewritten(body, how))?;
                self.exists(&bound, body)?
            }
            leaf => (how.rewrite)(self, leaf),
        };
        how.known.insert(formula.plain(), new);
        Ok(new.negated_if(formula.is_negated()))
    }
}
