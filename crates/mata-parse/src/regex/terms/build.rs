//! The constructors of terms, with the laws that they apply.

use super::{Counts, List, Term, TermId, Terms};
use crate::model::chars::{CharSet, Universe};

use TermId as Id;

/// A union inside a union is *spliced*: its operands join the outer list. The constructors "as
/// written" leave a list nested if it is longer than this, since copying it at each level of a deep
/// pattern would take quadratic time. The same goes for intersections.
const MAX_SPLICED: usize = 32;

impl Terms {
    /// `first`, and then `second`.
    #[inline]
    pub fn then(&mut self, first: Id, second: Id) -> Id {
        match (first, second) {
            (Id::NOTHING, _) | (_, Id::NOTHING) => Id::NOTHING,
            (Id::EMPTY, only) | (only, Id::EMPTY) => only,
            (Id::EVERYTHING, other) | (other, Id::EVERYTHING) if self.facts(other).has_empty => {
                Id::EVERYTHING
            }
            _ => (self.joined_repetitions(first, second))
                .unwrap_or_else(|| self.intern(Term::Then(first, second))),
        }
    }

    /// Joins two neighbouring repetitions of one item, so that `.?.?` becomes `.{0,2}`. A row of n
    /// optional characters would otherwise take n² transitions.
    #[inline]
    fn joined_repetitions(&mut self, first: Id, second: Id) -> Option<Id> {
        let Term::Repeat(item, counts) = self.get(first) else {
            return None;
        };
        let (next, rest) = match self.get(second) {
            Term::Then(next, rest) => (next, rest),
            _ => (second, Id::EMPTY),
        };
        let both = match self.get(next) {
            Term::Repeat(other, more) if other == item => counts.checked(more, u64::checked_add)?,
            _ => return None,
        };
        let both = self.repeat(item, both);
        Some(match rest {
            Id::EMPTY => both,
            _ => self.intern(Term::Then(both, rest)),
        })
    }

    /// The `items`, one after another.
    pub fn sequence(&mut self, items: impl DoubleEndedIterator<Item = Id>) -> Id {
        items.rfold(Id::EMPTY, |rest, item| self.then(item, rest))
    }

    /// `item{min,max}`.
    pub fn repeat(&mut self, item: Id, mut counts: Counts) -> Id {
        let facts = self.facts(item);
        if facts.has_empty {
            counts.min = 0;
        }
        if counts.max == 0 || facts.lengths.max == 0 || item == Id::NOTHING {
            return if counts.min == 0 { Id::EMPTY } else { item };
        }
        if counts.max == 1 && (counts.min == 1 || facts.has_empty) {
            return item;
        }
        if let Term::Repeat(inner, own) = self.get(item)
            && let Some(all) = own.nested_in(counts)
        {
            return self.intern(Term::Repeat(inner, all));
        }
        self.intern(Term::Repeat(item, counts))
    }

    /// The spans that any of the `operands` matches.
    pub fn or(&mut self, operands: impl IntoIterator<Item = Id>) -> Id {
        self.combine(true, operands, usize::MAX)
    }

    /// The spans that all of the `operands` match.
    pub fn and(&mut self, operands: impl IntoIterator<Item = Id>) -> Id {
        self.combine(false, operands, usize::MAX)
    }

    /// A union as it stands in a pattern: a long union among the `operands` stays nested.
    pub fn union_as_written(&mut self, operands: impl IntoIterator<Item = Id>) -> Id {
        self.combine(true, operands, MAX_SPLICED)
    }

    /// An intersection as it stands in a pattern.
    pub fn intersection_as_written(&mut self, operands: impl IntoIterator<Item = Id>) -> Id {
        self.combine(false, operands, MAX_SPLICED)
    }

    /// A union or an intersection in normal form: flat, sorted, without duplicates, and with its
    /// sets merged into one.
    fn combine(
        &mut self,
        is_union: bool,
        operands: impl IntoIterator<Item = Id>,
        max_spliced: usize,
    ) -> Id {
        let (operator, neutral, absorbing): (fn(List) -> Term, _, _) = match is_union {
            true => (Term::Or, Id::NOTHING, Id::EVERYTHING),
            false => (Term::And, Id::EVERYTHING, Id::NOTHING),
        };
        let operands = operands.into_iter();
        let mut all = Vec::with_capacity(operands.size_hint().0);
        for operand in operands {
            match self.get(operand) {
                _ if operand == neutral => {}
                term @ (Term::Or(list) | Term::And(list))
                    if term == operator(list) && self.list(list).len() <= max_spliced =>
                {
                    all.extend_from_slice(self.list(list));
                }
                _ => all.push(operand),
            }
        }
        if !is_union {
            self.complement_sets(&mut all);
        }
        self.merge_sets(is_union, &mut all);
        all.sort_unstable();
        all.dedup();
        // One operand can decide the whole: `x|~x` is everything, and `x&~x` is nothing.
        let absorbs_all = |&operand: &Id| match self.get(operand) {
            Term::Not(item) => match self.get(item) {
                // The parts of the negated list may have been spliced into this one.
                term @ (Term::Or(list) | Term::And(list)) if term == operator(list) => self
                    .list(list)
                    .iter()
                    .all(|it| all.binary_search(it).is_ok()),
                _ => all.binary_search(&item).is_ok(),
            },
            _ => operand == absorbing,
        };
        let narrow = |lengths: Counts, &it: &Id| lengths.intersection(self.facts(it).lengths);
        match all[..] {
            [] => neutral,
            [only] => only,
            _ if all.iter().any(absorbs_all) => absorbing,
            _ if !is_union && all.iter().try_fold(Counts::STAR, narrow).is_none() => Id::NOTHING,
            _ => self.intern_list(operator, &all),
        }
    }

