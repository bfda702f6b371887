//! Derivatives: what is left of a term after one more character.
//!
//! The derivative of `ab|ac|d` by `a` is `b|c`. A term matches a text if deriving it by each
//! character in turn leaves a term that matches the empty text. So terms are the states of an
//! automaton, and derivatives are its transitions. A count only goes down: the derivative of
//! `a{1000}` by `a` is `a{999}`.
//!
//! Each branch of a union becomes a state of its own, here `b` and `c`, as in Antimirov's partial
//! derivatives (1996). Inside a complement a union has to stay whole, as in Brzozowski's
//! derivatives (1964).
//!
//! # Look-ahead
//!
//! A look-ahead is a demand on all the rest of the text. Once it is passed, it stays at the head of
//! the term as a *guard*, and is derived along with it:
//!
//! ```text
//! (?=ab)\w+   --a-->   (?=b)\w*   --b-->   \w*
//! ```
//!
//! # Look-behind
//!
//! A look-behind asks about text that has already been read. So all look-behinds are derived side
//! by side from the start of the text, before anyone asks. The tuple of their derivatives is the
//! *past*, and a state is a term with a past. For example, `(?<=ab)` asks that the text so far
//! matches `.*ab`:
//!
//! ```text
//! .*ab   --a-->   .*ab|b   --b-->   .*ab|()
//! ```
//!
//! It holds wherever its entry in the past matches the empty text, which here is after the `b`.

use std::rc::Rc;

use hashbrown::HashMap;
use mata_core::{Budget, LimitError, Meter, Symbol};
use mata_parse::chars::CharClasses;
use mata_parse::regex::terms::{Counts, Term, TermId, Terms, deeper};

/// An intersection of unions is distributed, as `(x|y)&z` is to `x&z|y&z`, if that makes no more
/// branches than this. Each branch is then a state. Kept whole, the term would be one of
/// exponentially many combinations of branches.
const MAX_DISTRIBUTED: usize = 64;

/// An index into `Derivatives::pasts`. The past at the start of the text is 0.
type Past = u32;

/// What the rest of the text has to match, and what look-behinds know about the text so far.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct DerivativeState {
    term: TermId,
    past: Past,
}

impl DerivativeState {
    /// The state with the same past, in which the rest of the text has to match `term`.
    pub(crate) fn with_term(self, term: TermId) -> Self {
        Self { term, ..self }
    }
}

/// Computes the derivatives of some terms on demand, and remembers them.
pub(crate) struct Derivatives<'a> {
    pub(crate) terms: &'a mut Terms,
    meter: Meter<'a>,
    /// One character of each class, which stands for the whole class.
    members: Vec<char>,
    /// For each past, the derivative of each look-behind. The first past has the look-behinds' own
    /// terms in ascending order, so a binary search there finds the index of one.
    pasts: Vec<Rc<[TermId]>>,
    past_ids: HashMap<Rc<[TermId]>, Past>,
    next_pasts: HashMap<(Past, Symbol), Past>,
    derived: HashMap<(DerivativeState, Symbol), TermId>,
    /// The results of `nullable_if`.
    conditions: HashMap<DerivativeState, TermId>,
    /// The states and bytes that the caller holds.
    held: (usize, usize),
    /// The work done so far. A caller that has a limit of its own takes it out and resets it.
    pub(crate) work: usize,
}

impl<'a> Derivatives<'a> {
    /// Prepares to derive `roots` and their subterms. Each of their sets must be a union of
    /// `classes`.
    pub(crate) fn new(
        terms: &'a mut Terms,
        roots: &[TermId],
        classes: &CharClasses,
        budget: &'a Budget,
    ) -> Self {
        let behinds = terms
            .subterms(roots)
            .filter_map(|term| match terms.get(term) {
                Term::Behind(past) => Some(past),
                _ => None,
            });
        let mut start = Vec::from_iter(behinds);
        start.sort_unstable();
        let start = Rc::<[TermId]>::from(start);
        let mut members = vec!['\0'; classes.num_classes()];
        classes
            .ranges()
            .for_each(|(range, symbol)| members[symbol.index()] = *range.start());
        Self {
            terms,
            meter: budget.meter("unfolding a regex"),
            members,
            pasts: vec![start.clone()],
            past_ids: HashMap::from([(start, 0)]),
            next_pasts: HashMap::new(),
            derived: HashMap::new(),
            conditions: HashMap::new(),
            held: (0, 0),
            work: 0,
        }
    }

    /// The state for `term` at the start of the text.
    pub(crate) fn start(&self, term: TermId) -> DerivativeState {
        DerivativeState { term, past: 0 }
    }

    /// Reports work, with the states and bytes that the caller now holds.
    pub(crate) fn charge(
        &mut self,
        work: usize,
        states: usize,
        bytes: usize,
    ) -> Result<(), LimitError> {
        (self.held, self.work) = ((states, bytes), self.work + work);
        self.meter.step(work, states, || {
            let tables = self.derived.allocation_size()
                + self.conditions.allocation_size()
                + self.next_pasts.allocation_size();
            // While a table grows, it is there twice.
            bytes
                + 3 * (self.terms.memory_usage() + tables) / 2
                + self.pasts.len() * (64 + size_of_val(&*self.pasts[0]))
        })
    }

