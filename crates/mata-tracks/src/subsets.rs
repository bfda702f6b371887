//! The subset construction, one bit at a time: a set holds nodes as well as states, and is split at
//! the lowest level among them. It is exponential in the states and nodes at worst.

use hashbrown::HashTable;
use mata_core::{Budget, LimitError};

use crate::dfa::TrackDfa;
use crate::graph::{Draft, END, Graph, Link};
use crate::track::Track;

/// A nondeterministic automaton: at the levels that are hidden, both ways are taken.
pub(crate) struct Choices<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) initial: Vec<Link>,
    pub(crate) accepting: Vec<bool>,
    /// For each level, its place in `tracks` unless it is hidden.
    pub(crate) levels: Vec<Option<u32>>,
    pub(crate) tracks: Vec<Track>,
}

impl<'a> Choices<'a> {
    /// The `hidden` tracks are ascending.
    pub(crate) fn hiding(dfa: &'a TrackDfa, hidden: &[Track]) -> Self {
        let mut tracks = Vec::new();
        let levels = Vec::from_iter(dfa.tracks.iter().map(|track| {
            hidden.binary_search(track).is_err().then(|| {
                tracks.push(*track);
                tracks.len() as u32 - 1
            })
        }));
        Self {
            graph: &dfa.graph,
            initial: vec![Link::state(0)],
            accepting: dfa.accepting.clone(),
            levels,
            tracks,
        }
    }

    /// The level in `tracks` of a link that is no choice.
    #[inline]
    pub(crate) fn level(&self, link: Link) -> Option<u32> {
        let level = self.graph.node(link).level;
        self.levels
            .get(level as usize)
            .copied()
            .unwrap_or(Some(END))
    }

    /// The subset automaton. It is not minimized.
    pub(crate) fn determinize(&self, budget: &Budget) -> Result<TrackDfa, LimitError> {
        let mut sets = Sets::new(self);
        sets.gathered.start();
        self.initial.iter().for_each(|&it| sets.gathered.add(it));
        sets.intern();
        let (mut meter, mut at) = (budget.meter("projection"), 0);
        while at < sets.links.len() {
            let work = sets.expand(at);
            at += 1;
            sets.draft.step(&mut meter, work, || sets.memory_usage())?;
        }
        Ok(TrackDfa::from_draft(self.tracks.clone(), sets.draft))
    }
}

/// What a link adds to a set.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Member,
    Choice,
    Nothing,
    Everything,
}

#[derive(Clone, Copy)]
struct Entry {
    /// The number of the last set that it was added to.
    stamp: u32,
    level: u32,
    next: [u32; 2],
    role: Role,
}

/// One set being gathered. Its members are places in the graph, in no order.
pub(crate) struct Gathered<'a> {
    graph: &'a Graph,
    entries: Vec<Entry>,
    stamp: u32,
    pub(crate) members: Vec<u32>,
    pending: Vec<u32>,
    hash: u64,
    level: u32,
    has_everything: bool,
}

impl<'a> Gathered<'a> {
    pub(crate) fn new(choices: &Choices<'a>) -> Self {
        let graph = choices.graph;
        let entries = (0..graph.len()).map(|place| {
            let link = graph.link_at(place);
            let level = choices.level(link);
            let role = match level {
                None => Role::Choice,
                _ if !graph.is_sink(link) => Role::Member,
                _ if choices.accepting[place] => Role::Everything,
                _ => Role::Nothing,
            };
            let next = graph
                .roots
                .get(place)
                .map_or(graph.node(link).next, |&root| [root; 2]);
            Entry {
                stamp: 0,
                level: level.unwrap_or(END),
                next: next.map(|it| graph.place(it) as u32),
                role,
            }
        });
        Self {
            graph,
            entries: entries.collect(),
            stamp: 0,
            members: Vec::new(),
            pending: Vec::new(),
            hash: 0,
            level: END,
            has_everything: false,
        }
    }

    #[inline]
    pub(crate) fn start(&mut self) {
        if self.stamp == u32::MAX {
            self.entries.iter_mut().for_each(|it| it.stamp = 0);
            self.stamp = 0;
        }
        self.stamp += 1;
        self.members.clear();
        (self.hash, self.level, self.has_everything) = (0, END, false);
    }

