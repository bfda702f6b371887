//! Presburger arithmetic. Algebra goes as far as it is exact and small, and automata do the rest
//! (Habermehl and others, "Algebraic Reasoning Meets Automata in Solving Linear Integer
//! Arithmetic", CAV 2024).
//!
//! | step | file |
//! |---|---|
//! | An atom compares a sum with zero, or says that it is a multiple | `sum`, `linear` |
//! | A SAT solver picks literals, and refutes those with quantifiers | `search` |
//! | Their variables are eliminated, and then get values in the opposite order | `conjunction`, `elimination`, `congruences`, `bucket` |
//! | What is left becomes automata over the digits of numbers | `digits` |

pub(crate) mod elimination;
mod euclid;
pub(crate) mod linear;
pub(crate) mod search;
pub(crate) mod sum;
