//! The states and arcs that get a line. One arc has the input and the output of a transducer.

use mata_core::{Nfa, State, Symbol};

use crate::formats::output::WriteError;
use crate::model::automaton::Automaton;

/// An arc from some state. An epsilon has no letter.
pub(super) struct Arc {
    pub(super) input: Option<Symbol>,
    pub(super) output: Option<Symbol>,
    pub(super) target: State,
    /// Whether one transition reads both tapes, as all those of an acceptor do.
    pub(super) is_jump: bool,
}

pub(super) struct Lines<'a> {
    nfa: &'a Nfa,
    levels: &'a [u32],
    states: Vec<State>,
}

impl<'a> Lines<'a> {
    pub(super) fn new(nfa: &'a Nfa, levels: Option<&'a [u32]>, start: State) -> Self {
        let mut lines = Self {
            nfa,
            levels: levels.unwrap_or_default(),
            states: Vec::new(),
        };
        let others = (nfa.states()).filter(|&it| it != start && lines.shortcut(it).is_none());
        lines.states = Vec::from_iter(std::iter::once(start).chain(others));
        lines
    }

    /// The states that are written, with the initial one first.
    pub(super) fn states(&self) -> &[State] {
        &self.states
    }

    pub(super) fn arcs(&self, source: State) -> impl Iterator<Item = Arc> {
        moves(self.nfa, source).map(move |(letter, target)| {
            let (input, output, is_jump) = match (self.is_inside(source), self.is_inside(target)) {
                (false, false) => (letter, letter, true),
                (false, true) => (letter, None, false),
                (true, _) => (None, letter, false),
            };
            let (output, target) = self.shortcut(target).unwrap_or((output, target));
            Arc {
                input,
                output,
                target,
                is_jump,
            }
        })
    }

    fn is_inside(&self, state: State) -> bool {
        self.levels.get(state.index()) == Some(&1)
    }

    /// If `state` has level 1 and only one transition, which returns to level 0: the letter and the
    /// target of that. Such a state gets no line, since the arcs into it can have that letter as
    /// their output.
    fn shortcut(&self, state: State) -> Option<(Option<Symbol>, State)> {
        let mut ways = moves(self.nfa, state);
        let only = (ways.next()).filter(|_| self.is_inside(state) && ways.next().is_none());
        only.filter(|&(_, target)| !self.is_inside(target))
    }
}

/// The transitions of `state`. An epsilon has no letter.
fn moves(nfa: &Nfa, state: State) -> impl Iterator<Item = (Option<Symbol>, State)> {
    let letters = nfa.letter_runs(state).flat_map(|run| {
        let targets = move |symbol| run.targets.iter().map(move |&to| (Some(symbol), to));
        run.symbols().flat_map(targets)
    });
    let silent = nfa.epsilon_runs(state).flat_map(|run| run.targets);
    letters.chain(silent.map(|&target| (None, target)))
}

/// The level of each state, if this is a transducer of two tapes.
pub(super) fn two_levels(automaton: &Automaton) -> Result<Option<&[u32]>, WriteError> {
    let Some(tapes) = automaton.tapes().filter(|tapes| tapes.num_tapes() > 1) else {
        return Ok(None);
    };
    if tapes.num_tapes() > 2 {
        let message = format!(
            "AT&T text has two tapes, and this transducer {}",
            tapes.num_tapes()
        );
        return Err(WriteError::unfit(message));
    }
    let (nfa, is_inside) = (automaton.nfa(), |state: State| {
        tapes.levels()[state.index()] == 1
    });
    let is_unfit = |&state: &State| {
        let mut targets = nfa.letter_runs(state).flat_map(|run| run.targets);
        is_inside(state)
            && (nfa.is_final(state)
                || nfa.initial().contains(state)
                || targets.any(|&it| is_inside(it)))
    };
    match nfa.states().find(is_unfit) {
        Some(state) => Err(WriteError::unfit(format!(
            "the state {:?} is at level 1, and is initial, final, or reads a letter and stays there",
            automaton.state_name(state)
        ))),
        None => Ok(Some(tapes.levels())),
    }
}
