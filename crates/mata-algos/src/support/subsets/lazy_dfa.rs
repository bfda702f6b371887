//! A subset construction that is carried out only where it is looked at. The moves of a set are
//! computed when they are first asked for, in O(m) time, and then kept.

use std::ops::{Deref, Range};

use mata_core::{LimitError, Meter, Nfa, State, Symbol};

use super::set_rows::SetRows;
use super::successors::Successors;
use super::{SetId, SetStore};
use crate::support::explore::SpareDraft;
use crate::support::simd::prefetch;

/// The symbols `first..=last` lead to the set `target`.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub(crate) first: Symbol,
    pub(crate) last: Symbol,
    pub(crate) target: SetId,
}

/// The empty set of a [`LazyDfa`].
pub(crate) const DEAD: SetId = SetId::new(0);

/// The determinization of an epsilon-free automaton. Each set's moves are computed once.
pub(crate) struct LazyDfa<N> {
    nfa: N,
    sets: SetStore,
    successors: Successors,
    /// A set's moves cover every symbol, with [`DEAD`] in the gaps.
    moves: Vec<Move>,
    /// Where each set's moves are; empty until they are computed.
    rows: Vec<Range<usize>>,
    work: usize,
}

impl<N: Deref<Target = Nfa>> LazyDfa<N> {
    /// The automaton, and its initial set.
    pub(crate) fn new(nfa: N) -> (Self, SetId) {
        let sets = SetStore::new(&nfa);
        Self::with_store(nfa, sets)
    }

    /// Like [`new`](Self::new), with an empty store for its sets.
    pub(crate) fn with_store(nfa: N, mut sets: SetStore) -> (Self, SetId) {
        sets.intern_states(&[]);
        let initial = sets.intern_states(nfa.initial().as_slice());
        let successors = Successors::default();
        (
            Self {
                nfa,
                sets,
                successors,
                moves: Vec::with_capacity(64),
                rows: Vec::with_capacity(32),
                work: 0,
            },
            initial,
        )
    }

    pub(crate) fn sets(&self) -> &SetStore {
        &self.sets
    }

    /// The set of `states`, given in any order.
    pub(crate) fn intern(&mut self, states: &[State]) -> SetId {
        self.sets.intern_states(states)
    }

    #[inline]
    fn is_expanded(&self, id: SetId) -> bool {
        self.rows.get(id.index()).is_some_and(|row| !row.is_empty())
    }

    /// Computes the moves of `id`, unless they are known.
    #[inline]
    pub(crate) fn expand(&mut self, id: SetId, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        match self.is_expanded(id) {
            true => Ok(()),
            false => self.expand_new(&[id], meter),
        }
    }

    /// Like [`expand`](Self::expand) for each of `ids`, which it empties. Together they are faster.
    pub(crate) fn expand_all(
        &mut self,
        ids: &mut Vec<SetId>,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        self.rows.resize(self.sets.len(), 0..0);
        if !self.sets.is_cached() {
            ids.iter()
                .for_each(|id| prefetch(&self.rows[id.index()].start));
        }
        // A new set is marked at once, so that its repeats are left out. Then its moves replace the mark.
        ids.retain(|id| {
            let row = &mut self.rows[id.index()];
            let is_new = *row == (0..0);
            match is_new {
                true => *row = 1..1,
                false => self.moves.get(row.start).into_iter().for_each(prefetch),
            }
            is_new
        });
        if !self.sets.is_cached() {
            self.sets.prefetch_sets(ids.iter().map(|id| id.index()));
        }
        let outcome = self.expand_new(ids, meter);
        if outcome.is_err() {
            ids.iter().for_each(|id| self.rows[id.index()] = 0..0);
        }
        ids.clear();
        outcome
    }

    #[inline(never)]
    fn expand_new(&mut self, ids: &[SetId], meter: &mut Meter<'_>) -> Result<(), LimitError> {
        let draft = &mut *SpareDraft::take();
        // The caller reports this work, with all the memory that it holds.
        let (rows, meter) = (SetRows::new(draft, None), &mut meter.clone());
        let sets = ids
            .iter()
            .map(|&id| (self.sets.get(id), self.sets.is_accepting(id)));
        self.work += (self.successors).draft(
            &self.nfa,
            self.sets.dominance.as_deref(),
            sets,
            rows,
            meter,
        )?;
        draft.number(&mut self.sets)?;
        self.rows.resize(self.sets.len(), 0..0);
        let dead = |first, last| Move {
            first,
            last,
            target: DEAD,
        };
        for (id, steps) in ids.iter().zip(draft.moves()) {
            let (start, moves) = (self.moves.len(), &mut self.moves);
            let mut uncovered = Some(Symbol::MIN);
            for (first, last, target) in steps {
                if let Some(gap) = uncovered.filter(|&gap| gap < first) {
                    moves.push(dead(gap, Symbol::new(first.get() - 1)));
                }
                match moves[start..].last_mut() {
                    Some(previous) if previous.target == target => previous.last = last,
                    _ => moves.push(Move {
                        first,
                        last,
                        target,
                    }),
                }
                uncovered = last.next();
            }
            moves.extend(uncovered.map(|first| dead(first, Symbol::EPSILON)));
            self.rows[id.index()] = start..moves.len();
        }
        Ok(())
    }

    /// A cursor at the first move of an expanded set, for [`Self::advance`].
    #[inline]
    pub(crate) fn first_move(&self, id: SetId) -> usize {
        self.rows[id.index()].start
    }

    /// The move under `symbol`, which is not below that of the last call with this cursor.
    #[inline]
    pub(crate) fn advance(&self, cursor: &mut usize, symbol: Symbol) -> Move {
        while self.moves[*cursor].last < symbol {
            *cursor += 1;
        }
        self.moves[*cursor]
    }

    /// The moves of an expanded set, cut to `first..=last`.
    #[inline]
    pub(crate) fn moves_in(
        &self,
        id: SetId,
        first: Symbol,
        last: Symbol,
    ) -> impl Iterator<Item = Move> {
        let moves = &self.moves[self.rows[id.index()].clone()];
        let from = moves[moves.partition_point(|step| step.last < first)..].iter();
        from.take_while(move |step| step.first <= last)
            .map(move |step| Move {
                first: step.first.max(first),
                last: step.last.min(last),
                target: step.target,
            })
    }

    /// The work done since the last call.
    pub(crate) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    pub(crate) fn memory_usage(&self) -> usize {
        self.sets.memory_usage()
            + self.successors.memory_usage()
            + size_of_val(&*self.moves)
            + size_of_val(&*self.rows)
    }
}
