//! A picture whose labels and styles the caller chooses. Python's `plot` draws these.

use super::strings::with_line_breaks;

const HEADING: &str = "digraph automaton {
  rankdir=LR; bgcolor=white; pad=0.1;
  node [shape=circle, fontname=Helvetica, fontsize=12, width=0.4, margin=0.03,
        style=filled, fillcolor=white];
  edge [fontname=Helvetica, fontsize=12, arrowsize=0.7];
";
const CLUSTER_STYLE: &str = r#"style="rounded,filled"; color=gray70; fillcolor=gray95; label="";"#;

/// Graphviz attributes, such as `label` and `color`, with their values. Both are plain text.
type Style = [(String, String)];

/// A picture while it is written. States are given by their numbers.
#[derive(Debug)]
pub struct StyledPicture {
    text: String,
    indent: &'static str,
}

impl StyledPicture {
    /// Starts a picture, with any `caption` below it.
    pub fn new(caption: Option<&str>) -> Self {
        let mut picture = Self {
            text: HEADING.to_owned(),
            indent: "  ",
        };
        if let Some(caption) = caption.map(with_line_breaks) {
            picture.line(&format!(
                "fontname=Helvetica; fontsize=12; label={caption};"
            ));
        }
        picture
    }

    /// Draws a state.
    pub fn node(&mut self, state: u32, style: &Style) {
        self.line(&format!("{state} [{}];", attributes(style)));
    }

    /// Draws states in one box. Each box needs a `number` of its own.
    pub fn cluster(&mut self, number: usize, nodes: &[(u32, impl AsRef<Style>)]) {
        self.line(&format!("subgraph cluster_{number} {{"));
        let outer = std::mem::replace(&mut self.indent, "    ");
        self.line(CLUSTER_STYLE);
        for (state, style) in nodes {
            self.node(*state, style.as_ref());
        }
        self.indent = outer;
        self.line("}");
    }

    /// Draws the arrow from nowhere that marks an initial state.
    pub fn initial_arrow(&mut self, state: u32) {
        self.line(&format!(
            "start{state} [shape=point, style=invis, width=0];"
        ));
        self.line(&format!("start{state} -> {state};"));
    }

    /// Draws an arrow between two states.
    pub fn edge(&mut self, source: u32, target: u32, style: &Style) {
        self.line(&format!("{source} -> {target} [{}];", attributes(style)));
    }

    /// The DOT text.
    pub fn finish(self) -> String {
        self.text + "}\n"
    }

    fn line(&mut self, line: &str) {
        self.text.extend([self.indent, line, "\n"]);
    }
}

fn attributes(style: &Style) -> String {
    let pairs = style
        .iter()
        .map(|(key, value)| format!("{}={}", with_line_breaks(key), with_line_breaks(value)));
    Vec::from_iter(pairs).join(", ")
}
