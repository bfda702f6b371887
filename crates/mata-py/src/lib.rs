//! The extension module `mata._mata`. It converts arguments, results and errors, and leaves the
//! work to crate `mata`. Doc comments here are Python docstrings.

#![cfg(feature = "python")]
#![forbid(unsafe_code)]
#![allow(
    unexpected_cfgs,
    reason = "`pymethods` expands to targets that stable Rust does not know"
)]

mod alphabet;
mod convert;
mod dot;
mod editing;
mod errors;
mod iterator;
mod language;
mod limits;
mod memory;
mod nfa;
mod operand;
mod output;
mod pattern;
mod progress;
mod query;
mod reading;
mod results;
mod rules;
mod signals;
mod solutions;
mod solver;
mod strings;
mod syntax;
mod table;

use pyo3::prelude::*;

/// The compiled part of mata. Import its names from `mata`.
#[pymodule]
mod _mata {
    #[pymodule_export]
    use crate::{
        alphabet::{PyAlphabet, PySymbolNames},
        dot::{libmata_dot, styled_dot},
        language::{PyLanguage, read_files},
        limits::set_default_max_memory,
        memory::{default_max_memory, memory_ceiling},
        nfa::{PyNfa, PySimulation},
        output::write_atomically,
        pattern::PyPattern,
        query::{PyExpr, PyQuery},
        reading::decode,
        rules::{PyRule, audit_rules, compile_audit, read_rules},
        solutions::PySolutions,
        solver::{PySolver, solve, solve_mona},
        strings::{
            PyNoodle, PyPiece, PySegmentation, PyStableCase, PyTransducer, noodlify, stabilize,
        },
    };

    #[pymodule_export]
    const EPSILON: u32 = mata::Symbol::EPSILON.get();
    #[pymodule_export]
    const ANY: u32 = mata::strings::Transducer::ANY.get();
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
