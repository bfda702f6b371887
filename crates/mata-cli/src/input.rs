//! From operands to automata.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};

use mata::regex::{self, RegexError, RegexOptions};
use mata::{Automaton, Budget, Encoding, Format, Language, ParseError, Pattern, Reader};

use crate::args::{FileArgs, Input, Operand, Operands};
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
    Ok(match is_standard(path) {
        true => mata::read_stream(io::stdin(), budget).map_err(|it| it.with_file(name_of(path)))?,
        false => mata::read_file(path, budget)?,
    })
}

/// A file or standard input as it arrives, in UTF-8. Only UTF-16 and UTF-32 are read whole.
pub(crate) fn stream_text(path: &Path, budget: &Budget) -> Result<Box<dyn BufRead>, Failure> {
    let open = || -> Result<Box<dyn BufRead>, ParseError> {
        let mut stream: Box<dyn BufRead> = match is_standard(path) {
            true => Box::new(io::stdin().lock()),
            false => Box::new(BufReader::new(File::open(path)?)),
        };
        if matches!(
            stream.fill_buf()?,
            [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, ..] | [_, 0, ..]
        ) {
            let text = mata::decode(&mata::read_stream(stream, budget)?, Encoding::default())?
                .as_str()
                .to_owned();
            stream = Box::new(io::Cursor::new(text));
        }
        Ok(stream)
    };
    Ok(open().map_err(|it| it.with_file(name_of(path)))?)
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

/// [`check_standard_input`] for the files among `operands`.
pub(crate) fn check_operands(operands: &[Operand]) -> Result<(), Failure> {
    check_standard_input(operands.iter().filter_map(|operand| match operand {
        Operand::File(path) => Some(&**path),
        Operand::Pattern(_) => None,
    }))
}

/// The automata that `reader` finds in the files at `paths`, for a command that takes no patterns.
pub(crate) fn load_files(
    mut reader: Reader,
    paths: &[PathBuf],
    budget: &Budget,
) -> Result<Vec<Automaton>, Failure> {
    check_standard_input(paths.iter().map(AsRef::as_ref))?;
    for path in paths {
        add_file(&mut reader, path, budget, None)?;
    }
    finish(reader)
}

/// The automata of `operands` in order, one for each pattern and for each section of a file.
/// The files are read together, so that they share their symbols.
fn load(
    operands: &[Operand],
    regex_options: &RegexOptions,
    files: &FileArgs,
    budget: &Budget,
) -> Result<Vec<Automaton>, Failure> {
    check_operands(operands)?;
    let mut reader = files.reader(budget);
    // The automata of files exist only once all files are read. Until then, each has a `None` here.
    let mut slots = Vec::new();
    for (number, operand) in (1..).zip(operands) {
        match operand {
            Operand::File(path) => {
                let may_be_pattern = Format::of_path(path).is_none();
                let hint = may_be_pattern.then_some("a pattern is given as -e PATTERN");
                let sections = add_file(&mut reader, path, budget, hint)?;
                slots.resize(slots.len() + sections, None);
            }
            Operand::Pattern(pattern) => {
                let name = operand_name(number, operands);
                let compiled = read_pattern(regex::compile, pattern, &name, regex_options, budget)?;
                slots.push(Some(compiled.try_into()?));
            }
        }
    }
    let mut sections = finish(reader)?.into_iter();
    let automata = (slots.into_iter()).filter_map(|slot| slot.or_else(|| sections.next()));
    let over_alphabet = |automaton: Automaton| match regex_options.alphabet() {
        Some(alphabet) if automaton.tapes().is_none() => {
            Ok(automaton.with_alphabet(alphabet.iter(), &files.options(), budget)?)
        }
        _ => Ok(automaton),
    };
    automata.map(over_alphabet).collect()
}

/// What messages call the pattern that has this `number` among the `operands`.
fn operand_name(number: usize, operands: &[Operand]) -> String {
    match operands.len() {
        1 => "pattern".into(),
        _ => format!("operand {number}"),
    }
}

/// What `read` makes of `pattern`. Any warnings about it go to standard error.
fn read_pattern<T>(
    read: fn(&str, &RegexOptions, &Budget) -> Result<T, RegexError>,
    pattern: &str,
    name: &str,
    options: &RegexOptions,
    budget: &Budget,
) -> Result<T, Failure> {
    for warning in regex::warnings(pattern, options, budget)? {
        tell("warning", format_args!("{name}: {warning}"));
    }
    read(pattern, options, budget).map_err(|error| Failure::from(error).within(name))
}

/// Reads a file, and returns how many automata it has. The `hint` is shown if there is no such file.
fn add_file(
    reader: &mut Reader,
    path: &Path,
    budget: &Budget,
    hint: Option<&'static str>,
) -> Result<usize, Failure> {
    if is_standard(path) {
        return Ok(reader.add_bytes(&name_of(path), &read_bytes(path, budget)?)?);
    }
    reader.add_file(path).map_err(|error| {
        let is_missing = error
            .io_error()
            .is_some_and(|it| it.kind() == io::ErrorKind::NotFound);
        Failure::from(error).with_hint(hint.filter(|_| is_missing))
    })
}

/// The automata of all the files that were read. Any warnings about them go to standard error.
fn finish(reader: Reader) -> Result<Vec<Automaton>, Failure> {
    for warning in reader.warnings() {
        tell("warning", warning);
    }
    Ok(reader.finish()?)
}

impl Input {
    /// The operands as [`Pattern`]s, if they are exactly `count` patterns and no files. A lowered
    /// `--max-regex-size` also gives `None`, since only an automaton is held to it.
    pub(crate) fn patterns(
        &self,
        count: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<Pattern>>, Failure> {
        let (operands, options) = (&self.operands.0, self.regex.options());
        let texts = operands.iter().map(|operand| match operand {
            Operand::Pattern(text) => Some(text),
            Operand::File(_) => None,
        });
        let texts: Option<Vec<_>> = texts.collect();
        let texts = texts.filter(|it| it.len() == count && !self.regex.has_lowered_size());
        let read = |(number, text): (usize, &String)| {
            let name = operand_name(number, operands);
            read_pattern(Pattern::with_options, text, &name, &options, budget)
        };
        texts
            .map(|texts| (1..).zip(texts).map(read).collect())
            .transpose()
    }

    /// At least one automaton.
    pub(crate) fn automata(&self, budget: &Budget) -> Result<Vec<Automaton>, Failure> {
        if self.operands.0.is_empty() {
            return Err(Failure::error(
                "an operand is missing: give a file, - for standard input, or -e PATTERN",
            ));
        }
        load(&self.operands.0, &self.regex.options(), &self.files, budget)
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
        let found = self.languages(budget)?;
        let has_sections = found.len() > self.operands.0.len();
        let hint = has_sections.then_some("each section of a file is an operand");
        exactly(found, "operand").map_err(|failure| failure.with_hint(hint))
    }

    /// The same flags with other operands.
    pub(crate) fn with_operands(&self, operands: Vec<Operand>) -> Self {
        Self {
            operands: Operands(operands),
            ..self.clone()
        }
    }
}

/// The `N` things that a command takes, or an error that calls each a `noun`.
pub(crate) fn exactly<T, const N: usize>(found: Vec<T>, noun: &str) -> Result<[T; N], Failure> {
    found.try_into().map_err(|found: Vec<T>| {
        let (plural, count) = (if N == 1 { "" } else { "s" }, found.len());
        Failure::error(format!(
            "this command takes {N} {noun}{plural}, not {count}"
        ))
    })
}
