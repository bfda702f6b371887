//! Questions about languages.

use mata::Word;

use crate::analysis::about;
use crate::boundary::arrays::{MataList, MataSpan};
use crate::boundary::handles::{Lent, Out, offer, put};
use crate::boundary::status::{MataStatus, Outcome, call};
use crate::budget::{MataBudget, limits};
use crate::nfa::MataNfa;

/// Answers a question that holds unless `search` finds a word.
#[inline]
fn unless_found(
    out: Out<bool>,
    word: Out<MataList>,
    search: impl FnOnce() -> Outcome<Option<Word>>,
) -> MataStatus {
    call(|| {
        put(out, || {
            let found = search()?;
            let holds = found.is_none();
            offer(word, || found.into_iter().flatten().collect());
            Ok(holds)
        })
    })
}

/// Whether no word is accepted. The optional `word` gets a shortest one, or else an empty list.
#[unsafe(no_mangle)]
pub extern "C" fn mata_is_empty(
    nfa: Lent<MataNfa>,
    out: Out<bool>,
    word: Out<MataList>,
) -> MataStatus {
    match word {
        None => about(nfa, out, |nfa| Ok(mata::is_empty(nfa))),
        word => unless_found(out, word, || Ok(mata::shortest_word(nfa.nfa("nfa")?))),
    }
}

/// Whether `right` has every word of `left`. The optional `word` gets one that it lacks, or else an
/// empty list.
#[unsafe(no_mangle)]
pub extern "C" fn mata_is_subset(
    left: Lent<MataNfa>,
    right: Lent<MataNfa>,
    budget: Option<&MataBudget>,
    out: Out<bool>,
    word: Out<MataList>,
) -> MataStatus {
    unless_found(out, word, || {
        Ok(mata::try_subset_counterexample(
            left.nfa("left")?,
            right.nfa("right")?,
            limits(budget),
        )?)
    })
}

/// Whether both have the same words. The optional `word` gets a word of just one, or else an empty
/// list.
#[unsafe(no_mangle)]
pub extern "C" fn mata_is_equivalent(
    left: Lent<MataNfa>,
    right: Lent<MataNfa>,
    budget: Option<&MataBudget>,
    out: Out<bool>,
    word: Out<MataList>,
) -> MataStatus {
    unless_found(out, word, || {
        Ok(mata::try_equivalence_counterexample(
            left.nfa("left")?,
            right.nfa("right")?,
            limits(budget),
        )?)
    })
}

/// Whether every word over `alphabet` is accepted. The optional `word` gets one that is not, or else
/// an empty list.
#[unsafe(no_mangle)]
pub extern "C" fn mata_is_universal(
    nfa: Lent<MataNfa>,
    alphabet: MataSpan,
    budget: Option<&MataBudget>,
    out: Out<bool>,
    word: Out<MataList>,
) -> MataStatus {
    unless_found(out, word, || {
        Ok(mata::try_universal_counterexample(
            nfa.nfa("nfa")?,
            &alphabet.alphabet()?,
            limits(budget),
        )?)
    })
}

/// Whether `word` is accepted.
#[unsafe(no_mangle)]
pub extern "C" fn mata_accepts(
    nfa: Lent<MataNfa>,
    word: MataSpan,
    budget: Option<&MataBudget>,
    out: Out<bool>,
) -> MataStatus {
    about(nfa, out, |nfa| {
        Ok(mata::try_accepts(nfa, word.items("word")?, limits(budget))?)
    })
}

/// Whether some prefix of `word` is accepted.
#[unsafe(no_mangle)]
pub extern "C" fn mata_accepts_prefix(
    nfa: Lent<MataNfa>,
    word: MataSpan,
    budget: Option<&MataBudget>,
    out: Out<bool>,
) -> MataStatus {
    about(nfa, out, |nfa| {
        Ok(mata::try_accepts_prefix(
            nfa,
            word.items("word")?,
            limits(budget),
        )?)
    })
}

/// Whether finitely many words are accepted.
#[unsafe(no_mangle)]
pub extern "C" fn mata_is_finite(nfa: Lent<MataNfa>, out: Out<bool>) -> MataStatus {
    about(nfa, out, |nfa| Ok(mata::is_finite(nfa)))
}

/// Whether the empty word is accepted, and no other.
#[unsafe(no_mangle)]
pub extern "C" fn mata_is_only_empty_word(nfa: Lent<MataNfa>, out: Out<bool>) -> MataStatus {
    about(nfa, out, |nfa| Ok(mata::strings::is_only_empty_word(nfa)))
}
