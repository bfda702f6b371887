//! Strings as rows of cells, under the candidate lengths.
//!
//! Once each string has a length, it can be *laid out* as a row of that many cells, with one
//! character in each. An equation *links* the cells that have to be equal, and linked cells form a
//! *class*. Fixing the lengths first is from "Z3-Noodler 1.3" (TACAS 2025).
//!
//! Take `x·"a" = "b"·y`, with the candidate lengths `|x| = |y| = 0`. The equation links cell 0 of
//! the left side to cell 0 of the right side. A chain of links then leads from `a` to `b`, which is
//! a conflict. That chain is followed once more, with sums of lengths in place of numbers. It
//! exists whenever `|x| ≤ 0`, so the lemma says that the equation implies `|x| ≥ 1`. The next
//! candidate, `|x| = |y| = 1`, has the solution `x = "b"` and `y = "a"`.
//!
//! | step | file |
//! |---|---|
//! | Each text gets a row, and linked cells form a class | `cells` |
//! | Words, codes and regexes say which characters a class may have | `conflicts`, `sets`, `periods` |
//! | A row may have no match of its regex, or a part that it must not have | `regular`, `apart` |
//! | A chain of links becomes a lemma | `explanation` |
//! | The classes get characters: at first greedily, and then by a SAT solver | `letters`, `exhaustive` |
//! | A numeral whose digits do not fit is unfolded into digits | `numerals` |
//! | A replacement whose cells came out wrong is unfolded by one match | `replacements` |

mod apart;
mod cells;
pub(super) mod check;
mod conflicts;
mod exhaustive;
mod explanation;
mod language;
mod letters;
mod numerals;
mod periods;
mod regular;
mod replacements;
mod sets;
pub(super) mod state;
