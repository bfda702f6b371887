//! Questions about terms that the caller owns, without a `Pattern` around them. The default limit
//! on size applies.

use mata_core::{Budget, LimitError, Nfa};
use mata_parse::chars::CharClasses;
use mata_parse::regex::terms::{TermId, Terms};
use mata_parse::regex::{RegexError, RegexOptions};

use crate::decide::Question;
use crate::matching;
use crate::unfold::Unfolding;
use crate::unfold::limits::is_shared;

/// Any text that `root` matches, or `None` if it has none.
pub fn find_word(
    terms: &mut Terms,
    root: TermId,
    budget: &Budget,
) -> Result<Option<String>, RegexError> {
    Question::new(terms, RegexOptions::new().max_size(), budget).find_any_word(root)
}

/// Whether `root` matches all of `text`.
pub fn matches(
    terms: &Terms,
    root: TermId,
    text: &str,
    budget: &Budget,
) -> Result<bool, LimitError> {
    matching::matches(terms, root, text, budget)
}

/// The positions in `text` that a match of `root` leads to from `starts`. Both lists are ascending.
/// With `is_backward`, the text is read from its end, and positions count from there.
pub fn ends(
    terms: &Terms,
    root: TermId,
    text: &[char],
    starts: &[usize],
    is_backward: bool,
    budget: &Budget,
) -> Result<Vec<usize>, LimitError> {
    matching::ends(terms, root, text, starts, is_backward, budget)
}

/// The automaton of `root`. Each of its sets must be a union of `classes`.
pub fn automaton(
    terms: &mut Terms,
    root: TermId,
    classes: &CharClasses,
    budget: &Budget,
) -> Result<Nfa, RegexError> {
    let max_size = RegexOptions::new().max_size();
    let is_shared = is_shared(terms, root);
    let mut unfolding = Unfolding {
        terms,
        classes,
        max_size,
        budget,
    };
    if is_shared {
        unfolding.leaf(root)
    } else {
        unfolding.whole(root)
    }
}
