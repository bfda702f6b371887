//! From the terms of a script to a simplified formula over the atoms of the theories.
//!
//! Take `(= n (+ m 1))` and `(< (ite p n 0) (* 2 3))`. The equation *defines* `n`, so `n` is
//! replaced by `m + 1`. The product of constants becomes 6. The comparison moves into both branches
//! of the `ite`, where `0 < 6` is just true. What is left is `¬p ∨ ¬(m - 5 ≥ 0)`, with one atom in
//! normal form.
//!
//! A *membership* says that a string matches a regex. As much as possible is rewritten to those,
//! since automata decide them: `(str.prefixof "ab" x)` becomes `x ∈ abΣ*`.
//!
//! | step | file |
//! |---|---|
//! | Equations at the top define variables | `definitions` |
//! | Each term gets a meaning, once; constants are folded and `ite` is lifted | `translator` |
//! | Sums get a normal form; `div`, `mod` and large `ite`s become variables | `numbers` |
//! | Comparisons of a string with a word become memberships | `text`, `regex` |
//! | So do bounds on a length or a position, if none is in arithmetic | `lengths`, `windows` |
//! | Otherwise the functions of positions become slices, and variables with definitions | `positions`, `codes`, `conversions`, `naming` |
//! | Connectives and quantifiers | `logic`, `quantifiers`, `bound_strings` |
//! | What is outside the fragment becomes a Boolean variable | `unsupported` |

mod bound_strings;
mod codes;
mod conversions;
pub(crate) mod definitions;
mod lengths;
mod logic;
mod naming;
mod numbers;
mod positions;
mod quantifiers;
mod regex;
pub(crate) mod rewriter;
mod text;
mod translator;
mod unsupported;
mod windows;