    pub(crate) fn add(&mut self, link: Link) {
        self.add_place(self.graph.place(link) as u32);
    }

    /// Starts the set that `members` lead to with `bit` at `level`. At the end of a letter, that is
    /// where they start the next.
    #[inline]
    pub(crate) fn follow(&mut self, members: &[u32], level: u32, bit: usize) {
        self.start();
        for &member in members {
            let entry = &self.entries[member as usize];
            self.add_place(if entry.level == level {
                entry.next[bit]
            } else {
                member
            });
        }
    }

    #[inline(always)]
    fn add_place(&mut self, mut place: u32) {
        loop {
            let entry = &mut self.entries[place as usize];
            if std::mem::replace(&mut entry.stamp, self.stamp) != self.stamp {
                match entry.role {
                    Role::Choice => {
                        self.pending.push(entry.next[1]);
                        place = entry.next[0];
                        continue;
                    }
                    Role::Nothing => {}
                    role => {
                        self.has_everything |= role == Role::Everything;
                        self.members.push(place);
                        self.level = self.level.min(entry.level);
                        // A sum does not depend on the order.
                        let spread = u64::from(place + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
                        self.hash = self
                            .hash
                            .wrapping_add((spread ^ spread >> 29).wrapping_mul(spread | 1));
                    }
                }
            }
            match self.pending.pop() {
                Some(next) => place = next,
                None => return,
            }
        }
    }

    #[inline]
    fn equals(&self, members: &[u32]) -> bool {
        members.len() == self.members.len()
            && members
                .iter()
                .all(|&it| self.entries[it as usize].stamp == self.stamp)
    }
}

struct Sets<'a> {
    accepting: &'a [bool],
    gathered: Gathered<'a>,
    /// The members of all sets, and where each starts and the last ends.
    members: Vec<u32>,
    starts: Vec<usize>,
    /// The upper half of each set's hash, and its number.
    table: HashTable<(u32, u32)>,
    /// What each set is in the result.
    links: Vec<Link>,
    draft: Draft,
}

impl<'a> Sets<'a> {
    fn new(choices: &'a Choices<'a>) -> Self {
        Self {
            accepting: &choices.accepting,
            gathered: Gathered::new(choices),
            members: Vec::new(),
            starts: vec![0],
            table: HashTable::new(),
            links: Vec::new(),
            draft: Draft::default(),
        }
    }

    #[inline]
    fn intern(&mut self) -> Link {
        let gathered = &self.gathered;
        if gathered.has_everything || gathered.members.is_empty() {
            return self.draft.sink(gathered.has_everything);
        }
        let widened = |half: u32| u64::from(half) << 32 | u64::from(half);
        let half = (gathered.hash >> 32) as u32;
        let is_same = |&(own, set): &(u32, u32)| {
            own == half
                && gathered
                    .equals(&self.members[self.starts[set as usize]..self.starts[set as usize + 1]])
        };
        let entry = self.table.entry(widened(half), is_same, |it| widened(it.0));
        let set = entry.or_insert((half, self.links.len() as u32)).get().1 as usize;
        if set == self.links.len() {
            self.members.extend_from_slice(&gathered.members);
            self.starts.push(self.members.len());
            self.links.push(match gathered.level {
                END => (self.draft).add_state(
                    gathered
                        .members
                        .iter()
                        .any(|&it| self.accepting[it as usize]),
                ),
                level => self.draft.open_node(level),
            });
        }
        self.links[set]
    }

    /// Finds where a set leads, and returns the work that this took.
    fn expand(&mut self, set: usize) -> usize {
        let (link, span) = (self.links[set], self.starts[set]..self.starts[set + 1]);
        let level = self.draft.graph.node(link).level;
        let mut after = |bit| {
            self.gathered
                .follow(&self.members[span.clone()], level, bit);
            self.intern()
        };
        if link.is_state() {
            self.draft.graph.roots[link.index()] = after(0);
        } else {
            self.draft.graph.nodes[link.index()].next = [after(0), after(1)];
        }
        2 * span.len() + self.gathered.members.len()
    }

    fn memory_usage(&self) -> usize {
        size_of_val(&*self.members)
            + 12 * self.links.len()
            + self.table.allocation_size()
            + size_of_val(&*self.gathered.entries)
    }
}
