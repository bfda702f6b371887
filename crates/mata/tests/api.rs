//! The public API of each library crate is that of its snapshot. After a release, lines may be
//! added to a snapshot, and none may be changed or removed.
//!
//! rustdoc names the type of another crate by the private module that defines it, and lists methods
//! by the block that they stand in. Neither is a part of the API, so a line that differs only in
//! these keeps its recorded spelling and place.

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use regex::{Captures, Regex};

/// Each comes after those that it depends on.
const CRATES: [&str; 8] = [
    "mata-core",
    "mata-algos",
    "mata-parse",
    "mata-regex",
    "mata-strings",
    "mata-tracks",
    "mata-solve",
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

/// The public path of each type of the crates seen so far, by its crate and its name.
struct PublicPaths {
    path: Regex,
    known: HashMap<[String; 2], String>,
}

impl PublicPaths {
    fn new() -> Self {
        let path = Regex::new(r"\b(mata_\w+)(?:::[a-z_]+)*::([A-Z]\w*)").unwrap();
        let known = HashMap::new();
        Self { path, known }
    }

    fn key(path: &Captures<'_>) -> [String; 2] {
        [path[1].into(), path[2].into()]
    }

    fn learn(&mut self, api: &str) {
        let declaration = Regex::new(r"pub (?:struct|enum|trait|type) (\S+)").unwrap();
        for declared in declaration.captures_iter(api) {
            if let Some(path) = self.path.captures(&declared[1]) {
                self.known.insert(Self::key(&path), path[0].into());
            }
        }
    }

    fn respell(&self, line: &str) -> String {
        let public = |path: &Captures<'_>| {
            let known = self.known.get(&Self::key(path));
            known.map_or(&path[0], String::as_str).to_owned()
        };
        self.path.replace_all(line, public).into()
    }
}

/// The `recorded` lines that still hold, with each new line of `api` after the one that it follows.
fn renewed(recorded: &str, api: &str, paths: &PublicPaths) -> String {
    let is_promised = |line: &&str| !UNPROMISED.iter().any(|it| line.contains(it));
    let current = Vec::from_iter(api.lines().filter(is_promised).map(|it| paths.respell(it)));
    let mut lines = Vec::from_iter(recorded.lines().map(|it| (paths.respell(it), it)));
    lines.retain(|(meaning, _)| current.contains(meaning));
    let mut place = 0;
    for line in &current {
        match lines.iter().position(|(meaning, _)| meaning == line) {
            Some(at) => place = at,
            None => lines.insert(place, (line.clone(), line)),
        }
        place += 1;
    }
    Vec::from_iter(lines.into_iter().map(|(_, spelling)| spelling)).join("\n")
}

#[test]
fn a_moved_type_keeps_its_line_and_a_changed_one_loses_it() {
    let mut paths = PublicPaths::new();
    paths.learn("pub struct mata_low::text::Old\npub enum mata_low::New");
    let recorded = "fn f(mata_low::a::Old)\nfn g(mata_low::a::Old)\nfn h()";
    let api = "fn h()\nfn f(mata_low::b::c::Old)\nfn g(mata_low::b::New)";
    assert_eq!(
        renewed(recorded, api, &paths),
        "fn f(mata_low::a::Old)\nfn g(mata_low::New)\nfn h()"
    );
}

#[test]
fn the_public_api_is_as_recorded() {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("api");
    let built = Command::new(env!("CARGO"))
        .args([
            "doc",
            "--quiet",
            "--no-deps",
            "--lib",
            "--features",
            "mata/solve",
            "--target-dir",
        ])
        .arg(&target)
        .args(CRATES.iter().flat_map(|name| ["--package", name]))
        .env("RUSTC_BOOTSTRAP", "1")
        .env("RUSTDOCFLAGS", "-Z unstable-options --output-format json")
        .status();
    assert!(built.unwrap().success());

    let mut paths = PublicPaths::new();
    for name in CRATES.map(|name| name.replace('-', "_")) {
        let json = target.join(format!("doc/{name}.json"));
        if !fs::read_to_string(&json).unwrap().contains(FORMAT) {
            assert!(env::var_os("CI").is_none(), "this check needs Rust 1.95");
            return eprintln!("not checked: this Rust describes an API in another format");
        }
        let api = public_api::Builder::from_rustdoc_json(json).omit_blanket_impls(true);
        let api = api.build().unwrap().to_string();
        let recorded = fs::read_to_string(format!("tests/snapshots/api__{name}.snap"));
        let snapshot = renewed(&recorded.unwrap_or_default(), &api, &paths);
        // Only now, so that the crate's own paths were compared as they are.
        paths.learn(&api);
        insta::assert_snapshot!(name, snapshot, "the public API");
    }
}
