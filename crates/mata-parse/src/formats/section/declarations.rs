//! What a section says beside its transitions.

use mata_core::SymbolNames;

use crate::model::legend::spelling::Naming;

/// The states of an `%Initial` or `%Final` key, by their ids.
#[derive(Debug, Default)]
pub(crate) struct StateList {
    pub(crate) listed: Vec<u32>,
    /// If present, the list has every state but these as well.
    pub(crate) all_but: Option<Vec<u32>>,
}

/// What the keys of a section say, or the matching parts of another format. States are ids, and
/// each slice is the place that an error would point at.
#[derive(Debug, Default)]
pub(crate) struct Keys<'t> {
    pub(crate) initial: StateList,
    pub(crate) finals: StateList,
    pub(crate) epsilons: Option<SymbolNames>,
    /// Labels, or in a bits section variables.
    pub(crate) alphabet: Option<Vec<(u32, &'t str)>>,
    pub(crate) marked_symbols: bool,
    pub(crate) naming: Naming,
    pub(crate) numeric_symbols: bool,
    /// The symbols are numbers, and not names that look so.
    pub(crate) keeps_numbers: bool,
    /// A transducer's symbols are names, even if they look like `7` or `a7`.
    pub(crate) keeps_names: bool,
    pub(crate) bytes: bool,
    pub(crate) states: Option<Vec<u32>>,
    pub(crate) marked_states: bool,
    /// States that may appear nowhere else.
    pub(crate) mentioned: Vec<u32>,
    /// Bare names in a list that have a comma or a semicolon.
    pub(crate) punctuated: Vec<(u32, &'t str)>,
    pub(crate) levels: Vec<(u32, u32, &'t str)>,
    pub(crate) num_tapes: Option<u32>,
    pub(crate) unknown: Vec<(&'t str, &'t str)>,
}
