//! A hash table from keys to their numbers, whose slots can be fetched ahead of a look-up.
//!
//! hashbrown does not say where a key would be, and it needs two trips to memory where this needs
//! one. A slot has 32 bits of the key's hash and its number. The owner keeps the keys and compares
//! them, unless they are so short that the hash is the key.
//!
//! This is linear probing, with look-ups in expected constant time. A search starts at the slot
//! that the top bits of the hash name, and goes on to the next vacant one. So the slots are nearly
//! in the order of their hashes, and doubling reads and writes in order.

use std::sync::{Mutex, PoisonError};

use mata_core::State;

use super::crew::Crew;
use super::simd::prefetch;

/// A hash in the high half and one more than a number in the low half, or 0 if it is vacant.
type Slot = u64;

/// Most keys are within so many slots of their first one.
const NEAR: usize = 4;
/// A table of up to so many slots stays in a core's own cache, with its keys.
const CACHED_SLOTS: usize = if cfg!(test) { 1 } else { 1 << 14 };
const LEAST_SLOTS: usize = 1 << 6;
/// When the table grows, so many slots are moved as one task.
const PIECE: usize = if cfg!(test) { 1 << 5 } else { 1 << 14 };

/// The *home* of a key is the slot that its hash names. Each key is at or after its home, with no
/// vacant slot in between, and `len` slots are filled.
#[derive(Clone, Debug, Default)]
pub(crate) struct IdTable {
    /// Searches do not wrap around. Instead there are some more slots than the hashes name.
    slots: Vec<Slot>,
    /// The slots that hashes name: a power of two, or 0.
    num_homes: usize,
    len: usize,
}

/// A hash of a key of 32 bits. No two keys have the same one.
#[inline(always)]
pub(crate) fn exact_hash(key: u32) -> u32 {
    let spread = key.wrapping_mul(0x9e37_79b1);
    (spread ^ spread >> 15).wrapping_mul(0x85eb_ca6b)
}

#[inline(always)]
fn home(hash: u32, num_homes: usize) -> usize {
    ((u64::from(hash) * num_homes as u64) >> 32) as usize
}

#[inline(always)]
fn hash_in(slot: Slot) -> u32 {
    (slot >> 32) as u32
}

#[inline(always)]
fn id_in(slot: Slot) -> State {
    State::new((slot as u32).wrapping_sub(1))
}

impl IdTable {
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// The most keys before it grows. Searches get long in a fuller table.
    #[inline(always)]
    fn capacity(&self) -> usize {
        self.num_homes / 8 * 5
    }

    #[inline(always)]
    pub(crate) fn is_cached(&self) -> bool {
        self.num_homes <= CACHED_SLOTS
    }

    /// The number with this hash whose key `is_same`, or else the slot where it belongs.
    #[inline(always)]
    pub(crate) fn find(&self, hash: u32, is_same: impl Fn(State) -> bool) -> Result<State, usize> {
        let mut at = home(hash, self.num_homes);
        while let Some(&slot) = self.slots.get(at).filter(|&&slot| slot != 0) {
            if hash_in(slot) == hash && is_same(id_in(slot)) {
                return Ok(id_in(slot));
            }
            at += 1;
        }
        Err(at)
    }

    /// Fills the `vacant` slot that [`find`](Self::find) has just returned.
    #[inline(always)]
    pub(crate) fn insert(&mut self, vacant: usize, hash: u32, id: State) {
        let slot = u64::from(hash) << 32 | u64::from(id.get().wrapping_add(1));
        debug_assert!(self.slots.get(vacant).is_none_or(|&it| it == 0));
        let has_room = self.len < self.capacity();
        match self.slots.get_mut(vacant) {
            Some(place) if has_room => *place = slot,
            _ => {
                self.reserve(1, &Crew::ALONE);
                self.place(slot);
            }
        }
        self.len += 1;
    }

    fn place(&mut self, slot: Slot) {
        let start = home(hash_in(slot), self.num_homes);
        match self.slots[start..].iter_mut().find(|it| **it == 0) {
            Some(vacant) => *vacant = slot,
            None => self.slots.push(slot),
        }
    }

    /// Starts to fetch the slots for `hash`.
    #[inline(always)]
    pub(crate) fn prefetch(&self, hash: u32) {
        if let Some([first, .., last]) = self.near(hash) {
            prefetch(first);
            prefetch(last);
        }
    }

