//! The workspace is laid out as docs/architecture.md says.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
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
            "negate",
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
            "script", "rewrite", "strings", "integers", "engine", "mona", "logic", "evaluate",
            "smtlib", "expr", "support",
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

/// The names that lead from the root of a crate to a module or an item.
type Names = Vec<String>;

/// A path in the code of a module, from the root, and the name by which the module knows its end.
struct Mention {
    path: Names,
    name: String,
}

/// The modules of one crate, each with the paths into that crate that its code has.
struct Modules(BTreeMap<Names, Vec<Mention>>);

impl Modules {
    /// Reads `files`, each of which is a path below `src` with its text. Unit tests are left out.
    fn new(files: &[(PathBuf, String)]) -> Self {
        let comment_or_literal = r##"//.*|(?s:r#".*?"#|"(?:\\.|[^"\\])*")|'\\?.'"##;
        let tests = r"(?s:#\[cfg\(test\)\]\s*mod \w+ \{.*?\n\})";
        let token = Regex::new(&format!(r"{tests}|{comment_or_literal}|(\w+|::|\S)")).unwrap();
        let names_of = |file: &Path| {
            let parts = file.with_extension("");
            let mut names = Names::from_iter(parts.iter().map(|it| it.to_string_lossy().into()));
            names.pop_if(|it| ["mod", "lib", "main"].contains(&it.as_str()));
            names
        };
        let known = BTreeSet::from_iter(files.iter().map(|(file, _)| names_of(file)));
        let mut modules = BTreeMap::new();
        for (file, text) in files.iter().filter(|it| !it.0.ends_with("tests.rs")) {
            let code = token.captures_iter(text).filter_map(|it| it.get(1));
            let tokens = Vec::from_iter(code.map(|it| it.as_str()));
            let (module, mut mentions, mut rest) = (names_of(file), Vec::new(), &tokens[..]);
            while let [before, first, ..] = *rest {
                rest = &rest[1..];
                let is_local = ["crate", "super", "self"].contains(&first)
                    || known.contains(&[&module[..], &[first.into()]].concat());
                if before != "::" && is_local && rest.get(1) == Some(&"::") {
                    read_paths(&mut rest, module.clone(), &mut mentions);
                }
            }
            modules.insert(module, mentions);
        }
        Self(modules)
    }

    /// The module that defines what `path` names, past all imports and re-exports.
    fn home<'a>(&'a self, path: &'a [String]) -> &'a [String] {
        let mut prefixes = (0..=path.len()).rev().map(|length| &path[..length]);
        let module = prefixes.find(|&it| self.0.contains_key(it)).unwrap();
        let mut mentions = self.0[module].iter();
        let is_import = |it: &&Mention| Some(&it.name) == path.get(module.len()) && it.path != path;
        (mentions.find(is_import)).map_or(module, |import| self.home(&import.path))
    }

    /// For each file or folder, its neighbours that it uses. A folder uses what its files do.
    fn uses(&self) -> BTreeMap<&[String], BTreeSet<&[String]>> {
        let mut uses = BTreeMap::<_, BTreeSet<_>>::new();
        for (user, mentions) in &self.0 {
            for used in mentions.iter().map(|it| self.home(&it.path)) {
                if let Some(fork) = user.iter().zip(used).position(|(a, b)| a != b) {
                    uses.entry(&user[..=fork])
                        .or_default()
                        .insert(&used[..=fork]);
                }
            }
        }
        uses
    }

    /// A shortest circle through each module that is on one, by breadth-first search.
    fn circles(&self) -> BTreeSet<String> {
        let uses = self.uses();
        let circle_through = |start| {
            let (mut walks, mut seen) = (VecDeque::from([vec![start]]), BTreeSet::new());
            while let Some(walk) = walks.pop_front() {
                for &next in uses.get(walk[walk.len() - 1]).into_iter().flatten() {
                    if next == start {
                        return Some(walk);
                    }
                    walks.extend(seen.insert(next).then(|| [&walk[..], &[next]].concat()));
                }
            }
            None
        };
        // A circle is written from its least module, so that it is listed once.
        let written = |mut circle: Vec<&[String]>| {
            let least = (0..circle.len()).min_by_key(|&at| circle[at]).unwrap();
            circle.rotate_left(least);
            circle.push(circle[0]);
            Vec::from_iter(circle.iter().map(|it| it.join("/"))).join(" -> ")
        };
        (uses.keys().copied().filter_map(circle_through).map(written)).collect()
    }
}

