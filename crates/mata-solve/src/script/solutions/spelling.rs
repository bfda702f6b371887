//! From the solver's own encoding of values on tracks to the documented one. There each value has
//! exactly one word, apart from the zeros that pad it.

use dashu_int::{IBig, UBig};
use hashbrown::HashSet;
use mata_core::{Budget, LimitError};
use mata_tracks::{Padding, Track, TrackDfa, TrackNames};

use crate::expr::value::Value;
use crate::integers::linear::{Arithmetic, Test};
use crate::integers::sum::Sum;
use crate::logic::automata::Automata;
use crate::logic::formulas::Gate;
use crate::logic::variables::{Direction, Kind, Var, has_one};

/// While it is respelled a variable has three neighbouring tracks, so none moves past another.
const SIGN: Track = Track::new(0);
const OLD: Track = Track::new(1);
const NEW: Track = Track::new(2);

#[derive(Clone, Debug)]
pub(super) struct Spelled {
    pub(super) automaton: TrackDfa,
    pub(super) names: TrackNames,
    pub(super) variables: Vec<(String, Spelling)>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Spelling {
    kind: Kind,
    track: Track,
    sign: Option<Track>,
}

impl Spelled {
    /// The position `length` becomes the set of those before it.
    pub(super) fn new(
        automaton: &TrackDfa,
        variables: Vec<(String, Var)>,
        length: Option<Var>,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let mut order = Vec::from_iter(variables.iter().map(|it| (it.1, &*it.0)));
        order.sort_unstable();
        let rank = |variable| order.partition_point(|it| it.0 < variable);
        let of = |rank: usize, role: Track| Track::new(3 * rank as u32 + role.get());
        let mut automaton = automaton.rename(|it| of(rank(Var::of(it)), OLD), budget)?;
        let (mut names, mut kept, mut spellings) = (TrackNames::new(), Vec::new(), Vec::new());
        let mut taken = HashSet::<String>::from_iter(order.iter().map(|it| it.1.into()));
        let mut meter = budget.meter("spelling the solutions");
        for (rank, &(variable, name)) in order.iter().enumerate() {
            let (kind, rule) = match variable.kind() {
                _ if Some(variable) == length => (Kind::Set, positions_before(budget)?),
                Kind::Integer | Kind::Natural => (Kind::Integer, sign_and_magnitude(budget)?),
                kind => (kind, one_word(kind, OLD, budget)?),
            };
            automaton = both(&automaton, &rule.rename(|it| of(rank, it), budget)?, budget)?;
            let (own, sign) = (
                if rule.tracks().contains(&NEW) {
                    NEW
                } else {
                    OLD
                },
                of(rank, SIGN),
            );
            let is_signed = kind == Kind::Integer
                && !both(&automaton, &has_one(&[sign], budget)?, budget)?.is_empty();
            if own == NEW {
                let hidden = [of(rank, OLD), sign];
                automaton = automaton.project(
                    &hidden[..2 - usize::from(is_signed)],
                    Padding::Trailing,
                    budget,
                )?;
            }
            kept.extend(is_signed.then_some(sign).into_iter().chain([of(rank, own)]));
            let sign = is_signed.then(|| {
                let mut name = format!("{name}<0");
                while !taken.insert(name.clone()) {
                    name.push('\'');
                }
                names.track(&name)
            });
            spellings.push(Spelling {
                kind,
                track: names.track(name),
                sign,
            });
            meter.step(1024 + automaton.num_nodes(), 0, || 0)?;
        }
        Ok(Self {
            automaton: automaton.rename(
                |track| Track::new(kept.partition_point(|it| *it < track) as u32),
                budget,
            )?,
            names,
            variables: Vec::from_iter(
                variables
                    .iter()
                    .map(|it| (it.0.clone(), spellings[rank(it.1)])),
            ),
        })
    }
}

impl Spelling {
    /// Its value, given where each track has its `ones`.
    pub(super) fn value(&self, ones: &[Vec<usize>]) -> Value {
        let of = |track: Track| &ones[track.get() as usize];
        match self.kind {
            Kind::Bool => Value::Bool(!of(self.track).is_empty()),
            Kind::Position => Value::int(of(self.track)[0]),
            Kind::Set => Value::Set(of(self.track).clone()),
            Kind::Integer | Kind::Natural => {
                let mut magnitude = UBig::ZERO;
                of(self.track)
                    .iter()
                    .rev()
                    .for_each(|&at| magnitude.set_bit(at));
                let (magnitude, is_negative) = (
                    IBig::from(magnitude),
                    self.sign.is_some_and(|it| !of(it).is_empty()),
                );
                Value::int(if is_negative { -magnitude } else { magnitude })
            }
        }
    }
}

pub(super) fn both(
    left: &TrackDfa,
    right: &TrackDfa,
    budget: &Budget,
) -> Result<TrackDfa, LimitError> {
    left.product(right, |left, right| left && right, budget)?
        .minimize(budget)
}

/// That `track` has only zeros after what decides its value.
fn one_word(kind: Kind, track: Track, budget: &Budget) -> Result<TrackDfa, LimitError> {
    let read = |is_decided: &Option<bool>, _, bit: bool| match (*is_decided)? {
        true => (!bit).then_some(true),
        false => Some(kind == Kind::Bool || kind == Kind::Position && bit),
    };
    TrackDfa::explore(&[track], Some(false), read, Option::is_some, budget)
}

fn positions_before(budget: &Budget) -> Result<TrackDfa, LimitError> {
    let read = |is_past: &Option<bool>, track, bit: bool| match track {
        OLD => Some((*is_past)? || bit),
        _ => is_past.filter(|&it| it != bit),
    };
    TrackDfa::explore(
        &[OLD, NEW],
        Some(false),
        read,
        |it| *it == Some(true),
        budget,
    )
}

fn sign_and_magnitude(budget: &Budget) -> Result<TrackDfa, LimitError> {
    let mut formulas = Arithmetic::new(&budget.clone().into());
    let [sign, old, new] = [Kind::Bool, Kind::Integer, Kind::Natural].map(|it| formulas.fresh(it));
    let is_negative = formulas.add(Gate::Bool(sign));
    let [same, opposite] = [Sum::from(old) - new.into(), Sum::from(old) + new.into()]
        .map(|it| formulas.test(it, Test::Zero));
    let cases = [
        formulas.and([!is_negative, same]),
        formulas.and([is_negative, opposite, !same]),
    ];
    let either = formulas.or(cases);
    let (automaton, _) = Automata::default().build(&mut formulas, either, &[Direction::Forward])?;
    let automaton = automaton.rename(|it| Track::new(Var::of(it).number() as u32), budget)?;
    both(&automaton, &one_word(Kind::Bool, SIGN, budget)?, budget)
}
