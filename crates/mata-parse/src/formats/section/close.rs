//! Closing a section: checking its transitions against its keys, and numbering its states.

use hashbrown::{HashMap, HashSet};
use mata_core::{Meter, State, Symbol, SymbolNames};

use super::declarations::StateList;
use super::kind::Kind;
use super::labels::{Interval, Labels};
use super::open::{Edge, Section};
use crate::model::automaton::{Extras, Tapes};
use crate::model::bits::formula;
use crate::model::bits::formula::Op;
use crate::model::chars::{CharSet, Universe};
use crate::model::legend::names;
use crate::model::options::Numbering;
use crate::text::error::{ParseError, abridged};

/// What libmata writes for its epsilon.
pub(crate) const DEFAULT_EPSILON: &str = "4294967295";

/// A section that lacks only its symbols, which depend on the other sections.
#[derive(Debug)]
pub(crate) struct Draft {
    pub(crate) num_states: usize,
    pub(crate) edges: Vec<Edge>,
    /// Epsilon transitions that have no label.
    pub(crate) epsilon_edges: Vec<Edge>,
    pub(crate) initial: Vec<State>,
    pub(crate) finals: Vec<State>,
    /// The labels that are used or declared, epsilons aside.
    pub(crate) letters: Vec<u32>,
    pub(crate) meaning: LetterMeaning,
    /// Whether the file says that its letters are numbers.
    pub(crate) keeps_numbers: bool,
    /// The labels that are no letters: epsilons, and a transducer's wildcard among names.
    pub(crate) reserved: Vec<(u32, Symbol)>,
    pub(crate) first_epsilon: Symbol,
    pub(crate) extras: Extras,
}

/// What the letters of a draft stand for.
#[derive(Debug)]
pub(crate) enum LetterMeaning {
    Names,
    /// The number of each letter.
    Numbers(Vec<Symbol>),
    /// The variables that are declared.
    Bits(Vec<u32>),
    /// The characters of each letter.
    Characters(Universe, Vec<CharSet>),
}

impl<'t> Section<'t> {
    pub(crate) fn close(
        mut self,
        labels: &mut Labels,
        numbering: Numbering,
        meter: &mut Meter<'_>,
    ) -> Result<Draft, ParseError> {
        let epsilons = self.take_epsilons(labels);
        let (mut letters, mut reserved) = (Vec::with_capacity(self.used.len()), Vec::new());
        for &(label, place) in &self.used {
            match self
                .name_of(label, labels)
                .and_then(|it| epsilons.symbol(it))
            {
                Some(epsilon) => reserved.push((label, epsilon)),
                None => letters.push((label, place)),
            }
        }
        let is_numbered = self.is_numbered(&letters, &epsilons, labels, numbering);
        let meaning = match self.kind {
            Kind::Bits => self.bits(&letters, &epsilons, labels)?,
            Kind::Intervals => self.intervals(&letters, labels)?,
            _ => self.explicit(&mut letters, &epsilons, labels, is_numbered)?,
        };
        if self.kind == Kind::Bits {
            let naming = &mut labels.variable_spelling.naming;
            *naming = self.keys.naming.max(*naming);
        }
        let epsilon_symbols = number_epsilons(&epsilons, &meaning);
        let first_epsilon = epsilon_symbols.iter().min().copied();
        let first_epsilon = first_epsilon.unwrap_or(Symbol::EPSILON);
        if let LetterMeaning::Numbers(numbers) = &meaning
            && let Some(at) = numbers.iter().position(|&number| number >= first_epsilon)
        {
            let message = "this symbol's number is taken by an epsilon";
            return Err(self.source.error(letters[at].1, message));
        }
        for (_, epsilon) in &mut reserved {
            *epsilon = epsilon_symbols[epsilon.index()];
        }

        if self.kind == Kind::Transducer && !is_numbered {
            reserved.extend(self.take_wildcard(&mut letters, &epsilons, labels)?);
        }

        self.number_states(numbering, meter)?;
        let (num_states, keys) = (self.states.len(), &self.keys);
        let extras = Extras {
            tapes: self.tapes()?,
            epsilons: match meaning {
                LetterMeaning::Numbers(_) => Vec::new(),
                _ => epsilons.iter().map(|(_, name)| name.into()).collect(),
            },
            keys: (keys
                .unknown
                .iter()
                .map(|it| (it.0[1..].into(), it.1.into())))
            .collect(),
            states: Some(self.states).filter(|names| !names.are_default()),
        };
        Ok(Draft {
            num_states,
            edges: self.edges,
            epsilon_edges: self.epsilon_edges,
            initial: members(&keys.initial, num_states),
            finals: members(&keys.finals, num_states),
            letters: letters.into_iter().map(|(label, _)| label).collect(),
            meaning,
            keeps_numbers: keys.keeps_numbers,
            reserved,
            first_epsilon,
            extras,
        })
    }

