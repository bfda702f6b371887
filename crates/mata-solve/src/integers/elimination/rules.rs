//! The ways to eliminate a variable that are exact over the integers and make no disjunction.

use dashu_int::IBig;
use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexMap;
use mata_core::{Budget, LimitError};
use mata_tracks::TrackDfa;
use num_traits::Signed;

use super::bucket::{Bucket, Demand};
use super::congruences::{by_remainder, by_rounding, unchanged};
use super::digits;
use crate::integers::euclid::gcd;
use crate::integers::linear::{Arithmetic, Linear, Test};
use crate::integers::sum::Sum;
use crate::logic::formulas::{Atom, Consequence, Effort, Formula, Gate};
use crate::logic::variables::{Direction, Kind, Var};

/// The most pairs of bounds that one elimination combines. Repeating it is doubly exponential.
const MOST_PAIRS: usize = 256;

type Eliminated = Option<Vec<Consequence>>;

impl Atom for Linear {
    const MOST_GUARDS: usize = 4;

    fn variables(&self) -> impl Iterator<Item = Var> {
        self.sum.terms.iter().map(|it| it.0)
    }

    fn renamed(&self, renaming: impl Fn(Var) -> Var) -> Self {
        let terms = self
            .sum
            .terms
            .iter()
            .map(|it| (renaming(it.0), it.1.clone()));
        Self {
            sum: Sum::new(terms.collect(), self.sum.constant.clone()),
            test: self.test.clone(),
        }
    }

    fn add_to(self, formulas: &mut Arithmetic) -> Formula {
        formulas.test(self.sum, self.test)
    }

    fn automaton(&self, direction: Direction, budget: &Budget) -> Result<TrackDfa, LimitError> {
        debug_assert_eq!(direction, Direction::Forward);
        digits::automaton(self, budget)
    }

    fn memory_usage(&self) -> usize {
        self.sum.memory_usage()
    }

    fn eliminate(
        formulas: &mut Arithmetic,
        variable: Var,
        conjuncts: &[Formula],
        effort: Effort,
    ) -> Result<Eliminated, LimitError> {
        let bucket = Bucket::new(formulas, variable, conjuncts);
        if let found @ Some(_) = by_opposite_bounds(formulas, conjuncts, &bucket) {
            return Ok(found);
        }
        let solved = bucket.equations.iter().filter(|it| it.is_unit());
        if let Some(equation) = solved.min_by_key(|it| it.rest.terms.len()) {
            return by_substitution(formulas, variable, conjuncts, equation).map(Some);
        }
        match &bucket.equations[..] {
            [only] if conjuncts.len() == 1 => {
                let test = Test::Multiple(only.factor.abs());
                Ok(Some(vec![(
                    formulas.test(only.rest.clone(), test),
                    vec![0],
                )]))
            }
            [] if bucket.others.is_empty() => {
                let is_alone =
                    |&it: &Formula| formulas.atom(it).is_some_and(|it| it.sum.terms.len() == 1);
                if conjuncts.iter().all(is_alone)
                    && bucket.non_multiples.is_empty()
                    && bucket.disequations.len() + bucket.multiples.len() > 0
                {
                    let value = bucket.value(&HashMap::new(), formulas.budget())?;
                    return Ok(Some(vec![(
                        Formula::constant(value.is_some()),
                        (0..conjuncts.len()).collect(),
                    )]));
                }
                if let found @ Some(_) = by_remainder(formulas, conjuncts, &bucket) {
                    return Ok(found);
                }
                let found = by_room(formulas, conjuncts, &bucket)?
                    .or_else(|| by_pairs(formulas, &bucket, effort));
                match found {
                    None => by_rounding(formulas, variable, conjuncts, &bucket),
                    found => Ok(found),
                }
            }
            _ => Ok(None),
        }
    }

    fn narrower_kind(formulas: &Arithmetic, variable: Var, conjuncts: &[Formula]) -> Option<Kind> {
        let [lower, _] = Bucket::new(formulas, variable, conjuncts).bounds;
        let is_natural = lower
            .iter()
            .any(|it| it.rest.as_number().is_some_and(|it| !it.is_positive()));
        (variable.kind() == Kind::Integer && is_natural).then_some(Kind::Natural)
    }
}

/// `s ≥ 0` and `s ≤ 0` are the equation `s = 0`, which the other rules can do more with.
fn by_opposite_bounds(
    formulas: &mut Arithmetic,
    conjuncts: &[Formula],
    bucket: &Bucket,
) -> Eliminated {
    let [lower, upper] = &bucket.bounds;
    // In normal form, the atoms of a bound and its opposite have the same terms.
    let terms = |it: &Demand| formulas.atom(conjuncts[it.at]).map(|it| it.sum.terms());
    let lower = HashMap::<_, _>::from_iter(
        lower
            .iter()
            .filter(|_| !upper.is_empty())
            .map(|it| ((terms(it), -&it.rest.constant), it.at)),
    );
    let opposite = |it: &Demand| Some([*lower.get(&(terms(it), it.rest.constant.clone()))?, it.at]);
    let pair = upper
        .iter()
        .filter(|_| !lower.is_empty())
        .find_map(opposite)?;
    drop(lower);
    // One of the two is not negated, and its atom has the sum.
    let plain = pair
        .into_iter()
        .map(|at| conjuncts[at])
        .find(|it| !it.is_negated())?;
    let sum = formulas.atom(plain)?.sum.clone();
    let mut all = unchanged(conjuncts);
    all[pair[0]] = (formulas.test(sum, Test::Zero), pair.to_vec());
    all.remove(pair[1]);
    Some(all)
}

