//! Reading Timbuk files.

use hashbrown::HashSet;

use super::heading::{Heading, Ranked};
use super::tokens::{KEYWORDS, Tokens, is_name};
use crate::formats::section::builder::Builder;
use crate::formats::section::intake::Intake;
use crate::formats::section::kind::Kind;
use crate::formats::section::source::Source;
use crate::text::error::{ParseError, abridged};

pub(crate) fn read(intake: &mut Intake<'_, '_>) -> Result<(), ParseError> {
    let mut file = File {
        source: intake.source,
        tokens: Tokens::new(intake.source.text),
        symbols: Vec::new(),
    };
    let mut heading = Heading::default();
    heading.read(&mut file.tokens, intake)?;
    loop {
        let keyword = file.tokens.expect("Transitions", file.source)?;
        let mut builder = Builder::new(intake, Kind::Explicit, heading.title.unwrap_or(keyword));
        heading.add_states(&mut builder)?;
        let leaves = file.transitions(&mut builder)?;
        // The sections that follow are the next automaton's, if it has transitions of its own.
        let (mut next, after_transitions) = (Heading::default(), file.tokens.clone());
        next.read(&mut file.tokens, builder.intake)?;
        let is_last = file.tokens.peek().is_empty();
        if is_last && !after_transitions.peek().is_empty() {
            heading.read(&mut after_transitions.clone(), builder.intake)?;
            next.add_states(&mut builder)?;
        }
        file.finish(heading, &leaves, builder)?;
        if is_last {
            return Ok(());
        }
        heading = next;
    }
}

struct File<'t> {
    source: Source<'t>,
    tokens: Tokens<'t>,
    /// The symbols of the last `Ops`, which also holds for the automata after it.
    symbols: Vec<Ranked<'t>>,
}

impl<'t> File<'t> {
    fn finish(
        &mut self,
        heading: Heading<'t>,
        leaves: &[(&'t str, u32)],
        mut builder: Builder<'_, '_, 't>,
    ) -> Result<(), ParseError> {
        if let Some(symbols) = heading.symbols {
            self.symbols = symbols;
        }
        for &(symbol, _) in self.symbols.iter().filter(|it| it.1 == Some(1)) {
            builder.letter_token(symbol)?;
            builder.step()?;
        }
        if heading.finals.is_none() {
            let message = "this automaton has no `Final States`, so no word is accepted";
            builder.intake.warn(builder.section.title, message);
        }
        self.leaves(leaves, &heading.states.unwrap_or_default(), &mut builder)?;
        builder.finish()
    }

    /// Returns the left and right sides of the rules that have no argument.
    fn transitions(
        &mut self,
        builder: &mut Builder<'_, '_, 't>,
    ) -> Result<Vec<(&'t str, u32)>, ParseError> {
        let mut leaves = Vec::new();
        loop {
            let before = self.tokens.clone();
            let symbol = self.tokens.next();
            if symbol.is_empty()
                || KEYWORDS.contains(&symbol) && !matches!(self.tokens.peek(), "(" | "->")
            {
                self.tokens = before;
                return Ok(leaves);
            }
            if !is_name(symbol) {
                return Err(self
                    .source
                    .unexpected(symbol, "a transition such as `a(p) -> q`"));
            }
            let argument = self.argument(symbol)?;
            let source = argument.map(|it| builder.state_token(it)).transpose()?;
            let target = builder.state_token(self.tokens.name(self.source)?)?;
            if let Some(source) = source {
                let label = builder.letter_token(symbol)?;
                builder.edge(source, Some(label), target)?;
            } else {
                leaves.push((symbol, target));
                builder.step()?;
            }
        }
    }

    /// Reads what follows `symbol` up to the arrow.
    #[inline(always)]
    fn argument(&mut self, symbol: &'t str) -> Result<Option<&'t str>, ParseError> {
        match self.tokens.next() {
            "->" => return Ok(None),
            "(" => {}
            found => return Err(self.source.unexpected(found, "`(` or `->`")),
        }
        let argument = Some(self.tokens.next()).filter(|&it| it != ")");
        if let Some(argument) = argument {
            match self.tokens.next() {
                _ if !is_name(argument) => return Err(self.source.unexpected(argument, "a state")),
                ")" => {}
                "," => {
                    let message = format!(
                        "this is a tree automaton: `{}` has several arguments, and a letter has one",
                        abridged(symbol)
                    );
                    return Err(self.source.error(symbol, message));
                }
                found => return Err(self.source.unexpected(found, "`)`")),
            }
        }
        self.tokens.expect("->", self.source)?;
        Ok(argument)
    }

    /// `x -> q` makes `q` initial, unless `x` is a state: then it is an epsilon transition.
    fn leaves(
        &self,
        leaves: &[(&'t str, u32)],
        states: &[Ranked<'t>],
        builder: &mut Builder<'_, '_, 't>,
    ) -> Result<(), ParseError> {
        let constants = self
            .symbols
            .iter()
            .filter(|it| it.1.is_none_or(|rank| rank == 0));
        let constants: HashSet<_> = constants.map(|it| it.0).collect();
        let mut state_names = HashSet::new();
        if leaves.iter().any(|it| !constants.contains(it.0)) {
            state_names.extend(states.iter().map(|it| it.0));
        }
        let mut markers: Vec<&str> = Vec::new();
        for &(left, target) in leaves {
            if state_names.contains(left) && !constants.contains(left) {
                let source = builder.state_token(left)?;
                builder.edge(source, None, target)?;
                continue;
            }
            if !constants.contains(left) && !constants.is_empty() {
                let message = format!(
                    "`{}` is neither a state nor a symbol without arguments",
                    abridged(left)
                );
                return Err(self.source.error(left, message));
            }
            builder.start_in(target);
            if markers.len() < 2 && !markers.contains(&left) {
                markers.push(left);
            }
        }
        if let [first, second] = markers[..] {
            let [one, other] = [first, second].map(abridged);
            let message =
                format!("`{one}` and `{other}` both mark initial states, and are not told apart");
            builder.intake.warn(second, message);
        }
        Ok(())
    }
}
