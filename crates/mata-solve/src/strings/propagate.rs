//! Memberships of concatenations and replacements, pushed down to the variables (Chen, Hague, Lin,
//! Rümmer and Wu, "Decision Procedures for Path Feasibility of String-Manipulating Programs with
//! Complex Operations", POPL 2019).
//!
//! Each text is a function of older ones. From the newest down, its language narrows those of its
//! parts: to the preimage under a transducer, or to the pieces of a noodle, which is a choice that
//! may be taken back. Once only variables are left, any of their words with the right lengths will
//! do. There can be exponentially many choices, so a pass upward first cuts each language to what its
//! parts can make.

use std::borrow::Cow;

use hashbrown::HashMap;
use mata_algos as algos;
use mata_core::{Budget, LimitError, Nfa};
use mata_parse::chars::CharClasses;
use mata_parse::regex::terms::TermId;
use mata_regex::bare;
use mata_strings::{Noodles, Transducer, noodlify, replace_re, replace_re_all};

use super::holdings::beside;
use super::lengths::Lengths;
use super::regexes::{Regexes, from_char, to_char};
use super::texts::{Text, TextId, Texts};
use crate::expr::Expr;
use crate::expr::stop::Stop;
use crate::expr::value::Value;

/// What the parts of a text can make is left out past so many states. It only saves choices.
const LARGEST_IMAGE: usize = 2_000;
/// Reducing is quadratic, so a larger automaton is only trimmed.
const MOST_REDUCED: usize = 2_000;
/// So many texts in a row pass on what their parts can make, or a long chain would be quadratic.
const DEEPEST_IMAGE: usize = 64;

pub(crate) type Values = Vec<(Expr, Value)>;

/// Values under which each of the texts in `demands` matches its regex, and the `lengths` fit.
pub(super) fn solve(
    demands: &[(TextId, TermId)],
    lengths: &mut Lengths<'_>,
    texts: &Texts,
    regexes: &mut Regexes,
    budget: &Budget,
) -> Result<Option<Values>, Stop> {
    let (mut own, mut pending) = (
        HashMap::new(),
        Vec::from_iter(
            demands
                .iter()
                .map(|it| it.0)
                .chain(lengths.measured.iter().map(|it| it.0)),
        ),
    );
    let (mut roots, mut constants) = (Vec::new(), HashMap::new());
    while let Some(text) = pending.pop() {
        if own.insert(text, TermId::EVERYTHING).is_some() {
            continue;
        } else if let Text::Replace {
            pattern,
            replacement,
            ..
        } = texts.get(text)
        {
            roots.extend([*pattern, regexes.word(replacement)?]);
        }
        pending.extend(
            texts
                .parts(text)
                .iter()
                .filter(|_| texts.length(text).is_none()),
        );
    }
    let mut order = Vec::from_iter(own.keys().copied());
    order.sort_unstable();
    for &text in order.iter().filter(|&&it| texts.length(it).is_some()) {
        own.insert(text, texts.regex(text, regexes, &mut constants)?);
    }
    own.extend(demands.iter().copied());
    roots.extend(own.values());
    let classes = regexes.terms.classes(&roots);
    let mut search = Search {
        texts,
        budget,
        languages: HashMap::new(),
        transducers: HashMap::new(),
        trail: Vec::new(),
        held: regexes.terms.memory_usage() + texts.memory_usage(),
    };
    let (mut depths, mut meter) = (HashMap::new(), budget.meter(OPERATION));
    for &text in &order {
        let depth = 1 + texts
            .parts(text)
            .iter()
            .filter_map(|it| depths.get(it))
            .max()
            .unwrap_or(&0);
        depths.insert(text, depth);
        if !search.add(text, own[&text], depth <= DEEPEST_IMAGE, regexes, &classes)? {
            return Ok(None);
        }
        meter.step(100, 0, || search.held)?;
    }
    order.retain(|&it| texts.length(it).is_none());
    if !search.push_down(&order, lengths)? {
        return Ok(None);
    }
    let mut values = Vec::new();
    for text in order {
        if let Text::Variable(variable) = *texts.get(text) {
            let word = lengths.word(text, &search.languages[&text])?.into_iter();
            let characters = word.filter_map(|it| classes.class(it).example());
            values.push((variable, Value::String(characters.map(from_char).collect())));
        }
    }
    Ok(Some(values))
}

const OPERATION: &str = "solving concatenations";

struct Search<'a> {
    texts: &'a Texts,
    budget: &'a Budget,
    languages: HashMap<TextId, Nfa>,
    transducers: HashMap<TextId, Transducer>,
    /// The languages that were narrowed, as they were before.
    trail: Vec<(TextId, Nfa)>,
    held: usize,
}

/// A concatenation with noodles left to try.
struct Choice {
    /// Its place in the order.
    at: usize,
    noodles: Noodles,
    trail: usize,
}

