//! Between automata over code points and automata over the bytes of UTF-8 (RFC 3629).
//!
//! Both directions work on ranges. Encoding is linear. Decoding looks up to four transitions ahead of
//! each state, and does so once for each state and number of bytes.

use std::ops::RangeInclusive;
use std::rc::Rc;

use hashbrown::HashMap;
use mata_algos::{try_remove_epsilon, try_trim};
use mata_core::{Budget, EdgeList, LimitError, Meter, Nfa, State, Symbol};
use regex_syntax::utf8::Utf8Sequences;

/// For each length of an encoding: its first bytes, and the code points that have it.
const FORMS: [(usize, RangeInclusive<u32>, RangeInclusive<u32>); 5] = [
    (1, 0x00..=0x7f, 0..=0x7f),
    (2, 0xc0..=0xdf, 0x80..=0x7ff),
    (3, 0xe0..=0xef, 0x800..=0xd7ff),
    (3, 0xe0..=0xef, 0xe000..=0xffff),
    (4, 0xf0..=0xf7, 0x1_0000..=0x10_ffff),
];
const LATER_BYTES: RangeInclusive<u32> = 0x80..=0xbf;
const BITS_PER_LATER_BYTE: usize = 6;

fn symbols(numbers: RangeInclusive<u32>) -> RangeInclusive<Symbol> {
    Symbol::new(*numbers.start())..=Symbol::new(*numbers.end())
}

fn overlap(one: RangeInclusive<u32>, other: &RangeInclusive<u32>) -> RangeInclusive<u32> {
    *one.start().max(other.start())..=*one.end().min(other.end())
}

/// The UTF-8 encodings of the accepted words. States keep their numbers, and new ones follow them.
///
/// A word with a symbol that is no character, such as a surrogate, has no encoding.
///
/// ```
/// use mata_algos::{shortest_word, single_word};
/// use mata_core::{Budget, Symbol};
/// use mata_strings::{decode_utf8, encode_utf8};
///
/// let bytes = encode_utf8(&single_word(&['é'.into()]), &Budget::new())?;
/// assert_eq!(shortest_word(&bytes).unwrap(), [0xc3, 0xa9].map(Symbol::new));
/// assert_eq!(shortest_word(&decode_utf8(&bytes, &Budget::new())?).unwrap(), ['é'.into()]);
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn encode_utf8(nfa: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    let mut meter = budget.meter("encoding");
    let mut edges = EdgeList::new();
    // The new state that reads these bytes on its way to that state. Equal ends are shared.
    let mut inner = HashMap::<(u8, u8, State), State>::new();
    for source in nfa.states() {
        for run in nfa.letter_runs(source) {
            let parts = FORMS.map(|form| overlap(run.first.get()..=run.last.get(), &form.2));
            let ends = parts.into_iter().filter(|part| !part.is_empty());
            let ends =
                ends.filter_map(|it| char::from_u32(*it.start()).zip(char::from_u32(*it.end())));
            for sequence in ends.flat_map(|(first, last)| Utf8Sequences::new(first, last)) {
                let bytes = |first: u8, last: u8| symbols(first.into()..=last.into());
                let sequence = sequence.as_slice();
                for mut next in run.targets.iter().copied() {
                    meter.step(sequence.len(), nfa.num_states() + inner.len() + 3, || {
                        edges.memory_usage() + inner.allocation_size()
                    })?;
                    for later in sequence[1..].iter().rev() {
                        let fresh = State::from_index(nfa.num_states() + inner.len());
                        let key = (later.start, later.end, next);
                        next = *inner.entry(key).or_insert_with(|| {
                            edges.push(fresh, bytes(later.start, later.end), next);
                            fresh
                        });
                    }
                    edges.push(source, bytes(sequence[0].start, sequence[0].end), next);
                }
            }
        }
        for &target in nfa.epsilon_runs(source).flat_map(|run| run.targets) {
            edges.push(source, Symbol::EPSILON..=Symbol::EPSILON, target);
        }
    }
    let mut delta = edges.finish(budget)?;
    delta.try_grow(nfa.num_states())?;
    let (initial, finals) = (nfa.initial().clone(), nfa.finals().clone());
    Ok(Nfa::from_parts(delta, initial, finals))
}

