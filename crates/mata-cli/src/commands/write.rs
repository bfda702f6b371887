//! The result of a construction, in the format that was asked for.

use mata::regex::RegexOptions;
use mata::{Automaton, Format, Language, ReadOptions};

use super::{Context, Outcome, table};
use crate::args::{Construction, Destination, Target};
use crate::failure::{Failure, Status};
use crate::messages::tell;
use crate::{input, watchdog};

/// How a regex is written, and how the names of letters are read for it.
type Options<'a> = (&'a RegexOptions, &'a ReadOptions);

impl Context<'_> {
    pub(super) fn write(&mut self, args: &Construction, automata: &[&Automaton]) -> Outcome {
        let options = (&args.input.regex.options(), &args.input.files.options());
        self.write_to(&args.destination, options, automata)
    }

    /// Like [`write`](Self::write), for a command that has no flags about patterns.
    pub(super) fn write_with_defaults(
        &mut self,
        args: &Destination,
        automaton: &Automaton,
    ) -> Outcome {
        self.write_to(
            args,
            (&RegexOptions::new(), &ReadOptions::new()),
            &[automaton],
        )
    }

    /// Writes nothing until all the text is there.
    fn write_to(
        &mut self,
        args: &Destination,
        options: Options<'_>,
        automata: &[&Automaton],
    ) -> Outcome {
        let target = args.to;
        if let Target::File(
            format @ (Format::Ba
            | Format::Att
            | Format::AttSymbols
            | Format::Foma
            | Format::Hfst
            | Format::Jflap
            | Format::Aalpy),
        ) = target
            && automata.len() > 1
        {
            let count = automata.len();
            return Err(Failure::error(format!(
                "{format} holds one automaton, not {count}"
            )));
        }
        let mut text = String::new();
        for &automaton in automata {
            let part = self.text_of(automaton, target, options)?;
            text = if text.is_empty() { part } else { text + &part };
            self.budget.meter("writing").check(0, text.len())?;
        }
        watchdog::disarm();
        let Some(path) = args
            .output
            .as_ref()
            .filter(|path| !input::is_standard(path))
        else {
            self.output.text(text)?;
            return Ok(Status::Yes);
        };
        mata::write_atomically(path, text)
            .map_err(|error| Failure::error(format!("cannot write {}: {error}", path.display())))?;
        let suggested =
            Format::of_path(path).filter(|&it| it != Format::Mata && it.can_be_written());
        if let (Some(format), Target::File(Format::Mata)) = (suggested, target) {
            tell(
                "warning",
                format!(
                    "{} is written as .mata; --to {format} writes what its name says",
                    path.display()
                ),
            );
        }
        Ok(Status::Yes)
    }

    fn text_of(
        &self,
        automaton: &Automaton,
        target: Target,
        options: Options<'_>,
    ) -> Result<String, Failure> {
        let language =
            || Language::try_from(automaton.clone()).map(|it| it.with_options(options.1));
        let format = match target {
            Target::File(format) => format,
            Target::Regex => return Ok(language()?.to_regex_with(options.0, &self.budget)? + "\n"),
            Target::Table => return table::to_json(&language()?, &self.budget),
        };
        let written = mata::to_text(automaton, format, &self.budget)?;
        (written.warnings().iter()).for_each(|warning| tell("warning", warning));
        Ok(written.into_text())
    }
}
