//! Commands on transducers.

use std::path::PathBuf;
use std::slice;

use mata::chars::Universe;
use mata::strings::{NamedTransducer, Transducer, TransducerError};
use mata::{Alphabet, Budget, Language, Symbol, SymbolNames, Word};
use serde_json::json;

use super::{Context, Outcome};
use crate::args::{
    Apply, Construction, FileArgs, Operand, TransducerCommand, TransducerConstruction,
    TransducerQuestion, Transducers,
};
use crate::failure::{Failure, Status};
use crate::{escape, input, output};

type Built = Result<Transducer, TransducerError>;
type Question = fn(&Transducer, &Transducer, &Budget) -> Result<Option<Vec<Word>>, TransducerError>;
type Image =
    fn(&Language, &Transducer, Option<&SymbolNames>, &Budget) -> Result<Language, mata::Error>;

impl Context<'_> {
    pub(super) fn transducer(&mut self, command: &TransducerCommand) -> Outcome {
        use TransducerCommand::*;
        match command {
            Apply(args) => self.apply(args),
            Image(args) => self.image(args, Language::image),
            Preimage(args) => self.image(args, Language::preimage),
            Compose(args) => self.combine(args, Transducer::compose),
            Reduce(args) => self.change(args, |it, budget| it.transducer().reduce(budget)),
            Intersect(args) => self.combine(args, Transducer::intersect),
            Complement(args) => self.change(args, |it, budget| {
                it.transducer().complement(&letters_of(it), budget)
            }),
            Minimize(args) => self.change(args, |it, budget| it.transducer().minimize(budget)),
            Subset(args) => self.compare(args, Transducer::subset_counterexample),
            Equiv(args) => self.compare(args, Transducer::equivalence_counterexample),
        }
    }

    fn transducers(
        &self,
        paths: &[PathBuf],
        files: &FileArgs,
    ) -> Result<Vec<NamedTransducer>, Failure> {
        let convert = |it| Ok(NamedTransducer::from_automaton(it, None, &self.budget)?);
        let reader = files.reader(&self.budget).with_transducers();
        let automata = input::load_files(reader, paths, &self.budget)?;
        automata.iter().map(convert).collect()
    }

    fn read_all(&self, input: &Transducers) -> Result<Vec<NamedTransducer>, Failure> {
        self.transducers(&input.paths, &(&input.files).into())
    }

    fn change(
        &mut self,
        args: &TransducerConstruction,
        operation: fn(&NamedTransducer, &Budget) -> Built,
    ) -> Outcome {
        let [only] = exactly(self.read_all(&args.input)?)?;
        let result = only.with_transducer(operation(&only, &self.budget)?);
        self.write_with_defaults(&args.destination, &result.to_automaton(&self.budget)?)
    }

    fn combine(
        &mut self,
        args: &TransducerConstruction,
        operation: fn(&Transducer, &Transducer, &Budget) -> Built,
    ) -> Outcome {
        let all = self.read_all(&args.input)?;
        let with_next =
            |so_far: NamedTransducer, next| so_far.combine(next, operation, &self.budget);
        let result = all[1..].iter().try_fold(all[0].clone(), with_next)?;
        self.write_with_defaults(&args.destination, &result.to_automaton(&self.budget)?)
    }

    fn compare(&mut self, args: &TransducerQuestion, question: Question) -> Outcome {
        let [first, second] = exactly(self.read_all(&args.input)?)?;
        let [first, second] = first.align(&second, &self.budget)?;
        let tuple = question(first.transducer(), second.transducer(), &self.budget)?;
        let words =
            tuple.map(|tuple| Vec::from_iter(tuple.iter().map(|it| spelled(it, &first, None))));
        let answer = words.is_none();
        if args.json {
            (self.output).line(output::json(&json!({"answer": answer, "witness": words})))?;
            return Ok(answer.into());
        }
        self.output.line(answer)?;
        if let Some(words) = words {
            let quoted =
                Vec::from_iter(words.iter().map(|it| escape::quoted(it, Universe::Unicode)));
            (self.output).line(format_args!("witness: {}", quoted.join(" ")))?;
        }
        Ok(answer.into())
    }

    fn image(&mut self, args: &Construction, image: Image) -> Outcome {
        input::check_operands(&args.input.operands.0)?;
        let [Operand::File(first), second] = &args.input.operands.0[..] else {
            return Err(Failure::error(
                "this command takes a transducer, and then an automaton",
            ));
        };
        // The two are read apart, so that the automaton keeps its own symbols.
        let [named] = exactly(self.transducers(slice::from_ref(first), &args.input.files)?)?;
        let second = args.input.with_operands(vec![second.clone()]);
        let [language] = second.exactly(&self.budget)?;
        let result = image(&language, named.transducer(), named.table(), &self.budget)?;
        self.write(args, &[result.automaton()])
    }

    fn apply(&mut self, args: &Apply) -> Outcome {
        let (paths, text) = (slice::from_ref(&args.path), &args.word);
        let [named] = exactly(self.transducers(paths, &(&args.files).into())?)?;
        // The transducer may copy names that it does not know.
        let mut table = named.table().cloned();
        let number = |it: &str| {
            let unfit = |_| Failure::error(format!("the letters are numbers, and {it:?} is none"));
            it.parse::<u32>().map(Symbol::new).map_err(unfit)
        };
        let word: Word = match (&mut table, named.names()) {
            (Some(table), _) => text.split_whitespace().map(|it| table.intern(it)).collect(),
            (None, Some(_)) => text.chars().map(Symbol::from).collect(),
            (None, None) => text
                .split_whitespace()
                .map(number)
                .collect::<Result<_, _>>()?,
        };
        let Some(output) = named.transducer().apply(&word, &self.budget)? else {
            return Ok(Status::No);
        };
        let text = spelled(&output, &named, table.as_ref());
        self.output
            .line(escape::escaped(&text, Universe::Unicode))?;
        Ok(Status::Yes)
    }
}

fn exactly<const N: usize>(found: Vec<NamedTransducer>) -> Result<[NamedTransducer; N], Failure> {
    input::exactly(found, "transducer")
}

/// The letters that have a name, or else those that are read.
fn letters_of(named: &NamedTransducer) -> Alphabet {
    let reading = named
        .transducer()
        .transitions()
        .filter(|it| it.tapes().count() > 0);
    match named.names() {
        Some(names) => names.into_keys().collect(),
        None => Alphabet::from_ranges(reading.map(|it| it.letters())),
    }
}

/// A word as `apply` takes it. A `table`, if given, replaces the transducer's own. A letter without a
/// name is `?`, as in foma.
fn spelled(word: &[Symbol], named: &NamedTransducer, table: Option<&SymbolNames>) -> String {
    let letters = word.iter().copied();
    match (table.or(named.table()), named.names()) {
        (Some(table), _) => {
            Vec::from_iter(letters.map(|it| table.name(it).unwrap_or("?"))).join(" ")
        }
        (None, Some(_)) => letters
            .map(|it| char::from_u32(it.get()).unwrap_or('?'))
            .collect(),
        (None, None) => Vec::from_iter(letters.map(|it| it.to_string())).join(" "),
    }
}
