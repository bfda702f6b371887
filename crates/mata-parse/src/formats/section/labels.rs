//! The symbols and guards of all the files that are read together. Each is parsed once.

use hashbrown::HashMap;
use mata_core::{Symbol, SymbolNames};

use super::kind::Kind;
use crate::model::bits::formula::{Formula, FormulaBuilder};
use crate::model::chars::{CharSet, Universe};
use crate::model::legend::spelling::Spelling;
use crate::text::error::abridged;

/// The distinct texts between source and target in sections of one kind. A *label* is the number
/// of one.
#[derive(Debug, Default)]
pub(crate) struct Table {
    texts: SymbolNames,
    /// For each label, the last section that used it.
    used_in: Vec<usize>,
    /// The labels of short plain names, by their characters packed into one number.
    short: HashMap<u64, u32>,
    bytes: usize,
}

impl Table {
    pub(crate) fn len(&self) -> usize {
        self.used_in.len()
    }

    pub(crate) fn text(&self, label: u32) -> &str {
        self.texts.name(Symbol::new(label)).unwrap_or_default()
    }

    #[inline(always)]
    pub(crate) fn find(&self, text: &str) -> Option<u32> {
        self.texts.symbol(text).map(Symbol::get)
    }

    #[inline(always)]
    pub(crate) fn intern(&mut self, text: &str) -> u32 {
        let label = self.texts.intern(text);
        if label.index() == self.len() {
            self.used_in.push(0);
            self.bytes += 96 + 3 * text.len();
        }
        label.get()
    }

    /// [`intern`](Self::intern) for a name of printable ASCII, without comparing strings.
    #[inline(always)]
    pub(crate) fn intern_plain(&mut self, name: &str) -> u32 {
        // Nine characters of seven bits each fit in one word, which is quicker to hash.
        if name.len() > 9 {
            return self.intern(name);
        }
        let key = (name.bytes()).fold(0, |key, byte| key << 7 | u64::from(byte));
        if let Some(&label) = self.short.get(&key) {
            return label;
        }
        let label = self.intern(name);
        self.short.insert(key, label);
        label
    }

    /// Says whether this is the first use of `label` in `section`, which counts from 1.
    #[inline(always)]
    pub(crate) fn mark_used(&mut self, label: u32, section: usize) -> bool {
        std::mem::replace(&mut self.used_in[label as usize], section) != section
    }
}

/// The guard of a transition in an intervals section.
#[derive(Debug)]
pub(crate) enum Interval {
    /// An epsilon, or one character.
    Name(String),
    /// Whether the class is negated, and its ranges. `None` is `\max`, whose value depends on a key
    /// that may come later in the section.
    Class(bool, Vec<[Option<char>; 2]>),
}

impl Interval {
    pub(crate) fn chars(&self, universe: Universe) -> Result<CharSet, String> {
        let set = match self {
            Self::Name(name) => CharSet::from(name.parse::<char>().map_err(|_| {
                format!(
                    "expected a class such as `[a-z]`, found `{}`",
                    abridged(name)
                )
            })?),
            Self::Class(_, ranges) => CharSet::from_ranges(ranges.iter().map(|&[first, last]| {
                let first = first.unwrap_or(universe.last());
                first..=last.unwrap_or(universe.last().max(first))
            })),
        };
        if set.ranges().any(|range| *range.end() > universe.last()) {
            return Err("this guard goes past the last byte, and the alphabet is bytes".into());
        }
        let is_negated = matches!(self, Self::Class(true, _));
        Ok(if is_negated {
            set.complement(universe)
        } else {
            set
        })
    }
}

#[derive(Debug, Default)]
pub(crate) struct Labels {
    pub(crate) explicit: Table,
    pub(crate) bits: Table,
    pub(crate) intervals: Table,
    /// For each label of `bits`.
    pub(crate) formulae: Vec<Formula>,
    /// For each label of `intervals`.
    pub(crate) classes: Vec<Interval>,
    pub(crate) variables: SymbolNames,
    pub(crate) builder: FormulaBuilder,
    pub(crate) symbol_spelling: Spelling,
    pub(crate) variable_spelling: Spelling,
}

impl Labels {
    #[inline(always)]
    pub(crate) fn table(&mut self, kind: Kind) -> &mut Table {
        match kind {
            Kind::Explicit | Kind::Transducer => &mut self.explicit,
            Kind::Bits => &mut self.bits,
            Kind::Intervals => &mut self.intervals,
        }
    }

    pub(crate) fn memory_usage(&self) -> usize {
        self.explicit.bytes + self.bits.bytes + self.intervals.bytes
    }
}
