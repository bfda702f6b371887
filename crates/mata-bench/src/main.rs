//! The benchmark runner of mata.

fn main() {}
