//! The theory of integers: linear arithmetic with divisibility and quantifiers.
//!
//! Take `2x + 2y ≥ 3` and `x + y ≤ 1`. The first has the normal form `x + y ≥ 2`, so both are
//! bounds on one sum, and they conflict as soon as the SAT solver has picked them. Each variable
//! and each such sum is a *column* of the simplex, which finds rational values within the bounds.
//! Several methods then look for integers. Which is quick cannot be told beforehand, so they take
//! turns. Only elimination is sure to end.
//!
//! | step | where |
//! |---|---|
//! | An atom compares a sum with zero, or says that it is a multiple | `sum`, `linear` |
//! | Each literal becomes a bound on a column | `columns`, `disequations` |
//! | Rational values are found while the SAT solver assigns literals | `simplex/` |
//! | A whole case gets integers by branching, cuts and lattices | `branching/` |
//! | Or by eliminating its variables, and automata | `elimination/` |
//! | Universal quantifiers go there too, or give instances | `quantifiers/` |
//! | Whose turn it is | `theory`, `tuning` |

mod branching;
mod columns;
mod disequations;
pub(crate) mod elimination;
mod euclid;
pub(crate) mod linear;
mod quantifiers;
mod simplex;
pub(crate) mod sum;
pub(crate) mod theory;
mod tuning;
