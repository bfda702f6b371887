//! The steps of one layout, from the literals to words or lemmas.

use std::sync::Arc;

use super::cells::{Cause, Cells, Fact};
use super::explanation::Explanation;
use super::language::Language;
use super::sets::{Set, complement};
use super::state::{Apart, Layout, Memo, Quality, Regular};
use crate::engine::theory::Lemma;
use crate::expr::no_answer::NoAnswer;
use crate::expr::value::Value;
use crate::integers::linear::Arithmetic;
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::Assignment;
use crate::strings::atoms::{Atoms, Span, candidate_length};
use crate::strings::groups::{Group, Values};
use crate::strings::texts::{Text, TextId};
use crate::support::gauge::{Allowance, Gauge};

/// What a layout shows.
pub(in crate::strings) enum Laid {
    Words(Values),
    /// Lemmas that rule out the candidate lengths.
    Lemmas(Vec<Lemma>, Quality),
    /// The search for characters needs more work.
    Unfinished,
}

/// Lays out `texts`, which are all those of `group`. A search for characters may take this much `work`.
pub(in crate::strings) fn lay_out(
    group: &Group,
    texts: &[TextId],
    values: &Assignment,
    work: usize,
    atoms: &mut Atoms<'_>,
    memo: &mut Memo,
) -> Result<Laid, NoAnswer> {
    memo.shrink();
    let mut layout = Layout {
        cells: Cells::new(texts, atoms, values)?,
        gauge: Gauge::new(atoms.formulas.budget(), "laying out strings"),
        atoms,
        memo,
        values,
        aparts: Vec::new(),
        regulars: Vec::new(),
        sets: Vec::new(),
        lemmas: Vec::new(),
        quality: Quality::default(),
    };
    layout.read(&group.literals)?;
    layout.look_for_conflicts()?;
    if !layout.lemmas.is_empty() {
        return Ok(Laid::Lemmas(layout.lemmas, layout.quality));
    }
    let mut letters = match layout.write_numerals()? {
        true => layout.greedy_letters()?,
        false => return Ok(Laid::Lemmas(layout.lemmas, layout.quality)),
    };
    if letters.is_none() {
        layout.unfold_numerals()?;
        if !layout.lemmas.is_empty() {
            return Ok(Laid::Lemmas(layout.lemmas, layout.quality));
        }
        let allowance = Allowance::new(layout.atoms.formulas.budget(), work);
        letters = match layout.searched_letters(&mut Arithmetic::new(&allowance.budget)) {
            Err(_) if allowance.is_spent() => return Ok(Laid::Unfinished),
            searched => searched?,
        };
    }
    match letters {
        Some(letters) if layout.check_replacements(&letters)? => {
            return Ok(Laid::Words(layout.words(&letters)));
        }
        Some(_) if layout.lemmas.is_empty() => {
            return Err(NoAnswer::Undecided(
                "a fault in mata, which cannot mend a replacement",
            ));
        }
        Some(_) => {}
        None => layout.rule_out(&group.literals)?,
    }
    Ok(Laid::Lemmas(layout.lemmas, layout.quality))
}

