//! The search for a model of a script.
//!
//! | step | file |
//! |---|---|
//! | Equations at the top define variables | `definitions` |
//! | Terms become a formula over memberships and arithmetic | `translate/`, `circuit` |
//! | A SAT solver picks literals that would do, and arithmetic is checked | `theory` |
//! | The memberships of one variable are one regex, which mata-regex decides | `theory` |
//! | Those of concatenations and replacements are pushed down to the variables | `propagate` |
//! | The lengths of their words go back to arithmetic | `measures` |

pub(crate) mod circuit;
mod holdings;
mod measures;
mod propagate;
pub(crate) mod regexes;
pub(crate) mod texts;
mod theory;

use mata_core::Budget;

use self::circuit::Role;
use self::theory::Theory;
use crate::evaluate::model::Model;
use crate::expr::op::{Op, Sort};
use crate::expr::stop::Stop;
use crate::expr::{Expr, Exprs};
use crate::integers::linear::Arithmetic;
use crate::logic::formulas::Formula;
use crate::logic::variables::{Kind, Var};
use crate::rewrite::{Free, Lengths, Translator, definitions};

/// A model of all the `assertions`, if they have one. It has not been checked.
pub(crate) fn find_model(
    exprs: &Exprs,
    assertions: &[Expr],
    budget: &Budget,
) -> Result<Option<Model>, Stop> {
    let mut model = Model {
        definitions: definitions::find(exprs, assertions),
        ..Model::default()
    };
    let mut translator = Translator::new(exprs, &model, Free::Unknown, budget);
    let mut conjuncts = translator.assertions(assertions)?;
    if translator.computes_with_lengths {
        translator = Translator::new(exprs, &model, Free::Unknown, budget);
        translator.lengths = Lengths::AsNumbers;
        conjuncts = translator.assertions(assertions)?;
        conjuncts.extend(translator.signs_of_lengths());
    }
    let Translator {
        mut circuit,
        texts,
        mut regexes,
        distinguishing_words,
        ..
    } = translator;
    let formula = circuit.formulas.and(conjuncts);
    let Some(values) = Theory::new(&mut circuit, &texts, &mut regexes).search(formula)? else {
        return Ok(None);
    };
    (model.values, model.distinguishing_words) =
        (values.into_iter().collect(), distinguishing_words);
    Ok(Some(model))
}

/// The formula of the `assertions`, and the variables of the `constants`. Any others are defined.
pub(crate) fn to_arithmetic<'a>(
    exprs: &'a Exprs,
    assertions: &[Expr],
    constants: &[Expr],
    no_model: &'a Model,
    budget: &'a Budget,
) -> Result<(Arithmetic, Formula, Vec<Var>), Stop> {
    let mut translator = Translator::new(exprs, no_model, Free::Unknown, budget);
    let variables = constants.iter().map(|&constant| {
        let kind = match exprs.sort(constant) {
            Sort::Bool => Kind::Bool,
            Sort::Int => Kind::Integer,
            _ => {
                return Err(Stop::Outside(
                    constant,
                    "a constant that is neither Int nor Bool",
                ));
            }
        };
        Ok(translator.circuit.variable(Role::Variable(constant), kind))
    });
    let variables = variables.collect::<Result<Vec<_>, _>>()?;
    for &assertion in assertions {
        translator.formula(assertion)?;
        if translator.circuit.roles().len() > variables.len() {
            return Err(Stop::Outside(assertion, "a constraint on strings"));
        }
    }
    let conjuncts = translator.assertions(assertions)?;
    let mut formulas = translator.circuit.formulas;
    let formula = formulas.and(conjuncts);
    Ok((formulas, formula, variables))
}

/// Adds to `model` the words that tell apart the regexes which these terms compare.
pub(crate) fn add_distinguishing_words(
    exprs: &Exprs,
    roots: &[Expr],
    model: &mut Model,
    budget: &Budget,
) -> Result<(), Stop> {
    let mut translator = Translator::new(exprs, model, Free::AsInModel, budget);
    for expr in exprs.below(roots) {
        if matches!(exprs.op(expr), Op::Equal | Op::Distinct)
            && exprs.sort(exprs.arguments(expr)[0]) == Sort::RegLan
        {
            translator.formula(expr)?;
        }
    }
    let mut distinguishing_words = translator.distinguishing_words;
    distinguishing_words.retain(|it| !model.distinguishing_words.contains(it));
    model.distinguishing_words.extend(distinguishing_words);
    Ok(())
}
