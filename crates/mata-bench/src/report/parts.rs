//! The sections on single operations, regexes, memory, growth and the peer's binding.

use super::markdown::{Page, factor_with_range, figure};
use super::programs::{SPEEDUPS, distributions, slower, speedups};
use super::results::{Results, Sides};
use super::stats::Pairs;
use crate::table::Row;

fn value(row: &Row, column: &str) -> f64 {
    row.number(column).unwrap_or(f64::NAN)
}

fn mebibytes(row: &Row) -> f64 {
    value(row, "peak_kib") / 1024.0
}

pub(super) fn unary(sides: &Sides, page: &mut Page) {
    if sides.rows().next().is_none() {
        return;
    }
    page.heading("Determinization, minimization and reduction");
    let rows = sides.ours.distinct("operation").into_iter().map(|name| {
        let pairs = sides.pairs("ms", |row| row.get("operation") == name);
        [vec![name.into(), pairs.len().to_string()], speedups(&pairs)].concat()
    });
    page.table(&format!("operation | automata | {SPEEDUPS}"), 1, rows);
    slower(sides, &["operation", "file"], "ms", page);
    distributions(sides, "operation", "ms", page);
}

pub(super) fn regex(sides: &Sides, page: &mut Page) {
    let pairs = sides.pairs("ms", |_| true);
    if pairs.is_empty() {
        return;
    }
    page.heading("Regex to NFA");
    let row = [vec![pairs.len().to_string()], speedups(&pairs)].concat();
    page.table(
        &format!("patterns that both compile | {SPEEDUPS}"),
        0,
        [row],
    );
    page.paragraph(&format!(
        "Refused or not finished: {} by libmata, {} by mata.",
        sides.peer.unsolved("ms", |_| true),
        sides.ours.unsolved("ms", |_| true),
    ));
    slower(sides, &["line"], "ms", page);
}

pub(super) fn memory(sides: &Sides, page: &mut Page) {
    if sides.rows().next().is_none() {
        return;
    }
    page.heading("Peak memory");
    let rows = sides.rows().map(|(ours, peer)| {
        let mut row = ["operation", "id", "states"]
            .map(|c| ours.get(c).to_owned())
            .to_vec();
        let ratios = sides.pairs("peak_kib", |it| it == ours).total_speedups();
        row.extend([
            figure(mebibytes(peer)),
            figure(mebibytes(ours)),
            factor_with_range(&ratios),
        ]);
        row
    });
    let header = "operation | input | states of the result | libmata, MiB | mata, MiB | ratio";
    page.table(header, 2, rows);
}

pub(super) fn growth(results: &Results, page: &mut Page) {
    let mut sizes = results.distinct("transitions");
    if sizes.is_empty() {
        return;
    }
    sizes.sort_by_key(|size| size.len());
    page.heading("Growth");
    page.paragraph(
        "Time and peak memory, by the number of transitions, and the ratio of the last two times.",
    );
    let smallest = (results.rows().iter()).filter(|row| row.get("transitions") == sizes[0]);
    let rows = smallest.map(|first| {
        let cells = sizes.iter().map(|size| {
            let row = results.matching(&first.clone().with("transitions", size));
            let row = row.cloned().unwrap_or_default();
            format!(
                "{} ms, {} MiB",
                figure(value(&row, "ms")),
                figure(mebibytes(&row))
            )
        });
        let names = ["operation", "shape"].map(|column| first.get(column).to_owned());
        let sized = |size| first.clone().with("transitions", size);
        let mut times = sizes
            .iter()
            .rev()
            .map(|size| results.by_run(&sized(size), "ms"));
        let (last, before) = (times.next().flatten(), times.next().flatten());
        let growth = factor_with_range(&Pairs::from_iter(before.zip(last)).total_speedups());
        names.into_iter().chain(cells).chain([growth]).collect()
    });
    page.table(
        &format!("operation | targets | {} | growth", sizes.join(" | ")),
        2,
        rows,
    );
}
