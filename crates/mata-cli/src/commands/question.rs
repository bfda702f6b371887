//! Questions with a yes or a no, and a witness. Patterns stay patterns unless a file is among them.

use std::path::PathBuf;

use mata::chars::Universe;
use mata::{Language, Pattern};

use super::{Context, Outcome};
use crate::args::{Accepts, Operand, Report};
use crate::failure::Failure;
use crate::word::Witness;
use crate::{escape, output, word};

impl Context<'_> {
    pub(super) fn empty(&mut self, args: &Report) -> Outcome {
        let witness = match args.input.patterns(1, &self.budget)? {
            Some(only) => Witness::text(only[0].try_find_word(&self.budget)?, &only[0]),
            None => {
                let [only] = args.input.exactly(&self.budget)?;
                Witness::letters(only.shortest_word(), &only)
            }
        };
        self.answer(args, witness.is_none(), &witness, None)
    }

    pub(super) fn universal(&mut self, args: &Report) -> Outcome {
        let budget = &self.budget;
        let witness = match args.input.patterns(1, budget)? {
            Some(only) => Witness::text(only[0].try_universal_counterexample(budget)?, &only[0]),
            None => {
                let [only] = args.input.exactly(budget)?;
                Witness::letters(only.try_universal_counterexample(budget)?, &only)
            }
        };
        self.answer(args, witness.is_none(), &witness, None)
    }

    pub(super) fn subset(&mut self, args: &Report) -> Outcome {
        let budget = &self.budget;
        let witness = match args.input.patterns(2, budget)? {
            Some(both) => Witness::text(
                both[0].try_subset_counterexample(&both[1], budget)?,
                &both[0],
            ),
            None => {
                let [smaller, larger] = args.input.exactly(budget)?;
                Witness::letters(
                    smaller.try_subset_counterexample(&larger, budget)?,
                    &smaller,
                )
            }
        };
        self.answer(args, witness.is_none(), &witness, None)
    }

    pub(super) fn equiv(&mut self, args: &Report) -> Outcome {
        let budget = &self.budget;
        let (is_left, witness) = match args.input.patterns(2, budget)? {
            Some(both) => {
                let text = both[0].try_equivalence_counterexample(&both[1], budget)?;
                let is_left = text.as_ref().map(|text| both[0].try_accepts(text, budget));
                (is_left.transpose()?, Witness::text(text, &both[0]))
            }
            None => {
                let [left, right] = args.input.exactly(budget)?;
                let word = left.try_equivalence_counterexample(&right, budget)?;
                (
                    word.as_ref().map(|word| left.accepts(word)),
                    Witness::letters(word, &left),
                )
            }
        };
        let owner = is_left.map(|is_left| if is_left { 1 } else { 2 });
        self.answer(args, witness.is_none(), &witness, owner)
    }

    pub(super) fn overlap(&mut self, args: &Report) -> Outcome {
        let (budget, count) = (&self.budget, args.input.operands.0.len().max(2));
        let witness = match args.input.patterns(count, budget)? {
            Some(all) => Witness::text(
                Pattern::try_common_word(&Vec::from_iter(&all), budget)?,
                &all[0],
            ),
            None => {
                let all = args.input.languages(budget)?;
                if all.len() < 2 {
                    return Err(Failure::error("this command takes at least 2 operands"));
                }
                Witness::letters(
                    Language::try_common_word(&Vec::from_iter(&all), budget)?,
                    &all[0],
                )
            }
        };
        self.answer(args, !witness.is_none(), &witness, None)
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
        let (is_accepted, no_witness) = match input.patterns(1, &self.budget)? {
            Some(only) => {
                let text = text_of(word, only[0].universe(), args)?;
                (
                    only[0].try_accepts(&text, &self.budget)?,
                    Witness::text(None, &only[0]),
                )
            }
            None => {
                let [only] = input.exactly(&self.budget)?;
                let text = text_of(word, word::universe(only.legend()), args)?;
                let letters = only.legend().parse_letters(&text);
                (
                    only.try_accepts(letters.map_err(|it| it.with_file("<word>"))?, &self.budget)?,
                    Witness::letters(None, &only),
                )
            }
        };
        self.answer(&args.report, is_accepted, &no_witness, None)
    }

    /// Prints an answer. The witness is a word of only the operand with the number `owner`.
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
