//! The characters that each class may have, and the classes that may have none.

use super::cells::{Cell, Fact};
use super::explanation::Explanation;
use super::sets::{Set, complement};
use super::state::Layout;
use crate::expr::no_answer::NoAnswer;
use crate::integers::sum::Sum;

/// One fact gives at most this many lemmas, since a word in a wrong place clashes at most of its cells.
const MOST_OF_A_FACT: usize = 2;

impl Layout<'_, '_> {
    /// Finds the set of each class. A fact that would leave none gives a lemma.
    pub(super) fn meet_facts(&mut self) -> Result<(), NoAnswer> {
        self.sets = vec![Set::ANY_CHAR; self.cells.len()];
        for row in 0..self.cells.rows.len() {
            for fact in 0..self.cells.rows[row].facts.len() {
                self.step(4 * self.cells.length(row))?;
                let (regexes, mut clashes) = (&mut *self.atoms.regexes, Vec::new());
                let own = &self.cells.rows[row].facts[fact];
                for (at, &class) in self.cells.classes(row).iter().enumerate() {
                    let (known, new) = (&mut self.sets[class as usize], own.set(at, regexes));
                    match self.memo.meets.of(regexes, *known, new) {
                        Set::NOTHING => clashes.push(Cell { row, at }),
                        common => *known = common,
                    }
                }
                for cell in clashes.into_iter().take(MOST_OF_A_FACT) {
                    if self.has_enough_lemmas() {
                        return Ok(());
                    }
                    self.explain_clash(cell, fact)?;
                }
            }
        }
        Ok(())
    }

    fn explain_clash(&mut self, cell: Cell, fact: usize) -> Result<(), NoAnswer> {
        let own = self.cells.rows[cell.row].facts[fact].set(cell.at, self.atoms.regexes);
        let (mut why, here) = (Explanation::default(), (cell, Sum::default()));
        why.at_least(&here.1, Sum::default());
        why.below(&here.1, self.size(cell.row));
        let mut excluded = complement(self.atoms.regexes, own);
        let Some((moves, other, second)) =
            self.nearest_fact(cell, own, |_, left| left == Set::NOTHING)
        else {
            self.use_fact(&mut why, &here, fact, excluded);
            self.exclude(&mut why, &here, own)?;
            return self.learn(why);
        };
        self.step(64 * moves.len())?;
        let there = (other, self.follow(&mut why, Sum::default(), &moves));
        let mut excluded_there = own;
        // The lemma pins one fact to its own set. Of the other it only asks that it stays outside that set,
        // which covers more values. A code is best for that role, and next a position in a word.
        match (
            &self.cells.rows[cell.row].facts[fact],
            &self.cells.rows[other.row].facts[second],
        ) {
            (Fact::Letter(left, _), Fact::Letter(right, _)) => {
                let difference = left.clone() - right.clone();
                why.conditions
                    .push(!self.atoms.formulas.is_within(difference, 0.into()));
                return self.learn(why);
            }
            (Fact::Letter(..), theirs) | (Fact::Word(_), theirs @ Fact::Everywhere(..)) => {
                excluded = theirs.set(other.at, self.atoms.regexes);
                excluded_there = complement(self.atoms.regexes, excluded);
            }
            _ => {}
        }
        self.use_fact(&mut why, &here, fact, excluded);
        self.use_fact(&mut why, &there, second, excluded_there);
        self.learn(why)
    }
}
