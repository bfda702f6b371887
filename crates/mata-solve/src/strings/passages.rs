//! The lengths on all sides of a transducer, in one case of stabilization.
//!
//! The case spells the word of each tape as a row of parts, each with a language. A *passage* reads all rows
//! through the transducer. So it is a path in their product, and the length of a part is how many of its
//! edges read that part ("String Solving with Stabilization and Transducers", CAV 2026). Only the parts that
//! an edge reads matter for that, and not its letter. So the product shrinks a lot.
//!
//! Replacements that share a word, such as two of one subject, are joined into one transducer first.

use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexSet;
use mata_algos::{trim, try_accepting_run, try_minimize, try_reduce, try_remove_epsilon};
use mata_core::{Budget, LimitError, Nfa, State, Symbol, Word};
use mata_strings::{StableCase, TapeTransition, Transducer, WordVariable};

use super::flows::{END, Flow, MOST_EDGES, START};
use super::system::Relation;
use crate::expr::no_answer::NoAnswer;
use crate::integers::linear::Arithmetic;
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::Assignment;

/// A part, and a state of its language. There is none before the first letter.
type Position = Option<(usize, State)>;

/// The languages of one tape.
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

    fn after(&self, states: &[(usize, State)], letter: Symbol) -> Vec<(usize, State)> {
        let targets = |&(part, state): &(usize, State)| {
            self.0[part]
                .post(state)
                .targets(letter)
                .iter()
                .map(move |&it| (part, it))
        };
        states.iter().flat_map(targets).collect()
    }
}

/// The product is given up past this many transitions.
const LARGEST_PRODUCT: usize = 50_000;
/// A transducer with this many tapes is not joined with more.
const MOST_TAPES: usize = 6;

/// The part that an edge reads on each tape, if any.
type Label = Vec<Option<usize>>;

/// An automaton whose symbols are indices into `labels`.
#[derive(Default)]
struct Product {
    nfa: Nfa,
    labels: IndexSet<Label, DefaultHashBuilder>,
    /// For each transition, one of the letters that it can read.
    letters: HashMap<(State, Symbol, State), Symbol>,
}

impl Product {
    fn new(
        rows: &[Row<'_>],
        transducer: &Transducer,
        formulas: &mut Arithmetic,
    ) -> Result<Option<Self>, LimitError> {
        let mut outgoing = HashMap::<State, Vec<TapeTransition>>::new();
        transducer
            .transitions()
            .for_each(|it| outgoing.entry(it.source()).or_default().push(it));
        formulas.step(transducer.num_states())?;
        let mut nodes = IndexSet::<_, DefaultHashBuilder>::from_iter(
            transducer
                .initial()
                .iter()
                .map(|it| (it, vec![None; rows.len()])),
        );
        let (mut own, mut source) = (Self::default(), State::new(0));
        own.nfa.set_initial((0..nodes.len() as u32).map(State::new));
        while let Some((state, positions)) = nodes.get_index(source.index()).cloned() {
            let ahead = Vec::from_iter(rows.iter().zip(&positions).map(|(row, &it)| row.ahead(it)));
            if transducer.finals().contains(state) && ahead.iter().all(|it| it.1) {
                own.nfa.add_final(source);
            }
            for transition in outgoing.get(&state).into_iter().flatten() {
                let letters = transition.letters();
                for letter in (letters.start().get()..=letters.end().get()).map(Symbol::new) {
                    let mut choices = vec![(positions.clone(), vec![None; rows.len()])];
                    for tape in transition.tapes() {
                        let after = rows[tape].after(&ahead[tape].0, letter);
                        formulas.step(16 * (1 + choices.len() * after.len()))?;
                        let pairs = choices
                            .iter()
                            .flat_map(|own| after.iter().map(move |&it| (own.clone(), it)));
                        let moved = |((mut positions, mut label), (part, state)): (
                            (Vec<Position>, Label),
                            _,
                        )| {
                            (positions[tape], label[tape]) = (Some((part, state)), Some(part));
                            (positions, label)
                        };
                        choices = pairs.map(moved).collect();
                    }
                    for (after, label) in choices {
                        let target = nodes.insert_full((transition.target(), after)).0;
                        own.add(source, label, letter, State::new(target as u32));
                    }
                    if own.letters.len() > LARGEST_PRODUCT {
                        return Ok(None);
                    }
                }
            }
            source = State::new(source.get() + 1);
        }
        Ok(Some(own))
    }

    fn add(&mut self, source: State, label: Label, letter: Symbol, target: State) {
        let symbol = match label.iter().all(Option::is_none) {
            true => Symbol::EPSILON,
            false => Symbol::new(self.labels.insert_full(label).0 as u32),
        };
        self.nfa.add_transition(source, symbol, target);
        self.letters
            .entry((source, symbol, target))
            .or_insert(letter);
    }

    /// A small automaton with the same sequences of labels.
    fn shrunk(&self, budget: &Budget) -> Result<Nfa, LimitError> {
        let mut plain = try_remove_epsilon(&self.nfa, budget)?;
        trim(&mut plain);
        let reduced = try_reduce(&plain, budget)?;
        let minimal =
            budget.try_within(8 * reduced.num_states(), |it| try_minimize(&reduced, it))?;
        Ok(minimal
            .filter(|it| it.num_states() < reduced.num_states())
            .unwrap_or(reduced))
    }
}

pub(super) struct Passages {
    /// The parts on each tape.
    rows: Vec<Vec<WordVariable>>,
    product: Product,
    flow: Flow,
    /// The symbols of the first edges of the flow. The others lead in and out.
    symbols: Vec<Symbol>,
}

impl Passages {
    /// The passages of the `relations`. One whose product is too large is left out.
    pub(super) fn all(
        relations: &[Relation],
        case: &StableCase,
        formulas: &mut Arithmetic,
    ) -> Result<Vec<Self>, NoAnswer> {
        let mut pending = Vec::from_iter(relations.iter().filter_map(|it| {
            let [subject, result] = it.ends.map(|it| row_of(it, case));
            Some((vec![subject?, result?], it.transducer.clone()))
        }));
        let (mut all, budget) = (Vec::new(), formulas.budget().clone());
        while let Some((mut rows, mut transducer)) = pending.pop() {
            let shared = |rows: &[Vec<WordVariable>], at: usize, other: &[Vec<WordVariable>]| {
                (0..2).find_map(|side| {
                    Some((at, side, rows.iter().position(|it| *it == other[side])?))
                })
            };
            while rows.len() < MOST_TAPES
                && let Some((at, side, tape)) = pending
                    .iter()
                    .enumerate()
                    .find_map(|(at, it)| shared(&rows, at, &it.0))
            {
                // Composition uses up the shared tape, so it gets a copy.
                let (mut others, other) = pending.remove(at);
                let doubled =
                    transducer.project(&Vec::from_iter((0..rows.len()).chain([tape])), &budget)?;
                transducer = doubled
                    .compose_on(rows.len(), &other, side, &budget)?
                    .into();
                rows.push(others.swap_remove(1 - side));
            }
            all.extend(Self::new(rows, &transducer, case, formulas)?);
        }
        Ok(all)
    }

