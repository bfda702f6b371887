//! Stabilization, against trying all short words.

use fastrand::Rng;
use mata_algos::{accepts, all_words, concat, plus, single_word, star};
use mata_core::{Alphabet, Budget, Nfa, Symbol, Word};
use mata_strings::{StableCase, Transducer, WordEquations, WordVariable, lengths, replace_all};

use crate::{FREE, for_seeds, random_nfa, short_words};

const VARIABLES: usize = 4;

struct System {
    languages: Vec<Nfa>,
    equations: Vec<[Vec<usize>; 2]>,
    relation: Option<(usize, Transducer, usize)>,
    measured: Vec<usize>,
}

impl System {
    fn random(rng: &mut Rng) -> Self {
        let alphabet = Alphabet::integers(2);
        let language = |rng: &mut Rng| {
            if rng.bool() {
                all_words(&alphabet)
            } else {
                random_nfa(rng, 3)
            }
        };
        let side = |rng: &mut Rng| {
            Vec::from_iter(
                (0..[0, 1, 1, 1, 2, 2, 2, 3][rng.usize(..8)]).map(|_| rng.usize(..VARIABLES)),
            )
        };
        let word = |rng: &mut Rng, least| {
            Vec::from_iter((0..rng.usize(least..3)).map(|_| Symbol::new(rng.u32(..2))))
        };
        let transducer = replace_all(&word(rng, 1), &word(rng, 0), &alphabet, FREE).unwrap();
        Self {
            languages: (0..VARIABLES).map(|_| language(rng)).collect(),
            equations: (0..rng.usize(1..3))
                .map(|_| [side(rng), side(rng)])
                .collect(),
            relation: (rng.u8(..4) == 0)
                .then(|| (rng.usize(..VARIABLES), transducer, rng.usize(..VARIABLES))),
            measured: (0..VARIABLES).filter(|_| rng.u8(..3) == 0).collect(),
        }
    }

    fn is_solved_by(&self, words: &[Word]) -> bool {
        let spelled = |side: &[usize]| Vec::from_iter(side.iter().flat_map(|&it| &words[it]));
        self.equations
            .iter()
            .all(|[left, right]| spelled(left) == spelled(right))
            && self
                .languages
                .iter()
                .zip(words)
                .all(|(nfa, word)| accepts(nfa, word))
            && self.relation.iter().all(|(input, transducer, output)| {
                transducer.apply(&words[*input], FREE).unwrap().as_ref() == Some(&words[*output])
            })
    }

    fn short_solutions(&self) -> Vec<Vec<Word>> {
        let mut all = vec![Vec::new()];
        for language in &self.languages {
            let own = short_words(language, 2);
            let longer = |start: &Vec<Word>| {
                Vec::from_iter(
                    own.iter()
                        .map(|it| [start.clone(), vec![it.clone()]].concat()),
                )
            };
            all = all.iter().flat_map(longer).collect();
        }
        all.retain(|it| self.is_solved_by(it));
        all
    }

    fn cases(&self) -> (Vec<WordVariable>, Vec<StableCase>) {
        let mut system = WordEquations::new();
        let all = Vec::from_iter(self.languages.iter().map(|it| system.variable(it.clone())));
        for sides in &self.equations {
            let [left, right] = sides
                .each_ref()
                .map(|side| Vec::from_iter(side.iter().map(|&it| all[it])));
            system.equate(&left, &right);
        }
        if let Some((input, transducer, output)) = &self.relation {
            system
                .relate(all[*input], transducer.clone(), all[*output])
                .unwrap();
        }
        self.measured.iter().for_each(|&it| system.measure(all[it]));
        let cases = system.stabilize(FREE).unwrap().with_max_refinements(3);
        (all, cases.map(Result::unwrap).collect())
    }
}

