//! Atoms for problems in which strings are compared, or positions matter.
//!
//! Most of them say that one text stands in another at some offset. `x = y` says so of the offset
//! 0, and `x ∈ Σ*ab` says that `ab` stands in `x` at `|x| - 2`. An atom brings its *consequences*
//! for lengths, such as `|x| = |y|`. So under the candidate lengths, the one text always fits into
//! the other.

use hashbrown::{HashMap, HashSet};
use mata_parse::regex::terms::{Counts, Term, TermId, UNBOUNDED};

use super::circuit::{Role, Roles};
use super::growth;
use super::regexes::Regexes;
use super::shapes::word_between;
use super::texts::{Text, TextId, Texts};
use crate::engine::theory::Lemma;
use crate::expr::no_answer::NoAnswer;
use crate::integers::linear::{Arithmetic, Test};
use crate::integers::sum::Sum;
use crate::logic::formulas::{Formula, Gate};
use crate::logic::variables::{Assignment, Var};
use crate::support::recursion::deeper;

/// Where the part of an [`Occurrence`] has to stand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Span {
    /// The two texts are equal.
    Whole,
    /// At the start, or at the end.
    Fixed,
    /// Anywhere. The offset is then a variable, which means nothing if the atom is false.
    Anywhere,
}

/// That `part` stands in `whole` at `offset`.
#[derive(Clone)]
pub(super) struct Occurrence {
    pub(super) part: TextId,
    pub(super) whole: TextId,
    pub(super) offset: Sum,
    pub(super) span: Span,
}

/// What is known about the texts and atoms that have been made.
#[derive(Default)]
pub(crate) struct Positions {
    sizes: HashMap<TextId, Sum>,
    guards: HashMap<TextId, Formula>,
    /// What each atom says. It is `None` for a membership whose regex is not `w`, `wΣ*`, `Σ*w` or `Σ*wΣ*`.
    occurrences: HashMap<Formula, Option<Occurrence>>,
    /// The atoms that come from the script, and not only from lemmas.
    pub(super) original: HashSet<Formula>,
    /// The lengths that the script computes with. Stabilization may ignore the candidate value of
    /// any other.
    pub(crate) measured: HashSet<Var>,
    /// How often a letter is in a text, or without one how many matches a replacement has. All lemmas share
    /// these variables.
    pub(super) counts: HashMap<(TextId, Option<u32>), Var>,
    /// The consequences that the search has yet to learn.
    pub(crate) consequences: Vec<Lemma>,
    held: usize,
}

impl Positions {
    /// That every slice in `text` is within its whole. An atom on a text says nothing unless this holds.
    pub(super) fn guard(&self, text: TextId) -> Formula {
        self.guards.get(&text).copied().unwrap_or(Formula::TRUE)
    }

    /// The length of a text that is in some atom.
    pub(super) fn size(&self, text: TextId) -> &Sum {
        &self.sizes[&text]
    }

    pub(super) fn occurrence(&self, literal: Formula) -> Option<&Occurrence> {
        self.occurrences.get(&literal.plain())?.as_ref()
    }

    pub(crate) fn memory_usage(&self) -> usize {
        self.held + 256 * self.occurrences.len()
    }
}

/// The value of a length or position. One that is out of range counts as the largest.
pub(super) fn candidate_length(sum: &Sum, values: &Assignment) -> usize {
    sum.value(values).try_into().unwrap_or(usize::MAX)
}

/// Makes texts and atoms, for rewriting and for lemmas.
pub(crate) struct Atoms<'a> {
    pub(crate) formulas: &'a mut Arithmetic,
    pub(crate) roles: &'a mut Roles,
    pub(crate) texts: &'a mut Texts,
    pub(crate) regexes: &'a mut Regexes,
    pub(crate) positions: &'a mut Positions,
    /// Whether the new atoms come from the script.
    pub(crate) is_original: bool,
}

