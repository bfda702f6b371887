//! One case of a system, and its words.

use std::sync::Arc;

use hashbrown::HashMap;
use mata_algos::{concat_all, is_empty, single_word, try_accepts, try_intersect_trimmed, words};
use mata_core::{Budget, LimitError, Nfa, State, Symbol, Word};

use super::plan::Step;
use super::variables::{OPERATION, Variable, WordVariable};

/// One way to narrow the languages of [`WordEquations`](crate::WordEquations), which stands for
/// some of their solutions.
///
/// Each variable has a narrowed [`language`](Self::language), or has been split into
/// [`parts`](Self::parts). [`words`](Self::words) picks a solution.
///
/// ```
/// use mata_algos::{all_words, single_word};
/// use mata_core::{Alphabet, Budget, Symbol};
/// use mata_strings::WordEquations;
///
/// // x "-" y = z, where the lengths of y and z matter.
/// let any = all_words(&Alphabet::from_iter('a'..='z'));
/// let mut system = WordEquations::new();
/// let [x, y] = [(); 2].map(|()| system.variable(any.clone()));
/// let dash = system.variable(single_word(&[Symbol::from('-')]));
/// let z = system.variable(all_words(&Alphabet::integers(128)));
/// system.equate(&[x, dash, y], &[z]);
/// system.measure(y);
/// system.measure(z);
///
/// let budget = Budget::new();
/// let case = system.stabilize(&budget)?.next().expect("there is a solution")?;
/// assert_eq!(case.parts(z), Some(&[x, dash, y][..]));
/// let words = case.words(&[z], |it| (it == y).then_some(2), &budget)?;
/// assert_eq!(words, Some(vec!["-aa".chars().map(Symbol::from).collect()]));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Debug)]
pub struct StableCase {
    variables: Vec<Variable>,
    /// For each variable in the target of a step, that step.
    solved_by: HashMap<WordVariable, Arc<Step>>,
    cycle: Vec<Step>,
    is_exact: bool,
}

impl StableCase {
    pub(super) fn new(
        variables: Vec<Variable>,
        solved: Vec<Arc<Step>>,
        cycle: Vec<Step>,
        is_stable: bool,
    ) -> Self {
        let targets = solved
            .iter()
            .flat_map(|step| step.target.iter().map(|&it| (it, step.clone())));
        let solved_by = HashMap::<_, _>::from_iter(targets);
        let in_cycle = cycle
            .iter()
            .flat_map(|it| it.source.iter().chain(&it.target));
        let is_exact = is_stable
            && cycle.iter().all(|it| it.relation.is_equal())
            && !in_cycle
                .chain(solved_by.keys())
                .any(|it| variables[it.index()].is_measured);
        Self {
            variables,
            solved_by,
            cycle,
            is_exact,
        }
    }

