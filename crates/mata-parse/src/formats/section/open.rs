//! A section while it is read.

use mata_core::Meter;

use super::declarations::Keys;
use super::kind::Kind;
use super::labels::Labels;
use super::source::Source;
use crate::model::state_names::StateNames;
use crate::text::error::ParseError;

/// Source, label and target.
pub(crate) type Edge = [u32; 3];

/// Finds where a state is first mentioned. It may be slow, since only errors and warnings need it.
type FindState<'t> = fn(&Section<'t>, &str, &mut Meter<'_>) -> &'t str;

/// One automaton of a file. Its states are ids, since they may be declared last.
pub(crate) struct Section<'t> {
    pub(crate) source: Source<'t>,
    pub(crate) kind: Kind,
    /// Where it starts, such as the `@NFA` of its first line.
    pub(crate) title: &'t str,
    /// Counts from 1, over all files.
    pub(crate) number: usize,
    pub(crate) edges: Vec<Edge>,
    /// Epsilon transitions that have no label.
    pub(crate) epsilon_edges: Vec<Edge>,
    /// Its distinct labels, each with its first use.
    pub(crate) used: Vec<(u32, &'t str)>,
    pub(crate) states: StateNames,
    pub(crate) keys: Keys<'t>,
    pub(crate) find_state: FindState<'t>,
}

impl<'t> Section<'t> {
    pub(super) fn new(source: Source<'t>, kind: Kind, title: &'t str, number: usize) -> Self {
        Self {
            source,
            kind,
            title,
            number,
            edges: Vec::with_capacity((source.text.len() / 8).min(64)),
            epsilon_edges: Vec::new(),
            used: Vec::new(),
            states: StateNames::default(),
            keys: Keys::default(),
            find_state: |section, name, _| section.find_word(name),
        }
    }

    /// Notes that `label`, which stands at `place`, belongs to this section.
    #[inline(always)]
    pub(crate) fn use_label(
        &mut self,
        label: u32,
        place: &str,
        labels: &mut Labels,
    ) -> Result<(), ParseError> {
        if labels.table(self.kind).mark_used(label, self.number) {
            self.used.push((label, self.source.span(place, place)));
            self.check_counts(place, labels)?;
        }
        Ok(())
    }

    pub(crate) fn check_counts(&self, place: &str, labels: &mut Labels) -> Result<(), ParseError> {
        let (source, limits) = (self.source, self.source.limits);
        if labels.table(self.kind).len() > limits.symbols {
            return Err(source.too_many(place, "symbols or guards", limits.symbols));
        }
        if labels.variables.len() > limits.variables {
            return Err(source.too_many(place, "bit variables", limits.variables));
        }
        Ok(())
    }

    /// Accounts for `length` more bytes of text. `held` is the memory outside this section.
    #[inline(always)]
    pub(crate) fn step(
        &self,
        length: usize,
        labels: &Labels,
        held: usize,
        meter: &mut Meter<'_>,
    ) -> Result<(), ParseError> {
        let others = self.states.num_others();
        let memory = || held + self.edge_bytes() + 64 * others + labels.memory_usage();
        Ok(meter.step(1 + length / 16, others, memory)?)
    }

    pub(super) fn edge_bytes(&self) -> usize {
        size_of_val(&*self.edges) + size_of_val(&*self.epsilon_edges)
    }

    /// The first place where `word` stands by itself.
    pub(crate) fn find_word(&self, word: &str) -> &'t str {
        let text = &self.source.text[self.source.offset(self.title)..];
        let stands_alone = |&(at, _): &(usize, &str)| {
            !text[..at].ends_with(char::is_alphanumeric)
                && !text[at + word.len()..].starts_with(char::is_alphanumeric)
        };
        let found = text.match_indices(word).find(stands_alone);
        found.map_or(self.title, |(_, place)| place)
    }
}
