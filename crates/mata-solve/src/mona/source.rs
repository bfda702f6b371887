//! The text of a program, with that of each included file after its `include`.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use mata_core::Budget;
use mata_parse::{Encoding, ParseError};

use super::tokens::{Class, Token, Tokens};
use crate::expr::error::{Fault, ScriptError};
use crate::support::recursion::deeper;

pub(crate) struct Source<'t> {
    pub(super) text: Cow<'t, str>,
    /// Where each stretch of the text is from, in order. There is none if nothing can be included.
    pieces: Vec<Piece<'t>>,
}

struct Piece<'t> {
    start: usize,
    file: Rc<File<'t>>,
    start_in_file: usize,
}

struct File<'t> {
    path: PathBuf,
    /// The same for all paths that lead to the file.
    identity: PathBuf,
    text: Cow<'t, str>,
    includer: Option<Rc<File<'t>>>,
}

impl<'t> Source<'t> {
    /// Only a program that has a `path` gets the files that it includes.
    pub(crate) fn new(
        text: &'t str,
        path: Option<&Path>,
        budget: &Budget,
    ) -> Result<Self, ScriptError> {
        let mut source = Self {
            text: text.into(),
            pieces: Vec::new(),
        };
        if let Some(path) = path.filter(|_| text.contains("include")) {
            source.text = String::new().into();
            source.append(&File::new(path.into(), text.into(), None), budget)?;
        }
        Ok(source)
    }

    /// Whether the text of a file follows each `include`.
    pub(super) fn has_includes(&self) -> bool {
        !self.pieces.is_empty()
    }

    /// The error for a `fault` in the text, with the file that it is in.
    pub(crate) fn locate(&self, fault: Fault) -> ScriptError {
        match self.pieces.iter().rfind(|it| it.start <= fault.offset()) {
            Some(piece) => {
                let offset = fault.offset() - piece.start + piece.start_in_file;
                piece.file.locate(fault.moved_to(offset))
            }
            None => fault.in_text(&self.text),
        }
    }

    fn append(&mut self, file: &Rc<File<'t>>, budget: &Budget) -> Result<(), ScriptError> {
        let mut copied = 0;
        for (name, end) in includes(&file.text).map_err(|it| file.locate(it))? {
            self.copy(file, copied, end);
            copied = end;
            // The texts are kept twice, and a file may be included many times over.
            let bytes = 2 * self.text.len() + 256 * self.pieces.len();
            let included = (budget.meter("including a file").check(0, bytes))
                .map_err(|it| Fault::limit(name.start, it))
                .and_then(|()| file.open(name, budget))
                .map_err(|it| file.locate(it))?;
            deeper(|| self.append(&included, budget))?;
            // Its last line may be a comment.
            self.text.to_mut().push('\n');
        }
        self.copy(file, copied, file.text.len());
        Ok(())
    }

    fn copy(&mut self, file: &Rc<File<'t>>, start_in_file: usize, end: usize) {
        self.pieces.push(Piece {
            start: self.text.len(),
            file: file.clone(),
            start_in_file,
        });
        self.text.to_mut().push_str(&file.text[start_in_file..end]);
    }
}

/// The name in each `include "name";` of `text`, and where that declaration ends.
fn includes(text: &str) -> Result<Vec<(Token<'_>, usize)>, Fault> {
    let (mut tokens, mut found) = (Tokens::new(text)?, Vec::new());
    while tokens.next.class != Class::End {
        if tokens.take()?.text == "include" {
            found.push((tokens.string()?, tokens.next.start + 1));
            tokens.expect(";")?;
        }
    }
    Ok(found)
}

impl<'t> File<'t> {
    fn new(path: PathBuf, text: Cow<'t, str>, includer: Option<Rc<Self>>) -> Rc<Self> {
        Rc::new(Self {
            identity: path.canonicalize().unwrap_or_else(|_| path.clone()),
            path,
            text,
            includer,
        })
    }

    /// The file that this one includes by `name`, which is relative to its own folder.
    fn open(self: &Rc<Self>, name: Token<'_>, budget: &Budget) -> Result<Rc<Self>, Fault> {
        let path = self.path.with_file_name(name.text.trim_matches('"'));
        let read = || -> Result<String, ParseError> {
            let bytes = mata_parse::read_file(&path, budget)?;
            Ok(mata_parse::decode(&bytes, Encoding::default())?
                .as_str()
                .into())
        };
        let text = read().map_err(|error| match error.limit_error() {
            Some(limit) => Fault::limit(name.start, limit.clone()),
            None => name.fault(format!("cannot include {}: {error}", name.shown())),
        })?;
        let file = Self::new(path, text.into(), Some(self.clone()));
        let mut includers = std::iter::successors(Some(self), |it| it.includer.as_ref());
        match includers.any(|it| it.identity == file.identity) {
            true => Err(name.fault(format!("{} includes itself", name.shown()))),
            false => Ok(file),
        }
    }

    fn locate(&self, fault: Fault) -> ScriptError {
        let path = self.includer.as_ref().map(|_| self.path.clone());
        fault.in_text(&self.text).in_file(path)
    }
}
