//! What each command does.

mod audit;
mod compare;
mod construct;
mod info;
mod program;
mod question;
mod solve;
mod subjects;
mod table;
mod transducer;
mod word_lists;
mod words;
mod write;

use clap::CommandFactory;
use mata::Language;

use self::subjects::Wanted;
use crate::args::{Cli, Command};
use crate::failure::{Failure, Status};
use crate::output::Output;
use crate::{progress, watchdog};

/// What a command works with.
struct Context<'a> {
    budget: mata::Budget,
    output: &'a mut Output,
}

type Outcome = Result<Status, Failure>;

pub(crate) fn run(cli: &Cli, output: &mut Output) -> Outcome {
    // A solver has its time for each command, answers `unknown` when that is up, and goes on.
    let timeout = cli
        .limits
        .timeout
        .filter(|_| !matches!(cli.command, Command::Solve(_)));
    let mut budget = cli.limits.untimed_budget();
    if let Some(timeout) = timeout {
        budget = budget.with_timeout(timeout);
        watchdog::start(timeout);
    }
    let mut context = Context {
        budget: budget.clone().with_progress(progress::report),
        output,
    };
    match &cli.command {
        Command::Empty(args) => context.ask(args, Wanted::Accepted),
        Command::Universal(args) => context.ask(args, Wanted::Rejected),
        Command::Subset(args) => context.ask(args, Wanted::InFirstOnly),
        Command::Equiv(args) => context.ask(args, Wanted::InExactlyOne),
        Command::Overlap(args) => context.ask(args, Wanted::InAll),
        Command::Compare(args) => context.compare_all(args),
        Command::Accepts(args) => context.accepts(args),
        Command::Run(args) => context.run_program(args),
        Command::Solve(args) => context.solve(args, cli.limits.timeout),
        // It shows its own progress, by rules.
        Command::Audit(args) => audit::run(args, &budget, context.output),
        Command::Convert(args) => context.convert(args),
        Command::FromWords(args) => context.word_lists(args),
        Command::Determinize(args) => {
            context.unary(&args.construction, |it, budget| match args.subset_names {
                true => it.determinize_with_subset_names(budget),
                false => it.trim().try_determinize(budget),
            })
        }
        Command::Minimize(args) => context.unary(&args.construction, |it, budget| {
            it.minimize_with(&args.minimizing.options(), budget)
        }),
        Command::Reduce(args) => context.reduce(args),
        Command::Trim(args) => context.unary(args, |it, _| Ok(it.trim())),
        Command::Reverse(args) => context.unary(args, Language::try_reverse),
        Command::Complement(args) => {
            context.unary(&args.construction, |it, budget| match args.small {
                true => it.small_complement(&args.minimizing.options(), budget),
                false => it.try_complement(budget),
            })
        }
        Command::Intersect(args) => context.fold(args, Language::try_intersect),
        Command::Union(args) => context.fold(args, Language::try_union),
        Command::Concat(args) => context.fold(args, Language::try_concat),
        Command::Difference(args) => context.difference(args),
        Command::Transducer(args) => context.transducer(&args.command),
        Command::Info(args) => context.info(args),
        Command::Words(args) => context.words(args),
        Command::Count(args) => context.count(args),
        Command::Sample(args) => context.sample(args),
        Command::Completions { shell } => {
            // Written straight to a closed pipe, the script would panic.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "mata", &mut script);
            context.output.text(String::from_utf8_lossy(&script))?;
            Ok(Status::Yes)
        }
    }
}
