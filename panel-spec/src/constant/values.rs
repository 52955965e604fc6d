//! Which value of a resolved panel goes into which field of `panel_core`'s types.

use panel_core as core_types;

use super::Expression;
use crate::{Resolved, board, clock, init, resolve, sheet, timing};

/// A value that can be written as a const expression.
pub(super) trait Constant {
    fn constant(&self) -> Expression;
}

/// The value of one field in `records!`: the field of the same name, unless another is given.
macro_rules! field {
    ($it:ident.$field:ident) => {
        $it.$field
    };
    ($it:ident.$field:ident: $value:expr) => {
        $value
    };
}

/// Implements [`Constant`] as a struct of `panel_core` that can grow. Each field must be listed.
macro_rules! records {
    ($($kind:ty => |$it:ident| $name:ident { $($field:ident $(: $value:expr)?),* $(,)? })*) => {$(
        const _: () = assert!(
            core_types::$name::__FIELDS.len() == [$(stringify!($field)),*].len(),
            concat!("a field of ", stringify!($name), " is not listed"),
        );

        impl Constant for $kind {
            fn constant(&self) -> Expression {
                let $it = self;
                let fields = vec![$((stringify!($field), field!($it.$field $(: $value)?).constant())),*];
                record(stringify!($name), fields)
            }
        }
    )*};
}

records! {
    Resolved => |it| Panel {
        part: it.sheet.data.part, suffix: it.sheet.data.suffix, vendor: it.sheet.data.vendor,
        document: it.sheet.data.source.document, mode, timing, polarity, bus, wiring, color_order,
        dsi, scan, gpio: it.gpio.clone().filter(|gpio| gpio.clock.is_some()), clocking,
        needs_init: it.interface.needs_init, init, active_area, outline,
        limits: it.rules.limits, waivers, signals, supplies, power, backlight,
        operating_temperature, storage_temperature, connectors: it.sheet.data.connectors, straps,
        rules: it.sheet.data.rules,
        assumptions: it.assumptions.iter().map(ToString::to_string).collect::<Vec<_>>(),
        warnings: it.warnings.iter().map(|warning| warning.message.clone()).collect::<Vec<_>>(),
    }
    resolve::Dsi => |it| Dsi {
        lanes, format, mode, eot, continuous_clock, low_power_commands, lane_rate, lane_rate_limits,
    }
    resolve::Waiver => |it| Waiver { symbol, reason, limits }
    init::Init => |it| Init {
        bus, chip, wait_ms, commands: it.as_sent(&it.commands), exit: it.as_sent(&it.exit),
    }
    init::InitCommand => |it| InitCommand {
        command: Byte(it.command), packet, data: bytes(&it.data), delay_ms,
    }
    board::Gpio => |it| Gpio {
        clock: it.clock.unwrap_or_default(), hsync, vsync, de, red, green, blue, data, reset,
        enable, backlight, init_select, init_clock, init_data, init_dc,
    }
    resolve::Signals => |it| Signals {
        data_setup, data_hold, hsync_setup, hsync_hold, vsync_setup, vsync_hold, de_setup, de_hold,
        clock_high, clock_low, clock_duty, sync_skew, input_low, input_high, input_abs,
    }
    timing::Limit => |it| Limit { symbol, text: it.to_string(), basis, constraint }
    core_types::Constraint => |it| Constraint { quantity, relation, bound }
    core_types::Bound => |it| Bound { constant, front_porch, sync, back_porch }
    core_types::Polarity => |it| Polarity { hsync, vsync, de, sample_edge }
    core_types::Size => |it| Size { width, height }
    core_types::DimmingPoint => |it| DimmingPoint { control, current }
    resolve::DeratingPoint => |it| DeratingPoint { temperature, max_current }
    resolve::Supply => |it| Supply { name, voltage, current, rise, fall, abs, ripple }
    resolve::PowerSchedule => |it| Power { on, off, off_time, unknown }
    resolve::Wait => |it| Step { action, min_wait, max_wait, min_frames }
    resolve::BacklightRatings => |it| Backlight {
        kind, count, current, voltage, start_voltage, frequency, supply, dimming, abs_max_current,
        derating, even_min_current, enable, input_low, input_high, inverter_voltage,
        inverter_margin,
    }
    resolve::Strap => |it| Strap { selects, pin, level, chosen }
    sheet::Connector => |it| Connector { name, part, pins }
    sheet::Pin => |it| Pin { number: it.pin, name: it.name.value, role: it.is }
    resolve::Clocking => |it| Clocking {
        controller, source: it.source_hz.map(core_types::Hertz::new), settings,
    }
    clock::ClockSetting => |it| ClockSetting { name, value }
}

