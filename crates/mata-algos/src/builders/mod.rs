//! Ready-made automata.
