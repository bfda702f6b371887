//! An automaton as most formats have it: one initial state, and one letter on each transition.

use std::borrow::Cow;

use hashbrown::HashSet;
use mata_core::{EdgeList, LimitError, Nfa, State, Symbol};

use super::Output;
use super::explicit::{with_code_points, with_single_letters};
use crate::model::automaton::Automaton;
use crate::model::legend::{Legend, LegendKind};
use crate::text::characters::push_number;

pub(crate) struct Listing<'a> {
    automaton: Cow<'a, Automaton>,
    /// The automaton with the states that were added, if any.
    grown: Option<Nfa>,
    /// Whether a symbol is named by the character that has its number.
    shows_characters: bool,
}

impl<'a> Listing<'a> {
    /// A character is named by itself.
    pub(crate) fn new(automaton: &'a Automaton, out: &mut Output<'_>) -> Result<Self, LimitError> {
        let shows_characters = automaton.legend().kind() == LegendKind::Characters;
        Self::of(with_single_letters(automaton, out)?, shows_characters, out)
    }

    /// A character is named by its code point.
    pub(crate) fn with_code_points(
        automaton: &'a Automaton,
        out: &mut Output<'_>,
    ) -> Result<Self, LimitError> {
        Self::of(with_code_points(automaton, out)?, false, out)
    }

    fn of(
        automaton: Cow<'a, Automaton>,
        shows_characters: bool,
        out: &mut Output<'_>,
    ) -> Result<Self, LimitError> {
        out.expect_each_symbol(automaton.nfa())?;
        Ok(Self {
            automaton,
            grown: None,
            shows_characters,
        })
    }

    pub(crate) fn nfa(&self) -> &Nfa {
        self.grown.as_ref().unwrap_or(self.automaton.nfa())
    }

    pub(crate) fn nfa_mut(&mut self) -> &mut Nfa {
        (self.grown).get_or_insert_with(|| self.automaton.nfa().clone())
    }

    pub(crate) fn legend(&self) -> &Legend {
        self.automaton.legend()
    }

    /// Prepares for a format that has one initial state and no alphabet, and returns that state.
    pub(crate) fn only_initial(&mut self, out: &mut Output<'_>) -> Result<State, LimitError> {
        let start = self.merge_initial(out)?;
        self.mention_unused_letters(start, out)?;
        Ok(start)
    }

    /// A letter that the file does not mention would become one of the other letters. So each gets
    /// a transition to a new state that leads nowhere.
    fn mention_unused_letters(
        &mut self,
        start: State,
        out: &mut Output<'_>,
    ) -> Result<(), LimitError> {
        let Some(other) = self.legend().other_letters() else {
            return Ok(());
        };
        let used = self.nfa().used_symbols();
        let unused = self.legend().alphabet().difference(&used);
        if used.contains(other) && !unused.is_empty() {
            let nfa = self.nfa_mut();
            let sink = nfa.add_state();
            for letter in unused.iter() {
                nfa.add_transition(start, letter, sink);
                out.meter.step(nfa.post(start).runs().len(), 0, || 0)?;
            }
        }
        Ok(())
    }

    /// The only initial state. If there is none or there are several, a new one gets the
    /// transitions of all of them, and is final if any of them is.
    fn merge_initial(&mut self, out: &mut Output<'_>) -> Result<State, LimitError> {
        let old = self.automaton.nfa();
        if let [only] = *old.initial().as_slice() {
            return Ok(only);
        }
        let mut edges = EdgeList::new();
        let start = State::from_index(old.num_states());
        for source in old.states() {
            let copy = old.initial().contains(source).then_some(start);
            for run in old.post(source).runs() {
                for from in copy.into_iter().chain([source]) {
                    (run.targets.iter()).for_each(|&target| edges.push(from, run.range(), target));
                }
                out.meter
                    .step(run.targets.len(), 0, || edges.memory_usage())?;
            }
        }
        let delta = edges.finish(out.budget)?;
        let mut nfa = Nfa::from_parts(delta, vec![start].into(), old.finals().clone());
        if old.initial().iter().any(|state| old.is_final(state)) {
            nfa.add_final(start);
        }
        self.grown = Some(nfa.with_first_epsilon(old.first_epsilon()));
        Ok(start)
    }

    /// The name of each state, as `spell` appends it.
    pub(crate) fn state_names(
        &self,
        out: &mut Output<'_>,
        spell: impl Fn(&mut String, &str),
    ) -> Result<Vec<String>, LimitError> {
        let (mut names, mut bytes) = (Vec::new(), 0);
        for state in self.automaton.nfa().states() {
            let name = self.automaton.state_name(state);
            bytes += 96 + name.len();
            names.push(name);
            out.meter.step(8, 0, || bytes)?;
        }
        let added = self.nfa().num_states() - names.len();
        if added > 0 {
            let taken: HashSet<_> = names.iter().collect();
            let fresh = (names.len()..).map(|number| format!("q{number}"));
            let fresh: Vec<_> = fresh.filter(|it| !taken.contains(it)).take(added).collect();
            drop(taken);
            names.extend(fresh);
        }
        for name in &mut names {
            let plain = std::mem::take(name);
            spell(name, &plain);
        }
        Ok(names)
    }

    /// The name of a letter, which `buffer` may hold.
    pub(crate) fn letter<'s>(&'s self, symbol: Symbol, buffer: &'s mut String) -> &'s str {
        if let Some(name) = self.legend().names().and_then(|names| names.name(symbol)) {
            return name;
        }
        buffer.clear();
        match char::from_u32(symbol.get()).filter(|_| self.shows_characters) {
            Some(character) => buffer.push(character),
            None => push_number(buffer, symbol.get()),
        }
        buffer
    }

    /// Calls `line` with the source, the letter as `spell` appends it, and the target of each
    /// transition. An epsilon has no letter.
    pub(crate) fn each_transition(
        &self,
        mut spell: impl FnMut(&mut String, &str),
        mut line: impl FnMut(usize, Option<&str>, usize) -> Result<(), LimitError>,
    ) -> Result<(), LimitError> {
        let (nfa, mut buffer, mut token) = (self.nfa(), String::new(), String::new());
        for source in nfa.states() {
            for run in nfa.letter_runs(source) {
                for symbol in run.symbols() {
                    token.clear();
                    spell(&mut token, self.letter(symbol, &mut buffer));
                    let mut targets = run.targets.iter();
                    targets.try_for_each(|to| line(source.index(), Some(&token), to.index()))?;
                }
            }
            let mut silent = nfa.epsilon_runs(source).flat_map(|run| run.targets);
            silent.try_for_each(|target| line(source.index(), None, target.index()))?;
        }
        Ok(())
    }
}
