//! The theory of strings: memberships of variables, concatenations and replacements in regexes.
//!
//! Take `x ∈ (ab)*`, `x·y ∈ (ab)*c` and `|x| = |y| + 1`. The concatenation is cut into languages for its
//! parts: `x ∈ (ab)*` and `y ∈ (ab)*c`. The lengths `|x|` and `|y|` are integer variables, and say the
//! theory of integers has offered 1 and 0. No words have those lengths, so the answer is a lemma: these
//! memberships imply that `|x|` is even and `|y|` odd. The next offer is 2 and 1, which gives `ab` and `c`.
//!
//! | step | file |
//! |---|---|
//! | The atoms: a text, which is made of variables, matches a regex | `circuit`, `texts`, `regexes` |
//! | Memberships that share no variable are decided apart | `groups` |
//! | Those of one variable are one regex, which mata-regex decides | `theory` |
//! | Those of concatenations and replacements are pushed down to the variables | `propagate` |
//! | The lengths of their words become a lemma | `lengths` |

pub(crate) mod circuit;
mod groups;
mod holdings;
mod lengths;
mod propagate;
pub(crate) mod regexes;
pub(crate) mod texts;
pub(crate) mod theory;