impl Layout<'_, '_> {
    /// Turns each literal into a link, a fact, a forbidden place or a language.
    fn read(&mut self, literals: &[Formula]) -> Result<(), NoAnswer> {
        let mut memberships = Vec::new();
        for &literal in literals {
            let atoms = &mut *self.atoms;
            let Some(occurrence) = atoms.positions.occurrence(literal) else {
                let membership = atoms
                    .roles
                    .membership(atoms.formulas, literal, atoms.regexes);
                memberships.extend(membership.map(|(text, regex)| (text, regex, literal)));
                continue;
            };
            let [part, whole] = [occurrence.part, occurrence.whole].map(|it| self.cells.row(it));
            let at = candidate_length(&occurrence.offset, self.values);
            if !literal.is_negated() {
                self.cells.link(part, whole, at, Cause::Literal(literal))?;
                continue;
            }
            let room = self
                .cells
                .length(whole)
                .checked_sub(self.cells.length(part));
            let starts = match (occurrence.span, room, self.cells.rows[part].facts.first()) {
                (_, None, _) | (Span::Whole, Some(1..), _) => continue,
                (Span::Anywhere, _, Some(fact @ Fact::Word(word))) if word.len() == 1 => {
                    let letter = fact.set(0, atoms.regexes);
                    let others = complement(atoms.regexes, letter);
                    self.cells.rows[whole]
                        .facts
                        .push(Fact::Everywhere(others, vec![literal]));
                    continue;
                }
                (Span::Anywhere, Some(room), _) => 0..room + 1,
                _ => at..at + 1,
            };
            self.aparts.push(Apart {
                literal,
                part,
                whole,
                starts,
            });
        }
        memberships.sort_unstable();
        for same in memberships.chunk_by(|left, right| left.0 == right.0) {
            let (atoms, row) = (&mut *self.atoms, self.cells.row(same[0].0));
            let regex = atoms.regexes.terms.and(same.iter().map(|it| it.1));
            if !self.memo.languages.contains_key(&regex) {
                let language = Language::new(regex, atoms.regexes, atoms.formulas.budget())?;
                self.memo.bytes_of_languages += language.memory_usage();
                self.memo.languages.insert(regex, Arc::new(language));
            }
            let (language, literals) = (
                self.memo.languages[&regex].clone(),
                Vec::from_iter(same.iter().map(|it| it.2)),
            );
            if language.letters != Set::ANY_CHAR {
                self.cells.rows[row]
                    .facts
                    .push(Fact::Everywhere(language.letters, literals.clone()));
            }
            let last = self.cells.length(row).saturating_sub(1);
            for (period, last) in language.periods.iter().zip([None, Some(last)]) {
                let fact = period.clone().map(|period| Fact::Periodic {
                    period,
                    last,
                    literals: literals.clone(),
                });
                self.cells.rows[row].facts.extend(fact);
            }
            self.regulars.push(Regular {
                literals,
                row,
                language,
            });
        }
        Ok(())
    }

    /// Each step runs only if those before it gave no lemma.
    fn look_for_conflicts(&mut self) -> Result<(), NoAnswer> {
        let regulars = self.regulars.clone();
        regulars.iter().try_for_each(|it| self.check_length(it))?;
        self.check_lengths_of_numerals()?;
        if self.lemmas.is_empty() {
            let linked = self.cells.links.iter().map(|it| self.cells.length(it.part));
            self.step(linked.sum::<usize>() + self.cells.len())?;
            self.cells.join();
            self.meet_facts()?;
        }
        if self.lemmas.is_empty() {
            regulars.iter().try_for_each(|it| self.check_match(it))?;
            self.check_aparts()?;
        }
        Ok(())
    }

    /// Adds the lemma that the `literals` do not hold under just these lengths, offsets and codes.
    fn rule_out(&mut self, literals: &[Formula]) -> Result<(), NoAnswer> {
        let (mut why, rows) = (
            Explanation::default(),
            Vec::from_iter(0..self.cells.rows.len()),
        );
        self.assume(&mut why, literals, &rows);
        let mut sums = Vec::<Sum>::from_iter(self.cells.links.iter().map(|it| self.offset(it).0));
        for row in rows {
            sums.push(self.size(row));
            if let Text::Letter(code) | Text::Numeral(code) =
                self.atoms.texts.get(self.cells.rows[row].text)
            {
                sums.push(code.clone());
            }
        }
        for sum in sums {
            let excess = sum.clone() - Sum::number(sum.value(self.values));
            why.non_negative.extend([-excess.clone(), excess]);
        }
        self.quality.is_weak = true;
        self.learn(why)
    }

    fn words(&self, letters: &[u32]) -> Values {
        let value = |(row, text)| match self.atoms.texts.get(text) {
            Text::Variable(variable) => {
                Some((*variable, Value::String(self.spelled(row, letters))))
            }
            _ => None,
        };
        self.cells
            .rows
            .iter()
            .map(|it| it.text)
            .enumerate()
            .filter_map(value)
            .collect()
    }
}
