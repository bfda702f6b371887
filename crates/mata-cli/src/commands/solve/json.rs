//! Answers as JSON objects.

use mata::solve::{Analysis, Answer, Example, Reason, ScriptError, Statistics, Value, Verdict};
use serde_json::{Map, Value as Json, json};

pub(super) fn with_file(object: Json, file: Option<&str>) -> Json {
    match (object, file) {
        (Json::Object(fields), Some(file)) => {
            Json::from_iter([("file".into(), file.into())].into_iter().chain(fields))
        }
        (object, _) => object,
    }
}

pub(super) fn error(error: &ScriptError) -> Json {
    let mut object =
        json!({"error": error.message(), "line": error.line(), "column": error.column()});
    if let Some(file) = error.included_file() {
        object["included_file"] = file.to_string_lossy().into();
    }
    object
}

pub(super) fn verdict(verdict: &Verdict) -> Json {
    let model = (verdict.answer() == Answer::Sat).then(|| values(verdict.model()));
    with_reason(
        json!({"answer": verdict.answer().to_string(), "model": model}),
        verdict.reason(),
    )
}

pub(super) fn analysis(analysis: &Analysis) -> Json {
    let example = |it: &Example| json!({"length": it.length(), "values": values(it.values())});
    let object = json!({
        "answer": analysis.answer().to_string(),
        "example": analysis.example().map(example),
        "counterexample": analysis.counterexample().map(example),
    });
    with_reason(object, analysis.reason())
}

pub(super) fn statistics(statistics: &Statistics) -> Json {
    let seconds = statistics.times().map(|it| (it.0, it.1.as_secs_f64()));
    json!({"seconds": Json::from_iter(seconds), "counts": Json::from_iter(statistics.counts())})
}

fn with_reason(mut object: Json, reason: Option<&Reason>) -> Json {
    if let Some(reason) = reason {
        object["reason"] = reason.to_string().into();
    }
    object
}

pub(super) fn values<'v>(pairs: impl Iterator<Item = (&'v str, &'v Value)>) -> Map<String, Json> {
    pairs.map(|(name, own)| (name.into(), value(own))).collect()
}

/// JSON's readers would join two surrogates into one character, and round a large number.
fn value(value: &Value) -> Json {
    match value {
        Value::Bool(holds) => json!(holds),
        Value::Int(number) => number
            .to_i64()
            .map_or_else(|| json!(number.to_string()), |it| json!(it)),
        Value::String(characters) => value
            .to_text()
            .map_or_else(|| json!(characters), |it| json!(it)),
        Value::Set(members) => json!(members),
        other => json!(other.to_string()),
    }
}
