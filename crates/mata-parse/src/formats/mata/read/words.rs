//! Words as users type them. Their names are tokens of a .mata file.

use std::sync::Arc;

use super::grammar::names_in;
use crate::model::legend::letters::NO_BITS;
use crate::model::legend::{BitVector, Legend, Letter, Letters, Meaning, NameMeaning, names};
use crate::text::error::ParseError;

impl Legend {
    /// Reads a word as [`Letters`] print. Where the names are characters or code points, plain text
    /// will do too, and bit vectors may leave out `over` and the legend's own variables.
    ///
    /// ```
    /// use mata_parse::Automaton;
    ///
    /// let automaton: Automaton = "@NFA\n%Initial p\n%Final p\np 97 p\np 98 p".parse()?;
    /// let legend = automaton.legend();
    /// let [names, text] = ["97 98", "ab"].map(|word| legend.parse_letters(word).unwrap());
    /// assert_eq!(legend.symbols(&names), legend.symbols(&text));
    /// # Ok::<(), mata_parse::ParseError>(())
    /// ```
    ///
    /// # Errors
    /// If the text is malformed. A letter outside the alphabet is no error.
    pub fn parse_letters(&self, text: &str) -> Result<Letters, ParseError> {
        let meaning = match self.meaning() {
            Meaning::Characters(_) => return Ok(text.into()),
            Meaning::Names(_) if self.universe().is_some() => return Ok(text.into()),
            Meaning::BitVectors(minterms) => return bit_vectors(text, minterms.variables()),
            Meaning::Numbers(_) => Some(NameMeaning::CodePoints),
            Meaning::Names(table) => names::detect(table),
        };
        let is_name = |name: &str| match meaning {
            _ if name == names::OTHER_LETTERS => true,
            Some(NameMeaning::Characters) => names::character(name).is_some(),
            Some(_) => names::is_number(name),
            None => true,
        };
        match names_in(text) {
            Ok(found)
                if found.iter().all(|(_, name)| is_name(name))
                    && (!found.is_empty() || text.is_empty() || meaning.is_none()) =>
            {
                Ok((found.into_iter().map(|(_, name)| Letter::Name(name))).collect())
            }
            Err(error) if meaning.is_none() => Err(error),
            _ => Ok(text.into()),
        }
    }
}

fn bit_vectors(text: &str, own: &Arc<[String]>) -> Result<Letters, ParseError> {
    let mut words = names_in(text)?;
    let mut variables = own.clone();
    if let Some(over) = words.iter().position(|(_, word)| word == "over") {
        let at = words[over].0;
        variables = words.drain(over..).skip(1).map(|(_, name)| name).collect();
        if let Some(missing) = own.iter().find(|name| !variables.contains(name)) {
            let message = format!("the variable `{missing}` has no value");
            return Err(ParseError::syntax(text, at, message));
        }
    }
    let vectors = words.into_iter().map(|(at, word)| {
        let digits = if word == NO_BITS { "" } else { &word };
        if digits.len() != variables.len() || digits.contains(|it| it != '0' && it != '1') {
            let message = format!("expected one bit for each of: {}", variables.join(" "));
            return Err(ParseError::syntax(text, at, message));
        }
        Ok(Letter::Bits(BitVector {
            variables: variables.clone(),
            bits: digits.bytes().map(|digit| digit == b'1').collect(),
        }))
    });
    vectors.collect()
}