    fn new(
        rows: Vec<Vec<WordVariable>>,
        transducer: &Transducer,
        case: &StableCase,
        formulas: &mut Arithmetic,
    ) -> Result<Option<Self>, LimitError> {
        let languages = rows
            .iter()
            .map(|row| Row(row.iter().map(|&it| &**case.language(it)).collect()));
        let Some(product) = Product::new(&Vec::from_iter(languages), transducer, formulas)? else {
            return Ok(None);
        };
        let (small, node) = (product.shrunk(formulas.budget())?, |it: State| {
            END + 1 + it.index()
        });
        let moves = small.states().flat_map(|source| {
            small
                .post(source)
                .moves()
                .map(move |(symbol, target)| (symbol, [node(source), node(target)]))
        });
        let (symbols, mut edges): (Vec<_>, Vec<_>) = moves.unzip();
        edges.extend(small.initial().iter().map(|it| [START, node(it)]));
        edges.extend(small.finals().iter().map(|it| [node(it), END]));
        Ok(Flow::new(&edges, formulas)?.map(|flow| Self {
            rows,
            product,
            flow,
            symbols,
        }))
    }

    /// That the [`lengths`](Self::lengths) are those of one passage.
    pub(super) fn is_passage(&self) -> Formula {
        self.flow.is_path
    }

    /// Each occurrence of a part, with its length.
    pub(super) fn lengths(&self) -> Vec<(WordVariable, Sum)> {
        self.gathered(
            self.symbols.iter().copied().zip(&self.flow.counts),
            |length: &mut Sum, count| {
                *length = std::mem::take(length) + count.clone();
            },
        )
    }

    /// Each occurrence of a part, with its word in a passage of the `candidate` lengths.
    pub(super) fn words(
        &self,
        candidate: &Assignment,
        budget: &Budget,
    ) -> Result<Vec<(WordVariable, Word)>, LimitError> {
        let path = self.flow.path(candidate, budget)?;
        let labels = Vec::from_iter(
            path.into_iter()
                .filter_map(|it| self.symbols.get(it).copied()),
        );
        let run = try_accepting_run(&self.product.nfa, &labels, budget)?
            .expect("shrinking keeps the language");
        let steps = run
            .states()
            .windows(2)
            .zip(run.symbols())
            .filter(|it| *it.1 != Symbol::EPSILON);
        let letters = steps
            .map(|(ends, &symbol)| (symbol, self.product.letters[&(ends[0], symbol, ends[1])]));
        Ok(self.gathered(letters, Word::push))
    }

    /// Has each of the `steps` `add` its item to the parts that its symbol reads.
    fn gathered<T: Default, I: Copy>(
        &self,
        steps: impl Iterator<Item = (Symbol, I)>,
        add: impl Fn(&mut T, I),
    ) -> Vec<(WordVariable, T)> {
        let fresh =
            |row: &Vec<WordVariable>| Vec::from_iter(row.iter().map(|&it| (it, T::default())));
        let mut rows = Vec::from_iter(self.rows.iter().map(fresh));
        for (symbol, item) in steps {
            for (row, &part) in rows.iter_mut().zip(&self.product.labels[symbol.index()]) {
                part.into_iter().for_each(|it| add(&mut row[it].1, item));
            }
        }
        rows.into_iter().flatten().collect()
    }

    pub(super) fn memory_usage(&self) -> usize {
        self.product.nfa.memory_usage() + self.product.letters.allocation_size()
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
