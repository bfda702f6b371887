//! What the rest of the solver asks of rewriting.

use std::sync::Arc;

use mata_core::Budget;

pub(crate) use super::translator::Mode;
use super::translator::{Free, Memory, Translator};
use super::unsupported::Unsupported;
use crate::evaluate::model::Model;
use crate::expr::no_answer::NoAnswer;
use crate::expr::op::{Op, Sort};
use crate::expr::{Expr, Exprs};
use crate::integers::linear::Arithmetic;
use crate::logic::formulas::Formula;
use crate::logic::variables::{Kind, Var};
use crate::strings::atoms::Positions;
use crate::strings::circuit::{Circuit, Role};
use crate::strings::memory::Words;
use crate::strings::regexes::Regexes;
use crate::strings::texts::Texts;
use crate::strings::theory::Strings;

/// The formulas that have been made, and what each term means in them.
pub(crate) struct Rewriter {
    pub(crate) circuit: Circuit,
    pub(crate) texts: Texts,
    pub(crate) regexes: Regexes,
    pub(crate) positions: Positions,
    pub(crate) unsupported: Unsupported,
    memory: Memory,
}

impl Rewriter {
    pub(crate) fn new(mode: Mode, budget: &Arc<Budget>) -> Self {
        Self {
            circuit: Circuit::new(mode != Mode::Positions, budget),
            texts: Texts::default(),
            regexes: Regexes::new(budget),
            positions: Positions::default(),
            unsupported: Unsupported::default(),
            memory: Memory::new(mode),
        }
    }

    /// A rewriter for terms that are of use only if they become memberships.
    pub(super) fn with_only_regexes(budget: &Arc<Budget>) -> Self {
        let mut own = Self::new(Mode::Regexes, budget);
        own.memory.is_last_mode = true;
        own
    }

    pub(crate) fn set_budget(&mut self, budget: &Arc<Budget>) {
        self.circuit.formulas.set_budget(budget);
        self.regexes.set_budget(budget);
    }

    /// The formula of each of the `assertions`, and then the definitions of the variables that were made
    /// for them. Words that tell regexes apart are added to `model`, which has the definitions to use.
    pub(crate) fn rewrite(
        &mut self,
        exprs: &Exprs,
        assertions: &[Expr],
        model: &mut Model,
        budget: &Budget,
    ) -> Result<Vec<Formula>, NoAnswer> {
        let mut translator = self.translator(exprs, model, Free::Unknown, budget);
        translator.tolerates_unsupported = true;
        let formulas = translator.assertions(assertions)?;
        let words = translator.distinguishing_words;
        model.add_distinguishing_words(words);
        Ok(formulas)
    }

    /// The formulas, and the theories that need what rewriting has made.
    pub(crate) fn theories<'r>(
        &'r mut self,
        words: &'r mut Words,
    ) -> (&'r mut Arithmetic, Strings<'r>, &'r mut Unsupported) {
        let strings = Strings {
            roles: &mut self.circuit.roles,
            texts: &mut self.texts,
            regexes: &mut self.regexes,
            positions: &mut self.positions,
            has_positions: self.memory.mode == Mode::Positions,
            words,
        };
        (&mut self.circuit.formulas, strings, &mut self.unsupported)
    }

    pub(crate) fn mode(&self) -> Mode {
        self.memory.mode
    }

    /// The mode in which everything has to be rewritten again, if some term needs a later one.
    pub(crate) fn needed_mode(&self) -> Option<Mode> {
        Some(self.memory.needed).filter(|&it| it > self.memory.mode)
    }

    /// Whether no formula so far can depend on `variable`, so that it may still be defined.
    pub(crate) fn is_new(&self, variable: Expr) -> bool {
        // An unsupported atom may have variables that rewriting did not get to.
        self.memory.meaning(variable).is_none() && self.unsupported.is_empty()
    }

    /// The number of terms that have a meaning.
    pub(crate) fn mark(&self) -> usize {
        self.memory.translated.len()
    }

    /// Forgets the meanings since `mark`. Their terms, or the definitions that they used, are gone.
    pub(crate) fn forget_since(&mut self, mark: usize) {
        self.memory.forget_since(mark);
    }

    pub(super) fn translator<'a>(
        &'a mut self,
        exprs: &'a Exprs,
        model: &'a Model,
        free: Free,
        budget: &'a Budget,
    ) -> Translator<'a> {
        self.memory
            .known
            .resize(self.memory.known.len().max(exprs.len()), None);
        Translator {
            circuit: &mut self.circuit,
            texts: &mut self.texts,
            regexes: &mut self.regexes,
            positions: &mut self.positions,
            unsupported: &mut self.unsupported,
            quantified: Vec::new(),
            memory: &mut self.memory,
            distinguishing_words: Vec::new(),
            tolerates_unsupported: false,
            exprs,
            model,
            free,
            budget,
            meter: budget.meter("translation"),
            spare: Vec::new(),
            parts: Vec::new(),
        }
    }
}

