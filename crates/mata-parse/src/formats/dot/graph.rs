//! A graph as its nodes and edges.

use std::borrow::Cow;

use super::strings::text_of;

/// The attributes that say something about an automaton, each as its token.
#[derive(Clone, Copy, Default)]
pub(super) struct Attributes<'t> {
    pub(super) label: Option<&'t str>,
    pub(super) tooltip: Option<&'t str>,
    pub(super) shape: Option<&'t str>,
    pub(super) style: Option<&'t str>,
    pub(super) peripheries: Option<&'t str>,
    pub(super) direction: Option<&'t str>,
}

/// Keys and values.
pub(super) type Settings<'t> = Vec<(&'t str, &'t str)>;

impl<'t> Attributes<'t> {
    pub(super) fn with(mut self, settings: &Settings<'t>) -> Self {
        for &(key, value) in settings {
            let field = match &*text_of(key) {
                "label" => &mut self.label,
                "tooltip" => &mut self.tooltip,
                "shape" => &mut self.shape,
                "style" => &mut self.style,
                "peripheries" => &mut self.peripheries,
                "dir" => &mut self.direction,
                _ => continue,
            };
            *field = Some(value);
        }
        self
    }

    /// These, and `inherited` where they are not set.
    pub(super) fn or(self, inherited: Self) -> Self {
        Self {
            label: self.label.or(inherited.label),
            tooltip: self.tooltip.or(inherited.tooltip),
            shape: self.shape.or(inherited.shape),
            style: self.style.or(inherited.style),
            peripheries: self.peripheries.or(inherited.peripheries),
            direction: self.direction.or(inherited.direction),
        }
    }
}

/// The text of an attribute, which is empty if that is not set.
pub(super) fn value(attribute: Option<&str>) -> Cow<'_, str> {
    text_of(attribute.unwrap_or_default())
}

pub(super) struct Node<'t> {
    /// Its first mention.
    pub(super) id: &'t str,
    pub(super) attributes: Attributes<'t>,
}

pub(super) struct Edge<'t> {
    pub(super) arrow: &'t str,
    pub(super) source: usize,
    pub(super) target: usize,
    pub(super) attributes: Attributes<'t>,
}

#[derive(Default)]
pub(super) struct Graph<'t> {
    pub(super) title: &'t str,
    pub(super) name: Option<&'t str>,
    pub(super) label: Option<&'t str>,
    pub(super) letters: Option<&'t str>,
    pub(super) alphabet: Option<&'t str>,
    pub(super) nodes: Vec<Node<'t>>,
    pub(super) edges: Vec<Edge<'t>>,
}

pub(super) fn is_invisible(style: Option<&str>) -> bool {
    value(style).contains("invis")
}
