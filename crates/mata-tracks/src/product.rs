//! The product under any Boolean operator. It visits each reachable pair of states or nodes once.

use mata_algos::PairTable;
use mata_core::{Budget, LimitError, State};

use crate::dfa::TrackDfa;
use crate::graph::{Draft, END, Link, Node};
use crate::track::Track;

impl TrackDfa {
    /// Combines two automata by a Boolean `operator`, which is told whether each of them accepts a
    /// word. So `&&` gives the intersection. The result is not minimized.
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
    /// let only_y = has_one(x)?.product(&has_one(y)?, |has_x, has_y| !has_x && has_y, &budget)?;
    /// assert!(only_y.accepts(&[[y], [y]]));
    /// assert!(!only_y.accepts(&[[y], [x]]));
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    pub fn product(
        &self,
        other: &Self,
        operator: impl Fn(bool, bool) -> bool,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let mut tracks = [&*self.tracks, &other.tracks].concat();
        tracks.sort_unstable();
        tracks.dedup();
        let table = [false, true].map(|left| [false, true].map(|right| operator(left, right)));
        let transposed = [0, 1].map(|right| table.map(|row| row[right]));
        let mut product = Product {
            sides: [
                Side::new(self, &tracks, table),
                Side::new(other, &tracks, transposed),
            ],
            table,
            pairs: PairTable::new(self.graph.len(), other.graph.len()),
            links: Vec::new(),
            draft: Draft::default(),
        };
        let (mut meter, mut at) = (budget.meter("product"), 0);
        product.intern([Link::state(0); 2]);
        while at < product.links.len() {
            product.expand(at);
            at += 1;
            (product.draft).step(&mut meter, 2, || {
                product.pairs.memory_usage() + size_of_val(&*product.links)
            })?;
        }
        Ok(Self::from_draft(tracks, product.draft))
    }
}

struct Side<'a> {
    dfa: &'a TrackDfa,
    /// The level in the product of each of its own.
    levels: Vec<u32>,
    /// A sink that decides the result alone, and what that is.
    deciding: [Option<(Link, bool)>; 2],
}

impl<'a> Side<'a> {
    fn new(dfa: &'a TrackDfa, tracks: &[Track], table: [[bool; 2]; 2]) -> Self {
        let level = |track: &Track| tracks.partition_point(|it| it < track) as u32;
        let deciding = [false, true].map(|accepts| {
            let [result, other] = table[usize::from(accepts)];
            let mut states = (0..dfa.num_states()).map(Link::state);
            let is_the_sink =
                |&it: &Link| dfa.graph.is_sink(it) && dfa.accepting[it.index()] == accepts;
            Some((
                (result == other).then(|| states.find(is_the_sink))??,
                result,
            ))
        });
        Self {
            dfa,
            levels: dfa.tracks.iter().map(level).collect(),
            deciding,
        }
    }

    #[inline]
    fn node(&self, link: Link) -> Node {
        let node = self.dfa.graph.node(link);
        Node {
            level: self.levels.get(node.level as usize).copied().unwrap_or(END),
            ..node
        }
    }
}

struct Product<'a> {
    sides: [Side<'a>; 2],
    table: [[bool; 2]; 2],
    pairs: PairTable,
    /// What each pair is in the product.
    links: Vec<Link>,
    draft: Draft,
}

impl Product<'_> {
    #[inline(always)]
    fn intern(&mut self, pair: [Link; 2]) -> Link {
        for (side, link) in self.sides.iter().zip(pair) {
            if let Some(&(_, result)) = side.deciding.iter().flatten().find(|it| it.0 == link) {
                return self.draft.sink(result);
            }
        }
        let [left, right] =
            [0, 1].map(|it| State::new(self.sides[it].dfa.graph.place(pair[it]) as u32));
        let number = self.pairs.intern(left, right).index();
        if number == self.links.len() {
            let link = if pair[0].is_state() && pair[1].is_state() {
                let [left, right] =
                    [0, 1].map(|it| usize::from(self.sides[it].dfa.accepting[pair[it].index()]));
                self.draft.add_state(self.table[left][right])
            } else {
                self.draft.open_node(END)
            };
            self.links.push(link);
        }
        self.links[number]
    }

    #[inline]
    fn expand(&mut self, number: usize) {
        let (link, places) = (
            self.links[number],
            <[State; 2]>::from(self.pairs.pairs()[number]),
        );
        let pair = [0, 1].map(|it| self.sides[it].dfa.graph.link_at(places[it].index()));
        if link.is_state() {
            let roots = [0, 1].map(|it| self.sides[it].dfa.graph.roots[pair[it].index()]);
            self.draft.graph.roots[link.index()] = self.intern(roots);
            return;
        }
        let nodes = [0, 1].map(|it| self.sides[it].node(pair[it]));
        let level = nodes[0].level.min(nodes[1].level);
        let [left, right] = [0, 1].map(|it| {
            if nodes[it].level == level {
                nodes[it].next
            } else {
                [pair[it]; 2]
            }
        });
        let next = [
            self.intern([left[0], right[0]]),
            self.intern([left[1], right[1]]),
        ];
        self.draft.graph.nodes[link.index()] = Node { level, next };
    }
}
