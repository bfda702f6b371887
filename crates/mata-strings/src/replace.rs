//! The replace functions of the SMT-LIB theory of strings, as transducers.
//!
//! The transducer guesses where a match starts, and ends it at the first chance. Each position that
//! it copies instead is a promise that no match starts there, so it keeps running the pattern from
//! all those positions, and stops if one of them matches. That is a subset construction: at most
//! quadratic for a word, and exponential at worst for a language.

use std::ops::RangeInclusive;

use hashbrown::HashMap;
use mata_algos::{single_word, trim, try_remove_epsilon};
use mata_core::{Alphabet, Budget, ExistentialSync, LimitError, Nfa, State, Symbol};

use crate::transducer::{Cause, Explorer, LETTERS, check_letters};
use crate::{Transducer, TransducerError};

/// `str.replace`: the two-tape transducer from each word over `alphabet` to that word with the
/// first occurrence of `pattern` replaced. An empty pattern occurs at the start.
pub fn replace(
    pattern: &[Symbol],
    replacement: &[Symbol],
    alphabet: &Alphabet,
    budget: &Budget,
) -> Result<Transducer, TransducerError> {
    replace_re(&single_word(pattern), replacement, alphabet, budget)
}

/// `str.replace_all`: like [`replace`], for every occurrence from left to right that does not
/// overlap a replaced one. An empty pattern changes nothing.
///
/// ```
/// use mata_core::{Alphabet, Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (unicode, budget) = (Alphabet::integers(0x30000), Budget::new());
/// let escape = mata_strings::replace_all(&word("<"), &word("&lt;"), &unicode, &budget)?;
/// assert!(escape.accepts(&[word("a<<b"), word("a&lt;&lt;b")], &budget)?);
/// # Ok::<(), mata_strings::TransducerError>(())
/// ```
pub fn replace_all(
    pattern: &[Symbol],
    replacement: &[Symbol],
    alphabet: &Alphabet,
    budget: &Budget,
) -> Result<Transducer, TransducerError> {
    replace_re_all(&single_word(pattern), replacement, alphabet, budget)
}

/// `str.replace_re`: like [`replace`], for the leftmost match of `pattern`, and the shortest one
/// there. If `pattern` accepts the empty word, that matches at the start.
pub fn replace_re(
    pattern: &Nfa,
    replacement: &[Symbol],
    alphabet: &Alphabet,
    budget: &Budget,
) -> Result<Transducer, TransducerError> {
    build(pattern, replacement, alphabet, Phase::Done, budget)
}

/// `str.replace_re_all`: like [`replace_all`], for each leftmost and shortest match of `pattern`
/// that is not empty.
pub fn replace_re_all(
    pattern: &Nfa,
    replacement: &[Symbol],
    alphabet: &Alphabet,
    budget: &Budget,
) -> Result<Transducer, TransducerError> {
    build(pattern, replacement, alphabet, Phase::Searching, budget)
}

const INPUT: u32 = 0b01;
const OUTPUT: u32 = 0b10;

/// The number of a set of the pattern's states.
type SetId = usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    /// Copying, and a match may start at any letter.
    Searching,
    /// Within a match, which has led the pattern to these states.
    Matching(SetId),
    /// After a match, with so much of the replacement written.
    Writing(usize),
    /// Copying the rest.
    Done,
}

/// A phase, and the states that the pattern is in from the positions that were copied.
type Node = (Phase, SetId);

fn build(
    pattern: &Nfa,
    replacement: &[Symbol],
    alphabet: &Alphabet,
    after_match: Phase,
    budget: &Budget,
) -> Result<Transducer, TransducerError> {
    check_letters(pattern)?;
    let is_reserved = |symbol: &Symbol| !LETTERS.contains(symbol);
    let highest = alphabet.ranges().last().map(|range| *range.end());
    if replacement.iter().chain(&highest).any(is_reserved) {
        return Err(Cause::ReservedSymbol.into());
    }
    let mut pattern = try_remove_epsilon(pattern, budget)?;
    trim(&mut pattern);
    let mut replacer = Replacer {
        pattern: &pattern,
        replacement,
        alphabet,
        after_match,
        sets: vec![Vec::new()],
        ids: HashMap::from([(Vec::new(), 0)]),
    };
    let matches_at_once =
        after_match == Phase::Done && replacer.has_final(pattern.initial().as_slice());
    let start = if matches_at_once {
        replacer.writing(0)
    } else {
        Phase::Searching
    };
    let mut transducer = Transducer::explore(2, [(start, 0)], budget, |node, out| {
        replacer.expand(node, out)?;
        Ok(matches!(node.0, Phase::Searching | Phase::Done))
    })?;
    transducer.trim();
    Ok(transducer)
}

