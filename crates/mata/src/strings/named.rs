//! A transducer with the names that its file gave to its letters.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use mata_algos::try_rename_symbols;
use mata_core::{Budget, EdgeList, Nfa, Symbol, SymbolNames};
use mata_parse::Automaton;
use mata_strings::{Transducer, TransducerError};

use super::files::{transducer_from_automaton, transducer_to_automaton};
use crate::Error;

/// What a file calls the letters that it does not name.
const OTHER_LETTERS: &str = "@_IDENTITY_SYMBOL_@";
/// The highest letter. A transition reads it only if it reads all the letters that have no name.
const LAST_LETTER: Symbol = Symbol::new(Transducer::ANY.get() - 1);

/// A [`Transducer`] with the names of its letters, if they have any. Clones share the transducer.
///
/// A transducer reads and writes numbers, while a file may call its letters `cat` and `dog`. This
/// type keeps those names through operations, so that a result is written with them.
///
/// ```
/// use mata::Budget;
/// use mata::strings::NamedTransducer;
///
/// let budget = Budget::new();
/// // One state, which reads `cat` and writes `dog`.
/// let named = NamedTransducer::from_automaton(&"0 0 cat dog\n0".parse()?, None, &budget)?;
/// let [cat, dog] = ["cat", "dog"].map(|name| named.table().unwrap().symbol(name).unwrap());
/// assert_eq!(named.transducer().apply(&[cat, cat], &budget)?, Some(vec![dog, dog]));
/// # Ok::<(), mata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct NamedTransducer {
    transducer: Arc<Transducer>,
    names: Option<Arc<Names>>,
}

#[derive(Debug, PartialEq)]
enum Names {
    /// Each name is one character, and its number is its code point.
    Characters(BTreeSet<char>),
    Table(SymbolNames),
}

impl Names {
    fn by_symbol(&self) -> BTreeMap<Symbol, String> {
        match self {
            Self::Characters(all) => all.iter().map(|&it| (it.into(), it.into())).collect(),
            Self::Table(table) => table.iter().map(|(it, name)| (it, name.into())).collect(),
        }
    }

    /// The names of both. The first of the two that is a table keeps its numbers.
    fn joined(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Characters(own), Self::Characters(more)) => Self::Characters(own | more),
            (Self::Table(table), more) | (more, Self::Table(table)) => {
                let mut table = table.clone();
                for name in more.by_symbol().values() {
                    table.intern(name);
                }
                Self::Table(table)
            }
        }
    }
}

impl From<Transducer> for NamedTransducer {
    /// Its letters are only numbers.
    fn from(transducer: Transducer) -> Self {
        Self {
            transducer: Arc::new(transducer),
            names: None,
        }
    }
}

impl NamedTransducer {
    /// The transducer of an `@NFT-explicit` section or of AT&T text.
    ///
    /// Symbols that are numbers stay so. Names get their numbers from `table`, which grows by the new
    /// ones. Without one, names of one character each are their code points, and others count from 0.
    ///
    /// ```
    /// use mata::strings::NamedTransducer;
    /// use mata::{Budget, SymbolNames};
    ///
    /// let mut table = SymbolNames::from_iter(["dog"]);
    /// NamedTransducer::from_automaton(&"0 0 cat dog\n0".parse()?, Some(&mut table), &Budget::new())?;
    /// assert!(table.iter().map(|(_, name)| name).eq(["dog", "cat"]));
    /// # Ok::<(), mata::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`transducer_from_automaton`].
    pub fn from_automaton(
        automaton: &Automaton,
        table: Option<&mut SymbolNames>,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let Some((tapes, names)) = automaton.tapes().zip(automaton.legend().names()) else {
            return transducer_from_automaton(automaton, budget).map(Self::from);
        };
        let own = names
            .iter()
            .map(|(_, name)| name)
            .filter(|&name| name != OTHER_LETTERS);
        let characters = own.clone().map(|name| name.parse::<char>().ok()).collect();
        let kept = match (table, characters) {
            (Some(table), _) => {
                own.for_each(|name| _ = table.intern(name));
                Names::Table(table.clone())
            }
            (None, Some(characters)) => Names::Characters(characters),
            (None, None) => Names::Table(own.collect()),
        };
        // The name for other letters gets no number of its own, but all that are left.
        let number = |name: &str| match &kept {
            Names::Characters(_) => name.parse::<char>().ok().map(Symbol::from),
            Names::Table(table) => table.symbol(name),
        };
        let numbers = names
            .iter()
            .map(|(_, name)| number(name).unwrap_or(Transducer::ANY));
        let nfa = automaton.renumbered(&Vec::from_iter(numbers), budget)?;
        let transducer =
            match Transducer::from_levels(&nfa, tapes.levels(), tapes.num_tapes(), budget) {
                // The same fault, told with the name that the state has in the file.
                Err(error) if error.state().is_some() => {
                    transducer_from_automaton(automaton, budget)?
                }
                renumbered => renumbered?,
            };
        Ok(Self::from(transducer).with_names(kept))
    }

