//! Datatypes. Their names are declared as things of another theory, so an assertion that uses one is
//! not decided, and the others are.

use mata_core::Budget;

use super::Solver;
use super::declarations::uninterpreted;
use crate::expr::error::Fault;
use crate::expr::op::Sort;
use crate::smtlib::tokens::{Kind, Token, Tokens};

/// What a command declares.
#[derive(Default)]
struct Names {
    sorts: Vec<Token>,
    /// The constructors and selectors, each with its number of arguments.
    functions: Vec<(Token, usize)>,
}

impl Solver {
    pub(super) fn declare_datatypes(
        &mut self,
        command: Token,
        tokens: &mut Tokens<'_>,
        budget: &Budget,
    ) -> Result<(), Fault> {
        let mut names = Names::default();
        if tokens.text(command) == b"declare-datatype" {
            names.sorts.push(tokens.symbol()?);
            names.datatype(tokens)?;
        } else {
            names.datatypes(tokens)?;
        }
        let terms = self.read(tokens, budget, |reader| {
            let declare = |&(name, count): &(Token, usize)| match count {
                0 => reader.variable(name, Sort::Other),
                _ => uninterpreted(reader, name, &vec![Sort::Other; count], Sort::Other),
            };
            Ok(Vec::from_iter(names.functions.iter().map(declare)))
        })?;
        for name in names.sorts {
            self.stack
                .symbols
                .sorts
                .bind(tokens.text(name), Sort::Other);
        }
        for ((name, _), term) in names.functions.into_iter().zip(terms) {
            self.bind(tokens, name, term)?;
        }
        Ok(())
    }
}

impl Names {
    /// Reads `((List 1)) ((par (T) (...)))`, or the older `(T) ((List ...))` that z3 still takes.
    fn datatypes(&mut self, tokens: &mut Tokens<'_>) -> Result<(), Fault> {
        tokens.open()?;
        let is_older = tokens.peek().kind != Kind::Open;
        if is_older {
            tokens.skip_rest();
        }
        while !tokens.is_closing() {
            tokens.open()?;
            self.sorts.push(tokens.symbol()?);
            tokens.numeral()?;
            tokens.close()?;
        }
        tokens.close()?;
        tokens.open()?;
        for _ in 0..self.sorts.len() {
            self.datatype(tokens)?;
        }
        while is_older && !tokens.is_closing() {
            tokens.open()?;
            self.sorts.push(tokens.symbol()?);
            self.constructors(tokens)?;
        }
        tokens.close()
    }

    /// Reads `(constructor ...)` or `(par (T ...) (constructor ...))`.
    fn datatype(&mut self, tokens: &mut Tokens<'_>) -> Result<(), Fault> {
        tokens.open()?;
        if !tokens.take(b"par") {
            return self.constructors(tokens);
        }
        tokens.open()?;
        tokens.skip_rest();
        tokens.close()?;
        tokens.open()?;
        self.constructors(tokens)?;
        tokens.close()
    }

    /// Reads one constructor or more, and the parenthesis after them.
    fn constructors(&mut self, tokens: &mut Tokens<'_>) -> Result<(), Fault> {
        self.constructor(tokens)?;
        while !tokens.is_closing() {
            self.constructor(tokens)?;
        }
        tokens.close()
    }

    /// Reads `(cons (head Int) (tail List))`. For `(nil)`, z3 also takes `nil`.
    fn constructor(&mut self, tokens: &mut Tokens<'_>) -> Result<(), Fault> {
        if tokens.peek().kind != Kind::Open {
            self.functions.push((tokens.symbol()?, 0));
            return Ok(());
        }
        tokens.open()?;
        let (name, mut fields) = (tokens.symbol()?, 0);
        while !tokens.is_closing() {
            tokens.open()?;
            self.functions.push((tokens.symbol()?, 1));
            if tokens.is_closing() {
                return Err(tokens.unexpected(tokens.peek(), "a sort"));
            }
            tokens.skip_one();
            tokens.close()?;
            fields += 1;
        }
        self.functions.push((name, fields));
        tokens.close()
    }
}
