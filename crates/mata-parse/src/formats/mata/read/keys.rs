//! The `%Key` lines of a section.

use hashbrown::HashSet;

use super::grammar::is_name;
use super::state_sets::states_of;
use crate::formats::section::declarations::Keys;
use crate::formats::section::kind::Kind;
use crate::formats::section::labels::Labels;
use crate::formats::section::source::Source;
use crate::model::bits::formula;
use crate::model::legend::spelling::Naming;
use crate::model::state_names::StateNames;
use crate::text::error::{ParseError, abridged};
use crate::text::quoting::unquoted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Key {
    Initial,
    Final,
    Epsilon,
    /// It has no values, and changes nothing.
    Remark,
    AlphabetEnum,
    AlphabetMarked,
    AlphabetNumbers,
    AlphabetBytes,
    LettersNumbers,
    LettersNames,
    StatesEnum,
    StatesMarked,
    Levels,
    LevelsNum,
}

const KEYS: [(&str, Key); 18] = [
    ("%Initial", Key::Initial),
    ("%Final", Key::Final),
    ("%Alphabet", Key::AlphabetEnum),
    ("%Alphabet-auto", Key::Remark),
    ("%Epsilon", Key::Epsilon),
    ("%Alphabet-enum", Key::AlphabetEnum),
    ("%Alphabet-marked", Key::AlphabetMarked),
    ("%Alphabet-numbers", Key::AlphabetNumbers),
    ("%Alphabet-utf", Key::Remark),
    ("%Alphabet-chars", Key::Remark),
    ("%Alphabet-bytes", Key::AlphabetBytes),
    ("%Letters-numbers", Key::LettersNumbers),
    ("%Letters-names", Key::LettersNames),
    ("%States-auto", Key::Remark),
    ("%States-enum", Key::StatesEnum),
    ("%States-marked", Key::StatesMarked),
    ("%Levels", Key::Levels),
    ("%LevelsNum", Key::LevelsNum),
];

/// Other tools' words for our keys. Keeping one as unknown would change the language unnoticed.
const SYNONYMS: [(&str, &str); 6] = [
    ("%start", "%Initial"),
    ("%init", "%Initial"),
    ("%accept", "%Final"),
    ("%accepting", "%Final"),
    ("%eps", "%Epsilon"),
    ("%states", "%States-enum"),
];

/// The name among `known` of which `name` is likely a misspelling.
pub(crate) fn near_miss<'k>(name: &str, known: impl Iterator<Item = &'k str>) -> Option<&'k str> {
    let name: String = name.chars().take(40).flat_map(char::to_lowercase).collect();
    let scored = known.filter_map(|candidate| {
        let lower = candidate.to_lowercase();
        let distance = strsim::osa_distance(&name, &lower);
        let tolerance = if candidate.len() > 7 { 2 } else { 1 };
        (distance <= tolerance || name.starts_with(&lower)).then_some((distance, candidate))
    });
    Some(scored.min_by_key(|&(distance, _)| distance)?.1)
}

/// What a key line reads and changes of its section.
pub(super) struct KeyLine<'s, 't> {
    pub(super) source: Source<'t>,
    pub(super) kind: Kind,
    pub(super) states: &'s mut StateNames,
    pub(super) keys: &'s mut Keys<'t>,
    pub(super) remarks: &'s mut Vec<(&'t str, String)>,
}

