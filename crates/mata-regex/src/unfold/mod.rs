//! Building the automaton of any term, which is called *unfolding* it.
//!
//! There are three ways, and the cheapest that applies is taken.
//!
//! | term | example | built by |
//! |---|---|---|
//! | *plain*: no `&` or `~`, and assertions see one character | `\bab*` | Thompson's construction, in mata-parse |
//! | a Boolean operator over other terms | `a.*&~(.*b)` | a product or complement of their automata, in mata-algos |
//! | any other | `x(?!ab).*` | [`derivatives`] |
//!
//! [`outer_assertions`] moves many terms from the last row to the second. A term that shares its
//! parts too often to be written out also goes to derivatives, which keep the sharing.

pub(crate) mod derivatives;
mod explore;
pub(crate) mod limits;
pub(crate) mod marked;
pub(crate) mod outer_assertions;

use mata_algos as algos;
use mata_core::{Budget, LimitError, Nfa};
use mata_parse::chars::{CharClasses, CharNfa};
use mata_parse::regex::RegexError;
use mata_parse::regex::terms::{Term, TermId, Terms, deeper};

use self::derivatives::Derivatives;
use self::explore::explore;
use self::limits::is_shared;

/// The trimmed automaton of `root`, over the classes of characters that it tells apart.
pub(crate) fn automaton(
    terms: &mut Terms,
    root: TermId,
    max_size: usize,
    budget: &Budget,
) -> Result<CharNfa, RegexError> {
    let classes = terms.classes(&[root]);
    let root = if terms.facts(root).is_plain {
        root
    } else {
        outer_assertions::resolved(terms, root)
    };
    let nfa = Unfolding {
        terms,
        classes: &classes,
        max_size,
        budget,
    }
    .whole(root)?;
    Ok(terms.over_characters(CharNfa::new(nfa, classes), budget)?)
}

/// Whether `term` is a *gate*: a Boolean operator that is not plain, so that its operands are best
/// unfolded one by one. A term that is no gate is a *leaf*.
pub(crate) fn is_gate(terms: &Terms, term: TermId) -> bool {
    !terms.facts(term).is_plain
        && matches!(terms.get(term), Term::Or(_) | Term::And(_) | Term::Not(_))
}

/// Builds automata that all have the same `classes` for their symbols.
pub(crate) struct Unfolding<'a> {
    pub(crate) terms: &'a mut Terms,
    pub(crate) classes: &'a CharClasses,
    pub(crate) max_size: usize,
    pub(crate) budget: &'a Budget,
}

impl Unfolding<'_> {
    /// The automaton of `term`. Each gate becomes an operation on the automata of its operands.
    pub(crate) fn whole(&mut self, term: TermId) -> Result<Nfa, RegexError> {
        if !is_gate(self.terms, term) {
            return self.leaf(term);
        }
        let (operator, budget) = (self.terms.get(term), self.budget);
        let mut parts = Vec::from_iter(self.terms.parts(term));
        // Complements go last, so that each is subtracted from what is already built. A difference
        // explores only a part of the complement.
        parts.sort_by_key(|&part| matches!(self.terms.get(part), Term::Not(_)));
        deeper(|| {
            let mut nfa = self.whole(parts[0])?;
            if let Term::Not(_) = operator {
                nfa = algos::try_complement(&nfa, &self.classes.alphabet(), budget)?;
                algos::trim(&mut nfa);
            }
            for &part in &parts[1..] {
                nfa = match (operator, self.terms.get(part)) {
                    (Term::Or(_), _) => {
                        algos::try_union_in_place(&mut nfa, &self.whole(part)?, budget)?;
                        continue;
                    }
                    (_, Term::Not(excluded)) => {
                        algos::try_difference(&nfa, &self.whole(excluded)?, budget)?
                    }
                    _ => algos::try_intersect(&nfa, &self.whole(part)?, budget)?,
                };
                algos::trim(&mut nfa);
            }
            Ok(nfa)
        })
    }

    /// The trimmed automaton of `term`, without splitting it at its gates.
    pub(crate) fn leaf(&mut self, term: TermId) -> Result<Nfa, RegexError> {
        if is_shared(self.terms, term) {
            return Ok(self.by_derivatives(term, &self.budget.capped(self.max_size))?);
        } else if let Some(nfa) =
            self.terms
                .to_nfa(term, self.classes, self.max_size, self.budget)?
        {
            return Ok(nfa);
        }
        self.terms.check_size(term, self.max_size)?;
        Ok(self.by_derivatives(term, self.budget)?)
    }

    fn by_derivatives(&mut self, term: TermId, budget: &Budget) -> Result<Nfa, LimitError> {
        let mut derivatives = Derivatives::new(self.terms, &[term], self.classes, budget);
        let start = derivatives.start(term);
        explore(
            &mut derivatives,
            start,
            budget,
            |derivatives, state, moves| {
                derivatives
                    .for_each_transition(state, false, |symbol, next| moves.push((symbol, next)))?;
                Ok(derivatives.is_final(state))
            },
        )
    }
}
