//! Short and nearly orthogonal vectors for a lattice (Lenstra, Lenstra and Lovász, "Factoring
//! Polynomials with Rational Coefficients", 1982).
//!
//! Floating point only chooses the steps. Each step is exact, and keeps the lattice: it swaps two
//! vectors, or takes a multiple of one from another. So rounding errors cannot change an answer.

use dashu_int::IBig;
use num_traits::FromPrimitive;

use crate::integers::simplex::fuel::{Fuel, Halt};
use crate::support::number::Number;

/// Two neighbours are swapped if that shrinks the first to less than this share of its square length.
const SHRINKING: f64 = 0.9;
/// After a step by a larger factor, too few digits are left of the copy in floating point.
const LARGEST_SAFE_FACTOR: f64 = 1e4;

/// A vector in floating point, and its part that is orthogonal to all vectors before it.
struct Projected {
    vector: Vec<f64>,
    orthogonal: Vec<f64>,
    square: f64,
}

/// Reduces `basis`, whose coordinates count with these `weights`. It stops early when half of the fuel
/// is gone, or the numbers are too large for floating point.
pub(super) fn reduce(
    basis: &mut [Vec<IBig>],
    weights: &[f64],
    fuel: &mut Fuel<'_>,
) -> Result<(), Halt> {
    let (mut done, reserve) = (Vec::<Projected>::new(), fuel.left() / 2);
    while done.len() < basis.len() && fuel.left() > reserve {
        let at = done.len();
        fuel.burn(weights.len() * (4 + at) / 8, 0)?;
        let weighted = basis[at].iter().zip(weights);
        let mut vector = Vec::from_iter(weighted.map(|(it, weight)| it.float() * weight));
        let mut is_imprecise = false;
        for (before, earlier) in done.iter().enumerate().rev() {
            let share = dot(&vector, &earlier.orthogonal) / earlier.square;
            if share.abs() > 0.51 {
                let Some(factor) = IBig::from_f64(share.round()) else {
                    return Ok(());
                };
                subtract_multiple(basis, at, before, &factor);
                subtract(&mut vector, share.round(), &earlier.vector);
                is_imprecise |= share.abs() > LARGEST_SAFE_FACTOR;
                fuel.burn(weights.len() / 2, 0)?;
            }
        }
        if is_imprecise {
            continue;
        }
        let (mut orthogonal, mut last_share) = (vector.clone(), 0.0);
        for earlier in &done {
            last_share = dot(&orthogonal, &earlier.orthogonal) / earlier.square;
            subtract(&mut orthogonal, last_share, &earlier.orthogonal);
        }
        let square = dot(&orthogonal, &orthogonal);
        if !square.is_finite() {
            break;
        } else if done
            .pop_if(|it| square < (SHRINKING - last_share * last_share) * it.square)
            .is_some()
        {
            basis.swap(at - 1, at);
        } else {
            done.push(Projected {
                vector,
                orthogonal,
                square,
            });
        }
    }
    Ok(())
}

/// Takes `factor` times the vector at `source` from that at `target`.
pub(super) fn subtract_multiple(
    basis: &mut [Vec<IBig>],
    target: usize,
    source: usize,
    factor: &IBig,
) {
    let [target, source] = basis
        .get_disjoint_mut([target, source])
        .expect("they are two vectors");
    for (own, other) in target.iter_mut().zip(&*source).filter(|it| !it.1.is_zero()) {
        *own -= factor * other;
    }
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter()
        .zip(right)
        .map(|(left, right)| left * right)
        .sum()
}

fn subtract(target: &mut [f64], factor: f64, source: &[f64]) {
    target
        .iter_mut()
        .zip(source)
        .for_each(|(own, other)| *own -= factor * other);
}
