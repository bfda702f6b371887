//! Writing AT&T text for OpenFst, and its symbol table.

use mata_core::{LimitError, State, Symbol};

use super::labels::{EPSILON, is_epsilon, is_special, is_weight};
use super::lines::{Lines, two_levels};
use crate::formats::output::listing::Listing;
use crate::formats::output::{Output, WriteError};
use crate::model::automaton::{Automaton, Tapes};
use crate::text::characters::{is_digits, is_unpadded_number};
use crate::text::escaping::push_escaped;

/// How the letters of an automaton are written.
struct Labels<'a> {
    listing: Listing<'a>,
    /// Whether OpenFst can take them all as numbers: those have 31 bits, and are not 0.
    are_numbers: bool,
    /// Whether they are names that look like numbers.
    look_like_numbers: bool,
}

impl<'a> Labels<'a> {
    fn of(automaton: &'a Automaton, out: &mut Output<'_>) -> Result<Self, WriteError> {
        if automaton.tapes().is_some() && automaton.nfa().used_symbols().contains(Tapes::ANY) {
            return Err(WriteError::unfit(
                "att has no symbol that stands for any letter; foma has",
            ));
        }
        let listing = Listing::with_code_points(automaton, out)?;
        let (are_code_points, mut buffer) = (automaton.legend().classes().is_some(), String::new());
        let (mut are_numbers, mut are_digits) = (true, true);
        for symbol in listing.nfa().used_symbols().iter() {
            let name = listing.letter(symbol, &mut buffer);
            are_digits &= is_digits(name);
            // As a number, the name `01` would come back as another.
            are_numbers &= are_code_points || !name.starts_with('0');
            are_numbers &= name.parse::<i32>().is_ok_and(|it| it > 0);
            out.meter.step(4, 0, || 0)?;
        }
        Ok(Self {
            listing,
            are_numbers: are_numbers && are_digits,
            look_like_numbers: are_digits && !are_numbers,
        })
    }

    fn token(&self, letter: Option<Symbol>) -> String {
        let (mut buffer, mut token) = (String::new(), String::new());
        let Some(letter) = letter else {
            return if self.are_numbers { "0" } else { EPSILON }.into();
        };
        let name = self.listing.letter(letter, &mut buffer);
        let is_taken = is_epsilon(name) || is_special(name) || is_weight(name);
        // An arrow would make the file look like BA, and `@_SPACE_@` like HFST's.
        let misleads = |at: usize| ["->", "@_"].iter().any(|it| name[at..].starts_with(it));
        push_escaped(&mut token, name, |at, it| {
            it == ' ' || misleads(at) || at == 0 && is_taken
        });
        token
    }
}

pub(crate) fn write(automaton: &Automaton, out: &mut Output<'_>) -> Result<(), WriteError> {
    let levels = two_levels(automaton)?;
    let mut labels = Labels::of(automaton, out)?;
    let start = labels.listing.only_initial(out)?;
    let nfa = labels.listing.nfa();
    let lines = Lines::new(nfa, levels, start);
    let numbers = state_numbers(&labels.listing, lines.states(), out)?;
    let number = |state: State| &*numbers[state.index()];
    let arc = |out: &mut Output<'_>, source, target, input, output| {
        out.push([
            number(source),
            "\t",
            number(target),
            "\t",
            &labels.token(input),
        ])?;
        match levels {
            Some(_) => out.push(["\t", &labels.token(output), "\n"]),
            None => out.push(["\n"]),
        }
    };
    // This loop shows that the labels are names, to us and to fstcompile.
    if labels.look_like_numbers && !nfa.has_epsilon() {
        arc(out, start, start, None, None)?;
    }
    for &source in lines.states() {
        for it in lines.arcs(source) {
            arc(out, source, it.target, it.input, it.output)?;
        }
        if nfa.is_final(source) {
            out.push([number(source), "\n"])?;
        } else if nfa.post(source).is_empty() {
            out.push([number(source), "\tInfinity\n"])?;
        }
    }
    Ok(())
}

/// The states that are `written` keep their names if those are all numbers.
fn state_numbers(
    listing: &Listing<'_>,
    written: &[State],
    out: &mut Output<'_>,
) -> Result<Vec<String>, LimitError> {
    let mut names = listing.state_names(out, String::push_str)?;
    let is_number = |name: &str| is_unpadded_number(name) && name.parse::<i32>().is_ok();
    if !written.iter().all(|state| is_number(&names[state.index()])) {
        let mut ascending = written.to_vec();
        ascending.sort_unstable();
        for (number, state) in ascending.into_iter().enumerate() {
            names[state.index()] = number.to_string();
        }
    }
    Ok(names)
}

pub(crate) fn write_symbols(automaton: &Automaton, out: &mut Output<'_>) -> Result<(), WriteError> {
    let labels = Labels::of(automaton, out)?;
    out.push([&labels.token(None), "\t0\n"])?;
    let letters = match labels.are_numbers {
        true => labels.listing.nfa().used_symbols(),
        false => labels.listing.legend().alphabet(),
    };
    for (count, letter) in (1_u64..).zip(letters.iter()) {
        let token = labels.token(Some(letter));
        let number = if labels.are_numbers {
            token.clone()
        } else {
            count.to_string()
        };
        out.push([&token, "\t", &number, "\n"])?;
    }
    Ok(())
}