    /// The states that one character of the class `symbol` leads to.
    pub(crate) fn successors(
        &mut self,
        state: DerivativeState,
        symbol: Symbol,
    ) -> Result<Vec<DerivativeState>, LimitError> {
        let term = self.derive(state.term, state.past, symbol)?;
        if term == TermId::NOTHING {
            return Ok(Vec::new());
        }
        let past = self.past_after(state.past, symbol)?;
        Ok(self
            .branches(term)
            .into_iter()
            .map(|term| DerivativeState { term, past })
            .collect())
    }

    /// Calls `visit` with each symbol and each state that it leads to from `state`. The successors
    /// drop a past that their terms do not ask about, unless `keeps_past`.
    pub(crate) fn for_each_transition(
        &mut self,
        state: DerivativeState,
        keeps_past: bool,
        mut visit: impl FnMut(Symbol, DerivativeState),
    ) -> Result<(), LimitError> {
        for symbol in (0..self.members.len() as u32).map(Symbol::new) {
            for next in self.successors(state, symbol)? {
                visit(
                    symbol,
                    if keeps_past {
                        next
                    } else {
                        self.without_unused_past(next)
                    },
                );
            }
        }
        Ok(())
    }

    /// `state` with the further demand that `assertion` holds here. Returns `None` if it visibly
    /// cannot.
    pub(crate) fn assume(
        &mut self,
        state: DerivativeState,
        assertion: TermId,
    ) -> Option<DerivativeState> {
        let condition = self.nullable_if(assertion, state.past);
        let term = self.terms.and([state.term, condition]);
        (term != TermId::NOTHING).then_some(DerivativeState { term, ..state })
    }

    /// The state once a match of the term of `state` ends here, in the middle of the text. What is
    /// left to match is only what its look-aheads still ask.
    pub(crate) fn after_span(&mut self, state: DerivativeState) -> DerivativeState {
        state.with_term(self.nullable_if(state.term, state.past))
    }

    /// Resets the past if the term has no look-behind, so that states which differ only there
    /// become one.
    pub(crate) fn without_unused_past(&self, state: DerivativeState) -> DerivativeState {
        let past = if self.terms.facts(state.term).has_look_behind {
            state.past
        } else {
            0
        };
        DerivativeState { past, ..state }
    }

    /// Whether the text can end here.
    pub(crate) fn is_final(&mut self, DerivativeState { term, past }: DerivativeState) -> bool {
        let facts = self.terms.facts(term);
        if facts.has_empty || !facts.has_assertion || facts.lengths.min > 0 {
            return facts.has_empty;
        }
        // The condition has one level of look-ahead less than the term, so the recursion ends.
        let term = self.nullable_if(term, past);
        deeper(|| self.is_final(DerivativeState { term, past }))
    }

    fn past_after(&mut self, past: Past, symbol: Symbol) -> Result<Past, LimitError> {
        if let Some(&known) = self.next_pasts.get(&(past, symbol)) {
            return Ok(known);
        }
        let before = self.pasts[past as usize].clone();
        let after = before.iter().map(|&term| self.derive(term, past, symbol));
        let after = after.collect::<Result<Rc<[_]>, _>>()?;
        let next = *self.past_ids.entry(after).or_insert_with_key(|after| {
            self.pasts.push(after.clone());
            self.pasts.len() as Past - 1
        });
        self.next_pasts.insert((past, symbol), next);
        Ok(next)
    }

    /// The condition under which `term` matches the empty span here, as a term that the rest of the
    /// text has to match. It is everything for `a*`, nothing for `a`, and `b.*` for `a*(?=b)`.
    fn nullable_if(&mut self, term: TermId, past: Past) -> TermId {
        let (facts, key) = (
            self.terms.facts(term),
            self.without_unused_past(DerivativeState { term, past }),
        );
        if facts.has_empty {
            return TermId::EVERYTHING;
        } else if !facts.has_assertion || facts.lengths.min > 0 {
            return TermId::NOTHING;
        } else if let Some(&known) = self.conditions.get(&key) {
            return known;
        }
        let condition = deeper(|| match self.terms.get(term) {
            Term::Ahead(rest) => rest,
            Term::Behind(text) => {
                let at = self.pasts[0].partition_point(|&it| it < text);
                debug_assert_eq!(self.pasts[0][at], text, "the look-behind is in the roots");
                self.nullable_if(self.pasts[past as usize][at], past)
            }
            operator => {
                let mut parts = Vec::from_iter(self.terms.parts(term));
                parts
                    .iter_mut()
                    .for_each(|part| *part = self.nullable_if(*part, past));
                match operator {
                    Term::Or(_) => self.terms.or(parts),
                    Term::Not(_) => self.terms.not(parts[0]),
                    _ => self.terms.and(parts),
                }
            }
        });
        self.conditions.insert(key, condition);
        condition
    }