    /// The same transducer, whose symbols have the names of `table`.
    // mata-py needs this to restore a pickle.
    #[doc(hidden)]
    #[must_use]
    pub fn with_table(self, table: SymbolNames) -> Self {
        self.with_names(Names::Table(table))
    }

    /// The same transducer, in which each of `characters` is the name of its code point.
    // mata-py needs this to restore a pickle.
    #[doc(hidden)]
    #[must_use]
    pub fn with_characters(self, characters: impl IntoIterator<Item = char>) -> Self {
        self.with_names(Names::Characters(characters.into_iter().collect()))
    }

    fn with_names(self, names: Names) -> Self {
        let names = Some(Arc::new(names));
        Self { names, ..self }
    }

    /// Gives these names to another `transducer`, such as the result of an operation on this one.
    ///
    /// ```
    /// use mata::Budget;
    /// use mata::strings::NamedTransducer;
    ///
    /// let budget = Budget::new();
    /// let named = NamedTransducer::from_automaton(&"0 0 cat dog\n0".parse()?, None, &budget)?;
    /// let inverse = named.with_transducer(named.transducer().invert(&budget)?);
    /// let [cat, dog] = ["cat", "dog"].map(|name| inverse.table().unwrap().symbol(name).unwrap());
    /// assert_eq!(inverse.transducer().apply(&[dog], &budget)?, Some(vec![cat]));
    /// # Ok::<(), mata::Error>(())
    /// ```
    #[must_use]
    pub fn with_transducer(&self, transducer: Transducer) -> Self {
        Self {
            transducer: Arc::new(transducer),
            names: self.names.clone(),
        }
    }

    /// The transducer, over numbers.
    pub fn transducer(&self) -> &Transducer {
        &self.transducer
    }

    /// [Trims](Transducer::trim) the transducer in place. It is copied first if a clone shares it.
    // mata-py edits its transducers in place.
    #[doc(hidden)]
    pub fn trim(&mut self) {
        Arc::make_mut(&mut self.transducer).trim();
    }

    /// The name of each symbol that has one, or `None` if the letters are only numbers.
    pub fn names(&self) -> Option<BTreeMap<Symbol, String>> {
        self.names.as_deref().map(Names::by_symbol)
    }

    /// The table of its names. There is none if the letters are numbers, or characters whose numbers
    /// are their code points.
    pub fn table(&self) -> Option<&SymbolNames> {
        match self.names.as_deref()? {
            Names::Table(table) => Some(table),
            Names::Characters(_) => None,
        }
    }

    /// Both transducers with the names of both, so that one name has one number. A transducer
    /// without names keeps its numbers.
    ///
    /// ```
    /// use mata::Budget;
    /// use mata::strings::NamedTransducer;
    ///
    /// let budget = Budget::new();
    /// let read = |text: &str| NamedTransducer::from_automaton(&text.parse()?, None, &budget);
    /// let (one, two) = (read("0 0 cat dog\n0")?, read("0 0 cat dog\n0 0 ant bee\n0")?);
    /// let [one, two] = one.align(&two, &budget)?;
    /// assert!(one.transducer().is_subset(two.transducer(), &budget)?);
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn align(&self, other: &Self, budget: &Budget) -> Result<[Self; 2], TransducerError> {
        let names = match (&self.names, &other.names) {
            (Some(own), Some(more)) if own != more => Some(Arc::new(own.joined(more))),
            (own, more) => own.as_ref().or(more.as_ref()).cloned(),
        };
        let aligned = |it: &Self| {
            let transducer = it.renumbered(names.as_deref(), budget)?;
            let names = names.clone();
            Ok::<_, TransducerError>(Self { transducer, names })
        };
        Ok([aligned(self)?, aligned(other)?])
    }

