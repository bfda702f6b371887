//! Unrolling a term, and searching its automata.
//!
//! The Boolean operators at the top of the term, its *gates*, become a lazy [`Query`]. Only the
//! *leaves* below them get automata. So `x&~y` builds the automata of x and y, and explores only as
//! much of their product and of the complement as it takes to find a text.

use hashbrown::{HashMap, HashSet};
use mata_algos::{self as algos, Expr, Query};
use mata_core::{Budget, Word};
use mata_parse::regex::RegexError;
use mata_parse::regex::terms::{Term, TermId, Terms};

use super::tuning;
use crate::unfold::{Unfolding, is_gate};

/// Which text to find.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Want {
    Any,
    /// A shortest one, unless that is much harder.
    Short,
}

/// A text that `root` matches, or `None` if it has none.
pub(super) fn search(
    terms: &mut Terms,
    root: TermId,
    want: Want,
    max_size: usize,
    budget: &Budget,
) -> Result<Option<String>, RegexError> {
    if root == TermId::NOTHING {
        return Ok(None);
    }
    let classes = terms.classes(&[root]);
    let spell = |word: Word| {
        word.into_iter()
            .filter_map(|it| classes.class(it).example())
            .collect()
    };
    let (gates, leaves): (Vec<_>, Vec<_>) = circuit(terms, root)
        .into_iter()
        .partition(|&it| is_gate(terms, it));
    let mut unfolding = Unfolding {
        terms,
        classes: &classes,
        max_size,
        budget,
    };
    let automata = leaves
        .iter()
        .map(|&leaf| unfolding.leaf(leaf))
        .collect::<Result<Vec<_>, _>>()?;
    if gates.is_empty() {
        return Ok(algos::shortest_word(&automata[0]).map(spell));
    }
    if let (Term::And(_), [left, right], 1) = (terms.get(root), &automata[..], gates.len())
        && left.num_states() * right.num_states() <= tuning::SMALL_PRODUCT
        && automata.iter().all(algos::is_deterministic)
    {
        return Ok(algos::shortest_word(&algos::try_intersect(left, right, budget)?).map(spell));
    }
    let alphabet = classes.alphabet();
    let mut query = Query::new(&alphabet);
    let mut exprs: HashMap<TermId, Expr> = leaves
        .into_iter()
        .zip(automata.iter().map(|it| query.automaton(it)))
        .collect();
    for gate in gates {
        let operands = terms.parts(gate).map(|part| exprs[&part]);
        let expr = match terms.get(gate) {
            Term::Not(item) => !exprs[&item],
            Term::Or(_) => query.or(operands),
            _ => query.and(operands),
        };
        exprs.insert(gate, expr);
    }
    let mut word = query.find_word(exprs[&root], budget)?;
    if want == Want::Short && word.is_some() {
        let shortest = query.shortest_word(exprs[&root], &budget.capped(tuning::SHORTENING_STATES));
        word = shortest.ok().flatten().or(word);
    }
    Ok(word.map(spell))
}

/// The gates and the leaves of `root`, each after its own operands.
fn circuit(terms: &Terms, root: TermId) -> Vec<TermId> {
    let (mut found, mut seen, mut next) = (vec![root], HashSet::new(), 0);
    while let Some(&term) = found.get(next) {
        if is_gate(terms, term) {
            found.extend(terms.parts(term).filter(|&part| seen.insert(part)));
        }
        next += 1;
    }
    found.sort_unstable();
    found
}
