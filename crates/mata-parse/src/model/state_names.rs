//! From the names of states to their numbers, and back.
//!
//! Most names are a letter and a number, such as `q17`. Those are never hashed or stored.

use mata_core::{State, Symbol, SymbolNames};

use crate::text::characters::push_number;

/// Marks the id of a name that is not the common letter and a number.
const OTHER: u32 = 1 << 31;

/// The names of the states of one automaton.
///
/// A name is *numbered* if it is a number after the same letter as in the first such name. While a
/// file is read, each name has an *id*: its number, or else [`OTHER`] plus its position among the
/// other names. At the end the ids become [`State`]s without gaps: first the numbered ones in
/// ascending order, then the others as they came. So `q7`, `idle` and `q2` become 1, 2 and 0.
#[derive(Debug, Default)]
pub(crate) struct StateNames {
    /// The letter of the first numbered name, or 0 if that has none.
    letter: Option<u8>,
    /// One more than the highest number.
    bound: u32,
    /// The numbers in use, ascending. If absent, every number below `bound` is a state.
    numbers: Option<Vec<u32>>,
    others: Option<SymbolNames>,
}

/// The value of up to nine digits without a leading zero.
#[inline(always)]
fn number(digits: &[u8]) -> Option<u32> {
    if !matches!(digits, [_] | [b'1'..=b'9', ..]) || digits.len() > 9 {
        return None;
    }
    digits.iter().try_fold(0, |value, digit| {
        (digit.is_ascii_digit()).then(|| 10 * value + u32::from(digit - b'0'))
    })
}

impl StateNames {
    /// The states that are numbered as `names` are.
    pub(crate) fn listed(names: SymbolNames) -> Self {
        Self {
            others: Some(names),
            ..Self::default()
        }
    }

    #[inline(always)]
    pub(crate) fn id(&mut self, name: &str) -> u32 {
        let (letter, digits) = match name.as_bytes() {
            [letter, digits @ ..] if letter.is_ascii_alphabetic() => (*letter, digits),
            digits => (0, digits),
        };
        match number(digits) {
            Some(number) if *self.letter.get_or_insert(letter) == letter => {
                self.bound = self.bound.max(number + 1);
                number
            }
            _ => OTHER | self.others.get_or_insert_default().intern(name).get(),
        }
    }

    pub(crate) fn num_others(&self) -> usize {
        self.others.as_ref().map_or(0, SymbolNames::len)
    }

    /// The names that are not numbered like the rest.
    pub(crate) fn others(&self) -> impl Iterator<Item = &str> {
        self.others
            .iter()
            .flat_map(SymbolNames::iter)
            .map(|(_, name)| name)
    }

    fn num_numbered(&self) -> usize {
        self.numbers.as_ref().map_or(self.bound as usize, Vec::len)
    }

    pub(crate) fn len(&self) -> usize {
        self.num_numbered() + self.num_others()
    }

    /// Whether each name starts with `q`.
    pub(crate) fn are_marked(&self) -> bool {
        self.letter.is_none_or(|it| it == b'q') && self.others().all(|name| name.starts_with('q'))
    }

    /// Whether each state is called `q` and its number, as if it had no name.
    pub(crate) fn are_default(&self) -> bool {
        self.letter.is_none_or(|it| it == b'q') && self.numbers.is_none() && self.others.is_none()
    }

    /// Drops the numbers that are not among `ids`, which yields `count` items. Returns the map from
    /// ids to states, or `None` if each id is its state already.
    pub(crate) fn close_gaps(
        &mut self,
        ids: impl Iterator<Item = u32>,
        count: usize,
    ) -> Option<Renumbering<'_>> {
        let numbered = ids.filter(|&id| id < OTHER);
        let (mut ranks, mut numbers) = (Vec::new(), Vec::new());
        if self.bound as usize <= 4 * count + 256 {
            ranks = vec![0; self.bound as usize];
            numbered.for_each(|id| ranks[id as usize] = 1);
            if ranks.iter().all(|&used| used == 1) && self.others.is_none() {
                return None;
            }
            for (number, rank) in (0..).zip(&mut ranks).filter(|(_, used)| **used == 1) {
                *rank = numbers.len() as u32;
                numbers.push(number);
            }
        } else {
            numbers.extend(numbered);
            numbers.sort_unstable();
            numbers.dedup();
        }
        let numbers = self.numbers.insert(numbers);
        Some(Renumbering { ranks, numbers })
    }

    /// The name that has `id`, while the section is read.
    pub(crate) fn name(&self, id: u32) -> String {
        let mut name = String::new();
        let other = (id >= OTHER).then(|| self.bound + (id - OTHER));
        self.push_name(&mut name, State::new(other.unwrap_or(id)));
        name
    }

    /// Appends the name of `state`, and says whether it has one.
    pub(crate) fn push_name(&self, out: &mut String, state: State) -> bool {
        if let Some(other) = state.index().checked_sub(self.num_numbered()) {
            let others = self.others.as_ref();
            let name = others.and_then(|names| names.name(Symbol::new(other as u32)));
            return name.map(|name| out.push_str(name)).is_some();
        }
        out.extend(self.letter.filter(|&it| it != 0).map(char::from));
        let numbers = self.numbers.as_ref();
        push_number(out, numbers.map_or(state.get(), |it| it[state.index()]));
        true
    }
}

/// The map from ids to states.
pub(crate) struct Renumbering<'a> {
    /// By number, unless the numbers are too sparse for a table.
    ranks: Vec<u32>,
    numbers: &'a [u32],
}

impl Renumbering<'_> {
    #[inline]
    pub(crate) fn state(&self, id: u32) -> u32 {
        match self.ranks.get(id as usize) {
            Some(&rank) => rank,
            None if id >= OTHER => self.numbers.len() as u32 + (id - OTHER),
            None => self.numbers.partition_point(|&number| number < id) as u32,
        }
    }
}
