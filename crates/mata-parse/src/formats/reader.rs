//! From files to automata: the way in for every format that is read.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::str::FromStr;

use mata_core::{Budget, Nfa};

use super::mata::Sections;
use crate::model::automaton::Automaton;
use crate::model::legend::LegendKind;
use crate::model::options::{Numbering, ReadOptions};
use crate::text::decode::{Encoding, decode};
use crate::text::error::{ParseError, ParseErrorKind, Warning};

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
    sections: Sections,
    warnings: Vec<Warning>,
}

impl Reader {
    /// A reader that has read nothing.
    pub fn new(options: &ReadOptions, budget: &Budget) -> Self {
        Self {
            options: options.clone(),
            budget: budget.clone(),
            sections: Sections::default(),
            warnings: Vec::new(),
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
    /// [`align`](crate::align()) brings together the rest.
    ///
    /// # Errors
    /// If mintermization or building reaches a limit.
    pub fn finish(self) -> Result<Vec<Automaton>, ParseError> {
        self.sections.finish(&self.options.limits, &self.budget)
    }

    /// Like [`finish`](Self::finish), and an error unless there is exactly one section.
    pub fn finish_one(mut self) -> Result<Automaton, ParseError> {
        if let Some(error) = self.sections.second_section.take() {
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
        let text = decode(bytes, encoding)?;
        let (added, warnings) =
            self.sections
                .add(file, &text, bytes.len(), &self.options, &self.budget)?;
        self.warnings.extend(warnings);
        Ok(added)
    }
}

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
    if automaton.legend().kind() != LegendKind::Numbers || automaton.tapes().is_some() {
        let message = "only @NFA-explicit can be read as a bare Nfa; read this as an Automaton";
        return Err(ParseError::new(ParseErrorKind::Syntax, message));
    }
    Ok(automaton.into_nfa())
}

impl Automaton {
    /// Reads a .mata file of one section. [`Reader`] has options, warnings and several sections.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, ParseError> {
        let mut reader = Reader::new(&ReadOptions::new(), &Budget::new());
        reader.add_file(path)?;
        reader.finish_one()
    }
}

impl FromStr for Automaton {
    type Err = ParseError;

    /// Reads .mata text of one section.
    fn from_str(text: &str) -> Result<Self, ParseError> {
        let mut reader = Reader::new(&ReadOptions::new(), &Budget::new());
        reader.add_text(text)?;
        reader.finish_one()
    }
}
