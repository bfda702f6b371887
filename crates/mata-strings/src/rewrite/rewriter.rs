//! From a marked automaton to the transducer that replaces its matches.
//!
//! The transducer cannot look ahead, so it guesses where a match starts and ends. Each guess is a
//! claim about the rest of the text:
//!
//! | guess | claim |
//! |---|---|
//! | copy this letter | no match starts here |
//! | end the match here | its right context follows; for the longest match, no longer one does |
//! | go on with the match | for the shortest match, it cannot end here |
//!
//! A claim is a set of states of the marked automaton, which must accept the rest or must not. The
//! transducer moves these sets along as it reads, and stops when a claim fails. So exactly one path
//! survives. This is a subset construction: quadratic for a word, and exponential at worst.

use hashbrown::HashMap;
use mata_algos::try_states_after;
use mata_core::{Alphabet, Budget, ExistentialSync, LimitError, Nfa, State, Symbol};

use super::marked::Marked;
use super::options::RewriteOptions;
use super::sets::{EMPTY, SetId, Sets};
use crate::transducer::{Explorer, INPUT, LETTERS, Letters, OUTPUT, Transducer, explore};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    /// A match may start here.
    Searching,
    /// Within a match, which has led to these states.
    Matching(SetId),
    /// After an empty match. The next letter is copied, or that match would come again.
    Skipping,
    /// Copying the rest.
    Done,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    phase: Phase,
    /// The states that the text so far leads to, before any mark.
    past: SetId,
    /// The states that must not accept the rest.
    forbidden: SetId,
    /// Sets of states, each of which must accept the rest.
    required: SetId,
    /// How much of the replacement is written.
    written: usize,
    /// How much of it is to be written before the next letter is read.
    due: usize,
}

/// What becomes of a forbidden state while a match is read.
#[derive(Clone, Copy)]
enum Fate {
    Dies,
    Accepts,
    StaysOpen,
}

pub(super) struct Rewriter<'a> {
    nfa: &'a Nfa,
    replacement: &'a [Symbol],
    alphabet: &'a Alphabet,
    options: &'a RewriteOptions,
    /// This many letters of the replacement are written after each letter of a match.
    pace: usize,
    only_word: Option<&'a [Symbol]>,
    /// What `only_word` does to the states that were asked about.
    fates: HashMap<State, Fate>,
    budget: &'a Budget,
    /// Whether the state accepts every text.
    accepts_all: Vec<bool>,
    states: Sets<State>,
    sets: Sets<SetId>,
    sync: ExistentialSync,
}

impl<'a> Rewriter<'a> {
    pub(super) fn new(
        matches: &'a Marked,
        replacement: &'a [Symbol],
        alphabet: &'a Alphabet,
        options: &'a RewriteOptions,
        budget: &'a Budget,
    ) -> Self {
        let nfa = &matches.nfa;
        let accepts_all = |state: State| {
            let loops = nfa
                .letter_runs(state)
                .filter(|it| it.targets.contains(&state));
            let letters = || Alphabet::from_ranges(loops.map(|run| run.range()));
            nfa.is_final(state) && alphabet.difference(&letters()).is_empty()
        };
        Self {
            nfa,
            replacement,
            alphabet,
            options,
            // One for one keeps the tapes in step. In a loop it would take a copy of the loop for
            // each letter, so there all are written at once.
            pace: if matches.has_loops {
                replacement.len()
            } else {
                1
            },
            only_word: matches.only_word.as_deref(),
            fates: HashMap::new(),
            budget,
            accepts_all: nfa.states().map(accepts_all).collect(),
            states: Sets::new(),
            sets: Sets::new(),
            sync: ExistentialSync::new(),
        }
    }

    pub(super) fn transducer(mut self) -> Result<Transducer, LimitError> {
        let budget = self.budget;
        let start = Node {
            phase: Phase::Searching,
            past: self.states.intern(self.nfa.initial()),
            forbidden: EMPTY,
            required: EMPTY,
            written: 0,
            due: 0,
        };
        let draft = explore([start], budget, |node, out| self.expand(node, out))?;
        draft.contracted(budget)?.finish(2, budget)
    }

    /// Adds the steps of `node`, and says whether the text can end there.
    fn expand(&mut self, node: Node, out: &mut Explorer<'_, Node>) -> Result<bool, LimitError> {
        if node.written < node.due {
            let (letter, written) = (self.replacement[node.written], node.written + 1);
            out.step(OUTPUT, letter..=letter, settled(Node { written, ..node }))?;
            return Ok(false);
        }
        match node.phase {
            Phase::Searching => self.search(node, out),
            Phase::Matching(_) => self.read(node, out).map(|()| false),
            Phase::Skipping | Phase::Done => self.copy(node, out),
        }
    }

