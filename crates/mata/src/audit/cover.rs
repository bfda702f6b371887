//! Which rules make a rule redundant.
//!
//! Comparing all pairs would take n² inclusion checks. Instead, a word of the rule is run through
//! all rules at once: only those that match it can cover the rule, and each failed check gives
//! another such word. The cover by several rules grows in the same way, one rule for each word
//! that is still left out, as in counterexample-guided refinement (Clarke et al., 2000).

use mata_algos::{self as algos, Query};
use mata_core::{Alphabet, Budget, LimitError, Nfa, Symbol, Word};
use mata_parse::chars::{CharClasses, CharNfa};

/// What was found about one rule. Rules are named by their positions in the [`RuleSet`].
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Redundancy {
    Empty,
    /// It has the same words as this earlier rule.
    Duplicate(usize),
    /// This rule has all its words, and more.
    Covered(usize),
    /// These earlier rules have all its words between them.
    CoveredTogether(Vec<usize>),
}

/// Rules over common classes of characters.
#[derive(Debug)]
pub(super) struct RuleSet {
    classes: CharClasses,
    alphabet: Alphabet,
    rules: Vec<Nfa>,
    /// A word of each rule that has one.
    examples: Vec<Option<Word>>,
    /// All rules side by side, and where the states of each end.
    union: Nfa,
    ends: Vec<usize>,
}

impl RuleSet {
    pub(super) fn new(automata: Vec<CharNfa>, budget: &Budget) -> Result<Self, LimitError> {
        let classes = CharClasses::refinement(automata.iter().map(CharNfa::classes));
        let (mut rules, mut union, mut ends) = (Vec::new(), Nfa::new(), Vec::new());
        for automaton in automata {
            let rule = automaton
                .classes()
                .translate(automaton.nfa(), &classes, budget)?;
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

    /// Adds to `found` why `rule` is redundant, if it is. On an error there may be more to find.
    pub(super) fn examine(
        &self,
        rule: usize,
        found: &mut Vec<Redundancy>,
        budget: &Budget,
    ) -> Result<(), LimitError> {
        let Some(example) = &self.examples[rule] else {
            found.push(Redundancy::Empty);
            return Ok(());
        };
        let mut others = self.matching(example, budget)?;
        others.retain(|&other| other != rule);
        let (earlier, later) = others.split_at(others.partition_point(|&other| other < rule));
        let by_earlier = self.by_one(rule, earlier, found, budget);
        if !found.is_empty() {
            return by_earlier;
        }
        let by_later = self.by_one(rule, later, found, budget);
        let cover = self.by_several(rule, earlier.first().copied(), budget)?;
        found.extend(
            cover
                .filter(|rules| rules.len() > 1)
                .map(Redundancy::CoveredTogether),
        );
        by_earlier.and(by_later)
    }

    /// Looks for an earlier duplicate among `candidates`, and else for the first that is larger.
    fn by_one(
        &self,
        rule: usize,
        candidates: &[usize],
        found: &mut Vec<Redundancy>,
        budget: &Budget,
    ) -> Result<(), LimitError> {
        let (mut larger, mut outcome, mut words) = (None, Ok(()), Vec::<Word>::new());
        for &other in candidates {
            let may_be_equal =
                (self.examples[other].iter()).all(|word| algos::accepts(&self.rules[rule], word));
            let is_open = larger.is_none() || (may_be_equal && other < rule);
            if !is_open
                || !words
                    .iter()
                    .all(|word| algos::accepts(&self.rules[other], word))
            {
                continue;
            }
            let is_equal = self
                .word_outside(rule, &[other], budget)
                .and_then(|word| match word {
                    Some(word) => {
                        words.push(word);
                        Ok(None)
                    }
                    None => Ok(Some(
                        may_be_equal && self.word_outside(other, &[rule], budget)?.is_none(),
                    )),
                });
            match is_equal {
                Ok(Some(true)) if other < rule => {
                    found.push(Redundancy::Duplicate(other));
                    return Ok(());
                }
                Ok(Some(false)) => larger = larger.or(Some(other)),
                Ok(_) => {}
                Err(limit) => outcome = Err(limit),
            }
            budget.meter("the audit").check(0, 0)?;
        }
        found.extend(larger.map(Redundancy::Covered));
        if larger.is_some() { Ok(()) } else { outcome }
    }

    /// Earlier rules that cover `rule` together, starting from the `first` that matches its example.
    fn by_several(
        &self,
        rule: usize,
        first: Option<usize>,
        budget: &Budget,
    ) -> Result<Option<Vec<usize>>, LimitError> {
        let (mut cover, mut next) = (Vec::new(), first);
        loop {
            let Some(other) = next.filter(|&other| other < rule) else {
                return Ok(None);
            };
            cover.push(other);
            match self.word_outside(rule, &cover, budget)? {
                Some(word) => next = self.matching(&word, budget)?.first().copied(),
                None => break,
            }
        }
        // A rule that was added later may do the work of one before it.
        for at in (0..cover.len() - 1).rev() {
            let without = [&cover[..at], &cover[at + 1..]].concat();
            if self.word_outside(rule, &without, budget) == Ok(None) {
                cover = without;
            }
        }
        cover.sort_unstable();
        Ok(Some(cover))
    }

    /// A text that both rules match.
    pub(super) fn overlap(
        &self,
        pair: [usize; 2],
        budget: &Budget,
    ) -> Result<Option<String>, LimitError> {
        let mut query = Query::new(&self.alphabet);
        let operands = pair.map(|rule| query.automaton(&self.rules[rule]));
        let both = query.and(operands);
        let spell = |symbol| self.classes.class(symbol).example();
        Ok((query.find_word(both, budget)?)
            .map(|word| word.into_iter().filter_map(spell).collect()))
    }

    fn word_outside(
        &self,
        rule: usize,
        others: &[usize],
        budget: &Budget,
    ) -> Result<Option<Word>, LimitError> {
        // The same automaton twice can be a hard question for a search.
        if others
            .iter()
            .any(|&other| self.rules[other] == self.rules[rule])
        {
            return Ok(None);
        }
        let mut query = Query::new(&self.alphabet);
        let mut operands = vec![query.automaton(&self.rules[rule])];
        operands.extend(
            others
                .iter()
                .map(|&other| !query.automaton(&self.rules[other])),
        );
        let outside = query.and(operands);
        query.find_word(outside, budget)
    }

    /// The rules that match `word`, ascending.
    fn matching(&self, word: &[Symbol], budget: &Budget) -> Result<Vec<usize>, LimitError> {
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
