//! Formulas of any logic whose atoms are automata, and the way to decide them by automata.
//!
//! The automaton of a formula accepts the values that satisfy it. Each variable is written on a
//! *track*: one bit of every letter.
//!
//! Take `∃y. x < y ∧ y < z ∧ p`. Since `p` does not mention `y`, it is first moved out of the
//! quantifier. The two comparisons are equal up to renaming, so one automaton serves both. Their
//! product reads `x`, `y` and `z`, and hiding the track of `y` leaves the automaton of the
//! quantifier.
//!
//! | step | file |
//! |---|---|
//! | Equal formulas are stored once | `formulas`, `substitute` |
//! | Quantifiers are solved by algebra, or else pushed inward | `scoping`, `buckets` |
//! | What is equal up to renaming gets one automaton | `shapes` |
//! | Connectives are products, and quantifiers projections | `automata` |

pub(crate) mod automata;
pub(crate) mod buckets;
pub(crate) mod formulas;
pub(crate) mod scoping;
mod shapes;
mod substitute;
pub(crate) mod variables;
