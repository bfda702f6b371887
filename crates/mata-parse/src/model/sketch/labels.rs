//! What the tapes read, as text: `a/b`, `[a-z]/same`, `any/ε`.

use mata_core::{Alphabet, Nfa, Symbol};

use crate::model::automaton::Tapes;
use crate::model::chars::Universe;
use crate::model::code_points::characters;
use crate::model::legend::labeller::{name_token, span};
use crate::text::characters::is_visible;
use crate::text::quoting::in_quotes;

/// The names that the caller has for symbols.
pub type Namer<'a> = &'a dyn Fn(Symbol) -> Option<String>;

/// A set of more letters is shown by those that it lacks, if they are fewer.
const MOST_LISTED: u64 = 8;
/// A set of more named letters is cut off.
const MOST_NAMES: usize = 200;

/// What a move reads on one tape.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Cell {
    Nothing,
    OneOf(Alphabet),
    /// The letter of the last tape that reads one.
    Same,
}

/// Writes the labels of one transducer.
pub(super) struct Speller<'a> {
    namer: Option<Namer<'a>>,
    /// All that it reads.
    letters: Alphabet,
    /// Whether numbers are shown as the characters that they stand for.
    is_text: bool,
    has_negation: bool,
}

impl<'a> Speller<'a> {
    pub(super) fn new(nfa: &Nfa, namer: Option<Namer<'a>>) -> Self {
        let letters = (nfa.used_symbols()).difference(&Alphabet::from_iter([Tapes::ANY]));
        // Small numbers alone are more likely to count things than to be control characters.
        let printable = Symbol::from(' ')..=Symbol::from(char::MAX);
        Self {
            is_text: namer.is_none() && letters.ranges_in(printable).next().is_some(),
            namer,
            letters,
            has_negation: false,
        }
    }

    pub(super) fn label(&mut self, cells: &[Cell]) -> String {
        let mut repeated = String::new();
        let parts = cells.iter().map(|cell| match cell {
            Cell::Nothing => "ε".to_owned(),
            Cell::Same => repeated.clone(),
            Cell::OneOf(letters) => {
                let text = self.set(letters);
                repeated = if letters.len() == 1 { &text } else { "same" }.to_owned();
                text
            }
        });
        Vec::from_iter(parts).join("/")
    }

    fn set(&mut self, letters: &Alphabet) -> String {
        if letters.contains(Tapes::ANY) || letters.len() == Tapes::ANY.index() as u64 {
            return "any".into();
        }
        let lacking = self.letters.difference(letters);
        let is_shorter = (1..letters.ranges().len()).contains(&lacking.ranges().len());
        if letters.len() > MOST_LISTED && is_shorter && lacking.len() < letters.len() {
            let listed = self.listed(&lacking, true);
            if !listed.starts_with("[^") {
                self.has_negation = true;
                return format!("[^{}", &listed[1..]);
            }
        }
        self.listed(letters, false)
    }

    /// One letter by itself, unless it is to be `bracketed` as several are.
    fn listed(&self, letters: &Alphabet, bracketed: bool) -> String {
        let text = characters(letters);
        let beyond = Symbol::new(u32::from(char::MAX) + 1)..=Symbol::EPSILON;
        let inside = if self.is_text && !text.is_empty() && letters.ranges_in(beyond).count() == 0 {
            let pattern = text.to_pattern(Universe::Unicode);
            match (text.get(0).filter(|_| text.len() == 1), &*pattern) {
                (Some(only @ (' ' | 'ε' | '/' | ',')), _) => only.into(),
                (Some(only), _) if is_visible(only) && only != '[' && !bracketed => {
                    return only.into();
                }
                (_, ".") => r"^\n".into(),
                _ if pattern.starts_with('[') || !bracketed => return pattern,
                _ => pattern,
            }
        } else {
            let parts: Vec<_> = match self.namer {
                Some(namer) => {
                    let name = |it: Symbol| namer(it).map_or(it.to_string(), |name| token(&name));
                    let rest = (letters.len() > MOST_NAMES as u64).then(|| "…".to_owned());
                    letters
                        .iter()
                        .take(MOST_NAMES)
                        .map(name)
                        .chain(rest)
                        .collect()
                }
                None => (letters.ranges().map(|it| span(it, |it| it.to_string()))).collect(),
            };
            if letters.len() == 1 && !bracketed {
                return parts.concat();
            }
            parts.join(", ")
        };
        format!("[{inside}]")
    }

    pub(super) fn caption(&self) -> Option<String> {
        let is_limited = !Universe::Unicode
            .code_points()
            .difference(&self.letters)
            .is_empty();
        (self.has_negation && is_limited)
            .then(|| format!("letters: {}", self.listed(&self.letters, false)))
    }
}

/// A name that cannot be taken for a part of the notation.
fn token(name: &str) -> String {
    match name.contains(['/', '[', ']', ',', '^']) || matches!(name, "any" | "same") {
        true => in_quotes(name),
        false => name_token(name).into(),
    }
}
