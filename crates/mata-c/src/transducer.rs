//! Transducers.

use mata::strings::{self, Transducer, WideTransducer};
use mata::{Budget, Symbol};

use crate::boundary::arrays::{Array, MataList, MataLists, MataSpan};
use crate::boundary::handles::{Lent, Out, Shared, given, offer, put};
use crate::boundary::status::{MataStatus, Outcome, call};
use crate::budget::{MataBudget, limits};
use crate::nfa::MataNfa;

/// The label that stands for any one letter, for `mata_transducer_from_levels`.
#[expect(dead_code, reason = "it is for the header")]
pub const MATA_ANY: u32 = 0xFFFF_FFFE;

/// A finite transducer: it accepts tuples of words, one on each tape. With two tapes, 0 is the input
/// and 1 the output. It never changes.
///
/// One of more than 31 tapes can only be composed, reduced and converted.
pub struct MataTransducer(WideTransducer);

impl Lent<MataTransducer> {
    pub(crate) fn narrow(&self) -> Outcome<&Transducer> {
        Ok(self.get("transducer")?.0.narrow()?)
    }
}

impl Shared<MataTransducer> {
    pub(crate) fn of_steps(transducer: Transducer) -> Self {
        Self::new(MataTransducer(transducer.into()))
    }
}

fn made<T: Into<WideTransducer>>(
    budget: Option<&MataBudget>,
    out: Out<Shared<MataTransducer>>,
    make: impl FnOnce(&Budget) -> Outcome<T>,
) -> MataStatus {
    call(|| {
        put(out, || {
            Ok(Shared::new(MataTransducer(make(limits(budget))?.into())))
        })
    })
}

/// A copy in constant time, which is freed like any transducer. Null gives null.
#[unsafe(no_mangle)]
pub extern "C" fn mata_transducer_copy(transducer: Lent<MataTransducer>) -> Shared<MataTransducer> {
    transducer.share()
}

/// Frees a transducer. Null is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn mata_transducer_free(transducer: Shared<MataTransducer>) {
    drop(transducer);
}

/// The number of tapes.
#[unsafe(no_mangle)]
pub extern "C" fn mata_transducer_num_tapes(
    transducer: Lent<MataTransducer>,
    out: Out<usize>,
) -> MataStatus {
    call(|| put(out, || Ok(transducer.get("transducer")?.0.num_tapes())))
}

/// Makes a transducer of an automaton whose state `q` has the level `levels[q]`. A transition from
/// level `i` reads tape `i`, and leads to a higher level or to level 0. If it skips levels it is a
/// jump, and reads the same letter on their tapes too. Initial and final states have level 0. With
/// more than 31 tapes, jumps are not allowed.
#[unsafe(no_mangle)]
pub extern "C" fn mata_transducer_from_levels(
    nfa: Lent<MataNfa>,
    levels: MataSpan,
    num_tapes: usize,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataTransducer>>,
) -> MataStatus {
    made(budget, out, |budget| {
        Ok(WideTransducer::from_levels(
            nfa.nfa("nfa")?,
            levels.items("levels")?,
            num_tapes,
            budget,
        )?)
    })
}

/// The reverse of `mata_transducer_from_levels`: a trimmed automaton without jumps. The optional
/// `levels` gets the level of each of its states.
#[unsafe(no_mangle)]
pub extern "C" fn mata_transducer_to_levels(
    transducer: Lent<MataTransducer>,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
    levels: Out<MataList>,
) -> MataStatus {
    call(|| {
        put(out, || {
            let rounds = transducer.get("transducer")?.0.to_rounds(limits(budget))?;
            let (nfa, of_states) = rounds.into_owned();
            offer(levels, || of_states.into_iter().collect());
            Ok(Shared::of_trimmed(nfa))
        })
    })
}

/// The transducer that has the same word of `nfa` on each tape.
#[unsafe(no_mangle)]
pub extern "C" fn mata_transducer_identity(
    nfa: Lent<MataNfa>,
    num_tapes: usize,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataTransducer>>,
) -> MataStatus {
    made(budget, out, |budget| {
        Ok(Transducer::identity(nfa.nfa("nfa")?, num_tapes, budget)?)
    })
}

/// SMT-LIB's `str.replace_re`, or with `all` its `str.replace_re_all`, on the words over `alphabet`.
#[unsafe(no_mangle)]
pub extern "C" fn mata_transducer_replace(
    pattern: Lent<MataNfa>,
    replacement: MataSpan,
    alphabet: MataSpan,
    all: bool,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataTransducer>>,
) -> MataStatus {
    let replace = if all {
        strings::replace_re_all
    } else {
        strings::replace_re
    };
    made(budget, out, |budget| {
        Ok(replace(
            pattern.nfa("pattern")?,
            replacement.items("replacement")?,
            &alphabet.alphabet()?,
            budget,
        )?)
    })
}

