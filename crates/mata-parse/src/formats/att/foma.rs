//! Writing AT&T text for foma and HFST.

use mata_core::{LimitError, Symbol};

use super::labels::{
    FOMA_EPSILON, HFST_WEIGHT, SPACE, TAB, UNKNOWN, is_epsilon, is_reserved, is_weight,
};
use super::lines::{Arc, Lines, two_levels};
use crate::formats::format::Format;
use crate::formats::output::listing::Listing;
use crate::formats::output::other_letters::with_other_letters;
use crate::formats::output::{Output, WriteError};
use crate::model::automaton::{Automaton, Tapes};
use crate::model::legend::names::OTHER_LETTERS;
use crate::text::characters::{is_digits, push_code_point};
use crate::text::error::abridged;

/// The label of the letter `name`. These tools know no escapes, so a character is escaped only if
/// it would otherwise be misread.
fn label(name: &str, format: Format) -> String {
    if name.is_empty() {
        return r"\u{}".into();
    }
    let is_taken = is_reserved(name) || name.contains("@_") || name.contains(FOMA_EPSILON);
    let mut label = String::new();
    for (at, character) in name.char_indices() {
        match character {
            ' ' if format == Format::Hfst => label.push_str(SPACE),
            '\t' => label.push_str(TAB),
            '\0' | '\n'..='\r' => push_code_point(&mut label, character),
            '@' if is_taken => push_code_point(&mut label, character),
            '\\' if name[at + 1..].starts_with("u{") => push_code_point(&mut label, character),
            _ => label.push(character),
        }
    }
    label
}

struct Labels<'a> {
    listing: &'a Listing<'a>,
    format: Format,
    has_two_tapes: bool,
}

impl Labels<'_> {
    /// The labels of one side of an arc. A transducer's wildcard becomes a label for each letter.
    fn side(&self, letter: Option<Symbol>) -> Vec<String> {
        let (legend, mut buffer) = (self.listing.legend(), String::new());
        let mut spell = |symbol| match self.listing.letter(symbol, &mut buffer) {
            OTHER_LETTERS => UNKNOWN.into(),
            name => label(name, self.format),
        };
        match letter {
            None => vec![FOMA_EPSILON.into()],
            Some(Tapes::ANY) if legend.names().is_some() => {
                legend.alphabet().iter().map(spell).collect()
            }
            Some(symbol) => vec![spell(symbol)],
        }
    }

    /// Calls `line` with the input and the output of each line that `arc` takes.
    fn each_pair(
        &self,
        arc: &Arc,
        mut line: impl FnMut(&str, &str) -> Result<(), LimitError>,
    ) -> Result<(), LimitError> {
        let copies = arc.is_jump && !(self.has_two_tapes && arc.input == Some(Tapes::ANY));
        let outputs = self.side(arc.output);
        for (at, input) in self.side(arc.input).iter().enumerate() {
            for output in if copies { &outputs[at..=at] } else { &outputs } {
                // To foma, `UNKNOWN` on both sides means two different letters. Where they may also
                // be equal, a second arc has to copy the letter.
                let are_unknown = input == UNKNOWN && output == UNKNOWN;
                if are_unknown {
                    line(OTHER_LETTERS, OTHER_LETTERS)?;
                }
                if !(are_unknown && copies) {
                    line(input, output)?;
                }
            }
        }
        Ok(())
    }
}

/// What the labels of a file are like.
#[derive(Default)]
struct Survey {
    has_named_output: bool,
    /// Whether a label would be no letter to OpenFst.
    has_odd_label: bool,
    has_openfst_epsilon: bool,
}

impl Survey {
    fn add(&mut self, input: &str, output: &str) {
        self.has_named_output |= !is_digits(output);
        for label in [input, output] {
            let has_blank = label.contains(|it: char| it.is_whitespace() || it.is_control());
            self.has_odd_label |= has_blank && label != " " || is_weight(label);
            self.has_openfst_epsilon |= is_epsilon(label) && label != FOMA_EPSILON;
        }
    }
}

/// `format` is foma or HFST.
pub(crate) fn write_foma(
    automaton: &Automaton,
    format: Format,
    out: &mut Output<'_>,
) -> Result<(), WriteError> {
    let levels = two_levels(automaton)?;
    let named = with_other_letters(automaton, out)?;
    let mut listing = Listing::new(&named, out)?;
    warn_of_misread_letters(&listing, format, out)?;
    let start = listing.only_initial(out)?;
    let (nfa, listing) = (listing.nfa(), &listing);
    let (lines, has_two_tapes) = (Lines::new(nfa, levels, start), levels.is_some());
    let labels = Labels {
        listing,
        format,
        has_two_tapes,
    };
    let mut survey = Survey::default();
    for arc in lines.states().iter().flat_map(|&it| lines.arcs(it)) {
        labels.each_pair(&arc, |input, output| {
            survey.add(input, output);
            out.meter.step(16, 0, || 0)
        })?;
    }

    // The text has to show that it is not OpenFst's. HFST's weights do that, and foma skips them.
    let has_weights = format == Format::Hfst || !survey.has_named_output || survey.has_odd_label;
    let ending = match has_weights {
        true => format!("\t{HFST_WEIGHT}\n"),
        false => "\n".into(),
    };
    // An epsilon arc to a dead state changes no language. It shows that the epsilon is `@0@` where
    // a letter looks like `<eps>`, and it gives state 0 a line if it has none.
    if survey.has_openfst_epsilon || nfa.post(start).is_empty() && !nfa.is_final(start) {
        let dead_end = lines.states().len().to_string();
        out.push([
            "0\t",
            &dead_end,
            "\t",
            FOMA_EPSILON,
            "\t",
            FOMA_EPSILON,
            &ending,
        ])?;
    }
    let mut numbers = vec![0; nfa.num_states()];
    (lines.states().iter().enumerate()).for_each(|(at, state)| numbers[state.index()] = at);
    for (number, &source) in lines.states().iter().enumerate() {
        for arc in lines.arcs(source) {
            let ends = format!("{number}\t{}\t", numbers[arc.target.index()]);
            labels.each_pair(&arc, |input, output| {
                out.push([&ends, input, "\t", output, &ending])
            })?;
        }
        if nfa.is_final(source) {
            out.push([&number.to_string(), &ending])?;
        }
    }
    Ok(())
}

fn warn_of_misread_letters(
    listing: &Listing<'_>,
    format: Format,
    out: &mut Output<'_>,
) -> Result<(), LimitError> {
    let (mut buffer, mut has_space, mut misread) = (String::new(), false, None);
    for symbol in listing.nfa().used_symbols().iter() {
        let name = listing.letter(symbol, &mut buffer);
        let known = match format {
            Format::Hfst => name.replace(' ', SPACE).replace('\t', TAB),
            _ => name.into(),
        };
        if misread.is_none() && name != OTHER_LETTERS && label(name, format) != known {
            misread = Some(abridged(&label(name, format)));
        }
        has_space |= known.contains(' ');
        out.meter.step(16, 0, || 0)?;
    }
    if let Some(label) = misread {
        out.warn(format!(
            "{format} cannot hold the letter `{label}`, and reads it under that name"
        ));
    }
    if has_space {
        out.warn("a letter has a space, which foma reads and HFST does not; for HFST, write hfst");
    }
    Ok(())
}
