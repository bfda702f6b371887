//! Strongly connected components (Tarjan, 1972), in linear time and without recursion.

use mata_core::State;

const UNSET: u32 = u32::MAX;

/// The components of a graph, numbered so that no edge leads to a higher number.
pub(crate) struct Condensation {
    component_of: Vec<u32>,
    members: Vec<State>,
    starts: Vec<u32>,
}

impl Condensation {
    pub(crate) fn new<I: Iterator<Item = State>>(
        num_states: usize,
        successors: impl Fn(State) -> I,
    ) -> Self {
        let mut found = Self {
            component_of: vec![UNSET; num_states],
            members: Vec::with_capacity(num_states),
            starts: vec![0],
        };
        // A visited state with no component yet is in `open`, at its `position`.
        let mut position = vec![UNSET; num_states];
        let mut open = Vec::new();
        let mut path: Vec<(State, u32, I)> = Vec::new();
        for root in (0..num_states).map(State::from_index) {
            let mut entering = (position[root.index()] == UNSET).then_some(root);
            loop {
                if let Some(state) = entering.take() {
                    position[state.index()] = open.len() as u32;
                    path.push((state, open.len() as u32, successors(state)));
                    open.push(state);
                }
                let Some((state, lowest, rest)) = path.last_mut() else {
                    break;
                };
                match rest.next() {
                    Some(next) if position[next.index()] == UNSET => entering = Some(next),
                    Some(next) if found.component_of[next.index()] == UNSET => {
                        *lowest = position[next.index()].min(*lowest);
                    }
                    Some(_) => {}
                    None => {
                        let (own, lowest) = (position[state.index()], *lowest);
                        path.pop();
                        match path.last_mut() {
                            Some(parent) if lowest < own => parent.1 = parent.1.min(lowest),
                            _ => found.add(open.drain(own as usize..)),
                        }
                    }
                }
            }
        }
        found
    }

    fn add(&mut self, members: impl Iterator<Item = State>) {
        for member in members {
            self.component_of[member.index()] = self.len() as u32;
            self.members.push(member);
        }
        self.starts.push(self.members.len() as u32);
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn of(&self, state: State) -> usize {
        self.component_of[state.index()] as usize
    }

    pub(crate) fn members(&self, component: usize) -> &[State] {
        &self.members[self.starts[component] as usize..self.starts[component + 1] as usize]
    }
}
