//! Splitting a high count into several that RE2 accepts: `x{1500}` is written `x{1000}x{500}`.

/// RE2 refuses a higher count, and nested counts with a higher product.
pub(super) const MAX_COUNT: u32 = 1000;
/// When optional pieces are read back, each gets transitions to all later ones. So past this many,
/// one high count is written after all, although RE2 refuses it.
const MAX_OPTIONAL_PIECES: u32 = 32;

/// `{min,max}`.
pub(super) type Counts = (u32, Option<u32>);

/// Counts that add up to `{min,max}`, each with how many times it is written. `inner` is the
/// product of the counts nested in the item, which RE2 multiplies with these.
pub(super) fn pieces(
    (min, max): Counts,
    inner: u32,
) -> impl DoubleEndedIterator<Item = (Counts, u32)> + Clone {
    let most = (MAX_COUNT / inner).max(1);
    let is_too_long = max.is_some_and(|max| (max - min) / most > MAX_OPTIONAL_PIECES);
    let most = if is_too_long { u32::MAX } else { most };
    let exact = match max {
        Some(_) => min / most,
        None => min.saturating_sub(1) / most,
    };
    let (min, max) = (min - exact * most, max.map(|max| max - exact * most));
    let first = max.map(|max| max.min(most));
    let rest = max.zip(first).map_or(0, |(max, first)| max - first);
    [
        ((most, Some(most)), exact),
        ((min, first), 1),
        ((0, Some(most)), rest / most),
        ((0, Some(rest % most)), 1),
    ]
    .into_iter()
    .filter(|&((_, max), times)| times > 0 && max != Some(0))
}
