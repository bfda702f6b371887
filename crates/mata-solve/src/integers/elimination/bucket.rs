//! What some literals demand of one variable, and a value that meets it.

use dashu_int::IBig;
use mata_core::{Budget, LimitError};
use num_integer::Integer;
use num_traits::{One, Signed};

use crate::integers::euclid::{gcd_and_factor, lcm, work};
use crate::integers::linear::{Arithmetic, Test};
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::{Assignment, Var};
use crate::support::number::Number;

/// A test of `factor` times the variable, plus `rest`.
pub(crate) struct Demand {
    /// Its index among the conjuncts.
    pub(crate) at: usize,
    pub(crate) factor: IBig,
    pub(crate) rest: Sum,
}

impl Demand {
    pub(crate) fn is_unit(&self) -> bool {
        self.factor.is_unit()
    }
}

#[derive(Default)]
pub(crate) struct Bucket {
    pub(crate) equations: Vec<Demand>,
    pub(crate) disequations: Vec<Demand>,
    /// The demands that a sum is not negative: first those with a positive factor, which are lower
    /// bounds, and then the upper bounds.
    pub(crate) bounds: [Vec<Demand>; 2],
    /// The demands that a sum is a multiple, each with its modulus.
    pub(crate) multiples: Vec<(Demand, IBig)>,
    pub(crate) non_multiples: Vec<(Demand, IBig)>,
    /// The indices of the conjuncts that are not literals.
    pub(crate) others: Vec<usize>,
}

impl Bucket {
    pub(crate) fn new(formulas: &Arithmetic, variable: Var, conjuncts: &[Formula]) -> Self {
        let mut bucket = Self::default();
        for (at, &conjunct) in conjuncts.iter().enumerate() {
            let Some(atom) = formulas.atom(conjunct) else {
                bucket.others.push(at);
                continue;
            };
            let mut demand = Demand {
                at,
                factor: atom.sum.coefficient(variable).clone(),
                rest: atom.sum.without(variable),
            };
            match (&atom.test, conjunct.is_negated()) {
                (Test::Zero, false) => bucket.equations.push(demand),
                (Test::Zero, true) => bucket.disequations.push(demand),
                (Test::Multiple(modulus), false) => {
                    bucket.multiples.push((demand, modulus.clone()))
                }
                (Test::Multiple(modulus), true) => {
                    bucket.non_multiples.push((demand, modulus.clone()))
                }
                (Test::NonNegative, is_negated) => {
                    if is_negated {
                        (demand.factor, demand.rest) =
                            (-demand.factor, Sum::number(-1) - demand.rest);
                    }
                    bucket.bounds[usize::from(demand.factor.is_negative())].push(demand);
                }
            }
        }
        bucket
    }

    /// All congruences, the negated ones last.
    pub(crate) fn congruences(&self) -> impl Iterator<Item = &(Demand, IBig)> {
        self.multiples.iter().chain(&self.non_multiples)
    }

    /// The period with which all congruences repeat.
    pub(crate) fn period(&self, budget: &Budget) -> Result<IBig, LimitError> {
        (self.congruences()).try_fold(IBig::one(), |period, it| lcm(&period, &it.1, budget))
    }

    /// The value nearest to zero under the `values` of the other variables. It ends if there is one,
    /// or if there are no `non_multiples`. An equation is taken to decide alone.
    pub(crate) fn value(
        &self,
        values: &Assignment,
        budget: &Budget,
    ) -> Result<Option<IBig>, LimitError> {
        let mut meter = budget.meter("finding a value");
        let rest = |demand: &Demand| demand.rest.value(values);
        if let Some(equation) = self.equations.first() {
            return Ok(Some(-rest(equation) / &equation.factor));
        }
        // The values that are left are `base` plus any multiple of `period`.
        let (mut base, mut period) = (IBig::ZERO, IBig::one());
        for (demand, modulus) in &self.multiples {
            meter.step(work(&period), 0, || 0)?;
            let missing = -rest(demand) - &demand.factor * &base;
            let (gcd, factor) = gcd_and_factor(&(&demand.factor * &period), modulus, budget)?;
            if !missing.is_multiple_of(&gcd) {
                return Ok(None);
            }
            base += missing / &gcd * factor * &period;
            period *= modulus / gcd;
            base = base.mod_floor(&period);
        }
        let least = self.bounds[0]
            .iter()
            .map(|it| (-rest(it)).div_ceil(&it.factor))
            .max();
        let most = self.bounds[1]
            .iter()
            .map(|it| rest(it).div_floor(&-&it.factor))
            .min();
        let start = least
            .iter()
            .fold(IBig::ZERO, |start, it| start.max(it.clone()));
        let start = most.iter().fold(start, |start, it| start.min(it.clone()));
        let up = &start + (base - &start).mod_floor(&period);
        let mut next = [up.clone(), up - &period];
        let is_within =
            |it: &IBig| least.iter().all(|least| least <= it) && most.iter().all(|most| it <= most);
        while let Some(side) = (0..2)
            .filter(|&it| is_within(&next[it]))
            .min_by_key(|&it| next[it].abs())
        {
            let sum = |demand: &Demand| &demand.factor * &next[side] + rest(demand);
            if !self.disequations.iter().any(|it| sum(it).is_zero())
                && !self
                    .non_multiples
                    .iter()
                    .any(|it| sum(&it.0).is_multiple_of(&it.1))
            {
                return Ok(Some(next[side].clone()));
            }
            meter.step(
                (16 + work(&next[side])) * (self.disequations.len() + self.non_multiples.len()),
                0,
                || 0,
            )?;
            next[side] += if side == 0 { period.clone() } else { -&period };
        }
        Ok(None)
    }
}
