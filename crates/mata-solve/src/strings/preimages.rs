//! All the words of one variable that satisfy a formula of memberships.
//!
//! Each membership is taken back through its text, down to the variable. So `"<"·replace_all(x, a, b) ∈ R`
//! is the quotient of `R` by `<`, and then the preimage of that under a transducer.

use hashbrown::HashMap;
use mata_algos::{
    all_words, is_empty, left_quotient, right_quotient, single_word, try_accepts, try_complement,
    try_intersect_trimmed, try_minimize, try_union,
};
use mata_core::{Budget, Nfa};
use mata_parse::chars::CharClasses;
use mata_regex::on_terms;

use super::circuit::{Circuit, Role};
use super::rational::Rational;
use super::regexes::{Regexes, to_char};
use super::texts::{Text, TextId, Texts};
use crate::expr::no_answer::NoAnswer;
use crate::logic::formulas::{Formula, Gate};
use crate::support::recursion::deeper;

struct Preimages<'p> {
    circuit: &'p Circuit,
    texts: &'p Texts,
    regexes: &'p mut Regexes,
    classes: CharClasses,
    known: HashMap<Formula, Nfa>,
    budget: &'p Budget,
}

/// The minimal automaton of the solutions of `formula`, whose atoms are memberships with one variable in all.
pub(crate) fn solutions(
    formula: Formula,
    circuit: &mut Circuit,
    texts: &Texts,
    regexes: &mut Regexes,
    budget: &Budget,
) -> Result<(Nfa, CharClasses), NoAnswer> {
    let (mut members, mut roots) = (Vec::new(), Vec::new());
    for &atom in circuit.formulas.free(formula)?.iter() {
        if let Some(Role::Member(text, regex)) = circuit.roles.of(atom) {
            members.push(text);
            roots.push(regex);
        }
    }
    for text in texts.below(members) {
        if let Some(word) = texts.word(text)? {
            roots.push(regexes.word(&word)?);
        } else if let Some(rational) = Rational::of(text, texts)? {
            roots.extend(rational.regexes(regexes)?);
        }
    }
    let classes = regexes.terms.classes(&roots);
    let mut own = Preimages {
        circuit,
        texts,
        regexes,
        classes,
        known: HashMap::new(),
        budget,
    };
    Ok((own.of_formula(formula)?, own.classes))
}

impl Preimages<'_> {
    fn everything(&self) -> Nfa {
        all_words(&self.classes.alphabet())
    }

    fn of_formula(&mut self, formula: Formula) -> Result<Nfa, NoAnswer> {
        if let Some(known) = self.known.get(&formula) {
            return Ok(known.clone());
        }
        let (
            Circuit {
                formulas, roles, ..
            },
            budget,
        ) = (self.circuit, self.budget);
        let language = if let Some((text, regex)) =
            roles.membership(formulas, formula, self.regexes)
        {
            let words = on_terms::automaton(&mut self.regexes.terms, regex, &self.classes, budget)?;
            self.of_row(&[text], words)?
        } else if let (Gate::And(inputs), false) = (formulas.gate(formula), formula.is_negated()) {
            let mut all = self.everything();
            for &input in inputs {
                let own = deeper(|| self.of_formula(input))?;
                all = try_intersect_trimmed(&try_minimize(&all, budget)?, &own, budget)?;
            }
            all
        } else {
            debug_assert!(formula.is_negated());
            try_complement(
                &self.of_formula(!formula)?,
                &self.classes.alphabet(),
                budget,
            )?
        };
        let language = try_minimize(&language, budget)?;
        self.known.insert(formula, language.clone());
        let held = || self.known.values().map(Nfa::memory_usage).sum();
        budget
            .meter("finding all solutions")
            .step(self.known.len(), 0, held)?;
        Ok(language)
    }

    /// The automaton of `text`, if it is constant.
    fn constant(&self, text: TextId) -> Result<Option<Nfa>, NoAnswer> {
        let symbols = |word: Vec<u32>| {
            Vec::from_iter(
                word.into_iter()
                    .filter_map(|it| self.classes.symbol(to_char(it))),
            )
        };
        Ok(self.texts.word(text)?.map(|it| single_word(&symbols(it))))
    }

    /// The words under which the texts of `row`, one after another, spell a word of `language`.
    fn of_row(&mut self, row: &[TextId], language: Nfa) -> Result<Nfa, NoAnswer> {
        let budget = self.budget;
        budget
            .meter("finding all solutions")
            .check(0, language.memory_usage())?;
        let (Some((&first, rest)), Some((&last, others)), false) =
            (row.split_first(), row.split_last(), is_empty(&language))
        else {
            return Ok(if try_accepts(&language, &[], budget)? {
                self.everything()
            } else {
                Nfa::new()
            });
        };
        let (row, language) = if let Some(word) = self.constant(first)? {
            (rest, left_quotient(&language, &word, budget)?)
        } else if let Some(word) = self.constant(last)? {
            (others, right_quotient(&language, &word, budget)?)
        } else if !rest.is_empty() {
            return self.by_states(first, rest, &try_minimize(&language, budget)?);
        } else if let Some(rational) = Rational::of(first, self.texts)? {
            let transducer = rational.transducer(&self.classes, self.regexes, budget)?;
            (
                self.texts.parts(first),
                try_minimize(&transducer.preimage(&language, budget)?, budget)?,
            )
        } else if let Text::Concat(parts) = self.texts.get(first) {
            (&parts[..], language)
        } else {
            debug_assert!(matches!(self.texts.get(first), Text::Variable(_)));
            return Ok(language);
        };
        deeper(|| self.of_row(row, language))
    }

    /// The same where the variable is in both `first` and the `rest`. They meet in some state.
    fn by_states(
        &mut self,
        first: TextId,
        rest: &[TextId],
        language: &Nfa,
    ) -> Result<Nfa, NoAnswer> {
        let (mut all, budget) = (Nfa::new(), self.budget);
        for state in language.states() {
            let (mut before, mut after) = (language.clone(), language.clone());
            before.set_finals([state]);
            after.set_initial([state]);
            let before = deeper(|| self.of_row(&[first], before))?;
            if !is_empty(&before) {
                let both =
                    try_intersect_trimmed(&before, &deeper(|| self.of_row(rest, after))?, budget)?;
                all = try_minimize(&try_union(&all, &both, budget)?, budget)?;
            }
        }
        Ok(all)
    }
}
