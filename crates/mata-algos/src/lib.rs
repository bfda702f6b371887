//! Algorithms on finite automata.
//!
//! Every function takes any [`Nfa`](mata_core::Nfa): with epsilons, useless states or missing
//! transitions. The operands of one call share their symbols, epsilons included.
//!
//! An everyday operation that can blow up has two forms. `op(..)` runs without limits, and panics
//! only if its result outgrows 32-bit ids. `try_op(.., &budget)` returns a
//! [`LimitError`] instead, and leaves its inputs intact. An operation with
//! options, or one that also returns a map of states, always takes the budget.
//!
//! ```
//! use mata_algos::{determinize, is_equivalent, try_determinize};
//! use mata_core::{Budget, Nfa};
//!
//! let mut ends_in_a = Nfa::new();
//! ends_in_a.add_initial(0);
//! ends_in_a.add_final(1);
//! for (symbol, target) in [('a', 0), ('b', 0), ('a', 1)] {
//!     ends_in_a.add_transition(0, symbol, target);
//! }
//! assert!(is_equivalent(&determinize(&ends_in_a), &ends_in_a));
//! assert!(try_determinize(&ends_in_a, &Budget::new().with_max_states(1)).is_err());
//! ```

#![forbid(unsafe_code)]

mod analysis;
mod antichain;
mod builders;
mod complement;
mod concat;
mod determinize;
mod difference;
mod emptiness;
mod epsilon;
mod graph;
mod inclusion;
mod membership;
mod minimize;
mod operators;
mod pair_table;
mod partition;
mod product;
mod query;
mod reduce;
mod residual;
mod reverse;
mod simulation;
mod subsets;
mod trim;
mod union;
mod words;

pub use analysis::*;
pub use builders::*;
pub use complement::{complement, complete, try_complement};
pub use concat::{concat, concat_in_place, concat_with_epsilon, try_concat, try_concat_in_place};
pub use determinize::{
    Determinized, determinize, is_deterministic, subset_construction, try_determinize,
};
pub use difference::{difference, symmetric_difference, try_difference, try_symmetric_difference};
pub use emptiness::{find_word, is_empty};
pub use epsilon::{remove_epsilon, try_remove_epsilon};
pub use inclusion::*;
pub use membership::accepts;
pub use minimize::{minimize, minimize_brzozowski, try_minimize};
pub use operators::*;
pub use pair_table::PairTable;
pub use product::{Product, ProductEpsilons, ProductOptions, intersect, product, try_intersect};
pub use query::{Expr, Query};
pub use reduce::{Reduced, Reduction, reduce, reduce_with, try_reduce};
pub use reverse::{reverse, try_reverse};
pub use simulation::{Direction, Simulation, simulation};
pub use trim::{trim, trim_with_renaming};
pub use union::{try_union, try_union_in_place, union, union_in_place};
pub use words::*;

use mata_core::{Budget, LimitError};

/// Runs the budgeted form of an operation without limits.
#[track_caller]
fn unlimited<T>(operation: impl FnOnce(&Budget) -> Result<T, LimitError>) -> T {
    within_ids(operation(&Budget::new()))
}

/// Unwraps a result whose only possible error is that 32-bit ids ran out.
#[track_caller]
fn within_ids<T>(result: Result<T, LimitError>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}
