//! The rules of a list as automata over common classes of characters, and searches in them.

use mata_algos::{self as algos, Query};
use mata_core::{Alphabet, Budget, LimitError, Nfa, Symbol, Word};
use mata_parse::chars::{CharClasses, CharNfa, CharSet};

use super::lexer::marked_rules;
use super::options::AuditOptions;

/// The automata of the rules that compiled. The *id* of an automaton is its index in `rules`.
///
/// The automata of a lexer read [marked texts](super::lexer). If the longest match wins, each of the
/// n rules has two: the one with the id n + i has the texts in which the match of rule i goes past
/// the end of the token.
#[derive(Debug)]
pub(super) struct RuleSet {
    pub(super) classes: CharClasses,
    pub(super) alphabet: Alphabet,
    /// In a lexer, the symbol that marks a position in a text. It stands for no character.
    pub(super) mark: Option<Symbol>,
    pub(super) rules: Vec<Nfa>,
    /// A word of each rule that has one.
    pub(super) examples: Vec<Option<Word>>,
    /// All automata side by side, so that one run shows which of them match a word.
    union: Nfa,
    /// For each id, where the states of that automaton end in `union`.
    ends: Vec<usize>,
}

impl RuleSet {
    /// Brings the `automata` to common classes. The newline gets a class of its own, because the
    /// definition of a catch-all needs it.
    pub(super) fn new(
        automata: Vec<CharNfa>,
        options: &AuditOptions,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let universe = automata.first().map(|it| it.classes().universe());
        let (newline, chosen) = (CharSet::from('\n'), options.regex.alphabet());
        let own = CharClasses::new(
            universe.unwrap_or_default(),
            chosen.into_iter().chain([&newline]),
        );
        let classes = CharClasses::refinement(automata.iter().map(CharNfa::classes).chain([&own]));
        let mut alphabet = chosen.map_or_else(|| classes.alphabet(), |it| classes.symbols(it));
        let (mut rules, all_texts) = (Vec::new(), chosen.map(|_| algos::all_words(&alphabet)));
        for automaton in automata {
            let rule = (automaton.classes()).translate(automaton.nfa(), &classes, budget)?;
            rules.push(match &all_texts {
                Some(all_texts) => algos::try_intersect_trimmed(&rule, all_texts, budget)?,
                None => rule,
            });
        }
        let mark = (options.winner()).map(|_| Symbol::new(classes.num_classes() as u32));
        if let Some((winner, mark)) = options.winner().zip(mark) {
            rules = marked_rules(&rules, winner, mark, budget)?;
            alphabet = alphabet.union(&Alphabet::from_iter([mark]));
        }
        let (mut union, mut ends) = (Nfa::new(), Vec::new());
        for rule in &rules {
            algos::try_union_in_place(&mut union, rule, budget)?;
            ends.push(union.num_states());
        }
        Ok(Self {
            alphabet,
            mark,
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
        // An automaton that is both required and excluded leaves no word. A search can take long to
        // see that.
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