struct Replacer<'a> {
    /// Trimmed, and without epsilons.
    pattern: &'a Nfa,
    replacement: &'a [Symbol],
    alphabet: &'a Alphabet,
    after_match: Phase,
    sets: Vec<Vec<State>>,
    ids: HashMap<Vec<State>, SetId>,
}

impl Replacer<'_> {
    fn expand(&mut self, node: Node, out: &mut Explorer<'_, Node>) -> Result<(), LimitError> {
        let (phase, promised) = node;
        let matching = match phase {
            Phase::Writing(written) => {
                let letter = self.replacement[written];
                return out.step(
                    OUTPUT,
                    letter..=letter,
                    (self.writing(written + 1), promised),
                );
            }
            Phase::Searching => self.pattern.initial().as_slice(),
            Phase::Matching(set) => &self.sets[set],
            Phase::Done => &[],
        };
        // One sweep moves both sets: a state is pushed as twice its number, plus one if promised.
        // The highest number, which no state has, covers the letters that neither set reads.
        let (mut sync, filler) = (ExistentialSync::new(), State::new(u32::MAX));
        sync.push(LETTERS, filler);
        for (tag, states) in [(0, matching), (1, &self.sets[promised])] {
            for run in states.iter().flat_map(|&q| self.pattern.post(q).runs()) {
                for target in run.targets {
                    sync.push(run.range(), State::new(2 * target.get() + tag));
                }
                out.charge(run.targets.len(), 0)?;
            }
        }
        while let Some(run) = sync.next_run() {
            let tagged = |tag| {
                let states = run
                    .targets
                    .iter()
                    .filter(|&&q| q != filler && q.get() % 2 == tag);
                Vec::from_iter(states.map(|q| State::new(q.get() / 2)))
            };
            out.charge(run.targets.len(), 0)?;
            for letters in self.alphabet.ranges_in(run.range()) {
                self.read(phase, letters, tagged(0), tagged(1), out)?;
            }
        }
        Ok(())
    }

    /// Adds the steps under `letters`, which lead the two sets to `matching` and `promised`.
    fn read(
        &mut self,
        phase: Phase,
        letters: RangeInclusive<Symbol>,
        matching: Vec<State>,
        mut promised: Vec<State>,
        out: &mut Explorer<'_, Node>,
    ) -> Result<(), LimitError> {
        if self.has_final(&promised) {
            return Ok(());
        }
        let is_match = self.has_final(&matching);
        // A match whose states are all promised not to match cannot end well.
        if is_match || matching.iter().any(|q| promised.binary_search(q).is_err()) {
            let next = match is_match {
                true => self.writing(0),
                false => Phase::Matching(self.intern(&matching, out)?),
            };
            let target = (next, self.intern(&promised, out)?);
            out.step(INPUT, letters.clone(), target)?;
        }
        if !is_match && !matches!(phase, Phase::Matching(_)) {
            promised.extend(matching);
            promised.sort_unstable();
            promised.dedup();
            let target = (phase, self.intern(&promised, out)?);
            out.step(INPUT | OUTPUT, letters, target)?;
        }
        Ok(())
    }

    fn writing(&self, written: usize) -> Phase {
        if written < self.replacement.len() {
            Phase::Writing(written)
        } else {
            self.after_match
        }
    }

    fn has_final(&self, states: &[State]) -> bool {
        states.iter().any(|&state| self.pattern.is_final(state))
    }

    fn intern(&mut self, set: &[State], out: &mut Explorer<'_, Node>) -> Result<SetId, LimitError> {
        const BYTES_PER_SET: usize = 112;
        if let Some(&id) = self.ids.get(set) {
            return Ok(id);
        }
        out.charge(set.len(), BYTES_PER_SET + 2 * size_of_val(set))?;
        self.ids.insert(set.to_vec(), self.sets.len());
        self.sets.push(set.to_vec());
        Ok(self.sets.len() - 1)
    }
}
