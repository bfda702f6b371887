//! Terms as trees, and their values by trying every split of every word.

use std::fmt;

/// What a quantified string may be, as a list and as a regex.
pub(crate) const SHORT_WORDS: [&str; 13] = [
    "", "a", "b", "c", "aa", "ab", "ac", "ba", "bb", "bc", "ca", "cb", "cc",
];
pub(crate) const SHORT: &str = r#"((_ re.loop 0 2) (re.range "a" "c"))"#;

#[derive(Clone)]
pub(crate) enum Term {
    Word(String),
    Number(i64),
    Apply(&'static str, Vec<Term>),
    Loop(usize, usize, Box<Term>),
    /// That the formula holds for some short word in place of `x` or `y`.
    Exists(&'static str, Box<Term>),
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(word) => write!(f, "\"{word}\""),
            Self::Number(number) if *number < 0 => write!(f, "(- {})", -number),
            Self::Number(number) => number.fmt(f),
            Self::Apply(name, parts) if parts.is_empty() => name.fmt(f),
            Self::Apply(name, parts) => write!(
                f,
                "({name} {})",
                Vec::from_iter(parts.iter().map(Self::to_string)).join(" ")
            ),
            Self::Exists(name, body) => write!(
                f,
                "(exists (({name} String)) (and (str.in_re {name} {SHORT}) {body}))"
            ),
            Self::Loop(least, most, item) if least == most => {
                write!(f, "((_ re.^ {least}) {item})")
            }
            Self::Loop(least, most, item) => write!(f, "((_ re.loop {least} {most}) {item})"),
        }
    }
}

impl Term {
    /// Reads a term whose words have no space, parenthesis or escape.
    pub(crate) fn read(text: &str) -> Self {
        let spaced = text.replace('(', " ( ").replace(')', " ) ").leak();
        Self::next(&mut spaced.split_whitespace()).unwrap()
    }

    fn next(tokens: &mut impl Iterator<Item = &'static str>) -> Option<Self> {
        Some(match tokens.next()? {
            ")" => return None,
            "(" => Self::Apply(
                tokens.next()?,
                std::iter::from_fn(|| Self::next(tokens)).collect(),
            ),
            word if word.starts_with('"') => Self::Word(word.trim_matches('"').into()),
            other => other
                .parse()
                .map_or(Self::Apply(other, Vec::new()), Self::Number),
        })
    }
}

#[derive(Clone, PartialEq, PartialOrd)]
enum Value {
    Bool(bool),
    Int(i64),
    Text(Vec<char>),
}

/// The values of `x`, `y`, `p` and `n`, and the term that `z` stands for.
pub(crate) struct World<'a> {
    pub(crate) x: &'a str,
    pub(crate) y: &'a str,
    pub(crate) p: bool,
    pub(crate) n: i64,
    pub(crate) z: &'a Term,
}

