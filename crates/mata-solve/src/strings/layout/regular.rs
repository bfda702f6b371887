//! Rows that have no match of their regex.
//!
//! The lemma names a *window* of cells that no match has. Where it can, it does not tie that window to the
//! start or the end of the row: no word of `(ab)*` has `aa` anywhere.

use mata_core::State;

use super::cells::Cell;
use super::explanation::Explanation;
use super::language::{States, after, run, sorted};
use super::sets::{Set, complement};
use super::state::{Layout, Regular};
use crate::expr::no_answer::NoAnswer;
use crate::integers::sum::Sum;
use crate::strings::lengths::is_among;

impl Layout<'_, '_> {
    /// Adds a lemma if no word of the language is as long as its row.
    pub(super) fn check_length(&mut self, regular: &Regular) -> Result<(), NoAnswer> {
        if regular
            .language
            .lengths
            .contains(self.cells.length(regular.row))
        {
            return Ok(());
        }
        let (mut why, size) = (Explanation::default(), self.size(regular.row));
        self.assume(&mut why, &regular.literals, &[regular.row]);
        why.conditions.push(!is_among(
            self.atoms.formulas,
            &size,
            &regular.language.lengths,
        ));
        self.learn(why)
    }

    /// Adds a lemma if the sets of the row's cells spell no word of the language.
    pub(super) fn check_match(&mut self, regular: &Regular) -> Result<(), NoAnswer> {
        let (language, budget) = (&*regular.language, &self.atoms.formulas.budget().clone());
        let (nfa, sets) = (&language.forward, self.sets_of(regular.row));
        let symbols = language.symbols(&sets, self.atoms.regexes);
        let cells = Vec::from_iter(sets.iter().map(|it| &symbols[it]));
        // Where a run from these states gets stuck, and whether that is only because the row ends.
        let stuck = |start: States| {
            let layers = run(nfa, start, cells.iter().copied(), budget)?;
            let last = &layers[layers.len() - 1];
            let is_accepted = last.iter().any(|&it| nfa.is_final(it));
            Ok::<_, NoAnswer>((!is_accepted).then_some((layers.len() - 1, !last.is_empty())))
        };
        let Some(from_start) = stuck(sorted(nfa.initial()))? else {
            return Ok(());
        };
        let everywhere = || Vec::<State>::from_iter(nfa.states());
        let (end, is_at_end) = stuck(everywhere())?.unwrap_or(from_start);
        let last = if is_at_end {
            sorted(nfa.finals())
        } else {
            everywhere()
        };
        let mut ahead = run(
            &language.backward,
            last,
            cells[..end].iter().rev().copied(),
            budget,
        )?;
        ahead.reverse();
        let (first, is_at_start) = (end + 1 - ahead.len(), !ahead[0].is_empty());

        let (mut why, size) = (Explanation::default(), self.size(regular.row));
        self.assume(&mut why, &regular.literals, &[regular.row]);
        let (zero, width) = (Sum::default(), Sum::number(end - first));
        why.at_least(&zero, zero.clone());
        why.below(&width, size.clone() + Sum::number(1));
        if is_at_start {
            why.at(&zero, zero.clone());
        }
        if is_at_end {
            why.at(&width, size);
        }
        self.quality.is_weak |= is_at_start && is_at_end;
        // A cell need only lack the characters with which a run would get through.
        let mut states = if is_at_start {
            sorted(nfa.initial())
        } else {
            everywhere()
        };
        for (at, targets) in (first..end).zip(&ahead[1..]) {
            let open = language.between(&states, targets, self.atoms.regexes);
            let cell = Cell {
                row: regular.row,
                at,
            };
            self.exclude(&mut why, &(cell, Sum::number(at - first)), open)?;
            let closed: Set = complement(self.atoms.regexes, open);
            states = after(
                nfa,
                &states,
                &language.symbols(&[closed], self.atoms.regexes)[&closed],
            );
            self.step(64 + 8 * states.len())?;
        }
        self.learn(why)
    }
}
