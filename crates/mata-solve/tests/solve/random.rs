//! Seeded formulas over the whole fragment, against trying all short words.

use fastrand::Rng;
use mata_solve::{Answer, Value};

use crate::oracle::{SHORT, SHORT_WORDS, Term, World};
use crate::{DECLARATIONS, output, seeds, verdict};

pub(crate) struct Maker {
    pub(crate) rng: Rng,
    pub(crate) variables: &'static [&'static str],
}

type Make = fn(&mut Maker, usize) -> Term;

impl Maker {
    /// One of the `names`, applied to one term of each kind in `parts`.
    fn apply(&mut self, names: &[&'static str], parts: &[Make], depth: usize) -> Term {
        let name = names[self.rng.usize(..names.len())];
        Term::Apply(
            name,
            parts
                .iter()
                .map(|make| make(self, depth.saturating_sub(1)))
                .collect(),
        )
    }

    fn word(&mut self, depth: usize) -> Term {
        match self.rng.u8(..if depth == 0 { 10 } else { 12 }) {
            10 => self.apply(&["ite"], &[Self::formula, Self::word, Self::word], depth),
            11 => self.apply(&["str.++"], &[Self::word, Self::word], depth),
            _ => Term::Word(
                (0..[0, 1, 1, 1, 2, 2, 3][self.rng.usize(..7)])
                    .map(|_| self.rng.char('a'..='b'))
                    .collect(),
            ),
        }
    }

    fn any_word(&mut self, depth: usize) -> Term {
        if self.rng.bool() {
            self.word(depth)
        } else {
            self.text(depth)
        }
    }

    fn text(&mut self, depth: usize) -> Term {
        match self.rng.u8(..if depth == 0 { 1 } else { 12 }) {
            0..6 => self.apply(self.variables, &[], 0),
            6 | 7 => self.apply(&["str.++"], &[Self::any_word, Self::any_word], depth),
            8 => self.apply(
                &["str.++"],
                &[Self::any_word, Self::word, Self::text],
                depth,
            ),
            9 => self.apply(
                &["str.replace", "str.replace_all"],
                &[Self::any_word, Self::word, Self::word],
                depth,
            ),
            10 => self.apply(
                &["str.replace_re", "str.replace_re_all"],
                &[Self::any_word, Self::regex, Self::word],
                depth,
            ),
            _ => self.apply(
                &["ite"],
                &[Self::formula, Self::text, Self::any_word],
                depth,
            ),
        }
    }

    fn number(&mut self, _: usize) -> Term {
        Term::Number(self.rng.i64(-1..5))
    }

    fn length(&mut self, depth: usize) -> Term {
        match self.rng.u8(..if depth == 0 { 1 } else { 6 }) {
            0..3 => self.apply(&["str.len"], &[Self::text], depth + 1),
            3 => self.apply(&["+", "-", "*"], &[Self::length, Self::number], depth),
            4 => self.apply(&["+", "-", "*"], &[Self::number, Self::length], depth),
            _ => self.apply(
                &["ite"],
                &[Self::formula, Self::length, Self::number],
                depth,
            ),
        }
    }

    pub(crate) fn regex(&mut self, depth: usize) -> Term {
        match self.rng.u8(..if depth == 0 { 5 } else { 16 }) {
            0..3 => self.apply(&["str.to_re"], &[Self::word], depth),
            3 => self.apply(&["re.range"], &[Self::word, Self::word], 0),
            4 => self.apply(&["re.allchar", "re.allchar", "re.all", "re.none"], &[], 0),
            5..9 => self.apply(
                &["re.++", "re.++", "re.union", "re.inter", "re.diff"],
                &[Self::regex, Self::regex],
                depth,
            ),
            9 => self.apply(
                &["re.++", "re.union", "re.diff"],
                &[Self::regex, Self::regex, Self::regex],
                depth,
            ),
            10..14 => self.apply(
                &["re.*", "re.+", "re.opt", "re.comp"],
                &[Self::regex],
                depth,
            ),
            14 => Term::Loop(
                self.rng.usize(..3),
                self.rng.usize(..4),
                self.regex(depth - 1).into(),
            ),
            _ => self.apply(&["ite"], &[Self::formula, Self::regex, Self::regex], depth),
        }
    }

    pub(crate) fn formula(&mut self, depth: usize) -> Term {
        const COMPARISONS: [&str; 7] = [
            "=",
            "distinct",
            "str.prefixof",
            "str.suffixof",
            "str.contains",
            "str.<",
            "str.<=",
        ];
        const ORDERS: [&str; 6] = ["=", "distinct", "<", "<=", ">", ">="];
        match self.rng.u8(..if depth < 2 { 9 } else { 16 }) {
            0..3 => self.apply(&["str.in_re"], &[Self::text, Self::regex], depth + 1),
            3 => self.apply(&COMPARISONS, &[Self::text, Self::word], depth),
            4 => self.apply(&COMPARISONS, &[Self::word, Self::text], depth),
            5 => self.apply(&ORDERS, &[Self::length, Self::number], depth),
            6 => self.apply(
                &["<", "<=", ">"],
                &[Self::number, Self::length, Self::number],
                depth,
            ),
            7 => self.apply(&["str.in_re"], &[Self::word, Self::regex], depth),
            8 => self.apply(&["p"], &[], 0),
            9 | 10 => self.apply(&["not"], &[Self::formula], depth),
            11..14 => self.apply(
                &["and", "or", "or", "xor", "=>", "=", "distinct"],
                &[Self::formula, Self::formula],
                depth,
            ),
            _ => self.apply(
                &["and", "or", "xor", "=>", "=", "ite"],
                &[Self::formula, Self::formula, Self::formula],
                depth,
            ),
        }
    }
}

/// A definition of `z`, and a formula.
fn problem(seed: u64) -> (Term, Term) {
    let mut maker = Maker {
        rng: Rng::with_seed(seed),
        variables: &["x", "y"],
    };
    let definition = maker.text(2);
    maker.variables = [&["x"][..], &["x", "y"], &["x", "y", "z", "z"]][seed as usize % 3];
    let formulas = (0..1 + seed % 4).map(|at| maker.formula(2 + at as usize % 2));
    (definition, Term::Apply("and", formulas.collect()))
}

#[test]
fn answers_are_those_of_trying_all_short_words() {
    let mut counts = [0; 2];
    for seed in seeds(2500) {
        let (z, formula) = problem(seed);
        let holds = |x, y, p| {
            World {
                x,
                y,
                p,
                n: 0,
                z: &z,
            }
            .holds(&formula)
        };
        let has_short_model = SHORT_WORDS.iter().any(|x| {
            SHORT_WORDS
                .iter()
                .any(|y| holds(x, y, false) || holds(x, y, true))
        });
        let free = format!("(= z {z}) {formula}");
        let bounded = verdict(&format!(
            "{free} (str.in_re x {SHORT}) (str.in_re y {SHORT})"
        ));
        let expected = if has_short_model {
            Answer::Sat
        } else {
            Answer::Unsat
        };
        assert_eq!(bounded.answer(), expected, "{free}: {bounded:?}");
        counts[usize::from(has_short_model)] += 1;

        let found = verdict(&free);
        assert!(
            found.answer() == Answer::Sat || found.answer() == expected,
            "{free}: {found:?}"
        );
        let [x, y] = ["x", "y"].map(|name| {
            found
                .value(name)
                .and_then(Value::to_text)
                .filter(|it| it.len() < 7)
        });
        if let Some((x, y)) = x.zip(y) {
            let p = found.value("p") == Some(&Value::Bool(true));
            assert!(
                World {
                    x: &x,
                    y: &y,
                    p,
                    n: 0,
                    z: &z
                }
                .holds(&formula),
                "{free}: {found:?}"
            );
        }
    }
    assert!(counts.iter().all(|&it| it > 500), "{counts:?}");
}

#[test]
fn the_evaluator_gives_the_values_of_the_definitions() {
    for seed in seeds(2500) {
        let ((z, formula), mut rng) = (problem(seed), Rng::with_seed(!seed));
        let [x, y] =
            [(); 2].map(|()| String::from_iter((0..rng.usize(..4)).map(|_| rng.char('a'..='c'))));
        let script = format!(
            r#"{DECLARATIONS} (assert (and p (= x "{x}") (= y "{y}") (= z {z}))) (check-sat) (get-value ({formula}))"#
        );
        let expected = World {
            x: &x,
            y: &y,
            p: true,
            n: 0,
            z: &z,
        }
        .holds(&formula);
        assert_eq!(
            output(&script),
            format!("sat\n(({formula} {expected}))"),
            "{script}"
        );
    }
}

#[test]
fn replacements_in_longer_constants_are_those_of_the_definitions() {
    for seed in seeds(600) {
        let mut maker = Maker {
            rng: Rng::with_seed(seed),
            variables: &["x"],
        };
        let x = String::from_iter((0..maker.rng.usize(..10)).map(|_| maker.rng.char('a'..='b')));
        let parts = vec![
            Term::Word(x.clone()),
            maker.regex(2),
            Term::Word("c".into()),
        ];
        let z = Term::Apply(
            ["str.replace_re", "str.replace_re_all"][usize::from(seed % 4 > 0)],
            parts,
        );
        // The search works the term out, and the evaluator checks it.
        let found = verdict(&format!(
            r#"p (= x "{x}") (= y "") (= (str.++ z "!") (str.++ {z} "!"))"#
        ));
        let word = found.value("z").and_then(Value::to_text);
        let word = word.unwrap_or_else(|| panic!("{z}: {:?}", found.reason()));
        let is_right = Term::Apply("=", vec![z.clone(), Term::Word(word)]);
        assert!(
            World {
                x: &x,
                y: "",
                p: true,
                n: 0,
                z: &z
            }
            .holds(&is_right),
            "{is_right}"
        );
    }
}

#[test]
fn regexes_are_equal_unless_a_word_tells_them_apart() {
    let mut equal = 0;
    for seed in seeds(2500) {
        let mut maker = Maker {
            rng: Rng::with_seed(seed),
            variables: &["x"],
        };
        let (left, right) = (maker.regex(2), maker.regex(2));
        let fixed = r#"p (= x "ab")"#;
        let apart = verdict(&format!(
            "{fixed} (xor (str.in_re y {left}) (str.in_re y {right}))"
        ))
        .answer();
        assert_eq!(
            verdict(&format!("{fixed} (distinct {left} {right})")).answer(),
            apart,
            "{left} {right}"
        );
        let same = verdict(&format!("{fixed} (= {left} {right})")).answer();
        assert_eq!(
            same,
            if apart == Answer::Sat {
                Answer::Unsat
            } else {
                Answer::Sat
            },
            "{left} {right}"
        );
        equal += usize::from(same == Answer::Sat);
    }
    assert!(equal > 50, "{equal}");
}