    /// The derivative of `term` by `symbol`. A term that starts with a set is quick to derive, so
    /// only the results for others are remembered.
    fn derive(&mut self, term: TermId, past: Past, symbol: Symbol) -> Result<TermId, LimitError> {
        let (head, rest) = match self.terms.get(term) {
            Term::Then(head, rest) => (head, rest),
            _ if self.terms.facts(term).lengths.max == 0 => return Ok(TermId::NOTHING),
            _ => (term, TermId::EMPTY),
        };
        if let Term::Set(set) = self.terms.get(head) {
            let is_read = self.terms.chars(set).contains(self.members[symbol.index()]);
            return Ok(if is_read { rest } else { TermId::NOTHING });
        }
        let key = (
            self.without_unused_past(DerivativeState { term, past }),
            symbol,
        );
        if let Some(&known) = self.derived.get(&key) {
            return Ok(known);
        }
        let derived = deeper(|| self.derive_anew(term, past, symbol))?;
        self.derived.insert(key, derived);
        self.charge(
            8 + self.terms.parts(derived).count(),
            self.held.0,
            self.held.1,
        )?;
        Ok(derived)
    }

    /// A Boolean operator is derived operand by operand. A sequence or a repetition is a head and a
    /// rest: either the head reads the character, or the head is empty here and the rest reads it.
    fn derive_anew(
        &mut self,
        term: TermId,
        past: Past,
        symbol: Symbol,
    ) -> Result<TermId, LimitError> {
        let (head, after_head_started, after_empty_head) = match self.terms.get(term) {
            Term::Then(head, rest) => (head, rest, rest),
            // An item that is empty here, as `a|\b` can be, may be repeated here any number of
            // times. That meets the least count, so `item{0,max}` is left. With a least count of 0
            // or 1 this adds nothing to the case in which the item reads the character.
            Term::Repeat(item, counts) => {
                let any_number = self.terms.repeat(item, Counts::new(0, counts.max));
                let after_empty_head = if counts.min > 1 {
                    any_number
                } else {
                    TermId::NOTHING
                };
                (
                    item,
                    self.terms.repeat(item, counts.remaining_after(1)),
                    after_empty_head,
                )
            }
            operator => {
                let mut parts = Vec::from_iter(self.terms.parts(term));
                for part in &mut parts {
                    *part = self.derive(*part, past, symbol)?;
                }
                return Ok(match operator {
                    Term::Or(_) => self.terms.or(parts),
                    Term::And(_) => self.distributed(&parts),
                    _ => self.terms.not(parts[0]),
                });
            }
        };
        let mut cases = Vec::new();
        // The head reads the character.
        let in_head = self.derive(head, past, symbol)?;
        for branch in self.branches(in_head) {
            let (guard, branch) = self.split_guard(branch);
            let whole = self.terms.then(branch, after_head_started);
            cases.push(self.guarded(guard, whole));
        }
        // The head is empty here. What that asks of the text goes on as a guard.
        let condition = self.nullable_if(head, past);
        let condition = self.derive(condition, past, symbol)?;
        if condition != TermId::NOTHING {
            let in_rest = self.derive(after_empty_head, past, symbol)?;
            for guard in self.branches(condition) {
                let branches = self.branches(in_rest).into_iter();
                cases.extend(branches.map(|branch| self.guarded(guard, branch)));
            }
        }
        Ok(self.terms.or(cases))
    }

    /// The terms that `term` is the union of.
    fn branches(&self, term: TermId) -> Vec<TermId> {
        match self.terms.get(term) {
            _ if term == TermId::NOTHING => Vec::new(),
            Term::Or(list) => self.terms.list(list).to_vec(),
            _ => vec![term],
        }
    }

    /// The intersection of `parts`, as a union if that is small.
    fn distributed(&mut self, parts: &[TermId]) -> TermId {
        let mut products = vec![TermId::EVERYTHING];
        for &part in parts {
            let branches = self.branches(part);
            if products.len() * branches.len() > MAX_DISTRIBUTED {
                return self.terms.and(parts.iter().copied());
            }
            let pairs = products
                .iter()
                .flat_map(|&left| branches.iter().map(move |&right| [left, right]));
            products = pairs.map(|pair| self.terms.and(pair)).collect();
        }
        self.terms.or(products)
    }

    /// Splits `term` into what its leading look-ahead asks, and the remainder. Without a
    /// look-ahead, the guard is the term that matches everything.
    fn split_guard(&self, term: TermId) -> (TermId, TermId) {
        let (head, rest) = match self.terms.get(term) {
            Term::Then(head, rest) => (head, rest),
            _ => (term, TermId::EMPTY),
        };
        match self.terms.get(head) {
            Term::Ahead(guard) => (guard, rest),
            _ => (TermId::EVERYTHING, term),
        }
    }

    /// `term` behind a look-ahead for `guard`. Two guards in a row become one intersection.
    /// Otherwise they would pile up, and there would be no end of states.
    fn guarded(&mut self, guard: TermId, term: TermId) -> TermId {
        if guard == TermId::EVERYTHING {
            return term;
        }
        let (own, term) = self.split_guard(term);
        let both = self.terms.and([guard, own]);
        let both = self.terms.ahead(both);
        self.terms.then(both, term)
    }
}
