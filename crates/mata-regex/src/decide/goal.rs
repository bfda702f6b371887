//! Goals: the intersections that a term is a union of.
//!
//! The equivalence of x and y asks about `x&~y|y&~x`. That is two goals, and the first has x
//! required and y excluded.

use mata_core::Budget;
use mata_parse::regex::terms::{Term, TermId, Terms};

/// What a step finds out about a goal.
pub(super) enum Outcome {
    /// This text is a witness: the goal matches it.
    Found(String),
    /// There is a witness, but it is too long to write out.
    TooLong,
    /// The goal matches no text.
    Empty,
    /// The step cannot tell.
    Undecided,
}

/// The limits on a step that writes long witnesses.
#[derive(Clone, Copy)]
pub(super) struct WitnessLimits<'a> {
    /// The characters that a witness may have.
    pub(super) max_length: u64,
    pub(super) budget: &'a Budget,
}

/// The texts that match all of `required` and none of `excluded`.
pub(super) struct Goal {
    /// The whole goal as one term.
    pub(super) term: TermId,
    pub(super) required: Vec<TermId>,
    pub(super) excluded: Vec<TermId>,
}

impl Goal {
    /// The goals that `root` is the union of.
    pub(super) fn all_of(terms: &Terms, root: TermId) -> Vec<Self> {
        match terms.get(root) {
            Term::Or(list) if !terms.facts(root).is_plain => terms
                .list(list)
                .iter()
                .map(|&it| Self::new(terms, it))
                .collect(),
            _ => vec![Self::new(terms, root)],
        }
    }

    fn new(terms: &Terms, term: TermId) -> Self {
        let operands = match terms.get(term) {
            Term::And(list) => terms.list(list),
            _ => std::slice::from_ref(&term),
        };
        let (mut required, mut excluded) = (Vec::new(), Vec::new());
        for &operand in operands {
            match terms.get(operand) {
                Term::Not(item) => excluded.push(item),
                _ => required.push(operand),
            }
        }
        Self {
            term,
            required,
            excluded,
        }
    }
}
