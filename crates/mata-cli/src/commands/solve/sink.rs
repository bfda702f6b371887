//! Where the results of one file go: straight out, or into a recording until it is that file's turn.

use std::fmt::Display;

use crate::failure::Failure;
use crate::messages::tell;
use crate::output::Output;

pub(super) enum Sink<'a> {
    Now(&'a mut Output),
    Later(&'a mut Recording),
}

pub(super) struct Recording {
    events: Vec<Event>,
    is_terminal: bool,
}

enum Event {
    Text(String),
    Note(String),
    Failure(Failure),
}

impl Recording {
    pub(super) fn new(is_terminal: bool) -> Self {
        let events = Vec::new();
        Self {
            events,
            is_terminal,
        }
    }

    pub(super) fn replay(self, output: &mut Output) -> Result<(), Failure> {
        let mut sink = Sink::Now(output);
        for event in self.events {
            match event {
                Event::Text(text) => sink.text(text).and_then(|()| sink.flush())?,
                Event::Note(note) => sink.note(note),
                Event::Failure(failure) => sink.report(failure),
            }
        }
        Ok(())
    }
}

impl Sink<'_> {
    pub(super) fn text(&mut self, text: impl Display) -> Result<(), Failure> {
        match self {
            Self::Now(output) => output.text(text)?,
            Self::Later(recording) => recording.events.push(Event::Text(text.to_string())),
        }
        Ok(())
    }

    pub(super) fn line(&mut self, line: impl Display) -> Result<(), Failure> {
        self.text(format_args!("{line}\n"))
    }

    pub(super) fn note(&mut self, note: impl Display) {
        match self {
            Self::Now(_) => tell("note", note),
            Self::Later(recording) => recording.events.push(Event::Note(note.to_string())),
        }
    }

    pub(super) fn report(&mut self, failure: Failure) {
        match self {
            Self::Now(_) => _ = failure.report(),
            Self::Later(recording) => recording.events.push(Event::Failure(failure)),
        }
    }

    pub(super) fn flush(&mut self) -> Result<(), Failure> {
        match self {
            Self::Now(output) => output.flush(),
            Self::Later(_) => Ok(()),
        }
    }

    pub(super) fn is_closed(&self) -> bool {
        matches!(self, Self::Now(output) if output.is_closed())
    }

    pub(super) fn is_terminal(&self) -> bool {
        match self {
            Self::Now(output) => output.is_terminal(),
            Self::Later(recording) => recording.is_terminal,
        }
    }
}
