//! Spelling a length-preserving transducer column by column (Frougny and Sakarovitch, "Synchronized
//! Rational Relations of Finite and Infinite Words", 1993).
//!
//! Write the words of a tuple below each other. A *column* is then one letter of each. The steps of
//! a transducer may fill the columns in any order, but only so far ahead. So a search can keep what
//! was read in a buffer, and spell each column once it is full.
//!
//! Here a column is always spelled alike: the lowest tape that is left comes first, in one step with
//! all the others that have its letter. So `(a, b, a)` is `101 a 010 b`. Then each tuple is one word,
//! and operations on the words are operations on the tuples.
//!
//! There is one exception, which keeps ranges cheap. To say that two tapes have *different* letters
//! of a range would take a state for each letter. So that is only done for the letters that are
//! `exact`. Any other letter may also come twice in a column, as in `01 a 10 a`.

use mata_algos::{try_remove_epsilon, try_trim};
use mata_core::{Alphabet, Budget, LimitError, State, Symbol};

use super::lags::Synchronous;
use crate::transducer::Transducer;
use crate::transducer::explore::{Explorer, explore};
use crate::transducer::steps::{Letters, SILENCE, Step, Tapes, lowest, members};

/// How a column becomes steps.
#[derive(Clone, Copy)]
pub(super) enum Spelling<'a> {
    /// As described above.
    EqualLettersTogether { exact: &'a Alphabet },
    /// One step for each tape.
    TapeByTape,
}

/// Some places in one column that hold the same letter, which is one of `first..=last`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Cell {
    column: u32,
    tapes: Tapes,
    first: Symbol,
    last: Symbol,
}

impl Cell {
    fn letters(self) -> Letters {
        self.first..=self.last
    }

    fn with_letters(self, letters: Letters) -> Self {
        let (first, last) = letters.into_inner();
        Self {
            first,
            last,
            ..self
        }
    }

    /// The cell in which both hold one letter, if they can.
    fn meet(self, other: Self) -> Option<Self> {
        let letters = self.first.max(other.first)..=self.last.min(other.last);
        let tapes = self.tapes | other.tapes;
        (!letters.is_empty()).then(|| Self { tapes, ..self }.with_letters(letters))
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Node {
    state: State,
    /// The tapes of column 0 that are spelled already.
    spelled: Tapes,
    /// What was read and is not spelled yet, by column and then by lowest tape.
    buffer: Vec<Cell>,
}

impl Node {
    /// How many cells of the buffer are in column 0. They come first.
    fn first_column(&self) -> usize {
        self.buffer.partition_point(|cell| cell.column == 0)
    }

    /// The first column in which `tape` has no letter. Nothing is spelled yet.
    fn next_column(&self, tape: usize) -> u32 {
        let cells = self.buffer.iter();
        cells.filter(|cell| cell.tapes >> tape & 1 == 1).count() as u32
    }

    fn insert(&mut self, cell: Cell) {
        let place = |cell: &Cell| (cell.column, lowest(cell.tapes));
        let at = self.buffer.partition_point(|it| place(it) < place(&cell));
        self.buffer.insert(at, cell);
    }
}

impl Synchronous {
    /// Its tuples over the `allowed` letters, spelled in columns. The result has no silent steps.
    pub(super) fn in_columns(
        &self,
        allowed: &Alphabet,
        spelling: Spelling<'_>,
        budget: &Budget,
    ) -> Result<Transducer, LimitError> {
        let transducer = &self.transducer;
        let speller = Speller {
            transducer,
            all_tapes: (1 << transducer.num_tapes) - 1,
            allowed,
            spelling,
        };
        let initial = transducer.initial().iter().map(|state| Node {
            state,
            spelled: 0,
            buffer: Vec::new(),
        });
        let draft = explore(initial, budget, |node, out| {
            out.charge(1, 2 * size_of_val(&*node.buffer))?;
            speller.expand(&node, out)?;
            Ok(node.buffer.is_empty() && transducer.nfa.is_final(node.state))
        })?;
        let mut spelled = (draft.contracted(budget)?).finish(transducer.num_tapes, budget)?;
        if spelled.nfa.has_epsilon() {
            spelled.nfa = try_remove_epsilon(&spelled.nfa, budget)?;
            try_trim(&mut spelled.nfa, budget)?;
        }
        Ok(spelled)
    }
}

struct Speller<'a> {
    transducer: &'a Transducer,
    all_tapes: Tapes,
    allowed: &'a Alphabet,
    spelling: Spelling<'a>,
}

type Out<'a, 'b> = &'a mut Explorer<'b, Node>;

impl Speller<'_> {
    fn is_full(&self, node: &Node) -> bool {
        let cells = node.buffer[..node.first_column()].iter();
        cells.fold(node.spelled, |tapes, cell| tapes | cell.tapes) == self.all_tapes
    }

    /// Spells a step of the first column if that is full, and otherwise reads on.
    fn expand(&self, node: &Node, out: Out<'_, '_>) -> Result<(), LimitError> {
        if self.is_full(node) {
            return match self.spelling {
                Spelling::EqualLettersTogether { exact } => {
                    self.spell_together(node.clone(), 1, exact, out)
                }
                Spelling::TapeByTape => self.spell_one_tape(node, out),
            };
        }
        self.transducer.try_for_each_step(node.state, |step| {
            if step.tapes == 0 {
                return self.read(node, step, SILENCE, out);
            }
            let columns = members(step.tapes).map(|tape| node.next_column(tape));
            let is_in_one_column = columns.clone().min() == columns.max();
            for letters in self.allowed.ranges_in(step.letters()) {
                if is_in_one_column {
                    self.read(node, step, letters, out)?;
                } else {
                    // A letter that is copied into another column has to be remembered.
                    for_each_letter(letters, out, |it, out| self.read(node, step, it..=it, out))?;
                }
            }
            Ok(())
        })
    }

