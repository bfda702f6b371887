//! The automaton of an atom, which reads the lowest digits first (Boudet and Comon, "Diophantine
//! Equations, Presburger Arithmetic and Finite Automata", 1996).
//!
//! Its state is the constant that the digits still to come have to make up for. So its size is about
//! the sum of the coefficients, plus the digits of the constant, times the odd part of a modulus.

use std::cell::OnceCell;
use std::hash::Hash;

use dashu_int::{IBig, UBig};
use mata_core::{Budget, Limit, LimitError};
use mata_tracks::{Track, TrackDfa};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use crate::integers::linear::{Linear, Test};
use crate::logic::variables::{Kind, Var};
use crate::support::number::Number;

/// A step on numbers of more bits takes longer than a look at the clock.
const HUGE: u64 = 1 << 12;

pub(super) fn automaton(atom: &Linear, budget: &Budget) -> Result<TrackDfa, LimitError> {
    let modulus = match &atom.test {
        Test::Multiple(modulus) => modulus.clone(),
        _ => IBig::ZERO,
    };
    let spare_bits = u64::from(atom.sum.terms.len().ilog2()) + 4;
    match atom.sum.bits().max(modulus.bits()) + spare_bits {
        ..64 => explore(atom, &modulus, |it| it.to_i64().unwrap_or_default(), budget),
        bits => {
            // The table of states does not see the digits that they point to.
            let most = budget.max_memory().map(|it| it / (128 + bits as usize / 2));
            let bounded = budget.capped(most.unwrap_or(usize::MAX));
            explore(atom, &modulus, IBig::clone, &bounded).map_err(|error| {
                match (error.limit(), budget.max_memory()) {
                    (Limit::States(states), Some(bytes)) if Some(states) == most => {
                        LimitError::new(error.operation(), Limit::Memory(bytes))
                    }
                    _ => error,
                }
            })
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Carry<N> {
    constant: N,
    /// Zero for an equation or an inequality.
    modulus: N,
    /// The next digits of integers count negative.
    is_odd: bool,
}

fn explore<N: Integer + Signed + Clone + Hash>(
    atom: &Linear,
    modulus: &IBig,
    number: impl Fn(&IBig) -> N,
    budget: &Budget,
) -> Result<TrackDfa, LimitError> {
    let tracks = Vec::from_iter(atom.sum.terms.iter().map(|it| it.0.track()));
    let coefficients = Vec::from_iter(atom.sum.terms.iter().map(|it| number(&it.1)));
    let (is_bound, two) = (atom.test == Test::NonNegative, N::one() + N::one());
    // Then the whole sum can change its sign instead, which halves the states.
    let is_symmetric = !is_bound && tracks.iter().all(|&it| Var::of(it).kind() == Kind::Integer);
    let has_signs = !is_symmetric && Var::of(tracks[0]).kind() == Kind::Integer;
    // The exploration counts each step as one, but a step on huge numbers is a pass over them. So
    // the budget is looked at here too, and past a limit no state has a successor.
    let (is_huge, stopped) = (atom.sum.bits().max(modulus.bits()) > HUGE, OnceCell::new());
    let read = |carry: &Option<Carry<N>>, track: Track, bit: bool| {
        if is_huge && let Err(error) = budget.meter("exploring a machine").check(0, 0) {
            stopped.get_or_init(|| error);
        }
        if stopped.get().is_some() {
            return None;
        }
        let (mut carry, at) = (carry.clone()?, tracks.partition_point(|it| *it < track));
        if bit && carry.is_odd && Var::of(track).kind() == Kind::Integer {
            carry.constant = carry.constant - coefficients[at].clone();
        } else if bit {
            carry.constant = carry.constant + coefficients[at].clone();
        }
        if at + 1 == tracks.len() {
            if carry.modulus.is_odd() && carry.constant.is_odd() {
                carry.constant = carry.constant + carry.modulus.clone();
            } else if carry.constant.is_odd() && !is_bound {
                return None;
            } else if carry.modulus.is_even() {
                carry.modulus = carry.modulus / two.clone();
            }
            let half = carry.constant.div_floor(&two);
            (carry.constant, carry.is_odd) = (
                if is_symmetric { -half } else { half },
                carry.is_odd != has_signs,
            );
        }
        if carry.modulus.is_odd() {
            carry.constant = carry.constant.mod_floor(&carry.modulus);
        }
        Some(carry)
    };
    let holds = |Carry {
                     constant, modulus, ..
                 }: &Carry<N>| match modulus.is_zero() {
        true => constant.is_zero() || is_bound && constant.is_positive(),
        false => constant.is_multiple_of(modulus),
    };
    let start = Carry {
        constant: number(&atom.sum.constant),
        modulus: number(modulus),
        is_odd: false,
    };
    let automaton = TrackDfa::explore(
        &tracks,
        Some(start),
        read,
        |it| it.as_ref().is_some_and(holds),
        budget,
    );
    stopped.into_inner().map_or(automaton, Err)
}

/// The number on the track of `variable`.
pub(crate) fn number(variable: Var, word: &[Vec<Track>]) -> IBig {
    let mut parts = [UBig::ZERO, UBig::ZERO];
    for (at, letter) in word.iter().enumerate().rev() {
        let is_negative = variable.kind() == Kind::Integer && at % 2 == 1;
        if letter.binary_search(&variable.track()).is_ok() {
            parts[usize::from(is_negative)].set_bit(at);
        }
    }
    let [positive, negative] = parts.map(IBig::from);
    positive - negative
}
