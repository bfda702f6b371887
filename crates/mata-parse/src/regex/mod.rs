//! Regexes to automata and back.
