"""Fast finite automata.

`Language` is a set of words that knows what its letters are: start there for regexes and files.
`Pattern` answers questions about regexes without building their automata, whatever their counts.
`Nfa` is the automaton underneath, with integer states and symbols, for authors of solvers.
`solve` and `Solver` decide SMT-LIB's string constraints and linear arithmetic.
`solve_mona` decides WS1S, a logic of numbers and finite sets. `Solutions` lists a formula's models.
`audit` finds the redundant rules of a filter or a lexer, and `mata.distributed` uses a cluster.

The examples in these docstrings assume `from mata import *`.

>>> Language.from_regex("a+").subset_counterexample(Language.from_regex("(aa)*"))
'a'
"""

from mata import _memory
from mata._errors import (
    AlphabetError,
    GraphvizError,
    LimitError,
    MataError,
    MemoryLimitError,
    ParseError,
    ParseWarning,
    PickleError,
    RegexError,
    SegmentError,
    StateLimitError,
    TimeLimitError,
    TransducerError,
    WriteWarning,
)
from mata._mata import (
    ANY,
    EPSILON,
    Alphabet,
    Expr,
    Language,
    Nfa,
    Noodle,
    Pattern,
    Piece,
    Query,
    Rule,
    Segmentation,
    Simulation,
    Solutions,
    Solver,
    StableCase,
    SymbolNames,
    Transducer,
    audit,
    default_max_memory,
    noodlify,
    read_files,
    read_rules,
    set_default_max_memory,
    solve,
    solve_mona,
    stabilize,
)
from mata._mata import VERSION as _VERSION
from mata._picture import Picture
from mata._plotting import plot
from mata._progress import Progress
from mata._table import Table
from mata._types import (
    Analysis,
    AuditReport,
    Comparison,
    Edge,
    Example,
    Finding,
    Overlap,
    Progression,
    Verdict,
)

__version__: str = _VERSION

__all__ = [
    "ANY",
    "EPSILON",
    "Alphabet",
    "AlphabetError",
    "Analysis",
    "AuditReport",
    "Comparison",
    "Edge",
    "Example",
    "Expr",
    "Finding",
    "GraphvizError",
    "Language",
    "LimitError",
    "MataError",
    "MemoryLimitError",
    "Nfa",
    "Noodle",
    "Overlap",
    "ParseError",
    "ParseWarning",
    "Pattern",
    "PickleError",
    "Picture",
    "Piece",
    "Progress",
    "Progression",
    "Query",
    "RegexError",
    "Rule",
    "SegmentError",
    "Segmentation",
    "Simulation",
    "Solutions",
    "Solver",
    "StableCase",
    "StateLimitError",
    "SymbolNames",
    "Table",
    "TimeLimitError",
    "Transducer",
    "TransducerError",
    "Verdict",
    "WriteWarning",
    "audit",
    "default_max_memory",
    "noodlify",
    "plot",
    "read_files",
    "read_rules",
    "set_default_max_memory",
    "solve",
    "solve_mona",
    "stabilize",
]

# Tracebacks and pickles then name the public place of a class, which never moves.
for _name in __all__:
    if isinstance(_class := globals()[_name], type) and _class.__module__ != __name__:
        _class.__module__ = __name__

set_default_max_memory(_memory.default_limit())
