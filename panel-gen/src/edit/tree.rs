//! RON values as JSON, in both directions. [`Change`](super::Change) describes the form.

use std::ops::Range;

use panel_spec::{Child, Location, Splice};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};

/// No file nests deeper.
const MAX_DEPTH: usize = 32;

/// The whole of a text, whether or not its values are legal.
pub(super) fn read(text: &str) -> Value {
    group(text, None, MAX_DEPTH)
}

fn value(text: &str, range: Range<usize>, depth: usize) -> Value {
    let own = &text[range.clone()];
    let plain = own.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
    match plain.filter(|it| !it.contains('\\')) {
        Some(plain) => plain.into(),
        None if own.ends_with([')', ']', '}']) && depth > 0 => group(text, Some(range), depth - 1),
        None if own.ends_with(['"', '#']) => Splice::unlinted::<String>(own).into(),
        None => word(own),
    }
}

fn group(text: &str, range: Option<Range<usize>>, depth: usize) -> Value {
    let own = range.clone().map_or("(", |it| &text[it]);
    let (name, brackets) = own.split_at(own.find(['(', '[', '{']).unwrap_or(0));
    let (mut fields, mut items) = (Map::new(), Vec::new());
    for child in Splice::children(text, range) {
        let inner = value(text, child.value, depth);
        match child.key {
            Some(key) => drop(fields.insert(text[key].trim_matches('"').to_owned(), inner)),
            None => items.push(inner),
        }
    }
    match brackets.chars().next() {
        Some('[') => items.into(),
        Some('{') => json!({ "$map": fields }),
        _ if name.is_empty() && items.is_empty() => fields.into(),
        _ if items.is_empty() => json!({ "$": name.trim(), "fields": fields }),
        _ => json!({ "$": name.trim(), "items": items }),
    }
}

pub(super) fn word(name: &str) -> Value {
    json!({ "$": name })
}

/// `None` if a word or a field's name is not one.
pub(super) fn ron(value: &Value) -> Option<String> {
    let joined = |items: Option<Vec<String>>| Some(items?.join(", "));
    let items = |items: &Vec<Value>| joined(items.iter().map(ron).collect());
    let fields = |fields: &Map<String, Value>, key: fn(&str) -> Option<String>| {
        let field = |(name, value): (&String, _)| Some(format!("{}: {}", key(name)?, ron(value)?));
        joined(fields.iter().map(field).collect())
    };
    let name = |name: &str| (is_word(name) && !name.is_empty()).then(|| name.to_owned());
    Some(match value {
        Value::Null => return None,
        Value::Bool(_) | Value::Number(_) => value.to_string(),
        Value::String(text) => quoted(text),
        Value::Array(list) => format!("[{}]", items(list)?),
        Value::Object(own) => {
            if let Some(map) = value["$map"].as_object() {
                return Some(format!("{{{}}}", fields(map, |key| Some(quoted(key)))?));
            }
            let word = value["$"].as_str().filter(|word| is_word(word));
            match (word, value["items"].as_array(), value["fields"].as_object()) {
                (Some(word), Some(list), _) => format!("{word}({})", items(list)?),
                (Some(word), _, Some(inner)) => format!("{word}({})", fields(inner, name)?),
                (Some(word), ..) => name(word)?,
                (None, ..) => format!("({})", fields(own, name)?),
            }
        }
    })
}

pub(super) fn is_word(text: &str) -> bool {
    text.chars()
        .all(|c| c.is_ascii_alphanumeric() || "_.+-".contains(c))
}

fn quoted(text: &str) -> String {
    let text = text.replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{}\"", text.replace(char::is_control, " "))
}

/// A value without its mark, such as `Assumed(..)`.
pub(super) fn bare(value: &Value) -> &Value {
    match value["$"].as_str() {
        Some("Derived" | "Assumed" | "Unverified") => &value["items"][0],
        Some("Corrected") => &value["fields"]["to"],
        _ => value,
    }
}

/// The text of a string, a word or a number, without its mark.
pub(super) fn text(value: &Value) -> &str {
    let value = bare(value);
    value.as_str().or(value["$"].as_str()).unwrap_or_default()
}

pub(super) fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

pub(super) fn typed<T: DeserializeOwned>(value: &Value) -> Option<T> {
    Splice::unlinted(&ron(bare(value))?)
}

/// The path of the value in which a place lies.
pub(super) fn path_to(text: &str, place: &Location) -> Vec<String> {
    let lines = text
        .split_inclusive('\n')
        .take(place.line.saturating_sub(1));
    let line_start: usize = lines.map(str::len).sum();
    let before = text[line_start..]
        .chars()
        .take(place.column.saturating_sub(1));
    let offset = line_start + before.map(char::len_utf8).sum::<usize>();

    let (mut path, mut parent) = (Vec::new(), None);
    let holds = |(_, child): &(usize, Child)| child.whole.contains(&offset);
    while path.len() < MAX_DEPTH
        && let Some((index, child)) = Splice::children(text, parent).enumerate().find(holds)
    {
        path.push(
            child
                .key
                .map_or(index.to_string(), |key| text[key].to_owned()),
        );
        parent = Some(child.value);
    }
    path
}
