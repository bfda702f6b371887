//! Reading .mata files.
//!
//! A line is cut into parts by `plain` or else by `grammar`, and collected by its `section`. At its
//! end that becomes a `draft`, and `assemble` gives symbols to all the drafts together.

mod assemble;
mod draft;
mod grammar;
mod keys;
mod labels;
mod options;
mod plain;
mod section;
mod source;
mod states;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use mata_core::{Budget, Nfa};

pub(crate) use draft::DEFAULT_EPSILON;
pub(crate) use grammar::names_in;
pub(crate) use labels::is_bare_variable;
pub use options::{Numbering, ReadOptions};
pub(crate) use states::StateNames;

use crate::error::abridged;
use crate::{Automaton, Encoding, ParseError, ParseErrorKind, Warning, decode};
use draft::Draft;
use grammar::Line;
use labels::Labels;
use section::{Kind, Section};
use source::Source;

/// Reads .mata files together, so that their automata agree on what each symbol means.
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::{ReadOptions, Reader};
///
/// let mut reader = Reader::new(&ReadOptions::new(), &Budget::new());
/// reader.add_text("@NFA-bits\n%Initial p\n%Final q\np a1 q")?;
/// reader.add_text("@NFA-bits\n%Initial p\n%Final q\np a1 & a2 q")?;
/// let automata = reader.finish()?;
/// assert_eq!(automata[0].legend(), automata[1].legend());
/// assert_eq!(automata[0].legend().alphabet().len(), 3);
/// # Ok::<(), mata_parse::ParseError>(())
/// ```
#[derive(Debug)]
pub struct Reader {
    options: ReadOptions,
    budget: Budget,
    labels: Labels,
    drafts: Vec<Draft>,
    warnings: Vec<Warning>,
    /// Those of refused files included.
    sections_begun: usize,
    /// The bytes of the drafts.
    held: usize,
    /// The error of a caller who wants only one section.
    second_section: Option<ParseError>,
}

impl Reader {
    /// A reader that has read nothing.
    pub fn new(options: &ReadOptions, budget: &Budget) -> Self {
        Self {
            options: options.clone(),
            budget: budget.clone(),
            labels: Labels::default(),
            drafts: Vec::new(),
            warnings: Vec::new(),
            sections_begun: 0,
            held: 0,
            second_section: None,
        }
    }

    /// Reads a file, and returns the number of its sections. A file that is refused adds none.
    pub fn add_file(&mut self, path: impl AsRef<Path>) -> Result<usize, ParseError> {
        let name = path.as_ref().to_string_lossy();
        let bytes = self.contents(path.as_ref());
        self.add_bytes(&name, &bytes.map_err(|error| error.with_file(&*name))?)
    }

    fn contents(&self, path: &Path) -> Result<Vec<u8>, ParseError> {
        let Some(max) = self.budget.max_memory() else {
            return Ok(std::fs::read(path)?);
        };
        // A pipe or a device has no length to go by.
        let (file, meter) = (File::open(path)?, self.budget.meter("reading"));
        let length = usize::try_from(file.metadata()?.len()).unwrap_or(usize::MAX);
        meter.check(0, length)?;
        let mut bytes = Vec::new();
        bytes.try_reserve(length).map_err(std::io::Error::from)?;
        (file.take((max as u64).saturating_add(1))).read_to_end(&mut bytes)?;
        meter.check(0, bytes.len())?;
        Ok(bytes)
    }

    /// Like [`add_file`](Self::add_file), given the file's contents and its name for messages.
    pub fn add_bytes(&mut self, name: &str, bytes: &[u8]) -> Result<usize, ParseError> {
        let added = self.add(Some(name), bytes, self.options.encoding);
        added.map_err(|error| error.with_file(name))
    }

    /// Like [`add_file`](Self::add_file), for text that has no file.
    pub fn add_text(&mut self, text: &str) -> Result<usize, ParseError> {
        self.add(None, text.as_bytes(), Encoding::Detect)
    }

    /// The warnings about the files so far.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// One automaton for each section, in order.
    ///
    /// Sections of one kind share a legend, unless they keep their symbols' numbers.
    /// [`align`](crate::align) brings together the rest.
    ///
    /// # Errors
    /// If mintermization or building reaches a limit.
    pub fn finish(self) -> Result<Vec<Automaton>, ParseError> {
        assemble::assemble(self.drafts, self.labels, &self.options.limits, &self.budget)
    }

    /// Like [`finish`](Self::finish), and an error unless there is exactly one section.
    pub fn finish_one(mut self) -> Result<Automaton, ParseError> {
        if let Some(error) = self.second_section.take() {
            return Err(error);
        }
        let message = "expected exactly one automaton";
        match <[_; 1]>::try_from(self.finish()?) {
            Ok([only]) => Ok(only),
            Err(_) => Err(ParseError::new(ParseErrorKind::Syntax, message)),
        }
    }

