//! From the statements of DOT to nodes and edges, as Graphviz reads them.

use std::borrow::Cow;
use std::ops::Range;

use hashbrown::{HashMap, HashSet};

use super::graph::{Attributes, Edge, Graph, Node, Settings};
use super::strings::text_of;
use super::tokens::{Tokens, is_keyword, is_name};
use crate::formats::section::intake::Intake;
use crate::text::error::ParseError;

/// What new nodes and edges start with.
#[derive(Clone, Copy, Default)]
struct Defaults<'t> {
    node: Attributes<'t>,
    edge: Attributes<'t>,
}

/// A subgraph with a name can be opened again, and then still has its defaults and its nodes.
#[derive(Default)]
struct Subgraph<'t> {
    /// Those that are set in it.
    own: Defaults<'t>,
    /// The mentions inside each pair of its braces.
    spans: Vec<Range<usize>>,
}

/// One side of an arrow.
enum Operand {
    /// A range of the mentions.
    Nodes(Range<usize>),
    Subgraph(usize),
}

/// A pair of braces that is open.
#[derive(Default)]
struct Scope<'t> {
    /// The graph itself is subgraph 0.
    subgraph: usize,
    inherited: Defaults<'t>,
    /// Where its nodes start among the mentions.
    first_mention: usize,
    /// The operand before each arrow of the statement that is being read, with that arrow.
    chain: Vec<(Operand, &'t str)>,
}

