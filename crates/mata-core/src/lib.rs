//! Flat data structures for finite automata.
//!
//! An [`Nfa`] is a transition relation, the [`Delta`], with initial and final states. States and
//! symbols are 32-bit numbers. The algorithms live in `mata-algos`.
//!
//! ```
//! use mata_core::{Nfa, State, Symbol};
//!
//! let mut nfa = Nfa::new();
//! nfa.add_initial(0);
//! nfa.add_final(1);
//! nfa.add_transition(0, 'a', 1);
//! nfa.add_transition(0, 'b', 1);
//!
//! let post = nfa.post(State::new(0));
//! assert_eq!(post.targets(Symbol::from('b')), [State::new(1)]);
//! // Neighbouring symbols with the same targets are stored, and processed, as one run.
//! assert_eq!(post.runs().len(), 1);
//! ```

#![forbid(unsafe_code)]

mod alphabet;
mod budget;
mod delta;
mod edge_list;
// For mata-algos and mata-parse.
#[doc(hidden)]
pub mod graph;
mod ids;
mod limit_error;
mod nfa;
mod ord_vec;
mod state_set;
mod symbol_names;
mod sync;

pub use alphabet::Alphabet;
pub use budget::{Budget, CancelToken, Meter, Progress};
pub use delta::{Delta, DeltaBuilder, Run, Runs, StatePost, SymbolPost, Transition};
pub use edge_list::EdgeList;
pub use ids::{State, Symbol, Word};
pub use limit_error::{Limit, LimitError};
pub use nfa::Nfa;
pub use ord_vec::OrdVec;
pub use state_set::StateSet;
pub use symbol_names::SymbolNames;
pub use sync::{CommonRun, CommonRuns, ExistentialSync, UniversalSync};
