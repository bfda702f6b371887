//! The reader of Walnut's automata.

#![no_main]

mod formats;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| formats::check(bytes, mata::Format::Walnut));
