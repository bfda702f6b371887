//! The classes of a deterministic automaton that is far larger than the caches, in rounds (Moore,
//! "Gedanken-Experiments on Sequential Machines", 1956).
//!
//! Partition refinement takes fewer steps, but each waits for memory. Here each state has a hash,
//! which at first says only whether it is final. A round reads the transitions in order, and mixes
//! into each hash one byte of the hash of each successor. One byte a state is little enough to stay
//! in the cache.
//!
//! States with the same language always have the same hash. Others can collide, so at the end the
//! classes of equal hashes are checked to be *stable*: all members of a class enter the same
//! classes. Then they are the classes of the minimal automaton.
//!
//! A round takes O(n + m) time. It takes about one round for each letter of the longest word that
//! is needed to tell two states apart, and gives up after 40. Listing the classes takes longer than
//! a round, so it waits until a round splits none of a sample of them. Threads share every step but
//! the sampling.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use mata_core::{LimitError, Meter, Nfa, State};

use super::grouping::{PIECE, Sample, group};
use crate::support::crew::Crew;
use crate::support::hashing::mix;
use crate::support::simd::prefetch;
use crate::support::subsets::Segments;

/// So many rounds take about as long as partition refinement does.
const MAX_ROUNDS: usize = 40;
/// From this round on, it gives up if the classes are large and have stopped multiplying.
const TRIAL_ROUNDS: usize = 6;
const HOPELESS_CLASS_SIZE: usize = 1 << 10;
/// The most cells that the table may have for each run. At that it is as large as the runs are.
const CELLS_PER_RUN: usize = 3;
/// This many states are prefetched together.
const STRIDE: usize = 1 << 6;

struct Rounds<'a, 'b> {
    /// By state, then by segment. A missing transition leads to one more state, the sink.
    targets: Vec<u32>,
    width: usize,
    /// The lowest bit says whether the state is final.
    hashes: Vec<u64>,
    /// The lowest bytes of the hashes, as they are and for the round to come.
    bytes: [Vec<u8>; 2],
    crew: Crew,
    meter: &'a Meter<'b>,
}

/// For each state of `dfa`, the first state with the same language. One more entry at the end is
/// for the empty language. Returns `None` if the automaton has too many segments or needs too many
/// rounds.
pub(super) fn representatives_by_rounds(
    dfa: &Nfa,
    meter: &Meter<'_>,
) -> Result<Option<Vec<u32>>, LimitError> {
    let (count, most_cells) = (dfa.num_states(), dfa.delta().num_runs() * CELLS_PER_RUN);
    let Some(segments) = Segments::new(dfa).filter(|it| it.len() <= most_cells / count) else {
        return Ok(None);
    };
    let mut rounds = Rounds::new(dfa, &segments, meter)?;
    let (mut sample, mut representatives, mut last_count) =
        (Sample::new(&rounds.hashes, 1), Vec::new(), 0);
    for round in 1..=MAX_ROUNDS {
        rounds.rehash()?;
        let (has_split, before) = (sample.has_split(&rounds.hashes), sample.num_classes());
        sample = Sample::new(&rounds.hashes, before);
        let is_slow = 4 * sample.num_classes() < 5 * before && before < count / HOPELESS_CLASS_SIZE;
        if !has_split && sample.num_classes() < 2 * before {
            let (crew, held) = (&rounds.crew, rounds.memory_usage());
            let num_classes = group(
                &rounds.hashes,
                sample.num_classes(),
                &mut representatives,
                crew,
                meter,
                held,
            )?;
            // The first listing is likely to be the last, and so is one that has not changed.
            let is_promising = last_count == 0 || last_count == num_classes;
            if is_promising && rounds.is_stable(&representatives)? {
                meter.check(num_classes, held)?;
                return Ok(Some(representatives));
            }
            if std::mem::replace(&mut last_count, num_classes) == 0 {
                continue;
            }
        }
        if round >= TRIAL_ROUNDS && is_slow {
            break;
        }
    }
    Ok(None)
}

