//! How the names of a legend were written.
//!
//! To libmata, `a` and `"a"` are two symbols, and `a1` is another variable once it is listed. So an
//! automaton fits the files that it came from only if it spells its names as they do.

use std::borrow::Cow;

use hashbrown::HashMap;

use crate::text::quoting::token;

/// The tokens with which a file wrote its names. They are no part of a legend's meaning, so all
/// spellings compare as equal.
#[derive(Clone, Debug, Default)]
pub(crate) struct Spelling {
    /// By name, the tokens that are not the usual ones.
    tokens: HashMap<String, String>,
    pub(crate) naming: Naming,
    /// Its numbers are those of a bare `Nfa`, so a file need not say that they are no names.
    pub(crate) is_bare: bool,
}

/// How a file lets libmata know a bit variable from a state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Naming {
    /// By a first `a`, which is then no part of its name.
    #[default]
    Marked,
    Listed,
    /// As whatever is not a state.
    Automatic,
}

impl Spelling {
    pub(crate) fn bare() -> Self {
        Self {
            is_bare: true,
            ..Self::default()
        }
    }

    /// Remembers the token of an explicit symbol, unless it is the usual one, or one that libmata
    /// refuses.
    pub(crate) fn record(&mut self, name: &str, written: &str) {
        let is_refused = !written.starts_with('"') && written.contains(['%', '@']);
        if token(name) != written && !is_refused {
            self.record_first(name, written);
        }
    }

    /// Remembers the first token of a name.
    pub(crate) fn record_first(&mut self, name: &str, written: &str) {
        (self.tokens.entry_ref(name)).or_insert_with(|| written.into());
    }

    pub(crate) fn get(&self, name: &str) -> Option<&str> {
        self.tokens.get(name).map(String::as_str)
    }

    /// The token of an explicit symbol.
    pub(crate) fn symbol<'a>(&'a self, name: &'a str) -> Cow<'a, str> {
        self.get(name).map_or_else(|| token(name), Cow::Borrowed)
    }

    /// Where they differ, the first counts.
    pub(crate) fn merged<'a>(all: impl Iterator<Item = &'a Self>) -> Self {
        let mut merged = Self::default();
        for spelling in all {
            merged.naming = merged.naming.max(spelling.naming);
            (spelling.tokens.iter()).for_each(|(name, token)| merged.record_first(name, token));
        }
        merged
    }
}

impl PartialEq for Spelling {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Spelling {}
