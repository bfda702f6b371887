//! A queue of nodes that hands out those of the least size first, and among those the oldest.
//!
//! A heap of all nodes would miss the cache on each level. Here each size has a chain of nodes, and
//! only the sizes are in a heap.
//!
//! With s different sizes waiting, an operation takes O(log s) amortized time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

const NONE: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct SizeQueue {
    /// For each node, the next one of its size.
    next: Vec<u32>,
    /// For each size, its first and its last node.
    ends: Vec<[u32; 2]>,
    /// The sizes that have nodes.
    sizes: BinaryHeap<Reverse<u32>>,
    len: usize,
}

impl SizeQueue {
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// Adds the next node. They are numbered from 0.
    #[inline(always)]
    pub(super) fn push(&mut self, size: u32) {
        if self.ends.len() <= size as usize {
            self.ends.resize((size as usize + 1).max(16), [NONE; 2]);
        }
        let (node, [first, last]) = (self.next.len() as u32, &mut self.ends[size as usize]);
        if *first == NONE {
            *first = node;
            self.sizes.push(Reverse(size));
        } else {
            self.next[*last as usize] = node;
        }
        (*last, self.len) = (node, self.len + 1);
        self.next.push(NONE);
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<u32> {
        let [first, _] = &mut self.ends[self.sizes.peek()?.0 as usize];
        let node = std::mem::replace(first, self.next[*first as usize]);
        if *first == NONE {
            self.sizes.pop();
        }
        self.len -= 1;
        Some(node)
    }
}
