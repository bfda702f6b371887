//! How a language differs from a reference.

use mata_core::Budget;
use mata_parse::Letters;

use super::Language;
use crate::Error;

/// How a candidate differs from a reference: a word that it wrongly accepts, and one that it
/// wrongly rejects. [`Language::compare`] makes it.
///
/// ```
/// use mata::{Budget, Language};
///
/// let (reference, candidate) = (Language::from_regex("a*")?, Language::from_regex("a+")?);
/// let comparison = reference.compare(&candidate, &Budget::new())?;
/// assert!(!comparison.is_equivalent());
/// assert_eq!(comparison.missing(), Some(&"".into()));
/// assert_eq!(comparison.extra(), None);
/// # Ok::<(), mata::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Comparison {
    extra: Option<Letters>,
    missing: Option<Letters>,
}

impl Comparison {
    /// Whether the two have the same words.
    pub fn is_equivalent(&self) -> bool {
        self.extra.is_none() && self.missing.is_none()
    }

    /// A word that the candidate has, and the reference does not.
    pub fn extra(&self) -> Option<&Letters> {
        self.extra.as_ref()
    }

    /// A word that the reference has, and the candidate does not.
    pub fn missing(&self) -> Option<&Letters> {
        self.missing.as_ref()
    }
}

impl Language {
    /// How `candidate` differs from this language, which is the reference.
    ///
    /// ```
    /// use mata::{Budget, Language};
    ///
    /// let (reference, answer) = (Language::from_regex("(ab)*")?, Language::from_regex("a*b")?);
    /// let found = reference.compare(&answer, &Budget::new())?;
    /// assert_eq!((found.extra(), found.missing()), (Some(&"b".into()), Some(&"".into())));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn compare(&self, candidate: &Self, budget: &Budget) -> Result<Comparison, Error> {
        let both = Self::align(&[self, candidate], budget)?;
        Ok(Comparison {
            extra: both[1].try_subset_counterexample(&both[0], budget)?,
            missing: both[0].try_subset_counterexample(&both[1], budget)?,
        })
    }
}
