//! What a row's name, symbol and unit suggest that it bounds.
//!
//! A label only suggests. Where it is not plain, the reading has a doubt, and counts only if the
//! sheet's arithmetic confirms it.

mod names;
pub(super) mod symbols;

use panel_spec::cell::{Dimension, Unit};
use panel_spec::sheet::Of;

use self::names::Name;
use super::cells;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Axis {
    H,
    V,
}

/// The signal that a row is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Subject {
    Scan(Axis),
    Clock,
    De,
    Data,
}

/// The part of that signal which a row measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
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

/// The cells that say what a row is.
pub(super) struct Label {
    /// The merged cells that stand beside several rows.
    group: Name,
    name: Name,
    symbol: Option<(Subject, Role)>,
    has_symbol: bool,
    adds_the_pulse: bool,
    is_from_picture: bool,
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

impl Label {
    pub fn new(names: &[String], symbol: &str, is_from_picture: bool) -> Self {
        let (own, group) = names
            .split_last()
            .map_or(("", &[][..]), |(own, group)| (own, group));
        let name = |text: &str| match is_from_picture {
            true => Name::new(text).with_spelling_mended(),
            false => Name::new(text),
        };
        // A table without a column of symbols may have them in its names: `Front porch (HFP)`.
        let in_brackets = own.split(['(', ')']).skip(1);
        let mut candidates = [symbol, own]
            .into_iter()
            .chain(in_brackets)
            .chain(own.split(' '));
        let (mut name, mut group) = (name(own), name(&group.join(" ")));
        if name.is_empty() {
            std::mem::swap(&mut name, &mut group);
        }
        let is_sync = |symbol: &str| matches!(symbols::term(symbol), Some((_, Role::Pulse)));
        Self {
            group,
            name,
            symbol: candidates.find_map(symbols::meaning),
            has_symbol: !symbol.is_empty() && !is_sync(symbol),
            adds_the_pulse: names::adds_the_pulse(own),
            is_from_picture,
        }
    }

    fn subject(&self) -> Option<Subject> {
        let of_symbol = self.symbol.map(|(subject, _)| subject);
        let all = [self.name.subject(), of_symbol, self.group.subject()];
        let is_plain = |subject: &Subject| matches!(subject, Subject::Scan(_) | Subject::Clock);
        let first = all.into_iter().flatten().next();
        match first {
            // `DE blanking` may get its axis from its symbol.
            Some(Subject::De | Subject::Data) => all
                .into_iter()
                .flatten()
                .find(is_plain)
                .filter(|subject| *subject != Subject::Clock)
                .or(first),
            _ => first,
        }
    }

    pub fn axis(&self) -> Option<Axis> {
        match self.subject() {
            Some(Subject::Scan(axis)) => Some(axis),
            _ => None,
        }
    }

    /// Whether it names the clock or an axis, and something about it.
    pub fn is_about_timing(&self) -> bool {
        matches!(self.subject(), Some(Subject::Clock | Subject::Scan(_))) && self.role().is_some()
    }

    /// Whether the name says `active` of a sync, so that only its size tells what it is.
    pub fn is_pulse_or_active(&self) -> bool {
        self.name.is_pulse_or_active()
    }

