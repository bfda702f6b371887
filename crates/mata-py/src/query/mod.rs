//! `Query` and `Expr`. A Rust query borrows its automata, so this one records the expressions
//! and replays them for each question.

mod replay;

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use mata::{Alphabet, LegendKind};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::MutexExt;

use crate::alphabet::{AlphabetArg, PyAlphabet};
use crate::convert::{collect, counted};
use crate::language::PyLanguage;
use crate::limits::{Keywords, run_shared};
use crate::strings::expect_nfa;
use replay::{Found, Leaf, Node, Question, Replay};

/// Boolean expressions over automata, with searches for a word that build only what they visit.
///
/// Start from `automaton`, and combine with `& | - ^ ~`. Given an `alphabet`, only words over it count.
/// A question about some `Language` is answered in its letters, and needs no alphabet.
///
/// >>> query = Query()
/// >>> late_a = query.automaton(Language.from_regex("[ab]*a[ab]{40}"))
/// >>> long = query.automaton(Language.from_regex("[ab]{41,}"))
/// >>> query.find_word(long & ~late_a)[-41]  # The complement would have 2**41 states.
/// 'b'
#[pyclass(name = "Query", module = "mata", frozen)]
pub(crate) struct PyQuery {
    alphabet: Option<Arc<Alphabet>>,
    /// Whether the alphabet could be that of a language, whose symbols are not its letters.
    may_be_of_language: bool,
    /// Operands come before their users.
    nodes: Mutex<Vec<Node>>,
}

/// An expression of a `Query`. Combine those of one query with `& | - ^ ~`.
///
/// >>> query = Query()
/// >>> twos, threes = (query.automaton(Language.from_regex(it)) for it in ["(aa)+", "(aaa)+"])
/// >>> query.shortest_word(twos & threes), query.shortest_word(threes - twos)
/// ('aaaaaa', 'aaa')
#[pyclass(name = "Expr", module = "mata", frozen)]
pub(crate) struct PyExpr {
    query: Py<PyQuery>,
    node: usize,
}

type Witness = PyResult<Option<Found>>;

fn add(query: &Bound<PyQuery>, node: Node) -> PyExpr {
    let mut nodes = query.get().nodes(query.py());
    nodes.push(node);
    PyExpr {
        query: query.clone().unbind(),
        node: nodes.len() - 1,
    }
}

impl PyQuery {
    fn nodes(&self, py: Python) -> MutexGuard<'_, Vec<Node>> {
        let locked = self.nodes.lock_py_attached(py);
        locked.unwrap_or_else(PoisonError::into_inner)
    }

    fn own(&self, expr: &PyExpr) -> PyResult<usize> {
        if std::ptr::eq(expr.query.get(), self) {
            return Ok(expr.node);
        }
        Err(PyValueError::new_err(
            "the expression belongs to another query",
        ))
    }

    fn own_all(&self, exprs: &Bound<PyAny>) -> PyResult<Vec<usize>> {
        collect(exprs, |expr| self.own(expr.cast::<PyExpr>()?.get()))
    }

    /// The nodes that `roots` depend on, operands first.
    fn needed(&self, py: Python, roots: &[usize]) -> Vec<(usize, Node)> {
        let nodes = self.nodes(py);
        let (mut pending, mut needed) = (BTreeSet::from_iter(roots.iter().copied()), Vec::new());
        while let Some(id) = pending.pop_last() {
            pending.extend(nodes[id].operands());
            needed.push((id, nodes[id].clone()));
        }
        needed.reverse();
        needed
    }

    fn ask(
        &self,
        py: Python,
        exprs: &[&PyExpr],
        limits: Option<Keywords>,
        question: Question,
    ) -> Witness {
        let roots = exprs.iter().map(|expr| self.own(expr));
        let roots = roots.collect::<PyResult<Vec<_>>>()?;
        let replay = Replay {
            nodes: self.needed(py, &roots),
            alphabet: self.alphabet.clone(),
            roots,
            question,
        };
        let bytes = replay.leaves().map(|leaf| leaf.nfa().memory_usage()).sum();
        run_shared(py, limits, bytes, move |budget| replay.answer(budget))
    }
}

#[pymethods]
impl PyQuery {
    #[new]
    #[pyo3(signature = (alphabet = None))]
    fn new(alphabet: Option<&Bound<PyAny>>) -> PyResult<Self> {
        let symbols = alphabet.map(|it| it.extract::<AlphabetArg>()).transpose()?;
        Ok(Self {
            alphabet: symbols.map(|it| it.0),
            may_be_of_language: alphabet.is_some_and(|it| it.is_instance_of::<PyAlphabet>()),
            nodes: Mutex::default(),
        })
    }

