//! Literals as a system of word equations, for the stabilization of mata-strings.
//!
//! | text or literal | becomes |
//! |---|---|
//! | a concatenation | its parts, or a variable with an equation if it has a regex or is used twice |
//! | a replacement by a constant | a transducer |
//! | a slice `s` of `t` | `t = u·s·v`, where the lengths of `u` and `s` are measured |
//! | `t` contains `s` | `t = u·s·v` |
//! | a disequation, a negated `contains`, a code, a numeral, another replacement | nothing. The system can then still refute the literals, or some lengths, but gives no words |

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};
use mata_algos::{all_words, trim};
use mata_core::{Budget, Nfa};
use mata_parse::chars::CharClasses;
use mata_parse::regex::terms::TermId;
use mata_regex::on_terms;
use mata_strings::{Stabilization, Transducer, WordEquations, WordVariable};

use super::atoms::Atoms;
use super::circuit::Role;
use super::holdings::beside;
use super::rational::Rational;
use super::texts::{Text, TextId};
use crate::expr::Expr;
use crate::expr::no_answer::NoAnswer;
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::Var;

/// What some literals ask.
#[derive(Default)]
pub(super) struct Demands {
    /// One regex for each text, by ascending texts.
    pub(super) regexes: Vec<(TextId, TermId)>,
    /// The equations and `contains` of two texts, each with whether it is negated.
    pub(super) comparisons: Vec<(Role, bool)>,
}

impl Demands {
    pub(super) fn new(literals: &[Formula], atoms: &mut Atoms<'_>) -> Self {
        let (mut memberships, mut comparisons) = (Vec::new(), Vec::new());
        for &literal in literals {
            match atoms
                .roles
                .membership(atoms.formulas, literal, atoms.regexes)
            {
                Some(membership) => memberships.push(membership),
                None => comparisons.extend(
                    (atoms.roles.of_literal(atoms.formulas, literal))
                        .map(|it| (it, literal.is_negated())),
                ),
            }
        }
        memberships.sort_unstable();
        let by_text = memberships.chunk_by(|left, right| left.0 == right.0);
        let regexes = by_text.map(|same| {
            (
                same[0].0,
                atoms.regexes.terms.and(same.iter().map(|it| it.1)),
            )
        });
        Self {
            regexes: regexes.collect(),
            comparisons,
        }
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = TextId> {
        self.regexes.iter().map(|it| it.0).chain(self.compared())
    }

    fn compared(&self) -> impl Iterator<Item = TextId> {
        self.comparisons
            .iter()
            .filter_map(|it| it.0.texts())
            .flatten()
    }
}

/// That the word of a variable has a `length`, `unless` that formula holds.
pub(super) struct Measure {
    pub(super) variable: WordVariable,
    pub(super) length: Sum,
    pub(super) unless: Formula,
}

/// A subject and its result.
#[derive(Clone)]
pub(super) struct Relation {
    pub(super) ends: [WordVariable; 2],
    pub(super) transducer: Arc<Transducer>,
}

pub(super) struct System {
    /// No variable is marked as measured yet.
    pub(super) equations: WordEquations,
    pub(super) measures: Vec<Measure>,
    /// The replacements, each after that which makes its subject.
    relations: Vec<Relation>,
    /// The results whose lengths may matter.
    exposed: HashSet<WordVariable>,
    /// The replacements whose lengths each case works out.
    pub(super) counted: Vec<Relation>,
    /// The variables of the script.
    pub(super) named: Vec<(Expr, WordVariable)>,
    pub(super) classes: CharClasses,
    /// Whether no literal was left out. Only then are its words a solution.
    pub(super) has_all_literals: bool,
    pub(super) held: usize,
}

struct Builder<'b, 'a> {
    system: System,
    atoms: &'b mut Atoms<'a>,
    variables: HashMap<TextId, WordVariable>,
    automata: HashMap<TermId, Arc<Nfa>>,
    /// The regex of each text that has one. Every constant does.
    regexes: HashMap<TextId, TermId>,
    budget: &'b Budget,
}

impl System {
    pub(super) fn new(
        demands: &Demands,
        measured: &[(TextId, Var)],
        atoms: &mut Atoms<'_>,
        budget: &Budget,
    ) -> Result<Self, NoAnswer> {
        let order = atoms
            .texts
            .below(demands.texts().chain(measured.iter().map(|it| it.0)));
        let mut regexes = HashMap::<_, _>::from_iter(demands.regexes.iter().copied());
        let (mut roots, mut constants) = (Vec::new(), HashMap::new());
        // A concatenation that is used once is written out in its place.
        let mut uses = HashMap::<TextId, usize>::new();
        for &text in &order {
            if atoms.texts.length(text).is_some() {
                regexes.insert(
                    text,
                    atoms.texts.regex(text, atoms.regexes, &mut constants)?,
                );
                continue;
            } else if let Some(rational) = Rational::of(text, atoms.texts)? {
                roots.extend(rational.regexes(atoms.regexes)?);
            }
            let weight = if matches!(atoms.texts.get(text), Text::Concat(_)) {
                1
            } else {
                2
            };
            atoms
                .texts
                .parts(text)
                .iter()
                .for_each(|&it| *uses.entry(it).or_default() += weight);
        }
        demands
            .texts()
            .for_each(|it| *uses.entry(it).or_default() += 1);
        roots.extend(regexes.values());
        let is_left_out = |&it: &TextId| match atoms.texts.get(it) {
            Text::Replace(own) => own.rational(atoms.texts).is_none(),
            other => matches!(other, Text::Letter(_) | Text::Numeral(_)),
        };
        let system = Self {
            equations: WordEquations::new(),
            measures: Vec::new(),
            relations: Vec::new(),
            exposed: HashSet::new(),
            counted: Vec::new(),
            named: Vec::new(),
            classes: atoms.regexes.terms.classes(&roots),
            has_all_literals: !demands.comparisons.iter().any(|it| it.1)
                && !order.iter().any(is_left_out),
            held: atoms.regexes.terms.memory_usage() + atoms.texts.memory_usage(),
        };
        let (variables, automata) = Default::default();
        let mut builder = Builder {
            system,
            atoms,
            variables,
            automata,
            regexes,
            budget,
        };
        for &text in &order {
            let is_inline = matches!(builder.atoms.texts.get(text), Text::Concat(_))
                && uses.get(&text) == Some(&1)
                && !builder.regexes.contains_key(&text);
            if !is_inline && builder.atoms.texts.length(text).is_none() {
                builder.add(text)?;
            }
        }
        builder.compare(demands)?;
        let is_replace = |it| matches!(builder.atoms.texts.get(it), Text::Replace(_));
        let wholes = order
            .iter()
            .filter(|&&it| !is_replace(it) && builder.atoms.texts.length(it).is_none());
        let exposed = wholes
            .flat_map(|&it| builder.atoms.texts.parts(it))
            .copied();
        let exposed = exposed
            .chain(demands.compared())
            .chain(measured.iter().map(|it| it.0));
        builder.system.exposed = exposed
            .filter(|&it| is_replace(it))
            .map(|it| builder.variables[&it])
            .collect();
        if builder.system.has_all_literals {
            for &(text, length) in measured {
                builder.measure(builder.variables[&text], length.into(), Formula::FALSE);
            }
        }
        Ok(builder.system)
    }

