//! The symbols and guards of all the files that are read together. Each is parsed once.

use hashbrown::HashMap;
use mata_core::{Symbol, SymbolNames};

use super::grammar::Shape;
use super::kind::Kind;
use super::plain;
use super::source::Source;
use crate::model::bits::formula::{Formula, FormulaBuilder};
use crate::model::chars::{CharSet, Universe};
use crate::text::characters::code_point;
use crate::text::error::{ParseError, abridged};
use crate::text::quoting::{is_bare_variable, unquoted};

/// The distinct texts between source and target in sections of one kind. A *label* is the number
/// of one.
#[derive(Debug, Default)]
pub(super) struct Table {
    texts: SymbolNames,
    /// For each label, the last section that used it.
    used_in: Vec<usize>,
    /// The labels of short plain names, by their characters packed into one number.
    short: HashMap<u64, u32>,
    bytes: usize,
}

impl Table {
    pub(super) fn len(&self) -> usize {
        self.used_in.len()
    }

    pub(super) fn text(&self, label: u32) -> &str {
        self.texts.name(Symbol::new(label)).unwrap_or_default()
    }

    #[inline(always)]
    pub(super) fn find(&self, text: &str) -> Option<u32> {
        self.texts.symbol(text).map(Symbol::get)
    }

    #[inline(always)]
    pub(super) fn intern(&mut self, text: &str) -> u32 {
        let label = self.texts.intern(text);
        if label.index() == self.len() {
            self.used_in.push(0);
            self.bytes += 96 + 3 * text.len();
        }
        label.get()
    }

    /// [`intern`](Self::intern) for a name of visible ASCII, without comparing strings.
    #[inline(always)]
    pub(super) fn intern_plain(&mut self, name: &str) -> u32 {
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
    pub(super) fn mark_used(&mut self, label: u32, section: usize) -> bool {
        std::mem::replace(&mut self.used_in[label as usize], section) != section
    }
}

/// The guard of a transition in an intervals section.
#[derive(Debug)]
pub(super) enum Interval {
    /// An epsilon, or one character.
    Name(String),
    /// `None` is `\max`, which is not known before the end of the section.
    Class(bool, Vec<[Option<char>; 2]>),
}

impl Interval {
    pub(super) fn chars(&self, universe: Universe) -> Result<CharSet, String> {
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
pub(super) struct Labels {
    pub(super) explicit: Table,
    pub(super) bits: Table,
    pub(super) intervals: Table,
    /// For each label of `bits`.
    pub(super) formulae: Vec<Formula>,
    /// For each label of `intervals`.
    pub(super) classes: Vec<Interval>,
    pub(super) variables: SymbolNames,
    builder: FormulaBuilder,
}

impl Labels {
    #[inline(always)]
    pub(super) fn table(&mut self, kind: Kind) -> &mut Table {
        match kind {
            Kind::Explicit | Kind::Transducer => &mut self.explicit,
            Kind::Bits => &mut self.bits,
            Kind::Intervals => &mut self.intervals,
        }
    }

    pub(super) fn memory_usage(&self) -> usize {
        self.explicit.bytes + self.bits.bytes + self.intervals.bytes
    }

    /// The label of a guard that is known, or else is a plain formula.
    #[inline(always)]
    pub(super) fn plain_guard(&mut self, guard: &str, kind: Kind, nesting: usize) -> Option<u32> {
        let known = self.table(kind).find(guard);
        if known.is_some() || kind != Kind::Bits {
            return known;
        }
        self.builder.start(nesting);
        let formula = plain::formula(guard, &mut self.builder, &mut self.variables)?;
        self.formulae.push(formula);
        Some(self.bits.intern(guard))
    }

    /// The label of any guard.
    pub(super) fn guard<'t>(
        &mut self,
        source: Source<'t>,
        guard: &'t str,
        shape: &Shape<'t>,
        kind: Kind,
    ) -> Result<u32, ParseError> {
        if kind.is_explicit() {
            return Ok(self.explicit.intern(&unquoted(guard)));
        }
        if let Some(label) = self.table(kind).find(guard) {
            return Ok(label);
        }
        match shape {
            Shape::Formula(tokens) => {
                let formula = source.formula(tokens, |token| self.variable(source, token))?;
                self.formulae.push(formula);
            }
            Shape::Name => self.classes.push(Interval::Name(unquoted(guard).into())),
            Shape::Class { negated, ranges } => {
                let ranges = ranges.iter().map(|&(low, high)| range(source, low, high));
                let ranges = ranges.collect::<Result<_, _>>()?;
                self.classes.push(Interval::Class(*negated, ranges));
            }
        }
        Ok(self.table(kind).intern(guard))
    }

    /// Refuses the bare names that look like the constants and operators of other notations.
    pub(super) fn variable(&mut self, source: Source<'_>, token: &str) -> Result<u32, ParseError> {
        if token.starts_with('"') || is_bare_variable(token) {
            return Ok(self.variables.intern(&unquoted(token)).get());
        }
        let message = match token {
            "true" | "false" => format!(r"write `\{token}` for the constant, or quote a variable"),
            _ => format!(
                "`{}` is not a variable: the operators are `!`, `&` and `|`, and a variable with \
                 other signs needs quotes",
                abridged(token)
            ),
        };
        Err(source.error(token, message))
    }
}

fn range(source: Source<'_>, low: &str, high: &str) -> Result<[Option<char>; 2], ParseError> {
    let bounds = [bound(source, low)?, bound(source, high)?];
    let [first, last] = bounds.map(|bound| bound.unwrap_or(char::MAX));
    if first > last {
        return Err(source.error(low, "this range ends before it starts"));
    }
    Ok(bounds)
}

fn bound(source: Source<'_>, text: &str) -> Result<Option<char>, ParseError> {
    let Some(escape) = text.strip_prefix('\\') else {
        return Ok(text.chars().next());
    };
    let found = match escape {
        "max" => return Ok(None),
        "min" => Some('\0'),
        "n" => Some('\n'),
        "r" => Some('\r'),
        "t" => Some('\t'),
        _ if escape.starts_with("u{") => code_point(escape).map(|it| it.0),
        _ => escape.chars().next().filter(|it| !it.is_alphanumeric()),
    };
    found.map(Some).ok_or_else(|| {
        let message = format!(
            r"`{}` is not a character; write one as `\u{{1f}}`",
            abridged(text)
        );
        source.error(text, message)
    })
}
