//! Seeded problems, in syntax that both libraries read alike. A dot is any byte.

use fastrand::Rng;

/// Is there no word that matches all of `all` and none of `none`? With one pattern in each,
/// that is inclusion.
pub struct Problem {
    pub all: Vec<String>,
    pub none: Vec<String>,
}

/// A name, and a generator that takes a size from 0 to `PER_KIND`.
pub type Kind = (&'static str, fn(&mut Rng, usize) -> Problem);

pub const PER_KIND: usize = 20;

/// The last three suit derivatives: rewriting or the first step settles them, so there is no
/// time to build an automaton for the whole pattern.
pub const KINDS: [Kind; 10] = [
    ("emptiness: random regexes", random_overlap),
    ("emptiness: password rules", passwords),
    ("emptiness: a letter far from the end", far_from_the_end),
    ("emptiness: lengths modulo two numbers", lengths),
    ("inclusion: random regexes, one edited", random_inclusion),
    ("inclusion: keyword filters", filters),
    ("inclusion: a letter far from the end", far_inclusion),
    ("emptiness: large counters, early conflict", early_conflict),
    ("inclusion: large counters, short witness", short_witness),
    ("inclusion: a shared subexpression", shared_part),
];

pub fn problem(kind: usize, size: usize) -> Problem {
    KINDS[kind].1(&mut Rng::with_seed((kind * PER_KIND + size) as u64), size)
}

fn overlap(all: impl Into<Vec<String>>) -> Problem {
    Problem {
        all: all.into(),
        none: Vec::new(),
    }
}

fn inclusion(smaller: String, larger: String) -> Problem {
    Problem {
        all: vec![smaller],
        none: vec![larger],
    }
}

fn word(rng: &mut Rng) -> String {
    (0..rng.usize(3..7)).map(|_| rng.lowercase()).collect()
}

fn regex(rng: &mut Rng, leaves: usize) -> String {
    if leaves == 1 {
        return ["a", "b", "c", "d", "[ab]", "[b-d]", "[a-d]"][rng.usize(..7)].to_owned();
    }
    let split = rng.usize(1..leaves);
    let (left, right) = (regex(rng, split), regex(rng, leaves - split));
    match rng.u8(..10) {
        0..5 => format!("{left}{right}"),
        5..7 => format!("(?:{left}|{right})"),
        7 => format!("(?:{left}|{right})*"),
        8 => format!("(?:{left})*{right}"),
        _ => format!("{left}(?:{right}){{1,2}}"),
    }
}

fn random_overlap(rng: &mut Rng, size: usize) -> Problem {
    overlap([(); 3].map(|()| regex(rng, 8 + 2 * size)))
}

fn random_inclusion(rng: &mut Rng, size: usize) -> Problem {
    let narrow = regex(rng, 8 + 2 * size);
    let wide = narrow.replace("[ab]", "[a-c]");
    if rng.bool() {
        inclusion(narrow, wide)
    } else {
        inclusion(wide, narrow)
    }
}

fn passwords(rng: &mut Rng, size: usize) -> Problem {
    let needed = ["[a-z]", "[A-Z]", "[0-9]", "[!#%]"]
        .map(|class| format!("(?:.*{class}){{{}}}.*", rng.usize(1..=1 + size / 5)));
    let length = format!("[!-z]{{4,{}}}", 4 + rng.usize(..=size));
    Problem {
        all: needed.into_iter().chain([length]).collect(),
        none: (0..1 + size / 4)
            .map(|_| format!(".*{}.*", word(rng)))
            .collect(),
    }
}

fn far_from_the_end(rng: &mut Rng, size: usize) -> Problem {
    let (distance, shift) = (2 + size, rng.usize(..2));
    overlap([
        format!(".*a.{{{distance}}}"),
        format!(".*b.{{{}}}", distance + shift),
    ])
}

fn far_inclusion(rng: &mut Rng, size: usize) -> Problem {
    let (distance, class) = (2 + size, ["[ab]", "[bc]"][rng.usize(..2)]);
    inclusion(
        format!("[a-d]*a[a-d]{{{distance}}}"),
        format!(".*{class}.{{{distance}}}"),
    )
}

fn lengths(rng: &mut Rng, size: usize) -> Problem {
    let [first, second] = [(); 2].map(|()| rng.usize(2..8 + 4 * size));
    overlap([
        format!("(?:[a-z]{{{first}}})+"),
        format!("[a-m](?:[a-z]{{{second}}})+"),
    ])
}

fn filters(rng: &mut Rng, size: usize) -> Problem {
    let words: Vec<_> = (0..3 + 2 * size).map(|_| word(rng)).collect();
    let second = if rng.bool() {
        words[0].clone()
    } else {
        word(rng)
    };
    let rule = format!(".*{}.{{0,8}}{second}.*", word(rng));
    inclusion(rule, format!(".*(?:{}).*", words.join("|")))
}

fn early_conflict(rng: &mut Rng, size: usize) -> Problem {
    let count = 20 * (size + 1);
    overlap(
        ["a", "b"].map(|first| format!("{first}{}[a-z]{{{count}}}[0-9]{{1,{count}}}", word(rng))),
    )
}

fn short_witness(rng: &mut Rng, size: usize) -> Problem {
    let count = 20 * (size + 1);
    let larger = format!("{}[a-z]{{{count}}}", word(rng));
    inclusion(format!("[a-z]{{1,{count}}}[0-9]{{0,{count}}}"), larger)
}

fn shared_part(rng: &mut Rng, size: usize) -> Problem {
    let (shared, other) = (regex(rng, 20 + 4 * size), regex(rng, 10));
    match size % 3 {
        0 => inclusion(shared.clone(), format!("(?:{shared})|{other}")),
        1 => inclusion(format!("(?:{shared})"), shared),
        _ => Problem {
            all: vec![shared.clone(), other],
            none: vec![shared],
        },
    }
}
