//! SMT-LIB's text: from bytes to tokens, from tokens to terms, and back.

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
