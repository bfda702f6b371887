//! Literals as equations between rows of letters and variables.
//!
//! Any text that is no word or concatenation counts as a variable. So the equations may have more solutions
//! than the literals, but never fewer.

use hashbrown::HashMap;

use crate::expr::no_answer::NoAnswer;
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
    /// they are too long, or chain-free.
    pub(super) fn new(literals: &[Formula], atoms: &Atoms<'_>) -> Result<Option<Self>, NoAnswer> {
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
        Ok((!sides.is_chain_free()).then_some(sides))
    }

    /// Whether the equations can all be set aside, each for a side whose variables occur nowhere else.
    /// Stabilization decides those.
    fn is_chain_free(&self) -> bool {
        let variables = |side: &[Item]| {
            Vec::from_iter(side.iter().filter_map(|it| match *it {
                Item::Variable(variable) => Some(variable as usize),
                Item::Letter(_) => None,
            }))
        };
        let mut left = Vec::from_iter(
            self.equations
                .iter()
                .map(|it| it.each_ref().map(|it| variables(it))),
        );
        let mut uses = vec![0; self.texts.len()];
        left.iter()
            .flatten()
            .flatten()
            .for_each(|&it| uses[it] += 1);
        let is_free = |side: &Vec<usize>, uses: &[usize]| {
            !side.is_empty() && side.iter().all(|&it| uses[it] == 1)
        };
        while let Some(at) = left
            .iter()
            .position(|sides| sides.iter().any(|it| is_free(it, &uses)))
        {
            left.swap_remove(at)
                .concat()
                .into_iter()
                .for_each(|it| uses[it] -= 1);
        }
        // An equation with a constant is a membership, and harmless too.
        left.iter().all(|sides| sides.iter().any(Vec::is_empty))
    }

    fn variable(&mut self, text: Option<TextId>) -> Item {
        self.texts.push(text);
        Item::Variable(self.texts.len() as u32 - 1)
    }

    fn side(&mut self, text: TextId, atoms: &Atoms<'_>) -> Result<Option<Vec<Item>>, NoAnswer> {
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
