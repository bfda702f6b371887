//! Equations in which variables repeat.
//!
//! Layouts refute `x·aabb = abab·x` for one length after another, and stabilization narrows `x` for
//! ever. Nielsen's transformation looks at how the two sides start: `x` is empty, or it is `a·x'`.
//! The first fails, and the second leaves `x'·aabb = baba·x'`. After two such steps the equation is
//! the first one again, with a shorter `x`. A shortest solution would thus give a shorter one, so
//! there is none.
//!
//! See "Z3-Noodler 1.3" (TACAS 2025), and Lin and Majumdar, "Quadratic Word Equations with Length
//! Constraints, Counter Systems, and Presburger Arithmetic with Divisibility" (ATVA 2018).
//!
//! | step | file |
//! |---|---|
//! | Literals become rows of letters and variables | `sides` |
//! | Those are cut where both sides are equally long, and refuted by their letters | `normal` |
//! | The steps from one system to the next form a graph | `nielsen` |
//! | Its paths give lengths that are worth a guess, and a lemma that covers all | `lengths` |
//! | Arithmetic counts the letters of all texts | `counting` |
//! | Which of these lemmas a turn gives | `lemmas` |

mod counting;
pub(super) mod lemmas;
mod lengths;
mod nielsen;
mod normal;
mod sides;
