//! The sections on hard minimization and on the solvers, whose peers are not libmata.

use super::cactus::{Curve, Panel, Pen};
use super::folder::Folder;
use super::markdown::Page;
use super::programs::{ALL, families, in_family, speedups};
use super::results::{INSTANCE, Results};
use crate::Result;

/// The families of this part differ so much that each gets a panel.
const BY_FAMILY: &str = "equations";

/// The name of each part in its files, its title, and its peers.
const PARTS: [(&str, &str, &[Pen]); 5] = [
    ("minimize", "Hard minimization", &[Pen::PUBLISHED]),
    ("strings", "SMT-LIB strings", &[Pen::Z3, Pen::CVC5]),
    (BY_FAMILY, "Word equations", &[Pen::Z3, Pen::CVC5]),
    ("mona", "WS1S", &[Pen::MONA]),
    ("arithmetic", "Arithmetic", &[Pen::Z3, Pen::CVC5]),
];

/// Writes a section for each part that has results, and returns a panel for each. The second list has
/// one for each family of word equations.
pub(super) fn sections(folder: &Folder, page: &mut Page) -> Result<[Vec<Panel>; 2]> {
    let (mut panels, mut by_family) = (Vec::new(), Vec::new());
    for (part, title, peers) in PARTS {
        let read = |pen: Pen| {
            let name = format!("{}-{part}", pen.name.to_lowercase());
            folder.table(&name, INSTANCE, "ms")
        };
        let ours = read(Pen::OURS)?;
        if ours.rows().is_empty() {
            continue;
        }
        page.heading(title);
        page.paragraph("The times are over the problems that both solve.");
        let mut solvers = vec![(Pen::OURS, ours)];
        for &pen in peers {
            let peer = read(pen)?;
            table(&solvers[0].1, &peer, pen.name, page);
            solvers.push((pen, peer));
        }
        if part == BY_FAMILY {
            let own = families(&solvers[0].1).map(|it| panel(it, it, &solvers));
            by_family.extend(own);
        } else {
            panels.push(panel(title, ALL, &solvers));
        }
    }
    Ok([panels, by_family])
}

fn panel(title: &str, family: &str, solvers: &[(Pen, Results)]) -> Panel {
    let curve = |(pen, results): &(Pen, Results)| {
        let rows = results.rows().iter().filter(|it| in_family(family)(it));
        Curve::new(*pen, rows.filter_map(|it| it.number("ms")).collect())
    };
    Panel {
        title: title.to_owned(),
        curves: solvers.iter().map(curve).collect(),
    }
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
