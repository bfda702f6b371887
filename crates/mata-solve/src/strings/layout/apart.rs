//! Parts that stand where they must not: disequations, and negated `contains`.
//!
//! A part of a short, fixed length is explained cell by cell. Any other would need a lemma for each length.
//! So a disequation gets a new variable `d`, and says that the cells at `d` differ. A negated `contains` is
//! about all positions, and gets an instance for the position that broke it.

use super::cells::{Cell, Fact};
use super::explanation::Explanation;
use super::sets::{Set, complement};
use super::state::{Apart, Layout};
use crate::engine::theory::Lemma;
use crate::expr::no_answer::NoAnswer;
use crate::integers::sum::Sum;
use crate::logic::variables::Kind;
use crate::strings::atoms::{Occurrence, Span};

/// A part of a constant length up to this is explained cell by cell.
const LONGEST_SPELLED: usize = 32;

impl Layout<'_, '_> {
    /// The first start of `apart` at which each class of the part `is_same` as that of the whole.
    pub(super) fn first_match(
        &mut self,
        apart: &Apart,
        is_same: impl Fn(&Self, usize, usize) -> bool,
    ) -> Result<Option<usize>, NoAnswer> {
        for start in apart.starts.clone() {
            let (part, whole) = (
                self.cells.classes(apart.part),
                &self.cells.classes(apart.whole)[start..],
            );
            let pairs = part.iter().zip(whole);
            let common = pairs
                .take_while(|it| is_same(self, *it.0 as usize, *it.1 as usize))
                .count();
            if common == part.len() {
                return Ok(Some(start));
            }
            self.step(1 + common)?;
        }
        Ok(None)
    }

    /// Adds lemmas for the parts that are in a forbidden place whatever characters are chosen.
    pub(super) fn check_aparts(&mut self) -> Result<(), NoAnswer> {
        let is_same = |this: &Self, left: usize, right: usize| {
            left == right
                || this.sets[left] == this.sets[right]
                    && this.atoms.regexes.only_character(this.sets[left]).is_some()
        };
        let mut broken = Vec::new();
        for apart in self.aparts.clone() {
            let (Some(start), Some(occurrence)) = (
                self.first_match(&apart, is_same)?,
                self.atoms.positions.occurrence(apart.literal).cloned(),
            ) else {
                continue;
            };
            let is_short = self.size(apart.part).as_number().is_some()
                && self.cells.length(apart.part) <= LONGEST_SPELLED;
            match occurrence.span {
                _ if self.has_enough_lemmas() => break,
                _ if is_short => self.spell_out(&apart, &occurrence, start)?,
                Span::Anywhere => broken.push((apart, occurrence, start)),
                _ => self.witness(&apart, &occurrence)?,
            }
        }
        // An instance is a disequation. If an earlier one is broken, its own lemma comes first: instantiating
        // again would only repeat it.
        if self.lemmas.is_empty() {
            for (apart, occurrence, start) in broken {
                self.instantiate(&apart, &occurrence, start)?;
            }
        }
        Ok(())
    }

    fn spell_out(
        &mut self,
        apart: &Apart,
        occurrence: &Occurrence,
        start: usize,
    ) -> Result<(), NoAnswer> {
        let (mut why, zero) = (Explanation::default(), Sum::default());
        self.assume(&mut why, &[apart.literal], &[apart.part, apart.whole]);
        let room = self.size(apart.whole) - self.size(apart.part);
        why.at_least(&zero, zero.clone());
        why.below(&zero, room.clone() + Sum::number(1));
        why.non_negative
            .extend((occurrence.span == Span::Whole).then(|| -room));
        // Here `p` is where the part starts. The cells of a word need no explanation, so `p` can stay open.
        let is_word = matches!(
            self.cells.rows[apart.part].facts.first(),
            Some(Fact::Word(_))
        );
        let position = match occurrence.span {
            Span::Anywhere if is_word => None,
            Span::Anywhere => Some(self.position_of(apart, start)),
            _ => Some(occurrence.offset.clone()),
        };
        position.iter().for_each(|it| why.at(&zero, it.clone()));
        for at in 0..self.cells.length(apart.part) {
            let in_whole = (
                Cell {
                    row: apart.whole,
                    at: start + at,
                },
                Sum::number(at),
            );
            let in_part = Cell {
                row: apart.part,
                at,
            };
            match position.clone().filter(|_| !is_word) {
                Some(position) => {
                    self.equate(&mut why, &(in_part, Sum::number(at) - position), &in_whole)?
                }
                None => {
                    let others =
                        complement(self.atoms.regexes, self.sets[self.cells.class(in_part)]);
                    self.exclude(&mut why, &in_whole, others)?;
                }
            }
        }
        self.learn(why)
    }

    /// Says that there is a position at which the part differs from the whole, if it fits there.
    fn witness(&mut self, apart: &Apart, occurrence: &Occurrence) -> Result<(), NoAnswer> {
        if !self.memo.witnessed.insert(apart.literal) {
            return Ok(());
        }
        let (length, one) = (self.size(apart.part), Sum::number(1));
        let (room, atoms) = (self.size(apart.whole) - length.clone(), &mut *self.atoms);
        let position = Sum::from(atoms.formulas.fresh(Kind::Integer));
        let in_part = atoms.slice(occurrence.part, position.clone(), one.clone(), false)?;
        let in_whole = atoms.slice(
            occurrence.whole,
            occurrence.offset.clone() + position.clone(),
            one,
            false,
        )?;
        let fits = atoms.formulas.at_least(room.clone(), 0);
        let mismatch = [
            atoms.formulas.at_least(position.clone(), 0),
            atoms.formulas.at_least(length - position, 1),
            fits,
            !atoms.equal(in_part, in_whole)?,
        ];
        let mut cases = vec![atoms.formulas.and(mismatch), !fits];
        cases.extend((occurrence.span == Span::Whole).then(|| atoms.formulas.at_least(room, 1)));
        let differs = atoms.formulas.or(cases);
        let conclusion = atoms.guarded(&[occurrence.part, occurrence.whole], differs);
        self.lemmas
            .push(Lemma::Implication(vec![apart.literal], conclusion));
        Ok(())
    }

    fn instantiate(
        &mut self,
        apart: &Apart,
        occurrence: &Occurrence,
        start: usize,
    ) -> Result<(), NoAnswer> {
        let (position, atoms) = (self.position_of(apart, start), &mut *self.atoms);
        let is_there = atoms.stands_at(occurrence.part, occurrence.whole, position)?;
        let conclusion = atoms.guarded(&[occurrence.part, occurrence.whole], !is_there);
        self.lemmas
            .push(Lemma::Implication(vec![apart.literal], conclusion));
        Ok(())
    }

    /// A sum whose value is `start`, and which is likely to be where the part stands under other lengths too.
    fn position_of(&mut self, apart: &Apart, start: usize) -> Sum {
        let (cell, first) = (
            Cell {
                row: apart.whole,
                at: start,
            },
            Cell {
                row: apart.part,
                at: 0,
            },
        );
        if self.cells.length(apart.part) == 0 {
            return Sum::number(start);
        }
        let is_constant = |fact: &Fact, _: Set| matches!(fact, Fact::Word(_) | Fact::Letter(..));
        let to_part = self.cells.chain(cell, |it| (it == first).then_some(0));
        match to_part.or_else(|| self.nearest_fact(cell, Set::ANY_CHAR, is_constant)) {
            Some((moves, end, _)) => {
                Sum::number(end.at)
                    - self.follow(&mut Explanation::default(), Sum::default(), &moves)
            }
            None => Sum::number(start),
        }
    }
}
