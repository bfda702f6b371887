//! `mata compare`: many candidates against one reference.

use mata::{Comparison, Language, Legend};
use serde_json::{Value, json};

use super::{Context, Outcome};
use crate::args::{Input, Operand, Question};
use crate::failure::{Failure, Status};
use crate::{escape, input, output, word};

impl Context<'_> {
    /// A candidate that cannot be compared gets its error for a result, and spoils no other.
    pub(super) fn compare_all(&mut self, args: &Question) -> Outcome {
        let input = &args.report.input;
        let Some((reference, candidates @ [_, ..])) = input.operands.0.split_first() else {
            return Err(Failure::error(
                "this command takes a reference, and then one or more candidates",
            ));
        };
        input::check_operands(&input.operands.0)?;
        let reference = self.one(input, reference)?;
        let reference = reference.with_printable(args.printable.is_preferred);
        let mut statuses = Vec::new();
        for candidate in candidates {
            let name = match candidate {
                Operand::File(path) => input::name_of(path),
                Operand::Pattern(pattern) => pattern.clone(),
            };
            let found = self.compare_one(input, &reference, candidate);
            statuses.push(match &found {
                Ok((comparison, _)) => comparison.is_equivalent().into(),
                Err(failure) => failure.status(),
            });
            self.output.line(match args.report.json {
                true => output::json(&to_json(&name, &found)),
                false => escape::on_one_line(&format!("{name}: {}", sentence(&found))),
            })?;
            self.output.flush()?;
            if self.output.is_closed() {
                break;
            }
        }
        Ok(Status::worst(&statuses))
    }

    fn one(&self, input: &Input, operand: &Operand) -> Result<Language, Failure> {
        let alone = input.with_operands(vec![operand.clone()]);
        let [only] = alone.exactly(&self.budget)?;
        Ok(only)
    }

    fn compare_one(&self, input: &Input, reference: &Language, candidate: &Operand) -> Found {
        let both = Language::align(&[reference, &self.one(input, candidate)?], &self.budget)?;
        Ok((
            both[0].compare(&both[1], &self.budget)?,
            both[0].legend().clone(),
        ))
    }
}

type Found = Result<(Comparison, Legend), Failure>;

fn sentence(found: &Found) -> String {
    let (comparison, legend) = match found {
        Ok(both) => both,
        // The other lines of a message show the place, which the first one names.
        Err(failure) => {
            return format!(
                "error: {}",
                failure.message().lines().next().unwrap_or_default()
            );
        }
    };
    let faults = [
        ("accepts", comparison.extra()),
        ("rejects", comparison.missing()),
    ];
    let faults = faults
        .map(|(verb, word)| Some(format!("wrongly {verb} {}", word::delimited(word?, legend))));
    match comparison.is_equivalent() {
        true => "equivalent".into(),
        false => Vec::from_iter(faults.into_iter().flatten()).join(", and "),
    }
}

fn to_json(name: &str, found: &Found) -> Value {
    match found {
        Err(failure) => json!({"candidate": name, "error": failure.message()}),
        Ok((comparison, legend)) => {
            let [extra, missing] = [comparison.extra(), comparison.missing()]
                .map(|it| Some(word::to_json(it?, legend)));
            let equivalent = comparison.is_equivalent();
            let object = json!({"candidate": name, "equivalent": equivalent, "extra": extra, "missing": missing});
            word::with_variables(object, legend)
        }
    }
}
