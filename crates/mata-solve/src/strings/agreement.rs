//! Whether two chains of replacements make the same of one text, as two orders of a sanitizer's steps should.
//!
//! One transducer reads the text and writes both results. Along a path one result may be ahead of
//! the other by some letters: the *delay*. The results agree on all texts if and only if each state
//! has one delay, however it is reached, no letter contradicts that, and the final states have none
//! (Béal and others, "Squaring Transducers", 2003). Where that fails, the paths through the failure
//! show a text on which they differ.

use std::collections::VecDeque;

use hashbrown::HashMap;
use mata_core::{Budget, State, Symbol, Word};
use mata_parse::chars::CharClasses;
use mata_parse::regex::terms::TermId;
use mata_regex::on_terms;
use mata_strings::{TapeTransition, Transducer};

use super::atoms::Atoms;
use super::circuit::Role;
use super::rational::Rational;
use super::regexes::{Regexes, from_char};
use super::texts::{Text, TextId, Texts};
use crate::engine::theory::Lemma;
use crate::expr::no_answer::NoAnswer;
use crate::logic::formulas::Formula;

/// The tape of the subject. The two after it have the results.
const SUBJECT: usize = 0;

/// Replacements, innermost first, each with the text that it makes.
type Chain = Vec<(Rational, TextId)>;

/// The chain that makes `text`, and its subject.
fn chain(mut text: TextId, texts: &Texts) -> Result<(Chain, TextId), NoAnswer> {
    let mut steps = Vec::new();
    while let Some(step) = Rational::of(text, texts)? {
        steps.push((step, text));
        text = texts.parts(text)[0];
    }
    steps.reverse();
    Ok((steps, text))
}

/// For a `disequation` of two chains on one subject, either the lemma that it fails or a guess that satisfies
/// it. The subject keeps to its memberships among the `literals`.
pub(super) fn compare(
    disequation: Formula,
    literals: &[Formula],
    atoms: &mut Atoms<'_>,
    budget: &Budget,
) -> Result<Option<Lemma>, NoAnswer> {
    let Some(Role::Equal(left, right)) = atoms.roles.of_literal(atoms.formulas, disequation) else {
        return Ok(None);
    };
    let [(first, subject), (second, other)] =
        [chain(left, atoms.texts)?, chain(right, atoms.texts)?];
    if subject != other {
        return Ok(None);
    }
    let (mut premises, mut regexes) = (vec![disequation], Vec::new());
    for &literal in literals {
        if let Some((text, regex)) = atoms
            .roles
            .membership(atoms.formulas, literal, atoms.regexes)
            && text == subject
        {
            premises.push(literal);
            regexes.push(regex);
        }
    }
    let (allowed, chains) = (atoms.regexes.terms.and(regexes), [first, second]);
    let (both, classes) = side_by_side(&chains, allowed, atoms.regexes, budget)?;
    let Some(suspects) = suspects(&both, budget)? else {
        return Ok(Some(Lemma::Implication(
            premises,
            atoms.guarded(&[subject], Formula::FALSE),
        )));
    };
    for suspect in suspects {
        let example = |it| classes.class(it).example().map_or(0, from_char);
        let word = Vec::from_iter(suspect.into_iter().map(example));
        let (mut values, mut results) = (vec![(subject, word.clone())], [word.clone(), word]);
        for (chain, result) in chains.iter().zip(&mut results) {
            for (step, text) in chain {
                *result = step.apply(result, atoms.regexes, budget)?;
                values.push((*text, result.clone()));
            }
        }
        if results[0] != results[1] {
            // With the value of every step, a layout has nothing to unfold.
            let has_value = |(text, word)| {
                let value = atoms.texts.add(Text::Word(word))?;
                atoms.equal(text, value)
            };
            let all = values
                .into_iter()
                .map(has_value)
                .collect::<Result<Vec<_>, _>>()?;
            return Ok(Some(Lemma::Guess(premises, atoms.formulas.and(all))));
        }
    }
    Ok(None)
}

