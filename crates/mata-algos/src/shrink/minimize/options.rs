//! How to minimize. No option changes the result.

use std::borrow::Cow;
use std::num::NonZero;

use mata_core::Budget;

/// A way to the minimal deterministic automaton. All give the same one.
///
/// A *backward* method makes the minimal automaton of the reversed words, and determinizes the
/// reversal of that (Brzozowski, 1962). With *simulation*, a set of states leaves out those that
/// another member simulates. *On the fly*, a set is not explored if it lies between sets that seem
/// to have one language.
///
/// ```
/// use mata_algos::{MinimizeMethod, MinimizeOptions, minimize, minimize_with, single_word, union};
/// use mata_core::{Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// // Two separate paths, for ab and for ac.
/// let nfa = union(&single_word(&word("ab")), &single_word(&word("ac")));
/// for &method in MinimizeMethod::ALL {
///     let options = MinimizeOptions::new().with_method(method);
///     assert_eq!(minimize_with(&nfa, &options, &Budget::new())?, minimize(&nfa));
/// }
/// assert_eq!(MinimizeMethod::OnTheFly.name(), "on-the-fly");
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MinimizeMethod {
    /// Lets the others take turns, until one is done.
    #[default]
    Race,
    /// The subset construction, and then partition refinement.
    Subsets,
    /// The subset construction, with simulation.
    Simulation,
    /// Minimizes on the fly.
    OnTheFly,
    /// Minimizes on the fly, with simulation.
    OnTheFlySimulation,
    /// [`Subsets`](Self::Subsets), backward.
    Backward,
    /// [`Simulation`](Self::Simulation), backward.
    BackwardSimulation,
    /// [`OnTheFly`](Self::OnTheFly), backward.
    BackwardOnTheFly,
    /// [`OnTheFlySimulation`](Self::OnTheFlySimulation), backward.
    BackwardOnTheFlySimulation,
}

macro_rules! names {
    ($($method:ident: $name:literal,)*) => {
        impl MinimizeMethod {
            /// Every method.
            pub const ALL: &[Self] = &[$(Self::$method),*];

            /// Its name on the command line and in Python.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$method => $name,)*
                }
            }

            /// What progress reports call it.
            pub(super) const fn operation(self) -> &'static str {
                match self {
                    $(Self::$method => concat!("minimization (", $name, ")"),)*
                }
            }
        }
    };
}

names! {
    Race: "race",
    Subsets: "subsets",
    Simulation: "simulation",
    OnTheFly: "on-the-fly",
    OnTheFlySimulation: "on-the-fly-simulation",
    Backward: "backward",
    BackwardSimulation: "backward-simulation",
    BackwardOnTheFly: "backward-on-the-fly",
    BackwardOnTheFlySimulation: "backward-on-the-fly-simulation",
}

impl MinimizeMethod {
    pub(super) fn is_backward(self) -> bool {
        matches!(
            self,
            Self::Backward
                | Self::BackwardSimulation
                | Self::BackwardOnTheFly
                | Self::BackwardOnTheFlySimulation
        )
    }

    pub(super) fn is_on_the_fly(self) -> bool {
        matches!(
            self.without_simulation(),
            Self::OnTheFly | Self::BackwardOnTheFly
        )
    }

    pub(super) fn uses_simulation(self) -> bool {
        self.without_simulation() != self
    }

    pub(super) fn without_simulation(self) -> Self {
        match self {
            Self::Simulation => Self::Subsets,
            Self::OnTheFlySimulation => Self::OnTheFly,
            Self::BackwardSimulation => Self::Backward,
            Self::BackwardOnTheFlySimulation => Self::BackwardOnTheFly,
            other => other,
        }
    }
}

/// The options of [`minimize_with`](crate::minimize_with) and
/// [`small_complement`](crate::small_complement).
///
/// ```
/// use std::num::NonZero;
/// use mata_algos::{MinimizeMethod, MinimizeOptions, minimize_with, single_word, union};
/// use mata_core::{Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// // Two separate paths, for ab and for ac.
/// let nfa = union(&single_word(&word("ab")), &single_word(&word("ac")));
/// let options = MinimizeOptions::new()
///     .with_method(MinimizeMethod::Subsets)
///     .with_threads(NonZero::new(2).unwrap());
/// assert_eq!(minimize_with(&nfa, &options, &Budget::new())?.num_states(), 3);
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Debug)]
pub struct MinimizeOptions {
    pub(super) method: MinimizeMethod,
    threads: Option<NonZero<usize>>,
}

impl MinimizeOptions {
    /// The race, on the threads of the budget.
    pub const fn new() -> Self {
        Self {
            method: MinimizeMethod::Race,
            threads: None,
        }
    }

    /// Uses this method alone.
    #[must_use]
    pub const fn with_method(mut self, method: MinimizeMethod) -> Self {
        self.method = method;
        self
    }

    /// Uses up to so many threads, whatever the budget says. An easy input starts none.
    #[must_use]
    pub const fn with_threads(mut self, threads: NonZero<usize>) -> Self {
        self.threads = Some(threads);
        self
    }

    /// `budget`, with the threads of these options.
    pub(crate) fn applied_to<'a>(&self, budget: &'a Budget) -> Cow<'a, Budget> {
        match self.threads {
            Some(threads) => Cow::Owned(budget.clone().with_threads(threads)),
            None => Cow::Borrowed(budget),
        }
    }
}

impl Default for MinimizeOptions {
    fn default() -> Self {
        Self::new()
    }
}
