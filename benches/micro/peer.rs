//! Determinization and minimization beside regex-automata.
//!
//! Both go from a pattern's text to a DFA over byte classes that matches whole words.
//! regex-automata minimizes only as a last step of building, so `minimize` includes
//! determinization on both sides.

use criterion::Criterion;
use mata::Budget;
use mata::chars::Universe;
use mata::regex::{RegexOptions, compile};
use regex_automata::MatchKind;
use regex_automata::dfa::{StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::syntax;

use crate::operations::Group;
use crate::workloads::keywords;

pub(crate) fn regex_automata(criterion: &mut Criterion) {
    let patterns = [
        ("blowup", "[ab]*a[ab]{9}".to_owned()),
        ("keywords", format!(".*(?:{}).*", keywords(30))),
        (
            "counting",
            r"[a-z0-9.]{1,64}@(?:[a-z0-9]{1,20}\.){1,4}[a-z]{2,6}".to_owned(),
        ),
    ];
    let options = RegexOptions::new().with_universe(Universe::Bytes);
    for (operation, minimize) in [("determinize", false), ("minimize", true)] {
        let config = dense::Config::new()
            .start_kind(StartKind::Anchored)
            .match_kind(MatchKind::All)
            .accelerate(false)
            .minimize(minimize);
        let mut builder = dense::Builder::new();
        builder
            .configure(config)
            .syntax(syntax::Config::new().unicode(false).utf8(false))
            .thompson(thompson::Config::new().utf8(false));
        let ours = if minimize {
            mata::minimize
        } else {
            mata::determinize
        };

        let mut group = Group::new(criterion, &format!("peer/{operation}"));
        for (name, pattern) in &patterns {
            group.time(&format!("{name}/mata"), || {
                let compiled = compile(pattern, &options, &Budget::new());
                ours(compiled.expect("the regex is valid").nfa())
            });
            group.time(&format!("{name}/regex-automata"), || {
                builder.build(pattern).expect("the regex is valid")
            });
        }
    }
}
