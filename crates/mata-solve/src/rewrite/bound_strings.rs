//! Quantifiers over strings that are only in memberships. They are eliminated.
//!
//! Take `∃w. w ∈ b+ ∧ x·w ∈ ab*`.
//!
//! 1. The body is rewritten apart from all else, so that whatever it says of `w` is a membership. A term
//!    that does not depend on `w`, such as `x`, is only a name there.
//! 2. A membership that has both kinds is [split](crate::strings::splits): `x ∈ ab* ∧ w ∈ b*`, or
//!    `x` is empty and `w ∈ ab*`.
//! 3. Each membership of `w` is tried as true and as false, as far as some word is left. Here none is both
//!    in `b+` and in `ab*`, so the result is `x ∈ ab*`.

use hashbrown::{HashMap, HashSet};
use mata_parse::regex::terms::{Term, TermId};

use super::rewriter::Rewriter;
use super::translator::{Free, Meaning, Translator};
use crate::expr::no_answer::NoAnswer;
use crate::expr::op::Op;
use crate::expr::{Expr, Exprs};
use crate::integers::linear::Linear;
use crate::integers::sum::Sum;
use crate::logic::formulas::{Formula, Gate};
use crate::logic::variables::{Kind, Var};
use crate::strings::circuit::Role;
use crate::strings::memory::Words;
use crate::strings::splits::Splits;
use crate::strings::texts::{Text, TextId};
use crate::strings::theory::Strings;
use crate::support::recursion::deeper;

const BEYOND: &str = "a quantifier over a string that is not only in memberships";

/// The body of a quantifier. Its bound strings are variables, and its outer strings are fresh.
struct Body<'b> {
    inner: Translator<'b>,
    quantifier: Expr,
    /// What each outer meaning is in here, and what each name stands for outside.
    copies: HashMap<Meaning, Meaning>,
    names: HashMap<Var, Meaning>,
    splits: Splits,
    separated: HashMap<(TextId, TermId), Formula>,
    words: Words,
}

impl Translator<'_> {
    /// That some words for the `strings` of `quantifier` give its `body` the value `holds`.
    pub(super) fn some_strings(
        &mut self,
        quantifier: Expr,
        strings: &[Expr],
        body: Expr,
        holds: bool,
    ) -> Result<Formula, NoAnswer> {
        self.step(self.exprs.len())?;
        let outer = outer_terms(self.exprs, strings, body)
            .into_iter()
            .map(|it| Ok((it, self.meaning(it)?)));
        let outer = outer.collect::<Result<Vec<_>, NoAnswer>>()?;
        let mut apart = Rewriter::with_only_regexes(self.circuit.formulas.budget());
        // The regexes are lent, so that both sides have the same terms.
        std::mem::swap(self.regexes, &mut apart.regexes);
        let mut own = Body {
            inner: apart.translator(self.exprs, self.model, Free::Unknown, self.budget),
            quantifier,
            copies: HashMap::new(),
            names: HashMap::new(),
            splits: Splits::default(),
            separated: HashMap::new(),
            words: Words::default(),
        };
        let found = own
            .read(self, &outer, strings, body)
            .and_then(|it| own.eliminate(it.negated_if(!holds), &[]));
        let names = own.names;
        std::mem::swap(self.regexes, &mut apart.regexes);
        let found = found.map_err(|cause| match cause {
            NoAnswer::Outside(..) => NoAnswer::Outside(quantifier, BEYOND),
            other => other,
        })?;
        self.copy_back(found, &apart, &names, &mut HashMap::new(), quantifier)
    }

    /// A `formula` that was made `apart`, with its `names` replaced by what they stand for.
    fn copy_back(
        &mut self,
        formula: Formula,
        apart: &Rewriter,
        names: &HashMap<Var, Meaning>,
        known: &mut HashMap<Formula, Formula>,
        quantifier: Expr,
    ) -> Result<Formula, NoAnswer> {
        if let Some(known) = known.get(&formula.plain()) {
            return Ok(known.negated_if(formula.is_negated()));
        }
        let (formulas, roles) = (&apart.circuit.formulas, &apart.circuit.roles);
        let meaning = match (formulas.gate(formula), roles.as_member(formulas, formula)) {
            (Gate::And(inputs), _) => {
                let inputs = inputs
                    .iter()
                    .map(|&it| deeper(|| self.copy_back(it, apart, names, known, quantifier)));
                let inputs = inputs.collect::<Result<_, _>>()?;
                Some(Meaning::Formula(self.circuit.and(inputs, self.regexes)))
            }
            (_, Some((text, regex))) => match apart.texts.get(text) {
                Text::Fresh(name) => {
                    Some(self.apply(Op::InRe, &[names[name], Meaning::Regex(regex)], quantifier)?)
                }
                _ => None,
            },
            (Gate::Atom(Linear { sum, test }), _) => {
                let mut own = Sum::number(sum.constant.clone());
                for (name, factor) in sum.terms() {
                    let value = names.get(name).and_then(|&it| self.as_sum(it));
                    own = own + value.ok_or(NoAnswer::Outside(quantifier, BEYOND))? * factor;
                }
                Some(Meaning::Formula(self.test(own, test.clone())?))
            }
            (Gate::Bool(name), _) => names.get(name).copied(),
            _ => None,
        };
        let Some(Meaning::Formula(own)) = meaning else {
            return Err(NoAnswer::Outside(quantifier, BEYOND));
        };
        known.insert(formula.plain(), own);
        Ok(own.negated_if(formula.is_negated()))
    }
}

