//! From operands to automata.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use mata::regex::{self, RegexOptions};
use mata::{Automaton, Budget, Language, ParseError, ReadOptions, Reader};

use crate::args::{Input, Operand};
use crate::failure::Failure;
use crate::messages::tell;

pub(crate) fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call a file.
pub(crate) fn name_of(path: &Path) -> String {
    if is_standard(path) {
        "<stdin>".into()
    } else {
        path.display().to_string()
    }
}

/// A file or standard input, which may be endless.
pub(crate) fn read_bytes(path: &Path, budget: &Budget) -> Result<Vec<u8>, Failure> {
    const CHUNK: u64 = 1 << 20;
    let named = |error: io::Error| ParseError::from(error).with_file(name_of(path));
    let mut source: Box<dyn Read> = match is_standard(path) {
        true => Box::new(io::stdin()),
        false => Box::new(File::open(path).map_err(named)?),
    };
    let (mut bytes, meter) = (Vec::new(), budget.meter("reading"));
    while source
        .by_ref()
        .take(CHUNK)
        .read_to_end(&mut bytes)
        .map_err(named)?
        == CHUNK as usize
    {
        meter.check(0, bytes.len())?;
    }
    Ok(bytes)
}

/// Standard input is empty the second time, which would be a puzzling error.
pub(crate) fn check_standard_input<'a>(
    paths: impl Iterator<Item = &'a Path>,
) -> Result<(), Failure> {
    match paths.filter(|path| is_standard(path)).count() {
        0 | 1 => Ok(()),
        _ => Err(Failure::error("standard input (-) can be read only once")),
    }
}

/// The automata of `operands` in order, one for each pattern and for each section of a file.
/// The files are read together, so that they share their symbols.
pub(crate) fn load(
    operands: &[Operand],
    regex_options: &RegexOptions,
    read_options: &ReadOptions,
    budget: &Budget,
) -> Result<Vec<Automaton>, Failure> {
    check_standard_input(operands.iter().filter_map(|operand| match operand {
        Operand::File(path) => Some(&**path),
        Operand::Pattern(_) => None,
    }))?;
    let mut reader = Reader::new(read_options, budget);
    // A place that is left empty is for a section.
    let mut places = Vec::new();
    for (number, operand) in (1..).zip(operands) {
        match operand {
            Operand::File(path) => {
                let sections = add_file(&mut reader, path, budget)?;
                places.resize(places.len() + sections, None);
            }
            Operand::Pattern(pattern) => {
                let place = if operands.len() > 1 {
                    format!("operand {number}")
                } else {
                    "pattern".into()
                };
                let compiled = regex::compile(pattern, regex_options, budget);
                let compiled = compiled.map_err(|error| Failure::from(error).within(&place))?;
                places.push(Some(compiled.try_into()?));
            }
        }
    }
    for warning in reader.warnings() {
        tell("warning", warning);
    }
    let mut sections = reader.finish()?.into_iter();
    Ok(places
        .into_iter()
        .filter_map(|place| place.or_else(|| sections.next()))
        .collect())
}

fn add_file(reader: &mut Reader, path: &Path, budget: &Budget) -> Result<usize, Failure> {
    if is_standard(path) {
        return Ok(reader.add_bytes(&name_of(path), &read_bytes(path, budget)?)?);
    }
    reader.add_file(path).map_err(|error| {
        let is_missing = error
            .io_error()
            .is_some_and(|it| it.kind() == io::ErrorKind::NotFound);
        let may_be_pattern = is_missing && path.extension().is_none_or(|it| it != "mata");
        Failure::from(error).with_hint(may_be_pattern.then_some("a pattern is given as -e PATTERN"))
    })
}

impl Input {
    /// At least one automaton.
    pub(crate) fn automata(&self, budget: &Budget) -> Result<Vec<Automaton>, Failure> {
        if self.operands.0.is_empty() {
            return Err(Failure::error(
                "an operand is missing: give a file, - for standard input, or -e PATTERN",
            ));
        }
        load(
            &self.operands.0,
            &self.regex.options(),
            &self.files.options(),
            budget,
        )
    }

    /// At least one language, all over the same alphabet.
    pub(crate) fn languages(&self, budget: &Budget) -> Result<Vec<Language>, Failure> {
        let options = self.files.options();
        let convert = |automaton| Ok(Language::try_from(automaton)?.with_options(&options));
        let languages: Result<Vec<_>, Failure> =
            self.automata(budget)?.into_iter().map(convert).collect();
        Ok(Language::align(&Vec::from_iter(&languages?), budget)?)
    }

    /// Exactly `N` languages, over the same alphabet.
    pub(crate) fn exactly<const N: usize>(
        &self,
        budget: &Budget,
    ) -> Result<[Language; N], Failure> {
        self.languages(budget)?.try_into().map_err(|found: Vec<_>| {
            let (noun, count) = (if N == 1 { "operand" } else { "operands" }, found.len());
            let has_sections = count > self.operands.0.len();
            Failure::error(format!("this command takes {N} {noun}, not {count}"))
                .with_hint(has_sections.then_some("each section of a file is an operand"))
        })
    }
}
