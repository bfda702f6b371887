//! Cactus plots as SVG: each library's times in ascending order, on a logarithmic scale.
//!
//! The background is transparent and every colour is a mid-tone, so that one file reads on light
//! and dark pages.

const INK: &str = "#7d8590";
const WIDTH: f64 = 840.0;
const LEGEND_HEIGHT: f64 = 34.0;
const CAPTION_HEIGHT: f64 = 22.0;
/// Around the axes of a panel.
const LEFT: f64 = 60.0;
const RIGHT: f64 = 18.0;
const TOP: f64 = 26.0;
const BOTTOM: f64 = 28.0;
const MOST_POINTS: usize = 300;

/// The curves of one panel differ in both colour and dashes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pen {
    pub(super) name: &'static str,
    colour: &'static str,
    dashes: &'static str,
}

impl Pen {
    pub(super) const OURS: Self = Self::new("mata", "#2f81f7", "none");
    pub(super) const EAGER: Self = Self::new("mata, eager", "#2f81f7", "6 3");
    pub(super) const LAZY: Self = Self::new("mata, lazy", "#1fa35c", "none");
    pub(super) const LIBMATA: Self = Self::new("libmata", "#e0701a", "6 3");
    pub(super) const Z3: Self = Self::new("z3", "#e0701a", "6 3");
    pub(super) const CVC5: Self = Self::new("cvc5", "#1fa35c", "2 3");
    pub(super) const MONA: Self = Self::new("MONA", "#a371f7", "9 3 2 3");
    pub(super) const PUBLISHED: Self = Self::new("published", "#db61a2", "12 4");

    const fn new(name: &'static str, colour: &'static str, dashes: &'static str) -> Self {
        Self {
            name,
            colour,
            dashes,
        }
    }

    fn draw(self, points: &[(f64, f64)]) -> String {
        let Self { colour, dashes, .. } = self;
        let points: Vec<_> = points
            .iter()
            .map(|(x, y)| format!("{x:.1},{y:.1}"))
            .collect();
        format!(
            "<polyline points='{}' fill='none' stroke='{colour}' stroke-width='2' \
             stroke-dasharray='{dashes}' stroke-linejoin='round'/>\n",
            points.join(" ")
        )
    }
}

#[derive(Debug)]
pub(super) struct Curve {
    pen: Pen,
    /// The decimal logarithms of the milliseconds, ascending. A time that was rounded to 0 has no
    /// finite one, and is drawn on the floor of the panel.
    heights: Vec<f64>,
}

impl Curve {
    pub(super) fn new(pen: Pen, milliseconds: Vec<f64>) -> Self {
        let mut heights: Vec<_> = milliseconds.iter().map(|ms| ms.max(0.0).log10()).collect();
        heights.sort_by(f64::total_cmp);
        Self { pen, heights }
    }
}

#[derive(Debug)]
pub(super) struct Panel {
    pub(super) title: String,
    pub(super) curves: Vec<Curve>,
}

pub(super) fn svg(title: &str, panels: &[Panel]) -> String {
    let columns = if panels.len() == 4 {
        2
    } else {
        panels.len().clamp(1, 3)
    };
    let (width, height) = (
        WIDTH / columns as f64,
        if columns == 1 { 360.0 } else { 200.0 },
    );
    let bottom = LEGEND_HEIGHT + height * panels.len().div_ceil(columns) as f64 + CAPTION_HEIGHT;
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{bottom}' \
         viewBox='0 0 {WIDTH} {bottom}' role='img' font-family='sans-serif' font-size='12' \
         fill='{INK}'>\n<title>{}</title>\n",
        escaped(title)
    );
    svg += &text(8.0, 20.0, "font-size='15' font-weight='bold'", title);
    svg += &legend(panels);
    for (at, panel) in panels.iter().enumerate() {
        let x = width * (at % columns) as f64 + LEFT;
        let y = height * (at / columns) as f64 + LEGEND_HEIGHT + TOP;
        let drawing = panel.draw(width - LEFT - RIGHT, height - TOP - BOTTOM);
        svg += &format!("<g transform='translate({x:.0} {y:.0})'>\n{drawing}</g>\n");
    }
    let caption = "instances solved, fastest first (lower and further right is better)";
    svg + &text(WIDTH / 2.0, bottom - 8.0, "text-anchor='middle'", caption) + "</svg>\n"
}