    /// Beside a set in an intersection, `~[x]` is `[^x]`.
    fn complement_sets(&mut self, operands: &mut [Id]) {
        if operands
            .iter()
            .any(|&it| matches!(self.get(it), Term::Set(_)))
        {
            for operand in operands {
                *operand = self.other_chars(*operand).unwrap_or(*operand);
            }
        }
    }

    /// `[^x]`, if `term` is `~[x]`.
    pub fn other_chars(&mut self, term: Id) -> Option<Id> {
        let Term::Not(item) = self.get(term) else {
            return None;
        };
        match self.get(item) {
            Term::Set(set) => Some(self.set(self.chars(set).complement(self.universe))),
            _ => None,
        }
    }

    /// Makes one set of the sets among `operands`.
    fn merge_sets(&mut self, is_union: bool, operands: &mut Vec<Id>) {
        let sets = operands.iter().filter_map(|&it| match self.get(it) {
            Term::Set(set) => Some(self.chars(set)),
            _ => None,
        });
        if sets.clone().nth(1).is_none() {
            return;
        }
        let merged = match is_union {
            true => CharSet::from_ranges(sets.flat_map(CharSet::ranges)),
            false => sets.fold(self.universe.chars(), |all, set| all.intersection(set)),
        };
        operands.retain(|&it| !matches!(self.get(it), Term::Set(_)));
        operands.push(self.set(merged));
    }

    /// The spans that `item` does not match.
    pub fn not(&mut self, item: Id) -> Id {
        match (item, self.get(item)) {
            (Id::NOTHING, _) => Id::EVERYTHING,
            (Id::EVERYTHING, _) => Id::NOTHING,
            (_, Term::Not(inner)) => inner,
            _ => self.intern(Term::Not(item)),
        }
    }

    /// [`Term::Ahead`].
    pub fn ahead(&mut self, rest: Id) -> Id {
        self.assertion(Term::Ahead, rest)
    }

    /// [`Term::Behind`].
    pub fn behind(&mut self, past: Id) -> Id {
        self.assertion(Term::Behind, past)
    }

    fn assertion(&mut self, operator: fn(Id) -> Term, side: Id) -> Id {
        match side {
            Id::NOTHING => Id::NOTHING,
            Id::EVERYTHING => Id::EMPTY,
            _ => self.intern(operator(side)),
        }
    }

    /// A term with the operator of `term`, over other `parts`: as many as [`Self::parts`] gives.
    pub fn rebuilt(&mut self, term: Term, parts: &[Id]) -> Id {
        match term {
            Term::Empty => Id::EMPTY,
            Term::Set(set) => self.set(self.chars(set).clone()),
            Term::Then(..) => self.then(parts[0], parts[1]),
            Term::Repeat(_, counts) => self.repeat(parts[0], counts),
            Term::Or(_) | Term::And(_) => self.combine(
                matches!(term, Term::Or(_)),
                parts.iter().copied(),
                MAX_SPLICED,
            ),
            Term::Not(_) => self.not(parts[0]),
            Term::Ahead(_) => self.ahead(parts[0]),
            Term::Behind(_) => self.behind(parts[0]),
        }
    }

    /// Copies `root` from the store `other`, and returns a term that matches the same whole texts.
    /// The universe of `other` must be no wider, and it may read code units only if this store
    /// does.
    pub fn import(&mut self, other: &Self, root: Id) -> Id {
        let (mut copies, mut parts) = (vec![Id::NOTHING; root.index() + 1], Vec::new());
        debug_assert!(self.is_utf16 || !other.is_utf16);
        let encodes = self.is_utf16 && !other.is_utf16 && other.universe == Universe::Unicode;
        for term in other.subterms(&[root]) {
            copies[term.index()] = match other.get(term) {
                Term::Set(set) if encodes => self.encoded(other.chars(set)),
                Term::Not(item) if encodes => {
                    // The complement alone would also have spans that end inside a character.
                    let outside = self.not(copies[item.index()]);
                    self.well_formed(outside)
                }
                _ if term <= Id::EVERYTHING && !encodes => term,
                Term::Set(set) => self.set(other.chars(set).clone()),
                operator => {
                    parts.clear();
                    parts.extend(other.parts(term).map(|it| copies[it.index()]));
                    self.rebuilt(operator, &parts)
                }
            };
        }
        if other.universe == self.universe {
            return copies[root.index()];
        }
        let narrow = self.set(other.universe.chars());
        let narrow = self.repeat(narrow, Counts::STAR);
        self.and([narrow, copies[root.index()]])
    }
}