    /// Guesses that no match starts here, that an empty one does, or that a longer one does.
    fn search(&mut self, node: Node, out: &mut Explorer<'_, Node>) -> Result<bool, LimitError> {
        let starts = self.after_mark(&self.states.get(node.past));
        let ends = match self.options.skips_empty {
            true => Vec::new(),
            false => self.after_mark(&starts),
        };
        let mut is_final = false;
        if let Some(unmatched) = self.forbid(node, &[&starts[..], &ends].concat()) {
            is_final |= self.copy(unmatched, out)?;
        }
        if let Some(inserted) = self.end_match(node, &starts, &ends, Phase::Skipping) {
            is_final |= self.expand(inserted, out)?;
        }
        if let Some(matching) = self.continue_match(node, &starts, &ends)
            && let Some(matching) = self.with_claims_decided(matching)?
        {
            self.read(matching, out)?;
        }
        Ok(is_final)
    }

    /// If the pattern is one word, the letters of a match are known when it starts. So this drops the
    /// forbidden states that those letters kill, and returns `None` if one is sure to accept.
    /// Without it, each position in `aaa…a` would be paired with every set of forbidden states.
    fn with_claims_decided(&mut self, mut node: Node) -> Result<Option<Node>, LimitError> {
        let Some(word) = self.only_word else {
            return Ok(Some(node));
        };
        let mut open = Vec::new();
        for &state in self.states.get(node.forbidden).iter() {
            if !self.fates.contains_key(&state) {
                let fate = match try_states_after(self.nfa, [state], word, self.budget)?.as_slice()
                {
                    [] => Fate::Dies,
                    after if self.is_certain(after) => Fate::Accepts,
                    _ => Fate::StaysOpen,
                };
                self.fates.insert(state, fate);
            }
            match self.fates[&state] {
                Fate::Dies => {}
                Fate::Accepts => return Ok(None),
                Fate::StaysOpen => open.push(state),
            }
        }
        node.forbidden = self.states.intern(open);
        Ok(Some(node))
    }

    /// Adds the steps that copy a letter, and says whether the text can end instead.
    fn copy(&mut self, node: Node, out: &mut Explorer<'_, Node>) -> Result<bool, LimitError> {
        let phase = match node.phase {
            Phase::Done => Phase::Done,
            _ => Phase::Searching,
        };
        for (letters, next) in self.successors(node, out)? {
            out.step(INPUT | OUTPUT, letters, Node { phase, ..next })?;
        }
        let accepts = |&set: &SetId| self.states.get(set).iter().any(|&q| self.nfa.is_final(q));
        Ok(!accepts(&node.forbidden) && self.sets.get(node.required).iter().all(accepts))
    }

    /// Adds the steps that read a letter of a match, which is its last or not.
    fn read(&mut self, node: Node, out: &mut Explorer<'_, Node>) -> Result<(), LimitError> {
        let due = self.replacement.len().min(node.written + self.pace);
        for (letters, next) in self.successors(node, out)? {
            let Phase::Matching(inside) = next.phase else {
                unreachable!("reading a letter keeps the phase");
            };
            let inside = self.states.get(inside);
            let ends = self.after_mark(&inside);
            let ended = self.end_match(next, &inside, &ends, Phase::Searching);
            let continued = self.continue_match(Node { due, ..next }, &inside, &ends);
            for target in ended.into_iter().chain(continued) {
                out.step(INPUT, letters.clone(), target)?;
            }
        }
        Ok(())
    }

    /// The node after a match that ends here. It was `inside` these states, and `ends` in those.
    fn end_match(
        &mut self,
        mut node: Node,
        inside: &[State],
        ends: &[State],
        phase: Phase,
    ) -> Option<Node> {
        if ends.is_empty() {
            return None;
        }
        if !self.options.is_shortest {
            node = self.forbid(node, inside)?;
        }
        if !self.is_certain(ends) {
            let context = self.states.intern(ends.iter().copied());
            let earlier = self.sets.get(node.required);
            node.required = self.sets.intern(earlier.iter().copied().chain([context]));
        }
        (node.phase, node.past) = match self.options.is_first_only {
            true => (Phase::Done, EMPTY),
            false => (phase, node.past),
        };
        node.due = self.replacement.len();
        Some(settled(node))
    }

