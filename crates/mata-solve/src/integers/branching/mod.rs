//! From the rational values of the simplex to integers. Nothing here is sure to end, so each method
//! gets a limited amount of work, its [`Fuel`].
//!
//! Take `3x + 5y = 7` with `x, y ≥ 0`. The simplex finds `y = 7/5`. Branching tries `y ≤ 1` and
//! gets `x = 2/3`, and so on, until no branch is left. Solving the equation is quicker:
//! `x = 4 - 5t` and `y = 3t - 1`, so `t ≤ 0` and `t ≥ 1`.
//!
//! | method | good for | file |
//! |---|---|---|
//! | Propagation of bounds | small domains | `propagation`, `system` |
//! | Branch and bound, with a test of divisibility | most problems | `branch` |
//! | Solving equations, and reducing the basis | large coefficients, `div` and `mod` | `lattice`, `reduction` |
//! | The cube test | much room | `cube` |
//! | Cuts | many variables, and values just out of reach | `cuts` |

pub(crate) mod branch;
mod cube;
mod cuts;
mod lattice;
mod propagation;
mod reduction;
pub(crate) mod system;

use self::branch::{Order, branch_and_bound};
use self::lattice::Lattice;
use self::system::{Solved, System};
use super::simplex::bounds::{Column, Side};
use super::simplex::fuel::{Fuel, Halt};

/// Solves each part of `system` that has a fraction by itself, in the variables of its [`Lattice`].
pub(crate) fn in_better_variables(
    system: &mut System,
    fuel: &mut Fuel<'_>,
) -> Result<Solved, Halt> {
    if let Some(conflict) = system.check(fuel)? {
        return Ok(Solved::Conflict(conflict));
    }
    let (mut values, mut is_solved) = (system.rounded(), vec![false; system.simplex.len()]);
    for variable in Vec::from_iter(system.fractional()) {
        if is_solved[variable] {
            continue;
        }
        let columns = connected(system, variable);
        columns.iter().for_each(|&it| is_solved[it] = true);
        let mut lattice = Lattice::new(system, &columns, fuel)?;
        if let Some(conflict) = lattice.solve_equations(fuel)? {
            return Ok(Solved::Conflict(conflict));
        }
        lattice.reduce(system, fuel)?;
        let solved = match lattice.to_system(system) {
            Ok(reduced) => solve_copy(reduced, fuel)?,
            Err(conflict) => Solved::Conflict(conflict),
        };
        match solved {
            Solved::Values(new) => lattice.restore(&new, &mut values),
            conflict => return Ok(conflict),
        }
    }
    Ok(Solved::Values(values))
}

fn solve_copy(mut system: System, fuel: &mut Fuel<'_>) -> Result<Solved, Halt> {
    if let Some(values) = cube::cube_test(&mut system, fuel)? {
        return Ok(Solved::Values(values));
    }
    match cuts::add_cuts(&mut system, fuel)? {
        Some(conflict) => Ok(Solved::Conflict(system.origins(conflict))),
        None => branch_and_bound(&mut system, Order::Last, fuel),
    }
}

/// The columns that bounded sums connect with `variable`, ascending. A fixed variable connects nothing.
fn connected(system: &System, variable: Column) -> Vec<Column> {
    let (mut found, mut pending) = (std::collections::BTreeSet::new(), vec![variable]);
    let is_bounded = |&it: &Column| {
        Side::BOTH
            .iter()
            .any(|&side| system.simplex.bound(it, side).is_some())
    };
    while let Some(column) = pending.pop() {
        if !found.insert(column) {
            continue;
        } else if !system.is_variable(column) {
            pending.extend(system.domains.sum(column).iter().map(|it| it.0));
        } else if system.simplex.fixed(column).is_none() {
            pending.extend(system.domains.uses(column).filter(is_bounded));
        }
    }
    found.into_iter().collect()
}

#[cfg(test)]
mod tests;
