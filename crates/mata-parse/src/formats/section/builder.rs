//! Filling a section one state and transition at a time, for the formats other than .mata.

use std::borrow::Cow;

use mata_core::SymbolNames;

use super::intake::Intake;
use super::kind::Kind;
use super::open::Section;
use crate::text::characters::is_digits;
use crate::text::error::ParseError;
use crate::text::escaping::unescaped;

/// Fills one section. It knows a state by its id, and a letter by its label. A *token* is a name as
/// it stands in the file, with escapes.
pub(crate) struct Builder<'b, 'a, 't> {
    pub(crate) intake: &'b mut Intake<'a, 't>,
    pub(crate) section: Section<'t>,
    fresh_states: usize,
}

/// Whether a token is its own name, and needs no closer look.
#[inline(always)]
fn is_plain(token: &str) -> bool {
    (token.bytes()).all(|byte| matches!(byte, b' '..=b'[' | b']'..=b'~'))
}

impl<'b, 'a, 't> Builder<'b, 'a, 't> {
    pub(crate) fn new(intake: &'b mut Intake<'a, 't>, kind: Kind, title: &'t str) -> Self {
        let mut section = intake.begin(kind, title);
        section.keys.epsilons = Some(SymbolNames::new());
        Self {
            intake,
            section,
            fresh_states: 0,
        }
    }

    #[inline(always)]
    pub(crate) fn state_token(&mut self, token: &'t str) -> Result<u32, ParseError> {
        if is_plain(token) {
            return Ok(self.section.states.id(token));
        }
        let name = self.name_of(token)?;
        Ok(self.section.states.id(&name))
    }

    /// The state of a format that has only numbers for them, so that `07` is `7`.
    pub(crate) fn numbered_state(&mut self, token: &'t str) -> Result<u32, ParseError> {
        if !is_digits(token) {
            return Err((self.section.source).unexpected(token, "the number of a state"));
        }
        let zeros = token.len() - token.trim_start_matches('0').len();
        self.state_token(&token[zeros.min(token.len() - 1)..])
    }

    /// A state that exists even if nothing else is said of it.
    pub(crate) fn state(&mut self, name: &str) -> Result<u32, ParseError> {
        let state = self.section.states.id(name);
        self.mention(state)?;
        Ok(state)
    }

    pub(crate) fn mention(&mut self, state: u32) -> Result<(), ParseError> {
        self.section.keys.mentioned.push(state);
        self.step()
    }

    /// A new state, with a name that the file does not use. Call it only when all the file's own
    /// states are known.
    pub(crate) fn fresh_state(&mut self) -> u32 {
        let known = self.section.states.num_others();
        loop {
            self.fresh_states += 1;
            let state = self.section.states.id(&format!("q_{}", self.fresh_states));
            if self.section.states.num_others() > known {
                return state;
            }
        }
    }

    #[inline(always)]
    pub(crate) fn letter_token(&mut self, token: &'t str) -> Result<u32, ParseError> {
        if !is_plain(token) {
            let name = self.name_of(token)?;
            return self.letter(&name, token);
        }
        let label = self.intake.labels.explicit.intern_plain(token);
        self.section.use_label(label, token, self.intake.labels)?;
        Ok(label)
    }

    /// A letter, which is in the alphabet even if no transition has it.
    pub(crate) fn letter(&mut self, name: &str, place: &'t str) -> Result<u32, ParseError> {
        let label = self.intake.labels.explicit.intern(name);
        self.section.use_label(label, place, self.intake.labels)?;
        self.step()?;
        Ok(label)
    }

    #[inline(never)]
    fn name_of(&self, token: &'t str) -> Result<Cow<'t, str>, ParseError> {
        let source = self.section.source;
        if token.len() > source.limits.line_length {
            return Err(source.too_long(token));
        }
        source.check_encoding(&[token])?;
        if let Some((at, control)) = token.char_indices().find(|it| it.1.is_control()) {
            let code = u32::from(control);
            let message = format!(r"control character U+{code:04X}; write `\u{{{code:x}}}`");
            return Err(source.error(&token[at..], message));
        }
        Ok(unescaped(token))
    }

    /// Adds a transition, which without a label reads nothing.
    #[inline(always)]
    pub(crate) fn edge(
        &mut self,
        source: u32,
        label: Option<u32>,
        target: u32,
    ) -> Result<(), ParseError> {
        match label {
            Some(label) => self.section.edges.push([source, label, target]),
            None => self.section.epsilon_edges.push([source, 0, target]),
        }
        self.step()
    }

    pub(crate) fn start_in(&mut self, state: u32) {
        self.section.keys.initial.listed.push(state);
    }

    pub(crate) fn accept_in(&mut self, state: u32) {
        self.section.keys.finals.listed.push(state);
    }

    #[inline(always)]
    pub(crate) fn step(&mut self) -> Result<(), ParseError> {
        let intake = &mut *self.intake;
        (self.section).step(0, intake.labels, intake.held, &mut intake.meter)
    }

    pub(crate) fn finish(self) -> Result<(), ParseError> {
        self.intake.end(self.section)
    }
}
