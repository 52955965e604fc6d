//! The four polarities, and what a configuration says of each.

use std::ops::{Index, IndexMut};

use panel_core::Active;
use panel_core::hal::Flags;
use panel_spec::Diagnostic;

use crate::syntax::place::Fault;

/// A signal's polarity is a `bool`: `true` is active high or, for the clock, data that is driven
/// on the rising edge and sampled on the falling one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    HSync,
    VSync,
    De,
    ClockEdge,
}

impl Signal {
    pub const ALL: [Self; 4] = [Self::HSync, Self::VSync, Self::De, Self::ClockEdge];

    pub fn name(self) -> &'static str {
        match self {
            Self::HSync => "HSYNC polarity",
            Self::VSync => "VSYNC polarity",
            Self::De => "DE polarity",
            Self::ClockEdge => "clock edge",
        }
    }

    /// The flag of `check` that gives it.
    pub fn flag(self) -> &'static str {
        match self {
            Self::HSync => "--hsync",
            Self::VSync => "--vsync",
            Self::De => "--de",
            Self::ClockEdge => "--drive-edge",
        }
    }

    /// The polarity that a consumer makes when its flag for this signal is, or is not, set.
    pub fn read(self, flags: Flags, is_set: bool) -> bool {
        match self {
            Self::HSync => flags.hsync.read(is_set) == Active::High,
            Self::VSync => flags.vsync.read(is_set) == Active::High,
            Self::De => flags.de.read(is_set) == Active::High,
            Self::ClockEdge => flags.clock.read(is_set) == panel_core::Edge::Falling,
        }
    }
}

/// What is known of one polarity.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Level {
    #[default]
    NotGiven,
    Known(bool),
    /// The source does not decide what reaches the wire, for this reason.
    Undecided(String),
    /// The source states it, but for a driver that is not known and may not read it.
    Unconfirmed(bool),
    /// The source decides it, by a value that cannot be evaluated.
    Hidden(Box<Diagnostic>),
}

impl Level {
    pub fn known(&self) -> Option<bool> {
        match *self {
            Self::Known(level) => Some(level),
            _ => None,
        }
    }
}

impl From<Result<Option<bool>, Fault>> for Level {
    fn from(read: Result<Option<bool>, Fault>) -> Self {
        match read {
            Ok(level) => level.map_or(Self::NotGiven, Self::Known),
            Err(fault) => Self::Hidden(Box::new(fault.into())),
        }
    }
}

/// One [`Level`] for each [`Signal`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Levels([Level; 4]);

impl Levels {
    pub fn new(level: impl FnMut(Signal) -> Level) -> Self {
        Self(Signal::ALL.map(level))
    }

    /// The levels that a consumer makes of its flags. `is_set` gives `None` for one that is absent.
    pub fn from_flags(
        flags: Flags,
        mut is_set: impl FnMut(Signal) -> Result<Option<bool>, Fault>,
    ) -> Self {
        let read = |signal: Signal, set: Option<bool>| set.map(|set| signal.read(flags, set));
        Self::new(|signal| is_set(signal).map(|set| read(signal, set)).into())
    }

    /// For each known level, whether the consumer's flag must be set to make it.
    pub fn as_flags(&self, flags: Flags) -> impl Iterator<Item = (Signal, bool)> {
        Signal::ALL.into_iter().filter_map(move |signal| {
            let level = self[signal].known()?;
            Some((signal, signal.read(flags, true) == level))
        })
    }
}

impl Index<Signal> for Levels {
    type Output = Level;

    fn index(&self, signal: Signal) -> &Level {
        &self.0[signal as usize]
    }
}

impl IndexMut<Signal> for Levels {
    fn index_mut(&mut self, signal: Signal) -> &mut Level {
        &mut self.0[signal as usize]
    }
}
