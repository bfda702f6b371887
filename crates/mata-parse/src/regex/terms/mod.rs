//! Regexes as *terms*: syntax trees in which equal subtrees are stored once, and have the same id.
//!
//! A term matches a *span*, which is a stretch of a text between two positions. An *assertion*
//! matches an empty span, depending on the text around it. There are just two: `Term::Ahead` asks
//! about all the text that follows, and `Term::Behind` about all that came before. Every anchor
//! and look-around of every dialect is written with them. Here `.*` stands for any text:
//!
//! | pattern | term |
//! |---|---|
//! | `\A` | `Behind` of the empty text |
//! | `(?=x)` | `Ahead` of `x.*` |
//! | `(?<!x)` | `Behind` of `~(.*x)` |
//!
//! The constructors simplify, in time that does not depend on the depth of their operands.

mod build;
mod counts;
mod facts;
mod peek;
mod units;

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

pub use self::counts::{Counts, UNBOUNDED};
pub use self::facts::Facts;
pub(super) use self::peek::Peek;
pub use super::options::Repetitions;
use crate::model::chars::{CharClasses, CharSet, Universe};
pub use crate::text::parsing::deeper;

/// The id of a term in one [`Terms`]. Its subterms have lower ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TermId(u32);

impl TermId {
    /// Matches no span.
    pub const NOTHING: Self = Self(0);
    /// Matches the empty spans.
    pub const EMPTY: Self = Self(1);
    /// Matches one character.
    pub const ANY_CHAR: Self = Self(2);
    /// Matches every span.
    pub const EVERYTHING: Self = Self(3);

    /// Its index among the terms, from 0.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The number of a set of characters, for [`Terms::chars`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SetId(u32);

impl SetId {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// At least two terms in ascending order, for [`Terms::list`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct List {
    start: u32,
    end: u32,
}

/// The outermost operator of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    /// An empty span.
    Empty,
    /// One character of the set.
    Set(SetId),
    /// Concatenation: a span of the first, and then one of the second.
    Then(TermId, TermId),
    /// Spans of the term in a row, as many as the counts allow.
    Repeat(TermId, Counts),
    /// A span that any of them matches.
    Or(List),
    /// A span that all of them match.
    And(List),
    /// A span that it does not match.
    Not(TermId),
    /// An empty span, if the term matches *all* of the text that follows.
    Ahead(TermId),
    /// An empty span, if the term matches *all* of the text before.
    Behind(TermId),
}

/// A store of terms over one universe of characters.
#[derive(Clone, Debug)]
pub struct Terms {
    universe: Universe,
    is_utf16: bool,
    entries: Vec<(Term, Facts)>,
    lists: Vec<TermId>,
    sets: Vec<CharSet>,
    ranges: usize,
    /// Each term, with its hash.
    table: HashTable<(TermId, u32)>,
    hasher: DefaultHashBuilder,
    /// The terms of single ASCII characters, or `NOTHING` for those not yet made.
    ascii: [TermId; 128],
}

