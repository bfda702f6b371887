//! Giving symbols to the sections that were read together, and building their automata.
//!
//! Symbols are numbered so that natural ranges stay contiguous, because a `Delta` stores and
//! processes a run of neighbouring symbols as one.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use mata_core::{Alphabet, Budget, EdgeList, LimitError, Nfa, Symbol, SymbolNames};

use super::close::{Draft, LetterMeaning};
use super::labels::Labels;
use crate::model::automaton::{Automaton, Extras};
use crate::model::bits::{Minterms, SymbolRanges, formula};
use crate::model::chars::{CharClasses, Universe};
use crate::model::legend::spelling::Spelling;
use crate::model::legend::{Legend, Meaning, names};
use crate::text::error::ParseError;
use crate::text::limits::ReadLimits;

pub(crate) fn assemble(
    drafts: Vec<Draft>,
    mut labels: Labels,
    limits: &ReadLimits,
    budget: &Budget,
) -> Result<Vec<Automaton>, ParseError> {
    let names = shared_names(&drafts, &labels);
    let minterms = shared_minterms(&drafts, &mut labels, limits, budget)?;
    let partitions = [Universe::Unicode, Universe::Bytes].map(|it| shared_classes(&drafts, it));
    let mut images = Images::default();
    let (mut meter, mut held) = (budget.meter("reading"), 0);
    let automata = drafts.into_iter().map(|draft| {
        const SHARED: &str = "every kind of section in use has a legend";
        images.ranges.clear();
        let letters = draft.letters.iter().copied();
        let legend = match &draft.meaning {
            LetterMeaning::Names => {
                let (legend, symbols) = names.as_ref().expect(SHARED);
                let symbol = |label: u32| symbols[label as usize];
                (letters.clone()).for_each(|label| images.set_one(label, symbol(label)));
                // In one section, "any other letter" includes the letters that only other sections name.
                if let Some(other) = legend.other_letters()
                    && let Some(label) = letters.clone().find(|&it| symbol(it) == other)
                {
                    let own = Alphabet::from_iter(letters.filter(|&it| it != label).map(symbol));
                    images.set(label, legend.alphabet().difference(&own).ranges());
                }
                legend.clone()
            }
            LetterMeaning::Numbers(numbers) => {
                (letters.zip(numbers)).for_each(|(label, &number)| images.set_one(label, number));
                Legend::from(Alphabet::from_iter(numbers.iter().copied()))
                    .spelled(number_spelling(&draft, numbers, &labels))
            }
            LetterMeaning::Bits(_) => {
                let (legend, ranges) = minterms.as_ref().expect(SHARED);
                letters.for_each(|label| images.set(label, ranges[label as usize].iter().cloned()));
                legend.clone()
            }
            LetterMeaning::Characters(universe, sets) => {
                let legend = partitions[usize::from(*universe == Universe::Bytes)].as_ref();
                let classes = legend.and_then(Legend::classes).expect(SHARED);
                for (label, set) in letters.zip(sets) {
                    images.set(label, classes.symbols(set).ranges());
                }
                legend.expect(SHARED).clone()
            }
        };
        for &(label, symbol) in &draft.reserved {
            images.set_one(label, symbol);
        }
        // With kept numbers, a short section can ask for many states.
        let work = 64 + draft.num_states + draft.edges.len();
        meter.step(work, 0, || held + 16 * draft.num_states)?;
        let (nfa, extras) = build_nfa(draft, &images, budget)?;
        held += nfa.memory_usage();
        Ok(Automaton {
            nfa,
            legend,
            extras: Some(Arc::new(extras)),
        })
    });
    automata.collect()
}

/// The distinct labels, ascending, of the letters of the drafts that `is_wanted` picks. Returns
/// `None` if it picks no draft.
fn letters_of(drafts: &[Draft], is_wanted: impl Fn(&LetterMeaning) -> bool) -> Option<Vec<u32>> {
    let mut wanted = drafts.iter().filter(|it| is_wanted(&it.meaning)).peekable();
    wanted.peek()?;
    let mut is_used = Vec::new();
    for &label in wanted.flat_map(|draft| &draft.letters) {
        is_used.resize(is_used.len().max(label as usize + 1), false);
        is_used[label as usize] = true;
    }
    let labels = (0..).zip(is_used);
    Some(labels.filter(|it| it.1).map(|it| it.0).collect())
}

/// The legend of the explicit sections, and the symbol of each label.
fn shared_names(drafts: &[Draft], labels: &Labels) -> Option<(Legend, Vec<Symbol>)> {
    let letters = letters_of(drafts, |it| matches!(it, LetterMeaning::Names))?;
    let key = |label| (names::natural_key(labels.explicit.text(label)), label);
    let mut sorted: Vec<_> = letters.into_iter().map(key).collect();
    sorted.sort();
    let (mut names, mut symbols) = (SymbolNames::new(), vec![Symbol::MIN; labels.explicit.len()]);
    for (_, label) in sorted {
        symbols[label as usize] = names.intern(labels.explicit.text(label));
    }
    Some((
        Legend::from(names).spelled(labels.symbol_spelling.clone()),
        symbols,
    ))
}

