//! An alphabet that is named on the fly.

use std::fmt;
use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::{Alphabet, Symbol};

/// Names for the symbols `0..len()`, numbered in the order they are first seen.
///
/// ```
/// use mata_core::SymbolNames;
///
/// let mut names = SymbolNames::new();
/// let send = names.intern("send");
/// assert_eq!(names.intern("send"), send);
/// assert_eq!(names.name(send), Some("send"));
/// ```
#[derive(Clone, Default)]
pub struct SymbolNames {
    names: Vec<Box<str>>,
    symbols: HashTable<Symbol>,
    hasher: DefaultHashBuilder,
}

impl SymbolNames {
    /// No names yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// The symbol called `name`, which is added if it is new.
    ///
    /// ```
    /// use mata_core::{Alphabet, Symbol, SymbolNames};
    ///
    /// let mut names = SymbolNames::new();
    /// let word = ["open", "read", "read"].map(|name| names.intern(name));
    /// assert_eq!(word, [0, 1, 1].map(Symbol::new));
    /// assert_eq!(names.symbol("close"), None);
    /// assert_eq!(names.alphabet(), Alphabet::integers(2));
    /// ```
    ///
    /// # Panics
    /// If every symbol below [`Symbol::EPSILON`] has a name already.
    pub fn intern(&mut self, name: &str) -> Symbol {
        if let Some(symbol) = self.symbol(name) {
            return symbol;
        }
        assert!(self.len() < Symbol::EPSILON.index(), "out of symbols");
        let symbol = Symbol::new(self.len() as u32);
        self.names.push(name.into());
        let hash = |symbol: &Symbol| self.hasher.hash_one(&*self.names[symbol.index()]);
        self.symbols.insert_unique(hash(&symbol), symbol, hash);
        symbol
    }

    /// The symbol called `name`.
    pub fn symbol(&self, name: &str) -> Option<Symbol> {
        let is_named = |symbol: &Symbol| *self.names[symbol.index()] == *name;
        self.symbols
            .find(self.hasher.hash_one(name), is_named)
            .copied()
    }

    /// The name of `symbol`.
    pub fn name(&self, symbol: Symbol) -> Option<&str> {
        self.names.get(symbol.index()).map(|name| &**name)
    }

    /// The number of names.
    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Whether there is no name.
    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    /// The symbols with their names, ascending.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Symbol, &str)> + Clone {
        let numbered = self.names.iter().enumerate();
        numbered.map(|(id, name)| (Symbol::new(id as u32), &**name))
    }

    /// The symbols that have a name.
    pub fn alphabet(&self) -> Alphabet {
        Alphabet::integers(self.len() as u32)
    }
}

impl PartialEq for SymbolNames {
    fn eq(&self, other: &Self) -> bool {
        self.names == other.names
    }
}

impl Eq for SymbolNames {}

impl fmt::Debug for SymbolNames {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl<S: AsRef<str>> FromIterator<S> for SymbolNames {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        let mut table = Self::new();
        for name in names {
            table.intern(name.as_ref());
        }
        table
    }
}
