//! One pattern after another.
//!
//! An assertion sees only the text that its own pattern matches, so `a$` + `b` matches `ab`. The
//! term `a$b` matches nothing, since there the `$` sees the `b`. So each side is first rewritten
//! into a term with the same texts and no assertions.

use std::ops::Add;

use hashbrown::HashMap;
use mata_core::Budget;
use mata_parse::regex::terms::{Repetitions, Term, TermId, Terms, deeper};
use mata_parse::regex::{RegexError, RegexOptions, to_pattern};

use super::operators::Joined;
use super::{Pattern, on_terms};
use crate::unfold::outer_assertions;

impl Pattern {
    /// `self + other` within a budget: a text of this pattern, and then one of `other`.
    ///
    /// Anchors and look-around see only their own pattern's part of the text. Counts are kept under
    /// a leading `^` or look-ahead, and a trailing `$`. With an assertion such as `\b`, that side is
    /// unrolled into an automaton, which can reach a limit.
    ///
    /// ```
    /// use mata_regex::Pattern;
    ///
    /// let address = (&Pattern::new(r"^\w+$")? + &Pattern::new(r"^@\w+$")?)?;
    /// assert!(address.accepts("me@home"));
    /// # Ok::<(), mata_parse::regex::RegexError>(())
    /// ```
    pub fn try_concat(&self, other: &Self, budget: &Budget) -> Result<Self, RegexError> {
        let mut sides = [TermId::NOTHING; 2];
        let mut joined = Joined::new(&[self, other], |_, both| {
            sides.copy_from_slice(both);
            TermId::NOTHING
        });
        let (terms, mut known) = (&mut joined.terms, HashMap::new());
        for side in &mut sides {
            *side = outer_assertions::resolved(terms, *side);
            *side = without_assertions(terms, *side, &mut known, budget)?;
            if terms.is_utf16() {
                // The two halves of a character must not come one from each side.
                *side = terms.well_formed(*side);
            }
        }
        joined.root = terms.then(sides[0], sides[1]);
        Ok(joined.into_pattern())
    }
}

impl Add for &Pattern {
    type Output = Result<Pattern, RegexError>;

    fn add(self, other: Self) -> Self::Output {
        self.try_concat(other, &Budget::new())
    }
}

/// A term without assertions that matches the same whole texts. An operand that has an assertion is
/// turned into an automaton, and that back into a regex.
fn without_assertions(
    terms: &mut Terms,
    term: TermId,
    known: &mut HashMap<TermId, TermId>,
    budget: &Budget,
) -> Result<TermId, RegexError> {
    if !terms.facts(term).has_assertion {
        return Ok(term);
    } else if let Some(&plain) = known.get(&term) {
        return Ok(plain);
    }
    let plain = match terms.get(term) {
        operator @ (Term::Or(_) | Term::And(_) | Term::Not(_)) => {
            let mut parts = Vec::from_iter(terms.parts(term));
            for part in &mut parts {
                *part = deeper(|| without_assertions(terms, *part, known, budget))?;
            }
            terms.rebuilt(operator, &parts)
        }
        _ => {
            let classes = terms.classes(&[term]);
            let nfa = on_terms::automaton(terms, term, &classes, budget)?;
            let regex = to_pattern(&mata_algos::try_reduce(&nfa, budget)?, &classes, budget)?;
            let options = RegexOptions::new().with_universe(terms.universe());
            terms.parse(&regex, &options, Repetitions::Counted, budget)?
        }
    };
    known.insert(term, plain);
    Ok(plain)
}
