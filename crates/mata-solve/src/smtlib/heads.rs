//! What a name or a literal means in a term, and whether a function takes its arguments.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::literals;
use super::reader::Reader;
use super::tokens::{Kind, Token};
use super::words::{self, Rule};
use crate::expr::Expr;
use crate::expr::error::Fault;
use crate::expr::op::{Op, Sort};

/// Functions of other theories that can have no argument of those theories. Others are told by one.
const OF_OTHER_THEORIES: &str = "/ ^ rem to_real to_int is_int str.rev str.to_lower str.to_upper \
    str.update str.indexof_re str.last_indexof seq.unit seq.nth set.singleton";

#[derive(Clone, Copy)]
pub(super) enum Head {
    Builtin(Op),
    /// `re.loop` or `re.^` with so many indices, which are the first of its values.
    Loop(usize),
    /// `(_ divisible n)`, with its index.
    Divisible(Expr),
    Macro(Expr),
    /// It is an error, unless it turns out to be of another theory.
    Undeclared {
        is_indexed: bool,
    },
}

impl Reader<'_, '_> {
    /// The function at `token`, and its name.
    #[inline]
    pub(super) fn head(&mut self, token: Token) -> Result<(Head, Token), Fault> {
        let name = match token.kind {
            Kind::Word | Kind::Quoted => self.tokens.text(token),
            Kind::Open => return self.indexed_head(),
            _ => return Err(self.tokens.unexpected(token, "a function")),
        };
        let head = match (self.symbols.terms.get(name), Op::named(name)) {
            (Some(own), _) if self.exprs.op(own) == Op::Macro => Head::Macro(own),
            (_, Some(op)) => Head::Builtin(op),
            (Some(_), _) => {
                let message = format!("{} takes no arguments", self.tokens.shown(token));
                return Err(Fault::new(token.start, message));
            }
            _ => Head::Undeclared { is_indexed: false },
        };
        Ok((head, token))
    }

    fn indexed_head(&mut self) -> Result<(Head, Token), Fault> {
        if !self.tokens.take(b"_") && !self.tokens.take(b"as") {
            return Err(self.tokens.unexpected(self.tokens.peek(), "_ or as"));
        }
        let name = self.tokens.expect(Kind::Word, "a function")?;
        let head = match self.tokens.text(name) {
            b"re.^" => {
                let count = self.index()?;
                self.push(count, name.start);
                Head::Loop(2)
            }
            b"divisible" => Head::Divisible(self.exprs.number(self.tokens.numeral()?)),
            b"re.loop" => {
                self.index()?;
                match self.tokens.is_closing() {
                    true => Head::Loop(1),
                    false => self.index().map(|_| Head::Loop(2))?,
                }
            }
            _ => {
                self.tokens.skip_rest();
                Head::Undeclared { is_indexed: true }
            }
        };
        self.tokens.close().map(|()| (head, name))
    }

    fn index(&mut self) -> Result<Expr, Fault> {
        let offset = self.tokens.peek().start;
        let index = self.exprs.number(self.tokens.numeral()?);
        self.push(index, offset);
        Ok(index)
    }

    /// What follows `(_`.
    pub(super) fn indexed_constant(&mut self) -> Result<Expr, Fault> {
        let name = self.tokens.expect(Kind::Word, "a symbol")?;
        let constant = if self.tokens.text(name) == b"char" {
            let token = self.tokens.next();
            let word = (token.kind == Kind::Word).then(|| self.tokens.text(token));
            let character = word.and_then(literals::indexed_character);
            let character =
                character.ok_or_else(|| self.tokens.unexpected(token, "#x0 to #x2FFFF"))?;
            self.exprs.text(&[character])
        } else {
            self.tokens.skip_rest();
            self.variable(name, Sort::Other)
        };
        self.tokens.close().map(|()| constant)
    }

    /// What follows `(as`.
    pub(super) fn qualified_constant(&mut self) -> Result<Expr, Fault> {
        let (name, sort) = (self.tokens.symbol()?, self.sort()?);
        let constant = match sort {
            Sort::Other => self.variable(name, sort),
            Sort::String if self.tokens.text(name) == b"seq.empty" => self.exprs.text(&[]),
            _ => self.atom(name)?,
        };
        self.check_sort(constant, sort, name.start, "this term")?;
        self.tokens.close().map(|()| constant)
    }

