//! The letters that one symbol stands for.

use std::sync::Arc;

use mata_core::Symbol;
use num_bigint::BigUint;

use super::{BitVector, Legend, Letter, Meaning};
use crate::model::bits::Valuations;
use crate::model::chars::CharSet;

/// The letters that one symbol stands for, in ascending order. There is at least one.
///
/// ```
/// use mata_parse::{Automaton, Letter};
///
/// let automaton: Automaton = "@NFA-intervals\np [x-z] q".parse()?;
/// let symbol = automaton.nfa().used_symbols().iter().next().unwrap();
/// let letters = automaton.legend().letters(symbol).unwrap();
/// assert_eq!(letters.example(), Letter::Char('x'));
/// assert_eq!((letters.get(2), letters.get(3)), (Some(Letter::Char('z')), None));
/// # Ok::<(), mata_parse::ParseError>(())
/// ```
#[derive(Clone, Debug)]
pub struct LetterSet {
    members: Members,
    len: BigUint,
}

#[derive(Clone, Debug)]
enum Members {
    Name(String),
    Characters(CharSet),
    BitVectors(Arc<[String]>, Valuations),
}

impl Legend {
    /// The letters that `symbol` stands for, if it is in the alphabet.
    pub fn letters(&self, symbol: Symbol) -> Option<LetterSet> {
        let members = match self.meaning() {
            Meaning::Numbers(alphabet) if alphabet.contains(symbol) => {
                Members::Name(symbol.to_string())
            }
            Meaning::Names(names) if self.universe().is_some() => {
                Members::Characters(names.name(symbol)?.chars().collect())
            }
            Meaning::Names(names) => Members::Name(names.name(symbol)?.into()),
            Meaning::Characters(classes) if symbol.index() < classes.num_classes() => {
                Members::Characters(classes.class(symbol))
            }
            Meaning::BitVectors(minterms) if symbol.index() < minterms.len() => {
                Members::BitVectors(minterms.variables().clone(), minterms.valuations(symbol))
            }
            _ => return None,
        };
        let len = match &members {
            Members::Name(_) => 1_u8.into(),
            Members::Characters(set) => set.len().into(),
            Members::BitVectors(_, valuations) => valuations.len(),
        };
        Some(LetterSet { members, len })
    }
}

impl LetterSet {
    /// The number of letters as little-endian bytes, for it can be as large as 2 to the number of
    /// bit variables.
    pub fn len_le_bytes(&self) -> Vec<u8> {
        self.len.to_bytes_le()
    }

    pub(crate) fn len_saturated(&self) -> usize {
        usize::try_from(&self.len).unwrap_or(usize::MAX)
    }

    /// The letter at position `index` in ascending order, from 0.
    pub fn get(&self, index: u64) -> Option<Letter> {
        let index = BigUint::from(index);
        (index < self.len).then(|| self.letter(index))
    }

    /// The letter that reads best: a visible character if there is one, and else the least.
    pub fn example(&self) -> Letter {
        match &self.members {
            Members::Characters(set) => Letter::Char(set.example().unwrap_or_default()),
            _ => self.letter(BigUint::ZERO),
        }
    }

    /// A letter drawn uniformly, given a source of uniform numbers.
    pub fn sample(&self, mut random: impl FnMut() -> u32) -> Letter {
        // The spare digits leave a bias below 2⁻¹²⁸.
        let digits = (0..self.len.bits().div_ceil(32) + 4).map(|_| random());
        self.letter(BigUint::new(digits.collect()) % &self.len)
    }

    fn letter(&self, index: BigUint) -> Letter {
        match &self.members {
            Members::Name(name) => Letter::Name(name.clone()),
            Members::Characters(set) => {
                let found = usize::try_from(index).ok().and_then(|index| set.get(index));
                Letter::Char(found.expect("the index is below the length"))
            }
            Members::BitVectors(variables, valuations) => Letter::Bits(BitVector {
                variables: variables.clone(),
                bits: valuations.get(index).into(),
            }),
        }
    }
}