/// Joins each tuple of `left` with each tuple of `right` whose word on `right_tape` is the same as
/// its own on `left_tape`. The result has these tapes in order: those of `left` and then of `right`
/// before the shared tape, the shared tape if `keeps_shared`, and those of `left` and then of
/// `right` after it. To compose two functions, pass 1, 0 and false.
#[unsafe(no_mangle)]
pub extern "C" fn mata_transducer_compose(
    left: Lent<MataTransducer>,
    left_tape: usize,
    right: Lent<MataTransducer>,
    right_tape: usize,
    keeps_shared: bool,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataTransducer>>,
) -> MataStatus {
    made(budget, out, |budget| {
        let (left, right) = (&left.get("left")?.0, &right.get("right")?.0);
        Ok(left.compose(left_tape, right, right_tape, keeps_shared, budget)?)
    })
}

/// The transducer whose tape `i` is the tape `tapes[i]` of this one.
#[unsafe(no_mangle)]
pub extern "C" fn mata_transducer_project(
    transducer: Lent<MataTransducer>,
    tapes: MataSpan,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataTransducer>>,
) -> MataStatus {
    made(budget, out, |budget| {
        Ok(transducer
            .narrow()?
            .project(&sizes(tapes, "tapes")?, budget)?)
    })
}

fn sizes(span: MataSpan, name: &str) -> Outcome<Vec<usize>> {
    Ok(span
        .items::<u32>(name)?
        .iter()
        .map(|&it| it as usize)
        .collect())
}

/// A transducer of the same tuples, made smaller.
#[unsafe(no_mangle)]
pub extern "C" fn mata_transducer_reduce(
    transducer: Lent<MataTransducer>,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataTransducer>>,
) -> MataStatus {
    made(budget, out, |budget| {
        Ok(transducer.get("transducer")?.0.reduce(budget)?)
    })
}

/// The outputs of a transducer of two tapes for the inputs in `nfa`. With `backward`, the inputs for
/// those outputs.
#[unsafe(no_mangle)]
pub extern "C" fn mata_transducer_image(
    transducer: Lent<MataTransducer>,
    nfa: Lent<MataNfa>,
    backward: bool,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
) -> MataStatus {
    let image = if backward {
        Transducer::preimage
    } else {
        Transducer::image
    };
    call(|| {
        put(out, || {
            Ok(Shared::of_trimmed(image(
                transducer.narrow()?,
                nfa.nfa("nfa")?,
                limits(budget),
            )?))
        })
    })
}

/// Whether the tuple of `count` words, one for each tape, is accepted.
#[unsafe(no_mangle)]
pub extern "C" fn mata_transducer_accepts(
    transducer: Lent<MataTransducer>,
    words: Array<MataSpan>,
    count: usize,
    budget: Option<&MataBudget>,
    out: Out<bool>,
) -> MataStatus {
    call(|| {
        let words = words
            .items(count, "words")?
            .iter()
            .map(|it| it.items::<Symbol>("words"));
        let words = words.collect::<Outcome<Vec<_>>>()?;
        put(out, || {
            Ok(transducer.narrow()?.accepts(&words, limits(budget))?)
        })
    })
}

/// Whether `right` has every tuple of `left`. This is undecidable in general, so it is an error
/// unless, in both transducers, all words of a tuple have the same length.
#[unsafe(no_mangle)]
pub extern "C" fn mata_transducer_is_subset(
    left: Lent<MataTransducer>,
    right: Lent<MataTransducer>,
    budget: Option<&MataBudget>,
    out: Out<bool>,
) -> MataStatus {
    call(|| {
        put(out, || {
            Ok(left.narrow()?.is_subset(right.narrow()?, limits(budget))?)
        })
    })
}

/// An accepted tuple whose words have these `lengths`. If there is none, the result has no words.
#[unsafe(no_mangle)]
pub extern "C" fn mata_transducer_tuple_of_lengths(
    transducer: Lent<MataTransducer>,
    lengths: MataSpan,
    budget: Option<&MataBudget>,
    out: Out<MataLists>,
) -> MataStatus {
    call(|| {
        let out = given(out, "out")?;
        let tuple = transducer
            .narrow()?
            .tuple_of_lengths(&sizes(lengths, "lengths")?, limits(budget))?;
        out.write(
            tuple
                .into_iter()
                .flatten()
                .map(MataList::from_iter)
                .collect(),
        );
        Ok(())
    })
}
