//! The values of an ESPHome configuration, after its substitutions.

use std::collections::HashMap;
use std::rc::Rc;

use panel_import::syntax::number::scaled_decimal;
use panel_import::syntax::place::{Fault, Place, excerpt};
use panel_import::syntax::yaml::{self, Yaml};
use panel_spec::Source;

/// In one value, counting those within others.
const MAX_SUBSTITUTIONS: usize = 64;
const MAX_VALUE_BYTES: usize = 256;

pub(super) const EXPAND_IT: &str =
    "`esphome config FILE` prints the configuration with every value filled in: check that text";

pub(super) struct Configuration<'a> {
    source: &'a Rc<Source>,
    pub root: Option<&'a Yaml>,
    substitutions: HashMap<&'a str, &'a Yaml>,
}

impl<'a> Configuration<'a> {
    pub fn new(source: &'a Rc<Source>, root: Option<&'a Yaml>) -> Self {
        let table = root.and_then(|root| root.own("substitutions"));
        let layers = table.map(|table| table.layers()).unwrap_or_default();
        let pairs = layers.into_iter().rev().flat_map(Yaml::pairs);
        Self {
            source,
            root,
            substitutions: pairs.map(|(name, value)| (name, value.as_ref())).collect(),
        }
    }

    pub fn place(&self, node: &Yaml) -> Place {
        yaml::place(self.source, node.start)
    }

    fn hidden(&self, node: &Yaml, message: String) -> Fault {
        self.place(node).fault(message).hint(EXPAND_IT)
    }

    /// The value of a key. It is an error if a file that is merged in may have it.
    pub fn get<'n>(&self, map: &'n Yaml, key: &str) -> Result<Option<&'n Yaml>, Fault> {
        for layer in map.layers() {
            if let Some(value) = layer.own(key) {
                return Ok(Some(value));
            }
            if let Some(tag) = &layer.tag {
                return Err(self.hidden(
                    layer,
                    format!("`{key}` may come from this `!{}`", excerpt(tag)),
                ));
            }
        }
        Ok(None)
    }

    /// A truth value, if the key is there.
    pub fn flag(&self, map: &Yaml, key: &str) -> Result<Option<bool>, Fault> {
        self.parsed(map, key, "true or false", boolean)
    }

    /// The value of a key in lower case, if it is there.
    pub fn word(&self, map: &Yaml, key: &str) -> Result<Option<String>, Fault> {
        self.parsed(map, key, "a word", |text| Some(text.to_lowercase()))
    }

    /// The entries under a top-level key.
    pub fn section(&self, key: &str) -> Vec<&'a Yaml> {
        let section = self.root.and_then(|root| root.own(key));
        section.map(|section| section.items()).unwrap_or_default()
    }

    /// A value as text, with each `$name` and `${name}` replaced.
    pub fn text(&self, node: &Yaml) -> Result<String, Fault> {
        let mut text = self.scalar(node)?.to_owned();
        for _ in 0..MAX_SUBSTITUTIONS {
            let Some((before, rest)) = text.split_once('$') else {
                return Ok(text.trim().to_owned());
            };
            let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
            let (name, after) = match rest.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
                Some((name, after)) => (name.trim(), after),
                None => rest.split_at(rest.find(|c| !is_word(c)).unwrap_or(rest.len())),
            };
            let value = self.substitutions.get(name).ok_or_else(|| {
                self.hidden(
                    node,
                    format!("`{}` is not a substitution of this file", excerpt(name)),
                )
            })?;
            text = [before, self.scalar(value)?, after].concat();
        }
        Err(self
            .place(node)
            .fault("this value's substitutions never end"))
    }

    fn scalar<'n>(&self, node: &'n Yaml) -> Result<&'n str, Fault> {
        if let Some(tag) = &node.tag {
            return Err(self.hidden(node, format!("`!{}` hides this value", excerpt(tag))));
        }
        let text = node.text().filter(|text| text.len() <= MAX_VALUE_BYTES);
        text.ok_or_else(|| self.place(node).fault("one short value is expected here"))
    }

    /// The value of a key, as `parse` reads it. `expected` says what that takes.
    pub fn parsed<T>(
        &self,
        map: &Yaml,
        key: &str,
        expected: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>, Fault> {
        let Some(node) = self.get(map, key)? else {
            return Ok(None);
        };
        let text = self.text(node)?;
        let wrong = || {
            self.place(node).fault(format!(
                "`{key}` takes {expected}, not `{}`",
                excerpt(&text)
            ))
        };
        parse(&text).map(Some).ok_or_else(wrong)
    }
}

pub(super) fn count(text: &str) -> Option<u32> {
    match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) => u32::from_str_radix(digits, 16).ok(),
        // YAML 1.1 reads a leading 0 as octal, and a substitution does not.
        None if text.len() > 1 && text.starts_with('0') => text.parse().ok().filter(|&n| n < 8),
        None => text.parse().ok(),
    }
}

pub(super) fn frequency(text: &str) -> Option<u32> {
    let number = ["Hz", "HZ", "hz"]
        .iter()
        .find_map(|unit| text.strip_suffix(unit))
        .unwrap_or(text);
    let prefixed =
        |(prefix, exponent): (char, usize)| Some((number.strip_suffix(prefix)?, exponent));
    let (digits, exponent) = [('M', 6), ('k', 3)]
        .into_iter()
        .find_map(prefixed)
        .unwrap_or((number, 0));
    scaled_decimal(digits.trim_end(), exponent)
}

fn boolean(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "yes" | "on" | "enable" => Some(true),
        "false" | "no" | "off" | "disable" => Some(false),
        _ => None,
    }
}