    /// The term that is one token.
    #[inline]
    pub(super) fn atom(&mut self, token: Token) -> Result<Expr, Fault> {
        let text = self.tokens.text(token);
        match token.kind {
            Kind::String => {
                self.characters.clear();
                let read = literals::unescape(text, &mut self.characters);
                read.map_err(|at| unprintable(&text[at..], token.start + 1 + at))?;
                return Ok(self.exprs.text(&self.characters));
            }
            Kind::Open | Kind::Close => {
                return Err(self.tokens.unexpected(token, "a term").malformed_if(true));
            }
            // A symbol such as |1| is written with its bars.
            Kind::Word if text[0].is_ascii_digit() || text[0] == b'#' => {
                return self.literal(token);
            }
            Kind::Word | Kind::Quoted => {}
        }
        match self.symbols.terms.get(text) {
            Some(own) if self.exprs.op(own) == Op::Macro => self.bare(Head::Macro(own), token),
            Some(own) => Ok(own),
            None => match Op::named(text) {
                // This is how z3 writes a conjunction or a disjunction of nothing.
                Some(Op::And) => self.bare(Head::Builtin(Op::True), token),
                Some(Op::Or) => self.bare(Head::Builtin(Op::False), token),
                Some(op) => self.bare(Head::Builtin(op), token),
                None if token.kind == Kind::Quoted => Err(self.unknown("constant", token)),
                None => self.literal(token),
            },
        }
    }

    /// A function name that stands alone. If it needs arguments, that is unsupported rather than
    /// malformed, because z3 reads such a name as an array.
    fn bare(&mut self, head: Head, name: Token) -> Result<Expr, Fault> {
        (self.apply(head, name, self.values.len())).map_err(|it| it.malformed_if(false))
    }

    fn literal(&mut self, token: Token) -> Result<Expr, Fault> {
        let text = self.tokens.text(token);
        let is_numeral = text.iter().all(u8::is_ascii_digit);
        match is_numeral
            .then_some(Rule::integer)
            .or_else(|| words::kind(text))
        {
            Some(Rule::integer) => Ok(self.exprs.number(self.tokens.integer(token)?)),
            Some(Rule::other_literal | Rule::hexadecimal) => Ok(self.variable(token, Sort::Other)),
            Some(Rule::symbol)
                if text.starts_with(b"round")
                    || matches!(text, b"RNE" | b"RNA" | b"RTP" | b"RTN" | b"RTZ") =>
            {
                Ok(self.variable(token, Sort::Other))
            }
            Some(Rule::symbol) => Err(self.unknown("constant", token)),
            _ => Err(self.tokens.unexpected(token, "a term")),
        }
    }

    /// The term of `head` and the values from `first` on, which it takes.
    pub(super) fn apply(&mut self, head: Head, name: Token, first: usize) -> Result<Expr, Fault> {
        let term = match head {
            Head::Builtin(op) => self.builtin(op, name, first)?,
            // z3 is lax about what follows the indices.
            Head::Loop(indices) => {
                (self.repetition(name, first, indices)).map_err(|it| it.malformed_if(false))?
            }
            Head::Divisible(divisor) => {
                self.check_count(name, first, 1..=1)?;
                self.push(divisor, name.start);
                let sides = [
                    self.builtin(Op::Modulo, name, first)?,
                    self.exprs.number(0.into()),
                ];
                self.exprs.apply(Op::Equal, Sort::Bool, &sides)
            }
            Head::Macro(function) => {
                let count = self.exprs.arguments(function).len() - 1;
                // A result of another sort may be a function or an array, which takes the rest.
                let takes_more = self.exprs.sort(function) == Sort::Other;
                (self.check_count(name, first, count..=count))
                    .map_err(|it| it.malformed_if(!takes_more))?;
                for (at, &parameter) in (first..).zip(&self.exprs.arguments(function)[..count]) {
                    self.check_argument(at, self.exprs.sort(parameter), name)?;
                }
                let expanded = self
                    .exprs
                    .expand(function, &self.values[first..], &mut self.meter);
                expanded.map_err(|it| Fault::limit(name.start, it))?
            }
            Head::Undeclared { is_indexed } => {
                let is_listed = OF_OTHER_THEORIES
                    .split(' ')
                    .any(|it| it.as_bytes() == self.tokens.text(name));
                let is_told = self.values[first..]
                    .iter()
                    .any(|&it| self.exprs.sort(it) == Sort::Other);
                if !(is_indexed || is_listed || is_told) {
                    return Err(self.unknown("function", name));
                }
                let function = self.variable(name, Sort::Other);
                self.values.insert(first, function);
                self.exprs
                    .apply(Op::Unknown, Sort::Other, &self.values[first..])
            }
        };
        self.drop_values(first);
        Ok(term)
    }

    fn repetition(&mut self, name: Token, first: usize, indices: usize) -> Result<Expr, Fault> {
        self.check_count(name, first + indices, 1..=1)?;
        self.values[first..].rotate_right(1);
        self.offsets[first..].rotate_right(1);
        self.builtin(Op::Loop, name, first)
    }