    /// Has the cases work out the lengths of replacements. A chain of them counts as one.
    pub(super) fn count_replacements(&mut self, budget: &Budget) -> Result<(), NoAnswer> {
        for relation in self
            .relations
            .iter()
            .filter(|it| self.exposed.contains(&it.ends[1]))
        {
            let mut chain = relation.clone();
            for earlier in self.relations.iter().rev() {
                if earlier.ends[1] == chain.ends[0] && !self.exposed.contains(&chain.ends[0]) {
                    let both = earlier
                        .transducer
                        .compose(&chain.transducer, &beside(budget, self.held))?;
                    (chain.ends[0], chain.transducer) = (earlier.ends[0], both.into());
                }
            }
            self.held += chain.transducer.memory_usage();
            chain.ends.iter().for_each(|&it| self.equations.measure(it));
            self.counted.push(chain);
        }
        Ok(())
    }

    /// Its cases, in each of which equations narrow each other at most this many times.
    pub(super) fn cases(
        &self,
        refinements: usize,
        budget: &Budget,
    ) -> Result<Stabilization, NoAnswer> {
        let cases = self.equations.stabilize(&beside(budget, self.held))?;
        Ok(cases.with_max_refinements(refinements))
    }

    pub(super) fn has_case(&self, refinements: usize, budget: &Budget) -> Result<bool, NoAnswer> {
        Ok(self
            .cases(refinements, budget)?
            .next()
            .transpose()?
            .is_some())
    }
}

impl Builder<'_, '_> {
    fn variable(&mut self, regex: TermId) -> Result<WordVariable, NoAnswer> {
        let system = &mut self.system;
        if !self.automata.contains_key(&regex) {
            let budget = &beside(self.budget, system.held);
            let mut nfa = match regex {
                TermId::EVERYTHING => all_words(&system.classes.alphabet()),
                _ => on_terms::automaton(
                    &mut self.atoms.regexes.terms,
                    regex,
                    &system.classes,
                    budget,
                )?,
            };
            trim(&mut nfa);
            system.held += nfa.memory_usage();
            self.budget.meter("stabilization").check(0, system.held)?;
            self.automata.insert(regex, nfa.into());
        }
        Ok(system.equations.variable(self.automata[&regex].clone()))
    }

