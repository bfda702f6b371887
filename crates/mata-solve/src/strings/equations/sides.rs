//! Literals as equations between rows of letters and variables.
//!
//! Any text that is no word or concatenation counts as a variable. So the equations may have more solutions
//! than the literals, but never fewer.

use hashbrown::{HashMap, HashSet};

use crate::expr::stop::Stop;
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::strings::atoms::{Atoms, Span};
use crate::strings::texts::{Text, TextId};

/// Equations with more items are left to the other procedures.
pub(super) const MOST_ITEMS: usize = 2_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Item {
    Letter(u32),
    Variable(u32),
}

pub(super) type Equation = [Vec<Item>; 2];

#[derive(Default)]
pub(super) struct Sides {
    pub(super) equations: Vec<Equation>,
    /// The text of each variable. What stands before or after a part has none.
    pub(super) texts: Vec<Option<TextId>>,
    variables: HashMap<TextId, Item>,
    items: usize,
}

impl Sides {
    /// The equations of `literals`, each of which says that one text stands in another. Returns `None` if
    /// they are too long, or no variable repeats.
    pub(super) fn new(literals: &[Formula], atoms: &Atoms<'_>) -> Result<Option<Self>, Stop> {
        let mut sides = Self::default();
        let occurrences = literals
            .iter()
            .filter_map(|&it| atoms.positions.occurrence(it));
        let mut pending = Vec::from_iter(
            occurrences
                .rev()
                .map(|it| (it.part, it.whole, &it.offset, it.span)),
        );
        while let Some((part, whole, offset, span)) = pending.pop() {
            let known = sides.texts.len();
            let (Some(mut inner), Some(outer)) =
                (sides.side(part, atoms)?, sides.side(whole, atoms)?)
            else {
                return Ok(None);
            };
            for &text in sides.texts[known..].iter().flatten() {
                if let Text::Slice { whole, start, .. } = atoms.texts.get(text) {
                    pending.push((text, *whole, start, Span::Fixed));
                }
            }
            let size = |text| atoms.positions.size(text).clone();
            if *offset != Sum::default() {
                inner.insert(0, sides.variable(None));
            }
            if span != Span::Whole && offset.clone() + size(part) != size(whole) {
                inner.push(sides.variable(None));
            }
            sides.equations.push([inner, outer]);
        }
        let (mut seen, mut items) = (HashSet::new(), sides.equations.iter().flatten().flatten());
        let repeats = items.any(|&it| matches!(it, Item::Variable(_)) && !seen.insert(it));
        Ok(repeats.then_some(sides))
    }

    fn variable(&mut self, text: Option<TextId>) -> Item {
        self.texts.push(text);
        Item::Variable(self.texts.len() as u32 - 1)
    }

    fn side(&mut self, text: TextId, atoms: &Atoms<'_>) -> Result<Option<Vec<Item>>, Stop> {
        let (mut side, mut pending) = (Vec::new(), vec![text]);
        while let Some(text) = pending.pop() {
            let length = atoms.texts.length(text).unwrap_or(1);
            self.items = self
                .items
                .saturating_add(length.try_into().unwrap_or(usize::MAX));
            if self.items > MOST_ITEMS {
                return Ok(None);
            }
            match (
                atoms.texts.word(text)?,
                atoms.texts.get(text),
                self.variables.get(&text),
            ) {
                (Some(word), ..) => side.extend(word.into_iter().map(Item::Letter)),
                (_, Text::Concat(parts), _) => pending.extend(parts.iter().rev()),
                (.., Some(&known)) => side.push(known),
                _ => {
                    let new = self.variable(Some(text));
                    self.variables.insert(text, new);
                    side.push(new);
                }
            }
        }
        Ok(Some(side))
    }
}
