//! Sets of symbols.

use std::ops::RangeInclusive;

use crate::Symbol;

/// A set of symbols, kept as ranges: what a complement or a completion is relative to.
///
/// The ranges ascend and never touch, so alphabets with the same symbols are equal.
///
/// ```
/// use mata_core::{Alphabet, Symbol};
///
/// let bytes = Alphabet::integers(256);
/// let enumerated = Alphabet::from_iter(['a', 'b', 'z']);
/// assert!(enumerated.iter().all(|symbol| bytes.contains(symbol)));
/// assert_eq!(enumerated.ranges().len(), 2);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Alphabet {
    /// Inclusive, ascending, and with a gap between any two.
    ranges: Vec<(Symbol, Symbol)>,
}

impl Alphabet {
    /// The empty alphabet.
    pub const fn new() -> Self {
        Self { ranges: Vec::new() }
    }

    /// The symbols `0..count`.
    ///
    /// ```
    /// use mata_core::{Alphabet, Symbol};
    ///
    /// assert!(Alphabet::integers(3).iter().eq([0, 1, 2].map(Symbol::new)));
    /// ```
    pub fn integers(count: u32) -> Self {
        let last = Symbol::new(count).previous();
        Self {
            ranges: last.map(|last| (Symbol::MIN, last)).into_iter().collect(),
        }
    }

    /// The union of some ranges, which may overlap and come in any order.
    ///
    /// ```
    /// use mata_core::{Alphabet, Symbol};
    ///
    /// let [a, k, m, z] = ['a', 'k', 'm', 'z'].map(Symbol::from);
    /// let letters = Alphabet::from_ranges([k..=z, a..=m]);
    /// assert!(letters.ranges().eq([a..=z]));
    /// assert_eq!(letters.len(), 26);
    /// ```
    pub fn from_ranges(ranges: impl IntoIterator<Item = RangeInclusive<Symbol>>) -> Self {
        let nonempty = ranges.into_iter().filter(|range| !range.is_empty());
        let mut ranges: Vec<_> = nonempty.map(RangeInclusive::into_inner).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = kept.1.next().is_none_or(|gap| next.0 <= gap);
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        debug_assert!(
            ranges.is_sorted_by(|a, b| a.1.next().is_some_and(|gap| gap < b.0)),
            "there is a gap between any two ranges"
        );
        Self { ranges }
    }

    /// The number of symbols.
    pub fn len(&self) -> u64 {
        let sizes = self.ranges.iter();
        sizes
            .map(|(first, last)| u64::from(last.get() - first.get()) + 1)
            .sum()
    }

    /// Whether there is no symbol.
    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    /// Whether `symbol` is in the alphabet.
    pub fn contains(&self, symbol: Symbol) -> bool {
        self.ranges_in(symbol..=symbol).next().is_some()
    }

    /// The symbols, ascending.
    pub fn iter(&self) -> impl Iterator<Item = Symbol> + Clone {
        let ranges = self.ranges.iter();
        ranges.flat_map(|(first, last)| (first.get()..=last.get()).map(Symbol::new))
    }

    /// The maximal ranges of symbols, ascending.
    #[inline]
    pub fn ranges(&self) -> impl ExactSizeIterator<Item = RangeInclusive<Symbol>> + Clone {
        self.ranges.iter().map(|&(first, last)| first..=last)
    }

    /// The parts of [`ranges`](Self::ranges) that lie in `window`.
    ///
    /// ```
    /// use mata_core::{Alphabet, Symbol};
    ///
    /// let [a, k, m, z] = ['a', 'k', 'm', 'z'].map(Symbol::from);
    /// assert!(Alphabet::from_ranges([a..=m]).ranges_in(k..=z).eq([k..=m]));
    /// ```
    #[inline]
    pub fn ranges_in(
        &self,
        window: RangeInclusive<Symbol>,
    ) -> impl Iterator<Item = RangeInclusive<Symbol>> {
        let (low, high) = window.into_inner();
        let start = self.ranges.partition_point(|&(_, last)| last < low);
        let clipped = self.ranges[start..].iter();
        let clipped = clipped.map(move |&(first, last)| first.max(low)..=last.min(high));
        clipped.take_while(|range| range.start() <= range.end())
    }

    /// The symbols of either alphabet.
    ///
    /// ```
    /// use mata_core::Alphabet;
    ///
    /// let hex = Alphabet::from_iter('0'..='9').union(&Alphabet::from_iter('a'..='f'));
    /// assert_eq!((hex.len(), hex.ranges().len()), (16, 2));
    /// ```
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self::from_ranges(self.ranges().chain(other.ranges()))
    }

    /// The symbols that `other` lacks.
    ///
    /// ```
    /// use mata_core::Alphabet;
    ///
    /// let consonants = Alphabet::from_iter('a'..='z').difference(&"aeiou".chars().collect());
    /// assert_eq!(consonants.len(), 21);
    /// assert!(!consonants.contains('e'.into()));
    /// ```
    #[must_use]
    pub fn difference(&self, other: &Self) -> Self {
        let mut ranges = Vec::new();
        for range in self.ranges() {
            let mut next = Some(*range.start());
            for taken in other.ranges_in(range.clone()) {
                ranges.extend(next.zip(taken.start().previous()).map(|(a, b)| a..=b));
                next = taken.end().next();
            }
            ranges.extend(next.map(|first| first..=*range.end()));
        }
        Self::from_ranges(ranges)
    }
}

impl<S: Into<Symbol>> FromIterator<S> for Alphabet {
    fn from_iter<I: IntoIterator<Item = S>>(symbols: I) -> Self {
        let symbols = symbols.into_iter().map(Into::into);
        Self::from_ranges(symbols.map(|symbol| symbol..=symbol))
    }
}
