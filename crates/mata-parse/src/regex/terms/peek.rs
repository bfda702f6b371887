//! Look-ahead and look-behind as terms, and recognizing those that see only one character.
//!
//! Such a *peek* is all that anchors and word boundaries need. `\b` is
//! `(?<=\w)(?!\w)|(?<!\w)(?=\w)`, and `\z` says that no character comes next.

use super::{Counts, SetId, Term, TermId, Terms};

/// What an assertion that sees one character asks.
#[derive(Clone, Copy)]
pub(in crate::regex) enum Peek {
    /// A member of the set comes next, or with `false`, none does.
    Next(SetId, bool),
    /// The same for the character before.
    Previous(SetId, bool),
    /// The text ends here or after one newline, which is the set's only member: `$` in PCRE and
    /// Python.
    EndOrLast(SetId),
}

impl Terms {
    /// `(?=item)`, or `(?!item)` if it is not `wanted`.
    pub fn look_ahead(&mut self, item: TermId, wanted: bool) -> TermId {
        let rest = self.then(item, TermId::EVERYTHING);
        let rest = self.side_or_complement(rest, item, wanted);
        self.ahead(rest)
    }

    /// `(?<=item)`, or `(?<!item)` if it is not `wanted`.
    pub fn look_behind(&mut self, item: TermId, wanted: bool) -> TermId {
        let past = self.then(TermId::EVERYTHING, item);
        let past = self.side_or_complement(past, item, wanted);
        self.behind(past)
    }

    /// `side`, or its complement if `item` is not `wanted`. The texts without any character are
    /// just the empty one, which needs no complement.
    fn side_or_complement(&mut self, side: TermId, item: TermId, wanted: bool) -> TermId {
        match (wanted, item) {
            (true, _) => side,
            (false, TermId::ANY_CHAR) => TermId::EMPTY,
            (false, _) => self.not(side),
        }
    }

    /// What `assertion` asks, if it sees only one character.
    #[inline]
    pub(in crate::regex) fn peek(&self, assertion: Term) -> Option<Peek> {
        let (side, is_ahead) = match assertion {
            Term::Ahead(rest) => (rest, true),
            Term::Behind(past) => (past, false),
            _ => return None,
        };
        let set_of = |term| match self.get(term) {
            Term::Set(set) => Some(set),
            _ => None,
        };
        let (side, wanted) = match self.get(side) {
            Term::Not(side) => (self.get(side), false),
            side => (side, true),
        };
        match (side, is_ahead) {
            (Term::Empty, true) => Some(Peek::Next(set_of(TermId::ANY_CHAR)?, !wanted)),
            (Term::Empty, false) => Some(Peek::Previous(set_of(TermId::ANY_CHAR)?, !wanted)),
            (Term::Then(item, TermId::EVERYTHING), true) => Some(Peek::Next(set_of(item)?, wanted)),
            (Term::Then(TermId::EVERYTHING, item), false) => {
                Some(Peek::Previous(set_of(item)?, wanted))
            }
            (Term::Repeat(item, Counts::OPTIONAL), true) if wanted => {
                let set = set_of(item).filter(|&set| self.chars(set).ranges().eq(['\n'..='\n']));
                set.map(Peek::EndOrLast)
            }
            _ => None,
        }
    }
}
