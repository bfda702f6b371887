//! A look over the whole pattern before it is read, to count its groups.

/// The capturing groups of a whole pattern. What `\1` and `\k` mean depends on later ones too.
#[derive(Clone, Copy, Default)]
pub(super) struct Captures {
    pub(super) count: usize,
    pub(super) has_names: bool,
}

impl Captures {
    pub(super) fn of(pattern: &str) -> Self {
        let (mut captures, mut in_class) = (Self::default(), false);
        let mut characters = pattern.chars();
        while let Some(character) = characters.next() {
            match character {
                '\\' => _ = characters.next(),
                '[' | ']' => in_class = character == '[',
                '(' if !in_class => {
                    let rest = characters.as_str();
                    let is_named =
                        (rest.strip_prefix("?<")).is_some_and(|it| !it.starts_with(['=', '!']));
                    captures.count += usize::from(is_named || !rest.starts_with('?'));
                    captures.has_names |= is_named;
                }
                _ => {}
            }
        }
        captures
    }
}
