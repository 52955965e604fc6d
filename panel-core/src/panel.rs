//! One resolved panel.

use crate::pins::same;
use crate::{
    Backlight, Bus, Celsius, ColorOrder, Connector, Dsi, Gpio, Hertz, Init, Limit, Micrometres,
    Millihertz, Mode, Polarity, Power, Rating, Rule, Scan, Signals, Strap, Supply, Timing,
    Violation, Waiver,
};

record! {
    /// A physical width and height.
    #[cfg_attr(feature = "serde", derive(serde::Serialize))]
    Size {
        /// Across.
        width: Micrometres,
        /// Down.
        height: Micrometres,
    }
}

record! {
    /// One divider or multiplier of a clock tree.
    ClockSetting {
        /// Its name in the controller's file.
        name: &'static str,
        /// Its value.
        value: u32,
    }
}

record! {
    /// How a board's controller makes the pixel clock.
    Clocking {
        /// The controller's name.
        controller: &'static str,
        /// The clock that the tree starts from. `None` if the board fixes the pixel clock itself.
        source: Option<Hertz>,
        /// The settings, from the source onwards.
        settings: &'static [ClockSetting],
    }
}

impl Clocking {
    /// The value of the setting with this name.
    pub const fn setting(&self, name: &str) -> Option<u32> {
        let mut settings = self.settings;
        while let [setting, rest @ ..] = settings {
            if same(setting.name, name) {
                return Some(setting.value);
            }
            settings = rest;
        }
        None
    }
}

record! {
    /// A panel in one mode, with one exact timing. `panel!` makes it.
    Panel {
        /// The part, without its suffix.
        part: &'static str,
        /// Such as `-AN50`.
        suffix: Option<&'static str>,
        /// The maker.
        vendor: Option<&'static str>,
        /// The number of the specification.
        document: Option<&'static str>,
        /// The mode that the timing and the limits are for.
        mode: Mode,
        /// The timing.
        timing: Timing,
        /// Every limit that the datasheet sets on a timing in this mode, apart from the waived.
        limits: &'static [Limit],
        /// Polarities and the sampling edge.
        polarity: Polarity,
        /// The panel's data bus.
        bus: Option<Bus>,
        /// What the board's controller drives, if a board file says so.
        wiring: Option<Bus>,
        /// The scan direction that the chosen straps give.
        scan: Scan,
        /// The visible area.
        active_area: Option<Size>,
        /// The module's outline.
        outline: Option<Size>,
        /// The rails, apart from the backlight's.
        supplies: &'static [Supply],
        /// The range in which the panel works.
        operating_temperature: Rating<Celsius>,
        /// The range in which it may be stored.
        storage_temperature: Rating<Celsius>,
        /// The power sequence.
        power: Power,
        /// The backlight.
        backlight: Option<Backlight>,
        /// The connectors, the one with the signals first.
        connectors: &'static [Connector],
        /// Every strap level, for the chosen settings and for the others.
        straps: &'static [Strap],
        /// The controller's clock settings, if a controller was named.
        clocking: Option<Clocking>,
        /// What the part needs besides a timing, if it needs a serial init sequence.
        needs_init: Option<&'static str>,
        /// What these values rest on that the datasheet does not plainly print.
        assumptions: &'static [&'static str],
        /// Set-up and hold times, the clock's shape and the logic levels.
        signals: Signals,
        /// What the datasheet demands in words.
        rules: &'static [Rule],
        /// What is legal but doubtful about these values.
        warnings: &'static [&'static str],
        /// The rows that the timing is allowed to break.
        waivers: &'static [Waiver],
        /// The init sequence: the board's, or else the panel's own.
        init: Option<Init>,
        /// The colours that the board's lines reach.
        color_order: ColorOrder,
        /// The controller's pins, if a board file gives them.
        gpio: Option<Gpio>,
        /// The DSI link, if the panel has one whose lanes are known and no bridge drives it.
        dsi: Option<Dsi>,
    }
}

impl Panel {
    /// Frames a second.
    pub const fn refresh_rate(&self) -> Millihertz {
        self.timing.refresh_rate()
    }

    /// The size of one framebuffer, with each line rounded up to a whole byte.
    pub const fn framebuffer_bytes(&self, bits_per_pixel: u8) -> u64 {
        self.timing.framebuffer_bytes(bits_per_pixel)
    }

    /// Judges any timing against [`limits`](Self::limits), and gives the first that it breaks.
    pub const fn check(&self, timing: &Timing) -> Result<(), Violation> {
        let mut limits = self.limits;
        while let [limit, rest @ ..] = limits {
            let constraint = &limit.constraint;
            if !constraint.holds(timing) {
                return Err(Violation {
                    limit,
                    value: constraint.quantity.of(timing),
                    bound: constraint.bound_for(timing),
                });
            }
            limits = rest;
        }
        Ok(())
    }

    /// Whether a timing is within every limit.
    pub const fn accepts(&self, timing: &Timing) -> bool {
        self.check(timing).is_ok()
    }

    /// Panics with the broken row's text unless a timing is within every limit. In
    /// `const _: () = LCD.assert_accepts(&MINE);` that is a compile error.
    #[track_caller]
    pub const fn assert_accepts(&self, timing: &Timing) {
        if let Err(violation) = self.check(timing) {
            panic!("{}", violation.limit.text);
        }
    }
}
