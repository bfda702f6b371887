//! The `console` blocks of the README and the manual say what the command prints.

use std::fs;

use crate::shell::{root, run_in};

/// Each command of a page, with the output that follows it.
fn examples_of(page: &str) -> Vec<(String, String)> {
    let mut examples: Vec<(String, String)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        assert!(
            block.starts_with("$ "),
            "a console block starts with a command: {block}"
        );
        for line in block.lines().take_while(|&line| line != "```") {
            match (line.strip_prefix("$ "), examples.last_mut()) {
                (Some(command), _) => examples.push((command.into(), String::new())),
                (None, Some((command, _))) if command.ends_with('\\') => {
                    *command += &format!("\n{line}")
                }
                (None, last) => last.unwrap().1 += &format!("{line}\n"),
            }
        }
    }
    examples
}

#[test]
fn console_blocks_are_true() {
    let manual = fs::read_dir(root().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let pages = manual.filter(|path| path.extension().is_some_and(|it| it == "md"));
    let mut count = 0;
    for page in pages.chain([root().join("README.md")]) {
        for (command, expected) in examples_of(&fs::read_to_string(&page).unwrap()) {
            assert_eq!(
                run_in(&root(), &command).0,
                expected,
                "{}: {command}",
                page.display()
            );
            count += 1;
        }
    }
    assert!(count > 0);
}