    fn builtin(&mut self, op: Op, name: Token, first: usize) -> Result<Expr, Fault> {
        let signature = op.signature();
        self.check_count_of(op, name, first)?;
        let (mut wanted, mut is_of_other) = (Sort::Other, false);
        for (place, at) in (first..self.values.len()).enumerate() {
            let own = self.exprs.sort(self.values[at]);
            wanted = match signature.parameters.get(place) {
                Some(Sort::Other) => own,
                Some(&sort) => sort,
                None => wanted,
            };
            self.check_argument(at, wanted, name).map_err(|fault| {
                // z3 counts a truth value as 0 or 1 among numbers, and cvc5 reads `(and x)` as `x`.
                let is_generic = signature.parameters.ends_with(&[Sort::Other]);
                let is_coerced = (own, wanted) == (Sort::Bool, Sort::Int)
                    || (own, wanted) == (Sort::Int, Sort::Bool) && is_generic;
                let is_alone = op.is_associative() && self.values.len() == first + 1;
                fault.malformed_if(!is_coerced && !is_alone)
            })?;
            is_of_other |= own == Sort::Other;
        }
        if op == Op::Concat
            && let Some(joined) = self.joined(first)
        {
            return Ok(joined);
        }
        // Real numbers have the same operators as integers, and sequences as strings.
        let sort = match signature.result {
            Sort::Int | Sort::String | Sort::Other if is_of_other => Sort::Other,
            Sort::Other => wanted,
            sort => sort,
        };
        Ok(match self.values[first..] {
            [only] if op.is_associative() => only,
            ref arguments => self.exprs.apply(op, sort, arguments),
        })
    }

    /// One constant for the values from `first` on, if all are single characters or empty. Some
    /// tools write every word so.
    fn joined(&mut self, first: usize) -> Option<Expr> {
        self.characters.clear();
        for &part in &self.values[first..] {
            let characters = (self.exprs.op(part) == Op::Text).then(|| self.exprs.characters(part));
            self.characters
                .extend(characters.filter(|it| it.len() <= 1)?);
        }
        Some(self.exprs.text(&self.characters))
    }

    #[inline]
    pub(super) fn check_count_of(&self, op: Op, name: Token, first: usize) -> Result<(), Fault> {
        let signature = op.signature();
        // Solvers differ on `(distinct x)`, and on arguments of a constant such as `re.all`.
        let is_sure = !matches!(signature.most, 0 | usize::MAX) || self.values.len() == first;
        (self.check_count(name, first, signature.least..=signature.most))
            .map_err(|it| it.malformed_if(is_sure))
    }

    #[inline]
    fn check_count(
        &self,
        name: Token,
        first: usize,
        wanted: RangeInclusive<usize>,
    ) -> Result<(), Fault> {
        let given = self.values.len() - first;
        let wanted = match (*wanted.start(), *wanted.end()) {
            _ if wanted.contains(&given) => return Ok(()),
            (1, 1) => "1 argument".into(),
            (least, usize::MAX) => format!("{least} or more arguments"),
            (least, most) if least == most => format!("{least} arguments"),
            (least, most) => format!("{least} or {most} arguments"),
        };
        Err(Fault::new(
            name.start,
            format!("{} takes {wanted}, not {given}", self.tokens.shown(name)),
        )
        .malformed_if(true))
    }

    #[inline]
    fn check_argument(&self, at: usize, wanted: Sort, name: Token) -> Result<(), Fault> {
        if self.exprs.sort(self.values[at]).fits(wanted) {
            return Ok(());
        }
        let what = format!("this argument of {}", self.tokens.shown(name));
        self.check_sort(self.values[at], wanted, self.offsets[at], what)
    }

    pub(super) fn check_sort(
        &self,
        term: Expr,
        wanted: Sort,
        offset: usize,
        what: impl Display,
    ) -> Result<(), Fault> {
        match self.exprs.sort(term) {
            own if own.fits(wanted) => Ok(()),
            own => Err(Fault::new(
                offset,
                format!("{what} has the sort {own:?}, not {wanted:?}"),
            )
            .malformed_if(true)),
        }
    }

    pub(super) fn unknown(&self, kind: &str, name: Token) -> Fault {
        Fault::new(
            name.start,
            format!("unknown {kind} {}", self.tokens.shown(name)),
        )
    }
}

fn unprintable(rest: &[u8], offset: usize) -> Fault {
    let character = rest
        .utf8_chunks()
        .next()
        .and_then(|it| it.valid().chars().next());
    let code = character.map_or(rest[0].into(), u32::from);
    Fault::new(
        offset,
        format!("a string has only printable ASCII: write this character as \\u{{{code:x}}}"),
    )
}
