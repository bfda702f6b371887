//! One layout, and what is kept from one to the next.

use std::ops::Range;
use std::sync::Arc;

use hashbrown::{HashMap, HashSet};
use mata_core::LimitError;
use mata_parse::regex::terms::TermId;

use super::cells::Cells;
use super::language::Language;
use super::sets::{Meets, Set};
use crate::engine::theory::Lemma;
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::{Assignment, Var};
use crate::strings::atoms::Atoms;
use crate::strings::texts::TextId;
use crate::support::gauge::Gauge;

/// Past this many bytes, the automata and intersections are forgotten.
const MOST_REMEMBERED: usize = 64 << 20;
/// One layout gives no more lemmas than this. Most would be about the same mistake.
const MOST_LEMMAS: usize = 64;

#[derive(Default)]
pub(in crate::strings) struct Memo {
    pub(super) meets: Meets,
    pub(super) languages: HashMap<TermId, Arc<Language>>,
    pub(super) bytes_of_languages: usize,
    /// The literals that have got a variable for the position of their mismatch.
    pub(super) witnessed: HashSet<Formula>,
    /// The replacements that have been unfolded, each with the position of its first match.
    pub(super) unfolded: HashMap<TextId, Var>,
    /// For a numeral, how many of its last digits have been unfolded, and the number that is left without them.
    pub(super) digits: HashMap<TextId, (usize, Sum)>,
    /// The pairs of numerals that are known to be equal exactly when their numbers are.
    pub(super) paired: HashSet<[TextId; 2]>,
}

impl Memo {
    pub(super) fn memory_usage(&self) -> usize {
        self.meets.memory_usage() + self.bytes_of_languages
    }

    pub(super) fn shrink(&mut self) {
        if self.memory_usage() > MOST_REMEMBERED {
            (self.meets, self.languages, self.bytes_of_languages) = Default::default();
        }
    }
}

/// That the row `part` stands at none of the `starts` in the row `whole`.
#[derive(Clone)]
pub(super) struct Apart {
    pub(super) literal: Formula,
    pub(super) part: usize,
    pub(super) whole: usize,
    pub(super) starts: Range<usize>,
}

/// That a row is in a language, because of these literals.
#[derive(Clone)]
pub(super) struct Regular {
    pub(super) literals: Vec<Formula>,
    pub(super) row: usize,
    pub(super) language: Arc<Language>,
}

/// Signs that layouts are getting nowhere.
#[derive(Clone, Copy, Default)]
pub(in crate::strings) struct Quality {
    /// Some lemma rules out little more than these very lengths.
    pub(in crate::strings) is_weak: bool,
    /// The links of the longest chain in a lemma. A long one goes round a variable that overlaps itself.
    pub(in crate::strings) longest_chain: usize,
}

pub(super) struct Layout<'l, 'a> {
    pub(super) atoms: &'l mut Atoms<'a>,
    pub(super) memo: &'l mut Memo,
    pub(super) values: &'l Assignment,
    pub(super) cells: Cells,
    pub(super) aparts: Vec<Apart>,
    pub(super) regulars: Vec<Regular>,
    /// For each class, the characters that all facts allow.
    pub(super) sets: Vec<Set>,
    pub(super) lemmas: Vec<Lemma>,
    pub(super) quality: Quality,
    pub(super) gauge: Gauge,
}

impl Layout<'_, '_> {
    pub(super) fn has_enough_lemmas(&self) -> bool {
        self.lemmas.len() >= MOST_LEMMAS
    }

    /// Adds a lemma for every case that has the texts of these `rows`, whose lengths are variables.
    pub(super) fn learn_about(&mut self, rows: &[usize], conclusion: Formula) {
        let (texts, atoms) = (
            Vec::from_iter(rows.iter().map(|&it| self.cells.rows[it].text)),
            &mut *self.atoms,
        );
        // Every such case says that their lengths are not negative.
        let premises = texts
            .iter()
            .map(|&it| atoms.formulas.at_least(atoms.positions.size(it).clone(), 0));
        let lemma = Lemma::Implication(premises.collect(), atoms.guarded(&texts, conclusion));
        self.lemmas.push(lemma);
    }

    pub(super) fn step(&mut self, work: usize) -> Result<(), LimitError> {
        let bytes = || {
            24 * self.cells.len() + self.memo.memory_usage() + self.atoms.positions.memory_usage()
        };
        self.gauge.step(work, bytes)
    }

    pub(super) fn sets_of(&self, row: usize) -> Vec<Set> {
        self.cells
            .classes(row)
            .iter()
            .map(|&it| self.sets[it as usize])
            .collect()
    }

    /// The characters of `row`, where `letters` has one for each class.
    pub(super) fn spelled(&self, row: usize, letters: &[u32]) -> Vec<u32> {
        self.cells
            .classes(row)
            .iter()
            .map(|&it| letters[it as usize])
            .collect()
    }
}
