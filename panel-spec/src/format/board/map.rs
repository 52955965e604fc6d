//! A map that refuses a key given twice. One of `ron`'s would let the last win in silence.

use serde::de::{Error as _, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

const MAX_ENTRIES: usize = 64;

/// Names and their values, in the order of the file.
#[derive(Clone, Debug, Default)]
pub struct Map<T>(pub Vec<(String, T)>);

impl<T> Map<T> {
    pub fn has(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    pub fn get(&self, name: &str) -> Option<&T> {
        let (_, value) = self.0.iter().find(|(known, _)| known == name)?;
        Some(value)
    }
}

#[cfg(feature = "generator")]
impl<T: serde::Serialize> serde::Serialize for Map<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Map<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for Map<T> {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("a map such as {\"PLLM\": 25} or {\"Fclk\": \"the reason\"}")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((name, value)) = map.next_entry::<String, T>()? {
            if self.has(&name) {
                let message = format!("`{name}` is given twice; keep one of the two");
                return Err(A::Error::custom(message));
            }
            if self.0.len() == MAX_ENTRIES {
                let message =
                    format!("there are more than {MAX_ENTRIES} entries; no board has so many");
                return Err(A::Error::custom(message));
            }
            self.0.push((name, value));
        }
        Ok(self)
    }
}
