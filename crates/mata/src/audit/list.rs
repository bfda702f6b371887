//! The rules of a list, from its bytes.

use mata_core::Budget;
use mata_parse::chars::Universe;
use mata_parse::regex::{Rule, read_rules, read_rules_as};
use mata_parse::{Encoding, ParseError, decode};

use super::options::AuditOptions;

/// The text as it was given, decoded, and in the rules.
const COPIES_OF_TEXT: usize = 3;
/// A rule takes far more memory than its line.
const BYTES_PER_RULE: usize = 1000;

/// The rules of a filter list, as [`read_rules`] finds them.
#[derive(Clone, Debug)]
pub struct RuleList {
    rules: Vec<Rule>,
    /// Patterns over bytes were decoded as UTF-8, and nobody said that they are.
    is_guessed: bool,
}

impl RuleList {
    /// Reads the contents of a list, in the encoding and the format that `options` say.
    ///
    /// # Errors
    /// If it is broken UTF-16 or UTF-32, or too large for the budget's memory. A faulty rule is no
    /// error: the audit reports it.
    pub fn read(
        contents: impl AsRef<[u8]>,
        options: &AuditOptions,
        budget: &Budget,
    ) -> Result<Self, ParseError> {
        let bytes = contents.as_ref();
        let is_over_bytes = options.regex.universe() == Universe::Bytes;
        let is_raw = is_over_bytes && str::from_utf8(bytes).is_err();
        let likely = if is_raw {
            Encoding::Latin1
        } else {
            Encoding::Detect
        };
        let text = decode(bytes, options.encoding.unwrap_or(likely))?;
        let memory = COPIES_OF_TEXT * bytes.len() + BYTES_PER_RULE * text.as_str().lines().count();
        super::memory_only(budget)
            .meter("reading")
            .check(0, memory)?;
        Ok(Self {
            rules: (options.format)
                .map_or_else(|| read_rules(&text), |it| read_rules_as(&text, it)),
            is_guessed: is_over_bytes && !is_raw && options.encoding.is_none(),
        })
    }

    /// The rules, in order.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// Whether `rule` may have been misread: each of its characters is taken for one byte, and its
    /// author may have meant the bytes of the file. [`AuditOptions::with_encoding`] settles that.
    pub fn has_doubtful_encoding(&self, rule: &Rule) -> bool {
        self.is_guessed && !rule.text().is_ascii()
    }
}