/// The largest terms in `body` that depend neither on `strings` nor on a quantifier within it.
fn outer_terms(exprs: &Exprs, strings: &[Expr], body: Expr) -> Vec<Expr> {
    let mut all = exprs.below(&[body]);
    all.sort_unstable();
    let bound_by = |expr| match (exprs.op(expr), exprs.arguments(expr)) {
        (Op::Forall | Op::Exists, [variables @ .., _]) => variables,
        _ => &[],
    };
    let bound = all.iter().flat_map(|&it| bound_by(it)).chain(strings);
    // The bound variables that are free in each term that has any.
    let mut free = HashMap::<Expr, HashSet<Expr>>::from_iter(bound.map(|&it| (it, [it].into())));
    for &expr in &all {
        let below = exprs
            .arguments(expr)
            .iter()
            .filter_map(|it| free.get(it))
            .flatten();
        let own = HashSet::from_iter(below.copied().filter(|it| !bound_by(expr).contains(it)));
        free.extend((!own.is_empty()).then_some((expr, own)));
    }
    let (mut found, mut pending, mut seen) = (Vec::new(), vec![body], HashSet::new());
    // A macro may bind the same variable around this quantifier, and again in one of its outer terms.
    let mut inner = HashSet::<Expr>::from_iter(strings.iter().copied());
    while let Some(expr) = pending.pop() {
        match free.get(&expr).is_some_and(|it| !it.is_disjoint(&inner)) {
            _ if !seen.insert(expr) => {}
            true => {
                inner.extend(bound_by(expr));
                pending.extend(exprs.arguments(expr));
            }
            false => found.push(expr),
        }
    }
    found
}

