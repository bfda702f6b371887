//! A dense table, as JSON.

use mata::{Budget, Language};
use serde_json::{Value, json};

use crate::failure::Failure;
use crate::output;

/// A number with its comma, and the room that a growing text leaves.
const BYTES_PER_CELL: usize = 16;

pub(super) fn to_json(language: &Language, budget: &Budget) -> Result<String, Failure> {
    let (table, legend) = (language.to_table(budget)?, language.legend());
    let mut meter = budget.meter("writing");
    meter.check(0, BYTES_PER_CELL * table.transitions().len())?;
    let classes = (table.classes().iter()).map(|it| {
        Value::from_iter(
            it.ranges()
                .map(|it| json!([it.start().get(), it.end().get()])),
        )
    });
    let mut head = json!({
        "initial": table.initial().get(),
        "dead": table.dead().get(),
        "classes": Value::from_iter(classes),
    });
    if legend.universe().is_none() {
        let labels = (table.classes()[1..].iter()).map(|it| legend.describe(it, budget).map(Some));
        head["labels"] = json!(
            std::iter::once(Ok(None))
                .chain(labels)
                .collect::<Result<Vec<_>, _>>()?
        );
    }
    // The large arrays are written straight out, since a `Value` takes ten times their memory.
    let mut text = output::json(&head);
    text.pop();
    text += &format!(r#","finals":{:?},"transitions":["#, table.finals()).replace(' ', "");
    for row in table.transitions().chunks(table.classes().len()) {
        text += &format!("{row:?},").replace(' ', "");
        meter.step(row.len(), 0, || text.len())?;
    }
    text.pop();
    Ok(text + "]}\n")
}
