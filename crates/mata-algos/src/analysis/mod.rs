//! Questions about the states, the shape and the runs of one automaton.

mod components;
mod path;
mod reading;
mod shape;
mod states;

pub use components::{Components, strongly_connected_components};
pub use path::{Path, accepting_run, try_accepting_run, word_of_path};
pub use reading::{accepts_prefix, epsilon_closure, states_after};
pub use shape::{is_acyclic, is_complete, is_finite, is_flat};
pub use states::{
    distances_from_initial, distances_to_final, reachable_states, terminating_states,
    transitions_to, useful_states,
};
