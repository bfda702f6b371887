//! Globs. Python's tests hold the dialect `glob` to `fnmatch`.

use fastrand::Rng;
use globset::GlobBuilder;
use mata_core::Budget;
use mata_parse::chars::Universe;
use mata_parse::regex::Dialect::{Glob, PathGlob, Re2};
use mata_parse::regex::{Flag, Matching, to_pattern_with, warnings};
use mata_regex::compile;

use crate::{options, read, runs};

fn random_path_glob(rng: &mut Rng, depth: usize) -> String {
    // Some matchers let a negated class match a slash, so this one leaves it out itself.
    const PIECES: [&str; 11] = [
        "a", "b", ".", "*", "?", "[ab]", "[!a/]", "[.-.b]", r"\*", "a*", "[]a]",
    ];
    let piece = |rng: &mut Rng| match rng.usize(..6) {
        0 if depth > 0 => {
            let mut part = || "a".repeat(rng.usize(..2)) + PIECES[rng.usize(..3)];
            format!("{{{},{}/{},}}", part(), part(), part())
        }
        _ => PIECES[rng.usize(..PIECES.len())].into(),
    };
    let component = |rng: &mut Rng| match rng.usize(..4) {
        0 => "**".into(),
        _ => String::from_iter((0..rng.usize(1..3)).map(|_| piece(rng))),
    };
    let mut components = Vec::from_iter((0..rng.usize(1..4)).map(|_| component(rng)));
    // Within braces, globset takes `**/**` to need a slash.
    components.dedup();
    let glob = components.join("/");
    match rng.usize(..5) {
        0 if depth > 0 && glob != "**" => format!("{{{glob},b/{}}}", random_path_glob(rng, 0)),
        _ => glob,
    }
}

#[test]
fn path_globs_match_what_globset_does() {
    let (mut rng, mut matches) = (Rng::with_seed(1), 0);
    for _ in 0..600 {
        let glob = random_path_glob(&mut rng, 1);
        let mut peer = GlobBuilder::new(&glob);
        let peer = peer.literal_separator(true).backslash_escape(true);
        let peer = peer.empty_alternates(true).build().unwrap();
        let peer = peer.compile_matcher();
        let automaton = compile(&glob, &options(PathGlob), &Budget::new()).unwrap();
        for _ in 0..100 {
            let letter = |_| *rng.choice(b"aaab.//*]").unwrap() as char;
            let path = String::from_iter((0..7).map(letter));
            let path = &path[rng.usize(..=7)..];
            assert_eq!(runs(&automaton, path), peer.is_match(path), "{glob} {path}");
            matches += usize::from(peer.is_match(path));
        }
    }
    assert!(matches > 5000);
}

#[test]
fn globs_are_these_regexes() {
    let same = [
        (Glob, "s3:Get*", "s3:Get.*"),
        (Glob, r"a?\[", r"a.\\\["),
        (Glob, "[!]a-c][]", r"[^\]a-c]\[\]"),
        (Glob, "[z-a]", r"[^\s\S]"),
        (Glob, "[z-a!x]{a,b}", r"[^x]\{a,b\}"),
        (PathGlob, "**/*.{rs,py}", r"(.*/)?[^/]*\.(rs|py)"),
        (PathGlob, "a/**/b/**", "a/(.*/)?b/.*"),
        (PathGlob, "a**b[^c][+-0]", "a[^/]*b[^c/][+-.0]"),
        (PathGlob, "{a/**,{b/**,**/c}}", "[ab]/.*|(.*/)?c"),
    ];
    for (dialect, glob, regex) in same {
        let pattern = read(glob, &options(dialect));
        let regex = read(regex, &options(Re2).with_flag(Flag::DotAll));
        assert_eq!(
            pattern.equivalence_counterexample(&regex),
            Ok(None),
            "{glob}"
        );
    }
    let loose = options(Glob).with_flag(Flag::IgnoreCase);
    let search = read("g[e-f]t?", &loose.with_matching(Matching::Search));
    assert!(search.accepts("s3:GETs") && !search.accepts("s3:GET"));
}

#[test]
fn a_faulty_glob_is_refused_at_its_column() {
    let cases = [
        ("a[b", 2),
        ("{a,{b}", 1),
        ("a}", 2),
        (r"a\", 2),
        ("x[b-a]", 2),
        ("{a/**,b}/c", 4),
    ];
    for (glob, column) in cases {
        let error = compile(glob, &options(PathGlob), &Budget::new()).unwrap_err();
        assert_eq!(error.column(), column, "{glob}");
    }
    let bytes = options(Glob).with_universe(Universe::Bytes);
    assert!(compile("[a-α]", &bytes, &Budget::new()).is_err());
    assert!(compile("a", &options(Glob).with_boolean(true), &Budget::new()).is_err());
    assert!(compile(&"{".repeat(20_000), &options(PathGlob), &Budget::new()).is_err());
}

#[test]
fn what_a_shell_reads_otherwise_gets_a_warning() {
    let cases = [
        (Glob, "*.{c,h}", Some(3)),
        (Glob, "[^a]", Some(2)),
        (Glob, "[[:digit:]]", Some(1)),
        (Glob, "home/${aws:username}/**", None),
        (PathGlob, "src/**.rs", Some(5)),
        (PathGlob, "v{1..3}", Some(2)),
        (PathGlob, "{.,..}/**/*.{c,h}", None),
    ];
    for (dialect, glob, column) in cases {
        let found = warnings(glob, &options(dialect), &Budget::new()).unwrap();
        assert_eq!(found.first().map(|it| it.column()), column, "{glob}");
    }
}

#[test]
fn a_glob_is_written_as_a_regex() {
    let (options, budget) = (options(PathGlob), Budget::new());
    let glob = compile("*.c", &options, &budget).unwrap();
    let written = to_pattern_with(glob.nfa(), glob.classes(), &options, &budget);
    assert_eq!(written.unwrap(), r"[^/]*\.c");
}
