//! A text that two rules match.
//!
//! For rules that match anywhere in a text, the answer is usually a match of one followed by a match
//! of the other: `cat` and `dog` both match `catdog`. That is tried first. A search of the product
//! would get there only after trying all the ways in which the two matches can overlap.

use std::sync::OnceLock;

use mata_algos as algos;
use mata_core::{Budget, LimitError, Nfa, Word};

use super::set::RuleSet;

/// What may stand between two matches, so that `\b`, `^` and `$` still hold at their ends.
const SEPARATORS: [&str; 3] = ["", " ", "\n"];
/// How many states the check of one candidate for [`OpenTexts`] may visit.
const MOST_STATES: usize = 20_000;

/// Texts that are *open* at one end: a rule matches them whatever is added there.
#[derive(Debug)]
struct OpenTexts {
    /// The rule matches every text that starts with this.
    start: Option<String>,
    /// The rule matches every text that ends with this.
    end: Option<String>,
}

/// The open texts of each rule, which are computed when a pair first needs them.
#[derive(Debug)]
pub(super) struct CommonTexts(Vec<OnceLock<OpenTexts>>);

impl CommonTexts {
    pub(super) fn new(set: &RuleSet) -> Self {
        Self(set.rules.iter().map(|_| OnceLock::new()).collect())
    }

    /// A text that both rules of `pair` match. In a lexer, also the position at which they do.
    pub(super) fn find(
        &self,
        set: &RuleSet,
        pair: [usize; 2],
        budget: &Budget,
    ) -> Result<Option<(String, usize)>, LimitError> {
        // The rules of a lexer have to match at the same position, and not one after the other.
        if set.mark.is_none()
            && let Some(text) = self.in_a_row(set, pair, budget)
        {
            return Ok(Some((text, 0)));
        }
        let word = set.word_of(&pair.map(|rule| &set.rules[rule]), &[], budget)?;
        Ok(word.map(|word| {
            let position = word.iter().position(|&it| Some(it) == set.mark);
            (set.spell(&word), position.unwrap_or(0))
        }))
    }

    fn in_a_row(&self, set: &RuleSet, pair: [usize; 2], budget: &Budget) -> Option<String> {
        let [left, right] = pair.map(|rule| {
            self.0[rule].get_or_init(|| OpenTexts {
                start: open_text(set, rule, true, budget),
                end: open_text(set, rule, false, budget),
            })
        });
        let joined = |first: &OpenTexts, second: &OpenTexts| {
            Some(format!("{}{}", first.start.as_ref()?, second.end.as_ref()?))
        };
        joined(left, right).or_else(|| joined(right, left))
    }
}

/// The `start` of the [`OpenTexts`] of `rule` if `is_start`, and otherwise their `end`.
fn open_text(set: &RuleSet, rule: usize, is_start: bool, budget: &Budget) -> Option<String> {
    let (example, anything) = (
        set.examples[rule].as_ref()?,
        algos::all_words(&set.alphabet),
    );
    SEPARATORS.into_iter().find_map(|separator| {
        let separator = Word::from_iter(separator.chars().filter_map(|it| set.classes.symbol(it)));
        let word = if is_start {
            [&example[..], &separator]
        } else {
            [&separator, &example[..]]
        }
        .concat();
        let only: Nfa = algos::single_word(&word);
        let all = if is_start {
            algos::concat(&only, &anything)
        } else {
            algos::concat(&anything, &only)
        };
        (set.word_of(&[&all], &[rule], &budget.capped(MOST_STATES)) == Ok(None))
            .then(|| set.spell(&word))
    })
}
