use mata_parse::regex::RegexOptions;
use serde_json::Value;

use crate::oracle::{accepts, compiled, equivalent, try_compile};

#[test]
fn every_case_of_the_fixture_holds() {
    let options = RegexOptions::new();
    for line in include_str!("../../../../fixtures/regex.jsonl").lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let pattern = case["pattern"].as_str().unwrap();
        if let Some(word) = case["word"].as_str() {
            assert_eq!(
                case["accepts"],
                accepts(&compiled(pattern, &options), word),
                "{line}"
            );
        } else if let Some(other) = case["other"].as_str() {
            let same = equivalent(&compiled(pattern, &options), &compiled(other, &options));
            assert_eq!(case["equivalent"], same, "{line}");
        } else {
            assert_eq!(
                case["error"],
                try_compile(pattern, &options).is_err(),
                "{line}"
            );
        }
    }
}
