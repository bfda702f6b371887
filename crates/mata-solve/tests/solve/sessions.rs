//! Scripts with many checks: scopes, assumptions, cores and statistics.

use fastrand::Rng;
use mata_core::Budget;
use mata_solve::{Answer, Response, Solver, Verdict};

use crate::arithmetic::{HEAD, Term, as_numbers, formula};
use crate::{DECLARATIONS, output};

struct Asserted {
    name: Option<String>,
    term: Term,
}

fn ask(solver: &mut Solver, commands: &str) -> Vec<Response> {
    let responses = Vec::from_iter(solver.run(commands.as_bytes(), &Budget::new()));
    let is_error = |it: &Response| matches!(it, Response::Error(_));
    assert!(!responses.iter().any(is_error), "{commands}: {responses:?}");
    responses
}

fn check(solver: &mut Solver, command: &str) -> Verdict {
    match ask(solver, command).pop() {
        Some(Response::Verdict(verdict)) => verdict,
        other => panic!("{other:?}"),
    }
}

fn has_model(terms: &[&Term]) -> bool {
    let mut all = (0..6 * 4 * 3 * 2).map(|it| [it % 6 - 3, it / 6 % 4, it / 24 % 3 - 1, it / 72]);
    all.any(|values| terms.iter().all(|it| it.1(values) == 1))
}

#[test]
fn answers_models_and_cores_are_those_of_trying_all_values() {
    let (mut models, mut cores, mut smaller_cores) = (0, 0, 0);
    for seed in 0..150 {
        let (rng, solver) = (&mut Rng::with_seed(seed), &mut Solver::new());
        let mut script = format!(
            "(set-option :produce-unsat-cores {}) {HEAD}
            (assert (and (<= (- 3) i 2) (<= 0 j 3) (<= (- 1) k 1)))",
            seed % 2 == 0
        );
        ask(solver, &script);
        let mut scopes = vec![Vec::<Asserted>::new()];
        for step in 0..30 {
            let command = match rng.u8(..10) {
                0..3 => {
                    scopes.push(Vec::new());
                    "(push)".into()
                }
                3..5 if scopes.len() > 1 => {
                    let count = rng.usize(1..scopes.len());
                    scopes.truncate(scopes.len() - count);
                    format!("(pop {count})")
                }
                _ => {
                    let depth = rng.u32(..3);
                    let (term, name) =
                        (formula(rng, depth), rng.bool().then(|| format!("a{step}_")));
                    let command = match &name {
                        Some(name) => format!("(assert (! {} :named {name}))", term.0),
                        None => format!("(assert {})", term.0),
                    };
                    scopes.last_mut().unwrap().push(Asserted { name, term });
                    command
                }
            };
            ask(solver, &command);
            script += &command;
            if rng.bool() {
                continue;
            }
            let assumed = Vec::from_iter((0..rng.usize(..3)).map(|_| formula(rng, 0)));
            let texts = Vec::from_iter(assumed.iter().map(|it| &*it.0));
            let command = format!("(check-sat-assuming ({}))", texts.join(" "));
            script += &command;
            let asserted = || scopes.iter().flatten();
            let all = Vec::from_iter(asserted().map(|it| &it.term).chain(&assumed));
            let verdict = check(solver, &command);
            if verdict.answer() == Answer::Sat {
                let values = as_numbers(verdict.model().map(|it| it.1));
                assert!(all.iter().all(|it| it.1(values) == 1), "{script}");
                models += 1;
                continue;
            }
            assert_eq!(verdict.answer(), Answer::Unsat, "{script}");
            let command = "(get-unsat-core) (get-unsat-assumptions)";
            script += command;
            let core = String::from_iter(ask(solver, command).iter().map(|it| it.to_string()));
            let is_needed = |it: &&Asserted| it.name.as_ref().is_none_or(|it| core.contains(it));
            let needed = asserted().filter(is_needed).map(|it| &it.term);
            let needed =
                Vec::from_iter(needed.chain(assumed.iter().filter(|it| core.contains(&it.0))));
            assert!(!has_model(&needed), "{script} gave {core}");
            cores += 1;
            smaller_cores += usize::from(needed.len() < all.len());
        }
    }
    assert!(
        models > 300 && cores > 300 && smaller_cores > cores / 3,
        "{models} {cores} {smaller_cores}"
    );
}

