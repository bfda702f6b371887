//! Witnesses and samples that a person can read and type.

use std::ops::RangeInclusive;

use mata_algos as algos;
use mata_core::{Alphabet, Budget, EdgeList, Limit, LimitError, Nfa, StateSet, Symbol};
use mata_parse::chars::{CharClasses, CharNfa, PRINTABLE};
use mata_parse::{Automaton, Letter};

use super::Language;

impl Language {
    /// Sets whether its witnesses and samples, and those of the languages made from it, prefer the
    /// printable characters of ASCII: the space, and `!` to `~`. Only texts are affected.
    ///
    /// If the language has words of only these characters, they are chosen. If not, a sample takes
    /// another character only where no printable one leads to the same state.
    ///
    /// ```
    /// use mata::{Budget, Language};
    ///
    /// let language = Language::from_regex(r"\t|.{8}")?.with_printable(true);
    /// assert_eq!(language.shortest_word(), Some("aaaaaaaa".into()));
    /// let sample = language.sample_words(0..=8, 1, &Budget::new())?.next().unwrap();
    /// assert!(sample.to_string().is_ascii());
    /// # Ok::<(), mata::Error>(())
    /// ```
    #[must_use]
    pub fn with_printable(mut self, prefers_printable: bool) -> Self {
        self.prefers_printable = prefers_printable;
        self
    }

    /// The symbols that are spelled as printable characters, if those are preferred.
    pub(super) fn printable_symbols(&self) -> Option<Alphabet> {
        let legend = self.legend();
        legend.universe().filter(|_| self.prefers_printable)?;
        let symbol = |character| legend.symbols(&[Letter::Char(character)].into_iter().collect());
        Some(PRINTABLE.filter_map(symbol).flatten().collect())
    }

    /// The part of it to draw samples of these `lengths` from.
    pub(super) fn part_to_sample(
        &self,
        lengths: &RangeInclusive<usize>,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        if self.printable_symbols().is_none() {
            return Ok(self.clone());
        }
        let split = self.with_printable_classes(budget)?;
        let printable = split.printable_symbols().unwrap_or_default();
        let only =
            algos::try_intersect_trimmed(split.nfa(), &algos::all_words(&printable), budget)?;
        let mut words = algos::words(&only).with_lengths(lengths.clone());
        Ok(split.derived(match words.try_next(budget)? {
            Some(_) => only,
            None => preferring(split.nfa(), &printable, budget)?,
        }))
    }

    /// The same language, with each class wholly printable or not at all.
    fn with_printable_classes(&self, budget: &Budget) -> Result<Self, LimitError> {
        let Some(own) = self.legend().classes() else {
            return Ok(self.clone());
        };
        let printable = CharClasses::new(own.universe(), [&PRINTABLE.into()]);
        let finer = CharClasses::refinement([own, &printable]);
        let automaton = CharNfa::new(own.translate(self.nfa(), &finer, budget)?, finer);
        let automaton = Automaton::try_from(automaton);
        let too_many = |_| LimitError::new("sampling", Limit::Ids);
        Ok(self.with_automaton(automaton.map_err(too_many)?))
    }
}

/// `nfa` with fewer transitions: where a `preferred` symbol leads from one state to another, no other
/// symbol does. The same states stay connected, so there are still words of every length that it had.
fn preferring(nfa: &Nfa, preferred: &Alphabet, budget: &Budget) -> Result<Nfa, LimitError> {
    let (mut edges, mut meter) = (EdgeList::new(), budget.meter("sampling"));
    for source in nfa.states() {
        let mut reached = StateSet::new();
        for run in (preferred.ranges()).flat_map(|range| nfa.post(source).runs_in(range)) {
            reached.extend(run.targets.iter().copied());
            (run.targets.iter()).for_each(|&target| edges.push(source, run.range(), target));
        }
        for run in nfa.post(source).runs() {
            let is_epsilon = run.first >= nfa.first_epsilon();
            let others = run.targets.iter();
            for &target in others.filter(|&&it| is_epsilon || !reached.contains(it)) {
                let epsilon = is_epsilon.then_some(Symbol::EPSILON..=Symbol::EPSILON);
                edges.push(source, epsilon.unwrap_or(run.range()), target);
            }
            meter.step(run.targets.len(), 0, || edges.memory_usage())?;
        }
    }
    let (initial, finals) = (nfa.initial().clone(), nfa.finals().clone());
    Ok(Nfa::from_parts(edges.finish(budget)?, initial, finals))
}
