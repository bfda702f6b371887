//! From tokens to a term, with a stack of its own for what is open.

use hashbrown::HashSet;
use mata_core::Meter;

use super::heads::Heads;
use super::operands::{Head, Operands};
use super::symbols::Symbols;
use super::tokens::{Kind, Token, Tokens};
use crate::expr::error::Fault;
use crate::expr::op::{Op, Sort};
use crate::expr::{Expr, Exprs};

/// A term whose parenthesis is open. `first` is the place of its first part among the values.
#[derive(Clone, Copy)]
enum Open {
    Application {
        head: Head,
        name: Token,
        first: usize,
    },
    /// An argument with the associative operator of its parent, which takes over its arguments.
    Merged {
        op: Op,
        name: Token,
        first: usize,
    },
    /// A `let`, in the term for its latest name.
    Binding {
        first: usize,
        first_name: usize,
    },
    /// A `let` in its body, with the bindings to go back to.
    Body {
        outer: usize,
    },
    Quantifier {
        op: Op,
        first: usize,
        outer: usize,
    },
    Annotation,
}

/// Whether `name` is a function or a constant that needs no declaration.
pub(crate) fn is_built_in(name: &[u8]) -> bool {
    Head::named(name).is_some()
}

pub(crate) struct Reader<'a, 't> {
    pub(crate) tokens: Tokens<'t>,
    pub(crate) symbols: &'a mut Symbols,
    /// The terms that `:named` has named. They are for the caller to bind.
    pub(crate) named: Vec<(Token, Expr)>,
    /// The variables of quantifiers and the parameters that have been read, in order.
    pub(crate) bound: Vec<Expr>,
    /// The parts of the open terms.
    operands: Operands<'a, 't>,
    open: Vec<(Open, usize)>,
    let_names: Vec<Token>,
}

impl<'a, 't> Reader<'a, 't> {
    pub(crate) fn new(
        tokens: Tokens<'t>,
        exprs: &'a mut Exprs,
        symbols: &'a mut Symbols,
        meter: Meter<'a>,
    ) -> Self {
        Self {
            operands: Operands::new(tokens.clone(), exprs, meter),
            tokens,
            symbols,
            named: Vec::new(),
            bound: Vec::new(),
            open: Vec::new(),
            let_names: Vec::new(),
        }
    }

    /// The next term, which has to be of this `sort`.
    pub(crate) fn term(&mut self, sort: Sort) -> Result<Expr, Fault> {
        const USUAL_PARTS: usize = 64;
        self.operands.reserve(USUAL_PARTS);
        self.open.reserve(USUAL_PARTS / 4);
        let (offset, outer) = (self.tokens.peek().start, self.symbols.terms.len());
        let term = self.any_term().map_err(|fault| {
            self.symbols.terms.truncate(outer);
            let is_sure = fault.is_malformed() && !self.is_in_unknown_construct();
            fault.malformed_if(is_sure)
        })?;
        self.operands
            .check_sort(term, sort, offset, "this term")
            .map(|()| term)
    }

    /// Whether an open term, such as a `match`, may have parts that are no terms.
    fn is_in_unknown_construct(&self) -> bool {
        self.open.iter().any(|(open, _)| {
            matches!(
                open,
                Open::Application {
                    head: Head::Undeclared { .. },
                    ..
                }
            )
        })
    }

    fn any_term(&mut self) -> Result<Expr, Fault> {
        loop {
            let token = self.tokens.next();
            let finished = match (token.kind, self.open.last()) {
                (Kind::Open, _) => self.begin(token.start)?.map(|it| (it, token.start)),
                (Kind::Close, Some(&(Open::Application { head, name, first }, offset))) => {
                    self.open.pop();
                    Some((self.operands.apply(head, name, first)?, offset))
                }
                (Kind::Close, Some(&(Open::Merged { op, name, first }, _))) => {
                    self.open.pop();
                    self.operands.check_count_of(op, name, first)?;
                    None
                }
                _ => Some((self.heads().atom(token)?, token.start)),
            };
            if let Some((term, offset)) = finished
                && let Some(whole) = self.hand_up(term, offset)?
            {
                return Ok(whole);
            }
        }
    }

    /// Reads what follows an opening parenthesis, and returns the term if that is all of it.
    fn begin(&mut self, offset: usize) -> Result<Option<Expr>, Fault> {
        let (name, first) = (self.tokens.next(), self.operands.values.len());
        let open = match (name.kind, self.tokens.text(name)) {
            (Kind::Word, b"_") => return self.heads().indexed_constant().map(Some),
            (Kind::Word, b"as") => return self.heads().qualified_constant().map(Some),
            (Kind::Word, b"!") => Open::Annotation,
            (Kind::Word, b"let") => {
                let first_name = self.let_names.len();
                self.tokens.open()?;
                self.let_name()?;
                Open::Binding { first, first_name }
            }
            (Kind::Word, quantifier @ (b"forall" | b"exists")) => {
                let op = if quantifier == b"forall" {
                    Op::Forall
                } else {
                    Op::Exists
                };
                let outer = self.symbols.terms.len();
                for variable in self.variables()? {
                    self.operands.push(variable, offset);
                }
                Open::Quantifier { op, first, outer }
            }
            _ => match (self.heads().head(name)?, self.open.last()) {
                (
                    (Head::Builtin(op), name),
                    Some((
                        Open::Application {
                            head: Head::Builtin(parent),
                            ..
                        }
                        | Open::Merged { op: parent, .. },
                        _,
                    )),
                ) if op == *parent && op.is_associative() => Open::Merged { op, name, first },
                ((head, name), _) => Open::Application { head, name, first },
            },
        };
        self.open.push((open, offset));
        Ok(None)
    }

