//! Sets of characters, kept as ranges.

use std::ops::RangeInclusive;

/// The printable characters of ASCII, which examples prefer on request.
#[doc(hidden)]
pub const PRINTABLE: RangeInclusive<char> = ' '..='~';

/// All the characters there are: what a complement is relative to.
///
/// ```
/// use mata_parse::chars::Universe;
///
/// assert_eq!(Universe::Bytes.chars().len(), 256);
/// assert_eq!(Universe::Unicode.chars().len(), 1_112_064);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Universe {
    /// Every byte, read as Latin-1.
    Bytes,
    /// Every Unicode scalar value.
    #[default]
    Unicode,
}

impl Universe {
    /// The highest character.
    pub const fn last(self) -> char {
        match self {
            Self::Bytes => '\u{ff}',
            Self::Unicode => char::MAX,
        }
    }

    /// Every character.
    pub fn chars(self) -> CharSet {
        CharSet::from('\0'..=self.last())
    }
}

/// A set of characters. A range steps over the surrogates, which are not characters.
///
/// ```
/// use mata_parse::chars::{CharSet, Universe};
///
/// let letters = CharSet::from_ranges(['a'..='z', 'A'..='Z']);
/// assert_eq!(letters.complement(Universe::Bytes).len(), 256 - 52);
/// let hexadecimal = CharSet::from('0'..='9').union(&CharSet::from('a'..='f'));
/// assert_eq!(letters.intersection(&hexadecimal), CharSet::from('a'..='f'));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CharSet {
    /// Inclusive, ascending, and with a gap between any two.
    ranges: Vec<(char, char)>,
}

impl CharSet {
    /// The empty set.
    pub const fn new() -> Self {
        Self { ranges: Vec::new() }
    }

    /// The union of some ranges, which may overlap and come in any order.
    ///
    /// ```
    /// let set = mata_parse::chars::CharSet::from_ranges(['d'..='f', '0'..='9', 'a'..='e']);
    /// assert!(set.ranges().eq(['0'..='9', 'a'..='f']));
    /// ```
    pub fn from_ranges(ranges: impl IntoIterator<Item = RangeInclusive<char>>) -> Self {
        let nonempty = ranges.into_iter().filter(|range| !range.is_empty());
        let mut ranges: Vec<_> = nonempty.map(RangeInclusive::into_inner).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = after(kept.1).is_none_or(|gap| next.0 <= gap);
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self { ranges }
    }

    /// The number of characters.
    pub fn len(&self) -> usize {
        self.ranges().map(Iterator::count).sum()
    }

    /// Whether there is no character.
    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    /// Whether `character` is in the set.
    pub fn contains(&self, character: char) -> bool {
        let at = self.ranges.partition_point(|&(_, last)| last < character);
        (self.ranges.get(at)).is_some_and(|&(first, _)| first <= character)
    }

    /// The maximal ranges, ascending.
    pub fn ranges(
        &self,
    ) -> impl DoubleEndedIterator<Item = RangeInclusive<char>> + ExactSizeIterator + Clone {
        self.ranges.iter().map(|&(first, last)| first..=last)
    }

    /// The characters, ascending.
    pub fn iter(&self) -> impl Iterator<Item = char> + Clone {
        self.ranges().flatten()
    }

    /// The character at position `index` in ascending order, from 0. Takes one step for each range.
    pub fn get(&self, mut index: usize) -> Option<char> {
        for mut range in self.ranges() {
            match index.checked_sub(range.clone().count()) {
                Some(rest) => index = rest,
                None => return range.nth(index),
            }
        }
        None
    }

    /// The member that reads best in an example: a letter or digit if there is one, else
    /// something visible.
    ///
    /// ```
    /// use mata_parse::chars::CharSet;
    ///
    /// assert_eq!(CharSet::from('\0'..='Z').example(), Some('0'));
    /// ```
    pub fn example(&self) -> Option<char> {
        const BEST_FIRST: [(char, char); 8] = [
            ('a', 'z'),
            ('0', '9'),
            ('A', 'Z'),
            ('!', '~'),
            (' ', ' '),
            ('\u{c0}', '\u{2af}'),
            ('\u{391}', '\u{d7a3}'),
            ('\0', char::MAX),
        ];
        BEST_FIRST.iter().find_map(|&(low, high)| {
            let at = self.ranges.partition_point(|&(_, last)| last < low);
            Some(self.ranges.get(at)?.0.max(low)).filter(|&first| first <= high)
        })
    }

    /// The characters of either set.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self::from_ranges(self.ranges().chain(other.ranges()))
    }

    /// The characters of both sets.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        let all = Universe::Unicode;
        (self.complement(all).union(&other.complement(all))).complement(all)
    }

    /// The characters of `universe` that are not in the set.
    #[must_use]
    pub fn complement(&self, universe: Universe) -> Self {
        let mut ranges = Vec::with_capacity(self.ranges.len() + 1);
        let mut gap = Some('\0');
        for &(first, last) in &self.ranges {
            if first > universe.last() {
                break;
            }
            ranges.extend(gap.zip(before(first)));
            gap = after(last).filter(|&next| next <= universe.last());
        }
        ranges.extend(gap.map(|first| (first, universe.last())));
        Self { ranges }
    }
}

impl From<char> for CharSet {
    fn from(character: char) -> Self {
        let ranges = vec![(character, character)];
        Self { ranges }
    }
}

impl From<RangeInclusive<char>> for CharSet {
    fn from(range: RangeInclusive<char>) -> Self {
        Self::from_ranges([range])
    }
}

impl FromIterator<char> for CharSet {
    fn from_iter<I: IntoIterator<Item = char>>(characters: I) -> Self {
        Self::from_ranges(characters.into_iter().map(|only| only..=only))
    }
}

/// The next higher character.
pub(crate) fn after(character: char) -> Option<char> {
    (character..=char::MAX).nth(1)
}

/// The next lower character.
pub(crate) fn before(character: char) -> Option<char> {
    ('\0'..character).next_back()
}
