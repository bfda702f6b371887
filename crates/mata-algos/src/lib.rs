//! Algorithms on finite automata.
//!
//! Every function takes any [`Nfa`](mata_core::Nfa): with epsilons, useless states or missing
//! transitions. The operands of one call share their symbols, epsilons included.
//!
//! An everyday operation that can blow up has two forms. `op(..)` runs without limits, and panics
//! only if its result outgrows 32-bit ids. `try_op(.., &budget)` returns a
//! [`LimitError`](mata_core::LimitError) instead, and leaves its inputs intact. A rarer operation,
//! or one with options or a map of states, always takes the budget.
//!
//! In costs, n is the number of states and m that of stored transitions, where a range of symbols
//! with one target counts once. *Linear* means O(n + m). The bounds leave out the sorting of a row, and
//! the splitting of ranges that overlap.
//!
//! ```
//! use mata_algos::{determinize, is_equivalent, try_determinize};
//! use mata_core::{Budget, Nfa};
//!
//! let mut ends_in_a = Nfa::new();
//! ends_in_a.add_initial(0);
//! ends_in_a.add_final(1);
//! for (symbol, target) in [('a', 0), ('b', 0), ('a', 1)] {
//!     ends_in_a.add_transition(0, symbol, target);
//! }
//! assert!(is_equivalent(&determinize(&ends_in_a), &ends_in_a));
//! assert!(try_determinize(&ends_in_a, &Budget::new().with_max_states(1)).is_err());
//! ```

// Each folder uses only those after it: decide, words, negate, shrink, construct, analysis, support.
mod analysis;
mod construct;
mod decide;
mod negate;
mod shrink;
mod support;
mod words;

pub use analysis::components::{Components, strongly_connected_components};
pub use analysis::path::{Path, accepting_run, try_accepting_run, word_of_path};
pub use analysis::reading::{
    accepts_prefix, epsilon_closure, states_after, try_accepts_prefix, try_states_after,
};
pub use analysis::shape::{is_acyclic, is_complete, is_deterministic, is_finite, is_flat};
pub use analysis::states::{
    distances_from_initial, distances_to_final, reachable_states, terminating_states,
    transitions_between, transitions_to, useful_states,
};
pub use construct::affixes::{prefix_closure, suffix_closure};
pub use construct::builders::{
    RandomOptions, all_words, empty_word, insert_word, random_nfa, single_word, word_set,
};
pub use construct::complete::complete;
pub use construct::concat::{
    concat, concat_in_place, concat_with_epsilon, try_concat, try_concat_in_place,
};
pub use construct::determinize::{Determinized, determinize, subset_construction, try_determinize};
pub use construct::edit_distance::within_edit_distance;
pub use construct::epsilon::{remove_epsilon, try_remove_epsilon};
pub use construct::many::{concat_all, intersect_all, union_all};
pub use construct::merge::merge_states;
pub use construct::product::{
    Product, ProductEpsilons, ProductOptions, intersect, intersect_trimmed, product, try_intersect,
    try_intersect_trimmed,
};
pub use construct::quotient::{left_quotient, right_quotient};
pub use construct::relabel::{one_letter_abstraction, project, rename_symbols, try_rename_symbols};
pub use construct::repeat::{optional, plus, repeat, star, try_repeat};
pub use construct::reverse::{reverse, try_reverse};
pub use construct::shuffle::shuffle;
pub use construct::table::{Table, to_table};
pub use construct::trim::{trim, trim_with_renaming, try_trim};
pub use construct::unify::{unify_finals, unify_initial};
pub use construct::union::{try_union, try_union_in_place, union, union_in_place};
pub use decide::emptiness::{find_word, is_empty};
pub use decide::inclusion::{
    InclusionMethod, equivalence_counterexample, equivalence_counterexample_with, is_equivalent,
    is_subset, is_universal, subset_counterexample, subset_counterexample_with,
    try_equivalence_counterexample, try_subset_counterexample, try_universal_counterexample,
    universal_counterexample, universal_counterexample_with,
};
pub use decide::membership::{accepts, try_accepts};
pub use decide::query::{Expr, Query};
pub use negate::complement::{complement, try_complement};
pub use negate::difference::{
    difference, symmetric_difference, try_difference, try_symmetric_difference,
};
pub use negate::small_complement::small_complement;
pub use shrink::depth::classes_up_to_depth;
pub use shrink::minimize::{
    MinimizeMethod, MinimizeOptions, minimize, minimize_brzozowski, minimize_with, try_minimize,
};
pub use shrink::reduce::{Reduced, Reduction, reduce, reduce_with, try_reduce};
pub use shrink::simulation::{Direction, Simulation, simulation};
pub use support::pair_table::PairTable;
pub use words::big_number::Count;
pub use words::counting::{
    count_weighted_words, count_words, count_words_by_length, try_count_words,
};
pub use words::enumerate::{Words, shortest_word, shortest_words, words};
pub use words::sampling::{Samples, sample_words};
pub use words::weights::Weights;
