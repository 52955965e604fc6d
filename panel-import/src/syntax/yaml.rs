//! A YAML document with its positions and tags. An alias shares its node, and so costs nothing.

use std::collections::HashMap;
use std::rc::Rc;

use panel_spec::Source;
use saphyr_parser::{Event, Marker, Parser};

use crate::syntax::place::{Fault, Place};

const MAX_DEPTH: usize = 64;

pub struct Yaml {
    pub start: Marker,
    /// Such as `secret`, for `!secret`.
    pub tag: Option<String>,
    pub shape: Shape,
    /// The most nodes that lie on a way down from it, through aliases too.
    height: usize,
}

pub enum Shape {
    Scalar(String),
    List(Vec<Rc<Yaml>>),
    /// Each key, and then its value.
    Map(Vec<Rc<Yaml>>),
}

impl Yaml {
    pub fn text(&self) -> Option<&str> {
        match &self.shape {
            Shape::Scalar(text) => Some(text),
            _ => None,
        }
    }

    /// The items of a list. Anything else counts as a list of one.
    pub fn items(&self) -> Vec<&Self> {
        match &self.shape {
            Shape::List(items) => items.iter().map(Rc::as_ref).collect(),
            _ => vec![self],
        }
    }

    pub fn is_list(&self) -> bool {
        matches!(self.shape, Shape::List(_))
    }

    /// The keys and values that a map has of its own.
    pub fn pairs(&self) -> impl DoubleEndedIterator<Item = (&str, &Rc<Yaml>)> {
        let items = match &self.shape {
            Shape::Map(items) => &items[..],
            _ => &[],
        };
        let (pairs, _) = items.as_chunks::<2>();
        pairs
            .iter()
            .filter_map(|[key, value]| Some((key.text()?, value)))
    }

    pub fn own(&self, key: &str) -> Option<&Rc<Yaml>> {
        self.pairs()
            .rfind(|(known, _)| *known == key)
            .map(|(_, value)| value)
    }

    /// The map, then those that `<<` merges into it, in the order in which their keys count.
    pub fn layers(&self) -> Vec<&Yaml> {
        let mut layers = Vec::new();
        let mut pending = vec![self];
        while let Some(layer) = pending.pop().filter(|_| layers.len() < MAX_DEPTH) {
            match &layer.shape {
                Shape::List(items) => {
                    pending.extend(items.iter().take(MAX_DEPTH).rev().map(Rc::as_ref))
                }
                _ => {
                    let merged = layer
                        .pairs()
                        .filter(|(key, _)| *key == "<<")
                        .take(MAX_DEPTH);
                    pending.extend(merged.map(|(_, value)| value.as_ref()));
                }
            }
            layers.push(layer);
        }
        layers
    }
}

pub fn place(source: &Rc<Source>, at: Marker) -> Place {
    let line = source.text.lines().nth(at.line().saturating_sub(1));
    let line = line.unwrap_or(&source.text[source.text.len()..]);
    let column = line
        .char_indices()
        .nth(at.col())
        .map_or(line.len(), |(offset, _)| offset);
    Place::of(source, line[column..].trim_end())
}

/// Blanks what gets copied with a configuration: Markdown's fences, and ESPHome's log.
fn without_surroundings(text: &str) -> String {
    let is_foreign = |line: &str| {
        ["```", "INFO ", "WARNING "]
            .iter()
            .any(|start| line.starts_with(start))
    };
    let lines = text.split_inclusive('\n');
    lines
        .map(|line| if is_foreign(line) { "\n" } else { line })
        .collect()
}

/// Every map of the text, each after those within it. A document's own map is its last.
pub fn maps(source: &Rc<Source>) -> Result<Vec<Rc<Yaml>>, Fault> {
    let mut maps = Vec::new();
    let mut anchors: HashMap<usize, Rc<Yaml>> = HashMap::new();
    // The collections that are being read, each with the number of its anchor.
    let mut open: Vec<(Yaml, usize)> = Vec::new();
    let text = without_surroundings(&source.text);
    for event in Parser::new_from_str(&text) {
        let (event, span) = event.map_err(|error| {
            place(source, *error.marker())
                .fault(format!("this is not valid YAML: {}", error.info()))
        })?;
        let too_deep = || {
            place(source, span.start)
                .fault(format!("the YAML is nested more than {MAX_DEPTH} deep"))
        };
        let new = |shape, tag: Option<&saphyr_parser::Tag>| Yaml {
            start: span.start,
            tag: tag
                .filter(|tag| !tag.is_yaml_core_schema())
                .map(|tag| tag.suffix.clone()),
            shape,
            height: 1,
        };
        let (node, anchor) = match event {
            Event::SequenceStart(..) | Event::MappingStart(..) if open.len() == MAX_DEPTH => {
                return Err(too_deep());
            }
            Event::SequenceStart(anchor, tag) => {
                open.push((new(Shape::List(Vec::new()), tag.as_deref()), anchor));
                continue;
            }
            Event::MappingStart(anchor, tag) => {
                open.push((new(Shape::Map(Vec::new()), tag.as_deref()), anchor));
                continue;
            }
            Event::Scalar(text, _, anchor, tag) => (
                Rc::new(new(Shape::Scalar(text.into_owned()), tag.as_deref())),
                anchor,
            ),
            Event::Alias(anchor) => {
                let cyclic =
                    || place(source, span.start).fault("this alias stands within its own anchor");
                (anchors.get(&anchor).cloned().ok_or_else(cyclic)?, 0)
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some((node, anchor)) = open.pop() else {
                    continue;
                };
                let node = Rc::new(node);
                maps.extend(matches!(node.shape, Shape::Map(_)).then(|| node.clone()));
                (node, anchor)
            }
            _ => continue,
        };
        if node.height > MAX_DEPTH {
            return Err(too_deep());
        }
        if anchor != 0 {
            anchors.insert(anchor, node.clone());
        }
        if let Some((parent, _)) = open.last_mut()
            && let Shape::List(items) | Shape::Map(items) = &mut parent.shape
        {
            parent.height = parent.height.max(node.height + 1);
            items.push(node);
        }
    }
    Ok(maps)
}
