//! From automata to text: the way out for every format that is written.

use mata_core::{Budget, LimitError};

use super::format::Format;
use super::output::explicit::with_code_points;
use super::output::{Output, WriteError, Written};
use super::{att, ba, dot, jflap, mata, timbuk};
use crate::model::automaton::Automaton;
use crate::model::legend::names::OTHER_LETTERS;

impl Automaton {
    /// The automaton in `format`, with warnings where that format's own tools would misread it.
    ///
    /// Most formats list each letter, so their text can be far larger than the automaton.
    ///
    /// ```
    /// use mata_core::Budget;
    /// use mata_parse::{Automaton, Format};
    ///
    /// let automaton: Automaton = "@NFA-intervals\n%Initial p\n%Final q\np [ab] q".parse()?;
    /// let written = automaton.to_text(Format::Ba, &Budget::new())?;
    /// assert_eq!(written.text(), "p\na,p->q\nb,p->q\nq\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// At a limit, and if the format cannot hold the automaton: most have no transducers, and some
    /// no [epsilons](Format::has_epsilons).
    pub fn to_text(&self, format: Format, budget: &Budget) -> Result<Written, WriteError> {
        use Format::{
            Aalpy, Att, AttSymbols, Ba, Dot, Explicit, Foma, Hfst, Jflap, Mata, Timbuk, Vtf, Walnut,
        };
        if self.tapes().is_some() && matches!(format, Ba | Timbuk | Jflap | Aalpy) {
            let message =
                format!("a transducer cannot be written as {format}; mata and att hold it");
            return Err(WriteError::unfit(message));
        }
        if format.can_be_written() && !format.has_epsilons() && self.nfa().has_epsilon() {
            let message = format!("{format} has no epsilon transitions; remove them first");
            return Err(WriteError::unfit(message));
        }
        let mut out = Output::new(budget);
        match format {
            Mata => mata::write(self, &mut out)?,
            Explicit => mata::write(&*with_code_points(self, &mut out)?, &mut out)?,
            Ba => ba::write(self, &mut out)?,
            Timbuk => timbuk::write(self, &mut out)?,
            Att => att::write(self, &mut out)?,
            AttSymbols => att::write_symbols(self, &mut out)?,
            Foma | Hfst => att::write_foma(self, format, &mut out)?,
            Jflap => jflap::write(self, &mut out)?,
            Dot if !dot::is_small_dfa(self) => dot::draw(self, &mut out)?,
            Dot | Aalpy => dot::write_each_letter(self, &mut out)?,
            Vtf => return Err(WriteError::unfit("vtf is only read; mata is its successor")),
            Walnut => return Err(WriteError::unfit("walnut is only read")),
        }
        let other = self.legend().other_letters();
        if other.is_some_and(|it| self.nfa().used_symbols().contains(it))
            && matches!(format, Ba | Timbuk | Att | Jflap | Aalpy)
        {
            out.warn(format!(
                "{format} has no symbol for any other letter: its tools take `{OTHER_LETTERS}` for one letter"
            ));
        }
        let are_meant_as_numbers =
            self.legend().looks_like_digits() && !self.legend().spelling().is_bare;
        if are_meant_as_numbers && !matches!(format, Mata | Explicit | AttSymbols) {
            out.warn(format!(
                "{format} cannot say that these letters are numbers: beside characters, they will \
                 be taken for digits unless they are read as code points"
            ));
        }
        Ok(out.finish())
    }

    /// One section of a .mata file, which reads back with the same names, language and alphabet.
    ///
    /// ```
    /// let automaton: mata_parse::Automaton = "p\ngo,p->q\nq".parse()?;
    /// assert_eq!(automaton.to_mata(), "@NFA-explicit\n%Alphabet-auto\n%Initial p\n%Final q\np go q\n");
    /// # Ok::<(), mata_parse::ParseError>(())
    /// ```
    pub fn to_mata(&self) -> String {
        unlimited(self.try_to_mata(&Budget::new()))
    }

    /// [`to_mata`](Self::to_mata) under a budget: an explicit file has a line for each symbol of
    /// a run, so it can be far larger than the automaton.
    pub fn try_to_mata(&self, budget: &Budget) -> Result<String, LimitError> {
        let mut out = Output::new(budget);
        mata::write(self, &mut out)?;
        Ok(out.text)
    }

    /// A picture in Graphviz's DOT language, with one edge for each pair of states.
    ///
    /// ```
    /// let automaton: mata_parse::Automaton = "@NFA\np go q\np run q".parse()?;
    /// assert!(automaton.to_dot().contains(r#"label="go, run""#));
    /// # Ok::<(), mata_parse::ParseError>(())
    /// ```
    pub fn to_dot(&self) -> String {
        unlimited(self.try_to_dot(&Budget::new()))
    }

    /// [`to_dot`](Self::to_dot) under a budget.
    pub fn try_to_dot(&self, budget: &Budget) -> Result<String, LimitError> {
        let mut out = Output::new(budget);
        dot::draw(self, &mut out)?;
        Ok(out.text)
    }
}

/// The text of a writer that had no budget.
fn unlimited(text: Result<String, LimitError>) -> String {
    text.unwrap_or_else(|error| panic!("{error}"))
}
