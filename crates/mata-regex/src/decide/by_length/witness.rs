//! Writing the text of a route, from the reaches that a walk has computed.
//!
//! This retraces the walk. For a sequence it finds a middle state and a split of the length that
//! both parts can reach, and writes each part in turn. For a union it picks a branch that has the
//! route.

use std::ops::Range;

use hashbrown::HashMap;
use mata_parse::regex::terms::deeper;

use super::walk::{Route, Shape, Walk, WalkError};

pub(super) fn write(walk: &mut Walk<'_>, route: Route) -> Result<String, WalkError> {
    let mut writer = WitnessWriter {
        walk,
        text: String::new(),
        written: HashMap::new(),
    };
    writer.write(route)?;
    Ok(writer.text)
}

struct WitnessWriter<'w, 'a> {
    walk: &'w mut Walk<'a>,
    text: String,
    /// Where in `text` each route was first written. Most routes recur, and are then copied.
    written: HashMap<Route, Range<usize>>,
}

impl WitnessWriter<'_, '_> {
    fn write(&mut self, route: Route) -> Result<(), WalkError> {
        let start = self.text.len();
        if let Some(earlier) = self.written.get(&route) {
            let bytes =
                self.walk.bytes + self.written.allocation_size() + 2 * (start + earlier.len());
            self.walk.derivatives.charge(earlier.len(), 0, bytes)?;
            self.text.extend_from_within(earlier.clone());
        } else if route.length > 0 {
            deeper(|| self.write_anew(route))?;
            self.written.insert(route, start..self.text.len());
        }
        Ok(())
    }

    fn write_anew(&mut self, route: Route) -> Result<(), WalkError> {
        let (
            Route {
                from, to, length, ..
            },
            step,
        ) = (route, self.walk.scale.step);
        match self.walk.shape(route.power, from)? {
            Shape::Empty | Shape::Assertion(_) => {}
            Shape::Chars(set) => {
                let mut symbols = Vec::new();
                for symbol in self.walk.symbols(set) {
                    if self
                        .walk
                        .derivatives
                        .successors(from, symbol)?
                        .contains(&to)
                    {
                        symbols.push(symbol..=symbol);
                    }
                }
                self.text.extend(self.walk.classes.chars(symbols).example());
                return Ok(());
            }
            Shape::Or(options) => {
                for power in options {
                    if self
                        .walk
                        .reach(power, from)?
                        .get(&to)
                        .is_some_and(|it| it.contains(length, step))
                    {
                        return self.write(Route { power, ..route });
                    }
                }
            }
            Shape::Then(first, second) => {
                for (&middle, before) in &*self.walk.reach(first, from)? {
                    let after = self.walk.reach(second, middle)?;
                    if let Some(share) = after
                        .get(&to)
                        .and_then(|after| before.split_sum(after, length, step))
                    {
                        self.write(Route {
                            power: first,
                            from,
                            to: middle,
                            length: share,
                        })?;
                        return self.write(Route {
                            power: second,
                            from: middle,
                            to,
                            length: length - share,
                        });
                    }
                }
            }
        }
        unreachable!("each length of a reach is made of lengths of its parts")
    }
}
