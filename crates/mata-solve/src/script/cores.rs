//! After `unsat`: the named assertions and the assumptions that are enough for it.

use mata_core::Budget;

use super::answers::fault;
use super::session::Decision;
use super::{Assumption, Last, Solver};
use crate::expr::error::Fault;
use crate::smtlib::print;
use crate::smtlib::tokens::Token;

impl Solver {
    pub(super) fn unsat_core(&mut self, command: Token, budget: &Budget) -> Result<String, Fault> {
        let assumptions = Vec::from_iter(self.last.core(command)?.1.iter().map(|it| it.0));
        // Tracking the names costs time, so without the option it starts when a core is first asked for.
        if !self.options.tracks_names {
            self.options.tracks_names = true;
            let decision = self.decide(&assumptions, budget);
            if let (Ok(Decision::Core(places)), Last::Unsat(core, _)) = (&decision, &mut self.last)
            {
                core.clone_from(places);
            } else {
                self.options.tracks_names = false;
                decision.map_err(|it| fault(it, &self.stack.exprs, command.start))?;
            }
        }
        let places = self.last.core(command)?.0.iter();
        let names = places
            .flat_map(|&it| self.stack.names_of(it).take(1))
            .map(print::symbol);
        Ok(format!("({})", Vec::from_iter(names).join(" ")))
    }

    pub(super) fn unsat_assumptions(&self, command: Token) -> Result<String, Fault> {
        let (places, assumptions) = self.last.core(command)?;
        let needed = places
            .iter()
            .filter_map(|it| it.checked_sub(self.stack.assertions.len()));
        Ok(format!(
            "({})",
            Vec::from_iter(needed.map(|at| &*assumptions[at].1)).join(" ")
        ))
    }
}

impl Last {
    fn core(&self, command: Token) -> Result<(&[usize], &[Assumption]), Fault> {
        match self {
            Self::Unsat(places, assumptions) => Ok((places, assumptions)),
            _ => Err(self.lacks("core", command)),
        }
    }
}
