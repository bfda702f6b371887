//! The terms of a pattern that is being written. Equal terms have the same id.
//!
//! These are not the reader's terms. They know how long their text is, and have no assertions or
//! Boolean operators.

use std::rc::Rc;

use hashbrown::HashMap;

use super::counts::{Counts, MAX_COUNT, pieces};
use super::sets::SetWriter;
use crate::model::chars::CharSet;

pub(super) type TermId = usize;

/// The term of the empty word.
pub(super) const EMPTY: TermId = 0;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Set(Rc<CharSet>),
    /// No items, or at least two, of which none is a sequence.
    Sequence(Rc<[TermId]>),
    /// At least two branches, of which none is a choice or empty.
    Choice(Rc<[TermId]>),
    Repeat(Repeat),
}

impl Term {
    fn parts(&self) -> &[TermId] {
        match self {
            Self::Set(_) => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat(repeat) => std::slice::from_ref(&repeat.item),
        }
    }
}

/// `item{min,max}`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Repeat {
    pub(super) item: TermId,
    pub(super) min: u32,
    pub(super) max: Option<u32>,
}

struct Entry {
    term: Term,
    /// The pattern of a set.
    text: Box<str>,
    /// About the length of its pattern, up to `usize::MAX`.
    length: usize,
    has_empty_word: bool,
    /// The greatest product of the counts of nested repetitions as they are written, up to RE2's limit.
    nested_count: u32,
    /// At least the number of parentheses that are open at once in its pattern.
    depth: usize,
}

pub(super) struct Terms {
    pub(super) sets: SetWriter,
    /// How deep common parts are factored out of a choice. It bounds the recursion.
    pub(super) factoring_depth: usize,
    entries: Vec<Entry>,
    ids: HashMap<Term, TermId>,
    heap_bytes: usize,
    work: usize,
}

impl Terms {
    pub(super) fn new(sets: SetWriter, factoring_depth: usize) -> Self {
        let mut terms = Self {
            sets,
            factoring_depth,
            entries: Vec::new(),
            ids: HashMap::new(),
            heap_bytes: 0,
            work: 0,
        };
        terms.intern(Term::Sequence(Rc::new([])));
        terms
    }

    pub(super) fn get(&self, id: TermId) -> &Term {
        &self.entries[id].term
    }

    pub(super) fn text(&self, set: TermId) -> &str {
        &self.entries[set].text
    }

    pub(super) fn length(&self, id: TermId) -> usize {
        self.entries[id].length
    }

    pub(super) fn has_empty_word(&self, id: TermId) -> bool {
        self.entries[id].has_empty_word
    }

    pub(super) fn depth(&self, id: TermId) -> usize {
        self.entries[id].depth
    }

    /// The counts that `repeat` is written with, each with how many times it is written.
    pub(super) fn pieces(
        &self,
        repeat: Repeat,
    ) -> impl DoubleEndedIterator<Item = (Counts, u32)> + use<> {
        pieces(
            (repeat.min, repeat.max),
            self.entries[repeat.item].nested_count,
        )
    }

    /// The terms that it is made of.
    pub(super) fn parts(&self, id: TermId) -> &[TermId] {
        self.get(id).parts()
    }

    /// The term as a sequence.
    pub(super) fn items<'a>(&'a self, id: &'a TermId) -> &'a [TermId] {
        match self.get(*id) {
            Term::Sequence(items) => items,
            _ => std::slice::from_ref(id),
        }
    }

    /// The term as a repetition.
    pub(super) fn as_repeat(&self, id: TermId) -> Repeat {
        match *self.get(id) {
            Term::Repeat(repeat) => repeat,
            _ => Repeat {
                item: id,
                min: 1,
                max: Some(1),
            },
        }
    }

    pub(super) fn set(&mut self, set: CharSet) -> TermId {
        self.intern(Term::Set(Rc::new(set)))
    }

    /// The id of `term`, which is not simplified.
    pub(super) fn intern(&mut self, term: Term) -> TermId {
        let parts = match &term {
            Term::Set(set) => set.ranges().len(),
            Term::Sequence(parts) | Term::Choice(parts) => parts.len(),
            Term::Repeat(_) => 0,
        };
        self.work += 8 + parts;
        if let Some(&id) = self.ids.get(&term) {
            return id;
        }
        debug_assert!(match &term {
            Term::Set(_) => true,
            Term::Sequence(items) => items.len() != 1,
            Term::Choice(branches) => branches.len() >= 2,
            Term::Repeat(repeat) => repeat.max.is_none_or(|max| repeat.min <= max && max > 0),
        });
        let entry = self.entry(term.clone());
        self.heap_bytes += 32 + 8 * parts + entry.text.len();
        self.entries.push(entry);
        self.ids.insert(term, self.entries.len() - 1);
        self.entries.len() - 1
    }

    fn entry(&self, term: Term) -> Entry {
        let mut text = Box::<str>::default();
        let total = |parts: &[TermId], own| {
            let lengths = parts.iter().map(|&part| self.length(part));
            lengths.fold(own, usize::saturating_add)
        };
        let deepest = |parts: &[TermId]| {
            let counts = parts.iter().map(|&part| self.entries[part].nested_count);
            counts.max().unwrap_or(1)
        };
        let can_vanish = |&part: &TermId| self.has_empty_word(part);
        let (length, has_empty_word, nested_count) = match &term {
            Term::Set(set) => {
                text = self.sets.write_one(set).into();
                (text.len(), false, 1)
            }
            Term::Sequence(items) => (
                total(items, 0),
                items.iter().all(can_vanish),
                deepest(items),
            ),
            Term::Choice(branches) => (
                total(branches, branches.len()),
                branches.iter().any(can_vanish),
                deepest(branches),
            ),
            &Term::Repeat(repeat) => {
                let copies: usize = self.pieces(repeat).map(|piece| piece.1 as usize).sum();
                let counts = self
                    .pieces(repeat)
                    .map(|((min, max), _)| max.unwrap_or(min));
                let count = counts.fold(1, u32::max);
                (
                    total(&[repeat.item], 1).saturating_mul(copies),
                    repeat.min == 0 || can_vanish(&repeat.item),
                    count.saturating_mul(deepest(&[repeat.item])).min(MAX_COUNT),
                )
            }
        };
        let inside = term.parts().iter().map(|&part| self.depth(part)).max();
        let depth = inside.map_or(0, |depth| {
            depth + usize::from(!matches!(term, Term::Sequence(_)))
        });
        Entry {
            term,
            text,
            length,
            has_empty_word,
            nested_count,
            depth,
        }
    }

    pub(super) fn add_work(&mut self, work: usize) {
        self.work += work;
    }

    /// The work done since the last call.
    pub(super) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    pub(super) fn memory_usage(&self) -> usize {
        // While the table grows, it is there twice.
        self.heap_bytes + size_of_val(&*self.entries) + 3 * self.ids.allocation_size() / 2
    }
}
