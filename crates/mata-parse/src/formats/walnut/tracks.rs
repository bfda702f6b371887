//! The first line of a Walnut file, which gives each track its digits.

use std::collections::BTreeSet;

use super::lines::integer;
use crate::formats::section::intake::Intake;
use crate::text::characters::is_digits;
use crate::text::error::ParseError;

pub(super) struct Track<'t> {
    pub(super) digits: BTreeSet<i32>,
    /// The name of a number system that a user has defined. Its digits are in another file.
    pub(super) unknown_system: Option<&'t str>,
}

/// How many digits a number system has, if it comes with Walnut.
fn num_digits(system: &str) -> Option<usize> {
    let base = ["msd_", "lsd_", "msd", "lsd"]
        .iter()
        .find_map(|order| system.strip_prefix(order));
    match base.unwrap_or(system) {
        "" | "fib" | "neg_fib" | "trib" | "nara" | "pisot4" => Some(2),
        "pell" | "kim" => Some(3),
        "ns" | "tib" => Some(4),
        base => {
            let number = base.strip_prefix("neg_").unwrap_or(base);
            is_digits(number).then(|| number.parse().unwrap_or(usize::MAX))
        }
    }
}

pub(super) fn tracks<'t>(
    mut rest: &'t str,
    intake: &mut Intake<'_, 't>,
) -> Result<Vec<Track<'t>>, ParseError> {
    let (source, mut tracks) = (intake.source, Vec::new());
    while !rest.is_empty() {
        let (mut digits, mut unknown_system) = (BTreeSet::new(), None);
        if rest.starts_with('{') {
            while digits.is_empty() || rest.starts_with(',') {
                let digit;
                (digit, rest) = integer(source, rest[1..].trim_start())?;
                digits.insert(digit);
            }
            let unclosed = || source.error(rest, "expected `,` or `}`");
            rest = rest.strip_prefix('}').ok_or_else(unclosed)?;
        } else {
            let end = rest.find(|it: char| !it.is_ascii_alphanumeric() && it != '_');
            let system;
            (system, rest) = rest.split_at(end.unwrap_or(rest.len()));
            let (count, max) = (num_digits(system), source.limits.symbols);
            if system.is_empty() || count.is_some_and(|it| it < 2) {
                let message = "expected a number system such as `msd_2`, or a set such as `{0, 1}`";
                return Err(source.error(system, message));
            }
            if count.is_some_and(|it| it > max) {
                return Err(source.too_many(system, "symbols or guards", max));
            }
            unknown_system = count.is_none().then_some(system);
            // Every number system has 0 and 1.
            let count = count.unwrap_or(2);
            intake.meter.step(count, 0, || intake.held + 8 * count)?;
            digits.extend((0..).take(count));
        }
        intake.held += 128 + 8 * digits.len();
        intake.meter.step(1, 0, || intake.held)?;
        tracks.push(Track {
            digits,
            unknown_system,
        });
        rest = rest.trim_start();
    }
    Ok(tracks)
}