    /// Gives `term` to the open terms, and returns the whole term once none is left.
    fn hand_up(&mut self, mut term: Expr, mut offset: usize) -> Result<Option<Expr>, Fault> {
        while let Some(&(open, start)) = self.open.last() {
            match open {
                Open::Application { .. } | Open::Merged { .. } => {
                    self.operands.push(term, offset);
                    return Ok(None);
                }
                Open::Binding { first, first_name } => {
                    self.operands.push(term, offset);
                    return self.end_binding(first, first_name, start).map(|()| None);
                }
                Open::Body { outer } => self.symbols.terms.truncate(outer),
                Open::Quantifier { op, first, outer } => {
                    self.operands
                        .check_sort(term, Sort::Bool, offset, "the body")?;
                    self.symbols.terms.truncate(outer);
                    self.operands.push(term, offset);
                    term =
                        self.operands
                            .exprs
                            .apply(op, Sort::Bool, &self.operands.values[first..]);
                    self.operands.drop_values(first);
                }
                Open::Annotation => self.attributes(term)?,
            }
            self.tokens.close()?;
            self.open.pop();
            offset = start;
        }
        Ok(Some(term))
    }

    fn let_name(&mut self) -> Result<(), Fault> {
        self.tokens.open()?;
        self.let_names.push(self.tokens.symbol()?);
        Ok(())
    }

    /// The names of one `let` are bound together, after all of its terms are read.
    fn end_binding(&mut self, first: usize, first_name: usize, start: usize) -> Result<(), Fault> {
        self.tokens.close()?;
        if !self.tokens.is_closing() {
            return self.let_name();
        }
        self.tokens.close()?;
        self.check_distinct(&self.let_names[first_name..])?;
        let outer = self.symbols.terms.len();
        for (name, &value) in self
            .let_names
            .drain(first_name..)
            .zip(&self.operands.values[first..])
        {
            self.symbols.terms.bind(self.tokens.text(name), value);
        }
        self.operands.drop_values(first);
        self.open.pop();
        self.open.push((Open::Body { outer }, start));
        Ok(())
    }

    /// Reads a list of names with their sorts, and binds each to a new variable.
    pub(crate) fn variables(&mut self) -> Result<Vec<Expr>, Fault> {
        let (mut names, mut variables) = (Vec::new(), Vec::new());
        self.tokens.open()?;
        while !self.tokens.is_closing() {
            self.tokens.open()?;
            let (name, sort) = (self.tokens.symbol()?, self.sort()?);
            self.tokens.close()?;
            names.push(name);
            variables.push(self.variable(name, sort));
        }
        self.tokens.close()?;
        self.check_distinct(&names)?;
        self.bound.extend(&variables);
        for (name, &variable) in names.into_iter().zip(&variables) {
            self.symbols.terms.bind(self.tokens.text(name), variable);
        }
        Ok(variables)
    }

    fn check_distinct(&self, names: &[Token]) -> Result<(), Fault> {
        let mut seen = HashSet::new();
        match names
            .iter()
            .find(|&&it| names.len() > 1 && !seen.insert(self.tokens.text(it)))
        {
            Some(&name) => Err(Fault::new(
                name.start,
                format!("{} is bound twice", self.tokens.shown(name)),
            )),
            None => Ok(()),
        }
    }

    fn attributes(&mut self, term: Expr) -> Result<(), Fault> {
        while !self.tokens.is_closing() {
            if self.tokens.keyword()? == b":named" {
                self.named.push((self.tokens.symbol()?, term));
            } else if !self.tokens.is_closing() && self.tokens.clone().keyword().is_err() {
                self.tokens.skip_one();
            }
        }
        Ok(())
    }

    pub(crate) fn variable(&mut self, name: Token, sort: Sort) -> Expr {
        self.operands.variable(name, sort)
    }

    pub(crate) fn sort(&mut self) -> Result<Sort, Fault> {
        self.heads().sort()
    }

    pub(crate) fn exprs(&mut self) -> &mut Exprs {
        self.operands.exprs
    }

    #[inline]
    fn heads(&mut self) -> Heads<'_, 'a, 't> {
        Heads {
            tokens: &mut self.tokens,
            symbols: self.symbols,
            operands: &mut self.operands,
        }
    }
}
