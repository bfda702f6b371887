//! Questions about the graph of an automaton.