/// Each pen once, at the top right.
fn legend(panels: &[Panel]) -> String {
    let mut pens = Vec::new();
    for curve in panels.iter().flat_map(|panel| &panel.curves) {
        if !pens.contains(&curve.pen) {
            pens.push(curve.pen);
        }
    }
    let (mut svg, mut x) = (String::new(), WIDTH);
    for pen in pens.iter().rev() {
        x -= 56.0 + 8.0 * pen.name.len() as f64;
        svg += &pen.draw(&[(x, 16.0), (x + 33.0, 16.0)]);
        svg += &text(x + 40.0, 20.0, "font-size='14'", pen.name);
    }
    svg
}

impl Panel {
    pub(super) fn is_empty(&self) -> bool {
        self.curves.iter().all(|curve| curve.heights.is_empty())
    }

    fn draw(&self, width: f64, height: f64) -> String {
        let heights = || self.curves.iter().flat_map(|curve| &curve.heights).copied();
        let lowest = heights().filter(|level| level.is_finite()).reduce(f64::min);
        let low = lowest.unwrap_or(0.0).floor();
        let high = heights().fold(low + 1.0, f64::max).ceil();
        let count = self
            .curves
            .iter()
            .map(|curve| curve.heights.len())
            .fold(1, usize::max);
        let x = |solved: usize| width * solved as f64 / count as f64;
        let y = |level: f64| height * (high - level.max(low)) / (high - low);

        let mut svg = text(0.0, -9.0, "font-size='13' font-weight='bold'", &self.title);
        for decade in low as i32..=high as i32 {
            let y = y(decade.into());
            svg += &format!("<path d='M0 {y:.1}H{width:.0}' stroke='{INK}' opacity='0.3'/>\n");
            svg += &text(-6.0, y + 4.0, "text-anchor='end'", &time_label(decade));
        }
        for solved in (0..=count).step_by(tick_step(count, (width / 45.0).min(8.0) as usize)) {
            svg += &format!(
                "<path d='M{:.1} {height:.0}v4' stroke='{INK}'/>\n",
                x(solved)
            );
            svg += &text(
                x(solved),
                height + 17.0,
                "text-anchor='middle'",
                &solved.to_string(),
            );
        }
        for curve in self.curves.iter().filter(|curve| !curve.heights.is_empty()) {
            let last = curve.heights.len() - 1;
            let shown = (0..last).step_by(last / MOST_POINTS + 1).chain([last]);
            let mut points = vec![(0.0, y(curve.heights[0]))];
            points.extend(shown.map(|at| (x(at + 1), y(curve.heights[at]))));
            svg += &curve.pen.draw(&points);
        }
        svg
    }
}

/// The least of 1, 2, 5, 10, 20 and so on that cuts `count` into at most `parts`.
fn tick_step(count: usize, parts: usize) -> usize {
    let mut steps = (0..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_usize.pow(power)));
    steps.find(|step| count / step <= parts).unwrap_or(count)
}

/// The label of 10^`decade` milliseconds.
fn time_label(decade: i32) -> String {
    let unit = decade.div_euclid(3).clamp(-2, 1);
    let name = ["ns", "µs", "ms", "s"][(unit + 2) as usize];
    format!("{} {name}", 10_f64.powi(decade - 3 * unit))
}

fn text(x: f64, y: f64, attributes: &str, content: &str) -> String {
    format!(
        "<text x='{x:.1}' y='{y:.1}' {attributes}>{}</text>\n",
        escaped(content)
    )
}

fn escaped(text: &str) -> String {
    (text
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;"))
    .replace(char::is_control, " ")
}
