//! Grouping states by equal hashes, in expected linear time. [`Sample`] finds a few of the classes,
//! to estimate their number. [`group`] finds all, in an open-addressing table that threads fill
//! together.

use std::hint::black_box;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use hashbrown::HashMap;
use mata_core::{LimitError, Meter};

use crate::support::crew::Crew;

/// The states of one task.
pub(super) const PIECE: usize = if cfg!(test) { 1 << 3 } else { 1 << 13 };
/// The states whose slots are fetched together.
const STRIDE: usize = 1 << 6;
/// A search for a slot that gets this long shows that the table is too small.
const LONGEST_SEARCH: usize = 1 << 9;
/// The place of a slot has 32 bits.
const MOST_HOMES: usize = u32::MAX as usize - LONGEST_SEARCH;
const MOST_SAMPLED: usize = 1 << 11;
/// Few hashes are in a sample, so vector instructions rule out so many together.
const SCANNED_AT_ONCE: usize = 16;

/// The classes whose hashes start with `zero_bits` zeros, where that is chosen to leave few. Each
/// further zero halves their number, so it also gives an estimate of the number of all classes.
pub(super) struct Sample {
    /// The first and the last member of each, by hash.
    classes: HashMap<u64, [u32; 2]>,
    zero_bits: u32,
}

impl Sample {
    /// There are at least so many classes as there were `before`.
    pub(super) fn new(hashes: &[u64], before: usize) -> Self {
        // Where classes are large, a part of the states finds them.
        let step = (hashes.len() / before.max(1) / 64).clamp(1, 61) | 1;
        let (mut classes, mut zero_bits) = (HashMap::new(), (before / MOST_SAMPLED).max(1).ilog2());
        for (index, part) in hashes.chunks(SCANNED_AT_ONCE).enumerate().step_by(step) {
            let high_bits = !(u64::MAX >> zero_bits);
            if !part
                .iter()
                .fold(false, |any, hash| any | ((hash & high_bits) >> 32 == 0))
            {
                continue;
            }
            for (&hash, state) in part.iter().zip((index * SCANNED_AT_ONCE) as u32..) {
                if hash.leading_zeros() >= zero_bits {
                    classes.entry(hash).or_insert([state; 2])[1] = state;
                }
            }
            while classes.len() > MOST_SAMPLED {
                zero_bits += 1;
                classes.retain(|hash, _| hash.leading_zeros() >= zero_bits);
            }
        }
        Self { classes, zero_bits }
    }

    pub(super) fn num_classes(&self) -> usize {
        self.classes.len() << self.zero_bits
    }

    /// Whether the new `hashes` tell two members of one of its classes apart.
    pub(super) fn has_split(&self, hashes: &[u64]) -> bool {
        (self.classes.values())
            .any(|&[first, last]| hashes[first as usize] != hashes[last as usize])
    }
}

/// Sets `representatives` to the first state with each state's hash, and returns the number of
/// classes. `likely` is an estimate of that number, and `held` the bytes that the caller holds.
/// Very rarely two different hashes are taken for one, but never if their lowest bits differ.
pub(super) fn group(
    hashes: &[u64],
    likely: usize,
    representatives: &mut Vec<u32>,
    crew: &Crew,
    meter: &Meter<'_>,
    held: usize,
) -> Result<usize, LimitError> {
    if representatives.is_empty() {
        *representatives = vec![0; hashes.len()];
    }
    let mut num_homes = (2 * likely.clamp(1, hashes.len())).min(MOST_HOMES);
    let (slots, memory) = loop {
        let memory = held + num_homes * size_of::<AtomicU64>();
        meter.check(1, memory)?;
        let slots = crew.filled(VACANT, num_homes + LONGEST_SEARCH);
        let slots = Vec::from_iter(slots.into_iter().map(AtomicU64::new));
        let num_lost = AtomicUsize::new(0);
        let pieces = hashes
            .chunks(PIECE)
            .zip(representatives.chunks_mut(PIECE))
            .enumerate();
        let pieces = pieces.take_while(|_| num_lost.load(Relaxed) == 0);
        crew.share(
            Crew::meters(meter),
            pieces,
            |meter, (index, (hashes, places))| {
                let home = |hash: u64| ((u128::from(hash) * num_homes as u128) >> 64) as usize;
                for (at, (&hash, place)) in hashes.iter().zip(places).enumerate() {
                    if at % STRIDE == 0 {
                        let next = hashes[at..].iter().take(STRIDE);
                        black_box(next.fold(0, |all, &it| all ^ slots[home(it)].load(Relaxed)));
                    }
                    let own = hash << 32 | (index * PIECE + at) as u64;
                    match slots[home(hash)..][..LONGEST_SEARCH]
                        .iter()
                        .position(|slot| claim(slot, own))
                    {
                        Some(distance) => *place = (home(hash) + distance) as u32,
                        None => _ = num_lost.fetch_add(1, Relaxed),
                    }
                }
                meter.step(hashes.len(), 1, || memory)
            },
        )?;
        if num_lost.into_inner() == 0 {
            break (slots, memory);
        }
        num_homes = (4 * num_homes).min(MOST_HOMES);
    };
    let num_classes = AtomicUsize::new(0);
    crew.share(
        Crew::meters(meter),
        representatives.chunks_mut(PIECE).enumerate(),
        |meter, (index, places)| {
            let mut count = 0;
            for (place, state) in places.iter_mut().zip(index * PIECE..) {
                *place = slots[*place as usize].load(Relaxed) as u32;
                count += usize::from(*place as usize == state);
            }
            num_classes.fetch_add(count, Relaxed);
            meter.step(places.len(), 1, || memory)
        },
    )?;
    Ok(num_classes.into_inner())
}

/// Any other slot has the low half of a hash, and then the lowest state with that hash so far.
const VACANT: u64 = u64::MAX;

/// Enters `own` in the slot, if that is vacant or has its hash.
#[inline(always)]
fn claim(slot: &AtomicU64, own: u64) -> bool {
    let mut found = slot.load(Relaxed);
    if found == VACANT {
        found = slot
            .compare_exchange(VACANT, own, Relaxed, Relaxed)
            .map_or_else(|other| other, |_| own);
    }
    if found >> 32 == own >> 32 && own < found {
        slot.fetch_min(own, Relaxed);
    }
    found >> 32 == own >> 32
}
