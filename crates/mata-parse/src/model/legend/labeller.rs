//! Sets of symbols as labels for people: names with ranges, character classes and formulae.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use mata_core::{Alphabet, Budget, LimitError, Meter, Symbol, SymbolNames};

use super::{Legend, Meaning};
use crate::text::characters::is_visible;
use crate::text::quoting::{in_quotes, is_bare_variable, quoted};

/// What stands between the ends of a range.
pub(crate) const DASH: char = '\u{2013}';

impl Legend {
    /// A short label for a set of symbols, as on an edge of a picture: names with ranges, a
    /// character class or a formula. Symbols that have no meaning are left out.
    ///
    /// ```
    /// let automaton: mata_parse::Automaton = "@NFA-intervals\np [a-f] q\np [0-9] r".parse()?;
    /// let used = automaton.nfa().used_symbols();
    /// assert_eq!(automaton.legend().describe(&used, &mata_core::Budget::new())?, "[0-9a-f]");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
            let is_bare =
                is_bare_variable(name) && name.chars().all(is_visible) && !name.starts_with('ε');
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
                // These are hard to see in a picture, or look like an epsilon.
                return Ok(match &*pattern {
                    " " => "[ ]".into(),
                    "ε" => "[ε]".into(),
                    "." => r"[^\n]".into(),
                    _ => pattern,
                });
            }
            Meaning::Numbers(_) => {
                (symbols.ranges().map(|it| span(it, |it| it.to_string()))).collect()
            }
            Meaning::Names(names) => {
                meter.step(16 * symbols.len() as usize, 0, || 0)?;
                let name = |symbol| name_token(names.name(symbol).unwrap_or_default()).into();
                (sequences(symbols, names)
                    .into_iter()
                    .map(|it| span(it, name)))
                .collect()
            }
        };
        Ok(parts.join(", "))
    }
}

pub(crate) fn span(symbols: RangeInclusive<Symbol>, name: impl Fn(Symbol) -> String) -> String {
    let (first, last) = symbols.into_inner();
    match last.get() - first.get() {
        0 => name(first),
        1 => format!("{}, {}", name(first), name(last)),
        _ => format!("{}{DASH}{}", name(first), name(last)),
    }
}

/// A name as a part of a label, where a dash makes a range and `ε` is an epsilon.
pub(crate) fn name_token(name: &str) -> Cow<'_, str> {
    if name.contains(DASH) || name.starts_with('ε') {
        return in_quotes(name).into();
    }
    quoted(name)
}

/// The name that counts on from `name`, as in `8 9 10`, `a07 a08` and `x y z`.
pub(crate) fn successor(name: &str) -> Option<String> {
    let stem = name.trim_end_matches(|it: char| it.is_ascii_digit());
    match (name.parse::<char>(), &name[stem.len()..]) {
        (Ok(only), "") => (only..=char::MAX)
            .nth(1)
            .filter(|it| !it.is_ascii_digit())
            .map(String::from),
        (_, digits) => {
            let (next, width) = (digits.parse::<u64>().ok()?.checked_add(1)?, digits.len());
            Some(format!("{stem}{next:0width$}"))
        }
    }
}

/// Cuts `symbols` into ranges whose names count up.
fn sequences(symbols: &Alphabet, names: &SymbolNames) -> Vec<RangeInclusive<Symbol>> {
    let follows = |&before: &Symbol, &after: &Symbol| {
        before.next() == Some(after)
            && names.name(before).and_then(successor).as_deref() == names.name(after)
    };
    let symbols: Vec<_> = symbols.iter().collect();
    (symbols.chunk_by(follows).map(|it| it[0]..=it[it.len() - 1])).collect()
}