    /// Whether there is a solution for any lengths that the languages of the measured parts allow.
    /// A case that is not exact may have fewer solutions, or none.
    ///
    /// A system is *chain-free* if its equations can be removed one by one, each with a side whose
    /// variables occur nowhere else in what is left. Its cases are exact, unless a length matters
    /// on both sides of a transducer.
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }

    /// The variables of the system, and then the parts that this case has made.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = WordVariable> + use<> {
        (0..self.variables.len()).map(WordVariable::at)
    }

    /// Whether the length of `variable` matters: it was measured, or is a part of one that was.
    pub fn is_measured(&self, variable: WordVariable) -> bool {
        self.variables[variable.index()].is_measured
    }

    /// The variables whose concatenation is `variable`, if it was split or replaced. They may have
    /// parts too.
    pub fn parts(&self, variable: WordVariable) -> Option<&[WordVariable]> {
        self.variables[variable.index()].parts.as_deref()
    }

    /// A language that has the word of `variable` in every solution of this case. If the variable
    /// has [`parts`](Self::parts), their languages say more.
    pub fn language(&self, variable: WordVariable) -> &Arc<Nfa> {
        &self.variables[variable.index()].language
    }

    /// Intersects the language of `variable`, which must have no parts, with `language`. Returns
    /// whether any word is left.
    ///
    /// Use it to steer what [`words`](Self::words) picks. The other languages are not narrowed to
    /// fit, so the case is no longer exact.
    ///
    /// ```
    /// use mata_algos::{all_words, single_word};
    /// use mata_core::{Alphabet, Budget, Symbol};
    /// use mata_strings::WordEquations;
    ///
    /// let (mut system, budget) = (WordEquations::new(), Budget::new());
    /// let x = system.variable(all_words(&Alphabet::from_iter('a'..='z')));
    /// let mut case = system.stabilize(&budget)?.next().expect("there is a solution")?;
    /// let word = vec![Symbol::from('q')];
    /// assert!(case.narrow(x, &single_word(&word), &budget)?);
    /// assert_eq!(case.words(&[x], |_| None, &budget)?, Some(vec![word]));
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    pub fn narrow(
        &mut self,
        variable: WordVariable,
        language: &Nfa,
        budget: &Budget,
    ) -> Result<bool, LimitError> {
        let own = &mut self.variables[variable.index()].language;
        *own = try_intersect_trimmed(own, language, budget)?.into();
        self.is_exact = false;
        Ok(!is_empty(own))
    }

    /// Shared with mata-solve, and not a part of the API. An estimate of the bytes that it holds,
    /// including those that it shares with other cases.
    #[doc(hidden)]
    pub fn memory_usage(&self) -> usize {
        self.variables
            .iter()
            .map(|it| 128 + it.language.memory_usage())
            .sum()
    }

    /// The words of the `wanted` variables in one solution, or `None` if it finds none.
    /// [`StableCase`] has an example.
    ///
    /// `length` chooses the length of each measured variable that has no parts, or returns `None`
    /// to leave it open.
    pub fn words(
        &self,
        wanted: &[WordVariable],
        length: impl Fn(WordVariable) -> Option<usize>,
        budget: &Budget,
    ) -> Result<Option<Vec<Word>>, LimitError> {
        let length = |it: WordVariable| self.is_measured(it).then(|| length(it))?;
        let mut known = HashMap::<WordVariable, Word>::new();
        let (mut pending, mut held) = (wanted.to_vec(), 0);
        pending.extend(
            self.cycle
                .iter()
                .flat_map(|it| it.source.iter().chain(&it.target)),
        );
        pending.extend(self.solved_by.keys().filter(|&&it| length(it).is_some()));
        let mut meter = budget.meter(OPERATION);
        while let Some(&variable) = pending.last() {
            let step = self.solved_by.get(&variable);
            let needed = (self.parts(variable).or(step.map(|it| &*it.source))).unwrap_or_default();
            let waiting = pending.len();
            if known.contains_key(&variable) {
                pending.pop();
                continue;
            }
            pending.extend(needed.iter().filter(|&it| !known.contains_key(it)));
            if pending.len() > waiting {
                continue;
            }
            let size: usize = needed.iter().map(|it| known[it].len()).sum();
            held += size * size_of::<Symbol>();
            meter.step(1 + size, 0, || held)?;
            let word = spelled(needed, &known);
            let found = match (self.parts(variable), step) {
                (Some(_), _) => Some(vec![word]),
                (None, Some(step)) => self.follow(step, word, budget)?,
                (None, None) => first_word(self.language(variable), length(variable), budget)?
                    .map(|it| vec![it]),
            };
            let owners = step.map_or(std::slice::from_ref(&variable), |it| &it.target);
            let Some(found) = found else {
                return Ok(None);
            };
            known.extend(owners.iter().copied().zip(found));
        }
        for step in &self.cycle {
            let source = single_word(&spelled(&step.source, &known));
            let allowed = step.relation.image(source.into(), budget)?;
            if !try_accepts(&allowed, &spelled(&step.target, &known), budget)? {
                return Ok(None);
            }
        }
        let fits = |it: &WordVariable| length(*it).is_none_or(|length| known[it].len() == length);
        let words = wanted.iter().map(|it| known[it].clone());
        Ok(self.solved_by.keys().all(fits).then(|| words.collect()))
    }

    /// Words for the target of `step`, whose source spells `word`.
    fn follow(
        &self,
        step: &Step,
        mut word: Word,
        budget: &Budget,
    ) -> Result<Option<Vec<Word>>, LimitError> {
        let languages = Vec::from_iter(step.target.iter().map(|&it| &**self.language(it)));
        if !step.relation.is_equal() {
            let made = step.relation.image(single_word(&word).into(), budget)?;
            let allowed = concat_all(&languages, budget)?;
            match first_word(
                &try_intersect_trimmed(&made, &allowed, budget)?,
                None,
                budget,
            )? {
                Some(first) => word = first,
                None => return Ok(None),
            }
        }
        cut(&word, &languages, budget)
    }
}

fn spelled(side: &[WordVariable], known: &HashMap<WordVariable, Word>) -> Word {
    side.iter().flat_map(|it| &known[it]).copied().collect()
}

/// The least of the shortest words, or of those with this `length`.
fn first_word(
    language: &Nfa,
    length: Option<usize>,
    budget: &Budget,
) -> Result<Option<Word>, LimitError> {
    match length {
        Some(length) => words(language)
            .with_lengths(length..=length)
            .try_next(budget),
        None => words(language).try_next(budget),
    }
}

/// Cuts `word` into one word of each of the `languages`, which have no epsilons.
fn cut(
    word: &[Symbol],
    languages: &[&Nfa],
    budget: &Budget,
) -> Result<Option<Vec<Word>>, LimitError> {
    let mut meter = budget.meter(OPERATION);
    // For each language, the positions at which its word can end, each with one at which it then starts.
    let mut spans = vec![vec![(0, 0)]];
    for language in languages {
        let mut starts = spans[spans.len() - 1].iter().map(|it| it.0).peekable();
        let (mut ends, mut runs) = (Vec::new(), Vec::<(State, usize)>::new());
        for position in starts.peek().map_or(usize::MAX, |it| *it)..=word.len() {
            if starts.next_if_eq(&position).is_some() {
                runs.extend(language.initial().iter().map(|it| (it, position)));
            }
            runs.sort_unstable();
            runs.dedup_by_key(|it| it.0);
            ends.extend(
                runs.iter()
                    .find(|it| language.is_final(it.0))
                    .map(|it| (position, it.1)),
            );
            let Some(&letter) = word
                .get(position)
                .filter(|_| !runs.is_empty() || starts.peek().is_some())
            else {
                break;
            };
            let onward = |&(state, start): &(State, usize)| {
                language
                    .post(state)
                    .targets(letter)
                    .iter()
                    .map(move |&it| (it, start))
            };
            runs = runs.iter().flat_map(onward).collect();
            meter.step(1 + runs.len(), 0, || spans.len() * size_of_val(&*ends))?;
        }
        spans.push(ends);
    }
    let (mut pieces, mut end) = (Vec::new(), word.len());
    for ends in spans[1..].iter().rev() {
        let Some(&(_, start)) = ends.iter().find(|it| it.0 == end) else {
            return Ok(None);
        };
        pieces.push(word[start..end].to_vec());
        end = start;
    }
    pieces.reverse();
    Ok((end == 0).then_some(pieces))
}
