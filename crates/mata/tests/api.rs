//! The public API of each library crate is that of its snapshot. After a release, lines may be
//! added to a snapshot, and none may be changed or removed.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

const CRATES: [&str; 5] = [
    "mata-core",
    "mata-algos",
    "mata-parse",
    "mata-strings",
    "mata",
];
/// The version of rustdoc's JSON that the snapshots were made from, that of Rust 1.95.
const FORMAT: &str = r#""format_version":57"#;
/// Automatic traits other than `Send` and `Sync` are no part of the promise.
const UNPROMISED: [&str; 4] = [
    "::Freeze ",
    "Unpin ",
    "UnwindSafe ",
    "::StructuralPartialEq ",
];

#[test]
fn the_public_api_is_as_recorded() {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("api");
    let built = Command::new(env!("CARGO"))
        .args(["doc", "--quiet", "--no-deps", "--lib", "--target-dir"])
        .arg(&target)
        .args(CRATES.iter().flat_map(|name| ["--package", name]))
        .env("RUSTC_BOOTSTRAP", "1")
        .env("RUSTDOCFLAGS", "-Z unstable-options --output-format json")
        .status();
    assert!(built.unwrap().success());

    for name in CRATES.map(|name| name.replace('-', "_")) {
        let json = target.join(format!("doc/{name}.json"));
        if !fs::read_to_string(&json).unwrap().contains(FORMAT) {
            assert!(env::var_os("CI").is_none(), "this check needs Rust 1.95");
            return eprintln!("not checked: this Rust describes an API in another format");
        }
        let api = public_api::Builder::from_rustdoc_json(json).omit_blanket_impls(true);
        let api = api.build().unwrap().to_string();
        let is_promised = |line: &&str| !UNPROMISED.iter().any(|it| line.contains(it));
        let lines: Vec<_> = api.lines().filter(is_promised).collect();
        insta::assert_snapshot!(name, lines.join("\n"), "the public API");
    }
}
