//! Reading AT&T text. The number of fields does not say what they are, so a first pass finds out.

use hashbrown::HashMap;

use super::fields::{automata, each_line};
use super::labels::{
    Dialect, UNKNOWN, is_epsilon, is_reserved, is_special, is_weight, without_character_names,
};
use super::pairs::{Pair, add_pairs};
use crate::formats::section::builder::Builder;
use crate::formats::section::intake::Intake;
use crate::formats::section::kind::Kind;
use crate::model::legend::names::OTHER_LETTERS;
use crate::text::characters::{is_digits, is_unpadded_number};
use crate::text::error::{ParseError, abridged};
use crate::text::escaping::unescaped;

/// What the first pass finds.
#[derive(Default)]
struct Survey {
    has_one_label: bool,
    has_fifth_field: bool,
    has_fourth_like_label: bool,
    has_differing_fourth: bool,
    /// For the third and the fourth field.
    has_names: [bool; 2],
    /// Whether a label is neither an epsilon nor a number as it would be printed.
    has_words: bool,
}

impl Survey {
    fn add(&mut self, fields: &[&str]) {
        let labels = fields.get(2..).unwrap_or_default();
        self.has_one_label |= labels.len() == 1;
        self.has_fifth_field |= labels.len() == 3;
        if let [input, output, ..] = labels {
            self.has_differing_fourth |= input != output || *input == UNKNOWN;
            self.has_fourth_like_label |= !is_weight(output) || input == output;
        }
        for (label, has_names) in labels.iter().zip(&mut self.has_names) {
            *has_names |= !is_digits(label);
            let is_number =
                is_unpadded_number(label) && label.parse().is_ok_and(|it: u32| it < u32::MAX);
            self.has_words |= !is_number && !is_epsilon(label);
        }
    }

    /// How many labels a transition has before its weight.
    fn num_labels(&self) -> usize {
        1 + usize::from(self.has_fifth_field || !self.has_one_label && self.has_fourth_like_label)
    }
}

pub(crate) fn read(
    intake: &mut Intake<'_, '_>,
    dialect: Dialect,
    wants_transducer: bool,
) -> Result<(), ParseError> {
    let text = intake.source.text;
    if dialect == Dialect::OpenFst && text.trim().is_empty() {
        let message = "the file is empty, which is the automaton without states";
        intake.warn(text, message);
    }
    automata(text).try_for_each(|part| read_one(intake, part, dialect, wants_transducer))
}

fn read_one<'t>(
    intake: &mut Intake<'_, 't>,
    text: &'t str,
    dialect: Dialect,
    wants_transducer: bool,
) -> Result<(), ParseError> {
    let (source, mut survey, mut padded) = (intake.source, Survey::default(), None);
    each_line(source, text, dialect, |fields| {
        survey.add(fields);
        if let [_, _, _, output] = *fields {
            padded = padded.or((output != " " && output.ends_with(' ')).then_some(output));
        }
        Ok(intake.meter.step(4, 0, || intake.held)?)
    })?;
    if let Some(label) = padded {
        intake.warn(
            label,
            "the space that ends this line is a part of the label, as it is to foma",
        );
    }
    let is_foma = dialect == Dialect::Foma;
    let num_labels = if is_foma { 2 } else { survey.num_labels() };
    let is_transducer = wants_transducer || num_labels == 2 && survey.has_differing_fourth;
    let has_names = is_foma || survey.has_names[..num_labels].contains(&true);
    let may_be_weighted = survey.has_names == [true, false] && !survey.has_fifth_field;
    if !is_foma && is_transducer && num_labels == 2 && may_be_weighted {
        let message = "the fourth field is read as an output; if it is a weight, this is a weighted \
                       automaton, and is misread";
        intake.warn(text, message);
    }
    let kind = if is_transducer {
        Kind::Transducer
    } else {
        Kind::Explicit
    };
    let mut arcs = Arcs {
        builder: Builder::new(intake, kind, text),
        dialect,
        numbers: (!has_names).then(HashMap::new),
        pairs: Vec::new(),
    };
    arcs.builder.section.keys.keeps_names = is_foma || has_names && survey.has_words;
    if is_foma {
        let start = arcs.builder.state("0")?;
        arcs.builder.start_in(start);
    }
    each_line(source, text, dialect, |fields| {
        arcs.line(fields, num_labels)
    })?;
    add_pairs(&arcs.pairs, &mut arcs.builder)?;
    arcs.builder.finish()
}

