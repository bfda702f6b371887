//! Warnings for the names that libmata reads with another meaning.

use hashbrown::{HashMap, HashSet};

use crate::formats::mata::markers::merged_names;
use crate::formats::section::intake::Intake;
use crate::formats::section::labels::Labels;
use crate::formats::section::open::Section;
use crate::model::bits::formula;
use crate::model::legend::spelling::Naming;
use crate::text::error::{ParseError, abridged};

impl<'t> Section<'t> {
    /// Marks the symbols that stood in quotes as used. If one is marked already, it also stood
    /// without quotes, and gets a warning: libmata takes `a` and `"a"` for two symbols.
    pub(super) fn use_quoted(
        &mut self,
        quoted: HashMap<u32, &'t str>,
        intake: &mut Intake<'_, 't>,
    ) -> Result<(), ParseError> {
        let mut quoted = Vec::from_iter(quoted);
        quoted.sort_unstable_by_key(|it| self.source.offset(it.1));
        let mut twice = None;
        for (label, token) in quoted {
            let count = self.used.len();
            self.use_label(label, token, intake.labels)?;
            twice = twice.or((self.used.len() == count).then_some(token));
        }
        self.used.sort_by_key(|it| self.source.offset(it.1));
        if let Some(token) = twice {
            let shown = abridged(token);
            let message =
                format!("{shown} is one symbol with and without quotes; libmata sees two");
            intake.warn(token, message);
        }
        Ok(())
    }

    pub(super) fn warn_of_merged_states(&self, intake: &mut Intake<'_, 't>) {
        if self.keys.states.is_some() || self.states.num_others() == 0 {
            return;
        }
        // Of the numbered states, only those matter whose number is in another name.
        let number = |name: &str| name.trim_start_matches(['q', 'n']).parse().ok();
        let numbers = self.states.others().filter_map(number);
        let mut numbers: HashSet<u32> = numbers.filter(|&it| it < 1_000_000_000).collect();
        let ends = self.edges.iter().flat_map(|edge| [edge[0], edge[2]]);
        let listed = (self.keys.initial.listed.iter()).chain(&self.keys.finals.listed);
        let numbered = ends.chain(listed.copied()).filter(|id| numbers.remove(id));
        let names =
            (numbered.map(|id| self.states.name(id))).chain(self.states.others().map(String::from));
        if let Some([one, other]) = merged_names(names) {
            let place = (self.find_state)(self, &other, &mut intake.meter);
            let [one, other] = [one, other].map(|name| abridged(&name));
            let message = format!(
                "`{one}` and `{other}` are two states; without `%States-enum`, libmata sees one"
            );
            intake.warn(place, message);
        }
    }

    pub(super) fn warn_of_variables_that_are_states(&self, intake: &mut Intake<'_, 't>) {
        let Labels {
            variables,
            formulae,
            ..
        } = &*intake.labels;
        let has_marked = self.keys.naming == Naming::Automatic
            && variables.iter().any(|it| it.1.starts_with('q'));
        let used = self.used.iter().filter(|_| has_marked);
        let used = used.flat_map(|&(label, _)| formula::variables(&formulae[label as usize]));
        let marked = used
            .filter_map(|it| variables.name(it.into()))
            .find(|it| it.starts_with('q'));
        let mut listed = self
            .keys
            .states
            .iter()
            .flatten()
            .map(|&id| self.states.name(id));
        let found = marked
            .map(String::from)
            .or_else(|| listed.find(|name| variables.symbol(name).is_some()));
        if let Some(name) = found {
            let message = format!(
                "`{}` is a variable here; libmata takes it for a state",
                abridged(&name)
            );
            intake.warn(self.find_word(&name), message);
        }
    }
}
