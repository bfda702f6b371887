//! What a name or a literal means in a term or a sort.

use super::literals;
use super::operands::{Head, Operands};
use super::symbols::Symbols;
use super::tokens::{Kind, Token, Tokens};
use super::words::{self, Rule};
use crate::expr::Expr;
use crate::expr::error::Fault;
use crate::expr::op::{Op, Sort};

/// Reads what has no term inside it: a function with its indices, a constant or a sort.
pub(super) struct Heads<'r, 'a, 't> {
    pub(super) tokens: &'r mut Tokens<'t>,
    pub(super) symbols: &'r Symbols,
    pub(super) operands: &'r mut Operands<'a, 't>,
}

impl Heads<'_, '_, '_> {
    /// The function at `token`, and its name.
    #[inline]
    pub(super) fn head(&mut self, token: Token) -> Result<(Head, Token), Fault> {
        let name = match token.kind {
            Kind::Word | Kind::Quoted => self.tokens.text(token),
            Kind::Open => return self.indexed_head(),
            _ => return Err(self.tokens.unexpected(token, "a function")),
        };
        let head = match (self.symbols.terms.get(name), Head::named(name)) {
            (Some(own), _) if self.operands.exprs.op(own) == Op::Macro => Head::Macro(own),
            (_, Some(head)) => head,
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
                self.operands.push(count, name.start);
                Head::Loop(2)
            }
            b"divisible" => Head::Divisible(self.operands.exprs.number(self.tokens.numeral()?)),
            b"at-most" => self.cardinality(Op::AtMost)?,
            b"at-least" => self.cardinality(Op::AtLeast)?,
            b"pble" => self.pseudo_boolean(Op::AtMost)?,
            b"pbge" => self.pseudo_boolean(Op::AtLeast)?,
            b"pbeq" => self.pseudo_boolean(Op::Equal)?,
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

    /// The index of `(_ at-most 2)`.
    fn cardinality(&mut self, comparison: Op) -> Result<Head, Fault> {
        self.index().map(|_| Head::Count(comparison, 1))
    }

    /// The indices of `(_ pble 2 1 -3)`: a bound, and one weight or more.
    fn pseudo_boolean(&mut self, comparison: Op) -> Result<Head, Fault> {
        let mut indices = 0;
        while indices < 2 || !self.tokens.is_closing() {
            let token = self.tokens.next();
            if token.kind != Kind::Word
                || words::kind(self.tokens.text(token)) != Some(Rule::integer)
            {
                let wanted = if indices == 0 {
                    "an integer bound"
                } else {
                    "an integer weight"
                };
                return Err(self.tokens.unexpected(token, wanted));
            }
            let index = self.operands.exprs.number(self.tokens.integer(token)?);
            self.operands.push(index, token.start);
            indices += 1;
        }
        Ok(Head::Count(comparison, indices))
    }

    fn index(&mut self) -> Result<Expr, Fault> {
        let offset = self.tokens.peek().start;
        let index = self.operands.exprs.number(self.tokens.numeral()?);
        self.operands.push(index, offset);
        Ok(index)
    }

    /// What follows `(_`.
    pub(super) fn indexed_constant(&mut self) -> Result<Expr, Fault> {
        let name = self.tokens.expect(Kind::Word, "a symbol")?;
        let constant = match self.tokens.text(name) {
            b"char" => {
                let code = self.character()?;
                self.operands.exprs.text(&[code])
            }
            // In z3 this is a character, which is no string.
            b"Char" => {
                let (code, exprs) = (self.character()?, &mut *self.operands.exprs);
                let character = exprs.variable(format!("(_ Char {code})"), Sort::Other);
                self.operands.units.push((character, exprs.text(&[code])));
                character
            }
            _ => {
                self.tokens.skip_rest();
                self.operands.variable(name, Sort::Other)
            }
        };
        self.tokens.close().map(|()| constant)
    }

    fn character(&mut self) -> Result<u32, Fault> {
        let token = self.tokens.next();
        let word = (token.kind == Kind::Word).then(|| self.tokens.text(token));
        (word.and_then(literals::indexed_character))
            .ok_or_else(|| self.tokens.unexpected(token, "#x0 to #x2FFFF"))
    }

    /// What follows `(as`.
    pub(super) fn qualified_constant(&mut self) -> Result<Expr, Fault> {
        let (name, sort) = (self.tokens.symbol()?, self.sort()?);
        let constant = match sort {
            Sort::Other => self.operands.variable(name, sort),
            Sort::String if self.tokens.text(name) == b"seq.empty" => self.operands.exprs.text(&[]),
            _ => self.atom(name)?,
        };
        self.operands
            .check_sort(constant, sort, name.start, "this term")?;
        self.tokens.close().map(|()| constant)
    }

    /// The term that is one token.
    #[inline]
    pub(super) fn atom(&mut self, token: Token) -> Result<Expr, Fault> {
        let text = self.tokens.text(token);
        match token.kind {
            Kind::String => {
                self.operands.characters.clear();
                let read = literals::unescape(text, &mut self.operands.characters);
                read.map_err(|at| unprintable(&text[at..], token.start + 1 + at))?;
                return Ok(self.operands.exprs.text(&self.operands.characters));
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
            Some(own) if self.operands.exprs.op(own) == Op::Macro => {
                self.bare(Head::Macro(own), token)
            }
            Some(own) => Ok(own),
            None => match Op::named(text) {
                // This is how z3 writes a conjunction or a disjunction of nothing.
                Some(Op::And) => self.bare(Head::Builtin(Op::True), token),
                Some(Op::Or) => self.bare(Head::Builtin(Op::False), token),
                Some(op) => self.bare(Head::Builtin(op), token),
                None if token.kind == Kind::Quoted => Err(self.tokens.unknown("constant", token)),
                None => self.literal(token),
            },
        }
    }

    /// A function name that stands alone. If it needs arguments, that is unsupported rather than
    /// malformed, because z3 reads such a name as an array.
    fn bare(&mut self, head: Head, name: Token) -> Result<Expr, Fault> {
        (self.operands.apply(head, name, self.operands.values.len()))
            .map_err(|it| it.malformed_if(false))
    }

    fn literal(&mut self, token: Token) -> Result<Expr, Fault> {
        let text = self.tokens.text(token);
        let is_numeral = text.iter().all(u8::is_ascii_digit);
        match is_numeral
            .then_some(Rule::integer)
            .or_else(|| words::kind(text))
        {
            Some(Rule::integer) => Ok(self.operands.exprs.number(self.tokens.integer(token)?)),
            Some(Rule::other_literal | Rule::hexadecimal) => {
                Ok(self.operands.variable(token, Sort::Other))
            }
            Some(Rule::symbol)
                if text.starts_with(b"round")
                    || matches!(text, b"RNE" | b"RNA" | b"RTP" | b"RTN" | b"RTZ") =>
            {
                Ok(self.operands.variable(token, Sort::Other))
            }
            Some(Rule::symbol) => Err(self.tokens.unknown("constant", token)),
            _ => Err(self.tokens.unexpected(token, "a term")),
        }
    }

    pub(super) fn sort(&mut self) -> Result<Sort, Fault> {
        let (start, token) = (self.tokens.clone(), self.tokens.next());
        let name = match token.kind {
            Kind::Open => {
                self.tokens.skip_rest();
                self.tokens.close()?;
                // z3 has its own names, by which a string is a sequence of characters.
                return Ok(match &*self.tokens.since(&start) {
                    "(Seq Unicode)" => Sort::String,
                    "(RegEx String)" | "(RegEx (Seq Unicode))" => Sort::RegLan,
                    _ => Sort::Other,
                });
            }
            Kind::Close | Kind::String => {
                return Err(self.tokens.unexpected(token, "a sort").malformed_if(true));
            }
            Kind::Word | Kind::Quoted => self.tokens.text(token),
        };
        // In a logic without strings, a script may have its own sort `String`.
        Ok(match (self.symbols.sorts.get(name), name) {
            (_, b"Bool") => Sort::Bool,
            (Some(own), _) => own,
            (_, b"Int") => Sort::Int,
            (_, b"String" | b"StringSequence") => Sort::String,
            (_, b"RegLan") => Sort::RegLan,
            (_, b"Real" | b"RoundingMode" | b"Float16" | b"Float32" | b"Float64" | b"Float128") => {
                Sort::Other
            }
            _ => return Err(self.tokens.unknown("sort", token)),
        })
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