    /// The words of a `Language`, or of an `Nfa` as it is now.
    fn automaton(this: &Bound<Self>, nfa: &Bound<PyAny>) -> PyResult<PyExpr> {
        let Ok(language) = nfa.cast::<PyLanguage>() else {
            return Ok(add(this, Node::Leaf(Leaf::Automaton(expect_nfa(nfa)?.0))));
        };
        let (query, language) = (this.get(), language.get().0.clone());
        let fits = match language.legend().kind() {
            LegendKind::Numbers => true,
            _ if language.legend().universe().is_some() => !query.may_be_of_language,
            _ => query.alphabet.is_none(),
        };
        if !fits {
            return Err(PyTypeError::new_err(
                "a Language brings its own alphabet: use Query(), or for some characters Query(\"ab\")",
            ));
        }
        Ok(add(this, Node::Leaf(Leaf::Language(language))))
    }

    /// The words that all `operands` have. An empty list gives every word.
    fn all(this: &Bound<Self>, operands: &Bound<PyAny>) -> PyResult<PyExpr> {
        Ok(add(this, Node::And(this.get().own_all(operands)?)))
    }

    /// The words of any of the `operands`.
    fn any(this: &Bound<Self>, operands: &Bound<PyAny>) -> PyResult<PyExpr> {
        Ok(add(this, Node::Or(this.get().own_all(operands)?)))
    }

    /// Some word of `expr`, or None if it is empty.
    #[pyo3(signature = (expr, **limits))]
    fn find_word(&self, py: Python, expr: &PyExpr, limits: Option<Keywords>) -> Witness {
        self.ask(py, &[expr], limits, |query, roots, budget| {
            query.find_word(roots[0], budget)
        })
    }

    /// A shortest word of `expr`, or None. This can be much slower than `find_word`.
    #[pyo3(signature = (expr, **limits))]
    fn shortest_word(&self, py: Python, expr: &PyExpr, limits: Option<Keywords>) -> Witness {
        self.ask(py, &[expr], limits, |query, roots, budget| {
            query.shortest_word(roots[0], budget)
        })
    }

    /// A word of `smaller` that is not a word of `larger`, or None.
    #[pyo3(signature = (smaller, larger, **limits))]
    fn subset_counterexample(
        &self,
        py: Python,
        smaller: &PyExpr,
        larger: &PyExpr,
        limits: Option<Keywords>,
    ) -> Witness {
        self.ask(py, &[smaller, larger], limits, |query, roots, budget| {
            query.subset_counterexample(roots[0], roots[1], budget)
        })
    }

    /// A word of exactly one of the two, or None.
    #[pyo3(signature = (left, right, **limits))]
    fn equivalence_counterexample(
        &self,
        py: Python,
        left: &PyExpr,
        right: &PyExpr,
        limits: Option<Keywords>,
    ) -> Witness {
        self.ask(py, &[left, right], limits, |query, roots, budget| {
            query.equivalence_counterexample(roots[0], roots[1], budget)
        })
    }

    fn __repr__(&self, py: Python) -> String {
        let expressions = counted(self.nodes(py).len() as u64, "expression");
        let symbols = self.alphabet.as_ref().map(|it| counted(it.len(), "symbol"));
        let over = symbols.map(|symbols| format!(" over {symbols}"));
        format!("<Query: {expressions}{}>", over.unwrap_or_default())
    }
}

impl PyExpr {
    fn with(&self, py: Python, other: &Self, node: fn([usize; 2]) -> Node) -> PyResult<Self> {
        let operands = [self.node, self.query.get().own(other)?];
        Ok(add(self.query.bind(py), node(operands)))
    }
}

#[pymethods]
impl PyExpr {
    fn __and__(&self, py: Python, other: &Self) -> PyResult<Self> {
        self.with(py, other, |operands| Node::And(operands.into()))
    }

    fn __or__(&self, py: Python, other: &Self) -> PyResult<Self> {
        self.with(py, other, |operands| Node::Or(operands.into()))
    }

    fn __xor__(&self, py: Python, other: &Self) -> PyResult<Self> {
        self.with(py, other, Node::Xor)
    }

    fn __sub__(&self, py: Python, other: &Self) -> PyResult<Self> {
        self.__and__(py, &other.__invert__(py))
    }

    fn __invert__(&self, py: Python) -> Self {
        add(self.query.bind(py), Node::Not([self.node]))
    }

    fn __bool__(&self) -> PyResult<bool> {
        Err(PyTypeError::new_err(
            "an Expr has no truth value: combine with & | ~, and ask Query.find_word",
        ))
    }

    fn __repr__(&self) -> String {
        format!("<Expr {} of a Query>", self.node)
    }
}
