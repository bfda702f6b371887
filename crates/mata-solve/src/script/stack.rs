//! What has been declared and asserted, in the scopes of `push` and `pop`.

use super::gaps::Gap;
use crate::expr::{Expr, Exprs};
use crate::smtlib::symbols::Symbols;

#[derive(Clone, Debug, Default)]
pub(super) struct Stack {
    pub(super) exprs: Exprs,
    pub(super) symbols: Symbols,
    pub(super) constants: Vec<Expr>,
    pub(super) assertions: Vec<Expr>,
    /// The names that `:named` gives to whole assertions, each with the index of its assertion.
    pub(super) names: Vec<(usize, String)>,
    /// The commands that may be right but were left out.
    pub(super) gaps: Vec<Gap>,
    /// The names of the terms before this one may be declared again.
    pub(super) outdated: usize,
    /// Where each `push` was, with the scopes of it that are still open.
    scopes: Vec<(Mark, u64)>,
    depth: u128,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    exprs: usize,
    terms: usize,
    sorts: usize,
    constants: usize,
    assertions: usize,
    gaps: usize,
}

impl Stack {
    pub(super) fn new() -> Self {
        const USUAL_TERMS: usize = 200;
        Self {
            exprs: Exprs::with_capacity(USUAL_TERMS),
            ..Self::default()
        }
    }

    pub(super) fn depth(&self) -> u128 {
        self.depth
    }

    pub(super) fn push(&mut self, count: u64) {
        self.scopes
            .extend((count > 0).then_some((self.mark(), count)));
        self.depth += u128::from(count);
    }

    /// For each `push` that is still open, the number of assertions before it.
    pub(super) fn scope_starts(&self) -> impl ExactSizeIterator<Item = usize> {
        self.scopes.iter().map(|it| it.0.assertions)
    }

    /// The names of the assertion at `place`.
    pub(super) fn names_of(&self, place: usize) -> impl Iterator<Item = &str> {
        let later = &self.names[self.names.partition_point(|it| it.0 < place)..];
        later
            .iter()
            .take_while(move |it| it.0 == place)
            .map(|it| &*it.1)
    }

    /// Closes `count` scopes, or all if there are fewer. Returns how many `push`es it has not touched.
    pub(super) fn pop(&mut self, mut count: u128, keeps_names: bool) -> usize {
        let mut untouched = self.scopes.len();
        while let Some((mark, open)) = self.scopes.pop_if(|_| count > 0) {
            untouched = self.scopes.len();
            let closed = count.min(open.into());
            self.scopes
                .extend((closed < open.into()).then_some((mark, open - closed as u64)));
            (count, self.depth) = (count - closed, self.depth - closed);
            self.keep_assertions(mark.assertions);
            self.close_gaps(mark.gaps, keeps_names);
            if !keeps_names {
                self.forget_since(mark);
            }
        }
        untouched
    }

    fn keep_assertions(&mut self, count: usize) {
        self.assertions.truncate(count);
        self.names
            .truncate(self.names.partition_point(|it| it.0 < count));
    }

    /// The standard also forgets the names, and z3 keeps them. Scripts for either can go on.
    pub(super) fn reset_assertions(&mut self, keeps_names: bool) {
        self.pop(u128::MAX, keeps_names);
        self.keep_assertions(0);
        self.close_gaps(0, keeps_names);
        if !keeps_names {
            self.outdated = self.exprs.len();
        }
    }

    /// Forgets the gaps from `first` on, whose scope has ended.
    fn close_gaps(&mut self, first: usize, keeps_names: bool) {
        let mut ended = self.gaps.split_off(first);
        ended.retain(|it| keeps_names && it.is_declaration);
        self.gaps.append(&mut ended);
    }

    pub(super) fn mark(&self) -> Mark {
        Mark {
            exprs: self.exprs.len(),
            terms: self.symbols.terms.len(),
            sorts: self.symbols.sorts.len(),
            constants: self.constants.len(),
            assertions: self.assertions.len(),
            gaps: self.gaps.len(),
        }
    }

    /// Forgets the terms and names that are newer than `mark`.
    pub(super) fn forget_since(&mut self, mark: Mark) {
        self.exprs.truncate(mark.exprs);
        self.symbols.terms.truncate(mark.terms);
        self.symbols.sorts.truncate(mark.sorts);
        self.constants.truncate(mark.constants);
    }

    /// The constants that still have their names.
    pub(super) fn named_constants(&self) -> impl Iterator<Item = Expr> {
        let has_name = |&it: &Expr| {
            it.index() >= self.outdated
                || self.symbols.terms.get(self.exprs.name(it).as_bytes()) == Some(it)
        };
        self.constants.iter().copied().filter(has_name)
    }
}
