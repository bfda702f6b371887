//! A group that is being read, and the tree that it becomes.

use regex_syntax::hir::{Capture, Hir, HirKind, Repetition};

/// regex-syntax compares the branches of an alternation recursively, and copies nested sequences
/// into their parents. A numbered group stops both, so one is kept at every so many levels.
const LEVELS_PER_CAPTURE: usize = 32;

pub(super) struct Group {
    /// Where its parenthesis is.
    pub(super) start: usize,
    /// The size of the whole pattern up to here, with repetitions written out.
    pub(super) size: usize,
    branches: Vec<Hir>,
    /// The open branch is these, and then `text`.
    items: Vec<Hir>,
    text: String,
    /// What the last item or character added to `size`.
    last_size: usize,
}

impl Group {
    pub(super) fn new(start: usize, size: usize) -> Self {
        Self {
            start,
            size,
            branches: Vec::new(),
            items: Vec::new(),
            text: String::new(),
            last_size: 0,
        }
    }

    pub(super) fn push_char(&mut self, character: char) {
        self.text.push(character);
        self.grow(1);
    }

    pub(super) fn push(&mut self, item: Hir, size: usize) {
        self.end_text();
        self.items.push(item);
        self.grow(size);
    }

    /// Adds a group that was opened in this one, which is inside `depth` others.
    pub(super) fn push_group(&mut self, inner: Self, depth: usize) {
        let (size, index) = (inner.size - self.size, inner.start as u32);
        if (depth + 1).is_multiple_of(LEVELS_PER_CAPTURE) {
            let (name, sub) = (None, Box::new(inner.finish()));
            self.push(Hir::capture(Capture { index, name, sub }), size + 1);
        } else {
            self.push(inner.finish(), size.max(1));
        }
    }

    /// Repeats the last item, and says whether there is one.
    pub(super) fn repeat_last(&mut self, min: u32, max: Option<u32>) -> bool {
        let last_char = self.text.pop();
        let literal = last_char.map(|it| Hir::literal(it.encode_utf8(&mut [0; 4]).as_bytes()));
        let Some(item) = literal.or_else(|| self.items.pop()) else {
            return false;
        };
        let copies = max.unwrap_or(min).max(1) as usize;
        let choices = max.map_or(1, |max| max - min) as usize;
        let size = self
            .last_size
            .saturating_mul(copies)
            .saturating_add(choices);
        self.size -= self.last_size;
        self.push(repeated(item, min, max), size);
        true
    }

    pub(super) fn end_branch(&mut self) {
        let branch = self.take_branch();
        self.branches.push(branch);
        self.grow(1);
    }

    pub(super) fn finish(mut self) -> Hir {
        let branch = self.take_branch();
        if self.branches.is_empty() {
            return branch;
        }
        self.branches.push(branch);
        Hir::alternation(self.branches)
    }

    fn grow(&mut self, size: usize) {
        self.size = self.size.saturating_add(size);
        self.last_size = size;
    }

    fn end_text(&mut self) {
        if !self.text.is_empty() {
            self.items.push(Hir::literal(self.text.as_bytes()));
            self.text.clear();
        }
    }

    fn take_branch(&mut self) -> Hir {
        self.end_text();
        let mut items = std::mem::take(&mut self.items);
        items.dedup_by(|next, kept| joined(kept, next).map(|both| *kept = both).is_some());
        match <[Hir; 1]>::try_from(items) {
            Ok([only]) => only,
            Err(items) => Hir::concat(items),
        }
    }
}

fn repeated(item: Hir, min: u32, max: Option<u32>) -> Hir {
    let (greedy, sub) = (true, Box::new(item));
    Hir::repetition(Repetition {
        min,
        max,
        greedy,
        sub,
    })
}

/// Makes `.{0,2}` of `.?.?`. A row of n optional characters would take n² transitions.
fn joined(left: &Hir, right: &Hir) -> Option<Hir> {
    let (HirKind::Repetition(left), HirKind::Repetition(right)) = (left.kind(), right.kind())
    else {
        return None;
    };
    let is_same = left.sub.kind().subs().is_empty() && left.sub == right.sub;
    // The size limit keeps these sums far below 2³².
    let max = left.max.zip(right.max).map(|(left, right)| left + right);
    is_same.then(|| repeated(Hir::clone(&left.sub), left.min + right.min, max))
}
