//! Compares mata with resharp-algebra on regex emptiness and inclusion, and prints a Markdown
//! table. Each attempt runs in a process of its own, so a time-out or crash costs only itself.

mod problems;
mod solvers;

use std::process::{Command, ExitCode, Stdio};
use std::sync::mpsc;
use std::time::Duration;
use std::{env, io, thread};

use problems::{KINDS, PER_KIND, problem};
use solvers::SOLVERS;

const TIMEOUT: Duration = Duration::from_secs(1);
const REPEAT_UNDER: Duration = Duration::from_millis(20);
const REPEATS: usize = 5;

#[derive(Clone, Copy)]
struct Solved {
    is_empty: bool,
    milliseconds: f64,
}

fn main() -> io::Result<ExitCode> {
    let numbers: Result<Vec<usize>, _> = env::args().skip(1).map(|text| text.parse()).collect();
    match numbers.as_deref() {
        Ok([]) => compare(),
        Ok(&[solver, kind, size]) if solver < SOLVERS.len() && kind < KINDS.len() => {
            solve(solver, kind, size);
            Ok(ExitCode::SUCCESS)
        }
        _ => {
            eprintln!("run it without arguments");
            Ok(ExitCode::from(2))
        }
    }
}

/// Prints the answer and the milliseconds, or nothing if the solver gives up.
fn solve(solver: usize, kind: usize, size: usize) {
    let (solver, problem) = (SOLVERS[solver], problem(kind, size));
    if let (mut best, Some(is_empty)) = solver(&problem) {
        if best < REPEAT_UNDER {
            best = (1..REPEATS)
                .map(|_| solver(&problem).0)
                .fold(best, Duration::min);
        }
        println!("{is_empty} {}", best.as_secs_f64() * 1e3);
    }
}

fn attempt(solver: usize, kind: usize, size: usize) -> io::Result<Option<Solved>> {
    let mut child = Command::new(env::current_exe()?)
        .args([solver, kind, size].map(|number| number.to_string()))
        .stdout(Stdio::piped())
        .spawn()?;
    let output = child.stdout.take().expect("stdout is piped");
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || sender.send(io::read_to_string(output).unwrap_or_default()));
    let reply = receiver.recv_timeout(TIMEOUT).unwrap_or_default();
    child.kill()?;
    child.wait()?;
    Ok(reply.trim().split_once(' ').and_then(|(answer, time)| {
        Some(Solved {
            is_empty: answer.parse().ok()?,
            milliseconds: time.parse().ok()?,
        })
    }))
}

fn compare() -> io::Result<ExitCode> {
    println!(
        "| problems | solved by resharp | solved by mata | resharp, ms | mata, ms \
         | total speed-up | geometric mean |\n|---|--:|--:|--:|--:|--:|--:|"
    );
    let (mut everything, mut disagreements) = (Vec::new(), 0);
    for (kind, (name, _)) in KINDS.iter().enumerate() {
        for size in 0..PER_KIND {
            let pair = [attempt(0, kind, size)?, attempt(1, kind, size)?];
            if let [Some(ours), Some(theirs)] = pair
                && ours.is_empty != theirs.is_empty
            {
                let (problem, ours) = (problem(kind, size), ours.is_empty);
                eprintln!(
                    "only mata says {ours}: all {:?}, none {:?}",
                    problem.all, problem.none
                );
                disagreements += 1;
            }
            everything.push(pair);
        }
        print_row(name, &everything[kind * PER_KIND..]);
    }
    print_row("all", &everything);
    println!(
        "\nUnsolved means over {TIMEOUT:?}, or past resharp's own limit on nodes. Times are totals \
         over the problems that both solve. The answers differ on {disagreements} of those."
    );
    Ok(ExitCode::from(u8::from(disagreements > 0)))
}

fn print_row(name: &str, pairs: &[[Option<Solved>; 2]]) {
    let solved = |side: usize| pairs.iter().filter(|pair| pair[side].is_some()).count();
    let both = pairs.iter().filter_map(|[ours, theirs]| ours.zip(*theirs));
    let times: Vec<_> = both
        .map(|(a, b)| (a.milliseconds, b.milliseconds))
        .collect();
    let (ours, theirs) =
        (times.iter()).fold((0.0, 0.0), |sum, time| (sum.0 + time.0, sum.1 + time.1));
    let logarithms: f64 = times
        .iter()
        .map(|(ours, theirs)| (theirs / ours).ln())
        .sum();
    println!(
        "| {name} | {} of {count} | {} of {count} | {theirs:.2} | {ours:.2} | {:.2}× | {:.2}× |",
        solved(1),
        solved(0),
        theirs / ours,
        (logarithms / times.len() as f64).exp(),
        count = pairs.len(),
    );
}
