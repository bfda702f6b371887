//! To and from an [`Nfa`], so that all of mata-algos applies.
//!
//! The tracks are cut into *groups*, and the `Nfa` reads a letter as one symbol for each group. Its
//! size is at most the number of nodes times that of tracks, and does not grow with the number of
//! letters.

use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexSet;
use mata_core::{Budget, DeltaBuilder, LimitError, Nfa, State, Symbol};

use crate::dfa::TrackDfa;
use crate::graph::{Draft, END, Link, Node};
use crate::subsets::{Choices, Gathered};
use crate::track::Track;

/// Wider groups save states between the letters, and double the symbols.
const WIDEST_GROUP: usize = 5;

impl TrackDfa {
    /// An ordinary automaton that reads each letter bit by bit: one symbol, 0 or 1, for each of
    /// `tracks` in ascending order. Other tracks may have any bit. With no tracks, a letter is one
    /// symbol 0.
    ///
    /// With it, mata-algos can count, list and sample the words.
    ///
    /// ```
    /// use mata_core::Budget;
    /// use mata_tracks::{Track, TrackDfa};
    ///
    /// let (budget, [x, y]) = (Budget::new(), [0, 1].map(Track::new));
    /// // The words in which a track has a 1 somewhere.
    /// let has_one = |track| {
    ///     TrackDfa::explore(&[track], false, |seen, _, bit| *seen || bit, |seen| *seen, &budget)
    /// };
    /// let nfa = has_one(y)?.to_nfa(&[x, y], &budget)?;
    /// // One letter, with x = 0 and y = 1.
    /// assert_eq!(mata_algos::shortest_word(&nfa).unwrap(), [0, 1].map(mata_core::Symbol::new));
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    pub fn to_nfa(&self, tracks: &[Track], budget: &Budget) -> Result<Nfa, LimitError> {
        let mut choices = Choices::hiding(self, &[]);
        choices.tracks = tracks.to_vec();
        choices.tracks.sort_unstable();
        choices.tracks.dedup();
        choices.levels = Vec::from_iter(
            self.tracks
                .iter()
                .map(|it| Some(choices.tracks.binary_search(it).ok()? as u32)),
        );
        choices.to_nfa(Groups::new(choices.tracks.len(), 1), budget)
    }
}

#[derive(Clone, Copy)]
struct Groups {
    levels: usize,
    count: usize,
}

impl Groups {
    fn new(levels: usize, widest: usize) -> Self {
        Self {
            levels,
            count: levels.div_ceil(widest).max(1),
        }
    }

    fn levels(self, group: usize) -> std::ops::Range<u32> {
        let start = |group| (group * self.levels / self.count) as u32;
        start(group)..start(group + 1)
    }

    fn after(self, group: usize) -> usize {
        (group + 1) % self.count
    }
}

impl Choices<'_> {
    /// The minimal automaton, by the methods that race in mata-algos.
    pub(crate) fn minimal_by_letters(&self, budget: &Budget) -> Result<TrackDfa, LimitError> {
        let groups = Groups::new(self.tracks.len(), WIDEST_GROUP);
        let minimal = mata_algos::try_minimize(&self.to_nfa(groups, budget)?, budget)?;
        Ok(
            TrackDfa::from_draft(self.tracks.clone(), from_dfa(&minimal, groups, budget)?)
                .reduced(),
        )
    }

    fn to_nfa(&self, groups: Groups, budget: &Budget) -> Result<Nfa, LimitError> {
        // A place in the graph with the group that is read next. Before group 0 it is a state.
        let mut states = IndexSet::<(u32, usize), DefaultHashBuilder>::default();
        let mut gathered = Gathered::new(self);
        gathered.start();
        self.initial.iter().for_each(|&it| gathered.add(it));
        states.extend(gathered.members.iter().map(|&it| (it, 0)));
        let initial = Vec::from_iter((0..states.len() as u32).map(State::new));
        let (mut rows, mut meter) = (DeltaBuilder::new(), budget.meter("spelling out letters"));
        let (mut finals, mut targets) = (Vec::new(), Vec::new());
        while let Some(&(place, group)) = states.get_index(rows.num_rows()) {
            let mut sets = vec![vec![place]];
            if group == 0 {
                finals.extend(
                    self.accepting[place as usize].then(|| State::new(rows.num_rows() as u32)),
                );
                gathered.follow(&[place], END, 0);
                sets[0].clone_from(&gathered.members);
            }
            for level in groups.levels(group) {
                let halves = sets.iter().flat_map(|set| [(set, 0), (set, 1)]);
                sets = Vec::from_iter(halves.map(|(set, bit)| {
                    gathered.follow(set, level, bit);
                    gathered.members.clone()
                }));
            }
            for (symbol, set) in (0..).map(Symbol::new).zip(sets) {
                targets.clear();
                targets.extend(
                    set.iter().map(|&it| {
                        State::new(states.insert_full((it, groups.after(group))).0 as u32)
                    }),
                );
                targets.sort_unstable();
                rows.push(symbol..=symbol, &targets);
                meter.step(4 + set.len(), states.len(), || {
                    rows.memory_usage() + 32 * states.capacity()
                })?;
            }
            rows.end_row();
        }
        Ok(Nfa::from_parts(
            rows.finish()?,
            initial.into(),
            finals.into(),
        ))
    }
}

/// The reverse of `to_nfa`, for a minimal automaton whose states are numbered breadth first.
fn from_dfa(dfa: &Nfa, groups: Groups, budget: &Budget) -> Result<Draft, LimitError> {
    let (mut draft, mut meter) = (Draft::default(), budget.meter("joining letters"));
    let (mut group_of, mut members) = (vec![0; dfa.num_states()], vec![Vec::new(); groups.count]);
    let mut links = vec![Link::state(0); dfa.num_states()];
    for state in dfa.states() {
        let group = group_of[state.index()];
        members[group].push(state);
        if group == 0 {
            links[state.index()] = draft.add_state(dfa.finals().contains(state));
        }
        for run in dfa.post(state).runs() {
            group_of[run.targets[0].index()] = groups.after(group);
        }
    }
    if dfa.num_states() == 0 {
        draft.sink(false);
    }
    let (mut unique, mut row) = (HashMap::new(), Vec::new());
    for (group, members) in members.iter().enumerate().rev() {
        let levels = groups.levels(group);
        for &state in members {
            row.clear();
            row.extend((0..1 << levels.len()).map(|symbol| {
                match dfa.post(state).targets(Symbol::new(symbol)) {
                    [target, ..] => links[target.index()],
                    [] => draft.sink(false),
                }
            }));
            draft.step(&mut meter, row.len(), || unique.allocation_size())?;
            for level in levels.clone().rev() {
                for at in 0..row.len() / 2 {
                    let node = Node {
                        level,
                        next: [row[2 * at], row[2 * at + 1]],
                    };
                    row[at] = match node.next[0] == node.next[1] {
                        true => node.next[0],
                        false => *unique.entry(node).or_insert_with(|| draft.add_node(node)),
                    };
                }
                row.truncate(row.len() / 2);
            }
            match group {
                0 => draft.graph.roots[links[state.index()].index()] = row[0],
                _ => links[state.index()] = row[0],
            }
        }
    }
    Ok(draft)
}
