//! The lengths on both sides of a transducer, in one case of stabilization.
//!
//! The case spells the subject and the result as rows of parts, each with a language. A *passage* reads both
//! rows through the transducer. So it is a path in the product of the three, and the length of a part is how
//! many of its edges read that part ("String Solving with Stabilization and Transducers", CAV 2026).

use hashbrown::{DefaultHashBuilder, HashMap, HashSet};
use indexmap::IndexSet;
use mata_core::{Budget, LimitError, Nfa, State, Symbol, Word};
use mata_strings::{StableCase, TapeTransition, WordVariable};

use super::flows::{END, Flow, MOST_EDGES, START};
use super::system::Relation;
use crate::integers::linear::Arithmetic;
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::Assignment;

/// A part, and a state of its language. There is none before the first letter.
type Position = Option<(usize, State)>;

/// The languages of one side.
struct Row<'r>(Vec<&'r Nfa>);

impl Row<'_> {
    /// The states in which the next letter can be read, and whether the row can end here.
    fn ahead(&self, position: Position) -> (Vec<(usize, State)>, bool) {
        let mut states = Vec::from_iter(position);
        let mut can_end = position.is_none_or(|(part, state)| self.0[part].is_final(state));
        for part in position.map_or(0, |it| it.0 + 1)..self.0.len() {
            if !can_end {
                break;
            }
            let language = self.0[part];
            states.extend(language.initial().iter().map(|it| (part, it)));
            can_end = language.initial().iter().any(|it| language.is_final(it));
        }
        (states, can_end)
    }

    fn after(&self, states: &[(usize, State)], letter: Symbol) -> Vec<Position> {
        let targets = |&(part, state): &(usize, State)| {
            self.0[part]
                .post(state)
                .targets(letter)
                .iter()
                .map(move |&it| Some((part, it)))
        };
        states.iter().flat_map(targets).collect()
    }
}

/// What an edge reads: a letter, in a part of either side or both.
struct Label {
    letter: Symbol,
    parts: [Option<usize>; 2],
}

pub(super) struct Passages {
    /// The parts of the subject, and those of the result.
    rows: [Vec<WordVariable>; 2],
    labels: Vec<Label>,
    flow: Flow,
}

impl Passages {
    /// Returns `None` if the product is too large.
    pub(super) fn new(
        relation: &Relation,
        case: &StableCase,
        formulas: &mut Arithmetic,
    ) -> Result<Option<Self>, LimitError> {
        let [Some(subject), Some(result)] = relation.ends.map(|it| row_of(it, case)) else {
            return Ok(None);
        };
        let (rows, transducer) = ([subject, result], &relation.transducer);
        let sides = rows
            .each_ref()
            .map(|row| Row(row.iter().map(|&it| &**case.language(it)).collect()));
        let mut outgoing = HashMap::<State, Vec<TapeTransition>>::new();
        transducer
            .transitions()
            .for_each(|it| outgoing.entry(it.source()).or_default().push(it));
        formulas.step(transducer.num_states())?;
        // The nodes after `START` and `END`.
        let mut nodes = IndexSet::<_, DefaultHashBuilder>::from_iter(
            transducer.initial().iter().map(|it| (it, [None; 2])),
        );
        let silent = || Label {
            letter: Symbol::EPSILON,
            parts: [None; 2],
        };
        let mut edges =
            Vec::from_iter((0..nodes.len()).map(|it| ([START, END + 1 + it], silent())));
        let mut next = 0;
        while let Some(&(state, positions)) = nodes.get_index(next) {
            let (source, mut seen) = (END + 1 + next, HashSet::new());
            let ahead = [0, 1].map(|side| sides[side].ahead(positions[side]));
            if transducer.finals().contains(state) && ahead.iter().all(|it| it.1) {
                edges.push(([source, END], silent()));
            }
            for transition in outgoing.get(&state).into_iter().flatten() {
                let reads = [0, 1].map(|side| transition.tapes().any(|it| it == side));
                let letters = transition.letters();
                for letter in (letters.start().get()..=letters.end().get()).map(Symbol::new) {
                    let [inputs, outputs] = [0, 1].map(|side| match reads[side] {
                        true => sides[side].after(&ahead[side].0, letter),
                        false => vec![positions[side]],
                    });
                    formulas.step(16 + inputs.len() * outputs.len())?;
                    for after in inputs
                        .iter()
                        .flat_map(|&input| outputs.iter().map(move |&it| [input, it]))
                    {
                        let target = END + 1 + nodes.insert_full((transition.target(), after)).0;
                        let parts =
                            [0, 1].map(|side| after[side].filter(|_| reads[side]).map(|it| it.0));
                        // One letter stands for all that do the same.
                        edges.extend(
                            seen.insert((target, parts))
                                .then_some(([source, target], Label { letter, parts })),
                        );
                    }
                    if edges.len() > MOST_EDGES {
                        return Ok(None);
                    }
                }
            }
            next += 1;
        }
        let (edges, labels): (Vec<_>, Vec<_>) = edges.into_iter().unzip();
        Ok(Flow::new(&edges, formulas)?.map(|flow| Self { rows, labels, flow }))
    }

    /// That the [`lengths`](Self::lengths) are those of one passage.
    pub(super) fn is_passage(&self) -> Formula {
        self.flow.is_path
    }

    /// Each occurrence of a part, with its length.
    pub(super) fn lengths(&self) -> Vec<(WordVariable, Sum)> {
        self.gathered(0..self.labels.len(), |length: &mut Sum, edge| {
            *length = std::mem::take(length) + self.flow.counts[edge].clone();
        })
    }

    /// Each occurrence of a part, with its word in a passage of the `offered` lengths.
    pub(super) fn words(
        &self,
        offered: &Assignment,
        budget: &Budget,
    ) -> Result<Vec<(WordVariable, Word)>, LimitError> {
        let path = self.flow.path(offered, budget)?;
        Ok(self.gathered(path, |word: &mut Word, edge| {
            word.push(self.labels[edge].letter)
        }))
    }

    /// Has each of the `edges` `add` to the parts that it reads.
    fn gathered<T: Default>(
        &self,
        edges: impl IntoIterator<Item = usize>,
        add: impl Fn(&mut T, usize),
    ) -> Vec<(WordVariable, T)> {
        let mut rows = self
            .rows
            .each_ref()
            .map(|row| Vec::from_iter(row.iter().map(|&it| (it, T::default()))));
        for edge in edges {
            for (row, part) in rows.iter_mut().zip(self.labels[edge].parts) {
                part.into_iter().for_each(|it| add(&mut row[it].1, edge));
            }
        }
        rows.into_iter().flatten().collect()
    }
}

/// The parts of `variable` that have no parts. Returns `None` if there are too many.
fn row_of(variable: WordVariable, case: &StableCase) -> Option<Vec<WordVariable>> {
    let (mut row, mut pending) = (Vec::new(), vec![variable]);
    for _ in 0..MOST_EDGES {
        let Some(next) = pending.pop() else {
            return Some(row);
        };
        match case.parts(next) {
            Some(parts) => pending.extend(parts.iter().rev()),
            None => row.push(next),
        }
    }
    None
}
