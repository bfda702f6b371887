//! Characters for the classes, by a SAT solver of their own. This is complete for the candidate
//! lengths.
//!
//! Characters that no set tells apart are interchangeable. So of each such kind of character, only
//! as many are tried as the disequations could need. A class picks among them in the order
//! encoding: each character has a variable that says "a later one is picked".

use hashbrown::{HashMap, HashSet};
use mata_core::{LimitError, State};
use mata_parse::chars::{CharClasses, CharSet, Universe};

use super::language::{run, sorted};
use super::letters::candidates;
use super::sets::{Set, characters};
use super::state::{Layout, Regular};
use crate::engine::search::{Engine, Found};
use crate::engine::statistics::Statistics;
use crate::engine::theory::Context;
use crate::expr::no_answer::NoAnswer;
use crate::integers::linear::Arithmetic;
use crate::logic::formulas::{Formula, Gate};
use crate::logic::variables::Kind;
use crate::strings::regexes::to_char;

/// For each class, the characters to try in ascending order, each with the formula that picks it.
type Choices = HashMap<u32, Vec<(u32, Formula)>>;

impl Layout<'_, '_> {
    /// A character for each class under which every literal holds, or `None` if there are no such.
    pub(super) fn searched_letters(
        &mut self,
        formulas: &mut Arithmetic,
    ) -> Result<Option<Vec<u32>>, NoAnswer> {
        let mut demands = Vec::new();
        let choices = self.choices(formulas, &mut demands)?;
        for regular in &self.regulars {
            demands.push(self.matching(regular, &choices, formulas)?);
        }
        for apart in &self.aparts {
            for start in apart.starts.clone() {
                let pairs = self
                    .cells
                    .classes(apart.part)
                    .iter()
                    .zip(&self.cells.classes(apart.whole)[start..]);
                let mut same = Vec::new();
                for (left, right) in pairs.filter(|it| it.0 != it.1) {
                    same.push(are_same(&choices[left], &choices[right], formulas)?);
                    if same.last() == Some(&Formula::FALSE) {
                        break;
                    }
                }
                demands.push(!formulas.and(same));
            }
        }
        let (mut engine, all) = (Engine::new(), formulas.and(demands));
        engine.assert(formulas, &mut [], all)?;
        let mut context = Context {
            formulas,
            statistics: &mut Statistics::untimed(),
        };
        let Found::Model(case) = engine.solve(&mut context, &mut [], &[], 0)? else {
            return Ok(None);
        };
        let (truths, none) = (formulas.truths(&case.literals).collect(), HashSet::new());
        let mut defaults = HashMap::new();
        let letter = |(class, &set): (usize, &Set)| match choices.get(&(class as u32)) {
            Some(own) => own
                .iter()
                .find(|it| formulas.holds(it.1, &truths))
                .map_or(0, |it| it.0),
            None => *defaults.entry(set).or_insert_with(|| {
                candidates(self.atoms.regexes, set, &none, 1)
                    .pop()
                    .unwrap_or_default()
            }),
        };
        Ok(Some(self.sets.iter().enumerate().map(letter).collect()))
    }

