//! Between the names of a language's letters and the symbols of a transducer.

use mata_algos::{shortest_word, single_word};
use mata_core::{Alphabet, Budget, Nfa, Symbol, SymbolNames};
use mata_parse::{Automaton, NameMeaning, ReadOptions};
use mata_strings::Transducer;

use crate::Error;

/// The highest letter. A transition reads it only if it reads every letter, so it reveals those.
pub(super) const LAST_LETTER: Symbol = Symbol::new(Transducer::ANY.get() - 1);

/// The symbol that a transducer reads for each name of a language.
pub(super) struct Numbering<'a> {
    /// One for each name of the language.
    pub(super) numbers: Vec<Symbol>,
    naming: Naming<'a>,
}

/// What the transducer's other symbols are called.
enum Naming<'a> {
    Table(&'a SymbolNames),
    Characters,
    Numbers,
}

impl<'a> Numbering<'a> {
    pub(super) fn new(
        own: &SymbolNames,
        table: Option<&'a SymbolNames>,
        options: &ReadOptions,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let names = || own.iter().map(|(_, name)| name);
        if let Some(table) = table {
            // A name that the transducer does not know can still be any letter to it.
            let mut grown = table.clone();
            let numbers = names().map(|name| grown.intern(name)).collect();
            let naming = Naming::Table(table);
            return Ok(Self { numbers, naming });
        }
        let unclear = |why: &str| {
            Error::usage(format!(
                "{why}; pass the names that the transducer's symbols have"
            ))
        };
        let are_digits = names().all(|name| matches!(name.as_bytes(), [b'0'..=b'9']));
        if are_digits && !own.is_empty() && options.name_meaning() == NameMeaning::Detect {
            return Err(unclear(
                "to a transducer, these letters could be digits or numbers",
            ));
        }
        let each_once = single_word(&Vec::from_iter(own.alphabet().iter()));
        let points = Automaton::new(each_once, own.clone().into())?.to_code_points(options, budget);
        let points = points.map_err(|error| match error.is_limit() {
            true => error.into(),
            false => unclear(&error.to_string()),
        })?;
        let numbers = shortest_word(points.nfa()).unwrap_or_default();
        let is_itself = |(name, &number): (&str, &Symbol)| {
            name.parse::<char>().is_ok_and(|it| number == it.into())
        };
        let naming = match names().zip(&numbers).all(is_itself) {
            true => Naming::Characters,
            false => Naming::Numbers,
        };
        Ok(Self { numbers, naming })
    }

    pub(super) fn name(&self, symbol: Symbol) -> Option<String> {
        match self.naming {
            Naming::Table(table) => table.name(symbol).map(String::from),
            Naming::Characters => char::from_u32(symbol.get()).map(String::from),
            Naming::Numbers => Some(symbol.to_string()),
        }
    }

    /// The symbols that get a name in the result: those of the table, or else those `used` in `nfa`. A
    /// transition that reads every letter would add billions, so then only single symbols count.
    pub(super) fn meant(&self, nfa: &Nfa, used: &Alphabet) -> Alphabet {
        if let Naming::Table(table) = self.naming {
            return table.alphabet();
        }
        if !used.contains(LAST_LETTER) {
            return used.clone();
        }
        let runs = nfa.states().flat_map(|state| nfa.letter_runs(state));
        runs.filter(|run| run.first == run.last)
            .map(|run| run.first)
            .collect()
    }
}
