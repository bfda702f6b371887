//! The kinds of section.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Explicit,
    Bits,
    Intervals,
    Transducer,
}

impl Kind {
    pub(super) const ALL: [Self; 4] = [
        Self::Explicit,
        Self::Bits,
        Self::Intervals,
        Self::Transducer,
    ];

    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Explicit => "@NFA-explicit",
            Self::Bits => "@NFA-bits",
            Self::Intervals => "@NFA-intervals",
            Self::Transducer => "@NFT-explicit",
        }
    }

    /// Whether a guard is one name.
    pub(super) fn is_explicit(self) -> bool {
        matches!(self, Self::Explicit | Self::Transducer)
    }
}
