//! The terms of a script. Equal ones are stored once, so a `let` costs nothing where it is used.
//!
//! `(* (+ x 1) (+ x 1))` is four terms: 0 is `x`, 1 is `1`, 2 is `+` of 0 and 1, and 3 is `*` of 2 and 2.
//! Two terms are written alike exactly when their numbers are equal.

pub(crate) mod error;
pub(crate) mod no_answer;
pub(crate) mod op;
pub(crate) mod value;

use std::hash::{BuildHasher, Hash};
use std::ops::Range;
use std::sync::Arc;

use dashu_int::IBig;
use hashbrown::{DefaultHashBuilder, HashMap, HashSet, HashTable};
use mata_core::{LimitError, Meter};

use self::op::{Op, Sort};

/// A term of one [`Exprs`]. Its arguments have lower ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Expr(u32);

impl Expr {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
struct Node {
    op: Op,
    sort: Sort,
    /// It has no variable.
    is_ground: bool,
    has_quantifier: bool,
    hash: u64,
    /// Its range in `characters`, `numbers`, `names` or `arguments`. The operator says which.
    contents: Range<usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Exprs {
    nodes: Vec<Node>,
    arguments: Vec<Expr>,
    characters: Vec<u32>,
    numbers: Vec<IBig>,
    names: Vec<Arc<str>>,
    table: HashTable<Expr>,
    hasher: DefaultHashBuilder,
}

impl Exprs {
    pub(crate) fn with_capacity(terms: usize) -> Self {
        Self {
            nodes: Vec::with_capacity(terms),
            arguments: Vec::with_capacity(2 * terms),
            characters: Vec::with_capacity(2 * terms),
            table: HashTable::with_capacity(terms),
            ..Self::default()
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn op(&self, expr: Expr) -> Op {
        self.nodes[expr.index()].op
    }

    pub(crate) fn sort(&self, expr: Expr) -> Sort {
        self.nodes[expr.index()].sort
    }

    pub(crate) fn is_ground(&self, expr: Expr) -> bool {
        self.nodes[expr.index()].is_ground
    }

    pub(crate) fn has_quantifier(&self, expr: Expr) -> bool {
        self.nodes[expr.index()].has_quantifier
    }

    pub(crate) fn arguments(&self, expr: Expr) -> &[Expr] {
        match self.op(expr) {
            Op::Variable | Op::Text | Op::Number => &[],
            _ => &self.arguments[self.contents(expr)],
        }
    }

    /// The code points of an [`Op::Text`].
    pub(crate) fn characters(&self, expr: Expr) -> &[u32] {
        &self.characters[self.contents(expr)]
    }

    /// The value of an [`Op::Number`].
    pub(crate) fn integer(&self, expr: Expr) -> &IBig {
        &self.numbers[self.contents(expr).start]
    }

    /// The name of an [`Op::Variable`].
    pub(crate) fn name(&self, expr: Expr) -> &Arc<str> {
        &self.names[self.contents(expr).start]
    }

    fn contents(&self, expr: Expr) -> Range<usize> {
        self.nodes[expr.index()].contents.clone()
    }

    /// A new variable, distinct from any other of that name.
    pub(crate) fn variable(&mut self, name: String, sort: Sort) -> Expr {
        self.names.push(name.into());
        let (hash, end) = (self.hash(self.len()), self.names.len());
        self.add(Op::Variable, sort, false, hash, end - 1..end)
    }

    pub(crate) fn text(&mut self, characters: &[u32]) -> Expr {
        let hash = self.hash(characters);
        (self.find(Op::Text, hash, |it| self.characters(it) == characters)).unwrap_or_else(|| {
            let start = self.characters.len();
            self.characters.extend_from_slice(characters);
            self.add(
                Op::Text,
                Sort::String,
                true,
                hash,
                start..self.characters.len(),
            )
        })
    }

    pub(crate) fn number(&mut self, number: IBig) -> Expr {
        let (hash, start) = (self.hash(&number), self.numbers.len());
        (self.find(Op::Number, hash, |it| *self.integer(it) == number)).unwrap_or_else(|| {
            self.numbers.push(number);
            self.add(Op::Number, Sort::Int, true, hash, start..start + 1)
        })
    }

    pub(crate) fn apply(&mut self, op: Op, sort: Sort, arguments: &[Expr]) -> Expr {
        let hash = self.hash((op, arguments));
        (self.find(op, hash, |it| self.arguments(it) == arguments)).unwrap_or_else(|| {
            let is_ground = arguments.iter().all(|&it| self.is_ground(it));
            let start = self.arguments.len();
            self.arguments.extend_from_slice(arguments);
            let expr = self.add(op, sort, is_ground, hash, start..self.arguments.len());
            self.nodes[expr.index()].has_quantifier = matches!(op, Op::Forall | Op::Exists)
                || !is_ground && arguments.iter().any(|&it| self.has_quantifier(it));
            expr
        })
    }

    /// The body of an [`Op::Macro`], with `values` for its variables.
    pub(crate) fn expand(
        &mut self,
        function: Expr,
        values: &[Expr],
        meter: &mut Meter<'_>,
    ) -> Result<Expr, LimitError> {
        let (variables, body) = self.arguments(function).split_at(values.len());
        let (first, body) = (variables[0], body[0]);
        let mut copies =
            HashMap::<_, _>::from_iter(variables.iter().copied().zip(values.iter().copied()));
        // A term that was made before the variables cannot contain them.
        let copy = |copies: &HashMap<Expr, Expr>, expr| match expr < first {
            true => Some(expr),
            false => copies.get(&expr).copied(),
        };
        let (mut pending, mut arguments) = (vec![body], Vec::new());
        while let Some(&expr) = pending.last() {
            let (own, waiting) = (self.arguments(expr), pending.len());
            meter.step(1 + own.len(), 0, || {
                self.memory_usage() + copies.allocation_size()
            })?;
            if copy(&copies, expr).is_some() {
                pending.pop();
                continue;
            }
            pending.extend(own.iter().filter(|&&it| copy(&copies, it).is_none()));
            if pending.len() == waiting {
                arguments.clear();
                arguments.extend(own.iter().filter_map(|&it| copy(&copies, it)));
                let new = match own == arguments {
                    true => expr,
                    false => self.apply(self.op(expr), self.sort(expr), &arguments),
                };
                copies.insert(expr, new);
            }
        }
        Ok(copy(&copies, body).unwrap_or(body))
    }

    /// The `roots` and all that they are made of, each once and after its own arguments.
    pub(crate) fn below(&self, roots: &[Expr]) -> Vec<Expr> {
        let mut is_seen = vec![false; self.len()];
        let (mut found, mut pending) = (Vec::new(), roots.to_vec());
        while let Some(expr) = pending.pop() {
            if !std::mem::replace(&mut is_seen[expr.index()], true) {
                found.push(expr);
                pending.extend(self.arguments(expr));
            }
        }
        found.sort_unstable();
        found
    }

    /// Whether `root` has one of these `variables`, which are in order, and does not bind it.
    pub(crate) fn has_free_among(&self, root: Expr, variables: &[Expr]) -> bool {
        debug_assert!(variables.is_sorted());
        let Some(&oldest) = variables.first() else {
            return false;
        };
        let (mut pending, mut seen, mut bound) = (vec![root], HashSet::new(), HashSet::new());
        while let Some(expr) = pending.pop() {
            if expr >= oldest && !self.is_ground(expr) && seen.insert(expr) {
                let arguments = self.arguments(expr);
                if let (Op::Forall | Op::Exists, [variables @ .., _]) = (self.op(expr), arguments) {
                    bound.extend(variables.iter().copied());
                }
                pending.extend(arguments);
            }
        }
        seen.difference(&bound)
            .any(|it| variables.binary_search(it).is_ok())
    }

    /// Forgets all but the first `len` terms.
    pub(crate) fn truncate(&mut self, len: usize) {
        for (id, node) in self.nodes.drain(len..).enumerate().rev() {
            if let Ok(entry) = self
                .table
                .find_entry(node.hash, |it| it.index() == len + id)
            {
                entry.remove();
            }
            match (node.op, node.contents.start) {
                (Op::Variable, start) => self.names.truncate(start),
                (Op::Text, start) => self.characters.truncate(start),
                (Op::Number, start) => self.numbers.truncate(start),
                (_, start) => self.arguments.truncate(start),
            }
        }
    }

    pub(crate) fn memory_usage(&self) -> usize {
        size_of_val(&*self.nodes)
            + size_of_val(&*self.arguments)
            + size_of_val(&*self.characters)
            + 2 * (size_of_val(&*self.numbers) + size_of_val(&*self.names))
            + self.table.allocation_size()
    }

    fn hash(&self, contents: impl Hash) -> u64 {
        self.hasher.hash_one(contents)
    }

    fn find(&self, op: Op, hash: u64, is_same: impl Fn(Expr) -> bool) -> Option<Expr> {
        (self
            .table
            .find(hash, |&it| self.op(it) == op && is_same(it)))
        .copied()
    }

    fn add(
        &mut self,
        op: Op,
        sort: Sort,
        is_ground: bool,
        hash: u64,
        contents: Range<usize>,
    ) -> Expr {
        let expr = Expr(self.nodes.len() as u32);
        self.nodes.push(Node {
            op,
            sort,
            is_ground,
            has_quantifier: false,
            hash,
            contents,
        });
        (self.table).insert_unique(hash, expr, |it| self.nodes[it.index()].hash);
        expr
    }
}
