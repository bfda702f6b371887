use std::cell::RefCell;

use fastrand::Rng;
use mata::emp::{Inputs, Mode, Program, RunOptions};
use mata::{Alphabet, Automaton, Budget, ErrorKind, Nfa, ReadOptions, Symbol, Word};
use mata::{accepts, complement, concat, intersect, is_subset, trim, union};

fn random_inputs(rng: &mut Rng, count: usize) -> Inputs {
    let automata = (0..count).map(|_| {
        let mut nfa = Nfa::new();
        nfa.add_initial(0);
        nfa.add_final(rng.u32(..3));
        for _ in 0..rng.usize(..7) {
            nfa.add_transition(
                rng.u32(..3),
                [0, 0, 1, 1, u32::MAX][rng.usize(..5)],
                rng.u32(..3),
            );
        }
        Automaton::new(nfa, Alphabet::integers(2).into()).unwrap()
    });
    Inputs::from_automata(automata.collect(), &ReadOptions::new(), &Budget::new()).unwrap()
}

/// A program that reuses and rebinds three names, with the operands of each of its queries.
fn random_program(rng: &mut Rng, inputs: &Inputs) -> (String, Vec<[Nfa; 2]>) {
    let mut text =
        String::from("load_automaton v0\nload_automaton v1\nload_automaton v2\nload_automata\n");
    let (mut values, mut queries) = (inputs.nfas().to_vec(), Vec::new());
    for left in (0..rng.usize(1..7)).rev() {
        let names: Vec<_> = (0..rng.usize(1..4)).map(|_| rng.usize(..3)).collect();
        let list =
            |count: usize| String::from_iter(names.iter().take(count).map(|it| format!(" v{it}")));
        let operands: Vec<_> = names.iter().map(|&it| values[it].clone()).collect();
        let fold = |all: &[Nfa], op: fn(&Nfa, &Nfa) -> Nfa| {
            all.iter().cloned().reduce(|a, b| op(&a, &b)).unwrap()
        };
        let (expression, mut value) = match if left == 0 { 9 } else { rng.usize(..7) } {
            0 => (
                format!("inter{}", list(2)),
                fold(&operands[..names.len().min(2)], intersect),
            ),
            1 => (format!("union{}", list(3)), fold(&operands, union)),
            2 => (format!("concat{}", list(3)), fold(&operands, concat)),
            3 => (
                format!("compl{}", list(1)),
                complement(&operands[0], inputs.alphabet()),
            ),
            4 => ("interall".into(), fold(inputs.nfas(), intersect)),
            5 => ("unionall".into(), fold(inputs.nfas(), union)),
            _ => {
                text += &format!(
                    "{}{}\n",
                    if names.len() > 1 { "incl" } else { "is_empty" },
                    list(2)
                );
                queries.push([0, 1].map(|at| operands.get(at).cloned().unwrap_or_default()));
                continue;
            }
        };
        let name = rng.usize(..3);
        text += &format!("v{name} = ({expression})\n");
        trim(&mut value);
        values[name] = value;
    }
    (text, queries)
}

#[test]
fn every_mode_agrees_with_direct_evaluation() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..500 {
        let inputs = random_inputs(&mut rng, 3);
        let (text, queries) = random_program(&mut rng, &inputs);
        let program: Program = text.parse().unwrap();
        assert_eq!(program.num_queries(), queries.len());
        for mode in [Mode::Eager, Mode::EagerReduced, Mode::Lazy] {
            let options = RunOptions::new().with_mode(mode);
            let answers = program.run(&inputs, &options, &Budget::new()).unwrap();
            assert_eq!(answers.len(), queries.len());
            for (number, (answer, [first, second])) in answers.iter().zip(&queries).enumerate() {
                assert_eq!(answer.holds(), is_subset(first, second), "{mode:?}\n{text}");
                if mode == Mode::Eager {
                    assert_eq!(
                        answer.operand().unwrap().num_states(),
                        first.num_states(),
                        "{text}"
                    );
                }
                let refutes = |word: &[Symbol]| accepts(first, word) && !accepts(second, word);
                assert!(answer.witness().is_none_or(refutes), "{mode:?}\n{text}");
                let other: Word = (0..rng.usize(..5)).map(|_| rng.u32(..2).into()).collect();
                for word in answer.witness().into_iter().chain([&*other]) {
                    let checked = program.check_witness(number, &inputs, word).unwrap();
                    assert_eq!(checked, refutes(word), "{word:?}\n{text}");
                }
            }
        }
    }
}

