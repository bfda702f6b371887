//! Many files on many cores, with their results in the order of the files.

use std::collections::BTreeMap;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use mata::{Budget, CancelToken};

use super::job::{Job, Summary};
use super::sink::{Recording, Sink};
use crate::args::Solve;
use crate::failure::{Failure, Status};
use crate::input;
use crate::output::Output;

/// The stack of a worker is as large as that of the main thread on most systems.
const STACK_BYTES: usize = 8 << 20;

/// Solves every file, and returns the statuses of what went wrong.
pub(super) fn run(
    args: &Solve,
    budget: &Budget,
    timeout: Option<Duration>,
    output: &mut Output,
) -> Result<Vec<Status>, Failure> {
    let solve = |path: &Path, budget: &Budget, sink: Sink<'_>| {
        Job::new(args, path, sink).run(budget, timeout)
    };
    let workers = num_workers(args, budget);
    if workers > 1 {
        return in_parallel(&args.scripts, workers, budget, output, solve);
    }
    let mut statuses = Vec::new();
    for path in &args.scripts {
        if output.is_closed() {
            break;
        }
        statuses.extend(solve(path, budget, Sink::Now(output)).statuses);
    }
    Ok(statuses)
}

/// Calls `solve` for each of the `paths`, on `workers` threads that share the budget.
///
/// A worker records the output of a file. The calling thread prints the recordings in the order of
/// the files, and keeps those that arrive early until it is their turn.
fn in_parallel(
    paths: &[PathBuf],
    workers: usize,
    budget: &Budget,
    output: &mut Output,
    solve: impl Fn(&Path, &Budget, Sink<'_>) -> Summary + Sync,
) -> Result<Vec<Status>, Failure> {
    let (token, next, mut statuses) = (CancelToken::new(), AtomicUsize::new(0), Vec::new());
    let (sender, results) = mpsc::channel::<(usize, Recording, Summary)>();
    let (own, is_terminal) = (share(budget, workers, &token), output.is_terminal());
    let work = |sender: mpsc::Sender<_>| {
        let take = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&at| at < paths.len());
        while let Some(at) = take().filter(|_| !token.is_cancelled()) {
            let mut recording = Recording::new(is_terminal);
            let summary = solve(&paths[at], &own, Sink::Later(&mut recording));
            // Nobody receives once the output is closed.
            let _ = sender.send((at, recording, summary));
        }
    };
    thread::scope(|scope| {
        for sender in std::iter::repeat_n(sender, workers) {
            // If the system refuses a thread, the others do its share, or else this one does.
            let _ = (thread::Builder::new().stack_size(STACK_BYTES))
                .spawn_scoped(scope, || work(sender));
        }
        let mut early = BTreeMap::new();
        let printed = paths.iter().enumerate().try_for_each(|(at, path)| {
            while !early.contains_key(&at) && !output.is_closed() {
                let Ok((at, recording, summary)) = results.recv() else {
                    break;
                };
                early.insert(at, (recording, summary));
            }
            let summary = match early.remove(&at) {
                _ if output.is_closed() => return Ok(()),
                Some((recording, summary)) if !summary.lacks_memory => {
                    recording.replay(output).map(|()| summary)?
                }
                // A file that ran out of its share of the memory is solved again with all of it, so
                // that its answer does not depend on the number of threads.
                _ => solve(path, budget, Sink::Now(output)),
            };
            statuses.extend(summary.statuses);
            Ok(())
        });
        token.cancel();
        printed.map(|()| statuses)
    })
}

/// How many files to solve at a time. With several, a file's output is held back until it is whole.
fn num_workers(args: &Solve, budget: &Budget) -> usize {
    // A list of solutions can be endless, and whoever writes to a pipe may wait for each answer.
    let is_pipe = |path: &PathBuf| input::is_standard(path) || (path.exists() && !path.is_file());
    if args.scripts.len() <= 1 || args.list || args.scripts.iter().any(is_pipe) {
        return 1;
    }
    budget
        .meter("solving")
        .threads()
        .get()
        .min(args.scripts.len())
}

/// The budget of one of the `workers`: an equal part of the memory and of the threads.
fn share(budget: &Budget, workers: usize, token: &CancelToken) -> Budget {
    let own = budget.clone().with_cancel_token(token.clone());
    let threads = NonZero::new(budget.threads().get() / workers).unwrap_or(NonZero::<usize>::MIN);
    let memory = budget.max_memory().map(|all| all / workers);
    memory
        .into_iter()
        .fold(own.with_threads(threads), Budget::with_max_memory)
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use super::*;

    #[test]
    fn a_file_that_outgrows_its_share_is_solved_again_with_all_the_memory() {
        // The name of a file is the memory that it needs. One that gets it has the status `No`.
        let paths = ["700", "100", "2000"].map(PathBuf::from);
        let attempts = Mutex::new(Vec::new());
        let solve = |path: &Path, budget: &Budget, sink: Sink<'_>| {
            let needed: usize = path.to_str().unwrap().parse().unwrap();
            let (given, is_printed) = (budget.max_memory().unwrap(), matches!(sink, Sink::Now(_)));
            attempts.lock().unwrap().push((needed, given, is_printed));
            let lacks_memory = needed > given;
            let statuses = vec![if lacks_memory {
                Status::Limit
            } else {
                Status::No
            }];
            Summary {
                statuses,
                lacks_memory,
            }
        };
        let budget = Budget::new().with_max_memory(1000);
        let statuses = in_parallel(&paths, 2, &budget, &mut Output::new(), solve).unwrap();
        assert_eq!(statuses, [Status::No, Status::No, Status::Limit]);

        let mut attempts = attempts.into_inner().unwrap();
        attempts.sort_unstable();
        let expected = [
            (100, 500, false),
            (700, 500, false),
            (700, 1000, true),
            (2000, 500, false),
            (2000, 1000, true),
        ];
        assert_eq!(attempts, expected);
    }
}
