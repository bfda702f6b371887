//! `mata run`.

use mata::emp::{Inputs, Mode, Program, RunOptions};

use super::{Context, Outcome};
use crate::args::Run;
use crate::failure::Status;
use crate::{input, output, word};

impl Context<'_> {
    /// A program can have many queries, so the status only says that it ran.
    pub(super) fn run_program(&mut self, args: &Run) -> Outcome {
        let (budget, options) = (&self.budget, args.files.options());
        input::check_standard_input(args.inputs.iter().chain([&args.program]).map(AsRef::as_ref))?;
        let text = input::read_bytes(&args.program, budget)?;
        let program = Program::from_bytes(&input::name_of(&args.program), &text)?;
        let automata = input::load_files(args.files.reader(budget), &args.inputs, budget)?;
        let inputs = Inputs::from_automata(automata, &options, budget)?;
        let mode = if args.eager { Mode::Eager } else { Mode::Lazy };
        for answer in program.run(&inputs, &RunOptions::new().with_mode(mode), budget)? {
            if args.json {
                let legend = inputs.legend();
                let witness = (answer.witness()).map(|it| word::to_json(&legend.spell(it), legend));
                let object = word::answer_to_json(answer.holds(), witness, legend);
                self.output.line(output::json(&object))?;
            } else {
                self.output.line(answer.holds())?;
            }
        }
        Ok(Status::Yes)
    }
}