#[test]
fn the_observer_sees_each_operation_of_the_mode() {
    let inputs = random_inputs(&mut Rng::with_seed(2), 3);
    let program: Program = "load_automata\na = (interall)\nb = (compl a)\nincl a b"
        .parse()
        .unwrap();
    let observed = |mode| {
        let names = RefCell::new(Vec::new());
        let observer =
            |operation: mata::emp::Operation, _| names.borrow_mut().push(&operation.name()[..3]);
        let options = RunOptions::new().with_mode(mode).with_observer(&observer);
        program.run(&inputs, &options, &Budget::new()).unwrap();
        names.take().join(" ")
    };
    assert_eq!(observed(Mode::Lazy), "inc");
    assert_eq!(observed(Mode::Eager), "int tri int tri com tri inc");
    assert_eq!(
        observed(Mode::EagerReduced),
        "red red int tri red red int tri red com tri red red inc"
    );
}

#[test]
fn a_program_needs_just_its_inputs() {
    let inputs = random_inputs(&mut Rng::with_seed(3), 2);
    for (text, message) in [
        (
            "load_automaton a\nis_empty a",
            "the program loads 1 automaton, but was given 2",
        ),
        (
            &format!(
                "load_automata\n{}is_empty a",
                "load_automaton a\n".repeat(3)
            ),
            "the program loads at least 3 automata, but was given 2",
        ),
    ] {
        let program: Program = text.parse().unwrap();
        let error = program
            .run(&inputs, &RunOptions::new(), &Budget::new())
            .unwrap_err();
        assert_eq!(
            (error.kind(), &*error.to_string()),
            (ErrorKind::Usage, message)
        );
    }
}

#[test]
fn a_long_program_needs_no_deep_stack() {
    let text = format!(
        "load_automaton a\n{}incl a a",
        "a=(compl a)\na=(union a a)\n".repeat(20_000)
    );
    let (program, inputs) = (
        text.parse::<Program>().unwrap(),
        random_inputs(&mut Rng::with_seed(4), 1),
    );
    assert!(!program.check_witness(0, &inputs, &[Symbol::MIN]).unwrap());
}

#[test]
fn programs_read_alike_however_they_are_saved() {
    let parsed = |bytes: &[u8]| format!("{:?}", Program::from_bytes("a.emp", bytes).unwrap());
    let expected = parsed(b"load_automaton a\nb = (compl a)\nincl a b\n");
    let text = "\u{feff}# café\r\n\tLOAD_AUTOMATON\ta \r\n\r\nb=( Compl\u{a0}a ) # note\rIncl a b";
    assert_eq!(parsed(text.as_bytes()), expected);
    assert_eq!(
        parsed(&Vec::from_iter(
            text.encode_utf16().flat_map(u16::to_le_bytes)
        )),
        expected
    );
    assert_eq!(
        parsed(b"load_automaton a # caf\xe9\nb = (compl a)\nincl a b"),
        expected
    );
}

#[test]
fn errors_say_where_and_why() {
    let lines: [&[u8]; 16] = [
        b"",
        b"isempty a",
        b"frobnicate",
        b"@NFA-bits",
        b"incl a",
        b"is_empty b",
        b"b (compl a)",
        b"b = a",
        b"b = (intersect a a)",
        b"b = (inter a a",
        b"b = (inter a (compl a))",
        b"b = (compl a a)",
        b"b = (union)",
        b"b = (interall)",
        b"b = (compl a) a",
        b"is_empty \xe9",
    ];
    let errors = lines.map(|line| {
        let error = Program::from_bytes("a.emp", &[b"load_automaton a\n", line].concat());
        error.unwrap_err().to_string()
    });
    insta::assert_snapshot!(errors.join("\n\n"));
}
