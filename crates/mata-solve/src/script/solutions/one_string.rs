//! The solutions of a script whose only unknown is one string.

use mata_algos::{all_words, try_intersect_trimmed, try_minimize, try_rename_symbols};
use mata_core::{Alphabet, Budget, DeltaBuilder, LimitError, Nfa, Symbol};
use mata_parse::Automaton;
use mata_parse::chars::{CharClasses, CharSet, Universe};

use crate::evaluate::model::Model;
use crate::expr::Expr;
use crate::expr::no_answer::NoAnswer;
use crate::expr::op::Sort;
use crate::rewrite::definitions;
use crate::rewrite::rewriter::to_memberships;
use crate::script::stack::Stack;
use crate::strings::preimages;
use crate::strings::regexes::from_char;

#[derive(Clone, Debug)]
pub(super) struct OneString {
    pub(super) name: String,
    /// The minimal automaton, whose symbols are code points.
    pub(super) language: Nfa,
    /// The same over classes of characters, to be written.
    pub(super) automaton: Automaton,
}

impl OneString {
    /// Returns `None` unless equations define all constants but one string.
    pub(super) fn of(stack: &Stack, budget: &Budget) -> Result<Option<Self>, NoAnswer> {
        let (exprs, mut model) = (&stack.exprs, Model::default());
        let is_string = |&it: &Expr| exprs.sort(it) == Sort::String;
        let Some(first) = stack.named_constants().find(is_string) else {
            return Ok(None);
        };
        model.definitions = definitions::find(exprs, stack.assertions.iter().copied(), |_| true);
        let undefined = Vec::from_iter(
            stack
                .constants
                .iter()
                .copied()
                .filter(|it| !model.definitions.contains_key(it)),
        );
        let unknown = match undefined[..] {
            [] => first,
            [only] if is_string(&only) => only,
            _ => return Ok(None),
        };
        model.definitions.remove(&unknown);
        let (mut own, formula) = to_memberships(exprs, &stack.assertions, &model, budget)?;
        let (nfa, classes) = preimages::solutions(
            formula,
            &mut own.circuit,
            &own.texts,
            &mut own.regexes,
            budget,
        )?;
        Ok(Some(Self {
            name: exprs.name(unknown).to_string(),
            language: over_code_points(&nfa, &classes, budget)?,
            automaton: over_characters(&nfa, &classes, budget)?,
        }))
    }
}

fn over_code_points(nfa: &Nfa, classes: &CharClasses, budget: &Budget) -> Result<Nfa, LimitError> {
    let (mut delta, mut meter) = (DeltaBuilder::new(), budget.meter("finding all solutions"));
    for state in nfa.states() {
        for (range, symbol) in classes.ranges() {
            let [first, last] = [range.start(), range.end()].map(|&it| Symbol::new(from_char(it)));
            delta.push(first..=last, nfa.post(state).targets(symbol));
        }
        delta.end_row();
        meter.step(classes.ranges().len(), 0, || delta.memory_usage())?;
    }
    Ok(Nfa::from_parts(
        delta.finish()?,
        nfa.initial().clone(),
        nfa.finals().clone(),
    ))
}

/// No file can hold a surrogate, so the words that have one are left out.
fn over_characters(
    nfa: &Nfa,
    classes: &CharClasses,
    budget: &Budget,
) -> Result<Automaton, NoAnswer> {
    let unshifted = |symbol| {
        let class = classes.class(symbol);
        let ranges = class.ranges().map(|it| {
            let (first, last) = (from_char(*it.start()), from_char(*it.end()));
            char::from_u32(first).unwrap_or('\u{e000}')..=char::from_u32(last).unwrap_or('\u{d7ff}')
        });
        CharSet::from_ranges(ranges.filter(|it| !it.is_empty()))
    };
    let sets = Vec::from_iter(classes.alphabet().iter().map(|it| (it, unshifted(it))));
    let written = CharClasses::new(Universe::Unicode, sets.iter().map(|it| &it.1));
    let renaming = Vec::from_iter(
        sets.iter()
            .filter_map(|(symbol, set)| Some((*symbol, written.symbol(set.example()?)?))),
    );
    let mut kept = nfa.clone();
    if renaming.len() < sets.len() {
        let any = all_words(&Alphabet::from_iter(renaming.iter().map(|it| it.0)));
        kept = try_minimize(&try_intersect_trimmed(nfa, &any, budget)?, budget)?;
    }
    let renamed = try_rename_symbols(&kept, renaming, budget)?;
    Automaton::new(renamed, written.into())
        .map_err(|_| NoAnswer::Undecided("a fault in mata, which lost a class of characters"))
}
