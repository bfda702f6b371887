//! A transducer as people draw it: each arrow has a label for every tape, as in `a/b`.
//!
//! A state between two tapes is left out if only one arrow leads to it, so the sketch is never larger
//! than the transducer. The others are drawn, and their arrows have `ε` on the tapes that they skip.

use std::collections::BTreeMap;
use std::ops::Range;

use hashbrown::HashMap;
use mata_core::{Alphabet, Budget, LimitError, Meter, Nfa, State, Symbol};

use crate::model::automaton::{Automaton, Tapes};
use crate::model::chars::Universe;
use crate::model::code_points::characters;
use crate::model::edges::letters_by_target;
use crate::model::legend::labeller::{name_token, span};
use crate::text::characters::is_visible;
use crate::text::quoting::in_quotes;

/// The names that the caller has for symbols.
pub type Namer<'a> = &'a dyn Fn(Symbol) -> Option<String>;

/// A set of more letters is shown by those that it lacks, if they are fewer.
const MOST_LISTED: u64 = 8;
/// A set of more named letters is cut off.
const MOST_NAMES: usize = 200;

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

/// What a move reads on one tape.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Cell {
    Nothing,
    OneOf(Alphabet),
    /// The letter of the last tape that reads one.
    Same,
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
            caption: speller.caption(),
        }))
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

/// Writes the labels of one transducer.
struct Speller<'a> {
    namer: Option<Namer<'a>>,
    /// All that it reads.
    letters: Alphabet,
    /// Whether numbers are shown as the characters that they stand for.
    is_text: bool,
    has_negation: bool,
}

impl<'a> Speller<'a> {
    fn new(nfa: &Nfa, namer: Option<Namer<'a>>) -> Self {
        let letters = (nfa.used_symbols()).difference(&Alphabet::from_iter([Tapes::ANY]));
        // Small numbers alone are more likely to count things than to be control characters.
        let printable = Symbol::from(' ')..=Symbol::from(char::MAX);
        Self {
            is_text: namer.is_none() && letters.ranges_in(printable).next().is_some(),
            namer,
            letters,
            has_negation: false,
        }
    }

    fn label(&mut self, cells: &[Cell]) -> String {
        let mut repeated = String::new();
        let parts = cells.iter().map(|cell| match cell {
            Cell::Nothing => "ε".to_owned(),
            Cell::Same => repeated.clone(),
            Cell::OneOf(letters) => {
                let text = self.set(letters);
                repeated = if letters.len() == 1 { &text } else { "same" }.to_owned();
                text
            }
        });
        Vec::from_iter(parts).join("/")
    }

    fn set(&mut self, letters: &Alphabet) -> String {
        if letters.contains(Tapes::ANY) || letters.len() == Tapes::ANY.index() as u64 {
            return "any".into();
        }
        let lacking = self.letters.difference(letters);
        let is_shorter = (1..letters.ranges().len()).contains(&lacking.ranges().len());
        if letters.len() > MOST_LISTED && is_shorter && lacking.len() < letters.len() {
            let listed = self.listed(&lacking, true);
            if !listed.starts_with("[^") {
                self.has_negation = true;
                return format!("[^{}", &listed[1..]);
            }
        }
        self.listed(letters, false)
    }

    /// One letter by itself, unless it is to be `bracketed` as several are.
    fn listed(&self, letters: &Alphabet, bracketed: bool) -> String {
        let text = characters(letters);
        let beyond = Symbol::new(u32::from(char::MAX) + 1)..=Symbol::EPSILON;
        let inside = if self.is_text && !text.is_empty() && letters.ranges_in(beyond).count() == 0 {
            let pattern = text.to_pattern(Universe::Unicode);
            match (text.get(0).filter(|_| text.len() == 1), &*pattern) {
                (Some(only @ (' ' | 'ε' | '/' | ',')), _) => only.into(),
                (Some(only), _) if is_visible(only) && only != '[' && !bracketed => {
                    return only.into();
                }
                (_, ".") => r"^\n".into(),
                _ if pattern.starts_with('[') || !bracketed => return pattern,
                _ => pattern,
            }
        } else {
            let parts: Vec<_> = match self.namer {
                Some(namer) => {
                    let name = |it: Symbol| namer(it).map_or(it.to_string(), |name| token(&name));
                    let rest = (letters.len() > MOST_NAMES as u64).then(|| "…".to_owned());
                    letters
                        .iter()
                        .take(MOST_NAMES)
                        .map(name)
                        .chain(rest)
                        .collect()
                }
                None => (letters.ranges().map(|it| span(it, |it| it.to_string()))).collect(),
            };
            if letters.len() == 1 && !bracketed {
                return parts.concat();
            }
            parts.join(", ")
        };
        format!("[{inside}]")
    }

    fn caption(&self) -> Option<String> {
        let is_limited = !Universe::Unicode
            .code_points()
            .difference(&self.letters)
            .is_empty();
        (self.has_negation && is_limited)
            .then(|| format!("letters: {}", self.listed(&self.letters, false)))
    }
}

/// A name that cannot be taken for a part of the notation.
fn token(name: &str) -> String {
    match name.contains(['/', '[', ']', ',', '^']) || matches!(name, "any" | "same") {
        true => in_quotes(name),
        false => name_token(name).into(),
    }
}
