//! What names stand for, in scopes that nest.

use hashbrown::HashMap;

use crate::expr::Expr;
use crate::expr::op::Sort;

/// The names of terms, and those of sorts.
#[derive(Clone, Debug, Default)]
pub(crate) struct Symbols {
    pub(crate) terms: Scoped<Expr>,
    pub(crate) sorts: Scoped<Sort>,
}

#[derive(Clone, Debug)]
pub(crate) struct Scoped<T> {
    meanings: HashMap<Box<[u8]>, T>,
    /// Each name that was bound, with what it meant before.
    trail: Vec<(Box<[u8]>, Option<T>)>,
}

impl<T> Default for Scoped<T> {
    fn default() -> Self {
        Self {
            meanings: HashMap::new(),
            trail: Vec::new(),
        }
    }
}

impl<T: Copy> Scoped<T> {
    #[inline]
    pub(crate) fn get(&self, name: &[u8]) -> Option<T> {
        self.meanings.get(name).copied()
    }

    pub(crate) fn bind(&mut self, name: &[u8], meaning: T) {
        let hidden = self.meanings.insert(name.into(), meaning);
        self.trail.push((name.into(), hidden));
    }

    /// The bindings so far.
    pub(crate) fn len(&self) -> usize {
        self.trail.len()
    }

    /// Undoes all but the first `len` bindings.
    pub(crate) fn truncate(&mut self, len: usize) {
        for (name, hidden) in self.trail.drain(len..).rev() {
            match hidden {
                Some(meaning) => self.meanings.insert(name, meaning),
                None => self.meanings.remove(&name),
            };
        }
    }
}
