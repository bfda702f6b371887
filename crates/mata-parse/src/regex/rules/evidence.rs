//! Finding the format of a list when the user has not stated it.
//!
//! Each entry votes. A list is plain if most entries have no delimiters, or if it has more paths
//! than entries that surely have delimiters. Otherwise the flags that only one format has choose
//! among Snort's, JavaScript's and PHP's.

use super::delimited::Delimited;
use super::format::RuleFormat::{self, Js, Plain, Slashes, Snort};

/// What the lines of a list say about its format.
#[derive(Default)]
pub(super) struct Evidence {
    /// The number of entries with delimiters.
    delimited: usize,
    /// How many of those could hardly be plain patterns.
    pub(super) surely_delimited: usize,
    /// How many of them point to Snort's format, to JavaScript's, and to PHP's.
    snort: usize,
    js: usize,
    slashes: usize,
    /// Some entry with delimiters cannot be JavaScript.
    rules_out_js: bool,
    /// Some entry with delimiters looks like `/static/img/`.
    has_deep_path: bool,
    /// The number of the other entries.
    pub(super) plain: usize,
    /// How many of those start with a slash.
    pub(super) paths: usize,
}

impl Evidence {
    pub(super) fn add(&mut self, line: &str) {
        let Some(rule) = Delimited::new(line).filter(Delimited::is_evidence) else {
            self.plain += 1;
            self.paths += usize::from(line.trim_start().starts_with('/'));
            return;
        };
        self.delimited += 1;
        self.surely_delimited += usize::from(rule.is_surely_delimited());
        self.rules_out_js |= !rule.fits(Js);
        self.has_deep_path |= rule.is_deep_path();
        match rule.own_format() {
            Some(Snort) => self.snort += 1,
            Some(Js) => self.js += 1,
            Some(_) => self.slashes += 1,
            None => {}
        }
    }

    pub(super) fn format(&self) -> RuleFormat {
        if self.delimited < self.plain || self.surely_delimited < self.paths {
            Plain
        } else if self.snort > self.slashes + self.js {
            Snort
        } else if self.js > 0 && !self.rules_out_js {
            Js
        } else {
            Slashes
        }
    }

    /// The format of one `rule` of a list with delimiters. Its flags can overrule the list.
    pub(super) fn format_of(&self, rule: &Delimited<'_>) -> RuleFormat {
        match (rule.own_format(), self.format()) {
            (Some(Slashes), Js) if rule.fits(Js) => Js,
            (own, of_list) => own.unwrap_or(of_list),
        }
    }

    /// Whether a list that is taken to have delimiters could as well be one of paths and names.
    pub(super) fn may_be_plain(&self) -> bool {
        (self.plain > 0 || self.has_deep_path) && self.surely_delimited == 0
    }

    /// Whether a list that is not taken for Snort's could have rules of Snort all the same.
    pub(super) fn may_be_snort(&self) -> bool {
        self.snort > 0 || self.slashes + self.js == 0
    }
}