/// The formula of the `assertions`, and the variables of the `constants`. Any others are defined.
pub(crate) fn to_arithmetic(
    exprs: &Exprs,
    assertions: &[Expr],
    constants: &[Expr],
    budget: &Budget,
) -> Result<(Arithmetic, Formula, Vec<Var>), NoAnswer> {
    let (mut rewriter, no_model) = (
        Rewriter::new(Mode::Regexes, &budget.clone().into()),
        Model::default(),
    );
    let mut translator = rewriter.translator(exprs, &no_model, Free::Unknown, budget);
    let variables = constants
        .iter()
        .map(|&constant| match Kind::of(exprs.sort(constant)) {
            Some(kind) => Ok(translator.circuit.variable(Role::Variable(constant, kind))),
            None => Err(NoAnswer::Outside(
                constant,
                "a constant that is neither Int nor Bool, nor a string that determines all others",
            )),
        });
    let variables = variables.collect::<Result<Vec<_>, _>>()?;
    for &assertion in assertions {
        translator.formula(assertion)?;
        if translator.circuit.roles.len() > variables.len() {
            return Err(NoAnswer::Outside(assertion, "a constraint on strings"));
        }
    }
    let conjuncts = translator.assertions(assertions)?;
    let mut formulas = rewriter.circuit.formulas;
    let formula = formulas.and(conjuncts);
    Ok((formulas, formula, variables))
}

/// The formula of the `assertions`, if all of its atoms are memberships. `model` has the definitions to use.
pub(crate) fn to_memberships(
    exprs: &Exprs,
    assertions: &[Expr],
    model: &Model,
    budget: &Budget,
) -> Result<(Rewriter, Formula), NoAnswer> {
    let (mut rewriter, mut all) = (
        Rewriter::with_only_regexes(&budget.clone().into()),
        Vec::new(),
    );
    let mut translator = rewriter.translator(exprs, model, Free::Unknown, budget);
    for &assertion in assertions {
        let beyond = NoAnswer::Outside(assertion, "a constraint that is not known to be regular");
        let formula = match translator.formula(assertion) {
            Err(NoAnswer::Outside(..)) if translator.memory.needed == Mode::Positions => {
                return Err(beyond);
            }
            formula => formula?,
        };
        let Circuit {
            formulas, roles, ..
        } = &mut *translator.circuit;
        let is_member = |&it: &Var| matches!(roles.of(it), Some(Role::Member(..)));
        if formulas.has_quantifier(formula) || !formulas.free(formula)?.iter().all(is_member) {
            return Err(beyond);
        }
        all.push(formula);
    }
    let formula = rewriter.circuit.and(all, &mut rewriter.regexes);
    Ok((rewriter, formula))
}

/// The words that tell apart the regexes which these terms compare, under `model`.
pub(crate) fn distinguishing_words(
    exprs: &Exprs,
    roots: &[Expr],
    model: &Model,
    budget: &Budget,
) -> Result<Vec<Vec<u32>>, NoAnswer> {
    let mut rewriter = Rewriter::new(Mode::Regexes, &budget.clone().into());
    let mut translator = rewriter.translator(exprs, model, Free::AsInModel, budget);
    for expr in exprs.below(roots) {
        if matches!(exprs.op(expr), Op::Equal | Op::Distinct)
            && exprs.sort(exprs.arguments(expr)[0]) == Sort::RegLan
        {
            translator.formula(expr)?;
        }
    }
    Ok(translator.distinguishing_words)
}
