//! Lists of filter rules: one a line or in JSON strings, each plain or as `/pattern/flags`.
//!
//! One line alone often has two readings: `/static/img` is a path, or the pattern `static` with
//! three flags. So a list is read in three steps:
//!
//! - `lines` or `json` cuts it into *entries*, each of which holds one rule.
//! - `evidence` finds the format that fits the entries as a whole, unless the user has stated it.
//! - `entry` reads each in that format. If another reading is possible, the rule gets a warning. If
//!   that reading is as likely, the rule is also marked as a *guess*.

mod delimited;
mod doubts;
mod entry;
mod evidence;
mod format;
#[cfg(feature = "json")]
mod json;
#[cfg(not(feature = "json"))]
mod json_disabled;
mod lines;
mod list;
mod rule;

pub use self::format::{Purpose, RuleFormat};
#[cfg(not(feature = "json"))]
use self::json_disabled as json;
pub use self::list::List;
pub use self::rule::Rule;
use crate::text::decode::Text;

/// The rules of a list, in the format that its lines show. Blank lines are skipped, and so are
/// comments, which start with `#`.
///
/// A faulty rule does not spoil the others: its error comes from [`Rule::compile`].
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::regex::{RegexOptions, read_rules};
/// use mata_parse::{Encoding, decode};
///
/// let rules = read_rules(&decode(b"# methods\n/^get /i  # any case\nPOST\n", Encoding::Detect)?);
/// assert_eq!((rules[0].line(), rules[0].pattern(), rules[0].flags()), (2, "^get ", "i"));
/// assert!(rules[1].compile(&RegexOptions::new(), &Budget::new()).is_ok());
///
/// # #[cfg(feature = "json")] {
/// let rules = read_rules(&decode(br#"["^Roku/\\d+", "^Tizen"]"#, Encoding::Detect)?);
/// assert_eq!(rules[0].pattern(), r"^Roku/\d+");
/// # }
/// # Ok::<(), mata_parse::ParseError>(())
/// ```
pub fn read_rules(text: &Text<'_>) -> Vec<Rule> {
    List::read(text, None, Purpose::Filter).rules
}

/// [`read_rules`] for a list whose format is known.
///
/// ```
/// use mata_parse::regex::{RuleFormat, read_rules_as};
/// use mata_parse::{Encoding, decode};
///
/// let text = decode(b"/admin/i", Encoding::Detect)?;
/// assert_eq!(read_rules_as(&text, RuleFormat::Slashes)[0].pattern(), "admin");
/// assert_eq!(read_rules_as(&text, RuleFormat::Plain)[0].pattern(), "/admin/i");
/// # Ok::<(), mata_parse::ParseError>(())
/// ```
pub fn read_rules_as(text: &Text<'_>, format: RuleFormat) -> Vec<Rule> {
    List::read(text, Some(format), Purpose::Filter).rules
}

impl List {
    /// Reads `text` in the `stated` format, or else in the one that it shows.
    pub fn read(text: &Text<'_>, stated: Option<RuleFormat>, purpose: Purpose) -> Self {
        let may_be_json = stated != Some(RuleFormat::Plain);
        let from_json = may_be_json.then(|| json::read(text, stated, purpose));
        (from_json.flatten()).unwrap_or_else(|| lines::read(text, stated, purpose))
    }
}