impl World<'_> {
    pub(crate) fn holds(&self, formula: &Term) -> bool {
        self.value(formula) == Value::Bool(true)
    }

    fn text(&self, term: &Term) -> Vec<char> {
        let Value::Text(text) = self.value(term) else {
            panic!("{term}")
        };
        text
    }

    fn number(&self, term: &Term) -> i64 {
        let Value::Int(number) = self.value(term) else {
            panic!("{term}")
        };
        number
    }

    fn value(&self, term: &Term) -> Value {
        use Value::{Bool, Int, Text};
        let (name, parts) = match term {
            Term::Word(word) => return Text(word.chars().collect()),
            Term::Number(number) => return Int(*number),
            Term::Apply(name, parts) => (*name, &parts[..]),
            Term::Exists(name, body) => {
                return Bool(SHORT_WORDS.iter().any(|&word| match *name {
                    "x" => World { x: word, ..*self }.holds(body),
                    _ => World { y: word, ..*self }.holds(body),
                }));
            }
            Term::Loop(..) => panic!("{term}"),
        };
        let chain = |holds: fn(&Value, &Value) -> bool| {
            Bool(
                parts
                    .windows(2)
                    .all(|it| holds(&self.value(&it[0]), &self.value(&it[1]))),
            )
        };
        match (name, parts) {
            ("x", _) => Text(self.x.chars().collect()),
            ("y", _) => Text(self.y.chars().collect()),
            ("z", _) => self.value(self.z),
            ("p", _) => Bool(self.p),
            ("n", _) => Int(self.n),
            ("not", [only]) => Bool(!self.holds(only)),
            ("and", _) => Bool(parts.iter().all(|it| self.holds(it))),
            ("or", _) => Bool(parts.iter().any(|it| self.holds(it))),
            ("xor", _) => Bool(parts.iter().fold(false, |all, it| all != self.holds(it))),
            ("=>", _) => Bool(
                parts
                    .iter()
                    .map(|it| self.holds(it))
                    .rev()
                    .reduce(|then, it| !it || then)
                    .unwrap(),
            ),
            ("ite", [condition, then, otherwise]) => self.value(if self.holds(condition) {
                then
            } else {
                otherwise
            }),
            ("=", _) => chain(Value::eq),
            ("distinct", [_, _]) => chain(Value::ne),
            ("<" | "str.<", _) => chain(Value::lt),
            ("<=" | "str.<=", _) => chain(Value::le),
            (">", _) => chain(Value::gt),
            (">=", _) => chain(Value::ge),
            ("+", [left, right]) => Int(self.number(left) + self.number(right)),
            ("-", [left, right]) => Int(self.number(left) - self.number(right)),
            ("*", [left, right]) => Int(self.number(left) * self.number(right)),
            ("mod", [left, right]) => Int(self.number(left).rem_euclid(self.number(right))),
            ("str.len", [text]) => Int(self.text(text).len() as i64),
            ("str.++", _) => Text(parts.iter().flat_map(|it| self.text(it)).collect()),
            ("str.prefixof", [part, text]) => Bool(self.text(text).starts_with(&self.text(part))),
            ("str.suffixof", [part, text]) => Bool(self.text(text).ends_with(&self.text(part))),
            ("str.contains", [text, part]) => {
                let (text, part) = (self.text(text), self.text(part));
                Bool((0..=text.len()).any(|at| text[at..].starts_with(&part)))
            }
            ("str.at" | "str.substr", [text, start, count @ ..]) => {
                let (start, count) = (
                    self.number(start),
                    count.first().map_or(1, |it| self.number(it)),
                );
                let is_in = |it: &(i64, char)| start >= 0 && (start..start + count).contains(&it.0);
                Text(
                    (0..)
                        .zip(self.text(text))
                        .filter(is_in)
                        .map(|it| it.1)
                        .collect(),
                )
            }
            ("str.indexof", [text, part, start]) => {
                let (text, part, start) = (self.text(text), self.text(part), self.number(start));
                let is_there = |&at: &i64| start >= 0 && text[at as usize..].starts_with(&part);
                Int((start..=text.len() as i64).find(is_there).unwrap_or(-1))
            }
            ("str.to_code", [text]) => Int(match self.text(text)[..] {
                [only] => u32::from(only).into(),
                _ => -1,
            }),
            ("str.from_code", [code]) => Text(
                u32::try_from(self.number(code))
                    .into_iter()
                    .filter_map(char::from_u32)
                    .collect(),
            ),
            ("str.to_int", [text]) => Int(match String::from_iter(self.text(text)) {
                digits if digits.bytes().all(|it| it.is_ascii_digit()) => {
                    digits.parse().unwrap_or(-1)
                }
                _ => -1,
            }),
            ("str.from_int", [number]) => Text(match self.number(number) {
                ..0 => Vec::new(),
                number => number.to_string().chars().collect(),
            }),
            ("str.in_re", [text, regex]) => Bool(self.matches(regex, &self.text(text))),
            (_, [text, pattern, replacement]) => {
                let literal = Term::Apply("str.to_re", vec![pattern.clone()]);
                let pattern = if name.starts_with("str.replace_re") {
                    pattern
                } else {
                    &literal
                };
                Text(self.replace(
                    &self.text(text),
                    pattern,
                    &self.text(replacement),
                    name.ends_with("all"),
                ))
            }
            _ => panic!("{term}"),
        }
    }

    fn replace(
        &self,
        text: &[char],
        pattern: &Term,
        replacement: &[char],
        is_all: bool,
    ) -> Vec<char> {
        let mut spans = (0..=text.len()).flat_map(|start| {
            (start + usize::from(is_all)..=text.len()).map(move |end| (start, end))
        });
        match spans.find(|&(start, end)| self.matches(pattern, &text[start..end])) {
            Some((start, end)) if is_all => [
                &text[..start],
                replacement,
                &self.replace(&text[end..], pattern, replacement, true),
            ]
            .concat(),
            Some((start, end)) => [&text[..start], replacement, &text[end..]].concat(),
            None => text.into(),
        }
    }

    fn matches(&self, regex: &Term, text: &[char]) -> bool {
        let (name, parts) = match regex {
            Term::Apply(name, parts) => (*name, &parts[..]),
            Term::Loop(least, most, item) => {
                return (*least..=*most).any(|count| self.in_a_row(&vec![&**item; count], text));
            }
            _ => panic!("{regex}"),
        };
        match (name, parts) {
            ("re.none", _) => false,
            ("re.all", _) => true,
            ("re.allchar", _) => text.len() == 1,
            ("str.to_re", [word]) => self.text(word) == text,
            ("re.range", [low, high]) => {
                matches!((&self.text(low)[..], text, &self.text(high)[..]), ([low], [it], [high]) if low <= it && it <= high)
            }
            ("ite", [condition, then, otherwise]) => self.matches(
                if self.holds(condition) {
                    then
                } else {
                    otherwise
                },
                text,
            ),
            ("re.++", _) => self.in_a_row(&Vec::from_iter(parts), text),
            ("re.union", _) => parts.iter().any(|it| self.matches(it, text)),
            ("re.inter", _) => parts.iter().all(|it| self.matches(it, text)),
            ("re.diff", [first, rest @ ..]) => {
                self.matches(first, text) && !rest.iter().any(|it| self.matches(it, text))
            }
            ("re.comp", [item]) => !self.matches(item, text),
            ("re.opt", [item]) => text.is_empty() || self.matches(item, text),
            ("re.*", _) if text.is_empty() => true,
            ("re.*" | "re.+", [item]) => {
                self.matches(item, text)
                    || (1..text.len()).any(|at| {
                        self.matches(item, &text[..at]) && self.matches(regex, &text[at..])
                    })
            }
            _ => panic!("{regex}"),
        }
    }

    fn in_a_row(&self, regexes: &[&Term], text: &[char]) -> bool {
        match regexes {
            [] => text.is_empty(),
            [first, rest @ ..] => (0..=text.len())
                .any(|at| self.matches(first, &text[..at]) && self.in_a_row(rest, &text[at..])),
        }
    }
}
