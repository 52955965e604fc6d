//! Tables and their rows.

use panel_core::{Basis, Mode, Quantity};
use serde::Deserialize;

use super::{Interface, Phase, Step};
use crate::cell::{Cell, Dimension, Fact, Round, Unit, weakest};

/// `modes`, `resolution`, `variant` and `interface` are for timing tables alone.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(deny_unknown_fields)]
pub struct Table {
    pub title: Option<String>,
    pub section: Option<String>,
    pub condition: Option<String>,
    #[serde(default)]
    pub modes: Vec<Mode>,
    pub resolution: Option<(u16, u16)>,
    pub variant: Option<String>,
    /// What differs from the file's own `interface` where this table applies.
    pub interface: Option<Interface>,
    pub rows: Vec<Row>,
    #[serde(default)]
    pub notes: Vec<String>,
}

#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(deny_unknown_fields)]
pub struct Row {
    pub of: Of,
    pub name: Option<String>,
    pub symbol: Option<String>,
    pub condition: Option<String>,
    #[serde(default)]
    pub celsius: Cell,
    #[serde(default)]
    pub min: Cell,
    #[serde(default)]
    pub typ: Cell,
    #[serde(default)]
    pub max: Cell,
    #[serde(default)]
    pub exactly: Cell,
    #[serde(default)]
    pub unit: Fact<Unit>,
    #[serde(default)]
    pub descending: bool,
    pub assumed: Option<String>,
    pub overruled: Option<String>,
    /// What an import could not settle about this row. The file is refused until it is gone.
    pub question: Option<String>,
    pub section: Option<String>,
    pub note: Option<String>,
}

/// A cell, with the name of the field that holds it.
#[derive(Clone, Copy, Debug)]
pub struct Column<'a> {
    pub field: &'static str,
    pub cell: &'a Cell,
}

/// The cells that give a lower bound, a typical value and an upper bound.
#[derive(Clone, Copy, Debug)]
pub struct Columns<'a> {
    pub min: Column<'a>,
    pub typ: Column<'a>,
    pub max: Column<'a>,
}

impl<'a> Columns<'a> {
    pub fn ascending(self) -> [Column<'a>; 3] {
        [self.min, self.typ, self.max]
    }

    /// With the two bounds exchanged.
    pub fn reversed(self) -> Self {
        Self {
            min: self.max,
            max: self.min,
            ..self
        }
    }
}

impl Row {
    /// Its cells by their meaning, whichever fields hold them.
    pub fn by_meaning(&self) -> Columns<'_> {
        let [min, typ, max, exactly] = self.cells().map(|(field, cell)| Column { field, cell });
        match (self.exactly.is_absent(), self.descending) {
            (false, _) => Columns {
                min: exactly,
                typ: exactly,
                max: exactly,
            },
            (true, false) => Columns { min, typ, max },
            (true, true) => Columns { min, typ, max }.reversed(),
        }
    }

    /// The cell that gives its lower bound.
    pub fn lower(&self) -> &Cell {
        self.by_meaning().min.cell
    }

    /// The cell that gives its typical value.
    pub fn typical(&self) -> &Cell {
        self.by_meaning().typ.cell
    }

    /// The cell that gives its upper bound.
    pub fn upper(&self) -> &Cell {
        self.by_meaning().max.cell
    }

    /// Whether it sets a limit, as against only giving a typical value.
    pub fn is_limit(&self) -> bool {
        self.overruled.is_none() && !(self.lower().is_absent() && self.upper().is_absent())
    }

    /// Every cell as it is written, after the name of its field.
    pub fn cells(&self) -> [(&'static str, &Cell); 4] {
        [
            ("min", &self.min),
            ("typ", &self.typ),
            ("max", &self.max),
            ("exactly", &self.exactly),
        ]
    }

    /// A cell's number, in 10^`exponent` Hz, s, V or A.
    pub fn value(&self, cell: &Cell, exponent: i32, round: Round) -> Option<i128> {
        Some(
            cell.number()?
                .scaled(self.unit.value.exponent - exponent, round),
        )
    }

    /// How certain a cell is, given its row's reading and its unit.
    pub fn basis(&self, cell: &Cell) -> Basis {
        if self.assumed.is_some() {
            Basis::Assumed
        } else {
            weakest(cell.basis(), self.unit.basis())
        }
    }

    /// What messages call the row: its symbol, or else its name or its kind.
    pub fn label(&self) -> String {
        self.symbol
            .clone()
            .or_else(|| self.name.clone())
            .unwrap_or_else(|| format!("{:?}", self.of))
    }
}

