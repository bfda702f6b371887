//! Trimming a draft that holds a whole automaton, before it is stored. Linear time.
//!
//! Every state of a draft is reachable, so the useful ones are those that lead to a final state.
//! Sweeps over the states mark most of them, and a backward search the rest. The targets of a state
//! lie side by side, so one loop reads them whatever their symbols.

use mata_core::State;

use super::draft::Draft;

/// The name of a state that is not known to be useful.
const DEAD: State = State::new(u32::MAX);
/// That of a useful one, until they are counted.
const LIVE: State = State::new(0);
/// So many sweeps are tried whatever they find.
const SWEEPS: usize = if cfg!(test) { 1 } else { 4 };

impl Draft {
    /// Removes the useless states. Of the first `num_initial`, it returns how many are left.
    pub(super) fn trim(&mut self, num_initial: usize) -> usize {
        if !self.is_final.contains(&true) {
            self.clear();
            return 0;
        }
        let mut names = std::mem::take(&mut self.states);
        names.resize(self.row_ends.len(), DEAD);
        // Where the targets of each state start, and after them room for the search.
        let mut starts = std::mem::take(&mut self.places);
        let end_of = |&end: &u32| {
            self.runs
                .get((end as usize).wrapping_sub(1))
                .map_or(0, |run| run.2)
        };
        starts.push(0);
        starts.extend(self.row_ends.iter().map(end_of));
        let num_dead = self.mark_useful(&mut starts, &mut names);
        let mut num_left = num_initial;
        if num_dead > 0 {
            num_left = names[..num_initial]
                .iter()
                .filter(|&&name| name != DEAD)
                .count();
            self.compact(&mut names, &mut starts);
        }
        (self.states, self.places) = (names, starts);
        num_left
    }

    /// Marks the useful states, and returns the number of the others.
    ///
    /// Most paths to a final state go to ever higher states, so a sweep from the last state to the first
    /// marks most. The others lead back to a lower state, which a sweep the other way finds. Sweeps go
    /// on while they pay, and a search through reversed edges does the rest.
    fn mark_useful(&mut self, starts: &mut Vec<u32>, names: &mut [State]) -> usize {
        let mut unmarked = names.len();
        for (name, &is_final) in names.iter_mut().zip(&self.is_final) {
            *name = if is_final { LIVE } else { DEAD };
            unmarked -= usize::from(is_final);
        }
        for round in 1.. {
            let states = 0..names.len();
            let found = match round % 2 {
                1 => self.sweep(states.rev(), starts, names),
                _ => self.sweep(states, starts, names),
            };
            unmarked -= found;
            if found == 0 || unmarked == 0 {
                return unmarked;
            }
            if round >= SWEEPS && found < unmarked / 2 {
                break;
            }
        }
        self.search_backward(starts, names, unmarked)
    }

    /// Marks each of `states` that has a marked target, and returns their number.
    #[inline(never)]
    fn sweep(
        &self,
        states: impl Iterator<Item = usize>,
        starts: &[u32],
        names: &mut [State],
    ) -> usize {
        let (starts, mut found) = (&starts[..=names.len()], 0);
        for state in states {
            let targets =
                || self.targets[starts[state] as usize..starts[state + 1] as usize].iter();
            if names[state] == DEAD && targets().rev().any(|target| names[target.index()] == LIVE) {
                names[state] = LIVE;
                found += 1;
            }
        }
        found
    }

    /// Marks the other useful states, and returns how many of the `unmarked` ones stay so.
    #[inline(never)]
    fn search_backward(
        &mut self,
        starts: &mut Vec<u32>,
        names: &mut [State],
        mut unmarked: usize,
    ) -> usize {
        const NO_EDGE: u32 = u32::MAX;
        let count = names.len();
        // The edges that leave unmarked states. Each has its source and the next edge into the same
        // target, and `heads` has the first.
        starts.resize(2 * count + 1, NO_EDGE);
        let ((starts, heads), edges) = (starts.split_at_mut(count + 1), &mut self.keys.words);
        for (state, extent) in starts
            .windows(2)
            .enumerate()
            .filter(|&(state, _)| names[state] == DEAD)
        {
            let targets = self.targets[extent[0] as usize..extent[1] as usize].iter();
            for target in targets {
                let next = std::mem::replace(&mut heads[target.index()], edges.len() as u32);
                edges.push(u64::from(next) << 32 | state as u64);
            }
        }
        let is_awaited = |&state: &usize| names[state] == LIVE && heads[state] != NO_EDGE;
        let mut found = Vec::from_iter((0..count).filter(is_awaited));
        while let Some(state) = found.pop() {
            let mut next = heads[state];
            while let Some(&edge) = edges.get(next as usize) {
                let source = edge as u32 as usize;
                if std::mem::replace(&mut names[source], LIVE) == DEAD {
                    found.push(source);
                    unmarked -= 1;
                }
                next = (edge >> 32) as u32;
            }
        }
        edges.clear();
        unmarked
    }

    /// Drops the dead targets, then the runs that have none left, then the dead rows, which by then are
    /// empty. Each loop copies every item and advances only past those that stay, so none branches.
    #[inline(never)]
    fn compact(&mut self, names: &mut [State], kept_before: &mut Vec<u32>) {
        let mut count = 0;
        for name in names.iter_mut() {
            let is_live = *name != DEAD;
            *name = if is_live { State::new(count) } else { DEAD };
            count += u32::from(is_live);
        }
        kept_before.resize(self.targets.len() + 1, 0);
        let (targets, mut kept) = (&mut self.targets[..], 0);
        for (at, count) in kept_before[1..].iter_mut().enumerate() {
            let name = names[targets[at].index()];
            targets[kept] = name;
            kept += usize::from(name != DEAD);
            *count = kept as u32;
        }
        debug_assert_eq!(kept_before[0], 0);
        self.targets.truncate(kept);

        // `kept_before` now comes to count runs. Each run has a target, so no entry is overwritten
        // before it has been read.
        let (runs, kept_before, mut kept, mut last_end) =
            (&mut self.runs[..], &mut kept_before[..], 0, 0);
        for at in 0..runs.len() {
            let (first, last, end) = runs[at];
            let end = kept_before[end as usize];
            runs[kept] = (first, last, end);
            kept += usize::from(end > std::mem::replace(&mut last_end, end));
            kept_before[at + 1] = kept as u32;
        }
        self.runs.truncate(kept);

        let (row_ends, is_final, mut kept) = (&mut self.row_ends[..], &mut self.is_final[..], 0);
        for (state, &name) in names.iter().enumerate() {
            (row_ends[kept], is_final[kept]) =
                (kept_before[row_ends[state] as usize], is_final[state]);
            kept += usize::from(name != DEAD);
        }
        self.row_ends.truncate(kept);
        self.is_final.truncate(kept);
    }
}
