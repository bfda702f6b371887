//! Tracks, and their names.

use mata_core::{Symbol, SymbolNames};

/// One bit of every letter. Lower tracks are read first.
///
/// As in any decision diagram the order matters: keep together the tracks that depend on each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Track(u32);

impl Track {
    /// The track with this number.
    pub const fn new(number: u32) -> Self {
        Self(number)
    }

    /// Its number.
    pub const fn get(self) -> u32 {
        self.0
    }
}

/// Names for the tracks from 0 up, in the order they are first asked for.
#[derive(Clone, Debug, Default)]
pub struct TrackNames(SymbolNames);

impl TrackNames {
    /// No names yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// The track of this name, which is added if it is new.
    pub fn track(&mut self, name: &str) -> Track {
        Track(self.0.intern(name).get())
    }

    /// The name of a track, if it has one.
    pub fn name(&self, track: Track) -> Option<&str> {
        self.0.name(Symbol::new(track.0))
    }

    /// The tracks with their names, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Track, &str)> {
        (self.0.iter()).map(|(symbol, name)| (Track(symbol.get()), name))
    }
}
