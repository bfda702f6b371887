//! Questions about languages: emptiness, membership, inclusion, and Boolean queries.

pub(crate) mod emptiness;
pub(crate) mod inclusion;
pub(crate) mod membership;
pub(crate) mod query;
