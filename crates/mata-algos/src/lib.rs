//! Algorithms on finite automata: products, subsets, inclusion, simulation, minimization.

mod analysis;
mod builders;
mod operators;
mod words;

pub use analysis::*;
pub use builders::*;
pub use operators::*;
pub use words::*;
