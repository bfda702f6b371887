//! Each method by itself, beside trying all values. In a whole search another might hide its fault.

use dashu_int::IBig;
use fastrand::Rng;
use mata_core::Budget;

use super::branch::{Order, branch_and_bound};
use super::system::{Premise, Solved, System};
use super::{cube, cuts, in_better_variables};
use crate::engine::statistics::{Event, Statistics};
use crate::integers::simplex::bounds::{Conflict, Side, Terms};
use crate::integers::simplex::fuel::{self, Fuel};

type Point = [i64; 3];

/// Its place in a list is its reason.
struct Constraint {
    factors: Point,
    side: Side,
    bound: i64,
}

impl Constraint {
    fn holds(&self, point: Point) -> bool {
        let value: i64 = (0..3).map(|it| self.factors[it] * point[it]).sum();
        !self.side.excludes(&self.bound.into(), &value.into())
    }
}

/// All solutions are well inside these points, so those that a conflict forgot a bound for are too.
fn points() -> impl Iterator<Item = Point> {
    (0..11 * 11 * 11).map(|it| [1, 11, 121].map(|step| it / step % 11 - 5))
}

/// A box with a few slabs through it, unless its bounds already conflict.
fn instance(seed: u64) -> Option<(System, Vec<Constraint>)> {
    let (rng, mut system, mut all) = (&mut Rng::with_seed(seed), System::default(), Vec::new());
    let mut slabs = Vec::from_iter(
        [[1, 0, 0], [0, 1, 0], [0, 0, 1]].map(|it| (system.add_variable(), it, -3, 3)),
    );
    for _ in 0..rng.usize(1..4) {
        let factors = [rng.i64(1..8), rng.i64(-7..8), rng.i64(-7..8)];
        let terms = factors.iter().enumerate().filter(|it| *it.1 != 0);
        let slack = system.add_slack(Terms::from_iter(terms.map(|it| (it.0, IBig::from(*it.1)))));
        let least = rng.i64(-15..10);
        slabs.push((slack, factors, least, least + [0, 1, 3, 30][rng.usize(..4)]));
    }
    for (column, factors, least, most) in slabs {
        for (side, bound) in Side::BOTH.into_iter().zip([least, most]) {
            let reason = system.add_premise(Premise::Branch);
            system.assert(column, side, bound.into(), reason).ok()?;
            all.push(Constraint {
                factors,
                side,
                bound,
            });
        }
    }
    Some((system, all))
}

/// Runs `method` on many systems, and says how many solutions and conflicts it found.
fn hold_to_all_values(
    statistics: &mut Statistics,
    method: impl Fn(&mut System, &mut Fuel<'_>) -> Option<Solved>,
) -> [usize; 2] {
    let (mut gauge, mut found) = (fuel::gauge(&Budget::new().into()), [0; 2]);
    for seed in 0..600 {
        let (mut system, all) = instance(seed).unwrap();
        match method(
            &mut system,
            &mut Fuel::new(usize::MAX, &mut gauge, statistics),
        ) {
            Some(Solved::Values(values)) => {
                let point = [0, 1, 2].map(|it| i64::try_from(&values[it]).unwrap());
                assert!(all.iter().all(|it| it.holds(point)), "{seed}");
                found[0] += 1;
            }
            Some(Solved::Conflict(conflict)) => {
                let conflict: Conflict = system.origins(conflict);
                let holds = |point| conflict.iter().all(|&it| all[it as usize].holds(point));
                assert!(!points().any(holds), "{seed}");
                found[1] += 1;
            }
            None => {}
        }
    }
    found
}

#[test]
fn the_simplex_finds_values_or_a_conflict() {
    let found = hold_to_all_values(&mut Statistics::default(), |system, fuel| {
        match system.simplex.check(fuel).unwrap() {
            Some(conflict) => Some(Solved::Conflict(conflict)),
            None => (system
                .simplex
                .tableau()
                .rows()
                .iter()
                .all(|it| it.is_integral()))
            .then(|| Solved::Values(system.rounded())),
        }
    });
    assert!(found.iter().all(|&it| it > 10), "{found:?}");
}

#[test]
fn a_propagated_bound_follows_from_its_explanation() {
    let (mut gauge, mut derived) = (fuel::gauge(&Budget::new().into()), 0);
    for seed in 0..200 {
        let ((mut system, all), statistics) = (instance(seed).unwrap(), &mut Statistics::default());
        system
            .domains
            .propagate(&mut Fuel::new(usize::MAX, &mut gauge, statistics))
            .unwrap();
        for at in all.len()..system.domains.entries().len() {
            let (reasons, entry) = (
                system.domains.explain(vec![at]),
                &system.domains.entries()[at],
            );
            let own = Constraint {
                factors: all[2 * entry.column].factors,
                side: entry.side,
                bound: i64::try_from(&entry.value).unwrap(),
            };
            let mut allowed =
                points().filter(|&point| reasons.iter().all(|&it| all[it as usize].holds(point)));
            assert!(allowed.all(|it| own.holds(it)), "{seed}");
            derived += 1;
        }
    }
    assert!(derived > 100);
}

#[test]
fn branching_decides_in_any_variables() {
    let statistics = &mut Statistics::default();
    let found = hold_to_all_values(statistics, |it, fuel| {
        branch_and_bound(it, Order::Narrowest, fuel).ok()
    });
    assert!(found[0] + found[1] == 600 && found[0].min(found[1]) > 100);
    assert_eq!(
        hold_to_all_values(statistics, |it, fuel| in_better_variables(it, fuel).ok()),
        found
    );
}

#[test]
fn cuts_lose_no_solution() {
    let statistics = &mut Statistics::default();
    let found = hold_to_all_values(statistics, |system, fuel| {
        match cuts::add_cuts(system, fuel).unwrap() {
            Some(conflict) => Some(Solved::Conflict(conflict)),
            None => branch_and_bound(system, Order::Last, fuel).ok(),
        }
    });
    assert_eq!(found[0] + found[1], 600);
    assert!(statistics.counts().nth(Event::Cut as usize).unwrap().1 > 100);
}

#[test]
fn the_middle_of_a_cube_rounds_to_a_solution() {
    let found = hold_to_all_values(&mut Statistics::default(), |it, fuel| {
        cube::cube_test(it, fuel).unwrap().map(Solved::Values)
    });
    assert!(found[0] > 20, "{found:?}");
}
