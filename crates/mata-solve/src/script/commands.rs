//! What each command does.

use mata_core::Budget;
use num_traits::ToPrimitive;

use super::response::Response;
use super::stack::Stack;
use super::{Assumption, Kept, Last, Solver, Wanted};
use crate::expr::error::Fault;
use crate::expr::op::Sort;
use crate::smtlib::print;
use crate::smtlib::reader::Reader;
use crate::smtlib::tokens::{Kind, Token, Tokens};

pub(super) type Outcome = Result<Option<Response>, Fault>;

impl Solver {
    /// Carries out one command. A refused one changes nothing, but may be recorded as a `Gap`.
    pub(super) fn execute(&mut self, mut tokens: Tokens<'_>, budget: &Budget) -> Outcome {
        let mark = self.stack.mark();
        tokens.open()?;
        let name = tokens.expect(Kind::Word, "the name of a command")?;
        let rest = tokens.clone();
        self.dispatch(name, &mut tokens, budget)
            .inspect_err(|fault| {
                self.forget_since(mark);
                self.refuse(name, &rest, fault);
            })
    }

    fn dispatch(&mut self, name: Token, tokens: &mut Tokens<'_>, budget: &Budget) -> Outcome {
        let text = |text: Option<String>| {
            Ok(Some(Response::Text(
                text.unwrap_or_else(|| "unsupported".into()),
            )))
        };
        match tokens.text(name) {
            b"assert" => {
                let (formula, names) = self.read(tokens, budget, |reader| {
                    let formula = reader.term(Sort::Bool)?;
                    let own = reader.named.iter().filter(|it| it.1 == formula);
                    Ok((formula, Vec::from_iter(own.map(|it| it.0))))
                })?;
                let place = self.stack.assertions.len();
                let named = |name| (place, String::from_utf8_lossy(tokens.text(name)).into());
                self.stack.names.extend(names.into_iter().map(named));
                self.stack.assertions.push(formula);
                self.last = Last::Nothing;
            }
            b"check-sat" => return tokens.close().map(|()| self.ask(Vec::new(), budget)),
            b"check-sat-assuming" => {
                let assumptions = self.read(tokens, budget, |reader| {
                    list(reader, |reader| {
                        let start = reader.tokens.clone();
                        Ok((reader.term(Sort::Bool)?, reader.tokens.since(&start)))
                    })
                })?;
                return Ok(self.ask(assumptions, budget));
            }
            b"declare-const" | b"declare-fun" | b"define-fun" | b"define-const" => {
                self.declare_term(name, tokens, budget)?
            }
            b"declare-sort" | b"define-sort" => self.declare_sort(name, tokens, budget)?,
            b"declare-datatype" | b"declare-datatypes" => {
                self.declare_datatypes(name, tokens, budget)?
            }
            b"define-fun-rec" | b"define-funs-rec" => {
                if !self.define_recursive(name, tokens, budget)? {
                    return text(None);
                }
            }
            b"get-model" | b"get-value" | b"get-unsat-core" | b"get-unsat-assumptions"
                if !matches!(self.wanted, Wanted::Responses) => {}
            b"get-model" => {
                return tokens
                    .close()
                    .and_then(|()| text(Some(self.model(name, budget)?)));
            }
            b"get-value" => return text(Some(self.values(name, tokens, budget)?)),
            b"get-unsat-core" => {
                return tokens
                    .close()
                    .and_then(|()| text(Some(self.unsat_core(name, budget)?)));
            }
            b"get-unsat-assumptions" => {
                return tokens
                    .close()
                    .and_then(|()| text(Some(self.unsat_assumptions(name)?)));
            }
            b"set-info" => {
                tokens.keyword()?;
                if !tokens.is_closing() {
                    tokens.skip_one();
                }
                tokens.close()?;
            }
            b"set-logic" => {
                let logic = tokens.symbol()?;
                tokens.close()?;
                self.options.is_higher_order = tokens.text(logic).starts_with(b"HO_");
            }
            b"set-option" => {
                let mut options = self.options.clone();
                let is_supported = options.set(tokens)?;
                tokens.close()?;
                self.options = options;
                if !is_supported {
                    return text(None);
                }
            }
            b"get-option" => return text(self.options.get(last_keyword(tokens)?)),
            b"get-info" => return text(self.info(last_keyword(tokens)?)),
            b"push" => self.stack.push(count(tokens)?),
            b"pop" => match (u128::from(count(tokens)?), self.stack.depth()) {
                (count, open) if count > open => {
                    return Err(Fault::new(
                        name.start,
                        format!("cannot pop {count}: the open scopes are {open}"),
                    ));
                }
                (count, _) => {
                    self.last = Last::Nothing;
                    let untouched = self.stack.pop(count, self.options.keeps_names);
                    self.kept.memo.truncate(self.stack.exprs.len());
                    let session = self.kept.session();
                    *session = session.take().and_then(|it| it.keeping(untouched));
                }
            },
            b"reset" => {
                tokens.close()?;
                (self.stack, self.options, self.last) =
                    (Stack::new(), self.options.after_reset(), Last::Nothing);
                self.kept = Kept::default();
            }
            b"reset-assertions" => {
                tokens.close()?;
                self.stack.reset_assertions(self.options.keeps_names);
                self.kept = Kept::default();
                self.last = Last::Nothing;
            }
            b"echo" => {
                let string = tokens.expect(Kind::String, "a string")?;
                tokens.close()?;
                return text(Some(format!(
                    "\"{}\"",
                    String::from_utf8_lossy(tokens.text(string))
                )));
            }
            b"exit" => self.has_exited = tokens.close().map(|()| true)?,
            b"get-assertions" | b"get-assignment" | b"get-proof" => return text(None),
            _ => {
                return Err(Fault::new(
                    name.start,
                    format!("unknown command {}", tokens.shown(name)),
                ));
            }
        }
        Ok(None)
    }

