//! Random patterns as trees, with a backtracking matcher that shares nothing with the library.

use std::fmt;

use fastrand::Rng;

pub(crate) const LETTERS: [char; 3] = ['a', 'b', '\n'];

pub(crate) enum Tree {
    /// Its text, and its members among the letters.
    Set(&'static str, &'static str),
    Anchor(&'static str),
    Then(Box<Tree>, Box<Tree>),
    Or(Box<Tree>, Box<Tree>),
    And(Box<Tree>, Box<Tree>),
    Not(Box<Tree>),
    Repeat {
        item: Box<Tree>,
        min: usize,
        max: Option<usize>,
        is_lazy: bool,
    },
    /// With what follows `(?`.
    Group(&'static str, Box<Tree>),
}

impl Tree {
    /// In PCRE's syntax if it `may_be_atomic`, and else in that of JavaScript, with `&` and `~`.
    pub(crate) fn random(rng: &mut Rng, size: usize, may_be_atomic: bool) -> Self {
        const SETS: [(&str, &str); 6] = [
            ("a", "a"),
            ("b", "b"),
            ("a", "a"),
            (r"\n", "\n"),
            (".", "ab"),
            ("[^a]", "b\n"),
        ];
        if size <= 1 {
            let (text, members) = SETS[rng.usize(..SETS.len())];
            return match rng.u8(..8) {
                0 => Self::Anchor(["^", "$", r"\b", r"\B", ""][rng.usize(..5)]),
                _ => Self::Set(text, members),
            };
        }
        let (kind, split, min) = (rng.u8(..16), rng.usize(1..size), rng.usize(..3));
        let max = rng.bool().then(|| min + rng.usize(..3));
        let (is_lazy, look) = (rng.u8(..4) == 0, ["=", "!", "<=", "<!"][rng.usize(..4)]);
        let mut part = |size| Box::new(Self::random(rng, size, may_be_atomic));
        match kind {
            0..6 => Self::Then(part(split), part(size - split)),
            6..8 => Self::Or(part(split), part(size - split)),
            8..11 => Self::Repeat {
                item: part(size - 1),
                min,
                max,
                is_lazy,
            },
            11..14 => Self::Group(look, part(size - 1)),
            _ if may_be_atomic => Self::Group(">", part(size - 1)),
            14 => Self::And(part(split), part(size - split)),
            _ => Self::Not(part(size - 1)),
        }
    }

    /// Where its matches from `at` end, in the order in which an engine finds them.
    pub(crate) fn ends(&self, text: &[char], at: usize, is_pcre: bool) -> Vec<usize> {
        let ends = |tree: &Self, at| tree.ends(text, at, is_pcre);
        let here = |holds: bool| Vec::from_iter(holds.then_some(at));
        let is_word = |at: usize| text.get(at).is_some_and(|it| it.is_alphabetic());
        let all = match self {
            Self::Set(_, members) => Vec::from_iter(
                text.get(at)
                    .filter(|it| members.contains(**it))
                    .map(|_| at + 1),
            ),
            Self::Anchor("") => here(true),
            Self::Anchor("^") => here(at == 0),
            Self::Anchor("$") => here(at == text.len() || is_pcre && text[at..] == ['\n']),
            Self::Anchor(kind) => {
                here((is_word(at.wrapping_sub(1)) != is_word(at)) == (*kind == r"\b"))
            }
            Self::Then(first, second) => ends(first, at)
                .into_iter()
                .flat_map(|it| ends(second, it))
                .collect(),
            Self::Or(left, right) => [ends(left, at), ends(right, at)].concat(),
            Self::And(left, right) => ends(left, at)
                .into_iter()
                .filter(|it| ends(right, at).contains(it))
                .collect(),
            Self::Not(item) => (at..=text.len())
                .filter(|it| !ends(item, at).contains(it))
                .collect(),
            &Self::Repeat {
                ref item,
                min,
                max,
                is_lazy,
            } => iterations(&|at| ends(item, at), at, (min, max), is_lazy),
            Self::Group(">", item) => ends(item, at).into_iter().take(1).collect(),
            Self::Group(kind @ ("=" | "!"), item) => {
                here(ends(item, at).is_empty() == (*kind == "!"))
            }
            Self::Group(kind, item) => {
                here((0..=at).any(|start| ends(item, start).contains(&at)) == (*kind == "<="))
            }
        };
        let is_first = |&at: &usize| !all[..at].contains(&all[at]);
        (0..all.len()).filter(is_first).map(|at| all[at]).collect()
    }
}

fn iterations(
    item: &dyn Fn(usize) -> Vec<usize>,
    at: usize,
    (min, max): (usize, Option<usize>),
    is_lazy: bool,
) -> Vec<usize> {
    let (rest, mut found) = (
        (min.saturating_sub(1), max.map(|it| it.saturating_sub(1))),
        Vec::new(),
    );
    for end in item(at)
        .into_iter()
        .filter(|&end| max != Some(0) && (end > at || min > 0 || max.is_some()))
    {
        found.extend(iterations(item, end, rest, is_lazy));
    }
    if min == 0 {
        found.insert(if is_lazy { 0 } else { found.len() }, at);
    }
    found
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Set(text, _) | Self::Anchor(text) => write!(f, "{text}"),
            Self::Then(first, second) => write!(f, "{first}{second}"),
            Self::Or(left, right) => write!(f, "({left}|{right})"),
            Self::And(left, right) => write!(f, "({left}&{right})"),
            Self::Not(item) => write!(f, "~({item})"),
            Self::Repeat {
                item,
                min,
                max,
                is_lazy,
            } => {
                let max = max.map(|it| it.to_string()).unwrap_or_default();
                write!(
                    f,
                    "({item}){{{min},{max}}}{}",
                    if *is_lazy { "?" } else { "" }
                )
            }
            Self::Group(kind, item) => write!(f, "(?{kind}{item})"),
        }
    }
}

/// Every text up to this length, shortest first.
pub(crate) fn texts(length: usize) -> Vec<Vec<char>> {
    let (mut all, mut next) = (vec![Vec::new()], 0);
    while all[next].len() < length {
        let text = all[next].clone();
        all.extend(LETTERS.map(|letter| [&text[..], &[letter]].concat()));
        next += 1;
    }
    all
}
