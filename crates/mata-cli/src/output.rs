//! Results, on standard output.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};

use mata::Count;

use crate::failure::Failure;
use crate::{progress, watchdog};

/// Standard output. A reader that has gone away is no error, so the exit status still answers.
pub(crate) struct Output {
    stream: BufWriter<StdoutLock<'static>>,
    is_terminal: bool,
    is_closed: bool,
}

impl Output {
    pub(crate) fn new() -> Self {
        Self {
            stream: BufWriter::new(io::stdout().lock()),
            is_terminal: io::stdout().is_terminal(),
            is_closed: false,
        }
    }

    pub(crate) fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    /// Whether the reader has gone away, so that more work would be wasted.
    pub(crate) fn is_closed(&self) -> bool {
        self.is_closed
    }

    pub(crate) fn line(&mut self, line: impl Display) -> Result<(), Failure> {
        self.text(format_args!("{line}\n"))
    }

    pub(crate) fn text(&mut self, text: impl Display) -> Result<(), Failure> {
        watchdog::disarm();
        if self.is_terminal {
            progress::clear();
        }
        let written = write!(self.stream, "{text}");
        self.settle(written)?;
        if self.is_terminal {
            self.flush()
        } else {
            Ok(())
        }
    }

    pub(crate) fn flush(&mut self) -> Result<(), Failure> {
        let flushed = self.stream.flush();
        self.settle(flushed)
    }

    fn settle(&mut self, result: io::Result<()>) -> Result<(), Failure> {
        match result {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.is_closed = true,
            Err(error) => {
                return Err(Failure::error(format!(
                    "cannot write to standard output: {error}"
                )));
            }
            Ok(()) => {}
        }
        Ok(())
    }
}

/// A count, or else infinity, as text and as JSON.
pub(crate) fn count(count: Option<Count>) -> (String, serde_json::Value) {
    let digits = count.map(|count| count.to_string());
    // As a number, it would lose digits in most readers of JSON.
    let object = serde_json::json!({"finite": digits.is_some(), "count": digits});
    (digits.unwrap_or_else(|| "infinite".into()), object)
}

/// JSON on one line, with every control character as an escape.
pub(crate) fn json(value: &serde_json::Value) -> String {
    let mut text = String::new();
    for character in value.to_string().chars() {
        if character.is_ascii_graphic() || character.escape_debug().len() == 1 {
            text.push(character);
        } else {
            let mut units = [0; 2];
            text.extend(
                character
                    .encode_utf16(&mut units)
                    .iter()
                    .map(|unit| format!("\\u{unit:04x}")),
            );
        }
    }
    text
}
