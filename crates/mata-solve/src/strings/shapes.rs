//! What can be read off the way in which a regex is written.

use hashbrown::{HashMap, HashSet};
use mata_parse::chars::{CharSet, Universe};
use mata_parse::regex::terms::{Counts, Term, TermId, UNBOUNDED};

use super::regexes::{Regexes, to_char};
use crate::support::recursion::deeper;

/// No sequence of more items is looked into. A few nested `let`s can make one of any length.
const MOST_ITEMS: usize = 1 << 22;
/// A quotient is given up if its derivatives visit more terms than this.
const MOST_DERIVED: usize = 1 << 16;

/// The items of the sequence `regex`, none of which is a sequence.
fn items(regexes: &Regexes, regex: TermId) -> Option<Vec<TermId>> {
    let (mut found, mut pending) = (Vec::new(), vec![regex]);
    while let Some(term) = pending.pop() {
        match regexes.terms.get(term) {
            _ if found.len() > MOST_ITEMS => return None,
            Term::Empty => {}
            Term::Then(first, second) => pending.extend([second, first]),
            _ => found.push(term),
        }
    }
    Some(found)
}

/// The word `w` if `regex` is `w`, `wΣ*`, `Σ*w` or `Σ*wΣ*`, and whether there is `Σ*` before and after it.
pub(super) fn word_between(regexes: &Regexes, regex: TermId) -> Option<(bool, Vec<u32>, bool)> {
    let all = items(regexes, regex)?;
    let after_start = all.strip_prefix(&[TermId::EVERYTHING]);
    let rest = after_start.unwrap_or(&all);
    let middle = rest.strip_suffix(&[TermId::EVERYTHING]);
    let word = middle
        .unwrap_or(rest)
        .iter()
        .map(|&it| regexes.only_character(it));
    Some((
        after_start.is_some(),
        word.collect::<Option<_>>()?,
        middle.is_some(),
    ))
}

/// Characters among which are those of every match of `regex`.
pub(super) fn letters_of(regexes: &Regexes, regex: TermId) -> CharSet {
    let (mut ranges, mut pending, mut seen) = (Vec::new(), vec![regex], HashSet::new());
    while let Some(term) = pending.pop() {
        match regexes.terms.get(term) {
            _ if !seen.insert(term) => {}
            Term::Set(set) => ranges.extend(regexes.terms.chars(set).ranges()),
            Term::Not(_) => return Universe::Unicode.chars(),
            _ => pending.extend(regexes.terms.parts(term)),
        }
    }
    CharSet::from_ranges(ranges)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum End {
    Front,
    Back,
}

/// The words that make a match of `regex` when `word` is put at their `end`. Returns `None` if that
/// regex would be much larger.
pub(crate) fn quotient(
    regexes: &mut Regexes,
    regex: TermId,
    word: &[u32],
    end: End,
) -> Option<TermId> {
    // Both lists have the end in question last.
    let (mut rest, mut word) = (items(regexes, regex)?, word.to_vec());
    if end == End::Front {
        rest.reverse();
        word.reverse();
    }
    // A literal is matched in one pass, where each derivative from the back would copy it.
    while let (Some(&character), Some(&item)) = (word.last(), rest.last())
        && regexes.only_character(item) == Some(character)
    {
        word.pop();
        rest.pop();
    }
    if end == End::Front {
        rest.reverse();
    }
    let most = regexes
        .terms
        .facts(regex)
        .size
        .saturating_mul(4)
        .saturating_add(64);
    let mut term = regexes.terms.sequence(rest.into_iter());
    let mut derivatives = Derivatives {
        regexes,
        end,
        known: HashMap::new(),
    };
    for &character in word.iter().rev() {
        term = derivatives.of(term, to_char(character))?;
    }
    (regexes.terms.facts(term).size <= most).then_some(term)
}

/// Brzozowski's derivatives, from either end.
struct Derivatives<'d> {
    regexes: &'d mut Regexes,
    end: End,
    known: HashMap<(TermId, char), TermId>,
}

impl Derivatives<'_> {
    fn of(&mut self, term: TermId, character: char) -> Option<TermId> {
        if let Some(&known) = self.known.get(&(term, character)) {
            return Some(known);
        } else if self.known.len() > MOST_DERIVED {
            return None;
        }
        let derived = deeper(|| self.derive(term, character))?;
        self.known.insert((term, character), derived);
        Some(derived)
    }

    fn derive(&mut self, term: TermId, character: char) -> Option<TermId> {
        let terms = &mut self.regexes.terms;
        Some(match terms.get(term) {
            Term::Set(set) if terms.chars(set).contains(character) => TermId::EMPTY,
            Term::Empty | Term::Set(_) => TermId::NOTHING,
            Term::Then(first, second) => {
                let (near, far) = if self.end == End::Front {
                    (first, second)
                } else {
                    (second, first)
                };
                let passed = match terms.facts(near).has_empty {
                    true => self.of(far, character)?,
                    false => TermId::NOTHING,
                };
                let entered = self.entered(near, far, character)?;
                self.regexes.terms.union_as_written([entered, passed])
            }
            Term::Repeat(item, Counts { min, max }) => {
                let fewer = if max == UNBOUNDED { max } else { max - 1 };
                let further = terms.repeat(item, Counts::new(min.saturating_sub(1), fewer));
                self.entered(item, further, character)?
            }
            operator @ (Term::Or(_) | Term::And(_) | Term::Not(_)) => {
                let parts = Vec::from_iter(terms.parts(term)).into_iter();
                let parts = parts
                    .map(|it| self.of(it, character))
                    .collect::<Option<Vec<_>>>()?;
                self.regexes.terms.rebuilt(operator, &parts)
            }
            Term::Ahead(_) | Term::Behind(_) => return None,
        })
    }

    /// What is left of `near` and then `far`, if `near` reads the character.
    fn entered(&mut self, near: TermId, far: TermId, character: char) -> Option<TermId> {
        let left = self.of(near, character)?;
        Some(match self.end {
            End::Front => self.regexes.terms.then(left, far),
            End::Back => self.regexes.terms.then(far, left),
        })
    }
}
