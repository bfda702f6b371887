//! A transducer as people draw it: each arrow has a label for every tape, as in `a/b`.
//!
//! A state between two tapes is left out if only one arrow leads to it, so the sketch is never larger
//! than the transducer. The others are drawn, and their arrows have `ε` on the tapes that they skip.

mod labels;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use hashbrown::HashMap;
use mata_core::{Alphabet, Budget, LimitError, Meter, Nfa, State};

pub use self::labels::Namer;
use self::labels::{Cell, Speller};
use crate::model::automaton::{Automaton, Tapes};
use crate::model::edges::letters_by_target;

/// A short file can declare billions of tapes.
const MOST_TAPES: usize = 64;

/// What to draw for a transducer.
#[derive(Debug)]
pub struct Sketch {
    /// The states to draw, ascending.
    pub states: Vec<State>,
    /// One arrow for each pair of states: its source, the symbols that it starts with, its target
    /// and its labels.
    pub arrows: Vec<(State, Alphabet, State, Vec<String>)>,
    /// What a reader has to know to read the labels.
    pub caption: Option<String>,
}

impl Sketch {
    /// The sketch of `automaton`, if it is a transducer.
    pub fn new(
        automaton: &Automaton,
        namer: Option<Namer<'_>>,
        budget: &Budget,
    ) -> Result<Option<Self>, LimitError> {
        let Some(tapes) = automaton.tapes() else {
            return Ok(None);
        };
        let fewer = (tapes.num_tapes > MOST_TAPES).then(|| without_gaps(tapes));
        let tapes = fewer.as_ref().unwrap_or(tapes);
        let (nfa, mut meter) = (automaton.nfa(), budget.meter("writing"));
        let own = automaton.legend().names();
        let own = own.map(|names| |symbol| names.name(symbol).map(String::from));
        let mut speller = Speller::new(nfa, namer.or(own.as_ref().map(|it| it as Namer<'_>)));
        let is_drawn = drawn_states(nfa, tapes);
        let states = Vec::from_iter(nfa.states().filter(|state| is_drawn[state.index()]));
        let (mut arrows, mut held) = (Vec::new(), 0);
        for &source in &states {
            for (target, moves) in moves_from(nfa, tapes, &is_drawn, source, held, &mut meter)? {
                let firsts = moves.iter().filter_map(|cells| first_letters(cells));
                let symbols = Alphabet::from_ranges(firsts.flat_map(Alphabet::ranges));
                let labels = Vec::from_iter(moves.iter().map(|cells| speller.label(cells)));
                let bytes: usize = labels.iter().map(|label| 32 + label.len()).sum();
                held += 128 + bytes;
                meter.step(bytes, 0, || held)?;
                arrows.push((source, symbols, target, labels));
            }
        }
        Ok(Some(Self {
            states,
            arrows,
            caption: (fewer.map(|_| "tapes that no state starts are left out".into()))
                .or_else(|| speller.caption()),
        }))
    }
}

/// Only the first tape, and those that are the level of some state.
fn without_gaps(tapes: &Tapes) -> Tapes {
    let used = Vec::from_iter(BTreeSet::from_iter(tapes.levels.iter().copied().chain([0])));
    let rank = |level: &u32| used.partition_point(|other| other < level) as u32;
    Tapes {
        levels: tapes.levels.iter().map(rank).collect(),
        num_tapes: used.len(),
    }
}

fn first_letters(cells: &[Cell]) -> Option<&Alphabet> {
    cells.iter().find_map(|cell| match cell {
        Cell::OneOf(letters) => Some(letters),
        _ => None,
    })
}

/// The targets of `source` with their letters. Those of an epsilon have none.
fn edges(nfa: &Nfa, source: State) -> Vec<(State, Alphabet)> {
    let mut edges = letters_by_target(nfa, source);
    let silent = nfa.epsilon_runs(source).flat_map(|run| run.targets);
    edges.extend(silent.map(|&target| (target, Alphabet::new())));
    edges
}

fn drawn_states(nfa: &Nfa, tapes: &Tapes) -> Vec<bool> {
    let level = |state: State| tapes.levels[state.index()];
    // Counted as two where the state must be drawn anyway.
    let mut entering = vec![0_u8; nfa.num_states()];
    for source in nfa.states() {
        for (target, _) in edges(nfa, source) {
            let count = &mut entering[target.index()];
            *count = count.saturating_add(1 + u8::from(level(target) <= level(source)));
        }
    }
    let is_marked = |state| nfa.is_final(state) || nfa.initial().contains(state);
    let is_inside = |state: State| entering[state.index()] == 1 && !nfa.post(state).is_empty();
    Vec::from_iter(
        nfa.states()
            .map(|state| is_marked(state) || !is_inside(state)),
    )
}

/// The tapes that a transition passes.
fn passed(tapes: &Tapes, source: State, target: State) -> Range<usize> {
    let [from, to] = [source, target].map(|state| tapes.levels[state.index()] as usize);
    from..if to == 0 {
        tapes.num_tapes
    } else {
        to.max(from + 1)
    }
}

/// The ways from `source` to the next states that are drawn, by their targets.
fn moves_from(
    nfa: &Nfa,
    tapes: &Tapes,
    is_drawn: &[bool],
    source: State,
    held: usize,
    meter: &mut Meter<'_>,
) -> Result<BTreeMap<State, Vec<Vec<Cell>>>, LimitError> {
    let move_bytes = tapes.num_tapes.saturating_mul(4 * size_of::<Cell>());
    meter.check(0, held.saturating_add(move_bytes))?;
    let any = Alphabet::from_iter([Tapes::ANY]);
    let (mut found, mut count) = (BTreeMap::<_, Vec<_>>::new(), 1_usize);
    let mut pending = vec![(source, vec![Cell::Nothing; tapes.num_tapes])];
    while let Some((state, cells)) = pending.pop() {
        for (target, symbols) in edges(nfa, state) {
            // Where a letter is repeated on each tape, the any-symbol label reads unrelated ones.
            let letters = symbols.difference(&any);
            let kinds = [
                symbols.is_empty().then_some([Cell::Nothing, Cell::Nothing]),
                (!letters.is_empty()).then_some([Cell::OneOf(letters), Cell::Same]),
                (symbols.contains(Tapes::ANY)).then(|| [0, 1].map(|_| Cell::OneOf(any.clone()))),
            ];
            for [first, later] in kinds.into_iter().flatten() {
                count += 1;
                meter.step(tapes.num_tapes, 0, || {
                    held + count.saturating_mul(move_bytes)
                })?;
                let (mut cells, passed) = (cells.clone(), passed(tapes, state, target));
                cells[passed.clone()].fill(later);
                cells[passed.start] = first;
                match is_drawn[target.index()] {
                    true => found.entry(target).or_default().push(cells),
                    false => pending.push((target, cells)),
                }
            }
        }
    }
    Ok(BTreeMap::from_iter(
        (found.into_iter()).map(|(target, moves)| (target, merged(moves))),
    ))
}

/// Joins the moves that differ only in the first letter that they read, as `a/a` and `b/b` do.
fn merged(moves: Vec<Vec<Cell>>) -> Vec<Vec<Cell>> {
    let (mut places, mut groups) = (HashMap::new(), Vec::<(Vec<Cell>, Vec<_>)>::new());
    for mut cells in moves {
        let (mut first, mut last) = (None, Alphabet::new());
        for cell in &mut cells {
            let Cell::OneOf(letters) = cell else { continue };
            if *letters == last && letters.len() == 1 && !letters.contains(Tapes::ANY) {
                *cell = Cell::Same;
                continue;
            }
            last = letters.clone();
            first.get_or_insert_with(|| std::mem::take(letters));
        }
        let place = *places.entry(cells.clone()).or_insert(groups.len());
        groups.extend((place == groups.len()).then_some((cells, Vec::new())));
        groups[place]
            .1
            .extend(first.iter().flat_map(Alphabet::ranges));
    }
    let filled = groups.into_iter().map(|(mut cells, ranges)| {
        if let Some(cell) = cells.iter_mut().find(|it| matches!(it, Cell::OneOf(_))) {
            *cell = Cell::OneOf(Alphabet::from_ranges(ranges));
        }
        cells
    });
    let mut moves = Vec::from_iter(filled);
    moves.sort_by_key(|cells| first_letters(cells).and_then(|it| it.iter().next()));
    moves
}
