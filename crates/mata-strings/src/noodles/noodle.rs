//! One noodle and its pieces.

use std::sync::Arc;

use mata_algos::{Reduction, concat_all, reduce_with, trim, try_minimize};
use mata_core::{Budget, LimitError, Nfa};

use super::cuts::Part;
use crate::transducer::{INPUT, OUTPUT, Transducer};

/// Up to this many states, a simulation takes next to no time.
const FEW_STATES: usize = 128;

/// The language of the word between two neighbouring boundaries of a [`Noodle`]. That word lies
/// within one variable of each side.
///
/// ```
/// use mata_algos::{shortest_word, single_word};
/// use mata_core::{Budget, Symbol};
/// use mata_strings::noodlify;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// // "ab" "c" = "a" "bc"
/// let [ab, c, a, bc] = ["ab", "c", "a", "bc"].map(|text| single_word(&word(text)));
/// let noodle = noodlify(&[&ab, &c], &[&a, &bc], &Budget::new())?.next().unwrap()?;
///
/// // The "b" is in the first variable on the left, and in the second on the right.
/// let middle = &noodle.pieces()[1];
/// assert_eq!(shortest_word(middle.nfa()), Some(word("b")));
/// assert_eq!((middle.left(), middle.right()), (0, 1));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Piece {
    nfa: Arc<Nfa>,
    /// Its pairs of words, and their outputs.
    through: Option<Arc<(Transducer, Arc<Nfa>)>>,
    part: Part,
}

impl Piece {
    /// The piece of a trimmed `nfa`, which may be how a transducer without silent steps is stored.
    pub(super) fn new(
        nfa: Nfa,
        part: Part,
        is_transducer: bool,
        reduction: Option<Reduction>,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let reduced = |nfa: Nfa| match reduction {
            Some(reduction) => reduce_with(&nfa, reduction, budget).map(|it| it.nfa),
            None => Ok(nfa),
        };
        // The words on one tape are far simpler than the transducer, in ways that no simulation sees.
        let simplified = |nfa: Nfa| {
            if reduction.is_none() || nfa.num_states() <= FEW_STATES {
                return reduced(nfa);
            }
            let minimal =
                budget.try_within(nfa.num_states(), |budget| try_minimize(&nfa, budget))?;
            minimal.map_or_else(|| reduced(nfa), Ok)
        };
        let (nfa, through) = if is_transducer {
            // The product was reduced as a whole, so little is gained in a large part of it.
            let steps = if nfa.num_states() <= FEW_STATES {
                reduced(nfa)?
            } else {
                nfa
            };
            let pairs = Transducer::from_nfa(steps, 2);
            let outputs = Arc::new(simplified(pairs.words_on(OUTPUT, budget)?)?);
            (
                simplified(pairs.words_on(INPUT, budget)?)?,
                Some(Arc::new((pairs, outputs))),
            )
        } else {
            (reduced(nfa)?, None)
        };
        let nfa = Arc::new(nfa);
        Ok(Self { nfa, through, part })
    }

    /// The words that it spells: those of its transducer's steps, if it has one.
    pub(super) fn spelling(&self) -> &Nfa {
        self.transducer().map_or(&self.nfa, Transducer::nfa)
    }

    /// The states and bytes of its automata.
    pub(super) fn size(&self) -> (usize, usize) {
        let through = self.through.iter().flat_map(|it| [it.0.nfa(), &it.1]);
        through
            .chain([&*self.nfa])
            .fold((0, 0), |(states, bytes), nfa| {
                let own = 2 * size_of_val(nfa) + nfa.memory_usage();
                (states + nfa.num_states(), bytes + own)
            })
    }

    /// Its automaton, which is trimmed and accepts some word. Noodles that have the same piece
    /// share it, so [`Arc::as_ptr`] is a key for caching what is worked out about it.
    ///
    /// In a noodle of [`Transducer::noodlify`], it accepts the piece's inputs.
    pub fn nfa(&self) -> &Arc<Nfa> {
        &self.nfa
    }

    /// The piece's words on the right side. In a noodle of [`Transducer::noodlify`] they are its
    /// outputs, and otherwise this is [`nfa`](Self::nfa).
    pub fn right_nfa(&self) -> &Arc<Nfa> {
        self.through.as_ref().map_or(&self.nfa, |it| &it.1)
    }

    /// Which inputs go with which outputs, in a noodle of [`Transducer::noodlify`].
    pub fn transducer(&self) -> Option<&Transducer> {
        self.through.as_ref().map(|it| &it.0)
    }

    /// The index of the variable on the left side that the piece lies within. In a noodle of a
    /// [`Segmentation`](crate::Segmentation), it is the depth of the piece's segment.
    pub fn left(&self) -> usize {
        self.part.left as usize
    }

    /// The index of the variable on the right side that the piece lies within.
    pub fn right(&self) -> usize {
        self.part.right as usize
    }
}

/// One way in which the boundaries between the variables of an equation can fall. It is a row of
/// languages, its [`Piece`]s, and any words of theirs make a solution. See
/// [`noodlify`](crate::noodlify).
///
/// ```
/// use mata_algos::{all_words, single_word, words};
/// use mata_core::{Alphabet, Budget, Symbol};
/// use mata_strings::noodlify;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// // x "=" y = "key=value"
/// let (any, budget) = (all_words(&Alphabet::integers(128)), Budget::new());
/// let [sign, line] = ["=", "key=value"].map(|text| single_word(&word(text)));
/// let noodle = noodlify(&[&any, &sign, &any], &[&line], &budget)?.next().unwrap()?;
/// assert_eq!(noodle.pieces().len(), 3);
/// assert!(words(&noodle.left_language(0, &budget)?).eq([word("key")]));
/// assert!(words(&noodle.left_language(2, &budget)?).eq([word("value")]));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Noodle {
    pub(super) pieces: Vec<Piece>,
}

impl Noodle {
    /// The pieces, from the start of the word to its end.
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// The narrowed language of the variable at `position` on the left side: the concatenation of
    /// its pieces. If there is no variable at `position`, it has just the empty word.
    pub fn left_language(&self, position: usize, budget: &Budget) -> Result<Nfa, LimitError> {
        let own = self.pieces.iter().filter(|piece| piece.left() == position);
        joined(own.map(Piece::nfa), budget)
    }

    /// Like [`left_language`](Self::left_language), for the right side.
    pub fn right_language(&self, position: usize, budget: &Budget) -> Result<Nfa, LimitError> {
        let own = self.pieces.iter().filter(|piece| piece.right() == position);
        joined(own.map(Piece::right_nfa), budget)
    }
}

fn joined<'a>(
    pieces: impl Iterator<Item = &'a Arc<Nfa>>,
    budget: &Budget,
) -> Result<Nfa, LimitError> {
    let mut joined = concat_all(&Vec::from_iter(pieces.map(Arc::as_ref)), budget)?;
    trim(&mut joined);
    Ok(joined)
}
