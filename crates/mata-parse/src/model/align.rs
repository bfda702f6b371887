//! Moving several automata to one legend.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use hashbrown::HashMap;
use mata_core::{Alphabet, Budget, EdgeList, LimitError, Nfa, Symbol, SymbolNames};

use crate::model::automaton::{Automaton, Tapes};
use crate::model::bits::{Minterms, SymbolRanges};
use crate::model::chars::{CharClasses, CharSet, Universe};
use crate::model::code_points::code_points;
use crate::model::legend::spelling::Spelling;
use crate::model::legend::{AlphabetError, Legend, LegendKind, Meaning, NameMeaning, names};
use crate::model::options::ReadOptions;
use crate::text::error::ParseError;

/// The same automata over one common legend, so that a symbol means the same in all of them. Those
/// that have it already are borrowed.
///
/// | automata over | align to |
/// |---|---|
/// | numbers | the numbers of all |
/// | names, or names and numbers | the names of all |
/// | characters | the classes that all tell apart, in the widest universe |
/// | characters and names or numbers | characters, by the [`NameMeaning`] of `options` |
/// | a [chosen alphabet](Automaton::with_alphabet) and another one, or names, or numbers | the characters of all, by that [`NameMeaning`] too |
/// | bit vectors | the minterms of all guards, over the variables of all |
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::{Automaton, ReadOptions, align};
///
/// let explicit: Automaton = "@NFA-explicit\n%Initial p\n%Final q\np 120 q".parse()?;
/// let intervals: Automaton = "@NFA-intervals\n%Initial p\n%Final q\np [x] q".parse()?;
/// let aligned = align(&[&explicit, &intervals], &ReadOptions::new(), &Budget::new())?;
/// assert_eq!(aligned[0].nfa(), aligned[1].nfa());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// For any other mix, for a transducer, and at a limit.
#[inline]
pub fn align<'a>(
    automata: &[&'a Automaton],
    options: &ReadOptions,
    budget: &Budget,
) -> Result<Vec<Cow<'a, Automaton>>, AlphabetError> {
    if automata.iter().any(|it| it.tapes().is_some()) {
        let message =
            "a transducer (@NFT, or AT&T text with two labels) stands where an automaton is needed";
        return Err(AlphabetError::mismatch(message));
    }
    if automata.windows(2).all(|it| it[0].legend == it[1].legend) {
        return Ok(automata.iter().copied().map(Cow::Borrowed).collect());
    }
    align_different(automata, options, budget)
}

fn align_different<'a>(
    automata: &[&'a Automaton],
    options: &ReadOptions,
    budget: &Budget,
) -> Result<Vec<Cow<'a, Automaton>>, AlphabetError> {
    // Automata that were read together share their legend, which then needs only one map.
    let mut legends = Vec::new();
    let mut positions = HashMap::new();
    let mut position = |legend: &'a Legend| {
        let address = std::ptr::from_ref(legend.meaning());
        *positions.entry(address).or_insert_with(|| {
            legends.push(legend);
            legends.len() - 1
        })
    };
    let positions: Vec<_> = automata.iter().map(|it| position(&it.legend)).collect();
    let (common, maps) = common_legend(&legends, options, budget)?;
    let common = common.spelled(Spelling::merged(legends.iter().map(|it| it.spelling())));
    // A number that is an epsilon in one automaton may be a letter in the common alphabet. The
    // epsilons of such an automaton all become `Symbol::EPSILON`.
    let highest = common.alphabet().ranges().last().map(|range| *range.end());
    let meter = budget.meter("alphabet alignment");
    let aligned = automata.iter().zip(positions).map(|(&automaton, at)| {
        if automaton.legend == common {
            return Ok(Cow::Borrowed(automaton));
        }
        // A small automaton is too little work for `apply` to look at the clock, so look here.
        meter.check(0, 0)?;
        let merge_epsilons = highest >= Some(automaton.nfa.first_epsilon());
        Ok(Cow::Owned(Automaton {
            nfa: maps[at].apply(&automaton.nfa, merge_epsilons, budget)?,
            legend: common.clone(),
            extras: automaton.extras.clone(),
        }))
    });
    aligned.collect()
}

/// What the symbols of one legend become in another. The new symbols of an old one are its *image*.
pub(super) enum SymbolMap {
    Same,
    /// Entry `i` is the image of symbol `i`.
    Table(SymbolRanges),
    /// For symbols with gaps between them, which are listed in ascending order. Entry `i` of the
    /// table is the image of entry `i` of the list.
    Ranked(Vec<Symbol>, SymbolRanges),
}

