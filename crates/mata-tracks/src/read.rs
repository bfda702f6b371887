//! From `@NFA-bits`. The diagram of a guard is copied for each target, and the subset construction
//! joins the copies, so no minterm is ever made.

use hashbrown::HashMap;
use mata_core::{Budget, LimitError};
use mata_parse::guarded::Guarded;
use mata_parse::{ParseError, ReadOptions, Reader};

use crate::dfa::TrackDfa;
use crate::graph::{Draft, Link, Node};
use crate::subsets::Choices;
use crate::track::{Track, TrackNames};

impl TrackDfa {
    /// The minimal automaton of the one `@NFA-bits` section in `text`. Each variable is the track of
    /// its name, and is added to `names` if it is new.
    ///
    /// ```
    /// use mata_core::Budget;
    /// use mata_tracks::{TrackDfa, TrackNames};
    ///
    /// let (text, mut names) = ("@NFA-bits\n%Initial p\n%Final q\np x & !y q", TrackNames::new());
    /// let dfa = TrackDfa::from_mata(text, &mut names, &Budget::new())?;
    /// assert_eq!(dfa.shortest_word(), Some(vec![vec![names.track("x")]]));
    /// # Ok::<(), mata_parse::ParseError>(())
    /// ```
    pub fn from_mata(
        text: &str,
        names: &mut TrackNames,
        budget: &Budget,
    ) -> Result<Self, ParseError> {
        let mut reader = Reader::new(&ReadOptions::new(), budget);
        let count = reader.add_text(text)?;
        if count != 1 {
            let message = format!("expected one automaton, not {count}");
            return Err(ParseError::syntax(text, 0, message));
        }
        let sections = reader.finish_guarded(&mut |name| names.track(name).get())?;
        Ok(determinized(&sections[0], budget)?)
    }
}

fn determinized(section: &Guarded, budget: &Budget) -> Result<TrackDfa, LimitError> {
    let nfa = mata_algos::try_remove_epsilon(&section.nfa, budget)?;
    let (mut draft, mut meter) = (Draft::default(), budget.meter("reading"));
    for state in nfa.states() {
        draft.add_state(nfa.is_final(state));
    }
    let (sink, choice) = (draft.sink(false), section.variables.len() as u32);
    let mut copies = HashMap::new();
    for state in nfa.states() {
        let mut root = sink;
        for run in nfa.post(state).runs() {
            let guards = run.first.index()..=run.last.index();
            for (guard, target) in
                guards.flat_map(|guard| run.targets.iter().map(move |it| (guard, it.index())))
            {
                let decisions = &section.guards[guard];
                let copy = *copies.entry((guard, target)).or_insert_with(|| {
                    let mut links = vec![sink, Link::state(target)];
                    for &(level, next) in decisions.iter().skip(2) {
                        links.push(draft.add_node(Node {
                            level,
                            next: next.map(|it| links[it]),
                        }));
                    }
                    links[decisions.len() - 1]
                });
                root = draft.add_node(Node {
                    level: choice,
                    next: [root, copy],
                });
                draft.step(&mut meter, decisions.len(), || copies.allocation_size())?;
            }
        }
        draft.graph.roots[state.index()] = root;
    }
    let choices = Choices {
        graph: &draft.graph,
        initial: nfa
            .initial()
            .iter()
            .map(|it| Link::state(it.index()))
            .collect(),
        accepting: draft.accepting,
        levels: (0..choice).map(Some).chain([None]).collect(),
        tracks: section.variables.iter().copied().map(Track::new).collect(),
    };
    choices.minimal(budget)
}
