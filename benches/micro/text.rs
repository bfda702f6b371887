//! Reading and writing automata, and compiling regexes.

use criterion::Criterion;
use mata::regex::{RegexOptions, compile};
use mata::{Automaton, Budget};

use crate::operations::Group;
use crate::workloads::{keywords, random};

/// A file whose guards are cubes over some of eight variables.
fn bit_vector_file(transitions: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut text = "@NFA-bits\n%Initial q0\n%Final q1\n".to_owned();
    for _ in 0..transitions {
        let variables = 0..rng.u8(6..=8);
        let cube: Vec<_> = variables
            .map(|n| format!("{}a{n}", ["", "!"][rng.usize(..2)]))
            .collect();
        let (source, target) = (rng.usize(..transitions / 8), rng.usize(..transitions / 8));
        text += &format!("q{source} ({}) q{target}\n", cube.join(" & "));
    }
    text
}

pub(crate) fn read_and_write(criterion: &mut Criterion) {
    let automaton = Automaton::from(random(20_000, 0.6, 1));
    let (explicit, bits) = (automaton.to_mata(), bit_vector_file(10_000));
    let (options, unlimited) = (RegexOptions::new(), Budget::new());

    let mut group = Group::new(criterion, "text");
    group.time("write", || automaton.to_mata());
    for (name, text) in [("read/explicit", explicit), ("read/bits", bits)] {
        group.time(name, || {
            text.parse::<Automaton>().expect("the file is valid")
        });
    }
    for (name, pattern) in [
        ("regex/keywords", &*keywords(100)),
        ("regex/letters", r"\pL{50}"),
    ] {
        group.time(name, || {
            compile(pattern, &options, &unlimited).expect("the regex is valid")
        });
    }
}
