//! Weighs a row's name, group, symbol and unit against each other.

use panel_spec::cell::{Dimension, Unit};
use panel_spec::resolve::Wire;
use panel_spec::sheet::Of;

use super::names::{self, Name};
use super::{Axis, EITHER_EDGE, Meaning, Reading, Role, Subject, symbols};
use crate::sheet::table::cells;
use crate::sheet::table::wording::is_in;

/// The cells that say what a row is.
pub(in crate::sheet::table) struct Label {
    /// The merged cells that stand beside several rows.
    group: Name,
    name: Name,
    symbol: Option<(Subject, Role)>,
    has_symbol: bool,
    has_symbol_of_a_voltage: bool,
    adds_the_pulse: bool,
    is_from_picture: bool,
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
            has_symbol_of_a_voltage: [symbol, own]
                .iter()
                .any(|text| is_in("vf vb vbl", &text.to_lowercase())),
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

    /// Whether the row's own name says which wire it is for, without its group.
    pub fn names_its_wire(&self) -> bool {
        self.name.subject().is_some() || self.name.names_both_syncs()
    }

    pub fn wire(&self) -> Option<Wire> {
        match self.subject()? {
            Subject::Scan(Axis::H) => Some(Wire::HSync),
            Subject::Scan(Axis::V) => Some(Wire::VSync),
            Subject::De => Some(Wire::De),
            Subject::Data => Some(Wire::Data),
            Subject::Clock => None,
        }
    }

    /// Whether it is plainly a set-up or hold time of one of the picture's wires.
    pub fn is_edge_time(&self) -> bool {
        let in_nanoseconds = self.read(&Unit::parse("ns")).meaning;
        matches!(in_nanoseconds, Meaning::Signal([Of::Setup | Of::Hold, ..]))
            && (self.wire().is_some() || self.name.names_both_syncs())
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
            (Some(Role::Period), Some(Role::Active))
                if !self.name.has("total") && self.name.subject().is_none() =>
            {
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
        let names_its_axis = matches!(self.name.subject(), Some(Subject::Scan(_)));
        // A row for both syncs is the time between them, unless it is their set-up or hold time.
        let is_for_each_sync = matches!(role, Some((Role::Setup | Role::Hold, _)))
            && !self.name.has("to from phase difference");
        let is_other =
            |name: &Name| name.is_unrelated() || name.names_both_syncs() && !is_for_each_sync;
        let is_unrelated = is_other(&self.name)
            || is_other(&self.group) && !names_its_axis && self.symbol.is_none();
        // One stray word does not make these harmless.
        let is_porch = matches!(
            role,
            Some((
                Role::Front | Role::Back | Role::Blank | Role::PulsePlusBack,
                _
            ))
        );
        // `Vf` is a backlight's voltage too, and `Back light voltage` is no back porch.
        let is_electrical = match unit.dimension {
            Some(Dimension::Voltage) => self.name.is_unrelated() || self.has_symbol_of_a_voltage,
            _ => false,
        };
        if is_electrical && !names_its_axis && !self.name.has("porch") {
            return Reading {
                meaning: Meaning::Unrelated,
                doubt: None,
            };
        }
        let is_length = names_its_axis && matches!(role, Some((Role::Period | Role::Active, _)));
        let (meaning, is_sure) = match unit.dimension {
            Some(Dimension::BitRate) => (Meaning::Signal(&[Of::LaneRate]), true),
            _ if is_unrelated && !is_porch && !is_length => (Meaning::Unrelated, true),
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
                // A picture's subscripts, as in `tCLKIN`, are seldom read rightly. A longer word,
                // such as `ByteClock`, is another unit.
                let may_be_misread = self.is_from_picture && unit.name.chars().count() <= 7;
                (meaning, is_sure && (unit.name.is_empty() || may_be_misread))
            }
        };
        let (meaning, is_sure) = match meaning {
            Meaning::Unrelated if is_porch => (Meaning::Unknown, false),
            meaning => (meaning, is_sure),
        };
        let doubt = match (unit.name.as_str(), role) {
            _ if is_sure => None,
            (_, Some((Role::SyncToDe, _))) => Some(EITHER_EDGE.to_owned()),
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
        // A symbol and a unit that agree outvote a name that was copied from the other axis.
        let agreed = of_unit.filter(|axis| {
            self.symbol
                .is_some_and(|(subject, _)| subject == Subject::Scan(*axis))
        });
        let is_outvoted = agreed.is_some() && agreed != own_axis;
        let Some(axis) = agreed.or(own_axis).or(of_unit).or(self.axis()) else {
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
        let is_sure = is_sure && !is_outvoted && of_unit.is_none_or(|unit| unit == axis);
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
            Some(Role::Rate) if subject == Some(Subject::Clock) => {
                (Meaning::Count(axis, None), false)
            }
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
        if self.name.has("mipi dsi lane bit edp") && !self.name.has("pixel dot pclk") {
            return (Meaning::Unrelated, true);
        }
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
            (Some((Role::High, true)), Some(Subject::Clock)) => Meaning::Signal(&[Of::ClockHigh]),
            (Some((Role::Low, true)), Some(Subject::Clock)) => Meaning::Signal(&[Of::ClockLow]),
            _ => Meaning::Unrelated,
        }
    }
}
