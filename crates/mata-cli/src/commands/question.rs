//! Questions with a yes or a no, and a witness.

use std::path::PathBuf;

use mata::chars::Universe;

use super::subjects::{self, Wanted};
use super::{Context, Outcome};
use crate::args::{Accepts, Operand, Question, Report};
use crate::failure::Failure;
use crate::word::{Witness, Word};
use crate::{escape, output};

impl Context<'_> {
    /// Answers by whether there is a `wanted` word.
    pub(super) fn ask(&mut self, args: &Question, wanted: Wanted) -> Outcome {
        let (input, budget) = (&args.report.input, &self.budget);
        let has_many = wanted == Wanted::InExactlyOne && input.operands.0.len() > 2;
        let hint = has_many.then_some("`mata compare` compares many with one");
        let prefers_printable = args.printable.is_preferred;
        let subjects = subjects::read(input, wanted.num_operands(), prefers_printable, budget);
        let subjects = subjects.map_err(|failure| failure.with_hint(hint))?;
        let word = subjects.find(wanted, budget)?;
        let owner = match (wanted, &word) {
            (Wanted::InExactlyOne, Some(word)) if subjects.first_accepts(word, budget)? => Some(1),
            (Wanted::InExactlyOne, Some(_)) => Some(2),
            _ => None,
        };
        // A common word proves `overlap`. For every other question, the word is a counterexample.
        let answer = word.is_some() == (wanted == Wanted::InAll);
        let legend = subjects.legend();
        self.answer(&args.report, answer, &Witness { word, legend }, owner)
    }

    pub(super) fn accepts(&mut self, args: &Accepts) -> Outcome {
        let mut operands = args.report.input.operands.0.clone();
        let last = operands
            .iter()
            .rposition(|operand| matches!(operand, Operand::File(_)));
        let (Some(Operand::File(word)), 1) = (last.map(|at| operands.remove(at)), operands.len())
        else {
            return Err(Failure::error(
                "this command takes an operand, and then a word",
            ));
        };
        let input = args.report.input.with_operands(operands);
        let only = subjects::read(&input, Some(1), false, &self.budget)?;
        let legend = only.legend();
        let text = text_of(word, legend.universe().unwrap_or_default(), args)?;
        let word = legend.parse_letters(&text);
        let word = word.map_err(|it| it.with_file("<word>"))?;
        let answer = only.first_accepts(&Word::Letters(word), &self.budget)?;
        self.answer(&args.report, answer, &Witness { word: None, legend }, None)
    }

    /// Prints an answer. For `equiv`, `owner` is the number of the operand that accepts the witness.
    fn answer(
        &mut self,
        args: &Report,
        answer: bool,
        witness: &Witness,
        owner: Option<u8>,
    ) -> Outcome {
        if args.json {
            let mut object = witness.answer_to_json(answer);
            if let Some(owner) = owner {
                object["accepted_by"] = owner.into();
            }
            self.output.line(output::json(&object))?;
            return Ok(answer.into());
        }
        self.output.line(answer)?;
        if let Some(witness) = witness.delimited() {
            self.output.line(format_args!("witness: {witness}"))?;
        }
        if let Some(owner) = owner {
            self.output
                .line(format_args!("accepted by: operand {owner}"))?;
        }
        Ok(answer.into())
    }
}

/// The last argument of `accepts`.
fn text_of(word: PathBuf, universe: Universe, args: &Accepts) -> Result<String, Failure> {
    let text = match word.into_os_string().into_string() {
        Ok(text) => text,
        Err(raw) if universe == Universe::Bytes => raw
            .as_encoded_bytes()
            .iter()
            .copied()
            .map(char::from)
            .collect(),
        Err(_) => {
            return Err(
                Failure::error("the word is not UTF-8").with_hint("--bytes reads it as bytes")
            );
        }
    };
    match args.escapes {
        true => escape::unescaped(&text).map_err(Failure::error),
        false => Ok(text),
    }
}