/// Whether the `goals` can be cut into the parts of their variables, with one word for each part.
fn can_cut(
    case: &StableCase,
    goals: &[(Vec<WordVariable>, &[Symbol])],
    known: &[(WordVariable, &[Symbol])],
) -> bool {
    let Some(((side, word), others)) = goals.split_first() else {
        return true;
    };
    let Some((&first, rest)) = side.split_first() else {
        return word.is_empty() && can_cut(case, others, known);
    };
    if let Some(parts) = case.parts(first) {
        return can_cut(
            case,
            &[&[([parts, rest].concat(), *word)], others].concat(),
            known,
        );
    }
    (0..=word.len())
        .map(|at| word.split_at(at))
        .any(|(own, after)| {
            accepts(case.language(first), own)
                && known.iter().all(|it| it.0 != first || it.1 == own)
                && can_cut(
                    case,
                    &[&[(rest.to_vec(), after)], others].concat(),
                    &[known, &[(first, own)]].concat(),
                )
        })
}

#[test]
fn every_solution_is_in_a_case() {
    for_seeds(1500, |rng| {
        let system = System::random(rng);
        let (variables, cases) = system.cases();
        for words in system.short_solutions() {
            let goals = Vec::from_iter(
                variables
                    .iter()
                    .zip(&words)
                    .map(|(&it, word)| (vec![it], &word[..])),
            );
            assert!(
                cases.iter().any(|it| can_cut(it, &goals, &[])),
                "{:?}: {words:?}",
                system.equations
            );
        }
    });
}

#[test]
fn an_exact_case_has_solutions_of_all_its_lengths() {
    let counts = std::cell::Cell::new((0, 0));
    for_seeds(1500, |rng| {
        let system = System::random(rng);
        let (variables, cases) = system.cases();
        for case in cases.iter().take(20) {
            let chosen = Vec::from_iter(case.variables().map(|it| {
                let possible = lengths(case.language(it));
                rng.choice(Vec::from_iter(
                    (0..40).filter(|&it| possible.contains(it)).take(3),
                ))
            }));
            let all = Vec::from_iter(case.variables());
            let Some(words) = case.words(&all, |it| chosen[it.index()], FREE).unwrap() else {
                assert!(!case.is_exact(), "{:?}", system.equations);
                continue;
            };
            assert!(
                system.is_solved_by(&words[..variables.len()]),
                "{:?}: {words:?}",
                system.equations
            );
            for part in case
                .variables()
                .filter(|&it| case.is_measured(it) && case.parts(it).is_none())
            {
                assert_eq!(Some(words[part.index()].len()), chosen[part.index()]);
            }
            let (solved, split) = counts.get();
            counts.set((solved + 1, split + usize::from(all.len() > variables.len())));
        }
    });
    assert!(counts.get().0 > 500 && counts.get().1 > 20, "{counts:?}");
}

#[test]
fn languages_refute_an_equation_that_is_not_chain_free() {
    // z y x = x x z, where x is in 0*, y in 0+1+ and z in 1*.
    let (zero, one) = (
        single_word(&[Symbol::new(0)]),
        single_word(&[Symbol::new(1)]),
    );
    let mut system = WordEquations::new();
    let [x, y, z] =
        [star(&zero), concat(&plus(&zero), &plus(&one)), star(&one)].map(|it| system.variable(it));
    system.equate(&[z, y, x], &[x, x, z]);
    assert_eq!(system.stabilize(FREE).unwrap().count(), 0);
}

#[test]
fn the_iterator_ends_at_a_limit() {
    let cycle = |length| star(&single_word(&vec![Symbol::new(0); length]));
    let mut system = WordEquations::new();
    let [x, y] = [7, 9].map(|it| system.variable(cycle(it)));
    system.equate(&[x, y], &[y, x]);
    system.equate(&[x, x], &[y, y]);
    let mut cases = system
        .stabilize(&Budget::new().with_max_states(40))
        .unwrap();
    assert!(cases.next().unwrap().is_err() && cases.next().is_none());
    let three_tapes = Transducer::identity(&all_words(&Alphabet::integers(2)), 3, FREE).unwrap();
    assert!(system.relate(x, three_tapes, y).is_err());
}
