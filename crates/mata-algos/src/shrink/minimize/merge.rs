//! The automaton of the classes of a deterministic one, numbered breadth first. Linear time.

use std::ops::Range;

use mata_core::{LimitError, Meter, Nfa, State};

use crate::support::crew::Crew;
use crate::support::explore::{Draft, Drafter, Exploration, Keys, Numbering};
use crate::support::graph::LookAhead;
use crate::support::rows;
use crate::support::simd::prefetch;

/// An `Option` would double a table that is read at random.
const UNNAMED: State = State::new(u32::MAX);
/// So many names stay in a core's own cache.
const CACHED_NAMES: usize = 1 << 15;

/// The automaton of the classes, whose numbers are below `bound`, without the `dead` one.
pub(super) fn merged(
    dfa: &Nfa,
    dead: usize,
    bound: usize,
    class_of: impl Fn(State) -> usize + Sync,
    meter: &mut Meter<'_>,
) -> Result<Nfa, LimitError> {
    let Some(start) = dfa.initial().iter().find(|&it| class_of(it) != dead) else {
        return Ok(Nfa::new().with_first_epsilon(dfa.first_epsilon()));
    };
    let mut classes = Classes {
        names: vec![UNNAMED; bound],
        members: Vec::with_capacity(bound),
    };
    classes.name(class_of(start), start);
    let finals = rows::of(dfa.finals(), dfa.num_states());
    let (mut search, merging) = (
        Exploration::new(classes),
        Merging {
            dfa,
            dead,
            class_of,
            finals,
        },
    );
    while search.num_pending() > 0 {
        search.step(&merging, meter, |_| 0)?;
    }
    search.finish(dfa.first_epsilon())
}

/// The classes that have been met. A key has a class in its high half, and a member in the low.
struct Classes {
    names: Vec<State>,
    /// One member of each, by name.
    members: Vec<State>,
}

impl Classes {
    #[inline(always)]
    fn name(&mut self, class: usize, member: State) -> State {
        if self.names[class] == UNNAMED {
            self.names[class] = State::new(self.members.len() as u32);
            self.members.push(member);
        }
        self.names[class]
    }
}

#[inline(always)]
fn class_in(keys: &Keys, place: usize) -> usize {
    (keys.words[place] >> 32) as usize
}

impl Numbering for Classes {
    const WORDS: usize = 1;
    type Sources = Vec<State>;

    fn len(&self) -> usize {
        self.members.len()
    }

    #[inline(always)]
    fn prefetch(&self, keys: &Keys, places: Range<usize>) {
        if self.names.len() > CACHED_NAMES {
            places.for_each(|place| prefetch(&self.names[class_in(keys, place)]));
        }
    }

    #[inline]
    fn copy_keys(&self, states: Range<usize>, sources: &mut Self::Sources) {
        sources.clear();
        sources.extend_from_slice(&self.members[states]);
    }

    #[inline(always)]
    fn intern(&mut self, keys: &Keys, place: usize) -> State {
        self.name(class_in(keys, place), State::new(keys.words[place] as u32))
    }

    fn reserve(&mut self, _: usize, _: &Crew) {}

    fn memory_usage(&self) -> usize {
        size_of_val(&*self.names) + size_of_val(&*self.members)
    }
}

/// The row of a class is that of any member.
struct Merging<'a, C> {
    dfa: &'a Nfa,
    dead: usize,
    class_of: C,
    /// As a bit set, which stays in the cache.
    finals: Vec<u64>,
}

impl<C: Fn(State) -> usize + Sync> Drafter<Classes> for Merging<'_, C> {
    type Scratch = ();

    fn draft(
        &self,
        sources: &Vec<State>,
        places: Range<usize>,
        (): &mut (),
        draft: &mut Draft,
        _: &mut Meter<'_>,
    ) -> Result<usize, LimitError> {
        let (members, mut look_ahead, mut work) = (&sources[places], LookAhead::new(self.dfa), 0);
        draft.is_final.extend(
            members
                .iter()
                .map(|&member| rows::contains(&self.finals, member)),
        );
        for (place, &member) in members.iter().enumerate() {
            look_ahead.fetch(self.dfa, members, place, |target| {
                (self.class_of)(target) == self.dead
            });
            for run in self.dfa.post(member).runs() {
                let class = (self.class_of)(run.targets[0]);
                if class != self.dead {
                    draft.push(
                        run.first,
                        run.last,
                        [(class as u64) << 32 | u64::from(run.targets[0].get())],
                    );
                }
            }
            draft.end_row();
            work += 1 + self.dfa.post(member).runs().len();
        }
        Ok(work)
    }
}
