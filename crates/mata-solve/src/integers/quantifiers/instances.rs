//! From a counterexample to terms that stand for many (Ge and de Moura, "Complete Instantiation for
//! Quantified Formulas in Satisfiability Modulo Theories", CAV 2009; Reynolds, King and Kuncak, "Solving
//! Quantified Linear Arithmetic by Counterexample-Guided Instantiation", 2017).
//!
//! Any terms give a true instance. These are chosen so that the instance also rules out the values
//! which the counterexample was found for.

use dashu_int::IBig;
use hashbrown::HashMap;
use mata_core::LimitError;
use num_integer::Integer;
use num_traits::Signed;

use crate::engine::theory::Case;
use crate::integers::elimination::bucket::{Bucket, Demand};
use crate::integers::linear::Arithmetic;
use crate::integers::sum::Sum;
use crate::logic::formulas::{Formula, Gate};
use crate::logic::variables::{Kind, Var};

pub(crate) struct Instance {
    /// The body, with terms for its own variables.
    pub(crate) body: Formula,
    /// Each allows just one value to a new variable of those terms.
    pub(crate) definitions: Vec<Formula>,
}

/// An instance of `body`, of which `case` is a model. Its `own` variables are ascending. Their terms
/// are just their values unless `generalizes`.
pub(crate) fn instance(
    formulas: &mut Arithmetic,
    body: Formula,
    own: &[Var],
    mut case: Case,
    generalizes: bool,
) -> Result<Instance, LimitError> {
    let value = |it: &Var| {
        (
            *it,
            Sum::number(case.values.get(it).cloned().unwrap_or_default()),
        )
    };
    let mut terms: HashMap<Var, Sum> = own.iter().map(value).collect();
    let mut definitions = Vec::new();
    for &variable in own
        .iter()
        .filter(|it| generalizes && it.kind() == Kind::Integer)
    {
        let mut literals = Vec::new();
        for &literal in &case.literals {
            literals.extend(
                formulas
                    .free_among(literal, &[variable])?
                    .first()
                    .map(|_| literal),
            );
        }
        let bucket = Bucket::new(formulas, variable, &literals);
        let (period, value) = (
            bucket.period(formulas.budget())?,
            terms[&variable].constant.clone(),
        );
        let Some((factor, rest)) = tightest_bound(&bucket, &value, &case) else {
            continue;
        };
        // The variable moves towards the bound by whole periods, so its congruences stay true.
        let (rest, start) = (rest.substituted(&terms), value.mod_floor(&period));
        let (excess, stride) = (rest + Sum::number(&factor * &start), &factor * &period);
        let steps = -excess.value(&case.values).div_floor(&stride.abs()) * stride.signum();
        case.values.insert(variable, &start + &steps * &period);
        let steps = if excess.as_number().is_some() {
            Sum::number(steps)
        } else if stride.abs().is_one() {
            &excess * &-stride
        } else {
            let new = formulas.fresh(Kind::Integer);
            case.values.insert(new, steps);
            let left = excess + &Sum::from(new) * &stride;
            definitions.push(formulas.is_within(left, stride.abs() - IBig::ONE));
            new.into()
        };
        terms.insert(variable, &steps * &period + Sum::number(start));
    }
    let incoming = Vec::from_iter(terms.values().flat_map(|it| it.terms()).map(|it| it.0));
    let body = formulas.substitute(body, own, &incoming, |formulas, leaf| match leaf {
        Gate::Bool(variable) => Formula::constant(terms[&variable].constant.is_one()),
        Gate::Atom(atom) => formulas.test(atom.sum.substituted(&terms), atom.test),
        other => formulas.add(other),
    })?;
    Ok(Instance { body, definitions })
}

/// A factor and a rest with `factor * variable + rest ≥ 0`: the bound from below that is nearest to
/// the variable's `value`, or else that from above. There is none if a quantifier has the variable.
fn tightest_bound(bucket: &Bucket, value: &IBig, case: &Case) -> Option<(IBig, Sum)> {
    let excess = |factor: &IBig, rest: &Sum| factor * value + rest.value(&case.values);
    let signed = |demand: &Demand, sign: IBig, least: u8| {
        (
            &demand.factor * &sign,
            &demand.rest * &sign - Sum::number(least),
        )
    };
    let bounds = bucket
        .bounds
        .iter()
        .flatten()
        .map(|it| signed(it, IBig::ONE, 0));
    let equations = bucket
        .equations
        .iter()
        .map(|it| signed(it, it.factor.signum(), 0));
    // A disequation counts as the side of it that holds.
    let sides =
        (bucket.disequations.iter()).map(|it| signed(it, excess(&it.factor, &it.rest).signum(), 1));
    let tightest = (equations.chain(bounds).chain(sides)).min_by_key(|(factor, rest)| {
        (
            factor.is_negative(),
            excess(factor, rest) / factor.abs(),
            rest.as_number().is_some(),
        )
    });
    tightest.filter(|_| bucket.others.is_empty())
}
