//! An automaton as a section of a .mata file, laid out as libmata does.

mod guards;

use std::collections::BTreeMap;

use hashbrown::HashSet;
use mata_core::{Alphabet, Budget, Limit, LimitError, Meter, Run, State, StateSet, Symbol};

use self::guards::Guards;
use super::DEFAULT_EPSILON;
use crate::formats::writing::{letters_by_target, unlimited};
use crate::model::automaton::Automaton;
use crate::model::chars::Universe;
use crate::model::legend::Meaning;
use crate::model::state_names::StateNames;
use crate::text::characters::push_number;
use crate::text::quoting::{in_quotes, is_bare_variable, quoted};

/// A key is repeated when its line is this long, to stay far below the reader's limit.
const KEY_LINE_LENGTH: usize = 100_000;

impl Automaton {
    /// One section of a .mata file, which reads back with the same names, language and alphabet.
    pub fn to_mata(&self) -> String {
        unlimited(self.try_to_mata(&Budget::new()))
    }

    /// [`to_mata`](Self::to_mata) under a budget: an explicit file has a line for each symbol of
    /// a run, so it can be far larger than the automaton.
    pub fn try_to_mata(&self, budget: &Budget) -> Result<String, LimitError> {
        let mut writer = Writer {
            automaton: self,
            guards: Guards::new(self.legend()),
            meter: budget.meter("writing"),
            epsilons: BTreeMap::new(),
            out: String::new(),
        };
        writer.name_epsilons()?;
        writer.heading()?;
        for source in self.nfa().states() {
            writer.transitions(source)?;
        }
        Ok(writer.out)
    }
}

struct Writer<'a> {
    automaton: &'a Automaton,
    guards: Guards<'a>,
    meter: Meter<'a>,
    /// The epsilons to declare, as tokens.
    epsilons: BTreeMap<Symbol, String>,
    out: String,
}

