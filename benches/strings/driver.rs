//! mata's side of the benchmark of transducers and noodles. `jobs.py` describes the jobs.
//!
//! It takes the operation as its argument and the job on standard input. It prints the seconds, the
//! size of the result, and a number that must be the same in every library.

use std::error::Error;
use std::time::{Duration, Instant};

use mata::strings::{Noodles, Transducer, TransducerBuilder, noodlify, replace_all};
use mata::{Alphabet, Budget, Nfa, Symbol, Word, minimize};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const FREE: &Budget = &Budget::new();

/// As in `benches/harness.py`: a quick run is repeated, and the best time counts.
const REPEATS: usize = 5;
const QUICK: Duration = Duration::from_millis(20);

#[derive(Default)]
struct Job {
    alphabet: Alphabet,
    word: Word,
    rules: Vec<(Word, Word)>,
    transducers: Vec<Transducer>,
    left: Vec<Nfa>,
    right: Vec<Nfa>,
}

/// A line as its keyword and numbers. The epsilon, -1, becomes the highest number.
fn split(line: &str) -> Result<(&str, Vec<u32>)> {
    let (keyword, rest) = line.split_once(' ').unwrap_or((line, ""));
    let numbers = rest
        .split_whitespace()
        .map(|it| Ok(it.parse::<i64>()? as u32));
    Ok((keyword, numbers.collect::<Result<_>>()?))
}

fn symbols(numbers: &[u32]) -> Word {
    numbers.iter().copied().map(Symbol::new).collect()
}

impl Job {
    fn read(text: &str) -> Result<Self> {
        let lines = text.lines().map(split).collect::<Result<Vec<_>>>()?;
        let mut job = Self::default();
        for block in lines.chunk_by(|_, next| ["initial", "final", "edge"].contains(&next.0)) {
            let ((keyword, numbers), parts) = (&block[0], &block[1..]);
            match *keyword {
                "alphabet" => job.alphabet = numbers.iter().copied().collect(),
                "word" => job.word = symbols(numbers),
                "rule" => {
                    let (pattern, replacement) = numbers[1..].split_at(numbers[0] as usize);
                    job.rules.push((symbols(pattern), symbols(replacement)));
                }
                "transducer" => job.transducers.push(transducer(parts)?),
                "left" => job.left.push(automaton(parts)),
                _ => job.right.push(automaton(parts)),
            }
        }
        Ok(job)
    }

    /// The rules and then the transducers.
    fn machines(&self) -> Result<Vec<Transducer>> {
        let rules = self.rules.iter();
        let rules = rules.map(|(old, new)| Ok(replace_all(old, new, &self.alphabet, FREE)?));
        (rules.chain(self.transducers.iter().cloned().map(Ok))).collect()
    }
}

fn automaton(parts: &[(&str, Vec<u32>)]) -> Nfa {
    let mut nfa = Nfa::new();
    nfa.set_initial(parts[0].1.iter().map(|&it| it.into()));
    nfa.set_finals(parts[1].1.iter().map(|&it| it.into()));
    for (_, edge) in &parts[2..] {
        nfa.add_transition(edge[0], edge[1], edge[2]);
    }
    nfa
}

fn transducer(parts: &[(&str, Vec<u32>)]) -> Result<Transducer> {
    let mut builder = TransducerBuilder::new(2)?;
    parts[0].1.iter().for_each(|&it| builder.add_initial(it));
    parts[1].1.iter().for_each(|&it| builder.add_final(it));
    for (_, edge) in &parts[2..] {
        builder.add_transition(edge[0], &symbols(&edge[1..3]), edge[3])?;
    }
    Ok(builder.finish(FREE)?)
}

fn composed(machines: &[Transducer]) -> Result<Transducer> {
    match machines {
        [only] => Ok(only.clone()),
        [first, second, others @ ..] => {
            let start = first.compose(second, FREE)?;
            Ok((others.iter()).try_fold(start, |all, next| all.compose(next, FREE))?)
        }
        [] => Err("the job has no transducer".into()),
    }
}

fn squares(machine: &Transducer) -> Result<Transducer> {
    let square = |it: &Transducer| it.compose(it, FREE);
    let second = square(machine)?.reduce(FREE)?;
    Ok(square(&square(&second)?.reduce(FREE)?)?)
}

fn best<T>(operation: impl Fn() -> Result<T>) -> Result<(Duration, T)> {
    let timed = || {
        let start = Instant::now();
        operation().map(|result| (start.elapsed(), result))
    };
    let (mut best, result) = timed()?;
    for _ in 1..if best < QUICK { REPEATS } else { 1 } {
        best = best.min(timed()?.0);
    }
    Ok((best, result))
}

/// The time, the size and the check.
fn run(operation: &str, job: &Job) -> Result<(Duration, usize, usize)> {
    let machines = job.machines()?;
    let (left, right) = (Vec::from_iter(&job.left), Vec::from_iter(&job.right));
    let of_language = |(time, nfa): (_, Nfa)| (time, nfa.num_states(), minimize(&nfa).num_states());
    let of_transducer = |(time, transducer): (_, Transducer)| {
        let image = minimize(&transducer.image(left[0], FREE)?);
        Ok((time, transducer.num_states(), image.num_states()))
    };
    let of_noodles = |start: &dyn Fn() -> Result<Noodles>| {
        let (time, all) = best(|| start()?.map(|it| Ok(it?)).collect::<Result<Vec<_>>>())?;
        Ok((time, all.len(), usize::from(!all.is_empty())))
    };
    match operation {
        "chain" => return of_transducer(best(|| composed(&job.machines()?))?),
        "compose" => return of_transducer(best(|| composed(&machines))?),
        "squares" => return of_transducer(best(|| squares(&machines[0]))?),
        "noodles" => return of_noodles(&|| Ok(noodlify(&left, &right, FREE)?)),
        _ => {}
    }
    let machine = composed(&machines)?;
    match operation {
        "image" => best(|| Ok(machine.image(left[0], FREE)?)).map(of_language),
        "preimage" => best(|| Ok(machine.preimage(left[0], FREE)?)).map(of_language),
        "through" => of_noodles(&|| Ok(machine.noodlify(&left, &right, FREE)?)),
        "apply" => {
            let (time, output) =
                best(|| Ok(machine.apply(&job.word, FREE)?.ok_or("no output")?))?;
            Ok((time, output.len(), output.iter().map(|it| it.index()).sum()))
        }
        _ => Err(format!("there is no operation {operation:?}").into()),
    }
}

fn main() -> Result<()> {
    let operation = std::env::args().nth(1).ok_or("name an operation")?;
    let job = Job::read(&std::io::read_to_string(std::io::stdin())?)?;
    let (time, size, check) = run(&operation, &job)?;
    println!("{} {size} {check}", time.as_secs_f64());
    Ok(())
}
