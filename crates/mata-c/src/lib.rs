//! The C interface of mata. `include/mata.h` is made from this crate, and has its conventions.
//!
//! All `unsafe` code is in `boundary/`, which turns pointers into references. The other modules only
//! call the library. The crate exports nothing to Rust, so only C can make the arguments.

// Exporting a symbol counts as unsafe code. `boundary/` is the only place with unsafe blocks.
#![allow(unsafe_code, unreachable_pub)]
// C has no namespaces, so the variants of an enum start with the name of the library.
#![allow(clippy::enum_variant_names)]

mod analysis;
mod boundary;
mod budget;
mod constructions;
/// cbindgen:ignore
mod detail;
mod files;
mod nfa;
mod noodles;
mod questions;
mod regex;
mod solver;
mod transducer;
mod words;
