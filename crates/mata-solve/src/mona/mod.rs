//! WS1S and M2L-Str, in the language of MONA (Klarlund and Møller, "MONA Version 1.4 User Manual").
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
