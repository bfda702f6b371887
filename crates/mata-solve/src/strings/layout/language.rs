//! The automaton of a regex, run over cells that may each have several characters.

use std::sync::Arc;

use hashbrown::HashMap;
use mata_algos::{trim, try_remove_epsilon, try_reverse};
use mata_core::{Alphabet, Budget, Nfa, State};
use mata_parse::chars::CharClasses;
use mata_parse::regex::terms::TermId;
use mata_regex::on_terms;
use mata_strings::{Lengths, try_lengths};

use super::periods::Period;
use super::sets::{Set, characters};
use crate::expr::no_answer::NoAnswer;
use crate::strings::regexes::Regexes;

/// Ascending.
pub(super) type States = Vec<State>;

pub(super) struct Language {
    /// It is trimmed, so every run can be a part of an accepting one.
    pub(super) forward: Nfa,
    pub(super) backward: Nfa,
    pub(super) classes: CharClasses,
    pub(super) lengths: Lengths,
    /// The characters of its words.
    pub(super) letters: Set,
    /// Those at each position, counted from the start and from the end.
    pub(super) periods: [Option<Arc<Period>>; 2],
}

impl Language {
    pub(super) fn new(
        regex: TermId,
        regexes: &mut Regexes,
        budget: &Budget,
    ) -> Result<Self, NoAnswer> {
        let classes = regexes.terms.classes(&[regex]);
        let mut forward = on_terms::automaton(&mut regexes.terms, regex, &classes, budget)?;
        if forward.has_epsilon() {
            forward = try_remove_epsilon(&forward, budget)?;
        }
        trim(&mut forward);
        let backward = try_reverse(&forward, budget)?;
        Ok(Self {
            periods: [&forward, &backward]
                .map(|it| Period::of(it, &classes, regexes).map(Arc::new)),
            backward,
            lengths: try_lengths(&forward, budget)?,
            letters: regexes
                .terms
                .set(classes.chars(forward.used_symbols().ranges())),
            forward,
            classes,
        })
    }

    pub(super) fn memory_usage(&self) -> usize {
        1024 + 2 * self.forward.memory_usage()
    }

    /// For each of the `sets`, the symbols that have one of its characters.
    pub(super) fn symbols(&self, sets: &[Set], regexes: &Regexes) -> HashMap<Set, Alphabet> {
        let mut all = HashMap::new();
        for &set in sets {
            all.entry(set).or_insert_with(|| {
                let own = characters(regexes, set);
                let firsts = own
                    .ranges()
                    .filter_map(|it| self.classes.symbol(*it.start()));
                let later = self
                    .classes
                    .ranges()
                    .filter(|it| own.contains(*it.0.start()));
                Alphabet::from_iter(firsts.chain(later.map(|it| it.1)))
            });
        }
        all
    }

    /// The characters that lead from one of the `sources` to one of the `targets`.
    pub(super) fn between(
        &self,
        sources: &[State],
        targets: &[State],
        regexes: &mut Regexes,
    ) -> Set {
        let runs = sources.iter().flat_map(|&it| self.forward.post(it).runs());
        let useful = runs.filter(|run| {
            run.targets
                .iter()
                .any(|it| targets.binary_search(it).is_ok())
        });
        let symbols = Alphabet::from_ranges(useful.map(|it| it.range()));
        regexes.terms.set(self.classes.chars(symbols.ranges()))
    }
}

pub(super) fn sorted(states: impl IntoIterator<Item = State>) -> States {
    let mut states = Vec::from_iter(states);
    states.sort_unstable();
    states.dedup();
    states
}

/// Where one of the `symbols` leads from one of the `states`.
pub(super) fn after(nfa: &Nfa, states: &[State], symbols: &Alphabet) -> States {
    let runs = states.iter().flat_map(|&it| nfa.post(it).runs());
    let open = runs.filter(|run| symbols.ranges_in(run.range()).next().is_some());
    sorted(open.flat_map(|it| it.targets).copied())
}

/// The states before the first of the `cells` and after each, up to the first time that there are none.
pub(super) fn run<'a>(
    nfa: &Nfa,
    start: States,
    cells: impl Iterator<Item = &'a Alphabet>,
    budget: &Budget,
) -> Result<Vec<States>, NoAnswer> {
    let (mut layers, mut held, mut meter) = (vec![start], 0, budget.meter("matching a row"));
    for symbols in cells {
        let last = &layers[layers.len() - 1];
        if last.is_empty() {
            break;
        }
        held += 32 + size_of_val(&**last);
        meter.step(8 * last.len(), 0, || held)?;
        layers.push(after(nfa, last, symbols));
    }
    Ok(layers)
}
