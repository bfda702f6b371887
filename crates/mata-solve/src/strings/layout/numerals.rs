//! Numerals in a layout.
//!
//! A numeral has to be as long as its candidate number has digits. Those digits are then written into its
//! cells, which is often all there is to do. If they do not fit, the numeral is *unfolded* from its end:
//! `n = 10q + d`, and its last cell has the code of the digit `d`. Conflicts about that cell then become
//! lemmas about `d`. See Havlena and others, "Cooking String-Integer Conversions with Noodles" (SAT 2024).

use dashu_int::IBig;

use super::sets::Set;
use super::state::Layout;
use crate::expr::no_answer::NoAnswer;
use crate::integers::linear::Test;
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::Kind;
use crate::strings::texts::Text;

/// This many digits are unfolded at first. Each later time doubles their number.
const FIRST_DIGITS: usize = 4;

/// A row that is a numeral.
struct Numeral {
    row: usize,
    number: Sum,
    /// The digits of the candidate number.
    digits: Vec<u8>,
}

impl Layout<'_, '_> {
    fn numerals(&self) -> Vec<Numeral> {
        let numeral = |row: usize| {
            let Text::Numeral(number) = self.atoms.texts.get(self.cells.rows[row].text) else {
                return None;
            };
            Some(Numeral {
                row,
                number: number.clone(),
                digits: number.value(self.values).as_ubig()?.to_string().into(),
            })
        };
        (0..self.cells.rows.len()).filter_map(numeral).collect()
    }

    /// Adds lemmas for the numerals that are longer or shorter than their numbers.
    pub(super) fn check_lengths_of_numerals(&mut self) -> Result<(), NoAnswer> {
        for numeral in self.numerals() {
            let (length, due) = (self.cells.length(numeral.row), numeral.digits.len());
            if length != due {
                // Either may be the one to give way, so there is a lemma near each.
                let least = length.min(due).max(1);
                for power in [least, (length.max(due) - 1).clamp(least, 8 * due)] {
                    let bound = self.bound_at(&numeral, power)?;
                    self.learn_about(&[numeral.row], bound);
                }
            }
        }
        Ok(())
    }

    /// Says that the number reaches `10^power` exactly when it has more digits than `power`. Each
    /// further digit then adds at least nine times that, so no multiple of the length can keep up
    /// with the number.
    fn bound_at(&mut self, numeral: &Numeral, power: usize) -> Result<Formula, NoAnswer> {
        NoAnswer::check_bits(power as u64 * 10 / 3)?;
        self.step(64 + 16 * power)?;
        let (further, least) = (
            self.size(numeral.row) - Sum::number(power + 1),
            IBig::from(10).pow(power),
        );
        let (number, formulas) = (&numeral.number, &mut *self.atoms.formulas);
        let is_long = formulas.at_least(further.clone(), 0);
        let is_large = formulas.at_least(number.clone(), least.clone());
        let grows = formulas.at_least(number.clone() - &further * &(&least * 9), least);
        let all = [
            formulas.iff(is_long, is_large),
            formulas.or([!is_long, grows]),
        ];
        Ok(formulas.and(all))
    }

    /// Narrows the sets to the candidate digits, and says whether they fit. If not, there are lemmas.
    pub(super) fn write_numerals(&mut self) -> Result<bool, NoAnswer> {
        let (numerals, mut fit) = (self.numerals(), true);
        for numeral in &numerals {
            let (regexes, mut fits) = (&mut *self.atoms.regexes, true);
            for (&class, &digit) in self.cells.classes(numeral.row).iter().zip(&numeral.digits) {
                let (known, own) = (
                    &mut self.sets[class as usize],
                    regexes.range(digit.into(), digit.into()),
                );
                match self.memo.meets.of(regexes, *known, own) {
                    Set::NOTHING => fits = false,
                    common => *known = common,
                }
            }
            if !fits {
                self.unfold(numeral)?;
            }
            fit &= fits;
        }
        if !fit {
            // The digits that were in the way may be those of another numeral.
            if self.lemmas.is_empty() {
                self.unfold_numerals()?;
            }
            if self.lemmas.is_empty() {
                return Err(NoAnswer::Undecided(
                    "a fault in mata, which cannot mend a numeral",
                ));
            }
        }
        Ok(fit)
    }

    /// Unfolds more of each numeral that has digits left.
    pub(super) fn unfold_numerals(&mut self) -> Result<(), NoAnswer> {
        self.numerals().iter().try_for_each(|it| self.unfold(it))
    }

    fn unfold(&mut self, numeral: &Numeral) -> Result<(), NoAnswer> {
        let (text, size) = (self.cells.rows[numeral.row].text, self.size(numeral.row));
        let known = self.memo.digits.get(&text).cloned();
        let (done, mut number) = known.unwrap_or_else(|| (0, numeral.number.clone()));
        let wanted = numeral.digits.len().min(FIRST_DIGITS.max(2 * done));
        if done >= wanted {
            return Ok(());
        } else if wanted > FIRST_DIGITS {
            self.pair(numeral)?;
        }
        for place in done + 1..=wanted {
            let atoms = &mut *self.atoms;
            let higher = Sum::from(atoms.formulas.fresh(Kind::Integer));
            let digit = number - &higher * &10.into();
            let letter = atoms
                .texts
                .add(Text::Letter(digit.clone() + Sum::number(b'0')))?;
            let is_there = atoms.stands_at(letter, text, size.clone() - Sum::number(place))?;
            let formulas = &mut *atoms.formulas;
            let cases = [!formulas.at_least(size.clone(), place), is_there];
            let all = [formulas.is_within(digit, 9.into()), formulas.or(cases)];
            let all = formulas.and(all);
            self.learn_about(&[numeral.row], all);
            self.step(256)?;
            number = higher;
        }
        self.memo.digits.insert(text, (wanted, number));
        Ok(())
    }

    /// Ties `numeral` to each other numeral that has its number or its cells: they are equal
    /// exactly when their numbers are. Digits alone would show that for one length after another.
    fn pair(&mut self, numeral: &Numeral) -> Result<(), NoAnswer> {
        for other in self.numerals() {
            let rows = [numeral.row.min(other.row), numeral.row.max(other.row)];
            let is_alike = numeral.digits == other.digits
                || self.cells.classes(rows[0]) == self.cells.classes(rows[1]);
            let texts = rows.map(|it| self.cells.rows[it].text);
            if rows[0] == rows[1] || !is_alike || !self.memo.paired.insert(texts) {
                continue;
            }
            let is_same_text = self.atoms.equal(texts[0], texts[1])?;
            let formulas = &mut *self.atoms.formulas;
            let is_same_number = formulas.test(numeral.number.clone() - other.number, Test::Zero);
            let cases = [
                !formulas.at_least(numeral.number.clone(), 0),
                formulas.iff(is_same_number, is_same_text),
            ];
            let conclusion = formulas.or(cases);
            self.learn_about(&rows, conclusion);
        }
        Ok(())
    }
}
