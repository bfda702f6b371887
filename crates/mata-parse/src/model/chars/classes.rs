//! Mintermization of character sets: cutting the characters into classes that no set splits.
//!
//! One sweep passes over the ends of the ranges of up to 64 sets, with a word that has a bit for
//! each set that it is inside. Stretches with the same word are one class. With more sets, the
//! partitions of several sweeps are merged in pairs. That takes O(r log r) for r ranges.

use std::hash::Hash;
use std::ops::RangeInclusive;

use hashbrown::HashMap;
use mata_core::{Alphabet, Symbol};

use super::set::{after, before};
use super::{CharSet, Universe};

/// A partition of a whole [`Universe`] into classes: the symbols from 0 up, numbered by their
/// least members.
///
/// ```
/// use mata_parse::chars::{CharClasses, CharSet, Universe};
///
/// let (letters, x) = (CharSet::from('a'..='z'), CharSet::from('x'));
/// let classes = CharClasses::new(Universe::Unicode, [&letters, &x]);
/// assert_eq!(classes.num_classes(), 3); // x, the other letters, and all the rest
/// assert_eq!(classes.symbol('a'), classes.symbol('z'));
/// assert_eq!(classes.symbols(&letters).len(), 2);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CharClasses {
    universe: Universe,
    /// Ascending from `'\0'`. Each ends where the next, which is of another class, begins.
    segments: Vec<Segment>,
    /// For each class: its least member, and the segment that this begins.
    heads: Vec<(char, u32)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Segment {
    first: char,
    class: Symbol,
    /// The next segment of the same class, or 0 if there is none.
    next: u32,
}

