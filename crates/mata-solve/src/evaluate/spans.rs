//! The matches that `str.replace_re` and `str.replace_re_all` replace: leftmost, then shortest.
//!
//! Trying each position in turn is quadratic, since `a.*z` reads to the end from every `a`. So one
//! pass from the end of the text finds all the positions at which a match starts. Each match is
//! then looked for in a window that doubles, which costs about its own length.

use std::ops::Range;

use crate::expr::no_answer::NoAnswer;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reading {
    Forward,
    /// Positions count from the end of the text.
    Backward,
}

/// The matches in a text of this `length`: the first one, or with `is_all` every non-empty one.
///
/// `ends` is given a window of the text and positions in it. It returns the positions that a match
/// leads to from them. Both lists are ascending.
pub(crate) fn leftmost_shortest(
    length: usize,
    is_all: bool,
    mut ends: impl FnMut(Range<usize>, &[usize], Reading) -> Result<Vec<usize>, NoAnswer>,
) -> Result<Vec<(usize, usize)>, NoAnswer> {
    let has_empty = !ends(0..0, &[0], Reading::Forward)?.is_empty();
    if has_empty && !is_all {
        return Ok(vec![(0, 0)]);
    }
    // If the empty word matches, one pass would mark every position as a start. But the two ends
    // of a non-empty match are different numbers, so they differ in some bit. Each bit gets two
    // passes: one finds the matches from positions where it is 0 to those where it is 1, and the
    // other those from 1 to 0.
    let bits = (0..usize::BITS - length.leading_zeros()).map(|it| 1 << it);
    let passes = match has_empty {
        true => Vec::from_iter(bits.flat_map(|bit| [(bit, 0), (bit, bit)])),
        false => vec![(0, 0)],
    };
    let mut is_start = vec![false; length + 1];
    for (bit, value) in passes {
        let from = Vec::from_iter((0..=length).filter(|at| at & bit == value));
        for at in ends(0..length, &from, Reading::Backward)? {
            is_start[length - at] |= !has_empty || at & bit != value;
        }
    }
    let (mut spans, mut start, mut width) = (Vec::new(), 0, 1);
    while start < length && (is_all || spans.is_empty()) {
        if !is_start[start] {
            start += 1;
            continue;
        }
        let window = start..length.min(start + width);
        let reached = ends(window.clone(), &[0], Reading::Forward)?;
        match reached.into_iter().find(|&it| it > 0) {
            Some(size) => {
                spans.push((start, start + size));
                (start, width) = (start + size, 1);
            }
            None if window.end < length => width *= 2,
            None => unreachable!("a match starts here"),
        }
    }
    Ok(spans)
}
