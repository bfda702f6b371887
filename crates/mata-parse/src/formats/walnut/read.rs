//! From the lines of a Walnut file to a section.

use hashbrown::HashSet;

use super::lines::{Line, lines};
use super::tracks::{Track, tracks};
use crate::formats::section::builder::Builder;
use crate::formats::section::intake::Intake;
use crate::formats::section::kind::Kind;
use crate::model::legend::names::OTHER_LETTERS;
use crate::text::error::{ParseError, abridged};

pub(crate) fn read(intake: &mut Intake<'_, '_>) -> Result<(), ParseError> {
    let source = intake.source;
    let mut builder = Builder::new(intake, Kind::Explicit, source.text);
    let mut lines = lines(source.text);
    let empty = || source.error(source.text, "there is no automaton here: the file is empty");
    let heading = lines.next().ok_or_else(empty)?;
    if let "true" | "false" = heading {
        if let Some(line) = lines.next() {
            return Err(source.error(line, format!("nothing may follow `{heading}`")));
        }
        add_constant(heading, &mut builder)?;
        return builder.finish();
    }
    let mut tracks = tracks(heading, builder.intake)?;
    if tracks.iter().any(|it| it.unknown_system.is_some()) {
        gather_digits(&mut tracks, builder.intake)?;
    }
    // The alphabet has every letter, used or not.
    letters(&tracks, &vec![(None, heading); tracks.len()], &mut builder)?;

    let (mut declared, mut awaited, mut current) = (HashSet::new(), Vec::new(), None);
    let mut first_stray = None;
    for line in lines {
        match (Line::parse(source, line)?, current) {
            (Line::State(token, is_final), _) => {
                let state = builder.numbered_state(token)?;
                if !declared.insert(state) {
                    return Err(source.error(token, "this state is declared a second time"));
                }
                if current.replace(state).is_none() {
                    builder.start_in(state);
                }
                if is_final {
                    builder.accept_in(state);
                }
                builder.mention(state)?;
            }
            (Line::Transition(..), None) => {
                return Err(
                    source.error(line, "a state such as `0 1` comes before its transitions")
                );
            }
            (Line::Transition(digits, _), _) if digits.len() != tracks.len() => {
                let message = format!("expected {} digits, one for each track", tracks.len());
                return Err(source.error(line, message));
            }
            (Line::Transition(digits, targets), Some(state)) => {
                // Walnut loads a transition with a digit that its track lacks, and never takes it.
                let mut pairs = tracks.iter().zip(&digits);
                let stray =
                    pairs.find(|(track, it)| it.0.is_some_and(|it| !track.digits.contains(&it)));
                first_stray = first_stray.or(stray.map(|(_, digit)| digit.1));
                let labels = match stray {
                    Some(_) => Vec::new(),
                    None => letters(&tracks, &digits, &mut builder)?,
                };
                for token in targets.split_whitespace() {
                    let target = builder.numbered_state(token)?;
                    awaited.extend((!declared.contains(&target)).then_some((target, token)));
                    (labels.iter()).try_for_each(|&it| builder.edge(state, Some(it), target))?;
                }
            }
        }
    }
    if let Some(digit) = first_stray {
        let message = "this is no digit of its track; transitions with such digits are left out";
        builder.intake.warn(digit, message);
    }
    match awaited.iter().find(|it| !declared.contains(&it.0)) {
        Some((_, token)) => Err(source.error(token, "this state is never declared")),
        None if current.is_none() => Err(source.error(heading, "no state follows this alphabet")),
        None => builder.finish(),
    }
}

/// A statement without free variables is `true` of every word, or `false`.
fn add_constant<'t>(truth: &'t str, builder: &mut Builder<'_, '_, 't>) -> Result<(), ParseError> {
    let state = builder.state("0")?;
    builder.start_in(state);
    if truth == "true" {
        builder.accept_in(state);
        let any = builder.letter(OTHER_LETTERS, truth)?;
        builder.edge(state, Some(any), state)?;
    }
    Ok(())
}

/// Gives each unknown number system the digits that the file uses on its track.
fn gather_digits<'t>(
    tracks: &mut [Track<'t>],
    intake: &mut Intake<'_, 't>,
) -> Result<(), ParseError> {
    let (source, mut wildcard) = (intake.source, None);
    for line in lines(source.text).skip(1) {
        let Line::Transition(digits, _) = Line::parse(source, line)? else {
            continue;
        };
        for (track, (digit, place)) in tracks.iter_mut().zip(digits) {
            if let Some(system) = track.unknown_system {
                track.digits.extend(digit);
                wildcard = wildcard.or(digit.is_none().then_some((place, system)));
            }
        }
        intake.meter.step(line.len(), 0, || intake.held)?;
    }
    if let Some((place, system)) = wildcard {
        let message = format!(
            "the digits of `{}` are not known, so `*` is read as 0, 1 and the others on its track",
            abridged(system)
        );
        intake.warn(place, message);
    }
    Ok(())
}

/// The labels of all the letters that have these `digits`.
fn letters<'t>(
    tracks: &[Track<'t>],
    digits: &[(Option<i32>, &'t str)],
    builder: &mut Builder<'_, '_, 't>,
) -> Result<Vec<u32>, ParseError> {
    debug_assert_eq!(tracks.len(), digits.len());
    let (source, place) = (builder.section.source, digits[0].1);
    let (mut choices, mut count, max) = (Vec::new(), 1_usize, source.limits.symbols);
    for (track, &(digit, _)) in tracks.iter().zip(digits) {
        let choice = match digit {
            None => Vec::from_iter(track.digits.iter().copied()),
            Some(digit) => vec![digit],
        };
        count = count.saturating_mul(choice.len());
        choices.push(choice);
    }
    if count > max {
        return Err(source.too_many(place, "symbols or guards", max));
    }
    // The rank of a letter, in the mixed radix of the choices, picks one digit from each.
    let letter = |mut rank: usize| {
        let picks = choices.iter().map(|choice| {
            let digit = choice[rank % choice.len()];
            rank /= choice.len();
            digit.to_string()
        });
        let name = Vec::from_iter(picks).join(",");
        builder.intake.meter.step(name.len(), 0, || 0)?;
        match tracks.len() {
            1 => builder.letter(&name, place),
            _ => builder.letter(&format!("[{name}]"), place),
        }
    };
    (0..count).map(letter).collect()
}
