//! Other tools' guards, as the formulae of .mata files.

use crate::text::quoting::variable_token;

/// Translates a formula such as `a & ~b`, which may also have `!`, `&&`, `||`, `1` and `0`.
pub(super) fn formula(text: &str) -> Option<String> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let is_name = |it: char| it.is_alphanumeric() || "_.'[]".contains(it);
        let length = match rest.as_bytes() {
            [b'&', b'&', ..] | [b'|', b'|', ..] => 2,
            _ if is_name(first) => rest.find(|it| !is_name(it)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        tokens.push(match &rest[..length] {
            "~" | "!" | "¬" => "!".into(),
            "&" | "&&" | "∧" => "&".into(),
            "|" | "||" | "∨" => "|".into(),
            "(" | ")" => first.into(),
            "true" | "True" | "1" => r"\true".into(),
            "false" | "False" | "0" => r"\false".into(),
            name if is_name(first) => variable_token(name),
            _ => return None,
        });
        rest = rest[length..].trim_start();
    }
    Some(tokens.join(" "))
}

/// MONA does not name its tracks in a picture, so they are `x1`, `x2` and so on, from the top.
pub(super) fn track_name(row: usize) -> String {
    format!("x{}", row + 1)
}

/// The rows of a label of MONA. Each has a bit or `X` for each column, with a space or a comma
/// between any two. Without free variables there are no rows.
pub(super) fn rows(text: &str) -> Option<Vec<&[u8]>> {
    let rows = Vec::from_iter(text.split_terminator(r"\n").map(str::as_bytes));
    let fits = |row: &&[u8]| {
        let signs = [&b"01X"[..], b" ,"].into_iter().cycle();
        row.len() == rows[0].len()
            && row.len() % 2 == 1
            && row
                .iter()
                .zip(signs)
                .all(|(byte, signs)| signs.contains(byte))
    };
    rows.iter().all(fits).then_some(rows)
}

/// Translates the columns of MONA, each of which is one way to take the edge. The rows `0 1` and
/// `X,1` are `!x1 | x1 & x2`.
pub(super) fn formula_of_columns(text: &str, num_rows: usize) -> Option<String> {
    let rows = rows(text).filter(|rows| rows.len() == num_rows)?;
    let columns = (0..rows.first().map_or(1, |row| row.len())).step_by(2);
    let cubes = columns.map(|column| {
        let literals = rows
            .iter()
            .enumerate()
            .filter_map(|(at, row)| match row[column] {
                b'0' => Some(format!("!{}", track_name(at))),
                b'1' => Some(track_name(at)),
                _ => None,
            });
        literals
            .reduce(|cube, next| cube + " & " + &next)
            .unwrap_or_else(|| r"\true".into())
    });
    Some(Vec::from_iter(cubes).join(" | "))
}
