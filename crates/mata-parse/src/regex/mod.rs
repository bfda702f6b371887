//! Regular expressions with RE2's syntax and meaning, to and from automata.
//!
//! ```
//! use mata_core::Budget;
//! use mata_parse::regex::{RegexOptions, compile, to_pattern};
//!
//! let budget = Budget::new();
//! let name = compile(r"\pL{50}", &RegexOptions::new(), &budget)?;
//! assert_eq!(name.nfa().delta().num_transitions(), 50);
//!
//! let number = compile("[0-9][0-9]*|", &RegexOptions::new(), &budget)?;
//! assert_eq!(to_pattern(number.nfa(), number.classes(), &budget)?, r"\d*");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod closure;
mod error;
mod graph;
mod look;
mod options;
mod reach;
mod read;
mod rules;
mod write;

use mata_core::Budget;

pub use error::{RegexError, RegexErrorKind};
pub use options::{Flag, Matching, RegexOptions};
pub use rules::{Rule, read_rules};
pub use write::to_pattern;

use crate::model::chars::CharNfa;

/// The automaton of `pattern`: trimmed, without epsilons, over the classes of characters that the
/// pattern tells apart, and with about one state for each character that it reads.
pub fn compile(
    pattern: &str,
    options: &RegexOptions,
    budget: &Budget,
) -> Result<CharNfa, RegexError> {
    let mut meter = budget.meter("regex compilation");
    let compiled = read::parse(pattern, options, &mut meter).and_then(|tree| {
        let graph = graph::Graph::new(&tree, options, &mut meter)?;
        closure::automaton(&graph, options, budget, &mut meter)
    });
    compiled.map_err(|error| error.in_pattern(pattern))
}
