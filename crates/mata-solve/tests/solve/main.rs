//! The solver through its public API.

mod arithmetic;
mod brute_force;
mod commands;
mod conversions;
mod deep_logic;
mod equations;
mod includes;
mod integers;
mod large;
mod mona;
mod oracle;
mod quantifiers;
mod random;
mod refusals;
mod repeats;
mod replacements;
mod sessions;
mod solutions;
mod theory;

use mata_core::Budget;
use mata_solve::{Solutions, Solver, Value, Verdict, solve};

const DECLARATIONS: &str = "(declare-const x String) (declare-const y String) (declare-const z String) \
    (declare-const p Bool) (declare-const q Bool) (declare-const n Int) (declare-const r RegLan)";

/// All that a solver prints for `script`.
fn output(script: impl AsRef<[u8]>) -> String {
    let (mut solver, budget) = (Solver::new(), Budget::new());
    Vec::from_iter(
        solver
            .run(script.as_ref(), &budget)
            .map(|it| it.to_string()),
    )
    .join("\n")
}

/// The verdict on a conjunction of `formulas` over the usual constants.
fn verdict(formulas: &str) -> Verdict {
    solve(
        &format!("{DECLARATIONS} (assert (and {formulas}))"),
        &Budget::new(),
    )
    .unwrap()
}

fn listed(solutions: &Solutions) -> impl Iterator<Item = Vec<Value>> + use<> {
    let mut listing = solutions.list(&Budget::new()).unwrap();
    std::iter::from_fn(move || listing.try_next(&Budget::new()).unwrap())
}

/// So many seeds as `usual`, unless the environment variable `SEEDS` says how many.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("SEEDS").map_or(usual, |it| it.parse().unwrap())
}
