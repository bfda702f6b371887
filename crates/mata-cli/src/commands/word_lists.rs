//! `mata from-words`.

use mata::chars::Universe;
use mata::{Encoding, Language};

use super::{Context, Outcome};
use crate::args::FromWords;
use crate::input;
use crate::messages::tell;

impl Context<'_> {
    pub(super) fn word_lists(&mut self, args: &FromWords) -> Outcome {
        input::check_standard_input(args.lists.iter().map(AsRef::as_ref))?;
        let (universe, encoding) = match args.bytes {
            true => (Universe::Bytes, Encoding::Latin1),
            false => (Universe::Unicode, args.encoding.into()),
        };
        let mut texts = Vec::new();
        for path in &args.lists {
            let (name, bytes) = (input::name_of(path), input::read_bytes(path, &self.budget)?);
            let text = mata::decode(&bytes, encoding);
            let text = text.and_then(|it| it.check(0..it.as_str().len()).map(|()| it));
            let text = text.map_err(|it| it.with_file(&*name))?.as_str().to_owned();
            let first = |is_odd: fn(&str) -> bool| Some(text.lines().position(is_odd)? + 1);
            if let Some(line) = first(is_blank) {
                tell(
                    "note",
                    format_args!("{name}:{line}: blank lines are skipped"),
                );
            }
            if let Some(line) = first(|it| it.trim_ascii() != it && !is_blank(it)) {
                tell(
                    "warning",
                    format_args!("{name}:{line}: the white space around a word is a part of it"),
                );
            }
            if is_blank(&text) {
                tell("warning", format_args!("{name} has no words"));
            }
            texts.push(text);
        }
        let words = texts
            .iter()
            .flat_map(|text| text.lines())
            .filter(|it| !is_blank(it));
        let language = Language::from_words(words, universe, &self.budget)?;
        self.write_with_defaults(&args.destination, language.automaton())
    }
}

fn is_blank(text: &str) -> bool {
    text.trim_ascii().is_empty()
}