#[test]
fn a_core_names_only_what_conflicts() {
    let script = format!(
        r#"{DECLARATIONS}
        (assert (! (str.prefixof "ab" x) :named start)) (assert (! (> n 0) :named other))
        (assert (! (= (str.len x) (- 2 n)) :named |a length|)) (assert (! (= y "c") :named spare))
        (check-sat) (get-unsat-core) (get-unsat-assumptions)"#
    );
    assert_eq!(output(script), "unsat\n(start other |a length|)\n()");
    let script = format!(
        "{DECLARATIONS} (assert (=> p (< n 0))) (check-sat-assuming (q p (>   n 5))) (get-unsat-assumptions)
        (check-sat-assuming (q)) (get-unsat-core)"
    );
    let printed = output(script);
    assert!(
        printed.starts_with("unsat\n(p (> n 5))\nsat\n(error"),
        "{printed}"
    );
    assert!(printed.ends_with("there is no core: the answer was sat\")"));
}

#[test]
fn work_is_kept_from_one_check_to_the_next() {
    let solver = &mut Solver::new();
    let count = |solver: &Solver, name| {
        solver
            .statistics()
            .counts()
            .find(|it| it.0 == name)
            .unwrap()
            .1
    };
    // Six pigeons, of which the last may stay outside the five holes.
    let names = Vec::from_iter((0..6).map(|it| format!("h{it}")));
    for name in &names {
        ask(
            solver,
            &format!("(declare-const {name} Int) (assert (<= 1 {name} 6))"),
        );
    }
    ask(solver, &format!("(assert (distinct {}))", names.join(" ")));
    let inside = String::from_iter(names.iter().map(|it| format!("(< {it} 6)")));
    let question =
        format!("(push) (declare-const p Bool) (assert p) (check-sat-assuming ({inside})) (pop)");
    assert_eq!(check(solver, &question).answer(), Answer::Unsat);
    let first = count(solver, "conflicts");
    assert_eq!(check(solver, &question).answer(), Answer::Unsat);
    assert!(first > 20 && count(solver, "conflicts") < first + 5);
    assert_eq!((count(solver, "checks"), count(solver, "rebuilds")), (2, 0));
    let printed = ask(solver, "(get-info :all-statistics)")[0].to_string();
    assert!(printed.starts_with("(:time ") && printed.contains("\n :checks 2\n"));
}

#[test]
fn a_limit_loses_no_assertion() {
    let (solver, tiny) = (&mut Solver::new(), Budget::new().with_max_memory(1));
    ask(
        solver,
        &format!("{DECLARATIONS} (assert (< 0 n 3)) (check-sat) (push) (assert (> n 1))"),
    );
    let stopped = solver.run(&b"(check-sat)"[..], &tiny).next().unwrap();
    assert!(!["sat", "unsat"].contains(&&*stopped.to_string()));
    assert_eq!(
        check(solver, "(check-sat-assuming ((= n 1)))").answer(),
        Answer::Unsat
    );
    let verdict = check(&mut solver.clone(), "(pop) (check-sat-assuming ((= n 1)))");
    assert_ne!(verdict.answer(), Answer::Unsat);
}

#[test]
fn values_that_earlier_checks_have_left_count_towards_the_memory() {
    let (solver, budget) = (&mut Solver::new(), Budget::new().with_max_memory(8 << 20));
    // Each string takes 400 kB, so one is no trouble, and forty are too many.
    let answers = Vec::from_iter((0..40).map(|it| {
        let round = format!(
            "(declare-const s{it} String) (assert (= s{it} (str.++ long \"{it}\"))) (check-sat)"
        );
        let long = format!("(define-fun long () String \"{}\")", "a".repeat(100_000));
        let script = if it == 0 { long + &round } else { round };
        solver
            .run(script.as_bytes(), &budget)
            .last()
            .unwrap()
            .to_string()
    }));
    assert_eq!((&*answers[0], &*answers[39]), ("sat", "unknown"));
}
