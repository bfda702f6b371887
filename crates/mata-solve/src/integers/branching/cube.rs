//! The cube test (Bromberger and Weidenbach, "Fast Cube Tests for LIA Constraint Solving", IJCAR 2016).
//!
//! Rounding moves each variable by at most a half, and so `3x - 5y` by at most 4. If there are rational
//! values with `3x - 5y ≤ 10 - 4`, then the rounded ones have `3x - 5y ≤ 10`. This settles problems with
//! much room, in which branching can wander forever.

use dashu_int::IBig;
use num_traits::Signed;

use super::system::{Premise, System};
use crate::integers::simplex::bounds::{Bound, Side};
use crate::integers::simplex::fuel::{Fuel, Halt};

/// Integer values within the bounds, if a whole cube with edges of length 1 fits there.
pub(super) fn cube_test(
    system: &mut System,
    fuel: &mut Fuel<'_>,
) -> Result<Option<Vec<IBig>>, Halt> {
    system.trying(|system| {
        let reason = system.add_premise(Premise::Branch);
        for column in 0..system.simplex.len() {
            let reach: IBig = system.domains.sum(column).iter().map(|it| it.1.abs()).sum();
            let margin = reach >> 1_usize;
            for (side, inward) in [(Side::Lower, margin.clone()), (Side::Upper, -margin)] {
                let Some(bound) = system.simplex.bound(column, side) else {
                    continue;
                };
                let value = &bound.value + inward;
                if system
                    .simplex
                    .assert(column, side, Bound { value, reason })
                    .is_err()
                {
                    return Ok(None);
                }
            }
        }
        Ok(system
            .simplex
            .check(fuel)?
            .is_none()
            .then(|| system.rounded()))
    })
}
