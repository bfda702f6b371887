//! From an automaton over code points to one over classes of characters.

use std::ops::RangeInclusive;

use hashbrown::HashMap;
use mata_core::{Alphabet, Budget, EdgeList, Nfa, Symbol};

use crate::model::automaton::Automaton;
use crate::model::chars::{CharClasses, CharSet, Universe};
use crate::model::edges::letters_by_target;
use crate::model::legend::AlphabetError;

impl Universe {
    /// The code points of its characters, as symbols.
    pub fn code_points(self) -> Alphabet {
        Alphabet::from_ranges(code_points('\0'..=self.last()))
    }
}

/// A range of characters steps over the surrogates. Either half may be empty.
pub(crate) fn code_points(characters: RangeInclusive<char>) -> [RangeInclusive<Symbol>; 2] {
    let (first, last) = characters.into_inner();
    let halves = [(first, last.min('\u{d7ff}')), (first.max('\u{e000}'), last)];
    halves.map(|(low, high)| low.into()..=high.into())
}

/// The characters whose code points are among `symbols`.
pub(crate) fn characters(symbols: &Alphabet) -> CharSet {
    let halves = code_points('\0'..=char::MAX).into_iter();
    let ranges = halves.flat_map(|half| symbols.ranges_in(half));
    let character = |symbol: &Symbol| char::from_u32(symbol.get());
    CharSet::from_ranges(
        ranges.filter_map(|it| Some(character(it.start())?..=character(it.end())?)),
    )
}

impl Automaton {
    /// The automaton over the characters of `universe` whose code points `nfa` reads: the way back
    /// from [`to_code_points`](Self::to_code_points).
    ///
    /// ```
    /// use mata_core::{Budget, Nfa};
    /// use mata_parse::{Automaton, chars::Universe};
    ///
    /// let mut nfa = Nfa::new();
    /// nfa.add_transition(0, 'a', 1);
    /// nfa.add_transition(0, 'b', 1);
    /// let automaton = Automaton::from_code_points(&nfa, Universe::Unicode, &Budget::new())?;
    /// // One class has `a` and `b`, and the other has all the rest.
    /// assert_eq!(automaton.legend().alphabet().len(), 2);
    /// # Ok::<(), mata_parse::AlphabetError>(())
    /// ```
    ///
    /// # Errors
    /// If a symbol is no such character, and at a limit.
    pub fn from_code_points(
        nfa: &Nfa,
        universe: Universe,
        budget: &Budget,
    ) -> Result<Self, AlphabetError> {
        let (valid, mut meter) = (universe.code_points(), budget.meter("alphabet alignment"));
        let (mut numbers, mut sets, mut moves) = (HashMap::new(), Vec::new(), Vec::new());
        let mut held = 0;
        for source in nfa.states() {
            for (target, symbols) in letters_by_target(nfa, source) {
                let ranges = symbols.ranges().len();
                if !numbers.contains_key(&symbols) {
                    if let Some(stray) = symbols.difference(&valid).iter().next() {
                        return Err(AlphabetError::mismatch(format!(
                            "symbol {stray} is not the code point of a character"
                        )));
                    }
                    held += 128 + 32 * ranges;
                    numbers.insert(symbols.clone(), sets.len());
                    sets.push(characters(&symbols));
                }
                moves.push((source, numbers[&symbols], target));
                meter.step(4 + ranges, 0, || held + size_of_val(&*moves))?;
            }
        }
        let classes = CharClasses::new(universe, &sets);
        let images = Vec::from_iter(sets.iter().map(|set| classes.symbols(set)));
        let mut edges = EdgeList::with_capacity(moves.len());
        for (source, set, target) in moves {
            (images[set].ranges()).for_each(|symbols| edges.push(source, symbols, target));
            meter.step(images[set].ranges().len(), 0, || {
                held + edges.memory_usage()
            })?;
        }
        for source in nfa.states() {
            for &target in nfa.epsilon_runs(source).flat_map(|run| run.targets) {
                edges.push(source, Symbol::EPSILON..=Symbol::EPSILON, target);
            }
        }
        let mut delta = edges.finish(budget)?;
        delta.try_grow(nfa.num_states())?;
        let (initial, finals) = (nfa.initial().clone(), nfa.finals().clone());
        Self::new(Nfa::from_parts(delta, initial, finals), classes.into())
    }
}
