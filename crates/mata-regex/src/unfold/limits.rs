//! Attempts that may be given up for their size, and terms that are too large to walk.

use mata_parse::regex::terms::{Term, TermId, Terms};
use mata_parse::regex::{RegexError, RegexErrorKind};

/// Whether another way might still succeed.
pub(crate) fn is_too_large(error: &RegexError) -> bool {
    error.kind() == RegexErrorKind::TooLarge
        || error
            .limit_error()
            .is_some_and(|it| it.limit().is_on_size())
}

/// Whether `term` uses its parts so often that it cannot be walked as a tree, counts aside. Only a
/// `let` of SMT-LIB makes such terms from little text.
pub(crate) fn is_shared(terms: &Terms, term: TermId) -> bool {
    has_large_tree(terms, term, |_| true)
}

/// Whether some sequence in `term` is, in that way, too long to list its items.
pub(crate) fn has_shared_sequence(terms: &Terms, term: TermId) -> bool {
    has_large_tree(terms, term, |it| matches!(it, Term::Then(..)))
}

fn has_large_tree(terms: &Terms, term: TermId, is_inner: fn(Term) -> bool) -> bool {
    const LARGE_TREE: u64 = 1 << 20;
    const USUAL_SHARING: u64 = 16;
    if terms.facts(term).size <= LARGE_TREE {
        return false;
    }
    let (mut trees, mut distinct) = (vec![1_u64; term.index() + 1], 0);
    for part in terms.subterms(&[term]) {
        if is_inner(terms.get(part)) {
            trees[part.index()] = terms
                .parts(part)
                .map(|it| trees[it.index()])
                .fold(1, u64::saturating_add);
        }
        distinct += 1;
    }
    trees
        .into_iter()
        .any(|it| it > LARGE_TREE.max(USUAL_SHARING * distinct))
}
