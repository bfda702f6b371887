//! `set-option` and `get-option`.

use std::time::Duration;

use num_traits::ToPrimitive;

use super::response::Reason;
use crate::expr::error::Fault;
use crate::smtlib::tokens::Tokens;

/// These are accepted and change nothing: there is always a model, nothing is random, and there is
/// no diagnostic output.
const WITHOUT_EFFECT: &str = ":produce-models :produce-unsat-assumptions :model :incremental :strings-exp :random-seed :verbosity \
    :verbose :diagnostic-output-channel :auto-config :auto_config :smt.random_seed :sat.random_seed";
/// So are z3's options for printing, which clients set to get flat models.
const OF_PRINTING: [&str; 2] = [":pp.", ":model."];
/// With these, z3 or cvc5 answers another question: over fewer characters, or the opposite one.
const OF_MEANING: &str = ":encoding :strings-alpha-card :global-negate";

#[derive(Clone, Debug, Default)]
pub(super) struct Options {
    pub(super) prints_success: bool,
    pub(super) keeps_names: bool,
    /// Cores are wanted, so each check notes which named assertions it needs.
    pub(super) tracks_names: bool,
    pub(super) timeout: Option<Duration>,
    pub(super) is_higher_order: bool,
    /// An option of `OF_MEANING` has been set, and nothing is known.
    pub(super) changed_meaning: Option<Reason>,
}

impl Options {
    /// A client that waits for `success` goes on doing so, and z3 goes on printing it.
    pub(super) fn after_reset(&self) -> Self {
        Self {
            prints_success: self.prints_success,
            ..Self::default()
        }
    }

    /// Sets the option in `tokens`, and says whether it is supported.
    pub(super) fn set(&mut self, tokens: &mut Tokens<'_>) -> Result<bool, Fault> {
        let keyword = tokens.keyword()?;
        let is_in = |list: &str| list.split(' ').any(|it| it.as_bytes() == keyword);
        match keyword {
            b":print-success" => self.prints_success = truth(tokens)?,
            // In z3 this turns on `:print-success`. Its other effects are our defaults already.
            b":smtlib2_compliant" | b":smtlib2-compliant" => self.prints_success |= truth(tokens)?,
            b":global-declarations" | b":global-decls" => self.keeps_names = truth(tokens)?,
            b":produce-unsat-cores" | b":unsat_core" => self.tracks_names = truth(tokens)?,
            b":timeout" => {
                self.timeout = tokens
                    .numeral()?
                    .to_u64()
                    .filter(|&it| it > 0)
                    .map(Duration::from_millis)
            }
            _ if is_in(OF_MEANING) => {
                let usual = [&b"unicode"[..], b"196608", b"false"];
                let is_usual = usual.into_iter().any(|it| tokens.take(it));
                tokens.skip_rest();
                if !is_usual {
                    let name = String::from_utf8_lossy(keyword).into();
                    self.changed_meaning = Some(Reason::outside("an unsupported option", name));
                }
                return Ok(is_usual);
            }
            _ => {
                // Turning off an output, such as proofs, asks for nothing that is missing here.
                let is_off = keyword.starts_with(b":produce-") && tokens.take(b"false");
                let is_of_printing = OF_PRINTING
                    .iter()
                    .any(|it| keyword.starts_with(it.as_bytes()));
                tokens.skip_rest();
                return Ok(is_off || is_of_printing || is_in(WITHOUT_EFFECT));
            }
        }
        Ok(true)
    }

    pub(super) fn get(&self, keyword: &[u8]) -> Option<String> {
        Some(match keyword {
            b":print-success" => self.prints_success.to_string(),
            b":global-declarations" => self.keeps_names.to_string(),
            b":timeout" => self.timeout.unwrap_or_default().as_millis().to_string(),
            b":produce-models" | b":produce-unsat-cores" | b":produce-unsat-assumptions" => {
                true.to_string()
            }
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
