//! A `Transducer` to and from levels, text, pictures and pickles.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::PathBuf;

use mata::sketch::Sketch;
use mata::strings::{Transducer, transducer_from_automaton, transducer_to_automaton};
use mata::{Automaton, Budget, Reader, Symbol};
use pyo3::prelude::*;

use super::transducer::{PyTransducer, made};
use crate::alphabet::{PyAlphabet, PySymbolNames};
use crate::convert::{Size, collect};
use crate::limits::{Keywords, run};
use crate::nfa::{NfaArg, PyNfa};
use crate::operand::Operand;
use crate::output::output_methods;
use crate::reading::{Reading, Source, read, warn};
use crate::results::{List, Numbers, numbers};

type Arrow = (u32, PyAlphabet, u32, Vec<String>);
type Drawing = (PyNfa, Numbers, List<Arrow>, Option<String>);

impl PyTransducer {
    fn load(
        py: Python,
        source: Source,
        format: Option<&str>,
        names: Option<&Bound<PySymbolNames>>,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        let mut reading = Reading::new(format, "detect", limits)?;
        reading.wants_transducers = true;
        let automaton = read(py, &[source], &reading, limits, Reader::finish_one)?;
        let numbers = numbers_of_names(py, &automaton, names)?;
        let transducer = run(py, limits, |budget| {
            let as_read = || transducer_from_automaton(&automaton, budget);
            let Some(tapes) = automaton.tapes().filter(|_| !numbers.is_empty()) else {
                return as_read();
            };
            let nfa = automaton.renumbered(&numbers, budget)?;
            match Transducer::from_levels(&nfa, tapes.levels(), tapes.num_tapes(), budget) {
                // The same fault, told with the name that the state has in the file.
                Err(error) if error.state().is_some() => as_read(),
                renamed => Ok(renamed?),
            }
        });
        transducer.map(Self::from)
    }
}

/// The number that each name of a file is to have. That for other letters gets none of its own.
fn numbers_of_names(
    py: Python,
    automaton: &Automaton,
    table: Option<&Bound<PySymbolNames>>,
) -> PyResult<Vec<Symbol>> {
    let Some(names) = automaton
        .legend()
        .names()
        .filter(|_| automaton.tapes().is_some())
    else {
        return Ok(Vec::new());
    };
    let other = automaton.legend().other_letters();
    let names = names
        .iter()
        .map(|(symbol, name)| (Some(symbol) != other).then_some(name));
    if let Some(table) = table {
        let table = &mut table.try_borrow_mut()?.0;
        return Ok(names
            .map(|name| name.map_or(Transducer::ANY, |it| table.intern(it)))
            .collect());
    }
    let character = |name: Option<&str>| {
        name.map_or(Some(Transducer::ANY), |it| {
            Some(it.parse::<char>().ok()?.into())
        })
    };
    if let Some(characters) = names.map(character).collect() {
        return Ok(characters);
    }
    let message = "the symbols are numbered from 0 in the order of their names; \
                   pass a SymbolNames as `names` to learn their numbers";
    warn(py, message.into()).map(|()| Vec::new())
}

#[pymethods]
impl PyTransducer {
    /// The transducer of an automaton whose state q reads the tape `levels[q]`, as in libmata.
    #[staticmethod]
    #[pyo3(signature = (nfa, levels, num_tapes, **limits))]
    fn from_levels(
        nfa: NfaArg,
        levels: &Bound<PyAny>,
        num_tapes: Size,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        let (py, levels) = (
            levels.py(),
            collect(levels, |level| level.extract::<u32>())?,
        );
        made(py, limits, |budget| {
            Transducer::from_levels(&nfa.0, &levels, num_tapes.0, budget)
        })
    }

    /// An automaton and its levels, from which `from_levels` makes this transducer again.
    #[pyo3(signature = (**limits))]
    fn to_levels(&self, py: Python, limits: Option<Keywords>) -> PyResult<(PyNfa, Numbers)> {
        let (nfa, levels) = self.unary(py, limits, Transducer::to_levels)?;
        Ok((nfa.into(), levels.into()))
    }

    /// What `plot` draws: the automaton of `to_levels`, some of its states, the arrows and a caption.
    fn _sketch(&self, py: Python, names: Option<HashMap<u32, String>>) -> PyResult<Drawing> {
        self.unary(py, None, move |transducer, budget| {
            let automaton = transducer_to_automaton(transducer, budget)?;
            let namer = names
                .as_ref()
                .map(|names| |it: Symbol| names.get(&it.get()).cloned());
            let sketch = Sketch::new(&automaton, namer.as_ref().map(|it| it as _), budget)?;
            let sketch = sketch.expect("it is a transducer");
            let arrows = (sketch.arrows.into_iter()).map(|(source, symbols, target, labels)| {
                (source.get(), symbols.into(), target.get(), labels)
            });
            let nfa = automaton.into_nfa().into();
            Ok::<_, mata::Error>((
                nfa,
                numbers(sketch.states),
                arrows.collect(),
                sketch.caption,
            ))
        })
    }

    /// Reads one @NFT-explicit section or AT&T text. `format` is as for `Language.from_file`.
    ///
    /// Symbols that are numbers stay so. Names get their numbers from `names`, which grows by the
    /// new ones. Without it, names of one character each are their code points.
    #[staticmethod]
    #[pyo3(signature = (text, *, format = None, names = None, **limits))]
    fn from_text(
        py: Python,
        text: &str,
        format: Option<&str>,
        names: Option<&Bound<PySymbolNames>>,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        Self::load(py, Source::Text(text), format, names, limits)
    }

    /// `from_text` for .mata.
    #[staticmethod]
    #[pyo3(signature = (text, *, names = None, **limits))]
    fn from_mata(
        py: Python,
        text: &str,
        names: Option<&Bound<PySymbolNames>>,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        Self::from_text(py, text, Some("mata"), names, limits)
    }

    /// Like `from_text`, from a file.
    #[staticmethod]
    #[pyo3(signature = (path, *, format = None, names = None, **limits))]
    fn from_file(
        py: Python,
        path: PathBuf,
        format: Option<&str>,
        names: Option<&Bound<PySymbolNames>>,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        Self::load(py, Source::File(&path), format, names, limits)
    }
}

fn automaton(
    transducer: &Transducer,
    budget: &Budget,
) -> Result<Cow<'static, Automaton>, mata::Error> {
    transducer_to_automaton(transducer, budget).map(Cow::Owned)
}

output_methods!(PyTransducer, automaton);
