//! Links the command at a fixed address on Linux.
//!
//! A position-independent executable has to patch some 17,000 pointers in 80 pages each time it
//! starts, which takes longer than a small problem does. The libraries, the heap and the stack still
//! get random addresses.

use std::env::var;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let is =
        |name: &str, value: &str| var(format!("CARGO_CFG_TARGET_{name}")).as_deref() == Ok(value);
    let is_static = var("CARGO_CFG_TARGET_FEATURE").is_ok_and(|it| it.contains("crt-static"));
    if is("OS", "linux") && is("ENV", "gnu") && !is_static {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}
