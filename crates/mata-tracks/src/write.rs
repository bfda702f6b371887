//! To `@NFA-bits` and DOT. A guard is a disjunction with one conjunction for each path to its target.

use std::collections::BTreeMap;

use hashbrown::HashSet;
use mata_core::{Budget, LimitError, Meter};
use mata_parse::guarded::{dot_edge, dot_heading, mata_heading, variable_token};

use crate::dfa::TrackDfa;
use crate::graph::Link;
use crate::track::{Track, TrackNames};

impl TrackDfa {
    /// The automaton as an `@NFA-bits` section of a `.mata` file, without its rejecting sink. It
    /// declares all of `names`. A track that has no name is called after its number, as in `t7`.
    ///
    /// Each transition has a *guard*: a formula of the tracks. The format cannot share parts of a
    /// guard, so the parity of 40 tracks takes 2⁴⁰ conjunctions.
    ///
    /// ```
    /// use mata_core::Budget;
    /// use mata_tracks::{TrackDfa, TrackNames};
    ///
    /// let (budget, mut names) = (Budget::new(), TrackNames::new());
    /// let x = names.track("x");
    /// let has_one = TrackDfa::explore(&[x], false, |seen, _, bit| *seen || bit, |seen| *seen, &budget)?;
    /// let text = has_one.to_mata(&names, &budget)?;
    /// assert!(text.ends_with("%Final q1\nq0 !x q0\nq0 x q1\nq1 \\true q1\n"));
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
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
    ///
    /// ```
    /// use mata_core::Budget;
    /// use mata_tracks::{TrackDfa, TrackNames};
    ///
    /// let (budget, mut names) = (Budget::new(), TrackNames::new());
    /// let x = names.track("x");
    /// let has_one = TrackDfa::explore(&[x], false, |seen, _, bit| *seen || bit, |seen| *seen, &budget)?;
    /// assert!(has_one.to_dot(&names, &budget)?.contains(r#"0 -> 1 [label="x"]"#));
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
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
    /// How each declared track is written, in order.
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