type Fields = Vec<(&'static str, Expression)>;

fn group(open: String, fields: Fields, close: &'static str) -> Expression {
    let named = |(name, value)| (Some(name), value);
    let items = fields.into_iter().map(named).collect();
    Expression::Group { open, items, close }
}

fn record(name: &str, mut fields: Fields) -> Expression {
    fields.retain(|(_, value)| !matches!(value, Expression::Blank(_)));
    group(format!("record!({name} {{"), fields, "})")
}

fn sequence(open: String, items: Vec<Expression>, close: &'static str) -> Expression {
    let items = items.into_iter().map(|item| (None, item)).collect();
    Expression::Group { open, items, close }
}

fn call(function: &str, arguments: Vec<Expression>) -> Expression {
    sequence(format!("{function}("), arguments, ")")
}

/// A struct literal.
macro_rules! literal {
    ($it:ident: $name:ident { $($field:ident),* }) => {{
        let fields = vec![$((stringify!($field), $it.$field.constant())),*];
        group(concat!(stringify!($name), " {").to_owned(), fields, "}")
    }};
}

impl Constant for core_types::Timing {
    fn constant(&self) -> Expression {
        literal!(self: Timing { pixel_clock, h, v })
    }
}

impl Constant for core_types::Axis {
    fn constant(&self) -> Expression {
        literal!(self: Axis { active, front_porch, sync, back_porch })
    }
}

impl<T: Constant> Constant for core_types::Rating<T> {
    fn constant(&self) -> Expression {
        match (&self.min, &self.typ, &self.max) {
            (None, None, None) => Expression::Blank("Rating::BLANK"),
            _ => literal!(self: Rating { min, typ, max }),
        }
    }
}

macro_rules! units {
    ($($name:ident.$get:ident)*) => {$(
        impl Constant for core_types::$name {
            fn constant(&self) -> Expression {
                Expression::Word(format!("{}::new({})", stringify!($name), self.$get()))
            }
        }
    )*};
}

units! {
    Hertz.hz Microseconds.us Picoseconds.ps Percent.percent Millivolts.mv Microamps.ua
    Micrometres.um Celsius.degrees BitsPerSecond.bps
}

/// Implements [`Constant`] for enums. `$target` has variants of the same names, and those that
/// hold values are listed.
macro_rules! enums {
    ($($kind:path => $target:ident { $($variant:ident($($field:ident),*)),* })*) => {$(
        impl Constant for $kind {
            fn constant(&self) -> Expression {
                #[allow(unreachable_patterns, clippy::match_single_binding)]
                match self {
                    $(Self::$variant($($field),*) => {
                        let name = concat!(stringify!($target), "::", stringify!($variant));
                        call(name, vec![$($field.constant()),*])
                    })*
                    plain => Expression::Word(format!("{}::{plain:?}", stringify!($target))),
                }
            }
        }
    )*};
}

/// The same for enums of `panel_core` whose variants hold nothing.
macro_rules! plain_enums {
    ($($name:ident)*) => {
        enums! { $(core_types::$name => $name {})* }
    };
}

plain_enums! {
    Active BacklightKind Basis ColorOrder DsiFormat DsiMode Edge Level LvdsMapping Mode Packet
    Quantity Relation Scan
}

enums! {
    core_types::Bus => Bus { Lvds(mapping), DualLvds(mapping), Edp(lanes), Dsi(lanes) }
    core_types::PinRole => PinRole { Red(bit), Green(bit), Blue(bit), Data(bit) }
    core_types::InitBus => InitBus { I2c(address) }
    sheet::Rule => Rule { NeverHold(pin, level), Other(text) }
    sheet::Step => Action { Supply(rail), High(pin), Low(pin) }
    sheet::Setting => Setting {
        Scan(scan), Mode(mode), Resolution(width, height), Bus(bus), SampleEdge(edge),
        HSync(level), VSync(level), De(level), Other(text)
    }
}

/// `Debug` writes these as Rust does.
macro_rules! literals {
    ($($kind:ty)*) => {$(
        impl Constant for $kind {
            fn constant(&self) -> Expression {
                Expression::Word(format!("{self:?}"))
            }
        }
    )*};
}

literals!(u8 u16 u32 i8 i16 i32 i64 bool String);

/// A number that people know in hexadecimal.
struct Byte(u8);

impl Constant for Byte {
    fn constant(&self) -> Expression {
        Expression::Word(format!("0x{:02X}", self.0))
    }
}

fn bytes(data: &[u8]) -> Vec<Byte> {
    data.iter().copied().map(Byte).collect()
}

impl<T: Constant> Constant for Option<T> {
    fn constant(&self) -> Expression {
        match self {
            Some(value) => call("Some", vec![value.constant()]),
            None => Expression::Blank("None"),
        }
    }
}

impl<T: Constant> Constant for Vec<T> {
    fn constant(&self) -> Expression {
        if self.is_empty() {
            return Expression::Blank("&[]");
        }
        let items = self.iter().map(Constant::constant).collect();
        sequence("const { &[".to_owned(), items, "] }")
    }
}
