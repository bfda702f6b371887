//! A fast and simple finite-automata library.
