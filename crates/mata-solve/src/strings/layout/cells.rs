//! The rows of cells, and the links between them.
//!
//! A concatenation and a slice have rows of their own, which are linked to those of their parts. So a
//! chain between two atoms on one concatenation need not know in which part it lies.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use hashbrown::HashMap;
use num_traits::ToPrimitive;

use super::periods::Period;
use super::sets::Set;
use crate::expr::no_answer::NoAnswer;
use crate::expr::value::LAST_CHARACTER;
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::Assignment;
use crate::strings::atoms::{Atoms, candidate_length};
use crate::strings::regexes::Regexes;
use crate::strings::texts::{Text, TextId};
use crate::support::union_find::leader;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Cell {
    pub(super) row: usize,
    pub(super) at: usize,
}

/// What is known of the characters in one row, without a look at others.
pub(super) enum Fact {
    Word(Vec<u32>),
    /// The code of the one cell, and its value.
    Letter(Sum, u32),
    /// Every cell is in the set, because of these literals.
    Everywhere(Set, Vec<Formula>),
    /// Every cell is in the set for its position, because of these literals.
    Periodic {
        period: Arc<Period>,
        /// The last cell, if positions count back from it.
        last: Option<usize>,
        literals: Vec<Formula>,
    },
}

impl Fact {
    #[inline]
    pub(super) fn set(&self, at: usize, regexes: &mut Regexes) -> Set {
        match self {
            Self::Word(word) => regexes.range(word[at], word[at]),
            Self::Letter(_, code) => regexes.range(*code, *code),
            Self::Everywhere(set, _) => *set,
            Self::Periodic { period, last, .. } => period.set(last.map_or(at, |it| it - at)),
        }
    }
}

pub(super) struct Row {
    pub(super) text: TextId,
    /// The numbers of its cells among all cells.
    pub(super) cells: Range<usize>,
    pub(super) facts: Vec<Fact>,
    links: Vec<usize>,
}

/// That cell `i` of the row `part` is cell `at + i` of the row `whole`.
pub(super) struct Link {
    pub(super) part: usize,
    pub(super) whole: usize,
    pub(super) at: usize,
    pub(super) cause: Cause,
}

#[derive(Clone, Copy)]
pub(super) enum Cause {
    /// The whole is a concatenation, and this is the index of the part in it.
    Part(usize),
    Slice,
    Literal(Formula),
}

/// A link, and whether it is passed from the whole into the part.
pub(super) type Move = (usize, bool);

#[derive(Default)]
pub(super) struct Cells {
    /// By ascending texts.
    pub(super) rows: Vec<Row>,
    pub(super) links: Vec<Link>,
    /// For each cell, the first one of its class.
    classes: Vec<u32>,
}

impl Cells {
    /// The rows of `texts`, which ascend and include their own parts.
    pub(super) fn new(
        texts: &[TextId],
        atoms: &Atoms<'_>,
        values: &Assignment,
    ) -> Result<Self, NoAnswer> {
        let mut cells = Self::default();
        for &text in texts {
            let (row, first) = (cells.rows.len(), cells.len());
            let length = candidate_length(atoms.positions.size(text), values);
            NoAnswer::check_length(first.saturating_add(length))?;
            cells.rows.push(Row {
                text,
                cells: first..first + length,
                facts: Vec::new(),
                links: Vec::new(),
            });
            match (atoms.texts.word(text)?, atoms.texts.get(text)) {
                (Some(word), _) => cells.rows[row].facts.push(Fact::Word(word)),
                (_, Text::Letter(code)) => {
                    let value = code
                        .value(values)
                        .to_u32()
                        .filter(|&it| it <= LAST_CHARACTER);
                    cells.rows[row]
                        .facts
                        .extend(value.map(|it| Fact::Letter(code.clone(), it)));
                }
                (_, Text::Slice { whole, start, .. }) => {
                    cells.link(
                        row,
                        cells.row(*whole),
                        candidate_length(start, values),
                        Cause::Slice,
                    )?;
                }
                (_, Text::Concat(parts)) => {
                    let mut at = 0;
                    for (before, &part) in parts.iter().enumerate() {
                        cells.link(cells.row(part), row, at, Cause::Part(before))?;
                        at += cells.length(cells.row(part));
                    }
                }
                _ => {}
            }
        }
        Ok(cells)
    }

    pub(super) fn len(&self) -> usize {
        self.rows.last().map_or(0, |it| it.cells.end)
    }

    pub(super) fn row(&self, text: TextId) -> usize {
        let row = self.rows.partition_point(|it| it.text < text);
        debug_assert_eq!(self.rows[row].text, text);
        row
    }

    pub(super) fn length(&self, row: usize) -> usize {
        self.rows[row].cells.len()
    }

    pub(super) fn link(
        &mut self,
        part: usize,
        whole: usize,
        at: usize,
        cause: Cause,
    ) -> Result<(), NoAnswer> {
        if self.length(part) == 0 {
            return Ok(());
        } else if at.saturating_add(self.length(part)) > self.length(whole) {
            return Err(NoAnswer::Undecided(
                "a fault in mata, whose lengths do not fit together",
            ));
        }
        for row in [part, whole] {
            self.rows[row].links.push(self.links.len());
        }
        self.links.push(Link {
            part,
            whole,
            at,
            cause,
        });
        Ok(())
    }

    /// Finds the classes, by union-find. Call it after the last link.
    pub(super) fn join(&mut self) {
        let mut leaders = Vec::from_iter(0..self.len() as u32);
        for link in &self.links {
            let in_whole = self.rows[link.whole].cells.start + link.at..;
            for (left, right) in self.rows[link.part].cells.clone().zip(in_whole) {
                let (left, right) = (leader(&mut leaders, left), leader(&mut leaders, right));
                leaders[left.max(right)] = left.min(right) as u32;
            }
        }
        // A leader comes before its followers, so one pass leads each straight to it.
        for cell in 0..leaders.len() {
            leaders[cell] = leaders[leaders[cell] as usize];
        }
        self.classes = leaders;
    }

    /// The class of each cell of `row`.
    pub(super) fn classes(&self, row: usize) -> &[u32] {
        &self.classes[self.rows[row].cells.clone()]
    }

    pub(super) fn class(&self, cell: Cell) -> usize {
        self.classes(cell.row)[cell.at] as usize
    }

    /// A shortest chain of links from `start` to a cell for which `is_goal` returns a value. Returns the chain,
    /// that cell and that value.
    pub(super) fn chain<T>(
        &self,
        start: Cell,
        mut is_goal: impl FnMut(Cell) -> Option<T>,
    ) -> Option<(Vec<Move>, Cell, T)> {
        let mut came_from = HashMap::<Cell, Option<(Cell, Move)>>::from([(start, None)]);
        let mut queue = VecDeque::from([start]);
        while let Some(cell) = queue.pop_front() {
            if let Some(found) = is_goal(cell) {
                let back = std::iter::successors(came_from[&cell], |it| came_from[&it.0]);
                let mut moves = Vec::from_iter(back.map(|it| it.1));
                moves.reverse();
                return Some((moves, cell, found));
            }
            for &id in &self.rows[cell.row].links {
                let link = &self.links[id];
                let is_inward = link.part != cell.row;
                let (row, at) = match is_inward {
                    true => (link.part, cell.at.wrapping_sub(link.at)),
                    false => (link.whole, cell.at + link.at),
                };
                if at < self.length(row) {
                    came_from.entry(Cell { row, at }).or_insert_with(|| {
                        queue.push_back(Cell { row, at });
                        Some((cell, (id, is_inward)))
                    });
                }
            }
        }
        None
    }
}
