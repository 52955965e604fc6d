//! What a row's name, symbol and unit suggest that it bounds.
//!
//! A label only suggests. Where it is not plain, the reading has a doubt, and counts only if the
//! sheet's arithmetic confirms it.

mod label;
mod names;
mod spelling;
pub(super) mod symbols;

use panel_spec::cell::Unit;
use panel_spec::sheet::Of;

pub(super) use self::label::Label;
use self::names::Name;
pub(super) use self::spelling::{mended_symbol, only_one_like};

pub(super) const EITHER_EDGE: &str =
    "no sum shows whether it counts from the start of the pulse or from its end";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::sheet) enum Axis {
    H,
    V,
}

/// The signal that a row is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::sheet) enum Subject {
    Scan(Axis),
    Clock,
    De,
    Data,
}

/// The part of that signal which a row measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::sheet) enum Role {
    Active,
    Front,
    Pulse,
    /// A back porch, which may turn out to include the pulse.
    Back,
    /// All of the blanking, or in some sheets the back porch.
    Blank,
    PulsePlusBack,
    Period,
    /// From the sync to the start of the picture.
    Start,
    /// From the sync to DE.
    SyncToDe,
    Rate,
    Duty,
    High,
    Low,
    Setup,
    Hold,
    SetupAndHold,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    /// A number of clocks or lines, with its role if the label shows one.
    Count(Axis, Option<Role>),
    /// The clock, the line or the frame, as a frequency or a period.
    Rate(Of),
    /// The DE pulse, or signal quality.
    Signal(&'static [Of]),
    /// A part of a line or a frame, as a time.
    Duration(Axis, Role),
    /// A note's value, which replaces a count in one mode and takes no part in the sums.
    Override,
    /// Something that cannot affect the timing.
    Unrelated,
    Unknown,
}

#[derive(Clone, Debug)]
pub(super) struct Reading {
    pub meaning: Meaning,
    /// Why the label alone is not enough.
    pub doubt: Option<String>,
}

impl Axis {
    pub const BOTH: [Self; 2] = [Self::H, Self::V];

    pub fn name(self) -> &'static str {
        match self {
            Self::H => "horizontal",
            Self::V => "vertical",
        }
    }

    pub fn unit(self) -> Unit {
        Unit::parse(if self == Self::H { "clock" } else { "line" })
    }

    /// The format's name for a count.
    pub fn of(self, role: Role) -> Of {
        let (h, v) = match role {
            Role::Active => (Of::HActive, Of::VActive),
            Role::Front => (Of::HFrontPorch, Of::VFrontPorch),
            Role::Pulse => (Of::HSync, Of::VSync),
            Role::Back | Role::SyncToDe => (Of::HBackPorch, Of::VBackPorch),
            Role::PulsePlusBack | Role::Start => (Of::HSyncPlusBack, Of::VSyncPlusBack),
            Role::Blank => (Of::HBlanking, Of::VBlanking),
            Role::Period => (Of::HTotal, Of::VTotal),
            _ => (Of::Other, Of::Other),
        };
        if self == Self::H { h } else { v }
    }
}

impl Role {
    /// What these parts add up to. Without a pulse among them, the back porch stands for both.
    pub fn of_sum(parts: &[Self]) -> Option<Self> {
        let has = |role| parts.contains(&role);
        let has_back = has(Self::Back) || has(Self::Blank) || has(Self::PulsePlusBack);
        match (
            has(Self::Active),
            has(Self::Front),
            has(Self::Pulse),
            parts.len(),
        ) {
            _ if !has_back => None,
            (false, false, true, 2) => Some(Self::PulsePlusBack),
            (false, true, false, 2) | (false, true, true, 3) => Some(Self::Blank),
            (true, false, false, 2) if has(Self::Blank) => Some(Self::Period),
            (true, true, false, 3) | (true, true, true, 4) => Some(Self::Period),
            _ => None,
        }
    }
}

pub(super) fn is_symbol(text: &str) -> bool {
    symbols::meaning(text).is_some()
}

/// Whether the word before a row's values is its symbol, as against the last word of its name.
pub(super) fn looks_like_a_symbol(word: &str) -> bool {
    let is_plain_word = word.chars().skip(1).all(|c| c.is_lowercase() || c == '-')
        && word.contains(['a', 'e', 'i', 'o', 'u', 'y']);
    let is_short_time = word.starts_with(['t', 'T']) && word.len() <= 5;
    let is_latin = word.is_ascii() && !word.contains('(');
    is_symbol(word)
        || is_latin && !Name::new(word).is_all_known() && (is_short_time || !is_plain_word)
}

/// Whether `text` names a signal and nothing about it, as the merged cell of a group does.
pub(super) fn is_group(text: &str) -> bool {
    let name = Name::new(text);
    name.subject().is_some() && name.role().is_none()
}

/// Whether `text` has the words or the symbol of a timing row.
pub(super) fn is_label(text: &str) -> bool {
    let name = Name::new(text);
    name.role().is_some() || name.subject().is_some() || text.split(' ').any(is_symbol)
}

/// Whether `text` may be one line of a name that is wrapped.
pub(super) fn could_be_part_of_a_name(text: &str) -> bool {
    is_label(text) || Name::new(text).is_all_known()
}
