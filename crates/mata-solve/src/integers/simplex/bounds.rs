//! Bounds on unknowns, and why they hold.

use dashu_int::IBig;

/// An unknown: a variable of the problem, or a *slack* that stands for a sum of variables.
pub(crate) type Column = usize;

/// A linear form, by ascending columns and with no coefficient of zero.
pub(crate) type Terms = Vec<(Column, IBig)>;

/// Why a bound was asserted. It is a number that the caller chose.
pub(crate) type Reason = u32;

/// The reasons of some bounds that cannot hold together.
pub(crate) type Conflict = Vec<Reason>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Lower,
    Upper,
}

impl Side {
    pub(crate) const BOTH: [Self; 2] = [Self::Lower, Self::Upper];

    pub(crate) fn opposite(self) -> Self {
        self.opposite_if(true)
    }

    #[inline]
    pub(crate) fn opposite_if(self, condition: bool) -> Self {
        Self::BOTH[self as usize ^ usize::from(condition)]
    }

    /// Whether a `bound` on this side rules out `value`.
    #[inline]
    pub(crate) fn excludes(self, bound: &IBig, value: &IBig) -> bool {
        match self {
            Self::Lower => value < bound,
            Self::Upper => value > bound,
        }
    }

    /// The bound on the opposite side that holds exactly when this one does not: `x ≥ 3` gives `x ≤ 2`.
    pub(crate) fn negated(self, bound: &IBig) -> (Self, IBig) {
        match self {
            Self::Lower => (Self::Upper, bound - IBig::ONE),
            Self::Upper => (Self::Lower, bound + IBig::ONE),
        }
    }

    /// The bound on an integer `x` that a `bound` on this side of `factor * x` gives.
    #[inline]
    pub(crate) fn divided(self, bound: &IBig, factor: &IBig) -> (Self, IBig) {
        use num_integer::Integer;
        match self.opposite_if(*factor < IBig::ZERO) {
            Self::Lower => (Self::Lower, -(-bound).div_floor(factor)),
            Self::Upper => (Self::Upper, bound.div_floor(factor)),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Bound {
    pub(crate) value: IBig,
    pub(crate) reason: Reason,
}
