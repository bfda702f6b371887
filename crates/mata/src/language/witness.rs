//! The search for a witness, which every question about languages shares.

use mata_algos::{self as algos, Expr, Query};
use mata_core::{Alphabet, Budget, LimitError, Word};
use mata_parse::Letters;

use super::Language;
use crate::Error;

/// How many nodes the search for a shortest witness may visit, once some witness is known.
const SHORTENING_NODES: usize = 20_000;

/// Like [`search`], for `languages` that may have different alphabets.
pub(super) fn align_and_search(
    languages: &[&Language],
    budget: &Budget,
    ask: impl FnOnce(&mut Query<'_>, &[Expr]) -> Expr,
) -> Result<Option<Letters>, Error> {
    Ok(search(&Language::align(languages, budget)?, budget, ask)?)
}

/// Finds a word of the Boolean expression that `ask` builds from the `aligned` languages.
///
/// Any word is much easier to find than a shortest one. So this finds some word first, and then
/// spends a fixed effort on a shortest one. If printable words are preferred and that word is not
/// printable, it searches again among the printable words alone.
pub(super) fn search(
    aligned: &[Language],
    budget: &Budget,
    ask: impl FnOnce(&mut Query<'_>, &[Expr]) -> Expr,
) -> Result<Option<Letters>, LimitError> {
    let short_word = |query: &mut Query<'_>, expr| {
        let Some(word) = query.find_word(expr, budget)? else {
            return Ok::<_, LimitError>(None);
        };
        let shortest = query.shortest_word(expr, &budget.capped(SHORTENING_NODES));
        Ok(Some(shortest.ok().flatten().unwrap_or(word)))
    };
    let Some(printable) = aligned.first().and_then(Language::printable_symbols) else {
        return run_query(aligned, |query, operands| {
            let expr = ask(query, operands);
            short_word(query, expr)
        });
    };
    // The language of all printable words is one more operand, after those of the question.
    let all_printable = aligned[0].derived(algos::all_words(&printable));
    run_query(&[aligned, &[all_printable]].concat(), |query, operands| {
        let expr = ask(query, &operands[..aligned.len()]);
        let found = short_word(query, expr)?;
        if found.iter().flatten().all(|&it| printable.contains(it)) {
            return Ok(found);
        }
        let expr = query.and([expr, operands[aligned.len()]]);
        match short_word(query, expr) {
            Err(error) if error.limit().is_on_size() => Ok(found),
            printable => Ok(printable?.or(found)),
        }
    })
}

/// Builds a query over the `aligned` languages, and spells the word that `ask` finds in their letters.
pub(super) fn run_query(
    aligned: &[Language],
    ask: impl FnOnce(&mut Query<'_>, &[Expr]) -> Result<Option<Word>, LimitError>,
) -> Result<Option<Letters>, LimitError> {
    let first = aligned.first().map(|language| language.legend().clone());
    let legend = first.unwrap_or_else(|| Alphabet::new().into());
    let alphabet = legend.alphabet();
    let mut query = Query::new(&alphabet);
    let operands: Vec<_> = aligned.iter().map(|it| query.automaton(it.nfa())).collect();
    Ok(ask(&mut query, &operands)?.map(|word| legend.spell(&word)))
}
