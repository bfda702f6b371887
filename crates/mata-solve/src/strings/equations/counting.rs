//! How often each letter is in each text.
//!
//! `x·a·y = y·z·x` has an `a` in `z`, whatever the order of the letters. So it has no solution with `z ∈ b*`.
//! Counts also say how long a replacement is: `(str.replace_all x "<" "&lt;")` gains three for each `<` in `x`.

use hashbrown::HashMap;

use crate::expr::no_answer::NoAnswer;
use crate::integers::linear::Test;
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::Kind;
use crate::strings::atoms::{Atoms, Span};
use crate::strings::regexes::to_char;
use crate::strings::shapes::{letters_of, word_between};
use crate::strings::texts::{Text, TextId};

/// This many letters are told apart. The others are counted together.
const MOST_LETTERS: usize = 12;
/// Nothing is counted in more texts than this.
const MOST_TEXTS: usize = 100;

/// A count for each letter that is told apart, and one for all others.
type Counts = Vec<Sum>;

struct Counting<'c, 'a> {
    atoms: &'c mut Atoms<'a>,
    letters: Vec<u32>,
    counts: HashMap<TextId, Counts>,
    facts: Vec<Formula>,
}

/// What `literals` say about the letters in their `texts`, which ascend and include their own parts.
pub(super) fn counts(
    literals: &[Formula],
    texts: &[TextId],
    atoms: &mut Atoms<'_>,
) -> Result<Formula, NoAnswer> {
    let mut letters = Vec::new();
    for &text in texts {
        let replaced = replaced_words(text, atoms)?.map(|it| it.concat());
        let word = atoms.texts.word(text)?.or(replaced);
        for letter in word.into_iter().flatten() {
            letters.extend(
                (letters.len() < MOST_LETTERS && !letters.contains(&letter)).then_some(letter),
            );
        }
    }
    if letters.is_empty() || texts.len() > MOST_TEXTS {
        return Ok(Formula::TRUE);
    }
    let mut counting = Counting {
        atoms,
        letters,
        counts: HashMap::new(),
        facts: Vec::new(),
    };
    for &text in texts {
        let counts = counting.of_text(text)?;
        counting.counts.insert(text, counts);
    }
    literals.iter().for_each(|&it| counting.read(it));
    Ok(counting.atoms.formulas.and(counting.facts))
}

/// The pattern and the replacement of `text`, if it replaces one word by another.
fn replaced_words(text: TextId, atoms: &Atoms<'_>) -> Result<Option<[Vec<u32>; 2]>, NoAnswer> {
    let Text::Replace(own) = atoms.texts.get(text) else {
        return Ok(None);
    };
    let pattern = own
        .rational(atoms.texts)
        .and_then(|it| word_between(atoms.regexes, it));
    Ok(match (pattern, atoms.texts.word(own.replacement())?) {
        (Some((false, old, false)), Some(new)) if !old.is_empty() => Some([old, new]),
        _ => None,
    })
}

impl Counting<'_, '_> {
    fn of_word(&self, word: &[u32]) -> Vec<usize> {
        let mut counts = vec![0; self.letters.len() + 1];
        word.iter().for_each(|&it| counts[self.place(it)] += 1);
        counts
    }

    fn place(&self, letter: u32) -> usize {
        self.letters
            .iter()
            .position(|&it| it == letter)
            .unwrap_or(self.letters.len())
    }

    fn of_text(&mut self, text: TextId) -> Result<Counts, NoAnswer> {
        if let Some(word) = self.atoms.texts.word(text)? {
            return Ok(self.of_word(&word).into_iter().map(Sum::number).collect());
        } else if let Text::Concat(parts) = self.atoms.texts.get(text) {
            let together = |at: usize| parts.iter().map(|it| self.counts[it][at].clone()).sum();
            return Ok((0..=self.letters.len()).map(together).collect());
        }
        let (size, formulas) = (self.atoms.size(text)?, &mut *self.atoms.formulas);
        let known = &mut self.atoms.positions.counts;
        let mut variable = |letter| {
            Sum::from(
                *known
                    .entry((text, letter))
                    .or_insert_with(|| formulas.fresh(Kind::Integer)),
            )
        };
        let mut counts = Counts::from_iter(self.letters.iter().map(|&it| variable(Some(it))));
        let matches = variable(None);
        counts.push(size - counts.iter().cloned().sum());
        self.facts
            .extend(counts.iter().map(|it| formulas.at_least(it.clone(), 0)));
        match (
            self.atoms.texts.get(text),
            replaced_words(text, self.atoms)?,
        ) {
            (Text::Slice { whole, .. }, _) => {
                self.compare(&counts, &self.counts[whole].clone(), Test::NonNegative)
            }
            (Text::Replace(own), Some([old, new])) => {
                let (subject, is_all) = (own.subject(), own.is_all);
                let [taken, given] = [&old, &new].map(|it| {
                    Counts::from_iter(self.of_word(it).into_iter().map(|it| &matches * &it.into()))
                });
                let before = self.counts[&subject].clone();
                let after = (0..counts.len())
                    .map(|at| before[at].clone() - taken[at].clone() + given[at].clone());
                self.compare(&Counts::from_iter(after), &counts, Test::Zero);
                self.compare(&taken, &before, Test::NonNegative);
                self.facts
                    .push(self.atoms.formulas.at_least(matches.clone(), 0));
                // Every occurrence of one letter is a match.
                if let (&[only], true) = (&old[..], is_all)
                    && self.letters.contains(&only)
                {
                    self.compare(&[matches], &[before[self.place(only)].clone()], Test::Zero);
                }
            }
            _ => {}
        }
        self.atoms.formulas.step(256 * counts.len())?;
        Ok(counts)
    }

    /// Adds that what `whole` has beyond `part` passes the `test`, for each letter.
    fn compare(&mut self, part: &[Sum], whole: &[Sum], test: Test) {
        let each = part.iter().zip(whole).map(|it| {
            self.atoms
                .formulas
                .test(it.1.clone() - it.0.clone(), test.clone())
        });
        self.facts.extend(each);
    }

    fn read(&mut self, literal: Formula) {
        let atoms = &mut *self.atoms;
        let mut absent = Vec::new();
        if let Some(occurrence) = atoms.positions.occurrence(literal) {
            let [part, whole] =
                [occurrence.part, occurrence.whole].map(|it| self.counts[&it].clone());
            match (
                literal.is_negated(),
                occurrence.span,
                atoms.texts.get(occurrence.part),
            ) {
                (false, Span::Whole, _) => self.compare(&part, &whole, Test::Zero),
                (false, ..) => self.compare(&part, &whole, Test::NonNegative),
                (true, Span::Anywhere, Text::Word(word)) if word.len() == 1 => {
                    absent.extend(
                        self.letters
                            .iter()
                            .position(|&it| it == word[0])
                            .map(|it| whole[it].clone()),
                    );
                }
                _ => {}
            }
        } else if let Some((text, regex)) =
            atoms
                .roles
                .membership(atoms.formulas, literal, atoms.regexes)
        {
            let set = letters_of(atoms.regexes, regex);
            let mut is_in =
                Vec::from_iter(self.letters.iter().map(|&it| set.contains(to_char(it))));
            is_in.push(set.len() > is_in.iter().filter(|&&it| it).count());
            absent.extend(
                self.counts[&text]
                    .iter()
                    .zip(is_in)
                    .filter(|it| !it.1)
                    .map(|it| it.0.clone()),
            );
        }
        self.facts
            .push(!self.atoms.formulas.at_least(absent.into_iter().sum(), 1));
    }
}