    fn add(
        &mut self,
        file: Option<&str>,
        bytes: &[u8],
        encoding: Encoding,
    ) -> Result<usize, ParseError> {
        let (decoded, limits) = (decode(bytes, encoding)?, self.options.limits);
        let source = Source {
            text: decoded.as_str(),
            decoded: &decoded,
            limits: &limits,
        };
        let mut meter = self.budget.meter("reading");
        let (mut drafts, mut unknown_keys, mut second) = (Vec::new(), Vec::new(), None);
        let (mut rest, mut held) = (source.text, self.held);
        while !rest.is_empty() {
            let read = source.line(rest, Kind::Explicit, &mut meter);
            let (title, length) = match read {
                Ok((Line::Blank, length)) => (None, length),
                Ok((Line::Section(title), length)) => (Some(title), length),
                Err(error) if error.kind() != ParseErrorKind::Syntax => return Err(error),
                Err(error) if rest.trim_start().starts_with('@') => return Err(error),
                _ => return Err(source.error(rest.trim_start(), NO_SECTION)),
            };
            rest = &rest[length..];
            let Some(title) = title else { continue };
            second = second.or(Some(title).filter(|_| !drafts.is_empty()));
            self.sections_begun += 1;
            let mut section = Section {
                source,
                kind: keys::section_kind(source, title)?,
                title,
                number: self.sections_begun,
                edges: Vec::with_capacity((rest.len() / 8).min(64)),
                used: Vec::new(),
                states: StateNames::default(),
                keys: keys::Keys::default(),
            };
            rest = section.read(rest, &mut self.labels, &mut meter, held + bytes.len())?;
            held += 512 + size_of_val(&*section.edges);
            unknown_keys.extend(section.keys.unknown.iter().map(|it| it.0));
            drafts.push(section.close(&self.labels, self.options.numbering, &mut meter)?);
        }
        if drafts.is_empty() {
            let message = format!("there is no automaton here: {NO_SECTION}");
            return Err(source.error(source.text, message));
        }
        self.warn(file, source, &unknown_keys);
        if let (Some(title), None) = (second, &self.second_section) {
            let error = source.error(title, "expected one automaton, but a second starts here");
            self.second_section = Some(file.into_iter().fold(error, ParseError::with_file));
        }
        let added = drafts.len();
        self.drafts.append(&mut drafts);
        self.held = held;
        Ok(added)
    }

    fn warn(&mut self, file: Option<&str>, source: Source<'_>, unknown_keys: &[&str]) {
        let (mut line, mut counted) = (1, 0);
        for key in unknown_keys {
            let before = &source.text[counted..source.offset(key)];
            line += before.matches('\n').count();
            counted += before.len();
            self.warnings.push(Warning {
                file: file.map(String::from),
                line,
                column: 1 + before.chars().rev().take_while(|&it| it != '\n').count(),
                message: format!("unknown key `{}` is kept, and has no effect", abridged(key)),
            });
        }
    }
}

const NO_SECTION: &str = "a .mata file starts with a section line, such as `@NFA-explicit`";

/// Reads .mata text of one section in libmata's own style, with [`Numbering::Kept`]. To write such
/// text, make an [`Automaton`] from the `Nfa`.
///
/// ```
/// use mata_core::{State, Symbol};
/// use mata_parse::{Automaton, read_nfa};
///
/// let text = "@NFA-explicit\n%Alphabet-auto\n%Initial q0\n%Final q1\nq0 97 q1\n";
/// let nfa = read_nfa(text)?;
/// assert!(nfa.delta().contains(State::new(0), Symbol::new(97), State::new(1)));
/// assert_eq!(Automaton::from(nfa).to_mata(), text);
/// # Ok::<(), mata_parse::ParseError>(())
/// ```
///
/// # Errors
/// Also for any section but `@NFA-explicit`, whose symbols would lose their meaning.
pub fn read_nfa(text: &str) -> Result<Nfa, ParseError> {
    let options = ReadOptions::new().with_numbering(Numbering::Kept);
    let mut reader = Reader::new(&options, &Budget::new());
    reader.add_text(text)?;
    let automaton = reader.finish_one()?;
    if automaton.legend().kind() != crate::LegendKind::Numbers || automaton.tapes().is_some() {
        let message = "only @NFA-explicit can be read as a bare Nfa; read this as an Automaton";
        return Err(ParseError::new(ParseErrorKind::Syntax, message));
    }
    Ok(automaton.into_nfa())
}
