//! Formulas of any logic whose atoms are automata, and the ways to decide them.
//!
//! | step | file |
//! |---|---|
//! | Equal formulas are stored once | `formulas`, `substitute` |
//! | Quantifiers are solved by algebra, or else pushed inward | `scoping`, `buckets` |
//! | What is equal up to renaming gets one automaton | `shapes` |
//! | Connectives are products, and quantifiers projections | `automata` |
//! | Or a SAT solver picks literals that would do | `cases` |

pub(crate) mod automata;
pub(crate) mod buckets;
pub(crate) mod cases;
pub(crate) mod formulas;
pub(crate) mod scoping;
mod shapes;
mod substitute;
pub(crate) mod variables;
