//! From the patterns' text to the answer, in each library. `None` is giving up.

use std::time::{Duration, Instant};

use mata::chars::Universe;
use mata::regex::{Flag, RegexOptions};
use mata::{Budget, Pattern};
use resharp_algebra::RegexBuilder;
use resharp_parser::{PatternFlags, parse_ast_with};

use crate::problems::Problem;

pub type Solver = fn(&Problem) -> (Duration, Option<bool>);

pub const SOLVERS: [Solver; 2] = [mata, resharp];

fn mata(problem: &Problem) -> (Duration, Option<bool>) {
    let options = RegexOptions::new()
        .with_universe(Universe::Bytes)
        .with_flag(Flag::DotAll);
    let budget = Budget::new();
    let solve = || {
        let read =
            |text: &String| Pattern::with_options(text, &options, &budget).expect("it is valid");
        let all = problem
            .all
            .iter()
            .map(read)
            .reduce(|all, next| &all & &next)?;
        let wanted = problem
            .none
            .iter()
            .map(read)
            .fold(all, |all, next| &all - &next);
        wanted.is_empty().ok()
    };
    let start = Instant::now();
    let answer = solve();
    (start.elapsed(), answer)
}

/// Its builder is made and dropped off the clock, and is fresh, since it caches answers.
fn resharp(problem: &Problem) -> (Duration, Option<bool>) {
    let flags = PatternFlags {
        unicode: false,
        dot_matches_new_line: true,
        ..PatternFlags::default()
    };
    let mut builder = RegexBuilder::new();
    let start = Instant::now();
    let mut parse = |patterns: &[String]| -> Vec<_> {
        let nodes = patterns
            .iter()
            .map(|text| parse_ast_with(&mut builder, text, &flags));
        nodes.map(|node| node.expect("it is valid")).collect()
    };
    let (mut all, none) = (parse(&problem.all), parse(&problem.none));
    let answer = if let (&[smaller], &[larger]) = (&*all, &*none) {
        builder.subsumes(larger, smaller)
    } else {
        all.extend(none.into_iter().map(|node| builder.mk_compl(node)));
        let wanted = builder.mk_inters(all.into_iter());
        builder.is_empty_lang(wanted)
    };
    (start.elapsed(), answer)
}
