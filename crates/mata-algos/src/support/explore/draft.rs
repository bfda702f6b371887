//! Rows whose targets are still keys, or numbers in no order.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

use mata_core::{DeltaBuilder, Limit, LimitError, State, StateSet, Symbol};

use super::keys::{Keys, Numbering, intern_all};
use crate::support::sorting::sort_distinct;

/// The first symbol, the last symbol, and where the targets end.
pub(crate) type DraftRun = (Symbol, Symbol, u32);

/// The rows of neighbouring states, in the form of [`DeltaBuilder::push_rows`]. Each target is written
/// as a key, and gets its number later.
#[derive(Default)]
pub(crate) struct Draft {
    pub(crate) row_ends: Vec<u32>,
    /// Whether the state of each row is final.
    pub(crate) is_final: Vec<bool>,
    pub(crate) runs: Vec<DraftRun>,
    /// The targets that have their numbers. Those of `keys` follow them.
    pub(crate) targets: Vec<State>,
    pub(crate) keys: Keys,
    /// Room to work in, for whoever reads the draft.
    pub(super) states: Vec<State>,
    pub(super) places: Vec<u32>,
}

impl Draft {
    /// The targets so far, where a key has so many `WORDS`.
    #[inline(always)]
    pub(crate) fn num_targets<const WORDS: usize>(&self) -> usize {
        self.targets.len() + self.keys.words.len() / WORDS
    }

    /// Adds a run to the open row. Its targets are the keys since the last run, which are distinct
    /// and at least one.
    #[inline(always)]
    pub(crate) fn end_run<const WORDS: usize>(&mut self, first: Symbol, last: Symbol) {
        self.runs
            .push((first, last, self.num_targets::<WORDS>() as u32));
    }

    /// Adds a run with one target to the open row.
    #[inline(always)]
    pub(crate) fn push<const WORDS: usize>(
        &mut self,
        first: Symbol,
        last: Symbol,
        key: [u64; WORDS],
    ) {
        self.keys.words.extend_from_slice(&key);
        self.end_run::<WORDS>(first, last);
    }

    #[inline(always)]
    pub(crate) fn end_row(&mut self) {
        self.row_ends.push(self.runs.len() as u32);
    }

    #[cold]
    pub(crate) fn discard_open_row<const WORDS: usize>(&mut self) {
        self.runs
            .truncate(self.row_ends.last().map_or(0, |&end| end as usize));
        let num_targets = self.runs.last().map_or(0, |run| run.2 as usize);
        self.targets.truncate(num_targets);
        self.keys
            .words
            .truncate((num_targets - self.targets.len()) * WORDS);
    }

    /// Fails if there are too many targets for the 32-bit ends of the runs.
    #[inline]
    pub(crate) fn check_size(&self) -> Result<(), LimitError> {
        match u32::try_from(self.targets.len() + self.keys.words.len()) {
            Ok(_) => Ok(()),
            Err(_) => Err(LimitError::new("construction", Limit::Ids)),
        }
    }

    /// Turns the keys into numbers.
    #[inline]
    pub(crate) fn number(&mut self, numbering: &mut impl Numbering) -> Result<(), LimitError> {
        self.check_size()?;
        intern_all(numbering, &self.keys, &mut self.targets);
        self.keys.clear();
        Ok(())
    }

    /// The runs of each row, once they are numbered and if each has one target.
    #[inline]
    pub(crate) fn moves(
        &self,
    ) -> impl Iterator<Item = impl Iterator<Item = (Symbol, Symbol, State)>> {
        debug_assert_eq!(self.runs.len(), self.targets.len());
        let mut start = 0;
        self.row_ends.iter().map(move |&end| {
            let row = std::mem::replace(&mut start, end as usize)..end as usize;
            let both = self.runs[row.clone()].iter().zip(&self.targets[row]);
            both.map(|(&(first, last, _), &target)| (first, last, target))
        })
    }

    /// Appends the numbered rows to a result, and is empty afterwards.
    pub(super) fn store(&mut self, delta: &mut DeltaBuilder, finals: &mut StateSet) {
        debug_assert_eq!(self.row_ends.len(), self.is_final.len());
        if self.targets.len() > self.runs.len() {
            let mut start = 0;
            for &(.., end) in &self.runs {
                if end as usize > start + 1 {
                    sort_distinct(&mut self.targets[start..end as usize]);
                }
                start = end as usize;
            }
        }
        self.states.resize(self.is_final.len(), State::default());
        let (states, mut num_finals) = (&mut self.states[..], 0);
        for (&is_final, state) in self.is_final.iter().zip(delta.num_rows() as u32..) {
            states[num_finals] = State::new(state);
            num_finals += usize::from(is_final);
        }
        finals.extend(states[..num_finals].iter().copied());
        delta.push_rows(&self.row_ends, &self.runs, &self.targets);
        self.clear();
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.row_ends.clear();
        self.is_final.clear();
        self.runs.clear();
        self.targets.clear();
        self.keys.clear();
        self.states.clear();
        self.places.clear();
    }

    pub(crate) fn memory_usage(&self) -> usize {
        size_of_val(&*self.row_ends)
            + size_of_val(&*self.runs)
            + size_of_val(&*self.targets)
            + size_of_val(&*self.keys.words)
            + size_of_val(&*self.keys.chunks)
            + size_of_val(&*self.places)
    }

    fn reserved_memory(&self) -> usize {
        fn bytes<T>(items: &Vec<T>) -> usize {
            items.capacity() * size_of::<T>()
        }
        let rows = bytes(&self.row_ends) + bytes(&self.runs) + bytes(&self.targets);
        let keys = bytes(&self.keys.words) + bytes(&self.keys.chunks);
        rows + keys + bytes(&self.states) + bytes(&self.places)
    }
}

/// A thread keeps so many empty drafts, since a difference uses two at once,
const SPARE_DRAFTS: usize = 2;
/// and none that has grown larger than this.
const SPARE_BYTES: usize = 1 << 23;

thread_local! {
    #[allow(clippy::vec_box, reason = "a pointer is quicker to hand out")]
    static SPARE: RefCell<Vec<Box<Draft>>> = const { RefCell::new(Vec::new()) };
}

/// An empty draft whose memory the thread keeps for its next operation. So a small operation
/// allocates little besides its result.
pub(crate) struct SpareDraft(Option<Box<Draft>>);

impl SpareDraft {
    #[inline]
    pub(crate) fn take() -> Self {
        let spare = SPARE.try_with(|spare| spare.borrow_mut().pop());
        Self(Some(spare.ok().flatten().unwrap_or_default()))
    }
}

impl Drop for SpareDraft {
    #[inline]
    fn drop(&mut self) {
        if let Some(mut draft) = self
            .0
            .take()
            .filter(|it| it.reserved_memory() <= SPARE_BYTES)
        {
            draft.clear();
            // A thread that is ending has no use for it.
            let _ = SPARE.try_with(|spare| {
                let mut spare = spare.borrow_mut();
                if spare.len() < SPARE_DRAFTS {
                    spare.push(draft);
                }
            });
        }
    }
}

impl Deref for SpareDraft {
    type Target = Draft;

    #[inline]
    fn deref(&self) -> &Draft {
        self.0.as_ref().expect("it is there until the drop")
    }
}

impl DerefMut for SpareDraft {
    #[inline]
    fn deref_mut(&mut self) -> &mut Draft {
        self.0.as_mut().expect("it is there until the drop")
    }
}