impl Writer<'_> {
    fn name_epsilons(&mut self) -> Result<(), LimitError> {
        let (nfa, legend) = (self.automaton.nfa(), self.automaton.legend());
        let runs = nfa.states().flat_map(|state| nfa.epsilon_runs(state));
        let own = self
            .automaton
            .extras
            .as_ref()
            .map_or(&[][..], |it| &it.epsilons);
        let first_named = Symbol::new(u32::MAX - own.len().saturating_sub(1) as u32);
        let named = (!own.is_empty()).then_some(first_named..=Symbol::EPSILON);
        // With its number kept, the first epsilon says where the epsilons start.
        let first = nfa.first_epsilon();
        let is_numeric = matches!(legend.meaning(), Meaning::Numbers(_));
        let boundary = (is_numeric && first < Symbol::EPSILON).then_some(first..=first);
        let all = Alphabet::from_ranges(runs.map(|run| run.range()).chain(named).chain(boundary));

        let variables = legend.variables().unwrap_or_default();
        let mut taken: HashSet<String> = variables.iter().cloned().collect();
        for symbol in all.iter() {
            let given =
                (symbol.index().checked_sub(first_named.index())).and_then(|it| own.get(it));
            let mut name = match (given, legend.meaning()) {
                (_, Meaning::Numbers(_)) | (None, Meaning::Names(_)) => symbol.to_string(),
                (Some(name), _) => name.clone(),
                (None, _) => "eps".into(),
            };
            let is_letter = |name: &str| legend.names().is_some_and(|it| it.symbol(name).is_some());
            while is_letter(&name) || taken.contains(&name) {
                name = format!("{name}_{}", Symbol::EPSILON.get() - symbol.get());
            }
            let is_bare = is_bare_variable(&name) && quoted(&name) == name;
            let token = if is_bare {
                name.clone()
            } else {
                in_quotes(&name)
            };
            taken.insert(name);
            self.epsilons.insert(symbol, token);
            self.meter.step(16, 0, || 160 * taken.len())?;
        }
        Ok(())
    }

    fn heading(&mut self) -> Result<(), LimitError> {
        let automaton = self.automaton;
        let (nfa, legend) = (automaton.nfa(), automaton.legend());
        let (mut has_default_epsilon, mut lists_symbols) = (false, false);
        match legend.meaning() {
            Meaning::Characters(classes) => self.out.push_str(match classes.universe() {
                Universe::Bytes => "@NFA-intervals\n%Alphabet-bytes\n",
                _ => "@NFA-intervals\n%Alphabet-utf\n",
            }),
            Meaning::BitVectors(_) => {
                lists_symbols = true;
                self.out.push_str("@NFA-bits\n");
                self.key("%Alphabet-enum", self.guards.variables())?;
            }
            Meaning::Numbers(_) | Meaning::Names(_) => {
                has_default_epsilon = true;
                self.out.push_str(match automaton.tapes() {
                    Some(_) => "@NFT-explicit\n",
                    None => "@NFA-explicit\n",
                });
                let alphabet = legend.alphabet();
                lists_symbols = nfa.used_symbols() != alphabet;
                if !lists_symbols {
                    self.out.push_str("%Alphabet-auto\n");
                } else {
                    let name = |symbol: Symbol| match legend.names() {
                        Some(names) => quoted(names.name(symbol).unwrap_or_default()).into(),
                        None => symbol.to_string(),
                    };
                    self.key("%Alphabet-enum", alphabet.iter().map(name))?;
                }
            }
        }
        let epsilons: Vec<_> = self.epsilons.values().cloned().collect();
        if !(has_default_epsilon && epsilons == [DEFAULT_EPSILON]) {
            let is_letter = legend
                .names()
                .and_then(|it| it.symbol(DEFAULT_EPSILON))
                .is_some();
            if is_letter && epsilons.is_empty() {
                self.out.push_str("%Epsilon\n");
            }
            self.key("%Epsilon", epsilons)?;
        }

        let token = |state| quoted(&automaton.state_name(state)).into_owned();
        // Where the symbols are listed, libmata wants states to start with `q` or be listed too.
        let names = automaton.extras.as_ref().and_then(|it| it.states.as_ref());
        let needs_list = lists_symbols && !names.is_none_or(StateNames::are_marked);
        if needs_list || automaton.tapes().is_none() && self.has_unmentioned_state() {
            self.key("%States-enum", nfa.states().map(token))?;
        }
        self.key("%Initial", sorted(nfa.initial()).map(token))?;
        self.key("%Final", sorted(nfa.finals()).map(token))?;
        if let Some(tapes) = automaton.tapes() {
            let pairs = nfa.states().zip(tapes.levels()).map(|(state, level)| {
                quoted(&format!("{}:{level}", automaton.state_name(state))).into_owned()
            });
            self.key("%Levels", pairs)?;
            self.key("%LevelsNum", [tapes.num_tapes().to_string()])?;
        }
        for (key, values) in automaton.keys() {
            let gap = if values.is_empty() { "" } else { " " };
            self.out.extend(["%", key, gap, values, "\n"]);
        }
        Ok(())
    }

    fn has_unmentioned_state(&self) -> bool {
        let nfa = self.automaton.nfa();
        let has_row = |state| !nfa.post(state).is_empty();
        let mut is_mentioned: Vec<_> = nfa.states().map(has_row).collect();
        let targets = nfa.states().flat_map(|state| nfa.post(state).successors());
        for state in targets.chain(nfa.initial()).chain(nfa.finals()) {
            is_mentioned[state.index()] = true;
        }
        is_mentioned.contains(&false)
    }

    /// Writes nothing for no tokens.
    fn key(
        &mut self,
        key: &str,
        tokens: impl IntoIterator<Item = String>,
    ) -> Result<(), LimitError> {
        let mut line_start = None;
        for token in tokens {
            if line_start.is_none_or(|start| self.out.len() - start > KEY_LINE_LENGTH) {
                self.out.extend(line_start.map(|_| '\n'));
                line_start = Some(self.out.len());
                self.out.push_str(key);
            }
            self.out.extend([" ", &token]);
            self.step(token.len())?;
        }
        self.out.extend(line_start.map(|_| '\n'));
        Ok(())
    }

    fn transitions(&mut self, source: State) -> Result<(), LimitError> {
        let (nfa, legend) = (self.automaton.nfa(), self.automaton.legend());
        if let Meaning::Characters(_) | Meaning::BitVectors(_) = legend.meaning() {
            for (target, symbols) in letters_by_target(nfa, source) {
                self.state(source, ' ');
                let guard = self.guards.guard(&symbols, &mut self.meter)?;
                self.out.extend([guard, " "]);
                let length = guard.len();
                self.state(target, '\n');
                self.step(length)?;
            }
        } else {
            (nfa.letter_runs(source)).try_for_each(|run| self.each_symbol(source, run))?;
        }
        (nfa.epsilon_runs(source)).try_for_each(|run| self.each_symbol(source, run))
    }

    fn each_symbol(&mut self, source: State, run: Run<'_>) -> Result<(), LimitError> {
        let names = self.automaton.legend().names();
        for symbol in run.symbols() {
            for &target in run.targets {
                self.state(source, ' ');
                match (
                    self.epsilons.get(&symbol),
                    names.and_then(|it| it.name(symbol)),
                ) {
                    (Some(token), _) => self.out.push_str(token),
                    (None, Some(name)) => self.out.push_str(&quoted(name)),
                    (None, None) => push_number(&mut self.out, symbol.get()),
                }
                self.out.push(' ');
                self.state(target, '\n');
                self.step(0)?;
            }
        }
        Ok(())
    }

    fn state(&mut self, state: State, after: char) {
        let start = self.out.len();
        self.automaton.push_state_name(&mut self.out, state);
        if let std::borrow::Cow::Owned(token) = quoted(&self.out[start..]) {
            self.out.replace_range(start.., &token);
        }
        self.out.push(after);
    }

    /// Accounts for a line or token of about `length` bytes, and makes room for the next.
    fn step(&mut self, length: usize) -> Result<(), LimitError> {
        let no_memory = LimitError::new("writing", Limit::Memory(self.out.len()));
        self.out.try_reserve(256 + length).map_err(|_| no_memory)?;
        self.meter.step(4 + length / 4, 0, || self.out.len())
    }
}

fn sorted(states: &StateSet) -> impl Iterator<Item = State> {
    let mut states = states.as_slice().to_vec();
    states.sort_unstable();
    states.into_iter()
}