/// How a transducer spells its numbers, such as `a7` or `07`. A bare `Nfa` is written plainly.
fn number_spelling(draft: &Draft, numbers: &[Symbol], labels: &Labels) -> Spelling {
    let mut spelling = Spelling::default();
    spelling.is_bare = !draft.keeps_numbers;
    if draft.extras.tapes.is_some() {
        for (&label, number) in draft.letters.iter().zip(numbers) {
            let token = labels.symbol_spelling.symbol(labels.explicit.text(label));
            spelling.record(&number.to_string(), &token);
        }
    }
    spelling
}

/// The legend of the bits sections, and the symbols of each label.
fn shared_minterms(
    drafts: &[Draft],
    labels: &mut Labels,
    limits: &ReadLimits,
    budget: &Budget,
) -> Result<Option<(Legend, SymbolRanges)>, ParseError> {
    let Some(letters) = letters_of(drafts, |it| matches!(it, LetterMeaning::Bits(_))) else {
        return Ok(None);
    };
    let take = |&label: &u32| std::mem::take(&mut labels.formulae[label as usize]);
    let mut guards: Vec<_> = letters.iter().map(take).collect();

    // `%Epsilon e` may come after a transition under `e`, which was then read as a variable. So
    // keep only the variables that are declared, or that a remaining guard has.
    let mut is_variable = vec![false; labels.variables.len()];
    let declared = drafts.iter().flat_map(|draft| match &draft.meaning {
        LetterMeaning::Bits(declared) => &declared[..],
        _ => &[],
    });
    let used = guards.iter().flat_map(|guard| formula::variables(guard));
    (used.chain(declared.copied())).for_each(|variable| is_variable[variable as usize] = true);
    let (mut variables, mut renaming) = (Vec::new(), Vec::new());
    for ((_, name), is_variable) in labels.variables.iter().zip(is_variable) {
        renaming.push(variables.len() as u32);
        variables.extend(is_variable.then(|| name.to_owned()));
    }
    if variables.len() < renaming.len() {
        (guards.iter_mut()).for_each(|guard| formula::rename(guard, &renaming));
    }

    let minterms = Minterms::new(variables.into(), guards, limits, budget)?;
    let mut ranges = vec![Vec::new(); labels.bits.len()];
    for (label, symbols) in letters.into_iter().zip(minterms.symbols_by_guard()) {
        ranges[label as usize] = symbols;
    }
    let spelling = std::mem::take(&mut labels.variable_spelling);
    Ok(Some((
        Legend::new(Meaning::BitVectors(minterms)).spelled(spelling),
        ranges,
    )))
}

/// The legend of the intervals sections over `universe`.
fn shared_classes(drafts: &[Draft], universe: Universe) -> Option<Legend> {
    let mut sets = None;
    for draft in drafts {
        if let LetterMeaning::Characters(own, found) = &draft.meaning
            && *own == universe
        {
            sets.get_or_insert_with(Vec::new).extend(found);
        }
    }
    let mut sets = sets?;
    sets.sort_unstable();
    sets.dedup();
    Some(CharClasses::new(universe, sets).into())
}

/// The symbols of each label of one section.
#[derive(Default)]
pub(super) struct Images {
    spans: Vec<Range<usize>>,
    ranges: Vec<(Symbol, Symbol)>,
}

impl Images {
    fn set(&mut self, label: u32, ranges: impl Iterator<Item = RangeInclusive<Symbol>>) {
        let (label, start) = (label as usize, self.ranges.len());
        self.ranges.extend(ranges.map(RangeInclusive::into_inner));
        self.spans.resize(self.spans.len().max(label + 1), 0..0);
        self.spans[label] = start..self.ranges.len();
    }

    pub(super) fn set_one(&mut self, label: u32, symbol: Symbol) {
        self.set(label, std::iter::once(symbol..=symbol));
    }
}

pub(super) fn build_nfa(
    draft: Draft,
    images: &Images,
    budget: &Budget,
) -> Result<(Nfa, Extras), LimitError> {
    let mut meter = budget.meter("reading");
    let mut edges = EdgeList::with_capacity(draft.edges.len().min(1 << 12));
    for [source, label, target] in draft.edges {
        let ranges = &images.ranges[images.spans[label as usize].clone()];
        for &(first, last) in ranges {
            edges.push(source.into(), first..=last, target.into());
        }
        meter.step(ranges.len(), 0, || edges.memory_usage())?;
    }
    for [source, _, target] in draft.epsilon_edges {
        edges.push(
            source.into(),
            Symbol::EPSILON..=Symbol::EPSILON,
            target.into(),
        );
    }
    let mut delta = edges.finish(budget)?;
    delta.try_grow(draft.num_states)?;
    let nfa = Nfa::from_parts(delta, draft.initial.into(), draft.finals.into());
    Ok((nfa.with_first_epsilon(draft.first_epsilon), draft.extras))
}
