//! Drafting the rows of a deterministic automaton, which a complement wants complete.

use std::ops::RangeInclusive;

use mata_core::Symbol;

use crate::support::explore::Draft;

/// Takes the moves of one set after another. The key of the empty set is all zeros.
pub(crate) struct SetRows<'a> {
    pub(super) draft: &'a mut Draft,
    /// If given, each row gets a move under each of these symbols, and under no other.
    pub(super) letters: Option<&'a [RangeInclusive<Symbol>]>,
    /// The letters that the open row still lacks: `next..end`, and then `later`.
    next: u64,
    end: u64,
    later: &'a [RangeInclusive<Symbol>],
}

impl<'a> SetRows<'a> {
    #[inline(always)]
    pub(super) fn new(draft: &'a mut Draft, letters: Option<&'a [RangeInclusive<Symbol>]>) -> Self {
        let mut rows = Self {
            draft,
            letters,
            next: 0,
            end: 0,
            later: letters.unwrap_or_default(),
        };
        rows.take_next_range();
        rows
    }

    #[inline(always)]
    fn take_next_range(&mut self) {
        (self.next, self.end) = match self.later.split_off_first() {
            Some(range) => (range.start().get().into(), u64::from(range.end().get()) + 1),
            None => (u64::MAX, u64::MAX),
        };
    }

    /// Adds a move, above those that the open row has.
    #[inline(always)]
    pub(super) fn push<const WORDS: usize>(
        &mut self,
        first: Symbol,
        last: Symbol,
        key: [u64; WORDS],
    ) {
        let (start, end) = (u64::from(first.get()), u64::from(last.get()) + 1);
        // Mostly one move starts where the one before has ended.
        if self.letters.is_none() || start == self.next && end <= self.end {
            self.next = end;
            return self.draft.push(first, last, key);
        }
        self.lead_to([0; WORDS], start);
        self.lead_to(key, end);
    }

    /// Sends the letters below `bound` that the open row lacks to `key`.
    #[inline(always)]
    fn lead_to<const WORDS: usize>(&mut self, key: [u64; WORDS], bound: u64) {
        while self.next < bound {
            let end = self.end.min(bound);
            if self.next < end {
                self.draft.push(
                    Symbol::new(self.next as u32),
                    Symbol::new((end - 1) as u32),
                    key,
                );
            }
            self.next = end;
            if end == self.end {
                self.take_next_range();
            }
        }
    }

    /// Ends the row of a set. That of a complement is final if the set does not accept.
    #[inline(always)]
    pub(super) fn end_row<const WORDS: usize>(&mut self, is_accepting: bool) {
        if let Some(letters) = self.letters {
            self.lead_to([0; WORDS], u64::MAX);
            self.later = letters;
            self.take_next_range();
        }
        self.draft.end_row();
        self.draft
            .is_final
            .push(is_accepting != self.letters.is_some());
    }
}
