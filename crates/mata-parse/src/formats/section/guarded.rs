//! Sections of bits without minterms, for mata-tracks: each guard stays a decision diagram.

use biodivine_lib_bdd::Bdd;
use mata_core::{Budget, Nfa, Symbol};

use super::assemble::{Images, build_nfa};
use super::close::{Draft, LetterMeaning};
use super::labels::Labels;
use crate::model::bits::{bdd, formula};
use crate::text::error::{ParseError, ParseErrorKind};
use crate::text::limits::ReadLimits;

/// An automaton whose symbol `i` stands for `guards[i]`.
#[derive(Debug)]
pub struct Guarded {
    /// It may have epsilon transitions.
    pub nfa: Nfa,
    /// For each variable of the guards, the number that the caller gave it. They ascend.
    pub variables: Vec<u32>,
    /// Each guard as the nodes of its BDD. Nodes 0 and 1 are false and true, and the last is the
    /// root.
    pub guards: Vec<Vec<Decision>>,
}

/// A node of a BDD: its variable, and the earlier nodes that the values 0 and 1 lead to.
pub type Decision = (u32, [usize; 2]);

pub(super) fn guarded(
    draft: Draft,
    labels: &Labels,
    number: &mut dyn FnMut(&str) -> u32,
    limits: &ReadLimits,
    budget: &Budget,
) -> Result<Guarded, ParseError> {
    let LetterMeaning::Bits(declared) = &draft.meaning else {
        let message = "only @NFA-bits has tracks; convert this automaton to that first";
        return Err(ParseError::new(ParseErrorKind::Syntax, message));
    };
    let mut formulae = Vec::from_iter(
        draft
            .letters
            .iter()
            .map(|&it| labels.formulae[it as usize].clone()),
    );
    let used = formulae.iter().flat_map(|it| formula::variables(it));
    let mut own = Vec::from_iter(used.chain(declared.iter().copied()));
    own.sort_unstable();
    own.dedup();
    if own.len() > limits.variables {
        return Err(ParseError::too_many("bit variables", limits.variables));
    }
    let name = |variable: u32| labels.variables.name(variable.into()).unwrap_or_default();
    let mut numbered = Vec::from_iter(own.into_iter().map(|it| (number(name(it)), it)));
    numbered.sort_unstable();
    let mut ranks = vec![0; labels.variables.len()];
    (0..)
        .zip(&numbered)
        .for_each(|(rank, it)| ranks[it.1 as usize] = rank);
    formulae
        .iter_mut()
        .for_each(|it| formula::rename(it, &ranks));
    let sets = bdd::of_each(
        &formulae,
        numbered.len(),
        limits,
        &mut budget.meter("reading"),
    )?;

    let mut images = Images::default();
    let letters = draft.letters.iter().copied().zip((0..).map(Symbol::new));
    (letters.chain(draft.reserved.iter().copied()))
        .for_each(|(label, symbol)| images.set_one(label, symbol));
    Ok(Guarded {
        nfa: build_nfa(draft, &images, budget)?.0,
        variables: numbered.iter().map(|it| it.0).collect(),
        guards: sets.iter().map(decisions).collect(),
    })
}

fn decisions(set: &Bdd) -> Vec<Decision> {
    let decision = |node| {
        let next = [set.low_link_of(node), set.high_link_of(node)];
        (
            set.var_of(node).to_index() as u32,
            next.map(|it| it.to_index()),
        )
    };
    set.pointers().map(decision).collect()
}
