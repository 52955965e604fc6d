//! Regular expressions that are compiled when first used.

use std::sync::OnceLock;

use regex_lite::{Captures, Regex};

pub(super) struct Pattern {
    source: &'static str,
    compiled: OnceLock<Option<Regex>>,
}

impl Pattern {
    pub const fn new(source: &'static str) -> Self {
        Self {
            source,
            compiled: OnceLock::new(),
        }
    }

    fn regex(&self) -> Option<&Regex> {
        let regex = self.compiled.get_or_init(|| Regex::new(self.source).ok());
        debug_assert!(regex.is_some(), "{} is not a pattern", self.source);
        regex.as_ref()
    }

    pub fn matches(&self, text: &str) -> bool {
        self.regex().is_some_and(|regex| regex.is_match(text))
    }

    pub fn captures<'t>(&self, text: &'t str) -> Option<Captures<'t>> {
        self.regex()?.captures(text)
    }

    /// The first group of the first match.
    pub fn group<'t>(&self, text: &'t str) -> Option<&'t str> {
        Some(self.captures(text)?.get(1)?.as_str())
    }

    /// The first group of each match.
    pub fn groups<'t>(&self, text: &'t str) -> Vec<&'t str> {
        let found = self
            .regex()
            .into_iter()
            .flat_map(|regex| regex.captures_iter(text));
        found
            .filter_map(|each| Some(each.get(1)?.as_str()))
            .collect()
    }

    pub fn all<'t>(&self, text: &'t str) -> Vec<&'t str> {
        let found = self
            .regex()
            .into_iter()
            .flat_map(|regex| regex.find_iter(text));
        found.map(|each| each.as_str()).collect()
    }

    pub fn replace(&self, text: &str, with: &str) -> String {
        let replaced = self.regex().map(|regex| regex.replace_all(text, with));
        replaced.map_or_else(|| text.to_owned(), |text| text.into_owned())
    }
}
