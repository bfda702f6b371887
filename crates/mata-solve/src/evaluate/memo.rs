//! The values of terms, kept from one model to the next.
//!
//! Each value knows the oldest and the newest variable that went into it. Say the next model changes
//! only the fifth variable. Then a value that came from the first three still stands.

use std::ops::Deref;
use std::sync::Arc;

use hashbrown::HashMap;

use super::model::Model;
use crate::expr::Expr;
use crate::expr::value::Value;

/// Room for the values of a small problem is made at once.
const USUAL_VALUES: usize = 14;

/// A value that is cheap to copy. One that has memory of its own, such as a string, is behind a pointer.
#[derive(Clone, Debug)]
pub(crate) enum Shared {
    Small(Value),
    Large(Arc<Value>),
}

impl From<Value> for Shared {
    #[inline]
    fn from(value: Value) -> Self {
        match value.memory_usage() == size_of::<Value>() {
            true => Self::Small(value),
            false => Self::Large(value.into()),
        }
    }
}

impl Deref for Shared {
    type Target = Value;

    #[inline]
    fn deref(&self) -> &Value {
        match self {
            Self::Small(value) => value,
            Self::Large(value) => value,
        }
    }
}

/// The variables that a value depends on, as the range of their indices. Those in between count too.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reach(u32, u32);

impl Reach {
    pub(super) const NONE: Self = Self(u32::MAX, 0);

    pub(super) fn of(variable: Expr) -> Self {
        Self(variable.index() as u32, variable.index() as u32)
    }

    #[inline]
    pub(super) fn extend(&mut self, other: Self) {
        *self = Self(self.0.min(other.0), self.1.max(other.1));
    }

    fn is_empty(self) -> bool {
        self.0 > self.1
    }

    fn overlaps(self, other: Self) -> bool {
        self.0 <= other.1 && other.0 <= self.1
    }
}

/// What a variable was when it was read.
#[derive(Debug)]
pub(super) enum Input {
    /// `None` if the model left it open.
    Value(Option<Shared>),
    Definition(Expr),
}

#[derive(Debug, Default)]
pub(crate) struct Memo {
    values: HashMap<Expr, (Shared, Reach)>,
    pub(super) inputs: HashMap<Expr, Input>,
    /// How many distinguishing words the model had. A new one can change the equality of two regexes.
    words: usize,
}

impl Memo {
    #[inline]
    pub(super) fn get(&self, expr: Expr) -> Option<&(Shared, Reach)> {
        self.values.get(&expr)
    }

    #[inline]
    pub(super) fn set(&mut self, expr: Expr, value: &Shared, reach: Reach) {
        self.values.insert(expr, (value.clone(), reach));
    }

    /// The bytes of its tables.
    pub(super) fn allocation_size(&self) -> usize {
        self.values.allocation_size() + self.inputs.allocation_size()
    }

    /// The bytes of its large values. Where several terms have the same one, each counts a part.
    pub(super) fn large_bytes(&self) -> usize {
        let inputs = self.inputs.values().filter_map(|it| match it {
            Input::Value(value) => value.as_ref(),
            Input::Definition(_) => None,
        });
        let bytes = |value: &Shared| match value {
            Shared::Small(_) => 0,
            Shared::Large(large) => large.memory_usage() / Arc::strong_count(large),
        };
        self.values
            .values()
            .map(|it| &it.0)
            .chain(inputs)
            .map(bytes)
            .sum()
    }

    /// Drops each value that `model` may have changed.
    pub(super) fn update(&mut self, model: &Model) {
        if self.words != model.distinguishing_words.len() {
            *self = Self::default();
            self.words = model.distinguishing_words.len();
        }
        self.drop_changed(
            |variable, input| match (input, model.definitions.get(&variable)) {
                (Input::Value(value), None) => value.as_deref() != model.values.get(&variable),
                (Input::Definition(old), Some(new)) => old != new,
                _ => true,
            },
        );
        self.values.reserve(USUAL_VALUES);
    }

    /// Forgets the terms from the index `terms` on, since new terms will get their indices.
    pub(crate) fn truncate(&mut self, terms: usize) {
        self.drop_changed(|variable, input| {
            variable.index() >= terms
                || matches!(input, Input::Definition(it) if it.index() >= terms)
        });
        self.values.retain(|it, _| it.index() < terms);
    }

    fn drop_changed(&mut self, has_changed: impl Fn(Expr, &Input) -> bool) {
        let mut changed = Reach::NONE;
        for (variable, _) in self.inputs.iter().filter(|it| has_changed(*it.0, it.1)) {
            changed.extend(Reach::of(*variable));
        }
        if !changed.is_empty() {
            self.inputs
                .retain(|&it, _| !changed.overlaps(Reach::of(it)));
            self.values.retain(|_, it| !changed.overlaps(it.1));
        }
    }
}
