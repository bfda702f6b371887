//! A whole program: its header, declarations and formulas.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::atoms::{Link, Relation};
use super::expressions::Power;
use super::meaning::{Logic, Set, Truth};
use super::names::{Entry, Parameter, Predicate, Reader, Restriction, Value, kind_of};
use super::tokens::{Class, Token, Tokens};
use crate::expr::error::Fault;
use crate::logic::formulas::{Formula, Formulas};
use crate::logic::variables::{Kind, Var};

pub(crate) struct Program {
    /// The free variables, as they were declared.
    pub(crate) variables: Vec<(String, Var)>,
    /// The length of the string, where that is a part of the logic: the first position past it.
    pub(crate) length: Option<Var>,
    /// Where the program has a truth value. Each free position has its 1 there.
    pub(crate) defined: Formula,
    pub(crate) holds: Formula,
}

pub(crate) fn read(text: &str, formulas: &mut Formulas<'_, Relation>) -> Result<Program, Fault> {
    let [member, length] = [(); 2].map(|()| formulas.fresh(Kind::Position));
    let (mut defaults, mut declared) = ([None; 2], HashMap::new());
    loop {
        let reader = Reader {
            tokens: Tokens::new(text)?,
            logic: Logic { formulas, member },
            defaults,
            declared,
            restrictions: HashMap::new(),
            used: HashSet::new(),
            names: HashMap::new(),
            scopes: Vec::new(),
        };
        let mut top = Top {
            reader,
            length,
            has_length: false,
            variables: Vec::new(),
            main: Truth::of(Formula::TRUE),
            has_default: [false; 2],
            has_late_default: false,
        };
        let program = top.program()?;
        // A default also restricts what comes before it, which then has to be read again.
        if !top.has_late_default {
            return Ok(program);
        }
        (defaults, declared) = (top.reader.defaults, top.reader.declared);
    }
}

struct Top<'t, 'f, 'a> {
    reader: Reader<'t, 'f, 'a>,
    length: Var,
    has_length: bool,
    variables: Vec<(String, Var)>,
    main: Truth,
    has_default: [bool; 2],
    has_late_default: bool,
}

impl<'t> Top<'t, '_, '_> {
    fn program(&mut self) -> Result<Program, Fault> {
        let header = self.reader.tokens.next;
        if matches!(header.text, "ws1s" | "m2l-str") {
            self.reader.tokens.take()?;
            self.reader.tokens.expect(";")?;
        }
        if header.text == "m2l-str" {
            self.start_strings(header)?;
        }
        loop {
            self.declaration()?;
            self.reader.tokens.expect(";")?;
            if self.reader.tokens.next.class == Class::End {
                break;
            }
        }
        let mut defined = vec![self.main.defined];
        let length = self.has_length.then_some(self.length);
        for variable in Vec::from_iter(self.variables.iter().map(|it| it.1).chain(length)) {
            if variable.kind() == Kind::Position {
                defined.push(self.reader.logic.atom(Link::IsPosition, variable, variable));
            }
            if variable != self.length {
                defined.push(self.reader.mention(variable)?);
                defined.extend(
                    self.has_length
                        .then(|| self.within_string(variable))
                        .transpose()?,
                );
            }
        }
        let defined = self.reader.logic.formulas.and(defined);
        Ok(Program {
            variables: std::mem::take(&mut self.variables),
            length,
            defined,
            holds: self.main.holds,
        })
    }

    fn all_positions(&mut self) -> Set {
        let logic = &mut self.reader.logic;
        Set(Truth::of(logic.atom(Link::Less, logic.member, self.length)))
    }

    fn within_string(&mut self, variable: Var) -> Result<Formula, Fault> {
        let (all, logic) = (self.all_positions(), &mut self.reader.logic);
        Ok(match variable.kind() {
            Kind::Bool => Formula::TRUE,
            Kind::Position => logic.atom(Link::Less, variable, self.length),
            _ => {
                let own = logic.set_of(variable, Formula::TRUE);
                let outside = Set(logic.and(own.0, all.0.negated_if(true)));
                self.reader.with(|it| it.is_empty(outside))?.holds
            }
        })
    }

    /// M2L-Str is WS1S in which `$` is the positions of the string, and variables keep to those.
    fn start_strings(&mut self, header: Token<'t>) -> Result<(), Fault> {
        let all = Entry::Value(Value::Set(self.all_positions()));
        self.reader.define(
            Token {
                text: "$",
                ..header
            },
            all,
        )?;
        for (order, kind) in [Kind::Position, Kind::Set].into_iter().enumerate() {
            let variable = self.reader.logic.formulas.fresh(kind);
            self.reader.defaults[order] = Some((variable, self.within_string(variable)?));
        }
        (self.has_length, self.has_default) = (true, [true; 2]);
        Ok(())
    }

    fn declaration(&mut self) -> Result<(), Fault> {
        let keyword = self.reader.tokens.next;
        let read = match keyword.text {
            "var0" | "var1" | "var2" => Self::variables,
            "const" => Self::constant,
            "pred" | "macro" => Self::predicate,
            "defaultwhere1" | "defaultwhere2" => Self::default,
            "allpos" | "lastpos" => Self::measure,
            "assert" | "execute" => Self::assertion,
            _ => {
                let formula = self.reader.formula(Power::Any)?;
                self.main = self.reader.logic.and(self.main, formula);
                return Ok(());
            }
        };
        self.reader.tokens.take()?;
        read(self, keyword)
    }

