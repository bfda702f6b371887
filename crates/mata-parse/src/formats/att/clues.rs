//! Telling the dialect of a file from what is in it.

use super::fields::{SEPARATOR, is_one_blank, tabbed_arc};
use super::labels::{Dialect, HFST_WEIGHT, is_epsilon, is_special, without_character_names};
use crate::formats::section::intake::Intake;
use crate::text::characters::is_digits;

/// The signs of either dialect, in a file that foma could read.
#[derive(Default)]
struct Clues<'t> {
    first_state: Option<&'t str>,
    /// A label such as `@0@`.
    has_foma_label: bool,
    /// A blank in a label, HFST's weight, or a second automaton.
    has_foma_habit: bool,
    /// A label such as `<eps>`.
    has_openfst_epsilon: bool,
    has_names: bool,
    first_zero: Option<&'t str>,
    has_long_number: bool,
    has_differing_output: bool,
    has_arc_after_final: bool,
}

impl<'t> Clues<'t> {
    /// Returns `None` if foma would lose an arc of `text`, or gain a final state.
    fn of(text: &'t str) -> Option<Self> {
        let (mut clues, mut has_final) = (Self::default(), false);
        for line in text.lines() {
            if let Some([source, _, input, output, weight]) = tabbed_arc(line) {
                clues.first_state.get_or_insert(source);
                clues.add_label(input);
                clues.add_label(output);
                clues.has_foma_habit |= weight == HFST_WEIGHT;
                clues.has_differing_output |= input != output;
                clues.has_arc_after_final |= has_final;
                continue;
            }
            let mut fields = line.split_whitespace();
            match (fields.next(), fields.nth(1)) {
                (None, _) => {}
                (Some(SEPARATOR), None) => clues.has_foma_habit = true,
                (Some(state), None) if !line.contains("Infinity") => {
                    clues.first_state.get_or_insert(state);
                    has_final = true;
                }
                _ => return None,
            }
        }
        Some(clues)
    }

    fn add_label(&mut self, label: &'t str) {
        self.has_foma_label |= is_special(label) || without_character_names(label) != label;
        self.has_foma_habit |= is_one_blank(label) || label.trim().contains(' ');
        self.has_openfst_epsilon |= is_epsilon(label) && !Dialect::Foma.is_epsilon(label);
        self.has_names |= !is_digits(label);
        self.has_long_number |= is_digits(label) && label.len() > 1;
        self.first_zero = self.first_zero.or(Some(label).filter(|&it| it == "0"));
    }

    fn point_to_foma(&self) -> bool {
        self.has_foma_label || self.has_foma_habit && !self.has_openfst_epsilon
    }

    /// foma and HFST always write their initial state, which is 0, first.
    fn start_at_zero(&self) -> bool {
        self.first_state.is_none_or(|it| it == "0")
    }

    /// Whether labels that are all numbers are surely OpenFst's symbol numbers, and not foma's
    /// digits.
    ///
    /// Each of the three habits below is more usual in OpenFst's files, and it takes two to be
    /// sure.
    fn show_numbers(&self) -> bool {
        let habits = [
            self.has_long_number,
            self.has_differing_output,
            self.has_arc_after_final,
        ];
        habits.iter().filter(|&&it| it).count() >= 2
    }
}

/// Whether `text` shows that foma or HFST wrote it.
pub(crate) fn shows_foma(text: &str) -> bool {
    Clues::of(text).is_some_and(|it| it.point_to_foma() && it.start_at_zero())
}

/// Warns if a file that is taken for OpenFst's could be foma's, with another language.
pub(crate) fn warn_if_foma(intake: &mut Intake<'_, '_>) {
    let Some(clues) = Clues::of(intake.source.text) else {
        return;
    };
    let (place, difference) = match (clues.first_state, clues.first_zero) {
        (Some(state), _) if !clues.start_at_zero() && clues.point_to_foma() => (
            state,
            "this state is read as initial, as OpenFst does, but foma and HFST start in 0",
        ),
        (_, Some(zero)) if clues.start_at_zero() && !clues.has_names && !clues.show_numbers() => (
            zero,
            "`0` is read as the epsilon, as OpenFst does, but to foma and HFST it is a digit",
        ),
        _ => return,
    };
    intake.warn(
        place,
        format!("{difference}; say which format this is, att or foma"),
    );
}
