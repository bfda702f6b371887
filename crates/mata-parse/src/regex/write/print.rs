//! The text of a term, with no more parentheses than it needs.

use mata_core::{Limit, LimitError, Meter};

use super::OPERATION;
use super::counts::Counts;
use super::term::{EMPTY, Repeat, Term, TermId, Terms};

/// The operator that a term is an operand of, from the loosest to the tightest. A term that binds
/// more loosely than that needs parentheses.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Choice,
    Sequence,
    Repeat,
}

/// Something that is still to be printed. These wait on a stack, in place of recursion.
#[derive(Clone, Copy)]
enum Piece {
    Term(TermId, Precedence),
    Mark(char),
    Counts(Counts),
}

pub(super) fn pattern(
    terms: &Terms,
    whole: TermId,
    meter: &mut Meter<'_>,
) -> Result<String, LimitError> {
    if whole == EMPTY {
        return Ok("()".into());
    }
    let (held, length) = (terms.memory_usage(), terms.length(whole));
    meter.check(0, held.saturating_add(length))?;
    let mut text = String::new();
    let no_memory = LimitError::new(OPERATION, Limit::Memory(held));
    text.try_reserve(length.saturating_mul(2))
        .map_err(|_| no_memory)?;
    let mut stack = vec![Piece::Term(whole, Precedence::Choice)];
    while let Some(piece) = stack.pop() {
        meter.step(1, 0, || held + text.len())?;
        let (id, precedence) = match piece {
            Piece::Term(id, precedence) => (id, precedence),
            Piece::Mark(mark) => {
                text.push(mark);
                continue;
            }
            Piece::Counts(counts) => {
                push_counts(&mut text, counts);
                continue;
            }
        };
        let needs_parentheses = match terms.get(id) {
            Term::Set(_) => false,
            Term::Choice(_) => precedence > Precedence::Choice,
            Term::Sequence(_) | Term::Repeat(_) => precedence > Precedence::Sequence,
        };
        if needs_parentheses {
            text.push('(');
            stack.push(Piece::Mark(')'));
        }
        match terms.get(id) {
            Term::Set(_) => text.push_str(terms.text(id)),
            Term::Sequence(items) => {
                stack.extend(
                    items
                        .iter()
                        .rev()
                        .map(|&item| Piece::Term(item, Precedence::Sequence)),
                );
            }
            Term::Choice(branches) => {
                for &branch in branches.iter().rev() {
                    stack.extend([Piece::Term(branch, Precedence::Choice), Piece::Mark('|')]);
                }
                stack.pop();
            }
            // `hello` and `www` read better than `hel{2}o` and `w{3}`.
            &Term::Repeat(Repeat {
                item,
                min: count @ ..=3,
                max,
            }) if max == Some(count) && terms.length(item) == 1 => {
                text.push_str(&terms.text(item).repeat(count as usize));
            }
            &Term::Repeat(repeat) => {
                if let (Term::Set(set), 0, None) = (terms.get(repeat.item), repeat.min, repeat.max)
                    && let Some(item) = terms.sets.under_star(set)
                {
                    text.extend([&item, "*"]);
                    continue;
                }
                for (counts, times) in terms.pieces(repeat).rev() {
                    let piece: &[_] = match counts {
                        (1, Some(1)) => &[Piece::Term(repeat.item, Precedence::Sequence)],
                        _ => &[
                            Piece::Counts(counts),
                            Piece::Term(repeat.item, Precedence::Repeat),
                        ],
                    };
                    (0..times).for_each(|_| stack.extend_from_slice(piece));
                }
            }
        }
    }
    text.shrink_to_fit();
    Ok(text)
}

fn push_counts(text: &mut String, counts: Counts) {
    match counts {
        (0, None) => text.push('*'),
        (1, None) => text.push('+'),
        (0, Some(1)) => text.push('?'),
        (min, None) => text.push_str(&format!("{{{min},}}")),
        (min, Some(max)) if min == max => text.push_str(&format!("{{{min}}}")),
        (min, Some(max)) => text.push_str(&format!("{{{min},{max}}}")),
    }
}