/// The `allowed` words, each with what the two `chains` make of it, as a trimmed transducer.
fn side_by_side(
    chains: &[Chain; 2],
    allowed: TermId,
    regexes: &mut Regexes,
    budget: &Budget,
) -> Result<(Transducer, CharClasses), NoAnswer> {
    let mut roots = vec![allowed];
    for (step, _) in chains.iter().flatten() {
        roots.extend(step.regexes(regexes)?);
    }
    // Two characters of one class can differ, so one of each gets a class of its own.
    let classes = regexes.terms.classes(&roots);
    let examples = classes
        .alphabet()
        .iter()
        .filter_map(|it| classes.class(it).example())
        .collect::<Vec<_>>();
    roots.extend(
        examples
            .into_iter()
            .map(from_char)
            .map(|it| regexes.range(it, it)),
    );
    let classes = regexes.terms.classes(&roots);
    let subjects = on_terms::automaton(&mut regexes.terms, allowed, &classes, budget)?;
    let mut all = Transducer::identity(&subjects, 3, budget)?;
    for chain in chains {
        for (step, _) in chain {
            all = all.compose(&step.transducer(&classes, regexes, budget)?, budget)?;
        }
        all = all.project(&[SUBJECT, 2, 1], budget)?;
    }
    all.trim();
    Ok((all, classes))
}

/// How a state was first reached.
#[derive(Clone, Default)]
struct Arrival {
    subject: Word,
    /// For each result, the letters that it has and the other lacks. One of the two is empty.
    delay: [VecDeque<Symbol>; 2],
}

impl Arrival {
    /// Takes `transition` on `letter`, and says whether the results still agree.
    fn take(&mut self, transition: &TapeTransition, letter: Symbol) -> bool {
        transition.tapes().all(|tape| {
            match tape.checked_sub(SUBJECT + 1) {
                None => self.subject.push(letter),
                Some(side) => match self.delay[1 - side].pop_front() {
                    Some(due) => return due == letter,
                    None => self.delay[side].push_back(letter),
                },
            }
            true
        })
    }
}

/// Subjects among which is one with different results. Returns `None` if the results always agree.
fn suspects(transducer: &Transducer, budget: &Budget) -> Result<Option<Vec<Word>>, NoAnswer> {
    let mut arrivals = HashMap::<State, Arrival>::from_iter(
        transducer
            .initial()
            .iter()
            .map(|it| (it, Arrival::default())),
    );
    let (mut meter, mut held) = (budget.meter("comparing replacements"), 0);
    // They come breadth first, so each source has been reached.
    for transition in transducer.transitions() {
        let (letters, target) = (transition.letters(), transition.target());
        for letter in (letters.start().get()..=letters.end().get()).map(Symbol::new) {
            let mut own = arrivals[&transition.source()].clone();
            let agrees = own.take(&transition, letter);
            let size = size_of::<Arrival>()
                + size_of_val(&*own.subject)
                + size_of::<Symbol>() * (own.delay[0].len() + own.delay[1].len());
            held += size * usize::from(!arrivals.contains_key(&target));
            meter.step(size, arrivals.len(), || held)?;
            let first = arrivals.entry(target).or_insert_with(|| own.clone());
            let ends_ahead =
                transducer.finals().contains(target) && own.delay != Arrival::default().delay;
            if !agrees || first.delay != own.delay || ends_ahead {
                let rest = rest_of_subject(transducer, target);
                return Ok(Some(Vec::from(
                    [&own, first].map(|it| [&it.subject[..], &rest].concat()),
                )));
            }
        }
    }
    Ok(None)
}

/// What a shortest path from `state` to a final one reads of the subject.
fn rest_of_subject(transducer: &Transducer, mut state: State) -> Word {
    let mut incoming = HashMap::<State, Vec<TapeTransition>>::new();
    transducer
        .transitions()
        .for_each(|it| incoming.entry(it.target()).or_default().push(it));
    let mut pending = VecDeque::from_iter(transducer.finals().iter());
    let mut onward = HashMap::<_, _>::from_iter(pending.iter().map(|&it| (it, None)));
    while let Some(target) = pending.pop_front() {
        for transition in incoming.remove(&target).into_iter().flatten() {
            if onward
                .try_insert(transition.source(), Some(transition))
                .is_ok()
            {
                pending.push_back(transition.source());
            }
        }
    }
    let mut rest = Word::new();
    while let Some(Some(transition)) = onward.get(&state) {
        rest.extend(
            transition
                .tapes()
                .filter(|&it| it == SUBJECT)
                .map(|_| *transition.letters().start()),
        );
        state = transition.target();
    }
    rest
}