struct Statements<'s, 'a, 't> {
    tokens: &'s mut Tokens<'t>,
    intake: &'s mut Intake<'a, 't>,
    graph: Graph<'t>,
    is_strict: bool,
    by_name: HashMap<Cow<'t, str>, usize>,
    /// Each mention of a node, in order.
    mentions: Vec<usize>,
    subgraphs: Vec<Subgraph<'t>>,
    /// By their parents and their names.
    named_subgraphs: HashMap<(usize, Cow<'t, str>), usize>,
    /// The edges that can be named again, by their ends and their `key`.
    named_edges: HashMap<(usize, usize, Option<Cow<'t, str>>), usize>,
    scope: Scope<'t>,
    outer: Vec<Scope<'t>>,
}

impl<'t> Graph<'t> {
    /// Reads one graph.
    pub(super) fn read(
        tokens: &mut Tokens<'t>,
        intake: &mut Intake<'_, 't>,
    ) -> Result<Self, ParseError> {
        let is_strict = tokens.take("strict")?;
        let title = tokens.ahead;
        if is_keyword(title, "graph") {
            return Err(intake.source.error(
                title,
                "this graph is undirected; an automaton is a `digraph`",
            ));
        }
        tokens.expect("digraph")?;
        let name = is_name(tokens.ahead).then(|| tokens.next()).transpose()?;
        tokens.expect("{")?;
        let mut statements = Statements {
            tokens,
            intake,
            graph: Self {
                title,
                name,
                ..Self::default()
            },
            is_strict,
            by_name: HashMap::new(),
            subgraphs: vec![Subgraph::default()],
            named_subgraphs: HashMap::new(),
            named_edges: HashMap::new(),
            mentions: Vec::new(),
            scope: Scope::default(),
            outer: Vec::new(),
        };
        while statements.advance()? {
            statements.step(64)?;
        }
        Ok(statements.graph)
    }
}

impl<'t> Statements<'_, '_, 't> {
    /// Reads a statement, or an operand of one. Returns whether the graph goes on.
    fn advance(&mut self) -> Result<bool, ParseError> {
        let (token, is_operand) = (self.tokens.ahead, !self.scope.chain.is_empty());
        let sets_defaults = ["graph", "node", "edge"]
            .iter()
            .any(|it| is_keyword(token, it));
        if token == "{" || is_keyword(token, "subgraph") {
            self.open_subgraph()?;
        } else if is_name(token) && !sets_defaults {
            self.tokens.next()?;
            if !is_operand && self.tokens.take("=")? {
                let value = self.tokens.name()?;
                self.set_graph(&vec![(token, value)]);
            } else {
                let nodes = self.node_list(token)?;
                self.after_operand(Operand::Nodes(nodes))?;
            }
        } else if is_operand {
            return Err(self.tokens.unexpected("the target of the arrow"));
        } else if sets_defaults {
            self.tokens.next()?;
            let settings = self.settings()?;
            let own = &mut self.subgraphs[self.scope.subgraph].own;
            match &*token.to_ascii_lowercase() {
                "node" => own.node = own.node.with(&settings),
                "edge" => own.edge = own.edge.with(&settings),
                _ => self.set_graph(&settings),
            }
        } else if self.tokens.take("}")? {
            let Some(outer) = self.outer.pop() else {
                return Ok(false);
            };
            let inner = std::mem::replace(&mut self.scope, outer);
            let span = inner.first_mention..self.mentions.len();
            self.subgraphs[inner.subgraph].spans.push(span);
            self.after_operand(Operand::Subgraph(inner.subgraph))?;
        } else if !self.tokens.take(";")? {
            return Err(self.tokens.unexpected("a statement or `}`"));
        }
        Ok(true)
    }

    fn open_subgraph(&mut self) -> Result<(), ParseError> {
        let source = self.intake.source;
        if self.outer.len() >= source.limits.nesting {
            return Err(source.too_many(
                self.tokens.ahead,
                "nested subgraphs",
                source.limits.nesting,
            ));
        }
        let mut subgraph = self.subgraphs.len();
        if self.tokens.take("subgraph")? && is_name(self.tokens.ahead) {
            let key = (self.scope.subgraph, text_of(self.tokens.next()?));
            subgraph = *self.named_subgraphs.entry(key).or_insert(subgraph);
        }
        if subgraph == self.subgraphs.len() {
            self.subgraphs.push(Subgraph::default());
        }
        let inner = Scope {
            subgraph,
            inherited: self.defaults(),
            first_mention: self.mentions.len(),
            chain: Vec::new(),
        };
        self.outer.push(std::mem::replace(&mut self.scope, inner));
        self.tokens.expect("{")
    }

    fn defaults(&self) -> Defaults<'t> {
        let (own, inherited) = (
            self.subgraphs[self.scope.subgraph].own,
            self.scope.inherited,
        );
        Defaults {
            node: own.node.or(inherited.node),
            edge: own.edge.or(inherited.edge),
        }
    }

    fn set_graph(&mut self, settings: &Settings<'t>) {
        for &(key, value) in settings.iter().filter(|_| self.outer.is_empty()) {
            match &*text_of(key) {
                "label" => self.graph.label = Some(value),
                "letters" => self.graph.letters = Some(value),
                "alphabet" => self.graph.alphabet = Some(value),
                _ => {}
            }
        }
    }

    /// Reads the rest of `a:port, b`, whose first name is `id`.
    fn node_list(&mut self, mut id: &'t str) -> Result<Range<usize>, ParseError> {
        let first = self.mentions.len();
        loop {
            let (attributes, nodes) = (self.defaults().node, &mut self.graph.nodes);
            self.mentions
                .push(*self.by_name.entry(text_of(id)).or_insert_with(|| {
                    nodes.push(Node { id, attributes });
                    nodes.len() - 1
                }));
            while self.tokens.take(":")? {
                self.tokens.name()?;
            }
            if !self.tokens.take(",")? {
                return Ok(first..self.mentions.len());
            }
            id = self.tokens.name()?;
            self.step(64)?;
        }
    }

    fn settings(&mut self) -> Result<Settings<'t>, ParseError> {
        let mut settings = Vec::new();
        while self.tokens.take("[")? {
            while !self.tokens.take("]")? {
                let key = self.tokens.name()?;
                self.tokens.expect("=")?;
                settings.push((key, self.tokens.name()?));
                _ = self.tokens.take(",")? || self.tokens.take(";")?;
                self.step(64)?;
            }
        }
        Ok(settings)
    }

    /// Goes on to the next operand, or else ends the statement.
    fn after_operand(&mut self, operand: Operand) -> Result<(), ParseError> {
        if self.tokens.ahead == "->" {
            self.scope.chain.push((operand, self.tokens.next()?));
            return Ok(());
        }
        let (settings, chain) = (self.settings()?, std::mem::take(&mut self.scope.chain));
        if let ([], Operand::Nodes(mentions)) = (&chain[..], &operand) {
            for at in mentions.clone() {
                let node = &mut self.graph.nodes[self.mentions[at]];
                node.attributes = node.attributes.with(&settings);
                self.step(settings.len())?;
            }
        }
        let key = settings.iter().rfind(|it| text_of(it.0) == "key");
        let (key, attributes) = (
            key.map(|it| text_of(it.1)),
            Attributes::default().with(&settings),
        );
        let targets = chain.iter().skip(1).map(|link| &link.0).chain([&operand]);
        for ((sources, arrow), targets) in chain.iter().zip(targets) {
            let (sources, targets) = (self.nodes_of(sources)?, self.nodes_of(targets)?);
            for &source in &sources {
                for &target in &targets {
                    self.add_edge(
                        Edge {
                            arrow,
                            source,
                            target,
                            attributes,
                        },
                        key.clone(),
                    );
                    self.step(8 + key.as_ref().map_or(0, |it| it.len()))?;
                }
            }
        }
        Ok(())
    }

    fn nodes_of(&mut self, operand: &Operand) -> Result<Vec<usize>, ParseError> {
        let spans = match operand {
            Operand::Nodes(mentions) => return Ok(self.mentions[mentions.clone()].to_vec()),
            Operand::Subgraph(subgraph) => &self.subgraphs[*subgraph].spans,
        };
        let work = spans.iter().map(|span| 1 + span.len()).sum();
        let mentioned = spans.iter().flat_map(|span| &self.mentions[span.clone()]);
        let mut seen = HashSet::new();
        let nodes = mentioned.copied().filter(|&it| seen.insert(it)).collect();
        self.step(work).map(|()| nodes)
    }

    /// Adds an edge, or gives its attributes to the earlier edge that it names: the one with its
    /// `key`, or in a strict graph the one with its ends. A strict graph refuses a second key.
    fn add_edge(&mut self, edge: Edge<'t>, key: Option<Cow<'t, str>>) {
        let (name, ends) = (
            (edge.source, edge.target, key),
            (edge.source, edge.target, None),
        );
        if let Some(&at) = self.named_edges.get(&name) {
            let earlier = &mut self.graph.edges[at].attributes;
            *earlier = edge.attributes.or(*earlier);
        } else if !self.named_edges.contains_key(&ends) {
            let names = [
                Some(name).filter(|it| it.2.is_some()),
                self.is_strict.then_some(ends),
            ];
            let at = self.graph.edges.len();
            self.named_edges
                .extend(names.into_iter().flatten().map(|name| (name, at)));
            let attributes = edge.attributes.or(self.defaults().edge);
            self.graph.edges.push(Edge { attributes, ..edge });
        }
    }

    fn step(&mut self, work: usize) -> Result<(), ParseError> {
        let (graph, held) = (&self.graph, self.intake.held + size_of_val(&*self.mentions));
        let names = 64 * (self.named_edges.len() + self.named_subgraphs.len());
        let held = held + names + 2 * size_of_val(&*self.subgraphs);
        let memory = || held + 2 * size_of_val(&*graph.nodes) + size_of_val(&*graph.edges);
        Ok(self.intake.meter.step(work, 0, memory)?)
    }
}
