//! Sets of symbols as labels for people: names with ranges, character classes and formulae.

use std::ops::RangeInclusive;

use mata_core::{Alphabet, Budget, LimitError, Meter, Symbol, SymbolNames};

use super::{Legend, Meaning};
use crate::text::characters::is_visible;
use crate::text::quoting::{in_quotes, is_bare_variable, quoted};

impl Legend {
    /// A short label for a set of symbols, as on an edge of a picture: names with ranges, a
    /// character class or a formula. Symbols that have no meaning are left out.
    pub fn describe(&self, symbols: &Alphabet, budget: &Budget) -> Result<String, LimitError> {
        let alphabet = self.alphabet();
        let known = symbols.ranges().flat_map(|range| alphabet.ranges_in(range));
        let mut meter = budget.meter("writing");
        Labeller::new(self).label(&Alphabet::from_ranges(known), &mut meter)
    }
}

/// Writes the sets of symbols of one legend.
pub(crate) struct Labeller<'a> {
    pub(crate) legend: &'a Legend,
    /// The bit variables, as tokens.
    pub(crate) variables: Vec<String>,
}

impl<'a> Labeller<'a> {
    pub(crate) fn new(legend: &'a Legend) -> Self {
        let token = |name: &String| {
            let is_bare = is_bare_variable(name) && name.chars().all(is_visible);
            if is_bare {
                name.clone()
            } else {
                in_quotes(name)
            }
        };
        let variables = legend.variables().unwrap_or_default();
        Self {
            legend,
            variables: variables.iter().map(token).collect(),
        }
    }

    pub(crate) fn label(
        &self,
        symbols: &Alphabet,
        meter: &mut Meter<'_>,
    ) -> Result<String, LimitError> {
        if symbols.is_empty() {
            return Ok(String::new());
        }
        let parts: Vec<_> = match self.legend.meaning() {
            Meaning::BitVectors(minterms) => {
                return minterms.formula(symbols, &self.variables, meter);
            }
            Meaning::Characters(classes) => {
                meter.step(16 * symbols.len() as usize, 0, || 0)?;
                let pattern = classes
                    .chars(symbols.ranges())
                    .to_pattern(classes.universe());
                // These two are hard to see in a picture.
                return Ok(match &*pattern {
                    " " => "[ ]".into(),
                    "." => r"[^\n]".into(),
                    _ => pattern,
                });
            }
            Meaning::Numbers(_) => {
                (symbols.ranges().map(|it| span(it, |it| it.to_string()))).collect()
            }
            Meaning::Names(names) => {
                meter.step(16 * symbols.len() as usize, 0, || 0)?;
                let name = |symbol| quoted(names.name(symbol).unwrap_or_default()).into();
                (sequences(symbols, names)
                    .into_iter()
                    .map(|it| span(it, name)))
                .collect()
            }
        };
        Ok(parts.join(", "))
    }
}

fn span(symbols: RangeInclusive<Symbol>, name: impl Fn(Symbol) -> String) -> String {
    let (first, last) = symbols.into_inner();
    match last.get() - first.get() {
        0 => name(first),
        1 => format!("{}, {}", name(first), name(last)),
        _ => format!("{}\u{2013}{}", name(first), name(last)),
    }
}

/// Cuts `symbols` into ranges whose names count up, as `8 9 10`, `a7 a8` and `x y z` do.
fn sequences(symbols: &Alphabet, names: &SymbolNames) -> Vec<RangeInclusive<Symbol>> {
    fn stem_and_count(name: &str) -> (Option<&str>, Option<u64>) {
        let stem = name.trim_end_matches(|it: char| it.is_ascii_digit());
        match name.parse::<char>() {
            Ok(only) if stem == name => (None, Some(only.into())),
            _ => (Some(stem), name[stem.len()..].parse().ok()),
        }
    }
    let parts = |symbol| stem_and_count(names.name(symbol).unwrap_or_default());
    let follows = |&before: &Symbol, &after: &Symbol| {
        let ((stem, count), (next_stem, next_count)) = (parts(before), parts(after));
        let expected = count.and_then(|count| count.checked_add(1));
        before.next() == Some(after)
            && stem == next_stem
            && expected.is_some()
            && expected == next_count
    };
    let symbols: Vec<_> = symbols.iter().collect();
    (symbols.chunk_by(follows).map(|it| it[0]..=it[it.len() - 1])).collect()
}
