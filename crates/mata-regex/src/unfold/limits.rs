//! Telling when an attempt failed only for its size, and when a term is too large to walk as a
//! tree.

use mata_parse::regex::terms::{Term, TermId, Terms};
use mata_parse::regex::{RegexError, RegexErrorKind};

/// Whether `error` is about size, so that another method might still succeed. A timeout is not.
pub(crate) fn is_too_large(error: &RegexError) -> bool {
    error.kind() == RegexErrorKind::TooLarge
        || error
            .limit_error()
            .is_some_and(|it| it.limit().is_on_size())
}

/// Whether `term` uses its subterms so often that walking it as a tree would take too long, even
/// with its counts left as they are. With `y = xx`, `z = yy` and so on, 30 terms make a tree of a
/// billion nodes. Only a `let` of SMT-LIB makes such terms from little text.
pub(crate) fn is_shared(terms: &Terms, term: TermId) -> bool {
    has_large_tree(terms, term, |_| true)
}

/// Whether some sequence in `term` has, through such sharing, too many items to list.
pub(crate) fn has_shared_sequence(terms: &Terms, term: TermId) -> bool {
    has_large_tree(terms, term, |it| matches!(it, Term::Then(..)))
}

/// Whether some subterm is a tree far larger than the number of distinct subterms. Only the
/// operators that `is_inner` picks have their parts counted.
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
