//! To `@NFA-bits` and DOT. A guard is a disjunction with one conjunction for each path to its target.

use std::collections::BTreeMap;

use hashbrown::HashSet;
use mata_core::{Budget, LimitError, Meter};
use mata_parse::guarded::{dot_edge, dot_heading, mata_heading, variable_token};

use crate::dfa::TrackDfa;
use crate::graph::Link;
use crate::track::{Track, TrackNames};

impl TrackDfa {
    /// The text of an `@NFA-bits` section, without the rejecting sink. It declares all of `names`, and
    /// calls a track that has none like `t7`.
    ///
    /// The format shares no part of a guard, so the parity of 40 tracks takes 2⁴⁰ conjunctions.
    pub fn to_mata(&self, names: &TrackNames, budget: &Budget) -> Result<String, LimitError> {
        let mut writer = Writer::new(self, names, budget);
        let mut text = mata_heading(&writer.tokens) + "%Initial q0\n%Final";
        let finals = (0..self.num_states()).filter(|&it| self.accepting[it]);
        text.extend(finals.map(|it| format!(" q{it}")));
        text.push('\n');
        for source in 0..self.num_states() {
            for (target, guard) in writer.guards(source)? {
                text += &format!("q{source} {guard} q{target}\n");
            }
        }
        Ok(text)
    }

    /// A drawing for Graphviz, with the guards of [`to_mata`](Self::to_mata).
    pub fn to_dot(&self, names: &TrackNames, budget: &Budget) -> Result<String, LimitError> {
        let mut writer = Writer::new(self, names, budget);
        let mut text = dot_heading(&writer.tokens);
        text += "  __start0 [shape=point, style=invis, label=\"\"];\n  __start0 -> 0;\n";
        for source in (0..self.num_states()).filter(|&it| it == 0 || !self.is_dead(Link::state(it)))
        {
            let shape = if self.accepting[source] {
                ", shape=doublecircle"
            } else {
                ""
            };
            text += &format!("  {source} [label=\"q{source}\"{shape}];\n");
            for (target, guard) in writer.guards(source)? {
                text += &dot_edge(source, &guard, target);
            }
        }
        Ok(text + "}\n")
    }

    fn is_dead(&self, link: Link) -> bool {
        self.graph.is_sink(link) && !self.accepting[link.index()]
    }
}

struct Writer<'a> {
    dfa: &'a TrackDfa,
    /// Those of all tracks that are declared, in order.
    tokens: Vec<String>,
    /// For each level, how its two values are written.
    literals: Vec<[String; 2]>,
    meter: Meter<'a>,
    written: usize,
}

impl<'a> Writer<'a> {
    fn new(dfa: &'a TrackDfa, names: &TrackNames, budget: &'a Budget) -> Self {
        let taken = HashSet::<_>::from_iter(names.iter().map(|it| it.1));
        let made_up = |track: Track| {
            let mut name = format!("t{}", track.get());
            while taken.contains(&*name) {
                name.push('_');
            }
            name
        };
        let token = |track| {
            names
                .name(track)
                .map_or_else(|| made_up(track), variable_token)
        };
        let unnamed = dfa
            .tracks
            .iter()
            .copied()
            .filter(|&it| names.name(it).is_none());
        // libmata wants a blank between an operator and a quote.
        let literals = |token: String| {
            [
                format!("!{}{token}", if token.starts_with('"') { " " } else { "" }),
                token,
            ]
        };
        Self {
            dfa,
            tokens: names
                .iter()
                .map(|it| it.0)
                .chain(unnamed)
                .map(token)
                .collect(),
            literals: dfa
                .tracks
                .iter()
                .copied()
                .map(token)
                .map(literals)
                .collect(),
            meter: budget.meter("writing"),
            written: 0,
        }
    }

    /// The guard on the way to each target.
    fn guards(&mut self, source: usize) -> Result<BTreeMap<usize, String>, LimitError> {
        let (graph, mut guards) = (&*self.dfa.graph, BTreeMap::<_, String>::new());
        let (mut path, mut pending) = (String::new(), vec![(graph.roots[source], 0, "")]);
        while let Some((link, kept, literal)) = pending.pop() {
            path.truncate(kept);
            path.extend([if kept > 0 { " & " } else { "" }, literal]);
            let node = graph.node(link);
            if !link.is_state() {
                let literals = &self.literals[node.level as usize];
                pending.extend([1, 0].map(|bit| (node.next[bit], path.len(), &*literals[bit])));
            } else if !self.dfa.is_dead(link) {
                let guard = guards.entry(link.index()).or_default();
                guard.extend([
                    if guard.is_empty() { "" } else { " | " },
                    if path.is_empty() { r"\true" } else { &path },
                ]);
                self.written += 16 + path.len();
            }
            // DOT has a long guard twice, and a guard is copied into the text.
            self.meter
                .step(4 + path.len() / 16, 0, || 3 * self.written)?;
        }
        Ok(guards)
    }
}
