//! Two exact ways to rid a variable of congruences, after which its bounds can be paired.

use dashu_int::IBig;
use mata_core::LimitError;

use super::bucket::{Bucket, Demand};
use crate::integers::linear::{Arithmetic, Test};
use crate::integers::sum::Sum;
use crate::logic::formulas::{Consequence, Formula};
use crate::logic::variables::{Assignment, Var};

pub(super) fn unchanged(conjuncts: &[Formula]) -> Vec<Consequence> {
    Vec::from_iter(conjuncts.iter().enumerate().map(|(at, &it)| (it, vec![at])))
}

/// A known remainder stands for the variable in each congruence that depends on no more than that.
pub(super) fn by_remainder(
    formulas: &mut Arithmetic,
    conjuncts: &[Formula],
    bucket: &Bucket,
) -> Option<Vec<Consequence>> {
    let ground = bucket
        .multiples
        .iter()
        .filter(|it| it.0.factor.is_one() && it.0.rest.terms.is_empty());
    let (known, period) = ground.max_by_key(|it| &it.1)?;
    let (mut all, mut is_simpler) = (unchanged(conjuncts), false);
    for (other, modulus) in bucket.congruences() {
        if other.at != known.at && (&other.factor * period).is_multiple_of(modulus) {
            let holds = formulas.test(
                other.rest.clone() - &known.rest * &other.factor,
                Test::Multiple(modulus.clone()),
            );
            all[other.at] = (
                holds.negated_if(conjuncts[other.at].is_negated()),
                vec![other.at, known.at],
            );
            is_simpler = true;
        }
    }
    is_simpler.then_some(all)
}

/// Moves each bound of one side inward to the first value that meets the congruences, if that is a
/// constant step. The tightest of them then meets those, so they can go.
pub(super) fn by_rounding(
    formulas: &mut Arithmetic,
    variable: Var,
    conjuncts: &[Formula],
    bucket: &Bucket,
) -> Result<Option<Vec<Consequence>>, LimitError> {
    let places = Vec::from_iter(bucket.congruences().map(|it| it.0.at));
    if places.is_empty() || !bucket.disequations.is_empty() {
        return Ok(None);
    }
    let period = bucket.period(formulas.budget())?;
    for side in bucket.bounds.iter().filter(|it| !it.is_empty()) {
        let mut problems = Vec::new();
        for bound in side {
            formulas.step(places.len())?;
            problems.extend(steps_from(bound, bucket, &period));
        }
        if problems.len() < side.len() {
            continue;
        }
        let mut all = unchanged(conjuncts);
        for (bound, steps) in side.iter().zip(problems) {
            let rounded = steps.value(&Assignment::new(), formulas.budget())?.map_or(
                Formula::FALSE,
                |step| {
                    formulas.test(
                        &Sum::from(variable) * &bound.factor + bound.rest.clone()
                            - Sum::number(step),
                        Test::NonNegative,
                    )
                },
            );
            all[bound.at] = (rounded, [&[bound.at], &*places].concat());
        }
        places.iter().for_each(|&at| all[at].0 = Formula::TRUE);
        return Ok(Some(all));
    }
    Ok(None)
}

/// What the congruences demand of a step from `bound`, unless that depends on other variables.
fn steps_from(bound: &Demand, bucket: &Bucket, period: &IBig) -> Option<Bucket> {
    let demand = |factor: IBig, constant: IBig| Demand {
        at: 0,
        factor,
        rest: Sum::number(constant),
    };
    let of_step = |(own, modulus): &(Demand, IBig)| {
        let factor = &own.factor * &bound.factor;
        let rest = own.rest.clone() - &bound.rest * &factor;
        let is_ground = rest.terms.iter().all(|it| it.1.is_multiple_of(modulus));
        is_ground.then(|| (demand(factor, rest.constant), modulus.clone()))
    };
    let [multiples, non_multiples] = [&bucket.multiples, &bucket.non_multiples]
        .map(|it| it.iter().map(of_step).collect::<Option<_>>());
    Some(Bucket {
        bounds: [
            vec![demand(1.into(), 0.into())],
            vec![demand((-1).into(), period.clone())],
        ],
        multiples: multiples.filter(|_| bound.is_unit())?,
        non_multiples: non_multiples?,
        ..Bucket::default()
    })
}
