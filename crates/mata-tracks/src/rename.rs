//! Renaming tracks. A renaming that keeps their order copies no node. Any other moves one track at
//! a time: a product says that the old track equals the new one, and the old one is then projected
//! away.

use mata_core::{Budget, LimitError};

use crate::dfa::TrackDfa;
use crate::project::Padding;
use crate::track::Track;

impl TrackDfa {
    /// The automaton that reads `renaming(track)` wherever this one reads `track`. Several tracks
    /// may become one.
    ///
    /// A renaming that keeps the order is free. Any other can make the automaton exponentially larger.
    ///
    /// ```
    /// use mata_core::Budget;
    /// use mata_tracks::{Track, TrackDfa};
    ///
    /// let (budget, [x, y]) = (Budget::new(), [0, 1].map(Track::new));
    /// // The words in which a track has a 1 somewhere.
    /// let has_one = |track| {
    ///     TrackDfa::explore(&[track], false, |seen, _, bit| *seen || bit, |seen| *seen, &budget)
    /// };
    /// let some_y = has_one(x)?.rename(|_| y, &budget)?;
    /// assert!(some_y.accepts(&[[y]]) && !some_y.accepts(&[[x]]));
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    pub fn rename(
        &self,
        renaming: impl FnMut(Track) -> Track,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let targets = Vec::from_iter(self.tracks.iter().copied().map(renaming));
        let mut renamed = self.clone();
        if targets.is_sorted_by(|left, right| left < right) {
            renamed.tracks = targets;
            return Ok(renamed);
        }
        let mut sorted = targets.clone();
        sorted.sort_unstable();
        // While they move, the new tracks are those from 0 and the old ones come after them.
        let old = |level: usize| Track::new((targets.len() + level) as u32);
        renamed.tracks = (0..targets.len()).map(old).collect();
        for (level, target) in targets.iter().enumerate() {
            let new = Track::new(sorted.partition_point(|it| it < target) as u32);
            let compare = |first: &Option<bool>, track, bit| {
                first.and_then(|first| match track == new {
                    true => Some(bit),
                    false => (first == bit).then_some(false),
                })
            };
            let equal = Self::explore(
                &[new, old(level)],
                Some(false),
                compare,
                Option::is_some,
                budget,
            )?;
            let both = renamed.product(&equal, |left, right| left && right, budget)?;
            renamed = both.project(&[old(level)], Padding::None, budget)?;
        }
        (renamed.tracks.iter_mut()).for_each(|it| *it = sorted[it.get() as usize]);
        Ok(renamed)
    }
}
