//! The complete procedure for a conjunction. Algebra goes as far as it is exact and small, and
//! automata do the rest (Habermehl and others, "Algebraic Reasoning Meets Automata in Solving Linear
//! Integer Arithmetic", CAV 2024).
//!
//! Take `x = y + 1`, `x ≤ 5` and `3 | y`. The equation removes `x`, which leaves `y ≤ 4` and `3 | y`.
//! Nothing bounds `y` from below, so some multiple of 3 will do, and `y` goes too. Values are then
//! chosen in the opposite order: `y = 0` and `x = 1`.
//!
//! | step | file |
//! |---|---|
//! | Variables are eliminated, and then get values in the opposite order | `conjunction` |
//! | What the literals demand of one variable | `bucket` |
//! | The exact ways to remove it | `rules`, `congruences` |
//! | What is left becomes automata over the digits of numbers | `digits` |

pub(super) mod bucket;
mod congruences;
pub(super) mod conjunction;
pub(crate) mod digits;
mod rules;
