//! The ways in which the labels of a graph read.

use super::labels::{class_label, guard_label, names, set_label, without_epsilons};
use super::{guards, lists, ranges};
use crate::formats::section::builder::Builder;
use crate::formats::section::kind::Kind;
use crate::model::chars::Universe;
use crate::text::error::{ParseError, abridged};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Letters {
    // Our own three.
    Names,
    Characters(Universe),
    BitVectors,
    /// `send`, as AALpy and AutomataLib write it.
    OneEach,
    /// `a, b`.
    Lists,
    /// `[0,1], [1,1]`, as Walnut writes them.
    Digits,
    /// `a-z`, as Lucene and brics write it.
    Ranges,
    /// `a & ~b`, as ltlf2dfa writes it.
    Guards,
    /// MONA's columns of bits, with so many rows.
    Columns(usize),
}

impl Letters {
    pub(super) fn kind(self) -> Kind {
        match self {
            Self::Names | Self::OneEach | Self::Lists | Self::Digits => Kind::Explicit,
            Self::Characters(_) | Self::Ranges => Kind::Intervals,
            Self::BitVectors | Self::Guards | Self::Columns(_) => Kind::Bits,
        }
    }

    pub(super) fn are_ours(self) -> bool {
        matches!(self, Self::Names | Self::Characters(_) | Self::BitVectors)
    }

    /// The labels, in the sense of a section, that `text` stands for. An epsilon has none.
    pub(super) fn labels<'t>(
        self,
        text: &str,
        place: &'t str,
        builder: &mut Builder<'_, '_, 't>,
    ) -> Result<Vec<Option<u32>>, ParseError> {
        let letters = match text {
            _ if self.are_ours() => without_epsilons(text),
            "ε" => "",
            _ => text,
        };
        let mut labels = Vec::from_iter((letters != text).then_some(None));
        if letters.is_empty() && !labels.is_empty() {
            return Ok(labels);
        }
        let source = builder.section.source;
        let expected = |what: &str| {
            source.error(
                place,
                format!("expected {what}, found `{}`", abridged(text)),
            )
        };
        let label = match self {
            Self::Characters(universe) => class_label(letters, universe, place, builder)?,
            Self::Ranges => {
                let set =
                    ranges::characters(text).ok_or_else(|| expected("a range such as `a-z`"))?;
                set_label(&set, builder)
            }
            Self::BitVectors => guard_label(letters, place, builder)?,
            Self::Guards | Self::Columns(_) => {
                let formula = match self {
                    Self::Columns(rows) => guards::formula_of_columns(text, rows),
                    _ => guards::formula(text),
                };
                let formula = formula.ok_or_else(|| expected("a guard such as `a & ~b`"))?;
                guard_label(&formula, place, builder)?
            }
            Self::Names | Self::OneEach | Self::Lists | Self::Digits => {
                let found = match self {
                    Self::Names => Some(names(letters, place, builder)?),
                    Self::Lists => {
                        lists::items(text).map(|it| it.into_iter().map(String::from).collect())
                    }
                    Self::Digits => lists::walnut_letters(text),
                    _ => Some(vec![text.into()]),
                };
                for name in found.ok_or_else(|| expected("a list such as `a, b`"))? {
                    let is_letter = self != Self::Lists || name != "ε";
                    labels.push(
                        is_letter
                            .then(|| builder.letter(&name, place))
                            .transpose()?,
                    );
                }
                return Ok(labels);
            }
        };
        (builder.section).use_label(label, place, builder.intake.labels)?;
        labels.push(Some(label));
        Ok(labels)
    }
}
