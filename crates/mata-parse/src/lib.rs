//! Finite automata to and from text: the .mata format, regexes and DOT.