/// What a row bounds.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
pub enum Of {
    Clock,
    ClockPeriod,
    LinePeriod,
    LineRate,
    FramePeriod,
    RefreshRate,
    HActive,
    HFrontPorch,
    HSync,
    HBackPorch,
    HSyncPlusBack,
    HBlanking,
    HTotal,
    DeWidth,
    VSyncToHSyncEnd,
    VActive,
    VFrontPorch,
    VSync,
    VBackPorch,
    VSyncPlusBack,
    VBlanking,
    VTotal,

    ClockDuty,
    ClockHigh,
    ClockLow,
    Setup,
    Hold,
    SyncSkew,
    /// The bit rate of one DSI data lane.
    LaneRate,

    Rise(String),
    Fall(String),
    OnDelay(Step, Step),
    OffDelay(Step, Step),
    OffTime,

    Supply,
    SupplyCurrent(String),
    Ripple(String),
    InputLow,
    InputHigh,
    InputVoltage,
    OperatingTemperature,
    StorageTemperature,
    OperatingHumidity,
    StorageHumidity,
    LedCurrent,
    LedVoltage,
    LowestEvenCurrent,
    LampCurrent,
    LampVoltage,
    LampStartVoltage,
    LampFrequency,
    InverterVoltage,
    InverterMargin,
    PwmFrequency,
    Lifetime,
    Brightness,
    Contrast,
    ResponseTime,
    ViewingAngle,
    Chromaticity,
    Reflectance,
    #[default]
    Other,
}

impl Of {
    /// The quantity of a timing that this bounds, directly or as its reciprocal.
    pub fn quantity(&self) -> Option<Quantity> {
        macro_rules! same_names {
            ($($name:ident)*) => {
                match self {
                    Self::Clock | Self::ClockPeriod => Some(Quantity::PixelClock),
                    Self::LineRate => Some(Quantity::LinePeriod),
                    Self::FramePeriod => Some(Quantity::RefreshRate),
                    $(Self::$name => Some(Quantity::$name),)*
                    _ => None,
                }
            };
        }
        same_names!(LinePeriod RefreshRate HActive HFrontPorch HSync HBackPorch HSyncPlusBack
            HBlanking HTotal DeWidth
            VSyncToHSyncEnd VActive VFrontPorch VSync VBackPorch VSyncPlusBack VBlanking VTotal)
    }

    /// Whether the row gives the reciprocal of its [`quantity`](Self::quantity).
    pub fn is_reciprocal(&self) -> bool {
        matches!(self, Self::ClockPeriod | Self::LineRate | Self::FramePeriod)
    }

    /// Whether this is about signal quality, which no timing shows.
    pub fn is_signal(&self) -> bool {
        matches!(
            self,
            Self::ClockDuty
                | Self::ClockHigh
                | Self::ClockLow
                | Self::Setup
                | Self::Hold
                | Self::SyncSkew
        )
    }

    /// The sequence and the two steps, if this is a delay between steps.
    pub fn delay(&self) -> Option<(Phase, &Step, &Step)> {
        match self {
            Self::OnDelay(from, to) => Some((Phase::On, from, to)),
            Self::OffDelay(from, to) => Some((Phase::Off, from, to)),
            _ => None,
        }
    }

    /// Whether this belongs to the power sequence.
    pub fn is_power(&self) -> bool {
        matches!(
            self,
            Self::Rise(_) | Self::Fall(_) | Self::OnDelay(..) | Self::OffDelay(..) | Self::OffTime
        )
    }

    /// What its unit may measure. Empty if any unit will do.
    pub fn dimensions(&self) -> &'static [Dimension] {
        use Dimension::*;
        match self {
            Self::Clock
            | Self::LineRate
            | Self::RefreshRate
            | Self::LampFrequency
            | Self::PwmFrequency => &[Frequency],
            Self::ClockPeriod | Self::LinePeriod | Self::FramePeriod => &[Time],
            Self::ClockHigh | Self::ClockLow => &[Time, Percent],
            Self::ClockDuty
            | Self::InverterMargin
            | Self::OperatingHumidity
            | Self::StorageHumidity => &[Percent],
            Self::Supply
            | Self::Ripple(_)
            | Self::InputLow
            | Self::InputHigh
            | Self::InputVoltage => &[Voltage],
            Self::LedVoltage
            | Self::LampVoltage
            | Self::LampStartVoltage
            | Self::InverterVoltage => &[Voltage],
            Self::SupplyCurrent(_)
            | Self::LedCurrent
            | Self::LowestEvenCurrent
            | Self::LampCurrent => &[Current],
            Self::OperatingTemperature | Self::StorageTemperature => &[Temperature],
            Self::Lifetime => &[Hours],
            Self::LaneRate => &[BitRate],
            _ if self.is_signal() => &[Time],
            _ if self.is_power() => &[Time, Frames],
            _ => match self.quantity() {
                Some(quantity) if quantity.is_vertical() => &[Lines],
                Some(_) => &[Clocks, Pixels],
                None => &[],
            },
        }
    }
}
