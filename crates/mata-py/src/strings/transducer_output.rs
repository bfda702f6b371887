//! A `Transducer` to and from levels, text, pictures and pickles.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::PathBuf;

use mata::sketch::Sketch;
use mata::strings::{NamedTransducer, Transducer, transducer_to_automaton};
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
        let mut table = names.map(|it| it.try_borrow_mut()).transpose()?;
        let table = table.as_mut().map(|it| &mut it.0);
        let named = run(py, limits, |budget| {
            NamedTransducer::from_automaton(&automaton, table, budget)
        })?;
        if names.is_none() && named.table().is_some() {
            let message = "the symbols are numbered from 0 in the order of their names, which `names` \
                           lists; pass a SymbolNames as `names` to choose their numbers";
            warn(py, message.into())?;
        }
        Ok(named.into())
    }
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
        let (nfa, levels) =
            self.unary(py, limits, |it, budget| it.transducer().to_levels(budget))?;
        Ok((nfa.into(), levels.into()))
    }

    /// Like `to_levels`, but each transition leads to the next level. For a length-preserving
    /// transducer, the words of that automaton are the tuples with their letters interleaved.
    #[pyo3(signature = (**limits))]
    fn to_levels_without_jumps(
        &self,
        py: Python,
        limits: Option<Keywords>,
    ) -> PyResult<(PyNfa, Numbers)> {
        let (nfa, levels) = self.unary(py, limits, |this, budget| {
            this.transducer().to_levels_without_jumps(budget)
        })?;
        Ok((nfa.into(), levels.into()))
    }

    /// For pickles: whether its `names` are numbered by a table, and not by their code points.
    fn _has_table(&self) -> bool {
        self.0.table().is_some()
    }

    /// For pickles: the same transducer with these `names`, in the order of their symbols.
    fn _with_names(&self, names: Vec<String>, is_table: bool) -> Self {
        let named = NamedTransducer::clone(&self.0);
        Self::from(match is_table {
            true => named.with_table(names.into_iter().collect()),
            false => named.with_characters(names.iter().flat_map(|it| it.chars())),
        })
    }

    /// What `plot` draws: the automaton of `to_levels`, some of its states, the arrows and a caption.
    fn _sketch(&self, py: Python, names: Option<HashMap<u32, String>>) -> PyResult<Drawing> {
        self.unary(py, None, move |this, budget| {
            let automaton = transducer_to_automaton(this.transducer(), budget)?;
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
    named: &NamedTransducer,
    budget: &Budget,
) -> Result<Cow<'static, Automaton>, mata::Error> {
    named.to_automaton(budget).map(Cow::Owned)
}

output_methods!(PyTransducer, automaton);
