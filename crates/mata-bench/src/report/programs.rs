//! The sections on the suite's programs.

use super::markdown::{Page, factor, factor_with_range, figure};
use super::results::{Results, Sides};
use super::stats::{Pairs, deviation, mean, median};
use crate::table::Row;

/// Below this many milliseconds of the peer, a single instance is mostly noise.
const NOISE_MS: f64 = 1.0;
const MOST_LISTED: usize = 30;
pub(super) const ALL: &str = "all";

pub(super) const SPEEDUPS: &str = "libmata, ms | mata, ms | total speed-up | geometric mean";

/// The cells under [`SPEEDUPS`].
pub(super) fn speedups(pairs: &Pairs) -> Vec<String> {
    let (ours, theirs) = pairs.totals();
    vec![
        figure(theirs),
        figure(ours),
        factor_with_range(&pairs.total_speedups()),
        factor(pairs.geometric_speedup()),
    ]
}

pub(super) fn families(results: &Results) -> impl Iterator<Item = &str> {
    results.distinct("family").into_iter().chain([ALL])
}

pub(super) fn in_family(family: &str) -> impl Fn(&Row) -> bool {
    move |row| family == ALL || row.get("family") == family
}

fn speedups_by_family(sides: &Sides, column: &str, page: &mut Page) {
    let rows = families(&sides.ours).filter_map(|family| {
        let pairs = sides.pairs(column, in_family(family));
        let name = vec![family.to_owned(), pairs.len().to_string()];
        (!pairs.is_empty()).then(|| [name, speedups(&pairs)].concat())
    });
    page.table(&format!("family | instances | {SPEEDUPS}"), 1, rows);
}

/// Time-outs and the distribution of `column`, for each library in each group of rows.
pub(super) fn distributions(sides: &Sides, group: &str, column: &str, page: &mut Page) {
    page.paragraph(
        "Time-outs include rows that ran out of memory or failed. The times, in milliseconds, \
         are over the rows that both libraries finish.",
    );
    let mut rows = Vec::new();
    for name in sides.ours.distinct(group) {
        let chosen = |row: &Row| row.get(group) == name;
        let pairs = sides.pairs(column, chosen);
        let peer = (name, "libmata", &sides.peer, &pairs.theirs);
        for (name, library, results, times) in [peer, ("", "mata", &sides.ours, &pairs.ours)] {
            let mut row = vec![
                name.into(),
                library.into(),
                results.unsolved(column, chosen),
            ];
            row.extend([mean, median, deviation].map(|statistic| figure(statistic(times))));
            rows.push(row);
        }
    }
    let header = format!("{group} | library | time-outs | mean | median | deviation");
    page.table(&header, 2, rows);
}

/// The jobs, named by `key`, on which the peer is faster by more than noise.
pub(super) fn slower(sides: &Sides, key: &[&str], column: &str, page: &mut Page) {
    let times = sides.rows().filter_map(|(ours, peer)| {
        let theirs: f64 = peer.number(column)?;
        Some((ours, ours.number(column).unwrap_or(f64::INFINITY), theirs))
    });
    let mut losses: Vec<_> = times.filter(|&(.., theirs)| theirs > NOISE_MS).collect();
    let considered = losses.len();
    losses.retain(|(_, ours, theirs)| ours > theirs);
    losses.sort_by(|a, b| (a.2 / a.1).total_cmp(&(b.2 / b.1)));
    page.paragraph(&format!(
        "mata is slower on {} of the {considered} that take libmata over {NOISE_MS} ms.",
        losses.len()
    ));
    if !losses.is_empty() {
        let rows = losses.iter().take(MOST_LISTED).map(|&(row, ours, theirs)| {
            let name = row.line(key).replace('\t', " ");
            vec![name, figure(theirs), figure(ours)]
        });
        page.table("worst first | libmata, ms | mata, ms", 1, rows);
    }
}

fn disagreements(ours: &Results, other: &Results, page: &mut Page) {
    let answer = |row: &Row| row.get("answer").parse::<bool>().ok();
    for row in ours.rows() {
        if let Some((a, b)) = answer(row).zip(other.matching(row).and_then(answer))
            && a != b
        {
            let (family, id) = (row.get("family"), row.get("id"));
            page.paragraph(&format!("**The answers differ** on `{family}` `{id}`."));
        }
    }
}

pub(super) fn eager(sides: &Sides, page: &mut Page) {
    page.heading("Operations");
    disagreements(&sides.ours, &sides.peer, page);
    speedups_by_family(sides, "ops_ms", page);
    slower(sides, &["family", "id"], "ops_ms", page);
    distributions(sides, "family", "ops_ms", page);
    page.heading("Loading");
    speedups_by_family(sides, "load_ms", page);
}

pub(super) fn by_operation(sides: &Sides, page: &mut Page) {
    if sides.rows().next().is_none() {
        return;
    }
    page.heading("By operation");
    page.paragraph(
        "The time that each instance spends in an operation, over the instances that both \
         libraries finish. Mean, median and deviation are in milliseconds, libmata's before mata's.",
    );
    let rows = sides
        .ours
        .distinct("operation")
        .into_iter()
        .filter_map(|operation| {
            let pairs = sides.pairs("ms", |row| row.get("operation") == operation);
            let mut row = vec![operation.to_owned(), pairs.len().to_string()];
            row.extend(speedups(&pairs));
            row.extend([mean, median, deviation].map(|statistic| {
                let (theirs, ours) = (statistic(&pairs.theirs), statistic(&pairs.ours));
                format!("{} / {}", figure(theirs), figure(ours))
            }));
            (!pairs.is_empty()).then_some(row)
        });
    let header = format!("operation | instances | {SPEEDUPS} | mean | median | deviation");
    page.table(&header, 1, rows);
}

pub(super) fn reducing(sides: &Sides, page: &mut Page) {
    if sides.rows().next().is_some() {
        page.heading("With simulation reduction before each operation");
        disagreements(&sides.ours, &sides.peer, page);
        speedups_by_family(sides, "ops_ms", page);
        distributions(sides, "family", "ops_ms", page);
    }
}

pub(super) fn lazy(lazy: &Results, eager: &Results, page: &mut Page) {
    if lazy.rows().is_empty() {
        return;
    }
    page.heading("Lazy against eager");
    disagreements(lazy, eager, page);
    page.paragraph("Both are mata. The totals are over the instances that both modes finish.");
    let rows = families(lazy).map(|family| {
        let chosen = in_family(family);
        let times = lazy.rows().iter().filter(|row| chosen(row));
        let slowest = times
            .filter_map(|row| row.number("ops_ms"))
            .fold(f64::NAN, f64::max);
        let pairs = lazy.pairs(eager, "ops_ms", &chosen);
        let mut row = vec![family.to_owned(), lazy.unsolved("ops_ms", &chosen)];
        row.extend([figure(slowest), pairs.len().to_string()]);
        [row, speedups(&pairs)].concat()
    });
    let header = "family | lazy time-outs | slowest lazy, ms | in both | eager, ms | lazy, ms \
                  | total speed-up | geometric mean";
    page.table(header, 1, rows);
}
