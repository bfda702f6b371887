//! Sets of symbols as the guards of a .mata file.

use hashbrown::HashMap;
use mata_core::{Alphabet, LimitError, Meter};

use crate::model::chars::{CharSet, Universe};
use crate::model::legend::Legend;
use crate::model::legend::labeller::Labeller;
use crate::text::characters::push_code_point;
use crate::text::quoting::variable_token;

/// Writes the guards of one legend, each distinct one once.
pub(super) struct Guards<'a> {
    labeller: Labeller<'a>,
    known: HashMap<Alphabet, String>,
}

impl<'a> Guards<'a> {
    pub(super) fn new(legend: &'a Legend) -> Self {
        // libmata wants a blank between an operator and a quote.
        let padded = |token: String| match token.starts_with('"') {
            true => format!(" {token} "),
            false => token,
        };
        let variables = variable_tokens(legend).into_iter().map(padded).collect();
        Self {
            labeller: Labeller { legend, variables },
            known: HashMap::new(),
        }
    }

    /// A formula or a class.
    pub(super) fn guard(
        &mut self,
        symbols: &Alphabet,
        meter: &mut Meter<'_>,
    ) -> Result<&str, LimitError> {
        if !self.known.contains_key(symbols) {
            let guard = match self.labeller.legend.classes() {
                Some(classes) => {
                    meter.step(16 * symbols.len() as usize, 0, || 0)?;
                    class(&classes.chars(symbols.ranges()), classes.universe())
                }
                None => self.labeller.label(symbols, meter)?.trim().into(),
            };
            self.known.insert(symbols.clone(), guard);
        }
        Ok(&self.known[symbols])
    }
}

/// The bit variables, as they were written.
pub(super) fn variable_tokens(legend: &Legend) -> Vec<String> {
    let spelled = |name: &String| match legend.spelling().get(name) {
        Some(written) => written.into(),
        None => variable_token(name),
    };
    legend
        .variables()
        .unwrap_or_default()
        .iter()
        .map(spelled)
        .collect()
}

fn class(set: &CharSet, universe: Universe) -> String {
    let outside = set.complement(universe);
    let is_negated = !outside.is_empty() && outside.ranges().len() < set.ranges().len();
    let mut out = String::from(if is_negated { "[^" } else { "[" });
    let push = |out: &mut String, character: char| match character {
        '\0' => out.push_str(r"\min"),
        _ if character == universe.last() => out.push_str(r"\max"),
        '[' | ']' | '^' | '-' | '\\' => out.extend(['\\', character]),
        // Other readers take these for syntax even inside a class.
        '"' | '#' => push_code_point(out, character),
        '!'..='~' => out.push(character),
        _ => push_code_point(out, character),
    };
    for range in if is_negated { &outside } else { set }.ranges() {
        push(&mut out, *range.start());
        if range.start() < range.end() {
            out.push('-');
            push(&mut out, *range.end());
        }
    }
    out + "]"
}