fn common_legend(
    legends: &[&Legend],
    options: &ReadOptions,
    budget: &Budget,
) -> Result<(Legend, Vec<SymbolMap>), AlphabetError> {
    let has = |kind| legends.iter().any(|legend| legend.kind() == kind);
    if has(LegendKind::BitVectors) {
        common_minterms(legends, options, budget)
    } else if has(LegendKind::Characters) {
        common_classes(legends, options)
    } else if let Some(universe) = legends.iter().filter_map(|it| it.universe()).max() {
        match legends.iter().any(|it| it.other_letters().is_some()) {
            true => common_classes(legends, options),
            false => common_characters(legends, universe, options),
        }
    } else if has(LegendKind::Names) {
        common_names(legends, options)
    } else {
        let alphabets = Vec::from_iter(legends.iter().map(|legend| legend.alphabet()));
        let all = Alphabet::from_ranges(alphabets.iter().flat_map(Alphabet::ranges));
        Ok((
            all.into(),
            legends.iter().map(|_| SymbolMap::Same).collect(),
        ))
    }
}

fn common_minterms(
    legends: &[&Legend],
    options: &ReadOptions,
    budget: &Budget,
) -> Result<(Legend, Vec<SymbolMap>), AlphabetError> {
    let mut parts = Vec::new();
    for legend in legends {
        let other = match legend.meaning() {
            Meaning::BitVectors(minterms) => {
                parts.push(minterms);
                continue;
            }
            _ if legend.alphabet().is_empty() => continue,
            Meaning::Characters(_) => "characters (a regex or @NFA-intervals)",
            _ => "explicit symbols (@NFA-explicit)",
        };
        return Err(AlphabetError::mismatch(format!(
            "an automaton over bit vectors (@NFA-bits) cannot be combined with one over {other}"
        )));
    }
    let found = Minterms::refinement(&parts, &options.limits, budget);
    let (finer, tables) = found.map_err(AlphabetError::past_limit)?;
    let mut tables = tables.into_iter();
    let maps = legends.iter().map(|legend| {
        let table = legend.variables().and_then(|_| tables.next());
        table.map_or(SymbolMap::Same, SymbolMap::Table)
    });
    Ok((Legend::new(Meaning::BitVectors(finer)), maps.collect()))
}

/// The names of an explicit legend, in the order of its symbols.
fn names_of<'a>(
    legend: &'a Legend,
    options: &ReadOptions,
) -> Result<Cow<'a, SymbolNames>, AlphabetError> {
    if let Some(names) = legend.names() {
        return Ok(Cow::Borrowed(names));
    }
    let (alphabet, max) = (legend.alphabet(), options.limits.symbols);
    if alphabet.len() > max as u64 {
        let error = ParseError::too_many("symbols", max);
        return Err(AlphabetError::past_limit(error));
    }
    Ok(Cow::Owned(
        alphabet.iter().map(|it| it.to_string()).collect(),
    ))
}

/// The table that takes the symbols of an explicit legend, in order, to `images`. The symbol for
/// other letters gets the rest of `all`.
fn table_to(
    legend: &Legend,
    images: impl Iterator<Item = Option<Symbol>>,
    all: &Alphabet,
) -> SymbolRanges {
    let mut table = Vec::from_iter(images.map(|image| Vec::from_iter(image.map(|it| it..=it))));
    if let Some(other) = legend.other_letters() {
        table[other.index()].clear();
        let taken = Alphabet::from_ranges(table.iter().flatten().cloned());
        table[other.index()].extend(all.difference(&taken).ranges());
    }
    table
}

/// [`table_to`] as a map.
pub(super) fn map_to(
    legend: &Legend,
    images: impl Iterator<Item = Option<Symbol>>,
    all: &Alphabet,
) -> SymbolMap {
    let table = table_to(legend, images, all);
    match legend.meaning() {
        Meaning::Numbers(alphabet) => SymbolMap::Ranked(alphabet.iter().collect(), table),
        _ => SymbolMap::Table(table),
    }
}

fn common_names(
    legends: &[&Legend],
    options: &ReadOptions,
) -> Result<(Legend, Vec<SymbolMap>), AlphabetError> {
    let tables = legends.iter().map(|legend| names_of(legend, options));
    let tables = tables.collect::<Result<Vec<_>, _>>()?;
    let all = tables.iter().flat_map(|table| table.iter());
    let mut keys: Vec<_> = all.map(|(_, name)| names::natural_key(name)).collect();
    keys.sort();
    let common: SymbolNames = keys.iter().map(|key| key.2).collect();
    let maps = legends.iter().zip(&tables).map(|(legend, table)| {
        let images = table.iter().map(|(_, name)| common.symbol(name));
        map_to(legend, images, &common.alphabet())
    });
    let maps = maps.collect();
    Ok((common.into(), maps))
}

