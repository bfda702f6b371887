//! The rules of a list, from its bytes.

use mata_core::Budget;
use mata_parse::chars::Universe;
use mata_parse::regex::{List, Purpose, RegexOptions, Rule};
use mata_parse::{Encoding, ParseError, decode};

use super::options::AuditOptions;
use super::warning::RuleWarning;

/// The text is held three times: as it was given, decoded, and in the rules.
const COPIES_OF_TEXT: usize = 3;
/// A rule takes far more memory than its line.
const BYTES_PER_RULE: usize = 1000;

const ONE_BYTE_EACH: &str = "each character of this UTF-8 rule is read as one byte; \
    the encoding latin-1 takes the file's own bytes";
const MAY_BE_UTF8: &str = "each byte of this rule is read as one character, \
    though its flag u asks for UTF-8; save the whole list as UTF-8";
const NUMBERED_IN_ORDER: &str =
    "this JSON has several rules on a line, so line N stands for its Nth rule";

/// The rules of a filter list, as [`read_rules`](mata_parse::regex::read_rules) finds them.
///
/// ```
/// use mata::Budget;
/// use mata::audit::{AuditOptions, RuleList};
///
/// let text = "# Methods\n/^get /i\n/^put /i";
/// let list = RuleList::read(text, &AuditOptions::new(), &Budget::new())?;
/// let rules = list.rules().iter().map(|rule| (rule.line(), rule.pattern()));
/// assert!(rules.eq([(2, "^get "), (3, "^put ")]));
/// # Ok::<(), mata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RuleList {
    rules: Vec<Rule>,
    comments: usize,
    warnings: Vec<RuleWarning>,
    /// Set if the patterns are over bytes and the file was only guessed to be UTF-8. The options
    /// tell which rules are over bytes themselves.
    doubtful: Option<RegexOptions>,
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
        let encoding = options.encoding.unwrap_or(likely);
        let text = decode(bytes, encoding)?;
        let memory = COPIES_OF_TEXT * bytes.len() + BYTES_PER_RULE * most_rules(text.as_str());
        super::memory_only(budget)
            .meter("reading")
            .check(0, memory)?;
        let purpose = match (options.regex.dialect().is_glob(), options.winner()) {
            (true, _) => Purpose::Globs,
            (false, Some(_)) => Purpose::Lexer,
            (false, None) => Purpose::Filter,
        };
        let read = List::read(&text, options.format, purpose);
        let is_doubtful = is_over_bytes && !is_raw && options.encoding.is_none();
        let numbering = read.is_numbered_by_place.then_some(NUMBERED_IN_ORDER);
        let mut list = Self {
            rules: Vec::with_capacity(read.rules.len()),
            comments: read.comments,
            warnings: Vec::from_iter(numbering.map(RuleWarning::about_list)),
            doubtful: is_doubtful.then(|| options.regex.clone()),
        };
        for mut rule in read.rules {
            let has_flag_u = is_over_bytes && rule.universe(&options.regex) == Universe::Unicode;
            let may_be_utf8 = has_flag_u && encoding == Encoding::Latin1 && !rule.text().is_ascii();
            let doubt = (list.has_doubtful_encoding(&rule).then_some(ONE_BYTE_EACH))
                .or(may_be_utf8.then_some(MAY_BE_UTF8));
            for message in rule.warning().into_iter().chain(doubt) {
                RuleWarning::add(&mut list.warnings, rule.line(), message);
            }
            rule = doubt.into_iter().fold(rule, Rule::guessed);
            list.rules.push(rule);
        }
        Ok(list)
    }

    /// The rules, in order.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// How many lines were skipped as comments. A plain pattern that starts with `#` is one of them.
    ///
    /// ```
    /// use mata::Budget;
    /// use mata::audit::{AuditOptions, RuleList};
    ///
    /// let list = RuleList::read("#include\n\\#define", &AuditOptions::new(), &Budget::new())?;
    /// assert_eq!((list.comments(), list.rules().len()), (1, 1));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn comments(&self) -> usize {
        self.comments
    }

    /// Warnings about lines that can be read in two ways, with the way that was chosen.
    /// [`Audit::warnings`](super::Audit::warnings) has the warnings about the patterns.
    pub fn warnings(&self) -> &[RuleWarning] {
        &self.warnings
    }

    /// Whether `rule` may have been misread: each of its characters is taken for one byte, and its
    /// author may have meant the bytes of the file. [`AuditOptions::with_encoding`] settles that.
    pub fn has_doubtful_encoding(&self, rule: &Rule) -> bool {
        let is_over_bytes = |options| rule.universe(options) == Universe::Bytes;
        !rule.text().is_ascii() && self.doubtful.as_ref().is_some_and(is_over_bytes)
    }
}

/// An upper bound on the number of rules: one for each line, and in JSON one more for each comma.
fn most_rules(text: &str) -> usize {
    let is_json = text.trim_start().starts_with(['[', '{']);
    let commas = is_json.then(|| text.matches(',').count());
    text.lines().count() + commas.unwrap_or(0)
}