    /// The variables that spell `texts` in a row. Each occurrence of a constant gets one of its own.
    fn side(&mut self, texts: &[TextId]) -> Result<Vec<WordVariable>, NoAnswer> {
        let (mut side, mut pending) = (Vec::new(), Vec::from_iter(texts.iter().rev().copied()));
        while let Some(text) = pending.pop() {
            match (self.variables.get(&text), self.atoms.texts.length(text)) {
                (Some(&known), _) => side.push(known),
                (_, Some(_)) => side.push(self.variable(self.regexes[&text])?),
                _ => pending.extend(self.atoms.texts.parts(text).iter().rev()),
            }
        }
        Ok(side)
    }

    fn measure(&mut self, variable: WordVariable, length: Sum, unless: Formula) {
        self.system.measures.push(Measure {
            variable,
            length,
            unless,
        });
    }

    /// Gives `text` a variable, and ties that to those of its parts.
    fn add(&mut self, text: TextId) -> Result<(), NoAnswer> {
        let mut regex = self
            .regexes
            .get(&text)
            .copied()
            .unwrap_or(TermId::EVERYTHING);
        if let Text::Letter(_) = self.atoms.texts.get(text) {
            regex = self.atoms.regexes.terms.and([regex, TermId::ANY_CHAR]);
        }
        let (own, parts) = (self.variable(regex)?, self.atoms.texts.parts(text).to_vec());
        let parts = self.side(&parts)?;
        self.variables.insert(text, own);
        // Where a layout has to find the words, every length matters.
        if let Some(length) = self
            .atoms
            .roles
            .variable(Role::Length(text))
            .filter(|_| !self.system.has_all_literals)
        {
            self.measure(own, length.into(), Formula::FALSE);
        }
        match self.atoms.texts.get(text) {
            Text::Variable(name) => self.system.named.push((*name, own)),
            Text::Concat(_) => self.system.equations.equate(&parts, &[own]),
            Text::Slice { start, length, .. } => {
                let (start, length) = (start.clone(), length.clone());
                let mut around = vec![own, self.variable(TermId::EVERYTHING)?];
                if start != Sum::default() {
                    let is_empty = !self.atoms.formulas.at_least(length.clone(), 1);
                    around.insert(0, self.variable(TermId::EVERYTHING)?);
                    self.measure(around[0], start, is_empty);
                }
                self.measure(own, length, Formula::FALSE);
                self.system.equations.equate(&parts, &around);
            }
            Text::Replace(_) => {
                if let Some(rational) = Rational::of(text, self.atoms.texts)? {
                    let system = &mut self.system;
                    let budget = &beside(self.budget, system.held);
                    let transducer = Arc::new(rational.transducer(
                        &system.classes,
                        self.atoms.regexes,
                        budget,
                    )?);
                    system.held += transducer.memory_usage();
                    system.equations.relate(parts[0], transducer.clone(), own)?;
                    system.relations.push(Relation {
                        ends: [parts[0], own],
                        transducer,
                    });
                }
            }
            Text::Word(_) | Text::Letter(_) | Text::Numeral(_) | Text::Fresh(_) => {}
        }
        Ok(())
    }

    fn compare(&mut self, demands: &Demands) -> Result<(), NoAnswer> {
        for &(role, _) in demands.comparisons.iter().filter(|it| !it.1) {
            let Some([left, right]) = role.texts() else {
                continue;
            };
            let (left, mut right) = (self.side(&[left])?, self.side(&[right])?);
            if let Role::Contains(..) = role {
                right.insert(0, self.variable(TermId::EVERYTHING)?);
                right.push(self.variable(TermId::EVERYTHING)?);
            }
            self.system.equations.equate(&left, &right);
        }
        Ok(())
    }
}
