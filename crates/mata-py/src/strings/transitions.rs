//! The transitions that a `Transducer` is built from, and shows.

use mata::strings::{Transducer, TransducerBuilder};
use mata::{Alphabet, Symbol, Word};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyRange, PyString, PyTuple};

use crate::alphabet::{AlphabetArg, PyAlphabet};
use crate::convert::{self, collect, symbol_range};
use crate::errors::{Raise, exception};
use crate::iterator::Lazy;

/// What a transition reads on one tape.
enum Label {
    Word(Word),
    OneOf(Alphabet),
}

fn label(object: &Bound<PyAny>) -> PyResult<Label> {
    if object.is_instance_of::<PyRange>() || object.is_instance_of::<PyAlphabet>() {
        return Ok(Label::OneOf(Alphabet::clone(
            &object.extract::<AlphabetArg>()?.0,
        )));
    }
    match object.is_instance_of::<PyString>() || object.try_iter().is_ok() {
        true => convert::word(object).map(Label::Word),
        false => Ok(Label::Word(vec![convert::symbol(object)?])),
    }
}

pub(super) fn add_transition(
    builder: &mut TransducerBuilder,
    num_tapes: usize,
    transition: &Bound<PyAny>,
) -> PyResult<()> {
    let [source, labels, target] = convert::triple(transition)?;
    let (source, target) = (convert::state(&source)?, convert::state(&target)?);
    let labels = collect(&labels, label)?;
    let unfit = |message: String| Err(exception("TransducerError", (message,)));
    if labels.len() != num_tapes {
        return unfit(format!(
            "the number of labels is {}, and must be {num_tapes}",
            labels.len()
        ));
    }
    let (mut words, mut sets, mut tapes) = (Vec::new(), Vec::new(), Vec::new());
    for (tape, label) in labels.into_iter().enumerate() {
        match label {
            Label::Word(word) => words.push(word),
            Label::OneOf(letters) => {
                sets.push(letters);
                tapes.push(tape);
            }
        }
    }
    sets.dedup();
    let are_silent = words.iter().flatten().all(|&it| it == Symbol::EPSILON);
    let added = match &sets[..] {
        [] => builder.insert_words(source, &words, target),
        [letters] if are_silent => {
            (letters.ranges()).try_for_each(|range| builder.add_copy(source, range, &tapes, target))
        }
        _ => {
            return unfit(
                "a transition with a range has, for each tape, that range or EPSILON".into(),
            );
        }
    };
    added.map_err(Raise::raise)
}

/// The transitions as (source, labels, target) triples that [`add_transition`] takes.
pub(super) fn listed(transducer: &Transducer) -> Lazy {
    let num_tapes = transducer.num_tapes();
    let mut transitions = Vec::from_iter(transducer.transitions()).into_iter();
    Lazy::from_fn(move |py| {
        let Some(transition) = transitions.next() else {
            return Ok(None);
        };
        let mut labels = vec![Symbol::EPSILON.get().into_bound_py_any(py)?; num_tapes];
        for tape in transition.tapes() {
            labels[tape] = symbol_range(py, transition.letters())?.into_any();
        }
        let labels = PyTuple::new(py, labels)?.unbind();
        Ok(Some((
            transition.source().get(),
            labels,
            transition.target().get(),
        )))
    })
}
