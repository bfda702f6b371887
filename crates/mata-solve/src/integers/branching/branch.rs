//! Branch and bound (Land and Doig, 1960). If the simplex gives `x = 2.5`, it tries `x ≥ 3`. If that
//! conflicts, then `x ≤ 2` follows from the rest of the conflict. Branches that play no part in a
//! conflict are skipped on the way back.

use dashu_int::IBig;
use num_integer::Integer;

use super::system::{Premise, Solved, System};
use crate::engine::statistics::Event;
use crate::integers::simplex::bounds::{Column, Conflict, Reason, Side};
use crate::integers::simplex::fuel::{Fuel, Halt};
use crate::integers::simplex::tableau::Row;

/// Which variable to branch on, of those whose values are no integers.
#[derive(Clone, Copy)]
pub(crate) enum Order {
    /// The one with the fewest values left.
    Narrowest,
    /// The last. A reduced basis ends with the directions in which the problem is thinnest.
    Last,
}

struct Branch {
    reason: Reason,
    column: Column,
    side: Side,
    value: IBig,
}

/// Searches for integer values, and leaves the bounds as they were. A conflict has only literals
/// and earlier branches.
pub(crate) fn branch_and_bound(
    system: &mut System,
    order: Order,
    fuel: &mut Fuel<'_>,
) -> Result<Solved, Halt> {
    system.trying(|system| {
        let mut branches = Vec::<Branch>::new();
        let mut asserted = Ok(());
        loop {
            let conflict = match asserted {
                Ok(()) => system.check(fuel)?,
                Err(conflict) => Some(conflict),
            };
            fuel.burn(16 + system.simplex.len() / 4, 0)?;
            let conflict = match conflict {
                Some(conflict) => conflict,
                None => {
                    let Some(row) = pick(system, order) else {
                        return Ok(Solved::Values(system.rounded()));
                    };
                    match gcd_test(system, row) {
                        Some(conflict) => conflict,
                        None => {
                            let (column, (side, value)) = (row.basic, nearer_side(row));
                            fuel.count(Event::Branch);
                            system.push();
                            let reason = system.add_premise(Premise::Branch);
                            asserted = system.assert(column, side, value.clone(), reason);
                            branches.push(Branch {
                                reason,
                                column,
                                side,
                                value,
                            });
                            continue;
                        }
                    }
                }
            };
            let mut conflict = system.origins(conflict);
            fuel.burn(conflict.len(), 0)?;
            // The latest branch has the highest reason, so it is last if it is in the conflict.
            let refuted = loop {
                let Some(branch) = branches.pop() else {
                    return Ok(Solved::Conflict(conflict));
                };
                system.pop(1);
                if conflict.pop_if(|last| *last == branch.reason).is_some() {
                    break branch;
                }
            };
            let (side, value) = refuted.side.negated(&refuted.value);
            let reason = system.add_premise(Premise::Follows(conflict));
            asserted = system.assert(refuted.column, side, value, reason);
        }
    })
}

fn pick(system: &System, order: Order) -> Option<&Row> {
    let column = match order {
        Order::Last => system.fractional().max(),
        Order::Narrowest => system.fractional().min_by_key(|&it| {
            let width = system.domains.width(it);
            (width.is_none(), width, it)
        }),
    };
    system.simplex.tableau().row(column?)
}

/// The bound that takes the basic column of `row` to the nearest integer.
fn nearer_side(row: &Row) -> (Side, IBig) {
    let (floor, remainder) = row.numerator.div_mod_floor(&row.denominator);
    match remainder << 1_usize > row.denominator {
        true => (Side::Lower, floor + IBig::ONE),
        false => (Side::Upper, floor),
    }
}

/// `2x = 4y + s` has no solution in integers if `s` is fixed at 1, and branching would never show it.
/// In general, what divides all other coefficients of a row has to divide its fixed part.
fn gcd_test(system: &System, row: &Row) -> Option<Conflict> {
    let (mut divisor, mut fixed_part, mut conflict) =
        (row.denominator.clone(), IBig::ZERO, Vec::new());
    for (column, coefficient) in &row.terms {
        match system.simplex.fixed(*column) {
            Some([lower, upper]) => {
                fixed_part += coefficient * &lower.value;
                conflict.extend([lower.reason, upper.reason]);
            }
            None => divisor = Some(divisor.gcd(coefficient)).filter(|it| !it.is_one())?,
        }
    }
    (!fixed_part.is_multiple_of(&divisor)).then_some(conflict)
}
