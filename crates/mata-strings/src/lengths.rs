//! The lengths of the accepted words, as arithmetic progressions.
//!
//! Only lengths matter, so every letter is first replaced by the same one. The minimal DFA of the
//! result is a path into a cycle, and the progressions are read off it. It is mostly small, but
//! cycles of coprime lengths can give it e^√(n ln n) states (Chrobak, "Finite Automata and Unary
//! Languages", 1986).

use std::fmt;

use mata_algos::{one_letter_abstraction, trim, try_minimize};
use mata_core::{Budget, LimitError, Meter, Nfa, Symbol};

use crate::unlimited;

/// The numbers `first + k * step` for k = 0, 1, 2 and so on, up to a last one or without end.
///
/// ```
/// use mata_algos::{repeat, single_word};
/// use mata_core::Symbol;
/// use mata_strings::lengths;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = repeat(&single_word(&word("abc")), 2..=4);
/// let progression = lengths(&nfa).progressions()[0];
/// assert_eq!((progression.first(), progression.step(), progression.last()), (6, 3, Some(12)));
/// assert_eq!(progression.to_string(), "6+3k<=12");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Progression {
    first: usize,
    step: usize,
    last: Option<usize>,
}

impl Progression {
    /// The least member.
    pub fn first(&self) -> usize {
        self.first
    }

    /// The difference between neighbours. It is 1 if there is only one member, and never 0.
    pub fn step(&self) -> usize {
        self.step
    }

    /// The greatest member, or `None` if there is no end.
    pub fn last(&self) -> Option<usize> {
        self.last
    }

    /// Whether `length` is a member.
    pub fn contains(&self, length: usize) -> bool {
        (self.first..=self.last.unwrap_or(usize::MAX)).contains(&length)
            && (length - self.first).is_multiple_of(self.step)
    }
}

impl fmt::Display for Progression {
    /// Writes `3`, `3+2k` or `3+2k<=9`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.last {
            Some(last) if last == self.first => write!(f, "{last}"),
            Some(last) => write!(f, "{}+{}k<={last}", self.first, self.step),
            None => write!(f, "{}+{}k", self.first, self.step),
        }
    }
}

/// A set of lengths, as a union of progressions. Equal sets have the same progressions.
///
/// ```
/// use mata_algos::{plus, single_word};
/// use mata_core::Symbol;
/// use mata_strings::lengths;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let even = lengths(&plus(&single_word(&word("ab"))));
/// assert_eq!(even.to_string(), "{2+2k}");
/// assert!(even.contains(1_000_000) && !even.contains(7));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Lengths(Vec<Progression>);

impl Lengths {
    /// The progressions, ordered by their first members. Those without end may overlap.
    pub fn progressions(&self) -> &[Progression] {
        &self.0
    }

    /// Whether `length` is in the set.
    pub fn contains(&self, length: usize) -> bool {
        self.0.iter().any(|part| part.contains(length))
    }
}

impl fmt::Display for Lengths {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = Vec::from_iter(self.0.iter().map(Progression::to_string));
        write!(f, "{{{}}}", parts.join(", "))
    }
}

/// The lengths of the accepted words.
///
/// ```
/// use mata_algos::{repeat, single_word, star, union};
///
/// let [two, five] = [2, 5].map(|length| single_word(&vec!['a'.into(); length]));
/// let lengths = mata_strings::lengths(&union(&star(&two), &repeat(&five, 1..=5)));
/// assert_eq!(lengths.to_string(), "{0+2k, 5+10k<=25}");
/// ```
pub fn lengths(nfa: &Nfa) -> Lengths {
    unlimited(|budget| try_lengths(nfa, budget))
}

/// [`lengths`] within a budget.
///
/// ```
/// use mata_algos::single_word;
/// use mata_core::{Budget, Symbol};
/// use mata_strings::try_lengths;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = single_word(&word("abc"));
/// assert_eq!(try_lengths(&nfa, &Budget::new().with_max_states(100))?.to_string(), "{3}");
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn try_lengths(nfa: &Nfa, budget: &Budget) -> Result<Lengths, LimitError> {
    let mut unary = one_letter_abstraction(nfa, Symbol::MIN);
    trim(&mut unary);
    let lasso = try_minimize(&unary, budget)?;
    let mut length_at = vec![None; lasso.num_states()];
    let (mut accepted, mut cycle_start) = (Vec::new(), None);
    let mut next = lasso.initial().iter().next();
    while let Some(state) = next {
        cycle_start = length_at[state.index()].replace(accepted.len());
        if cycle_start.is_some() {
            break;
        }
        accepted.push(lasso.is_final(state));
        next = lasso.post(state).successors().next();
    }

    let mut uncovered = accepted.clone();
    let mut parts = match cycle_start {
        Some(start) => endless(&accepted, start, &mut uncovered, budget.meter("lengths"))?,
        None => Vec::new(),
    };
    let mut rest = (0..uncovered.len()).filter(|&at| uncovered[at]).peekable();
    while let Some(first) = rest.next() {
        let step = rest.peek().map_or(1, |second| second - first);
        let mut last = first;
        while let Some(length) = rest.next_if_eq(&(last + step)) {
            last = length;
        }
        let last = Some(last);
        parts.push(Progression { first, step, last });
    }
    parts.sort_unstable();
    Ok(Lengths(parts))
}

/// Covers the cycle `accepted[start..]` with progressions, those with small steps first, and lets
/// each begin as early as it can.
fn endless(
    accepted: &[bool],
    start: usize,
    uncovered: &mut [bool],
    mut meter: Meter<'_>,
) -> Result<Vec<Progression>, LimitError> {
    let period = accepted.len() - start;
    let mut parts = Vec::new();
    for step in (1..=period).filter(|&step| period.is_multiple_of(step)) {
        for mut first in start..start + step {
            let members = |first| (first..accepted.len()).step_by(step);
            meter.step(period / step, 0, || size_of_val(&*parts))?;
            if members(first).all(|at| accepted[at]) && members(first).any(|at| uncovered[at]) {
                while first >= step && accepted[first - step] {
                    first -= step;
                }
                members(first).for_each(|at| uncovered[at] = false);
                let last = None;
                parts.push(Progression { first, step, last });
            }
        }
    }
    Ok(parts)
}
