//! The rules of a filter list as languages, and languages as rules.

use mata_core::{Budget, Nfa};
use mata_parse::Automaton;
use mata_parse::chars::{CharClasses, CharNfa};
use mata_parse::regex::{RegexError, RegexOptions, Rule};

use super::Language;
use crate::Error;

impl Language {
    /// The texts that `rule` matches, when its list is read with `options`.
    ///
    /// If `options` ask for bytes and the rule is about characters, as one with PHP's flag `u` is, the
    /// result has the UTF-8 encodings of its texts.
    ///
    /// ```
    /// use mata::audit::{AuditOptions, RuleList};
    /// use mata::regex::{Matching, RegexOptions};
    /// use mata::{Budget, Language};
    ///
    /// let list = RuleList::read("!/^admin/", &AuditOptions::new(), &Budget::new())?;
    /// let search = RegexOptions::new().with_matching(Matching::Search);
    /// let others = Language::from_rule(&list.rules()[0], &search, &Budget::new())?;
    /// assert!(others.accepts("no admin") && !others.accepts("admin page"));
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn from_rule(rule: &Rule, options: &RegexOptions, budget: &Budget) -> Result<Self, Error> {
        let automaton = rule_automaton(rule, options, budget)?;
        Self::of_characters(automaton, options.alphabet(), budget)
    }

    /// A rule that matches exactly these words, so that a language can take part in an
    /// [audit](crate::audit). Findings give it the number `line`, and show `name` as its text.
    ///
    /// ```
    /// use mata::audit::{Audit, AuditOptions};
    /// use mata::regex::{RegexOptions, Rule};
    /// use mata::{Budget, Language};
    ///
    /// let no_x = !&Language::from_regex(".*x.*")?;
    /// let digits = Rule::from_pattern(2, r"\d+", &RegexOptions::new());
    /// let rules = [no_x.to_rule(1, "no x", &Budget::new())?, digits];
    /// let findings = Audit::new(&rules, &AuditOptions::new(), &Budget::new())?.findings();
    /// assert_eq!(findings[0].to_string(), "is covered by line 1");
    /// # Ok::<(), mata::Error>(())
    /// ```
    ///
    /// # Errors
    /// If its letters cannot be read as characters, and at a limit.
    pub fn to_rule(&self, line: usize, name: &str, budget: &Budget) -> Result<Rule, Error> {
        Ok(Rule::from_automaton(line, name, self.to_char_nfa(budget)?))
    }

    fn to_char_nfa(&self, budget: &Budget) -> Result<CharNfa, Error> {
        match self.legend().classes() {
            Some(classes) => Ok(CharNfa::new(self.nfa().clone(), classes.clone())),
            None => self.over_characters(budget)?.to_char_nfa(budget),
        }
    }

    /// The same language, with its names or numbers read as characters.
    pub(super) fn over_characters(&self, budget: &Budget) -> Result<Self, Error> {
        let characters = CharClasses::new(self.legend().universe().unwrap_or_default(), []).into();
        let characters = self.with_automaton(Automaton::new(Nfa::new(), characters)?);
        Ok(Self::align(&[self, &characters], budget)?.swap_remove(0))
    }
}

/// The automaton of `rule`, over the universe of `options` and without epsilons.
pub(crate) fn rule_automaton(
    rule: &Rule,
    options: &RegexOptions,
    budget: &Budget,
) -> Result<CharNfa, RegexError> {
    let mut automaton = rule.compile_with(options, |pattern, options| {
        mata_regex::compile(pattern, options, budget)
    })?;
    if automaton.nfa().has_epsilon() {
        let (nfa, classes) = automaton.into_parts();
        automaton = CharNfa::new(mata_algos::try_remove_epsilon(&nfa, budget)?, classes);
    }
    if automaton.classes().universe() == options.universe() {
        return Ok(automaton);
    }
    in_utf8(automaton, budget).map_err(|error| {
        let limit = error.limit_error().cloned();
        limit
            .expect("only a limit keeps characters from being encoded")
            .into()
    })
}

fn in_utf8(characters: CharNfa, budget: &Budget) -> Result<CharNfa, Error> {
    let language = Language::try_from(Automaton::try_from(characters)?)?;
    language.encode_utf8(budget)?.to_char_nfa(budget)
}
