//! The workspace is laid out as docs/architecture.md says.

use std::fs;
use std::path::{Path, PathBuf};

use regex::Regex;

/// The folders of a crate. Each may use those after it.
const LAYERS: [(&str, &[&str]); 4] = [
    (
        "mata-algos",
        &[
            "decide",
            "words",
            "shrink",
            "construct",
            "analysis",
            "support",
        ],
    ),
    ("mata-parse", &["formats", "regex", "model", "text"]),
    ("mata-regex", &["pattern", "decide", "matching", "unfold"]),
    (
        "mata-solve",
        &[
            "script",
            "strings",
            "arithmetic",
            "mona",
            "logic",
            "evaluate",
            "smtlib",
            "expr",
        ],
    ),
];

fn entries(folder: &Path) -> Vec<PathBuf> {
    Vec::from_iter(fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()))
}

fn files_under(path: PathBuf) -> Vec<PathBuf> {
    match path.is_dir() {
        true => entries(&path).into_iter().flat_map(files_under).collect(),
        false => vec![path],
    }
}

#[test]
fn a_folder_uses_only_those_below_it_and_nothing_through_the_root() {
    let path = Regex::new(r"\bcrate::(\w*)").unwrap();
    for (name, layers) in LAYERS {
        let source = Path::new("..").join(name).join("src");
        assert_eq!(
            entries(&source).len(),
            layers.len() + 1,
            "lib.rs and the folders"
        );
        for (at, layer) in layers.iter().enumerate() {
            for file in files_under(source.join(layer)) {
                let text = fs::read_to_string(&file).unwrap();
                let code = text.lines().filter(|it| !it.trim_start().starts_with("//"));
                for used in code.flat_map(|line| path.captures_iter(line)) {
                    assert!(
                        layers[at..].contains(&&used[1]),
                        "{file:?} uses {}",
                        &used[0]
                    );
                }
            }
        }
    }
}

#[test]
fn every_published_crate_has_the_licence() {
    let licence = fs::read_to_string("../../LICENSE").unwrap();
    for folder in entries(Path::new("..")) {
        if folder.join("Cargo.toml").exists() && !folder.ends_with("mata-bench") {
            let own = fs::read_to_string(folder.join("LICENSE")).ok();
            assert_eq!(own.as_ref(), Some(&licence), "{folder:?}");
        }
    }
}
