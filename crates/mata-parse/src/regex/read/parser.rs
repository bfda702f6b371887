//! The main loop of the reader: it takes one token at a time, and pushes terms on the [`Stack`].

use mata_core::Meter;

use super::anchors;
use super::atomic::Part;
use super::cursor::Cursor;
use super::opening::Opening;
use super::repetition::Greed;
use super::stack::{Marks, Stack};
use crate::model::chars::{CharSet, Universe};
use crate::regex::error::{RegexError, RegexErrorKind, past_size};
use crate::regex::options::Dialect::{Js, JsLegacy, Pcre, Python, Re2};
use crate::regex::options::{Flag, Flags, RegexOptions, Repetitions, max_parts};
use crate::regex::terms::{Counts, TermId, Terms, UNBOUNDED};
use crate::regex::utf16;
use crate::regex::warning::RegexWarning;

/// A group that is being read.
struct Group {
    /// Where its parenthesis is.
    start: usize,
    opening: Opening,
    marks: Marks,
    /// The flags to go back to.
    flags: Flags,
    /// The `~` before its next item: where the first is, and whether their number is odd.
    negation: Option<(usize, bool)>,
}

/// What a repetition operator would apply to.
#[derive(Clone, Copy)]
enum Last {
    Nothing,
    /// The parts on the stack from this one on.
    Item(usize),
    /// The same, just made by the operator at `start`.
    Repetition {
        item: usize,
        start: usize,
    },
}

pub(super) struct Parser<'a, 'budget> {
    cursor: Cursor<'a, 'budget>,
    options: &'a RegexOptions,
    max_size: u64,
    /// The limit on the ranges in all sets. Those that earlier patterns put in the store do not
    /// count against this one.
    max_ranges: usize,
    stack: Stack<'a>,
    /// The innermost open group.
    group: Group,
    outer: Vec<Group>,
    last: Last,
}

impl<'a, 'budget> Parser<'a, 'budget> {
    pub(super) fn new(
        terms: &'a mut Terms,
        pattern: &'a str,
        options: &'a RegexOptions,
        repetitions: Repetitions,
        meter: &'a mut Meter<'budget>,
    ) -> Self {
        let max_ranges = max_parts(options.max_size).saturating_add(terms.num_ranges());
        let cursor = Cursor::new(pattern, options, meter);
        if cursor.mode.is_utf16() {
            terms.set_utf16();
        }
        let stack = Stack::new(terms, matches!(options.dialect(), Pcre | Python));
        let (opening, marks, flags) = (Opening::Group, stack.open(), options.flags);
        Self {
            cursor,
            options,
            max_size: match repetitions {
                Repetitions::Unrolled => options.max_size as u64,
                Repetitions::Counted => u64::MAX,
            },
            max_ranges,
            stack,
            group: Group {
                start: 0,
                opening,
                marks,
                flags,
                negation: None,
            },
            outer: Vec::new(),
            last: Last::Nothing,
        }
    }

    pub(super) fn run(mut self) -> Result<(TermId, Vec<RegexWarning>), RegexError> {
        loop {
            self.cursor.skip_comments()?;
            let (start, Some(next)) = (self.cursor.at, self.cursor.peek()) else {
                break;
            };
            self.token(start, next)?;
            self.check_limits(start)?;
        }
        if !self.outer.is_empty() {
            let (open, message) = (self.group.start, "this parenthesis is never closed");
            return Err(RegexError::new(
                RegexErrorKind::Syntax,
                open..open + 1,
                message,
            ));
        }
        self.end_items()?;
        if !self.group.marks.is_sequence() {
            let whole = self.stack.take_group(self.group.marks);
            self.stack.push(whole);
        }
        let mut whole = self.stack.whole_text(self.options);
        if self.options.is_negated {
            whole = self.stack.terms.not(whole);
        }
        Ok((whole, self.cursor.warnings))
    }

