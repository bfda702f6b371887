//! What the search hands to the evaluator.

use hashbrown::HashMap;

use crate::expr::Expr;
use crate::expr::op::Sort;
use crate::expr::value::Value;

#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    pub(crate) values: HashMap<Expr, Value>,
    /// The variables that stand for terms. None leads back to itself.
    pub(crate) definitions: HashMap<Expr, Expr>,
    /// Words that tell regexes apart. Two regexes count as equal unless one of these refutes it.
    pub(crate) distinguishing_words: Vec<Vec<u32>>,
}

impl Model {
    pub(crate) fn add_distinguishing_words(&mut self, mut words: Vec<Vec<u32>>) {
        words.retain(|it| !self.distinguishing_words.contains(it));
        self.distinguishing_words.append(&mut words);
    }

    /// The value of a variable that has no definition. One that did not matter has the simplest.
    pub(crate) fn value(&self, variable: Expr, sort: Sort) -> Option<Value> {
        self.values.get(&variable).cloned().or(match sort {
            Sort::Bool => Some(Value::Bool(false)),
            Sort::Int => Some(Value::int(0)),
            Sort::String => Some(Value::String(Vec::new())),
            Sort::RegLan | Sort::Other => None,
        })
    }
}
