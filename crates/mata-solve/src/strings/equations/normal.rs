//! The normal form of a system of equations, and what refutes it at sight.

use num_integer::gcd;

use super::sides::{Equation, Item};

/// The same solutions in equations that cannot be cut, or `None` if there are plainly none.
///
/// `x·a·y·z = y·b·x·c` can be cut after its third item, since both sides are equally long there. That also takes
/// off common ends, as equations of one item.
pub(super) fn normal(
    equations: impl IntoIterator<Item = Equation>,
    variables: usize,
) -> Option<Vec<Equation>> {
    let (mut pieces, mut surplus) = (Vec::new(), Surplus::new(variables));
    for [left, right] in equations {
        let mut rest = [&left[..], &right[..]];
        while let Some(count) = surplus.first_balance(rest[0].iter().zip(rest[1])) {
            add(rest.map(|it| &it[..count]), &mut pieces)?;
            rest = rest.map(|it| &it[count..]);
        }
        while let Some(count) =
            surplus.first_balance(rest[0].iter().rev().zip(rest[1].iter().rev()))
        {
            add(rest.map(|it| &it[it.len() - count..]), &mut pieces)?;
            rest = rest.map(|it| &it[..it.len() - count]);
        }
        add(rest, &mut pieces)?;
    }
    Some(pieces)
}

/// Adds an equation unless it holds anyway. Returns `None` if it cannot hold.
fn add(sides: [&[Item]; 2], pieces: &mut Vec<Equation>) -> Option<()> {
    if sides[0] != sides[1] {
        let clash = |end: fn(&[Item]) -> Option<&Item>| matches!(sides.map(end), [Some(Item::Letter(left)), Some(Item::Letter(right))] if left != right);
        if clash(<[_]>::first) || clash(<[_]>::last) || !has_counts(sides) {
            return None;
        }
        pieces.push(sides.map(Vec::from));
    }
    Some(())
}

/// Whether the variables can make up for each letter that one side has more often. In `x·x·a = y·y` they
/// cannot, since they add each letter an even number of times.
fn has_counts([left, right]: [&[Item]; 2]) -> bool {
    let mut items = Vec::from_iter(
        left.iter()
            .map(|&it| (it, 1))
            .chain(right.iter().map(|&it| (it, -1))),
    );
    items.sort_unstable();
    let (mut step, mut can_add, mut can_take) = (0, false, false);
    // Variables come last in that order.
    items
        .chunk_by(|first, second| first.0 == second.0)
        .rev()
        .all(|same| {
            let surplus: i32 = same.iter().map(|it| it.1).sum();
            if let Item::Variable(_) = same[0].0 {
                (step, can_add, can_take) = (
                    gcd(step, surplus),
                    can_add || surplus > 0,
                    can_take || surplus < 0,
                );
                return true;
            }
            surplus == 0 || (if surplus > 0 { can_take } else { can_add }) && surplus % step == 0
        })
}

/// For each variable, how much more often the left side has it.
struct Surplus(Vec<i32>);

impl Surplus {
    fn new(variables: usize) -> Self {
        Self(vec![0; variables])
    }

    /// After how many `pairs` both sides first have the same variables, and so the same length.
    fn first_balance<'i>(
        &mut self,
        mut pairs: impl Iterator<Item = (&'i Item, &'i Item)>,
    ) -> Option<usize> {
        let mut uneven = 0;
        let found = pairs.position(|(&left, &right)| {
            for (item, change) in [(left, 1), (right, -1)] {
                if let Item::Variable(variable) = item {
                    let own = &mut self.0[variable as usize];
                    uneven += i32::from(*own == 0) - i32::from(*own + change == 0);
                    *own += change;
                }
            }
            uneven == 0
        });
        if found.is_none() {
            self.0.fill(0);
        }
        found.map(|it| it + 1)
    }
}