impl Atoms<'_> {
    /// The length of `text`.
    pub(crate) fn size(&mut self, text: TextId) -> Result<Sum, NoAnswer> {
        if let Some(known) = self.positions.sizes.get(&text) {
            return Ok(known.clone());
        }
        let parts = match self.texts.length(text) {
            Some(_) => Vec::new(),
            None => self.texts.parts(text).to_vec(),
        };
        let sizes = parts.iter().map(|&it| deeper(|| self.size(it)));
        let together = sizes.sum::<Result<Sum, _>>()?;
        let guards = Vec::from_iter(parts.iter().map(|&it| self.positions.guard(it)));
        let guard = self.formulas.and(guards);
        if guard != Formula::TRUE {
            self.positions.guards.entry(text).or_insert(guard);
        }
        let size = match (self.texts.length(text), self.texts.get(text)) {
            (Some(length), _) => Sum::number(length),
            (_, Text::Concat(_)) => together,
            (_, Text::Slice { length, .. }) => length.clone(),
            (_, Text::Letter(_)) => Sum::number(1),
            _ => {
                let length = self.roles.add(Role::Length(text), self.formulas);
                let mut facts = vec![self.formulas.at_least(length.into(), 0)];
                if let Text::Replace(own) = self.texts.get(text) {
                    let size = |it| {
                        self.texts
                            .length(it)
                            .map_or_else(|| self.positions.size(it).clone(), Sum::number)
                    };
                    facts.extend(growth::facts(
                        own,
                        length.into(),
                        size,
                        self.regexes,
                        self.formulas,
                    ));
                }
                self.roles
                    .definitions
                    .insert(length, self.formulas.and(facts));
                length.into()
            }
        };
        self.positions.held += 32 + size.memory_usage();
        let budget = self.formulas.budget();
        budget
            .meter("translation")
            .step(size.terms().len(), 0, || self.positions.held)?;
        Ok(self.positions.sizes.entry(text).or_insert(size).clone())
    }

    /// A slice. It gets a guard, unless the caller knows that it always `is_within` its whole.
    pub(crate) fn slice(
        &mut self,
        mut whole: TextId,
        mut start: Sum,
        length: Sum,
        is_within: bool,
    ) -> Result<TextId, NoAnswer> {
        if length == Sum::default() {
            return self.texts.concat(Vec::new());
        } else if start == Sum::default() && length == self.size(whole)? {
            return Ok(whole);
        } else if let Text::Slice {
            whole: outer,
            start: first,
            ..
        } = self.texts.get(whole)
        {
            (whole, start) = (*outer, start + first.clone());
        }
        let text = self.texts.add(Text::Slice {
            whole,
            start: start.clone(),
            length: length.clone(),
        })?;
        if !is_within && !self.positions.sizes.contains_key(&text) {
            let (size, formulas) = (self.size(whole)?, &mut *self.formulas);
            let ends =
                [start.clone(), size - start - length.clone()].map(|it| formulas.at_least(it, 0));
            let cases = [!formulas.at_least(length.clone(), 1), formulas.and(ends)];
            let all = [
                self.positions.guard(whole),
                formulas.at_least(length, 0),
                formulas.or(cases),
            ];
            self.positions.guards.insert(text, formulas.and(all));
        }
        self.size(text).map(|_| text)
    }

    pub(crate) fn member(&mut self, text: TextId, regex: TermId) -> Result<Formula, NoAnswer> {
        if let Some(word) = self.texts.word(text)? {
            let matches = self.regexes.matches(regex, &word, self.formulas.budget())?;
            return Ok(Formula::constant(matches));
        } else if let Term::Not(other) = self.regexes.terms.get(regex) {
            return self.member(text, other).map(|it| !it);
        } else if let TermId::NOTHING | TermId::EVERYTHING = regex {
            return Ok(Formula::constant(regex == TermId::EVERYTHING));
        }
        let (atom, size) = (self.atom(Role::Member(text, regex)), self.size(text)?);
        if self.positions.occurrences.contains_key(&atom) {
            return Ok(atom);
        }
        let other = self.regexes.not(regex);
        self.bound_size(!atom, text, other)?;
        let Some((is_open_before, word, is_open_after)) = word_between(self.regexes, regex) else {
            self.positions.occurrences.insert(atom, None);
            return self.bound_size(atom, text, regex).map(|()| atom);
        };
        let last = size - Sum::number(word.len());
        let part = self.texts.add(Text::Word(word))?;
        match (is_open_before, is_open_after) {
            (false, false) => self.occurs(atom, part, text, Sum::default(), Span::Whole),
            (false, true) => self.occurs(atom, part, text, Sum::default(), Span::Fixed),
            (true, false) => self.occurs(atom, part, text, last, Span::Fixed),
            (true, true) => self.occurs_anywhere(atom, part, text),
        }
    }

    pub(crate) fn equal(&mut self, left: TextId, right: TextId) -> Result<Formula, NoAnswer> {
        let (left, right) = (left.min(right), left.max(right));
        if left == right {
            return Ok(Formula::TRUE);
        }
        for (text, constant) in [(left, right), (right, left)] {
            if let Some(word) = self.texts.word(constant)? {
                let regex = self.regexes.word(&word)?;
                return self.member(text, regex);
            }
        }
        let atom = self.atom(Role::Equal(left, right));
        self.occurs(atom, left, right, Sum::default(), Span::Whole)
    }

    pub(crate) fn contains(&mut self, whole: TextId, part: TextId) -> Result<Formula, NoAnswer> {
        if let Some(word) = self.texts.word(part)? {
            let word = self.regexes.word(&word)?;
            let regex = self.regexes.anywhere(word);
            return self.member(whole, regex);
        } else if whole == part {
            return Ok(Formula::TRUE);
        }
        let atom = self.atom(Role::Contains(whole, part));
        if !self.positions.occurrences.contains_key(&atom) {
            let size = self.size(part)?;
            let has_letter = self.formulas.at_least(size, 1);
            self.size(whole)?;
            self.imply(!atom, &[whole, part], has_letter);
        }
        self.occurs_anywhere(atom, part, whole)
    }

    /// That `part` fits into `whole` at `offset`, and stands there.
    pub(crate) fn stands_at(
        &mut self,
        part: TextId,
        whole: TextId,
        offset: Sum,
    ) -> Result<Formula, NoAnswer> {
        let (fits, length) = (self.fits(part, whole, offset.clone())?, self.size(part)?);
        if fits == Formula::FALSE {
            return Ok(fits);
        }
        let place = self.slice(whole, offset, length, false)?;
        let is_there = self.equal(part, place)?;
        Ok(self.formulas.and([fits, is_there]))
    }

    fn fits(&mut self, part: TextId, whole: TextId, offset: Sum) -> Result<Formula, NoAnswer> {
        let room = self.size(whole)? - self.size(part)? - offset.clone();
        let both = [offset, room].map(|it| self.formulas.at_least(it, 0));
        Ok(self.formulas.and(both))
    }

    fn atom(&mut self, role: Role) -> Formula {
        let variable = self.roles.add(role, self.formulas);
        let atom = self.formulas.add(Gate::Bool(variable));
        self.positions
            .original
            .extend(self.is_original.then_some(atom));
        atom
    }

    /// The offset is the variable of `str.indexof`, so that the search need not place the part twice.
    fn occurs_anywhere(
        &mut self,
        atom: Formula,
        part: TextId,
        whole: TextId,
    ) -> Result<Formula, NoAnswer> {
        let first = self.roles.add(Role::Index(whole, part, 0), self.formulas);
        self.occurs(atom, part, whole, first.into(), Span::Anywhere)
    }

    fn occurs(
        &mut self,
        atom: Formula,
        part: TextId,
        whole: TextId,
        offset: Sum,
        span: Span,
    ) -> Result<Formula, NoAnswer> {
        if self.positions.occurrences.contains_key(&atom) {
            return Ok(atom);
        }
        let room = self.size(whole)? - self.size(part)?;
        let fits = match span {
            Span::Whole => self.formulas.test(room, Test::Zero),
            _ => self.fits(part, whole, offset.clone())?,
        };
        self.imply(atom, &[], fits);
        let occurrence = Occurrence {
            part,
            whole,
            offset,
            span,
        };
        self.positions.occurrences.insert(atom, Some(occurrence));
        Ok(atom)
    }

    /// Lets `literal` imply the bounds on length that `regex` plainly has.
    fn bound_size(
        &mut self,
        literal: Formula,
        text: TextId,
        regex: TermId,
    ) -> Result<(), NoAnswer> {
        let (Counts { min, max }, size) =
            (self.regexes.terms.facts(regex).lengths, self.size(text)?);
        let mut bounds =
            Vec::from_iter((min > 0).then(|| self.formulas.at_least(size.clone(), min)));
        bounds.extend((max < UNBOUNDED).then(|| !self.formulas.at_least(size, max + 1)));
        let bounds = self.formulas.and(bounds);
        self.imply(literal, &[text], bounds);
        Ok(())
    }

    /// Weakens `conclusion` to the values under which the [guards](Positions::guard) of `texts` hold.
    pub(super) fn guarded(&mut self, texts: &[TextId], conclusion: Formula) -> Formula {
        let cases = texts.iter().map(|&it| !self.positions.guard(it));
        self.formulas.or(Vec::from_iter(cases.chain([conclusion])))
    }

    /// Adds a consequence of `literal`, under the guards of `texts`.
    fn imply(&mut self, literal: Formula, texts: &[TextId], conclusion: Formula) {
        let conclusion = self.guarded(texts, conclusion);
        if conclusion != Formula::TRUE {
            (self.positions.consequences).push(Lemma::Implication(vec![literal], conclusion));
        }
    }
}
