//! Characters for the classes, chosen greedily.
//!
//! A character that is in no forbidden word can complete none. So the first attempt gives one such character
//! to all classes that have a choice. Disequations may need several, so the second attempt takes another for
//! each row, and the third for each class. Few layouts need more than that.

use hashbrown::{HashMap, HashSet};

use super::language::{after, run, sorted};
use super::sets::{Set, characters};
use super::state::Layout;
use crate::expr::no_answer::NoAnswer;
use crate::strings::regexes::{Regexes, from_char, to_char};

/// The characters that read best in a model come first.
const BEST_FIRST: [(char, char); 5] = [
    ('a', 'z'),
    ('0', '9'),
    ('A', 'Z'),
    (' ', '~'),
    ('\0', char::MAX),
];
/// Classes take turns among this many characters. A prime keeps that out of step with most rows.
const MOST_CANDIDATES: usize = 61;

/// For a set, some of its characters, the best first. Those that are `taken` count only if it has no others.
pub(super) fn candidates(
    regexes: &Regexes,
    set: Set,
    taken: &HashSet<u32>,
    most: usize,
) -> Vec<u32> {
    let own = characters(regexes, set);
    let within = |(low, high): (char, char)| {
        let ranges = own
            .ranges()
            .map(move |it| (*it.start().max(&low), *it.end().min(&high)));
        ranges
            .filter(|it| it.0 <= it.1)
            .flat_map(|it| from_char(it.0)..=from_char(it.1))
    };
    let mut seen = HashSet::new();
    let all = BEST_FIRST.into_iter().flat_map(within);
    let unused = all
        .clone()
        .filter(|&it| !taken.contains(&it) && seen.insert(it));
    match Vec::from_iter(unused.take(most)) {
        none if none.is_empty() => all.take(most).collect(),
        some => some,
    }
}

/// How often the next character of a set is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Change {
    Never,
    EachRow,
    EachClass,
}

/// Hands out characters.
struct Supply {
    taken: HashSet<u32>,
    known: HashMap<Set, Vec<u32>>,
    change: Change,
    handed_out: usize,
}

impl Supply {
    /// A character of `set` for a cell of `row`, unless the set is empty.
    fn next(&mut self, set: Set, row: usize, regexes: &Regexes) -> Option<u32> {
        regexes.only_character(set).or_else(|| {
            let own = self.known.entry(set);
            let own = own.or_insert_with(|| candidates(regexes, set, &self.taken, MOST_CANDIDATES));
            self.handed_out += 1;
            let turn = match self.change {
                Change::Never => 0,
                Change::EachRow => row,
                Change::EachClass => self.handed_out - 1,
            };
            own.get(turn.checked_rem(own.len())?).copied()
        })
    }
}

impl Layout<'_, '_> {
    /// A character for each class under which every literal holds, if such are found without a search.
    pub(super) fn greedy_letters(&mut self) -> Result<Option<Vec<u32>>, NoAnswer> {
        let rows = self.aparts.iter().flat_map(|it| [it.part, it.whole]);
        let rows = HashSet::<usize>::from_iter(rows).into_iter();
        let sets = HashSet::<Set>::from_iter(rows.flat_map(|it| self.sets_of(it)));
        let taken = HashSet::from_iter(
            sets.into_iter()
                .filter_map(|it| self.atoms.regexes.only_character(it)),
        );
        let mut supply = Supply {
            taken,
            known: HashMap::new(),
            change: Change::Never,
            handed_out: 0,
        };
        'attempts: for change in [Change::Never, Change::EachRow, Change::EachClass] {
            (supply.change, supply.handed_out) = (change, 0);
            let Some(letters) = self.letters_from(&mut supply)? else {
                continue;
            };
            for apart in self.aparts.clone() {
                if self
                    .first_match(&apart, |_, left, right| letters[left] == letters[right])?
                    .is_some()
                {
                    continue 'attempts;
                }
            }
            return Ok(Some(letters));
        }
        Ok(None)
    }

    /// Spells a match of each regex in turn, and then fills the other classes.
    fn letters_from(&mut self, supply: &mut Supply) -> Result<Option<Vec<u32>>, NoAnswer> {
        let (mut sets, budget) = (self.sets.clone(), &self.atoms.formulas.budget().clone());
        let regexes = &mut *self.atoms.regexes;
        for regular in &self.regulars {
            let (language, classes) = (&*regular.language, self.cells.classes(regular.row));
            let own = Vec::from_iter(classes.iter().map(|&it| sets[it as usize]));
            let (symbols, finals) = (
                language.symbols(&own, regexes),
                sorted(language.forward.finals()),
            );
            let ahead = run(
                &language.backward,
                finals,
                own.iter().rev().map(|it| &symbols[it]),
                budget,
            )?;
            if ahead.len() <= classes.len() {
                return Ok(None);
            }
            let mut states = sorted(language.forward.initial());
            for (&class, targets) in classes.iter().zip(ahead.iter().rev().skip(1)) {
                let open = language.between(&states, targets, regexes);
                let open = self.memo.meets.of(regexes, open, sets[class as usize]);
                let Some(letter) = supply.next(open, regular.row, regexes) else {
                    return Ok(None);
                };
                sets[class as usize] = regexes.range(letter, letter);
                let symbol = language.classes.symbol(to_char(letter));
                states = after(&language.forward, &states, &symbol.into_iter().collect());
                states.retain(|it| targets.binary_search(it).is_ok());
                self.gauge.step(64 + 8 * states.len(), || 0)?;
            }
        }
        let mut letters = vec![0; sets.len()];
        for row in 0..self.cells.rows.len() {
            for (cell, &class) in self.cells.rows[row]
                .cells
                .clone()
                .zip(self.cells.classes(row))
            {
                if cell == class as usize {
                    letters[cell] = supply.next(sets[cell], row, regexes).unwrap_or_default();
                }
            }
        }
        Ok(Some(letters))
    }
}
