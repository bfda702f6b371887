//! What a command that was left out does to the answers after it.
//!
//! Say `(assert (= x "é"))` is refused. Another solver would take it, so a model of the other
//! assertions proves nothing, and `sat` becomes `unknown`. But if those have no model, one more
//! assertion cannot give them one, so `unsat` stands. A command that every solver refuses, such as
//! `(assert (not p q))`, is no part of the problem and leaves no gap.

use super::Solver;
use super::response::Reason;
use crate::expr::error::Fault;
use crate::smtlib::reader::is_built_in;
use crate::smtlib::tokens::{Kind, Token, Tokens};

/// A command whose name starts with one of these adds nothing to the problem, in any solver.
const HARMLESS: &str = "get- set- check-sat echo eval display simplify help push pop exit";
/// Part of the name of every command that declares datatypes.
const DATATYPE: &[u8] = b"datatype";

#[derive(Clone, Debug)]
pub(super) struct Gap {
    pub(super) reason: Reason,
    /// The command would have declared a name. With global declarations its gap outlives a `pop`.
    pub(super) is_declaration: bool,
    /// That name has another meaning here, so not even `unsat` stands.
    pub(super) changes_meaning: bool,
}

impl Gap {
    /// The gap left by input that could not be split into commands.
    pub(super) fn of_input(fault: &Fault) -> Self {
        Self {
            reason: Reason::of_refused("command".into(), fault),
            is_declaration: false,
            changes_meaning: false,
        }
    }
}

impl Solver {
    /// Notes that the command `name`, which goes on with `rest`, was refused for this `fault`.
    pub(super) fn refuse(&mut self, name: Token, rest: &Tokens<'_>, fault: &Fault) {
        let is_harmless = |start: &str| rest.text(name).starts_with(start.as_bytes());
        // Where functions are values, a wrong number of arguments may be right.
        let is_malformed = fault.is_malformed() && !self.options.is_higher_order;
        if !is_malformed && !HARMLESS.split(' ').any(is_harmless) {
            self.leave_out(name, rest, Reason::of_refused(rest.shown(name), fault));
        }
    }

    /// Notes that the command `name`, which goes on with `rest`, may be right but was not carried out.
    fn leave_out(&mut self, name: Token, rest: &Tokens<'_>, reason: Reason) {
        let (command, mut end) = (rest.text(name), rest.clone());
        let is_declaration = command.starts_with(b"declare-") || command.starts_with(b"define-");
        // Move `end` past the names that the command declares. That is its first argument, but a
        // datatype names constructors and selectors in all of them.
        if is_declaration {
            let is_datatype = (command.windows(DATATYPE.len())).any(|it| it == DATATYPE);
            if is_datatype {
                end.skip_rest();
            } else {
                end.skip_one();
            }
        }
        let has_meaning = |token: &Token| {
            let own = self.stack.symbols.terms.get(rest.text(*token));
            matches!(token.kind, Kind::Word | Kind::Quoted)
                && (is_built_in(rest.text(*token))
                    || own.is_some_and(|it| it.index() < self.stack.outdated))
        };
        let changes_meaning = end.passed_since(rest).iter().any(has_meaning);
        self.stack.gaps.push(Gap {
            reason,
            is_declaration,
            changes_meaning,
        });
    }

    /// Why not even `unsat` can be trusted, if so.
    pub(super) fn changed_meaning(&self) -> Option<&Reason> {
        let gap = self.stack.gaps.iter().find(|it| it.changes_meaning);
        (self.options.changed_meaning.as_ref()).or(gap.map(|it| &it.reason))
    }
}