/// The character that each symbol of an explicit legend is, in order.
pub(super) fn characters_of(
    legend: &Legend,
    options: &ReadOptions,
) -> Result<Vec<Option<char>>, AlphabetError> {
    let meaning = match (legend.meaning(), options.name_meaning) {
        _ if legend.universe().is_some() => NameMeaning::Characters,
        (Meaning::Numbers(_), NameMeaning::Detect) => NameMeaning::CodePoints,
        (_, meaning) => meaning,
    };
    names::characters(&*names_of(legend, options)?, meaning)
}

/// The least universe that has all these `characters`.
fn least_universe(mut characters: impl Iterator<Item = char>) -> Universe {
    match characters.all(|it| it <= Universe::Bytes.last()) {
        true => Universe::Bytes,
        false => Universe::Unicode,
    }
}

fn common_characters(
    legends: &[&Legend],
    universe: Universe,
    options: &ReadOptions,
) -> Result<(Legend, Vec<SymbolMap>), AlphabetError> {
    let tables = legends.iter().map(|legend| characters_of(legend, options));
    let tables = tables.collect::<Result<Vec<_>, _>>()?;
    let all = CharSet::from_iter(tables.iter().flatten().flatten().copied());
    let common = Legend::of_characters(&all, universe.max(least_universe(all.iter())));
    let maps = legends.iter().zip(tables).map(|(legend, table)| {
        let images = table.into_iter().map(|it| common.symbol_named(it?));
        map_to(legend, images, &common.alphabet())
    });
    let maps = maps.collect();
    Ok((common, maps))
}

fn common_classes(
    legends: &[&Legend],
    options: &ReadOptions,
) -> Result<(Legend, Vec<SymbolMap>), AlphabetError> {
    let mut partitions = Vec::new();
    let mut characters = Vec::new();
    for legend in legends {
        if let Some(classes) = legend.classes() {
            partitions.push(Cow::Borrowed(classes));
            characters.push(Vec::new());
            continue;
        }
        let own = characters_of(legend, options)?;
        let least = || least_universe(own.iter().flatten().copied());
        let universe = legend.universe().unwrap_or_else(least);
        let sets: Vec<_> = own.iter().flatten().copied().map(CharSet::from).collect();
        partitions.push(Cow::Owned(CharClasses::new(universe, &sets)));
        characters.push(own);
    }
    let common = CharClasses::refinement(partitions.iter().map(|classes| &**classes));
    let maps = legends.iter().zip(characters).map(|(legend, own)| {
        let Some(classes) = legend.classes() else {
            let images = own.into_iter().map(|it| common.symbol(it?));
            return map_to(legend, images, &common.alphabet());
        };
        let mut table = vec![Vec::new(); classes.num_classes()];
        for (range, class) in classes.ranges() {
            table[class.index()].extend(common.starting_in(range));
        }
        SymbolMap::Table(table)
    });
    let maps = maps.collect();
    Ok((common.into(), maps))
}

impl SymbolMap {
    fn image(&self, symbols: RangeInclusive<Symbol>) -> Alphabet {
        let (first, last) = (symbols.start(), symbols.end());
        let rows = match self {
            Self::Same => return Alphabet::from_ranges([symbols]),
            // A transducer's wildcard is no name, and stays.
            Self::Table(_) if *first == Tapes::ANY => return Alphabet::from_ranges([symbols]),
            Self::Table(table) => &table[first.index()..=last.index()],
            Self::Ranked(members, table) => {
                let start = members.partition_point(|member| member < first);
                &table[start..=start + (last.index() - first.index())]
            }
        };
        Alphabet::from_ranges(rows.iter().flatten().cloned())
    }

