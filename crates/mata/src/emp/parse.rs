//! From the text of a program to its steps.

use std::collections::HashMap;
use std::path::Path;
use std::str::FromStr;

use mata_parse::{Encoding, ParseError, decode};

use super::{Action, Fold, Mode, Plan, Program, Step};

const STATEMENTS: [&str; 4] = ["load_automaton", "load_automata", "is_empty", "incl"];
const OPERATIONS: [(&str, Action); 6] = [
    ("inter", Action::Fold(Fold::Intersection)),
    ("union", Action::Fold(Fold::Union)),
    ("concat", Action::Fold(Fold::Concatenation)),
    ("compl", Action::Complement),
    ("interall", Action::FoldAll(Fold::Intersection)),
    ("unionall", Action::FoldAll(Fold::Union)),
];

impl Program {
    /// Reads a program from a file, in any encoding that [`decode`] knows.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("empty.emp");
    /// std::fs::write(&path, "load_automaton A\nis_empty A")?;
    /// assert_eq!(mata::emp::Program::from_file(&path)?.num_queries(), 1);
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, ParseError> {
        let name = path.as_ref().to_string_lossy();
        match std::fs::read(&path) {
            Ok(bytes) => Self::from_bytes(&name, &bytes),
            Err(error) => Err(ParseError::from(error).with_file(name)),
        }
    }

    /// Like [`from_file`](Self::from_file), given the file's contents and its name for messages.
    ///
    /// ```
    /// let error = mata::emp::Program::from_bytes("typo.emp", b"load_automaton A\nis_empty B").unwrap_err();
    /// assert!(error.to_string().starts_with("typo.emp:2:"));
    /// ```
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self, ParseError> {
        parse(bytes).map_err(|error| error.with_file(name))
    }
}

impl FromStr for Program {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        parse(text.as_bytes())
    }
}

fn parse(bytes: &[u8]) -> Result<Program, ParseError> {
    let decoded = decode(bytes, Encoding::Detect)?;
    let mut parser = Parser {
        text: decoded.as_str(),
        ..Parser::default()
    };
    for line in decoded.as_str().lines() {
        let code = line.split('#').next().unwrap_or_default();
        let start = parser.offset(code);
        decoded.check(start..start + code.len())?;
        parser.statement(&tokens(code))?;
    }
    let (steps, operands) = (parser.steps, parser.operands);
    if !steps.iter().any(|step| step.action.is_query()) {
        let message = "the program asks nothing; a query is `is_empty A` or `incl A B`";
        return Err(ParseError::syntax(
            parser.text,
            parser.text.trim_end().len(),
            message,
        ));
    }
    Ok(Program {
        eager: Plan::new(&steps, &operands, Mode::Eager),
        lazy: Plan::new(&steps, &operands, Mode::Lazy),
        steps,
        operands,
        num_named_inputs: parser.num_named_inputs,
        loads_all: parser.loads_all,
    })
}

fn tokens(code: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    for word in code.split(|it: char| it.is_whitespace() || it == '\u{feff}') {
        for piece in word.split_inclusive(is_sign) {
            let (name, sign) = piece.split_at(piece.trim_end_matches(is_sign).len());
            tokens.extend([name, sign].into_iter().filter(|it| !it.is_empty()));
        }
    }
    tokens
}

fn is_sign(character: char) -> bool {
    matches!(character, '=' | '(' | ')')
}

#[derive(Default)]
struct Parser<'t> {
    text: &'t str,
    steps: Vec<Step>,
    operands: Vec<usize>,
    values: HashMap<&'t str, usize>,
    num_named_inputs: usize,
    loads_all: bool,
}

