//! Removing the assertions at the two ends of a term that has to match a whole text.
//!
//! An assertion there sees either the whole text or nothing, so it can be replaced by ordinary
//! terms, which are cheaper to unfold. Here `.*` stands for any text:
//!
//! | term | becomes | because |
//! |---|---|---|
//! | `(?=x)y` | `x.*&y` | the look-ahead sees the whole text |
//! | `^y$` | `y` | no text lies before or after |
//! | `.*(?<=x)y` | `.*xy` | the look-behind describes just what `.*` reads |

use std::collections::VecDeque;

use hashbrown::HashMap;
use mata_parse::regex::terms::{Term, TermId, Terms, deeper};

/// A term that matches the same whole texts as `root`, without the assertions that can be removed.
pub(crate) fn resolved(terms: &mut Terms, root: TermId) -> TermId {
    Resolver {
        terms,
        known: HashMap::new(),
    }
    .resolve(root)
}

/// The items of `term` as a flat sequence: `a`, `b*` and `c` for `(ab*)c`.
pub(crate) fn items(terms: &Terms, term: TermId) -> Vec<TermId> {
    let (mut items, mut pending) = (Vec::new(), vec![term]);
    while let Some(term) = pending.pop() {
        match terms.get(term) {
            Term::Then(first, second) => pending.extend([second, first]),
            Term::Empty => {}
            _ => items.push(term),
        }
    }
    items
}

struct Resolver<'a> {
    terms: &'a mut Terms,
    known: HashMap<TermId, TermId>,
}

impl Resolver<'_> {
    fn resolve(&mut self, term: TermId) -> TermId {
        if !self.terms.facts(term).has_assertion {
            return term;
        } else if let Some(&known) = self.known.get(&term) {
            return known;
        }
        let resolved = deeper(|| match self.terms.get(term) {
            operator @ (Term::Or(_) | Term::And(_) | Term::Not(_)) => {
                let mut parts = Vec::from_iter(self.terms.parts(term));
                parts
                    .iter_mut()
                    .for_each(|part| *part = self.resolve(*part));
                self.terms.rebuilt(operator, &parts)
            }
            _ => self.sequence(term),
        });
        self.known.insert(term, resolved);
        resolved
    }

    /// Peels assertions off both ends of a sequence. Those that see the whole text become
    /// `conjuncts`, which are intersected with what is left.
    fn sequence(&mut self, term: TermId) -> TermId {
        let (mut items, mut conjuncts) = (VecDeque::from(items(self.terms, term)), Vec::new());
        while self.peel(&mut items, &mut conjuncts, true)
            || self.peel(&mut items, &mut conjuncts, false)
        {}
        let mut rest = self.terms.sequence(items.iter().copied());
        let mut inner = (0..items.len()).filter(|&at| items[at] != TermId::EVERYTHING);
        if let (Some(at), None) = (inner.next(), inner.next())
            && let Term::Or(list) = self.terms.get(items[at])
            && self.terms.list(list).iter().any(|&it| self.is_anchored(it))
        {
            // In a search for `^x|y$` the anchors are inside a union. Distributing it, to `.*^x.*`
            // and `.*y$.*`, lets each branch be peeled.
            let mut branches = self.terms.list(list).to_vec();
            for branch in &mut branches {
                items[at] = *branch;
                let alone = self.terms.sequence(items.iter().copied());
                *branch = self.resolve(alone);
            }
            rest = self.terms.or(branches);
        }
        conjuncts.iter_mut().for_each(|it| *it = self.resolve(*it));
        self.terms.and(conjuncts.into_iter().chain([rest]))
    }

    /// Whether `branch` starts with `^` or ends with `$`.
    fn is_anchored(&self, branch: TermId) -> bool {
        let items = items(self.terms, branch);
        let is_start = |&item: &TermId| self.terms.get(item) == Term::Behind(TermId::EMPTY);
        let is_end = |&item: &TermId| match self.terms.get(item) {
            Term::Ahead(rest) => self.terms.facts(rest).lengths.max <= 1,
            _ => false,
        };
        items.first().is_some_and(is_start) || items.last().is_some_and(is_end)
    }

    /// Takes an assertion off the front or the back, and says whether there was one.
    fn peel(
        &mut self,
        items: &mut VecDeque<TermId>,
        conjuncts: &mut Vec<TermId>,
        at_front: bool,
    ) -> bool {
        let nth = |n: usize| match at_front {
            true => items.get(n).copied(),
            false => items.iter().rev().nth(n).copied(),
        };
        // The term of an assertion, and whether it looks outward, as a look-behind at the front
        // does.
        let assertion = |item: Option<TermId>| match self.terms.get(item?) {
            Term::Ahead(side) => Some((side, !at_front)),
            Term::Behind(side) => Some((side, at_front)),
            _ => None,
        };
        let (taken, put) = match (assertion(nth(0)), nth(0), assertion(nth(1))) {
            // It looks inward, so it sees the whole text.
            (Some((text, false)), ..) => {
                conjuncts.push(text);
                (1, TermId::EMPTY)
            }
            // It looks outward, so it sees the empty text, and either always holds or never does.
            (Some((outside, true)), ..) if !self.terms.facts(outside).has_assertion => {
                conjuncts.extend((!self.terms.facts(outside).has_empty).then_some(TermId::NOTHING));
                (1, TermId::EMPTY)
            }
            // It looks outward over `.*`, so its term takes the place of both.
            (_, Some(TermId::EVERYTHING), Some((side, true)))
                if self.terms.facts(side).is_plain =>
            {
                (2, side)
            }
            _ => return false,
        };
        let put = self::items(self.terms, put);
        if at_front {
            items.drain(..taken);
            put.into_iter()
                .rev()
                .for_each(|item| items.push_front(item));
        } else {
            items.truncate(items.len() - taken);
            items.extend(put);
        }
        true
    }
}