/// Makes 64 bits of a stored hash. The table takes its tags from the high bits, and its slots from
/// the low ones.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Terms {
    /// A store that has only the constants of [`TermId`].
    pub fn new(universe: Universe) -> Self {
        const USUAL_TERMS: usize = 100;
        let mut terms = Self {
            universe,
            is_utf16: false,
            entries: Vec::with_capacity(USUAL_TERMS),
            lists: Vec::new(),
            sets: Vec::with_capacity(USUAL_TERMS / 4),
            ranges: 0,
            table: HashTable::with_capacity(USUAL_TERMS),
            hasher: DefaultHashBuilder::default(),
            ascii: [TermId::NOTHING; 128],
        };
        terms.set(CharSet::new());
        terms.intern(Term::Empty);
        terms.set(universe.chars());
        let everything = terms.intern(Term::Repeat(TermId::ANY_CHAR, Counts::STAR));
        debug_assert_eq!(everything, TermId::EVERYTHING);
        terms
    }

    /// What texts are made of.
    pub fn universe(&self) -> Universe {
        self.universe
    }

    /// The outermost operator of `term`.
    #[inline]
    pub fn get(&self, term: TermId) -> Term {
        self.entries[term.index()].0
    }

    /// What is known about `term` without a search.
    #[inline]
    pub fn facts(&self, term: TermId) -> &Facts {
        &self.entries[term.index()].1
    }

    /// The operands of a union or an intersection.
    #[inline]
    pub fn list(&self, list: List) -> &[TermId] {
        &self.lists[list.start as usize..list.end as usize]
    }

    /// The members of a set.
    #[inline]
    pub fn chars(&self, set: SetId) -> &CharSet {
        &self.sets[set.index()]
    }

    pub(super) fn num_sets(&self) -> usize {
        self.sets.len()
    }

    /// The ranges in all of its sets.
    pub(super) fn num_ranges(&self) -> usize {
        self.ranges
    }

    /// The terms that `term` is directly made of.
    pub fn parts(&self, term: TermId) -> impl Iterator<Item = TermId> {
        let (own, listed): (_, &[_]) = match self.get(term) {
            Term::Empty | Term::Set(_) => ([None, None], &[]),
            Term::Then(first, second) => ([Some(first), Some(second)], &[]),
            Term::Or(list) | Term::And(list) => ([None, None], self.list(list)),
            Term::Repeat(only, _) | Term::Not(only) | Term::Ahead(only) | Term::Behind(only) => {
                ([Some(only), None], &[])
            }
        };
        own.into_iter().flatten().chain(listed.iter().copied())
    }

    /// The `roots` and all their subterms, each once and after its own parts.
    pub fn subterms(&self, roots: &[TermId]) -> impl Iterator<Item = TermId> + use<> {
        let end = roots.iter().max().map_or(0, |last| last.0 + 1);
        let mut is_used = vec![false; end as usize];
        roots.iter().for_each(|root| is_used[root.index()] = true);
        for term in (0..end).rev().map(TermId) {
            if is_used[term.index()] {
                self.parts(term).for_each(|it| is_used[it.index()] = true);
            }
        }
        (0..end).map(TermId).filter(move |it| is_used[it.index()])
    }

    /// The classes of characters that `roots` tell apart. Two characters share a class if each set
    /// has both or neither.
    pub fn classes(&self, roots: &[TermId]) -> CharClasses {
        let sets = self
            .subterms(roots)
            .filter_map(|term| match self.get(term) {
                Term::Set(set) => Some(self.chars(set)),
                _ => None,
            });
        CharClasses::new(self.universe, sets)
    }

    /// The bytes that it holds.
    pub fn memory_usage(&self) -> usize {
        size_of_val(&*self.entries)
            + size_of_val(&*self.lists)
            + 48 * self.sets.len()
            + 8 * self.ranges
            + self.table.allocation_size()
    }

    /// One character of `set`, which lies in the universe.
    pub fn set(&mut self, set: CharSet) -> TermId {
        let hash = self.hasher.hash_one(&set) as u32;
        let is_same = |term| matches!(term, Term::Set(it) if *self.chars(it) == set);
        self.find(hash, is_same).unwrap_or_else(|| {
            self.ranges += set.ranges().len();
            self.sets.push(set);
            self.add(Term::Set(SetId(self.sets.len() as u32 - 1)), hash)
        })
    }

    /// Just `character`.
    #[inline]
    pub fn char(&mut self, character: char) -> TermId {
        match self.ascii.get(character as usize) {
            None => self.set(character.into()),
            Some(&TermId::NOTHING) => {
                self.ascii[character as usize] = self.set(character.into());
                self.ascii[character as usize]
            }
            Some(&known) => known,
        }
    }

    #[inline]
    fn intern(&mut self, term: Term) -> TermId {
        let hash = self.hasher.hash_one(term) as u32;
        (self.find(hash, |it| it == term)).unwrap_or_else(|| self.add(term, hash))
    }

    fn intern_list(&mut self, operator: fn(List) -> Term, operands: &[TermId]) -> TermId {
        let hash = self.hasher.hash_one(operands) as u32;
        let is_same = |term| match term {
            Term::Or(list) | Term::And(list) => {
                term == operator(list) && self.list(list) == operands
            }
            _ => false,
        };
        self.find(hash, is_same).unwrap_or_else(|| {
            let start = self.lists.len() as u32;
            self.lists.extend_from_slice(operands);
            let end = self.lists.len() as u32;
            self.add(operator(List { start, end }), hash)
        })
    }

    #[inline]
    fn find(&self, hash: u32, is_same: impl Fn(Term) -> bool) -> Option<TermId> {
        let is_it = |&(id, other): &(TermId, u32)| other == hash && is_same(self.get(id));
        self.table.find(widen(hash), is_it).map(|&(id, _)| id)
    }

    /// Whether `term` has the form that the constructors promise, and that readers of terms rely on.
    fn is_normal(&self, term: Term) -> bool {
        match term {
            Term::Empty | Term::Set(_) => true,
            Term::Then(first, second) => {
                let is_trivial = |part| part == TermId::NOTHING || part == TermId::EMPTY;
                !is_trivial(first) && !is_trivial(second)
            }
            Term::Repeat(_, Counts { min, max }) => min <= max && max > 0,
            Term::Or(list) | Term::And(list) => {
                let operands = self.list(list);
                operands.len() >= 2 && operands.is_sorted_by(|left, right| left < right)
            }
            Term::Not(item) => !matches!(self.get(item), Term::Not(_)),
            Term::Ahead(side) | Term::Behind(side) => {
                side != TermId::NOTHING && side != TermId::EVERYTHING
            }
        }
    }

    fn add(&mut self, term: Term, hash: u32) -> TermId {
        let id = TermId(self.entries.len() as u32);
        debug_assert!(self.is_normal(term), "{term:?} is not in normal form");
        let facts = Facts::of(term, self);
        debug_assert!(facts.are_consistent(), "{term:?} has {facts:?}");
        self.entries.push((term, facts));
        self.table
            .insert_unique(widen(hash), (id, hash), |&(_, hash)| widen(hash));
        id
    }
}
