//! One noodle and its pieces.

use std::sync::Arc;

use mata_algos::{empty_word, trim, try_concat_in_place};
use mata_core::{Budget, LimitError, Nfa};

use super::cuts::Part;

/// The language of the word between two neighbouring boundaries of a [`Noodle`].
#[derive(Clone, Debug)]
pub struct Piece {
    pub(super) nfa: Arc<Nfa>,
    pub(super) part: Part,
}

impl Piece {
    /// Its automaton, which is trimmed and accepts some word. Noodles that have the same piece
    /// share it, so [`Arc::as_ptr`] is a key for caching what is worked out about it.
    pub fn nfa(&self) -> &Arc<Nfa> {
        &self.nfa
    }

    /// The position on the left side of the variable that it lies within. In a noodle of a
    /// [`Segmentation`](crate::Segmentation), the depth of its segment.
    pub fn left(&self) -> usize {
        self.part.left as usize
    }

    /// The position on the right side of the variable that it lies within.
    pub fn right(&self) -> usize {
        self.part.right as usize
    }
}

/// One way in which the boundaries of an equation can fall.
#[derive(Clone, Debug)]
pub struct Noodle {
    pub(super) pieces: Vec<Piece>,
}

impl Noodle {
    /// The pieces, from the start of the word to its end.
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// The narrowed language of the variable at `position` on the left side: its pieces in a row.
    /// Where there is no variable, this is the empty word.
    pub fn left_language(&self, position: usize, budget: &Budget) -> Result<Nfa, LimitError> {
        self.joined(|piece| piece.left() == position, budget)
    }

    /// Like [`left_language`](Self::left_language), for the right side.
    pub fn right_language(&self, position: usize, budget: &Budget) -> Result<Nfa, LimitError> {
        self.joined(|piece| piece.right() == position, budget)
    }

    fn joined(&self, keep: impl Fn(&&Piece) -> bool, budget: &Budget) -> Result<Nfa, LimitError> {
        let mut joined = empty_word();
        for piece in self.pieces.iter().filter(keep) {
            try_concat_in_place(&mut joined, &piece.nfa, budget)?;
        }
        trim(&mut joined);
        Ok(joined)
    }
}