    /// The role, and whether the label leaves no doubt of it.
    fn role(&self) -> Option<(Role, bool)> {
        let of_symbol = self.symbol.map(|(_, role)| role);
        let is_known = self.name.is_all_known();
        let is_clock = self.subject() == Some(Subject::Clock);
        Some(match (self.name.role(), of_symbol) {
            (Some(Role::Back | Role::Pulse), Some(Role::PulsePlusBack)) => {
                (Role::PulsePlusBack, true)
            }
            (Some(Role::Start), Some(Role::PulsePlusBack)) => (Role::PulsePlusBack, true),
            (Some(Role::Back), _) if self.adds_the_pulse => (Role::PulsePlusBack, true),
            // `Display | period`, split over two cells.
            (Some(Role::Period), Some(Role::Active)) if !self.name.has("total") => {
                (Role::Active, true)
            }
            (Some(Role::Front), Some(Role::Back)) => (Role::Front, false),
            (Some(Role::Back), Some(Role::Front)) => (Role::Back, false),
            (Some(Role::Back), Some(Role::Blank)) => (Role::Back, true),
            (Some(Role::SyncToDe), _) => (Role::SyncToDe, is_known && self.name.has("phase")),
            (Some(role), _) => (role, is_known || of_symbol == Some(role)),
            (None, Some(role)) => (role, true),
            (None, None) if is_clock && self.name.subject().is_some() => (Role::Rate, is_known),
            (None, None) if self.name.is_bare_sync() => (Role::Pulse, !self.has_symbol),
            (None, None) => (self.group.role()?, is_known && self.group.is_all_known()),
        })
    }

    /// What the row bounds. `unit` has no name if the row prints none.
    pub fn read(&self, unit: &Unit) -> Reading {
        let role = self.role();
        let names_its_axis =
            self.symbol.is_some() || matches!(self.name.subject(), Some(Subject::Scan(_)));
        let is_unrelated = self.name.is_unrelated() || self.group.is_unrelated() && !names_its_axis;
        let is_porch = matches!(role, Some((Role::Front | Role::Back | Role::Blank, _)));
        let (meaning, is_sure) = match unit.dimension {
            _ if is_unrelated && !is_porch => (Meaning::Unrelated, true),
            Some(Dimension::Clocks | Dimension::Pixels) => self.count(Some(Axis::H)),
            Some(Dimension::Lines) => self.count(Some(Axis::V)),
            Some(Dimension::Frequency) => self.frequency(unit),
            Some(Dimension::Time) => self.time(unit),
            Some(Dimension::Percent) => (self.percentage(), true),
            Some(_) if is_porch || self.axis().is_some() && role == Some((Role::Period, true)) => {
                (self.count(None).0, false)
            }
            Some(_) => (Meaning::Unrelated, true),
            None if cells::is_unrelated_unit(&unit.name) => (Meaning::Unrelated, true),
            None => {
                let (meaning, is_sure) = self.count(None);
                // A picture's subscripts are seldom read rightly.
                (
                    meaning,
                    is_sure && (unit.name.is_empty() || self.is_from_picture),
                )
            }
        };
        let doubt = match (unit.name.as_str(), role) {
            _ if is_sure => None,
            (_, None | Some((_, false))) => {
                Some("its name and symbol are not those of a known timing row".to_owned())
            }
            ("", _) => Some("it has no unit".to_owned()),
            (name, _) => Some(format!("`{name}` is not a unit that such a row can have")),
        };
        Reading { meaning, doubt }
    }

    fn count(&self, of_unit: Option<Axis>) -> (Meaning, bool) {
        let subject = self.subject();
        let (role, is_sure) = self.role().unzip();
        let is_sure = is_sure == Some(true);
        let is_quality = matches!(
            role,
            Some(Role::Setup | Role::Hold | Role::SetupAndHold | Role::Duty)
        );
        let is_level = matches!(role, Some(Role::High | Role::Low | Role::Pulse));
        if is_quality
            || subject == Some(Subject::Clock)
                && (is_level || of_unit.is_some() && role == Some(Role::Period))
        {
            return (Meaning::Unrelated, true);
        }
        // A merged cell's axis is weaker evidence than the row's own unit.
        let own_axis = self
            .axis()
            .filter(|_| self.name.subject().is_some() || self.symbol.is_some());
        let Some(axis) = own_axis.or(of_unit).or(self.axis()) else {
            let is_about_a_level = matches!(role, Some(Role::High | Role::Low));
            return (
                if is_about_a_level {
                    Meaning::Unrelated
                } else {
                    Meaning::Unknown
                },
                is_about_a_level,
            );
        };
        let is_sure = is_sure && of_unit.is_none_or(|unit| unit == axis);
        match role {
            Some(Role::Pulse | Role::High) if subject == Some(Subject::De) && axis == Axis::H => {
                (Meaning::Signal(&[Of::DeWidth]), is_sure)
            }
            Some(Role::Pulse | Role::Low) => {
                let names_signal = self.axis().is_some() || subject.is_none();
                (
                    Meaning::Count(axis, Some(Role::Pulse)),
                    is_sure && names_signal,
                )
            }
            Some(Role::Rate) if of_unit.is_none() => (Meaning::Unknown, false),
            Some(Role::Rate) => (Meaning::Count(axis, Some(Role::Period)), is_sure),
            Some(Role::High) | None => (Meaning::Count(axis, None), false),
            Some(role) => (Meaning::Count(axis, Some(role)), is_sure),
        }
    }

