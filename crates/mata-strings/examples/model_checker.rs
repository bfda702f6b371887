//! A regular model checker: it proves a protocol safe for any number of processes.
//!
//! A configuration is a word with one letter for each process, and a transducer makes one move. The
//! configurations that can be reached are the images of the initial ones, again and again, which
//! may never end. So each set is *abstracted*: states of its automaton that accept the same short
//! words are merged. That only adds configurations, and leaves finitely many automata. If a bad one
//! shows up only because of the merging, the check starts again with longer words.
//!
//! This is "Abstract Regular Model Checking" (Bouajjani, Habermehl and Vojnar, 2004).

use mata_algos::*;
use mata_core::{Alphabet, Budget, Nfa, Symbol, Word};
use mata_strings::{Transducer, TransducerBuilder, TransducerError};

type Result<T> = std::result::Result<T, TransducerError>;

const FREE: &Budget = &Budget::new();

struct Protocol {
    initial: Nfa,
    moves: Transducer,
    bad: Nfa,
}

enum Verdict {
    /// These configurations have the initial ones and no bad one, and no move leaves them.
    Safe(Nfa),
    /// The configurations from an initial one to a bad one.
    Unsafe(Vec<Word>),
}

fn check(protocol: &Protocol) -> Result<Verdict> {
    for depth in 0.. {
        // `layers[i]` has all that is reached in up to `i` moves, and maybe more.
        let mut layers = vec![minimize(&protocol.initial)];
        while let Some(last) = layers.last()
            && is_empty(&intersect(last, &protocol.bad))
        {
            let next = minimize(&union(last, &protocol.moves.image(last, FREE)?));
            if next == *last {
                return Ok(Verdict::Safe(next));
            }
            let classes = classes_up_to_depth(&next, depth, Direction::Forward, FREE)?;
            layers.push(minimize(&merge_states(
                &next,
                |q| classes[q.index()],
                FREE,
            )?));
        }
        if let Some(trace) = real_trace(protocol, &layers)? {
            return Ok(Verdict::Unsafe(trace));
        }
    }
    unreachable!("the depths do not end")
}

/// Walks back from the bad configurations through the `layers`, by real moves only.
fn real_trace(protocol: &Protocol, layers: &[Nfa]) -> Result<Option<Vec<Word>>> {
    let (mut culprits, mut wanted) = (Vec::new(), protocol.bad.clone());
    for layer in layers.iter().rev() {
        let culprit = minimize(&intersect(layer, &wanted));
        wanted = protocol.moves.preimage(&culprit, FREE)?;
        culprits.push(culprit);
    }
    // Now go forward again, and pick one configuration at each move.
    let (mut trace, mut reached) = (Vec::new(), protocol.initial.clone());
    for culprit in culprits.iter().rev() {
        let Some(configuration) = shortest_word(&intersect(culprit, &reached)) else {
            return Ok(None);
        };
        reached = protocol.moves.image(&single_word(&configuration), FREE)?;
        trace.push(configuration);
    }
    Ok(Some(trace))
}

fn word(text: &str) -> Word {
    text.chars().map(Symbol::from).collect()
}

/// Any number of processes, each in one of these `states`.
fn any(states: &str) -> Nfa {
    all_words(&Alphabet::from_iter(states.chars()))
}

/// The configurations with at least two processes in `state`.
fn two_in(state: &str, states: &str) -> Result<Nfa> {
    let (one, others) = (single_word(&word(state)), any(states));
    Ok(concat_all(&[&others, &one, &others, &one, &others], FREE)?)
}

/// A move is `(left, old, new, right)`. It turns `old` into `new` if all processes to the left are
/// in the states `left`, and all to the right in `right`.
fn moves(rules: &[(&str, &str, &str, &str)]) -> Result<Transducer> {
    let mut builder = TransducerBuilder::new(2)?;
    for (before, &(left, old, new, right)) in (0..).step_by(2).zip(rules) {
        let after = before + 1;
        builder.add_initial(before);
        builder.insert_identity(before, &Alphabet::from_iter(left.chars()), before)?;
        builder.insert_words(before, &[word(old), word(new)], after)?;
        builder.insert_identity(after, &Alphabet::from_iter(right.chars()), after)?;
        builder.add_final(after);
    }
    builder.finish(FREE)
}

/// The process with the Token hands it to its neighbour, who has None. There must never be two.
fn token_passing() -> Result<Protocol> {
    Ok(Protocol {
        initial: concat(&single_word(&word("T")), &any("N")),
        moves: moves(&[("NT", "TN", "NT", "NT")])?,
        bad: two_in("T", "NT")?,
    })
}

/// Lamport's bakery, with one letter for each ticket in order. A ticket is Free, or its holder is
/// Waiting, Critical or Done. To enter, a process looks at the lower tickets: all must be in the
/// states `may_pass`. There must never be two Critical ones.
fn bakery(may_pass: &str) -> Result<Protocol> {
    Ok(Protocol {
        initial: any("F"),
        moves: moves(&[
            ("WCD", "F", "W", "F"),
            (may_pass, "W", "C", "FWCD"),
            ("FWCD", "C", "D", "FWCD"),
        ])?,
        bad: two_in("C", "FWCD")?,
    })
}

fn report(protocol: &Protocol) -> Result<String> {
    let text = |it: &Word| String::from_iter(it.iter().filter_map(|it| char::from_u32(it.get())));
    Ok(match check(protocol)? {
        Verdict::Safe(it) => format!("safe, by an invariant of {} states", it.num_states()),
        Verdict::Unsafe(it) => format!(
            "unsafe: {}",
            Vec::from_iter(it.iter().map(text)).join(" > ")
        ),
    })
}

fn main() -> Result<()> {
    println!("token passing is {}", report(&token_passing()?)?);
    println!("the bakery is {}", report(&bakery("D")?)?);
    println!(
        "a bakery that lets you pass those who wait is {}",
        report(&bakery("WD")?)?
    );
    Ok(())
}

#[test]
fn the_invariants_hold_and_the_trace_is_a_shortest_one() -> Result<()> {
    for protocol in [token_passing()?, bakery("D")?] {
        let Verdict::Safe(invariant) = check(&protocol)? else {
            panic!("the protocol is safe");
        };
        assert!(is_subset(&protocol.initial, &invariant));
        assert!(is_subset(
            &protocol.moves.image(&invariant, FREE)?,
            &invariant
        ));
        assert!(is_empty(&intersect(&invariant, &protocol.bad)));
    }
    assert_eq!(report(&bakery("WD")?)?, "unsafe: FF > WF > WW > WC > CC");
    Ok(())
}
