//! An automaton with a symbol for each letter, for the formats that have no classes or formulae.

use std::borrow::Cow;

use mata_core::{Limit, LimitError, Symbol, SymbolNames};

use super::{OPERATION, Output};
use crate::model::automaton::Automaton;
use crate::model::legend::{Legend, LegendKind};

/// About what the tables take for a name, beside its text.
const BYTES_PER_NAME: usize = 128;

/// The automaton over the letters that it uses. A character is the symbol of its code point, and a
/// bit vector is named by its bits.
pub(super) fn with_single_letters<'a>(
    automaton: &'a Automaton,
    out: &mut Output<'_>,
) -> Result<Cow<'a, Automaton>, LimitError> {
    let legend = automaton.legend();
    if let Some(classes) = legend.classes() {
        let mut points = automaton.with_classes_split(classes, out.budget)?;
        points.legend = Legend::bare(points.nfa.used_symbols());
        return Ok(Cow::Owned(points));
    }
    let Some(variables) = legend.variables() else {
        return Ok(Cow::Borrowed(automaton));
    };
    let (mut names, mut table) = (SymbolNames::new(), Vec::new());
    let bytes_per_name = BYTES_PER_NAME + 2 * variables.len();
    table.resize(legend.alphabet().len() as usize, Vec::new());
    for minterm in automaton.nfa().used_symbols().iter() {
        let Some(vectors) = legend.letters(minterm) else {
            continue;
        };
        let total = vectors.len_saturated().saturating_add(names.len());
        out.meter.check(0, total.saturating_mul(bytes_per_name))?;
        if total >= Symbol::EPSILON.index() / 2 {
            return Err(LimitError::new(OPERATION, Limit::Ids));
        }
        let first = Symbol::new(names.len() as u32);
        for vector in (0..).map_while(|rank| vectors.get(rank)) {
            names.intern(&vector.to_string());
            out.meter
                .step(bytes_per_name, 0, || names.len() * bytes_per_name)?;
        }
        table[minterm.index()].push(first..=Symbol::new(names.len() as u32 - 1));
    }
    let variables = variables.join(" ");
    out.warn(format!(
        "each bit vector is a name, with one digit for each of: {variables}"
    ));
    Ok(Cow::Owned(automaton.with_images(
        table,
        names.into(),
        out.budget,
    )?))
}

/// [`with_single_letters`], in which no code point can be taken for a digit.
pub(crate) fn with_code_points<'a>(
    automaton: &'a Automaton,
    out: &mut Output<'_>,
) -> Result<Cow<'a, Automaton>, LimitError> {
    let explicit = with_single_letters(automaton, out)?;
    let alphabet = explicit.legend().alphabet();
    let is_characters = automaton.legend().kind() == LegendKind::Characters;
    if !is_characters || alphabet.iter().any(|point| point.get() > 9) {
        return Ok(explicit);
    }
    // Names of one character each would be read as characters.
    let (mut names, mut table) = (SymbolNames::new(), vec![Vec::new(); 10]);
    for point in alphabet.iter() {
        let symbol = names.intern(&format!("0{point}"));
        table[point.index()].push(symbol..=symbol);
    }
    let padded = explicit.with_images(table, Legend::from(names), out.budget)?;
    Ok(Cow::Owned(padded))
}