    fn timed_axis(&self) -> Option<Axis> {
        self.axis().or(self.name.has("line 1h").then_some(Axis::H))
    }

    /// A frequency's size shows what it is, and the label has only to agree.
    fn frequency(&self, unit: &Unit) -> (Meaning, bool) {
        let is_sure = match self.role() {
            Some((Role::Rate | Role::Period, is_sure)) => is_sure,
            Some((Role::Pulse, _)) => self.name.is_bare_sync(),
            _ => false,
        };
        let (of, is_named) = match (self.subject(), self.timed_axis(), unit.exponent) {
            (Some(Subject::Clock), ..) => (Of::Clock, true),
            (_, _, 6..) => (Of::Clock, false),
            (_, Some(Axis::H), _) => (Of::LineRate, true),
            (_, Some(Axis::V), _) => (Of::RefreshRate, true),
            (_, None, 3..) => (Of::LineRate, false),
            (_, None, _) => (Of::RefreshRate, false),
        };
        (Meaning::Rate(of), is_sure && is_named)
    }

    fn time(&self, unit: &Unit) -> (Meaning, bool) {
        let is_clock = self.subject() == Some(Subject::Clock);
        let (role, is_sure) = self.role().unzip();
        let is_sure = is_sure == Some(true);
        let is_long = unit.exponent >= -6;
        let meaning = match (role, self.timed_axis()) {
            (Some(Role::Setup), _) if is_sure => Meaning::Signal(&[Of::Setup]),
            (Some(Role::Hold), _) if is_sure => Meaning::Signal(&[Of::Hold]),
            (Some(Role::SetupAndHold), _) if is_sure => Meaning::Signal(&[Of::Setup, Of::Hold]),
            (Some(Role::High), _) if is_clock && is_sure => Meaning::Signal(&[Of::ClockHigh]),
            (Some(Role::Low), _) if is_clock && is_sure => Meaning::Signal(&[Of::ClockLow]),
            (Some(Role::Period | Role::Rate), _) if is_clock => Meaning::Rate(Of::ClockPeriod),
            (Some(Role::Period | Role::Rate), Some(Axis::H)) if is_long => {
                Meaning::Rate(Of::LinePeriod)
            }
            (Some(Role::Period | Role::Rate), Some(Axis::V)) if is_long => {
                Meaning::Rate(Of::FramePeriod)
            }
            (
                Some(role @ (Role::Active | Role::Front | Role::Back | Role::Blank | Role::Pulse)),
                Some(axis),
            ) => {
                return (Meaning::Duration(axis, role), true);
            }
            (None | Some(Role::Period), None) if unit.exponent == -9 => {
                return (Meaning::Rate(Of::ClockPeriod), false);
            }
            _ => return (Meaning::Unrelated, true),
        };
        (meaning, is_sure)
    }

    fn percentage(&self) -> Meaning {
        match (self.role(), self.subject()) {
            (Some((Role::Duty, true)), None | Some(Subject::Clock)) => {
                Meaning::Signal(&[Of::ClockDuty])
            }
            _ => Meaning::Unrelated,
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