impl CharClasses {
    /// The coarsest partition in which each of `sets` is a union of classes. Their members outside
    /// `universe` are ignored.
    pub fn new<'a>(universe: Universe, sets: impl IntoIterator<Item = &'a CharSet>) -> Self {
        let mut sets = sets.into_iter().peekable();
        let mut parts = Vec::new();
        while parts.is_empty() || sets.peek().is_some() {
            parts.push(Self::sweep(universe, sets.by_ref().take(64)));
        }
        Self::merge_all(parts)
    }

    /// The coarsest partition that refines each of `partitions`, over the widest of their
    /// universes. [`translate`](Self::translate) moves an automaton to it.
    pub fn refinement<'a>(partitions: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::merge_all(partitions.into_iter().cloned().collect())
    }

    /// The characters that are partitioned.
    pub fn universe(&self) -> Universe {
        self.universe
    }

    /// The number of classes, which is at least one.
    pub fn num_classes(&self) -> usize {
        self.heads.len()
    }

    /// The symbols of all classes.
    pub fn alphabet(&self) -> Alphabet {
        Alphabet::integers(self.heads.len() as u32)
    }

    /// The class of `character`, if that is in the universe.
    pub fn symbol(&self, character: char) -> Option<Symbol> {
        let after = self.segments.partition_point(|it| it.first <= character);
        (character <= self.universe.last()).then(|| self.segments[after - 1].class)
    }

    /// The classes that make up `set`, which is a union of classes. Of any other set, those whose
    /// least member it has.
    pub fn symbols(&self, set: &CharSet) -> Alphabet {
        Alphabet::from_ranges(set.ranges().filter_map(|range| self.starting_in(range)))
    }

    /// The members of one class: none, if there is no such class.
    pub fn class(&self, symbol: Symbol) -> CharSet {
        self.chars([symbol..=symbol])
    }

    /// The members of all the classes in some ranges of symbols.
    pub fn chars(&self, symbols: impl IntoIterator<Item = RangeInclusive<Symbol>>) -> CharSet {
        let heads = symbols.into_iter().flat_map(|range| {
            let end = range.end().index().saturating_add(1).min(self.heads.len());
            self.heads.get(range.start().index()..end).unwrap_or(&[])
        });
        let next = |&at: &u32| Some(self.segments[at as usize].next).filter(|&next| next != 0);
        let segments = heads.flat_map(|&(_, head)| std::iter::successors(Some(head), next));
        CharSet::from_ranges(segments.map(|at| self.range(at as usize)))
    }

    /// The maximal ranges of characters that lie in one class, ascending, each with that class.
    pub fn ranges(&self) -> impl ExactSizeIterator<Item = (RangeInclusive<char>, Symbol)> + Clone {
        (0..self.segments.len()).map(|at| (self.range(at), self.segments[at].class))
    }

    /// The least member of each class.
    pub(crate) fn least_members(&self) -> impl Iterator<Item = char> {
        self.heads.iter().map(|&(least, _)| least)
    }

    fn range(&self, segment: usize) -> RangeInclusive<char> {
        let next = self.segments.get(segment + 1);
        let last = next.and_then(|next| before(next.first));
        self.segments[segment].first..=last.unwrap_or(self.universe.last())
    }

    /// The classes whose least member is in `range`. The numbering makes them neighbours.
    pub(crate) fn starting_in(
        &self,
        range: RangeInclusive<char>,
    ) -> Option<RangeInclusive<Symbol>> {
        let start = self.heads.partition_point(|head| head.0 < *range.start());
        let count = self.heads[start..].partition_point(|head| head.0 <= *range.end());
        (count > 0).then(|| Symbol::new(start as u32)..=Symbol::new((start + count - 1) as u32))
    }

    /// The partition by at most 64 sets.
    fn sweep<'a>(universe: Universe, sets: impl Iterator<Item = &'a CharSet>) -> Self {
        let mut toggles = Vec::with_capacity(64);
        toggles.push(('\0', 0_u64));
        for (bit, set) in sets.enumerate() {
            for range in set.ranges() {
                toggles.push((*range.start(), 1 << bit));
                toggles.extend(after(*range.end()).map(|end| (end, 1 << bit)));
            }
        }
        toggles.retain(|&(at, _)| at <= universe.last());
        toggles.sort_unstable_by_key(|&(at, _)| at);
        let mut inside = 0;
        let stretches = toggles.chunk_by(|a, b| a.0 == b.0).map(|here| {
            inside = here.iter().fold(inside, |bits, &(_, bit)| bits ^ bit);
            (here[0].0, inside)
        });
        Self::from_labels(universe, toggles.len(), stretches)
    }

    fn merge_all(mut parts: Vec<Self>) -> Self {
        while parts.len() > 1 {
            let pairs = parts.chunks(2);
            parts = (pairs.map(|pair| pair[0].merge(&pair[pair.len() - 1]))).collect();
        }
        (parts.pop()).unwrap_or_else(|| Self::sweep(Universe::default(), std::iter::empty()))
    }

    fn merge(&self, other: &Self) -> Self {
        let universe = self.universe.max(other.universe);
        let segments = self.segments.iter().chain(&other.segments);
        let mut starts: Vec<_> = segments.map(|segment| segment.first).collect();
        if self.universe != other.universe {
            starts.extend(after(self.universe.min(other.universe).last()));
        }
        // A stable sort merges sorted stretches in linear time.
        starts.sort();
        starts.dedup();
        let labelled = (starts.iter()).map(|&at| (at, (self.symbol(at), other.symbol(at))));
        Self::from_labels(universe, starts.len(), labelled)
    }

    /// Makes one class of the stretches with the same label. They are given by their first members.
    fn from_labels<Label: Hash + Eq>(
        universe: Universe,
        capacity: usize,
        stretches: impl Iterator<Item = (char, Label)>,
    ) -> Self {
        let mut segments: Vec<Segment> = Vec::with_capacity(capacity);
        let mut heads = Vec::with_capacity(capacity);
        let mut latest: HashMap<Label, u32> = HashMap::with_capacity(capacity);
        for (first, label) in stretches {
            let here = segments.len() as u32;
            let class = match latest.insert(label, here) {
                Some(previous) => {
                    segments[previous as usize].next = here;
                    segments[previous as usize].class
                }
                None => {
                    heads.push((first, here));
                    Symbol::new(heads.len() as u32 - 1)
                }
            };
            let next = 0;
            segments.push(Segment { first, class, next });
        }
        Self {
            universe,
            segments,
            heads,
        }
    }
}
