//! The constructor of sequences, which joins neighbouring repetitions.

use super::term::{EMPTY, Repeat, Term, TermId, Terms};

impl Terms {
    /// The concatenation of `parts`, in which `xx*` is `x+` and `x?x?` is `x{0,2}`.
    pub(super) fn sequence(&mut self, parts: &[TermId]) -> TermId {
        // The items to come, the next one last.
        let items = parts.iter().flat_map(|part| self.items(part));
        let mut rest = Vec::from_iter(items.rev().copied());
        let mut done: Vec<TermId> = Vec::with_capacity(rest.len());
        while let Some(next) = rest.pop() {
            let repeat = self.as_repeat(next);
            let last = done.last().map(|&last| self.as_repeat(last));
            if let Some(last) = last.filter(|last| last.item == repeat.item) {
                done.pop();
                rest.push(self.sum(last, repeat));
            } else if let Some(pair) = last.and_then(|last| self.regrouped(last, repeat)) {
                done.pop();
                rest.extend(pair.into_iter().rev().filter(|&item| item != EMPTY));
            } else if let Some(longer) = self.absorb(&mut done, repeat, &mut rest) {
                rest.push(longer);
            } else {
                done.push(next);
            }
        }
        self.plain_sequence(&done)
    }

    /// Moves single copies of `x` in front of a repetition of `x{k}`, and each `k` of them into it:
    /// `x(x{3})*x{2}` is `(x{3})+`. Returns the two items that replace `left` and `right`.
    fn regrouped(&mut self, left: Repeat, right: Repeat) -> Option<[TermId; 2]> {
        let group_size = |groups: Repeat, single: Repeat| {
            let group = self.as_repeat(groups.item);
            let is_group = group.item == single.item && group.max == Some(group.min);
            is_group.then_some(group.min)
        };
        if group_size(left, right).is_some() {
            return Some([right, left].map(|it| self.repeat(it)));
        }
        let size = group_size(right, left).filter(|&size| size <= left.min)?;
        let count = left.min / size;
        let singles = Repeat {
            min: left.min - count * size,
            max: left.max.map(|max| max - count * size),
            ..left
        };
        let groups = Repeat {
            min: count,
            max: Some(count),
            ..right
        };
        Some([self.repeat(singles), self.sum(groups, right)])
    }

    /// Takes one more copy of a repeated sequence from around it: `u(vu)*v` is `(uv)+`. `after` is
    /// in reverse.
    fn absorb(
        &mut self,
        before: &mut Vec<TermId>,
        repeat: Repeat,
        after: &mut Vec<TermId>,
    ) -> Option<TermId> {
        let Term::Sequence(body) = self.get(repeat.item).clone() else {
            return None;
        };
        let pairs = body.iter().rev().zip(before.iter().rev());
        let (v, u) = body.split_at(body.len() - pairs.take_while(|(a, b)| a == b).count());
        let kept = after
            .len()
            .checked_sub(v.len())
            .filter(|&at| after[at..].iter().rev().eq(v))?;
        let item = self.plain_sequence(&[u, v].concat());
        before.truncate(before.len() - u.len());
        after.truncate(kept);
        Some(self.sum(self.as_repeat(item), Repeat { item, ..repeat }))
    }

    /// The concatenation of `items`, not simplified.
    pub(super) fn plain_sequence(&mut self, items: &[TermId]) -> TermId {
        match *items {
            [only] => only,
            _ => self.intern(Term::Sequence(items.into())),
        }
    }

    /// Joins two repetitions of the same item by adding their counts. The sums cannot overflow,
    /// since no count exceeds the number of states.
    fn sum(&mut self, left: Repeat, right: Repeat) -> TermId {
        let max = left.max.zip(right.max).map(|(left, right)| left + right);
        self.repeat(Repeat {
            min: left.min + right.min,
            max,
            ..left
        })
    }

    pub(super) fn repeat(&mut self, repeat: Repeat) -> TermId {
        match (repeat.min, repeat.max) {
            (_, Some(0)) => EMPTY,
            (1, Some(1)) => repeat.item,
            _ => self.intern(Term::Repeat(repeat)),
        }
    }
}
