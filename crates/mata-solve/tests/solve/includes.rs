//! MONA programs of several files, and what a program asks for that is passed over.

use std::fs;

use mata_core::Budget;
use mata_solve::{Analysis, Answer, MonaProgram, ScriptError, Solutions, solve_mona};

/// Solves the first of these files.
fn solve_files(files: &[(&str, &str)], budget: &Budget) -> Result<Analysis, ScriptError> {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("lib")).unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let path = folder.path().join(files[0].0);
    MonaProgram::new(files[0].1).with_path(&path).solve(budget)
}

#[test]
fn a_file_is_found_from_the_one_that_includes_it() {
    let files = [
        (
            "main.mona",
            r#"var1 x; include "lib/a.mona"; include "lib/both.mona"; big(x);"#,
        ),
        (
            "lib/a.mona",
            "\u{feff}include \"b.mona\";\r\npred big(var1 p) = p > n; # no line break",
        ),
        (
            "lib/b.mona",
            r#"const n = 4; /* include "a.mona"; */ include "../lib/both.mona";"#,
        ),
        ("lib/both.mona", "x ~= 5;"),
    ];
    let analysis = solve_files(&files, &Budget::new()).unwrap();
    assert_eq!(
        analysis.example().unwrap().value("x").unwrap().to_string(),
        "6"
    );
}

#[test]
fn an_error_names_the_file_that_it_is_in() {
    let main = "true;\ninclude \"lib/a.mona\";\n  y = y;";
    for (included, file, place, message) in [
        ("\n\n x = x;", Some("a.mona"), (3, 2), "`x` is not declared"),
        (
            "true;\ntrue;\n\n\ntrue;",
            None,
            (3, 3),
            "`y` is not declared",
        ),
        (
            "/* open",
            Some("a.mona"),
            (1, 1),
            "this comment is never closed",
        ),
        (
            r#"include "a.mona";"#,
            Some("a.mona"),
            (1, 9),
            "includes itself",
        ),
        (
            r#"include "../main.mona";"#,
            Some("a.mona"),
            (1, 9),
            "includes itself",
        ),
        (
            r#"include "é.mona";"#,
            Some("a.mona"),
            (1, 9),
            "cannot include `\"é.mona\"`",
        ),
        (
            "include a;",
            Some("a.mona"),
            (1, 9),
            "expected the name of a file",
        ),
    ] {
        let files = [("main.mona", main), ("lib/a.mona", included)];
        let error = solve_files(&files, &Budget::new()).unwrap_err();
        let name = error
            .included_file()
            .and_then(|it| it.file_name()?.to_str());
        assert_eq!(
            (name, (error.line(), error.column())),
            (file, place),
            "{error}"
        );
        assert!(error.message().contains(message), "{error}");
    }
}

#[test]
fn files_that_double_each_other_stop_at_the_limit() {
    let twice = |at: usize| {
        (
            format!("{at}.mona"),
            format!("include \"{}.mona\";", at + 1).repeat(2),
        )
    };
    let files = Vec::from_iter(
        (0..40)
            .map(twice)
            .chain([("40.mona".into(), "true;".into())]),
    );
    let files = Vec::from_iter(files.iter().map(|it| (&*it.0, &*it.1)));
    let error = solve_files(&files, &Budget::new().with_max_memory(1 << 18)).unwrap_err();
    assert!(error.is_limit(), "{error}");
}

#[test]
fn an_export_is_its_formula_and_gets_a_note() {
    let (program, budget) = ("var1 p;\nexecute export(\"a.dfa\", p < p);", Budget::new());
    let analysis = solve_mona(program, &budget).unwrap();
    let note = "line 2 column 9: this `export` is passed over, and no file is written";
    assert_eq!(
        (analysis.answer(), Vec::from_iter(analysis.notes())),
        (Answer::Valid, vec![note])
    );
    assert!(
        Solutions::of_mona(program, &budget)
            .unwrap()
            .notes()
            .eq([note])
    );
    assert_eq!(solve_mona("true;", &budget).unwrap().notes().count(), 0);
}
