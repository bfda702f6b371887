//! The edges that enter each state, in one array.

use crate::{Nfa, Run, State};

/// For each state, one `T` for each run that enters it.
#[derive(Debug)]
pub struct Predecessors<T> {
    starts: Vec<usize>,
    edges: Vec<T>,
}

impl<T: Copy + Default> Predecessors<T> {
    /// Indexes the runs that leave `sources`, keeping of each what `label` returns.
    pub fn new(
        nfa: &Nfa,
        sources: impl Iterator<Item = State> + Clone,
        label: impl Fn(State, &Run<'_>) -> T,
    ) -> Self {
        // A counting sort. The count of state `q` goes to `starts[q + 2]`, and the sums make
        // `starts[q + 1]` its start. Filling moves that on to its end, which is the start of `q +
        // 1`.
        let mut starts = vec![0; nfa.num_states() + 2];
        for source in sources.clone() {
            nfa.post(source)
                .successors()
                .for_each(|target| starts[target.index() + 2] += 1);
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut edges = vec![T::default(); total];
        for source in sources {
            for run in nfa.post(source).runs() {
                let edge = label(source, &run);
                for target in run.targets {
                    let slot = &mut starts[target.index() + 1];
                    edges[*slot] = edge;
                    *slot += 1;
                }
            }
        }
        Self { starts, edges }
    }

    /// The labels of the runs that enter `state`.
    #[inline]
    pub fn of(&self, state: State) -> &[T] {
        &self.edges[self.starts[state.index()]..self.starts[state.index() + 1]]
    }

    /// The bytes in use on the heap.
    pub fn memory_usage(&self) -> usize {
        size_of_val(&*self.starts) + size_of_val(&*self.edges)
    }
}
