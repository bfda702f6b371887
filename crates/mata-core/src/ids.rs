//! The two 32-bit ids, with their casts in one place.

use std::fmt;

/// A state of an automaton. The states of an automaton are `0..num_states()`.
///
/// ```
/// use mata_core::State;
///
/// let state = State::new(2);
/// let names = ["start", "middle", "end"];
/// assert_eq!(names[state.index()], "end");
/// assert_eq!(State::from_index(2), state);
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State(u32);

impl State {
    /// The most states that one automaton can have, 2³¹.
    pub const LIMIT: usize = 1 << 31;

    /// The state with this number.
    #[inline]
    pub const fn new(id: u32) -> Self {
        Self(id)
    }

    /// The state at this position of a per-state table.
    ///
    /// # Panics
    /// If `index` does not fit in 32 bits.
    #[inline]
    pub fn from_index(index: usize) -> Self {
        Self(u32::try_from(index).expect("a state id has 32 bits"))
    }

    /// The state's number.
    #[inline]
    pub const fn get(self) -> u32 {
        self.0
    }

    /// The state's position in a per-state table.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The states `0..count`.
    #[inline]
    pub(crate) fn first(
        count: usize,
    ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone + use<> {
        (0..Self::from_index(count).0).map(Self)
    }
}

/// A transition label. Any 32-bit value will do, and large ones cost nothing extra.
///
/// ```
/// use mata_core::Symbol;
///
/// let a = Symbol::from('a');
/// assert_eq!(a, Symbol::new(97));
/// assert_eq!(a.next(), Some(Symbol::from('b')));
/// assert_eq!(Symbol::EPSILON.next(), None);
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

impl Symbol {
    /// The lowest symbol.
    pub const MIN: Self = Self(0);
    /// The highest symbol, which is an epsilon in every automaton.
    /// [`Nfa::set_first_epsilon`](crate::Nfa::set_first_epsilon) declares further ones.
    pub const EPSILON: Self = Self(u32::MAX);

    /// The symbol with this number.
    #[inline]
    pub const fn new(id: u32) -> Self {
        Self(id)
    }

    /// The symbol's number.
    #[inline]
    pub const fn get(self) -> u32 {
        self.0
    }

    /// The symbol's position in a per-symbol table.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The next higher symbol, if there is one.
    #[inline]
    pub fn next(self) -> Option<Self> {
        self.0.checked_add(1).map(Self)
    }

    /// The next lower symbol, if there is one.
    #[inline]
    pub fn previous(self) -> Option<Self> {
        self.0.checked_sub(1).map(Self)
    }
}

/// A sequence of symbols.
///
/// ```
/// use mata_core::{Symbol, Word};
///
/// let word: Word = "ab".chars().map(Symbol::from).collect();
/// assert_eq!(word, [97, 98].map(Symbol::new));
/// ```
pub type Word = Vec<Symbol>;

impl From<char> for Symbol {
    /// The symbol numbered by the character's code point.
    #[inline]
    fn from(character: char) -> Self {
        Self(character.into())
    }
}

macro_rules! number_like {
    ($id:ty) => {
        impl From<u32> for $id {
            #[inline]
            fn from(id: u32) -> Self {
                Self(id)
            }
        }

        impl From<$id> for u32 {
            #[inline]
            fn from(id: $id) -> Self {
                id.0
            }
        }

        impl fmt::Display for $id {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&self.0, f)
            }
        }

        impl fmt::Debug for $id {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&self.0, f)
            }
        }
    };
}

number_like!(State);
number_like!(Symbol);
