//! The commands and flags are released: one may be added to the snapshot, but none may go.

use crate::shell::{root, run_in};

fn output(line: &str) -> String {
    let (text, status) = run_in(&root(), line);
    assert_eq!(status, 0, "{line}: {text}");
    text
}

/// The commands of `parent`, which is the program or one of its commands.
fn commands(parent: &str) -> Vec<String> {
    let help = output(&format!("{parent} --help"));
    let listed = help.lines().skip_while(|&line| line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next());
    names
        .filter(|&name| name != "help")
        .map(String::from)
        .collect()
}

/// The values that flags had in a release, for those flags that have gained some since.
const RELEASED_VALUES: [&str; 5] = [
    "mata, dot, regex",
    "explicit, ba, timbuk, att, att-symbols, jflap, aalpy",
    "mata, ba, timbuk, att, jflap, dot, vtf",
    "re2, pcre, python, js",
    "plain, slashes, snort",
];

/// Puts the values of each release on a line of their own, so that the released lines stay.
fn with_later_values_apart(line: &str) -> String {
    let Some((before, list)) = line.split_once("[possible values: ") else {
        return line.into();
    };
    let mut values = Vec::from_iter(list.trim_end_matches(']').split(", "));
    let mut lines = Vec::new();
    for released in RELEASED_VALUES {
        if released.split(", ").all(|it| values.contains(&it)) {
            values.retain(|value| released.split(", ").all(|it| it != *value));
            lines.push(released.to_owned());
        }
    }
    lines.extend((!values.is_empty()).then(|| values.join(", ")));
    let later = String::from_iter(lines[1..].iter().map(|it| format!("\n    and: {it}")));
    format!("{before}[possible values: {}]{later}", lines[0])
}

/// The order of the sections is no part of the promise, and the snapshot has the limits last.
fn with_limits_last(reference: &str) -> impl Iterator<Item = &str> {
    let mut is_in_limits = false;
    let (limits, others): (Vec<_>, Vec<_>) = reference.lines().partition(|line| {
        if line.starts_with(char::is_alphabetic) {
            is_in_limits = *line == "Limits:";
        }
        is_in_limits
    });
    // Some commands had `--threads` before all did, and there it stays after the flag that it followed.
    let (mut others, mut limits) = (others, limits);
    let starts = |line: &str, flag: &str| line.trim().starts_with(flag);
    let released = |line: &&str| starts(line, "--rule-timeout") || line.contains("values: race,");
    if let Some(before) = others.iter().position(released) {
        let next_flag = (before + 1..).find(|&at| starts(others[at], "-")).unwrap();
        let threads = limits.iter().position(|line| starts(line, "--threads"));
        others.insert(next_flag, limits.remove(threads.unwrap()));
    }
    others.into_iter().chain(limits)
}

#[test]
fn flags_of_every_command() {
    let mut all = String::new();
    let nested = commands("mata transducer")
        .into_iter()
        .map(|it| format!("transducer {it}"));
    for command in commands("mata").into_iter().chain(nested) {
        let help = output(&format!("mata {command} --help"));
        let (reference, examples) = help.split_once("\nExample").unwrap();
        assert!(examples.contains(&format!("mata {command} ")));
        for line in with_limits_last(reference).map(str::trim) {
            if line.starts_with("Usage:") {
                all += &format!("\n{line}\n");
            } else if line.starts_with('-') {
                all += &format!("\n  {}", line.split("  ").next().unwrap());
            } else if line.starts_with("[default") || line.starts_with("[possible") {
                all += &format!(" {}", with_later_values_apart(line));
            }
        }
        all += "\n";
    }
    insta::assert_snapshot!(all);
}

#[test]
fn completions_know_every_command() {
    let commands = commands("mata");
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = output(&format!("mata completions {shell}"));
        assert!(
            commands.iter().all(|command| script.contains(command)),
            "{shell}"
        );
    }
}
