//! WS1S and M2L-Str, in the language of MONA (Klarlund and Møller, "MONA Version 1.4 User Manual").
//!
//! A variable is a truth value (`var0`), a position (`var1`) or a finite set of positions (`var2`).
//! In WS1S the positions are the natural numbers, and in M2L-Str those of one finite string.
//!
//! Take `var1 p; var2 S; p + 1 in S;`. Each variable is a track of bits, with a 1 at each position
//! that it has. The term `p + 1` gets a hidden variable `q`, so the formula is
//! `∃q. q = p + 1 ∧ q ∈ S`. The shortest word of its automaton has `10` for `p` and `01` for `S`,
//! which is the example `p = 0`, `S = {1}`.
//!
//! | step | file |
//! |---|---|
//! | Included files are put in place, and the text becomes tokens | `source`, `tokens` |
//! | Declarations and expressions are read straight to their meaning | `declarations`, `expressions`, `calls`, `names` |
//! | Terms and restrictions are written with five kinds of atom | `meaning`, `atoms` |
//! | The least words of the automaton are the examples | `examples` |

pub(crate) mod atoms;
mod calls;
pub(crate) mod declarations;
pub(crate) mod examples;
mod expressions;
mod meaning;
mod names;
pub(crate) mod source;
mod tokens;
