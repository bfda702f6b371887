//! Sets of positions in a text, as ranges.

/// A set of positions. Its ranges are inclusive and ascending, with a gap between any two.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Positions(Vec<(u32, u32)>);

impl Positions {
    pub(super) fn range(first: u32, last: u32) -> Self {
        Self(vec![(first, last)])
    }

    pub(super) fn ranges(&self) -> &[(u32, u32)] {
        &self.0
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = u32> {
        self.0.iter().flat_map(|&(first, last)| first..=last)
    }

    /// The least and the greatest position, unless the set is empty.
    pub(super) fn extent(&self) -> Option<(u32, u32)> {
        Some((self.0.first()?.0, self.0.last()?.1))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn contains(&self, position: u32) -> bool {
        let at = self.0.partition_point(|&(_, last)| last < position);
        self.0.get(at).is_some_and(|&(first, _)| first <= position)
    }

    /// Adds a range that starts no earlier than the last one does.
    #[inline]
    pub(super) fn push(&mut self, first: u32, last: u32) {
        debug_assert!(first <= last && self.0.last().is_none_or(|kept| kept.0 <= first));
        match self.0.last_mut() {
            Some(kept) if first <= kept.1 + 1 => kept.1 = kept.1.max(last),
            _ => self.0.push((first, last)),
        }
    }

    #[must_use]
    pub(super) fn union(mut self, other: Self) -> Self {
        if self.is_empty() {
            return other;
        }
        // Only the ranges from the first of `other` on can change.
        let start = other.extent().map_or(self.0.len(), |(first, _)| {
            self.0.partition_point(|it| it.0 <= first)
        });
        let mut changed = self.0.split_off(start);
        changed.extend(other.0);
        // A stable sort merges sorted stretches in linear time.
        changed.sort();
        changed
            .into_iter()
            .for_each(|(first, last)| self.push(first, last));
        self
    }

    /// Takes one search in `other` for each range here.
    #[must_use]
    pub(super) fn intersection(&self, other: &Self) -> Self {
        let mut both = Self::default();
        for &(first, last) in &self.0 {
            let later = &other.0[other.0.partition_point(|it| it.1 < first)..];
            let met = later.iter().take_while(|it| it.0 <= last);
            met.for_each(|it| both.push(first.max(it.0), last.min(it.1)));
        }
        both
    }

    /// The positions from `first` to `last` that are not in this set, which lies within those
    /// bounds.
    #[must_use]
    pub(super) fn complement(&self, mut first: u32, last: u32) -> Self {
        let mut others = Self::default();
        for &(start, end) in self.0.iter().chain(&[(last + 1, last)]) {
            if first < start {
                others.push(first, start - 1);
            }
            first = end + 1;
        }
        others
    }

    /// The same positions, counted from the other end of a text of this `length`.
    #[must_use]
    pub(super) fn mirrored(&self, length: u32) -> Self {
        Self(
            self.0
                .iter()
                .rev()
                .map(|&(first, last)| (length - last, length - first))
                .collect(),
        )
    }
}

impl FromIterator<u32> for Positions {
    /// The positions must be ascending.
    fn from_iter<I: IntoIterator<Item = u32>>(positions: I) -> Self {
        let mut all = Self::default();
        positions
            .into_iter()
            .for_each(|position| all.push(position, position));
        all
    }
}
