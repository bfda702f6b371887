//! Constructors of choices and stars that apply the laws which make a pattern shorter.

use hashbrown::HashMap;

use super::term::{EMPTY, Repeat, Term, TermId, Terms};
use crate::model::chars::CharSet;

#[derive(Clone, Copy)]
enum Side {
    Front,
    Back,
}

impl Side {
    /// The item that is `distance` from this end.
    fn item(self, items: &[TermId], distance: usize) -> Option<TermId> {
        match self {
            Self::Front => items.get(distance).copied(),
            Self::Back => items.iter().nth_back(distance).copied(),
        }
    }

    /// The `count` items at this end, and the others.
    fn split(self, items: &[TermId], count: usize) -> (&[TermId], &[TermId]) {
        match self {
            Self::Front => items.split_at(count),
            Self::Back => (&items[items.len() - count..], &items[..items.len() - count]),
        }
    }
}

impl Terms {
    /// `body*`, in which `(x+|y?)*` is `(x|y)*`.
    pub(super) fn star(&mut self, body: TermId) -> TermId {
        let body = self.without_repeat(body);
        let parts = match self.get(body) {
            Term::Choice(branches) => branches,
            Term::Sequence(items) if self.has_empty_word(body) => items,
            _ => std::slice::from_ref(&body),
        };
        let branches = parts
            .iter()
            .map(|&part| self.without_repeat(part))
            .collect();
        let choice = self.choice(branches);
        match self.without_repeat(choice) {
            EMPTY => EMPTY,
            item => self.intern(Term::Repeat(Repeat {
                item,
                min: 0,
                max: None,
            })),
        }
    }

    /// `term` without a repetition that makes no difference under a star: `x` for `x+` or `x?`, but
    /// not for `x{2}`.
    fn without_repeat(&self, term: TermId) -> TermId {
        let repeat = self.as_repeat(term);
        if repeat.min <= 1 { repeat.item } else { term }
    }

    fn optional(&mut self, term: TermId) -> TermId {
        if self.has_empty_word(term) {
            return term;
        }
        let repeat = match self.as_repeat(term) {
            repeat if repeat.min == 1 => Repeat { min: 0, ..repeat },
            _ => Repeat {
                item: term,
                min: 0,
                max: Some(1),
            },
        };
        self.intern(Term::Repeat(repeat))
    }

    /// The union of one or more `branches`, in which `a|b` is `[ab]`, `x|xx` is `x{1,2}` and
    /// `xy|xz` is `x(y|z)`.
    pub(super) fn choice(&mut self, branches: Vec<TermId>) -> TermId {
        self.choice_within(branches, self.factoring_depth)
    }

    fn choice_within(&mut self, branches: Vec<TermId>, depth: usize) -> TermId {
        if let [only] = branches[..] {
            return only;
        }
        let (flat, has_empty_word) = self.flattened(branches);
        let mut branches = self.with_counts_joined(flat);
        if let Some(depth) = depth.checked_sub(1) {
            branches = self.factored(branches, Side::Front, depth);
            branches = self.factored(branches, Side::Back, depth);
        }
        let choice = match *self.with_sets_joined(branches) {
            [] => EMPTY,
            [only] => only,
            ref branches => self.intern(Term::Choice(branches.into())),
        };
        if has_empty_word {
            self.optional(choice)
        } else {
            choice
        }
    }

    /// The branches without nested choices, and whether the empty word was taken out.
    fn flattened(&self, mut branches: Vec<TermId>) -> (Vec<TermId>, bool) {
        let (mut flat, mut has_empty_word) = (Vec::new(), false);
        while let Some(branch) = branches.pop() {
            match *self.get(branch) {
                _ if branch == EMPTY => has_empty_word = true,
                Term::Choice(ref inner) => branches.extend_from_slice(inner),
                Term::Repeat(Repeat {
                    item,
                    min: 0,
                    max: Some(1),
                }) => branches.extend([item, EMPTY]),
                _ => flat.push(branch),
            }
        }
        (flat, has_empty_word)
    }

    /// Joins the repetitions of one item whose counts touch, and so drops duplicates.
    fn with_counts_joined(&mut self, branches: Vec<TermId>) -> Vec<TermId> {
        let mut repeats: Vec<_> = branches
            .iter()
            .map(|&it| (self.as_repeat(it), it))
            .collect();
        repeats.sort_unstable_by_key(|&(repeat, id)| (repeat.item, repeat.min, id));
        repeats.dedup_by(|(next, _), (kept, id)| {
            let touches = kept.item == next.item && kept.max.is_none_or(|max| next.min <= max + 1);
            let max = kept.max.zip(next.max).map(|(left, right)| left.max(right));
            let both = Repeat { max, ..*kept };
            let joined = touches.then(|| self.repeat(both));
            joined.map(|joined| (*kept, *id) = (both, joined)).is_some()
        });
        repeats.into_iter().map(|(_, id)| id).collect()
    }

    fn with_sets_joined(&mut self, mut branches: Vec<TermId>) -> Vec<TermId> {
        let mut ranges = Vec::new();
        branches.retain(|&branch| match self.get(branch) {
            Term::Set(set) => {
                ranges.extend(set.ranges());
                false
            }
            _ => true,
        });
        if !ranges.is_empty() {
            branches.insert(0, self.set(CharSet::from_ranges(ranges)));
        }
        branches
    }

    /// Makes one branch of those that have the same item at `side`.
    fn factored(&mut self, branches: Vec<TermId>, side: Side, depth: usize) -> Vec<TermId> {
        let mut groups: Vec<Vec<TermId>> = Vec::new();
        let mut group_of = HashMap::new();
        for branch in branches {
            let at = *group_of
                .entry(side.item(self.items(&branch), 0))
                .or_insert(groups.len());
            groups.resize_with(groups.len().max(at + 1), Vec::new);
            groups[at].push(branch);
        }
        (groups
            .iter()
            .map(|group| self.factored_group(group, side, depth)))
        .collect()
    }

    /// Pulls the items that all of `group` have at `side` out of their choice: `abc|abde` is
    /// `ab(c|de)`.
    fn factored_group(&mut self, group: &[TermId], side: Side, depth: usize) -> TermId {
        if let [only] = *group {
            return only;
        }
        let first = self.items(&group[0]).to_vec();
        let is_common = |&distance: &usize| {
            let item = side.item(&first, distance);
            (group.iter()).all(|branch| side.item(self.items(branch), distance) == item)
        };
        let count = (0..first.len()).take_while(is_common).count();
        let rests = group.iter().map(|branch| {
            let rest = side.split(self.items(branch), count).1.to_vec();
            self.plain_sequence(&rest)
        });
        let rests = rests.collect();
        let rests = self.choice_within(rests, depth);
        let common = self.plain_sequence(side.split(&first, count).0);
        match side {
            Side::Front => self.sequence(&[common, rests]),
            Side::Back => self.sequence(&[rests, common]),
        }
    }
}
