//! The oracle. A letter is a number whose bits are the tracks.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::hash::Hash;

use fastrand::Rng;
use mata_core::Budget;
use mata_tracks::{Padding, Track, TrackDfa};

pub(crate) const WIDTH: u32 = 4;
pub(crate) const LETTERS: usize = 1 << WIDTH;

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub(crate) next: Vec<[usize; LETTERS]>,
    pub(crate) accepting: Vec<bool>,
}

pub(crate) fn tracks_of(letter: usize) -> Vec<Track> {
    Vec::from_iter(
        (0..WIDTH)
            .filter(|it| letter >> it & 1 == 1)
            .map(Track::new),
    )
}

impl Table {
    pub(crate) fn random(rng: &mut Rng) -> Self {
        let (states, used) = (rng.usize(1..7), rng.usize(..LETTERS) | rng.usize(..LETTERS));
        let row = |state| {
            let own = if rng.u8(..5) == 0 {
                0
            } else {
                used & (rng.usize(..) | rng.usize(..))
            };
            let targets: [_; LETTERS] = std::array::from_fn(|_| {
                if rng.bool() {
                    state
                } else {
                    rng.usize(..states)
                }
            });
            std::array::from_fn(|letter| targets[letter & own])
        };
        Self {
            next: (0..states).map(row).collect(),
            accepting: (0..states).map(|_| rng.u8(..3) == 0).collect(),
        }
    }

    pub(crate) fn of<S: Clone + Eq + Hash>(
        start: S,
        step: impl Fn(&S, usize) -> S,
        accepts: impl Fn(&S) -> bool,
    ) -> Self {
        let (mut states, mut numbers, mut next) =
            (vec![start.clone()], HashMap::from([(start, 0)]), Vec::new());
        while let Some(state) = states.get(next.len()).cloned() {
            next.push(std::array::from_fn(|letter| {
                *numbers
                    .entry(step(&state, letter))
                    .or_insert_with_key(|it| {
                        states.push(it.clone());
                        states.len() - 1
                    })
            }));
        }
        Self {
            next,
            accepting: states.iter().map(accepts).collect(),
        }
    }

    pub(crate) fn projected(&self, hidden: usize, padding: Padding) -> Self {
        let step = |set: &BTreeSet<usize>, letter: usize| {
            let alike = (0..LETTERS).filter(|other| (other ^ letter) & !hidden == 0);
            BTreeSet::from_iter(
                alike.flat_map(|other| set.iter().map(move |&it| self.next[it][other])),
            )
        };
        let padded = |set: &BTreeSet<usize>, own| match own == padding {
            true => (0..self.next.len()).fold(set.clone(), |set, _| &set | &step(&set, 0)),
            false => set.clone(),
        };
        let accepts = |set: &_| {
            padded(set, Padding::Trailing)
                .iter()
                .any(|&it| self.accepting[it])
        };
        Self::of(padded(&[0].into(), Padding::Leading), step, accepts)
    }

    /// A least word for each state that can be reached.
    pub(crate) fn ways(&self) -> Vec<(usize, Vec<usize>)> {
        let (mut found, mut seen, mut at) = (vec![(0, Vec::new())], HashSet::from([0]), 0);
        while let Some((state, word)) = found.get(at).cloned() {
            for letter in (0..LETTERS).map(|it| it.reverse_bits() >> (usize::BITS - WIDTH)) {
                let target = self.next[state][letter];
                found.extend(
                    seen.insert(target)
                        .then(|| (target, [&word[..], &[letter]].concat())),
                );
            }
            at += 1;
        }
        found
    }

    pub(crate) fn num_classes(&self) -> usize {
        let mut classes = Vec::from_iter(self.accepting.iter().map(|&it| usize::from(it)));
        loop {
            let mut numbers = HashMap::new();
            let refined = Vec::from_iter(self.next.iter().zip(&classes).map(|(row, own)| {
                let new = numbers.len();
                *numbers
                    .entry((*own, row.map(|it| classes[it])))
                    .or_insert(new)
            }));
            if refined == classes {
                return HashSet::<_>::from_iter(self.ways().iter().map(|it| classes[it.0])).len();
            }
            classes = refined;
        }
    }

    pub(crate) fn to_dfa(&self) -> TrackDfa {
        let read = |&(state, letter): &(usize, usize), track: Track, bit| {
            let letter = letter | usize::from(bit) << track.get();
            if track.get() + 1 == WIDTH {
                (self.next[state][letter], 0)
            } else {
                (state, letter)
            }
        };
        TrackDfa::explore(
            &tracks_of(LETTERS - 1),
            (0, 0),
            read,
            |it| self.accepting[it.0],
            &Budget::new(),
        )
        .unwrap()
    }

    /// Asserts that `dfa` is minimal, and agrees on each transition with a few letters after it.
    pub(crate) fn check(&self, dfa: &TrackDfa, rng: &mut Rng) {
        assert_eq!(dfa.num_states(), self.num_classes(), "{self:?}");
        for (_, way) in self.ways() {
            for letter in 0..LETTERS {
                let mut word = [&way[..], &[letter]].concat();
                word.extend((0..rng.u8(..4)).map(|_| rng.usize(..LETTERS)));
                let end = word.iter().fold(0, |state, &it| self.next[state][it]);
                assert_eq!(
                    dfa.accepts(&Vec::from_iter(word.iter().copied().map(tracks_of))),
                    self.accepting[end],
                    "{self:?} {word:?}"
                );
            }
        }
        let least = self.ways().into_iter().find(|it| self.accepting[it.0]);
        assert_eq!(dfa.is_empty(), least.is_none());
        assert_eq!(
            dfa.shortest_word(),
            least.map(|it| it.1.into_iter().map(tracks_of).collect())
        );
    }
}

pub(crate) fn each_random(rounds: u64, test: impl Fn(&Table, &TrackDfa, &mut Rng)) {
    for seed in 0..rounds {
        let rng = &mut Rng::with_seed(seed);
        let table = Table::random(rng);
        test(&table, &table.to_dfa(), rng);
    }
}