struct Arcs<'b, 'a, 't> {
    builder: Builder<'b, 'a, 't>,
    dialect: Dialect,
    /// If the labels are numbers, the first spelling of each.
    numbers: Option<HashMap<&'t str, &'t str>>,
    pairs: Vec<Pair<'t>>,
}

impl<'t> Arcs<'_, '_, 't> {
    fn line(&mut self, fields: &[&'t str], num_labels: usize) -> Result<(), ParseError> {
        let (source, state) = (
            self.builder.section.source,
            self.builder.numbered_state(fields[0])?,
        );
        if self.builder.section.keys.initial.listed.is_empty() {
            self.builder.start_in(state);
        }
        let [_, target, rest @ ..] = fields else {
            self.builder.accept_in(state);
            return self.builder.step();
        };
        if rest.is_empty() {
            if self.counts(Some(target))? {
                self.builder.accept_in(state);
            }
            return self.builder.mention(state);
        }
        let Some((labels, weight)) = rest.split_at_checked(num_labels) else {
            let message = match self.dialect {
                Dialect::OpenFst => "this transition has one label, and others have two",
                Dialect::Foma => "this transition has one label, and foma and HFST need two",
            };
            return Err(source.error(rest[0], message));
        };
        let target = self.builder.numbered_state(target)?;
        if !self.counts(weight.first())? {
            return Ok(());
        }
        let input = self.label(labels[0])?;
        if self.builder.section.kind == Kind::Transducer {
            let output = self.label(labels[num_labels - 1])?;
            if (labels[0] == OTHER_LETTERS) != (labels[num_labels - 1] == OTHER_LETTERS) {
                let message =
                    format!("`{OTHER_LETTERS}` copies a letter, so it stands on both sides");
                return Err(source.error(labels[0], message));
            }
            self.pairs.push(Pair {
                source: state,
                input,
                output,
                target,
                place: labels[0],
            });
            self.builder.intake.held += size_of::<Pair<'_>>();
            return self.builder.step();
        }
        match input {
            None if state == target => self.builder.mention(state),
            _ => self.builder.edge(state, input, target),
        }
    }

    /// Whether a line counts: it does with the weight 0, and does not with an infinite one.
    fn counts(&self, weight: Option<&&'t str>) -> Result<bool, ParseError> {
        let Some(weight) = weight else {
            return Ok(true);
        };
        let message = match weight.parse::<f64>() {
            Ok(0.0) => return Ok(true),
            Ok(f64::INFINITY) => return Ok(false),
            Ok(_) => format!(
                "this is a weighted automaton: `{}` is a weight other than 0",
                abridged(weight)
            ),
            Err(_) => return Err(self.builder.section.source.unexpected(weight, "a weight")),
        };
        Err(self.builder.section.source.error(weight, message))
    }

    /// The label of a letter, or nothing for an epsilon.
    fn label(&mut self, mut token: &'t str) -> Result<Option<u32>, ParseError> {
        if let Some(numbers) = &mut self.numbers {
            match token.trim_start_matches('0') {
                "" => return Ok(None),
                number => token = numbers.entry(number).or_insert(token),
            }
        }
        let source = self.builder.section.source;
        let label = match token {
            _ if self.dialect.is_epsilon(token) => return Ok(None),
            OTHER_LETTERS | UNKNOWN => self.builder.letter(OTHER_LETTERS, token),
            _ if self.dialect == Dialect::OpenFst && !token.contains(['@', '\t', ' ']) => {
                self.builder.letter_token(token)
            }
            _ => {
                source.check_encoding(&[token])?;
                let name = match self.dialect == Dialect::Foma || is_special(token) {
                    true => without_character_names(token),
                    false => token.into(),
                };
                if is_reserved(&name) {
                    let message = format!(
                        "`{}` is a flag of foma and HFST, and is not read; eliminate the flags there",
                        abridged(token)
                    );
                    return Err(source.error(token, message));
                }
                self.builder.letter(&unescaped(&name), token)
            }
        };
        label.map(Some)
    }
}