impl<'a> Search<'a> {
    /// The budget for the next operation, less the memory that the search already holds.
    fn budget(&self) -> Cow<'a, Budget> {
        beside(self.budget, self.held)
    }

    /// Gives `text` its first language, and says whether that has a word.
    fn add(
        &mut self,
        text: TextId,
        regex: TermId,
        uses_image: bool,
        regexes: &mut Regexes,
        classes: &CharClasses,
    ) -> Result<bool, Stop> {
        let budget = &self.budget();
        if let Text::Replace {
            pattern,
            replacement,
            is_all,
            ..
        } = self.texts.get(text)
        {
            let pattern = self.small(bare::automaton(
                &mut regexes.terms,
                *pattern,
                classes,
                budget,
            )?)?;
            let replacement = Vec::from_iter(
                replacement
                    .iter()
                    .filter_map(|&it| classes.symbol(to_char(it))),
            );
            let build = if *is_all { replace_re_all } else { replace_re };
            let budget = &beside(self.budget, self.held + pattern.memory_usage());
            let transducer = build(&pattern, &replacement, &classes.alphabet(), budget)?;
            self.held += transducer.memory_usage();
            self.transducers.insert(text, transducer);
        }
        let mut language =
            self.small(bare::automaton(&mut regexes.terms, regex, classes, budget)?)?;
        if uses_image && self.texts.length(text).is_none() && !self.texts.parts(text).is_empty() {
            match self.forward_image(text, &language) {
                Ok(narrowed) if narrowed.num_states() <= LARGEST_IMAGE => {
                    language = self.small(narrowed)?
                }
                Err(Stop::Limit(error)) if !error.limit().is_on_size() => {
                    return Err(Stop::Limit(error));
                }
                _ => {}
            }
        }
        self.held += language.memory_usage();
        Ok(!algos::is_empty(
            self.languages.entry(text).insert(language).get(),
        ))
    }

    /// The words of `language` that the parts of `text` can make, were they independent.
    fn forward_image(&self, text: TextId, language: &Nfa) -> Result<Nfa, Stop> {
        let most = LARGEST_IMAGE + 16 * language.num_states();
        let budget = &self.budget().capped(most);
        let mut made = algos::empty_word();
        for part in self.texts.parts(text) {
            algos::try_concat_in_place(&mut made, &self.languages[part], budget)?;
        }
        if let Some(transducer) = self.transducers.get(&text) {
            made = transducer.image(&made, budget)?;
        }
        Ok(algos::try_intersect_trimmed(&made, language, budget)?)
    }

    /// Narrows the languages until those of the variables imply all others, if that can be done.
    fn push_down(&mut self, order: &[TextId], lengths: &mut Lengths<'_>) -> Result<bool, Stop> {
        let (mut choices, mut left) = (Vec::<Choice>::new(), order.len());
        let mut meter = self.budget.meter(OPERATION);
        loop {
            let goes_on = match left.checked_sub(1) {
                None if lengths.fit(&self.languages)? => return Ok(true),
                None if lengths.has_enough() => return Ok(false),
                None => false,
                Some(at) => {
                    left = at;
                    self.visit(order[at], at, &mut choices)?
                }
            };
            if !goes_on {
                left = loop {
                    meter.step(100, 0, || self.held + 1024 * choices.len())?;
                    let Some(choice) = choices.last_mut() else {
                        return Ok(false);
                    };
                    match self.take_next(order[choice.at], choice)? {
                        Some(true) => break choice.at,
                        Some(false) => {}
                        None => drop(choices.pop()),
                    }
                };
            }
        }
    }

    /// Says whether the search goes on below `text`, rather than with the next noodle of a choice.
    fn visit(&mut self, text: TextId, at: usize, choices: &mut Vec<Choice>) -> Result<bool, Stop> {
        let language = &self.languages[&text];
        match self.texts.get(text) {
            Text::Replace { subject, .. } => {
                let inputs = self.transducers[&text].preimage(language, &self.budget())?;
                Ok(self.narrow(*subject, &inputs)?)
            }
            Text::Concat(parts) => {
                let parts = Vec::from_iter(parts.iter().map(|it| &self.languages[it]));
                choices.push(Choice {
                    at,
                    noodles: noodlify(&parts, &[language], &self.budget())?,
                    trail: self.trail.len(),
                });
                Ok(false)
            }
            Text::Variable(_) | Text::Word(_) => Ok(true),
        }
    }

    /// Goes back to `choice` and takes its next noodle. Says whether each part still has a word.
    fn take_next(&mut self, text: TextId, choice: &mut Choice) -> Result<Option<bool>, Stop> {
        for (narrowed, before) in self.trail.drain(choice.trail..).rev() {
            self.held -= self
                .languages
                .insert(narrowed, before)
                .map_or(0, |it| it.memory_usage());
        }
        let Some(noodle) = choice.noodles.next().transpose()? else {
            return Ok(None);
        };
        let mut is_seen = hashbrown::HashSet::new();
        for (&part, piece) in self.texts.parts(text).iter().zip(noodle.pieces()) {
            if self.texts.length(part).is_some() {
                continue;
            } else if is_seen.insert(part) {
                // The piece lies within the language that the part had.
                self.set(part, Nfa::clone(piece.nfa()))?;
            } else if !self.narrow(part, piece.nfa())? {
                return Ok(Some(false));
            }
        }
        Ok(Some(true))
    }

    fn narrow(&mut self, text: TextId, to: &Nfa) -> Result<bool, LimitError> {
        self.set(
            text,
            algos::try_intersect(&self.languages[&text], to, &self.budget())?,
        )?;
        Ok(!algos::is_empty(&self.languages[&text]))
    }

    fn set(&mut self, text: TextId, language: Nfa) -> Result<(), LimitError> {
        let language = self.small(language)?;
        self.held += language.memory_usage();
        self.trail.extend(
            self.languages
                .insert(text, language)
                .map(|before| (text, before)),
        );
        Ok(())
    }

    fn small(&self, mut nfa: Nfa) -> Result<Nfa, LimitError> {
        algos::trim(&mut nfa);
        match nfa.num_states() {
            2..=MOST_REDUCED => algos::try_reduce(&nfa, self.budget),
            _ => Ok(nfa),
        }
    }
}
