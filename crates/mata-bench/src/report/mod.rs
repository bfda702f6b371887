//! `mata-bench report`: Markdown tables and cactus plots from the results of mata and its peers.

mod cactus;
mod folder;
mod markdown;
mod parts;
mod problems;
mod programs;
mod results;
mod stats;

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use self::cactus::{Curve, Panel, Pen};
use self::folder::Folder;
use self::markdown::Page;
use self::results::{INSTANCE, Results, Sides};
use crate::Result;
use crate::table::in_file;

#[derive(Debug, Args)]
pub(crate) struct Report {
    /// A folder written by benches/compare.py, or the output of `mata-bench run`
    #[arg(value_name = "DIR | OURS.tsv")]
    results: PathBuf,
    /// The output of benches/libmata_driver.py, to go with OURS.tsv
    #[arg(value_name = "PEER.tsv")]
    peer: Option<PathBuf>,
    /// Where the plots go [default: beside the results]
    #[arg(long, value_name = "DIR")]
    plots: Option<PathBuf>,
}

impl Report {
    /// Prints a section for each part that has results, and writes the plots.
    pub(crate) fn write(&self) -> Result<()> {
        let mut page = Page::default();
        let mut plots = Vec::new();
        let folder = if let Some(peer) = &self.peer {
            let read = |path| Results::read(std::slice::from_ref(path), INSTANCE, "ops_ms");
            let eager = Sides {
                ours: read(&self.results)?,
                peer: read(peer)?,
            };
            eager_sections(&eager, &mut page, &mut plots);
            self.results.parent().unwrap_or(Path::new("."))
        } else if self.results.is_dir() {
            all_sections(&Folder::new(&self.results), &mut page, &mut plots)?;
            &self.results
        } else {
            return Err("give a folder of results, or our table and the peer's".into());
        };
        if page.text().is_empty() {
            return Err(format!("{}: no results to compare", self.results.display()).into());
        }

        let folder = self.plots.as_deref().unwrap_or(folder);
        fs::create_dir_all(folder).map_err(in_file(folder))?;
        if !plots.is_empty() {
            page.heading("Plots");
        }
        for plot in plots {
            let path = folder.join(plot.file);
            fs::write(&path, cactus::svg(plot.title, &plot.panels)).map_err(in_file(&path))?;
            page.paragraph(&format!("![{}]({})", plot.title, plot.file));
        }
        Ok(writeln!(io::stdout(), "{}", page.text().trim_end())?)
    }
}

struct Plot {
    file: &'static str,
    title: &'static str,
    panels: Vec<Panel>,
}

fn all_sections(folder: &Folder, page: &mut Page, plots: &mut Vec<Plot>) -> Result<()> {
    let eager = folder.sides("eager", INSTANCE, "ops_ms")?;
    eager_sections(&eager, page, plots);
    let operations = folder.sides("eager-operations", &["family", "id", "operation"], "ms")?;
    programs::by_operation(&operations, page);
    programs::reducing(&folder.sides("reduce", INSTANCE, "ops_ms")?, page);

    let lazy = folder.table("mata-lazy", INSTANCE, "ops_ms")?;
    programs::lazy(&lazy, &eager.ours, page);
    if !lazy.rows().is_empty() {
        let curves = [(Pen::EAGER, &eager.ours), (Pen::LAZY, &lazy)];
        plots.push(Plot {
            file: "cactus-lazy.svg",
            title: "Lazy and eager evaluation, by family",
            panels: family_panels(&lazy, curves),
        });
    }

    parts::unary(&folder.sides("unary", &["file", "operation"], "ms")?, page);
    parts::regex(&folder.sides("regex", &["line"], "ms")?, page);
    parts::memory(
        &folder.sides("memory", &["operation", "family", "id"], "peak_kib")?,
        page,
    );
    parts::growth(
        &folder.table("mata-growth", &["operation", "shape", "transitions"], "ms")?,
        page,
    );

    let [by_part, by_family] = problems::sections(folder, page)?;
    for (file, title, panels) in [
        ("cactus-problems.svg", "Time for each problem", by_part),
        (
            "cactus-equations.svg",
            "Time for each string problem",
            by_family,
        ),
    ] {
        plots.extend((!panels.is_empty()).then_some(Plot {
            file,
            title,
            panels,
        }));
    }
    Ok(())
}

fn eager_sections(eager: &Sides, page: &mut Page, plots: &mut Vec<Plot>) {
    if eager.pairs("ops_ms", |_| true).is_empty() {
        return;
    }
    programs::eager(eager, page);
    let curves = [(Pen::LIBMATA, &eager.peer), (Pen::OURS, &eager.ours)];
    plots.push(Plot {
        file: "cactus.svg",
        title: "Time for the operations of each instance",
        panels: vec![panel(None, curves)],
    });
    plots.push(Plot {
        file: "cactus-families.svg",
        title: "Time for the operations of each instance, by family",
        panels: family_panels(&eager.ours, curves),
    });
}

fn family_panels(families: &Results, curves: [(Pen, &Results); 2]) -> Vec<Panel> {
    let panels = families.distinct("family").into_iter();
    let panels = panels.map(|family| panel(Some(family), curves));
    panels.filter(|panel| !panel.is_empty()).collect()
}

fn panel(family: Option<&str>, curves: [(Pen, &Results); 2]) -> Panel {
    let curves = curves.map(|(pen, results)| {
        let rows = results.rows().iter();
        let rows = rows.filter(|row| family.is_none_or(|name| row.get("family") == name));
        Curve::new(pen, rows.filter_map(|row| row.number("ops_ms")).collect())
    });
    Panel {
        title: family.unwrap_or("all families").to_owned(),
        curves: curves.into(),
    }
}
