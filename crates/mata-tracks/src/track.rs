//! Tracks, and their names.

use mata_core::{Symbol, SymbolNames};

/// One bit of every letter, known by its number. Lower tracks are read first.
///
/// As in any decision diagram, the order decides the size: give close numbers to tracks that depend
/// on each other.
///
/// ```
/// use mata_tracks::Track;
///
/// let [x, y] = [0, 1].map(Track::new);
/// assert!(x < y);
/// assert_eq!(y.get(), 1);
/// ```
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

/// Names for tracks. They are numbered from 0, in the order in which they are first asked for.
///
/// ```
/// use mata_tracks::{Track, TrackNames};
///
/// let mut names = TrackNames::new();
/// let [x, y, x_again] = ["x", "y", "x"].map(|name| names.track(name));
/// assert_eq!([x, y, x_again], [0, 1, 0].map(Track::new));
/// assert_eq!(names.name(y), Some("y"));
/// ```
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