impl Body<'_> {
    /// The formula of `body`, in which no membership has both a bound string and an outer one.
    fn read(
        &mut self,
        outside: &Translator<'_>,
        outer: &[(Expr, Meaning)],
        strings: &[Expr],
        body: Expr,
    ) -> Result<Formula, NoAnswer> {
        for &(term, meaning) in outer {
            let copy = self.copy(outside, meaning)?;
            self.inner.memory.remember(term, copy);
        }
        for &string in strings {
            let text = self.inner.texts.add(Text::Variable(string))?;
            self.inner.memory.remember(string, Meaning::Text(text));
        }
        let (formula, mut truths) = (self.inner.formula(body)?, Vec::new());
        for &variable in self.inner.circuit.formulas.free(formula)?.iter() {
            match self.inner.circuit.roles.of(variable) {
                Some(Role::Member(text, regex)) => {
                    truths.push((variable, self.separate(text, regex)?))
                }
                _ if self.names.contains_key(&variable) => {}
                _ => return Err(NoAnswer::Outside(self.quantifier, BEYOND)),
            }
        }
        Ok(self.inner.circuit.formulas.replace(formula, &[], &truths)?)
    }

    /// What a `meaning` from `outside` is in here. Constants stay, and all else gets a name.
    fn copy(&mut self, outside: &Translator<'_>, meaning: Meaning) -> Result<Meaning, NoAnswer> {
        if let Some(&known) = self.copies.get(&meaning) {
            return Ok(known);
        }
        let copy = match (meaning, outside.value(meaning)?) {
            (_, Some(value)) => self.inner.constant(value)?,
            (Meaning::Regex(_) | Meaning::Formula(Formula::TRUE | Formula::FALSE), _) => meaning,
            (Meaning::Choice(choice), _) => {
                let (condition, then, otherwise) = outside.branches(choice);
                let [condition, then, otherwise] = [Meaning::Formula(condition), then, otherwise]
                    .map(|it| deeper(|| self.copy(outside, it)));
                let Meaning::Formula(condition) = condition? else {
                    return Err(NoAnswer::other_theory(self.quantifier));
                };
                self.inner.choice(condition, then?, otherwise?)
            }
            (Meaning::Sum(_), _) => {
                let name = self.inner.circuit.formulas.fresh(Kind::Integer);
                self.names.insert(name, meaning);
                self.inner.sum(name.into())?
            }
            (Meaning::Formula(_) | Meaning::Text(_), _) => {
                let name = self.inner.circuit.formulas.fresh(Kind::Bool);
                self.names.insert(name, meaning);
                match meaning {
                    Meaning::Text(_) => Meaning::Text(self.inner.texts.add(Text::Fresh(name))?),
                    _ => Meaning::Formula(self.inner.circuit.formulas.add(Gate::Bool(name))),
                }
            }
        };
        self.copies.insert(meaning, copy);
        Ok(copy)
    }

    fn has_outer(&self, text: TextId) -> bool {
        let texts = &self.inner.texts;
        texts
            .below([text])
            .into_iter()
            .any(|it| matches!(texts.get(it), Text::Fresh(_)))
    }

    /// `text ∈ regex`, with each outer string in memberships of its own.
    fn separate(&mut self, text: TextId, regex: TermId) -> Result<Formula, NoAnswer> {
        if let Some(&known) = self.separated.get(&(text, regex)) {
            return Ok(known);
        } else if !self.has_outer(text) || matches!(self.inner.texts.get(text), Text::Fresh(_)) {
            return self.inner.member(text, regex);
        }
        let Text::Concat(parts) = self.inner.texts.get(text) else {
            return Err(NoAnswer::Outside(self.quantifier, BEYOND));
        };
        let (first, rest) = (parts[0], parts[1..].to_vec());
        let (rest, mut cases) = (self.inner.texts.concat(rest)?, Vec::new());
        let formula = match self.inner.regexes.terms.get(regex) {
            // Connectives cost less in a formula than in the splits of a regex.
            Term::Not(other) => !deeper(|| self.separate(text, other))?,
            Term::And(_) => {
                for part in Vec::from_iter(self.inner.regexes.terms.parts(regex)) {
                    cases.push(deeper(|| self.separate(text, part))?);
                }
                self.inner.circuit.formulas.and(cases)
            }
            _ => {
                for [front, back] in self
                    .splits
                    .of(regex, self.inner.regexes, self.inner.budget)?
                {
                    let both = [(first, front), (rest, back)]
                        .map(|it| deeper(|| self.separate(it.0, it.1)));
                    let both = both.into_iter().collect::<Result<_, _>>()?;
                    cases.push(self.inner.circuit.and(both, self.inner.regexes));
                }
                self.inner.circuit.or(cases, self.inner.regexes)
            }
        };
        self.inner.step(10)?;
        self.separated.insert((text, regex), formula);
        Ok(formula)
    }

    /// That `formula` holds for some bound strings, among those that satisfy the `chosen` memberships.
    fn eliminate(&mut self, formula: Formula, chosen: &[Formula]) -> Result<Formula, NoAnswer> {
        let free = self.inner.circuit.formulas.free(formula)?;
        self.inner.step(free.len())?;
        let is_bound = |&it: &Var| matches!(self.inner.circuit.roles.of(it), Some(Role::Member(text, _)) if !self.has_outer(text));
        let Some(variable) = free.iter().copied().find(is_bound) else {
            return Ok(formula);
        };
        let (formulas, mut cases) = (&mut self.inner.circuit.formulas, Vec::new());
        let branches = match formulas.gate(formula) {
            Gate::And(inputs) if formula.is_negated() => {
                Vec::from_iter(inputs.iter().map(|&it| (!it, None)))
            }
            _ => {
                let atom = formulas.add(Gate::Bool(variable));
                let under = |holds: bool| {
                    Ok((
                        formulas.replace(formula, &[], &[(variable, Formula::constant(holds))])?,
                        Some(atom.negated_if(!holds)),
                    ))
                };
                [true, false]
                    .map(under)
                    .into_iter()
                    .collect::<Result<_, NoAnswer>>()?
            }
        };
        for (rest, literal) in branches {
            let mut more = Vec::from_iter(chosen.iter().copied().chain(literal));
            more.sort_unstable();
            if rest != Formula::FALSE
                && !cases.contains(&Formula::TRUE)
                && (literal.is_none() || self.have_words(&more)?)
            {
                cases.push(deeper(|| self.eliminate(rest, &more))?);
            }
        }
        Ok(self.inner.circuit.formulas.or(cases))
    }

    fn have_words(&mut self, memberships: &[Formula]) -> Result<bool, NoAnswer> {
        let inner = &mut self.inner;
        let mut strings = Strings {
            roles: &mut inner.circuit.roles,
            texts: inner.texts,
            regexes: inner.regexes,
            positions: inner.positions,
            has_positions: false,
            words: &mut self.words,
        };
        strings.solve_memberships(&mut inner.circuit.formulas, memberships)
    }
}
