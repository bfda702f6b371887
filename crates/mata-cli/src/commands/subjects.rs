//! The operands of a question, as patterns or as languages.
//!
//! A [`Pattern`] keeps a count such as `x{1000}` as a number, where a [`Language`] needs a state for
//! each repetition. So questions use patterns if they can, and languages if a file is among the
//! operands. [`read`] makes that choice, and the commands see only the trait [`Subjects`].

use mata::chars::CharClasses;
use mata::{Budget, Language, Legend, Pattern};

use crate::args::Input;
use crate::failure::Failure;
use crate::word::Word;

/// The word that a question looks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    /// In the language of the one operand.
    Accepted,
    /// In its complement.
    Rejected,
    /// In the first of two languages, and not in the second.
    InFirstOnly,
    /// In exactly one of two languages.
    InExactlyOne,
    /// In all of two or more languages.
    InAll,
}

impl Wanted {
    /// `None` stands for two or more.
    pub(super) fn num_operands(self) -> Option<usize> {
        match self {
            Self::Accepted | Self::Rejected => Some(1),
            Self::InFirstOnly | Self::InExactlyOne => Some(2),
            Self::InAll => None,
        }
    }
}

/// The operands of a question, of which there is at least one.
pub(super) trait Subjects {
    /// What their letters are.
    fn legend(&self) -> Legend;

    /// A `wanted` word, if there is one.
    fn find(&self, wanted: Wanted, budget: &Budget) -> Result<Option<Word>, Failure>;

    /// Whether the first operand accepts `word`.
    fn first_accepts(&self, word: &Word, budget: &Budget) -> Result<bool, Failure>;
}

/// Reads exactly `count` operands, or two or more if that is `None`.
pub(super) fn read(
    input: &Input,
    count: Option<usize>,
    prefers_printable: bool,
    budget: &Budget,
) -> Result<Box<dyn Subjects>, Failure> {
    let num_patterns = count.unwrap_or(input.operands.0.len().max(2));
    if let Some(patterns) = input.patterns(num_patterns, budget)? {
        let patterns = patterns
            .into_iter()
            .map(|it| it.with_printable(prefers_printable));
        return Ok(Box::new(Vec::from_iter(patterns)));
    }
    let languages = match count {
        Some(1) => input.exactly::<1>(budget)?.into(),
        Some(_) => input.exactly::<2>(budget)?.into(),
        None => input.languages(budget)?,
    };
    if count.is_none() && languages.len() < 2 {
        return Err(Failure::error("this command takes at least 2 operands"));
    }
    let languages = languages
        .into_iter()
        .map(|it| it.with_printable(prefers_printable));
    Ok(Box::new(Vec::from_iter(languages)))
}

impl Subjects for Vec<Pattern> {
    fn legend(&self) -> Legend {
        CharClasses::new(self[0].universe(), []).into()
    }

    fn find(&self, wanted: Wanted, budget: &Budget) -> Result<Option<Word>, Failure> {
        let text = match wanted {
            Wanted::Accepted => self[0].try_find_word(budget)?,
            Wanted::Rejected => self[0].try_universal_counterexample(budget)?,
            Wanted::InFirstOnly => self[0].try_subset_counterexample(&self[1], budget)?,
            Wanted::InExactlyOne => self[0].try_equivalence_counterexample(&self[1], budget)?,
            Wanted::InAll => Pattern::try_common_word(&Vec::from_iter(self), budget)?,
        };
        Ok(text.map(Word::Text))
    }

    fn first_accepts(&self, word: &Word, budget: &Budget) -> Result<bool, Failure> {
        Ok(self[0].try_accepts(&word.to_text(), budget)?)
    }
}

/// The languages are over a common alphabet.
impl Subjects for Vec<Language> {
    fn legend(&self) -> Legend {
        self[0].legend().clone()
    }

    fn find(&self, wanted: Wanted, budget: &Budget) -> Result<Option<Word>, Failure> {
        let letters = match wanted {
            Wanted::Accepted => self[0].shortest_word(),
            Wanted::Rejected => self[0].try_universal_counterexample(budget)?,
            Wanted::InFirstOnly => self[0].try_subset_counterexample(&self[1], budget)?,
            Wanted::InExactlyOne => self[0].try_equivalence_counterexample(&self[1], budget)?,
            Wanted::InAll => Language::try_common_word(&Vec::from_iter(self), budget)?,
        };
        Ok(letters.map(Word::Letters))
    }

    fn first_accepts(&self, word: &Word, budget: &Budget) -> Result<bool, Failure> {
        Ok(self[0].try_accepts(word.to_letters(), budget)?)
    }
}
