//! A set kept as a sorted vector.

use std::cmp::Ordering;
use std::ops::Deref;

/// A set kept as a sorted vector without duplicates. It dereferences to that slice.
///
/// The largest element is pushed and popped in constant time, look-up is a binary search,
/// and the set operations are linear merges.
///
/// ```
/// use mata_core::OrdVec;
///
/// let odd = OrdVec::from_iter([5, 1, 3]);
/// let prime = OrdVec::from_iter([2, 3, 5]);
/// assert_eq!(*odd.intersection(&prime), [3, 5]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OrdVec<T>(Vec<T>);

impl<T: Ord + Copy> OrdVec<T> {
    /// The empty set.
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// Adds `value` and says whether it was new. Takes constant time if it is the largest.
    ///
    /// ```
    /// use mata_core::OrdVec;
    ///
    /// let mut set = OrdVec::new();
    /// assert!(set.insert(5) && set.insert(2) && !set.insert(5));
    /// set.push(9);
    /// assert_eq!(*set, [2, 5, 9]);
    /// ```
    pub fn insert(&mut self, value: T) -> bool {
        if self.0.last().is_none_or(|&largest| largest < value) {
            self.0.push(value);
            return true;
        }
        let Err(position) = self.0.binary_search(&value) else {
            return false;
        };
        self.0.insert(position, value);
        debug_assert!(is_ascending(&self.0[position.saturating_sub(1)..]));
        true
    }

    /// Adds a new largest element.
    ///
    /// # Panics
    /// If `value` is not larger than every element.
    pub fn push(&mut self, value: T) {
        assert!(self.0.last() < Some(&value), "push needs a new largest");
        self.0.push(value);
    }

    /// Removes and returns the largest element.
    pub fn pop(&mut self) -> Option<T> {
        self.0.pop()
    }

    /// Removes `value` and says whether it was there.
    pub fn remove(&mut self, value: &T) -> bool {
        let position = self.0.binary_search(value);
        position.map(|position| self.0.remove(position)).is_ok()
    }

    /// Removes every element, and keeps the memory.
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Whether `value` is in the set.
    pub fn contains(&self, value: &T) -> bool {
        self.0.binary_search(value).is_ok()
    }

    /// The elements of either set.
    ///
    /// ```
    /// use mata_core::OrdVec;
    ///
    /// assert_eq!(*OrdVec::from_iter([1, 3]).union(&OrdVec::from_iter([2, 3])), [1, 2, 3]);
    /// ```
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        self.merged(other, |_| true)
    }

    /// The elements of both sets.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        self.merged(other, Ordering::is_eq)
    }

    /// The elements that are not in `other`.
    ///
    /// ```
    /// use mata_core::OrdVec;
    ///
    /// assert_eq!(*OrdVec::from_iter([1, 3]).difference(&OrdVec::from_iter([2, 3])), [1]);
    /// ```
    #[must_use]
    pub fn difference(&self, other: &Self) -> Self {
        self.merged(other, Ordering::is_lt)
    }

    /// Whether every element is in `other`.
    ///
    /// ```
    /// use mata_core::OrdVec;
    ///
    /// let (small, large) = (OrdVec::from_iter([3]), OrdVec::from_iter([2, 3]));
    /// assert!(small.is_subset(&large) && !large.is_subset(&small));
    /// assert!(!small.is_disjoint(&large));
    /// ```
    pub fn is_subset(&self, other: &Self) -> bool {
        self.len() <= other.len() && merge(self, other).all(|(_, side)| side.is_ge())
    }

    /// Whether no element is in `other`.
    pub fn is_disjoint(&self, other: &Self) -> bool {
        merge(self, other).all(|(_, side)| side.is_ne())
    }

    fn merged(&self, other: &Self, keep: impl Fn(Ordering) -> bool) -> Self {
        let kept = merge(self, other).filter(|&(_, side)| keep(side));
        let merged = Self(kept.map(|(value, _)| value).collect());
        debug_assert!(is_ascending(&merged));
        merged
    }
}

/// The invariant of an [`OrdVec`]: each value is below the next.
fn is_ascending<T: Ord>(values: &[T]) -> bool {
    values.is_sorted_by(|a, b| a < b)
}

/// Walks two sorted slices together. `Less` marks an element of `left` alone, `Greater` one
/// of `right` alone, and `Equal` one of both.
pub(crate) fn merge<'a, T: Ord + Copy>(
    mut left: &'a [T],
    mut right: &'a [T],
) -> impl Iterator<Item = (T, Ordering)> {
    std::iter::from_fn(move || {
        let (value, side) = match (left.first(), right.first()) {
            (Some(&l), Some(&r)) => (l.min(r), l.cmp(&r)),
            (Some(&l), None) => (l, Ordering::Less),
            (None, Some(&r)) => (r, Ordering::Greater),
            (None, None) => return None,
        };
        left = &left[usize::from(side.is_le())..];
        right = &right[usize::from(side.is_ge())..];
        Some((value, side))
    })
}

impl<T> Default for OrdVec<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Deref for OrdVec<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T: Ord> From<Vec<T>> for OrdVec<T> {
    fn from(mut values: Vec<T>) -> Self {
        values.sort_unstable();
        values.dedup();
        Self(values)
    }
}

impl<T> From<OrdVec<T>> for Vec<T> {
    fn from(set: OrdVec<T>) -> Self {
        set.0
    }
}

impl<T: Ord> FromIterator<T> for OrdVec<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Vec::from_iter(values).into()
    }
}

impl<T> IntoIterator for OrdVec<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, T> IntoIterator for &'a OrdVec<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}
