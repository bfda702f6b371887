//! The successors of a set of states under all symbols at once.
//!
//! The members' runs cut the symbols into segments that behave alike. Each segment gets a bit set
//! of targets, in a small matrix where that fits and by a sweep where it does not.

use mata_core::{ExistentialSync, LimitError, Meter, Nfa, State, Symbol};

use super::store::only_member;
use super::{Chunk, SetId, SetStore, members};

/// Symbols below this index the table of cuts directly.
const MAX_MATRIX_SYMBOLS: usize = 1 << 12;
const MAX_MATRIX_WORDS: usize = 1 << 16;

/// The symbols `first..=last` lead to the nonempty set `target`.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub(crate) first: Symbol,
    pub(crate) last: Symbol,
    pub(crate) target: SetId,
}

/// Scratch space, reused from set to set.
#[derive(Default)]
pub(crate) struct Successors {
    states: Vec<State>,
    set: Vec<Chunk>,
    sync: ExistentialSync,
    /// A bit for each symbol at which a run starts, or ends just before.
    cut_bits: Vec<u64>,
    cuts: Vec<u32>,
    /// The position of each cut in `cuts`.
    segment_at: Vec<u16>,
    /// A row for each chunk that has targets, with a word for each segment. Zero between calls.
    matrix: Vec<u32>,
    /// One more than where each chunk's row starts, or 0. Zero between calls.
    row_of: Vec<u32>,
    /// The chunks that have a row, with where it starts.
    rows: Vec<(u32, u32)>,
}

impl Successors {
    /// Emits the moves of the set `id` of the epsilon-free `nfa`, by ascending symbol, and returns
    /// the work done. `meter` is consulted inside only when the set is very costly.
    #[inline]
    pub(crate) fn for_each(
        &mut self,
        nfa: &Nfa,
        store: &mut SetStore,
        id: SetId,
        meter: &mut Meter<'_>,
        mut emit: impl FnMut(Move),
    ) -> Result<usize, LimitError> {
        if let Some(state) = only_member(store.get(id)) {
            let mut work = 1;
            for run in nfa.post(state).runs() {
                let target = if let &[only] = run.targets {
                    store.intern_singleton(only)
                } else {
                    Chunk::pack(run.targets, &mut self.set);
                    store.intern(&self.set)
                };
                emit(Move {
                    first: run.first,
                    last: run.last,
                    target,
                });
                work += run.targets.len();
            }
            return Ok(work);
        }
        self.states.clear();
        members(store.get(id)).for_each(|state| self.states.push(state));
        if let Some(edges) = self.find_cuts(nfa) {
            self.fill_matrix(nfa);
            let work = 1 + edges + self.rows.len() * self.cuts.len() / 4;
            self.drain_matrix(store, emit);
            return Ok(work);
        }
        self.sync.clear();
        for &state in &self.states {
            self.sync.push_post(nfa.post(state));
        }
        let mut work = 1 + self.states.len();
        while let Some(run) = self.sync.next_run() {
            Chunk::pack(run.targets, &mut self.set);
            emit(Move {
                first: run.first,
                last: run.last,
                target: store.intern(&self.set),
            });
            work += 4 * run.targets.len();
            meter.step(run.targets.len(), store.len(), || store.memory_usage())?;
        }
        Ok(work)
    }

    /// Finds the segments and returns the number of edges, unless the matrix would be too large.
    fn find_cuts(&mut self, nfa: &Nfa) -> Option<usize> {
        let symbols = nfa.delta().symbol_bound().index().saturating_add(2);
        if symbols > MAX_MATRIX_SYMBOLS {
            return None;
        }
        self.cut_bits.resize(symbols.div_ceil(64), 0);
        self.segment_at.resize(symbols, 0);
        let mut edges = 0;
        for &state in &self.states {
            for run in nfa.post(state).runs() {
                for cut in [run.first.index(), run.last.index() + 1] {
                    self.cut_bits[cut / 64] |= 1 << (cut % 64);
                }
                edges += run.targets.len();
            }
        }
        self.cuts.clear();
        for (word, bits) in self.cut_bits.iter_mut().enumerate() {
            while *bits != 0 {
                let cut = 64 * word + bits.trailing_zeros() as usize;
                self.segment_at[cut] = self.cuts.len() as u16;
                self.cuts.push(cut as u32);
                *bits &= *bits - 1;
            }
        }
        let num_chunks = nfa.num_states().div_ceil(Chunk::WIDTH);
        let words = edges.min(num_chunks) * self.cuts.len();
        if words > MAX_MATRIX_WORDS {
            return None;
        }
        self.row_of.resize(num_chunks, 0);
        if self.matrix.len() < words {
            self.matrix.resize(words, 0);
        }
        Some(edges)
    }

    fn fill_matrix(&mut self, nfa: &Nfa) {
        self.rows.clear();
        for &state in &self.states {
            for run in nfa.post(state).runs() {
                let low = usize::from(self.segment_at[run.first.index()]);
                let high = usize::from(self.segment_at[run.last.index() + 1]);
                for chunk in run.targets.iter().copied().map(Chunk::of) {
                    let row = &mut self.row_of[chunk.index()];
                    if *row == 0 {
                        let start = (self.rows.len() * self.cuts.len()) as u32;
                        self.rows.push((chunk.index() as u32, start));
                        *row = start + 1;
                    }
                    let start = *row as usize - 1;
                    self.matrix[start + low] |= chunk.bits();
                    for word in &mut self.matrix[start + low + 1..start + high] {
                        *word |= chunk.bits();
                    }
                }
            }
        }
        self.rows.sort_unstable_by_key(|&(index, _)| index);
    }

    #[inline]
    fn drain_matrix(&mut self, store: &mut SetStore, mut emit: impl FnMut(Move)) {
        self.set.resize(self.rows.len(), Chunk::default());
        for (segment, bounds) in self.cuts.windows(2).enumerate() {
            let mut len = 0;
            for &(index, start) in &self.rows {
                let bits = self.matrix[start as usize + segment];
                self.set[len] = Chunk::new(index as usize, bits);
                len += usize::from(bits != 0);
            }
            if len > 0 {
                let (first, last) = (Symbol::new(bounds[0]), Symbol::new(bounds[1] - 1));
                emit(Move {
                    first,
                    last,
                    target: store.intern(&self.set[..len]),
                });
            }
        }
        self.matrix[..self.rows.len() * self.cuts.len()].fill(0);
        for &(index, _) in &self.rows {
            self.row_of[index as usize] = 0;
        }
    }
}
