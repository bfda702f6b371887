//! Words in the user's own letters.

use std::fmt;
use std::sync::Arc;

use crate::text::quoting::quoted;

/// One letter of a word, as the user knows it.
///
/// ```
/// use mata_parse::{Automaton, Letter};
///
/// let door: Automaton = "@NFA\nshut open ajar".parse()?;
/// let word = door.legend().parse_letters("open")?;
/// assert_eq!(word.as_slice(), [Letter::Name("open".into())]);
/// # Ok::<(), mata_parse::ParseError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Letter {
    /// A character, or a byte read as Latin-1.
    Char(char),
    /// The name or number of a symbol of an explicit automaton.
    Name(String),
    /// A value for each bit variable.
    Bits(BitVector),
}

/// A value for each of some named variables. It prints as its bits, such as `0110`.
///
/// ```
/// let vector = mata_parse::BitVector::from_iter([("x", true), ("y", false)]);
/// assert_eq!((vector.get("y"), vector.get("z")), (Some(false), None));
/// assert_eq!(vector.to_string(), "10");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitVector {
    pub(crate) variables: Arc<[String]>,
    pub(crate) bits: Box<[bool]>,
}

impl BitVector {
    /// The variables.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Their values, in the same order.
    pub fn bits(&self) -> &[bool] {
        &self.bits
    }

    /// The value of the variable called `name`.
    pub fn get(&self, name: &str) -> Option<bool> {
        Some(self.bits[self.variables.iter().position(|it| it == name)?])
    }
}

impl<S: Into<String>> FromIterator<(S, bool)> for BitVector {
    fn from_iter<I: IntoIterator<Item = (S, bool)>>(values: I) -> Self {
        let values = values.into_iter().map(|(name, bit)| (name.into(), bit));
        let (variables, bits): (Vec<String>, Vec<bool>) = values.unzip();
        let (variables, bits) = (variables.into(), bits.into());
        Self { variables, bits }
    }
}

impl fmt::Display for BitVector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.bits.is_empty() {
            return f.write_str(NO_BITS);
        }
        (self.bits.iter()).try_for_each(|&bit| f.write_str(if bit { "1" } else { "0" }))
    }
}

/// The one vector of no variables.
pub(crate) const NO_BITS: &str = "-";

impl fmt::Display for Letter {
    /// The character, name or bits, with no quoting.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Char(character) => character.fmt(f),
            Self::Name(name) => name.fmt(f),
            Self::Bits(vector) => vector.fmt(f),
        }
    }
}

/// A word in the user's own letters.
///
/// It prints as [`Legend::parse_letters`](crate::Legend::parse_letters) reads it: characters as
/// text, names with spaces between them and quotes where needed, and bit vectors followed by their
/// variables, `01 11 over a b`.
///
/// ```
/// use mata_parse::{Letter, Letters};
///
/// assert_eq!(Letters::from("abc").len(), 3);
/// let names = Letters::from_iter(["open", "lock up"].map(|it| Letter::Name(it.into())));
/// assert_eq!(names.to_string(), r#"open "lock up""#);
/// assert_eq!(names.to_text(), None);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Letters(Vec<Letter>);

impl Letters {
    /// The letters.
    pub fn as_slice(&self) -> &[Letter] {
        &self.0
    }

    /// The number of letters.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether this is the empty word.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The word as a string, if all its letters are characters.
    pub fn to_text(&self) -> Option<String> {
        let characters = self.0.iter().map(|letter| match *letter {
            Letter::Char(character) => Some(character),
            _ => None,
        });
        characters.collect()
    }
}

impl From<&str> for Letters {
    /// One letter for each character.
    fn from(text: &str) -> Self {
        text.chars().map(Letter::Char).collect()
    }
}

impl From<&Letters> for Letters {
    fn from(letters: &Letters) -> Self {
        letters.clone()
    }
}

impl FromIterator<Letter> for Letters {
    fn from_iter<I: IntoIterator<Item = Letter>>(letters: I) -> Self {
        Self(letters.into_iter().collect())
    }
}

impl fmt::Display for Letters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(text) = self.to_text() {
            return text.fmt(f);
        }
        let mut parts: Vec<_> = self.0.iter().map(Letter::to_string).collect();
        if let Some(Letter::Bits(vector)) = self.0.first().filter(|_| parts[0] != NO_BITS) {
            parts.push("over".into());
            parts.extend_from_slice(&vector.variables);
        }
        let quoted: Vec<_> = parts.iter().map(|part| quoted(part)).collect();
        quoted.join(" ").fmt(f)
    }
}
