//! Union-find. Each element points to another of its class, and the *leader* of a class to itself.

/// The leader of `element`. The path to it is halved on the way.
#[inline]
pub(crate) fn leader(leaders: &mut [u32], mut element: usize) -> usize {
    while leaders[element] as usize != element {
        leaders[element] = leaders[leaders[element] as usize];
        element = leaders[element] as usize;
    }
    element
}
