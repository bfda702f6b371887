//! Commands that write an automaton.

use mata::{Automaton, Budget, Direction, Language, LimitError, Reduction};

use super::{Context, Outcome};
use crate::args::{Construction, Format, Method, Reduce};
use crate::failure::{Failure, Status};
use crate::{input, watchdog};

impl Context<'_> {
    pub(super) fn convert(&mut self, args: &Construction) -> Outcome {
        let automata = args.input.automata(&self.budget)?;
        self.write(args, &Vec::from_iter(&automata))
    }

    pub(super) fn unary(
        &mut self,
        args: &Construction,
        operation: impl FnOnce(&Language, &Budget) -> Result<Language, LimitError>,
    ) -> Outcome {
        let [only] = args.input.exactly(&self.budget)?;
        self.write(args, &[operation(&only, &self.budget)?.automaton()])
    }

    pub(super) fn reduce(&mut self, args: &Reduce) -> Outcome {
        let direction = if args.backward {
            Direction::Backward
        } else {
            Direction::Forward
        };
        let method = match args.method {
            Method::Simulation => Reduction::Simulation(direction),
            Method::Bisimulation => Reduction::Bisimulation(direction),
            Method::Residual => Reduction::Residual(direction),
        };
        let [only] = args.construction.input.exactly(&self.budget)?;
        let reduced = mata::reduce_with(only.trim().nfa(), method, &self.budget)?;
        self.write(
            &args.construction,
            &[only.with_nfa(reduced.nfa)?.trim().automaton()],
        )
    }

    pub(super) fn fold(
        &mut self,
        args: &Construction,
        operation: fn(&Language, &Language, &Budget) -> Result<Language, mata::Error>,
    ) -> Outcome {
        let languages = args.input.languages(&self.budget)?;
        let apply = |so_far, next| operation(&so_far, next, &self.budget);
        let result = languages[1..].iter().try_fold(languages[0].trim(), apply)?;
        self.write(args, &[result.automaton()])
    }

    pub(super) fn difference(&mut self, args: &Construction) -> Outcome {
        let [left, right] = args.input.exactly(&self.budget)?;
        self.write(
            args,
            &[left.try_difference(&right, &self.budget)?.automaton()],
        )
    }

    /// Writes nothing until all the text is there.
    fn write(&mut self, args: &Construction, automata: &[&Automaton]) -> Outcome {
        let mut text = String::new();
        for &automaton in automata {
            let part = match args.to {
                Format::Mata => automaton.try_to_mata(&self.budget)?,
                Format::Dot => automaton.try_to_dot(&self.budget)?,
                Format::Regex => {
                    let language = Language::try_from(automaton.clone())?;
                    language
                        .with_options(&args.input.files.options())
                        .try_to_regex(&self.budget)?
                        + "\n"
                }
            };
            text = if text.is_empty() { part } else { text + &part };
            self.budget.meter("writing").check(0, text.len())?;
        }
        watchdog::disarm();
        match args
            .output
            .as_ref()
            .filter(|path| !input::is_standard(path))
        {
            Some(path) => mata::write_atomically(path, text).map_err(|error| {
                Failure::error(format!("cannot write {}: {error}", path.display()))
            })?,
            None => self.output.text(text)?,
        }
        Ok(Status::Yes)
    }
}