/// Takes a path, or a tree of them such as `super::{a::B, c as d}`, that goes on from `path`.
fn read_paths(tokens: &mut &[&str], mut path: Names, mentions: &mut Vec<Mention>) {
    loop {
        match *tokens.split_off_first().unwrap() {
            "{" => {
                while tokens[0] != "}" {
                    read_paths(tokens, path.clone(), mentions);
                    *tokens = tokens.strip_prefix(&[","]).unwrap_or(tokens);
                }
                *tokens = &tokens[1..];
                return;
            }
            "crate" => path.clear(),
            "super" => path.truncate(path.len() - 1),
            "self" => {}
            name => path.push(name.into()),
        }
        match tokens.strip_prefix(&["::"]) {
            Some(rest) => *tokens = rest,
            None => break,
        }
    }
    let mut name = path.last().cloned().unwrap_or_default();
    if let ["as", alias, rest @ ..] = *tokens {
        (name, *tokens) = (alias.to_string(), rest);
    }
    mentions.push(Mention { path, name });
}

#[test]
fn no_neighbouring_modules_use_each_other_in_a_circle() {
    let mut circles = Vec::new();
    for folder in entries(Path::new("..")) {
        let source = folder.join("src");
        let files = files_under(source.clone()).into_iter();
        let files = files.filter(|it| it.extension().is_some_and(|it| it == "rs"));
        let files = Vec::from_iter(files.map(|file| {
            let text = fs::read_to_string(&file).unwrap();
            (file.strip_prefix(&source).unwrap().into(), text)
        }));
        let own = Modules::new(&files).circles();
        circles.extend(own.iter().map(|it| format!("{}: {it}", source.display())));
    }
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn a_circle_is_found_however_its_paths_are_written() {
    let circles = |last: &str| {
        let files = [
            ("lib.rs", "pub use a::First as Renamed;"),
            ("a.rs", "use super::{b::{self, Second}, Other};"),
            ("b/mod.rs", "pub struct Second;"),
            ("b/inner.rs", "fn f() { super::super::c::g::<u8>() }"),
            ("c.rs", last),
        ];
        Vec::from_iter(Modules::new(&files.map(|(a, b)| (a.into(), b.into()))).circles())
    };
    for closing in [
        "use crate::a::First;",
        "use super::a;",
        "use crate::Renamed;",
    ] {
        assert_eq!(circles(closing), ["a -> b -> c -> a"], "{closing}");
    }
    for harmless in [
        "use crate::Other; // use crate::a;",
        r#"const PATH: (char, &str) = ('"', "crate::a");"#,
        "#[cfg(test)]\nmod tests {\n    use crate::a;\n}",
    ] {
        assert!(circles(harmless).is_empty(), "{harmless}");
    }
}

#[test]
fn the_table_of_crates_has_exactly_their_dependencies() {
    let page = fs::read_to_string("../../docs/architecture.md").unwrap();
    for folder in entries(Path::new("..")) {
        let name = folder.file_name().unwrap().to_str().unwrap();
        let manifest = fs::read_to_string(folder.join("Cargo.toml")).unwrap();
        let (_, dependencies) = manifest.split_once("[dependencies]\n").unwrap();
        let lines = dependencies.lines().take_while(|line| !line.is_empty());
        let names = lines.filter_map(|line| line.split(['.', ' ']).next());
        let used = BTreeSet::from_iter(names.map(|it| it.trim_start_matches("mata-")));

        let start = format!("| `{name}` |");
        let row = page.lines().find(|it| it.starts_with(&start)).unwrap();
        let cells = row.split('|').skip(3);
        let listed = cells.flat_map(|cell| cell.split([' ', ',', '(', ')']));
        let listed = BTreeSet::from_iter(listed.filter(|it| !it.is_empty()));
        assert_eq!(listed, used, "{name}");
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