    pub(super) fn apply(
        &self,
        nfa: &Nfa,
        merge_epsilons: bool,
        budget: &Budget,
    ) -> Result<Nfa, LimitError> {
        let mut meter = budget.meter("alphabet alignment");
        let mut edges = EdgeList::with_capacity(nfa.delta().num_runs());
        let (mut images, mut cached_bytes) = (HashMap::new(), 0);
        for source in nfa.states() {
            for run in nfa.letter_runs(source) {
                let mut work = 0;
                let image = images.entry(run.range()).or_insert_with(|| {
                    let image = self.image(run.range());
                    work = run.num_symbols() as usize;
                    cached_bytes += 64 + 8 * image.ranges().len();
                    image
                });
                for symbols in image.ranges() {
                    for &target in run.targets {
                        edges.push(source, symbols.clone(), target);
                    }
                    work += run.targets.len();
                }
                meter.step(work, 0, || cached_bytes + edges.memory_usage())?;
            }
            for run in nfa.epsilon_runs(source) {
                let merged = merge_epsilons.then_some(Symbol::EPSILON..=Symbol::EPSILON);
                for &target in run.targets {
                    edges.push(source, merged.clone().unwrap_or(run.range()), target);
                }
            }
        }
        let mut delta = edges.finish(budget)?;
        delta.grow(nfa.num_states());
        let mut moved = Nfa::from_parts(delta, nfa.initial().clone(), nfa.finals().clone());
        if !merge_epsilons {
            moved.set_first_epsilon(nfa.first_epsilon());
        }
        Ok(moved)
    }
}

impl Automaton {
    /// The same automaton with each character as its own symbol, numbered by its code point, which
    /// is how string solvers and transducers want it. Names are read as `options` say.
    ///
    /// ```
    /// use mata_core::{Budget, Symbol};
    /// use mata_parse::{Automaton, ReadOptions};
    ///
    /// let classes: Automaton = "@NFA-intervals\np [a-c] q".parse()?;
    /// let points = classes.to_code_points(&ReadOptions::new(), &Budget::new())?;
    /// assert!(points.nfa().used_symbols().iter().eq([97, 98, 99].map(Symbol::new)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the letters are bit vectors or names that are not characters, and at a limit.
    pub fn to_code_points(
        &self,
        options: &ReadOptions,
        budget: &Budget,
    ) -> Result<Self, AlphabetError> {
        match self.legend.meaning() {
            Meaning::Numbers(_) => Ok(self.clone()),
            Meaning::BitVectors(_) => {
                let message = "bit vectors (@NFA-bits) cannot be read as characters";
                Err(AlphabetError::mismatch(message))
            }
            Meaning::Names(_) => {
                let characters = characters_of(&self.legend, options)?.into_iter();
                let images = characters.map(|it| it.map(Symbol::from));
                let table = table_to(&self.legend, images, &Universe::Unicode.code_points());
                Ok(self.with_numbers(table, budget)?)
            }
            Meaning::Characters(classes) => Ok(self.with_classes_split(classes, budget)?),
        }
    }

    /// Shared with mata, and not a part of the API. The automaton in which name `i` has become the
    /// symbol `numbers[i]`. The symbol for any other letter becomes all the remaining symbols.
    #[doc(hidden)]
    pub fn renumbered(&self, numbers: &[Symbol], budget: &Budget) -> Result<Nfa, LimitError> {
        debug_assert_eq!(
            self.legend.names().map(SymbolNames::len),
            Some(numbers.len())
        );
        let letters = Alphabet::integers(Tapes::ANY.get());
        let table = table_to(&self.legend, numbers.iter().copied().map(Some), &letters);
        SymbolMap::Table(table).apply(&self.nfa, true, budget)
    }

    /// [`to_code_points`](Self::to_code_points), given its `classes`.
    pub(crate) fn with_classes_split(
        &self,
        classes: &CharClasses,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let mut table = vec![Vec::new(); classes.num_classes()];
        for (range, class) in classes.ranges() {
            table[class.index()].extend(code_points(range));
        }
        self.with_numbers(table, budget)
    }

    fn with_numbers(&self, table: SymbolRanges, budget: &Budget) -> Result<Self, LimitError> {
        let wildcard = (self.tapes().is_some() && self.nfa.used_symbols().contains(Tapes::ANY))
            .then_some(Tapes::ANY..=Tapes::ANY);
        let alphabet = Alphabet::from_ranges(table.iter().flatten().cloned().chain(wildcard));
        self.with_images(table, Legend::bare(alphabet), budget)
    }

    /// The automaton over `legend` in which symbol `i` has become the symbols of `table[i]`.
    pub(crate) fn with_images(
        &self,
        table: SymbolRanges,
        legend: Legend,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let highest = legend.alphabet().ranges().last().map(|range| *range.end());
        // An epsilon among the code points may be another automaton's letter.
        let merge_epsilons = highest.max(Some(char::MAX.into())) >= Some(self.nfa.first_epsilon());
        Ok(Self {
            nfa: SymbolMap::Table(table).apply(&self.nfa, merge_epsilons, budget)?,
            legend,
            extras: self.extras.clone(),
        })
    }
}
