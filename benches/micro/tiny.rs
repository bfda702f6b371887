//! What a solver calls hundreds of thousands of times, on a handful of states.

use std::hint::black_box;

use criterion::Criterion;

use crate::operations::Group;
use crate::tiny_calls::{CALLS, SIZES, operands};

pub(crate) fn calls(criterion: &mut Criterion) {
    let mut group = Group::new(criterion, "tiny");
    for size in SIZES {
        let pairs = operands(size);
        for (name, call) in CALLS {
            // One pair after another, so that the processor cannot learn the branches of one.
            let next = std::cell::RefCell::new(pairs.iter().cycle());
            group.time(&format!("{name}/{size}"), || {
                let [left, right] = next.borrow_mut().next().expect("it cycles");
                call(black_box(left), right);
            });
        }
    }
}
