//! The *signature* of each minterm: the list of the guards that hold on it.

use std::hash::BuildHasher;
use std::ops::RangeInclusive;

use hashbrown::{DefaultHashBuilder, HashTable};
use mata_core::Symbol;

/// Distinct ascending lists of guards, numbered as they come.
#[derive(Debug, Default)]
pub(super) struct Signatures {
    guards: Vec<u32>,
    ends: Vec<usize>,
    numbers: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

fn list<'a>(guards: &'a [u32], ends: &[usize], number: usize) -> &'a [u32] {
    &guards[number.checked_sub(1).map_or(0, |before| ends[before])..ends[number]]
}

impl Signatures {
    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn get(&self, minterm: usize) -> &[u32] {
        list(&self.guards, &self.ends, minterm)
    }

    pub(super) fn find(&self, signature: &[u32]) -> Option<u32> {
        let is_it = |&number: &u32| self.get(number as usize) == signature;
        let hash = self.hasher.hash_one(signature);
        self.numbers.find(hash, is_it).copied()
    }

    pub(super) fn intern(&mut self, signature: &[u32]) -> u32 {
        self.find(signature).unwrap_or_else(|| {
            let number = self.len() as u32;
            self.guards.extend_from_slice(signature);
            self.ends.push(self.guards.len());
            let hash = |&number: &u32| {
                (self.hasher).hash_one(list(&self.guards, &self.ends, number as usize))
            };
            self.numbers.insert_unique(hash(&number), number, hash);
            number
        })
    }

    /// For each guard, the ranges of the minterms on which it holds.
    pub(super) fn by_guard(&self, num_guards: usize) -> Vec<Vec<RangeInclusive<Symbol>>> {
        let mut ranges = vec![Vec::new(); num_guards];
        for minterm in 0..self.len() {
            for &guard in self.get(minterm) {
                push_symbol(&mut ranges[guard as usize], Symbol::new(minterm as u32));
            }
        }
        ranges
    }

    pub(super) fn memory_usage(&self) -> usize {
        size_of_val(&*self.guards) + 16 * self.len()
    }
}

/// Adds a symbol that is above all of `ranges`.
pub(super) fn push_symbol(ranges: &mut Vec<RangeInclusive<Symbol>>, symbol: Symbol) {
    match ranges.last_mut() {
        Some(last) if last.end().next() == Some(symbol) => *last = *last.start()..=symbol,
        _ => ranges.push(symbol..=symbol),
    }
}
