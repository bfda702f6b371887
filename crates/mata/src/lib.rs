//! A fast and simple finite-automata library.
//!
//! There are two levels. A [`Language`] knows what its symbols mean, so languages from regexes and
//! files can be combined freely, and answers come in the user's own letters:
//!
//! ```
//! use mata::Language;
//!
//! let strict = Language::from_regex(r"[a-z]+@[a-z]+\.com")?;
//! let loose = Language::from_regex(r"\w+@\w+\.\w+")?;
//! assert!(strict.is_subset(&loose)?);
//! let witness = loose.subset_counterexample(&strict)?.unwrap();
//! assert!(loose.accepts(&witness) && !strict.accepts(&witness));
//! # Ok::<(), mata::Error>(())
//! ```
//!
//! An [`Nfa`] is for solver authors: integer states and symbols, with the algorithms as functions.
//!
//! ```
//! use mata::{Nfa, intersect, is_empty};
//!
//! let mut odd = Nfa::new();
//! odd.add_initial(0);
//! odd.add_final(1);
//! odd.add_transition(0, 'a', 1);
//! odd.add_transition(1, 'a', 0);
//! let mut even = odd.clone();
//! even.set_finals([0.into()]);
//! assert!(is_empty(&intersect(&odd, &even)));
//! ```
//!
//! | for | see |
//! |---|---|
//! | regexes and files, without minterms | [`Language`] |
//! | questions about regexes, whatever their counts | [`Pattern`] |
//! | states and transitions | [`Nfa`], [`Delta`], [`Alphabet`] |
//! | algorithms | [`determinize`], [`intersect`], [`is_subset`], [`minimize`], [`reduce`], [`Query`] |
//! | limits on time, memory and states | [`Budget`], [`memory_ceiling`] |
//! | files and pictures | [`Automaton`], [`Reader`], [`Format`], [`read_nfa`] |
//! | dialects and character classes | [`regex`], [`chars`] |
//! | redundant rules in a filter list | [`audit`] |
//! | `.emp` programs | [`emp`] |
//! | lengths, noodles and transducers | [`strings`] |
//! | automata over many bit tracks | the module `tracks`, with the feature of that name |
//! | SMT-LIB scripts and MONA programs | the module `solve`, with the feature of that name |
//!
//! Nearly all but `Language`, `audit` and `emp` comes from the crates `mata-core`, `mata-algos`,
//! `mata-parse`, `mata-regex`, `mata-strings`, `mata-tracks` and `mata-solve`, which can be used alone.
//!
//! # Features
//!
//! | feature | for | by default |
//! |---|---|---|
//! | `jflap` | reading and writing JFLAP's files | on |
//! | `json` | rule lists in JSON, and the baselines of audits | on |
//! | `unicode-names` | `\N{name}` in Python's regexes | on |
//! | `tracks` | the module `tracks` | off |
//! | `solve` | the module `solve`, and `tracks` | off |
//!
//! Without one of the first three, an input that needs it gets an error that names it.

#![forbid(unsafe_code)]

pub mod audit;
pub mod emp;
mod error;
mod language;
mod memory;
pub mod strings;

pub use error::{Error, ErrorKind};
pub use language::{Comparison, Language, LetterSamples, LetterWords, to_text};
pub use mata_algos::*;
pub use mata_core::*;
pub use mata_parse::*;
pub use mata_regex::Pattern;
pub use memory::{available_memory, memory_ceiling};

/// Regular expressions in the dialects of RE2, PCRE, Python and JavaScript, to and from automata.
pub mod regex {
    pub use mata_parse::regex::*;
    pub use mata_regex::compile;
}

/// Automata whose letters have one bit for each of many tracks.
#[cfg(feature = "tracks")]
pub mod tracks {
    pub use mata_tracks::*;
}

/// A solver for SMT-LIB's strings and linear integer arithmetic, and for MONA's WS1S.
#[cfg(feature = "solve")]
pub mod solve {
    pub use mata_solve::*;
}

/// Runs the Rust examples of the README and the manual.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($(#[$condition:meta])? $name:ident: $path:literal,)*) => {$(
            $(#[$condition])?
            #[doc = include_str!(concat!("../../../", $path))]
            mod $name {}
        )*};
    }

    pages! {
        readme: "README.md",
        architecture: "docs/architecture.md",
        c: "docs/c.md",
        cli: "docs/cli.md",
        contributing: "docs/contributing.md",
        counting: "docs/counting.md",
        dialects: "docs/dialects.md",
        format: "docs/format.md",
        libmata: "docs/libmata.md",
        limits: "docs/limits.md",
        #[cfg(feature = "solve")]
        logic: "docs/logic.md",
        minimization: "docs/minimization.md",
        operations: "docs/operations.md",
        other_formats: "docs/other-formats.md",
        performance: "docs/performance.md",
        python: "docs/python.md",
        recipes: "docs/recipes.md",
        regex: "docs/regex.md",
        #[cfg(feature = "solve")]
        smtlib: "docs/smtlib.md",
        strings: "docs/strings.md",
        tutorial: "docs/tutorial.md",
    }
}
