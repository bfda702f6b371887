//! The sections of a Timbuk automaton other than its transitions.

use super::tokens::{KEYWORDS, Tokens, is_name};
use crate::formats::section::builder::Builder;
use crate::formats::section::intake::Intake;
use crate::text::error::ParseError;

pub(crate) fn opens(text: &str) -> bool {
    let mut tokens = Tokens::new(text);
    // In a BA file whose first state is called so, a label and a comma come next.
    tokens.next() == "Ops" && is_name(tokens.next()) && tokens.next() != ","
}

/// Whether `text` starts with any section. That is less sure than [`opens`].
pub(crate) fn opens_in_another_order(text: &str) -> bool {
    KEYWORDS.contains(&Tokens::new(text).next()) && text.contains("Transitions")
}

/// A name, and the number of arguments that follows it after a colon.
pub(super) type Ranked<'t> = (&'t str, Option<usize>);

#[derive(Default)]
pub(super) struct Heading<'t> {
    /// The keyword `Automaton`.
    pub(super) title: Option<&'t str>,
    pub(super) symbols: Option<Vec<Ranked<'t>>>,
    pub(super) states: Option<Vec<Ranked<'t>>>,
    pub(super) finals: Option<Vec<Ranked<'t>>>,
}

impl<'t> Heading<'t> {
    /// Reads sections up to `Transitions` or the end of the file.
    pub(super) fn read(
        &mut self,
        tokens: &mut Tokens<'t>,
        intake: &mut Intake<'_, 't>,
    ) -> Result<(), ParseError> {
        let source = intake.source;
        while !matches!(tokens.peek(), "" | "Transitions") {
            let keyword = tokens.next();
            let is_repeated = match keyword {
                "Ops" => self.symbols.replace(list(tokens, intake)?).is_some(),
                "States" => self.states.replace(list(tokens, intake)?).is_some(),
                "Final" => {
                    tokens.expect("States", source)?;
                    self.finals.replace(list(tokens, intake)?).is_some()
                }
                "Automaton" => {
                    if is_listed(tokens.peek()) {
                        tokens.name(source)?;
                    }
                    self.title.replace(keyword).is_some()
                }
                _ => {
                    let wanted = "`Ops`, `Automaton`, `States`, `Final States` or `Transitions`";
                    return Err(source.unexpected(keyword, wanted));
                }
            };
            if is_repeated {
                let message = "an automaton has this section only once";
                return Err(source.error(keyword, message));
            }
        }
        Ok(())
    }

    pub(super) fn add_states(&self, builder: &mut Builder<'_, '_, 't>) -> Result<(), ParseError> {
        for &(name, _) in self.states.iter().flatten() {
            let state = builder.state_token(name)?;
            builder.mention(state)?;
        }
        for &(name, _) in self.finals.iter().flatten() {
            let state = builder.state_token(name)?;
            builder.accept_in(state);
        }
        Ok(())
    }
}

fn is_listed(token: &str) -> bool {
    !token.is_empty() && !KEYWORDS.contains(&token)
}

/// The names up to the next keyword.
fn list<'t>(
    tokens: &mut Tokens<'t>,
    intake: &mut Intake<'_, 't>,
) -> Result<Vec<Ranked<'t>>, ParseError> {
    let (source, mut names) = (intake.source, Vec::new());
    while is_listed(tokens.peek()) {
        let word = tokens.name(source)?;
        let ranked = word.rsplit_once(':');
        let ranked = ranked.and_then(|(name, rank)| Some((name, Some(rank.parse().ok()?))));
        let (name, rank) = ranked.unwrap_or((word, None));
        if name.is_empty() {
            return Err(source.unexpected(word, "a name before the colon"));
        }
        names.push((name, rank));
        (intake.meter).step(1, 0, || intake.held + size_of_val(&*names))?;
    }
    Ok(names)
}
