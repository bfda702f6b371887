//! What has been found and tried, and when each procedure is due again.

use hashbrown::{HashMap, HashSet};

use super::by_automata::Findings;
use super::groups::{Group, Values};
use super::layout::state::Memo;

/// What the theory keeps from one search to the next.
#[derive(Default)]
pub(crate) struct Words {
    /// The words of the last case that held.
    pub(crate) values: Values,
    pub(super) findings: Findings,
    pub(super) memo: Memo,
    pub(super) turns: Turns,
}

/// What has been tried since the last search began.
#[derive(Default)]
pub(super) struct Turns {
    pub(super) layouts: usize,
    pub(super) stabilization: Schedule,
    pub(super) transformation: Schedule,
    /// The groups in which stabilization has counted the lengths of replacements before its turn.
    pub(super) counting: HashSet<Group>,
    /// Those whose replacements have been compared.
    pub(super) compared: HashSet<Group>,
    /// The layouts and the effort when the lengths of solutions were last guessed.
    pub(super) guessed: Option<(usize, u32)>,
}

/// When a procedure gets its turns. Time is counted in layouts.
#[derive(Default)]
pub(super) struct Schedule {
    /// After a turn in vain it waits until then.
    next: usize,
    /// The wait that starts with the next case. So all groups of this one still get their turn.
    pub(super) coming: usize,
    /// For each group, when it last had that.
    pub(super) last: HashMap<Group, usize>,
}

impl Schedule {
    /// Each wait is as long as all the time before it, so no procedure takes more than its share.
    pub(super) fn is_due(&self, group: &Group, layouts: usize, first: usize) -> bool {
        layouts >= self.next.max(first) && self.last.get(group).is_none_or(|&it| layouts >= 2 * it)
    }
}

impl Words {
    /// Call this before each search.
    pub(crate) fn begin(&mut self) {
        self.turns = Turns::default();
    }

    /// Call this before the groups of each case.
    pub(super) fn begin_case(&mut self) {
        self.values.clear();
        for schedule in [
            &mut self.turns.stabilization,
            &mut self.turns.transformation,
        ] {
            schedule.next = schedule.coming;
        }
    }

    /// The layouts of this search, each counted by its [weight](super::tuning::weight).
    pub(super) fn layouts(&self) -> usize {
        self.turns.layouts
    }
}