    /// Puts the `letters` of `step` into the buffer, which is a silent step of the result.
    fn read(
        &self,
        node: &Node,
        step: Step,
        letters: Letters,
        out: Out<'_, '_>,
    ) -> Result<(), LimitError> {
        let (first, last) = letters.into_inner();
        let mut next = Node {
            state: step.target,
            spelled: 0,
            buffer: Vec::with_capacity(node.buffer.len() + 1),
        };
        next.buffer.extend_from_slice(&node.buffer);
        let mut left = step.tapes;
        while left != 0 {
            let column = node.next_column(left.trailing_zeros() as usize);
            let beside = members(left).filter(|&tape| node.next_column(tape) == column);
            let tapes = beside.fold(0, |tapes, tape| tapes | 1 << tape);
            next.insert(Cell {
                column,
                tapes,
                first,
                last,
            });
            left &= !tapes;
        }
        out.charge(4 + next.buffer.len(), 0)?;
        // A step that adds to the first column needs no state, as that is full after a few.
        match next.first_column() > node.first_column() {
            true => self.expand(&next, out),
            false => out.step(0, SILENCE, next),
        }
    }

    /// Spells the first cell of the buffer, together with each choice of the cells of its column
    /// that can equal it. For those before `undecided`, the choice is made.
    fn spell_together(
        &self,
        mut node: Node,
        undecided: usize,
        exact: &Alphabet,
        out: Out<'_, '_>,
    ) -> Result<(), LimitError> {
        for at in undecided..node.first_column() {
            if let Some(joint) = node.buffer[0].meet(node.buffer[at]) {
                let mut joined = node.clone();
                joined.buffer[0] = joint;
                joined.buffer.remove(at);
                self.spell_together(joined, at, exact, out)?;
            }
        }
        let cell = node.buffer.remove(0);

        // An exact letter must not come again in this column, so those that might go one by one.
        let later = node.buffer[..node.first_column()].iter();
        let common = later.filter_map(|&it| cell.meet(it));
        let repeatable = Alphabet::from_ranges(common.flat_map(|it| exact.ranges_in(it.letters())));
        if repeatable.is_empty() {
            return self.spell(cell, node, out);
        }
        for letters in Alphabet::from_ranges([cell.letters()])
            .difference(&repeatable)
            .ranges()
        {
            self.spell(cell.with_letters(letters), node.clone(), out)?;
        }
        repeatable.ranges().try_for_each(|letters| {
            for_each_letter(letters, out, |letter, out| {
                self.spell_once(cell.with_letters(letter..=letter), node.clone(), out)
            })
        })
    }

    /// Spells a `cell` of one letter, and takes that letter out of the rest of its column.
    fn spell_once(&self, cell: Cell, node: Node, out: Out<'_, '_>) -> Result<(), LimitError> {
        let later = &node.buffer[..node.first_column()];
        let Some(at) = later.iter().position(|&it| cell.meet(it).is_some()) else {
            return self.spell(cell, node, out);
        };
        let (other, letter) = (later[at], cell.first);
        let below = letter.previous().map(|last| other.first..=last);
        let above = letter.next().map(|first| first..=other.last);
        for letters in below.into_iter().chain(above).filter(|it| !it.is_empty()) {
            let mut narrowed = node.clone();
            narrowed.buffer[at] = other.with_letters(letters);
            self.spell_once(cell, narrowed, out)?;
        }
        Ok(())
    }

    /// Spells the lowest tape that is left of the first column.
    fn spell_one_tape(&self, node: &Node, out: Out<'_, '_>) -> Result<(), LimitError> {
        let mut node = node.clone();
        let cell = node.buffer.remove(0);
        let (tape, others) = (lowest(cell.tapes), cell.tapes - lowest(cell.tapes));
        if others == 0 {
            return self.spell(cell, node, out);
        }
        for_each_letter(cell.letters(), out, |letter, out| {
            let (cell, mut node) = (cell.with_letters(letter..=letter), node.clone());
            node.insert(Cell {
                tapes: others,
                ..cell
            });
            self.spell(
                Cell {
                    tapes: tape,
                    ..cell
                },
                node,
                out,
            )
        })
    }

    /// Adds the step for a `cell` that was taken out of the buffer of `node`.
    fn spell(&self, cell: Cell, mut node: Node, out: Out<'_, '_>) -> Result<(), LimitError> {
        node.spelled |= cell.tapes;
        if node.spelled == self.all_tapes {
            node.spelled = 0;
            node.buffer.iter_mut().for_each(|cell| cell.column -= 1);
        }
        out.step(cell.tapes, cell.letters(), node)
    }
}

/// Calls `add`, which makes a state, for each of the `letters`. Too many are an error at once.
fn for_each_letter(
    letters: Letters,
    out: Out<'_, '_>,
    mut add: impl FnMut(Symbol, Out<'_, '_>) -> Result<(), LimitError>,
) -> Result<(), LimitError> {
    let (first, last) = (letters.start().get(), letters.end().get());
    out.expect_states((last - first) as usize)?;
    (first..=last).try_for_each(|letter| add(Symbol::new(letter), out))
}
