//! Random automata in the model of Tabakov and Vardi ("Experimental Evaluation of Classical
//! Automata Constructions", LPAR 2005), in expected time linear in the result.

use fastrand::Rng;
use hashbrown::HashSet;
use mata_core::{Budget, EdgeList, LimitError, Meter, Nfa, State, Symbol};

/// The shape of a [`random_nfa`].
///
/// ```
/// use mata_algos::{RandomOptions, random_nfa};
/// use mata_core::Budget;
///
/// let options = RandomOptions::new(20, 3).with_transition_density(2.0).with_final_density(0.25);
/// let nfa = random_nfa(&options, &Budget::new())?;
/// assert_eq!((nfa.delta().num_transitions(), nfa.finals().len()), (3 * 40, 5));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct RandomOptions {
    states: usize,
    symbols: u32,
    transition_density: f64,
    final_density: f64,
    seed: u64,
}

impl RandomOptions {
    /// So many states, over the symbols `0..symbols`. The transition density is 1.25, where subset
    /// constructions are hardest, the final density is 0.5, and the seed is 0.
    pub fn new(states: usize, symbols: u32) -> Self {
        Self {
            states,
            symbols,
            transition_density: 1.25,
            final_density: 0.5,
            seed: 0,
        }
    }

    /// Gives each symbol `density * states` transitions, rounded: at least none, at most all.
    #[must_use]
    pub fn with_transition_density(mut self, density: f64) -> Self {
        self.transition_density = density;
        self
    }

    /// Makes `density * states` states final, rounded: at least none, at most all.
    #[must_use]
    pub fn with_final_density(mut self, density: f64) -> Self {
        self.final_density = density;
        self
    }

    /// Sets the seed. The same options give the same automaton.
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }
}

/// A random automaton in the Tabakov-Vardi model. State 0 is initial, and the final states and
/// each symbol's transitions are drawn uniformly, without repeats.
///
/// ```
/// use mata_algos::{RandomOptions, random_nfa};
/// use mata_core::Budget;
///
/// let options = RandomOptions::new(100, 2).with_transition_density(1.5).with_seed(7);
/// let nfa = random_nfa(&options, &Budget::new())?;
/// assert_eq!((nfa.delta().num_transitions(), nfa.finals().len()), (300, 50));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn random_nfa(options: &RandomOptions, budget: &Budget) -> Result<Nfa, LimitError> {
    /// An edge before and after sorting, and its run. As much again covers a state or a draw.
    const ITEM_BYTES: u64 = 44;
    let mut meter = budget.meter("generation");
    meter.check(options.states, 0)?;
    if options.states == 0 {
        return Ok(Nfa::new());
    }
    let states = options.states as u64;
    let scaled = |density: f64, most: u64| ((density * states as f64).round() as u64).min(most);
    let per_symbol = scaled(options.transition_density, states * states);
    let transitions = per_symbol.saturating_mul(options.symbols.into());
    let bytes = transitions
        .saturating_add(states)
        .saturating_mul(ITEM_BYTES);
    let size = |number: u64| usize::try_from(number).unwrap_or(usize::MAX);
    meter.check(options.states, size(bytes))?;
    // More transitions than this have no ids either.
    Budget::new()
        .meter("generation")
        .check(size(transitions), 0)?;

    let mut rng = Rng::with_seed(options.seed);
    let state = |number: u64| State::new(number as u32);
    let mut edges = EdgeList::with_capacity(size(transitions));
    let symbols = if per_symbol == 0 { 0 } else { options.symbols };
    for symbol in (0..symbols).map(Symbol::new) {
        draw(&mut rng, per_symbol, states * states, &mut meter, |pair| {
            edges.push(state(pair / states), symbol..=symbol, state(pair % states));
        })?;
    }
    let mut delta = edges.finish(budget)?;
    delta.try_grow(options.states)?;
    let (count, mut finals) = (scaled(options.final_density, states), Vec::new());
    draw(&mut rng, count, states, &mut meter, |number| {
        finals.push(state(number));
    })?;
    Ok(Nfa::from_parts(delta, vec![state(0)].into(), finals.into()))
}

/// Floyd's sampling of `count` distinct numbers below `bound`.
fn draw(
    rng: &mut Rng,
    count: u64,
    bound: u64,
    meter: &mut Meter<'_>,
    mut take: impl FnMut(u64),
) -> Result<(), LimitError> {
    let mut drawn = HashSet::with_capacity(count as usize);
    for highest in bound - count..bound {
        let mut number = rng.u64(..=highest);
        if !drawn.insert(number) {
            number = highest;
            drawn.insert(number);
        }
        take(number);
        meter.step(1, 0, || 0)?;
    }
    Ok(())
}
