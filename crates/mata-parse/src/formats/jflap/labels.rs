//! What the text of a label is to JFLAP.

use std::ops::RangeInclusive;

use hashbrown::HashSet;

use crate::formats::section::builder::Builder;
use crate::formats::section::intake::Intake;
use crate::text::error::{ParseError, abridged};

pub(super) enum Label<'l> {
    /// These letters, one after the other.
    Word(Vec<&'l str>),
    /// Any one of these.
    Range(RangeInclusive<char>),
}

impl Label<'_> {
    /// Why `text` may not mean to its author what it means to JFLAP.
    pub(super) fn doubt(&self, text: &str) -> Option<String> {
        let shown = || abridged(text);
        let is_operator = |letter: &&str| [",", "+", "*", "|", "(", "[", " "].contains(letter);
        match self {
            Self::Word(letters) if matches!(letters[..], ["λ" | "ε"]) => Some(format!(
                "`{}` is a letter to JFLAP; an epsilon transition has no label",
                shown()
            )),
            Self::Word(letters) if letters.len() > 1 && letters.iter().any(is_operator) => {
                Some(format!(
                    "`{}` is a string of {} letters to JFLAP, not a list or a regex",
                    shown(),
                    letters.len()
                ))
            }
            Self::Word(_) => None,
            Self::Range(range) if range.is_empty() => Some(format!(
                "`{}` is a range without any letter to JFLAP",
                shown()
            )),
            Self::Range(range) => {
                let plain = format!("[{}-{}]", range.start(), range.end());
                (text != plain).then(|| {
                    format!(
                        "`{}` is only the range `{}` to JFLAP",
                        shown(),
                        abridged(&plain)
                    )
                })
            }
        }
    }
}

/// The alphabet of a file. JFLAP 7 has none, and in JFLAP 8 a symbol may have several characters.
pub(super) struct Symbols<'e> {
    declared: Option<HashSet<&'e str>>,
    /// The bytes of the longest symbol, and at least those of any one character.
    longest: usize,
}

impl<'e> Symbols<'e> {
    pub(super) fn declare<'t>(
        alphabet: Option<&'e [(&'t str, String)]>,
        builder: &mut Builder<'_, '_, 't>,
    ) -> Result<Self, ParseError> {
        let mut longest = 4;
        for (place, name) in alphabet.unwrap_or_default() {
            builder.letter(name, place)?;
            longest = longest.max(name.len());
        }
        let declared = alphabet.map(|all| all.iter().map(|it| &*it.1).collect());
        Ok(Self { declared, longest })
    }

    pub(super) fn label<'l>(
        &self,
        text: &'l str,
        place: &str,
        intake: &mut Intake<'_, '_>,
    ) -> Result<Label<'l>, ParseError> {
        // JFLAP 7 looks only at the first and the third character after the first `[`. It fails on
        // a `[` by itself, which our first release wrote for that letter.
        let bracket = text
            .split_once('[')
            .filter(|_| self.declared.is_none() && text != "[");
        let Some(mut after) = bracket.map(|it| it.1.chars()) else {
            return Ok(Label::Word(self.letters(text, intake)?));
        };
        match (after.next(), after.nth(1)) {
            (Some(first), Some(last)) => Ok(Label::Range(first..=last)),
            _ => {
                let message = format!(
                    "to JFLAP a label with `[` is a range such as `[a-z]`, and `{}` is too short",
                    abridged(text)
                );
                Err(intake.source.error(place, message))
            }
        }
    }

    /// Cuts `text` into letters.
    ///
    /// JFLAP 8 parts it at spaces, and then takes the cut with the fewest letters that are not
    /// declared, and of those the cut with the fewest letters. With `a`, `ab` and `bc`, the text
    /// `abc` is `a` and `bc`.
    pub(super) fn letters<'l>(
        &self,
        text: &'l str,
        intake: &mut Intake<'_, '_>,
    ) -> Result<Vec<&'l str>, ParseError> {
        intake
            .meter
            .step(text.len(), 0, || intake.held + 48 * text.len())?;
        let Some(declared) = &self.declared else {
            return Ok(text.split_inclusive(|_| true).collect());
        };
        let mut letters = Vec::new();
        for word in text.split(' ').rev() {
            // For each prefix, the cost of its best cut and where the last letter of that starts.
            let mut best = vec![None; word.len() + 1];
            best[0] = Some(((0, 0), 0));
            for end in 1..=word.len() {
                let cuts = (end.saturating_sub(self.longest)..end)
                    .rev()
                    .filter_map(|start| {
                        let (letter, ((strays, count), _)) = (word.get(start..end)?, best[start]?);
                        let is_stray = !declared.contains(letter);
                        let cost = (strays + usize::from(is_stray), count + 1);
                        (!is_stray || letter.parse::<char>().is_ok()).then_some((cost, start))
                    });
                best[end] = cuts.min_by_key(|it| it.0);
                intake.meter.step(self.longest.min(end).pow(2), 0, || 0)?;
            }
            let mut end = word.len();
            while let Some((_, start)) = best[end].filter(|_| end > 0) {
                letters.push(&word[start..end]);
                end = start;
            }
            debug_assert_eq!(end, 0, "single characters make a cut of any word");
        }
        letters.reverse();
        Ok(letters)
    }
}
