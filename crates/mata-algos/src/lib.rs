//! Algorithms on finite automata: products, subsets, inclusion, simulation, minimization.
