//! SMT-LIB's text: from bytes to tokens, from tokens to terms, and back.
//!
//! Take `(assert (< x 3))`. `input` reads just far enough to have the whole command, and `tokens` hands
//! out its eight tokens. For the term, `reader` notes the open `<`, and puts `x` and `3` on the stack of
//! `operands`. At the `)` it checks their sorts and replaces them by one term. `print` writes that again.

mod heads;
pub(crate) mod input;
mod literals;
mod operands;
pub(crate) mod print;
pub(crate) mod reader;
pub(crate) mod sugar;
pub(crate) mod symbols;
pub(crate) mod tokens;
pub(crate) mod words;
