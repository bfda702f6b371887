//! Writing Markdown.

use super::stats::median;
use crate::table::MISSING;

#[derive(Debug, Default)]
pub(super) struct Page(String);

impl Page {
    pub(super) fn text(&self) -> &str {
        &self.0
    }

    pub(super) fn heading(&mut self, text: &str) {
        self.paragraph(&format!("## {text}"));
    }

    pub(super) fn paragraph(&mut self, text: &str) {
        self.0.extend([text, "\n\n"]);
    }

    /// A table whose `header` is separated by `|`. The columns after the first `labels` are
    /// numbers, and stand to the right.
    pub(super) fn table(
        &mut self,
        header: &str,
        labels: usize,
        rows: impl IntoIterator<Item = Vec<String>>,
    ) {
        let columns = 0..header.split('|').count();
        let rule = columns.map(|column| if column < labels { "---|" } else { "--:|" });
        self.0 += &format!("| {header} |\n|{}\n", rule.collect::<String>());
        for row in rows {
            let cells: Vec<_> = row.iter().map(|cell| escaped(cell)).collect();
            self.0 += &format!("| {} |\n", cells.join(" | "));
        }
        self.0.push('\n');
    }
}

fn escaped(text: &str) -> String {
    let marked = text.chars().flat_map(|character| {
        let backslash = "\\|*`<[".contains(character).then_some('\\');
        backslash.into_iter().chain([character])
    });
    marked.collect()
}

/// Three significant digits, or all the whole ones.
pub(super) fn figure(value: f64) -> String {
    if !value.is_finite() {
        return MISSING.to_owned();
    }
    let magnitude = if value > 0.0 {
        value.log10().floor()
    } else {
        2.0
    };
    format!("{value:.*}", (2.0 - magnitude).clamp(0.0, 6.0) as usize)
}

pub(super) fn factor(value: f64) -> String {
    figure(value) + if value.is_finite() { "×" } else { "" }
}

/// The median of one factor for each run, with their range if there are several.
pub(super) fn factor_with_range(values: &[f64]) -> String {
    let bound = |pick: fn(f64, f64) -> f64| figure(values.iter().copied().fold(f64::NAN, pick));
    match values.len() {
        0 | 1 => factor(median(values)),
        _ => format!(
            "{} ({}–{})",
            factor(median(values)),
            bound(f64::min),
            bound(f64::max)
        ),
    }
}
