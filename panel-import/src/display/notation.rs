//! Writes a timing back in the format that it was read from, so that advice can be pasted.

use std::fmt;
use std::rc::Rc;

use super::timing::FoundTiming;

type Settings = dyn Fn(&FoundTiming) -> Vec<String>;

/// How one format spells a timing, and which timings it can spell.
#[derive(Clone)]
pub struct Notation {
    /// Short enough to label a list of changes.
    pub name: &'static str,
    /// The largest porch or pulse that its fields hold, if that is a limit in practice.
    pub largest_porch: Option<u16>,
    /// Names the limits of the consumer that reads it, among those of all consumers.
    pub limits: Option<&'static str>,
    clock_unit: ClockUnit,
    settings: Rc<Settings>,
}

/// The unit in which a format gives the clock.
#[derive(Clone, Copy)]
pub enum ClockUnit {
    Hertz(u32),
    /// Of the period.
    Picoseconds,
}

impl Notation {
    /// `settings` gives one line for each thing that can be set, including what must be absent.
    pub fn new(
        name: &'static str,
        settings: impl Fn(&FoundTiming) -> Vec<String> + 'static,
    ) -> Self {
        Self {
            name,
            largest_porch: None,
            limits: Some(name),
            clock_unit: ClockUnit::Hertz(1),
            settings: Rc::new(settings),
        }
    }

    pub fn with_clock_in(self, clock_unit: ClockUnit) -> Self {
        Self { clock_unit, ..self }
    }

    /// For a source that is not ours to edit, such as a vendor's init file.
    pub fn none() -> Self {
        Self::new("", |_| Vec::new())
    }

    /// The settings that turn one timing into another.
    pub fn changes(&self, from: &FoundTiming, to: &FoundTiming) -> Vec<String> {
        let kept = (self.settings)(from);
        let mut changes = (self.settings)(to);
        changes.retain(|setting| !kept.contains(setting));
        changes
    }

    /// The clocks on either side of this one that the format can give, in ascending order.
    pub fn clocks_around(&self, hz: u32) -> Vec<u32> {
        let mut clocks = match self.clock_unit {
            ClockUnit::Hertz(step) => {
                let multiples = [hz / step, hz.div_ceil(step)];
                multiples.map(|multiple| multiple.checked_mul(step))
            }
            ClockUnit::Picoseconds => {
                let period = period_ps(hz);
                [period + 1, period].map(clock_of_period)
            }
        }
        .into_iter()
        .flatten()
        .filter(|&clock| clock > 0)
        .collect::<Vec<_>>();
        clocks.dedup();
        clocks
    }
}

impl fmt::Debug for Notation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// The clock of a period, cut to whole kilohertz as Linux's `PICOS2KHZ` does.
pub fn clock_of_period(picoseconds: u32) -> Option<u32> {
    1_000_000_000_u32
        .checked_div(picoseconds)?
        .checked_mul(1000)
}

/// The inverse of [`clock_of_period`].
pub fn period_ps(hz: u32) -> u32 {
    1_000_000_000 / (hz / 1000).max(1)
}

/// One setting for each of [`FoundTiming::figures`] that has a name.
pub fn named_figures(
    names: [&str; 9],
    timing: &FoundTiming,
    spell: impl Fn(&str, u32) -> String,
) -> Vec<String> {
    let figures = names.into_iter().zip(timing.figures());
    figures
        .filter(|(name, _)| !name.is_empty())
        .map(|(name, value)| spell(name, value))
        .collect()
}