/// The words of code points whose UTF-8 encodings `nfa` accepts, as a trimmed automaton without
/// epsilons. Accepted words that are not valid UTF-8 are left out.
///
/// ```
/// use mata_algos::{word_set, words};
/// use mata_core::{Budget, Symbol};
/// use mata_strings::decode_utf8;
///
/// // The first is the euro sign, and the second is cut short.
/// let bytes = word_set([vec![0xe2, 0x82, 0xac], vec![0xe2, 0x82]].map(|bytes| {
///     Vec::from_iter(bytes.into_iter().map(Symbol::new))
/// }));
/// assert!(words(&decode_utf8(&bytes, &Budget::new())?).eq([[Symbol::from('€')]]));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn decode_utf8(nfa: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    let nfa = &try_remove_epsilon(nfa, budget)?;
    let mut decoder = Decoder {
        nfa,
        meter: budget.meter("decoding"),
        tails: HashMap::new(),
        held: 0,
    };
    let (mut edges, mut seen, mut visited) = (EdgeList::new(), nfa.initial().clone(), 0);
    while let Some(&source) = seen.as_slice().get(visited) {
        visited += 1;
        for (length, first_bytes, code_points) in FORMS {
            let before = edges.memory_usage();
            for (target, values) in decoder.read(source, first_bytes, length - 1)? {
                let valid = overlap(values, &code_points);
                if !valid.is_empty() {
                    edges.push(source, symbols(valid), target);
                    seen.insert(target);
                }
            }
            decoder.held += edges.memory_usage().saturating_sub(before);
        }
    }
    let (initial, finals) = (nfa.initial().clone(), nfa.finals().clone());
    let mut decoded = Nfa::from_parts(edges.finish(budget)?, initial, finals);
    try_trim(&mut decoded, budget)?;
    Ok(decoded)
}

/// States, each with the values of the bits that lead there.
type Arrivals = Vec<(State, RangeInclusive<u32>)>;

struct Decoder<'a> {
    nfa: &'a Nfa,
    meter: Meter<'a>,
    /// For a state and a number of continuation bytes, where those bytes lead.
    tails: HashMap<(State, usize), Rc<Arrivals>>,
    held: usize,
}

impl Decoder<'_> {
    /// Where one of `bytes`, and then `more` later bytes, lead from `state`.
    fn read(
        &mut self,
        state: State,
        bytes: RangeInclusive<u32>,
        more: usize,
    ) -> Result<Arrivals, LimitError> {
        let (shift, mut found) = (BITS_PER_LATER_BYTE * more, Arrivals::new());
        for run in self.nfa.post(state).runs_in(symbols(bytes.clone())) {
            let [first, last] = [run.first, run.last].map(|byte| byte.get() - bytes.start());
            for &next in run.targets {
                if more == 0 {
                    found.push((next, first..=last));
                    continue;
                }
                for (target, low) in self.tail(next, more)?.iter() {
                    let values = |from, to| from << shift | low.start()..=to << shift | low.end();
                    if low.end() - low.start() + 1 == 1 << shift {
                        found.push((*target, values(first, last)));
                    } else {
                        found.extend((first..=last).map(|high| (*target, values(high, high))));
                    }
                    self.charge(1 + (last - first) as usize, &found)?;
                }
            }
        }
        self.charge(1 + found.len(), &found)?;
        found.sort_unstable_by_key(|(target, values)| (*target, *values.start()));
        found.dedup_by(|(target, values), (kept_target, kept)| {
            let touches = target == kept_target && *values.start() <= kept.end() + 1;
            if touches {
                *kept = *kept.start()..=*kept.end().max(values.end());
            }
            touches
        });
        Ok(found)
    }

    fn tail(&mut self, state: State, length: usize) -> Result<Rc<Arrivals>, LimitError> {
        if let Some(known) = self.tails.get(&(state, length)) {
            return Ok(Rc::clone(known));
        }
        let tail = Rc::new(self.read(state, LATER_BYTES, length - 1)?);
        self.held += 64 + tail.capacity() * size_of::<(State, RangeInclusive<u32>)>();
        self.tails.insert((state, length), Rc::clone(&tail));
        Ok(tail)
    }

    fn charge(&mut self, work: usize, found: &Arrivals) -> Result<(), LimitError> {
        (self.meter).step(work, 0, || self.held + size_of_val(&**found))
    }
}
