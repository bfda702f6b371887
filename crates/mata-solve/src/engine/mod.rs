//! The search for a model of a formula: a SAT solver picks literals, and theories say which of them
//! cannot hold together (Nieuwenhuis, Oliveras and Tinelli, "Solving SAT and SAT Modulo Theories", 2006).
//!
//! Take `(x < 0 ∨ p) ∧ x > 5`. The SAT solver sees only `(a ∨ p) ∧ b`, and may pick `a` and `b`. The
//! theory of integers answers that these two conflict, and the solver learns the clause `¬a ∨ ¬b`. It
//! then picks `p` and `b`. Every theory accepts these, with `x = 6`.
//!
//! The literals that the SAT solver has picked are a *case*. A fact of a theory that it learns, as it
//! did `¬a ∨ ¬b`, is a *lemma*.
//!
//! | part | file |
//! |---|---|
//! | What a theory is asked, and what it may answer | `theory` |
//! | Scopes, assumptions, lemmas, and rounds of growing effort | `search` |
//! | Formulas as clauses | `encoding` |
//! | The literals that an assignment really needs | `relevance` |
//! | How batsat calls the theories while it assigns literals | `bridge` |
//! | Where the time goes | `statistics` |

mod bridge;
mod encoding;
mod relevance;
pub(crate) mod search;
pub(crate) mod statistics;
pub(crate) mod theory;