fn by_substitution(
    formulas: &mut Arithmetic,
    variable: Var,
    conjuncts: &[Formula],
    equation: &Demand,
) -> Result<Vec<Consequence>, LimitError> {
    let value = &equation.rest * &-&equation.factor;
    let incoming = Vec::from_iter(value.terms.iter().map(|it| it.0));
    let rewrite = |formulas: &mut Arithmetic, leaf| match leaf {
        Gate::Atom(Linear { sum, test }) => formulas.test(
            sum.without(variable) + &value * sum.coefficient(variable),
            test,
        ),
        other => formulas.add(other),
    };
    let others = conjuncts
        .iter()
        .enumerate()
        .filter(|it| it.0 != equation.at);
    let each = others.map(|(at, &it)| {
        Ok((
            formulas.substitute(it, &[variable], &incoming, rewrite)?,
            vec![at, equation.at],
        ))
    });
    each.collect()
}

/// Where the bounds always leave room for a whole period that no disequation touches, only the
/// congruences matter.
fn by_room(
    formulas: &mut Arithmetic,
    conjuncts: &[Formula],
    bucket: &Bucket,
) -> Result<Eliminated, LimitError> {
    let period = bucket.period(formulas.budget())?;
    let needed = &period * (bucket.disequations.len() + 1);
    let has_room = |lower: &Demand, upper: &Demand| {
        let product = -&lower.factor * &upper.factor;
        // One more integer lies between two bounds for each further `product` of their gap.
        let slack = (&lower.factor - 1) * (-&upper.factor - 1) + (&needed - 1) * product;
        gap(lower, upper).as_number().is_some_and(|it| *it >= slack)
    };
    match &bucket.bounds {
        [lower, upper] if lower.is_empty() || upper.is_empty() => {}
        [lower, upper]
            if lower.len() * upper.len() <= 4
                && lower
                    .iter()
                    .all(|it| upper.iter().all(|other| has_room(it, other))) => {}
        _ => return Ok(None),
    }
    // Congruences with coprime moduli are independent, and a negated one can always be met.
    if period == bucket.congruences().map(|it| &it.1).product() {
        let solvable = |(demand, modulus): &(Demand, IBig)| {
            let test = Test::Multiple(gcd(&demand.factor, modulus, formulas.budget())?);
            Ok((formulas.test(demand.rest.clone(), test), vec![demand.at]))
        };
        return bucket
            .multiples
            .iter()
            .map(solvable)
            .collect::<Result<_, _>>()
            .map(Some);
    }
    let kept = Vec::from_iter(
        bucket
            .congruences()
            .map(|it| (conjuncts[it.0.at], vec![it.0.at])),
    );
    Ok((kept.len() < conjuncts.len()).then_some(kept))
}

/// A sum that is not negative exactly when a rational number lies between the bounds.
fn gap(lower: &Demand, upper: &Demand) -> Sum {
    &lower.rest * &-&upper.factor + &upper.rest * &lower.factor
}

/// Fourier and Motzkin's method, where an integer then lies between each two bounds as well (Pugh,
/// "The Omega Test", 1991).
fn by_pairs(formulas: &mut Arithmetic, bucket: &Bucket, effort: Effort) -> Eliminated {
    if bucket.disequations.len() + bucket.multiples.len() + bucket.non_multiples.len() > 0 {
        return None;
    }
    let [lower, upper] = [0, 1].map(|it| tightest(&bucket.bounds[it]));
    let most = match effort {
        Effort::Shrinking => lower.len() + upper.len(),
        Effort::Growing => MOST_PAIRS.max(lower.len() + upper.len()),
    };
    if lower.len() * upper.len() > most {
        return None;
    }
    let pairs = lower
        .iter()
        .flat_map(|&it| upper.iter().map(move |&other| (it, other)));
    let combined = pairs.map(|(lower, upper)| {
        let (gap, slack) = (
            gap(lower, upper),
            (&lower.factor - 1) * (-&upper.factor - 1),
        );
        let possible = formulas.test(gap.clone(), Test::NonNegative);
        let is_exact = lower.is_unit()
            || upper.is_unit()
            || possible == formulas.test(gap - Sum::number(slack), Test::NonNegative);
        is_exact.then(|| (possible, vec![lower.at, upper.at]))
    });
    combined.collect()
}

/// Of bounds that differ only in their constants, the one that implies the others.
fn tightest(bounds: &[Demand]) -> Vec<&Demand> {
    let mut best = IndexMap::<_, &Demand, DefaultHashBuilder>::default();
    for bound in bounds {
        let kept = best
            .entry((&bound.factor, &bound.rest.terms))
            .or_insert(bound);
        *kept = std::cmp::min_by_key(*kept, bound, |it| &it.rest.constant);
    }
    best.into_values().collect()
}
