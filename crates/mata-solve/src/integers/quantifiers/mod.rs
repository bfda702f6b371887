//! Quantifiers. An existential one is just more variables, so only universal ones reach a case.
//!
//! Take `∀y. y ≤ x ∨ y > 9`, and a case with `x = 3`. A second search looks for a counterexample,
//! and may find `y = 7`. The body with a term in place of `y` is an *instance*, and follows from
//! the quantifier. The instance `y = 7` would only show `x ≥ 7`. But the counterexample can be
//! moved to its bound, `y = x + 1`, and that instance shows `x ≥ 9` at once.
//!
//! | step | file |
//! |---|---|
//! | Existential quantifiers become new variables | `opening` |
//! | A counterexample becomes an instance | `instances` |

pub(super) mod instances;
pub(super) mod opening;
