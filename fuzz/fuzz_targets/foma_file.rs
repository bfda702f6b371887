//! The reader of the AT&T text of foma and HFST.

#![no_main]

mod formats;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| formats::check(bytes, mata::Format::Foma));
