//! What a question is about. Patterns stay patterns, with their counts, unless a file is among them.

use mata::chars::CharClasses;
use mata::{Budget, Language, Legend, Pattern};

use crate::args::Input;
use crate::failure::Failure;
use crate::word::{Witness, Word};

/// The word that a question looks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    /// In the language of the one operand.
    Inside,
    /// In its complement.
    Outside,
    /// In the first of two languages, and not in the second.
    OfFirstAlone,
    /// In exactly one of two languages.
    OfOne,
    /// In all of two or more languages.
    OfAll,
}

impl Wanted {
    /// `None` stands for two or more.
    pub(super) fn num_operands(self) -> Option<usize> {
        match self {
            Self::Inside | Self::Outside => Some(1),
            Self::OfFirstAlone | Self::OfOne => Some(2),
            Self::OfAll => None,
        }
    }
}

/// The operands of a question: at least one. Languages are already over a common alphabet.
pub(super) enum Subjects {
    Patterns(Vec<Pattern>),
    Languages(Vec<Language>),
}

impl Subjects {
    /// Reads exactly `count` operands, or two or more if that is `None`.
    pub(super) fn read(
        input: &Input,
        count: Option<usize>,
        budget: &Budget,
    ) -> Result<Self, Failure> {
        let num_patterns = count.unwrap_or(input.operands.0.len().max(2));
        if let Some(patterns) = input.patterns(num_patterns, budget)? {
            return Ok(Self::Patterns(patterns));
        }
        let languages = match count {
            Some(1) => input.exactly::<1>(budget)?.into(),
            Some(_) => input.exactly::<2>(budget)?.into(),
            None => input.languages(budget)?,
        };
        if count.is_none() && languages.len() < 2 {
            return Err(Failure::error("this command takes at least 2 operands"));
        }
        Ok(Self::Languages(languages))
    }

    pub(super) fn with_printable(self, is_preferred: bool) -> Self {
        match self {
            Self::Patterns(all) => Self::Patterns(
                all.into_iter()
                    .map(|it| it.with_printable(is_preferred))
                    .collect(),
            ),
            Self::Languages(all) => Self::Languages(
                all.into_iter()
                    .map(|it| it.with_printable(is_preferred))
                    .collect(),
            ),
        }
    }

    /// What their letters are.
    pub(super) fn legend(&self) -> Legend {
        match self {
            Self::Patterns(all) => CharClasses::new(all[0].universe(), []).into(),
            Self::Languages(all) => all[0].legend().clone(),
        }
    }

    pub(super) fn find(&self, wanted: Wanted, budget: &Budget) -> Result<Witness, Failure> {
        let word = match self {
            Self::Patterns(all) => match wanted {
                Wanted::Inside => all[0].try_find_word(budget),
                Wanted::Outside => all[0].try_universal_counterexample(budget),
                Wanted::OfFirstAlone => all[0].try_subset_counterexample(&all[1], budget),
                Wanted::OfOne => all[0].try_equivalence_counterexample(&all[1], budget),
                Wanted::OfAll => Pattern::try_common_word(&Vec::from_iter(all), budget),
            }?
            .map(Word::Text),
            Self::Languages(all) => match wanted {
                Wanted::Inside => all[0].shortest_word(),
                Wanted::Outside => all[0].try_universal_counterexample(budget)?,
                Wanted::OfFirstAlone => all[0].try_subset_counterexample(&all[1], budget)?,
                Wanted::OfOne => all[0].try_equivalence_counterexample(&all[1], budget)?,
                Wanted::OfAll => Language::try_common_word(&Vec::from_iter(all), budget)?,
            }
            .map(Word::Letters),
        };
        let legend = self.legend();
        Ok(Witness { word, legend })
    }

    pub(super) fn first_accepts(&self, word: &Word, budget: &Budget) -> Result<bool, Failure> {
        Ok(match (self, word) {
            (Self::Patterns(all), Word::Text(text)) => all[0].try_accepts(text, budget)?,
            (Self::Patterns(all), Word::Letters(it)) => {
                all[0].try_accepts(&it.to_string(), budget)?
            }
            (Self::Languages(all), Word::Text(text)) => all[0].try_accepts(&**text, budget)?,
            (Self::Languages(all), Word::Letters(it)) => all[0].try_accepts(it, budget)?,
        })
    }
}
