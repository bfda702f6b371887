//! The rules of a list as automata over common classes of characters, and searches in them.

use mata_algos::{self as algos, Query};
use mata_core::{Alphabet, Budget, LimitError, Nfa, Symbol, Word};
use mata_parse::chars::{CharClasses, CharNfa, CharSet};

/// Rules are named by their positions.
#[derive(Debug)]
pub(super) struct RuleSet {
    pub(super) classes: CharClasses,
    pub(super) alphabet: Alphabet,
    pub(super) rules: Vec<Nfa>,
    /// A word of each rule that has one.
    pub(super) examples: Vec<Option<Word>>,
    /// All rules side by side, and where the states of each end.
    union: Nfa,
    ends: Vec<usize>,
}

impl RuleSet {
    /// The newline is a class by itself.
    pub(super) fn new(automata: Vec<CharNfa>, budget: &Budget) -> Result<Self, LimitError> {
        let universe = automata.first().map(|it| it.classes().universe());
        let newline = CharClasses::new(universe.unwrap_or_default(), [&CharSet::from('\n')]);
        let classes =
            CharClasses::refinement(automata.iter().map(CharNfa::classes).chain([&newline]));
        let (mut rules, mut union, mut ends) = (Vec::new(), Nfa::new(), Vec::new());
        for automaton in automata {
            let rule = (automaton.classes()).translate(automaton.nfa(), &classes, budget)?;
            algos::try_union_in_place(&mut union, &rule, budget)?;
            ends.push(union.num_states());
            rules.push(rule);
        }
        Ok(Self {
            alphabet: classes.alphabet(),
            classes,
            examples: rules.iter().map(algos::find_word).collect(),
            rules,
            union,
            ends,
        })
    }

    pub(super) fn spell(&self, word: &[Symbol]) -> String {
        word.iter()
            .filter_map(|&it| self.classes.class(it).example())
            .collect()
    }

    /// A word of all of `required`, and of none of the rules `excluded`.
    pub(super) fn word_of(
        &self,
        required: &[&Nfa],
        excluded: &[usize],
        budget: &Budget,
    ) -> Result<Option<Word>, LimitError> {
        // The same automaton twice can be a hard question for a search.
        if excluded
            .iter()
            .any(|&rule| required.contains(&&self.rules[rule]))
        {
            return Ok(None);
        }
        let mut query = Query::new(&self.alphabet);
        let mut operands = Vec::from_iter(required.iter().map(|nfa| query.automaton(nfa)));
        operands.extend(
            excluded
                .iter()
                .map(|&rule| !query.automaton(&self.rules[rule])),
        );
        let goal = query.and(operands);
        query.find_word(goal, budget)
    }

    /// The rules that match `word`, ascending.
    pub(super) fn matching(
        &self,
        word: &[Symbol],
        budget: &Budget,
    ) -> Result<Vec<usize>, LimitError> {
        const SYMBOLS_PER_CHECK: usize = 64;
        let mut states = self.union.initial().clone();
        for part in word.chunks(SYMBOLS_PER_CHECK) {
            states = algos::states_after(&self.union, states.iter(), part);
            budget.meter("the audit").check(0, 0)?;
        }
        let finals = states.iter().filter(|&state| self.union.is_final(state));
        let mut rules: Vec<_> = finals
            .map(|state| self.ends.partition_point(|&end| end <= state.index()))
            .collect();
        rules.sort_unstable();
        rules.dedup();
        Ok(rules)
    }
}
