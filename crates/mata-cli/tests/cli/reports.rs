//! Inputs that users reported, from `fixtures/reports.jsonl`.
//!
//! Each has the `args` of a run among the files of `fixtures/reports`. Its output must have the line
//! `prints`, and neither the text `never` nor the line `never_line`. With `warns`, it must warn.
//! The answers are the other tool's own. Those for DOT labels, Walnut, JFLAP 8, JFLAP's regexes and
//! .NET are model-labelled.

use std::process::Command;

use serde_json::Value;

use crate::shell::root;

#[test]
fn each_reported_input_is_read_as_it_was_meant() {
    let cases = std::fs::read_to_string(root().join("fixtures/reports.jsonl")).unwrap();
    for line in cases.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let run = Command::new(env!("CARGO_BIN_EXE_mata"))
            .args(
                case["args"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .filter_map(Value::as_str),
            )
            .current_dir(root().join("fixtures/reports"))
            .output()
            .unwrap();
        let [output, messages] = [run.stdout, run.stderr].map(|it| String::from_utf8(it).unwrap());
        let has_line = |key: &str| {
            case[key]
                .as_str()
                .map(|it| output.lines().any(|line| line == it))
        };
        let is_right = !output.is_empty()
            && has_line("prints") != Some(false)
            && has_line("never_line") != Some(true)
            && case["never"].as_str().is_none_or(|it| !output.contains(it))
            && (case["warns"] != true || messages.contains("warning"));
        assert!(is_right, "{line}\n{output}{messages}");
    }
}
