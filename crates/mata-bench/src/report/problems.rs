//! The sections on hard minimization and on the solvers, whose peers are not libmata.

use super::cactus::{Curve, Panel, Pen};
use super::folder::Folder;
use super::markdown::Page;
use super::programs::{families, in_family, speedups};
use super::results::{INSTANCE, Results};
use crate::Result;

/// The name of each part in its files, its title, and its peers.
const PARTS: [(&str, &str, &[Pen]); 4] = [
    ("minimize", "Hard minimization", &[Pen::PUBLISHED]),
    ("strings", "SMT-LIB strings", &[Pen::Z3, Pen::CVC5]),
    ("mona", "WS1S", &[Pen::MONA]),
    ("arithmetic", "Arithmetic", &[Pen::Z3, Pen::CVC5]),
];

/// Writes a section for each part that has results, and returns a panel for each.
pub(super) fn sections(folder: &Folder, page: &mut Page) -> Result<Vec<Panel>> {
    let mut panels = Vec::new();
    for (part, title, peers) in PARTS {
        let read = |pen: Pen| {
            let name = format!("{}-{part}", pen.name.to_lowercase());
            folder.table(&name, INSTANCE, "ms")
        };
        let curve = |pen, results: &Results| {
            let times = results.rows().iter().filter_map(|row| row.number("ms"));
            Curve::new(pen, times.collect())
        };
        let ours = read(Pen::OURS)?;
        if ours.rows().is_empty() {
            continue;
        }
        page.heading(title);
        page.paragraph("The times are over the problems that both solve.");
        let mut curves = vec![curve(Pen::OURS, &ours)];
        for &pen in peers {
            let peer = read(pen)?;
            table(&ours, &peer, pen.name, page);
            curves.push(curve(pen, &peer));
        }
        let title = title.to_owned();
        panels.push(Panel { title, curves });
    }
    Ok(panels)
}

fn table(ours: &Results, peer: &Results, name: &str, page: &mut Page) {
    let rows = families(ours).map(|family| {
        let chosen = in_family(family);
        let unsolved = [peer, ours].map(|results| results.unsolved("ms", &chosen));
        let times = speedups(&ours.pairs(peer, "ms", &chosen));
        [&[family.to_owned()], &unsolved[..], &times].concat()
    });
    let header = format!(
        "family | {name} leaves | mata leaves | {name}, ms | mata, ms | total speed-up \
         | geometric mean"
    );
    page.table(&header, 1, rows);
}