    /// The number that `hash` probably has, so that its key can be fetched too. It has no branch
    /// that depends on the slots.
    #[inline(always)]
    pub(crate) fn guess(&self, hash: u32) -> usize {
        let slots = self.near(hash).into_iter().flatten();
        let matching = slots.map(|&slot| {
            if hash_in(slot) == hash {
                slot as u32
            } else {
                0
            }
        });
        matching.fold(0, |all, id| all | id).saturating_sub(1) as usize
    }

    #[inline(always)]
    fn near(&self, hash: u32) -> Option<&[Slot; NEAR]> {
        self.slots.get(home(hash, self.num_homes)..)?.first_chunk()
    }

    /// Makes room for so many `more` keys.
    #[inline]
    pub(crate) fn reserve(&mut self, more: usize, crew: &Crew) {
        if self.len + more > self.capacity() {
            let needed = (self.len + more).div_ceil(5) * 8;
            self.grow(needed.next_power_of_two().max(LEAST_SLOTS), crew);
        }
    }

    #[inline(never)]
    fn grow(&mut self, num_homes: usize, crew: &Crew) {
        let old = std::mem::replace(&mut self.slots, vec![0; num_homes + 8 * NEAR]);
        let old_homes = std::mem::replace(&mut self.num_homes, num_homes);
        if self.len == 0 {
            return;
        }
        // The keys of a piece go to the matching piece of the new table, but for a few at its ends.
        let (pieces, overflow) = old.split_at(old_homes);
        let (strays, width) = (Mutex::new(Vec::new()), PIECE * (num_homes / old_homes));
        let tasks = pieces.chunks(PIECE).zip(self.slots.chunks_mut(width));
        crew.for_each(tasks.enumerate(), |(index, (from, to))| {
            // The zeros are written again, since a fresh page that is read before it is written
            // faults twice.
            to.fill(0);
            for &slot in from.iter().filter(|&&slot| slot != 0) {
                let start = home(hash_in(slot), num_homes).wrapping_sub(index * width);
                match to.iter_mut().skip(start).find(|it| **it == 0) {
                    Some(vacant) => *vacant = slot,
                    None => strays
                        .lock()
                        .unwrap_or_else(PoisonError::into_inner)
                        .push(slot),
                }
            }
        });
        let strays = strays.into_inner().unwrap_or_else(PoisonError::into_inner);
        for &slot in strays.iter().chain(overflow).filter(|&&slot| slot != 0) {
            self.place(slot);
        }
        debug_assert!(self.is_well_formed());
    }

    /// Whether the invariants hold. Takes linear time.
    fn is_well_formed(&self) -> bool {
        let (mut after_vacant, mut filled) = (0, 0);
        for (at, &slot) in self.slots.iter().enumerate() {
            if slot == 0 {
                after_vacant = at + 1;
            } else if (after_vacant..=at).contains(&home(hash_in(slot), self.num_homes)) {
                filled += 1;
            } else {
                return false;
            }
        }
        filled == self.len
    }

    /// The bytes of the table, which are three times as many for the moment in which it doubles.
    pub(crate) fn memory_usage(&self) -> usize {
        let is_about_to_grow = self.len >= self.capacity() / 16 * 15;
        size_of_val(&*self.slots) * if is_about_to_grow { 3 } else { 1 }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;
    use std::num::NonZero;

    use super::*;
    use crate::support::testing::for_both_twins;

    #[test]
    fn it_numbers_keys_as_a_map_does_however_the_hashes_collide() {
        let crew = Crew::new(NonZero::new(3).unwrap());
        for_both_twins(40, |rng| {
            // Few hashes, or all of them at one end of the table, make long searches.
            let (kept, forced) =
                [(!0, 0), (0xf000_0003, 0), (0xff, 0), (!0, !0xfff)][rng.usize(..4)];
            let (mut table, mut keys, mut map) = (IdTable::default(), Vec::new(), HashMap::new());
            for _ in 0..1500 {
                let key = rng.u32(..900);
                let (hash, next) = (
                    exact_hash(key) & kept | forced,
                    State::from_index(keys.len()),
                );
                table.prefetch(hash);
                if rng.u32(..50) == 0 {
                    table.reserve(rng.usize(..300), &crew);
                }
                let found = table.find(hash, |id| keys[id.index()] == key);
                assert_eq!(found.ok(), map.get(&key).copied());
                if let Err(vacant) = found {
                    table.insert(vacant, hash, next);
                    keys.push(key);
                    map.insert(key, next);
                }
            }
            assert_eq!(table.len(), map.len());
        });
    }
}
