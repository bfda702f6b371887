//! Terms, names and messages in SMT-LIB's syntax.

use std::borrow::Cow;
use std::fmt::Write;

use hashbrown::{HashMap, HashSet};

use super::words::{self, Rule};
use crate::expr::op::{Op, Sort};
use crate::expr::value::Value;
use crate::expr::{Expr, Exprs};

/// `name`, between bars if it needs them.
pub(crate) fn symbol(name: &str) -> Cow<'_, str> {
    match words::kind(name.as_bytes()) {
        Some(Rule::symbol) => name.into(),
        _ => format!("|{name}|").into(),
    }
}

/// `message` as a string on one line, with no control characters.
pub(crate) fn quoted(message: &str) -> String {
    let mut text = String::from('"');
    for character in message.chars() {
        match character {
            '"' => text.push_str("\"\""),
            ' '..='~' => text.push(character),
            _ => text.extend(character.escape_unicode()),
        }
    }
    text + "\""
}

/// The start of a term, for a message.
pub(crate) fn abridged(exprs: &Exprs, expr: Expr) -> String {
    const LONGEST: usize = 200;
    let mut text = String::new();
    write(exprs, expr, &HashSet::new(), LONGEST, &mut text);
    if let Some((end, _)) = text.char_indices().nth(LONGEST) {
        text.replace_range(end.., "...");
    }
    text
}

/// A whole term that has no variables, with a `let` for each large part that is used twice.
pub(crate) fn whole(exprs: &Exprs, root: Expr) -> String {
    const LARGE: usize = 100;
    let (below, mut sizes, mut shared) = (exprs.below(&[root]), HashMap::new(), HashSet::new());
    let mut used = HashSet::new();
    for &expr in &below {
        let mut size = 1_usize;
        for argument in exprs.arguments(expr) {
            size = size.saturating_add(sizes[argument]);
            shared.extend((!used.insert(argument) && sizes[argument] > LARGE).then_some(*argument));
        }
        sizes.insert(expr, size);
    }
    let mut text = String::new();
    for expr in below.into_iter().filter(|it| shared.contains(it)) {
        let _ = write!(text, "(let ((t!{} ", expr.index());
        write(exprs, expr, &shared, usize::MAX, &mut text);
        text.push_str(")) ");
    }
    write(exprs, root, &shared, usize::MAX, &mut text);
    text + &")".repeat(shared.len())
}

/// Appends `root`, and may stop once the text has over `longest` characters.
fn write(exprs: &Exprs, root: Expr, shared: &HashSet<Expr>, longest: usize, text: &mut String) {
    // A closing parenthesis is pending as `None`.
    let mut pending = vec![Some(root)];
    while let Some(next) = pending.pop().filter(|_| text.len() / 4 <= longest) {
        let Some(expr) = next else {
            text.push(')');
            continue;
        };
        text.extend((expr != root).then_some(' '));
        let (head, arguments) = match expr != root && shared.contains(&expr) {
            true => (format!("t!{}", expr.index()), &[][..]),
            false => head(exprs, expr),
        };
        if !arguments.is_empty() {
            text.push('(');
            pending.push(None);
            pending.extend(arguments.iter().rev().copied().map(Some));
        }
        text.push_str(&head);
    }
}

/// The text of a term before its arguments, and those.
fn head(exprs: &Exprs, expr: Expr) -> (String, &[Expr]) {
    let (op, arguments) = (exprs.op(expr), exprs.arguments(expr));
    let text = match (op, arguments) {
        (Op::Variable, _) if exprs.sort(expr) == Sort::Other => exprs.name(expr).to_string(),
        (Op::Variable, _) => symbol(exprs.name(expr)).into(),
        (Op::Text, _) => Value::String(exprs.characters(expr).into()).to_string(),
        (Op::Number, _) => Value::int(exprs.integer(expr).clone()).to_string(),
        (Op::Unknown, [name, rest @ ..]) => return (exprs.name(*name).to_string(), rest),
        (Op::Loop, [_, indices @ ..]) if indices.iter().all(|&it| exprs.op(it) == Op::Number) => {
            let indices =
                String::from_iter(indices.iter().map(|&it| format!(" {}", exprs.integer(it))));
            return (format!("(_ re.loop{indices})"), &arguments[..1]);
        }
        (Op::Forall | Op::Exists, [variables @ .., _]) => {
            let declared = |&it: &Expr| format!("({} {:?})", head(exprs, it).0, exprs.sort(it));
            let declared = Vec::from_iter(variables.iter().map(declared)).join(" ");
            return (
                format!("{} ({declared})", op.name()),
                &arguments[variables.len()..],
            );
        }
        _ => op.name().into(),
    };
    (text, arguments)
}
