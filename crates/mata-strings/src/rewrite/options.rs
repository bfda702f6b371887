//! Which matches a rewrite replaces.

use mata_core::Nfa;

/// Which matches [`rewrite`](crate::rewrite) replaces.
///
/// A *context* is a condition on the text before or after a match. All that are given must hold.
/// They are looked for in the input, so a replacement never makes or breaks one. To match only at
/// the start of the text, pass all letters to [`not_preceded_by`](Self::not_preceded_by). To match
/// whole words, pass the letters of words to that and to
/// [`not_followed_by`](Self::not_followed_by).
///
/// ```
/// use mata_algos::{plus, single_word};
/// use mata_core::{Alphabet, Budget, Symbol};
/// use mata_strings::{RewriteOptions, rewrite};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
/// let rewritten = |options: RewriteOptions| {
///     let pattern = plus(&single_word(&word("a")));
///     rewrite(&pattern, &word("X"), &ascii, &options, &budget)?.apply(&word("aa-aa"), &budget)
/// };
/// let new = RewriteOptions::new;
/// assert_eq!(rewritten(new())?, Some(word("X-X")));
/// assert_eq!(rewritten(new().with_first_only(true))?, Some(word("X-aa")));
/// assert_eq!(rewritten(new().with_shortest_match(true))?, Some(word("XX-XX")));
/// assert_eq!(rewritten(new().preceded_by(&single_word(&word("-"))))?, Some(word("aa-X")));
/// # Ok::<(), mata_strings::TransducerError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct RewriteOptions {
    pub(super) before: Vec<Context>,
    pub(super) after: Vec<Context>,
    pub(super) is_shortest: bool,
    pub(super) is_first_only: bool,
    pub(super) is_marked: bool,
    /// Whether empty matches do not count, as in `str.replace_re_all`.
    pub(super) skips_empty: bool,
}

/// Words that must be next to a match, or must not.
#[derive(Clone, Debug)]
pub(super) struct Context {
    pub(super) words: Nfa,
    pub(super) is_negated: bool,
}

impl Context {
    fn new(words: &Nfa, is_negated: bool) -> Self {
        let words = words.clone();
        Self { words, is_negated }
    }
}

impl RewriteOptions {
    /// Every leftmost and longest match, in any context.
    pub fn new() -> Self {
        Self::default()
    }

    /// The text before a match must end with a word of `context`.
    #[must_use]
    pub fn preceded_by(mut self, context: &Nfa) -> Self {
        self.before.push(Context::new(context, false));
        self
    }

    /// The text before a match must not end with a word of `context`.
    #[must_use]
    pub fn not_preceded_by(mut self, context: &Nfa) -> Self {
        self.before.push(Context::new(context, true));
        self
    }

    /// The text after a match must start with a word of `context`.
    #[must_use]
    pub fn followed_by(mut self, context: &Nfa) -> Self {
        self.after.push(Context::new(context, false));
        self
    }

    /// The text after a match must not start with a word of `context`.
    #[must_use]
    pub fn not_followed_by(mut self, context: &Nfa) -> Self {
        self.after.push(Context::new(context, true));
        self
    }

    /// Whether to take the shortest match at a place, instead of the longest.
    #[must_use]
    pub fn with_shortest_match(mut self, is_shortest: bool) -> Self {
        self.is_shortest = is_shortest;
        self
    }

    /// Whether to replace only the first match.
    #[must_use]
    pub fn with_first_only(mut self, is_first_only: bool) -> Self {
        self.is_first_only = is_first_only;
        self
    }

    /// Shared with `rewrite_regex` of the crate mata, and not a part of the API. Whether the
    /// pattern brings its own contexts. It then reads the whole text, with an epsilon where the
    /// match starts and another where it ends.
    ///
    /// That can say what separate contexts cannot, such as `^ +| +$`. A regex with anchors or
    /// look-around becomes such an automaton.
    #[doc(hidden)]
    #[must_use]
    pub fn with_marked_pattern(mut self, is_marked: bool) -> Self {
        self.is_marked = is_marked;
        self
    }
}