impl<'t> Parser<'t> {
    fn statement(&mut self, tokens: &[&'t str]) -> Result<(), ParseError> {
        let (keyword, names) = match tokens {
            [] => return Ok(()),
            [name, "=", expression @ ..] => return self.assignment(name, expression),
            [keyword, names @ ..] => (keyword, names),
        };
        let usage = match (keyword.to_lowercase().as_str(), names) {
            ("load_automaton", [name]) => {
                self.add(Action::Input(self.num_named_inputs), &[])?;
                self.num_named_inputs += 1;
                return self.bind(name);
            }
            ("load_automata", []) => {
                self.loads_all = true;
                return Ok(());
            }
            ("is_empty", [_]) => return self.add(Action::IsEmpty, names),
            ("incl", [_, _]) => return self.add(Action::Inclusion, names),
            ("load_automaton" | "is_empty", _) => "one name",
            ("load_automata", _) => "no names",
            ("incl", _) => "two names",
            _ if names.first() == Some(&"(") => return Err(self.error(names[0], "expected `=`")),
            _ => return Err(self.unknown("statement", keyword, STATEMENTS)),
        };
        Err(self.error(keyword, format!("`{keyword}` takes {usage}")))
    }

    fn assignment(&mut self, name: &'t str, expression: &[&'t str]) -> Result<(), ParseError> {
        let ["(", keyword, rest @ ..] = expression else {
            let place = expression.first().unwrap_or(&name);
            return Err(self.error(place, "expected an operation, as in `C = (inter A B)`"));
        };
        let found = OPERATIONS
            .iter()
            .find(|it| it.0.eq_ignore_ascii_case(keyword));
        let Some(&(_, action)) = found else {
            return Err(self.unknown("operation", keyword, OPERATIONS.map(|it| it.0)));
        };
        let names = &rest[..rest
            .iter()
            .take_while(|it| !it.starts_with(is_sign))
            .count()];
        match rest[names.len()..] {
            [")"] => {}
            [] => return Err(self.error(expression[0], "this parenthesis is never closed")),
            [")", extra, ..] => return Err(self.error(extra, "expected the end of the line")),
            [sign, ..] => return Err(self.error(sign, "expected a name; operations do not nest")),
        }
        let fault = match (action, names.len()) {
            (Action::Fold(_), 0) => "takes at least one name",
            (Action::Complement, 0 | 2..) => "takes one name",
            (Action::FoldAll(_), 1..) => "takes no names",
            (Action::FoldAll(_), _) if !self.loads_all => "needs `load_automata` before it",
            _ => {
                self.add(action, names)?;
                return self.bind(name);
            }
        };
        Err(self.error(keyword, format!("`{keyword}` {fault}")))
    }

    fn add(&mut self, action: Action, names: &[&str]) -> Result<(), ParseError> {
        let start = self.operands.len();
        for name in names {
            let undefined = || self.error(name, format!("`{}` is not defined", shown(name)));
            let value = *self.values.get(name).ok_or_else(undefined)?;
            self.operands.push(value);
        }
        let operands = start..self.operands.len();
        self.steps.push(Step { action, operands });
        Ok(())
    }

    /// Gives `name` to the value of the last step.
    fn bind(&mut self, name: &'t str) -> Result<(), ParseError> {
        if name.contains(|it: char| is_sign(it) || it.is_control()) {
            return Err(self.error(name, "expected a name"));
        }
        self.values.insert(name, self.steps.len() - 1);
        Ok(())
    }

    fn unknown<const N: usize>(&self, what: &str, word: &str, known: [&str; N]) -> ParseError {
        let shown = shown(word);
        let distance = |known: &&str| strsim::osa_distance(&shown.to_lowercase(), known);
        let hint = match known.into_iter().min_by_key(distance) {
            _ if word.starts_with('@') => "this is a .mata file, not a program".into(),
            Some(near) if distance(&near) <= 2 || word.starts_with(near) => {
                format!("did you mean `{near}`?")
            }
            _ => format!("expected one of {}", known.join(", ")),
        };
        self.error(word, format!("unknown {what} `{shown}`; {hint}"))
    }

    fn offset(&self, part: &str) -> usize {
        part.as_ptr().addr() - self.text.as_ptr().addr()
    }

    fn error(&self, part: &str, message: impl Into<String>) -> ParseError {
        ParseError::syntax(self.text, self.offset(part), message)
    }
}

/// The start of a user's word, safe to print in a message.
fn shown(word: &str) -> String {
    word.chars().take(40).flat_map(char::escape_debug).collect()
}
