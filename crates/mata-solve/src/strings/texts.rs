//! The strings of a problem, as functions of its variables.

use hashbrown::{DefaultHashBuilder, HashMap, HashSet};
use indexmap::IndexMap;
use mata_core::LimitError;
use mata_parse::regex::terms::TermId;

use super::regexes::Regexes;
use crate::expr::Expr;
use crate::expr::no_answer::NoAnswer;
use crate::integers::sum::Sum;
use crate::logic::variables::Var;
use crate::support::recursion::deeper;

/// A text of one [`Texts`]. Its parts have lower ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TextId(u32);

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) enum Text {
    Word(Vec<u32>),
    Variable(Expr),
    /// Constant parts are not joined, since a copy at each level of a term would be quadratic.
    Concat(Vec<TextId>),
    Replace(Replace),
    /// The `length` characters of `whole` from `start` on. It has a meaning only if `length` is
    /// zero or they are all there, which its [guard](super::atoms::Positions::guard) says.
    Slice {
        whole: TextId,
        start: Sum,
        length: Sum,
    },
    /// The character with this code.
    Letter(Sum),
    /// `str.from_int`: the decimal digits of this number, or none if it is negative.
    Numeral(Sum),
    /// A variable that is not in the script. It is named after an integer variable.
    Fresh(Var),
}

/// What a replacement looks for.
#[derive(Clone, Copy)]
pub(crate) enum Sought {
    Regex(TermId),
    /// A text with variables.
    Text(TextId),
}

/// A text in which the first match, or every match, is replaced.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Replace {
    /// The subject, the replacement, and the pattern if that is no regex.
    texts: Vec<TextId>,
    regex: Option<TermId>,
    pub(super) is_all: bool,
}

impl Replace {
    pub(crate) fn new(subject: TextId, pattern: Sought, replacement: TextId, is_all: bool) -> Self {
        let (texts, regex) = match pattern {
            Sought::Regex(regex) => (vec![subject, replacement], Some(regex)),
            Sought::Text(text) => (vec![subject, replacement, text], None),
        };
        Self {
            texts,
            regex,
            is_all,
        }
    }

    pub(super) fn subject(&self) -> TextId {
        self.texts[0]
    }

    pub(super) fn replacement(&self) -> TextId {
        self.texts[1]
    }

    pub(super) fn pattern(&self) -> Sought {
        self.regex
            .map_or_else(|| Sought::Text(self.texts[2]), Sought::Regex)
    }

    /// Its regex, if only the subject has variables. It is then *rational*: a transducer can do it.
    pub(crate) fn rational(&self, texts: &Texts) -> Option<TermId> {
        self.regex
            .filter(|_| texts.length(self.replacement()).is_some())
    }
}

#[derive(Default)]
pub(crate) struct Texts {
    /// Each text, with its length if it has no variable.
    all: IndexMap<Text, Option<u64>, DefaultHashBuilder>,
    held: usize,
}

impl Texts {
    pub(crate) fn add(&mut self, text: Text) -> Result<TextId, NoAnswer> {
        let (length, size) = match &text {
            Text::Word(word) => (Some(word.len() as u128), word.len()),
            Text::Concat(parts) => (
                parts
                    .iter()
                    .map(|&it| self.length(it).map(u128::from))
                    .sum(),
                parts.len(),
            ),
            Text::Replace(own) => (None, own.texts.len()),
            Text::Slice { start, length, .. } => {
                (None, (start.memory_usage() + length.memory_usage()) / 4)
            }
            Text::Letter(sum) | Text::Numeral(sum) => (None, sum.memory_usage() / 4),
            Text::Variable(_) | Text::Fresh(_) => (None, 0),
        };
        let too_long = |_| NoAnswer::TooLarge("a string has over 2^64 characters".into());
        let (id, earlier) = self.all.insert_full(
            text,
            length.map(u64::try_from).transpose().map_err(too_long)?,
        );
        self.held += earlier.map_or(100 + 4 * size, |_| 0);
        Ok(TextId(id as u32))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub(crate) fn get(&self, text: TextId) -> &Text {
        self.entry(text).0
    }

    /// Its length, if it is constant.
    pub(crate) fn length(&self, text: TextId) -> Option<u64> {
        *self.entry(text).1
    }

    fn entry(&self, text: TextId) -> (&Text, &Option<u64>) {
        self.all
            .get_index(text.0 as usize)
            .expect("ids come from `add`")
    }

    /// What `text` is made of. The constant of a [rational](Replace::rational) replacement is left out.
    pub(crate) fn parts(&self, text: TextId) -> &[TextId] {
        match self.get(text) {
            Text::Concat(parts) => parts,
            Text::Replace(own) if own.rational(self).is_some() => &own.texts[..1],
            Text::Replace(own) => &own.texts,
            Text::Slice { whole, .. } => std::slice::from_ref(whole),
            _ => &[],
        }
    }

    /// The `roots` and all that they are made of, ascending. A constant counts as one text.
    pub(crate) fn below(&self, roots: impl IntoIterator<Item = TextId>) -> Vec<TextId> {
        let (mut pending, mut seen) = (Vec::from_iter(roots), HashSet::new());
        while let Some(text) = pending.pop() {
            if seen.insert(text) && self.length(text).is_none() {
                pending.extend(self.parts(text));
            }
        }
        let mut found = Vec::from_iter(seen);
        found.sort_unstable();
        found
    }

    /// The `parts` in a row.
    pub(crate) fn concat(&mut self, mut parts: Vec<TextId>) -> Result<TextId, NoAnswer> {
        parts.retain(|&it| self.length(it) != Some(0));
        match parts[..] {
            [] => self.add(Text::Word(Vec::new())),
            [only] => Ok(only),
            _ => self.add(Text::Concat(parts)),
        }
    }

    /// Its characters, if it is constant.
    pub(crate) fn word(&self, text: TextId) -> Result<Option<Vec<u32>>, NoAnswer> {
        let Some(length) = self.length(text) else {
            return Ok(None);
        };
        NoAnswer::check_length(length.try_into().unwrap_or(usize::MAX))?;
        let (mut word, mut pending) = (Vec::with_capacity(length as usize), vec![text]);
        while let Some(text) = pending.pop() {
            match self.get(text) {
                Text::Word(own) => word.extend(own),
                _ => pending.extend(self.parts(text).iter().rev()),
            }
        }
        Ok(Some(word))
    }

    /// The regex of a constant `text`, which shares what the text shares.
    pub(crate) fn regex(
        &self,
        text: TextId,
        regexes: &mut Regexes,
        known: &mut HashMap<TextId, TermId>,
    ) -> Result<TermId, LimitError> {
        if let Some(&regex) = known.get(&text) {
            return Ok(regex);
        }
        let regex = match self.get(text) {
            Text::Word(word) => regexes.word(word)?,
            _ => {
                let parts = self.parts(text).iter();
                let parts = parts.map(|&it| deeper(|| self.regex(it, regexes, known)));
                let parts = parts.collect::<Result<Vec<_>, _>>()?;
                regexes.sequence(&parts)
            }
        };
        known.insert(text, regex);
        Ok(regex)
    }

    pub(crate) fn memory_usage(&self) -> usize {
        self.held
    }
}
