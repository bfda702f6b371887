//! Automata made from nothing: words, sets of words, and random ones.

mod literal;
mod random;

pub use literal::{all_words, empty_word, insert_word, single_word, word_set};
pub use random::{RandomOptions, random_nfa};
