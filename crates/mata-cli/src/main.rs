//! The mata command: questions and constructions on automata and regexes.

fn main() {}
