//! What most algorithms keep of a run in a table of predecessors.

use mata_core::{Run, State, Symbol};

/// An incoming run.
#[derive(Clone, Copy, Default)]
pub(crate) struct InEdge {
    pub(crate) first: Symbol,
    pub(crate) last: Symbol,
    pub(crate) source: State,
}

impl InEdge {
    pub(crate) fn new(source: State, run: &Run<'_>) -> Self {
        Self {
            first: run.first,
            last: run.last,
            source,
        }
    }
}
