//! A value, with whether it is printed, derived, assumed or corrected.

use panel_core::{Active, Basis, Bus, DsiFormat, DsiMode, Edge};
use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer};

use crate::suggest;
use crate::text::{Raw, from_str};

/// Where a value comes from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    #[default]
    Printed,
    Derived(String),
    Assumed(String),
    Unverified(String),
    Corrected {
        printed: String,
        why: String,
    },
}

impl Origin {
    pub fn basis(&self) -> Basis {
        match self {
            Self::Printed => Basis::Printed,
            Self::Derived(_) => Basis::Derived,
            Self::Assumed(_) => Basis::Assumed,
            Self::Unverified(_) => Basis::Unverified,
            Self::Corrected { .. } => Basis::Corrected,
        }
    }

    /// The reason, for all but a printed value.
    pub fn why(&self) -> Option<&str> {
        match self {
            Self::Printed => None,
            Self::Derived(why)
            | Self::Assumed(why)
            | Self::Unverified(why)
            | Self::Corrected { why, .. } => Some(why),
        }
    }

    /// What the sheet prints in place of a corrected value.
    pub fn printed(&self) -> Option<&str> {
        if let Self::Corrected { printed, .. } = self {
            Some(printed)
        } else {
            None
        }
    }
}

/// Written as the bare value, or with a mark such as `Assumed(..)` around it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fact<T> {
    pub value: T,
    pub origin: Origin,
}

impl<T: FromRaw> Fact<T> {
    pub fn basis(&self) -> Basis {
        match self.origin {
            Origin::Printed if self.value.is_provisional() => Basis::Provisional,
            _ => self.origin.basis(),
        }
    }
}

/// What a [`Fact`] can hold. It is read from the RON text, so that a number never becomes a float.
pub trait FromRaw: Sized {
    const CAN_BE_OVERRULED: bool = false;

    /// An error is a message, then `; ` and a hint.
    fn from_raw(raw: &str) -> Result<Self, String>;

    fn is_provisional(&self) -> bool {
        false
    }

    fn is_blank(&self) -> bool {
        false
    }
}

impl FromRaw for String {
    fn from_raw(raw: &str) -> Result<Self, String> {
        match raw
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
        {
            Some(plain) if !plain.contains('\\') => Ok(plain.to_owned()),
            _ => from_str(raw).map_err(|_| {
                "expected text in quotes; to mark a value, use Derived(..), Assumed(..) or \
                 Corrected(..)"
                    .to_owned()
            }),
        }
    }
}

fn kind<T: DeserializeOwned>(raw: &str) -> Result<T, String> {
    from_str(raw).map_err(|error| match error.code {
        ron::Error::NoSuchEnumVariant {
            expected, found, ..
        } => {
            format!("unknown name `{found}`; {}", suggest(&found, expected))
        }
        _ => "expected the name of a kind; write it without quotes, as in `ActiveLow` or \
              `Lvds(Vesa24)`"
            .to_owned(),
    })
}

macro_rules! from_name {
    ($($kind:ty),*) => {$(
        impl FromRaw for $kind {
            fn from_raw(raw: &str) -> Result<Self, String> {
                kind(raw)
            }
        }
    )*};
}
from_name!(Active, Bus, DsiFormat, DsiMode, Edge);

impl FromRaw for bool {
    fn from_raw(raw: &str) -> Result<Self, String> {
        from_str(raw).map_err(|_| "expected `true` or `false`; write it without quotes".to_owned())
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
enum Marked<'a> {
    Derived(#[serde(borrow)] Raw<'a>, String),
    Assumed(Raw<'a>, String),
    Unverified(Raw<'a>, String),
    Overruled(Raw<'a>, String),
    Corrected {
        to: Raw<'a>,
        printed: String,
        why: String,
    },
}

/// Splits the mark, if there is one, from the value's text.
fn unmark(raw: &str, can_be_overruled: bool) -> Result<(&str, Origin), String> {
    let form = match raw.split_once('(').map(|(name, _)| name.trim_end()) {
        Some("Derived") => "Derived(VALUE, \"how\")",
        Some("Assumed") => "Assumed(VALUE, \"why\")",
        Some("Unverified") => "Unverified(VALUE, \"why\")",
        Some("Overruled") if !can_be_overruled => {
            return Err(
                "only a cell can be overruled; to replace this value, use Corrected(..)".to_owned(),
            );
        }
        Some("Overruled") => "Overruled(VALUE, \"why\")",
        Some("Corrected") => "Corrected(to: VALUE, printed: \"text\", why: \"why\")",
        _ => return Ok((raw, Origin::Printed)),
    };
    let (value, origin): (&str, Origin) =
        match from_str(raw).map_err(|_| format!("this mark is not complete; write {form}"))? {
            Marked::Derived(Raw(value), why) => (value, Origin::Derived(why)),
            Marked::Assumed(Raw(value), why) => (value, Origin::Assumed(why)),
            Marked::Unverified(Raw(value), why) => (value, Origin::Unverified(why)),
            // An overruled cell is one that is corrected to a blank.
            Marked::Overruled(Raw(value), why) => {
                let printed = String::from_raw(value).unwrap_or_else(|_| value.to_owned());
                ("\"\"", Origin::Corrected { printed, why })
            }
            Marked::Corrected {
                to: Raw(to),
                printed,
                why,
            } => (to, Origin::Corrected { printed, why }),
        };
    if origin.why().is_some_and(|why| why.trim().is_empty()) {
        return Err(format!("this mark gives no reason; write {form}"));
    }
    Ok((value, origin))
}

impl<'de, T: FromRaw> Deserialize<'de> for Fact<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Raw(raw) = Raw::deserialize(deserializer)?;
        let (raw, origin) = unmark(raw, T::CAN_BE_OVERRULED).map_err(D::Error::custom)?;
        Ok(Self {
            value: T::from_raw(raw).map_err(D::Error::custom)?,
            origin,
        })
    }
}

/// `null` for a blank cell, and otherwise `value`, `basis`, `why` and `printed`.
#[cfg(feature = "generator")]
impl<T: FromRaw + serde::Serialize> serde::Serialize for Fact<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeStruct;

        if self.value.is_blank() && self.origin == Origin::Printed {
            return serializer.serialize_none();
        }
        let mut fields = serializer.serialize_struct("Fact", 4)?;
        fields.serialize_field(
            "value",
            &Some(&self.value).filter(|value| !value.is_blank()),
        )?;
        fields.serialize_field("basis", &self.basis())?;
        fields.serialize_field("why", &self.origin.why())?;
        fields.serialize_field("printed", &self.origin.printed())?;
        fields.end()
    }
}