    fn take_epsilons(&mut self, labels: &Labels) -> SymbolNames {
        self.keys.epsilons.take().unwrap_or_else(|| {
            let label = labels.explicit.find(DEFAULT_EPSILON);
            let declared = self.keys.alphabet.iter().flatten();
            let mut all = self.used.iter().chain(declared);
            let is_there = self.kind.is_explicit() && all.any(|it| Some(it.0) == label);
            SymbolNames::from_iter(is_there.then_some(DEFAULT_EPSILON))
        })
    }

    /// The name that the guard of `label` consists of, or `None` for a longer formula or a class.
    fn name_of<'l>(&self, label: u32, labels: &'l Labels) -> Option<&'l str> {
        match self.kind {
            Kind::Bits => match *labels.formulae[label as usize] {
                [Op::Literal(variable, true)] => labels.variables.name(variable.into()),
                _ => None,
            },
            Kind::Intervals => match &labels.classes[label as usize] {
                Interval::Name(name) => Some(name),
                Interval::Class(..) => None,
            },
            _ => Some(labels.explicit.text(label)),
        }
    }

    /// Checks a symbol or a variable against the `%Alphabet` keys.
    fn check_symbol(&self, name: &str, is_declared: bool, place: &str) -> Result<(), ParseError> {
        let fault = if self.keys.alphabet.is_some() && !is_declared {
            "is not in the declared alphabet"
        } else if self.keys.marked_symbols && !name.starts_with('a') {
            "does not start with `a`, as `%Alphabet-marked` demands"
        } else if self.keys.numeric_symbols && !names::is_number(name) {
            "is not a number, as `%Alphabet-numbers` demands"
        } else {
            return Ok(());
        };
        Err((self.source).error(place, format!("`{}` {fault}", abridged(name))))
    }

    fn declared(&self) -> HashSet<u32> {
        self.keys.alphabet.iter().flatten().map(|it| it.0).collect()
    }

    /// Takes the wildcard, [`Tapes::ANY`], out of a transducer's named `letters`.
    fn take_wildcard(
        &self,
        letters: &mut Vec<(u32, &'t str)>,
        epsilons: &SymbolNames,
        labels: &Labels,
    ) -> Result<Option<(u32, Symbol)>, ParseError> {
        let label = labels.explicit.find(&Tapes::ANY.to_string());
        let Some(label) = label.filter(|&label| letters.iter().any(|it| it.0 == label)) else {
            return Ok(None);
        };
        if epsilons.len() > 1 {
            let message = "among named symbols, the wildcard leaves room for one epsilon only";
            return Err(self.source.error(self.title, message));
        }
        letters.retain(|letter| letter.0 != label);
        Ok(Some((label, Tapes::ANY)))
    }

    /// Whether explicit symbols are numbers, and not names. Unless its keys say otherwise, those of
    /// a transducer are numbers if all look so and no two have the same value, as `7` and `a7`
    /// have.
    fn is_numbered(
        &self,
        letters: &[(u32, &'t str)],
        epsilons: &SymbolNames,
        labels: &Labels,
        numbering: Numbering,
    ) -> bool {
        let all = letters.iter().chain(self.keys.alphabet.iter().flatten());
        let names = all.map(|letter| labels.explicit.text(letter.0));
        let mut names = names.filter(|name| epsilons.symbol(name).is_none());
        let mut taken = HashMap::new();
        let has_own_number = |name| {
            names::code_point(name)
                .is_some_and(|number| *taken.entry(number).or_insert(name) == name)
        };
        numbering == Numbering::Kept
            || self.keys.keeps_numbers
            || self.kind == Kind::Transducer && !self.keys.keeps_names && names.all(has_own_number)
    }

    fn explicit(
        &self,
        letters: &mut Vec<(u32, &'t str)>,
        epsilons: &SymbolNames,
        labels: &Labels,
        is_numbered: bool,
    ) -> Result<LetterMeaning, ParseError> {
        let name = |label| labels.explicit.text(label);
        let declared = self.declared();
        for &(label, place) in &*letters {
            self.check_symbol(name(label), declared.contains(&label), place)?;
        }
        if let Some(alphabet) = &self.keys.alphabet {
            letters.clone_from(alphabet);
            letters.retain(|&(label, _)| epsilons.symbol(name(label)).is_none());
        }
        if !is_numbered {
            return Ok(LetterMeaning::Names);
        }
        let mut taken = HashMap::new();
        let numbers = letters.iter().map(|&(label, place)| {
            let fault = match names::code_point(name(label)) {
                Some(number) if *taken.entry(number).or_insert(label) == label => {
                    return Ok(Symbol::new(number));
                }
                Some(number) => format!("has the number of `{}`", abridged(name(taken[&number]))),
                None => "is not a number below 2^32".into(),
            };
            let shown = abridged(name(label));
            let message = format!("symbols keep their numbers here, and `{shown}` {fault}");
            Err(self.source.error(place, message))
        });
        Ok(LetterMeaning::Numbers(numbers.collect::<Result<_, _>>()?))
    }

    fn bits(
        &self,
        letters: &[(u32, &'t str)],
        epsilons: &SymbolNames,
        labels: &Labels,
    ) -> Result<LetterMeaning, ParseError> {
        let name = |variable: u32| labels.variables.name(variable.into()).unwrap_or_default();
        let declared = self.declared();
        if self.keys.alphabet.is_some() || self.keys.marked_symbols || !epsilons.is_empty() {
            for &(label, place) in letters {
                for variable in formula::variables(&labels.formulae[label as usize]) {
                    if epsilons.symbol(name(variable)).is_some() {
                        let shown = abridged(name(variable));
                        let message = format!("the epsilon `{shown}` is part of a formula");
                        return Err(self.source.error(place, message));
                    }
                    self.check_symbol(name(variable), declared.contains(&variable), place)?;
                }
            }
        }
        let declared = self.keys.alphabet.iter().flatten().map(|it| it.0);
        let declared = declared.filter(|&variable| epsilons.symbol(name(variable)).is_none());
        Ok(LetterMeaning::Bits(declared.collect()))
    }

    fn intervals(
        &self,
        letters: &[(u32, &str)],
        labels: &Labels,
    ) -> Result<LetterMeaning, ParseError> {
        let universe = if self.keys.bytes {
            Universe::Bytes
        } else {
            Universe::Unicode
        };
        let sets = letters.iter().map(|&(label, place)| {
            let set = labels.classes[label as usize].chars(universe);
            set.map_err(|message| self.source.error(place, message))
        });
        Ok(LetterMeaning::Characters(
            universe,
            sets.collect::<Result<_, _>>()?,
        ))
    }

    /// Replaces every id by its state.
    fn number_states(
        &mut self,
        numbering: Numbering,
        meter: &mut Meter<'_>,
    ) -> Result<(), ParseError> {
        let keys = &mut self.keys;
        if numbering == Numbering::ByName {
            let lists = [&keys.initial.listed, &keys.finals.listed, &keys.mentioned];
            let listed = lists.into_iter().chain(&keys.states).flatten().copied();
            let listed = listed.chain(keys.levels.iter().map(|it| it.0));
            let edges = self.edges.iter().chain(&self.epsilon_edges);
            let count = 2 * edges.clone().count() + listed.clone().count();
            let ends = edges.flat_map(|edge| [edge[0], edge[2]]);
            if let Some(map) = self.states.close_gaps(ends.chain(listed), count) {
                let state = |id| map.state(id);
                for edge in self.edges.iter_mut().chain(&mut self.epsilon_edges) {
                    *edge = [state(edge[0]), edge[1], state(edge[2])];
                }
                let lists = [&mut keys.initial, &mut keys.finals].into_iter();
                let lists = lists.flat_map(|it| [Some(&mut it.listed), it.all_but.as_mut()]);
                let ids = lists.flatten().chain(&mut keys.states).flatten();
                let ids = ids.chain(keys.levels.iter_mut().map(|it| &mut it.0));
                ids.for_each(|id| *id = state(*id));
            }
        } else if let Some(name) = self.states.others().next() {
            let fault = "is not numbered like `q7`, with at most nine digits and one common letter";
            return Err(self.state_error(name, fault, meter));
        }
        let (num_states, max) = (self.states.len(), self.source.limits.states);
        if num_states > max {
            return Err(self.source.too_many(self.title, "states", max));
        }
        meter.step(num_states, num_states, || 16 * num_states)?;
        self.check_states(meter)
    }

    /// Checks the states against the `%States` keys.
    fn check_states(&self, meter: &mut Meter<'_>) -> Result<(), ParseError> {
        let keys = &self.keys;
        if keys.states.is_none() && !keys.marked_states {
            return Ok(());
        }
        let mut is_declared = vec![keys.states.is_none(); self.states.len()];
        for &state in keys.states.iter().flatten() {
            is_declared[state as usize] = true;
        }
        let ends = self.edges.iter().flat_map(|edge| [&edge[0], &edge[2]]);
        let mut name = String::new();
        for &state in (keys.initial.listed.iter().chain(&keys.finals.listed)).chain(ends) {
            let is_stray = !is_declared[state as usize];
            if is_stray || keys.marked_states {
                name.clear();
                self.states.push_name(&mut name, state.into());
            }
            if is_stray {
                return Err(self.state_error(&name, "is not in `%States-enum`", meter));
            }
            if keys.marked_states && !name.starts_with('q') {
                let fault = "does not start with `q`, as `%States-marked` demands";
                return Err(self.state_error(&name, fault, meter));
            }
            meter.step(1, 0, || 0)?;
        }
        Ok(())
    }

    fn state_error(&self, name: &str, fault: &str, meter: &mut Meter<'_>) -> ParseError {
        let message = format!("the state `{}` {fault}", abridged(name));
        self.source
            .error((self.find_state)(self, name, meter), message)
    }

    fn tapes(&self) -> Result<Option<Tapes>, ParseError> {
        if self.kind != Kind::Transducer {
            return Ok(None);
        }
        let num_tapes = self.keys.num_tapes.unwrap_or(2);
        let mut levels = vec![0; self.states.len()];
        for &(state, level, _) in &self.keys.levels {
            levels[state as usize] = level;
        }
        for &(state, level, place) in &self.keys.levels {
            if level >= num_tapes {
                let message = format!("with {num_tapes} tapes, a level is below {num_tapes}");
                return Err(self.source.error(place, message));
            }
            if levels[state as usize] != level {
                return Err(self.source.error(place, "this state has another level too"));
            }
        }
        let num_tapes = num_tapes as usize;
        Ok(Some(Tapes { levels, num_tapes }))
    }
}

/// The symbol of each epsilon. If the letters are numbers and all epsilons are higher numbers, they
/// keep those. Otherwise the epsilons get the highest symbols there are.
fn number_epsilons(epsilons: &SymbolNames, meaning: &LetterMeaning) -> Vec<Symbol> {
    if let LetterMeaning::Numbers(letters) = meaning {
        let highest = letters.iter().max().copied();
        let own =
            |name| Some(Symbol::new(names::code_point(name)?)).filter(|&it| Some(it) > highest);
        if let Some(numbers) = epsilons.iter().map(|(_, name)| own(name)).collect() {
            return numbers;
        }
    }
    let below_top = (0..epsilons.len() as u32).rev();
    below_top.map(|gap| Symbol::new(u32::MAX - gap)).collect()
}

fn members(list: &StateList, num_states: usize) -> Vec<State> {
    let mut members: Vec<_> = list.listed.iter().copied().map(State::new).collect();
    if let Some(excluded) = &list.all_but {
        let mut is_member = vec![true; num_states];
        (excluded.iter()).for_each(|&state| is_member[state as usize] = false);
        let others = (0..num_states).filter(|&state| is_member[state]);
        members.extend(others.map(State::from_index));
    }
    members
}
