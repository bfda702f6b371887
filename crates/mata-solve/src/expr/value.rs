//! What a model gives to a constant.

use std::fmt::{self, Write};

use dashu_int::IBig;

use crate::support::number::Number;

/// The highest character of SMT-LIB's strings.
pub(crate) const LAST_CHARACTER: u32 = 0x2ffff;

/// The value of a constant. It is displayed in SMT-LIB's syntax.
///
/// ```
/// use mata_solve::Value;
///
/// let text = Value::String("né".chars().map(u32::from).collect());
/// assert_eq!(text.to_text().as_deref(), Some("né"));
/// assert_eq!(text.to_string(), r#""n\u{e9}""#);
/// assert_eq!(Value::Int((-3).into()).to_string(), "(- 3)");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value {
    /// A truth value.
    Bool(bool),
    /// An integer, or a position of a MONA program.
    Int(Integer),
    /// A string, as code points up to U+2FFFF, which may be surrogates.
    String(Vec<u32>),
    /// A set of positions of a MONA program, ascending. It is displayed as in MONA.
    Set(Vec<usize>),
}

impl Value {
    /// The text of a string, unless it has a surrogate.
    pub fn to_text(&self) -> Option<String> {
        self.characters()?
            .iter()
            .map(|&it| char::from_u32(it))
            .collect()
    }

    pub(crate) fn int(number: impl Into<IBig>) -> Self {
        Self::Int(Integer(number.into()))
    }

    pub(crate) fn integer(&self) -> Option<&IBig> {
        match self {
            Self::Int(number) => Some(&number.0),
            _ => None,
        }
    }

    pub(crate) fn characters(&self) -> Option<&[u32]> {
        match self {
            Self::String(characters) => Some(characters),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn memory_usage(&self) -> usize {
        let bytes = self
            .integer()
            .map_or(0, |it| it.as_sign_words().1.len().saturating_sub(2) * 8);
        size_of::<Self>() + self.characters().map_or(bytes, size_of_val)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(value) => value.fmt(f),
            Self::Int(Integer(number)) if *number < IBig::ZERO => {
                write!(f, "(- {})", -number)
            }
            Self::Int(number) => number.fmt(f),
            Self::Set(members) => write!(
                f,
                "{{{}}}",
                Vec::from_iter(members.iter().map(usize::to_string)).join(",")
            ),
            Self::String(characters) => {
                f.write_char('"')?;
                for &character in characters {
                    match u8::try_from(character) {
                        Ok(b'"') => f.write_str("\"\"")?,
                        Ok(plain @ b' '..=b'~') if plain != b'\\' => f.write_char(plain.into())?,
                        _ => write!(f, "\\u{{{character:x}}}")?,
                    }
                }
                f.write_char('"')
            }
        }
    }
}

/// An integer of any size. It is displayed in decimal.
///
/// ```
/// use mata_core::Budget;
/// use mata_solve::{Integer, Value, solve};
///
/// let script = "(declare-const n Int) (assert (= n (* 4294967296 4294967296)))";
/// let verdict = solve(script, &Budget::new())?;
/// let Some(Value::Int(n)) = verdict.value("n") else { panic!("n is an integer") };
/// assert_eq!(n.to_string(), "18446744073709551616");
/// assert_eq!(n.to_i64(), None);
/// assert_eq!(Integer::from(-2).to_signed_le_bytes(), [0xfe]);
/// # Ok::<(), mata_solve::ScriptError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Integer(pub(crate) IBig);

impl Integer {
    /// The number, if it fits.
    pub fn to_i64(&self) -> Option<i64> {
        (&self.0).try_into().ok()
    }

    /// Its two's complement, with the lowest byte first.
    pub fn to_signed_le_bytes(&self) -> Vec<u8> {
        // A negative number has the bytes of its complement, inverted. One bit is left for the sign.
        let (natural, mask) = match self.0 < IBig::ZERO {
            true => (!&self.0, u8::MAX),
            false => (self.0.clone(), 0),
        };
        let mut bytes = natural.to_le_bytes().into_vec();
        bytes.resize(natural.bits() as usize / 8 + 1, 0);
        bytes.iter().map(|it| it ^ mask).collect()
    }
}

impl From<i64> for Integer {
    fn from(number: i64) -> Self {
        Self(number.into())
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
