//! The theory of strings: memberships, equations and positions.
//!
//! A *text* is a term of the sort `String`, and a *membership* says that a text matches a regex.
//! The length of a string is an integer variable, and the theory of integers runs first. So this
//! theory starts from values for all lengths, the *candidate* lengths. It finds words of those
//! lengths, or a lemma that rules them out.
//!
//! Take `x ∈ (ab)*`, `x·y ∈ (ab)*c` and `|x| = |y| + 1`, with the candidate lengths 1 and 0.
//! *Stabilization*, from mata-strings, narrows the languages of a concatenation's parts until any
//! words of theirs fit together: `x ∈ (ab)*` and `y ∈ (ab)*c`. No such words have the candidate
//! lengths, so the answer is a lemma: these memberships imply that `|x|` is even and `|y|` odd. The
//! next candidate is 2 and 1, which gives `ab` and `c`.
//!
//! That decides all memberships. With equations and positions, *layouts* are tried first: they
//! write the strings out, character by character, under the candidate lengths. A third procedure is
//! for equations in which variables repeat. The three take turns.
//!
//! | step | where |
//! |---|---|
//! | The atoms are about texts, which are made of variables | `circuit`, `atoms`, `texts`, `regexes`, `shapes` |
//! | Literals that share no variable are decided apart | `groups` |
//! | The memberships of one variable are one regex, which mata-regex decides | `by_automata` |
//! | Any others become a system for stabilization | `system`, `rational` |
//! | The lengths that its cases allow become a lemma | `lengths` |
//! | Or the strings are laid out as rows of cells | `layout/` |
//! | Equations in which variables repeat are transformed, and their letters counted | `equations/` |
//! | The length of a replacement: bounds at first, and then the paths of its transducer | `growth`, `passages` |
//! | Two chains of replacements may always give the same | `agreement` |
//! | The paths of a graph become a formula | `flows` |
//! | Whose turn it is | `theory`, `turns`, `memory`, `tuning` |
//!
//! Apart from the search, `preimages` gives all solutions for one variable, and `splits` serves quantifiers.

mod agreement;
pub(crate) mod atoms;
mod by_automata;
pub(crate) mod circuit;
mod equations;
mod flows;
mod groups;
mod growth;
mod holdings;
mod layout;
mod lengths;
pub(crate) mod memory;
mod passages;
pub(crate) mod preimages;
mod rational;
pub(crate) mod regexes;
pub(crate) mod shapes;
pub(crate) mod splits;
mod system;
pub(crate) mod texts;
pub(crate) mod theory;
pub(crate) mod tuning;
mod turns;
