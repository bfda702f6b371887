//! Gomory's mixed-integer cuts (1960): inequalities that all integer solutions meet, and the current
//! values do not.
//!
//! Take the row `4x = 1 + y + 3z`, where `y` and `z` are at their lower bounds of 0. Then `y + 3z` has
//! to leave the remainder 3 modulo 4. Three steps of `y` get there, or one of `z`. So `y/3 + z ≥ 1`.

use std::collections::BTreeMap;

use dashu_int::IBig;
use num_integer::Integer;

use super::system::System;
use crate::engine::statistics::Event;
use crate::integers::simplex::bounds::{Conflict, Reason, Side, Terms};
use crate::integers::simplex::fuel::{Fuel, Halt};
use crate::integers::simplex::tableau::Row;
use crate::support::number::Number;

/// Cuts of cuts have ever larger coefficients, so there are few rounds, and few cuts in each.
const ROUNDS: usize = 4;
const CUTS_PER_ROUND: usize = 4;
/// A cut with coefficients of more bits slows every pivot, and is left out.
const MOST_BITS: u64 = 8;

/// The inequality `terms ≥ least`, over variables.
struct Cut {
    terms: Terms,
    least: IBig,
    reasons: Vec<Reason>,
}

/// Adds cuts for good, so `system` has to be a copy. It ends with a conflict, if it meets one.
pub(super) fn add_cuts(system: &mut System, fuel: &mut Fuel<'_>) -> Result<Option<Conflict>, Halt> {
    for _ in 0..ROUNDS {
        if let conflict @ Some(_) = system.check(fuel)? {
            return Ok(conflict);
        }
        let mut cuts = Vec::new();
        for row in system
            .fractional()
            .filter_map(|it| system.simplex.tableau().row(it))
        {
            fuel.burn(
                row.terms
                    .iter()
                    .map(|it| 4 + system.domains.sum(it.0).len())
                    .sum(),
                0,
            )?;
            cuts.extend(
                cut_of(system, row).filter(|it| it.terms.iter().all(|it| it.1.bits() <= MOST_BITS)),
            );
            if cuts.len() == CUTS_PER_ROUND {
                break;
            }
        }
        if cuts.is_empty() {
            break;
        }
        for cut in cuts {
            fuel.count(Event::Cut);
            if cut.terms.is_empty() {
                return Ok(Some(cut.reasons));
            }
            let (slack, reason) = (
                system.add_slack(cut.terms),
                system.consequence_of(cut.reasons),
            );
            if let Err(conflict) = system.assert(slack, Side::Lower, cut.least, reason) {
                return Ok(Some(conflict));
            }
        }
    }
    Ok(None)
}

/// The cut of a row whose value is no integer, if the columns that matter are at their bounds.
fn cut_of(system: &System, row: &Row) -> Option<Cut> {
    let modulus = &row.denominator;
    // The terms have to rise by `up` modulo the denominator, or fall by `down`.
    let down = row.numerator.mod_floor(modulus);
    let up = modulus - &down;
    debug_assert!(!down.is_zero());
    let (mut sum, mut least, mut reasons) = (BTreeMap::<_, IBig>::new(), &up * &down, Vec::new());
    for (column, coefficient) in row.terms.iter().filter(|it| !it.1.is_multiple_of(modulus)) {
        if let Some(bounds) = system.simplex.fixed(*column) {
            reasons.extend(bounds.map(|it| it.reason));
            continue;
        }
        let reached = |side| Some((side, system.simplex.reached(*column, side)?));
        let (side, bound) = Side::BOTH.into_iter().find_map(reached)?;
        let inward = if side == Side::Lower {
            IBig::ONE
        } else {
            IBig::NEG_ONE
        };
        // A step inward counts as its share of the way up or down, whichever is less.
        let rise = (coefficient * &inward).mod_floor(modulus);
        let weight = (&rise * &down).min((modulus - &rise) * &up) * inward;
        least += &weight * &bound.value;
        reasons.push(bound.reason);
        match system.domains.sum(*column) {
            [] => *sum.entry(*column).or_default() += weight,
            terms => terms
                .iter()
                .for_each(|it| *sum.entry(it.0).or_default() += &weight * &it.1),
        }
    }
    sum.retain(|_, it| !it.is_zero());
    let divisor = sum
        .values()
        .fold(IBig::ZERO, |all, it| all.gcd(it))
        .max(IBig::ONE);
    debug_assert!(
        !sum.is_empty() || least > IBig::ZERO,
        "the current values violate the cut"
    );
    Some(Cut {
        terms: sum.into_iter().map(|it| (it.0, it.1 / &divisor)).collect(),
        least: Side::Lower.divided(&least, &divisor).1,
        reasons,
    })
}