    fn variables(&mut self, keyword: Token<'t>) -> Result<(), Fault> {
        let named = |reader: &mut Reader<'_, '_, '_>| {
            Ok((
                reader.tokens.next.text.into(),
                reader.restricted_variable(kind_of(keyword))?,
            ))
        };
        self.variables.extend(self.reader.list(named)?);
        Ok(())
    }

    fn constant(&mut self, _: Token<'t>) -> Result<(), Fault> {
        let name = self.reader.tokens.name()?;
        self.reader.tokens.expect("=")?;
        let (value, start) = self.reader.expression(Power::Any)?;
        self.reader
            .define(name, Entry::Value(Value::Constant(value.constant(start)?)))
    }

    fn assertion(&mut self, keyword: Token<'t>) -> Result<(), Fault> {
        let formula = self.reader.formula(Power::Any)?;
        if keyword.text == "assert" {
            self.restrict(formula);
        }
        Ok(())
    }

    fn restrict(&mut self, to: Truth) {
        self.main.defined =
            self.reader
                .logic
                .formulas
                .and([self.main.defined, to.defined, to.holds]);
    }

    fn predicate(&mut self, keyword: Token<'t>) -> Result<(), Fault> {
        let name = self.reader.tokens.name()?;
        let predicate = self.reader.in_scope(|reader| {
            let (mut parameters, mut kind) = (Vec::new(), None);
            if reader.tokens.accept("(")? && !reader.tokens.accept(")")? {
                parameters = reader.list(|reader| {
                    if matches!(reader.tokens.next.text, "var0" | "var1" | "var2") {
                        kind = Some(kind_of(reader.tokens.take()?));
                    }
                    let variable = reader.restricted_variable(kind.ok_or_else(|| {
                        reader.tokens.next.unexpected("`var0`, `var1` or `var2`")
                    })?)?;
                    // In the body it is the argument that is restricted.
                    let own = reader
                        .restrictions
                        .insert(variable, Restriction::Own(Formula::TRUE));
                    let restriction = own
                        .filter(|_| keyword.text == "pred")
                        .unwrap_or(Restriction::Own(Formula::TRUE));
                    Ok(Parameter {
                        variable,
                        restriction,
                        is_dropped: false,
                    })
                })?;
                reader.tokens.expect(")")?;
            }
            reader.tokens.expect("=")?;
            let body = reader.formula(Power::Any)?;
            for unused in parameters
                .iter_mut()
                .filter(|it| !reader.used.contains(&it.variable))
            {
                unused.is_dropped = keyword.text == "macro";
                if let Restriction::Own(own) = &mut unused.restriction {
                    *own = Formula::TRUE;
                }
            }
            Ok(Predicate { parameters, body })
        })?;
        self.reader
            .define(name, Entry::Predicate(Rc::new(predicate)))
    }

    fn default(&mut self, keyword: Token<'t>) -> Result<(), Fault> {
        let (kind, reader) = (kind_of(keyword), &mut self.reader);
        let order = usize::from(kind == Kind::Set);
        if std::mem::replace(&mut self.has_default[order], true) {
            return Err(keyword.fault(format!(
                "there is a {} already, as there always is in m2l-str",
                keyword.shown()
            )));
        }
        let is_new = reader.defaults[order].is_none();
        self.has_late_default |= is_new && reader.used.iter().any(|it| it.kind() == kind);
        let default = reader.in_scope(|reader| {
            reader.tokens.expect("(")?;
            let name = reader.tokens.name()?;
            let variable = reader.declare(name, kind, Restriction::Own(Formula::TRUE))?;
            reader.tokens.expect(")")?;
            reader.tokens.expect("=")?;
            let condition = reader.formula(Power::Any)?;
            Ok((variable, reader.logic.required(condition)))
        })?;
        reader.defaults[order].get_or_insert(default);
        Ok(())
    }

    /// `allpos` and `lastpos` tie a variable to the length of the string, and hide it.
    fn measure(&mut self, keyword: Token<'t>) -> Result<(), Fault> {
        let name = self.reader.tokens.name()?;
        let (kind, order) = if keyword.text == "allpos" {
            (Kind::Set, 2)
        } else {
            (Kind::Position, 1)
        };
        let found = self
            .variables
            .iter()
            .position(|it| it.0 == name.text && it.1.kind() == kind);
        let (_, variable) = self.variables.remove(
            found
                .ok_or_else(|| name.unexpected(&format!("a variable declared by `var{order}`")))?,
        );
        if std::mem::replace(&mut self.has_length, true) {
            return Err(keyword.fault("the length of the string has a variable already"));
        }
        let tie = match kind {
            Kind::Set => {
                let all = Value::Set(self.all_positions());
                self.reader.equation(variable, all, name)?
            }
            _ => {
                let atoms = [Link::Before(1), Link::IsPosition].map(|it| {
                    self.reader.logic.atom(
                        it,
                        variable,
                        if it == Link::IsPosition {
                            variable
                        } else {
                            self.length
                        },
                    )
                });
                Truth::of(self.reader.logic.formulas.and(atoms))
            }
        };
        let defined = self.reader.mention(variable)?;
        self.restrict(Truth { defined, ..tie });
        Ok(())
    }
}
