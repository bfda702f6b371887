//! From RE2's syntax to the syntax tree of regex-syntax.
//!
//! The tree, its simplifications and the Unicode tables are those of regex-syntax. Its reader is
//! for another dialect, in which `\<`, `[a&&b]`, `a{1, 3}` and `\d` mean other things, so the
//! characters are read here, in one pass and with an explicit stack of open groups.

mod ascii;
mod class;
mod cursor;
mod group;
mod operator;

use mata_core::Meter;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, Look};

use self::cursor::Cursor;
use self::group::Group;
use self::operator::Opening;
use super::options::Flags;
use super::{Flag, RegexError, RegexErrorKind, RegexOptions};
use crate::model::chars::{CharSet, Universe};

/// About what a node of the tree takes on the heap.
const BYTES_PER_NODE: usize = 200;

pub(super) fn parse(
    pattern: &str,
    options: &RegexOptions,
    meter: &mut Meter<'_>,
) -> Result<Hir, RegexError> {
    let mut parser = Parser {
        cursor: Cursor::new(pattern, options, meter),
        options,
        group: Group::new(0, 0),
        outer: Vec::new(),
        last_repetition: None,
        nodes: 0,
        ranges: 0,
    };
    while !parser.cursor.rest().is_empty() {
        let start = parser.cursor.at;
        parser.token()?;
        parser.check_limits(start)?;
    }
    if !parser.outer.is_empty() {
        let open = parser.group.start;
        let message = "this parenthesis is never closed";
        return Err(RegexError::new(
            RegexErrorKind::Syntax,
            open..open + 1,
            message,
        ));
    }
    Ok(parser.group.finish())
}

struct Parser<'a, 'budget> {
    cursor: Cursor<'a, 'budget>,
    options: &'a RegexOptions,
    /// The innermost open group.
    group: Group,
    /// The groups around it, each with the flags to go back to.
    outer: Vec<(Group, Flags)>,
    /// Where the previous token starts, if it is a repetition.
    last_repetition: Option<usize>,
    nodes: usize,
    ranges: usize,
}

impl Parser<'_, '_> {
    fn token(&mut self) -> Result<(), RegexError> {
        let (start, flags) = (self.cursor.at, self.cursor.flags);
        let previous = self.last_repetition.take();
        if let Some((min, max)) = self.cursor.repetition()? {
            return self.repeat(start, previous, min, max);
        }
        match self.cursor.next() {
            Some('(') => self.open(start)?,
            Some(')') => self.close(start)?,
            Some('|') => self.group.end_branch(),
            Some('^') if flags.has(Flag::MultiLine) => self.look(Look::StartLF),
            Some('^') => self.look(Look::Start),
            Some('$') if flags.has(Flag::MultiLine) => self.look(Look::EndLF),
            Some('$') => self.look(Look::End),
            Some('.') if flags.has(Flag::DotAll) => self.set(&self.options.universe.chars()),
            Some('.') => self.set(&CharSet::from('\n').complement(self.options.universe)),
            Some('[') => {
                let set = self.cursor.class(start)?;
                self.set(&set);
            }
            Some('\\') => self.escape(start)?,
            Some(character) => self.literal(start, character.into())?,
            None => {}
        }
        Ok(())
    }

    fn check_limits(&mut self, start: usize) -> Result<(), RegexError> {
        let RegexOptions {
            max_nesting,
            max_size,
            ..
        } = *self.options;
        let message = if self.outer.len() > max_nesting {
            format!("groups are nested deeper than the limit of {max_nesting}")
        } else if self.group.size > max_size {
            format!(
                "with its repetitions written out, the pattern is past the size limit of {max_size}"
            )
        } else if self.ranges > self.options.max_parts() {
            format!("the classes have too many ranges for the size limit of {max_size}")
        } else {
            let memory =
                || BYTES_PER_NODE * (self.nodes + self.outer.len()) + 8 * self.ranges + start;
            return Ok(self.cursor.meter.step(8, 0, memory)?);
        };
        Err(self.cursor.error(RegexErrorKind::TooLarge, start, message))
    }

    fn repeat(
        &mut self,
        start: usize,
        previous: Option<usize>,
        min: u32,
        max: Option<u32>,
    ) -> Result<(), RegexError> {
        let cursor = &self.cursor;
        match previous {
            Some(first) if cursor.since(start) == "+" => {
                return Err(cursor.unsupported(first, "possessive repetition"));
            }
            Some(first) => {
                return Err(cursor.syntax(first, "a repetition of a repetition needs parentheses"));
            }
            None if !self.group.repeat_last(min, max) => {
                return Err(cursor.syntax(start, "there is nothing to repeat"));
            }
            None => {}
        }
        self.nodes += 2;
        self.last_repetition = Some(start);
        Ok(())
    }

    fn open(&mut self, start: usize) -> Result<(), RegexError> {
        let flags = self.cursor.flags;
        if self.cursor.opening(start)? == Opening::Group {
            let inner = Group::new(start, self.group.size);
            self.outer
                .push((std::mem::replace(&mut self.group, inner), flags));
        }
        Ok(())
    }

    fn close(&mut self, start: usize) -> Result<(), RegexError> {
        let Some((outer, flags)) = self.outer.pop() else {
            return Err(self.cursor.syntax(start, "this parenthesis closes nothing"));
        };
        self.cursor.flags = flags;
        let inner = std::mem::replace(&mut self.group, outer);
        self.group.push_group(inner, self.outer.len());
        self.nodes += 1;
        Ok(())
    }

    fn escape(&mut self, start: usize) -> Result<(), RegexError> {
        if self.cursor.eat("b") {
            self.look(Look::WordAscii);
        } else if self.cursor.eat("B") {
            self.look(Look::WordAsciiNegate);
        } else if self.cursor.eat("A") {
            self.look(Look::Start);
        } else if self.cursor.eat("z") {
            self.look(Look::End);
        } else if self.cursor.eat("C") {
            if self.options.universe != Universe::Bytes {
                return Err(self.cursor.unsupported(start, r"outside byte mode, \C"));
            }
            self.set(&Universe::Bytes.chars());
        } else if self.cursor.eat("Q") {
            while !self.cursor.eat(r"\E") {
                let at = self.cursor.at;
                let Some(quoted) = self.cursor.next() else {
                    break;
                };
                self.literal(at, quoted.into())?;
                self.check_limits(at)?;
            }
        } else if let Some(set) = self.cursor.escaped_class(start)? {
            self.set(&set);
        } else {
            let code = self.cursor.escaped_code(start)?;
            self.literal(start, code)?;
        }
        Ok(())
    }

    fn literal(&mut self, start: usize, code: u32) -> Result<(), RegexError> {
        match char::from_u32(self.cursor.in_universe(start, code)?) {
            // A surrogate is in no word.
            None => self.set(&CharSet::new()),
            Some(character) if self.cursor.flags.has(Flag::IgnoreCase) => {
                let cases = self.cursor.folded(character.into())?;
                self.set(&cases);
            }
            Some(character) => self.group.push_char(character),
        }
        Ok(())
    }

    fn look(&mut self, look: Look) {
        self.nodes += 1;
        self.group.push(Hir::look(look), 1);
    }

    fn set(&mut self, set: &CharSet) {
        self.nodes += 1;
        self.ranges += set.ranges().len();
        let class = Class::Unicode(to_class(set));
        self.group.push(Hir::class(class), 1);
    }
}

fn to_class(set: &CharSet) -> ClassUnicode {
    let ranges = set.ranges();
    ClassUnicode::new(ranges.map(|it| ClassUnicodeRange::new(*it.start(), *it.end())))
}
