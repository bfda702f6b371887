//! The classes of a deterministic automaton that is far larger than the caches, in rounds (Moore,
//! "Gedanken-Experiments on Sequential Machines", 1956).
//!
//! Partition refinement takes fewer steps, but each waits for memory. A round reads a table in order,
//! and mixes into the hash of each state one byte of that of each successor: bytes stay in the cache.
//! States with one language keep one hash, so the result is right once the classes of equal hashes
//! are checked to be stable. It takes a round for each letter of the longest word that is needed to
//! tell two states apart, and gives up where those are long.

use hashbrown::HashMap;
use mata_core::{LimitError, Meter, Nfa, State};

use crate::support::hashing::mix;
use crate::support::subsets::Segments;

/// In the first rounds nearly every class splits, so they are not listed yet.
const BLIND_ROUNDS: usize = 8;
/// So many rounds take about as long as partition refinement does.
const MAX_ROUNDS: usize = 32;
/// It gives up at once if the blind rounds leave this many states a class, and those still split.
const HOPELESS_CLASS_SIZE: usize = 1 << 10;
/// The table may have so many cells for each run, at which it is as large as the runs are.
const CELLS_PER_RUN: usize = 3;
/// The states between two reports to the meter.
const STRIDE: usize = 1 << 10;

struct Rounds<'a, 'b> {
    /// By state, then by segment. A missing transition leads to one more state, the sink.
    targets: Vec<u32>,
    width: usize,
    hashes: Vec<u64>,
    /// For each state, the first one of its class.
    leaders: Vec<u32>,
    num_classes: usize,
    meter: &'a mut Meter<'b>,
}

/// For each state of `dfa`, and then for the empty language, the first one with that language,
/// unless this is the wrong way to find them.
pub(super) fn leaders_by_rounds(
    dfa: &Nfa,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<u32>>, LimitError> {
    let (count, most_cells) = (dfa.num_states(), dfa.delta().num_runs() * CELLS_PER_RUN);
    let Some(segments) = Segments::new(dfa).filter(|it| it.len() <= most_cells / count) else {
        return Ok(None);
    };
    let width = segments.len();
    let mut rounds = Rounds {
        targets: Vec::new(),
        width,
        hashes: Vec::from_iter(dfa.states().map(|it| dfa.is_final(it).into())),
        leaders: vec![0; count + 1],
        num_classes: 1,
        meter,
    };
    rounds.hashes.push(0);
    rounds.meter.check(1, rounds.memory_usage())?;
    rounds.targets = vec![count as u32; (count + 1) * width];
    for (state, row) in dfa.states().zip(rounds.targets.chunks_exact_mut(width)) {
        for run in dfa.post(state).runs() {
            row[segments.of(&run)].fill(run.targets[0].get());
        }
    }
    for round in 1..=MAX_ROUNDS {
        rounds.rehash()?;
        if round < BLIND_ROUNDS {
            continue;
        }
        let has_split = rounds.regroup()?;
        if !has_split && rounds.is_stable(dfa)? {
            return Ok(Some(rounds.leaders));
        }
        if round > BLIND_ROUNDS && rounds.num_classes < count / HOPELESS_CLASS_SIZE {
            break;
        }
    }
    Ok(None)
}

impl Rounds<'_, '_> {
    fn rehash(&mut self) -> Result<(), LimitError> {
        let bytes = Vec::from_iter(self.hashes.iter().map(|&hash| hash as u8));
        let (memory, mut found) = (self.memory_usage(), Vec::new());
        let strides = self.targets.chunks(STRIDE * self.width);
        for (hashes, targets) in self.hashes.chunks_mut(STRIDE).zip(strides) {
            // A loop that does nothing else has many loads under way at once.
            found.clear();
            found.extend(targets.iter().map(|&target| bytes[target as usize]));
            for (hash, row) in hashes.iter_mut().zip(found.chunks_exact(self.width)) {
                let word = |part: &[u8]| part.iter().fold(0, |all, &it| all << 8 | u64::from(it));
                *hash = row.chunks(8).map(word).fold(mix(0, *hash), mix);
            }
            self.meter
                .step(targets.len(), self.num_classes, || memory)?;
        }
        Ok(())
    }

    /// Moves the states whose hash is not their leader's to new classes, if there are any.
    fn regroup(&mut self) -> Result<bool, LimitError> {
        let (memory, mut new_leaders) = (self.memory_usage(), HashMap::new());
        for (state, leader) in self.leaders.iter_mut().enumerate() {
            let hash = self.hashes[state];
            if hash != self.hashes[*leader as usize] {
                *leader = *new_leaders.entry(hash).or_insert(state as u32);
            }
            let memory = || memory + 3 * new_leaders.allocation_size();
            self.meter.step(1, self.num_classes, memory)?;
        }
        self.num_classes += new_leaders.len();
        Ok(!new_leaders.is_empty())
    }

    /// Whether each state is final if its leader is, and enters the classes that its leader does.
    fn is_stable(&mut self, dfa: &Nfa) -> Result<bool, LimitError> {
        let (memory, sink) = (self.memory_usage(), State::from_index(dfa.num_states()));
        let is_final = |state| state != sink && dfa.is_final(state);
        let row = |state: State| &self.targets[state.index() * self.width..][..self.width];
        let mut difference = 0;
        for (state, &leader) in self.leaders.iter().enumerate() {
            let (state, leader) = (State::from_index(state), State::new(leader));
            if state != leader {
                difference |= u32::from(is_final(state) != is_final(leader));
                for (&one, &other) in row(state).iter().zip(row(leader)) {
                    difference |= self.leaders[one as usize] ^ self.leaders[other as usize];
                }
            }
            self.meter.step(self.width, self.num_classes, || memory)?;
        }
        Ok(difference == 0)
    }

    fn memory_usage(&self) -> usize {
        self.hashes.len() * (size_of::<u64>() + 1 + size_of::<u32>() * (1 + self.width))
    }
}
