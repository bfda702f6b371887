//! Synchronized iteration over the transitions of several states.

mod existential;
mod universal;

pub use existential::ExistentialSync;
pub use universal::{CommonRun, CommonRuns, UniversalSync};
