//! Automata for string solvers: lengths, noodles and transducers.
