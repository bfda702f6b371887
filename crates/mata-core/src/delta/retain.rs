//! Removing states in place: one pass that moves what stays towards the front of each array.

use super::{Delta, LIST_BIT, Row, StoredRun};
use crate::{LimitError, State, Symbol};

/// The new number of a state that is removed.
pub(crate) const DROPPED: State = State::new(u32::MAX);

impl Delta {
    /// Gives each state `q` the number `names[q]`, or removes it if that is [`DROPPED`]. The new
    /// numbers must be 0, 1, 2 and so on, in order.
    pub(crate) fn retain(&mut self, names: &[State]) {
        // Once the rows lie in the order of their states, nothing is overwritten before it is read.
        assert!(!self.is_edited || self.pack(), "{}", LimitError::IDS);
        let (rows, runs, lists) = (&mut self.rows[..], &mut self.runs[..], &mut self.lists[..]);
        let (mut num_rows, mut num_runs, mut num_targets) = (0, 0, 0);
        let mut symbol_bound = Symbol::MIN;
        for (state, _) in (names.iter().enumerate()).filter(|&(_, &name)| name != DROPPED) {
            let (start, mut has_shortened) = (num_runs, false);
            for at in rows[state].range() {
                let StoredRun { first, last, head } = runs[at];
                let mut end = num_targets;
                let head = if head.get() < LIST_BIT {
                    names[head.index()]
                } else {
                    let from = (head.get() - LIST_BIT) as usize;
                    let old_len = lists[from].index();
                    let list = &mut lists[num_targets..=from + old_len];
                    let len = rename_list(list, old_len, names);
                    has_shortened |= len < old_len;
                    match len {
                        0 => DROPPED,
                        1 => list[1],
                        _ => {
                            end += 1 + len;
                            State::new(LIST_BIT | num_targets as u32)
                        }
                    }
                };
                if head == DROPPED {
                    continue;
                }
                let run = StoredRun { first, last, head };
                // Neighbours can have become equal only by losing some of their targets.
                if has_shortened
                    && let Some(previous) = runs[start..num_runs].last_mut()
                    && previous.continues_with(first, run.targets(lists), lists)
                {
                    previous.last = last;
                } else {
                    runs[num_runs] = run;
                    (num_runs, num_targets) = (num_runs + 1, end);
                }
                symbol_bound = symbol_bound.max(last);
            }
            rows[num_rows] = Row {
                start: start as u32,
                len: (num_runs - start) as u32,
            };
            num_rows += 1;
        }
        cut(&mut self.rows, num_rows);
        cut(&mut self.runs, num_runs);
        cut(&mut self.lists, num_targets);
        self.symbol_bound = symbol_bound;
        debug_assert!(self.is_well_formed());
    }
}

/// Renames the last `len` states of `space`, and writes those that stay as a list at its start.
/// Returns how many stay.
#[inline(always)]
fn rename_list(space: &mut [State], len: usize, names: &[State]) -> usize {
    let mut kept = 0;
    for at in space.len() - len..space.len() {
        let name = names[space[at].index()];
        space[1 + kept] = name;
        kept += usize::from(name != DROPPED);
    }
    space[0] = State::from_index(kept);
    kept
}

/// Truncates `items`, and gives their memory back if most of them went and that is worth a call.
pub(crate) fn cut<T>(items: &mut Vec<T>, len: usize) {
    let is_mostly_dropped = len < items.len() / 2 && size_of_val(&items[len..]) > 1 << 10;
    items.truncate(len);
    if is_mostly_dropped {
        items.shrink_to_fit();
    }
}
