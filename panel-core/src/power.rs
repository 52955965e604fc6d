//! Supplies, the power sequence and the backlight.

use crate::{Active, Celsius, Hertz, Microamps, Microseconds, Millivolts, Percent, Rating};

record! {
    /// A supply rail.
    Supply {
        /// Its symbol, such as `VDD`.
        name: &'static str,
        /// The operating voltage.
        voltage: Rating<Millivolts>,
        /// The current that it draws.
        current: Rating<Microamps>,
        /// The time in which it must rise.
        rise: Rating<Microseconds>,
        /// The time in which it must fall.
        fall: Rating<Microseconds>,
        /// Its absolute maximum ratings.
        abs: Rating<Millivolts>,
        /// The ripple that it may have.
        ripple: Rating<Millivolts>,
    }
}

/// What a step of the power sequence switches: on in [`Power::on`], off in [`Power::off`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// The rail of this name.
    Supply(&'static str),
    /// The clock, syncs and data.
    Signals,
    /// The backlight.
    Backlight,
    /// This pin goes high.
    High(&'static str),
    /// This pin goes low.
    Low(&'static str),
    /// The [`Init`](crate::Init) sequence is sent.
    Init,
}

record! {
    /// One step of a power sequence: wait, then act.
    Step {
        /// What to switch.
        action: Action,
        /// The wait since the step before, if the datasheet gives one. Frames are converted at the
        /// resolved timing and rounded up.
        min_wait: Option<Microseconds>,
        /// The longest that this wait may be, when the other waits are at their minimum.
        max_wait: Option<Microseconds>,
        /// The minimum in frames, where the datasheet counts frames from the step before.
        min_frames: Option<u16>,
    }
}

record! {
    /// The power sequence. A list is empty if the datasheet gives no order.
    Power {
        /// Switching on, in order.
        on: &'static [Step],
        /// Switching off, in order.
        off: &'static [Step],
        /// The least time before power may return.
        off_time: Option<Microseconds>,
        /// Why the sequence is not known, where the panel has one or may have one.
        unknown: Option<&'static str>,
    }
}

kinds! {
    /// What the board must supply to light the panel.
    #[non_exhaustive]
    pub enum BacklightKind {
        /// Bare LED strings, which need a constant current.
        LedStrings,
        /// LEDs with their own driver, which needs a voltage.
        LedDriver,
        /// A cold-cathode lamp, which needs an inverter.
        Cfl,
    }
}

record! {
    /// A point of an analogue dimming curve.
    #[cfg_attr(feature = "serde", derive(serde::Serialize))]
    DimmingPoint {
        /// The voltage on the dimming input.
        control: Millivolts,
        /// The LED current that results.
        current: Microamps,
    }
}

record! {
    /// The most current that the LEDs take at one temperature.
    DeratingPoint {
        /// The temperature.
        temperature: Celsius,
        /// The most current in one string.
        max_current: Microamps,
    }
}

record! {
    /// The backlight.
    Backlight {
        /// Its kind.
        kind: BacklightKind,
        /// How many strings or tubes.
        count: Option<u8>,
        /// The current of one string, or the RMS current of one tube. Its limits hold at every
        /// printed temperature.
        current: Rating<Microamps>,
        /// The voltage across it: typical at 25 °C, with limits over all printed temperatures.
        voltage: Rating<Millivolts>,
        /// The RMS voltage that a lamp may need to start, at its worst temperature.
        start_voltage: Option<Millivolts>,
        /// The frequency of the dimming PWM, or of a lamp's drive.
        frequency: Rating<Hertz>,
        /// The rail of a built-in driver.
        supply: Option<Supply>,
        /// The dimming curve of a built-in driver.
        dimming: &'static [DimmingPoint],
        /// The absolute maximum rating of the current, at its worst temperature.
        abs_max_current: Option<Microamps>,
        /// The most current at each printed temperature, coldest first.
        derating: &'static [DeratingPoint],
        /// Below this current the light may be uneven.
        even_min_current: Option<Microamps>,
        /// The level at which a built-in driver's enable input switches the light on.
        enable: Option<Active>,
        /// The voltage of a logic 0 on a built-in driver's inputs.
        input_low: Rating<Millivolts>,
        /// The voltage of a logic 1 on a built-in driver's inputs.
        input_high: Rating<Millivolts>,
        /// The RMS voltage that a lamp's inverter must give with no load.
        inverter_voltage: Rating<Millivolts>,
        /// That voltage as a share of `start_voltage`: 130 for 1.3 times.
        inverter_margin: Rating<Percent>,
    }
}
