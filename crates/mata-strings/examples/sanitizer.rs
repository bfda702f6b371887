//! A check of two sanitizers, as compositions of transducers.
//!
//! Run it with `cargo run -p mata-strings --example sanitizer`.

use std::error::Error;

use mata_algos::{all_words, concat, shortest_word, single_word};
use mata_core::{Alphabet, Budget, Nfa, Symbol, Word};
use mata_strings::{Transducer, replace_all};

fn word(text: &str) -> Word {
    text.chars().map(Symbol::from).collect()
}

fn text(word: &[Symbol]) -> String {
    let characters = word.iter().map(|symbol| char::from_u32(symbol.get()));
    characters.map(|c| c.unwrap_or('\u{fffd}')).collect()
}

fn literal(text: &str) -> Nfa {
    single_word(&word(text))
}

/// Can the `steps`, applied in turn to any string, output one that contains `forbidden`?
fn sanitizer(
    steps: &[(&str, &str)],
    forbidden: &str,
    budget: &Budget,
) -> Result<(), Box<dyn Error>> {
    let unicode = Alphabet::from_ranges([
        '\0'.into()..='\u{d7ff}'.into(),
        '\u{e000}'.into()..=char::MAX.into(),
    ]);
    let any = all_words(&unicode);
    let mut pipeline = Transducer::identity(&any, 2, budget)?;
    for (from, to) in steps {
        let step = replace_all(&word(from), &word(to), &unicode, budget)?;
        pipeline = pipeline.compose(&step, budget)?.reduce(budget)?;
    }
    let harmful = concat(&concat(&any, &literal(forbidden)), &any);
    print!("replacing {steps:?}: ");
    match shortest_word(&pipeline.preimage(&harmful, budget)?) {
        None => println!("never outputs {forbidden:?}"),
        Some(input) => {
            let input = text(&input);
            let output = steps
                .iter()
                .fold(input.clone(), |s, (from, to)| s.replace(from, to));
            assert!(output.contains(forbidden));
            println!("turns {input:?} into {output:?}");
        }
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let budget = Budget::new().with_max_memory(500 << 20);
    sanitizer(
        &[("<script>", ""), ("javascript:", "")],
        "<script>",
        &budget,
    )?;
    sanitizer(
        &[("&", "&amp;"), ("<", "&lt;"), (">", "&gt;")],
        "<script>",
        &budget,
    )
}
