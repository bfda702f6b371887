//! A term as a union of intersections.

use mata_core::Budget;
use mata_parse::regex::terms::{Term, TermId, Terms};

/// What a step finds out about a goal.
pub(super) enum Outcome {
    Found(String),
    /// There is a text, which is too long to write.
    TooLong,
    Empty,
    Undecided,
}

/// What a step that writes long texts has to keep to.
#[derive(Clone, Copy)]
pub(super) struct WitnessLimits<'a> {
    /// The characters that a witness may have.
    pub(super) max_length: u64,
    pub(super) budget: &'a Budget,
}

/// The texts that match all of `required` and none of `excluded`.
pub(super) struct Goal {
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
