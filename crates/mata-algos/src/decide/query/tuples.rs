//! Numbering tuples of one width.

use hashbrown::HashTable;
use mata_core::State;

use super::tuning;
use crate::support::hashing::{peak_size, widen};

/// The multiplier of Fibonacci hashing: 2⁶⁴ over the golden ratio.
const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
/// Brings the well-mixed high bits of a product down to where the next value goes in.
const ROTATION: u32 = 23;

pub(super) struct Tuples {
    width: usize,
    values: Vec<State>,
    /// Each tuple's number, with half of its hash.
    table: HashTable<(u32, u32)>,
}

impl Tuples {
    pub(super) fn new(width: usize) -> Self {
        Self {
            width,
            values: Vec::new(),
            table: HashTable::new(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.table.len()
    }

    #[inline]
    pub(super) fn get(&self, id: u32) -> &[State] {
        &self.values[id as usize * self.width..][..self.width]
    }

    /// The number of `tuple`, and whether it is new.
    #[inline(always)]
    pub(super) fn intern(&mut self, tuple: &[State]) -> (u32, bool) {
        let step = |hash: u64, value: &State| {
            (hash.rotate_left(ROTATION) ^ u64::from(value.get())).wrapping_mul(ODD)
        };
        let hash = (tuple.iter().fold(0, step) >> 32) as u32;
        let is_same = |&(id, other): &(u32, u32)| other == hash && self.get(id) == tuple;
        if let Some(&(id, _)) = self.table.find(widen(hash), is_same) {
            return (id, false);
        }
        (self.add(tuple, hash), true)
    }

    fn add(&mut self, tuple: &[State], hash: u32) -> u32 {
        let id = self.len() as u32;
        if id == 0 {
            self.values.reserve(tuning::LIKELY_TUPLES * self.width);
            self.table = HashTable::with_capacity(tuning::LIKELY_TUPLES);
        }
        self.values.extend_from_slice(tuple);
        self.table
            .insert_unique(widen(hash), (id, hash), |&(_, hash)| widen(hash));
        id
    }

    pub(super) fn memory_usage(&self) -> usize {
        size_of_val(&*self.values) + peak_size(&self.table)
    }
}
