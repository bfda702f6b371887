//! A whole program: its header, declarations and formulas.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::atoms::{Link, Relation};
use super::expressions::Power;
use super::meaning::{Logic, Set, Truth};
use super::names::{Defaults, Entry, Reader, Value, Variable, kind_of};
use super::source::Source;
use super::tokens::{Class, Token, Tokens};
use crate::expr::error::{Fault, ScriptError};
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
    /// What was passed over, and where.
    pub(crate) notes: Vec<String>,
}

pub(crate) fn read(
    source: &Source<'_>,
    formulas: &mut Formulas<Relation>,
) -> Result<Program, ScriptError> {
    let [member, length] = [(); 2].map(|()| formulas.fresh(Kind::Position));
    let (mut defaults, mut declared) = ([None; 2], HashMap::new());
    loop {
        let reader = Reader {
            tokens: Tokens::new(&source.text).map_err(|it| source.locate(it))?,
            logic: Logic { formulas, member },
            defaults,
            declared,
            names: HashMap::new(),
            scopes: Vec::new(),
            hidden_scopes: 0,
            expansions: HashMap::new(),
            exports: BTreeSet::new(),
        };
        let mut top = Top {
            source,
            reader,
            length,
            has_length: false,
            variables: Vec::new(),
            main: Truth::of(Formula::TRUE),
            stated: [None; 2],
        };
        let program = top.program().map_err(|it| source.locate(it))?;
        // A `defaultwhere` also restricts variables that are declared before it, but not those in a
        // `defaultwhere`. So the first reading only finds the defaults, and if there are any, a
        // second reading applies them.
        if top.reader.defaults != [None; 2] || top.stated == [None; 2] {
            return Ok(program);
        }
        (defaults, declared) = (top.stated, top.reader.declared);
    }
}

struct Top<'t, 'f> {
    source: &'t Source<'t>,
    reader: Reader<'t, 'f>,
    length: Var,
    has_length: bool,
    variables: Vec<(String, Variable)>,
    main: Truth,
    /// The defaults that this reading has come across.
    stated: Defaults,
}

impl<'t> Top<'t, '_> {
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
        let length_variable = length.map(Variable::unrestricted);
        for variable in Vec::from_iter(self.variables.iter().map(|it| it.1).chain(length_variable))
        {
            let var = variable.var;
            if var.kind() == Kind::Position {
                defined.push(self.reader.logic.atom(Link::IsPosition, var, var));
            }
            defined.push(variable.defined);
            if self.has_length && var != self.length {
                defined.push(self.within_string(var)?);
            }
        }
        Ok(Program {
            variables: self
                .variables
                .drain(..)
                .map(|it| (it.0, it.1.var))
                .collect(),
            length,
            defined: self.reader.logic.formulas.and(defined),
            holds: self.main.holds,
            notes: self.notes(),
        })
    }

    /// One note for all the exports, at the first.
    fn notes(&self) -> Vec<String> {
        let message = match self.reader.exports.len() {
            0 | 1 => "this `export` is passed over, and no file is written".into(),
            count => format!("all {count} exports are passed over, and no file is written"),
        };
        let first = self.reader.exports.first();
        Vec::from_iter(first.map(|&at| self.source.locate(Fault::new(at, message)).to_string()))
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
        (self.has_length, self.stated) = (true, self.reader.defaults);
        Ok(())
    }

    fn declaration(&mut self) -> Result<(), Fault> {
        let keyword = self.reader.tokens.next;
        let read = match keyword.text {
            "var0" | "var1" | "var2" => Self::variables,
            "const" => Self::constant,
            "pred" | "macro" => |top: &mut Self, keyword| top.reader.definition(keyword),
            "include" => Self::include,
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
        let named = |reader: &mut Reader<'_, '_>| {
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

    fn include(&mut self, keyword: Token<'t>) -> Result<(), Fault> {
        if !self.source.has_includes() {
            return Err(keyword.fault("only a program that comes from a file can include another"));
        }
        self.reader.tokens.string().map(drop)
    }

    fn default(&mut self, keyword: Token<'t>) -> Result<(), Fault> {
        let kind = kind_of(keyword);
        let stated = &mut self.stated[usize::from(kind == Kind::Set)];
        if stated.is_some() {
            return Err(keyword.fault(format!(
                "there is a {} already, as there always is in m2l-str",
                keyword.shown()
            )));
        }
        *stated = Some(self.reader.in_scope(|reader| {
            reader.tokens.expect("(")?;
            let name = reader.tokens.name()?;
            let variable = reader.declare(name, kind)?;
            reader.tokens.expect(")")?;
            reader.tokens.expect("=")?;
            let condition = reader.formula(Power::Any)?;
            Ok((variable, reader.logic.required(condition)))
        })?);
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
            .position(|it| it.0 == name.text && it.1.var.kind() == kind);
        let (
            _,
            Variable {
                var: variable,
                defined,
                ..
            },
        ) = self.variables.remove(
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
        self.restrict(Truth { defined, ..tie });
        Ok(())
    }
}
