//! The invariants of a [`Delta`], for debug assertions.
//!
//! 1. The runs of a row are nonempty ranges that ascend and do not overlap.
//! 2. Runs are maximal: two that touch have different targets. So equal relations have equal runs.
//! 3. A run has at least one target. Its targets ascend strictly, and are below `num_states()`.
//! 4. A run has a list exactly if it has several targets.
//! 5. No symbol is above `symbol_bound`.
//! 6. Each entry of `runs` is in one row, or is counted in `dead_runs`.
//!
//! A check may not cost more than the operation that it follows. So a small edit checks only the
//! runs around it, and only a pass over the whole relation checks the whole.

use super::{Delta, LIST_BIT, StoredRun};
use crate::State;

impl Delta {
    /// Whether all the invariants hold. Takes linear time.
    pub(super) fn is_well_formed(&self) -> bool {
        let runs_in_rows: usize = self.rows.iter().map(|row| row.len as usize).sum();
        runs_in_rows == self.num_runs() && self.states().all(|it| self.is_row_well_formed(it))
    }

    /// Whether invariants 1 to 5 hold for one row. Takes time linear in that row.
    pub(super) fn is_row_well_formed(&self, state: State) -> bool {
        let runs = &self.runs[self.rows[state.index()].range()];
        let could_be_one = |pair: &[StoredRun]| {
            pair[0].continues_with(pair[1].first, pair[1].targets(&self.lists), &self.lists)
        };
        are_in_order(runs)
            && !runs.windows(2).any(could_be_one)
            && runs.iter().all(|run| self.is_run_well_formed(run))
    }

    fn is_run_well_formed(&self, run: &StoredRun) -> bool {
        let targets = run.targets(&self.lists);
        targets.is_sorted_by(|p, q| p < q)
            && targets
                .last()
                .is_some_and(|highest| highest.index() < self.num_states())
            && (run.head.get() >= LIST_BIT) == (targets.len() > 1)
            && run.last <= self.symbol_bound
    }
}

/// Whether invariant 1 holds for some neighbouring runs of a row.
pub(super) fn are_in_order(runs: &[StoredRun]) -> bool {
    runs.iter().all(|run| run.first <= run.last) && runs.is_sorted_by(|a, b| a.last < b.first)
}
