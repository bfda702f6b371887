//! A cursor over the tokens of one command.

use dashu_int::IBig;

use super::words::{self, Rule};
use crate::expr::error::Fault;
use crate::expr::no_answer::MOST_BITS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Open,
    Close,
    String,
    /// A symbol between bars.
    Quoted,
    /// Anything else. [`words::kind`] says what.
    Word,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

/// The tokens of one command, whose parentheses match. The cursor never moves past the last one.
#[derive(Clone)]
pub(crate) struct Tokens<'a> {
    bytes: &'a [u8],
    tokens: &'a [Token],
    at: usize,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(bytes: &'a [u8], tokens: &'a [Token]) -> Self {
        Self {
            bytes,
            tokens,
            at: 0,
        }
    }

    #[inline]
    pub(crate) fn peek(&self) -> Token {
        self.tokens[self.at]
    }

    #[inline]
    pub(crate) fn next(&mut self) -> Token {
        let token = self.peek();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        token
    }

    pub(crate) fn is_closing(&self) -> bool {
        self.peek().kind == Kind::Close
    }

    /// Its text, without the bars or quotes around it.
    #[inline]
    pub(crate) fn text(&self, token: Token) -> &'a [u8] {
        let margin = usize::from(matches!(token.kind, Kind::String | Kind::Quoted));
        &self.bytes[token.start + margin..token.end - margin]
    }

    /// Its text as it is written, or the start of that, for a message.
    pub(crate) fn shown(&self, token: Token) -> String {
        const MOST_SHOWN: usize = 60;
        let end = token.end.min(token.start + MOST_SHOWN);
        let dots = if end < token.end { "..." } else { "" };
        format!(
            "{}{dots}",
            String::from_utf8_lossy(&self.bytes[token.start..end])
        )
    }

    pub(crate) fn unexpected(&self, token: Token, wanted: &str) -> Fault {
        Fault::new(
            token.start,
            format!("expected {wanted}, not {}", self.shown(token)),
        )
    }

    pub(super) fn unknown(&self, kind: &str, name: Token) -> Fault {
        Fault::new(name.start, format!("unknown {kind} {}", self.shown(name)))
    }

    pub(crate) fn open(&mut self) -> Result<(), Fault> {
        self.expect(Kind::Open, "an opening parenthesis").map(drop)
    }

    pub(crate) fn close(&mut self) -> Result<(), Fault> {
        self.expect(Kind::Close, "a closing parenthesis").map(drop)
    }

    pub(crate) fn expect(&mut self, kind: Kind, wanted: &str) -> Result<Token, Fault> {
        let token = self.next();
        (token.kind == kind)
            .then_some(token)
            .ok_or_else(|| self.unexpected(token, wanted))
    }

    /// Takes the next token if it is this word.
    pub(crate) fn take(&mut self, word: &[u8]) -> bool {
        let is_it = self.peek().kind == Kind::Word && self.text(self.peek()) == word;
        self.at += usize::from(is_it);
        is_it
    }

    pub(crate) fn symbol(&mut self) -> Result<Token, Fault> {
        let token = self.next();
        match token.kind {
            Kind::Quoted => Ok(token),
            Kind::Word if words::kind(self.text(token)) == Some(Rule::symbol) => Ok(token),
            kind => {
                let is_numeral = self.text(token).iter().all(u8::is_ascii_digit);
                let fault = self.unexpected(token, "a symbol");
                Err(fault.malformed_if(kind != Kind::Word || is_numeral))
            }
        }
    }

    pub(crate) fn keyword(&mut self) -> Result<&'a [u8], Fault> {
        let token = self.next();
        match (token.kind, self.text(token)) {
            (Kind::Word, keyword @ [b':', _, ..]) => Ok(keyword),
            _ => Err(self.unexpected(token, "a keyword")),
        }
    }

    pub(crate) fn numeral(&mut self) -> Result<IBig, Fault> {
        let token = self.next();
        match token.kind == Kind::Word && self.text(token).iter().all(u8::is_ascii_digit) {
            true => self.integer(token),
            false => Err(self.unexpected(token, "a numeral")),
        }
    }

    pub(super) fn integer(&self, token: Token) -> Result<IBig, Fault> {
        const MOST_DIGITS: usize = MOST_BITS as usize * 3 / 10;
        if token.end - token.start > MOST_DIGITS {
            let message = format!("a numeral has over {MOST_DIGITS} digits");
            return Err(Fault::too_large(token.start, message, None));
        }
        let small = str::from_utf8(self.text(token))
            .ok()
            .and_then(|it| it.parse::<i64>().ok());
        small
            .map(IBig::from)
            .or_else(|| str::from_utf8(self.text(token)).ok()?.parse().ok())
            .ok_or_else(|| self.unexpected(token, "a numeral"))
    }

    /// Passes over what is left of the list that it is in, up to the closing parenthesis.
    pub(crate) fn skip_rest(&mut self) {
        while !self.is_closing() {
            self.skip_one();
        }
    }

    /// Passes over a token, or a whole list.
    pub(crate) fn skip_one(&mut self) {
        let mut depth = usize::from(self.next().kind == Kind::Open);
        while depth > 0 {
            let kind = self.next().kind;
            depth = depth + usize::from(kind == Kind::Open) - usize::from(kind == Kind::Close);
        }
    }

    /// The tokens from `earlier` up to here.
    pub(crate) fn passed_since(&self, earlier: &Self) -> &'a [Token] {
        &self.tokens[earlier.at..self.at]
    }

    /// The tokens from `earlier` up to here, as text with no comments.
    pub(crate) fn since(&self, earlier: &Self) -> String {
        let (mut text, mut previous) = (Vec::new(), Kind::Open);
        for token in self.passed_since(earlier) {
            text.extend((previous != Kind::Open && token.kind != Kind::Close).then_some(b' '));
            text.extend(&self.bytes[token.start..token.end]);
            previous = token.kind;
        }
        String::from_utf8_lossy(&text).into()
    }
}
