//! Questions with a yes or a no, and a witness.

use mata::chars::Universe;
use mata::{Language, Letters};

use super::{Context, Outcome};
use crate::args::{Accepts, Input, Operand, Operands, Report};
use crate::failure::Failure;
use crate::{escape, output, word};

impl Context<'_> {
    pub(super) fn empty(&mut self, args: &Report) -> Outcome {
        let [only] = args.input.exactly(&self.budget)?;
        let witness = only.shortest_word();
        self.answer(args, witness.is_none(), witness, &only, None)
    }

    pub(super) fn universal(&mut self, args: &Report) -> Outcome {
        let [only] = args.input.exactly(&self.budget)?;
        let witness = only.try_universal_counterexample(&self.budget)?;
        self.answer(args, witness.is_none(), witness, &only, None)
    }

    pub(super) fn subset(&mut self, args: &Report) -> Outcome {
        let [smaller, larger] = args.input.exactly(&self.budget)?;
        let witness = smaller.try_subset_counterexample(&larger, &self.budget)?;
        self.answer(args, witness.is_none(), witness, &smaller, None)
    }

    pub(super) fn equiv(&mut self, args: &Report) -> Outcome {
        let [left, right] = args.input.exactly(&self.budget)?;
        let witness = left.try_equivalence_counterexample(&right, &self.budget)?;
        let owner = witness
            .as_ref()
            .map(|word| if left.accepts(word) { 1 } else { 2 });
        self.answer(args, witness.is_none(), witness, &left, owner)
    }

    pub(super) fn overlap(&mut self, args: &Report) -> Outcome {
        let languages = args.input.languages(&self.budget)?;
        if languages.len() < 2 {
            return Err(Failure::error("this command takes at least 2 operands"));
        }
        let witness = Language::try_common_word(&Vec::from_iter(&languages), &self.budget)?;
        self.answer(args, witness.is_some(), witness, &languages[0], None)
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
        let operands = Operands(operands);
        let input = Input {
            operands,
            ..args.report.input.clone()
        };
        let [language] = input.exactly(&self.budget)?;
        let text = match word.into_os_string().into_string() {
            Ok(text) => text,
            Err(raw) if word::universe(language.legend()) == Universe::Bytes => raw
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
        let text = if args.escapes {
            escape::unescaped(&text).map_err(Failure::error)?
        } else {
            text
        };
        let letters = language
            .legend()
            .parse_letters(&text)
            .map_err(|error| error.with_file("<word>"))?;
        self.answer(
            &args.report,
            language.accepts(letters),
            None,
            &language,
            None,
        )
    }

    /// Prints an answer. The witness is over the alphabet of `language`, and is a word of only the
    /// operand with the number `owner`.
    fn answer(
        &mut self,
        args: &Report,
        answer: bool,
        witness: Option<Letters>,
        language: &Language,
        owner: Option<u8>,
    ) -> Outcome {
        let legend = language.legend();
        if args.json {
            let mut object = word::answer_to_json(answer, witness.as_ref(), legend);
            if let Some(owner) = owner {
                object["accepted_by"] = owner.into();
            }
            self.output.line(output::json(&object))?;
            return Ok(answer.into());
        }
        self.output.line(answer)?;
        if let Some(witness) = witness {
            self.output.line(format_args!(
                "witness: {}",
                word::delimited(&witness, legend)
            ))?;
        }
        if let Some(owner) = owner {
            self.output
                .line(format_args!("accepted by: operand {owner}"))?;
        }
        Ok(answer.into())
    }
}
