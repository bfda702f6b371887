//! Classes of sets that no suffix has told apart yet.
//!
//! A *test* is the set of the states that accept some word, so a set accepts the word exactly if it
//! meets the test. The classes are the leaves of a tree of tests (Kearns and Vazirani, "An
//! Introduction to Computational Learning Theory", 1994). Sets of different classes differ in their
//! languages.
//!
//! Classifying a set takes one intersection for each level of the tree, and a new test takes linear
//! time.

use hashbrown::HashMap;
use mata_core::{Nfa, Symbol};

use crate::support::rows::{self, Rows};
use crate::support::subsets::{Chunk, meets};

/// A node of the tree: a class, or one that has been split. Later ones have higher numbers.
pub(super) type ClassId = u32;
type TestId = usize;

#[derive(Clone, Copy)]
struct Node {
    parent: ClassId,
    /// The sets that miss the test go to the node given here, and the others to the next.
    split: Option<(TestId, ClassId)>,
}

pub(super) struct ClassTree {
    nodes: Vec<Node>,
    tests: Rows,
    /// The test of a symbol followed by the word of another test. Test 0 is of the empty word.
    extensions: HashMap<(Symbol, TestId), TestId>,
}

impl ClassTree {
    pub(super) const ROOT: ClassId = 0;

    /// The classes of the empty word: the sets that accept it, and the others.
    pub(super) fn new(nfa: &Nfa) -> Self {
        let mut tests = Rows::empty(1, nfa.num_states().div_ceil(64));
        (nfa.finals().iter()).for_each(|state| rows::insert(tests.get_mut(0), state));
        let root = Node {
            parent: Self::ROOT,
            split: None,
        };
        let mut tree = Self {
            nodes: vec![root],
            tests,
            extensions: HashMap::new(),
        };
        tree.split(Self::ROOT, 0);
        tree
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The class of a set that is known to be under the node `class`.
    #[inline]
    pub(super) fn classify(&self, set: &[Chunk], mut class: ClassId, work: &mut usize) -> ClassId {
        while let Some((test, missing)) = self.nodes[class as usize].split {
            class = missing + ClassId::from(meets(set, self.tests.get(test)));
            *work += 1 + set.len() / 4;
        }
        class
    }

    /// Splits `class`, of which `symbol` leads some sets into each of the two classes `targets`.
    pub(super) fn split_before(
        &mut self,
        class: ClassId,
        symbol: Symbol,
        targets: [ClassId; 2],
        nfa: &Nfa,
        work: &mut usize,
    ) {
        let (after, next) = (self.test_between(targets), self.extensions.len() + 1);
        let test = *self.extensions.entry((symbol, after)).or_insert_with(|| {
            let after = self.tests.get(after);
            let mut row = vec![0; after.len()];
            for state in nfa.states() {
                let targets = nfa.post(state).targets(symbol);
                if targets.iter().any(|&it| rows::contains(after, it)) {
                    rows::insert(&mut row, state);
                }
                *work += 2 + targets.len();
            }
            self.tests.push(&row);
            next
        });
        self.split(class, test);
    }

    fn split(&mut self, parent: ClassId, test: TestId) {
        self.nodes[parent as usize].split = Some((test, self.nodes.len() as ClassId));
        let split = None;
        self.nodes.extend([Node { parent, split }; 2]);
    }

    /// The test that parts two classes.
    fn test_between(&self, [mut one, mut other]: [ClassId; 2]) -> TestId {
        while one != other {
            let later = if one > other { &mut one } else { &mut other };
            *later = self.nodes[*later as usize].parent;
        }
        let (test, _) = self.nodes[one as usize].split.expect("the classes differ");
        test
    }

    pub(super) fn memory_usage(&self) -> usize {
        size_of_val(&*self.nodes)
            + self.tests.memory_usage()
            + 2 * self.extensions.allocation_size()
    }
}
