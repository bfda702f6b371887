//! Replacements as transducers over classes of characters.

use mata_algos::trim;
use mata_core::Budget;
use mata_parse::chars::CharClasses;
use mata_parse::regex::terms::TermId;
use mata_regex::on_terms;
use mata_strings::{Transducer, replace_re, replace_re_all};

use super::holdings::beside;
use super::regexes::{Regexes, to_char};
use super::texts::{Text, TextId, Texts};
use crate::evaluate::functions::replaced;
use crate::expr::no_answer::NoAnswer;

/// A replacement in which only the subject has variables.
pub(super) struct Rational {
    pattern: TermId,
    replacement: Vec<u32>,
    is_all: bool,
}

impl Rational {
    pub(super) fn of(text: TextId, texts: &Texts) -> Result<Option<Self>, NoAnswer> {
        let Text::Replace(own) = texts.get(text) else {
            return Ok(None);
        };
        let both = own.rational(texts).zip(texts.word(own.replacement())?);
        Ok(both.map(|(pattern, replacement)| Self {
            pattern,
            replacement,
            is_all: own.is_all,
        }))
    }

    /// The classes have to tell apart the characters of these.
    pub(super) fn regexes(&self, regexes: &mut Regexes) -> Result<[TermId; 2], NoAnswer> {
        Ok([self.pattern, regexes.word(&self.replacement)?])
    }

    pub(super) fn apply(
        &self,
        word: &[u32],
        regexes: &Regexes,
        budget: &Budget,
    ) -> Result<Vec<u32>, NoAnswer> {
        let spans = regexes.replaced_spans(self.pattern, word, self.is_all, budget)?;
        let result = replaced(word, spans.into_iter(), &self.replacement)?;
        Ok(result.characters().unwrap_or_default().into())
    }

    pub(super) fn transducer(
        &self,
        classes: &CharClasses,
        regexes: &mut Regexes,
        budget: &Budget,
    ) -> Result<Transducer, NoAnswer> {
        let mut pattern = on_terms::automaton(&mut regexes.terms, self.pattern, classes, budget)?;
        trim(&mut pattern);
        let symbols = self
            .replacement
            .iter()
            .filter_map(|&it| classes.symbol(to_char(it)));
        let build = if self.is_all {
            replace_re_all
        } else {
            replace_re
        };
        let budget = &beside(budget, pattern.memory_usage());
        Ok(build(
            &pattern,
            &Vec::from_iter(symbols),
            &classes.alphabet(),
            budget,
        )?)
    }
}