impl<'a, 'b> Rounds<'a, 'b> {
    fn new(dfa: &Nfa, segments: &Segments, meter: &'a Meter<'b>) -> Result<Self, LimitError> {
        let (count, width) = (dfa.num_states() + 1, segments.len());
        meter.check(1, Self::size(count, width))?;
        let (mut targets, mut hashes, mut bytes) =
            (vec![0; count * width], vec![0; count], vec![0; count]);
        let (crew, sink) = (Crew::new(meter.threads()), dfa.num_states() as u32);
        let pieces = targets
            .chunks_mut(PIECE * width)
            .zip(hashes.chunks_mut(PIECE))
            .zip(bytes.chunks_mut(PIECE));
        crew.share(
            Crew::meters(meter),
            pieces.enumerate(),
            |meter, (index, ((targets, hashes), bytes))| {
                targets.fill(sink);
                for (at, row) in targets.chunks_exact_mut(width).enumerate() {
                    let state = State::from_index(index * PIECE + at);
                    for run in dfa.post(state).runs() {
                        row[segments.of(&run)].fill(run.targets[0].get());
                    }
                    bytes[at] = dfa.is_final(state).into();
                    hashes[at] = bytes[at].into();
                }
                meter.step(targets.len(), 1, || Self::size(count, width))
            },
        )?;
        let bytes = [bytes, vec![0; count]];
        Ok(Self {
            targets,
            width,
            hashes,
            bytes,
            crew,
            meter,
        })
    }

    fn rehash(&mut self) -> Result<(), LimitError> {
        let (memory, width) = (self.memory_usage(), self.width);
        let [bytes, next_bytes] = &mut self.bytes;
        let pieces = self
            .targets
            .chunks(PIECE * width)
            .zip(self.hashes.chunks_mut(PIECE));
        let workers = Crew::meters(self.meter).map(|meter| (meter, Vec::new()));
        let pieces = pieces.zip(next_bytes.chunks_mut(PIECE));
        self.crew.share(
            workers,
            pieces,
            |(meter, found), ((targets, hashes), next_bytes)| {
                // A loop that does nothing else has many loads under way at once.
                found.clear();
                found.extend(targets.iter().map(|&target| bytes[target as usize]));
                // Rows are read a word at a time, and what follows the last word's part is masked off.
                found.extend([0; 8]);
                let word = |at: usize| {
                    u64::from_le_bytes(*found[at..].first_chunk().expect("it is padded"))
                };
                let (whole_words, mask) = (
                    (width - 1) / 8,
                    u64::MAX >> (8 * (width.next_multiple_of(8) - width)),
                );
                for ((hash, byte), start) in
                    hashes.iter_mut().zip(next_bytes).zip((0..).step_by(width))
                {
                    let most = (0..whole_words)
                        .fold(mix(0, *hash), |hash, at| mix(hash, word(start + 8 * at)));
                    *hash = mix(most, word(start + 8 * whole_words) & mask) & !1 | *hash & 1;
                    *byte = *hash as u8;
                }
                meter.step(targets.len(), 1, || memory)
            },
        )?;
        self.bytes.swap(0, 1);
        Ok(())
    }

    /// Whether each state enters the classes that its representative does.
    fn is_stable(&self, representatives: &[u32]) -> Result<bool, LimitError> {
        let row = |state: usize| &self.targets[state * self.width..][..self.width];
        let is_stable = AtomicBool::new(true);
        let pieces = (0..representatives.len())
            .step_by(PIECE)
            .take_while(|_| is_stable.load(Relaxed));
        let workers = Crew::meters(self.meter).map(|meter| (meter, Vec::new(), Vec::new()));
        self.crew
            .share(workers, pieces, |(meter, others, unequal), start| {
                let states = start..representatives.len().min(start + PIECE);
                others.clear();
                others.extend(states.filter(|&state| representatives[state] as usize != state));
                for states in others.chunks(STRIDE) {
                    states
                        .iter()
                        .for_each(|&state| prefetch(&row(representatives[state] as usize)[0]));
                    // Only targets that are not the same state need a look at their classes.
                    unequal.resize(STRIDE * self.width, [0; 2]);
                    let mut count = 0;
                    for &state in states {
                        for (&one, &other) in
                            row(state).iter().zip(row(representatives[state] as usize))
                        {
                            unequal[count] = [one, other];
                            count += usize::from(one != other);
                        }
                    }
                    let classes = unequal[..count]
                        .iter()
                        .map(|pair| pair.map(|it| representatives[it as usize]));
                    if classes.fold(0, |any, [one, other]| any | one ^ other) != 0 {
                        is_stable.store(false, Relaxed);
                    }
                }
                meter.step(PIECE * self.width, 1, || self.memory_usage())
            })?;
        Ok(is_stable.into_inner())
    }

    /// The bytes for so many states, with their representatives.
    fn size(count: usize, width: usize) -> usize {
        count * (size_of::<u64>() + 2 + size_of::<u32>() * (1 + width))
    }

    fn memory_usage(&self) -> usize {
        Self::size(self.hashes.len(), self.width)
    }
}
