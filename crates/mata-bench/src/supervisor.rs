//! Runs each job of a task in a fresh worker process, so that no job inherits another's heap, and
//! an overrun or a crash costs one row.
//!
//! The worker is this program again, with the same arguments. It reads its job as a line, and
//! answers with lines of cells; the last of them has an [`ENDING`]. Only one of the two processes
//! works at a time.

use std::env;
use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use mata::Limit;

use crate::table::Row;
use crate::task::{Limits, Progress, Task, UNTIMED, limit_of};
use crate::{Result, resident};

const WORKER_VARIABLE: &str = "MATA_BENCH_WORKER";
/// The cell with `ok`, `timeout` or `failed`.
const ENDING: &str = "ending";
/// The cell with the message about a limit that was reached.
const LIMIT: &str = "limit";
/// The cell with the message about a wrong result, a broken input or a panic.
const FAULT: &str = "fault";
/// The cell with the milliseconds that the worker's next step may take.
const ALLOWED: &str = "allowed_ms";
/// How long a worker has to notice its deadline before it is killed.
const GRACE: Duration = Duration::from_secs(1);
const MEMORY_POLL: Duration = Duration::from_millis(200);
const PANIC_STATUS: i32 = 101;

/// Prints a row for each job of `task`, and says whether all was well.
pub(crate) fn supervise<T: Task>(task: T) -> Result<bool> {
    if env::var_os(WORKER_VARIABLE).is_some() {
        return serve(&task).map(|()| true);
    }
    let jobs = task.jobs()?;
    let mut out = io::stdout().lock();
    writeln!(out, "{}", T::COLUMNS.join("\t"))?;
    let mut all_well = true;
    for job in &jobs {
        let mut row = (T::KEY.iter()).fold(Row::default(), |row, key| row.with(key, job.get(key)));
        if task.limits().in_process {
            let ending = attempt(&task, job, &mut |cells, _| row.update(cells));
            row.update(ending);
        } else if let Err(ending) = Worker::start()?.run(job, task.limits(), &mut row) {
            row.update(ending);
        }
        if !row.has(T::STATUS) {
            row = row.clone().with(T::STATUS, row.get(ENDING));
        }
        writeln!(out, "{}", row.line(T::COLUMNS))?;
        task.record(&row)?;
        for message in [FAULT, LIMIT].into_iter().filter(|cell| row.has(cell)) {
            let name = row.line(T::KEY).replace('\t', " ");
            eprintln!("{name}: {}", row.get(message));
            all_well &= message == LIMIT && !task.limits().strict;
        }
    }
    Ok(all_well)
}

fn ending(how: &str) -> Row {
    Row::default().with(ENDING, how)
}

/// Measures `job` and returns the cells that say how it ended.
fn attempt(task: &impl Task, job: &Row, progress: Progress<'_>) -> Row {
    match task.measure(job, progress) {
        Ok(()) => ending("ok"),
        Err(error) => match limit_of(&error) {
            Some(Limit::Time(_)) => ending("timeout").with(LIMIT, error),
            Some(_) => ending("failed").with(LIMIT, error),
            None => ending("failed").with(FAULT, error),
        },
    }
}

fn serve(task: &impl Task) -> Result<()> {
    let mut out = io::stdout().lock();
    // It stays until it is killed, so that its peak memory can be read.
    for line in io::stdin().lines() {
        let ending = attempt(task, &Row::decode(&line?), &mut |cells, allowed| {
            // If the supervisor is gone, the write below ends the worker.
            let _ = writeln!(out, "{}", cells.with(ALLOWED, allowed.as_millis()).encode());
        });
        writeln!(out, "{}", ending.encode())?;
    }
    Ok(())
}

struct Worker {
    child: Child,
    jobs: ChildStdin,
    replies: Receiver<String>,
}

impl Worker {
    fn start() -> io::Result<Self> {
        let mut child = Command::new(env::current_exe()?)
            .args(env::args_os().skip(1))
            .env(WORKER_VARIABLE, "1")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let jobs = child.stdin.take().expect("stdin is piped");
        let lines = BufReader::new(child.stdout.take().expect("stdout is piped")).lines();
        let (sender, replies) = mpsc::channel();
        std::thread::spawn(move || lines.map_while(Result::ok).try_for_each(|l| sender.send(l)));
        Ok(Self {
            child,
            jobs,
            replies,
        })
    }

    /// Collects the job's cells in `row`. An error has the ending of a worker that is lost.
    fn run(&mut self, job: &Row, limits: &Limits, row: &mut Row) -> Result<(), Row> {
        let request = job.encode() + "\n";
        (self.jobs.write_all(request.as_bytes())).map_err(|_| self.cause_of_death())?;
        let (mut since, mut allowed) = (Instant::now(), UNTIMED);
        while !row.has(ENDING) {
            match self.replies.recv_timeout(MEMORY_POLL) {
                Ok(line) => {
                    row.update(Row::decode(&line));
                    allowed = Duration::from_millis(row.number(ALLOWED).unwrap_or(u64::MAX));
                    since = Instant::now();
                }
                Err(RecvTimeoutError::Disconnected) => return Err(self.cause_of_death()),
                Err(RecvTimeoutError::Timeout) if since.elapsed() > allowed + GRACE => {
                    return Err(ending("timeout").with(LIMIT, format!("killed after {allowed:?}")));
                }
                Err(RecvTimeoutError::Timeout) => self.check_memory(limits)?,
            }
        }
        self.check_memory(limits)
    }

    /// The budget counts one operation at a time; this counts the whole process.
    fn check_memory(&self, limits: &Limits) -> Result<(), Row> {
        match resident::peak_bytes(self.child.id()).filter(|&peak| peak > limits.max_memory) {
            Some(peak) => Err(ending("failed").with(LIMIT, format!("held {} MiB", peak >> 20))),
            None => Ok(()),
        }
    }

    fn cause_of_death(&mut self) -> Row {
        match self.child.wait() {
            // Running out of memory ends a process with a signal.
            Ok(status) if status.code() != Some(PANIC_STATUS) => {
                ending("failed").with(LIMIT, format!("the worker ended with {status}"))
            }
            _ => ending("failed").with(FAULT, "the worker panicked"),
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // Both fail only if the process is gone already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