    fn token(&mut self, start: usize, next: char) -> Result<(), RegexError> {
        let (mode, is_quoted) = (self.cursor.mode, self.cursor.is_quoting);
        if !is_quoted
            && matches!(next, '*' | '+' | '?' | '{')
            && let Some((counts, greed)) = self.cursor.repetition()?
        {
            return self.repeat(start, counts, greed);
        }
        self.cursor.at += next.len_utf8();
        match next {
            _ if is_quoted => self.literal(start, next.into())?,
            '(' => self.open(start)?,
            ')' => self.close(start)?,
            '|' => {
                self.end_items()?;
                self.stack.end_branch(&mut self.group.marks);
            }
            '&' if self.options.is_boolean => {
                self.end_items()?;
                self.stack.end_operand(&mut self.group.marks);
            }
            '~' if self.options.is_boolean => {
                let (first, is_odd) = self.group.negation.unwrap_or((start, false));
                (self.group.negation, self.last) = (Some((first, !is_odd)), Last::Nothing);
            }
            '^' | '$' => {
                let anchor = if next == '^' {
                    anchors::caret
                } else {
                    anchors::dollar
                };
                let term = anchor(self.stack.terms, mode);
                self.anchor(term);
            }
            '.' if mode.has(Flag::DotAll) => self.item(TermId::ANY_CHAR),
            '.' => self.set(mode.negated_if(mode.line_ends(), true)),
            '[' if mode.dialect == Pcre
                && (self.cursor.eat("[:<:]]") || self.cursor.eat("[:>:]]")) =>
            {
                self.cursor.check_named(start);
                self.word_edge(self.cursor.since(start).contains('<'));
            }
            '[' => {
                let set = self.cursor.class(start)?;
                self.set(set);
            }
            '\\' => self.escape(start)?,
            '{' | '}' | ']' if mode.dialect == Js => {
                return Err(self.cursor.syntax(start, "this bracket needs a backslash"));
            }
            '{' => {
                self.cursor.check_brace(start);
                self.literal(start, next.into())?;
            }
            _ => {
                let code = self.cursor.code_of(next);
                self.literal(start, code)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn check_limits(&mut self, start: usize) -> Result<(), RegexError> {
        let RegexOptions {
            max_nesting,
            max_size,
            ..
        } = *self.options;
        let message = if self.outer.len() > max_nesting {
            format!("groups are nested deeper than the limit of {max_nesting}")
        } else if self.stack.size() > self.max_size {
            past_size(max_size)
        } else if self.stack.terms.num_ranges() > self.max_ranges {
            format!("the classes have too many ranges for the size limit of {max_size}")
        } else {
            let memory = || self.stack.memory_usage() + size_of_val(&*self.outer) + start;
            return Ok(self.cursor.meter.step(8, 0, memory)?);
        };
        Err(self.cursor.error(RegexErrorKind::TooLarge, start, message))
    }

    fn repeat(&mut self, start: usize, counts: Counts, greed: Greed) -> Result<(), RegexError> {
        let cursor = &self.cursor;
        let item = match self.last {
            Last::Item(item) => item,
            Last::Nothing => return Err(cursor.syntax(start, "there is nothing to repeat")),
            Last::Repetition { start: first, .. } if cursor.since(start) == "+" => {
                return Err(cursor.unsupported(first, "possessive repetition"));
            }
            Last::Repetition { start: first, .. } => {
                return Err(cursor.syntax(first, "a repetition of a repetition needs parentheses"));
            }
        };
        let mut part = self.stack.take_sequence(item);
        if greed == Greed::Possessive && self.cursor.mode.dialect == Python {
            // In Python each iteration is atomic too: it never backtracks into one to let the next
            // match.
            part = self.atomic(start, part)?;
        }
        part = self.stack.repeated(part, counts, greed);
        if greed == Greed::Possessive {
            part = self.atomic(start, part)?;
        }
        self.stack.push(part);
        self.last = Last::Repetition { item, start };
        Ok(())
    }

    fn atomic(&mut self, start: usize, part: Part) -> Result<Part, RegexError> {
        (self.stack.atomic(part)).map_err(|feature| self.cursor.unsupported(start, feature))
    }

    fn open(&mut self, start: usize) -> Result<(), RegexError> {
        let flags = self.cursor.mode.flags;
        match (self.cursor.opening(start)?, self.cursor.mode.dialect) {
            (Opening::Failure, _) => self.anchor(TermId::NOTHING),
            (Opening::FlagsOnly, Python) if self.stack.len() > 0 || !self.outer.is_empty() => {
                return Err(self
                    .cursor
                    .syntax(start, "flags for the whole pattern stand at its start"));
            }
            (Opening::FlagsOnly, Re2) => self.allow_repeating_again(),
            (Opening::FlagsOnly, _) => self.last = Last::Nothing,
            (opening, _) => {
                let inner = Group {
                    start,
                    opening,
                    marks: self.stack.open(),
                    flags,
                    negation: None,
                };
                self.outer.push(std::mem::replace(&mut self.group, inner));
                self.last = Last::Nothing;
            }
        }
        Ok(())
    }

    /// In RE2, flags or an empty quotation between two operators allow the second: `a*(?i)*` and
    /// `a*\Q\E*` repeat `a*`.
    fn allow_repeating_again(&mut self) {
        if let Last::Repetition { item, .. } = self.last {
            self.last = Last::Item(item);
        }
    }

    fn close(&mut self, at: usize) -> Result<(), RegexError> {
        self.end_items()?;
        let Some(outer) = self.outer.pop() else {
            return Err(self.cursor.syntax(at, "this parenthesis closes nothing"));
        };
        let Group {
            start,
            opening,
            marks,
            flags,
            ..
        } = std::mem::replace(&mut self.group, outer);
        self.cursor.mode.flags = flags;
        if opening != Opening::Group || !marks.is_sequence() {
            let content = self.stack.take_group(marks);
            let whole = match opening {
                Opening::Atomic => self.atomic(start, content)?,
                Opening::Ahead(wanted) => self.stack.terms.look_ahead(content.term, wanted).into(),
                Opening::Behind(wanted) => self.look_behind(start, content.term, wanted)?.into(),
                _ => content,
            };
            self.stack.push(whole);
        }
        self.end_item(marks.branches);
        if let (Js, Opening::Ahead(_)) | (Js | JsLegacy, Opening::Behind(_)) =
            (self.cursor.mode.dialect, opening)
        {
            self.last = Last::Nothing;
        }
        Ok(())
    }

    fn look_behind(
        &mut self,
        start: usize,
        item: TermId,
        wanted: bool,
    ) -> Result<TermId, RegexError> {
        let lengths = self.stack.terms.facts(item).lengths;
        let message = match self.cursor.mode.dialect {
            Python if lengths.only().is_none() => {
                "a look-behind needs a fixed length; js has no such rule"
            }
            Pcre if lengths.max == UNBOUNDED => {
                "a look-behind needs a bounded length; js has no such rule"
            }
            _ => return Ok(self.stack.terms.look_behind(item, wanted)),
        };
        Err(self.cursor.syntax(start, message))
    }

    fn escape(&mut self, start: usize) -> Result<(), RegexError> {
        let (mode, letter) = (self.cursor.mode, self.cursor.peek().unwrap_or_default());
        if self.options.is_at_position && mode.dialect == Pcre && self.cursor.eat("G") {
            // It stands for the position at which the lexer tries the rule.
            if self.stack.len() > 0 || !self.outer.is_empty() {
                return Err(self
                    .cursor
                    .unsupported(start, r"in a lexer, \G past the start of a rule"));
            }
            self.anchor(TermId::EMPTY);
        } else if let Some(term) = anchors::escaped(self.stack.terms, mode, letter) {
            self.cursor.next();
            self.cursor.check_named(start);
            self.anchor(term);
        } else if mode.dialect == Re2 && self.cursor.eat("Q") {
            self.cursor.is_quoting = true;
            self.allow_repeating_again();
        } else if matches!(mode.dialect, Re2 | Pcre) && self.cursor.eat("C") {
            if mode.universe != Universe::Bytes {
                return Err(self.cursor.unsupported(start, r"outside byte mode, \C"));
            }
            self.item(TermId::ANY_CHAR);
        } else if mode.dialect == Pcre && self.cursor.eat("R") {
            let term = anchors::line_break(self.stack.terms, mode);
            self.item(term);
        } else if mode.dialect == Pcre && self.cursor.eat_not_newline() {
            self.set(mode.negated_if(mode.line_ends(), true));
        } else if let Some(set) = self.cursor.escaped_class(start)? {
            self.set(set);
        } else {
            let code = self.cursor.escaped_code(start, false)?;
            self.literal(start, code)?;
        }
        Ok(())
    }

    /// `[[:<:]]` is `\b(?=\w)`, and `[[:>:]]` is `\b(?<=\w)`. A repetition applies to the second half.
    fn word_edge(&mut self, is_start: bool) {
        let (terms, mode) = (&mut *self.stack.terms, self.cursor.mode);
        let (word, boundary) = (
            terms.set(mode.word_chars()),
            anchors::escaped(terms, mode, 'b'),
        );
        let side = if is_start {
            terms.look_ahead(word, true)
        } else {
            terms.look_behind(word, true)
        };
        boundary
            .into_iter()
            .chain([side])
            .for_each(|term| self.item(term));
    }

    #[inline]
    fn literal(&mut self, start: usize, code: u32) -> Result<(), RegexError> {
        let code = self.cursor.in_universe(start, code)?;
        let character = match u16::try_from(code) {
            Ok(code) if self.cursor.mode.is_utf16() => Some(utf16::unit(code)),
            _ => char::from_u32(code),
        };
        let term = match character {
            // A surrogate is in no word.
            None => TermId::NOTHING,
            Some(character) if self.cursor.mode.has(Flag::IgnoreCase) => {
                self.stack.terms.set(self.cursor.folded(character.into())?)
            }
            Some(character) => self.stack.terms.char(character),
        };
        if let (Some(alphabet), Some(character)) = (&self.options.alphabet, character) {
            let cases = self.cursor.folded(character.into())?;
            self.cursor.check_alphabet(start, &cases, alphabet);
        }
        self.item(term);
        Ok(())
    }

    fn set(&mut self, set: CharSet) {
        let term = self.stack.terms.set(set);
        self.item(term);
    }

    /// Only RE2 lets an anchor be repeated.
    fn anchor(&mut self, term: TermId) {
        self.item(term);
        if self.cursor.mode.dialect != Re2 {
            self.last = Last::Nothing;
        }
    }

    #[inline]
    fn item(&mut self, term: TermId) {
        self.stack.push(term);
        self.end_item(self.stack.len() - 1);
    }

    /// The parts from `start` on are one item.
    #[inline]
    fn end_item(&mut self, start: usize) {
        if let Some((_, true)) = self.group.negation.take() {
            self.stack.negate(start);
        }
        self.last = Last::Item(start);
    }

    /// The open sequence has no more items.
    fn end_items(&mut self) -> Result<(), RegexError> {
        self.last = Last::Nothing;
        self.group.negation.map_or(Ok(()), |(at, _)| {
            Err(RegexError::new(
                RegexErrorKind::Syntax,
                at..at + 1,
                "there is nothing to negate",
            ))
        })
    }
}
