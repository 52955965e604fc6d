//! Connectors, straps and the power sequence.

use panel_core::{Active, Bus, Edge, Level, Mode, PinRole, Scan};
use serde::{Deserialize, Serialize};

use super::Row;
use crate::cell::{Cell, Fact};

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Connector {
    pub name: String,
    pub title: Option<Fact<String>>,
    pub section: Option<String>,
    pub part: Option<String>,
    pub maker: Option<String>,
    #[serde(default)]
    pub mates: Vec<String>,
    #[serde(default)]
    pub pitch_mm: Cell,
    pub pins: Vec<Pin>,
    #[serde(default)]
    pub notes: Vec<String>,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Pin {
    pub pin: u16,
    pub name: Fact<String>,
    pub is: PinRole,
    pub io: Option<Direction>,
    pub note: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub enum Direction {
    In,
    Out,
    InOut,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Strap {
    pub selects: Setting,
    pub pins: Vec<(String, Level)>,
    pub assumed: Option<String>,
    pub note: Option<String>,
}

/// What a strap selects.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Deserialize, Serialize)]
pub enum Setting {
    Scan(Scan),
    Mode(Mode),
    Resolution(u16, u16),
    Bus(Bus),
    SampleEdge(Edge),
    HSync(Active),
    VSync(Active),
    De(Active),
    Other(String),
}

#[derive(Debug, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct Power {
    pub section: Option<String>,
    pub on: Vec<Step>,
    pub off: Vec<Step>,
    pub rows: Vec<Row>,
    pub assumed: Option<String>,
    pub notes: Vec<String>,
}

/// What a step of the power sequence switches.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Deserialize, Serialize)]
pub enum Step {
    Supply(String),
    Signals,
    Backlight,
    High(String),
    Low(String),
}

/// `VDD`, `signals`, `backlight`, `DISP high`.
impl std::fmt::Display for Step {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Supply(name) => f.write_str(name),
            Self::Signals => f.write_str("signals"),
            Self::Backlight => f.write_str("backlight"),
            Self::High(pin) => write!(f, "{pin} high"),
            Self::Low(pin) => write!(f, "{pin} low"),
        }
    }
}
