//! The nodes and properties of a device tree.

use std::collections::BTreeMap;

use super::NodeId;
use crate::syntax::place::{Fault, Place};

#[derive(Clone, Debug)]
pub enum Payload {
    /// Encoded as in a blob.
    Bytes(Vec<u8>),
    /// Starts with a string, so it is not a number even if it has four bytes.
    Text(Vec<u8>),
    /// One reference: a label, or a path that starts with `/`.
    Reference(String),
    Unknown(Box<Fault>),
}

#[derive(Clone, Debug)]
pub struct Property {
    pub value: Payload,
    pub place: Place,
}

impl Property {
    pub fn cells(&self) -> Option<Vec<u32>> {
        let Payload::Bytes(bytes) = &self.value else {
            return None;
        };
        let cells = bytes
            .chunks(4)
            .map(|cell| cell.try_into().ok().map(u32::from_be_bytes));
        cells.collect()
    }

    pub fn cell(&self) -> Option<u32> {
        let Payload::Bytes(bytes) = &self.value else {
            return None;
        };
        bytes[..].try_into().ok().map(u32::from_be_bytes)
    }

    pub fn strings(&self) -> impl Iterator<Item = &str> {
        let text = match &self.value {
            Payload::Bytes(bytes) | Payload::Text(bytes) if bytes.ends_with(&[0]) => {
                std::str::from_utf8(bytes).ok()
            }
            _ => None,
        };
        text.unwrap_or_default().split_terminator('\0')
    }
}

#[derive(Debug)]
pub struct Node {
    pub name: String,
    pub parent: Option<NodeId>,
    pub place: Place,
    pub labels: Vec<String>,
    pub properties: BTreeMap<String, Property>,
    /// Why it is not known whether this node exists.
    pub doubt: Option<Box<Fault>>,
    /// The first macro in its body that could not be expanded, and so may set anything in it.
    pub unexpanded: Option<Box<Fault>>,
    pub(super) children: BTreeMap<String, NodeId>,
    pub(super) deleted: bool,
}

impl Node {
    /// The name without its unit address.
    pub fn base_name(&self) -> &str {
        self.name.split('@').next().unwrap_or_default()
    }

    pub fn has(&self, name: &str) -> bool {
        self.properties.contains_key(name)
    }

    /// A property, or why its value cannot be evaluated.
    pub fn known(&self, name: &str) -> Result<Option<&Property>, Fault> {
        let property = self.properties.get(name);
        match property.map(|property| &property.value) {
            Some(Payload::Unknown(fault)) => Err((**fault).clone()),
            _ => Ok(property),
        }
    }

    /// Whether an empty property is present. `None` if that depends on an open condition.
    pub fn flag(&self, name: &str) -> Option<bool> {
        self.known(name).ok().map(|property| property.is_some())
    }

    /// A property that must be one number, if it is present.
    pub fn number(&self, name: &str) -> Result<Option<u32>, Fault> {
        let cell = |property: &Property| {
            let fault = || property.place.fault(format!("`{name}` must be one number"));
            property.cell().ok_or_else(fault)
        };
        self.known(name)?.map(cell).transpose()
    }

    /// The bytes of a property, which are none if it is absent.
    pub fn bytes(&self, name: &str) -> Result<&[u8], Fault> {
        match self.known(name)? {
            None => Ok(&[]),
            Some(Property {
                value: Payload::Bytes(bytes),
                ..
            }) => Ok(bytes),
            Some(other) => Err(other
                .place
                .fault(format!("`{name}` must be bytes in square brackets"))),
        }
    }

    /// A property that the timing can do without, if it is one number.
    pub fn cell(&self, name: &str) -> Option<u32> {
        self.properties.get(name)?.cell()
    }

    /// The first few strings of a property.
    pub fn strings(&self, name: &str) -> impl Iterator<Item = &str> + use<'_> {
        let property = self.properties.get(name);
        property.into_iter().flat_map(Property::strings).take(16)
    }

    pub fn string(&self, name: &str) -> Option<&str> {
        self.strings(name).next()
    }

    pub fn is_compatible(&self, is_wanted: impl Fn(&str) -> bool) -> bool {
        self.strings("compatible").any(is_wanted)
    }
}
