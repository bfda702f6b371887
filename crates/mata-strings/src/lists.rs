//! A list for each state, all in one array.

use mata_core::State;

#[derive(Clone, Debug)]
pub(crate) struct Lists<T> {
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    /// Groups the `entries` by their states, with a counting sort.
    pub(crate) fn new(num_states: usize, entries: &[(State, T)]) -> Self {
        let mut starts = vec![0; num_states + 1];
        for (state, _) in entries {
            starts[state.index()] += 1;
        }
        for index in 1..=num_states {
            starts[index] += starts[index - 1];
        }
        let mut items = vec![T::default(); entries.len()];
        for &(state, item) in entries {
            starts[state.index()] -= 1;
            items[starts[state.index()]] = item;
        }
        Self { starts, items }
    }

    #[inline]
    pub(crate) fn of(&self, state: State) -> &[T] {
        &self.items[self.starts[state.index()]..self.starts[state.index() + 1]]
    }

    pub(crate) fn memory_usage(&self) -> usize {
        size_of_val(&*self.starts) + size_of_val(&*self.items)
    }
}
