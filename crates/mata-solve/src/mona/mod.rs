//! WS1S and M2L-Str, in the language of MONA (Klarlund and Møller, "MONA Version 1.4 User Manual").
//!
//! | step | file |
//! |---|---|
//! | Text becomes tokens | `tokens` |
//! | Declarations and expressions are read straight to their meaning | `declarations`, `expressions`, `names` |
//! | Terms and restrictions are written with five kinds of atom | `meaning`, `atoms` |
//! | The least words of the automaton are the examples | `examples` |

pub(crate) mod atoms;
pub(crate) mod declarations;
pub(crate) mod examples;
mod expressions;
mod meaning;
mod names;
mod tokens;
