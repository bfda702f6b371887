//! Cuts a stream into commands, and each command into tokens.
//!
//! It never reads past the end of a command, since whoever writes the stream may be waiting for
//! the answer.

use std::io::{BufRead, ErrorKind};

use mata_core::Budget;
use memchr::{memchr, memchr2};

use super::tokens::{Kind, Token, Tokens};
use crate::expr::error::{Fault, ScriptError};

const CHUNK: usize = 1 << 16;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

const ENDS_WORD: [bool; 256] = {
    let (mut table, mut signs) = ([false; 256], b" \t\n\r\x0c()\";|".as_slice());
    while let [sign, rest @ ..] = signs {
        (table[*sign as usize], signs) = (true, rest);
    }
    table
};

/// A byte of the buffer, with its line and column.
struct TextPosition {
    offset: usize,
    line: usize,
    column: usize,
}

pub(crate) struct Input<'a> {
    source: Box<dyn BufRead + 'a>,
    budget: &'a Budget,
    buffer: Vec<u8>,
    at: usize,
    counted: TextPosition,
    tokens: Vec<Token>,
    is_ended: bool,
}

impl<'a> Input<'a> {
    pub(crate) fn new(source: impl BufRead + 'a, budget: &'a Budget) -> Self {
        const USUAL_TOKENS: usize = 512;
        Self {
            source: Box::new(source),
            budget,
            buffer: Vec::new(),
            at: 0,
            counted: TextPosition {
                offset: 0,
                line: 1,
                column: 1,
            },
            tokens: Vec::with_capacity(USUAL_TOKENS),
            is_ended: false,
        }
    }

    /// The tokens of the next command, whose parentheses match.
    pub(crate) fn command(&mut self) -> Result<Option<Tokens<'_>>, Fault> {
        if self.at > CHUNK && self.at > self.buffer.len() / 2 {
            self.count_up_to(self.at);
            self.buffer.drain(..self.at);
            (self.at, self.counted.offset) = (0, 0);
        }
        self.tokens.clear();
        let Some(first) = self.first_token()? else {
            return Ok(None);
        };
        self.tokens.push(first);
        let mut depth = 1_usize;
        while depth > 0 {
            let Some(token) = self.token()? else {
                let fault = Fault::new(first.start, "this parenthesis is never closed");
                return Err(fault.malformed_if(true));
            };
            depth = depth + usize::from(token.kind == Kind::Open)
                - usize::from(token.kind == Kind::Close);
            self.tokens.push(token);
        }
        Ok(Some(Tokens::new(&self.buffer, &self.tokens)))
    }

    /// The error for a `fault` of the last command.
    pub(crate) fn locate(&mut self, fault: Fault) -> ScriptError {
        self.count_up_to(fault.offset());
        fault.at(self.counted.line, self.counted.column)
    }

    fn count_up_to(&mut self, end: usize) {
        let TextPosition {
            offset,
            line,
            column,
        } = &mut self.counted;
        for at in *offset..end {
            match self.buffer[at..] {
                [b'\r', b'\n', ..] | [0x80..0xc0, ..] => {}
                [b'\r' | b'\n', ..] => (*line, *column) = (*line + 1, 1),
                _ => *column += 1,
            }
        }
        *offset = end.max(*offset);
    }

    /// The parenthesis that opens a command. Anything else is one error, up to the end of its line.
    fn first_token(&mut self) -> Result<Option<Token>, Fault> {
        while let Some(token) = self.token()? {
            let message = match (token.kind, &self.buffer[token.start..token.end]) {
                (Kind::Open, _) => return Ok(Some(token)),
                (Kind::Word, BYTE_ORDER_MARK) => continue,
                (Kind::Word, [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, ..]) => {
                    self.end();
                    return Err(Fault::new(token.start, "this is not UTF-8 text"));
                }
                (Kind::Close, _) => "this parenthesis closes nothing",
                _ => "expected a command, which starts with a parenthesis",
            };
            self.skip(|rest| rest.iter().position(|it| b"(\n\r".contains(it)))?;
            return Err(Fault::new(token.start, message).malformed_if(true));
        }
        Ok(None)
    }

    #[inline(always)]
    fn token(&mut self) -> Result<Option<Token>, Fault> {
        loop {
            let Some(first) =
                self.skip(|rest| rest.iter().position(|it| !it.is_ascii_whitespace()))?
            else {
                return Ok(None);
            };
            let start = self.at;
            self.at += 1;
            let kind = match first {
                b'(' => Kind::Open,
                b')' => Kind::Close,
                b'"' => self.string(start)?,
                b'|' => self
                    .close(start, b'|', "this symbol has no closing bar")
                    .map(|()| Kind::Quoted)?,
                b';' => {
                    self.skip(|rest| memchr2(b'\n', b'\r', rest))?;
                    continue;
                }
                _ => {
                    self.skip(|rest| rest.iter().position(|&it| ENDS_WORD[usize::from(it)]))?;
                    Kind::Word
                }
            };
            return Ok(Some(Token {
                kind,
                start,
                end: self.at,
            }));
        }
    }

    fn string(&mut self, start: usize) -> Result<Kind, Fault> {
        loop {
            self.close(start, b'"', "this string has no closing quote")?;
            if self.skip(|rest| rest.first().map(|_| 0))? != Some(b'"') {
                return Ok(Kind::String);
            }
            self.at += 1;
        }
    }

    fn close(&mut self, start: usize, sign: u8, message: &str) -> Result<(), Fault> {
        (self.skip(|rest| memchr(sign, rest))?)
            .ok_or_else(|| Fault::new(start, message).malformed_if(true))?;
        self.at += 1;
        Ok(())
    }

    /// Moves to the byte that `find` finds and returns it, or else moves to the end of the input.
    #[inline(always)]
    fn skip(&mut self, find: impl Fn(&[u8]) -> Option<usize>) -> Result<Option<u8>, Fault> {
        loop {
            if let Some(distance) = find(&self.buffer[self.at..]) {
                self.at += distance;
                return Ok(Some(self.buffer[self.at]));
            }
            self.at = self.buffer.len();
            if self.is_ended {
                return Ok(None);
            }
            self.refill().inspect_err(|_| self.end())?;
        }
    }

    #[cold]
    fn refill(&mut self) -> Result<(), Fault> {
        // Reading its terms takes about as much again.
        let bytes = 2 * (self.buffer.len() + size_of_val(&*self.tokens));
        (self.budget.meter("reading a command").check(0, bytes))
            .map_err(|it| Fault::limit(self.at, it))?;
        match self.source.fill_buf() {
            Ok(more) => {
                let count = more.len().min(CHUNK);
                self.buffer.extend_from_slice(&more[..count]);
                self.source.consume(count);
                self.is_ended = count == 0;
            }
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(Fault::new(self.at, format!("cannot read on: {error}"))),
        }
        Ok(())
    }

    pub(crate) fn end(&mut self) {
        (self.at, self.is_ended) = (self.buffer.len(), true);
    }
}