    fn choices(
        &mut self,
        formulas: &mut Arithmetic,
        demands: &mut Vec<Formula>,
    ) -> Result<Choices, NoAnswer> {
        let rows = self.aparts.iter().flat_map(|it| [it.part, it.whole]);
        let rows = HashSet::<usize>::from_iter(rows.chain(self.regulars.iter().map(|it| it.row)));
        let mut classes = Vec::from_iter(
            rows.into_iter()
                .flat_map(|it| self.cells.classes(it))
                .copied(),
        );
        classes.sort_unstable();
        classes.dedup();
        let sets = HashSet::<Set>::from_iter(classes.iter().map(|&it| self.sets[it as usize]));
        let regexes = &mut *self.atoms.regexes;
        let own = CharClasses::new(
            Universe::Unicode,
            sets.iter().map(|&it| characters(regexes, it)),
        );
        let kinds = CharClasses::refinement(
            self.regulars
                .iter()
                .map(|it| &it.language.classes)
                .chain([&own]),
        );
        // Each forbidden place needs one pair of cells to differ, and k pairs never need over k + 1 characters.
        let is_open = |row| {
            self.cells
                .classes(row)
                .iter()
                .any(|&it| regexes.only_character(self.sets[it as usize]).is_none())
        };
        let between_open = self
            .aparts
            .iter()
            .filter(|it| is_open(it.part) && is_open(it.whole));
        let most = classes
            .len()
            .min(1 + between_open.map(|it| it.starts.len()).sum::<usize>());
        let (mut all, none) = (Vec::new(), HashSet::new());
        for kind in kinds.alphabet().iter() {
            let kind = regexes.terms.set(kinds.class(kind));
            all.extend(candidates(regexes, kind, &none, most));
            formulas.step(most)?;
        }
        all.sort_unstable();
        all.dedup();
        let mut choices = Choices::new();
        for class in classes {
            let set: &CharSet = characters(regexes, self.sets[class as usize]);
            let mut letters = all
                .iter()
                .filter(|&&it| set.contains(to_char(it)))
                .peekable();
            let (mut from_here, mut own) = (Formula::TRUE, Vec::new());
            while let Some(&letter) = letters.next() {
                let variable = letters.peek().map(|_| formulas.fresh(Kind::Bool));
                let later = variable.map_or(Formula::FALSE, |it| formulas.add(Gate::Bool(it)));
                demands.push(formulas.or([from_here, !later]));
                own.push((letter, formulas.and([from_here, !later])));
                from_here = later;
            }
            formulas.step(all.len() + 64 * own.len())?;
            choices.insert(class, own);
        }
        Ok(choices)
    }

    /// That a row matches. From its end back, each state gets the formula that the rest is accepted from it.
    fn matching(
        &self,
        regular: &Regular,
        choices: &Choices,
        formulas: &mut Arithmetic,
    ) -> Result<Formula, NoAnswer> {
        let (language, sets) = (&*regular.language, self.sets_of(regular.row));
        let (nfa, symbols) = (
            &language.forward,
            language.symbols(&sets, self.atoms.regexes),
        );
        let start = sorted(nfa.initial());
        let reached = run(
            nfa,
            start,
            sets.iter().map(|it| &symbols[it]),
            formulas.budget(),
        )?;
        let mut accepts =
            HashMap::<State, Formula>::from_iter(nfa.finals().iter().map(|it| (it, Formula::TRUE)));
        for (class, states) in self.cells.classes(regular.row).iter().zip(&reached).rev() {
            let mut earlier = HashMap::new();
            for &state in states {
                let ways =
                    Vec::from_iter(choices[class].iter().filter_map(|&(letter, is_chosen)| {
                        let targets = nfa
                            .post(state)
                            .targets(language.classes.symbol(to_char(letter))?);
                        let onward = formulas.or(Vec::from_iter(
                            targets.iter().filter_map(|it| accepts.get(it).copied()),
                        ));
                        Some(formulas.and([is_chosen, onward]))
                    }));
                formulas.step(32 * ways.len())?;
                earlier.insert(state, formulas.or(ways));
            }
            accepts = earlier;
        }
        Ok(formulas.or(Vec::from_iter(
            nfa.initial()
                .iter()
                .filter_map(|it| accepts.get(&it).copied()),
        )))
    }
}

fn are_same(
    left: &[(u32, Formula)],
    right: &[(u32, Formula)],
    formulas: &mut Arithmetic,
) -> Result<Formula, LimitError> {
    let both = Vec::from_iter(left.iter().filter_map(|&(letter, is_chosen)| {
        let other = right.binary_search_by_key(&letter, |it| it.0).ok()?;
        Some(formulas.and([is_chosen, right[other].1]))
    }));
    formulas.step(left.len() + 32 * both.len())?;
    Ok(formulas.or(both))
}
