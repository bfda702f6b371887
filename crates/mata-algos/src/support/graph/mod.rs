//! Searches over the graph of an automaton, shared by the algorithms.

mod distance;
mod look_ahead;
mod predecessors;
mod reach;
mod tarjan;
mod tiny;
mod trail;

pub(crate) use distance::{UNREACHABLE, distances, distances_to_final, longest_to_final};
pub(crate) use look_ahead::LookAhead;
pub(crate) use predecessors::{InEdge, Predecessors};
pub(crate) use reach::{Reach, reachable, useful, useful_while};
pub(crate) use tarjan::Condensation;
pub(crate) use tiny::{TINY_STATES, useful_if_tiny};
pub(crate) use trail::Trail;
