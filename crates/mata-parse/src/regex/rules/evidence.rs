//! Which format a list has, when nobody has said.

use super::delimited::Delimited;
use super::format::RuleFormat::{self, Js, Plain, Slashes, Snort};

/// What the lines of a list say about its format.
#[derive(Default)]
pub(super) struct Evidence {
    /// The lines with delimiters, and those of them that could hardly be plain.
    delimited: usize,
    pub(super) sure: usize,
    /// Those of them that ask for Snort's format, for that of JavaScript, and for PHP's.
    snort: usize,
    js: usize,
    slashes: usize,
    has_no_js: bool,
    has_deep_path: bool,
    /// The other lines, and those of them that start with a slash.
    pub(super) plain: usize,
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
        self.sure += usize::from(rule.is_sure());
        self.has_no_js |= !rule.fits(Js);
        self.has_deep_path |= rule.is_deep_path();
        match rule.own_format() {
            Some(Snort) => self.snort += 1,
            Some(Js) => self.js += 1,
            Some(_) => self.slashes += 1,
            None => {}
        }
    }

    pub(super) fn format(&self) -> RuleFormat {
        if self.delimited < self.plain || self.sure < self.paths {
            Plain
        } else if self.snort > self.slashes + self.js {
            Snort
        } else if self.js > 0 && !self.has_no_js {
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
        (self.plain > 0 || self.has_deep_path) && self.sure == 0
    }

    /// Whether a list that is not taken for Snort's could have rules of Snort all the same.
    pub(super) fn may_be_snort(&self) -> bool {
        self.snort > 0 || self.slashes + self.js == 0
    }
}
