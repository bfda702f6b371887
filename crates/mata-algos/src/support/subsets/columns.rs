//! The runs that every row of a subset construction has, where the segments are few.
//!
//! Looking for neighbours with equal sets would then cost more than it saves, and so would asking in
//! each row which letters a complement lacks.

use std::ops::RangeInclusive;

use mata_core::Symbol;

use super::Segments;

pub(super) const MOST_COLUMNS: usize = 8;
/// Stands for the letters that no state reads. Its set in a row is empty.
pub(super) const NO_SEGMENT: usize = MOST_COLUMNS;

#[derive(Clone, Copy, Default)]
pub(super) struct Column {
    pub(super) first: Symbol,
    pub(super) last: Symbol,
    pub(super) segment: usize,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Columns {
    columns: [Column; MOST_COLUMNS],
    len: usize,
}

impl Columns {
    /// One for each segment or, for a complement, for each stretch of its `letters`, if those are few.
    #[inline]
    pub(super) fn new(
        segments: &Segments,
        letters: Option<&[RangeInclusive<Symbol>]>,
    ) -> Option<Self> {
        let mut found = Self::default();
        let (lowest, highest) = segments.symbols(0..segments.len());
        let all = [lowest..=highest];
        if segments.len() > MOST_COLUMNS {
            return None;
        }
        let mut segment = 0;
        for range in letters.unwrap_or(&all) {
            let mut next = Some(*range.start());
            while let Some(first) = next.filter(|first| first <= range.end()) {
                let last_of = |segment: usize| segments.symbols(segment..segment + 1).1;
                let (own, last) = if first < lowest {
                    (NO_SEGMENT, lowest.previous()?)
                } else if first > highest {
                    (NO_SEGMENT, *range.end())
                } else {
                    segment = (segment..).find(|&it| last_of(it) >= first)?;
                    (segment, last_of(segment))
                };
                let last = last.min(*range.end());
                *found.columns.get_mut(found.len)? = Column {
                    first,
                    last,
                    segment: own,
                };
                (found.len, next) = (found.len + 1, last.next());
            }
        }
        Some(found)
    }

    #[inline(always)]
    pub(super) fn as_slice(&self) -> &[Column] {
        &self.columns[..self.len.min(MOST_COLUMNS)]
    }
}
