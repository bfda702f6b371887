//! Sets and classes of characters.