    /// The node for a match that is `inside` these states and goes on, though it could `end` here.
    fn continue_match(&mut self, mut node: Node, inside: &[State], ends: &[State]) -> Option<Node> {
        if self.options.is_shortest {
            node = self.forbid(node, ends)?;
        }
        // A forbidden state cannot be the one that completes the match.
        let forbidden = self.states.get(node.forbidden);
        let hopeful = (inside.iter().copied())
            .filter(|&q| reads_letters(self.nfa, q) && forbidden.binary_search(&q).is_err());
        let hopeful = self.states.intern(hopeful);
        node.phase = Phase::Matching(hopeful);
        (hopeful != EMPTY).then_some(node)
    }

    /// The node with the further claim that `states` do not accept the rest, unless they must.
    /// For a state within a match, the claim is about matches with at least one more letter.
    fn forbid(&mut self, mut node: Node, states: &[State]) -> Option<Node> {
        if self.is_certain(states) {
            return None;
        }
        let nfa = self.nfa;
        let relevant = (states.iter()).filter(|&&q| nfa.is_final(q) || reads_letters(nfa, q));
        let earlier = self.states.get(node.forbidden);
        node.forbidden = self.states.intern(earlier.iter().chain(relevant).copied());
        Some(node)
    }

    fn is_certain(&self, states: &[State]) -> bool {
        states.iter().any(|state| self.accepts_all[state.index()])
    }

    fn after_mark(&self, states: &[State]) -> Vec<State> {
        let marks = |&state| self.nfa.post(state).targets(Symbol::EPSILON);
        states.iter().flat_map(marks).copied().collect()
    }

    /// Each range of letters that keeps the claims of `node`, with the node whose sets have read it.
    fn successors(
        &mut self,
        node: Node,
        out: &mut Explorer<'_, Node>,
    ) -> Result<Vec<(Letters, Node)>, LimitError> {
        let inside = match node.phase {
            Phase::Matching(inside) => inside,
            _ => EMPTY,
        };
        let sets = [
            &[inside, node.past, node.forbidden],
            &*self.sets.get(node.required),
        ]
        .concat();

        // One sweep moves all the sets. It carries the numbers of edges, and each edge knows its set.
        // Edge 0 belongs to none, and makes the sweep visit the letters that no set reads.
        let (mut sync, mut edges) = (std::mem::take(&mut self.sync), vec![None]);
        sync.clear();
        sync.push(LETTERS, State::new(0));
        for (position, &set) in sets.iter().enumerate() {
            for run in self
                .states
                .get(set)
                .iter()
                .flat_map(|&q| self.nfa.letter_runs(q))
            {
                for &target in run.targets {
                    sync.push(run.range(), State::from_index(edges.len()));
                    edges.push(Some((position, target)));
                }
            }
        }
        let (mut found, mut moved) = (Vec::new(), vec![Vec::new(); sets.len()]);
        while let Some(run) = sync.next_run() {
            let mut ranges = self.alphabet.ranges_in(run.range()).peekable();
            moved.iter_mut().for_each(Vec::clear);
            for (position, target) in run.targets.iter().filter_map(|edge| edges[edge.index()]) {
                moved[position].push(target);
            }
            if ranges.peek().is_some()
                && let Some(next) = self.with_sets(node, &moved)
            {
                found.extend(ranges.map(|letters| (letters, next)));
            }
            let bytes = self.states.take_new_bytes() + self.sets.take_new_bytes();
            out.charge(8 + run.targets.len(), bytes)?;
        }
        self.sync = sync;
        Ok(found)
    }

    /// `node` with the sets that a letter has `moved` its own to, unless a claim has failed.
    fn with_sets(&mut self, mut node: Node, moved: &[Vec<State>]) -> Option<Node> {
        let [inside, past, forbidden, required @ ..] = moved else {
            unreachable!("every node has these sets");
        };
        if required.iter().any(Vec::is_empty) {
            return None;
        }
        if let Phase::Matching(_) = node.phase {
            if inside.is_empty() {
                return None;
            }
            node.phase = Phase::Matching(self.states.intern(inside.iter().copied()));
        }
        // A forbidden match may end after this letter, and then its right context is forbidden.
        let forbidden = [&forbidden[..], &self.after_mark(forbidden)].concat();
        node.forbidden = EMPTY;
        node = self.forbid(node, &forbidden)?;
        node.past = self.states.intern(past.iter().copied());
        let mut open = Vec::new();
        for set in required {
            if !self.is_certain(set) {
                open.push(self.states.intern(set.iter().copied()));
            }
        }
        node.required = self.sets.intern(open);
        Some(node)
    }
}

fn reads_letters(nfa: &Nfa, state: State) -> bool {
    nfa.letter_runs(state).next().is_some()
}

/// Forgets the replacement once its match is over and all of it is written.
fn settled(mut node: Node) -> Node {
    if node.written == node.due && !matches!(node.phase, Phase::Matching(_)) {
        (node.written, node.due) = (0, 0);
    }
    node
}
