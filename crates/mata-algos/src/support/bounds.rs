//! Ranges of lengths and counts, as callers give them.

use std::ops::{Bound, RangeBounds};

/// The least number of `range` and, if it is bounded, the greatest. `None` if it is empty.
pub(crate) fn inclusive(range: &impl RangeBounds<usize>) -> Option<(usize, Option<usize>)> {
    let min = match range.start_bound() {
        Bound::Included(&min) => min,
        Bound::Excluded(below) => below.checked_add(1)?,
        Bound::Unbounded => 0,
    };
    let max = match range.end_bound() {
        Bound::Included(&max) => Some(max),
        Bound::Excluded(above) => Some(above.checked_sub(1)?),
        Bound::Unbounded => None,
    };
    max.is_none_or(|max| min <= max).then_some((min, max))
}
