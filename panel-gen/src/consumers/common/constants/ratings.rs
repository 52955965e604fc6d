//! Sizes, signal limits, supplies, the backlight and pin levels as constants.

use panel_core::{
    BacklightKind, Celsius, Hertz, Level, Microamps, Microseconds, Millivolts, Percent, Picoseconds,
};
use panel_spec::Resolved;
use panel_spec::names::Named;
use panel_spec::resolve::{BacklightRatings, Signals, Supply, Wire};
use panel_spec::sheet::Rule;

use super::{Constants, signed};

impl Constants {
    pub(super) fn add_physical(&mut self, panel: &Resolved) {
        self.group("Size and temperature");
        if let Some(area) = panel.active_area {
            self.add::<u32>("WIDTH_MM", area.width.mm(), "the active area");
            self.add::<u32>("HEIGHT_MM", area.height.mm(), "");
            self.add::<u32>("WIDTH_UM", area.width.um(), "");
            self.add::<u32>("HEIGHT_UM", area.height.um(), "");
        }
        self.rating(
            "OPERATING_TEMP",
            "C",
            panel.operating_temperature,
            Celsius::degrees,
        );
        self.rating(
            "STORAGE_TEMP",
            "C",
            panel.storage_temperature,
            Celsius::degrees,
        );
    }

    pub(super) fn add_signals(&mut self, signals: &Signals) {
        self.group("Set-up and hold around the sampling edge, and the clock's shape");
        for wire in Wire::ALL {
            let (name, (setup, hold)) = (wire.words()[0], signals.of(wire));
            self.rating(&format!("{name}_SETUP"), "PS", setup, Picoseconds::ps);
            self.rating(&format!("{name}_HOLD"), "PS", hold, Picoseconds::ps);
        }
        self.rating("CLOCK_HIGH", "PS", signals.clock_high, Picoseconds::ps);
        self.rating("CLOCK_LOW", "PS", signals.clock_low, Picoseconds::ps);
        self.rating(
            "CLOCK_DUTY",
            "PERCENT",
            signals.clock_duty,
            Percent::percent,
        );
        self.rating("SYNC_SKEW", "PS", signals.sync_skew, Picoseconds::ps);
        self.group("Logic levels. One that follows a rail is for its typical voltage.");
        self.rating("INPUT_LOW", "MV", signals.input_low, Millivolts::mv);
        self.rating("INPUT_HIGH", "MV", signals.input_high, Millivolts::mv);
        self.rating("INPUT_ABS", "MV", signals.input_abs, Millivolts::mv);
    }

    pub(super) fn add_supplies(&mut self, panel: &Resolved) {
        self.group("Supplies");
        for rail in &panel.supplies {
            self.supply(&format!("SUPPLY_{}", signed(&rail.name)), rail);
        }
    }

    fn supply(&mut self, name: &str, supply: &Supply) {
        self.rating(name, "MV", supply.voltage, Millivolts::mv);
        self.rating(name, "UA", supply.current, Microamps::ua);
        self.rating(&format!("{name}_RISE"), "US", supply.rise, Microseconds::us);
        self.rating(&format!("{name}_FALL"), "US", supply.fall, Microseconds::us);
        self.rating(
            &format!("{name}_RIPPLE"),
            "MV",
            supply.ripple,
            Millivolts::mv,
        );
        self.rating(&format!("{name}_ABS"), "MV", supply.abs, Millivolts::mv);
    }

    pub(super) fn add_backlight(&mut self, backlight: &BacklightRatings) {
        self.group("Backlight. Current and voltage are those of one string or tube.");
        for (name, kind) in [
            ("BACKLIGHT_IS_LED_STRINGS", BacklightKind::LedStrings),
            ("BACKLIGHT_IS_LED_DRIVER", BacklightKind::LedDriver),
            ("BACKLIGHT_IS_CFL", BacklightKind::Cfl),
        ] {
            self.flag(name, backlight.kind == kind, "");
        }
        self.add::<u8>("BACKLIGHT_COUNT", backlight.count, "");
        self.rating("BACKLIGHT", "UA", backlight.current, Microamps::ua);
        let [abs_max, even_min] = [backlight.abs_max_current, backlight.even_min_current]
            .map(|current| current.map(Microamps::ua));
        self.add::<u32>("BACKLIGHT_ABS_MAX_UA", abs_max, "more may do damage");
        self.add::<u32>("BACKLIGHT_EVEN_MIN_UA", even_min, "less may light unevenly");
        for (index, point) in backlight.derating.iter().enumerate() {
            let name = format!("BACKLIGHT_DERATING_{index}");
            self.add::<i16>(&format!("{name}_C"), point.temperature.degrees(), "");
            self.add::<u32>(&format!("{name}_MAX_UA"), point.max_current.ua(), "");
        }
        self.rating("BACKLIGHT", "MV", backlight.voltage, Millivolts::mv);
        self.add::<i32>(
            "BACKLIGHT_START_MV",
            backlight.start_voltage.map(Millivolts::mv),
            "",
        );
        self.rating(
            "BACKLIGHT_INVERTER",
            "MV",
            backlight.inverter_voltage,
            Millivolts::mv,
        );
        self.rating(
            "BACKLIGHT_INVERTER_MARGIN",
            "PERCENT",
            backlight.inverter_margin,
            Percent::percent,
        );
        self.rating("BACKLIGHT", "HZ", backlight.frequency, Hertz::hz);
        if let Some(rail) = &backlight.supply {
            self.supply("BACKLIGHT_SUPPLY", rail);
        }
        self.flag(
            "BACKLIGHT_ENABLE_ACTIVE_HIGH",
            backlight.enable.map(|level| level.is_high()),
            "",
        );
        self.rating(
            "BACKLIGHT_INPUT_LOW",
            "MV",
            backlight.input_low,
            Millivolts::mv,
        );
        self.rating(
            "BACKLIGHT_INPUT_HIGH",
            "MV",
            backlight.input_high,
            Millivolts::mv,
        );
        for (index, point) in backlight.dimming.iter().enumerate() {
            self.add::<i32>(
                &format!("BACKLIGHT_DIMMING_{index}_MV"),
                point.control.mv(),
                "",
            );
            self.add::<u32>(
                &format!("BACKLIGHT_DIMMING_{index}_UA"),
                point.current.ua(),
                "",
            );
        }
    }

    pub(super) fn add_pin_levels(&mut self, panel: &Resolved) {
        self.group("Strap levels, with 1 for high. One that is left open is not listed.");
        for strap in &panel.straps {
            if strap.chosen && strap.level != Level::Open {
                let selects = format!("{:?}", strap.selects);
                self.flag(
                    &format!("STRAP_{}", strap.pin),
                    strap.level == Level::High,
                    &selects,
                );
            }
        }
        self.group("Levels at which a pin must never stay");
        for rule in &panel.sheet.data.rules {
            if let Rule::NeverHold(pin, level) = rule {
                self.flag(
                    &format!("NEVER_HOLD_{}_{}", signed(pin), level.name()),
                    true,
                    "",
                );
            }
        }
    }
}