    fn ask(&mut self, assumptions: Vec<Assumption>, budget: &Budget) -> Option<Response> {
        let Wanted::Problem(asked) = &mut self.wanted else {
            return Some(Response::Verdict(self.check(assumptions, budget)));
        };
        asked
            .insert(self.stack.clone().into())
            .assertions
            .extend(assumptions.iter().map(|it| it.0));
        None
    }

    /// Reads the rest of a command, and binds the names that `:named` gives in it.
    pub(super) fn read<'t, T>(
        &mut self,
        tokens: &Tokens<'t>,
        budget: &Budget,
        rest: impl FnOnce(&mut Reader<'_, 't>) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let Stack { exprs, symbols, .. } = &mut self.stack;
        let mut reader = Reader::new(
            tokens.clone(),
            exprs,
            symbols,
            budget.meter("reading a term"),
        );
        let read = rest(&mut reader)?;
        // A `)` must follow. An extra term is an error in every solver, but an extra `:attribute`
        // may be one that another solver knows.
        let is_sure = reader.tokens.clone().keyword().is_err();
        reader
            .tokens
            .close()
            .map_err(|it| it.malformed_if(is_sure))?;
        let Reader { named, bound, .. } = reader;
        for (name, term) in named {
            if self.stack.exprs.has_free_among(term, &bound) {
                return Err(Fault::new(
                    name.start,
                    "a named term cannot have a variable that is bound outside it",
                ));
            }
            (self.bind(tokens, name, term)).map_err(|it| it.malformed_if(false))?;
        }
        Ok(read)
    }

    fn info(&self, keyword: &[u8]) -> Option<String> {
        let value = match (keyword, &self.last) {
            (b":all-statistics", _) => return Some(self.statistics.to_string()),
            (b":name", _) => print::quoted("mata"),
            (b":authors", _) => print::quoted("The authors of mata"),
            (b":version", _) => print::quoted(env!("CARGO_PKG_VERSION")),
            (b":error-behavior", _) => "continued-execution".into(),
            (b":assertion-stack-levels", _) => self.stack.depth().to_string(),
            (b":reason-unknown", Last::Unknown(reason)) => print::quoted(&reason.to_string()),
            (b":reason-unknown", _) => print::quoted(""),
            _ => return None,
        };
        Some(format!("({} {value})", String::from_utf8_lossy(keyword)))
    }
}

/// The items between two parentheses.
pub(super) fn list<'a, 't, T>(
    reader: &mut Reader<'a, 't>,
    mut item: impl FnMut(&mut Reader<'a, 't>) -> Result<T, Fault>,
) -> Result<Vec<T>, Fault> {
    let mut items = Vec::new();
    reader.tokens.open()?;
    while !reader.tokens.is_closing() {
        items.push(item(reader)?);
    }
    reader.tokens.close().map(|()| items)
}

fn last_keyword<'t>(tokens: &mut Tokens<'t>) -> Result<&'t [u8], Fault> {
    let keyword = tokens.keyword()?;
    tokens.close().map(|()| keyword)
}

/// The rest of `push` or `pop`.
fn count(tokens: &mut Tokens<'_>) -> Result<u64, Fault> {
    let token = tokens.peek();
    let count = if tokens.is_closing() {
        Some(1)
    } else {
        tokens.numeral()?.to_u64()
    };
    tokens.close()?;
    count.ok_or_else(|| tokens.unexpected(token, "a count below 2^64"))
}