impl<'t> KeyLine<'_, 't> {
    pub(super) fn add(
        &mut self,
        name: &'t str,
        values: &[&'t str],
        labels: &mut Labels,
    ) -> Result<(), ParseError> {
        let (source, kind) = (self.source, self.kind);
        let Some(&(title, key)) = KEYS.iter().find(|it| it.0.eq_ignore_ascii_case(name)) else {
            return self.add_unknown_key(name, values);
        };
        let belongs = match key {
            Key::Levels | Key::LevelsNum => kind == Kind::Transducer,
            Key::AlphabetBytes => kind == Kind::Intervals,
            Key::AlphabetEnum | Key::AlphabetMarked => kind != Kind::Intervals,
            Key::AlphabetNumbers | Key::LettersNumbers => kind.is_explicit(),
            _ => true,
        };
        if !belongs {
            let message = format!("`{title}` does not belong in an {} section", kind.title());
            return Err(source.error(name, message));
        }
        if let Key::Initial | Key::Final = key {
            return self.add_states(key, values);
        }
        // libmata knows its keys only in this letter case.
        match name {
            "%Alphabet-enum" => self.keys.naming = Naming::Listed,
            "%Alphabet-auto" | "%Alphabet" => self.keys.naming = Naming::Automatic,
            _ => {}
        }
        // A sign between blanks can be an explicit symbol.
        let is_symbol = |value: &str| {
            let (before, rest) = source.text.split_at(source.offset(value));
            key == Key::AlphabetEnum
                && kind.is_explicit()
                && before.ends_with(char::is_whitespace)
                && !rest[value.len()..].starts_with(|it: char| !it.is_whitespace())
        };
        if let Some(odd) = values.iter().find(|it| !is_name(it) && !is_symbol(it)) {
            let message = format!("`{title}` takes names; put `{}` in quotes", abridged(odd));
            return Err(source.error(odd, message));
        }
        let keys = &mut *self.keys;
        let flag = match key {
            Key::AlphabetMarked => &mut keys.marked_symbols,
            Key::AlphabetNumbers => &mut keys.numeric_symbols,
            Key::LettersNumbers => &mut keys.keeps_numbers,
            Key::LettersNames => &mut keys.keeps_names,
            Key::AlphabetBytes => &mut keys.bytes,
            Key::StatesMarked => &mut keys.marked_states,
            Key::Remark => &mut false,
            _ => return self.add_names(key, name, values, labels),
        };
        *flag = true;
        match values.first() {
            Some(value) => Err(source.error(value, format!("`{title}` takes no values"))),
            None => Ok(()),
        }
    }

    fn add_names(
        &mut self,
        key: Key,
        name: &'t str,
        values: &[&'t str],
        labels: &mut Labels,
    ) -> Result<(), ParseError> {
        let (source, keys) = (self.source, &mut *self.keys);
        let names = values.iter().map(|&token| (unquoted(token), token));
        match key {
            Key::Epsilon => {
                let epsilons = keys.epsilons.get_or_insert_default();
                names.for_each(|(name, _)| _ = epsilons.intern(&name));
            }
            Key::StatesEnum => {
                let ids = names.map(|(name, _)| self.states.id(&name));
                keys.states.get_or_insert_default().extend(ids);
            }
            Key::AlphabetEnum => {
                let alphabet = keys.alphabet.get_or_insert_default();
                for (name, token) in names {
                    alphabet.push(match self.kind {
                        Kind::Bits => (labels.variables.intern(&name).get(), token),
                        _ => (labels.explicit.intern(&name), token),
                    });
                }
            }
            Key::Levels => {
                for (pair, token) in names {
                    let parts = pair.rsplit_once(':');
                    let parts = parts.and_then(|(state, level)| Some((state, level.parse().ok()?)));
                    let missing = || source.error(token, "expected `state:level`, such as `q1:0`");
                    let (state, level) = parts.ok_or_else(missing)?;
                    keys.levels.push((self.states.id(state), level, token));
                }
            }
            _ => {
                let count = names.map(|(name, _)| name.parse().ok()).next().flatten();
                let count = count.filter(|&count| count > 0 && values.len() == 1);
                if count.is_none() || keys.num_tapes.is_some_and(|old| Some(old) != count) {
                    return Err(source.error(name, "`%LevelsNum` takes one number above 0"));
                }
                keys.num_tapes = count;
            }
        }
        Ok(())
    }

    fn add_states(&mut self, key: Key, values: &[&'t str]) -> Result<(), ParseError> {
        let (source, keys) = (self.source, &mut *self.keys);
        let mut id = |token: &'t str| {
            let id = self.states.id(&unquoted(token));
            if token.bytes().any(|it| it == b',' || it == b';') && !token.starts_with('"') {
                keys.punctuated.push((id, token));
            }
            id
        };
        let (states, is_negated) = if values.iter().all(|value| is_name(value)) {
            (values.iter().map(|token| id(token)).collect(), false)
        } else {
            let formula = source.formula(values, |token| Ok(id(token)))?;
            let (states, is_negated) = states_of(&formula).ok_or_else(|| {
                let message = "a set of states is a list, `p | q`, or `!p & !q` for all but those";
                source.error(values[0], message)
            })?;
            let named = Vec::from_iter(formula::variables(&formula));
            if is_negated && key == Key::Initial {
                let message = "all states but the negated ones are initial; libmata starts in the \
                               states that are named, negated or not";
                self.remarks.push((values[0], message.into()));
            } else if !is_negated && states.len() < named.len() {
                let message = "the negated states are left out; libmata takes them in";
                self.remarks.push((values[0], message.into()));
            }
            keys.mentioned.extend(named);
            (states, is_negated)
        };
        let list = match key {
            Key::Initial => &mut keys.initial,
            _ => &mut keys.finals,
        };
        if !is_negated {
            list.listed.extend(states);
            return Ok(());
        }
        if let Some(earlier) = &mut list.all_but {
            let excluded: HashSet<_> = states.into_iter().collect();
            earlier.sort_unstable();
            earlier.dedup();
            earlier.retain(|id| excluded.contains(id));
        } else {
            list.all_but = Some(states);
        }
        Ok(())
    }

    fn add_unknown_key(&mut self, name: &'t str, values: &[&'t str]) -> Result<(), ParseError> {
        let is_offered = |key| self.kind == Kind::Transducer || !matches!(key, Key::Levels);
        let known = KEYS.iter().filter(|it| is_offered(it.1)).map(|it| it.0);
        let synonym = SYNONYMS.iter().find(|it| it.0.eq_ignore_ascii_case(name));
        if let Some(meant) = synonym.map(|it| it.1).or_else(|| near_miss(name, known)) {
            let message = format!("unknown key `{}`; did you mean `{meant}`?", abridged(name));
            return Err(self.source.error(name, message));
        }
        let ends = values.first().zip(values.last());
        let text = ends.map_or("", |(first, last)| self.source.span(first, last));
        self.keys.unknown.push((name, text));
        let message = format!(
            "unknown key `{}` is kept, and has no effect",
            abridged(name)
        );
        self.remarks.push((name, message));
        Ok(())
    }
}

/// The kind of section that the line `name` opens.
pub(super) fn section_kind(source: Source<'_>, name: &str) -> Result<Kind, ParseError> {
    let titles = Kind::ALL.map(|kind| (kind.title(), kind));
    let mut all = (titles.iter()).chain(&[("@NFA", Kind::Explicit), ("@NFT", Kind::Transducer)]);
    if let Some(&(_, kind)) = all.find(|it| it.0.eq_ignore_ascii_case(name)) {
        return Ok(kind);
    }
    let shown = abridged(name);
    let message = if shown.to_uppercase().starts_with("@AFA") {
        format!("`{shown}` is an alternating automaton, not an NFA")
    } else if shown.to_uppercase().starts_with("@NTA") {
        format!("`{shown}` is a tree automaton, not an NFA")
    } else if let Some(meant) = near_miss(name, titles.iter().map(|it| it.0)) {
        format!("unknown section `{shown}`; did you mean `{meant}`?")
    } else {
        let titles = titles.map(|it| it.0).join(", ");
        format!("unknown section `{shown}`; the sections are {titles}")
    };
    Err(source.error(name, message))
}
