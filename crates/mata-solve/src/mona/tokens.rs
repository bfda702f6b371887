//! The tokens of a MONA program.

use pest::Parser as _;
use pest_derive::Parser;

use crate::expr::error::Fault;
use crate::support::recursion::deeper;

#[derive(Parser)]
#[grammar = "mona/tokens.pest"]
struct Grammar;

const KEYWORDS: &str = "all0 all1 all2 allpos assert const defaultwhere1 defaultwhere2 empty ex0 ex1 ex2 execute \
    export false in include inter lastpos let0 let1 let2 m2l-str macro max min notin pconst pred restrict \
    sub true union var0 var1 var2 where ws1s";
const OF_TREES: &str = "const_tree guide in_state_space m2l-tree root sometype succ tree tree_root type universe variant ws2s";
const LEFT_OUT: &str = "import prefix verify";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    Number,
    Name,
    /// The name of a file, in quotes.
    String,
    /// A sign or a keyword.
    Fixed,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'t> {
    pub(super) class: Class,
    pub(super) text: &'t str,
    pub(super) start: usize,
}

impl Token<'_> {
    pub(super) fn fault(self, message: impl Into<String>) -> Fault {
        Fault::new(self.start, message)
    }

    /// How a message names it.
    pub(super) fn shown(self) -> String {
        const MOST_SHOWN: usize = 60;
        if self.class == Class::End {
            return "the end".into();
        }
        let mut text = String::new();
        for character in self.text.chars().take(MOST_SHOWN) {
            match character {
                '\'' | '"' | '\\' => text.push(character),
                _ => text.extend(character.escape_debug()),
            }
        }
        text.extend(self.text.chars().nth(MOST_SHOWN).map(|_| '…'));
        format!("`{text}`")
    }

    pub(super) fn unexpected(self, wanted: &str) -> Fault {
        self.fault(format!("expected {wanted}, but found {}", self.shown()))
    }
}

pub(super) struct Tokens<'t> {
    text: &'t str,
    pub(super) next: Token<'t>,
    /// The class of each word met.
    words: hashbrown::HashMap<&'t str, Class>,
}

impl<'t> Tokens<'t> {
    pub(super) fn new(text: &'t str) -> Result<Self, Fault> {
        let words = KEYWORDS.split(' ').map(|it| (it, Class::Fixed)).collect();
        let mut tokens = Self {
            text,
            next: Token {
                class: Class::End,
                text: "",
                start: 0,
            },
            words,
        };
        tokens.take().map(|_| tokens)
    }

    pub(super) fn take(&mut self) -> Result<Token<'t>, Fault> {
        let at = self.next.start + self.next.text.len();
        let parsed = deeper(|| Grammar::parse(Rule::next, &self.text[at..]).ok());
        let pair = parsed
            .and_then(|mut it| it.next())
            .and_then(|it| it.into_inner().next())
            .ok_or_else(|| Fault::new(at, "expected a token"))?;
        let mut token = Token {
            class: Class::Fixed,
            text: pair.as_str(),
            start: at + pair.as_span().start(),
        };
        token.class = match pair.as_rule() {
            Rule::sign => Class::Fixed,
            Rule::number => Class::Number,
            Rule::string => Class::String,
            Rule::end => Class::End,
            Rule::word => self.class_of(token)?,
            Rule::open_comment => return Err(token.fault("this comment is never closed")),
            _ => {
                return Err(token.fault(format!(
                    "{} is no part of MONA's string logics",
                    token.shown()
                )));
            }
        };
        Ok(std::mem::replace(&mut self.next, token))
    }

    fn class_of(&mut self, word: Token<'t>) -> Result<Class, Fault> {
        let is_in = |list: &str| list.split(' ').any(|it| it == word.text);
        if let Some(&class) = self.words.get(word.text) {
            Ok(class)
        } else if is_in(OF_TREES) {
            Err(word.fault(format!(
                "{} belongs to the tree logics, and only ws1s and m2l-str are decided",
                word.shown()
            )))
        } else if is_in(LEFT_OUT) {
            Err(word.fault(format!("MONA's {} is not supported", word.shown())))
        } else {
            Ok(*self.words.entry(word.text).or_insert(Class::Name))
        }
    }

    /// Takes this sign or keyword, if it is next.
    pub(super) fn accept(&mut self, text: &str) -> Result<bool, Fault> {
        match self.next.text == text {
            true => self.take().map(|_| true),
            false => Ok(false),
        }
    }

    pub(super) fn expect(&mut self, text: &str) -> Result<(), Fault> {
        match self.accept(text)? {
            true => Ok(()),
            false => Err(self.next.unexpected(&format!("`{text}`"))),
        }
    }

    pub(super) fn name(&mut self) -> Result<Token<'t>, Fault> {
        match self.next.class {
            Class::Name => self.take(),
            _ => Err(self.next.unexpected("a name")),
        }
    }

    pub(super) fn string(&mut self) -> Result<Token<'t>, Fault> {
        match self.next.class {
            Class::String => self.take(),
            _ => Err(self.next.unexpected("the name of a file, in quotes")),
        }
    }
}
