//! Numbers for sorted lists, so that a node that holds some stays small.

use std::hash::Hash;
use std::rc::Rc;

use hashbrown::HashMap;

/// The number of a set.
pub(super) type SetId = u32;

/// The number of the empty set.
pub(super) const EMPTY: SetId = 0;

pub(super) struct Sets<T> {
    sets: Vec<Rc<[T]>>,
    ids: HashMap<Rc<[T]>, SetId>,
    new_bytes: usize,
}

impl<T: Copy + Ord + Hash> Sets<T> {
    pub(super) fn new() -> Self {
        Self {
            sets: vec![Rc::from([])],
            ids: HashMap::new(),
            new_bytes: 0,
        }
    }

    /// The number of the set of `members`, which may repeat and come in any order.
    pub(super) fn intern(&mut self, members: impl IntoIterator<Item = T>) -> SetId {
        const BYTES_PER_SET: usize = 80;
        let mut members = Vec::from_iter(members);
        if members.is_empty() {
            return EMPTY;
        }
        members.sort_unstable();
        members.dedup();
        if let Some(&id) = self.ids.get(&members[..]) {
            return id;
        }
        self.new_bytes += BYTES_PER_SET + size_of_val(&*members);
        let (id, set) = (self.sets.len() as SetId, Rc::<[T]>::from(members));
        self.sets.push(Rc::clone(&set));
        self.ids.insert(set, id);
        id
    }

    /// The members, ascending.
    pub(super) fn get(&self, id: SetId) -> Rc<[T]> {
        Rc::clone(&self.sets[id as usize])
    }

    /// The bytes that were added since the last call.
    pub(super) fn take_new_bytes(&mut self) -> usize {
        std::mem::take(&mut self.new_bytes)
    }
}
