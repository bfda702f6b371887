//! `set-option` and `get-option`.

use std::time::Duration;

use num_traits::ToPrimitive;

use crate::expr::error::Fault;
use crate::smtlib::tokens::Tokens;

/// These are taken and change nothing: there is always a model, and no chance or chatter.
const WITHOUT_EFFECT: [&str; 7] = [
    ":produce-models",
    ":model",
    ":incremental",
    ":strings-exp",
    ":random-seed",
    ":verbosity",
    ":diagnostic-output-channel",
];

#[derive(Clone, Debug, Default)]
pub(super) struct Options {
    pub(super) prints_success: bool,
    pub(super) keeps_names: bool,
    pub(super) timeout: Option<Duration>,
}

impl Options {
    /// A client that waits for `success` goes on doing so, and z3 goes on printing it.
    pub(super) fn after_reset(&self) -> Self {
        Self {
            prints_success: self.prints_success,
            ..Self::default()
        }
    }

    /// These options with the one that `tokens` set, if it is supported.
    pub(super) fn with(&self, tokens: &mut Tokens<'_>) -> Result<Option<Self>, Fault> {
        let mut options = self.clone();
        match tokens.keyword()? {
            b":print-success" => options.prints_success = truth(tokens)?,
            b":global-declarations" | b":global-decls" => options.keeps_names = truth(tokens)?,
            b":timeout" => {
                options.timeout = tokens
                    .numeral()?
                    .to_u64()
                    .filter(|&it| it > 0)
                    .map(Duration::from_millis)
            }
            other => {
                // To ask for no proofs or cores is to ask for what there is.
                let is_off = other.starts_with(b":produce-") && tokens.take(b"false");
                tokens.skip_rest();
                if !is_off && !WITHOUT_EFFECT.iter().any(|it| it.as_bytes() == other) {
                    return Ok(None);
                }
            }
        }
        Ok(Some(options))
    }

    pub(super) fn get(&self, keyword: &[u8]) -> Option<String> {
        Some(match keyword {
            b":print-success" => self.prints_success.to_string(),
            b":global-declarations" => self.keeps_names.to_string(),
            b":timeout" => self.timeout.unwrap_or_default().as_millis().to_string(),
            b":produce-models" => true.to_string(),
            _ => return None,
        })
    }
}

fn truth(tokens: &mut Tokens<'_>) -> Result<bool, Fault> {
    match tokens.take(b"true") {
        false if !tokens.take(b"false") => Err(tokens.unexpected(tokens.peek(), "true or false")),
        is_true => Ok(is_true),
    }
}
