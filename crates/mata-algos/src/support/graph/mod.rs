//! Searches over the graph of an automaton, shared by the algorithms.

mod distance;
mod in_edge;
mod tarjan;
mod tiny;
mod trail;

pub(crate) use distance::{UNREACHABLE, distances, distances_to_final, longest_to_final};
pub(crate) use in_edge::InEdge;
pub(crate) use mata_core::graph::{
    LookAhead, Predecessors, Reach, reachable, useful, useful_while,
};
pub(crate) use tarjan::Condensation;
pub(crate) use tiny::{TINY_STATES, useful_if_tiny};
pub(crate) use trail::Trail;