    /// [Aligns](Self::align) the two transducers and applies `operation` to them. The result has
    /// the names of both.
    ///
    /// ```
    /// use mata::Budget;
    /// use mata::strings::{NamedTransducer, Transducer};
    ///
    /// let budget = Budget::new();
    /// let read = |text: &str| NamedTransducer::from_automaton(&text.parse()?, None, &budget);
    /// let (first, second) = (read("0 0 cat dog\n0")?, read("0 0 dog ant\n0")?);
    /// let both = first.combine(&second, Transducer::compose, &budget)?;
    /// let [cat, ant] = ["cat", "ant"].map(|name| both.table().unwrap().symbol(name).unwrap());
    /// assert_eq!(both.transducer().apply(&[cat], &budget)?, Some(vec![ant]));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn combine(
        &self,
        other: &Self,
        operation: impl FnOnce(&Transducer, &Transducer, &Budget) -> Result<Transducer, TransducerError>,
        budget: &Budget,
    ) -> Result<Self, TransducerError> {
        let [first, second] = self.align(other, budget)?;
        Ok(first.with_transducer(operation(&first.transducer, &second.transducer, budget)?))
    }

    /// The transducer in which each name has its number in `all`, which has every one of them.
    fn renumbered(
        &self,
        all: Option<&Names>,
        budget: &Budget,
    ) -> Result<Arc<Transducer>, TransducerError> {
        let mut moves = BTreeMap::new();
        if let (Some(own), Some(all @ Names::Table(table))) = (self.names.as_deref(), all)
            && !std::ptr::eq(own, all)
        {
            let pairs = (own.by_symbol().into_iter())
                .filter_map(|(old, name)| Some((old, table.symbol(&name)?)));
            moves.extend(pairs.filter(|(old, new)| old != new));
        }
        if moves.is_empty() {
            return Ok(Arc::clone(&self.transducer));
        }
        // A new number may belong to a letter without a name. That letter gets one of the old
        // numbers, so that no two letters become one.
        let old = BTreeSet::from_iter(moves.keys().copied());
        let new = BTreeSet::from_iter(moves.values().copied());
        moves.extend((&new - &old).into_iter().zip(&old - &new));
        let (nfa, levels) = self.transducer.to_levels(budget)?;
        let nfa = try_rename_symbols(&nfa, moves, budget)?;
        let num_tapes = self.transducer.num_tapes();
        Ok(Arc::new(Transducer::from_levels(
            &nfa, &levels, num_tapes, budget,
        )?))
    }

    /// The automaton to write or draw, with the names.
    ///
    /// A file has one label for all letters without a name. If the transducer tells two such letters
    /// apart, that label would be wrong, and the whole automaton has numbers instead.
    ///
    /// ```
    /// use mata::strings::NamedTransducer;
    /// use mata::{Budget, Format};
    ///
    /// let budget = Budget::new();
    /// let named = NamedTransducer::from_automaton(&"0 0 cat dog\n0".parse()?, None, &budget)?;
    /// let written = named.to_automaton(&budget)?.to_text(Format::Att, &budget)?;
    /// assert!(written.text().contains("cat\tdog"));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn to_automaton(&self, budget: &Budget) -> Result<Automaton, Error> {
        let numbered = transducer_to_automaton(&self.transducer, budget)?;
        let Some(mut names) = self.names() else {
            return Ok(numbered);
        };
        let nfa = numbered.nfa();
        if nfa.used_symbols().contains(LAST_LETTER) {
            names.insert(LAST_LETTER, OTHER_LETTERS.into());
        }
        let (table, numbers) = (
            SymbolNames::from_iter(names.values()),
            Vec::from_iter(names.into_keys()),
        );
        let mut symbols = BTreeMap::from_iter(numbers.iter().copied().zip(table.alphabet().iter()));
        symbols.extend([Transducer::ANY, Symbol::EPSILON].map(|it| (it, it)));

        // Keep only the letters with names, and then see whether that lost anything.
        let (mut edges, mut meter) = (EdgeList::new(), budget.meter("naming letters"));
        for source in nfa.states() {
            for run in nfa.post(source).runs() {
                for (_, &symbol) in symbols.range(run.range()) {
                    (run.targets.iter()).for_each(|&it| edges.push(source, symbol..=symbol, it));
                    meter.step(run.targets.len(), 0, || edges.memory_usage())?;
                }
            }
        }
        let mut delta = edges.finish(budget)?;
        delta.grow(nfa.num_states());
        let renamed = Nfa::from_parts(delta, nfa.initial().clone(), nfa.finals().clone());
        let named = numbered.with_names(renamed, table);
        let is_faithful = named.renumbered(&numbers, budget)? == *nfa;
        Ok(if is_faithful { named } else { numbered })
    }

    /// The bytes that the transducer uses on the heap.
    // mata-py needs the size of each operand.
    #[doc(hidden)]
    pub fn memory_usage(&self) -> usize {
        self.transducer.memory_usage()
    }
}
